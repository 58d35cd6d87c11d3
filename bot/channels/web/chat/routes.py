"""The patient's chat. The console shows the same page for assessments and at the bedside."""

import datetime as dt
import secrets
from typing import Any

from fastapi import APIRouter, Request, Response

from bot.channels.web.access import Anyone, NotJoinedError, Respondent
from bot.channels.web.chat import browser_turns
from bot.channels.web.chat.ended import ended_page
from bot.channels.web.chat.layout import lay_out, with_phone_links
from bot.channels.web.visit import Id, Visit, attachment, browser_language, redirect
from bot.clinic.accounts import sessions
from bot.clinic.data import own_data
from bot.clinic.follow_up import invitations, replies
from bot.clinic.interviews import ending
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import Words
from bot.store.people import Conversation, Person

router = APIRouter()

_SIZE_COOKIE = "rehabot_size"
_SIZES = ("1", "2", "3")


@router.api_route("/", methods=["GET", "HEAD"])
def front_door(visit: Anyone) -> Response:
    is_patient = visit.token("chat") and not visit.token("console")
    return redirect("/chat" if is_patient else "/console")


@router.api_route("/join/{code}", methods=["GET", "HEAD"])
def invitation(visit: Anyone, code: str) -> Response:
    """Uses nothing up and names no one, since messengers preview links."""
    with visit.clinic.work() as work:
        try:
            visit.words = Words(browser_turns.invitation_language(work, code))
        except RefusedError as error:
            return _spent_link(visit, work, code, error)
    return visit.page("join", both=_both(visit), nonce=secrets.token_hex(16))


@router.post("/join/{code}")
def join(visit: Anyone, code: str) -> Response:
    language = browser_language(visit.request)
    try:
        with visit.work() as work:
            token, number = browser_turns.join(
                work, code, visit.token("chat"), visit.text("nonce"), language
            )
    except RefusedError as error:
        return _turn_away(visit, error, 404)
    return visit.keep_token(redirect(f"/chat/{number}"), "chat", token)


def _spent_link(visit: Visit, work: Work, code: str, error: RefusedError) -> Response:
    """People find their way back by the link in their messenger, and some share a browser."""
    if page := ended_page(visit, work, code):
        return page
    session = sessions.resume(work, "chat", visit.token("chat"))
    if session is None:
        return _turn_away(visit, error, 404)
    person = work.get(Person, session.person_id)
    if conversation := invitations.conversation_by_link(work, person, code):
        return redirect(f"/chat/{conversation.id}")
    visit.words = Words(person.language)
    return visit.page("whose_link", 404, error=error, chats=browser_turns.chats_of(work, person))


def _both(visit: Visit) -> list[Words]:
    return [visit.words, Words("zh" if visit.words.language == "en" else "en")]


def _turn_away(visit: Visit, error: RefusedError | None, status: int) -> Response:
    # No clinician can be told about a stranger, but no one in danger gets a refusal alone.
    clinic, _ = visit.clinic, visit.words
    text = browser_turns.gravest_part(clinic, visit.text("text"))
    risks = clinic.risk_phrases.find(text)
    said = [clinic.crisis.advice(_, risk, for_other=False, alerted=False) for risk in risks]
    if not risks and clinic.risk_phrases.has_concern(text):
        said = [clinic.crisis.numbers(_, passed_on=False)]
    advice = [with_phone_links(each.text) for each in said]
    return visit.page("no_access", status, both=_both(visit), error=error, advice=advice)


def not_joined(_request: Request, error: Exception) -> Response:
    assert isinstance(error, NotJoinedError)
    with error.visit.clinic.work() as work:
        page = ended_page(error.visit, work) if error.visit.token("chat") else None
    return page or _turn_away(error.visit, None, 403)


def own_conversation(visit: Visit, work: Work, conversation_id: int) -> Conversation:
    try:
        return browser_turns.own_conversation(
            work, visit.own_session(work).person_id, conversation_id
        )
    except RefusedError:
        raise NotJoinedError(visit) from None


