"""What a clinician does: finds, acknowledges and closes an alert, or marks a message handled."""

import datetime as dt
from typing import NamedTuple

from sqlalchemy import ColumnElement, case, true
from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.alert_news import news_of
from bot.clinic.alert_quotes import quoted_keys
from bot.clinic.attention import log
from bot.clinic.attention.alerts import visible_alerts
from bot.clinic.attention.waiting_messages import (
    IS_WAITING,
    from_same_person,
    note_numbered,
    quoted_by,
    visible_notes,
)
from bot.clinic.results import concern_of
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.reports.concerns import URGENT
from bot.store.people import AuditEntry, Patient
from bot.store.records import Alert, Note

_FLAGS_LISTED_FOR = dt.timedelta(days=30)  # then only on the patient's page
_SOMETHING_NEW = N_("Not closed: there is something new. Please read it first.")
_IS_URGENT = col(Alert.kind).in_(URGENT)
_IS_SOUNDING = col(Alert.repeat_at).is_not(None)
_IS_FLAG = col(Alert.kind) == "flag"
_RANK = case(
    (_IS_SOUNDING & _IS_URGENT, 0),
    (_IS_SOUNDING, 1),
    (_IS_URGENT & col(Alert.sounded_at).is_not(None), 2),
    (_IS_URGENT & col(Alert.acknowledged_at).is_(None), 3),  # from a paper form
    (_IS_URGENT, 4),
    (~_IS_FLAG, 5),
    else_=6,
)
# The order of every list of open alerts: by rank, then the oldest alert or the newest flag.
MOST_PRESSING_FIRST = (_RANK, case((_IS_FLAG, -col(Alert.id)), else_=col(Alert.id)))


class AlertPlace(NamedTuple):
    """Where an open alert stands in the list. Except for flags, places sort as the list does."""

    rank: int
    alert_id: int


class ListedAlert(NamedTuple):
    """An open alert, with its rank and its patient."""

    rank: int
    alert_id: int
    patient_id: int


def open_alerts(work: Work, limit: int = 100) -> list[Alert]:
    """Return up to `limit` of the actor's open alerts, the most pressing first."""
    return [work.get(Alert, each.alert_id) for each in open_alert_places(work)[:limit]]


def open_alert_places(work: Work, *, with_flags: bool = True) -> list[AlertPlace]:
    """Return the rank and id of each open alert that the actor sees, the most pressing first.

    Routine flags are included only if `with_flags`, and only those of the last 30 days.
    """
    listed = listed_alerts(work, true() if with_flags else ~_IS_FLAG)
    return [AlertPlace(each.rank, each.alert_id) for each in listed]


def listed_alerts(work: Work, condition: ColumnElement[bool]) -> list[ListedAlert]:
    """Return the open alerts that the actor sees and that meet a condition, most pressing first.

    A routine flag is listed for 30 days.
    """
    is_listed = ~_IS_FLAG | (col(Alert.raised_at) > work.now - _FLAGS_LISTED_FOR)
    query = select(_RANK, col(Alert.id), col(Alert.patient_id))
    # Apart, each of these follows an index, and neither reads the whole clinic's open alerts.
    ids = select(Alert.id).join(Patient).correlate(None)
    own = ids.where(people.visible(work), people.unindexed(Alert.closed_at).is_(None))
    escalated = ids.where(people.escalated_alerts(work), col(Alert.closed_at).is_(None))
    query = query.where(col(Alert.id).in_(own.union(escalated)), is_listed, condition)
    return [ListedAlert(*row) for row in work.session.exec(query.order_by(*MOST_PRESSING_FIRST))]


def alert_numbered(work: Work, alert_id: int) -> Alert:
    """Return the alert with this id, or refuse if the actor may not see it."""
    query = select(Alert).join(Patient).where(Alert.id == alert_id, visible_alerts(work))
    alert = work.first(query)
    if alert is None:
        raise RefusedError(N_("That is not one of your alerts."))
    return alert


