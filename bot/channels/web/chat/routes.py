"""The patient's chat. The console shows the same page for assessments and at the bedside."""

import datetime as dt
from dataclasses import replace
from typing import Any

from fastapi import APIRouter, Response

from bot.channels.web.access import Anyone, NotJoinedError, Respondent, as_respondent
from bot.channels.web.chat import browser_turns
from bot.channels.web.chat.in_turn import in_turn
from bot.channels.web.chat.page import chat_page
from bot.channels.web.visit import Id, Visit, attachment, redirect
from bot.clinic.accounts import sessions
from bot.clinic.data import own_data
from bot.clinic.follow_up import replies
from bot.clinic.interviews import ending
from bot.clinic.transaction import Work
from bot.language import Words
from bot.store.people import Conversation

router = APIRouter()

_SIZE_COOKIE = "rehabot_size"
_SIZES = ("1", "2", "3")


def own_conversation(visit: Visit, work: Work, conversation_id: int) -> Conversation:
    for conversation in sessions.chats_in(work, visit.own_session(work)):
        if conversation.id == conversation_id:
            return conversation
    raise NotJoinedError(visit)


@router.get("/chat")
@in_turn
def latest_chat(visit: Anyone) -> Response:
    with as_respondent(visit) as work:
        session = visit.own_session(work)
        conversation = browser_turns.latest_conversation(
            work, session.person_id, session.only_chats
        )
    return redirect(f"/chat/{conversation.id}")


@router.get("/chat/{conversation_id}")
@in_turn
def own_chat(visit: Anyone, conversation_id: Id) -> Response:
    with as_respondent(visit) as work:
        response = show(visit, work, own_conversation(visit, work, conversation_id))
    return visit.keep_token(response, "chat", visit.token("chat"))  # which prolongs the cookie


@router.post("/chat/{conversation_id}")
@in_turn
def answer(visit: Anyone, conversation_id: Id) -> Response:
    with as_respondent(visit) as work:
        return take(visit, work, own_conversation(visit, work, conversation_id))


@router.get("/chat/{conversation_id}/replies")
@in_turn
def has_new_reply(visit: Anyone, conversation_id: Id) -> Response:
    """For an open page, which then fetches itself anew."""
    with as_respondent(visit, is_present=False) as work:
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
    if not (visit.actor or sessions.opens_all(work, session := visit.own_session(work))):
        others = [each for each in chat.others if each[0] in (session.only_chats or ())]
        chat = replace(chat, others=others, offers_telegram=False)
    visit.words = Words(chat.language)
    has_next = conversation.phase == "done" and ending.next_questions_at(work, conversation)
    news: dict[str, Any] = {
        "has_next": has_next,
        "telegram_link": None,
        "offers_data": False,
    } | context
    status, draft = news.pop("status", 200), news.pop("draft", "")
    return visit.html(chat_page(visit, chat, _size(visit), draft, **news), status)


def take(visit: Visit, work: Work, conversation: Conversation) -> Response:
    """Act on whichever of the page's forms was sent."""
    key, text, command = visit.text("key"), visit.text("text"), visit.text("command")
    here, notice = f"{visit.request.scope['path']}#now", None
    if command == "size":
        following = _SIZES[int(_size(visit)) % len(_SIZES)]
        life = int(sessions.CHAT_LIFE.total_seconds())
        return visit.keep(redirect(here), _SIZE_COOKIE, following, life)
    if command == "telegram" and sessions.opens_all(work, visit.own_session(work)):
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
    if notice is not None:
        visit.own_session(work).notice = notice
    return redirect(here)


def _size(visit: Visit) -> str:
    size = visit.request.cookies.get(_SIZE_COOKIE, "")
    return size if size in _SIZES else _SIZES[0]
