"""Replies whose chat ended before they were read. They are listed until someone deals with them."""

from dataclasses import dataclass

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.follow_up import clinician_replies
from bot.clinic.interviews.turns import hold_conversation
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Conversation, Patient
from bot.store.records import Reply

_UNDELIVERED = (
    select(Reply)
    .join(Conversation, col(Conversation.id) == Reply.conversation_id)
    .join(Patient, col(Patient.id) == Reply.patient_id)
    .where(clinician_replies.IS_UNREAD, col(Reply.handled_at).is_(None))
    .where(col(Conversation.revoked_at).is_not(None))
    .where(col(Patient.died_on).is_(None) | (col(Reply.role) != "patient"))
    .order_by(col(Reply.id))
)


@dataclass(frozen=True)
class UndeliveredReply:
    """A reply that was not read before its chat ended."""

    reply: Reply
    patient: Patient
    new_chat: Conversation | None  # of the same reader, if they have joined again


def undelivered_replies(work: Work) -> list[UndeliveredReply]:
    """Return the replies whose chat ended before they were read, for the actor's patients.

    The oldest is first. Those marked as handled, or written to a patient who has died, are left
    out.
    """
    return [_described(work, each) for each in work.all(_UNDELIVERED.where(people.visible(work)))]


def _described(work: Work, reply: Reply) -> UndeliveredReply:
    """Return an undelivered reply with its patient, and its reader's new chat if any."""
    patient = work.get(Patient, reply.patient_id)
    ended = work.get(Conversation, reply.conversation_id)
    same_reader = (
        each
        for each in clinician_replies.readers(work, patient)
        if each.role == ended.role and (each.role == "patient" or each.person_id == ended.person_id)
    )
    return UndeliveredReply(reply, patient, next(same_reader, None))


def _numbered(work: Work, patient: Patient, reply_id: int) -> Reply | None:
    """Return the patient's undelivered reply with this id, or None if it has been dealt with."""
    return work.first(_UNDELIVERED.where(Reply.id == reply_id, Reply.patient_id == patient.id))


def send_to_new_chat(work: Work, patient: Patient, reply_id: int) -> None:
    """Move an undelivered reply to its reader's new chat, send it there, and audit it.

    Refuses if the reader has no chat. Does nothing if the reply has been dealt with.
    """
    reply = _numbered(work, patient, reply_id)
    if reply is None:
        return
    chat = _described(work, reply).new_chat
    if chat is None:
        raise RefusedError(N_("That person has no chat to write to. Please ring them."))
    hold_conversation(work, chat)
    reply.conversation_id = chat.id
    clinician_replies.deliver_unread(work, chat)
    work.audit("reply", patient, chat.role)


def mark_handled(work: Work, patient: Patient, reply_id: int) -> None:
    """Take an undelivered reply off the list without sending it."""
    reply = _numbered(work, patient, reply_id)
    if reply:
        reply.handled_at = work.now
        work.audit("handle_message", patient)
