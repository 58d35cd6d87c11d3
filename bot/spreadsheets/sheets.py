"""A file as sheets of text cells. Its content says what kind it is, whatever it is called."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from bot.errors import RefusedError
from bot.language import N_
from bot.spreadsheets.decoding import not_a_table
from bot.spreadsheets.formats.markup import is_markup, read_markup, text_of
from bot.spreadsheets.formats.sheet import HEADER_ROWS, Grid, Sheet, UnsavedFormula
from bot.spreadsheets.formats.workbook import SPSS, XLS, ZIP, read_workbook, redcap_records
from bot.spreadsheets.upload import MAX_CELLS, MAX_ROWS, Upload, placed, quotable, too_long

__all__ = ["HEADER_ROWS", "Grid", "UnsavedFormula", "read_sheets"]

_DELIMITERS = ",;\t|，"
_OTHER_FORMATS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")
_LAST_ROW = 1_048_576  # of any spreadsheet


def read_sheets(
    upload: Upload, rate: Callable[[Grid], int], most_rows: int = MAX_ROWS
) -> dict[str, Sheet]:
    """Return the visible sheets by name, or only the one asked for, which must exist.

    The names of all filled sheets go into `upload.understood`. `rate` says how well a reading of
    the top rows fits, and so picks the delimiter of a text file.
    """
    sheets = _every_sheet(upload, rate, most_rows)
    filled = [name for name, sheet in sheets.items() if sheet.is_cut or any(map(any, sheet))]
    upload.understood.sheets = filled
    if not upload.sheet or "" in sheets:
        return {name: sheet for name, sheet in sheets.items() if not sheet.is_hidden}
    for name in (upload.sheet, *sheets):
        if name in sheets and name.strip() == upload.sheet.strip():
            return {name: sheets[name]}
    cause = N_("There is no sheet '{name}'. The sheets are: {names}.")
    raise RefusedError(cause, name=quotable(upload.sheet), names=", ".join(map(quotable, sheets)))


def _every_sheet(upload: Upload, rate: Callable[[Grid], int], most_rows: int) -> dict[str, Sheet]:
    """Read all of a file's sheets, hidden ones too. Delimited text is one sheet named ""."""
    if upload.data.startswith(_OTHER_FORMATS):
        raise not_a_table()
    if upload.data.startswith(ZIP) and (records := redcap_records(upload.data)):
        upload = replace(upload, data=records)
    elif upload.data.startswith((ZIP, XLS, *SPSS)):
        return read_workbook(upload.data, most_rows)
    text = text_of(upload)
    if is_markup(text):
        return read_markup(text, most_rows)
    return {"": Sheet(_delimited(text, rate, most_rows))}


def _delimited(text: str, rate: Callable[[Grid], int], most_rows: int) -> Grid:
    """Split delimited text into rows, by its declared delimiter or else the best rated one.

    Refuse text that is too long or has an unclosed quotation mark.
    """

    def fit(delimiter: str) -> int:
        """Rate the top rows as this delimiter splits them, or return 0 if it cannot."""
        with suppress(csv.Error):
            return rate(list(islice(_reader(text[:100_000], delimiter, False), HEADER_ROWS)))
        return 0

    if declared := re.match(r'"?sep=([^\n"])"?[^\n]*\n', text, re.IGNORECASE):
        # The line is left blank, so that rows keep their numbers.
        text = text[declared.end() - 1 :]
        delimiter = declared[1]
    else:
        delimiter = max(_DELIMITERS, key=fit)
    with suppress(csv.Error):
        return list(_counted(_reader(text, delimiter), most_rows))
    rows: Grid = []
    try:
        tidied = re.sub(rf'" +(?={re.escape(delimiter)}|\n|$)', '"', text)
        rows.extend(_counted(_reader(tidied, delimiter), most_rows))
    except csv.Error:
        cause = RefusedError(N_("A quotation mark is not closed, or a cell is far too long."))
        raise placed(cause, len(rows) + 1) from None
    return rows


def _reader(text: str, delimiter: str, strict: bool = True) -> Iterator[list[str]]:
    """Return a CSV reader that drops spaces after a delimiter. `strict` rejects bad quoting."""
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _counted(rows: Iterator[list[str]], most_rows: int) -> Iterator[list[str]]:
    """Yield the rows unchanged, and refuse the table once it has too many rows or cells."""
    filled = cells = 0
    for number, row in enumerate(rows, 1):
        filled += any(row)
        cells += len(row)
        if filled > most_rows + HEADER_ROWS or cells > MAX_CELLS or number > _LAST_ROW:
            raise too_long(most_rows)
        yield row
