"""What leaves the outbox next, and what follows from how it went."""

import datetime as dt
import logging
from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from sqlalchemy import Integer, bindparam
from sqlalchemy.exc import OperationalError
from sqlalchemy.orm.attributes import set_committed_value
from sqlmodel import col, select, update

from bot import links
from bot.clinic.attention.alerts import escalate_if_undelivered, escalate_if_unreachable
from bot.clinic.background.retrying import kept_for_retry
from bot.clinic.background.still_due import as_delivered
from bot.clinic.follow_up.clinician_replies import send_links_instead
from bot.clinic.follow_up.failed_prompts import try_next_route
from bot.clinic.outbox import addresses, messages, payloads, rows
from bot.clinic.transaction import Work
from bot.language import Words
from bot.store.people import Conversation
from bot.store.queue_order import QUEUE_FRONT, messages_showing, next_chats
from bot.store.queues import Outbox, Priority
from bot.store.records import Alert, Reply

log = logging.getLogger(__name__)

_ALERT_STUCK = dt.timedelta(minutes=5)  # of failed tries, and then the backup is told
_BACKLOG = 10  # with more than this waiting for one address, repetitions are left out
_PILE = 3  # with more than this waiting for one address, rows are merged into one message
_MERGED = 15  # the most rows that are merged behind the first


@dataclass
class Parcel:
    row: Outbox
    outdated: list[int]  # rows for the same address that need not be sent any more
    messages: list[int] = field(default_factory=list)  # those that an edit applies to
    instead: "Outcome | None" = None  # set if it is not to be sent now
    behind: list[Outbox] = field(default_factory=list)  # those that may share its message


@dataclass(frozen=True)
class Outcome:
    # partly: there is more of it to send. again: it may work later. blocked: by the person.
    # dropped: no longer due. later: not before `at`. sent, with a cause: not confirmed.
    status: Literal["sent", "partly", "again", "blocked", "failed", "dropped", "later"]
    cause: str | None = None  # holds no secret, and nothing that was in the message
    at: dt.datetime | None = None  # when it happened, or if in doubt earlier
    message_id: int | None = None
    payload: dict[str, Any] | None = None  # in place of the row's, for the next try
    wait: float = 0  # seconds before the next try
    is_throttled: bool = False  # the wait is the other side's demand, and binds alerts too
    merged: int = 0  # how many of those behind it were sent, or refused, with it
    only_row_waits: bool = False  # the address's other rows need not wait for this one


def next_parcels(
    work: Work,
    channel: str,
    closed: Mapping[str, int],
    lowest: Priority,
    most: int,
    merges: Callable[[str], bool] = lambda _address: False,
    resting: Collection[int] = (),
) -> list[Parcel]:
    """Return the next parcel to send for each of up to `most` addresses in a channel, urgent first.

    Rows whose ids are in `resting` are passed over. `merges` says whether an address may be sent
    several rows as one message.
    """
    parcels = [
        _next_parcel(work, queued, merges, resting)
        for queued in next_chats(work.session, channel, work.now, closed, lowest, most, resting)
    ]
    shown = messages_showing(work.session, [p.row for p in parcels if p.row.kind == "edit"])
    for parcel in parcels:
        parcel.messages = shown.get(parcel.row.id, [])
    return parcels


def _next_parcel(
    work: Work, queued: list[Outbox], merges: Callable[[str], bool], resting: Collection[int]
) -> Parcel:
    """Return the parcel to deal with next from one address's queue.

    It holds the most pressing row, the ids of outdated rows and, in a backlog, rows that may be
    merged with it. If outdated rows must be cleared first, it is a parcel that only drops them.
    """
    outdated = _outdated(queued)
    wanted = [row for row in queued if row.id not in outdated and row.id not in resting]
    first = min(wanted, key=lambda row: _place(work, row), default=None)
    # Only the front of a long queue was read, so a row beyond it may make this one needless too.
    may_be_outdated = bool(outdated) and len(queued) >= QUEUE_FRONT
    if first is None or (may_be_outdated and first.priority != Priority.URGENT):
        dropped = next(row for row in queued if row.id in outdated)
        return Parcel(dropped, list(outdated), instead=Outcome("dropped"))
    parcel = _checked(work, Parcel(first, list(outdated)))
    if len(wanted) > _PILE and parcel.instead is None and merges(str(first.address)):
        parcel.behind = _may_share(work, first, wanted)
    return parcel


