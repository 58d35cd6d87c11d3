"""Who may come in. Every route takes one of these as its `visit`."""

import secrets
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager
from typing import Annotated
from urllib.parse import urlencode, urlsplit

from fastapi import Depends, HTTPException, Request
from starlette.datastructures import FormData

from bot.channels.web import form_pages
from bot.channels.web.uploads import MAX_UPLOAD
from bot.channels.web.visit import Visit
from bot.clinic import people
from bot.clinic.accounts import kept_forms, sessions
from bot.clinic.accounts.merged_records import present_id
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.store.access import SessionKind
from bot.store.people import Person

# These forms change nothing that a record holds, so they mean the same in the one that was kept.
_ADD_TO_A_RECORD = ("/log", "/no-answer", "/reply", "/assessment")
_OUTCOMES = "/console/outcomes"
# All that an observer may open, besides the outcomes' figures.
_OBSERVERS_OWN = {
    "/console/settings",
    "/console/settings/password",
    "/console/settings/two-step",
    "/console/settings/two-step/change",
    "/console/in-use",
    "/console/sign-out",
}


class NotJoinedError(Exception):
    """The chat was opened in a browser that has no access to one."""

    def __init__(self, visit: Visit) -> None:
        self.visit = visit


class LateFormError(Exception):
    """A form was made for this clinician, but its session has ended or its record was merged."""

    def __init__(self, visit: Visit, clinician_id: int, bedside_id: int | None = None) -> None:
        self.visit = visit
        self.clinician_id = clinician_id
        self.bedside_id = bedside_id


async def _anyone(request: Request) -> AsyncIterator[Visit]:
    """Make the visit for a page that needs no session, refusing a form from another site."""
    is_post = request.method == "POST"
    if is_post and not _is_from_our_page(request):
        raise HTTPException(403)
    form = await request.form(max_files=1, max_part_size=MAX_UPLOAD) if is_post else None
    request.state.visit = Visit.of(request, form)
    try:
        yield request.state.visit
        # Only the page for mistakes needs it. As a cycle, it would wait for the garbage collector.
        del request.state.visit
    finally:
        await request.close()  # an upload's temporary file


def _is_from_our_page(request: Request) -> bool:
    """Whether the request may be from our own page: the browser names no other site.

    It guards the forms that come before any session, and doubles the guard on the rest.
    """
    if site := request.headers.get("sec-fetch-site"):
        return site in ("same-origin", "none")
    own = (request.headers.get("host"), urlsplit(request.app.state.clinic.settings.web_url).netloc)
    origin = request.headers.get("origin")
    return origin is None or origin.partition("://")[2] in own


Anyone = Annotated[Visit, Depends(_anyone)]


def _sign_in(visit: Visit, kind: SessionKind, *, is_present: bool = True) -> bool:
    """Resume the browser's session, and return False if it has none.

    A posted form that was not made for this session is refused with 403.
    """
    if not _find_session(visit, kind, is_present=is_present):
        return False
    check_form(visit, kind)
    return True


def _find_session(visit: Visit, kind: SessionKind, *, is_present: bool) -> bool:
    """Fill in the visit from the browser's session, and return whether it has one.

    With `is_present`, the session is prolonged and its waiting notice is taken.
    """
    if not visit.token(kind):
        return False
    with visit.clinic.work(read_only=not is_present) as work:
        return _resume(visit, work, kind, is_present=is_present)


def _resume(visit: Visit, work: Work, kind: SessionKind, *, is_present: bool) -> bool:
    """Fill in the visit from its session. Return False if there is none.

    With `is_present`, the session is prolonged and its waiting notice is taken.
    """
    if (session := sessions.resume(work, kind, visit.token(kind), prolong=is_present)) is None:
        return False
    visit.session = session
    visit.actor = work.actor
    if is_present:
        visit.notice = session.notice
        if session.notice is not None:
            session.notice = None
    visit.words = Words(work.get(Person, session.person_id).language)
    if visit.actor and visit.actor.is_observer:
        _confine_observer(visit.request.scope["path"])
    return True


def _confine_observer(path: str) -> None:
    """Refuse an observer every page that is not named here, or lead them to the outcomes.

    Every console session passes through this, so a new page is closed to them by default.
    """
    if path in ("/console", "/console/overview"):
        raise _see_other(_OUTCOMES)
    is_figures = _is_within(path, _OUTCOMES) and not _is_within(path, f"{_OUTCOMES}/patients")
    if not (is_figures or path in _OBSERVERS_OWN):
        raise RefusedError(people.ONLY_OBSERVES)


def _is_within(path: str, section: str) -> bool:
    """Return whether a path is this section's own, or one below it."""
    return f"{path}/".startswith(f"{section}/")


@contextmanager
def as_respondent(visit: Visit, *, is_present: bool = True) -> Iterator[Work]:
    """Open a transaction and resume the chat's session in it, or raise `NotJoinedError`.

    It checks a posted form as `Respondent` does, and spares the busiest routes a second
    transaction. Without `is_present` it only reads, and the session is not prolonged.
    """
    if not visit.token("chat"):
        raise NotJoinedError(visit)
    with visit.clinic.work(read_only=not is_present) as work:
        if not _resume(visit, work, "chat", is_present=is_present):
            raise NotJoinedError(visit)
        check_form(visit, "chat")
        yield work


