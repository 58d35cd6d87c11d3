"""The patient's chat. The console shows the same page for assessments and at the bedside."""

import datetime as dt
from dataclasses import replace
from typing import Any

from fastapi import APIRouter, Response

from bot.channels.web.access import Anyone, NotJoinedError, as_respondent
from bot.channels.web.chat import browser_turns, downloads
from bot.channels.web.chat.in_turn import in_turn
from bot.channels.web.chat.not_taken import checked_for_danger
from bot.channels.web.chat.page import chat_page
from bot.channels.web.visit import Id, Visit, redirect
from bot.clinic.accounts import sessions
from bot.clinic.follow_up import clinician_replies
from bot.clinic.interviews import after_answering, which_patient
from bot.clinic.transaction import Work
from bot.conversation.events import LeftInBox
from bot.language import Words
from bot.store.people import Conversation, Person

router = APIRouter()

_SIZE_COOKIE = "rehabot_size"
_SIZES = ("1", "2", "3")
_ENGINE_COMMANDS = ("help", "language", "pictures", "stop", "withdraw")


def own_conversation(visit: Visit, work: Work, conversation_id: int) -> Conversation:
    """Return the conversation that the page names, or refuse if this browser may not open it."""
    session = visit.own_session(work)
    found = which_patient.by_number(work, work.get(Person, session.person_id), conversation_id)
    if found is None or found.role == "clinician" or not sessions.admits(session, found):
        raise NotJoinedError(visit)
    return found


@router.get("/chat")
@in_turn
def latest_chat(visit: Anyone) -> Response:
    """Redirect to the chat that most needs this person, or refuse a browser that has none."""
    with as_respondent(visit) as work:
        session = visit.own_session(work)
        conversation = browser_turns.latest_conversation(
            work, session.person_id, session.only_chats
        )
    return redirect(f"/chat/{conversation.id}")


@router.get("/chat/{conversation_id}")
@in_turn
def own_chat(visit: Anyone, conversation_id: Id) -> Response:
    """Show the chat's page and prolong its cookie, or refuse a browser that may not open it."""
    with as_respondent(visit) as work:
        response = show(visit, work, own_conversation(visit, work, conversation_id))
    return visit.keep_token(response, "chat", visit.token("chat"))  # which prolongs the cookie


@router.post("/chat/{conversation_id}")
@in_turn
@checked_for_danger
def answer(visit: Anyone, conversation_id: Id) -> Response:
    """Take a tap, a command or typed words from the chat's page, if this browser may send it."""
    with as_respondent(visit) as work:
        return take(visit, work, own_conversation(visit, work, conversation_id))


@router.get("/chat/{conversation_id}/replies")
@in_turn
def has_new_reply(visit: Anyone, conversation_id: Id) -> Response:
    """Answer 200 if the chat has a clinician's reply that is not yet seen, or else 204.

    An open page asks this, to know when to fetch itself anew.
    """
    with as_respondent(visit, is_present=False) as work:
        has_new = clinician_replies.has_unseen(work, own_conversation(visit, work, conversation_id))
    return Response(status_code=200 if has_new else 204)


@router.get("/chat/{conversation_id}/data")
def download(visit: Anyone, conversation_id: Id) -> Response:
    """Serve the person's copy of their data, to a browser with the chat or a ticket."""
    return downloads.serve(visit, conversation_id, "data")


@router.get("/chat/{conversation_id}/calendar")
def calendar(visit: Anyone, conversation_id: Id) -> Response:
    """Serve the calendar file of the next questions, to a browser with the chat or a ticket."""
    return downloads.serve(visit, conversation_id, "calendar")


def show(visit: Visit, work: Work, conversation: Conversation, **context: Any) -> Response:
    """Open a conversation, and return its chat page with any extra offers in `context`."""
    chat = browser_turns.open_chat(work, conversation)
    if not (visit.actor or sessions.opens_all(work, session := visit.own_session(work))):
        others = [each for each in chat.others if each[0] in (session.only_chats or ())]
        chat = replace(chat, others=others, offers_telegram=False)
    visit.words = Words(chat.language)
    has_next = conversation.phase == "done" and after_answering.next_questions_at(
        work, conversation
    )
    news: dict[str, Any] = {
        "has_next": has_next,
        "telegram_link": None,
        "offers_data": False,
    } | context
    status = news.pop("status", 200)
    draft = news.pop("draft", "")
    return visit.html(chat_page(visit, chat, _size(visit), draft, **news), status)


