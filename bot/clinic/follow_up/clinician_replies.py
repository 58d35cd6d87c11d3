"""A clinician writes to the patient or a caregiver. The conversation's own state is not touched."""

import datetime as dt

from sqlalchemy import bindparam
from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.attention import handling, waiting_messages
from bot.clinic.attention.waiting_messages import IS_WAITING
from bot.clinic.follow_up.assignments import first_to_ask
from bot.clinic.interviews.turns import hold_conversation, switch_button
from bot.clinic.outbox import chat_links, messages, payloads, rows
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.message import Message, paragraphs, storable
from bot.store.people import Clinician, Conversation, Patient, Person
from bot.store.queues import Outbox, Priority
from bot.store.records import Alert, Note, Reply

MAX_REPLY = 2000
IS_UNREAD = col(Reply.delivered_at).is_(None) & col(Reply.seen_at).is_(None)
UNTOLD = N_("It is in their chat, but Rehabot cannot tell them so. Today has a link to pass on.")

_SENT_TWICE = dt.timedelta(minutes=10)
_THEIRS = select(Reply).where(Reply.conversation_id == bindparam("conversation"))
_NEWEST_FIRST = _THEIRS.order_by(col(Reply.id).desc())
_UNSEEN = _THEIRS.where(col(Reply.seen_at).is_(None)).limit(1)


def readers(work: Work, patient: Patient) -> list[Conversation]:
    """Return the chats about a patient that a clinician can write to.

    Someone who has withdrawn is included only while an alert from their chat is open.
    """
    alerted = (
        select(Conversation.id)
        .join(Alert)
        .where(Alert.patient_id == patient.id, col(Alert.closed_at).is_(None), Alert.kind != "flag")
    )
    linked = [] if patient.discharged_at else people.respondents_of(work, patient)
    return [each for each in linked if not each.withdrawn_at or each.id in work.all(alerted)]


def reader_numbered(work: Work, patient: Patient, conversation_id: int | None) -> Conversation:
    """Return the chat with this id if a clinician can write to it, or refuse."""
    people.require_in_follow_up(patient)
    for conversation in readers(work, patient):
        if conversation.id == conversation_id:
            return conversation
    raise RefusedError(N_("That person has no chat to write to. Please ring them."))


def readers_in_role(work: Work, patient: Patient, role: str) -> list[Conversation]:
    """Return the patient's or the caregivers' chats to write to, or refuse if none."""
    people.require_in_follow_up(patient)
    found = [each for each in readers(work, patient) if each.role == role]
    if found:
        return found
    raise RefusedError(
        N_("The patient has no chat to write to. Invite them, or write to a caregiver.")
        if role == "patient"
        else N_("No caregiver has a chat to write to. Invite one first.")
    )


def send(
    work: Work, to: Conversation, text: str, answers: int | None = None, alert: Alert | None = None
) -> Reply:
    """Store, queue and audit the actor's reply to a chat, and return it. Refuse empty or long text.

    It marks the chat's waiting messages as handled: those up to the id `answers`, or else all that
    were reported, and any that `alert` quotes. The caller has checked that the actor may write to
    the chat.
    """
    assert work.actor is not None
    text = storable(text).replace("\r\n", "\n").strip()
    if not text:
        raise RefusedError(N_("Please write the message first."))
    if len(text) > MAX_REPLY:
        raise RefusedError(N_("A message has at most {n} characters."), n=MAX_REPLY)
    hold_conversation(work, to)
    reply = work.add(
        Reply(
            patient_id=to.patient_id,
            conversation_id=to.id,
            clinician_id=work.actor.id,
            alert_id=alert.id if alert else None,
            role=to.role,
            text=text,
            at=work.now,
        )
    )
    _queue(work, reply, work.get(Person, to.person_id))
    _send_link(work, to)
    is_read = col(Note.reported_at).is_not(None) if answers is None else Note.id <= answers
    theirs = waiting_messages.visible_notes(
        work, IS_WAITING, Note.conversation_id == to.id, is_read
    )
    if alert and alert.conversation_id == to.id:
        theirs += waiting_messages.quoted_by(work, alert)
    handling.handle(work, theirs)
    work.audit("reply", work.get(Patient, to.patient_id), to.role)
    return reply


def is_repeat(work: Work, to: Conversation, text: str) -> bool:
    """Return whether the actor has just sent this same text to this chat.

    A form is sent again when its response is lost. After a new message from the chat, it is no
    repeat.
    """
    hold_conversation(work, to)
    last = work.first(
        select(Reply).where(Reply.conversation_id == to.id).order_by(col(Reply.id).desc())
    )
    if last is None or work.actor is None or work.now - last.at > _SENT_TWICE:
        return False
    since = select(Note.id).where(Note.conversation_id == to.id, Note.at > last.at)
    is_same = last.clinician_id == work.actor.id and last.text.split() == text.split()
    return is_same and work.first(since) is None


