"""The web application: its routes, the headers on every reply, and its pages for mistakes."""

import logging
import mimetypes

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from sqlalchemy.exc import DBAPIError, IntegrityError, NoResultFound
from sqlalchemy.exc import TimeoutError as NoConnectionError
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from bot.app.doctor import examine_running
from bot.channels.web import limits
from bot.channels.web.access import LateFormError, NotJoinedError, is_from_this_browser
from bot.channels.web.chat import joining, routes, voice
from bot.channels.web.mended_links import mend_links
from bot.channels.web.public_path import with_path, without_path
from bot.channels.web.uploads import UPLOAD_PATHS
from bot.channels.web.visit import STATIC, Visit
from bot.channels.wiring import wired_channels
from bot.clinic.accounts import passwords, sessions
from bot.clinic.transaction import Clinic
from bot.console import (
    late_forms,
    messages,
    outcomes,
    patient_list,
    patients,
    results,
    second_factor,
    settings,
    sign_in,
    today,
)
from bot.console.admin import (
    checklist,
    clinic_page,
    consent,
    fields,
    plans,
    questionnaires,
    staff,
    thresholds,
    wording,
)
from bot.console.data import imports, reports
from bot.console.patient import (
    asking,
    bedside,
    corrections,
    details,
    entry,
    merging,
    reaching,
    stays,
)
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.spreadsheets.upload import MAX_BYTES
from bot.store.access import SessionKind
from bot.store.database import database_cause
from bot.store.people import Person

log = logging.getLogger(__name__)

MAX_BODY = limits.MAX_BODY
_PAGES = (
    *(routes, joining),  # routes are tried in order, and these are the busiest
    *(entry, corrections, merging, stays, fields, outcomes, plans, questionnaires),
    *(messages, checklist, clinic_page, consent, thresholds, voice, late_forms),
    *(sign_in, second_factor, today, settings, staff, wording),
    *(patient_list, patients, details, asking, reaching, bedside, results, reports, imports),
)
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "media-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "strict-origin",  # an invitation's path is its secret
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "X-Robots-Tag": "noindex",
}
_DATABASE_FAULTS = (DBAPIError, NoConnectionError)
# A row is missing if it was erased between two transactions of one request.
_NOT_FOUND = (RefusedError, RequestValidationError, NoResultFound)
_TROUBLES = {
    400: N_("That form could not be read, so nothing was saved. Go back and reload it."),
    403: N_("That page is out of date, so nothing was changed. Go back and reload it."),
    404: N_("There is no such page."),
    409: N_("Someone else changed that at the same moment. Go back and try again."),
    413: N_("That is too large, so nothing was saved. Go back and send less at a time."),
    503: N_("The clinic’s server is busy, and nothing was saved. Please try again."),
}


def create_app(clinic: Clinic) -> FastAPI:
    """Build the application that serves the web chat and the console."""
    app = FastAPI(openapi_url=None)
    app.state.clinic = clinic
    app.state.examine = examine_running  # the console lies below the checks, so is handed them
    for module in _PAGES:
        app.include_router(module.router)
    channels = wired_channels(clinic)
    for channel in channels:
        channel.add_pages(app)
    # Some systems call these plain text, and a browser would then refuse to use them.
    for ending, media_type in ((".js", "text/javascript"), (".css", "text/css")):
        mimetypes.add_type(media_type, ending)
    app.mount("/static", StaticFiles(directory=STATIC))
    app.add_exception_handler(NotJoinedError, joining.not_joined)
    app.add_exception_handler(LateFormError, late_forms.keep_for_sender)
    for kind in (HTTPException, *_NOT_FOUND, *_DATABASE_FAULTS):
        app.add_exception_handler(kind, _trouble)
    app.add_middleware(mend_links)
    app.add_middleware(limits.limit_bodies)
    app.add_middleware(with_path, clinic.settings.web_url)
    is_tls = clinic.settings.web_url.startswith("https:")
    targets = [origin for channel in channels for origin in channel.form_targets()]
    app.add_middleware(_with_safe_headers, is_tls=is_tls, form_targets=targets)
    app.add_middleware(without_path, clinic.settings.web_url)
    return app


def first_words(clinic: Clinic) -> str:
    """Return what `rehabot serve` prints first: the console's address, and any set-up link.

    A new set-up link is made if the clinic has no administrator yet.
    """
    with clinic.work() as work:
        words = f"The console is at {work.settings.web_url}/console"
        if passwords.has_administrator(work):
            return words
        return (
            f"{words}\nFirst create the administrator. This link works once, for "
            f"{passwords.LINK_HOURS} hours:\n{passwords.password_link(work, None)}"
        )


def _trouble(request: Request, error: Exception) -> Response:
    """Turn an exception into a page that explains it, or into the redirect that it carries."""
    if isinstance(error, HTTPException) and error.status_code in (303, 307):
        return Response(None, error.status_code, error.headers)
    status = error.status_code if isinstance(error, HTTPException) else 404
    if isinstance(error, _DATABASE_FAULTS):
        log.error("A web request failed: %s", database_cause(error))
        status = 409 if isinstance(error, IntegrityError) else 503
    visit = getattr(request.state, "visit", None) or _visit_of(request, status)
    visit.refusal = None
    _ = visit.words
    said = _(_TROUBLES.get(status, _TROUBLES[404]))
    if status == 413 and request.url.path in UPLOAD_PATHS:
        said = _("The file is larger than the limit of {n} MB. Split it.", n=MAX_BYTES // 1_000_000)
    said = _.refusal(error) if isinstance(error, RefusedError) else said
    is_console_form = bool(visit.form) and request.url.path.startswith("/console/")
    is_theirs = is_console_form and is_from_this_browser(visit, "console")
    if is_theirs or visit.kept:
        visit.unshown = visit.written
    has_file = "file" in visit.form or "checked" in visit.form
    can_retry = is_theirs and status in (409, 503) and visit.can_be_kept and not has_file
    return visit.page("trouble", status, said=said, can_retry=can_retry)


def _visit_of(request: Request, status: int) -> Visit:
    """Make a visit for a request that failed before it had one.

    A form that was refused unread is still answered in the language that its sender chose.
    """
    visit = Visit.of(request)
    kind: SessionKind = "console" if request.url.path.startswith("/console") else "chat"
    if status in (400, 413) and (token := visit.token(kind)):
        with visit.work(read_only=True) as work:
            if session := sessions.find_session(work, kind, token):
                visit.words = Words(work.get(Person, session.person_id).language)
    return visit


def _with_safe_headers(app: ASGIApp, *, is_tls: bool, form_targets: list[str]) -> ASGIApp:
    """Wrap the app so that every reply has the security and caching headers."""
    headers = _HEADERS | ({"Strict-Transport-Security": "max-age=31536000"} if is_tls else {})
    allowed = " ".join(["form-action 'self'", *form_targets])
    policy = "Content-Security-Policy"
    headers[policy] = headers[policy].replace("form-action 'self'", allowed)

    kept, unkept = (
        Headers(headers | {"Cache-Control": caching}).raw
        for caching in ("max-age=2592000", "no-store")
    )
    names = {name for name, _value in kept}

    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        ours = kept if scope.get("path", "").startswith("/static/") else unkept

        async def send_safely(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [e for e in message["headers"] if e[0] not in names] + ours
            await send(message)

        await app(scope, receive, send_safely)

    return guarded
