"""The list of patients: filtered, sorted, and with how each one stands.

Each condition is looked up from the patient, so the cost follows the caseload, not the clinic.
"""

import datetime as dt
import re
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal, get_args
from urllib.parse import urlencode

from sqlalchemy import ColumnElement, case, true
from sqlmodel import col, func, select
from sqlmodel.sql.expression import SelectOfScalar

from bot.clinic import people
from bot.clinic.fields import all_fields
from bot.clinic.results import HAS_RESULT, results_where
from bot.clinic.transaction import Work
from bot.reports.concerns import URGENT
from bot.reports.result import Result
from bot.store.people import STAYS_IN_ORDER, ClinicField, Conversation, FieldValue, Patient, Stay
from bot.store.records import DAY_NOT_KNOWN, Alert, Assignment, Interview, Schedule, Sitting

Show = Literal["all", "alerts", "overdue", "not_joined", "unplanned", "colleagues", "discharged"]
Sort = Literal["newest", "name", "code", "alerts", "due", "answered"]

PAGE = 25
MOST_SELECTED = 500
_SCORES_SHOWN = 3
_MOST_OFFERED = 50  # wards, and values of each field


def _of(table: Any, value: Any, *conditions: Any) -> Any:
    """Return a subquery for a value over the rows of `table` that belong to each patient."""
    query = select(value).select_from(table).where(table.patient_id == Patient.id, *conditions)
    return query.correlate(Patient).scalar_subquery()


def _count(table: Any, condition: Any) -> Any:
    """Return a subquery that counts each patient's rows that meet a condition.

    The condition is not a filter, which could send SQLite to a clinic-wide index.
    """
    return _of(table, func.count(case((condition, 1))))


_IS_OPEN = col(Alert.closed_at).is_(None)
_IS_ASKED = col(Assignment.status) == "open"
_ALERTS = _count(Alert, _IS_OPEN)
_URGENT = _count(Alert, _IS_OPEN & col(Alert.kind).in_(URGENT))
_REPEATING = _count(Alert, col(Alert.repeat_at).is_not(None) & col(Alert.kind).in_(URGENT))
_OVERDUE = _count(Assignment, _IS_ASKED & col(Assignment.overdue_at).is_not(None))
_JOINED = _count(
    Conversation,
    col(Conversation.revoked_at).is_(None)
    & (col(Conversation.role) != "clinician")
    & ~col(Conversation.bedside),
)
_ASKED_AT = _of(Assignment, func.min(Assignment.due_at), _IS_ASKED)
_NEXT_AT = _of(Schedule, func.min(Schedule.next_at), col(Schedule.next_on) < DAY_NOT_KNOWN)
_DUE_AT = func.coalesce(_ASKED_AT, _NEXT_AT)
_ANSWERED_AT = _of(Interview, func.max(Interview.started_at), HAS_RESULT)
_WARD = (
    select(Stay.ward)
    .where(Stay.patient_id == Patient.id)
    .order_by(*(each.desc() for each in STAYS_IN_ORDER))
    .limit(1)
    .correlate(Patient)
    .scalar_subquery()
)
_SORTED_BY: dict[Sort, tuple[Any, ...]] = {
    "newest": (col(Patient.id),),
    "name": (col(Patient.name_key), col(Patient.code_key)),
    "code": (col(Patient.code_key),),
    "alerts": (_REPEATING, _URGENT, _ALERTS),
    "due": (_DUE_AT,),
    "answered": (_ANSWERED_AT,),
}


