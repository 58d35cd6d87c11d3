"""Whether what someone types may be meant for a clinician who has just written to them."""

from sqlmodel import col, select

from bot.clinic.transaction import Work
from bot.store.people import Conversation
from bot.store.records import Reply


def was_written_to(work: Work, conversation: Conversation, is_one_chat: bool) -> bool:
    """Say whether a clinician has written to this person since the screen appeared.

    `is_one_chat` is for a messenger, which shows all of a person's patients in one chat.
    """
    since = conversation.shown_at
    query = select(Reply.id).join(Conversation)
    if is_one_chat:
        is_later = (col(Reply.at) >= since) | (col(Reply.delivered_at) >= since)
        query = query.where(Conversation.person_id == conversation.person_id, is_later)
    else:
        query = query.where(Conversation.id == conversation.id, col(Reply.seen_at) >= since)
    return work.first(query) is not None
