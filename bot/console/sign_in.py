"""Signing in and out, creating the first administrator, and setting a password from a link."""

import re
from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException, Response

from bot.channels.web.access import Anyone, Device, check_form
from bot.channels.web.qr_codes import qr_picture
from bot.channels.web.visit import Visit, redirect
from bot.clinic import people
from bot.clinic.accounts import guesses, passwords, practice, second_factor, sessions
from bot.clinic.transaction import Work
from bot.console.admin.clinic_form import form_values
from bot.language import Words
from bot.store.access import SessionKind
from bot.store.people import Clinician, Person

router = APIRouter(prefix="/console")

_BROWSER = "rehabot_browser_"  # and a clinician's id, since a ward's computer has many users
_PAGE = re.compile(r"/console(/[a-z0-9-]+)+(\?[A-Za-z0-9_=&%+.-]*)?")


def origin_of(visit: Visit) -> guesses.Origin:
    """Return where a sign-in attempt comes from: its IP address, browser cookies and session."""
    request = visit.request
    tokens = [value for name, value in request.cookies.items() if name.startswith(_BROWSER)]
    address = request.client.host if request.client else ""
    return guesses.Origin(address, tuple(tokens), visit.session.id if visit.session else None)


def _next_page(visit: Visit) -> str:
    """Return the console page to open after signing in: `next` if it is valid, or else Today."""
    wanted = visit.request.query_params.get("next", "")
    return wanted if _PAGE.fullmatch(wanted) else "/console"


def _with_next(visit: Visit, path: str) -> str:
    """Return `path` with the page to open after signing in as its `next` parameter."""
    return f"{path}?{urlencode({'next': _next_page(visit)})}"


def _holder(work: Work, kind: SessionKind, token: str) -> Clinician | None:
    """Return the active clinician who holds this session token, if any."""
    session = sessions.find_session(work, kind, token)
    return people.clinician_of(work, work.get(Person, session.person_id)) if session else None


def _switch_session(visit: Visit, token: str, response: Response | None = None) -> Response:
    """End the browser's old session, set `token` as its cookie, and go on to the wanted page.

    `response`, if given, replaces that redirect. A cookie also marks the browser as known for this
    clinician. If the session still awaits a two-step code, it goes to the page that asks for it.
    """
    with visit.work() as work:
        for kind in ("console", "awaits_code"):
            earlier = sessions.find_session(work, kind, visit.token("console"))
            if earlier:
                sessions.end_session(work, earlier)
        clinician = _holder(work, "console", token)
        if clinician is None:
            return visit.keep_token(redirect(_with_next(visit, "/console/code")), "console", token)
        is_remembered = visit.text("remember") and visit.text("code")
        until = second_factor.remembered_until(work) if is_remembered else None
        browser = guesses.note_browser(work, clinician, origin_of(visit), until)
    response = response or redirect(_next_page(visit))
    life = int(sessions.CHAT_LIFE.total_seconds())
    visit.keep(response, f"{_BROWSER}{clinician.id}", browser, life)
    return visit.keep_token(response, "console", token)


def _status(visit: Visit) -> int:
    """Return the HTTP status for a sign-in page: 429 after too many attempts, or else 200."""
    return 429 if isinstance(visit.refusal, guesses.ThrottledError) else 200


@router.get("/sign-in")
def sign_in_page(visit: Anyone) -> Response:
    """Show the sign-in form, with status 429 after too many attempts."""
    with visit.work(read_only=True) as work:
        is_set_up = passwords.has_administrator(work)
        example = practice.credentials(work)
    return visit.page("console/sign_in", _status(visit), is_set_up=is_set_up, example=example)


@router.post("/sign-in")
def sign_in(visit: Anyone) -> Response:
    """Check the handle and password and start a session, or show the form with the refusal."""
    with visit.attempt():
        handle = visit.text("handle")
        password = visit.text("password")
        return _switch_session(
            visit, passwords.sign_in(visit.clinic, handle, password, origin_of(visit))
        )
    return sign_in_page(visit)


