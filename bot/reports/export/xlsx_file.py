"""An export as an Excel workbook: the wide table, and a codebook."""

from collections.abc import Iterable, Iterator, Sequence
from typing import IO, TYPE_CHECKING, Any

from bot.errors import RefusedError
from bot.instruments.kinds.measure import digits
from bot.language import N_, Words
from bot.message import width
from bot.reports.export.columns import Cell, Column
from bot.reports.export.csv_file import Row, one_line, wide_columns, wide_rows
from bot.reports.export.dataset import Dataset

if TYPE_CHECKING:
    from openpyxl import Workbook

MOST_ROWS = 1_048_575  # Excel's limit, less the header


def write_xlsx(dataset: Dataset, file: IO[bytes]) -> None:
    """Write a workbook of the wide table and a codebook, or refuse too many rows for Excel."""
    from openpyxl import Workbook

    if dataset.size > MOST_ROWS:
        raise RefusedError(N_("Too many results for Excel: choose fewer, or export as CSV."))
    book = Workbook(write_only=True)
    columns = wide_columns(dataset)
    add_data(book, columns, wide_rows(dataset))
    add_codebook(book, columns, dataset.words)
    book.save(file)


def add_data(book: "Workbook", columns: Sequence[Column[Any]], rows: Iterable[Row]) -> None:
    """Add the sheet that holds the table itself."""
    widths = {
        column.name: max(
            width(column.name) + 2, 20 if column.kind in ("text", "moment", "date") else 8
        )
        for column in columns
    }
    add_sheet(book, "data", widths, rows)


def add_codebook(book: "Workbook", columns: Sequence[Column[Any]], _: Words) -> None:
    """Add the sheet that explains each column."""
    headings = {_("Variable"): 26, _("Label"): 44, _("Range"): 10, _("Values"): 60}
    add_sheet(
        book, "codebook", headings | {_("Question or rule"): 70}, _codebook(columns), wraps=True
    )


def _codebook(columns: Sequence[Column[Any]]) -> Iterator[Row]:
    """Yield a row for each column: its name, label, range, values, and question or rule."""
    for column in columns:
        scale = "–".join(digits(end) for end in column.scale or ())
        values = "\n".join(f"{key} = {one_line(label)}" for key, label in column.labels.items())
        yield column.name, one_line(column.label), scale, values, one_line(column.note)


def add_sheet(
    book: "Workbook", name: str, widths: dict[str, int], rows: Iterable[Row], *, wraps: bool = False
) -> None:
    """Add a sheet of these rows to the workbook, under a bold, frozen header.

    `widths` maps each heading to its column's width. No text is stored as a formula.
    """
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    sheet = book.create_sheet(name)
    wrapped = Alignment(wrap_text=True, vertical="top")

    def typed(value: Cell) -> Any:
        """Return text as a cell that is never a formula, "" as None, and other values as is."""
        if not value or not isinstance(value, str):
            return None if value == "" else value
        cell = WriteOnlyCell(sheet, value)
        cell.data_type = "s"
        cell.quotePrefix = True  # text even if edited, never a formula
        if wraps:
            cell.alignment = wrapped
        return cell

    header = [typed(heading) for heading in widths]
    for place, (cell, columns) in enumerate(zip(header, widths.values(), strict=True), 1):
        cell.font = Font(bold=True)
        sheet.column_dimensions[get_column_letter(place)].width = columns
    sheet.freeze_panes = "A2"
    sheet.append(header)
    for row in rows:
        sheet.append([typed(value) for value in row])
