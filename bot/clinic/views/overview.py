"""How follow-up is going: completion, who is overdue, alerts and time to acknowledge."""

import datetime as dt
import statistics
from dataclasses import dataclass, field

from sqlalchemy import ColumnElement, func, true
from sqlalchemy import select as select_columns
from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.accounts.practice import practice_ids
from bot.clinic.follow_up.overdue import is_overdue
from bot.clinic.people import require_administrator
from bot.clinic.transaction import Work
from bot.clinic.views.reach import RouteCompletion, completion_by_route
from bot.reports.concerns import URGENT
from bot.store.people import Patient
from bot.store.records import Alert, Assignment


@dataclass(frozen=True)
class Overview:
    """How follow-up is going. They are counts and times alone, and name no one."""

    days: int
    patients: int  # in follow-up
    # Requests that fell due within the period.
    done: int
    missed: int  # superseded unanswered, or overdue
    waiting: int
    # As things stand now.
    overdue_patients: int
    open_alerts: int
    unacknowledged: int
    open_flags: int
    alerts: int  # urgent ones raised within the period
    # Of those acknowledged within it. The longest may also be one that is still waiting.
    median_to_acknowledge: dt.timedelta | None
    longest_to_acknowledge: dt.timedelta | None
    by_route: list[RouteCompletion] = field(default_factory=list)
    is_longest_still_waiting: bool = False

    @property
    def completion(self) -> float | None:
        """Return the share of requests answered, leaving out those not yet late."""
        return self.done / (self.done + self.missed) if self.done or self.missed else None


def overview(work: Work, days: int = 30) -> Overview:
    """Return the figures of the last `days` days for the actor's patients."""
    return _overview(work, people.visible(work), days)


def clinic_overview(work: Work, days: int = 30) -> Overview:
    """Return the figures of the last `days` days for all patients, to an administrator."""
    require_administrator(work)
    return _overview(work, true(), days)


def _overview(work: Work, whose: ColumnElement[bool], days: int) -> Overview:
    """Compute the figures of the last `days` days for the patients who match `whose`.

    Practice patients are left out. A result in error fulfils no request, and so is not counted.
    """
    since = work.now - dt.timedelta(days=days)
    whose = whose & col(Patient.id).not_in(practice_ids(work))
    patients = select(Patient.id).where(whose)

    def counts(table: type[Assignment | Alert], *kinds: ColumnElement[bool]) -> list[int]:
        """Count these patients' rows of a table, once for each condition."""
        # Only the patients narrow the search, so its cost follows the caseload and not the clinic.
        query = select_columns(*(func.count().filter(kind) for kind in kinds))
        query = query.where(col(table.patient_id).in_(patients))
        return list(work.session.connection().execute(query).one())

    status = col(Assignment.status)
    is_late = col(Assignment.overdue_at).is_not(None)
    recent = (col(Assignment.due_at) >= since) & col(Assignment.conversation_id).is_(None)
    done, missed, waiting = counts(
        Assignment,
        recent & (status == "done"),
        recent & ((status == "missed") | ((status == "open") & is_late)),
        recent & (status == "open") & ~is_late,
    )
    is_open = col(Alert.closed_at).is_(None)
    is_urgent = col(Alert.kind).in_(URGENT)
    open_alerts, unacknowledged, open_flags = counts(
        Alert,
        is_open & is_urgent,
        is_open & is_urgent & col(Alert.acknowledged_at).is_(None),
        is_open & (col(Alert.kind) == "flag"),
    )
    # An alert that was sent again is timed from then. One from a paper form was never sent.
    sounded = select(Alert.sounded_at, Alert.acknowledged_at).where(
        is_urgent,
        col(Alert.patient_id).in_(patients),
        col(Alert.acknowledged_at).is_(None) | (col(Alert.acknowledged_at) >= since),
    )
    times = [(start, end) for start, end in work.session.exec(sounded) if start]
    waits = [end - start for start, end in times if end]
    still_waiting = [work.now - start for start, end in times if end is None]
    longest = max(waits + still_waiting, default=None)
    in_follow_up = select(func.count()).where(whose, col(Patient.discharged_at).is_(None))
    late = select(Assignment.id).where(Assignment.patient_id == Patient.id, is_overdue())
    return Overview(
        days=days,
        patients=work.first(in_follow_up) or 0,
        done=done,
        missed=missed,
        waiting=waiting,
        overdue_patients=work.first(in_follow_up.where(late.exists())) or 0,
        open_alerts=open_alerts,
        unacknowledged=unacknowledged,
        open_flags=open_flags,
        alerts=sum(start >= since for start, _end in times),
        median_to_acknowledge=_median(waits),
        longest_to_acknowledge=longest,
        is_longest_still_waiting=longest in still_waiting,
        by_route=completion_by_route(work, whose, since),
    )


def _median(waits: list[dt.timedelta]) -> dt.timedelta | None:
    """Return the median wait, or None if there are none."""
    seconds = [each.total_seconds() for each in waits]
    return dt.timedelta(seconds=statistics.median(seconds)) if seconds else None