def take(visit: Visit, work: Work, conversation: Conversation) -> Response:
    """Act on a chat's form: its typed reply, or its button and any words left in the box.

    The reply is usually a redirect to the chat. After a refusal it is the chat's page, with the
    reason and with the refused words back in the box.
    """
    if not (visit.text("tap") or visit.text("command") or "then" in visit.request.query_params):
        return _take_reply(visit, work, conversation)
    left_in_box, refusal = words_sent_with(visit, work, conversation)
    try:
        response = _take_button(visit, work, conversation, left_in_box)
    except browser_turns.FloodError as error:
        is_kept = left_in_box is not None and refusal is None
        draft = "" if is_kept else visit.text("text")
        return show_refusal(visit, work, conversation, visit.words.refusal(error), draft, 429)
    if refusal:
        return show_refusal(visit, work, conversation, refusal, visit.text("text"), 422)
    return response


def words_sent_with(
    visit: Visit, work: Work, conversation: Conversation
) -> tuple[LeftInBox | None, str | None]:
    """Return the words that were in the box when a button was used, and any refusal of them.

    The words returned get a receipt, so the caller must pass them to the conversation.
    """
    fields = map(visit.text, ("key", "screen", "text"))
    return browser_turns.words_in_box(work, conversation, *fields)


def show_refusal(
    visit: Visit, work: Work, conversation: Conversation, reason: str, draft: str, status: int
) -> Response:
    """Show the chat with the reason for a refusal, and with the refused words back in the box."""
    visit.notice = reason
    return show(visit, work, conversation, draft=draft, status=status)


def _take_reply(visit: Visit, work: Work, conversation: Conversation) -> Response:
    """Take typed words and redirect to the chat, or show the chat with the reason for a refusal.

    A respondent's "/mydata" instead shows the chat with a link to their data.
    """
    key, screen, text = map(visit.text, ("key", "screen", "text"))
    if text.strip().lower() == "/mydata" and not visit.actor:
        return show(visit, work, conversation, offers_data=True)
    try:
        reason = browser_turns.say(work, conversation, key, screen, text)
    except browser_turns.FloodError as error:
        return show_refusal(visit, work, conversation, visit.words.refusal(error), text, 429)
    if reason:
        return show_refusal(visit, work, conversation, reason, text, 422)
    return _back_to_the_chat(visit)


def _take_button(
    visit: Visit, work: Work, conversation: Conversation, left_in_box: LeftInBox | None
) -> Response:
    """Act on a tap, a menu command or a switch of chat, and return the page or redirect."""
    key, data, command = map(visit.text, ("key", "tap", "command"))
    if data:
        seen_for = dt.timedelta(milliseconds=min(visit.number("seen_for"), 10**6))
        notice = browser_turns.tap(work, conversation, key, data, seen_for or None, left_in_box)
        if notice is not None:
            visit.own_session(work).notice = notice
        return _back_to_the_chat(visit)
    if command in _ENGINE_COMMANDS:
        browser_turns.command(work, conversation, key, command, left_in_box)
        return _back_to_the_chat(visit)
    browser_turns.leave_words(work, conversation, left_in_box)
    if command == "size":
        following = _SIZES[int(_size(visit)) % len(_SIZES)]
        life = int(sessions.CHAT_LIFE.total_seconds())
        return visit.keep(_back_to_the_chat(visit), _SIZE_COOKIE, following, life)
    if command == "telegram" and sessions.opens_all(work, visit.own_session(work)):
        link = browser_turns.telegram_link(work, conversation)
        return show(visit, work, conversation, telegram_link=link)
    return _open_other_chat(visit, work, conversation)


def _open_other_chat(visit: Visit, work: Work, conversation: Conversation) -> Response:
    """Redirect to the chat that `?then=` names, if any, unless this one has just given advice."""
    other = visit.request.query_params.get("then", "")
    if not other.isdecimal() or browser_turns.has_just_advised(work, conversation):
        return _back_to_the_chat(visit)
    return redirect(f"/chat/{int(other[:18])}#now")


def _back_to_the_chat(visit: Visit) -> Response:
    """Redirect to the page that was posted to, at its present screen."""
    return redirect(f"{visit.request.scope['path']}#now")


def _size(visit: Visit) -> str:
    """Return the text size in the browser's cookie, or else the smallest."""
    size = visit.request.cookies.get(_SIZE_COOKIE, "")
    return size if size in _SIZES else _SIZES[0]
