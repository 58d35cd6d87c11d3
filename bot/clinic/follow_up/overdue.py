"""Who is overdue, and why."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import ColumnElement, func
from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.editions import missing_among
from bot.clinic.follow_up.assignments import open_assignments, willing
from bot.clinic.results import HAS_RESULT
from bot.clinic.transaction import Work
from bot.language import N_
from bot.store.people import Patient
from bot.store.records import Assignment, Interview

Reason = Literal["not_joined", "opted_out", "unfinished", "no_answer", "missing_flow"]

REASONS: dict[Reason, str] = {
    "not_joined": N_("has not joined"),
    "opted_out": N_("has stopped or declined"),
    "unfinished": N_("began and did not finish"),
    "no_answer": N_("has not answered"),
    "missing_flow": N_("could not be asked, because a questionnaire has been removed"),
}


@dataclass(frozen=True)
class Overdue:
    patient: Patient
    since: dt.datetime
    reason: Reason


def is_overdue() -> ColumnElement[bool]:
    """Return the condition that a request is open and overdue. Join Patient to use it.

    A request is overdue once everything has been tried for it.
    """
    is_late = (col(Assignment.status) == "open") & col(Assignment.overdue_at).is_not(None)
    return is_late & col(Patient.discharged_at).is_(None)


def overdue(work: Work, limit: int = 100, skip: int = 0) -> list[Overdue]:
    """Return the actor's overdue patients, longest first."""
    since = func.min(Assignment.overdue_at)
    query = select(Patient, since).join(Assignment).where(_is_overdue_for_actor(work))
    query = query.group_by(col(Patient.id)).order_by(since, col(Patient.id))
    rows = work.session.exec(query.offset(skip).limit(limit)).all()
    return [Overdue(patient, at, why_overdue(work, patient)) for patient, at in rows if at]


def count_overdue(work: Work) -> int:
    """Count the actor's overdue patients."""
    query = select(func.count(col(Patient.id).distinct())).select_from(Patient).join(Assignment)
    return work.first(query.where(_is_overdue_for_actor(work))) or 0


def _is_overdue_for_actor(work: Work) -> ColumnElement[bool]:
    """Return the condition that a request is overdue and is for one of the actor's patients."""
    theirs = people.caseload(work)(Assignment.patient_id)
    return theirs & is_overdue() & col(Assignment.closed_at).is_(None)  # which is indexed


def why_overdue(work: Work, patient: Patient) -> Reason:
    """Return the reason to show for a patient's being overdue."""
    late = [each for each in open_assignments(work, patient) if each.overdue_at]
    if any(missing_among(work, each.flows) == each.flows for each in late):
        return "missing_flow"
    respondents = people.respondents_of(work, patient)
    if not respondents:
        return "not_joined"
    if not willing(work, patient):
        return "opted_out"
    if any(each.interview_id for each in respondents):
        return "unfinished"
    is_of_late = col(Interview.assignment_id).in_([each.id for each in late])
    begun = select(Interview.id).where(Interview.patient_id == patient.id, is_of_late, HAS_RESULT)
    return "unfinished" if work.first(begun) else "no_answer"
