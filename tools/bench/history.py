"""A clinic's past: one caseload that the product itself has lived through, copied many times."""

import datetime as dt
import random
import sqlite3
from contextlib import closing
from itertools import cycle, islice

from sqlmodel import SQLModel, func, select, update

from bot.channels.telegram.updates import inbox_row
from bot.clinic.attention import handling
from bot.clinic.transaction import utc_now
from bot.store.people import Patient
from bot.store.queue_order import add_updates
from bot.store.queues import Inbox, Outbox
from bot.store.records import Alert, Assignment, Interview, Note
from tests.ward import Ward

CASELOAD = 40
CLINICIAN = "earlier"
_APART = 100_000  # between the ids of two copies
# What must differ between copies, besides ids and references.
_NUMBERS = {
    "identifier",
    "update_id",
    "focus",
    "interview_id",
    "sitting_id",
    "patient_id",
    "address",
}
_NAMES = {"patient.code", "clinician.handle", "invitation.code_hash"}


def live_through(path):
    """Each patient was asked for PHQ-9 three times, 40 days apart, the last within 40 days."""
    ward, chance, today = Ward(f"sqlite:///{path}"), random.Random(1), utc_now()
    # It ends an hour from now, or the server would be timed while it catches up on reminders.
    ward.clock.now = today - dt.timedelta(days=3 * CASELOAD, hours=-1)
    ward.clinician(CLINICIAN)
    phones = [ward.join(ward.enrol(f"H{n}", CLINICIAN, name="示例").code) for n in range(CASELOAD)]
    for day in range(3 * CASELOAD):
        number = day % CASELOAD
        ward.assign(f"H{number}", "phq9")
        if day < 2 * CASELOAD or number % 10:  # the rest become overdue
            phones[number].answer(*chance.choices("0123", k=8), int(chance.random() < 0.1)).finish()
        if day % 5 == 1:
            phones[number].type("The new walking frame has come.")
        _clear_desk(ward)
        ward.wait(days=1)
    with ward.work() as work:
        taps = [{"update_id": n, "message": {"chat": {"id": n}}} for n in range(2 * CASELOAD)]
        add_updates(work.session, [inbox_row(each, today) for each in taps])
        work.session.exec(update(Inbox).values(status="done", payload=""))
        work.session.exec(update(Outbox).values(payload={}))
    ward.close()


def _clear_desk(ward):
    """Alerts are acknowledged at once. They are closed, and results read, within a week."""
    with ward.work() as work:
        old = work.now - dt.timedelta(days=7)
        for alert in work.all(select(Alert).where(Alert.closed_at.is_(None))):
            handling.acknowledge(work, alert.id)
            if alert.raised_at < old:
                handling.close_alert(work, alert.id, "Rang them.")
        for table, at in ((Interview, Interview.reported_at), (Note, Note.at)):
            work.session.exec(update(table).where(at < old).values(seen_at=old))


def multiply(path, patients):
    """Copy the caseload and its clinician until the clinic has this many patients."""
    last = patients // CASELOAD - 1
    copies = f"WITH RECURSIVE copy(n) AS (VALUES (1) UNION SELECT n + 1 FROM copy WHERE n < {last})"
    with closing(sqlite3.connect(path)) as database, database:
        database.executescript("PRAGMA cache_size=-500000; PRAGMA synchronous=OFF")
        for table in SQLModel.metadata.sorted_tables:
            if "id" in table.c and table.name != "edition":
                names = ", ".join(f'"{column.name}"' for column in table.c)
                values = ", ".join(map(_in_copy, table.c))
                source = f"copy CROSS JOIN {table.name}"
                database.execute(
                    f"{copies} INSERT INTO {table.name} ({names}) SELECT {values} FROM {source}"
                )


def make_reminders_due(work, count):
    """Gives this many of other clinicians' patients a request whose reminder is due now."""
    others = select(Patient.id).where(Patient.id > _APART).order_by(Patient.id.desc())
    due = {"flows": ["pain"], "due_at": work.now, "prompt_at": work.now}
    for patient_id in islice(cycle(work.all(others.limit(count))), count):
        work.session.add(Assignment(patient_id=patient_id, **due))


def reminders_due(work):
    return work.first(select(func.count()).where(Assignment.prompt_at <= work.now))


def _in_copy(column):
    name = f'"{column.name}"'
    is_reference = column.foreign_keys and column.name != "edition"
    if column.primary_key or is_reference or column.name in _NUMBERS:
        return f"{name} + n * {_APART}"
    if str(column) in _NAMES or column.name == "screen":
        return f"n || '-' || {name}"
    return name