@router.get("/chat")
def latest_chat(visit: Respondent) -> Response:
    with visit.work(read_only=True) as work:
        conversation = browser_turns.latest_conversation(work, visit.own_session(work).person_id)
    return redirect(f"/chat/{conversation.id}")


@router.get("/chat/{conversation_id}")
def own_chat(visit: Respondent, conversation_id: Id) -> Response:
    with visit.work() as work:
        response = show(visit, work, own_conversation(visit, work, conversation_id))
    return visit.keep_token(response, "chat", visit.token("chat"))  # which prolongs the cookie


@router.post("/chat/{conversation_id}")
def answer(visit: Respondent, conversation_id: Id) -> Response:
    with visit.work() as work:
        return take(visit, work, own_conversation(visit, work, conversation_id))


@router.get("/chat/{conversation_id}/replies")
def has_new_reply(visit: Respondent, conversation_id: Id) -> Response:
    """For an open page, which then fetches itself anew."""
    with visit.work(read_only=True) as work:
        has_new = replies.has_unseen(work, own_conversation(visit, work, conversation_id))
    return Response(status_code=200 if has_new else 204)


@router.get("/chat/{conversation_id}/data")
def download(visit: Respondent, conversation_id: Id) -> Response:
    with visit.work() as work:
        name, content = own_data.own_data(work, own_conversation(visit, work, conversation_id))
    return Response(content, headers=attachment(name), media_type="text/plain")


@router.get("/chat/{conversation_id}/calendar")
def calendar(visit: Respondent, conversation_id: Id) -> Response:
    with visit.work(read_only=True) as work:
        content = ending.calendar_file(work, own_conversation(visit, work, conversation_id))
    if content is None:  # the plan has changed since the page was shown
        return redirect(f"/chat/{conversation_id}")
    return Response(content, headers=attachment(ending.CALENDAR_FILE), media_type="text/calendar")


def show(visit: Visit, work: Work, conversation: Conversation, **context: Any) -> Response:
    chat = browser_turns.open_chat(work, conversation)
    visit.words = Words(chat.language)
    defaults: dict[str, Any] = {"draft": "", "telegram_link": None, "offers_data": False}
    return visit.page(
        "chat",
        chat=chat,
        has_next=conversation.phase == "done" and ending.next_questions_at(work, conversation),
        layout=lay_out(chat),
        key=secrets.token_hex(16),
        size=_size(visit),
        **defaults | context,
    )


def take(visit: Visit, work: Work, conversation: Conversation) -> Response:
    """Act on whichever of the page's forms was sent."""
    key, text, command = visit.text("key"), visit.text("text"), visit.text("command")
    here, notice = f"{visit.request.url.path}#now", None
    if command == "size":
        following = _SIZES[int(_size(visit)) % len(_SIZES)]
        life = int(sessions.CHAT_LIFE.total_seconds())
        return visit.keep(redirect(here), _SIZE_COOKIE, following, life)
    if command == "telegram":
        link = browser_turns.telegram_link(work, conversation)
        return show(visit, work, conversation, telegram_link=link)
    if text.strip().lower() == "/mydata" and not visit.actor:
        return show(visit, work, conversation, offers_data=True)
    try:
        if data := visit.text("tap"):
            seen_for = dt.timedelta(milliseconds=min(visit.number("seen_for"), 10**6))
            notice = browser_turns.tap(work, conversation, key, data, seen_for or None)
        elif command in ("help", "language", "pictures", "stop", "withdraw"):
            browser_turns.command(work, conversation, key, command)
        elif reason := browser_turns.say(work, conversation, key, visit.text("screen"), text):
            visit.notice = reason
            return show(visit, work, conversation, draft=text, status=422)
    except browser_turns.FloodError as error:
        visit.notice = visit.words.refusal(error)
        return show(visit, work, conversation, draft=text, status=429)
    visit.own_session(work).notice = notice
    return redirect(here)


def _size(visit: Visit) -> str:
    size = visit.request.cookies.get(_SIZE_COOKIE, "")
    return size if size in _SIZES else _SIZES[0]