def _queue(work: Work, reply: Reply, person: Person) -> None:
    """Queue the reply for each of the person's messengers that it is not on its way to."""
    is_this = payloads.REPLY_ID.in_([reply.id])
    on_its_way = select(Outbox.channel).where(Outbox.person_id == person.id, rows.UNSENT, is_this)
    served = work.all(on_its_way)
    for address in person.addresses:  # a blocked one gets it when it is unblocked
        if work.clinic.channels[address.channel].has_buttons and address.channel not in served:
            message = as_message(work, reply)
            buttons = messages.buttons_of(message)
            payload = payloads.ChatMessage(str(message.text), buttons, reply.id).stored()
            rows.add(work, address, "message", payload, Priority.REPLY, patient_id=reply.patient_id)


def queue_unread(work: Work, person: Person) -> None:
    """Queue the person's unread replies for a messenger that they have just linked."""
    theirs = [each.id for each in people.conversations_of(work, person)]
    unread = select(Reply).where(col(Reply.conversation_id).in_(theirs), IS_UNREAD)
    for reply in work.all(unread.order_by(col(Reply.id))):
        _queue(work, reply, person)


def move_unread(work: Work, ended: Conversation, living: Conversation) -> bool:
    """Move an ended chat's unread replies to its successor, and return whether there were any."""
    unread = work.all(select(Reply).where(Reply.conversation_id == ended.id, IS_UNREAD))
    for reply in unread:
        reply.conversation_id = living.id
    return bool(unread)


def deliver_unread(work: Work, conversation: Conversation) -> None:
    """Queue a person's unread replies again, with a link if needed, if this chat has any.

    Call it after replies were moved to the chat, or the chat was restored.
    """
    if has_unread(work, conversation):
        queue_unread(work, work.get(Person, conversation.person_id))
        _send_link(work, conversation)


def _send_link(work: Work, to: Conversation) -> None:
    """Tell someone by a link, where they need one, that a reply is waiting."""
    patient = work.get(Patient, to.patient_id)
    is_first = to.role == "patient" or to in first_to_ask(work, patient, None)
    chat_links.send_link(work, to, chat_links.REPLY, is_first_contact=is_first)


def send_links_instead(work: Work, person: Person) -> None:
    """Send links to a person's unread replies, once their messenger proves closed."""
    for conversation in people.conversations_of(work, person):
        if has_unread(work, conversation):
            _send_link(work, conversation)


def has_unread(work: Work, conversation: Conversation) -> bool:
    """Return whether a chat has a reply that was neither delivered nor seen in a browser."""
    unread = select(Reply.id).where(Reply.conversation_id == conversation.id, IS_UNREAD)
    return work.first(unread) is not None


def as_message(work: Work, reply: Reply) -> Message:
    """Return a reply as its reader sees it, with its sender and the emergency number."""
    conversation = work.get(Conversation, reply.conversation_id)
    person = work.get(Person, conversation.person_id)
    patient = work.get(Patient, reply.patient_id)
    _ = Words(person.language)
    name = work.get(Clinician, reply.clinician_id).title
    heading = _.html("**{name}** from your care team writes:", name=name)
    has_several = len(people.conversations_of(work, person)) > 1
    if has_several or reply.role == "caregiver":
        about = patient.name or patient.code
        heading = _.html(
            "**{name}** from the care team writes about **{patient}**:", name=name, patient=about
        )
    caution = _(
        "No one watches this chat live. In an emergency, call {number}.",
        number=work.clinic.crisis.emergency(_),
    )
    if not has_several:
        return Message(paragraphs(heading, reply.text, caution))
    # What they type goes to the patient whose question stood last, who may be another.
    return Message(
        paragraphs(heading, reply.text, caution), ((switch_button(work, conversation),),)
    )


def read_in_browser(work: Work, conversation: Conversation, most: int) -> list[Reply]:
    """Return a chat's last `most` seen replies and then its new ones, marking those as seen."""
    theirs = work.all(_NEWEST_FIRST, conversation=conversation.id)
    old = [each for each in theirs if each.seen_at][:most][::-1]
    new = [each for each in reversed(theirs) if not each.seen_at]
    for reply in new:
        reply.seen_at = work.now
    return old + new


def has_unseen(work: Work, conversation: Conversation) -> bool:
    """Return whether a chat has a reply that has not been shown in a browser."""
    return bool(work.all(_UNSEEN, conversation=conversation.id))
