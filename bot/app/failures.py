"""The failed rows of both queues, as an operator sees them, and another try at them."""

import datetime as dt
from dataclasses import dataclass

from sqlmodel import col, select

from bot.channels.telegram.chats import person_at
from bot.channels.telegram.updates import remains_of
from bot.clinic.background import retrying
from bot.clinic.people import conversations_of
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.store.queues import Inbox, Outbox

_ORDER_KNOWN = dt.timedelta(days=3)  # handled updates are then pruned


@dataclass(frozen=True)
class Failure:
    row: str
    at: str
    channel: str
    what: str
    cause: str
    hindrance: str | None  # why it cannot be tried again


def failures(work: Work) -> list[Failure]:
    """Describe every failed row of the inbox and the outbox."""
    return [_describe(work, row) for row in _rows(work).values()]


def retry(work: Work, names: list[str]) -> tuple[int, int, list[Failure]]:
    """Queue the named failed inbox and outbox rows again or, with no names, all that can be.

    Return the number queued, the number deleted as needless copies of an alert, and the failures
    that cannot be retried. A named row that is unknown or cannot be retried is refused.
    """
    rows = _rows(work)
    queued = 0
    copies = 0
    left = []
    if unknown := [name for name in names if name not in rows]:
        raise RefusedError(f"{unknown[0]} is not among the rows of `rehabot failed list`.")
    # Newest first: of two typed replies to one question, only the later may be its answer.
    for row in [row for name, row in rows.items() if name in names or not names][::-1]:
        if (failure := _describe(work, row)).hindrance and names:
            raise RefusedError(f"{failure.row} cannot be retried: {failure.hindrance}.")
        if failure.hindrance:
            left.append(failure)
            continue
        if isinstance(row, Inbox):
            row.status = "queued"
            row.attempts = 0
            row.not_before = work.now
            work.audit("retry", detail=failure.row.replace(":", " "))
        elif not retrying.retry(work, row, even_if_sent=bool(names)):
            copies += 1
            continue
        queued += 1
    return queued, copies, left


def _rows(work: Work) -> dict[str, Inbox | Outbox]:
    """Return the failed rows of the inbox and the outbox, by names such as "inbox:3"."""
    updates = work.all(select(Inbox).where(Inbox.status == "failed").order_by(col(Inbox.id)))
    found: list[Inbox | Outbox] = [*updates, *retrying.failed_rows(work)]
    return {_name(row): row for row in found}


def _name(row: Inbox | Outbox) -> str:
    """Return the name by which an operator gives a row, such as "outbox:12"."""
    return f"{type(row).__name__.lower()}:{row.id}"


def _describe(work: Work, row: Inbox | Outbox) -> Failure:
    """Return a failed row as an operator sees it, with any reason why it cannot be retried."""
    at = row.received_at if isinstance(row, Inbox) else row.created_at
    name = _name(row)
    when = f"{at.astimezone(work.settings.zone):%Y-%m-%d %H:%M}"
    if isinstance(row, Inbox):
        cause = "it could not be handled; the server's log says where"
        return Failure(name, when, "telegram", "update", cause, _hindrance(work, row))
    clinician = retrying.clinician_for(work, row)
    what = f"alert {row.alert_id}" if row.alert_id else row.kind
    what += f" to {clinician.handle if clinician else 'a patient or caregiver'}"
    return Failure(name, when, row.channel, what, row.error or "", retrying.hindrance(work, row))


def _hindrance(work: Work, row: Inbox) -> str | None:
    """Return why a failed Telegram update cannot be tried again, or None if it can.

    A tap always can, since it names its question. Typed words cannot once they are old or the chat
    has moved on, because they would be taken for the answer to whatever is open now.
    """
    if row.chat_id is None or remains_of(row.payload)[1]:
        return None
    if work.now - row.received_at > _ORDER_KNOWN:
        return "it is more than three days old"
    person = person_at(work, row.chat_id)
    shown = [each.shown_at for each in conversations_of(work, person)] if person else []
    later = select(Inbox.id).where(Inbox.chat_id == row.chat_id, Inbox.id > row.id)
    next_taken = work.first(later.where(Inbox.status != "failed"))
    has_moved_on = next_taken is not None or any(at > row.received_at for at in shown)
    return "the chat has moved on" if has_moved_on else None
