"""A patient's record as the console shows it."""

import datetime as dt
import heapq
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from sqlmodel import col, func, select

from bot.clinic import people
from bot.clinic.accounts import patients
from bot.clinic.attention import handling, log
from bot.clinic.contacts import Contact, caregivers_of, contacts_of, names_by_chat
from bot.clinic.follow_up import clinician_replies, schedules
from bot.clinic.follow_up.assignments import open_assignments
from bot.clinic.follow_up.protocols import Occurrence, Step
from bot.clinic.hours import hours_of
from bot.clinic.interviews.further_questions import Rule
from bot.clinic.interviews.next_questions import still_to_ask
from bot.clinic.outbox.routes import Recipient
from bot.clinic.outbox.rows import UNCONFIRMED
from bot.clinic.results import completed_results, latest_results
from bot.clinic.transaction import Work
from bot.clinic.views import reach, timeline
from bot.clinic.views.messages import Waiting, waiting_about
from bot.clinic.views.plan_line import PlanPoint, plan_line
from bot.clinic.views.timeline import Event
from bot.clinic.views.today import AlertEntry, ResultEntry, alert_entry
from bot.instruments.item import Role
from bot.language import Words
from bot.reports.concerns import Remark
from bot.reports.result import Change, Result, compare, is_rescaled
from bot.reports.rules import death_grades
from bot.store.access import WebSession
from bot.store.people import (
    Address,
    Caregiver,
    Clinician,
    Conversation,
    Invitation,
    Patient,
    Person,
)
from bot.store.queues import Outbox
from bot.store.records import Alert, Assignment, Note, Schedule, Sitting

HISTORY_PAGE = timeline.PAGE
_UPCOMING = 3
_MOST_UPCOMING = 100  # a repeat has no end
_CLOSED_ALERTS = 50
_AGE_ITEM = "background_age"


@dataclass(frozen=True)
class Linked:
    """A patient or caregiver who has joined, and the channels that they use."""

    conversation: Conversation
    person: Person
    is_on_web: bool
    addresses: Sequence[Address] = ()


@dataclass(frozen=True)
class PersonEntry:
    """The patient or a caregiver, with their numbers, their chat and their contact methods."""

    recipient: Recipient
    numbers: list[Contact]
    linked: Linked | None  # None until they have joined
    routes: list[reach.Route]


@dataclass(frozen=True)
class Age:
    """A patient's age in whole years."""

    years: int
    answered_at: dt.datetime | None = None  # set if it is an answer, for want of a date of birth


@dataclass(frozen=True)
class Planned:
    """A running schedule, or all those of one protocol, and their coming occurrences."""

    schedule: Schedule
    title: str  # a protocol's; empty for a repeat
    upcoming: list[Occurrence]  # the next few
    later: Sequence[Occurrence] = ()  # the rest of a protocol
    goes_on: bool = False  # even beyond those
    waits: Sequence[str] = ()  # a sentence for each starting day that is not known yet
    role: Role | None = None  # if all of it is for one role
    rules: Sequence[Step] = ()  # the steps that depend on a result


@dataclass(frozen=True)
class Record:
    """What a patient's page shows."""

    clinician: Clinician
    colleagues: list[Clinician]
    alerts: list[AlertEntry]
    completed: list[Result]  # oldest first
    latest: list[tuple[Result, Change | None]]  # of each instrument, by each kind of respondent
    history: list[ResultEntry]  # those on this page of the timeline
    notes: list[tuple[Remark, bool]]  # likewise, and whether each is new
    linked: list[Linked]
    waiting: list[Assignment]
    planned: list[Planned]
    unused_invitations: int
    rescaled: frozenset[int] = frozenset()  # those of the latest whose flow has changed
    timeline: Sequence[Event] = ()  # a page and one more
    messages: Sequence[Waiting] = ()
    readers: Sequence[Conversation] = ()  # who can be written to
    contacts: Sequence[Contact] = ()
    caregivers: Sequence[Caregiver] = ()
    former_codes: Sequence[str] = ()
    death_grades: Sequence[tuple[str, str]] = ()
    timeline_total: int = 0
    names: Mapping[int | None, str] = field(default_factory=dict)  # of caregivers, by their chat
    people: Sequence[PersonEntry] = ()
    age: Age | None = None
    days_since_stroke: int | None = None  # None after a death too
    plan: Sequence[PlanPoint] = ()
    left: Mapping[int, list[str]] = field(default_factory=dict)  # of requests that are part done

    @property
    def last_waiting(self) -> int:
        """Return the highest message id up to which all waiting messages are shown, or 0."""
        cut_short = [each.notes[-1][0].id for each in self.messages if each.has_more]
        newest = max((each.notes[-1][0].id for each in self.messages), default=0)
        return min(cut_short, default=newest)


