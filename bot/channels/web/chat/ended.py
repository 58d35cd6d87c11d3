"""The page for someone whose chat has ended with a discharge or a death."""

from fastapi import Response
from sqlmodel import col, select

from bot.channels.web.access import check_form
from bot.channels.web.chat import browser_turns
from bot.channels.web.chat.layout import with_phone_links
from bot.channels.web.visit import Visit
from bot.clinic.accounts import sessions
from bot.clinic.follow_up.invitations import came_by, hash_of
from bot.clinic.interviews import ended
from bot.clinic.outbox import sign_in_links
from bot.clinic.transaction import Work
from bot.language import Words
from bot.store.people import Conversation, Person


def ended_page(visit: Visit, work: Work, code: str | None = None) -> Response | None:
    """None unless this browser had the chat that was asked for, by its number or by its link."""
    if (session := sessions.find_session(work, "chat", visit.token("chat"))) is None:
        return None
    wanted = visit.request.path_params.get("conversation_id")
    link = sign_in_links.find(work, hash_of(code)) if code else None
    query = select(Conversation).where(Conversation.person_id == session.person_id)
    for conversation in work.all(query.order_by(col(Conversation.active_at).desc())):
        is_linked = came_by(conversation, code or "") or (
            link and link.conversation_id == conversation.id
        )
        is_meant = is_linked if code else wanted in (None, str(conversation.id))
        if (
            is_meant
            and sessions.admits(session, conversation)
            and ended.has_ended(work, conversation)
        ):
            return _show(visit, work, conversation)
    return None


def _show(visit: Visit, work: Work, conversation: Conversation) -> Response:
    check_form(visit, "chat")
    visit.words = Words(work.lock(Person, conversation.person_id).language)
    said = ended.reply(
        work, conversation, browser_turns.gravest_part(work.clinic, visit.text("text"))
    )
    said.sort(key=lambda each: not each.urgent)
    bubbles = [("urgent" if each.urgent else "said", with_phone_links(each.text)) for each in said]
    return visit.page("ended", 403, bubbles=bubbles, number=conversation.id)
