"""How follow-up is going: completion, who is overdue, alerts and time to acknowledge."""

import datetime as dt
import statistics
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import ColumnElement, func, true
from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.assignments import willing
from bot.clinic.work import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Patient
from bot.store.records import Alert, Assignment

Reason = Literal["not_joined", "opted_out", "unfinished", "no_answer"]
REASONS: dict[Reason, str] = {
    "not_joined": N_("has not joined"),
    "opted_out": N_("has stopped or declined"),
    "unfinished": N_("began and did not finish"),
    "no_answer": N_("has not answered"),
}


@dataclass(frozen=True)
class Overview:
    """Counts alone, which name no one."""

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
    # Urgent alerts raised within the period.
    alerts: int
    median_to_acknowledge: dt.timedelta | None
    longest_to_acknowledge: dt.timedelta | None

    @property
    def completion(self) -> float | None:
        """The share answered, leaving out requests that are not yet late."""
        return self.done / (self.done + self.missed) if self.done or self.missed else None


@dataclass(frozen=True)
class Overdue:
    patient: Patient
    since: dt.datetime
    reason: Reason


def overview(work: Work, days: int = 30) -> Overview:
    """Of the actor's patients."""
    return _overview(work, people.visible(work), days)


def clinic_overview(work: Work, days: int = 30) -> Overview:
    if work.actor and not work.actor.is_admin:
        raise RefusedError(N_("Only an administrator can do that."))
    return _overview(work, true(), days)


def _overview(work: Work, whose: ColumnElement[bool], days: int) -> Overview:
    since = work.now - dt.timedelta(days=days)
    is_late = col(Assignment.overdue_at).is_not(None)

    def count(table: type[Assignment | Alert], *conditions: ColumnElement[bool] | bool) -> int:
        query = select(func.count()).select_from(table).join(Patient)
        return work.first(query.where(whose, *conditions)) or 0

    def requests(status: str, *conditions: ColumnElement[bool]) -> int:
        at_home = col(Assignment.conversation_id).is_(None)
        recent = Assignment.due_at >= since
        return count(Assignment, Assignment.status == status, recent, at_home, *conditions)

    is_open, is_urgent = col(Alert.closed_at).is_(None), col(Alert.kind) != "flag"
    # One that sounded again is timed from then. One from a paper form never sounded.
    sounded = select(Alert.sounded_at, Alert.acknowledged_at).join(Patient)
    times = work.session.exec(sounded.where(whose, col(Alert.sounded_at) >= since)).all()
    waits = [(end - start).total_seconds() for start, end in times if start and end]
    in_follow_up = select(func.count()).where(whose, col(Patient.discharged_at).is_(None))
    late = select(func.count(col(Patient.id).distinct())).select_from(Assignment).join(Patient)
    return Overview(
        days=days,
        patients=work.first(in_follow_up.select_from(Patient)) or 0,
        done=requests("done"),
        missed=requests("missed") + requests("open", is_late),
        waiting=requests("open", ~is_late),
        overdue_patients=work.first(late.where(whose, is_overdue())) or 0,
        open_alerts=count(Alert, is_open, is_urgent),
        unacknowledged=count(Alert, is_open, is_urgent, col(Alert.acknowledged_at).is_(None)),
        open_flags=count(Alert, is_open, ~is_urgent),
        alerts=len(times),
        median_to_acknowledge=dt.timedelta(seconds=statistics.median(waits)) if waits else None,
        longest_to_acknowledge=dt.timedelta(seconds=max(waits)) if waits else None,
    )


def is_overdue() -> ColumnElement[bool]:
    """The requests that everything has been tried for. Join Patient to use it."""
    is_late = (col(Assignment.status) == "open") & col(Assignment.overdue_at).is_not(None)
    return is_late & col(Patient.discharged_at).is_(None)


def overdue(work: Work, limit: int = 100) -> list[Overdue]:
    """The actor's overdue patients, longest first."""
    since = func.min(Assignment.overdue_at)
    query = select(Patient, since).join(Assignment).where(people.visible(work), is_overdue())
    rows = work.session.exec(query.group_by(col(Patient.id)).order_by(since).limit(limit)).all()
    return [Overdue(patient, at, why_overdue(work, patient)) for patient, at in rows if at]


def why_overdue(work: Work, patient: Patient) -> Reason:
    respondents = people.respondents_of(work, patient)
    if not respondents:
        return "not_joined"
    if not willing(work, patient):
        return "opted_out"
    return "unfinished" if any(each.interview_id for each in respondents) else "no_answer"
