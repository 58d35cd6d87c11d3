"""Putting right a result that was entered in error."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.console.results import interview_page
from bot.channels.web.visit import Id, Visit
from bot.clinic.follow_up import in_error
from bot.language import N_
from bot.links import RESULT

router = APIRouter(prefix="/console")


@router.post("/sittings/{sitting_id}/error")
def mark_in_error(visit: Console, sitting_id: Id) -> Response:
    interview_id = _interview_of(visit, sitting_id)
    with visit.change() as work:
        in_error.mark_in_error(work, sitting_id, visit.text("reason"))
        return visit.done(work, RESULT.format(interview_id), N_("Marked as entered in error."))
    return interview_page(visit, interview_id)


@router.post("/sittings/{sitting_id}/restore")
def restore(visit: Console, sitting_id: Id) -> Response:
    interview_id = _interview_of(visit, sitting_id)
    with visit.change() as work:
        in_error.restore(work, sitting_id)
        return visit.done(work, RESULT.format(interview_id), N_("The result counts again."))
    return interview_page(visit, interview_id)


def _interview_of(visit: Visit, sitting_id: int) -> int:
    with visit.work(read_only=True) as work:
        return in_error.sitting_numbered(work, sitting_id).interview_id
