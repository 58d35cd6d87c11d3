"""Asks WeChat whose browser this is, and signs them in to the web chat.

It stands before the chat's own routes, which know nothing of it. A trip to WeChat is tied to one
browser by a cookie, and only one code is ever exchanged for its `state`.
"""

import datetime as dt
import logging
import re
import secrets
from urllib.parse import quote, unquote

from fastapi import APIRouter, Request, Response
from sqlalchemy.exc import SQLAlchemyError
from sqlmodel import col, delete, select
from starlette.concurrency import run_in_threadpool
from starlette.types import ASGIApp, Receive, Scope, Send

from bot import links
from bot.channels.deadlines import in_own_threads
from bot.channels.web.access import Anyone
from bot.channels.web.visit import Visit, redirect
from bot.channels.wechat import accounts, api
from bot.clinic.accounts import sessions
from bot.clinic.follow_up import invitations
from bot.clinic.interviews import ended_chats, outside
from bot.clinic.outbox import addresses
from bot.clinic.people import conversations_of
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.links import hashed
from bot.store.access import WebSession
from bot.store.people import Person
from bot.store.wechat import WeChatVisit

log = logging.getLogger(__name__)
router = APIRouter()

_VISIT = "rehabot_wechat"
_NEXT = "rehabot_wechat_next"
_LAST_USER = "rehabot_wechat_user"
_VISIT_LIFE = dt.timedelta(hours=1)
_STATE_LIFE = dt.timedelta(minutes=10)
_ENTRANCE = re.compile(r"/|/chat|/(join|wechat/alerts)/[\w/-]{1,200}")
_INSIDE = re.compile(rf"/chat/\d{{1,19}}|{accounts.REMINDERS}")


def through_wechat(app: ASGIApp) -> ASGIApp:
    """Wrap the app so that a page opened in WeChat first goes through its sign-in."""

    async def checked(scope: Scope, receive: Receive, send: Send) -> None:
        """Mark a request from WeChat's browser, and redirect it first if it needs the sign-in."""
        if scope["type"] != "http" or not _is_in_wechat(request := Request(scope)):
            await app(scope, receive, send)
            return
        request.state.is_in_wechat = True
        detour = None
        is_opened = request.headers.get("sec-fetch-mode", "navigate") == "navigate"
        if request.method == "GET" and is_opened and _is_ours(scope["path"]):
            try:
                detour = await run_in_threadpool(_redirect_first, Visit.of(request), scope["path"])
            except SQLAlchemyError:
                log.exception("Signing in by WeChat was passed over")
        await (detour or app)(scope, receive, send)

    return checked


def _is_in_wechat(request: Request) -> bool:
    """Return whether the user agent is WeChat's own browser, and not WeCom's."""
    agent = request.headers.get("user-agent", "").lower()
    return "micromessenger" in agent and "wxwork" not in agent  # WeCom names WeChat too


def _is_ours(path: str) -> bool:
    """Say whether a path is one of the pages that may go through WeChat's sign-in."""
    return bool(_ENTRANCE.fullmatch(path) or _INSIDE.fullmatch(path))


def own_visit(visit: Visit, work: Work) -> WeChatVisit | None:
    """Return this browser's current WeChat visit, locked, if it has one."""
    query = select(WeChatVisit).where(
        WeChatVisit.token_hash == hashed(visit.request.cookies.get(_VISIT, "")),
        WeChatVisit.began_at > work.now - _VISIT_LIFE,
    )
    return work.first(query.with_for_update())


def _redirect_first(visit: Visit, path: str) -> Response | None:
    """Return the redirect that must come before a page opened in WeChat, or None to show it.

    A clinician's invitation goes to the page that links alerts. An entrance page, or a browser with
    no session, begins WeChat's sign-in unless it is just back from there. A chat may go to the
    reminders page first, and its user's openid may be linked on the way.
    """
    with visit.work() as work:
        if path.startswith("/join/") and (code := _clinicians_code(work, path)):
            return redirect(accounts.ALERTS.format(code))
        known = own_visit(visit, work)
        session = sessions.resume(work, "chat", visit.token("chat"))
        is_lost = session is None or (path == accounts.REMINDERS and known is None)
        if known and known.is_just_back:
            known.is_just_back = False
        elif _ENTRANCE.fullmatch(path) or is_lost:
            return _begin_sign_in(visit, work, path)
        is_chat = path.startswith("/chat/")
        if is_chat and known and session and _needs_asking(work, known, session):
            return redirect(f"{accounts.REMINDERS}?chat={path.rpartition('/')[2]}")
    return None


