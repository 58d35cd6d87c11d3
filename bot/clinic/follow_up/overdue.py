"""Who is overdue, and why."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import ColumnElement, func
from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.editions import missing_among
from bot.clinic.follow_up.assignments import open_assignments, willing
from bot.clinic.interviews.withdrawal import has_withdrawn
from bot.clinic.results import HAS_RESULT
from bot.clinic.transaction import Work
from bot.conversation.phases import RESUMABLE
from bot.language import N_
from bot.store.people import Conversation, Patient
from bot.store.records import Assignment, Interview

Reason = Literal["not_joined", "opted_out", "unfinished", "no_answer", "missing_flow"]

REASONS: dict[Reason, str] = {
    "not_joined": N_("has not joined"),
    "opted_out": N_("has stopped or declined"),
    "unfinished": N_("began and did not finish"),
    "no_answer": N_("has not answered"),
    "missing_flow": N_("could not be asked, because a questionnaire has been removed"),
}
_PERHAPS_OPTED_OUT = ("stopped", "declined", *RESUMABLE)  # an interruption hides a phase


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
    page = overdue_since(work)[skip : skip + limit]
    patients = [(work.get(Patient, patient_id), since) for patient_id, since in page]
    return [Overdue(patient, since, why_overdue(work, patient)) for patient, since in patients]


def overdue_since(work: Work) -> list[tuple[int, dt.datetime]]:
    """Return the id of each of the actor's overdue patients, and since when, longest first."""
    since = func.min(Assignment.overdue_at)
    query = select(col(Patient.id), since).join(Assignment).where(_is_overdue_for_actor(work))
    query = query.group_by(col(Patient.id)).order_by(since, col(Patient.id))
    return [(patient_id, at) for patient_id, at in work.session.exec(query) if at]


def declined_ids(work: Work) -> set[int]:
    """Return the ids of the actor's overdue patients for whom no one is willing to answer."""
    has_said_no = select(Conversation.id).where(
        Conversation.patient_id == Patient.id,
        col(Conversation.phase).in_(_PERHAPS_OPTED_OUT)
        | col(Conversation.withdrawn_at).is_not(None),
    )
    late = select(Patient).join(Assignment).where(_is_overdue_for_actor(work), has_said_no.exists())
    return {patient.id for patient in work.all(late) if _has_declined(work, patient)}


def _has_declined(work: Work, patient: Patient) -> bool:
    """Return whether the patient has withdrawn, or all who joined have stopped or declined."""
    if has_withdrawn(work, patient):
        return True
    return bool(people.respondents_of(work, patient)) and not willing(work, patient)


def _is_overdue_for_actor(work: Work) -> ColumnElement[bool]:
    """Return the condition that a request is overdue and is for one of the actor's patients."""
    theirs = people.caseload(work)(Assignment.patient_id)
    return theirs & is_overdue()


def why_overdue(work: Work, patient: Patient) -> Reason:
    """Return the reason to show for a patient's being overdue."""
    late = [each for each in open_assignments(work, patient) if each.overdue_at]
    if any(missing_among(work, each.flows) == each.flows for each in late):
        return "missing_flow"
    if _has_declined(work, patient):
        return "opted_out"
    respondents = people.respondents_of(work, patient)
    if not respondents:
        return "not_joined"
    if any(each.interview_id for each in respondents):
        return "unfinished"
    is_of_late = col(Interview.assignment_id).in_([each.id for each in late])
    begun = select(Interview.id).where(Interview.patient_id == patient.id, is_of_late, HAS_RESULT)
    return "unfinished" if work.first(begun) else "no_answer"
