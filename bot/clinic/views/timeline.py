"""All that happened with a patient, or about one alert, in the order of time."""

import datetime as dt
from dataclasses import dataclass
from typing import Any, Literal

from sqlalchemy import Subquery, literal, union_all
from sqlmodel import col, func, select

from bot.clinic import people
from bot.clinic.alert_news import news_of
from bot.clinic.attention.waiting_messages import escalated_to_actor
from bot.clinic.results import remark_of
from bot.clinic.transaction import Work
from bot.clinic.views.today import AlertEntry, ResultEntry, alert_entry, result_entries
from bot.language import Words
from bot.reports.concerns import Remark
from bot.store.people import Clinician, Patient, Person
from bot.store.records import Alert, Interview, LogEntry, Note, Reply

PAGE = 20
_Kind = Literal["result", "alert", "message", "reply", "log", "escalated", "acknowledged", "closed"]
# The column that dates each kind. Of those that share a moment, the first is shown as the newest.
_TIMES: dict[_Kind, Any] = {
    "closed": Alert.closed_at,
    "log": LogEntry.at,
    "reply": Reply.at,
    "acknowledged": Alert.acknowledged_at,
    "escalated": Alert.escalated_at,
    "alert": Alert.raised_at,
    "message": Note.at,
    "result": Interview.started_at,
}
_TRANSCRIBING = dt.timedelta(hours=1)  # a recording can come this long before its alert


@dataclass(frozen=True)
class Event:
    """One entry of a timeline."""

    kind: _Kind
    at: dt.datetime
    entry: ResultEntry | AlertEntry | Note | Reply | LogEntry
    by: Clinician | None = None  # who wrote it, handled it, acknowledged it or closed it
    remark: Remark | None = None  # of a message


def timeline_of(work: Work, patient: Patient, _: Words, skip: int | None = None) -> list[Event]:
    """Return a page of a patient's events, newest first, with one extra if more follow."""
    every = _every_event(patient)
    query = select(every.c.place, every.c.id)
    query = query.order_by(every.c.at.desc(), every.c.place, every.c.id.desc())
    page = work.session.exec(query.offset(skip).limit(PAGE + 1)).all()
    kinds = list(_TIMES)
    rows = [(kinds[place], work.get(_TIMES[kinds[place]].class_, number)) for place, number in page]
    interviews = [row for kind, row in rows if kind == "result"]
    results = iter(result_entries(work, interviews, compared=False))
    events = []
    for kind, row in rows:
        if kind == "result":
            events.append(Event(kind, row.started_at, next(results)))
        elif kind in ("escalated", "acknowledged", "closed"):
            events.append(_alert_step(work, kind, row))
        else:
            events.append(_event(work, row, _))
    return events


def count_events(work: Work, patient: Patient) -> int:
    """Count the events on all the pages of a patient's timeline."""
    return work.first(select(func.count()).select_from(_every_event(patient))) or 0


def _every_event(patient: Patient) -> Subquery:
    """Return a query of a patient's events: each one's time, place in `_TIMES` and row's id."""
    queries = []
    for place, (kind, at) in enumerate(_TIMES.items()):
        query = select(at.label("at"), literal(place).label("place"), at.class_.id.label("id"))
        query = query.where(at.class_.patient_id == patient.id, at.is_not(None))
        if kind == "acknowledged":  # closing acknowledges too, which is no step of its own
            query = query.where(at.is_distinct_from(Alert.closed_at))
        queries.append(query)
    return union_all(*queries).subquery()


def _alert_step(work: Work, kind: _Kind, alert: Alert) -> Event:
    """Return an alert's escalation, acknowledgement or closing as a timeline event."""
    by = {"acknowledged": alert.acknowledged_by, "closed": alert.closed_by}.get(kind)
    at = getattr(alert, _TIMES[kind].key)
    return Event(kind, at, alert_entry(work, alert), _who(work, by))


def timeline_of_alert(work: Work, alert: Alert) -> list[Event]:
    """Return what was done about an alert and what came in meanwhile, the oldest first."""
    log = work.all(select(LogEntry).where(LogEntry.alert_id == alert.id).order_by(col(LogEntry.id)))
    sent = work.all(select(Reply).where(Reply.alert_id == alert.id).order_by(col(Reply.id)))
    events = [*(_written(work, row) for row in log), *(_written(work, row) for row in sent)]
    return sorted(events + _sent_during(work, alert), key=lambda event: event.at)


def _sent_during(work: Work, alert: Alert) -> list[Event]:
    """Return as events the patient's messages and further alerts since an alert was raised.

    Voice messages from the hour before it are included, as one of them may have raised it.
    """
    news = news_of(work, alert)
    spoken = (
        select(Note)
        .join(Patient)
        .where(
            Note.kind == "voice",
            Note.patient_id == alert.patient_id,
            Note.at >= alert.raised_at - _TRANSCRIBING,
            Note.at < alert.raised_at,
        )
    )
    spoken_before = work.all(spoken.where(people.readable(work) | escalated_to_actor(work)))
    _ = Words(work.get(Person, work.actor.person_id).language if work.actor else "en")
    sent: list[Note | Alert] = [*spoken_before, *news.notes, *news.alerts]
    return [_event(work, row, _) for row in sent]


def _event(work: Work, row: Alert | Note | Reply | LogEntry, _: Words) -> Event:
    """Return an alert, message, reply or log entry as a timeline event."""
    if isinstance(row, Alert):
        return Event("alert", row.raised_at, alert_entry(work, row), _who(work, row.closed_by))
    if isinstance(row, Note):
        return Event("message", row.at, row, _who(work, row.handled_by), remark_of(work, row, _))
    return _written(work, row)


def _written(work: Work, row: Reply | LogEntry) -> Event:
    """Return a clinician's reply or log entry as a timeline event."""
    by = _who(work, row.clinician_id)
    return Event("reply" if isinstance(row, Reply) else "log", row.at, row, by)


def _who(work: Work, clinician_id: int | None) -> Clinician | None:
    """Return the clinician with this id, or None if there is no id."""
    return work.get(Clinician, clinician_id) if clinician_id else None