def _clinicians_code(work: Work, path: str) -> str | None:
    """Return the code in a path if it is a valid invitation for a clinician, or else None."""
    code = invitations.code_in(path) or ""
    try:
        return code if invitations.valid_invitation(work, code).role == "clinician" else None
    except RefusedError:
        return None


def _needs_asking(work: Work, known: WeChatVisit, session: WebSession) -> bool:
    """Return whether to show the reminders page before the chat.

    It also links the openid to someone who has just signed in and has no WeChat linked. An existing
    link is never replaced without a tap.
    """
    if known.openid is None or known.was_asked:
        return False
    person = work.get(Person, session.person_id)
    if not (accounts.may_bind(work, person, known.openid) and sessions.opens_all(work, session)):
        return False
    has_just_come = session.opened_at >= known.began_at
    address = person.address_in(accounts.NAME)
    if address is None:
        if not has_just_come:
            return False
        address = accounts.bind(work, person, known.openid)
    if address.identifier != known.openid:
        return has_just_come
    is_open = address.blocked or not address.agreed_at
    return bool(work.settings.wechat_template_id) and is_open and not address.declined_at


def _begin_sign_in(visit: Visit, work: Work, path: str, *, is_retry: bool = False) -> Response:
    """Store a new WeChat visit, and redirect the browser to WeChat's sign-in.

    Expired visits and this browser's earlier one are deleted. Cookies keep the visit's token and
    the path to come back to.
    """
    is_old = col(WeChatVisit.began_at) <= work.now - _VISIT_LIFE
    is_earlier = col(WeChatVisit.token_hash) == hashed(visit.request.cookies.get(_VISIT, ""))
    work.session.exec(delete(WeChatVisit).where(is_old | is_earlier))
    token = sessions.new_token()
    state = secrets.token_hex(24)
    work.add(
        WeChatVisit(
            token_hash=hashed(token), state_hash=hashed(state), began_at=work.now, is_retry=is_retry
        )
    )
    settings = work.settings
    life = int(_VISIT_LIFE.total_seconds())
    response = redirect(api.authorize_url(settings, settings.link(accounts.RETURN), state))
    # The path may hold an invitation's code, which is kept from the database and from WeChat.
    visit.keep(response, _NEXT, quote(path, safe=""), life)
    return visit.keep(response, _VISIT, token, life)


def come_back(visit: Anyone, code: str = "", state: str = "") -> Response:
    """Handle the return from WeChat's sign-in: check `state`, sign the person in and redirect.

    A wrong or late `state` shows an error page. A second return, by a reload or by Back, reuses the
    openid already found or begins the sign-in again.
    """
    path = unquote(visit.request.cookies.get(_NEXT, ""))
    path = path if _is_ours(path) and path != "/" else links.CHAT
    failed = N_("Signing in with WeChat did not work. Please try again.")
    with visit.work() as work:
        known = own_visit(visit, work)
        if not known or not (known.state_hash or "").startswith(hashed(state)):
            return _trouble_page(visit, failed, path)
        is_late = work.now - known.began_at > _STATE_LIFE
        used = f"{hashed(state)} {hashed(code)}"
        if known.state_hash == hashed(state):
            known.state_hash = used
            if is_late:
                return _trouble_page(visit, failed, path)
        elif known.state_hash != used and not _has_way_in(visit, work, path):
            return _trouble_page(visit, failed, path)
        elif known.state_hash != used or known.openid is None or is_late:
            return _begin_sign_in(visit, work, path)
    if known.openid:  # the same return again, whose first answer the browser may have dropped
        return _recognise(visit, known.openid, path)
    return _ask_whose(visit, code, path, is_retry=known.is_retry)


