"""The only code that adds, changes or deletes rows of the outbox."""

import datetime as dt
from typing import Any

from sqlalchemy import ColumnElement, bindparam
from sqlmodel import col, delete, func, select, update

from bot.clinic.outbox import payloads
from bot.clinic.outbox.destinations import AnyAddress, Destination
from bot.clinic.transaction import Work
from bot.store.old_sqlite import change_returning
from bot.store.people import Conversation
from bot.store.queues import Outbox, Priority
from bot.store.records import Reply

Condition = ColumnElement[bool] | bool

UNSENT = col(Outbox.status).in_(("waiting", "queued"))
# A sent row keeps an error only if the service's reply did not confirm it.
CONFIRMED = (col(Outbox.status) == "sent") & col(Outbox.error).is_(None)
UNCONFIRMED = (col(Outbox.status) == "sent") & col(Outbox.error).is_not(None)
_CHANGE = update(Outbox).where(col(Outbox.id) == bindparam("row"))


def at_address(channel: str, identifier: str | None) -> ColumnElement[bool]:
    """Return the condition that an outbox row is for this address."""
    return (col(Outbox.address) == identifier) & (col(Outbox.channel) == channel)


def add(
    work: Work,
    to: Destination,
    kind: str,
    payload: dict[str, Any],
    priority: Priority,
    **about: Any,
) -> None:
    """Queue an outbox row. It waits while the address is blocked."""
    where = {"channel": to.channel, "address": to.identifier or None, "person_id": to.person_id}
    status = "waiting" if to.blocked else "queued"
    times = ("created_at", "not_before")
    fields = where | dict.fromkeys(times, work.now) | about
    work.append(Outbox, kind=kind, payload=payload, priority=priority, status=status, **fields)
    work.has_posted = True


def drop(work: Work, *conditions: Any) -> list[int | None]:
    """Delete the rows that match, and return the ids of the people whom they were for."""
    return change_returning(work.session, delete(Outbox).where(*conditions), col(Outbox.person_id))


def drop_screens(work: Work, conversation: Conversation, *conditions: Condition) -> None:
    """Delete a conversation's unsent screens, and edits of them, that meet the conditions."""
    is_theirs = col(Outbox.person_id) == conversation.person_id
    drop(work, is_theirs, UNSENT, col(Outbox.screen).startswith(f"{conversation.id}:"), *conditions)


def drop_replies(work: Work, conversation: Conversation) -> None:
    """Drop the clinicians' replies that have not yet left for a chat that is ending."""
    theirs = select(Reply.id).where(Reply.conversation_id == conversation.id)
    drop(work, Outbox.person_id == conversation.person_id, UNSENT, payloads.REPLY_ID.in_(theirs))


def change(work: Work, changes: list[dict[str, Any]]) -> None:
    """Update rows. Each change names its `row`, and all name the same columns."""
    work.write_each(_CHANGE, changes)


def _set(work: Work, *conditions: Any, **values: object) -> None:
    """Set these column values on every outbox row that meets the conditions."""
    work.session.exec(update(Outbox).where(*conditions).values(**values))


def move_to(work: Work, to: AnyAddress) -> None:
    """Queue for this address its person's unsent rows in its channel, and their waiting notices.

    It is for an address that is new or has been unblocked. Earlier tries no longer count.
    """
    is_waiting = (col(Outbox.status) == "waiting") & payloads.IS_NOTICE
    is_for_it = (col(Outbox.channel) == to.channel) | is_waiting
    anew = {"status": "queued", "channel": to.channel, "address": to.identifier, "attempts": 0}
    _set(work, col(Outbox.person_id) == to.person_id, UNSENT, is_for_it, **anew)
    work.has_posted = True


def queue_again(work: Work, row: Outbox, address: str | None, payload: dict[str, Any]) -> None:
    """Put a failed row back in the queue, with this address and payload and no tries counted."""
    anew = {"status": "queued", "attempts": 0, "error": None, "not_before": work.now}
    _set(
        work,
        Outbox.id == row.id,
        Outbox.status == "failed",
        address=address,
        payload=payload,
        **anew,
    )
    work.has_posted = True


def empty(work: Work, ids: list[int]) -> None:
    """Clear the payloads of those of these rows that have failed."""
    _set(work, col(Outbox.id).in_(ids), Outbox.status == "failed", payload={})


def hold(work: Work, person_id: int, channel: str, cause: str | None = None) -> None:
    """Make a person's unsent rows in a channel wait, since the address is blocked or gone."""
    theirs = (col(Outbox.person_id) == person_id, col(Outbox.channel) == channel)
    _set(work, *theirs, UNSENT, status="waiting", error=cause)


def postpone(work: Work, person_id: int, until: dt.datetime) -> None:
    """Delay until this time the rows that this transaction has queued for a person."""
    _set(work, Outbox.person_id == person_id, Outbox.created_at == work.now, not_before=until)


def date_back_screens(work: Work, to: AnyAddress, skew: dt.timedelta) -> None:
    """Redate an address's screens whose sending lies in the future, after the clock was put back.

    The first one that is more than `skew` ahead, and all sent after it, become `skew` old.
    """
    screens = at_address(to.channel, to.identifier) & col(Outbox.screen).is_not(None)
    ahead = select(func.min(Outbox.id)).where(screens, col(Outbox.sent_at) > work.now + skew)
    if first := work.first(ahead):
        _set(work, screens, Outbox.id >= first, Outbox.status == "sent", sent_at=work.now - skew)
