"""A person's Telegram chat: whose it is, and what is said there outside an interview."""

from typing import Any

from bot.channels.telegram.channel import Telegram
from bot.clinic.follow_up import clinician_replies, invitations
from bot.clinic.outbox import addresses, messages, notices, payloads, rows
from bot.clinic.outbox.destinations import UnlinkedAddress
from bot.clinic.transaction import Work
from bot.links import Invited
from bot.message import Message
from bot.store.people import Address, Clinician, Person
from bot.store.queues import Priority


def person_at(work: Work, chat_id: int) -> Person | None:
    """Return the person who has this Telegram chat, locked until the commit, or None."""
    return addresses.holder_of(work, Telegram.name, str(chat_id))


def chat_with(person: Person) -> Address:
    """Return a person's Telegram address, or an unsaved, blocked one if they have none.

    What is sent to the blocked one waits until they link a chat.
    """
    return person.address_in(Telegram.name) or Address(
        person_id=person.id, channel=Telegram.name, identifier="", blocked=True
    )


def link_chat(work: Work, person: Person, chat_id: int) -> None:
    """Make this chat the person's, and queue the clinicians' replies that they have not read."""
    invitations.link(work, person, Telegram.name, str(chat_id))
    clinician_replies.queue_unread(work, person)


def redeem_as_clinician(work: Work, code: str, holder: Person | None, chat_id: int) -> Person:
    """Use a clinician's invitation, link this chat to them, and return their person."""
    person = invitations.redeem_for_clinician(work, code, holder)
    link_chat(work, person, chat_id)
    return person


def release(work: Work, person: Person) -> None:
    """Queue a person's unsent Telegram rows and waiting notices for their present chat."""
    rows.move_to(work, chat_with(person))


def to_telegram(
    work: Work, person: Person, kind: str, payload: dict[str, Any], priority: Priority, **about: Any
) -> None:
    """Queue an outbox row for a person's Telegram chat."""
    rows.add(work, chat_with(person), kind, payload, priority, **about)


def tell(
    work: Work, person: Person, message: Message, priority: Priority = Priority.REPLY, **about: Any
) -> None:
    """Queue a message for a person's Telegram chat."""
    messages.send(work, chat_with(person), message, priority, **about)


def redraw(work: Work, person: Person, screen: str, message: Message, patient_id: int) -> None:
    """Queue an edit of a screen that was sent to a person's chat."""
    messages.edit(work, chat_with(person), screen, message, patient_id)


def send_file(work: Work, person: Person, name: str, content: bytes, patient_id: int) -> None:
    """Queue a file about a patient for a person's chat."""
    payload = payloads.File.holding(name, content).stored()
    to_telegram(work, person, "file", payload, Priority.REPLY, patient_id=patient_id)


def tell_stranger(work: Work, chat_id: int, message: Message) -> None:
    """Queue a message for a chat that belongs to no one."""
    to = UnlinkedAddress(Telegram.name, str(chat_id))
    messages.send(work, to, message, Priority.ROUTINE)


def for_telegram(work: Work, clinician: Clinician, notice: notices.Notice) -> Message:
    """Return a notice as a message, with as much detail as the clinician allows here."""
    return notices.as_message(work, clinician, notice, Telegram.name)


def invite_self(work: Work) -> Invited:
    """Make and audit an invitation with which the acting clinician links their own Telegram."""
    assert work.actor is not None
    work.audit("link_telegram")
    return invitations.invite_clinician(work, work.actor)
