"""What a clinician does with an alert: finds it, acknowledges it and closes it."""

import datetime as dt

from sqlalchemy import case
from sqlmodel import col, select

from bot.clinic.attention.alerts import visible_alerts
from bot.clinic.results import concern_of
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.message import storable
from bot.reports.concerns import URGENT
from bot.store.people import Patient
from bot.store.records import Alert

MAX_NOTE = 2000

_FLAGS_LISTED_FOR = dt.timedelta(days=30)  # then only on the patient's page


def open_alerts(work: Work, limit: int = 100) -> list[Alert]:
    """Urgent ones, then messages to read soon, each with the unacknowledged and the oldest first;
    then recent flags, the newest first.
    """
    is_flag = col(Alert.kind) == "flag"
    query = select(Alert).join(Patient).where(col(Alert.closed_at).is_(None), visible_alerts(work))
    query = query.where(~is_flag | (col(Alert.raised_at) > work.now - _FLAGS_LISTED_FOR))
    by_age = case((is_flag, -col(Alert.id)), else_=col(Alert.id))
    order = (
        is_flag,
        col(Alert.kind) == "read_soon",
        col(Alert.acknowledged_at).is_not(None),
        by_age,
    )
    return work.all(query.order_by(*order).limit(limit))


def alert_numbered(work: Work, alert_id: int) -> Alert:
    query = select(Alert).join(Patient).where(Alert.id == alert_id, visible_alerts(work))
    if (alert := work.first(query)) is None:
        raise RefusedError(N_("That is not one of your alerts."))
    return alert


def acknowledge(work: Work, alert_id: int) -> Alert:
    alert = work.lock(Alert, alert_numbered(work, alert_id).id)
    if alert.acknowledged_at is None:
        alert.acknowledged_at, alert.repeat_at = work.now, None
        alert.acknowledged_by = work.actor.id if work.actor else None
        work.audit("acknowledge_alert", work.get(Patient, alert.patient_id), str(alert.id))
    return alert


def close_alert(work: Work, alert_id: int, note: str, revision_read: str = "") -> Alert:
    """An urgent alert needs a note of what was done. The others do not."""
    alert = work.lock(Alert, alert_numbered(work, alert_id).id)
    if revision_read and revision_read != concern_of(work, alert).revision:
        raise RefusedError(N_("Not closed: there is something new. Please read it first."))
    note = storable(note).strip()
    if not note and alert.kind in URGENT:
        raise RefusedError(N_("Please say what was done before you close the alert."))
    if len(note) > MAX_NOTE:
        raise RefusedError(N_("A note has at most {n} characters."), n=MAX_NOTE)
    acknowledge(work, alert_id)
    alert.closing_note = "\n".join(filter(None, [alert.closing_note, note])) or None
    if alert.closed_at is None:
        alert.closed_at, alert.closed_by = work.now, work.actor.id if work.actor else None
    work.audit("close_alert", work.get(Patient, alert.patient_id), str(alert.id))
    return alert