def record_of(work: Work, patient: Patient, _: Words, skip: int | None = None) -> Record:
    """Gather what a patient's page shows, leaving out the `skip` newest timeline events."""
    unused = select(func.count()).where(
        Invitation.patient_id == patient.id,
        col(Invitation.used_at).is_(None),
        Invitation.expires_at > work.now,
    )
    completed = completed_results(work, patient)
    latest = latest_results(work, patient, completed)
    events = timeline.timeline_of(work, patient, _, skip)
    linked = [_linked(work, each) for each in people.respondents_of(work, patient)]
    contacts = contacts_of(work, patient)
    today = hours_of(work, patient).day_of(work.now)
    stroke_on = None if patient.died_on else patient.stroke_on
    waiting = open_assignments(work, patient)
    return Record(
        work.get(Clinician, patient.clinician_id),
        patients.shared_with(work, patient),
        [alert_entry(work, alert) for alert in _alerts_of(work, patient)],
        completed,
        [(each, compare(each, earlier)) for each, earlier in latest],
        [each.entry for each in events if isinstance(each.entry, ResultEntry)],
        [
            (e.remark, e.entry.seen_at is None)
            for e in events
            if e.remark and isinstance(e.entry, Note)
        ],
        linked,
        waiting,
        _running_plans(work, patient, _),
        work.first(unused) or 0,
        frozenset(each.id for each, earlier in latest if is_rescaled(each, earlier)),
        timeline=events,
        messages=waiting_about(work, patient, _),
        readers=clinician_replies.readers(work, patient),
        contacts=contacts,
        caregivers=caregivers_of(work, patient),
        names=names_by_chat(work, patient.id),
        former_codes=people.former_codes(work, patient),
        death_grades=list(death_grades(work.clinic.library, _).items()) if patient.died_on else (),
        timeline_total=timeline.count_events(work, patient),
        people=_people(work, patient, linked, contacts),
        age=_age(patient, completed, today),
        days_since_stroke=(today - stroke_on).days if stroke_on else None,
        plan=plan_line(work, patient),
        left={e.id: [i.id for i in still_to_ask(work, e)] for e in waiting if e.fulfilled},
    )


def _people(
    work: Work, patient: Patient, linked: list[Linked], contacts: list[Contact]
) -> list[PersonEntry]:
    """Return the patient and then each caregiver, whether on file, joined or both."""
    by_chat = {each.conversation.id: each for each in linked}
    return [
        PersonEntry(
            to,
            [each for each in contacts if (each.caregiver or patient) is to.details],
            by_chat.get(to.conversation.id) if to.conversation else None,
            routes,
        )
        for to, routes in reach.routes_by_person(work, patient)
    ]


def _age(patient: Patient, completed: list[Result], today: dt.date) -> Age | None:
    """Return the age today or at death, or else the age last given in an answer, or None."""
    if born := patient.born_on:
        day = patient.died_on or today
        is_before_birthday = (day.month, day.day) < (born.month, born.day)
        return Age(day.year - born.year - is_before_birthday)
    for result in reversed(completed):
        years = result.values.get(_AGE_ITEM)
        if years is not None:
            return Age(int(years), result.at)
    return None


