"""The `rehabot` command. Data goes to standard output, and a mistake is one line on standard error.

Commands import what they need when they run, so that each starts quickly.
"""

import gc
import io
import os
import sys
from typing import Annotated

import typer

from bot.cli import (
    assign,
    chat,
    console,
    failed,
    flows,
    interpret,
    message,
    people,
    serve,
    speech,
    upkeep,
)
from bot.cli.data import export, fhir, imports, score, wording
from bot.errors import RefusedError

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
_EVERYDAY = (serve, console, chat, people, assign, message)
_WITH_FILES = (score, imports, flows, wording, interpret, export, fhir, speech, upkeep, failed)
for _module in (*_EVERYDAY, *_WITH_FILES):
    app.add_typer(_module.app)


def _print_version(is_asked: bool) -> None:
    """Print the version and exit, if `--version` was given."""
    if is_asked:
        from importlib.metadata import version

        typer.echo(f"rehabot {version('rehabot')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """A chat interviewer for stroke rehabilitation at home."""


def main() -> None:
    """Run the `rehabot` command and exit, printing a user's mistake as one line."""
    gc.set_threshold(20_000)  # importing makes many objects, and hardly any garbage
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            encoding = "utf-8-sig" if stream is sys.stdin else "utf-8"
            stream.reconfigure(encoding=encoding, errors="replace")
    try:
        sys.exit(app(prog_name="rehabot", standalone_mode=False))
    except typer.Abort:
        sys.exit(130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except Exception as error:
        if (mistake := _as_mistake(error)) is None:
            raise
        if mistake:
            typer.echo(f"rehabot: {' '.join(mistake.split())}", err=True)
        sys.exit(getattr(error, "exit_code", 1))


def _as_mistake(error: Exception) -> str | None:
    """Return the one line to print for a user's mistake, or None if the error is a bug."""
    from sqlalchemy.exc import DBAPIError

    from bot.store.database import database_cause

    if isinstance(error, RefusedError):
        return str(error)
    if isinstance(error, DBAPIError):
        return f"The database failed, and nothing was changed: {database_cause(error)}"
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}" if error.filename else str(error)
    describe = getattr(error, "format_message", None)  # a mistake in the command line itself
    return str(describe()) if describe else None
