"""Who needs the acting clinician today, and the list of all their patients."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count, islice

from sqlalchemy import ColumnElement, exists
from sqlalchemy.orm import aliased
from sqlmodel import col, func, or_, select
from sqlmodel.sql.expression import SelectOfScalar

from bot.clinic import people
from bot.clinic.attention import alerts, handling
from bot.clinic.follow_up.missing_flows import missing_flows
from bot.clinic.follow_up.new_links import LockedOut, locked_out
from bot.clinic.follow_up.overdue import Overdue, overdue
from bot.clinic.follow_up.reminders import ToPassOn, to_invite, to_pass_on
from bot.clinic.outbox import addresses
from bot.clinic.results import HAS_RESULT, concern_of, earlier_results, results_where
from bot.clinic.transaction import Work
from bot.clinic.views.messages import Waiting, waiting_for_actor
from bot.language import Words
from bot.reports.concerns import Concern, Remark
from bot.reports.result import Change, Result, compare
from bot.store.people import AuditEntry, Clinician, Patient, Prompt
from bot.store.queues import Outbox
from bot.store.records import Alert, Interview, Sitting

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
    missing_flows: dict[str, list[Patient]] = field(default_factory=dict)
    messages: list[Waiting] = field(default_factory=list)  # the notes, by who sent them
    to_invite: list[Patient] = field(default_factory=list)
    locked_out: list[LockedOut] = field(default_factory=list)


def today(work: Work, _: Words) -> Today:
    assert work.actor is not None
    is_theirs = people.caseload(work)
    waiting = waiting_for_actor(work, _)
    interviews = is_theirs(Interview.patient_id)
    new = _recent(work, interviews & col(Interview.seen_at).is_(None)).limit(SHOWN + 1)
    worse = _recent(work, interviews & (col(Interview.worse) == True))  # noqa: E712
    return Today(
        work.now,
        [alert_entry(work, alert) for alert in handling.open_alerts(work)],
        result_entries(work, work.all(new), compared=False),
        [(each.patient, remark) for each in waiting for _note, remark in each.notes],
        list(islice(_still_worse(work, worse), SHOWN + 1)),
        overdue(work, SHOWN + 1),
        to_pass_on(work, SHOWN + 1),
        work.first(select(Patient.id).where(people.visible(work))) is not None,
        addresses.is_reachable(work, work.actor),
        _failed_deliveries(work, is_theirs(Outbox.patient_id)),
        {
            flow: [work.get(Patient, each) for each in ids[: SHOWN + 1]]
            for flow, ids in missing_flows(work).items()
        },
        messages=waiting,
        locked_out=locked_out(work, SHOWN + 1),
        to_invite=to_invite(work, SHOWN + 1),
    )


def is_lately_viewed(work: Work) -> bool:
    """Whether the audit trail has the clinician looking at Today within a session's idle time."""
    assert work.actor is not None
    since = work.now - dt.timedelta(minutes=work.settings.console_idle_minutes)
    theirs = AuditEntry.actor == work.actor.handle, AuditEntry.action == "view_today"
    last = work.first(select(AuditEntry.at).where(*theirs).order_by(col(AuditEntry.id).desc()))
    return last is not None and last > since


def alert_entry(work: Work, alert: Alert) -> AlertEntry:
    # A message that waits for the morning has not sounded yet.
    is_sounding = alert.repeat_at is not None and alert.sounded_at is not None
    return AlertEntry(
        alert,
        work.get(Patient, alert.patient_id),
        concern_of(work, alert),
        is_sounding and not alerts.has_reached_anyone(work, alert),
    )


def _recent(work: Work, condition: ColumnElement[bool]) -> SelectOfScalar[Interview]:
    since = work.now - dt.timedelta(days=RECENT_DAYS)
    query = select(Interview).where(condition, col(Interview.reported_at) > since, HAS_RESULT)
    return query.order_by(col(Interview.reported_at).desc(), col(Interview.id).desc())


def _still_worse(work: Work, query: SelectOfScalar[Interview]) -> Iterator[ResultEntry]:
    """A result stays listed until a later one can be compared with it."""
    for skip in count(0, SHOWN + 1):
        interviews = work.all(query.offset(skip).limit(SHOWN + 1))
        if not interviews:
            return
        since = results_where(
            work,
            col(Sitting.patient_id).in_({each.patient_id for each in interviews}),
            Sitting.started_at >= min(each.started_at for each in interviews),
        )
        for interview in interviews:
            patient = work.get(Patient, interview.patient_id)
            own = [each for each in since if each.patient == patient.code]
            results = [
                (result, compare(result, earlier_results(work, patient.id, result)))
                for place, result in enumerate(own)
                if result.interview == interview.id
                and not any(compare(result, [later]) for later in own[place + 1 :])
            ]
            if any(change and change.needs_attention for _result, change in results):
                yield ResultEntry(interview, patient, results)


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


def _has_gone_another_way() -> ColumnElement[bool]:
    """The row was a prompt, and a later one took its place. If that fails too, it is counted."""
    later = aliased(Prompt)
    return exists().where(
        col(Prompt.patient_id) == Outbox.patient_id,
        col(Prompt.at) == Outbox.created_at,
        col(Prompt.channel) == Outbox.channel,
        col(Prompt.has_failed),
        ~exists().where(col(Clinician.person_id) == Outbox.person_id).correlate(Outbox),
        col(later.patient_id) == Prompt.patient_id,
        col(later.conversation_id).is_not_distinct_from(Prompt.conversation_id),
        col(later.caregiver_id).is_not_distinct_from(Prompt.caregiver_id),
        col(later.news) == Prompt.news,
        col(later.id) > Prompt.id,
    )


def _failed_deliveries(work: Work, is_about_theirs: ColumnElement[bool]) -> int:
    assert work.actor is not None
    query = select(func.count()).where(
        Outbox.status == "failed",
        Outbox.kind == "message",
        Outbox.created_at > work.now - _FAILURES_SHOWN_FOR,
        ~_has_gone_another_way(),
    )
    if not work.actor.is_admin:
        is_own = Outbox.person_id == work.actor.person_id
        query = query.where(or_(is_own, is_about_theirs))
    return work.first(query) or 0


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
    latest = select(Interview.patient_id, func.max(Interview.started_at)).where(HAS_RESULT)
    latest = latest.where(col(Interview.patient_id).in_([each.id for each in patients]))
    times = dict(work.session.exec(latest.group_by(col(Interview.patient_id))).all())
    return [(patient, times.get(patient.id)) for patient in patients]