router.add_api_route(accounts.RETURN, in_own_threads(come_back), methods=["GET"])


def _has_way_in(visit: Visit, work: Work, path: str) -> bool:
    """Return whether the browser is signed in to the chat, or the path is an invitation link."""
    is_link = path.startswith(("/join/", "/wechat/alerts/"))
    return is_link or sessions.resume(work, "chat", visit.token("chat")) is not None


def _ask_whose(visit: Visit, code: str, path: str, *, is_retry: bool) -> Response:
    """Exchange WeChat's sign-in code for an openid, sign its person in, and redirect to `path`.

    A refused code restarts the sign-in once. After any other failure the browser goes on without
    WeChat. If WeChat shows only a preview, a page says what to tap.
    """
    try:
        openid = api.openid_for(visit.clinic.settings, code[:512])
    except api.WeChatError as error:
        log.warning("Signing in by WeChat failed: %s", error)
        with visit.work() as work:
            if error.kind == "code" and not is_retry:
                return _begin_sign_in(visit, work, path, is_retry=True)
            known = own_visit(visit, work)
            if known:
                known.is_just_back = True  # an invitation or a cookie still works without WeChat
        return redirect(path)
    if openid is None:
        said = N_("WeChat shows only a preview. Tap “使用完整服务” (use the full service) below.")
        return _trouble_page(visit, said, path)
    return _recognise(visit, openid, path)


def _recognise(visit: Visit, openid: str, path: str) -> Response:
    """Record the openid on this visit, sign its person in to the chat, and redirect to `path`.

    If the openid has no chat, a session left by another WeChat account is signed out. A blocked
    address whose owner wants reminders is unblocked if WeChat says that they now follow the
    account.
    """
    response = redirect(path)
    mark = hashed(f"wechat:{openid}")
    with visit.work() as work:
        known = own_visit(visit, work)
        if known:
            known.openid = openid
            known.is_just_back = True
        user = accounts.user_of(work, openid)
        address = user.address_in(accounts.NAME) if user else None
        session = sessions.resume(work, "chat", visit.token("chat"))
        if user and conversations_of(work, user):
            if session is None or session.person_id != user.id:
                visit.keep_token(response, "chat", sessions.open_session(work, "chat", user.id))
            else:
                session.only_chats = None  # WeChat has vouched for them
        elif session and _is_anothers(visit, work.get(Person, session.person_id), mark):
            visit.keep_token(response, "chat", "")
        elif session is None and (former := _former_user(work, openid)):
            visit.keep_token(response, "chat", sessions.open_session(work, "chat", former.id))
    is_waiting = address and address.blocked and address.agreed_at
    if is_waiting and api.is_follower(visit.clinic, openid):
        with visit.work() as work:
            user = accounts.user_of(work, openid)
            if user:
                accounts.set_following(work, user, follows=True)
    return visit.keep(response, _LAST_USER, mark, int(sessions.CHAT_LIFE.total_seconds()))


def _former_user(work: Work, openid: str) -> Person | None:
    """Return this openid's person if their follow-up has ended, so that they can be told."""
    person = addresses.holder_of(work, accounts.NAME, openid)
    last = outside.last_active(work, person) if person else None
    return person if last and ended_chats.has_ended(work, last) else None


def _is_anothers(visit: Visit, signed_in: Person, mark: str) -> bool:
    """Whether the chat's cookie was left by another WeChat account on this phone."""
    last = visit.request.cookies.get(_LAST_USER)
    if last:
        return last != mark
    return signed_in.address_in(accounts.NAME) is not None


def _trouble_page(visit: Visit, said: str, path: str) -> Response:
    """Show a sign-in failure in two languages, with status 400 and a link to `path`."""
    both = [visit.words, Words("zh" if visit.words.language == "en" else "en")]
    return visit.page("wechat/templates/trouble", 400, both=both, said=said, path=path)
