"""The page on which an administrator sees and sets the thresholds of change."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.clinic import people, thresholds
from bot.language import N_

router = APIRouter(prefix="/console/thresholds")


@router.get("")
def thresholds_page(visit: Console) -> Response:
    """Show an administrator each score's threshold, with a field for those the clinic may set."""
    with visit.work(read_only=True) as work:
        people.require_administrator(work)
        rules = thresholds.score_rules(work)
    return visit.page("console/thresholds", rules=rules)


@router.post("")
def save(visit: Console) -> Response:
    """Save the clinic's thresholds, or show the page again with the field at fault."""
    with visit.change() as work:
        thresholds.set_thresholds(work, dict(visit.entered))
        return visit.done(work, "/console/thresholds", N_("Saved."))
    return thresholds_page(visit)
