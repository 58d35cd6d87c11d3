"""Prints outcomes as tables in a terminal."""

import sys

from rich import box
from rich.console import Console
from rich.table import Table

from bot.cli.common import tell
from bot.clinic.outcomes import captions, tables
from bot.clinic.outcomes.report import Report
from bot.language import Words


def print_tables(report: Report, _: Words) -> None:
    """Print each score's tables and notes, or say on standard error that there are none."""
    if not report.series:
        tell(_(captions.NOTHING))
        return
    # A field's value is text, whatever brackets or colons it has.
    width = None if sys.stdout.isatty() else 200
    console = Console(width=width, markup=False, emoji=False, highlight=False)
    console.print(captions.scope_words(report, _))
    for series in report.series:
        console.print(f"\n{captions.title_of(series, _)}", style="bold")
        console.print(captions.scale_words(series, _))
        for make in (tables.main_table, tables.bands_table, tables.items_table):
            table = make(series, _)
            if table.rows:
                console.print(_laid_out(table, _))
        console.print(*captions.series_notes(series, _), sep="\n")
    console.print("", *captions.report_notes(report, _), sep="\n")


def _laid_out(table: tables.Table, _: Words) -> Table:
    """Return a table for the terminal, with each row's group beside its name."""
    laid_out = Table(box=box.SIMPLE_HEAD)
    for heading in table.headings:
        laid_out.add_column(heading, overflow="fold")
    for row in table.rows:
        name = " · ".join(filter(None, (row.name, captions.group_words(row.group, _))))
        laid_out.add_row(name, *(cell.words for cell in row.cells))
    return laid_out
