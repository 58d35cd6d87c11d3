"""What has come in about a patient while an alert was open."""

import datetime as dt
import hashlib
from dataclasses import dataclass, field

from sqlmodel import col, func, select

from bot.clinic.transaction import Work
from bot.store.records import Alert, Note, Recording


@dataclass(frozen=True)
class News:
    """Messages and further alerts, each oldest first. No message is one that raised an alert."""

    notes: list[Note] = field(default_factory=list)
    alerts: list[Alert] = field(default_factory=list)


def news_of(work: Work, alert: Alert) -> News:
    """Return what the patient and their caregivers have sent since the alert was raised."""
    if alert.kind == "flag":
        return News()
    since = select(Note).where(
        Note.patient_id == alert.patient_id, Note.role != "clinician", Note.at >= alert.raised_at
    )
    if alert.closed_at:
        since = since.where(Note.at <= alert.closed_at)
    later = _later_alerts(work, alert)
    notes = [
        note
        for note in work.all(since.order_by(col(Note.id)))
        if note.kind == "voice"
        or not any(_was_raised_by(each, note.text, note.at) for each in (alert, *later))
    ]
    return News(notes, later)


def _later_alerts(work: Work, alert: Alert) -> list[Alert]:
    """Further words of danger often raise an alert of their own, and may leave no message."""
    is_from_paper = alert.conversation_id is None and alert.sounded_at is None
    # A closed alert stays readable by a backup, who must not follow the patient through it.
    if alert.closed_at or is_from_paper:
        return []
    others = select(Alert).where(
        Alert.patient_id == alert.patient_id,
        Alert.id != alert.id,
        Alert.kind != "flag",
        col(Alert.sounded_at).is_not(None) | col(Alert.repeat_at).is_not(None),
        func.coalesce(Alert.sounded_at, Alert.raised_at) >= alert.raised_at,
    )
    found = work.all(others.order_by(col(Alert.id)))
    return [
        each
        for each in found
        if each.subject or not _was_raised_by(alert, each.words, each.raised_at)
    ]


def _was_raised_by(alert: Alert, words: str | None, at: dt.datetime) -> bool:
    """The same words at a later time are news: a "yes" may answer another question."""
    return at == alert.raised_at and quotes(alert, words)


def quotes(alert: Alert, words: str | None) -> bool:
    """Whether these words stand whole among the alert's own."""
    return bool(words and alert.words) and f"\n{words}\n" in f"\n{alert.words}\n"


def revision_of(work: Work, news: News) -> str:
    """Return a mark that changes whenever there is more to read. It is empty if there is none."""
    if not (news.notes or news.alerts):
        return ""
    spoken = [note.id for note in news.notes if note.kind == "voice"]
    heard = select(Recording.id).where(
        col(Recording.note_id).in_(spoken), Recording.transcript != ""
    )
    state = (
        [note.id for note in news.notes],
        sorted(work.all(heard)) if spoken else [],
        [
            (each.id, len(each.words or ""), each.figure, each.safety_replies)
            for each in news.alerts
        ],
    )
    return hashlib.sha256(repr(state).encode()).hexdigest()[:12]
