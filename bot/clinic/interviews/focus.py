"""What a person was last asked at an address, which is all that their typing can answer."""

import datetime as dt
from dataclasses import astuple, dataclass

from sqlalchemy import false
from sqlmodel import col, or_, select

from bot.clinic.outbox import rows
from bot.clinic.people import conversations_of
from bot.clinic.transaction import Work
from bot.store.people import Address, Conversation, Person
from bot.store.queues import Outbox, Priority
from bot.store.records import Alert

_PROMPT_LIFE = dt.timedelta(minutes=30)
SKEW = dt.timedelta(seconds=10)  # by which two workers' clocks, or two transactions, may differ
_RECORDING = dt.timedelta(seconds=1)  # a delivery is recorded a moment after it happens


@dataclass(frozen=True)
class LastShown:
    """The screen that a person last saw in a chat, and its conversation."""

    conversation: Conversation | None  # it may have ended since
    screen: int | None = None
    is_live: bool = False  # the screen that they saw is still the conversation's own
    is_erased: bool = False


def last_shown(
    work: Work, chat: Address, at: dt.datetime | None = None, *, is_past: bool = False
) -> LastShown:
    """Return the screen that stood last in a chat at `at`, or now, with its conversation.

    Unless `is_past`, a reply that is still on its way decides the conversation. Screens dated in
    the future, as after the clock was put back, are first given an earlier time.
    """
    focus = work.find(Conversation, chat.focus) if chat.focus else None
    if chat.focus and focus is None:
        return LastShown(None, is_erased=True)
    rows.date_back_screens(work, chat, SKEW)
    sent_at = col(Outbox.sent_at)
    by = (at or work.now) + _RECORDING
    # A reply on its way follows from what they did, so they are in its conversation already.
    is_reply = (col(Outbox.priority) == Priority.REPLY) & (col(Outbox.status) != "failed")
    row = work.first(
        select(Outbox)
        .where(rows.at_address(chat.channel, chat.identifier), Outbox.kind == "message")
        .where(
            col(Outbox.screen).is_not(None), or_(sent_at <= by, false() if is_past else is_reply)
        )
        .order_by(sent_at.desc().nulls_first(), col(Outbox.id).desc())
    )
    if row is None:
        return LastShown(focus)
    number, screen = map(int, str(row.screen).split(":"))
    conversation = work.find(Conversation, number)
    if conversation is None or conversation.person_id != chat.person_id:
        return LastShown(None)
    # With no tap guard, a script may send its replies without waiting for the questions.
    has_arrived = (row.sent_at and row.sent_at <= by) or not work.settings.tap_guard_ms
    if not has_arrived:
        return LastShown(conversation)
    return LastShown(conversation, screen, is_live=screen == screen_number(conversation))


def is_ahead(work: Work, at: dt.datetime) -> bool:
    """Say whether a stored time is in the future, as after the clock was put back."""
    return at > work.now + SKEW


def screen_number(conversation: Conversation) -> int:
    """Return the number of a conversation's current screen."""
    return int(conversation.state.get("screen", 0))


def set_prompt(work: Work, chat: Address, prompt: str) -> None:
    """Record what a clinician has just been asked to type in this chat."""
    chat.prompt = prompt
    chat.prompt_at = work.now


def alert_to_close(prompt: str | None) -> int | None:
    """Return the alert's id in a prompt `close:ALERT[:REVISION]`, or None for any other prompt."""
    name, *details = (prompt or "").split(":")
    return int(details[0]) if name == "close" else None


@dataclass(frozen=True)
class Addressee:
    """Whom a clinician was asked to type a message to, and what it answers. 0 stands for none."""

    patient: int
    conversation: int
    alert: int = 0
    note: int = 0

    @property
    def prompt(self) -> str:
        """Return this addressee as the prompt `reply:...` that a clinician's chat stores."""
        return ":".join(["reply", *map(str, astuple(self))])


def addressee_of(prompt: str | None) -> Addressee | None:
    """Return the addressee of a prompt `reply:...`, or None for any other prompt."""
    name, *numbers = (prompt or "").split(":")
    return Addressee(*map(int, numbers)) if name == "reply" else None


def has_live_prompt(work: Work, chat: Address) -> bool:
    """Say whether a clinician's prompt still stands.

    It lapses with time, and with news of another alert or patient.
    """
    since = chat.prompt_at
    if not chat.prompt or since is None or work.now - since > _PROMPT_LIFE:
        return False
    to = addressee_of(chat.prompt)
    number = to.alert if to else alert_to_close(chat.prompt)
    alert = work.find(Alert, number) if number else None
    meant = to.patient if to else alert.patient_id if alert else 0
    # Questions about a patient whom they answer for wait, and are no news.
    own = [each.patient_id for each in conversations_of(work, work.get(Person, chat.person_id))]
    news = select(Outbox.id).where(
        rows.at_address(chat.channel, chat.identifier),
        Outbox.kind == "message",
        or_(col(Outbox.priority) != Priority.REPLY, col(Outbox.alert_id).is_not(None)),
        or_(col(Outbox.created_at) >= since, col(Outbox.sent_at) >= since),
        or_(
            col(Outbox.alert_id) != (number or 0),
            col(Outbox.patient_id).not_in([*own, meant]),
        ),
    )
    return work.first(news) is None
