"""Lets a browser with no cookie fetch one file of one chat, for a few minutes.

A ticket is signed for the session that asked, so nothing is stored, and it ends with that session.
It may be used more than once, since a phone's download manager asks several times.
"""

import datetime as dt
import hmac
import re

from bot.clinic.accounts import sessions
from bot.clinic.transaction import Work
from bot.store.access import WebSession
from bot.store.people import Conversation

_LIFE = dt.timedelta(minutes=5)
_FRESH = dt.timedelta(minutes=1)
_TICKET = re.compile(r"([0-9]{1,18})-([0-9]{1,11})-[0-9a-f]{32}")


def issue(session: WebSession, conversation_id: int, file: str, at: dt.datetime) -> str:
    """Return a signed download ticket for one file of a chat. Nothing is stored or checked."""
    head = f"{session.id}-{int(at.timestamp())}"
    signed = f"{head}:{conversation_id}:{file}".encode()
    return f"{head}-{hmac.new(session.token_hash.encode(), signed, 'sha256').hexdigest()[:32]}"


def chat_opened_by(
    work: Work, ticket: str, conversation_id: int, file: str, *, must_be_fresh: bool = False
) -> Conversation | None:
    """Return the chat if the ticket is valid for this file of it, or else None.

    A ticket lasts five minutes, or one with `must_be_fresh`, and only while its session may still
    open the chat.
    """
    parts = _TICKET.fullmatch(ticket)
    session = work.find(WebSession, int(parts[1])) if parts else None
    if not (parts and session and session.kind == "chat"):
        return None
    issued_at = dt.datetime.fromtimestamp(int(parts[2]), dt.UTC)
    if not hmac.compare_digest(ticket, issue(session, conversation_id, file, issued_at)):
        return None
    if work.now - issued_at >= (_FRESH if must_be_fresh else _LIFE):
        return None
    chats = sessions.chats_in(work, session)
    return next((each for each in chats if each.id == conversation_id), None)
