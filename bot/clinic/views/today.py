"""Who needs the acting clinician today, and the list of all their patients."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, islice
from typing import Any, Generic, Literal, TypeVar

from sqlalchemy import ColumnElement, exists
from sqlalchemy.orm import aliased
from sqlmodel import col, func, or_, select
from sqlmodel.sql.expression import SelectOfScalar

from bot.clinic import people
from bot.clinic.attention import alerts, handling
from bot.clinic.follow_up.missing_flows import missing_flows
from bot.clinic.follow_up.new_links import LockedOut, locked_out
from bot.clinic.follow_up.overdue import Overdue, count_overdue, overdue
from bot.clinic.follow_up.reminders import ToPassOn, to_invite, to_pass_on
from bot.clinic.outbox import addresses
from bot.clinic.results import HAS_RESULT, concern_of, earlier_results, is_rest_due, results_where
from bot.clinic.transaction import Work
from bot.clinic.views.messages import MOST_PEOPLE, Waiting, first_waiting_notes, waiting_from
from bot.language import Words
from bot.reports.concerns import URGENT, Concern, Remark
from bot.reports.result import Change, Result, compare
from bot.store.people import AuditEntry, Clinician, Patient, Prompt
from bot.store.queues import Outbox
from bot.store.records import Alert, Interview, Sitting

SHOWN = 15
PAGE = 25
RECENT_DAYS = 30  # how far back the lists look, which keeps them quick in a clinic of any age
_FAILURES_SHOWN_FOR = dt.timedelta(days=7)
_ALERTS_SHOWN = 100
_MOST_COMPARED = 100  # counting who got worse means scoring each result again
_NO_LIMIT = 2**31 - 1

ListName = Literal[
    "alerts",
    "new_results",
    "worse",
    "messages",
    "overdue",
    "to_pass_on",
    "to_invite",
    "locked_out",
    "missing_flows",
]
_Row = TypeVar("_Row")


@dataclass(frozen=True)
class Listing(Generic[_Row]):
    """Some rows of one of Today's lists, and how many it has in all."""

    rows: list[_Row]
    total: int
    is_counted: bool = True  # else it has more than the total


@dataclass(frozen=True)
class AlertEntry:
    """An alert with what a list shows about it."""

    alert: Alert
    patient: Patient
    concern: Concern
    has_reached_no_one: bool


@dataclass(frozen=True)
class ResultEntry:
    """An interview with its results, each with any change from an earlier one."""

    interview: Interview
    patient: Patient
    results: list[tuple[Result, Change | None]]
    is_rest_due: bool = False


@dataclass(frozen=True)
class Today:
    """What the Today page shows: the first rows of each list.

    `lists` has their totals, and `page_of_list` gives the rest.
    """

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
    lists: dict[ListName, Listing[Any]] = field(default_factory=dict)
    urgent_alerts: int = 0  # open, whether or not they are shown


def today(work: Work, _: Words) -> Today:
    """Gather the Today page for the acting clinician."""
    assert work.actor is not None
    most: dict[ListName, int] = {"alerts": _ALERTS_SHOWN, "messages": MOST_PEOPLE}
    lists = {name: read(work, _, 0, most.get(name, SHOWN + 1)) for name, read in _LISTS.items()}
    waiting: list[Waiting] = lists["messages"].rows
    by_flow: dict[str, list[Patient]] = {}
    for flow, patient in lists["missing_flows"].rows:
        by_flow.setdefault(flow, []).append(patient)
    return Today(
        work.now,
        lists["alerts"].rows,
        lists["new_results"].rows,
        [(each.patient, remark) for each in waiting for _note, remark in each.notes],
        lists["worse"].rows,
        lists["overdue"].rows,
        lists["to_pass_on"].rows,
        work.first(select(Patient.id).where(people.visible(work))) is not None,
        addresses.is_reachable(work, work.actor),
        _failed_deliveries(work, people.caseload(work)(Outbox.patient_id)),
        by_flow,
        messages=waiting,
        locked_out=lists["locked_out"].rows,
        to_invite=lists["to_invite"].rows,
        lists=lists,
        urgent_alerts=_count_urgent(work, lists["alerts"]),
    )


def page_of_list(work: Work, name: ListName, _: Words, skip: int, most: int) -> Listing[Any]:
    """Return a page of one of Today's lists, in the order that it has there."""
    return _LISTS[name](work, _, skip, most)


def _alerts(work: Work, _: Words, skip: int, most: int) -> Listing[AlertEntry]:
    """Return a page of the open alerts that the actor sees."""
    places = handling.open_alert_places(work)
    shown = [work.get(Alert, each.alert_id) for each in places[skip : skip + most]]
    return Listing([alert_entry(work, alert) for alert in shown], len(places))


def _count_urgent(work: Work, listed: Listing[AlertEntry]) -> int:
    """Count the open urgent alerts that the actor sees, including those not listed."""
    if listed.total == len(listed.rows):
        return sum(entry.concern.is_urgent for entry in listed.rows)
    query = select(func.count()).select_from(Alert).join(Patient).where(alerts.visible_alerts(work))
    return work.first(query.where(col(Alert.closed_at).is_(None), col(Alert.kind).in_(URGENT))) or 0


def _new_results(work: Work, _: Words, skip: int, most: int) -> Listing[ResultEntry]:
    """Return a page of the recent interviews that have not been marked as seen."""
    is_theirs = people.caseload(work)(Interview.patient_id)
    new = _recent(work, is_theirs & col(Interview.seen_at).is_(None))
    shown = work.all(new.offset(skip).limit(most))
    total = work.first(select(func.count()).select_from(new.order_by(None).subquery()))
    return Listing(result_entries(work, shown, compared=False), total or 0)


