"""Who needs the acting clinician today, and the list of all their patients."""

import datetime as dt
from dataclasses import dataclass

from sqlalchemy import ColumnElement
from sqlalchemy.orm import aliased
from sqlmodel import col, func, or_, select, update

from bot.clinic import alerts, people, post
from bot.clinic.overview import Overdue, overdue
from bot.clinic.reminders import ToPassOn, to_pass_on
from bot.clinic.results import concern_of, earlier_results, remark_of, results_where
from bot.clinic.work import Work
from bot.language import Words
from bot.reports.concerns import Concern, Remark
from bot.reports.result import Change, Result, compare
from bot.store.people import Patient
from bot.store.queues import Outbox
from bot.store.records import Alert, Interview, Note, Sitting

SHOWN = 15
PAGE = 25
RECENT_DAYS = 30  # how far back the lists look, which keeps them quick in a clinic of any age
_FAILURES_SHOWN_FOR = dt.timedelta(days=7)


@dataclass(frozen=True)
class AlertEntry:
    alert: Alert
    patient: Patient
    concern: Concern
    has_reached_no_one: bool


@dataclass(frozen=True)
class ResultEntry:
    interview: Interview
    patient: Patient
    results: list[tuple[Result, Change | None]]


@dataclass(frozen=True)
class Today:
    """Each list but the alerts holds one more than SHOWN if there are more."""

    at: dt.datetime
    alerts: list[AlertEntry]
    new_results: list[ResultEntry]
    notes: list[tuple[Patient, Remark]]
    worse: list[ResultEntry]
    overdue: list[Overdue]
    to_pass_on: list[ToPassOn]
    has_patients: bool
    is_reachable: bool
    failed_deliveries: int


def today(work: Work, _: Words) -> Today:
    assert work.actor is not None
    is_theirs = people.caseload(work)
    notes = select(Note).where(col(Note.seen_at).is_(None), is_theirs(Note.patient_id))
    interviews = is_theirs(Interview.patient_id)
    return Today(
        work.now,
        [alert_entry(work, alert) for alert in alerts.open_alerts(work)],
        _recent(work, interviews & col(Interview.seen_at).is_(None), compared=False),
        [
            (work.get(Patient, note.patient_id), remark_of(work, note, _))
            for note in work.all(notes.order_by(col(Note.at).desc()).limit(SHOWN + 1))
        ],
        _recent(work, interviews & (col(Interview.worse) == True), compared=True),  # noqa: E712
        overdue(work, SHOWN + 1),
        to_pass_on(work, SHOWN + 1),
        work.first(select(Patient.id).where(people.visible(work))) is not None,
        post.is_reachable(work, work.actor),
        _failed_deliveries(work, is_theirs(Outbox.patient_id)),
    )


def alert_entry(work: Work, alert: Alert) -> AlertEntry:
    is_sounding = alert.repeat_at is not None
    return AlertEntry(
        alert,
        work.get(Patient, alert.patient_id),
        concern_of(work, alert),
        is_sounding and not alerts.has_reached_anyone(work, alert),
    )


def _recent(work: Work, condition: ColumnElement[bool], *, compared: bool) -> list[ResultEntry]:
    since = work.now - dt.timedelta(days=RECENT_DAYS)
    query = select(Interview).where(condition, col(Interview.reported_at) > since)
    if compared:
        query = query.where(_is_still_the_latest())
    order = col(Interview.reported_at).desc()
    return result_entries(work, work.all(query.order_by(order).limit(SHOWN + 1)), compared=compared)


def _is_still_the_latest() -> ColumnElement[bool]:
    """The interview has a form that the patient has not been through again since."""
    later = aliased(Sitting)
    again = select(later.id).where(
        later.patient_id == Sitting.patient_id,
        later.flow == Sitting.flow,
        later.started_at > Sitting.started_at,
        later.respondent == Sitting.respondent,
        later.status == "completed",
    )
    return select(Sitting.id).where(Sitting.interview_id == Interview.id, ~again.exists()).exists()


def result_entries(work: Work, interviews: list[Interview], *, compared: bool) -> list[ResultEntry]:
    results = results_where(work, col(Sitting.interview_id).in_([each.id for each in interviews]))

    def change(interview: Interview, result: Result) -> Change | None:
        earlier = earlier_results(work, interview.patient_id, result) if compared else []
        return compare(result, earlier)

    return [
        ResultEntry(
            interview,
            work.get(Patient, interview.patient_id),
            [(each, change(interview, each)) for each in results if each.interview == interview.id],
        )
        for interview in interviews
    ]


def _failed_deliveries(work: Work, is_about_theirs: ColumnElement[bool]) -> int:
    assert work.actor is not None
    query = select(func.count()).where(
        Outbox.status == "failed",
        Outbox.kind == "message",
        Outbox.created_at > work.now - _FAILURES_SHOWN_FOR,
    )
    if not work.actor.is_admin:
        is_own = Outbox.person_id == work.actor.person_id
        query = query.where(or_(is_own, is_about_theirs))
    return work.first(query) or 0


def mark_results_seen(work: Work, until: dt.datetime) -> None:
    """For those who read their results elsewhere. Anything newer than their page stays new."""
    work.session.exec(
        update(Interview)
        .where(col(Interview.seen_at).is_(None), col(Interview.reported_at) <= until)
        .where(col(Interview.patient_id).in_(select(Patient.id).where(people.visible(work))))
        .values(seen_at=work.now)
    )
    work.audit("mark_seen")


def find_patients(
    work: Work, search: str, *, discharged: bool, before: int | None
) -> list[tuple[Patient, dt.datetime | None]]:
    """A page and one more, newest first, each with the time of their latest answers.

    A search covers the discharged too.
    """
    query = select(Patient).where(people.visible(work))
    if search.strip():
        query = query.where(people.matching(search))
    else:
        left = col(Patient.discharged_at)
        query = query.where(left.is_not(None) if discharged else left.is_(None))
    if before:
        query = query.where(Patient.id < before)
    patients = work.all(query.order_by(col(Patient.id).desc()).limit(PAGE + 1))
    latest = select(Interview.patient_id, func.max(Interview.started_at))
    latest = latest.where(col(Interview.patient_id).in_([each.id for each in patients]))
    times = dict(work.session.exec(latest.group_by(col(Interview.patient_id))).all())
    return [(patient, times.get(patient.id)) for patient in patients]
