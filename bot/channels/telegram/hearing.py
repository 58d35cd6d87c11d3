"""Records and reports whether messages are being received from Telegram."""

import datetime as dt
from dataclasses import dataclass

from sqlmodel import col, select

from bot.channels.telegram.recovery import HEARD_AT, TAPS_KEPT
from bot.clinic.transaction import Work
from bot.store.queues import Fact

# The names of Facts.
_TROUBLE = "telegram_trouble"
_NO_WEBHOOK = "telegram_no_webhook"


@dataclass(frozen=True)
class Hearing:
    """The state of the connection to Telegram."""

    heard_at: dt.datetime | None
    is_deaf: bool  # the released name of `is_disconnected`
    trouble: str  # why the last try failed, if it did
    no_webhook: str  # why the webhook was given up for polling, if it was

    @property
    def is_disconnected(self) -> bool:
        """Whether the last try to fetch messages failed, or none has worked lately."""
        return self.is_deaf


def hearing(work: Work) -> Hearing | None:
    """Return the state of the connection to Telegram, or None in a clinic without it."""
    if work.settings.telegram_bot_token is None:
        return None
    names = col(Fact.name).in_((HEARD_AT, _TROUBLE, _NO_WEBHOOK))
    facts = {fact.name: fact.value for fact in work.all(select(Fact).where(names))}
    at = dt.datetime.fromisoformat(facts[HEARD_AT]) if HEARD_AT in facts else None
    trouble = facts.get(_TROUBLE, "")
    is_late = at is not None and work.now - at > TAPS_KEPT
    return Hearing(at, is_late or bool(trouble), trouble, facts.get(_NO_WEBHOOK, ""))


def note_trouble(work: Work, trouble: str, no_webhook: str) -> None:
    """Store why fetching fails and why the webhook was given up. Empty means all is well."""
    work.session.merge(Fact(name=_TROUBLE, value=trouble))
    work.session.merge(Fact(name=_NO_WEBHOOK, value=no_webhook))
