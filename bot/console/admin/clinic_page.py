"""The page of the clinic's settings, with the server's checks and what is left to do."""

from fastapi import APIRouter, Response

from bot.channels.deadlines import in_own_threads
from bot.channels.web.access import Console
from bot.channels.web.visit import Visit
from bot.channels.wiring import Finding
from bot.clinic import people
from bot.clinic.accounts import clinic_settings
from bot.clinic.hours import patient_hours
from bot.console.admin.clinic_form import form_values
from bot.console.admin.going_live import steps_left
from bot.language import N_

router = APIRouter(prefix="/console/clinic")

_GRAVEST_FIRST = ("FAULT", "warn", "ok")


@router.get("")
def clinic_page(visit: Console) -> Response:
    """Show an administrator the clinic's settings, and the checks that call no outside service."""
    return _page(visit, is_thorough=False)


@router.post("")
def save(visit: Console) -> Response:
    """Save the settings that were sent, or show the page again with the field at fault."""
    with visit.change() as work:
        clinic_settings.save(work, dict(visit.entered))
        return visit.done(work, "/console/clinic", N_("Saved."))
    return clinic_page(visit)


@router.post("/check")
@in_own_threads
def check(visit: Console) -> Response:
    """Show the page with every check, also those that call outside services."""
    return _page(visit, is_thorough=True)


def _page(visit: Visit, *, is_thorough: bool) -> Response:
    """Run the checks and render the page, or refuse anyone but an administrator."""
    with visit.work(read_only=True) as work:
        people.require_administrator(work)
        left = steps_left(work)
    hours = patient_hours(work.settings)
    found: list[Finding] = sorted(
        visit.request.app.state.examine(visit.clinic, is_thorough=is_thorough),
        key=lambda finding: _GRAVEST_FIRST.index(finding.grade),
    )
    return visit.page(
        "console/clinic",
        current_tab=router.prefix,
        left=left,
        findings=[each.translated(visit.words) for each in found],
        is_thorough=is_thorough,
        now=work.now,
        usual_time=f"{hours.next_usual(work.now).astimezone(hours.zone):%H:%M}",
        **form_values(visit.clinic),
    )
