"""`rehabot failed list` and `rehabot failed retry`. Neither prints a name or an answer."""

from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.common import AsJson, tell, transaction
from bot.errors import RefusedError

if TYPE_CHECKING:
    from bot.app.failures import Failure

app = typer.Typer()
failed = typer.Typer(no_args_is_help=True, help="Messages that could not be handled or sent.")
app.add_typer(failed, name="failed")


@failed.command("list")
def list_failed(as_json: AsJson = False) -> None:
    """List the failed rows of the inbox and the outbox."""
    import json
    from dataclasses import asdict

    from bot.app.failures import failures

    with transaction(read_only=True) as work:
        found = failures(work)
    if as_json:
        typer.echo(json.dumps([asdict(each) for each in found], ensure_ascii=False))
    elif found:
        typer.echo("\n".join(map(_line, found)))
    else:
        tell("Nothing has failed.")


def _line(failure: "Failure") -> str:
    """Describe a failed row on one line, with any reason why it cannot be retried."""
    note = f" (cannot be retried: {failure.hindrance})" if failure.hindrance else ""
    return f"{failure.row}  {failure.at}  {failure.channel}  {failure.what}: {failure.cause}{note}"


@failed.command()
def retry(
    rows: Annotated[
        list[str] | None, typer.Argument(metavar="ROW...", help="Such as outbox:12 or inbox:3.")
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="All that can be retried.")] = False,
) -> None:
    """Queue failed rows again. The server sends only what is still due."""
    from bot.app import failures

    if bool(rows) == everything:
        raise RefusedError("Give either rows from `rehabot failed list`, or --all.")
    with transaction() as work:
        queued, copies, left = failures.retry(work, rows or [])
    for each in left:
        tell(f"{each.row} cannot be retried: {each.hindrance}.")
    if copies:
        tell(f"Cleared, because the same alert has been sent or is on its way: {copies}.")
    tell(f"Queued again: {queued}. The server sends only what is still due.")
