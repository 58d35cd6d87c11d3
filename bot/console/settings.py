"""A clinician's own settings."""

from dataclasses import replace
from typing import Any

from fastapi import APIRouter, Response

from bot.channels import route_trial
from bot.channels.deadlines import in_own_threads
from bot.channels.notify import addresses
from bot.channels.telegram import hearing
from bot.channels.telegram.channel import telegram_of
from bot.channels.telegram.chats import invite_self
from bot.channels.web.access import Console
from bot.channels.web.qr_codes import qr_picture
from bot.channels.web.visit import Visit
from bot.clinic.accounts import absence, passwords, sessions, staff
from bot.clinic.accounts.preferences import set_preferences, with_contacts
from bot.clinic.attention.care_team import told_for
from bot.clinic.background import health
from bot.clinic.outbox.addresses import is_reachable
from bot.clinic.transaction import Work
from bot.console.sign_in import origin_of
from bot.language import N_, Words

router = APIRouter(prefix="/console/settings")


def chosen_address(visit: Visit) -> str | None:
    """Return the notification address typed, "" to remove it, or None to keep it.

    An address holds a password, so its field is always shown empty.
    """
    typed = visit.text("notify_url").strip()
    if not typed:
        return "" if visit.text("forget_address") else None
    return addresses.from_console(typed)


def route_trouble(work: Work) -> dict[str, Any]:
    """Return the state of Telegram and of failing channels, for `route_trouble.html`."""
    return {
        "hearing": hearing.hearing(work),
        "failing": health.failing_routes(work),
        "cause_words": health.cause_words,
    }


def cover_state(work: Work) -> dict[str, Any]:
    """Return the clinician's absence, their cover and whom they cover, for `cover_notes.html`."""
    assert work.actor is not None
    told = told_for(replace(work, now=work.actor.leaves_at or work.now), work.actor)
    return {
        "absence": absence.absence_of(work, work.actor),
        "told": told,
        "is_cover_reachable": is_reachable(work, told[0]),
        "covered": absence.covered_by(work, work.actor),
        "covering_words": absence.covering_words,
    }


def _page(visit: Visit, **context: Any) -> Response:
    """Show the clinician's settings."""
    if visit.clinician.is_observer:
        return visit.page("console/observer_settings")
    with visit.work(read_only=True) as work:
        others = [each for each in staff.active_clinicians(work) if each is not work.actor]
        telegram = telegram_of(work, visit.clinician)
        context |= route_trouble(work) | cover_state(work)
    context = {"invited": None, "tried": None, "qr": qr_picture} | context
    return visit.page("console/settings", others=others, telegram=telegram, **context)


@router.get("")
def settings_page(visit: Console) -> Response:
    return _page(visit)


@router.post("")
def save(visit: Console) -> Response:
    """Save the clinician's own name, language and alert settings, or an observer's language."""
    with visit.change() as work:
        assert work.actor is not None
        if work.actor.is_observer:
            staff.edit_self(work, work.actor.name, visit.language())
            work.audit("set_preferences", detail=work.actor.handle)
        else:
            staff.edit_self(work, visit.text("name"), visit.language())
            set_preferences(
                work,
                work.actor,
                notify_url=chosen_address(visit),
                details_in_telegram=bool(visit.text("details_in_telegram")),
                details_in_notifications=bool(visit.text("details_in_notifications")),
                digest=bool(visit.text("digest")),
                backup=visit.text("backup"),
                phone=_phone(visit),
            )
        visit.words = Words(visit.language())
        return visit.done(work, "/console/settings", N_("Saved."))
    return _page(visit)


@router.post("/away")
def go_away(visit: Console) -> Response:
    """Record the clinician's absence and who covers it, or their return."""
    with visit.change() as work:
        assert work.actor is not None
        if visit.text("back"):
            absence.come_back(work, work.actor)
        else:
            until = visit.date("away_until")
            absence.go_away(work, work.actor, until, visit.text("cover"), visit.date("away_from"))
        return visit.done(work, "/console/settings", N_("Saved."))
    return _page(visit)


@router.post("/telegram")
def link_telegram(visit: Console) -> Response:
    """Make and show an invitation that links the clinician's own Telegram account."""
    with visit.work() as work:
        invited = invite_self(work)
    return _page(visit, invited=invited)


def send_test(visit: Console) -> Response:
    """Send a test by each contact method, as typed or else as saved, and show the outcomes."""
    with visit.attempt():
        with visit.work() as work:
            typed = with_contacts(work, visit.clinician, chosen_address(visit), _phone(visit))
            person = route_trial.begin(work, visit.clinician)
        tried = route_trial.try_routes(visit.clinic, typed, person)
        saved = visit.clinician
        is_unsaved = (typed.notify_url, typed.phone) != (saved.notify_url, saved.phone)
        visit.is_trial = True
        return _page(visit, tried=tried, is_unsaved=is_unsaved)
    return _page(visit)


def _phone(visit: Visit) -> str | None:
    """Return the mobile number typed, or None if the form has no such field."""
    return visit.text("phone") if "phone" in visit.form else None


router.add_api_route("/test", in_own_threads(send_test), methods=["POST"])


@router.post("/password")
def change_password(visit: Console) -> Response:
    """Change the clinician's password, renewing this session and ending their others."""
    old = visit.text("old_password")
    new = visit.text("password")
    with visit.attempt():
        token = passwords.change_password(visit.clinic, visit.clinician, old, new, origin_of(visit))
        with visit.work() as work:
            visit.session = sessions.find_session(work, "console", token)
            response = visit.done(work, "/console/settings", N_("Your password is changed."))
        return visit.keep_token(response, "console", token)
    return _page(visit)
