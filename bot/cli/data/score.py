"""`rehabot score`."""

import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bot.cli.common import tell
from bot.cli.data.files import Encoding, File, Flow, Sheet, names_workbook, opened, tell_left_out
from bot.cli.data.table_options import (
    ByPosition,
    Columns,
    Forget,
    HeaderRow,
    ItemOrder,
    Labels,
    Missing,
    choices_of,
)
from bot.errors import RefusedError

if TYPE_CHECKING:
    from bot.clinic.transaction import Clinic
    from bot.settings import Settings

app = typer.Typer()

Out = Annotated[
    Path | None, typer.Option(metavar="PATH", help="A .csv or .xlsx file that Excel opens.")
]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Only show how the file is read.")]


@app.command()
def score(
    flow: Flow,
    file: File,
    encoding: Encoding = None,
    sheet: Sheet = None,
    out: Out = None,
    dry_run: DryRun = False,
    column: Columns = None,
    label: Labels = None,
    missing: Missing = None,
    by_position: ByPosition = None,
    order: ItemOrder = None,
    header_row: HeaderRow = None,
    forget: Forget = False,
) -> None:
    """Score a table of paper forms: a row a form, a column an item. Nothing is stored."""
    from bot.conversation.risk.phrases import RiskPhrases
    from bot.instruments.loader import Library
    from bot.settings import load_settings
    from bot.spreadsheets.scores import score_sheet
    from bot.spreadsheets.writing import as_csv, as_figures_xlsx

    is_workbook = names_workbook(out)
    if out and out.exists() and file.exists() and out.samefile(file):
        raise RefusedError("--out would overwrite the forms. Name another file.")
    settings = load_settings()
    settled: dict[str, Any] = {"previewed": dry_run, "header_row": header_row, "forget": forget}
    settled["choices"] = choices_of(column, label, missing, by_position, order)
    if clinic := _clinic_if_any(settings):
        from bot.clinic.data.remembered_choices import recalled
        from bot.clinic.editions import current_instruments

        settled["recall"] = partial(recalled, clinic)
        with clinic.work(read_only=True) as work:
            instruments = current_instruments(work, [flow])
    else:
        instruments = Library(settings.flows_dir).instruments([flow])
    with opened(file, encoding, sheet, **settled) as upload:
        table, rows = score_sheet(upload, instruments, RiskPhrases(settings.risk_folder).alerts_for)
    tell_left_out(table.left_out)
    if dry_run:
        tell(f"Dry run: would score {len(table.rows)} of the rows.")
    elif out is None:
        sys.stdout.write(as_csv(rows))
    else:
        out.write_bytes(as_figures_xlsx(rows) if is_workbook else as_csv(rows).encode("utf-8-sig"))
        tell(f"Wrote {out}.")


def _clinic_if_any(settings: "Settings") -> "Clinic | None":
    """Open the clinic for its wording packs and remembered choices, if its database exists.

    Scoring needs no database and makes none. One that is refused gives a warning and None.
    """
    from bot.store.database import database_exists

    try:
        if not database_exists(settings.database_url.get_secret_value()):
            return None
        from bot.app import open_clinic

        return open_clinic(settings)
    except RefusedError as error:
        tell(f"Warning: No wording pack or remembered choice is used. {error}")
        return None
