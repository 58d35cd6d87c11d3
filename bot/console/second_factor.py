"""Two-step sign-in: a clinician's own page, and an administrator's two actions."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.visit import Id, redirect
from bot.clinic.accounts import passwords, second_factor, staff
from bot.console.admin.staff import colleague_page, staff_page
from bot.console.sign_in import finish_set_up, origin_of, set_up_page
from bot.language import N_

router = APIRouter(prefix="/console")


@router.get("/settings/two-step")
def own_page(visit: Console) -> Response:
    """Show the clinician's two-step sign-in, or the page that sets it up."""
    with visit.work(read_only=True) as work:
        factor = second_factor.factor_of(work, visit.clinician)
        is_required = second_factor.is_required(work)
    if factor is None:
        return set_up_page(visit, visit.clinician, "/console/settings/two-step")
    left = len(factor.recovery_hashes)
    return visit.page("console/two_step", left=left, is_required=is_required)


@router.post("/settings/two-step")
def set_up(visit: Console) -> Response:
    """Check the clinician's password, turn on two-step sign-in, and show the recovery codes.

    Without the password, whoever found the console open could shut its owner out.
    """
    with visit.attempt():
        handle = visit.clinician.handle
        password = visit.text("password")
        passwords.check_password(visit.clinic, handle, password, origin_of(visit))
        return finish_set_up(visit, visit.clinician, "/console/settings")
    return own_page(visit)


@router.post("/settings/two-step/change")
def change(visit: Console) -> Response:
    """Check a code, and then remove two-step sign-in or renew the recovery codes."""
    with visit.attempt():
        me = visit.clinician
        second_factor.check_code(visit.clinic, me, visit.text("code"), origin_of(visit))
        with visit.work() as work:
            if visit.text("remove"):
                second_factor.remove(work, me)
                return redirect("/console/settings/two-step")
            codes = second_factor.renew_recovery_codes(work, me)
        return visit.page("console/recovery_codes", codes=codes, next="/console/settings")
    return own_page(visit)


@router.post("/two-step")
def require(visit: Console) -> Response:
    """Set whether every clinician must use two-step sign-in."""
    with visit.change() as work:
        second_factor.require(work, is_on=bool(visit.text("required")))
        return visit.done(work, "/console/staff", N_("Saved."))
    return staff_page(visit)


@router.post("/staff/{clinician_id}/reset-two-step")
def reset(visit: Console, clinician_id: Id) -> Response:
    """Remove a colleague's two-step sign-in."""
    with visit.change() as work:
        staff.reset_second_factor(work, staff.colleague_numbered(work, clinician_id))
        return visit.done(work, "/console/staff", N_("Their two-step sign-in is reset."))
    return colleague_page(visit, clinician_id)
