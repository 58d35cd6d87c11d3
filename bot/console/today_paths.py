"""The addresses of Today's filters and pages, so that an action returns to where it was taken."""

from bot import links
from bot.channels.web.visit import Visit
from bot.clinic.views.reasons import KIND_CALLED


def today_path(only: str | None = None, skip: int = 0) -> str:
    """Return the path of a page of the worklist. An unknown filter stands for none."""
    path = f"/console/lists/{only}" if only in KIND_CALLED else links.TODAY
    return f"{path}?skip={skip}" if skip > 0 else path


def back_to_today(visit: Visit) -> str:
    """Return the path of the page of the worklist that the form came from, or else of the first."""
    return today_path(visit.text("only"), visit.number("skip"))
