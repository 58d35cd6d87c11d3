"""A clinician's own settings."""

from typing import Any

from fastapi import APIRouter, Response

from bot.channels.web.console.patients import qr_picture
from bot.channels.web.doors import Console
from bot.channels.web.visit import Visit
from bot.clinic import passwords, sessions, staff
from bot.clinic.preferences import set_preferences
from bot.language import N_, Words

router = APIRouter(prefix="/console/settings")


def chosen_address(visit: Visit) -> str | None:
    """An address holds a password, so its field is always shown empty: that keeps it."""
    return "" if visit.text("forget_address") else visit.text("notify_url").strip() or None


def _page(visit: Visit, **context: Any) -> Response:
    with visit.work(read_only=True) as work:
        others = [each for each in staff.active_clinicians(work) if each is not work.actor]
        telegram = staff.telegram_of(work, visit.clinician)
    context = {"invited": None, "least": passwords.MIN_PASSWORD, "qr": qr_picture} | context
    return visit.page("console/settings", others=others, telegram=telegram, **context)


@router.get("")
def settings_page(visit: Console) -> Response:
    return _page(visit)


@router.post("")
def save(visit: Console) -> Response:
    with visit.change() as work:
        assert work.actor is not None
        staff.edit_self(work, visit.text("name"), visit.language())
        set_preferences(
            work,
            work.actor,
            notify_url=chosen_address(visit),
            details_in_telegram=bool(visit.text("details_in_telegram")),
            details_in_notifications=bool(visit.text("details_in_notifications")),
            digest=bool(visit.text("digest")),
            backup=visit.text("backup"),
        )
        visit.words = Words(visit.language())
        return visit.done(work, "/console/settings", N_("Saved."))
    return _page(visit)


@router.post("/telegram")
def link_telegram(visit: Console) -> Response:
    with visit.work() as work:
        invited = staff.invite_self(work)
    return _page(visit, invited=invited)


@router.post("/password")
def change_password(visit: Console) -> Response:
    old, new = visit.text("old_password"), visit.text("password")
    with visit.attempt():
        token = passwords.change_password(visit.clinic, visit.clinician, old, new)
        with visit.work() as work:
            visit.session = sessions.find_session(work, "console", token)
            response = visit.done(work, "/console/settings", N_("Your password is changed."))
        return visit.keep_token(response, "console", token)
    return _page(visit)