def _place(work: Work, row: Outbox) -> tuple[int, int]:
    """Return the sort key of a row in its address's queue: urgent, then read-soon, then the others.

    A row that has failed goes behind the untried, except that a chat's messages keep their order.
    """
    keeps_order = work.clinic.channels[row.channel].has_buttons and not row.alert_id
    goes_ahead = row.alert_id or row.priority == Priority.URGENT
    return row.priority if goes_ahead else Priority.ROUTINE, 0 if keeps_order else row.attempts


def _may_share(work: Work, first: Outbox, wanted: list[Outbox]) -> list[Outbox]:
    """Return the other due rows that may be merged into one message with `first`."""
    if payloads.progress_of(first).is_alone:
        return []
    alike = [row for row in wanted if row.priority == first.priority and row is not first]
    alike = [row for row in alike if not payloads.progress_of(row).is_alone]
    behind = (_checked(work, Parcel(row, [])) for row in alike[:_MERGED])
    return [each.row for each in behind if each.instead is None]


def _checked(work: Work, parcel: Parcel) -> Parcel:
    """Update and return a parcel: reword its row, or mark it to be dropped, delayed or failed.

    An alert that cannot be worded is not failed: it goes as one line with a link.
    """
    row = parcel.row
    try:
        due = as_delivered(work, row)
    except OperationalError:
        raise
    except Exception:  # One row's trouble must not stop the queue, nor silence an alert.
        log.exception("%s could not be worded", _name(row))
        brief = _bare_alert(work, row) if row.alert_id else None
        due = brief or row.payload
        parcel.instead = None if brief else Outcome("failed", "it could not be worded")
    if due is None:
        parcel.instead = Outcome("dropped")
    elif isinstance(due, dt.datetime):
        parcel.instead = Outcome("later", at=due)
    else:
        set_committed_value(row, "payload", due)
    return parcel


def _bare_alert(work: Work, row: Outbox) -> dict[str, Any]:
    """Return a fallback payload for an alert that could not be worded: one line and a link."""
    brief = Words(work.settings.language)("URGENT: a Rehabot alert needs you now.")
    link = work.settings.link(links.ALERT.format(row.alert_id))
    return payloads.changed(row, buttons=[]) | messages.with_link(brief, brief, link)


def _outdated(queued: list[Outbox]) -> set[int]:
    """Return the ids of queued rows that a later row makes needless.

    Edits and copies of a failing alert are always compared, and other rows only in a backlog.
    """
    failing = {row.alert_id for row in queued if row.alert_id and row.attempts}
    candidates = [
        row
        for row in queued
        if row.kind == "edit" or len(queued) > _BACKLOG or row.alert_id in failing
    ]
    newest = {_subject(row): row.id for row in candidates}
    return {row.id for row in candidates if row.id != newest[_subject(row)]}


def _subject(row: Outbox) -> Hashable:
    """Return a key that is equal for two rows if the later one makes the earlier needless."""
    if row.kind == "edit":
        return "edit", row.screen
    if row.screen:  # only the newest screen of a conversation has live buttons
        return "screen", row.screen.partition(":")[0]
    if row.alert_id:  # each notice holds the whole alert
        return "alert", row.alert_id
    return row.kind, row.patient_id, row.priority, str(row.payload)


