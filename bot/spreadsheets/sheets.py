"""A file as sheets of text cells. Its content says what kind it is, whatever it is called."""

import csv
import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from bot.errors import RefusedError
from bot.language import N_
from bot.spreadsheets.decoding import decode, not_a_table
from bot.spreadsheets.upload import (
    MAX_CELLS,
    MAX_ROWS,
    MAX_UNPACKED,
    Upload,
    placed,
    quotable,
    too_long,
)

Grid = list[list[str]]

_DELIMITERS = ",;\t|，"
_OTHER_FORMATS = (b"\xd0\xcf\x11\xe0", b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")
_LAST_ROW = 1_048_576  # of any spreadsheet
HEADER_ROWS = 50  # how far down a header is looked for


class UnsavedFormula(str):
    """A formula in a workbook that does not hold its result."""


def read_sheets(upload: Upload, rate: Callable[[Grid], int]) -> dict[str, Grid]:
    """Each sheet by its name. `rate` says how well a reading of the top rows fits."""
    if upload.data.startswith(_OTHER_FORMATS):
        raise not_a_table()
    if not upload.data.startswith(b"PK\x03\x04"):
        return {"": _delimited(decode(upload), rate)}
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and other things not read
            return _workbook(upload)
    except RefusedError:
        raise
    except Exception:  # noqa: BLE001 - a damaged workbook fails in any of a dozen ways
        raise not_a_table() from None


def _delimited(text: str, rate: Callable[[Grid], int]) -> Grid:
    def fit(delimiter: str) -> int:
        with suppress(csv.Error):
            return rate(list(islice(_reader(text[:100_000], delimiter, False), HEADER_ROWS)))
        return 0

    if declared := re.match(r'"?sep=([^\n"])"?[^\n]*\n', text, re.IGNORECASE):
        # The line is left blank, so that rows keep their numbers.
        text, delimiter = text[declared.end() - 1 :], declared[1]
    else:
        delimiter = max(_DELIMITERS, key=fit)
    with suppress(csv.Error):
        return list(_counted(_reader(text, delimiter)))
    rows: Grid = []
    try:
        tidied = re.sub(rf'" +(?={re.escape(delimiter)}|\n|$)', '"', text)
        rows.extend(_counted(_reader(tidied, delimiter)))
    except csv.Error:
        cause = RefusedError(N_("A quotation mark is not closed, or a cell is far too long."))
        raise placed(cause, len(rows) + 1) from None
    return rows


def _reader(text: str, delimiter: str, strict: bool = True) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _counted(rows: Iterator[list[str]]) -> Iterator[list[str]]:
    filled = cells = 0
    for number, row in enumerate(rows, 1):
        filled += any(row)
        cells += len(row)
        if filled > MAX_ROWS + HEADER_ROWS or cells > MAX_CELLS or number > _LAST_ROW:
            raise too_long()
        yield row


def _workbook(upload: Upload) -> dict[str, Grid]:
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(upload.data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
            cause = N_("The workbook unpacks to more than the limit of {n} MB. Split it.")
            raise RefusedError(cause, n=MAX_UNPACKED // 1_000_000)
        parts = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
        has_formulas = any(re.search(rb"[<:]f[ >]", part) for part in parts)

    def opened(*, results: bool) -> Any:
        return load_workbook(io.BytesIO(upload.data), read_only=True, data_only=results)

    book = opened(results=True)
    formulas = opened(results=False) if has_formulas else None
    chosen = [
        sheet
        for sheet in book.worksheets
        if (sheet.title == upload.sheet if upload.sheet else sheet.sheet_state == "visible")
    ]
    if upload.sheet and not chosen:
        cause = N_("There is no sheet '{name}'. The sheets are: {names}.")
        names = ", ".join(map(quotable, book.sheetnames))
        raise RefusedError(cause, name=quotable(upload.sheet), names=names)
    return {
        sheet.title: list(upload.track(_counted(_rows(sheet, formulas)), "Reading"))
        for sheet in chosen
    }


def _rows(sheet: Any, formulas: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some programs record a wrong size
    if formulas is None:
        yield from ([_text(cell) for cell in row] for row in sheet.iter_rows())
        return
    written = formulas[sheet.title]
    written.reset_dimensions()
    for row, sources in zip(sheet.iter_rows(), written.iter_rows(), strict=True):
        yield [
            UnsavedFormula(getattr(source.value, "text", source.value))
            if source.data_type == "f" and cell.value is None and cell.data_type == "n"
            else _text(cell)
            for cell, source in zip(row, sources, strict=True)
        ]


def _text(cell: Any) -> str:
    """A cell as the spreadsheet shows it, but with dates in one order."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, dt.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    shown = f"{value:.15g}" if isinstance(value, float) else str(value)
    padded = re.fullmatch(r'((?:"[^"]*"|\\.)*)(0+)', cell.number_format or "")
    if padded and shown.isdigit():
        return re.sub(r'["\\]', "", padded[1]) + shown.zfill(len(padded[2]))
    return shown
