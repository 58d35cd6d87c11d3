"""The assessments that protocols ask of the clinicians, and that are now due."""

import datetime as dt
from dataclasses import dataclass

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.follow_up.fulfilment import RequestWindows
from bot.clinic.hours import hours_of
from bot.clinic.interviews.next_questions import IS_PLANNED_ASSESSMENT, still_to_ask
from bot.clinic.transaction import Work
from bot.instruments.model import Instrument
from bot.store.people import Patient
from bot.store.records import Assignment


@dataclass(frozen=True)
class DueAssessment:
    """What a clinician has still to assess at one time point."""

    time_point: str  # empty if a result caused it
    left: list[Instrument]
    closes: dt.date  # the last day on which all of it is on time
    is_late: bool


def due_assessment_ids(work: Work) -> list[tuple[int, int]]:
    """Return the request and patient ids of the actor's due assessments, the oldest first."""
    query = (
        select(col(Assignment.id), col(Assignment.patient_id))
        .where(people.caseload(work)(Assignment.patient_id), IS_PLANNED_ASSESSMENT)
        .order_by(col(Assignment.due_at), col(Assignment.id))
    )
    return list(work.session.exec(query))


def due_assessment(work: Work, request_id: int) -> DueAssessment | None:
    """Return what is left of a clinician's request, or None if none of it can be asked."""
    request = work.get(Assignment, request_id)
    hours = hours_of(work, work.get(Patient, request.patient_id))
    left = still_to_ask(work, request)
    if request.caused_by and left:
        last = hours.day_of(request.due_at) + dt.timedelta(days=min(e.recall_days for e in left))
        return DueAssessment("", left, last, last < hours.day_of(work.now))
    windows = RequestWindows(work, hours)
    found = [window for window in (windows.of(request, each.id) for each in left) if window]
    if not found:
        return None
    closes = min(each.closes for each in found)
    return DueAssessment(found[0].time_point, left, closes, closes < hours.day_of(work.now))
