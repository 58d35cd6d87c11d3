"""The Today page, which lists who needs the clinician."""

import datetime as dt
import re

from fastapi import APIRouter, Response

from bot.channels.web.access import Console, Unattended
from bot.channels.web.visit import Id, Place, Visit
from bot.clinic.attention import seen
from bot.clinic.follow_up import new_links, overdue
from bot.clinic.outbox.addresses import is_reachable
from bot.clinic.people import patient_numbered
from bot.clinic.views import today, worklist
from bot.clinic.views.failed_deliveries import failed_deliveries
from bot.clinic.views.reasons import KIND_CALLED, KindName
from bot.console.outcomes import outcomes_shown
from bot.console.settings import cover_state, route_trouble
from bot.console.today_paths import back_to_today, today_path
from bot.language import N_
from bot.reports import verdict

router = APIRouter(prefix="/console")

_MOST_SHOWN = worklist.PAGE * KIND_CALLED["new_results"].most


@router.get("")
def today_page(visit: Console, skip: Place = None) -> Response:
    """Show a page of the worklist, and audit the view."""
    return _audited(visit, None, skip)


@router.get("/lists/{name}")
def list_page(visit: Console, name: KindName, skip: Place = None) -> Response:
    """Show a page of those on the worklist who have one kind of reason, and audit the view."""
    return _audited(visit, name, skip)


@router.get("/refresh")
def refresh(
    visit: Unattended, only: KindName | None = None, skip: Place = None, held: bool = False
) -> Response:
    """Serve Today again to a page that is refreshing itself.

    A page whose rows are `held`, because someone is typing there, gets its alerts apart from them.
    The view is audited only if there is no recent entry, so one covers a period of watching.
    """
    with visit.work(read_only=True) as work:
        is_audited = today.is_lately_viewed(work)
    if not is_audited:
        visit.audit("view_today")
    return _today(visit, only, skip, is_held=held)


def _audited(visit: Visit, only: KindName | None, skip: int | None) -> Response:
    """Audit the view, and show a page of the worklist ahead of any backlog of reminders."""
    with visit.clinic.right_of_way.taken():
        visit.audit("view_today")
        return _today(visit, only, skip)


def _today(
    visit: Visit, only: KindName | None, skip: int | None, *, is_held: bool = False
) -> Response:
    """Show a page of the worklist, without an audit entry."""
    with visit.work(read_only=True) as work:
        assert work.actor is not None
        page = worklist.worklist(work, visit.words, only, skip or 0)
        pinned = (
            worklist.most_pressing_alerts(work)
            if is_held
            else worklist.urgent_elsewhere(work, page)
        )
        notes = route_trouble(work) | cover_state(work)
        notes["has_patients"] = today.has_patients(work)
        notes["is_reachable"] = is_reachable(work, work.actor)
        notes["failed_deliveries"] = failed_deliveries(work)
    return visit.page(
        "console/today",
        worklist=page,
        only=only,
        pinned=pinned,
        most=worklist.PAGE,
        kinds=KIND_CALLED,
        today_path=today_path,
        overdue_words=overdue.REASONS,
        moved_words=verdict.moved_words,
        clinic_rule_note=verdict.CLINIC_RULE_NOTE,
        **notes,
    )


@router.post("/seen")
def mark_seen(visit: Console) -> Response:
    """Mark as seen the new results that Today showed, or one change for the worse.

    What has been reported since the page was drawn is spared.
    """
    until = dt.datetime.fromtimestamp(visit.number("until") / 1000, dt.UTC)
    shown = [int(each) for each in re.findall("[0-9]{1,18}", visit.text("shown"))[:_MOST_SHOWN]]
    with visit.work() as work:
        if "worse" not in visit.form:
            seen.mark_results_seen(work, until, shown or None)
        elif not seen.review_as_shown(work, visit.number("worse"), until):
            return visit.done(
                work, back_to_today(visit), N_("More answers have come in. Please look again.")
            )
        return visit.done(work, back_to_today(visit))


@router.get("/overview")
def overview_page(visit: Console) -> Response:
    """Show the outcomes page at its released address, and audit the view."""
    return outcomes_shown(visit)


@router.post("/patients/{patient_id}/link-given")
def close_link_request(visit: Console, patient_id: Id) -> Response:
    """Mark someone's request for a new link as dealt with."""
    with visit.work() as work:
        new_links.mark_done(work, patient_numbered(work, patient_id), visit.number("request"))
        return visit.done(work, back_to_today(visit))
