"""Whether Telegram is being heard, and which routes keep failing."""

import datetime as dt
from dataclasses import dataclass

from sqlalchemy import func
from sqlmodel import col, select

from bot.channels.telegram.recovery import HEARD_AT, TAPS_KEPT
from bot.clinic.transaction import Work
from bot.language import Words
from bot.store.people import Clinician
from bot.store.queues import Fact, Outbox

_TROUBLE, _NO_WEBHOOK = "telegram_trouble", "telegram_no_webhook"  # the names of Facts
_TELEGRAM_TRIES = 3  # fewer failures than this are its everyday hiccups


@dataclass(frozen=True)
class Hearing:
    heard_at: dt.datetime | None
    is_deaf: bool
    trouble: str  # why the last try failed, if it did
    no_webhook: str  # why the webhook was given up for polling, if it was


def hearing(work: Work) -> Hearing | None:
    """None in a clinic without Telegram."""
    if work.settings.telegram_bot_token is None:
        return None
    names = col(Fact.name).in_((HEARD_AT, _TROUBLE, _NO_WEBHOOK))
    facts = {fact.name: fact.value for fact in work.all(select(Fact).where(names))}
    at = dt.datetime.fromisoformat(facts[HEARD_AT]) if HEARD_AT in facts else None
    trouble, is_late = facts.get(_TROUBLE, ""), at is not None and work.now - at > TAPS_KEPT
    return Hearing(at, is_late or bool(trouble), trouble, facts.get(_NO_WEBHOOK, ""))


def note_trouble(work: Work, trouble: str, no_webhook: str) -> None:
    work.session.merge(Fact(name=_TROUBLE, value=trouble))
    work.session.merge(Fact(name=_NO_WEBHOOK, value=no_webhook))


@dataclass(frozen=True)
class Failing:
    handle: str | None  # None for a patient or a caregiver
    channel: str
    cause: str
    count: int


def failing_routes(work: Work) -> list[Failing]:
    """What was tried in vain and is still queued. Only an administrator is shown other people's."""
    route = (col(Clinician.handle), col(Outbox.channel), col(Outbox.error))
    query = (
        select(*route, func.count())
        .select_from(Outbox)
        .outerjoin(Clinician, col(Clinician.person_id) == Outbox.person_id)
        .where(Outbox.status == "queued", col(Outbox.error).is_not(None))
        .where((col(Outbox.channel) != "telegram") | (col(Outbox.attempts) >= _TELEGRAM_TRIES))
    )
    if work.actor and not work.actor.is_admin:
        query = query.where(Clinician.id == work.actor.id)
    rows = work.session.exec(query.group_by(*route).order_by(*route))
    return [Failing(handle, channel, str(cause), count) for handle, channel, cause, count in rows]


def cause_words(_: Words, cause: str) -> str:
    """A cause is stored in English, with the service's code in brackets after it."""
    words, bracket, code = cause.partition(" (")
    return (words if "{" in words else _(words)) + bracket + code