def settle(work: Work, attempts: list[tuple[Parcel, Outcome]], since: dt.datetime) -> None:
    """Record how each try at sending went, and escalate the alerts that could not be delivered.

    Sent rows lose their content, outdated rows are deleted, and the others are kept for a retry,
    held, dropped or failed. Rows older than `since` may have been sent once before a crash.
    """
    sent = [(parcel.row, outcome) for parcel, outcome in attempts if outcome.status == "sent"]
    sent += _sent_behind(attempts)
    for parcel, outcome in attempts:
        if outcome.status != "sent":
            _settle_unsent(work, parcel, outcome)
    if outdated := [row_id for parcel, _outcome in attempts for row_id in parcel.outdated]:
        rows.drop(work, col(Outbox.id).in_(outdated), Outbox.status == "queued")
    if sent:
        rows.change(work, [_as_sent(work, row, outcome) for row, outcome in sent])
    _record_chat_messages(work, sent, since)
    for parcel, outcome in attempts:
        is_undelivered = parcel.row.alert_id and _is_undelivered(work, parcel.row, outcome)
        if is_undelivered and (alert := work.find(Alert, parcel.row.alert_id)):  # unless erased
            escalate_if_undelivered(work, alert.id)


def _record_chat_messages(
    work: Work, sent: list[tuple[Outbox, Outcome]], since: dt.datetime
) -> None:
    """Mark clinicians' replies as delivered, and record when each new screen was shown.

    Screens queued before `since` are skipped, as they may have been shown before a crash.
    """
    replies = []
    shown = []
    for row, outcome in sent:
        payload = payloads.read(row)
        if not isinstance(payload, payloads.ChatMessage):
            continue
        if payload.reply_id is not None:
            replies.append(payload.reply_id)
        if payload.is_new_screen and row.created_at >= since:
            shown.append((row, outcome))
    if replies:
        work.session.exec(
            update(Reply).where(col(Reply.id).in_(replies)).values(delivered_at=work.now)
        )
    if shown:
        _start_tap_guard(work, shown)


def _settle_unsent(work: Work, parcel: Parcel, outcome: Outcome) -> None:
    """Act on a parcel that was not sent: hold, drop, postpone, split, retry or fail it."""
    if outcome.status == "blocked":
        _blocked(work, parcel.row, outcome)
    elif outcome.status == "dropped":
        rows.drop(work, Outbox.id == parcel.row.id)
    elif outcome.status == "later":
        rows.change(work, [{"row": parcel.row.id, "not_before": outcome.at}])
    elif outcome.status == "again" and outcome.merged:
        _separate(work, [parcel.row, *parcel.behind[: outcome.merged]])
    else:
        _unsent(work, parcel.row, outcome)


def _sent_behind(attempts: list[tuple[Parcel, Outcome]]) -> list[tuple[Outbox, Outcome]]:
    """Return the rows that went merged into another row's message, each with its outcome."""
    sent = [(parcel, outcome) for parcel, outcome in attempts if outcome.status == "sent"]
    return [(row, outcome) for parcel, outcome in sent for row in parcel.behind[: outcome.merged]]


def _is_undelivered(work: Work, row: Outbox, outcome: Outcome) -> bool:
    """Return whether a row has failed, was sent unconfirmed, or is still unsent after 5 minutes."""
    if outcome.status == "again":
        return work.now - row.created_at > _ALERT_STUCK
    return outcome.status == "failed" or (outcome.status == "sent" and outcome.cause is not None)


def _separate(work: Work, refused: list[Outbox]) -> None:
    """Mark rows that were refused as one merged message to be sent singly from now on."""
    rows.change(
        work, [{"row": row.id, "payload": payloads.changed(row, alone=True)} for row in refused]
    )


def _cleared(work: Work, row: Outbox) -> dict[str, Any]:
    """Return the changes that remove a row's answers, codes and any secret address."""
    is_secret = work.clinic.channels[row.channel].has_secret_addresses
    return {"payload": {}, "address": None if is_secret else row.address}


