"""The rows of an import's preview that need attention, and the fields that correct or skip them.

A form takes a limited number of fields. So one page of rows has fields, and what was said of the
others travels in hidden ones.
"""

import json
from dataclasses import dataclass, replace
from typing import NamedTuple

from bot.channels.web.visit import Visit
from bot.clinic.people import one_line
from bot.console.without_flags import for_console
from bot.errors import RefusedError
from bot.language import N_
from bot.message import storable
from bot.spreadsheets.choices import Column
from bot.spreadsheets.upload import Upload, quotable

MAX_CELL = 500  # characters that a cell's field holds
_MOST_ROWS = 25  # on one page
_MOST_FIELDS = 500

_Cells = dict[int, dict[int, str]]  # by the number of a row, and then the place of a column


class Note(NamedTuple):
    """What was found in a row, with the heading of its column or ""."""

    heading: str
    said: RefusedError


@dataclass(frozen=True)
class RowToCheck:
    """A row that is wrong, doubtful, skipped or corrected."""

    number: int
    state: str  # a message of the catalogue
    notes: list[Note]
    cells: dict[int, str]  # by place
    wrong_places: set[int]
    is_skipped: bool


@dataclass(frozen=True)
class RowsToCheck:
    """One page of the rows that need attention, with the hidden fields that go with it."""

    numbers: set[int]  # on every page
    wrong: int  # how many of them refuse the file
    columns: dict[int, Column]  # by place
    rows: list[RowToCheck]
    page: int
    pages: int
    hidden: dict[str, str]


def with_corrections(visit: Visit, upload: Upload) -> Upload:
    """Return the upload with the cells that were corrected and the rows skipped on its preview."""
    if visit.text("shown-sheet") != visit.text("sheet"):
        return upload  # they were about another sheet's rows
    corrections = _cells(visit.text("corrections"))
    for number, shown in _cells(visit.text("shown-cells")).items():
        for place, cell in shown.items():
            name = f"cell-{number}-{place}"
            if name in visit.form and visit.text(name) != cell:
                corrections.setdefault(number, {})[place] = visit.text(name)
    ticked = (name.removeprefix("skip-row-") for name in visit.form if name.startswith("skip-row-"))
    numbers = [*visit.text("skipped").split(), *ticked]
    skipped = frozenset(int(each) for each in numbers if each.isdecimal() and len(each) < 9)
    skip_wrong = bool(visit.text("skip-wrong"))
    return replace(upload, corrections=corrections, skipped=skipped, skip_wrong=skip_wrong)


def _cells(text: str) -> _Cells:
    """Read the cells that a hidden field carries, or refuse a field that is damaged."""
    try:
        return {
            int(number): {int(place): storable(cell) for place, cell in row.items()}
            for number, row in json.loads(text or "{}").items()
        }
    except (ValueError, AttributeError, TypeError, RecursionError):
        raise RefusedError(N_("Choose a file.")) from None


def rows_to_check(upload: Upload, page: int) -> RowsToCheck:
    """Return a page, counted from 1, of the rows that need attention. The wrong ones come first."""
    understood = upload.understood
    wrong = understood.faults.keys() - understood.skipped.keys()
    states: dict[int, str] = {}
    for state, numbers in (
        (N_("Has a mistake"), wrong),
        (N_("Please check"), understood.doubts.keys() - understood.skipped.keys()),
        (N_("Not imported"), set(understood.skipped)),
        (N_("Corrected here"), set(upload.corrections)),
    ):
        for number in sorted(numbers & understood.cells.keys()):
            states.setdefault(number, state)
    blamed = {each.values.get("column") for row in understood.faults.values() for each in row}
    corrected = {place for row in upload.corrections.values() for place in row}
    columns = {
        place: column
        for place, column in enumerate(understood.columns)
        if column.meaning or place in corrected or _heading(column) in blamed
    }
    size = max(1, min(_MOST_ROWS, _MOST_FIELDS // (len(columns) + 1)))
    pages = (len(states) + size - 1) // size
    page = max(1, min(page, pages))
    shown = list(states)[(page - 1) * size : page * size]
    rows = [_row(upload, number, states[number], columns) for number in shown]
    hidden = {
        "corrections": json.dumps(upload.corrections),
        "shown-cells": json.dumps({row.number: row.cells for row in rows}),
        "skipped": " ".join(str(number) for number in understood.skipped if number not in shown),
    }
    return RowsToCheck(set(states), len(wrong), columns, rows, page, pages, hidden)


def _row(upload: Upload, number: int, state: str, columns: dict[int, Column]) -> RowToCheck:
    """Return one row with its cells in these columns, and what was found in it."""
    understood = upload.understood
    faults = understood.faults.get(number, [])
    blamed = {each.values.get("column") for each in faults}
    return RowToCheck(
        number,
        state,
        [_note(each) for each in (*faults, *understood.doubts.get(number, ()))],
        {place: one_line(understood.cells[number][place][:MAX_CELL]) for place in columns},
        {place for place, column in columns.items() if _heading(column) in blamed},
        number in understood.skipped,
    )


def _note(said: RefusedError) -> Note:
    """Return a fault or warning as it stands under its row, which need not be named again."""
    cause = said.values.get("cause")
    if isinstance(cause, RefusedError):
        return Note(str(said.values.get("column", "")), for_console(cause))
    return Note("", for_console(said))


def _heading(column: Column) -> str:
    """Return the words by which a fault names this column."""
    return quotable(column.heading or column.meaning or f"#{column.letter}")