@dataclass(frozen=True)
class ListQuery:
    """What is asked of the list: a search, a filter, an order and a page.

    Its fields are named as the parameters of the list's address are.
    """

    q: str = ""
    show: Show = "all"
    sort: Sort = "newest"
    reverse: bool = False  # against the sort's usual direction
    skip: int = 0
    ward: str = ""  # of the latest stay
    field: str = ""  # a field's id and one of its values, as in "3:Team A"

    @classmethod
    def read(cls, fields: Mapping[str, str]) -> "ListQuery":
        """Read a query from a form's fields, with the default for any that is not valid."""
        skip = fields.get("skip", "")
        return cls(
            fields.get("q", ""),
            next((each for each in get_args(Show) if each == fields.get("show")), cls.show),
            next((each for each in get_args(Sort) if each == fields.get("sort")), cls.sort),
            fields.get("reverse", "").lower() == "true",
            int(skip) if re.fullmatch("[0-9]{1,18}", skip) else 0,
            fields.get("ward", ""),
            fields.get("field", ""),
        )

    @property
    def encoded(self) -> str:
        """The query as it stands in an address, without the fields that have their default."""
        usual = asdict(ListQuery())
        return urlencode({name: it for name, it in asdict(self).items() if it != usual[name]})

    @property
    def is_descending(self) -> bool:
        """Whether the greatest comes first, as it usually does for the newest and for alerts."""
        return (self.sort in ("newest", "alerts")) != self.reverse

    def sorted_by(self, sort: Sort) -> "ListQuery":
        """Return the first page in this order, or in the opposite one if it is the present one."""
        return replace(self, sort=sort, reverse=sort == self.sort and not self.reverse, skip=0)

    def narrowed(self, q: str, show: Show) -> "ListQuery":
        """Return the first page of this search and filter, in the same order."""
        return replace(self, q=q, show=show, skip=0)

    def cleared(self) -> "ListQuery":
        """Return the first page with no search and no filter, in the same order."""
        return ListQuery(sort=self.sort, reverse=self.reverse)

    def turned(self, pages: int) -> "ListQuery":
        """Return the page that is this many pages on, or back if it is negative."""
        return replace(self, skip=max(self.skip + pages * PAGE, 0))


@dataclass(frozen=True)
class Listed:
    """One row of the list of patients."""

    patient: Patient
    urgent: int  # open alerts
    alerts: int  # all open alerts, including the urgent ones
    is_overdue: bool
    has_joined: bool
    is_asked: bool
    due_on: dt.date | None  # the oldest open request, or else the next one
    answered_at: dt.datetime | None
    latest: list[Result]  # of the instruments last answered
    is_covered: bool = False  # the actor covers for their clinician
    more_scores: int = 0  # how many instruments `latest` leaves out


def _chosen(work: Work, asked: ListQuery) -> SelectOfScalar[Patient]:
    """Return the query for the actor's patients who match the search and the filter.

    The discharged are included only in a search, and under "discharged" and "alerts".
    """
    left = col(Patient.discharged_at)
    filters: dict[Show, ColumnElement[bool]] = {
        "all": true(),
        "alerts": _ALERTS > 0,
        "overdue": _OVERDUE > 0,
        "not_joined": _JOINED == 0,
        "unplanned": _DUE_AT.is_(None),
        "colleagues": col(Patient.clinician_id) != (work.actor.id if work.actor else 0),
        "discharged": left.is_not(None),
    }
    query = select(Patient).where(people.visible(work), people.matching(asked.q))
    query = query.where(filters[asked.show])
    if asked.ward:
        query = query.where(people.one_line(asked.ward) == _WARD)
    if asked.field:
        query = query.where(_has_value(asked.field))
    is_anyone = asked.q.strip() or asked.show in ("discharged", "alerts")
    return query if is_anyone else query.where(left.is_(None))


def _has_value(chosen: str) -> ColumnElement[bool]:
    """Return the condition that a patient has the value that `ListQuery.field` names."""
    number, _colon, value = chosen.partition(":")
    field_id = int(number) if re.fullmatch("[0-9]{1,18}", number) else 0
    is_it = (FieldValue.field_id == field_id, FieldValue.value == people.one_line(value))
    return select(FieldValue.id).where(FieldValue.patient_id == Patient.id, *is_it).exists()


def offered_wards(work: Work) -> list[str]:
    """Return the commonest wards of the actor's patients' latest stays, sorted."""
    theirs = select(_WARD.label("ward")).select_from(Patient).where(people.visible(work)).subquery()
    query = select(theirs.c.ward).where(theirs.c.ward != "").group_by(theirs.c.ward)
    return sorted(work.all(query.order_by(func.count().desc(), theirs.c.ward).limit(_MOST_OFFERED)))


def offered_values(work: Work) -> list[tuple[ClinicField, list[str]]]:
    """Return each field with its commonest values among the actor's patients, if it has any."""
    value = col(FieldValue.value)
    query = select(FieldValue.field_id, value).join(Patient).where(people.visible(work))
    query = query.group_by(col(FieldValue.field_id), value).order_by(func.count().desc(), value)
    every = all_fields(work)
    found: dict[int, list[str]] = {}
    for field_id, each in work.all(query) if every else ():
        found.setdefault(field_id, []).append(each)
    return [(each, sorted(found[each.id][:_MOST_OFFERED])) for each in every if each.id in found]


