"""What the commands that read a user's file share."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bot.cli.common import tell
from bot.cli.data.table_options import tell_preview, tell_warnings
from bot.errors import RefusedError

if TYPE_CHECKING:
    from bot.spreadsheets.upload import DateOrder, Upload

Flow = Annotated[str, typer.Argument(metavar="FLOW", help="Such as phq9.")]
File = Annotated[
    Path, typer.Argument(metavar="FILE", help="CSV, XLSX, XLS, ODS or SAV; - is standard input.")
]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="Such as gbk or big5, if it cannot be told.")
]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="Which sheet of a workbook.")]


@contextmanager
def opened(
    path: Path,
    encoding: str | None,
    sheet: str | None,
    dates: "DateOrder | None" = None,
    *,
    previewed: bool = False,
    **settled: Any,
) -> Iterator["Upload"]:
    """Yield a file, or standard input for "-", as an `Upload`; then print warnings and any preview.

    If the block finds faults in the file, each is printed on a line and the command exits with 1.
    """
    from bot.spreadsheets.upload import MAX_BYTES, FaultsError, Upload, untracked

    with sys.stdin.buffer if str(path) == "-" else path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    track = _with_progress if sys.stderr.isatty() else untracked
    upload = Upload(path.name, data, encoding, sheet, dates, track, **settled)
    try:
        try:
            yield upload
        finally:
            if previewed:
                tell_preview(upload.understood)
            tell_warnings(upload.understood)
    except FaultsError as error:
        for fault in error.faults:
            tell(f"rehabot: {fault}")
        raise typer.Exit(1) from None


def _with_progress(steps: Iterable[Any], what: str) -> Iterable[Any]:
    """Wrap the steps so that going through them shows a progress bar on standard error."""
    from rich.console import Console
    from rich.progress import track

    return track(steps, what, console=Console(stderr=True), transient=True)


def names_workbook(out: Path | None) -> bool:
    """Whether `--out` names an XLSX file. Refuse any ending but .xlsx and .csv."""
    if out and out.suffix.lower() not in (".csv", ".xlsx"):
        raise RefusedError("--out must end in .csv or .xlsx.")
    return out is not None and out.suffix.lower() == ".xlsx"


def tell_left_out(rows: list[int]) -> None:
    """Print which rows were left out as totals, notes or blank forms, if any were."""
    if rows:
        from bot.spreadsheets.choices import listed

        tell(f"Left out as totals, notes or blank forms: row {listed(rows)}.")
