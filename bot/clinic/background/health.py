"""Signs that something is not getting through. Each reads an index, however long the history."""

import datetime as dt
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, case, func
from sqlmodel import col, select

from bot.clinic.accounts.practice import practice_ids
from bot.clinic.background.timers import TIMERS
from bot.clinic.outbox import addresses
from bot.clinic.transaction import Work
from bot.language import Words
from bot.reports.concerns import URGENT
from bot.store.people import Clinician, Patient
from bot.store.queues import Inbox, Outbox
from bot.store.records import Alert


@dataclass(frozen=True)
class Backlog:
    count: int
    age: float  # of the oldest, in seconds


def backlogs(work: Work) -> dict[str, Backlog]:
    """Return the count and oldest age of unfinished outbox rows, inbox rows and urgent alerts.

    The keys are the names of the metrics.
    """

    def backlog(since: Any, *conditions: ColumnElement[bool] | bool) -> Backlog:
        """Count the matching rows, and find the age of the oldest by the column `since`."""
        query = select(func.count(), func.min(since)).where(*conditions)
        count, oldest = work.session.exec(query).one()
        return Backlog(count, _age(work, oldest))

    is_urgent = col(Alert.closed_at).is_(None) & col(Alert.kind).in_(URGENT)
    return {
        "outbox_queued": backlog(Outbox.not_before, Outbox.status == "queued"),
        "outbox_waiting": backlog(Outbox.created_at, Outbox.status == "waiting"),
        "outbox_failed": backlog(Outbox.created_at, Outbox.status == "failed"),
        "inbox_queued": backlog(Inbox.received_at, Inbox.status == "queued"),
        "inbox_failed": backlog(Inbox.received_at, Inbox.status == "failed"),
        "alerts_open": backlog(Alert.raised_at, is_urgent),
        "alerts_unacknowledged": backlog(
            Alert.sounded_at, is_urgent, col(Alert.repeat_at).is_not(None)
        ),
    }


def timer_lag(work: Work) -> float:
    """Return how many seconds the most overdue timer is late, or 0 if none is."""
    return max(_age(work, work.first(select(func.min(timer.column)))) for timer in TIMERS)


def _age(work: Work, since: dt.datetime | None) -> float:
    """Return the seconds that have passed since a moment, or 0 if there is none."""
    return max(0.0, (work.now - since).total_seconds()) if since else 0.0


def is_reachable(work: Work) -> ColumnElement[bool]:
    """Return the SQL condition for the clinicians who have a usable address."""
    reached = [
        each.id for each in work.all(select(Clinician)) if addresses.is_reachable(work, each)
    ]
    return col(Clinician.id).in_(reached)


def unreachable_clinicians(work: Work) -> list[Clinician]:
    """Return the clinicians who have a real patient in follow-up and cannot be reached."""
    theirs = select(Patient.id).where(
        Patient.clinician_id == Clinician.id,
        col(Patient.discharged_at).is_(None),
        col(Patient.id).not_in(practice_ids(work)),
    )
    query = select(Clinician).where(~is_reachable(work), theirs.exists())
    return work.all(query.order_by(col(Clinician.handle)))


def recent_failures(work: Work, within: dt.timedelta) -> tuple[list[Outbox], list[int]]:
    """Return the failed outbox rows, and the ids of the failed inbox rows, of the last `within`."""
    since = work.now - within
    deliveries = select(Outbox).where(Outbox.status == "failed", Outbox.created_at >= since)
    updates = select(Inbox.id).where(Inbox.status == "failed", Inbox.received_at >= since)
    return work.all(deliveries.order_by(col(Outbox.id))), work.all(updates.order_by(col(Inbox.id)))


@dataclass(frozen=True)
class Failing:
    handle: str | None  # None for a patient or a caregiver
    channel: str
    cause: str
    count: int


def failing_routes(work: Work) -> list[Failing]:
    """Count the queued messages that keep failing, by clinician, channel and cause.

    An actor who is not an administrator is given only their own.
    """
    route = (col(Clinician.handle), col(Outbox.channel), col(Outbox.error))
    worrying = {name: each.usual_failures + 1 for name, each in work.clinic.channels.items()}
    query = (
        select(*route, func.count())
        .select_from(Outbox)
        .outerjoin(Clinician, col(Clinician.person_id) == Outbox.person_id)
        .where(Outbox.status == "queued", col(Outbox.error).is_not(None))
        .where(col(Outbox.attempts) >= case(worrying, value=Outbox.channel, else_=0))
    )
    if work.actor and not work.actor.is_admin:
        query = query.where(Clinician.id == work.actor.id)
    rows = work.session.exec(query.group_by(*route).order_by(*route))
    return [Failing(handle, channel, str(cause), count) for handle, channel, cause, count in rows]


def cause_words(_: Words, cause: str) -> str:
    """Translate the stored cause of a delivery failure, leaving any code in brackets as it is."""
    words, bracket, code = cause.partition(" (")
    return (words if "{" in words else _(words)) + bracket + code