def _alerts_of(work: Work, patient: Patient) -> list[Alert]:
    """Return a patient's open alerts, the most pressing first, and then the latest closed ones."""
    theirs = select(Alert).where(Alert.patient_id == patient.id)
    is_open = col(Alert.closed_at).is_(None)
    closed = theirs.where(~is_open).order_by(col(Alert.id).desc()).limit(_CLOSED_ALERTS)
    still_open = theirs.where(is_open).order_by(*handling.MOST_PRESSING_FIRST)
    return work.all(still_open) + work.all(closed)


def _running_plans(work: Work, patient: Patient, _: Words) -> list[Planned]:
    """Return what is planned for a patient: one entry for each plan and each lone schedule."""
    plans: dict[str | int, list[Schedule]] = {}
    for schedule in schedules.running(work, patient):
        plans.setdefault(schedule.protocol or schedule.id, []).append(schedule)
    return [_planned(work, each, _) for each in plans.values()]


def _planned(work: Work, plan: list[Schedule], _: Words) -> Planned:
    """Return a plan's schedules as one, with its title and its coming occurrences."""
    schedule = plan[0]
    title = schedules.protocol_title(work, schedule.protocol, _) if schedule.protocol else ""
    dated = [schedules.upcoming(each) for each in plan if not each.is_waiting]
    upcoming = iter(heapq.merge(*dated, key=lambda each: each.day))
    first = list(islice(upcoming, _UPCOMING))
    later = list(islice(upcoming, _MOST_UPCOMING)) if schedule.protocol else []
    return Planned(
        schedule,
        title,
        first,
        later,
        goes_on=next(upcoming, None) is not None,
        waits=list(dict.fromkeys(schedules.waiting_words(e, _) for e in plan if e.is_waiting)),
        role=schedule.role if all(each.role == schedule.role for each in plan) else None,
        rules=[Step.of_rule(Rule.model_validate(each)) for each in schedule.rules or ()],
    )


def _linked(work: Work, conversation: Conversation) -> Linked:
    """Return a respondent with their addresses, and whether they use the web chat."""
    browsers = select(WebSession.id).where(
        WebSession.person_id == conversation.person_id, WebSession.kind == "chat"
    )
    person = work.get(Person, conversation.person_id)
    return Linked(conversation, person, work.first(browsers) is not None, person.addresses)


@dataclass(frozen=True)
class AlertRecord:
    """What an alert's page shows."""

    entry: AlertEntry
    clinician: Clinician
    acknowledged_by: Clinician | None
    closed_by: Clinician | None
    may_open_record: bool  # not so for one to whom the alert was only escalated
    interview_id: int | None
    timeline: Sequence[Event] = ()
    readers: Sequence[Conversation] = ()
    steps_left: Sequence[str] = ()  # of the clinic's checklist
    has_account: bool = False  # of what was done, so that closing needs no further note
    contacts: Sequence[Contact] = ()
    names: Mapping[int | None, str] = field(default_factory=dict)  # of caregivers, by their chat
    is_unconfirmed: bool = False  # a gateway did not say whether it sent a message about it


def alert_record(work: Work, alert: Alert) -> AlertRecord:
    """Gather what an alert's page shows."""
    entry = alert_entry(work, alert)
    unconfirmed = select(Outbox.id).where(Outbox.alert_id == alert.id, UNCONFIRMED)
    return AlertRecord(
        entry,
        work.get(Clinician, entry.patient.clinician_id),
        work.get(Clinician, alert.acknowledged_by) if alert.acknowledged_by else None,
        work.get(Clinician, alert.closed_by) if alert.closed_by else None,
        people.may_open(work, entry.patient),
        work.get(Sitting, alert.sitting_id).interview_id if alert.sitting_id else None,
        timeline=timeline.timeline_of_alert(work, alert),
        readers=clinician_replies.readers(work, entry.patient),
        steps_left=log.steps_left(work, alert),
        has_account=bool(log.last_account(work, alert)),
        contacts=contacts_of(work, entry.patient),
        names=names_by_chat(work, alert.patient_id),
        is_unconfirmed=work.first(unconfirmed) is not None,
    )