def acknowledge(work: Work, alert_id: int) -> Alert:
    """Mark an alert as acknowledged by the actor, stop its repeats, audit that and return it.

    One that is already acknowledged is returned unchanged. It refuses if the actor may not see it.
    """
    alert = work.lock(Alert, alert_numbered(work, alert_id).id)
    if alert.acknowledged_at is None:
        alert.acknowledged_at = work.now
        alert.repeat_at = None
        alert.acknowledged_by = work.actor.id if work.actor else None
        work.audit("acknowledge_alert", work.get(Patient, alert.patient_id), str(alert.id))
    return alert


def close_alert(work: Work, alert_id: int, note: str, revision_read: str = "") -> Alert:
    """Acknowledge and close an alert with a note, and mark the messages it quotes as handled.

    With no note, the last one in the alert's log is used, and an urgent alert with neither is
    refused. It also refuses if `revision_read` is given and the alert has changed since.
    """
    alert = work.lock(Alert, alert_numbered(work, alert_id).id)
    if revision_read and revision_read != concern_of(work, alert).revision:
        raise RefusedError(_SOMETHING_NEW)
    note = log.clean_note(note)
    if not (note or alert.closed_at):  # so that the PDF and the exports say what was done
        note = log.last_account(work, alert)
    if not note and alert.kind in URGENT:
        raise RefusedError(N_("Please say what was done before you close the alert."))
    acknowledge(work, alert_id)
    alert.closing_note = "\n".join(filter(None, [alert.closing_note, note])) or None
    if alert.closed_at is None:
        alert.closed_at = work.now
        alert.closed_by = work.actor.id if work.actor else None
    handle(work, quoted_by(work, alert))
    work.audit("close_alert", work.get(Patient, alert.patient_id), str(alert.id))
    return alert


def require_messages_read(work: Work, alert_id: int) -> None:
    """Refuse if an unhandled message has come in on an alert since the actor last opened it.

    This guards the closing of an alert by a form that does not say which revision was read.
    """
    assert work.actor is not None
    alert = work.lock(Alert, alert_numbered(work, alert_id).id)
    views = select(AuditEntry.at).where(
        AuditEntry.patient_id == alert.patient_id,
        AuditEntry.actor == work.actor.handle,
        AuditEntry.action == "view_alert",
        AuditEntry.detail == str(alert.id),
    )
    read_at = work.first(views.order_by(col(AuditEntry.id).desc())) or alert.raised_at
    notes = news_of(work, alert).notes
    if any(note.at > read_at and note.handled_at is None for note in notes):
        raise RefusedError(_SOMETHING_NEW)


def mark_handled(work: Work, note_id: int) -> Note:
    """Mark a message and its sender's earlier waiting ones as handled, audit that and return it.

    It refuses if the actor may not act on the message.
    """
    note = note_numbered(work, note_id)
    handle(work, visible_notes(work, IS_WAITING, from_same_person(note), Note.id <= note.id))
    work.audit("handle_message", work.get(Patient, note.patient_id), str(note.id))
    return note


def handle(work: Work, notes: list[Note]) -> None:
    """Mark messages as seen and handled by the actor, and cancel their escalation.

    A read-soon alert that quotes only these messages is acknowledged too.
    """
    for note in notes:
        note.handled_at = work.now
        note.handled_by = work.actor.id if work.actor else None
        note.seen_at = note.seen_at or work.now
        note.escalate_at = None
    unopened = (
        select(Alert)
        .join(Patient)
        .where(
            col(Alert.conversation_id).in_({note.conversation_id for note in notes}),
            Alert.kind == "read_soon",
            col(Alert.acknowledged_at).is_(None),
            visible_alerts(work),
        )
    )
    read = {note.message_key for note in notes}
    for alert in work.all(unopened):
        quoted = quoted_keys(work, alert)
        if quoted and quoted <= read:
            acknowledge(work, alert.id)
