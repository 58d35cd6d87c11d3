"""The worklist: a row for each patient who needs the acting clinician, the gravest first."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass

from sqlmodel import col, func, select

from bot.clinic import people
from bot.clinic.attention import handling, log
from bot.clinic.contacts import Contact, contacts_by_patient
from bot.clinic.transaction import Work
from bot.clinic.views.entries import AlertEntry, ResultEntry, alert_entry
from bot.clinic.views.reasons import KINDS, Detail, Found, Kind, KindName, details_of
from bot.language import Words
from bot.reports.concerns import URGENT
from bot.store.people import Patient
from bot.store.records import Alert, LogEntry

PAGE = 50
_MOST_PINNED = 5


@dataclass(frozen=True)
class Reason:
    """What one patient has of one kind."""

    kind: Kind
    details: list[Detail]
    more: int  # for which the row has no room


@dataclass(frozen=True)
class Row:
    """A patient with all their reasons, the gravest first."""

    patient: Patient
    reasons: list[Reason]
    is_own: bool  # else only an alert or a message was escalated, and nothing more is shown
    contacts: list[Contact]
    last_call: LogEntry | None

    def details(self, name: KindName) -> list[Detail]:
        """Return the details of the patient's reasons of this kind."""
        return [
            detail for each in self.reasons if each.kind.name == name for detail in each.details
        ]

    @property
    def is_urgent(self) -> bool:
        """Whether any of the row's alerts is urgent."""
        entries = self.details("alerts")
        return any(isinstance(each, AlertEntry) and each.concern.is_urgent for each in entries)


@dataclass(frozen=True)
class Count:
    """How many patients have a reason of one kind."""

    kind: Kind
    patients: int
    is_exact: bool  # else there may be fewer


@dataclass(frozen=True)
class Worklist:
    """A page of the worklist. The counts and the urgent alerts ignore the filter and the page."""

    at: dt.datetime
    rows: list[Row]
    skip: int
    total: int  # patients who match the filter
    everyone: int  # patients with no filter
    counts: list[Count]  # of the kinds that anyone has
    urgent: list[handling.ListedAlert]  # all that are open, the most pressing first

    def shown(self, name: KindName) -> list[Detail]:
        """Return the details of this kind in all the rows of the page."""
        return [detail for row in self.rows for detail in row.details(name)]


def worklist(
    work: Work, _: Words, only: KindName | None = None, skip: int = 0, most: int = PAGE
) -> Worklist:
    """Return a page of the actor's worklist, or of those on it who have a reason of one kind.

    A patient stands where their gravest reason does. A page past the end gives the last one, since
    the list shrinks as it is worked through.
    """
    by_patient = defaultdict[int, dict[Kind, list[Found]]](dict)  # filled in the list's order
    counts = []
    for kind in KINDS:
        found = kind.find(work, _)
        for each in found:
            by_patient[each.patient_id].setdefault(kind, []).append(each)
        if found:
            patients = {each.patient_id for each in found}
            counts.append(Count(kind, len(patients), all(each.is_checked for each in found)))
    everyone = [key for key, kinds in by_patient.items() if any(k.needs_action for k in kinds)]
    matching = everyone
    if only:
        matching = [key for key, kinds in by_patient.items() if any(k.name == only for k in kinds)]
    if skip >= len(matching):
        skip = max(len(matching) - 1, 0) // most * most
    rows = _rows(work, {key: by_patient[key] for key in matching[skip : skip + most]})
    urgent = handling.listed_alerts(work, col(Alert.kind).in_(URGENT))
    return Worklist(work.now, rows, skip, len(matching), len(everyone), counts, urgent)


def urgent_elsewhere(work: Work, page: Worklist) -> list[AlertEntry]:
    """Return the five most pressing urgent alerts of patients who are not on this page."""
    shown = {row.patient.id for row in page.rows}
    ids = [each.alert_id for each in page.urgent if each.patient_id not in shown]
    return [alert_entry(work, work.get(Alert, each)) for each in ids[:_MOST_PINNED]]


def most_pressing_alerts(work: Work) -> list[AlertEntry]:
    """Return a page of the actor's open alerts, without the routine flags."""
    places = handling.open_alert_places(work, with_flags=False)
    return [alert_entry(work, work.get(Alert, each.alert_id)) for each in places[:PAGE]]


def _rows(work: Work, page: dict[int, dict[Kind, list[Found]]]) -> list[Row]:
    """Read the rows of these patients, with numbers and calls only for the actor's own."""
    own = work.all(select(Patient).where(col(Patient.id).in_(page), people.visible(work)))
    contacts = contacts_by_patient(work, own)
    calls = _last_calls(work, own)
    rows = (
        Row(
            work.get(Patient, key),
            _reasons(found),
            key in contacts,
            contacts.get(key, []),
            calls.get(key),
        )
        for key, found in page.items()
    )
    return [row for row in rows if row.reasons]


def _reasons(found: dict[Kind, list[Found]]) -> list[Reason]:
    """Read one patient's reasons. An interview that got worse is not named again as new."""
    reasons = []
    named = set[int]()
    for kind, theirs in found.items():
        details = [
            each
            for each in details_of(theirs[: kind.most])
            if not (isinstance(each, ResultEntry) and each.interview.id in named)
        ]
        named |= {each.interview.id for each in details if isinstance(each, ResultEntry)}
        more = len(theirs[kind.most :])
        if details or more:
            reasons.append(Reason(kind, details, more))
    return reasons


def _last_calls(work: Work, patients: list[Patient]) -> dict[int, LogEntry]:
    """Return the last call that was logged for each of these patients, by patient id."""
    last = (
        select(func.max(LogEntry.id))
        .where(col(LogEntry.patient_id).in_([each.id for each in patients]))
        .where(col(LogEntry.kind).in_(log.CALLS))
        .group_by(col(LogEntry.patient_id))
    )
    calls = work.all(select(LogEntry).where(col(LogEntry.id).in_(last)))
    return {each.patient_id: each for each in calls}
