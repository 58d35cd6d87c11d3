"""The clinic's own checklist for alerts."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.clinic import people
from bot.clinic.attention import log
from bot.language import N_

router = APIRouter(prefix="/console/checklist")


@router.get("")
def checklist_page(visit: Console) -> Response:
    """Show an administrator the form for the clinic's checklist for alerts."""
    with visit.work(read_only=True) as work:
        people.require_administrator(work)
        steps = log.checklist(work)
    return visit.page("console/checklist", steps=steps)


@router.post("")
def save(visit: Console) -> Response:
    """Save the clinic's checklist for alerts."""
    with visit.change() as work:
        log.set_checklist(work, visit.text("steps"))
        return visit.done(work, "/console/checklist", N_("Saved."))
    return checklist_page(visit)
