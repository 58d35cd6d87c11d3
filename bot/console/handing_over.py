"""What the console says after patients are handed to a colleague."""

from fastapi import Response

from bot.channels.web.visit import Visit, redirect
from bot.clinic.attention.staff_changes import can_open_alerts
from bot.clinic.transaction import Work
from bot.store.people import Clinician


def with_warning(visit: Visit, work: Work, notice: str, successor: Clinician | None) -> str:
    """Add a warning to a notice if the new clinician cannot see alerts yet."""
    if successor is None or can_open_alerts(work, successor):
        return notice
    _ = visit.words
    warning = _(
        "{name} has never signed in, and cannot see alerts yet. "
        "Any open alert that no one else sees has been escalated to the administrators.",
        name=successor.title,
    )
    return f"{notice} {warning}"


def handed_over(
    visit: Visit, work: Work, path: str, notice: str, successor: Clinician | None
) -> Response:
    """Redirect to `path` with a notice, and a warning if the successor cannot see alerts."""
    visit.own_session(work).notice = with_warning(visit, work, notice, successor)
    return redirect(path)