def _order(asked: ListQuery) -> list[Any]:
    """Return the terms that sort the list. Among equals, the newest patient comes first."""
    terms = [each.desc() if asked.is_descending else each.asc() for each in _SORTED_BY[asked.sort]]
    # Never having answered is the longest time without answers. Nothing planned is never due.
    is_empty_first = asked.sort == "answered" and not asked.reverse
    if asked.sort in ("answered", "due"):
        terms = [each.nulls_first() if is_empty_first else each.nulls_last() for each in terms]
    return [*terms, col(Patient.id).desc()]


def matching_ids(work: Work, asked: ListQuery) -> list[int]:
    """Return the ids of the actor's patients who match a query, across all pages.

    It stops at one more than `MOST_SELECTED`, so that the caller can tell there are too many.
    """
    query = _chosen(work, asked).with_only_columns(col(Patient.id))
    return list(work.session.scalars(query.limit(MOST_SELECTED + 1)))


def count_matching(work: Work, asked: ListQuery) -> int:
    """Count the actor's patients who match a query, across all pages."""
    return work.first(select(func.count()).select_from(_chosen(work, asked).subquery())) or 0


def patients_on_page(work: Work, asked: ListQuery, before: int | None = None) -> list[Patient]:
    """Return the patients on a query's page, with one more if another page follows."""
    query = _chosen(work, asked).order_by(*_order(asked))
    query = query.where(Patient.id < before) if before else query
    return work.all(query.offset(asked.skip).limit(PAGE + 1))


def visible_among(work: Work, ids: Collection[int]) -> list[Patient]:
    """Return those of these patients whom the actor may see, in the order of enrolment."""
    query = select(Patient).where(col(Patient.id).in_(ids), people.visible(work))
    return work.all(query.order_by(col(Patient.id))) if ids else []


def all_listed(work: Work, search: str, show: Show) -> list[int]:
    """Return `matching_ids` for a search and a filter."""
    return matching_ids(work, ListQuery(search, show))


def page_of(
    work: Work, search: str, show: Show, sort: Sort, skip: int = 0, before: int | None = None
) -> list[Listed]:
    """Return a page of the list of patients, with one extra row if another page follows."""
    return listed(work, patients_on_page(work, ListQuery(search, show, sort, skip=skip), before))


def listed(work: Work, patients: list[Patient]) -> list[Listed]:
    """Return the list's row for each of these patients: alerts, what is due, latest scores."""
    ids = [each.id for each in patients]
    columns: list[Any] = [_URGENT, _ALERTS, _OVERDUE, _JOINED, _ASKED_AT, _DUE_AT, _ANSWERED_AT]
    query = select(Patient.id).add_columns(*columns).where(col(Patient.id).in_(ids))
    facts = {row[0]: row[1:] for row in work.session.connection().execute(query)}
    results = _newest_scores(work, ids)
    found = []
    covered = set(people.acting_for(work, work.actor)) - {work.actor.id} if work.actor else set()
    for patient in patients:
        urgent, alerts, overdue, joined, asked, due, answered = facts[patient.id]
        day = due and due.astimezone(work.zone_of(patient)).date()
        scored = [each for each in results if each.patient == patient.code]
        latest = scored[:_SCORES_SHOWN]
        states = (overdue > 0, joined > 0, asked is not None)
        is_covered = patient.clinician_id in covered
        more = len(scored) - len(latest)
        found.append(
            Listed(patient, urgent, alerts, *states, day, answered, latest, is_covered, more)
        )
    return found


def _newest_scores(work: Work, ids: list[int]) -> list[Result]:
    """Return these patients' latest score on each instrument, whoever gave it, newest first."""
    place = func.row_number().over(
        partition_by=(col(Sitting.patient_id), col(Sitting.flow)),
        order_by=(col(Sitting.started_at).desc(), col(Sitting.id).desc()),
    )
    counted = (Sitting.status == "completed", col(Sitting.error_at).is_(None))
    ranked = select(Sitting.id, place).where(col(Sitting.patient_id).in_(ids), *counted)
    newest = [number for number, rank in work.session.exec(ranked) if rank == 1]
    scored = [each for each in results_where(work, col(Sitting.id).in_(newest)) if each.headline]
    return sorted(scored, key=lambda each: each.started_at, reverse=True)
