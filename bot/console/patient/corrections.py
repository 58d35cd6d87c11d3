"""Corrects a result that was entered in error, or for the wrong patient."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.visit import Id, Visit
from bot.clinic import people
from bot.clinic.accounts import wrong_patient
from bot.clinic.follow_up import in_error
from bot.console.results import interview_page
from bot.language import N_
from bot.links import RESULT
from bot.store.people import Patient
from bot.store.records import Interview

router = APIRouter(prefix="/console")

_MOVED_WITH_CLOSED_ALERT = N_(
    "The answers are moved. Their urgent alert had been closed: "
    "check that this patient was the one followed up."
)


@router.post("/sittings/{sitting_id}/error")
def mark_in_error(visit: Console, sitting_id: Id) -> Response:
    """Mark one questionnaire, or its whole interview, as entered in error."""
    interview_id = _interview_of(visit, sitting_id)
    with visit.change() as work:
        if visit.text("whole"):
            in_error.mark_interview_in_error(work, interview_id, visit.text("reason"))
        else:
            in_error.mark_in_error(work, sitting_id, visit.text("reason"))
        return visit.done(work, RESULT.format(interview_id), N_("Marked as entered in error."))
    return interview_page(visit, interview_id)


@router.post("/sittings/{sitting_id}/restore")
def restore(visit: Console, sitting_id: Id) -> Response:
    """Undo "entered in error" for one questionnaire, or for its whole interview."""
    interview_id = _interview_of(visit, sitting_id)
    with visit.change() as work:
        if visit.text("whole"):
            in_error.restore_interview(work, interview_id)
        else:
            in_error.restore(work, sitting_id)
        return visit.done(work, RESULT.format(interview_id), N_("The result counts again."))
    return interview_page(visit, interview_id)


@router.post("/interviews/{interview_id}/move")
def move(visit: Console, interview_id: Id) -> Response:
    """Move an interview to another patient, or first show that patient for confirmation.

    The patient is found by the ID that was typed, and showing them is audited.
    """
    with visit.change() as work:
        confirmed = visit.number("confirmed")
        if confirmed:
            closed = wrong_patient.move_interview(work, interview_id, confirmed)
            notice = _MOVED_WITH_CLOSED_ALERT if closed else N_("The answers are moved.")
            return visit.done(work, RESULT.format(interview_id), notice)
        sittings = in_error.sittings_of(work, interview_id)
        right = people.patient_called(work, visit.text("patient"))
        wrong_patient.check_move(work, interview_id, right)
        work.audit("view_patient", right)
        interview = work.get(Interview, interview_id)
        return visit.page(
            "console/move_result",
            interview=interview,
            wrong=work.get(Patient, interview.patient_id),
            right=right,
            is_all_marked=all(each.error_at for each in sittings),
        )
    return interview_page(visit, interview_id)


def _interview_of(visit: Visit, sitting_id: int) -> int:
    """Return the id of the interview that a sitting belongs to."""
    with visit.work(read_only=True) as work:
        return in_error.sitting_numbered(work, sitting_id).interview_id