def check_form(visit: Visit, kind: SessionKind) -> None:
    """Set the visit's form token, and refuse with 403 a posted form that does not carry it."""
    visit.csrf = sessions.form_token(visit.token(kind))
    if visit.request.method == "POST" and not is_from_this_browser(visit, kind):
        raise HTTPException(403)


def is_from_this_browser(visit: Visit, kind: SessionKind) -> bool:
    """Tell whether the form's token goes with the browser's cookie, even one that has lapsed."""
    expected = sessions.form_token(visit.token(kind))
    return secrets.compare_digest(visit.text("csrf").encode(), expected.encode())


def _see_other(path: str) -> HTTPException:
    """Return the exception that, once raised, redirects the browser to this path."""
    return HTTPException(303, headers={"Location": path})


def _respondent(visit: Anyone) -> Visit:
    """Require a chat session and a form made for it, or else refuse the visit."""
    if not _sign_in(visit, "chat"):
        raise NotJoinedError(visit)
    return visit


def sign_in_path(page: str, state: str = "") -> str:
    """Return the path of the sign-in page, which then leads on to this page."""
    query = {"next": page if page != "/console" else "", "form": state}
    filled = urlencode({name: value for name, value in query.items() if value})
    return f"/console/sign-in?{filled}" if filled else "/console/sign-in"


def _device(visit: Anyone) -> Visit:
    """Require a console session, even a locked one, or else redirect to the sign-in page.

    A form from a clinician's earlier session raises `LateFormError`, so that it can be kept. Any
    other form that was not made for this session gets 403.
    """
    is_signed_in = _find_session(visit, "console", is_present=True)
    is_in_time = is_signed_in and is_from_this_browser(visit, "console")
    if visit.request.method == "POST" and not is_in_time:
        with visit.clinic.work(read_only=True) as work:
            token = kept_forms.find_token(work, visit.text("csrf"))
        if token:
            raise LateFormError(visit, token.clinician_id, token.bedside_id)
    if not is_signed_in:
        path = visit.request.url.path
        # Any other query may hold a name. An entry's holds the key to its answers.
        page = _with_query(visit, path) if path.endswith("/enter") else path
        raise _see_other(sign_in_path(page if visit.request.method == "GET" else ""))
    check_form(visit, "console")
    return visit


def _with_query(visit: Visit, path: str) -> str:
    """Return this path with the request's query string, if it has one."""
    query = visit.request.url.query
    return f"{path}?{query}" if query else path


Respondent = Annotated[Visit, Depends(_respondent)]
Device = Annotated[Visit, Depends(_device)]  # a clinician's, which may be in a patient's hands


def _require_unlocked(visit: Visit) -> None:
    """Redirect to the unlock page if the session is locked."""
    if visit.session and visit.session.locked:
        raise _see_other("/console/unlock")


def _console(visit: Device) -> Visit:
    """Require an unlocked console session, follow a merged record, and take any kept form."""
    _require_unlocked(visit)
    _follow_merge(visit)
    if visit.request.method == "GET":
        _take_kept_form(visit)
    return visit


def _follow_merge(visit: Visit) -> None:
    """Redirect a request about a record that has been merged away to the record that was kept.

    A form that would change the record, and not just add to it, raises `LateFormError` instead, so
    that it is shown again with a notice of the merge.
    """
    path = visit.request.url.path
    is_post = visit.request.method == "POST"
    asked_id = form_pages.record_in(path)
    if asked_id is None or (is_post and path.endswith("/enter")):  # which finds the record itself
        return
    with visit.work(read_only=True) as work:
        kept_id = present_id(work, asked_id)
        if kept_id == asked_id:
            return
        code = people.patient_numbered(work, kept_id).code
    if is_post and not path.endswith(_ADD_TO_A_RECORD):
        with visit.work() as work:
            notice = N_("That record has been merged into {code}.")
            visit.own_session(work).notice = visit.words(notice, code=code)
        raise LateFormError(visit, visit.clinician.id)
    place = _with_query(visit, form_pages.in_record(path, kept_id))
    raise HTTPException(307 if is_post else 303, headers={"Location": place})


def _take_kept_form(visit: Visit) -> None:
    """Move a late form that was kept for this page from the database into the visit.

    The page then shows it as it shows a refused form. The clinician's other kept forms are listed
    in `visit.other_kept`.
    """
    with visit.clinic.work(read_only=True) as work:
        waiting = kept_forms.waiting(work, visit.clinician)
    form = next((each for each in waiting if form_pages.is_on_page(each, visit.request)), None)
    visit.other_kept = [each for each in waiting if each is not form]
    if form is None:
        return
    with visit.clinic.work() as work:
        kept_forms.forget(work, form)
    visit.kept = form
    visit.form = FormData([(name, value) for name, value in form.fields])
    visit.refusal = RefusedError(
        N_("What you entered has not been saved or sent yet. Check it, then send it again.")
    )


def _unattended(visit: Anyone) -> Visit:
    """Require an unlocked console session, without prolonging it."""
    if not _sign_in(visit, "console", is_present=False):
        raise _see_other("/console/sign-in")
    _require_unlocked(visit)
    return visit


Console = Annotated[Visit, Depends(_console)]
# Asked for by a page, not a person: it keeps no session alive, and takes no waiting notice.
Unattended = Annotated[Visit, Depends(_unattended)]
