"""Apologises, checks for danger and repeats questions after a failure or an outage."""

import datetime as dt
import logging

from sqlmodel import col, or_, select

from bot.channels.telegram import chats
from bot.channels.telegram.channel import Telegram
from bot.channels.telegram.chats import person_at
from bot.clinic.background.still_due import next_waking
from bot.clinic.interviews import which_patient
from bot.clinic.interviews.ended_chats import was_theirs
from bot.clinic.interviews.focus import LastShown, last_shown
from bot.clinic.interviews.intake import Input, check_only
from bot.clinic.interviews.rescue import REPLY_LIFE
from bot.clinic.interviews.turns import Pressed, nudge
from bot.clinic.outbox import rows
from bot.clinic.transaction import Clinic, Work
from bot.conversation.events import NO_SCREEN, Attachment, Edited, Nudge, Typed
from bot.conversation.phases import INTERVIEW
from bot.language import Language, words_or_both
from bot.message import Message, paragraphs, storable
from bot.store.people import Address, Conversation, Person
from bot.store.queues import Fact, Inbox, Outbox

log = logging.getLogger(__name__)

_Sent = Pressed | Typed | Edited | Attachment

HEARD_AT = "telegram_heard_at"  # the name of a Fact: when nothing was last left to fetch
TAPS_KEPT = dt.timedelta(seconds=150)  # by Telegram, for a bot that does not fetch them
_RECENT = dt.timedelta(hours=2)


def say(work: Work, chat_id: int, message: Message) -> None:
    """Queue a message for a chat, whether or not the clinic knows whose it is."""
    person = person_at(work, chat_id)
    if person:
        chats.tell(work, person, message)
    else:
        chats.tell_stranger(work, chat_id, message)


def apologise(work: Work, chat_id: int) -> None:
    """Tell a chat that its last message was not saved, and give the emergency number."""
    person = person_at(work, chat_id)
    parts = [
        _.html(
            "Sorry, something went wrong here, and that was **not saved**. Please try again. "
            "In an emergency, call **{number}**.",
            number=work.clinic.crisis.emergency(_),
        )
        for _ in words_or_both(person.language if person else None)
    ]
    say(work, chat_id, Message(paragraphs(*parts)))


def rescue_risk(work: Work, chat_id: int, text: str, language: Language | None = None) -> None:
    """Check words that no turn took for danger, raise any alert, and queue advice for the chat."""
    rescue_input(work, chat_id, Typed(text), language)


def rescue_input(work: Work, chat_id: int, sent: _Sent, language: Language | None = None) -> None:
    """Check input that no turn took for danger, raise any alert, and queue advice for the chat."""
    person = person_at(work, chat_id)
    if person:
        conversation, given = place_of(work, person, sent)
    else:
        conversation, given = place_on_replaced_phone(work, chat_id, sent)
    for message in check_only(work, conversation, given, person.language if person else language):
        say(work, chat_id, message)


def rescue_from_group(work: Work, user_id: int, text: str) -> None:
    """Check words written in a group for danger, raise any alert, and advise their writer.

    The advice goes to the writer's own chat. Nothing is done for someone without a conversation.
    """
    person = person_at(work, user_id)
    conversation = last_conversation(work, person) if person else None
    if person and conversation:
        given = Input(Telegram.name, Typed(storable(text)), NO_SCREEN)
        for message in check_only(work, conversation, given, person.language):
            chats.tell(work, person, message)


def place_of(work: Work, person: Person, sent: _Sent) -> tuple[Conversation | None, Input]:
    """Return the conversation, ended or not, that a person sent this in, and it as an `Input`.

    A tap on a button that was never this person's gives their latest conversation and an empty
    input.
    """
    if isinstance(sent, Pressed):
        tapped = work.find(Conversation, sent.conversation_id)
        if tapped and was_theirs(work, person, tapped):
            return tapped, Input(Telegram.name, sent)
        return last_conversation(work, person), Input(Telegram.name, None)
    shown = last_shown(work, chats.chat_with(person))
    conversation = last_conversation(work, person)
    screen = recent_screen(work, shown) if shown.conversation is conversation else None
    return conversation, Input(Telegram.name, sent, screen)


