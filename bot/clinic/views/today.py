"""Today as separate lists, which is how programs written for a release read it.

The console and Telegram show the same reasons by patient: see `worklist.py`.
"""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from sqlmodel import col, func, select

from bot.clinic import people
from bot.clinic.attention import handling
from bot.clinic.follow_up.new_links import LockedOut
from bot.clinic.follow_up.overdue import Overdue
from bot.clinic.follow_up.reminders import ToPassOn
from bot.clinic.outbox import addresses
from bot.clinic.results import HAS_RESULT
from bot.clinic.thresholds import RECENT_DAYS as RECENT_DAYS
from bot.clinic.transaction import Work
from bot.clinic.views.entries import AlertEntry as AlertEntry
from bot.clinic.views.entries import ResultEntry as ResultEntry
from bot.clinic.views.entries import alert_entry as alert_entry
from bot.clinic.views.entries import result_entries as result_entries
from bot.clinic.views.failed_deliveries import failed_deliveries
from bot.clinic.views.messages import MOST_PEOPLE, Waiting
from bot.clinic.views.reasons import KIND_CALLED, KindName, details_of
from bot.language import Words
from bot.reports.concerns import URGENT, Remark
from bot.store.people import AuditEntry, Patient
from bot.store.records import Alert, Interview

SHOWN = 15
PAGE = 25
_ALERTS_SHOWN = 100

ListName = KindName
_Row = TypeVar("_Row")


@dataclass(frozen=True)
class Listing(Generic[_Row]):
    """Some rows of one of Today's lists, and how many it has in all."""

    rows: list[_Row]
    total: int
    is_counted: bool = True  # else it may have fewer


@dataclass(frozen=True)
class Today:
    """The first rows of each of Today's lists.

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
    """Gather Today's lists for the acting clinician."""
    assert work.actor is not None
    most: dict[ListName, int] = {"alerts": _ALERTS_SHOWN, "messages": MOST_PEOPLE}
    lists = {
        name: page_of_list(work, name, _, 0, most.get(name, SHOWN + 1)) for name in KIND_CALLED
    }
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
        has_patients(work),
        addresses.is_reachable(work, work.actor),
        failed_deliveries(work),
        by_flow,
        messages=waiting,
        locked_out=lists["locked_out"].rows,
        to_invite=lists["to_invite"].rows,
        lists=lists,
        urgent_alerts=len(handling.listed_alerts(work, col(Alert.kind).in_(URGENT))),
    )


def page_of_list(work: Work, name: ListName, _: Words, skip: int, most: int) -> Listing[Any]:
    """Return a page of one of Today's lists, the most pressing first.

    Here the alerts are followed by the routine flags, and the overdue by those who have declined.
    """
    followed_by: dict[ListName, ListName] = {"alerts": "flags", "overdue": "declined"}
    found = KIND_CALLED[name].find(work, _)
    if name in followed_by:
        found += KIND_CALLED[followed_by[name]].find(work, _)
    is_counted = all(each.is_checked for each in found)
    return Listing(details_of(found[skip : skip + most]), len(found), is_counted)


def has_patients(work: Work) -> bool:
    """Return whether the actor has any patient."""
    return work.first(select(Patient.id).where(people.visible(work))) is not None


def is_lately_viewed(work: Work) -> bool:
    """Return whether a view of Today by the actor was audited within the idle timeout."""
    assert work.actor is not None
    since = work.now - dt.timedelta(minutes=work.settings.console_idle_minutes)
    theirs = AuditEntry.actor == work.actor.handle, AuditEntry.action == "view_today"
    last = work.first(select(AuditEntry.at).where(*theirs).order_by(col(AuditEntry.id).desc()))
    return last is not None and last > since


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