def _worse(work: Work, _: Words, skip: int, most: int) -> Listing[ResultEntry]:
    """Return a page of the actor's recent interviews with a worse result that is still the latest.

    The total stops at 100, or at the end of the page, and the listing then says that there are
    more.
    """
    is_theirs = people.caseload(work)(Interview.patient_id)
    worse = _recent(work, is_theirs & (col(Interview.worse) == True))  # noqa: E712
    counted = max(_MOST_COMPARED, skip + most)
    found = list(islice(_still_worse(work, worse), counted + 1))
    return Listing(found[skip : skip + most], min(len(found), counted), len(found) <= counted)


def _messages(work: Work, _: Words, skip: int, most: int) -> Listing[Waiting]:
    """Return a page of the people whose messages wait, the longest waiting first."""
    firsts = first_waiting_notes(work)
    return Listing(waiting_from(work, firsts[skip : skip + most], _), len(firsts))


def _overdue(work: Work, _: Words, skip: int, most: int) -> Listing[Overdue]:
    """Return a page of the actor's patients whose answers are overdue, with their total."""
    return Listing(overdue(work, most, skip), count_overdue(work))


def _missing_flows(work: Work, _: Words, skip: int, most: int) -> Listing[tuple[str, Patient]]:
    """Return a page of (flow, patient) pairs in which the flow no longer exists."""
    pairs = [(flow, each) for flow, ids in missing_flows(work).items() for each in ids]
    shown = [(flow, work.get(Patient, each)) for flow, each in pairs[skip : skip + most]]
    return Listing(shown, len(pairs))


_Reader = Callable[[Work, Words, int, int], Listing[Any]]


def _read_whole(read: Callable[[Work, int], Sequence[object]]) -> _Reader:
    """Wrap a function that reads a whole list, so that it returns one page and the total."""

    def page(work: Work, _: Words, skip: int, most: int) -> Listing[object]:
        """Read the whole list, and return one page of it with the total."""
        found = read(work, _NO_LIMIT)
        return Listing(list(found[skip : skip + most]), len(found))

    return page


_LISTS: dict[ListName, _Reader] = {
    "alerts": _alerts,
    "new_results": _new_results,
    "worse": _worse,
    "messages": _messages,
    "overdue": _overdue,
    "to_pass_on": _read_whole(to_pass_on),
    "to_invite": _read_whole(to_invite),
    "locked_out": _read_whole(locked_out),
    "missing_flows": _missing_flows,
}


def is_lately_viewed(work: Work) -> bool:
    """Return whether a view of Today by the actor was audited within the idle timeout."""
    assert work.actor is not None
    since = work.now - dt.timedelta(minutes=work.settings.console_idle_minutes)
    theirs = AuditEntry.actor == work.actor.handle, AuditEntry.action == "view_today"
    last = work.first(select(AuditEntry.at).where(*theirs).order_by(col(AuditEntry.id).desc()))
    return last is not None and last > since


def alert_entry(work: Work, alert: Alert) -> AlertEntry:
    """Return an alert with its patient, its details, and whether it has reached no one."""
    # A message that waits for the morning has not been sent yet.
    is_repeating = alert.repeat_at is not None and alert.sounded_at is not None
    return AlertEntry(
        alert,
        work.get(Patient, alert.patient_id),
        concern_of(work, alert),
        is_repeating and not alerts.has_reached_anyone(work, alert),
    )


def _recent(work: Work, condition: ColumnElement[bool]) -> SelectOfScalar[Interview]:
    """Return a query for matching interviews with a recently reported result, newest first."""
    since = work.now - dt.timedelta(days=RECENT_DAYS)
    query = select(Interview).where(condition, col(Interview.reported_at) > since, HAS_RESULT)
    return query.order_by(col(Interview.reported_at).desc(), col(Interview.id).desc())


def _still_worse(work: Work, query: SelectOfScalar[Interview]) -> Iterator[ResultEntry]:
    """Yield the query's interviews that have a worse result which is still the latest.

    A result stays listed until a later one can be compared with it.
    """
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
    """Return each interview with its results and, if `compared`, their changes."""
    results = results_where(work, col(Sitting.interview_id).in_([each.id for each in interviews]))

    def change(interview: Interview, result: Result) -> Change | None:
        """Return how a result differs from earlier ones, or None if there is no comparison."""
        earlier = earlier_results(work, interview.patient_id, result) if compared else []
        return compare(result, earlier)

    return [
        ResultEntry(
            interview,
            work.get(Patient, interview.patient_id),
            [(each, change(interview, each)) for each in results if each.interview == interview.id],
            is_rest_due(work, interview),
        )
        for interview in interviews
    ]


def _is_replaced_prompt() -> ColumnElement[bool]:
    """Return the condition that an outbox row is a failed prompt, since replaced.

    If the later prompt fails too, that one is counted.
    """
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
    """Count the messages of the last week that could not be delivered.

    An administrator counts all of them. Anyone else counts their own and their patients'.
    """
    assert work.actor is not None
    query = select(func.count()).where(
        Outbox.status == "failed",
        Outbox.kind == "message",
        Outbox.created_at > work.now - _FAILURES_SHOWN_FOR,
        ~_is_replaced_prompt(),
    )
    if not work.actor.is_admin:
        is_own = Outbox.person_id == work.actor.person_id
        query = query.where(or_(is_own, is_about_theirs))
    return work.first(query) or 0


def find_patients(
    work: Work, search: str, *, discharged: bool, before: int | None
) -> list[tuple[Patient, dt.datetime | None]]:
    """Return a page of the actor's patients, newest first, each with when they last answered.

    One extra row shows that another page follows. A search covers the discharged too.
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
