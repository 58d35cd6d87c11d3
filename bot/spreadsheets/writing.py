"""Writes a table in which text stays text when a spreadsheet opens it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

Rows = Iterable[Sequence[str]]

_FIGURE = re.compile(r"(0|-?[1-9][0-9]{0,5})(\.[0-9]{1,2})?")
_FORMULA = re.compile(r"(?![-+]?\d+([.,]\d+)?$|-$)[-=+@＝＋－＠]")


def as_csv(rows: Rows) -> str:
    """Return the rows as CSV, with an apostrophe before any cell that would run as a formula."""
    text = io.StringIO()
    guarded = ([f"'{cell}" if _FORMULA.match(cell) else cell for cell in row] for row in rows)
    csv.writer(text, lineterminator="\n").writerows(guarded)
    return text.getvalue()


def as_figures_xlsx(rows: Rows) -> bytes:
    """Return the rows as a workbook in which figures are numbers, for sums and charts.

    A figure that Excel would change, as it does 007, stays text.
    """
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = Workbook(write_only=True)
    sheet = book.create_sheet("scores")

    def typed(text: str) -> object:
        """Return a figure as a number, a blank as None, and anything else as a text cell."""
        if not text or _FIGURE.fullmatch(text):
            return float(text) if text else None
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", text))
        cell.data_type = "s"
        return cell

    sheet.freeze_panes = "A2"
    for row in rows:
        sheet.append(list(map(typed, row)))
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def as_xlsx(rows: Rows, width: int) -> bytes:
    """Return the rows as a workbook of wrapped text cells, each column `width` wide."""
    from openpyxl import Workbook
    from openpyxl.styles import Alignment
    from openpyxl.utils import get_column_letter

    book = Workbook()
    sheet = book.worksheets[0]
    wrapped = Alignment(wrap_text=True, vertical="top")
    for number, row in enumerate(rows, 1):
        for place, text in enumerate(row, 1):
            cell = sheet.cell(number, place, text)
            cell.data_type = "s"
            cell.number_format = "@"
            cell.alignment = wrapped
    for place in range(1, sheet.max_column + 1):
        sheet.column_dimensions[get_column_letter(place)].width = width
    sheet.freeze_panes = "A2"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