def _as_sent(work: Work, row: Outbox, outcome: Outcome) -> dict[str, Any]:
    """Return the column changes that mark a row as sent and clear its private content."""
    done = {"status": "sent", "error": outcome.cause, "sent_at": work.now}
    return {"row": row.id, "message_id": outcome.message_id, **done, **_cleared(work, row)}


# A conversation that is locked is being answered, and waiting for it could end in a deadlock.
_STILL_SHOWING = (
    select(Conversation.id)
    .where(Conversation.id == bindparam("conversation"))
    .where(col(Conversation.state)["screen"].as_integer() == bindparam("screen", type_=Integer))
    .with_for_update(skip_locked=True, key_share=True)
    .correlate(None)
)
_SHOW = update(Conversation).where(col(Conversation.id).in_(_STILL_SHOWING))


def _start_tap_guard(work: Work, shown: list[tuple[Outbox, Outcome]]) -> None:
    """Record when each screen was delivered, so that a tap too soon after can be ignored."""
    values = []
    for row, outcome in shown:
        conversation, screen = map(int, str(row.screen).split(":"))
        values.append({"conversation": conversation, "screen": screen, "shown_at": outcome.at})
    work.write_each(_SHOW, values)


def _unsent(work: Work, row: Outbox, outcome: Outcome) -> None:
    """Record a failed or partial try at an outbox row: its attempts, its error and a log line.

    A row that has failed for good is marked as failed, and the next route is tried for a prompt.
    """
    attempts = row.attempts + (outcome.status != "partly" and not outcome.is_throttled)
    changes: dict[str, Any] = {"attempts": attempts, "error": outcome.cause}
    if outcome.status == "failed":
        changes |= {"status": "failed", **_cleared(work, row), "payload": kept_for_retry(row)}
        log.error("%s has failed for good: %s", _name(row), outcome.cause)
        try_next_route(work, row)
    elif outcome.payload is not None:
        changes["payload"] = outcome.payload
    if outcome.status == "again" and attempts.bit_count() <= 1:  # log tries 1, 2, 4, 8 and so on
        level = logging.ERROR if row.alert_id else logging.WARNING
        log.log(
            level, "%s is not delivered yet, and will be retried: %s", _name(row), outcome.cause
        )
    rows.change(work, [{"row": row.id, **changes}])


def _blocked(work: Work, row: Outbox, outcome: Outcome) -> None:
    """Mark a row's address as blocked, and reroute, drop or hold what was queued for it.

    Alerts that now reach no one are escalated. Nothing is done if the reader has written since. If
    the address is no longer the reader's, the row just fails.
    """
    channel = work.clinic.channels[row.channel]
    identifier = str(row.address)
    if channel.has_written_since(work.session, identifier, outcome.at):
        return  # they may have come back meanwhile: another try will tell
    person = addresses.holder_of(work, row.channel, identifier)
    address = person.address_in(row.channel) if person else None
    if person is None or address is None or address.person_id != row.person_id:
        _unsent(work, row, Outcome("failed", outcome.cause))
        return
    address.blocked = True
    log.warning("%s waits until its reader unblocks the bot", _name(row))
    theirs = rows.at_address(row.channel, identifier) & (col(Outbox.status) == "queued")
    alerts = work.all(select(Alert.id).join(Outbox).where(theirs))
    for each in work.all(select(Outbox).where(theirs)):
        if try_next_route(work, each):
            rows.drop(work, Outbox.id == each.id)
    rows.drop(work, theirs, col(Outbox.screen).is_not(None))  # coming back shows the question anew
    rows.hold(work, address.person_id, row.channel, outcome.cause)
    if channel.has_buttons:
        send_links_instead(work, person)
    for alert_id in sorted(set(alerts)):
        escalate_if_unreachable(work, alert_id)


def _name(row: Outbox) -> str:
    """Describe an outbox row for the log, without its address or its words."""
    about = f", urgent alert {row.alert_id}" if row.alert_id else ""
    return f"Outbox row {row.id} ({row.channel}{about})"
