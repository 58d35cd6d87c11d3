"""What has come in about a patient while an alert was open."""

import hashlib
from dataclasses import dataclass, field

from sqlmodel import col, func, select

from bot.clinic.alert_quotes import quoted_keys
from bot.clinic.transaction import Work
from bot.store.records import Alert, Note, Recording


@dataclass(frozen=True)
class News:
    """Messages and further alerts, each oldest first. No message is one that raised an alert."""

    notes: list[Note] = field(default_factory=list)
    alerts: list[Alert] = field(default_factory=list)


def news_of(work: Work, alert: Alert) -> News:
    """Return a patient's messages and further alerts since an alert was raised.

    Messages that raised an alert are left out. A closed alert has only the messages up to its
    closing, and a routine flag has no news.
    """
    if alert.kind == "flag":
        return News()
    since = select(Note).where(
        Note.patient_id == alert.patient_id, Note.role != "clinician", Note.at >= alert.raised_at
    )
    if alert.closed_at:
        since = since.where(Note.at <= alert.closed_at)
    later = _later_alerts(work, alert)
    notes = work.all(since.order_by(col(Note.id)))
    for each in (alert, *later) if notes else ():
        keys = quoted_keys(work, each)
        notes = [note for note in notes if not _raised(note, each, keys)]
    return News(notes, later)


def _raised(note: Note, alert: Alert, keys: set[str]) -> bool:
    """Say whether a message raised this alert. One that was added to it later is news."""
    return note.kind != "voice" and note.message_key in keys and note.at == alert.raised_at


def _later_alerts(work: Work, alert: Alert) -> list[Alert]:
    """Return the patient's other alerts, except flags, that were raised or sounded since this one.

    Those that only repeat its message are left out. A closed alert or a paper form's has none.
    """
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
    return [each for each in found if each.subject or not _only_repeats(work, each, alert)]


def _only_repeats(work: Work, other: Alert, alert: Alert) -> bool:
    """Say whether the other alert was raised with this one, and quotes no further message."""
    if other.raised_at != alert.raised_at:
        return False
    keys = quoted_keys(work, other)
    return bool(keys) and keys <= quoted_keys(work, alert)


def revision_of(work: Work, news: News) -> str:
    """Return a hash of an alert's news that changes when more comes in, or "" if it has none."""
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
