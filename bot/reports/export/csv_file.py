"""An export as rows, long or wide, and as CSV."""

import codecs
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, TypeVar

from bot.instruments.item import Item
from bot.reports.export.columns import Cell, Column, Form, forms_of, sitting_columns
from bot.reports.export.dataset import OLDEST, Dataset, Record
from bot.spreadsheets.writing import as_csv

Row = Sequence[Cell]
_Source = TypeVar("_Source")

_UNFIT = re.compile("[\\s\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")


def one_line(text: str) -> str:
    """Return the text trimmed, with each run of white space or control characters as one space.

    Such characters can break a file or hide a formula.
    """
    return _UNFIT.sub(" ", text).strip()


def wide_columns(dataset: Dataset) -> list[Column[Record]]:
    """Return the wide table's columns: those of every result, then each form's own."""
    own = [column for form in forms_of(dataset) for column in form.columns]
    return [*sitting_columns(dataset), *own]


def wide_rows(dataset: Dataset) -> Iterator[Row]:
    """Yield a row for each result, empty under the other instruments' columns."""
    fixed = sitting_columns(dataset)
    forms = forms_of(dataset)
    for record in dataset:
        yield [*cells(fixed, record), *form_cells(forms, record)]


def cells(columns: list[Column[_Source]], record: _Source) -> list[Cell]:
    """Return the record's value for each column, with any text put on one line."""
    found = (column.read(record) for column in columns)
    return [one_line(cell) if isinstance(cell, str) else cell for cell in found]


def form_cells(forms: list[Form], record: Record) -> list[Cell]:
    """Return the record's cells for every form's columns: None under other forms than its own."""
    row: list[Cell] = []
    for form in forms:
        row += cells(form.columns, record) if form.holds(record) else [None] * len(form.columns)
    return row


def write_wide(dataset: Dataset, file: IO[bytes]) -> None:
    """Write CSV with a row for each result."""
    write_csv([column.name for column in wide_columns(dataset)], wide_rows(dataset), file)


def write_long(dataset: Dataset, file: IO[bytes]) -> None:
    """Write CSV with a row for each answer and each score."""
    fixed = sitting_columns(dataset)
    own = ["kind", "item", "name", "value", "label", "band", "source"]
    write_csv([*(column.name for column in fixed), *own], (), file)
    for record in dataset:
        sitting = _line(cells(fixed, record)).rstrip(b"\n") + b","
        file.writelines(sitting + _line(entry) for entry in _entries(dataset, record))


def _entries(dataset: Dataset, record: Record) -> Iterator[Row]:
    """Yield a long-table row for each of the record's answers, and then for each of its scores.

    A row has the kind, item, name, value, label, band and source, without the sitting's columns.
    """
    result = record.result
    _ = dataset.words
    describe = result.describer(_)

    def words(item: Item) -> str:
        """Return the item's answer in words, or "90 or over" for an age that was capped."""
        if dataset.is_grouped(item) and result.values[item.id] == OLDEST:
            return _("{n} or over", n=OLDEST)
        return one_line(describe.item(item, result.answers))

    for item in result.instrument.items:
        if item.id in result.values:
            name = one_line(describe.label(item.name))
            value = record.cell(item.id)
            value = one_line(value) if isinstance(value, str) else value
            yield "answer", item.id, name, value, words(item), None, result.source(item)
    for each in result.scores:
        name = one_line(describe.label(each.score.name))
        band = each.band
        banding = (one_line(describe.label(band.label)), band.id) if band else (None, None)
        yield "score", each.score.id, name, each.value, *banding, result.respondent


def write_csv(header: list[str], rows: Iterable[Row], file: IO[bytes]) -> None:
    """Write the header and rows as UTF-8 CSV, after a byte order mark."""
    file.write(codecs.BOM_UTF8)  # without it Excel garbles Chinese
    file.write(_line(header))
    file.writelines(map(_line, rows))


def _line(row: Row) -> bytes:
    """Return a row as one line of UTF-8 CSV, in which no cell can run as a formula."""
    return as_csv([["" if cell is None else str(cell) for cell in row]]).encode()
