"""Joins an alert to the messages whose words it quotes.

A message is known by a key, because it may leave no note: words of danger raise an alert even
without consent. One message may raise two alerts, and one alert may gather many messages.
"""

import uuid

from sqlmodel import select

from bot.clinic.transaction import Work
from bot.store.records import Alert, AlertQuote


def new_message_key() -> str:
    """Return a key for a message that has just come in."""
    return uuid.uuid4().hex


def add_quote(work: Work, alert: Alert, words: str | None, message_key: str | None) -> None:
    """Add a message's words, if it has any, to an alert, and record which message it was."""
    if words:
        alert.words = f"{alert.words}\n{words}" if alert.words else words
        work.add(AlertQuote(alert_id=alert.id, message_key=message_key or new_message_key()))


def quoted_keys(work: Work, alert: Alert) -> set[str]:
    """Return the keys of the messages that an alert quotes."""
    if not alert.words:
        return set()
    return set(work.all(select(AlertQuote.message_key).where(AlertQuote.alert_id == alert.id)))
