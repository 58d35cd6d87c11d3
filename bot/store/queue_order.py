"""Which rows of the inbox and the outbox come next."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any

from sqlalchemy import bindparam, func, or_
from sqlalchemy.dialects import postgresql, sqlite
from sqlmodel import Session, col, select, update

from bot.store.coordination import announce
from bot.store.queues import Inbox, Outbox, Priority

QUEUE_FRONT = 100  # of one address's rows, only so many are read at a time

_ADD = {
    "postgresql": (postgresql.insert(Inbox).on_conflict_do_nothing().inline()),
    "sqlite": (sqlite.insert(Inbox).on_conflict_do_nothing().inline()),
}
_QUEUED = col(Inbox.status) == "queued"
_OLDEST = select(func.min(Inbox.id)).where(_QUEUED).group_by(col(Inbox.chat_id)).correlate(None)
_CLAIM = (
    select(Inbox)
    .where(col(Inbox.id).in_(_OLDEST), _QUEUED, col(Inbox.not_before) <= bindparam("now"))
    .order_by(col(Inbox.id))
    .limit(bindparam("most"))
    .with_for_update(skip_locked=True)
)
_FINISH = update(Inbox).where(col(Inbox.id) == bindparam("row")).values(status="done", payload="")

_DUE = select(Outbox).where(
    Outbox.status == "queued",
    col(Outbox.channel) == bindparam("channel"),
    col(Outbox.not_before) <= bindparam("now"),
)
_PRESSING = (
    _DUE.where(col(Outbox.priority) <= bindparam("lowest"))
    .where(col(Outbox.id).not_in(bindparam("resting")))
    .where(
        *(
            or_(col(Outbox.priority) < level, col(Outbox.address).not_in(bindparam(level.name)))
            for level in Priority
        )
    )
    .order_by(col(Outbox.priority), col(Outbox.id))
    .limit(bindparam("most"))
)
_OLDEST_THEIRS = (
    select(Outbox)
    .where(Outbox.address == bindparam("address"), Outbox.status == "queued")
    # A plain comparison would tempt SQLite to walk the channel's whole queue.
    .where(col(Outbox.channel).concat("") == bindparam("channel"))
    .where(Outbox.priority != Priority.COSMETIC, col(Outbox.not_before) <= bindparam("now"))
    .order_by(col(Outbox.id))
    .limit(QUEUE_FRONT)
)
_URGENT_THEIRS = (
    _DUE.where(Outbox.priority == Priority.URGENT)
    # A plain comparison would tempt SQLite to walk the address's whole queue.
    .where(col(Outbox.address).concat("") == bindparam("address"))
    .order_by(col(Outbox.id))
    .limit(QUEUE_FRONT)
)
_SHOWING = (
    select(Outbox.screen, Outbox.address, Outbox.message_id)
    .where(col(Outbox.screen).in_(bindparam("screens")))
    .order_by(col(Outbox.id))
)


def add_updates(session: Session, rows: list[dict[str, Any]]) -> None:
    """Insert these Telegram updates into the inbox, in order, and wake the other processes.

    An update that the inbox already has is ignored.
    """
    if rows:
        session.connection().execute(_ADD[session.get_bind().dialect.name], rows)
    announce(session, "inbox")


def claim_updates(session: Session, now: dt.datetime, most: int) -> list[Inbox]:
    """Lock and return the oldest queued update of up to `most` chats, if it is due by `now`.

    Rows that another worker has locked are skipped, and the locks last until the transaction ends.
    So no worker can take a chat out of order, and a chat with a thousand updates waiting gets no
    more turns than a chat with one.
    """
    return list(session.exec(_CLAIM, params={"now": now, "most": most}))


def finish_updates(session: Session, rows: list[Inbox]) -> None:
    """Mark these inbox rows as done, and clear their payloads."""
    if rows:
        session.connection().execute(_FINISH, [{"row": row.id} for row in rows])


def next_chats(
    session: Session,
    channel: str,
    now: dt.datetime,
    closed: Mapping[str, int],
    lowest: Priority,
    most: int,
    resting: Collection[int] = (),
) -> list[list[Outbox]]:
    """Return the outbox rows to send next in a channel, as a list for each address.

    Up to `most` addresses are chosen, by their most urgent due row of priority `lowest` or better,
    and each list is oldest first. `closed` gives the priority from which an address takes nothing
    just now. Rows whose ids are in `resting` do not get their address chosen. Cosmetic rows come
    singly, and only for an address that has nothing else.
    """
    shut = {level.name: [each for each in closed if closed[each] == level] for level in Priority}
    wanted = {"channel": channel, "now": now, "lowest": lowest, "most": most}
    first: dict[str | None, Outbox] = {}
    for row in session.exec(_PRESSING, params={**wanted, **shut, "resting": list(resting)}):
        first.setdefault(row.address, row)
    return [_front(session, row, now) for row in first.values()]


def _front(session: Session, pressing: Outbox, now: dt.datetime) -> list[Outbox]:
    """Return the due outbox rows to send next to the address of `pressing`, oldest first.

    They are its `QUEUE_FRONT` oldest rows, its urgent ones and `pressing` itself. A cosmetic
    `pressing` is returned alone.
    """
    if pressing.priority == Priority.COSMETIC:
        return [pressing]
    theirs = {"channel": pressing.channel, "address": pressing.address, "now": now}
    found = list(session.exec(_OLDEST_THEIRS, params=theirs))
    if len(found) == QUEUE_FRONT:
        found += session.exec(_URGENT_THEIRS, params=theirs)
    by_id = {row.id: row for row in (*found, pressing)}
    return [by_id[row_id] for row_id in sorted(by_id)]


def messages_showing(session: Session, edits: list[Outbox]) -> dict[int, list[int]]:
    """Map each edit's outbox id to the ids of the sent messages that it should change.

    Those are the messages to the same address that show the same screen.
    """
    shown = defaultdict(list)
    if screens := [edit.screen for edit in edits]:
        for screen, address, message_id in session.exec(_SHOWING, params={"screens": screens}):
            if message_id is not None:
                shown[screen, address].append(message_id)
    return {edit.id: shown[edit.screen, edit.address] for edit in edits}
