"""What a person was last asked in Telegram, which is all that their typing can answer."""

import datetime as dt
from dataclasses import dataclass

from sqlalchemy import false
from sqlmodel import col, func, or_, select, update

from bot.clinic.people import conversations_of
from bot.clinic.transaction import Work
from bot.store.people import Conversation, Person
from bot.store.queues import Outbox, Priority
from bot.store.records import Alert

_PROMPT_LIFE = dt.timedelta(minutes=30)
_SKEW = dt.timedelta(seconds=10)  # by which two workers' clocks, or two transactions, may differ
_RECORDING = dt.timedelta(seconds=1)  # a delivery is recorded a moment after it happens


@dataclass(frozen=True)
class LastShown:
    conversation: Conversation | None  # it may have ended since
    screen: int | None = None
    is_live: bool = False  # the screen that they saw is still the conversation's own
    is_erased: bool = False


def last_shown(
    work: Work, person: Person, at: dt.datetime | None = None, *, is_past: bool = False
) -> LastShown:
    """The screen that stood last in the person's chat at that time, which may be long past."""
    focus = work.find(Conversation, person.focus) if person.focus else None
    if person.focus and focus is None:
        return LastShown(None, is_erased=True)
    follow_clock(work, person)
    sent_at, by = col(Outbox.sent_at), (at or work.now) + _RECORDING
    # A reply on its way follows from what they did, so they are in its conversation already.
    is_reply = (col(Outbox.priority) == Priority.REPLY) & (col(Outbox.status) != "failed")
    row = work.first(
        select(Outbox)
        .where(Outbox.address == str(person.chat_id), Outbox.kind == "message")
        .where(
            col(Outbox.screen).is_not(None), or_(sent_at <= by, false() if is_past else is_reply)
        )
        .order_by(sent_at.desc().nulls_first(), col(Outbox.id).desc())
    )
    if row is None:
        return LastShown(focus)
    number, screen = map(int, str(row.screen).split(":"))
    conversation = work.find(Conversation, number)
    if conversation is None or conversation.person_id != person.id:
        return LastShown(None)
    # With no tap guard, a script may send its replies without waiting for the questions.
    has_arrived = (row.sent_at and row.sent_at <= by) or not work.settings.tap_guard_ms
    if not has_arrived:
        return LastShown(conversation)
    return LastShown(conversation, screen, is_live=screen == screen_number(conversation))


def is_ahead(work: Work, at: dt.datetime) -> bool:
    """Only a clock that was put back leaves such a time behind."""
    return at > work.now + _SKEW


def follow_clock(work: Work, person: Person) -> None:
    """After the clock was put back, screens keep their order and count as shown a while ago."""
    screens = (col(Outbox.address) == str(person.chat_id)) & col(Outbox.screen).is_not(None)
    ahead = select(func.min(Outbox.id)).where(screens, col(Outbox.sent_at) > work.now + _SKEW)
    if first := work.first(ahead):
        since = update(Outbox).where(screens, col(Outbox.id) >= first, col(Outbox.status) == "sent")
        work.session.exec(since.values(sent_at=work.now - _SKEW))


def screen_number(conversation: Conversation) -> int:
    return int(conversation.state.get("screen", 0))


def set_prompt(work: Work, person: Person, prompt: str) -> None:
    person.prompt, person.prompt_at = prompt, work.now


def alert_to_close(prompt: str | None) -> int | None:
    name, _sep, number = (prompt or "").partition(":")
    return int(number) if name == "close" else None


def has_live_prompt(work: Work, person: Person) -> bool:
    """A clinician's prompt lapses with time, and with news of another alert or patient."""
    since = person.prompt_at
    if not person.prompt or since is None or work.now - since > _PROMPT_LIFE:
        return False
    number = alert_to_close(person.prompt)
    alert = work.find(Alert, number) if number else None
    # Questions about a patient whom they answer for wait, and are no news.
    own = [each.patient_id for each in conversations_of(work, person)]
    news = select(Outbox.id).where(
        Outbox.address == str(person.chat_id),
        Outbox.kind == "message",
        Outbox.priority != Priority.REPLY,
        or_(col(Outbox.created_at) >= since, col(Outbox.sent_at) >= since),
        or_(
            col(Outbox.alert_id) != (number or 0),
            col(Outbox.patient_id).not_in([*own, alert.patient_id if alert else 0]),
        ),
    )
    return work.first(news) is None
