"""What the imports of a roster and of paper forms share.

An import reads and checks its file with no lock held, then stores all of it in one transaction.
"""

import datetime as dt
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import insert
from sqlmodel import SQLModel

from bot.clinic.transaction import Clinic, Work
from bot.language import N_
from bot.spreadsheets.choices import listed
from bot.spreadsheets.dates import may_be_swapped, order_shown, read_date
from bot.spreadsheets.table import Table
from bot.spreadsheets.upload import Faults, Upload, quotable, too_long
from bot.store.locks import LockKey, take_lock
from bot.store.people import AuditEntry, Clinician

MAX_IMPORT_ROWS = 10_000
MAY_BE_OTHER = N_("'{code}' may be patient '{other}'. Write the ID exactly as it is there.")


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
    patient_ids: list[int] = field(default_factory=list)  # a stored roster's, new and known


@contextmanager
def importing(clinic: Clinic, actor: Clinician | None, *, dry_run: bool) -> Iterator[Work]:
    with clinic.work(read_only=dry_run) as work:
        work.actor = actor
        if not dry_run:
            # Or the same file sent twice at once would find nothing stored, both times.
            take_lock(work.session.connection(), LockKey.IMPORT)
        yield work


def refuse_long(table: Table, most: int = MAX_IMPORT_ROWS) -> None:
    if len(table.rows) > most:
        raise too_long(most)


def dates_in(upload: Upload, table: Table, column: str, faults: Faults) -> dict[int, dt.date]:
    """The column's dates by row, where there is one."""
    cells = {row.number: table.cell(row, column) for row in table.rows}
    order = upload.dates or order_shown(cells.values())
    found = {}
    for number, cell in cells.items():
        if cell:
            with faults.at(number, table.heading(column)):
                found[number] = read_date(cell, order, is_birth=column == "born")
                table.understood.read_as(number, column, found[number])
    if swapped := may_be_swapped(cells):
        message = N_(
            "Column {column} mixes dates with text such as 14/03/2026. Excel may have swapped "
            "the day and month of the dates: check row {rows}."
        )
        table.understood.warn(message, column=quotable(table.heading(column)), rows=listed(swapped))
    return found


def add_all(work: Work, table: type[SQLModel], rows: list[dict[str, Any]]) -> None:
    if rows:
        work.session.connection().execute(insert(table), rows)


def add_numbered(work: Work, table: type[SQLModel], rows: list[dict[str, Any]]) -> list[int]:
    """Slower, and gives the new rows' ids in their order."""
    key = SQLModel.metadata.tables[str(table.__tablename__)].c.id
    statement = insert(table).returning(key, sort_by_parameter_order=True)
    return list(work.session.connection().scalars(statement, rows)) if rows else []


def audit_each(work: Work, action: str, patient_ids: Iterable[int]) -> None:
    entry = {"at": work.now, "actor": work.actor.handle if work.actor else "", "action": action}
    add_all(work, AuditEntry, [entry | {"patient_id": each} for each in patient_ids])
