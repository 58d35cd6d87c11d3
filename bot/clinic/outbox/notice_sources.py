"""What a queued notice is about, so that it can be worded again at delivery."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class OfAlert:
    """An alert, or news of one."""

    alert_id: int
    heading: str | None  # untranslated

    def stored(self) -> dict[str, Any]:
        """Return this source as the JSON that an outbox row keeps."""
        return {"alert": self.alert_id, "heading": self.heading}


@dataclass(frozen=True)
class OfEscalatedNotes:
    """Patients' messages that have waited too long."""

    note_ids: list[int]

    def stored(self) -> dict[str, Any]:
        """Return this source as the JSON that an outbox row keeps."""
        return {"escalated": self.note_ids}


@dataclass(frozen=True)
class OfInterview:
    """An interview's summary."""

    interview_id: int

    def stored(self) -> dict[str, Any]:
        """Return this source as the JSON that an outbox row keeps."""
        return {"interview": self.interview_id}


@dataclass(frozen=True)
class OfNotes:
    """A patient's new messages."""

    note_ids: list[int]

    def stored(self) -> dict[str, Any]:
        """Return this source as the JSON that an outbox row keeps."""
        return {"notes": self.note_ids}


@dataclass(frozen=True)
class OfDigest:
    """A daily digest."""

    interview_ids: list[int]
    overdue_patient_ids: list[int]

    def stored(self) -> dict[str, Any]:
        """Return this source as the JSON that an outbox row keeps."""
        return {"interviews": self.interview_ids, "overdue": self.overdue_patient_ids}


@dataclass(frozen=True)
class FixedWords:
    """The words themselves, for a notice that no record stands behind."""

    brief: str
    details: str  # HTML
    path: str

    def stored(self) -> dict[str, Any]:
        """Return this source as the JSON that an outbox row keeps."""
        return {"brief": self.brief, "details": self.details, "path": self.path}


Source = OfAlert | OfEscalatedNotes | OfInterview | OfNotes | OfDigest | FixedWords


def read(stored: dict[str, Any]) -> Source | None:
    """Return the source that a notice stored, or None if it stored none."""
    match stored:
        case {"alert": alert_id}:
            return OfAlert(alert_id, stored.get("heading"))
        case {"escalated": note_ids}:
            return OfEscalatedNotes(note_ids)
        case {"interview": interview_id}:
            return OfInterview(interview_id)
        case {"notes": note_ids}:
            return OfNotes(note_ids)
        case {"interviews": interview_ids, "overdue": patient_ids}:
            return OfDigest(interview_ids, patient_ids)
        case {"brief": brief, "details": details, "path": path}:
            return FixedWords(brief, details, path)
    return None