def place_on_replaced_phone(
    work: Work, chat_id: int, sent: _Sent
) -> tuple[Conversation | None, Input]:
    """Return the conversation last shown in a chat that is no one's now, and `sent` as an `Input`.

    A new phone takes a person's address from the old one, whose questions are still in view. The
    conversation is None if the chat was sent no screen of a patient's or caregiver's.
    """
    prefix = f"{sent.conversation_id}:" if isinstance(sent, Pressed) else ""
    row = work.first(
        select(Outbox)
        .where(rows.at_address(Telegram.name, str(chat_id)), Outbox.status == "sent")
        .where(Outbox.kind == "message", col(Outbox.screen).startswith(prefix))
        .order_by(col(Outbox.id).desc())
    )
    if row is None or row.screen is None:
        return None, Input(Telegram.name, sent)
    number, screen = map(int, row.screen.split(":"))
    conversation = work.find(Conversation, number)
    if conversation is None or conversation.role == "clinician":
        return None, Input(Telegram.name, sent)
    is_recent = work.now - row.created_at < REPLY_LIFE
    return conversation, Input(Telegram.name, sent, screen if is_recent else NO_SCREEN)


def recent_screen(work: Work, shown: LastShown) -> int | None:
    """Return the screen last shown, unless it is too old for words to be a reply to it."""
    is_recent = shown.conversation and work.now - shown.conversation.shown_at < REPLY_LIFE
    return shown.screen if is_recent else None


def last_conversation(work: Work, person: Person) -> Conversation | None:
    """Return the person's latest conversation, even if their access was revoked."""
    return which_patient.latest_in(work, person, chats.chat_with(person))


def note_contact(clinic: Clinic, at: dt.datetime) -> bool:
    """Record that all that Telegram had at this time is in the inbox.

    After an outage the open questions are repeated, once what did arrive has been handled.
    Until then it returns False, and must be called again.
    """
    with clinic.work(read_only=True) as work:
        fact = work.session.get(Fact, HEARD_AT)
        heard_at = dt.datetime.fromisoformat(fact.value) if fact else at
        to_repeat = []
        if at - heard_at > TAPS_KEPT:
            if work.first(
                select(Inbox.id).where(Inbox.status == "queued", Inbox.received_at <= at)
            ):
                return False
            to_repeat = _interrupted(work, heard_at)
            log.warning(
                "Telegram was not heard for %d minutes. Open questions to repeat: %d",
                (at - heard_at).total_seconds() // 60,
                len(to_repeat),
            )
    for conversation_id in to_repeat:
        _repeat(clinic, conversation_id)
    with clinic.work() as work:
        work.session.merge(Fact(name=HEARD_AT, value=at.isoformat()))
    return True


def _interrupted(work: Work, heard_at: dt.datetime) -> list[int]:
    """Return the conversations that were at a question when the outage began, and still are."""
    active_at = col(Conversation.active_at)
    shown_at = col(Conversation.shown_at)
    return work.all(
        select(Conversation.id)
        .join(Address, col(Address.focus) == Conversation.id)
        .where(Address.channel == Telegram.name, Address.person_id == Conversation.person_id)
        .where(col(Conversation.phase).in_((*INTERVIEW, "language", "consent")))
        .where(col(Conversation.revoked_at).is_(None))
        .where(or_(active_at > heard_at - _RECENT, shown_at > heard_at - _RECENT))
        .where(active_at < heard_at + TAPS_KEPT)
        .order_by(col(Conversation.id))
    )


def _repeat(clinic: Clinic, conversation_id: int) -> None:
    """Queue a conversation's open question again after an outage, and only log a failure."""
    try:
        with clinic.work() as work:
            conversation = work.get(Conversation, conversation_id)
            nudge(work, conversation, Nudge("outage"))
            rows.postpone(work, conversation.person_id, next_waking(work, conversation))
    except Exception:  # One patient's trouble must not stop the rest.
        log.exception("The question of conversation %d could not be repeated", conversation_id)
