"""`rehabot doctor`, `backup`, `restore` and `move-to-postgres`."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.common import clinic, tell
from bot.errors import RefusedError

if TYPE_CHECKING:
    from bot.clinic.transaction import Clinic
    from bot.store.copying import Progress

app = typer.Typer()


@app.command()
def doctor() -> None:
    """Check that the clinic is fit to run, and say how to fix what is not."""
    from bot.app.doctor import examine

    faults = 0
    for finding in examine():
        typer.echo(f"{finding.grade:6}{finding.subject}: {finding.text}")
        if finding.mend:
            typer.echo(f"{'':6}{finding.mend}")
        faults += finding.grade == "FAULT"
    if faults:
        raise RefusedError(f"{faults} {'fault needs' if faults == 1 else 'faults need'} fixing.")


@app.command()
def backup(path: Annotated[Path, typer.Argument(help="A new file.")]) -> None:
    """Copy the whole database to one file. The server may keep running."""
    from bot.app.backup_schedule import note_backup
    from bot.store.backups import back_up

    source = _existing_clinic()
    public_key = source.settings.backup_public_key
    with _progress() as progress:
        back_up(source.engine, path, progress, public_key)
    with source.work() as work:
        note_backup(work)
    state = "encrypted to REHABOT_BACKUP_PUBLIC_KEY" if public_key else "not encrypted"
    tell(f"Saved {path}. It holds every patient's data and is {state}.")


@app.command()
def restore(
    path: Annotated[Path, typer.Argument(help="A file from `rehabot backup`.")],
    replace: Annotated[
        bool, typer.Option("--replace", help="Discard what the database holds now.")
    ] = False,
    key: Annotated[
        Path | None,
        typer.Option("--key", "--identity", metavar="FILE", help="The private key, if encrypted."),
    ] = None,
) -> None:
    """Fill the database from a backup."""
    from bot.store import backups

    target = clinic()
    with _progress() as progress:
        rows = backups.restore(target.engine, path, progress, replace=replace, key_file=key)
    with target.work() as work:
        work.audit("restore")
    tell(f"Restored and verified {rows:,} rows.")


@app.command()
def move_to_postgres(
    url: Annotated[str, typer.Argument(metavar="URL", help="Of an empty PostgreSQL database.")],
) -> None:
    """Copy the clinic to PostgreSQL. The database in use is left as it is."""
    from bot.store import backups

    with _progress() as progress:
        rows = backups.move_to_postgres(_existing_clinic().engine, url, progress)
    tell(f"Copied and verified {rows:,} rows. Now set DATABASE_URL to that address.")


def _existing_clinic() -> "Clinic":
    """Open the clinic, and refuse to if it has no database yet.

    Run from the wrong folder, a nightly backup would otherwise save a new, empty database.
    """
    from bot.settings import load_settings
    from bot.store.database import database_exists

    if not database_exists(load_settings().database_url.get_secret_value()):
        raise RefusedError("There is no database here. Check the folder and DATABASE_URL.")
    return clinic()


@contextmanager
def _progress() -> Iterator["Progress"]:
    """Show a spinner while a database is copied, and yield the function that updates its text.

    During the block, SIGTERM causes an ordinary exit, so that the unfinished copy is removed.
    """
    from rich.console import Console

    with _tidy_if_stopped(), Console(stderr=True).status("Copying") as status:
        yield lambda table, rows: status.update(f"Copying {table}: {rows:,} rows")


@contextmanager
def _tidy_if_stopped() -> Iterator[None]:
    """Turn `kill` into an ordinary exit, which removes the unfinished copy."""
    usual = signal.signal(signal.SIGTERM, lambda number, _frame: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, usual)
