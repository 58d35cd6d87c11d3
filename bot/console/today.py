"""The Today page, which lists who needs the clinician, and the overview page."""

import datetime as dt
import re

from fastapi import APIRouter, Response

from bot.channels.web.access import Console, Unattended
from bot.channels.web.visit import Id, Place, Visit
from bot.clinic.attention import seen
from bot.clinic.follow_up import new_links, overdue
from bot.clinic.follow_up.undelivered_replies import undelivered_replies
from bot.clinic.people import patient_numbered
from bot.clinic.views import overview, today
from bot.console.settings import route_trouble

router = APIRouter(prefix="/console")

_LIST_PAGE = 100
_FURTHEST = 10**9  # so that adding a page to it cannot overflow


@router.get("")
def today_page(visit: Console) -> Response:
    """Show the Today page, and audit the view."""
    visit.audit("view_today")
    return _today(visit)


@router.get("/refresh")
def refresh(visit: Unattended) -> Response:
    """Serve Today again to a page that is refreshing itself.

    The view is audited only if there is no recent entry, so one covers a period of watching.
    """
    with visit.work(read_only=True) as work:
        is_audited = today.is_lately_viewed(work)
    if not is_audited:
        visit.audit("view_today")
    return _today(visit)


def _today(visit: Visit) -> Response:
    """Show the Today page, without an audit entry."""
    with visit.work(read_only=True) as work:
        found = today.today(work, visit.words)
        undelivered = undelivered_replies(work)
        trouble = route_trouble(work)
    return visit.page(
        "console/today",
        today=found,
        undelivered=undelivered,
        most=today.SHOWN,
        days=today.RECENT_DAYS,
        reasons=overdue.REASONS,
        **trouble,
    )


@router.get("/lists/{name}")
def list_page(visit: Console, name: today.ListName, skip: Place = None) -> Response:
    """Show the whole of one of Today's lists, a page at a time, and audit the view."""
    visit.audit("view_today")
    skip = min(skip or 0, _FURTHEST)
    with visit.work(read_only=True) as work:
        listing = today.page_of_list(work, name, visit.words, skip, _LIST_PAGE)
    paging = {"skip": skip, "most": _LIST_PAGE}
    return visit.page(
        "console/today_list", 200, name=name, listing=listing, reasons=overdue.REASONS, **paging
    )


@router.post("/seen")
def mark_seen(visit: Console) -> Response:
    """Mark as seen the new results that Today showed."""
    until = dt.datetime.fromtimestamp(visit.number("until") / 1000, dt.UTC)
    shown = [int(each) for each in re.findall("[0-9]{1,18}", visit.text("shown"))[: today.SHOWN]]
    with visit.work() as work:
        seen.mark_results_seen(work, until, shown or None)
        return visit.done(work, "/console")


@router.get("/overview")
def overview_page(visit: Console) -> Response:
    """Show the clinician's follow-up figures and, to an administrator, the whole clinic's."""
    with visit.work(read_only=True) as work:
        own = overview.overview(work)
        whole = overview.clinic_overview(work) if visit.clinician.is_admin else None
    return visit.page("console/overview", own=own, whole=whole)


@router.post("/patients/{patient_id}/link-given")
def close_link_request(visit: Console, patient_id: Id) -> Response:
    """Mark someone's request for a new link as dealt with."""
    with visit.work() as work:
        new_links.mark_done(work, patient_numbered(work, patient_id), visit.number("request"))
        return visit.done(work, "/console")