def _awaiting_code(visit: Visit) -> tuple[Clinician, bool]:
    """Return the clinician whose sign-in awaits a code, and whether they have a second factor.

    It raises a redirect if there is none. It also checks that a form is this browser's own, and
    sets the visit's language to the clinician's.
    """
    with visit.work(read_only=True) as work:
        clinician = _holder(work, "awaits_code", visit.token("console"))
        if clinician is None:
            raise HTTPException(303, headers={"Location": _next_page(visit)})
        visit.words = Words(work.get(Person, clinician.person_id).language)
        check_form(visit, "console")
        return clinician, second_factor.factor_of(work, clinician) is not None


@router.get("/code")
def code_page(visit: Anyone) -> Response:
    """Ask for the two-step code, or show its set-up if the clinician has none yet."""
    clinician, has_factor = _awaiting_code(visit)
    action = _with_next(visit, "/console/code")
    if not has_factor:
        return set_up_page(visit, clinician, action)
    days = second_factor.REMEMBER_DAYS
    return visit.page("console/code", _status(visit), action=action, days=days)


@router.post("/code")
def give_code(visit: Anyone) -> Response:
    """Check the two-step code, or finish setting it up, and sign the clinician in."""
    clinician, has_factor = _awaiting_code(visit)
    with visit.attempt():
        if not has_factor:
            return finish_set_up(visit, clinician, _next_page(visit))
        second_factor.check_code(visit.clinic, clinician, visit.text("code"), origin_of(visit))
        with visit.work() as work:
            work.actor = clinician
            work.audit("sign_in")
            token = sessions.open_session(work, "console", clinician.person_id)
        return _switch_session(visit, token)
    return code_page(visit)


def set_up_page(visit: Visit, clinician: Clinician, action: str) -> Response:
    """Show the secret and the QR code that set up an authenticator app."""
    secret = second_factor.offered_secret(clinician, visit.token("console"))
    with visit.work(read_only=True) as work:
        link = second_factor.app_link(work, clinician, secret)
    shown = {"secret": secret, "link": link, "qr": qr_picture(link)}
    return visit.page("console/two_step_set_up", _status(visit), action=action, **shown)


def finish_set_up(visit: Visit, clinician: Clinician, then: str) -> Response:
    """Turn on two-step sign-in, sign the clinician in, and show their recovery codes."""
    secret = second_factor.offered_secret(clinician, visit.token("console"))
    with visit.work() as work:
        work.actor = clinician
        codes = second_factor.set_up(work, clinician, secret, visit.text("code"))
        work.audit("sign_in")
        token = sessions.open_session(work, "console", clinician.person_id)
    return _switch_session(
        visit, token, visit.page("console/recovery_codes", codes=codes, next=then)
    )


@router.post("/sign-out")
def sign_out(visit: Device) -> Response:
    """End the console session, clear its cookie, and redirect to the sign-in page."""
    with visit.work() as work:
        sessions.sign_out(work, visit.own_session(work), visit.token("console"))
    return visit.keep_token(redirect("/console/sign-in"), "console", "")


@router.get("/setup/{code}")
def setup_page(visit: Anyone, code: str) -> Response:
    """Show the form that sets up the clinic and creates its first administrator."""
    with visit.work() as work:
        passwords.check_setup_link(work, code)
    return visit.page("console/setup", **form_values(visit.clinic))


@router.post("/setup/{code}")
def set_up(visit: Anyone, code: str) -> Response:
    """Store the clinic's settings, create the first administrator, and sign them in."""
    handle, name, password = map(visit.text, ("handle", "name", "password"))
    with visit.attempt():
        token = passwords.create_administrator(
            visit.clinic, code, handle, name, visit.language(), password, dict(visit.entered)
        )
        return _switch_session(visit, token)
    return setup_page(visit, code)


@router.get("/password/{code}")
def password_page(visit: Anyone, code: str) -> Response:
    """Show the form that a password link opens."""
    with visit.work() as work:
        holder = passwords.holder_of_link(work, code)
    return visit.page("console/password", holder=holder)


@router.post("/password/{code}")
def set_password(visit: Anyone, code: str) -> Response:
    """Set a password from a link, and sign its holder in."""
    with visit.attempt():
        return _switch_session(
            visit, passwords.use_password_link(visit.clinic, code, visit.text("password"))
        )
    return password_page(visit, code)
