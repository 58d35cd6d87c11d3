"""Serves a person's copy of their data, and their calendar file.

WeChat hands a download to another browser, which has no cookie. There the address carries a ticket.
"""

import datetime as dt
from typing import Literal, get_args

from fastapi import Response

from bot.channels.web.access import NotJoinedError, as_respondent
from bot.channels.web.visit import Visit, attachment, redirect
from bot.clinic.accounts import download_tickets, sessions
from bot.clinic.data.own_data import own_data
from bot.clinic.interviews import after_answering
from bot.clinic.transaction import Work
from bot.language import N_
from bot.store.people import Conversation

_File = Literal["data", "calendar"]
_FILES: tuple[_File, ...] = get_args(_File)
_EXPIRED = N_("This download works for only a few minutes. Go back to the chat and tap it again.")


def paths(visit: Visit, conversation: Conversation, at: dt.datetime) -> dict[str, str]:
    """Return the addresses of a chat's data and calendar downloads, with tickets in WeChat."""
    return {file: _path(visit, conversation.id, file, at) for file in _FILES}


def _path(visit: Visit, conversation_id: int, file: _File, at: dt.datetime) -> str:
    """Return a file's address, with a new ticket if the browser hands downloads on."""
    path = f"/chat/{conversation_id}/{file}"
    if visit.session and visit.session.kind == "chat" and _hands_downloads_on(visit):
        return f"{path}?ticket={download_tickets.issue(visit.session, conversation_id, file, at)}"
    return path


def _hands_downloads_on(visit: Visit) -> bool:
    """Say whether the browser is WeChat's, which passes downloads to another browser."""
    return "micromessenger" in visit.request.headers.get("user-agent", "").lower()


def serve(visit: Visit, conversation_id: int, file: _File) -> Response:
    """Serve a chat's data or calendar to a browser that has the chat, or a ticket for the file.

    WeChat's browser is first redirected to an address with a fresh ticket, and a missing calendar
    leads back to the chat. Any other browser is refused.
    """
    ticket = visit.request.query_params.get("ticket", "")
    if ticket:
        with visit.work() as work:
            has_chat = any(each.id == conversation_id for each in _own_chats(visit, work))
            # A browser that has the chat renews an old ticket before it hands that on.
            conversation = download_tickets.chat_opened_by(
                work, ticket, conversation_id, file, must_be_fresh=has_chat
            )
            response = _file(work, conversation, file) if conversation else None
        if response or not has_chat:
            return response or _expired(visit)
    with as_respondent(visit) as work:
        own = (each for each in _own_chats(visit, work) if each.id == conversation_id)
        conversation = next(own, None)
        if conversation is None:
            raise NotJoinedError(visit)
        if _hands_downloads_on(visit) and _exists(work, conversation, file):
            return redirect(_path(visit, conversation_id, file, work.now))
        return _file(work, conversation, file) or redirect(f"/chat/{conversation_id}")


def _own_chats(visit: Visit, work: Work) -> list[Conversation]:
    """Return the chats that this browser's session may open, or none if it has no session."""
    return sessions.chats_in(work, sessions.find_session(work, "chat", visit.token("chat")))


def _exists(work: Work, conversation: Conversation, file: _File) -> bool:
    """Say whether the file can be made: the data always, the calendar if questions are planned."""
    return file == "data" or after_answering.next_questions_at(work, conversation) is not None


def _file(work: Work, conversation: Conversation, file: _File) -> Response | None:
    """Return the data or the calendar as a download, or None if the calendar's plan has ended."""
    if file == "data":
        name, text = own_data(work, conversation)
        return Response(text, headers=attachment(name), media_type="text/plain")
    event = after_answering.calendar_file(work, conversation)
    if event is None:
        return None
    return Response(
        event, headers=attachment(after_answering.CALENDAR_FILE), media_type="text/calendar"
    )


def _expired(visit: Visit) -> Response:
    """Return the 403 page which says that a download's ticket has expired."""
    return visit.page("trouble", 403, said=visit.words(_EXPIRED))
