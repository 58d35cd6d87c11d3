"""Who may come in. Every route takes one of these as its `visit`."""

import secrets
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager
from typing import Annotated
from urllib.parse import urlencode, urlsplit

from fastapi import Depends, HTTPException, Request

from bot.channels.web.uploads import MAX_UPLOAD
from bot.channels.web.visit import Visit
from bot.clinic.accounts import sessions
from bot.clinic.transaction import Work
from bot.language import Words
from bot.links import hashed
from bot.store.access import SessionKind
from bot.store.people import Person


class NotJoinedError(Exception):
    """The chat was opened in a browser that has no access to one."""

    def __init__(self, visit: Visit) -> None:
        self.visit = visit


async def _anyone(request: Request) -> AsyncIterator[Visit]:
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
    """Guards the forms that come before any session, and doubles the guard on the rest."""
    if site := request.headers.get("sec-fetch-site"):
        return site in ("same-origin", "none")
    own = (request.headers.get("host"), urlsplit(request.app.state.clinic.settings.web_url).netloc)
    origin = request.headers.get("origin")
    return origin is None or origin.partition("://")[2] in own


Anyone = Annotated[Visit, Depends(_anyone)]


def _sign_in(visit: Visit, kind: SessionKind, *, is_present: bool = True) -> bool:
    if not visit.token(kind):
        return False
    with visit.clinic.work(read_only=not is_present) as work:
        if not _resume(visit, work, kind, is_present=is_present):
            return False
    check_form(visit, kind)
    return True


def _resume(visit: Visit, work: Work, kind: SessionKind, *, is_present: bool) -> bool:
    if (session := sessions.resume(work, kind, visit.token(kind), prolong=is_present)) is None:
        return False
    visit.session, visit.actor = session, work.actor
    if is_present:
        visit.notice = session.notice
        if session.notice is not None:
            session.notice = None
    visit.words = Words(work.get(Person, session.person_id).language)
    return True


@contextmanager
def as_respondent(visit: Visit, *, is_present: bool = True) -> Iterator[Work]:
    """What `Respondent` checks, within the route's own transaction, for the busiest routes."""
    if not visit.token("chat"):
        raise NotJoinedError(visit)
    with visit.clinic.work(read_only=not is_present) as work:
        if not _resume(visit, work, "chat", is_present=is_present):
            raise NotJoinedError(visit)
        check_form(visit, "chat")
        yield work


def check_form(visit: Visit, kind: SessionKind) -> None:
    """A form must come from a page that was made for this session."""
    visit.csrf = hashed(f"csrf:{visit.token(kind)}")
    is_genuine = secrets.compare_digest(visit.text("csrf").encode(), visit.csrf.encode())
    if visit.request.method == "POST" and not is_genuine:
        raise HTTPException(403)


def _see_other(path: str) -> HTTPException:
    return HTTPException(303, headers={"Location": path})


def _respondent(visit: Anyone) -> Visit:
    if not _sign_in(visit, "chat"):
        raise NotJoinedError(visit)
    return visit


def _device(visit: Anyone) -> Visit:
    if not _sign_in(visit, "console"):
        path = visit.request.url.path
        can_return = visit.request.method == "GET" and path != "/console"
        raise _see_other("/console/sign-in" + (f"?{urlencode({'next': path})}" * can_return))
    return visit


Respondent = Annotated[Visit, Depends(_respondent)]
Device = Annotated[Visit, Depends(_device)]  # a clinician's, which may be in a patient's hands


def _console(visit: Device) -> Visit:
    if visit.session and visit.session.locked:
        raise _see_other("/console/unlock")
    return visit


def _unattended(visit: Anyone) -> Visit:
    if not _sign_in(visit, "console", is_present=False):
        raise _see_other("/console/sign-in")
    return _console(visit)


Console = Annotated[Visit, Depends(_console)]
# Asked for by a page, not a person: it keeps no session alive, and takes no waiting notice.
Unattended = Annotated[Visit, Depends(_unattended)]
