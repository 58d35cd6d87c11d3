"""Which rows of the inbox and the outbox come next."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from sqlalchemy import func, or_
from sqlalchemy.dialects import postgresql, sqlite
from sqlmodel import Session, col, select

from bot.store.coordination import announce
from bot.store.queues import Inbox, Outbox, Priority


def add_updates(session: Session, rows: list[dict[str, Any]]) -> None:
    """Put these in the inbox, in order, leaving out any that it has already."""
    dialect = postgresql if session.get_bind().dialect.name == "postgresql" else sqlite
    session.connection().execute(dialect.insert(Inbox).on_conflict_do_nothing(), rows)
    announce(session, "inbox")


def claim_updates(session: Session, now: dt.datetime, most: int) -> list[Inbox]:
    """The oldest update of each chat, held until the transaction ends.

    A chat's next update is not its oldest until then, so no worker can take a chat out of order,
    and a chat with a thousand waiting gets no more turns than a chat with one.
    """
    queued = col(Inbox.status) == "queued"
    oldest = select(func.min(Inbox.id)).where(queued).group_by(col(Inbox.chat_id)).correlate(None)
    due = select(Inbox).where(col(Inbox.id).in_(oldest), queued, Inbox.not_before <= now)
    return list(
        session.exec(due.order_by(col(Inbox.id)).limit(most).with_for_update(skip_locked=True))
    )


def next_chats(
    session: Session,
    channel: str,
    now: dt.datetime,
    closed: Mapping[str, int],
    lowest: Priority,
    most: int,
) -> list[list[Outbox]]:
    """What is queued for each of the most pressing addresses, oldest first.

    `closed` gives the priority from which an address takes nothing just now. Cosmetic rows come
    singly, and only for an address that has nothing else.
    """
    due = select(Outbox).where(
        Outbox.status == "queued", Outbox.channel == channel, Outbox.not_before <= now
    )
    pressing = due.where(Outbox.priority <= lowest)
    for level in sorted(set(closed.values())):
        addresses = [address for address in closed if closed[address] == level]
        pressing = pressing.where(
            or_(col(Outbox.priority) < level, col(Outbox.address).not_in(addresses))
        )
    first: dict[str | None, Outbox] = {}
    for row in session.exec(pressing.order_by(col(Outbox.priority), col(Outbox.id)).limit(most)):
        first.setdefault(row.address, row)
    rest = defaultdict(list)
    if busy := [address for address, row in first.items() if row.priority < Priority.COSMETIC]:
        theirs = due.where(col(Outbox.address).in_(busy), Outbox.priority != Priority.COSMETIC)
        for row in session.exec(theirs.order_by(col(Outbox.id))):
            rest[row.address].append(row)
    return [rest[address] or [row] for address, row in first.items()]


def messages_showing(session: Session, edits: list[Outbox]) -> dict[int, list[int]]:
    """For each edit's id, the ids of the messages in its chat that show its screen."""
    shown = defaultdict(list)
    if edits:
        query = select(Outbox.screen, Outbox.address, Outbox.message_id).where(
            col(Outbox.screen).in_([edit.screen for edit in edits])
        )
        for screen, address, message_id in session.exec(query.order_by(col(Outbox.id))):
            if message_id is not None:
                shown[screen, address].append(message_id)
    return {edit.id: shown[edit.screen, edit.address] for edit in edits}
