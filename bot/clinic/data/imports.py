"""What the imports of a roster and of paper forms share.

An import reads and checks its file with no lock held, then stores all of it in one transaction.
A row that is skipped is treated as if the file did not have it.
"""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from sqlalchemy import insert
from sqlmodel import SQLModel

from bot.clinic.transaction import Clinic, Work
from bot.errors import RefusedError
from bot.language import N_
from bot.spreadsheets.choices import listed
from bot.spreadsheets.dates import (
    has_short_year,
    may_be_swapped,
    may_begin_with_year,
    order_shown,
    read_date,
    shows_republic,
)
from bot.spreadsheets.records import says_no, says_unknown
from bot.spreadsheets.table import Table
from bot.spreadsheets.upload import Faults, FaultsError, Upload, quotable, too_long
from bot.store.locks import LockKey, take_lock
from bot.store.old_sqlite import insert_returning_ids
from bot.store.people import AuditEntry, Clinician

MAX_IMPORT_ROWS = 10_000
MAY_BE_OTHER = N_("'{code}' may be patient '{other}'. Write the ID exactly as it is there.")
_DATE_COLUMNS = ("born", "stroke", "admitted", "discharged", "died", "date")


@dataclass(frozen=True)
class Imported:
    """What was stored, or would have been but for a dry run."""

    new: int
    known: int  # already stored, just as the file has them
    left_out: list[int]  # rows of totals or notes, and blank forms
    unread: list[str]  # the headings of columns that were not read
    urgent: int = 0  # new forms with an answer such as a positive PHQ-9 item 9
    similar: list[tuple[str, str]] = field(default_factory=list)  # a new ID, and one like it
    completed: int = 0  # of the known patients, those who gain contact details
    patient_ids: list[int] = field(default_factory=list)  # a stored roster's living ones
    deaths: int = 0  # that are newly recorded
    new_living: int = 0  # of the new patients
    added_ids: list[int] = field(default_factory=list)  # all who were enrolled, for anyone
    updated: int = 0  # of the known patients, those whose stays or fields change
    readmitted: list[str] = field(default_factory=list)  # the IDs of those back in hospital
    fields: list[str] = field(default_factory=list)  # the headings of columns kept as fields
    new_ids: list[int] = field(default_factory=list)  # of `patient_ids`, those just enrolled
    for_colleagues: int = 0  # of the new patients, those whom the actor enrols for someone else


def skipping_wrong(upload: Upload, attempt: Callable[[Upload], Imported]) -> Imported:
    """Run an import. If the upload asks for it, run it again without the rows that were wrong.

    Why each of those was skipped is left in `upload.understood.faults`.
    """
    reasons: dict[int, list[RefusedError]] = {}
    while True:
        try:
            imported = attempt(upload)
        except FaultsError:
            wrong = upload.understood.faults
            if not upload.skip_wrong or wrong.keys() <= upload.skipped:
                raise
            reasons |= wrong
            upload = replace(upload, skipped=upload.skipped.union(wrong))
        else:
            upload.understood.faults = reasons
            return imported


def warn_of_unknown(table: Table, column: str) -> list[int]:
    """Return the numbers of the rows whose cell in this column says "unknown", and warn of them."""
    cells = ((row.number, table.cell(row, column)) for row in table.rows)
    numbers = [number for number, cell in cells if cell and says_unknown(cell)]
    message = N_("Column {column} is left empty where it is not known: row {rows}.")
    table.understood.warn_of_rows(numbers, message, column=quotable(table.heading(column)))
    for number in numbers:
        table.understood.read_as(number, column, "")
    return numbers


@contextmanager
def importing(clinic: Clinic, actor: Clinician | None, *, dry_run: bool) -> Iterator[Work]:
    """Yield an import's transaction: read-only for a dry run, or else holding the import lock."""
    with clinic.work(read_only=dry_run) as work:
        work.actor = actor
        if not dry_run:
            # Without the lock, a file that is sent twice at once would be stored twice.
            take_lock(work.session.connection(), LockKey.IMPORT)
        yield work


def refuse_long(table: Table, most: int = MAX_IMPORT_ROWS) -> None:
    """Refuse a table with more than `most` rows."""
    if len(table.rows) > most:
        raise too_long(most)


def dates_in(
    upload: Upload, table: Table, column: str, faults: Faults, *, work: Work | None = None
) -> dict[int, dt.date]:
    """Return a column's dates by row number, adding unreadable cells to `faults`.

    Empty cells are left out, as are "no" for a death and "unknown" for a birth or stroke. It warns
    on the table of the last, of two-digit years, and of days and months that Excel may have
    swapped. `work` gives today's date and the clinic's calendar.
    """
    cells = {row.number: cell for row in table.rows if (cell := table.cell(row, column))}
    if column == "died":
        cells = {number: cell for number, cell in cells.items() if not says_no(cell)}
    if column in ("born", "stroke"):
        for number in warn_of_unknown(table, column):
            del cells[number]
    if not cells:
        return {}
    # A skipped row still shows how the file writes its dates.
    skipped = (table.understood.cells[n][table.columns[column]] for n in table.understood.skipped)
    shown = order_shown([*cells.values(), *skipped]) or order_shown(cells.values())
    read = partial(
        read_date,
        is_birth=column == "born",
        is_republic=_is_in_republic_years(table, work),
        today=work.now.date() if work else None,
    )
    found = {}
    for number, cell in cells.items():
        order = upload.dates or (None if may_begin_with_year(cell) else shown)
        with faults.at(number, table.heading(column)):
            found[number] = read(cell, order)
            table.understood.read_as(number, column, found[number])
    heading = quotable(table.heading(column))
    short = {n: f"{n} ({day})" for n, day in found.items() if has_short_year(cells[n])}
    message = N_("Column {column} has years of two digits. Check each century: row {rows}.")
    table.understood.warn_of_rows(short, message, column=heading, rows=listed(short.values()))
    message = N_(
        "Column {column} mixes dates with text such as 14/03/2026. Excel may have swapped "
        "the day and month of the dates: check row {rows}."
    )
    table.understood.warn_of_rows(may_be_swapped(cells), message, column=heading)
    return found


def _is_in_republic_years(table: Table, work: Work | None) -> bool:
    """Return whether dates may count years from 1912, as in Taiwan."""
    if work and work.settings.region == "TW":
        return True
    places = [table.columns[name] for name in _DATE_COLUMNS if name in table.columns]
    return shows_republic(row.cells[n] for row in (table.header, *table.rows) for n in places)


def add_all(work: Work, table: type[SQLModel], rows: list[dict[str, Any]]) -> None:
    """Insert many rows in one statement."""
    if rows:
        work.session.connection().execute(insert(table), rows)


def add_numbered(work: Work, table: type[SQLModel], rows: list[dict[str, Any]]) -> list[int]:
    """Insert many rows, and return their ids in order. It is slower than `add_all`."""
    stored = SQLModel.metadata.tables[str(table.__tablename__)]
    return insert_returning_ids(work.session, stored, rows)


def audit_each(work: Work, action: str, patient_ids: Iterable[int]) -> None:
    """Add one audit entry for each of these patients."""
    entry = {"at": work.now, "actor": work.actor.handle if work.actor else "", "action": action}
    add_all(work, AuditEntry, [entry | {"patient_id": each} for each in patient_ids])
