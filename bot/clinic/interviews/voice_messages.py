"""Keeps a voice message with its note, and says what is still to be fetched or transcribed."""

import datetime as dt

from sqlalchemy import bindparam
from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.attention.waiting_messages import note_to_read
from bot.clinic.transaction import Work
from bot.conversation.events import Voice
from bot.errors import RefusedError
from bot.language import N_
from bot.speech.audio import is_playable
from bot.speech.installing import what_is_missing
from bot.store.people import Conversation, Patient
from bot.store.records import Audio, Note, Recording

_WORTH_WAITING = dt.timedelta(minutes=3)
_BEING_HEARD = (
    select(Recording.id)
    .join(Note)
    .where(Note.conversation_id == bindparam("conversation"))
    .where(col(Recording.due_at) > bindparam("since"))
)
_DUE = (
    select(Recording)
    .where(Recording.status == bindparam("status"), col(Recording.due_at) <= bindparam("now"))
    .order_by(col(Recording.due_at), col(Recording.id))
    .limit(bindparam("most"))
)


def can_transcribe(work: Work) -> bool:
    """Say whether the speech model is installed."""
    return what_is_missing(work.settings.speech_dir) is None


def keep(work: Work, note: Note, voice: Voice, channel: str) -> None:
    """Store a note's recording, or note that it is still to be fetched or was too long."""
    recording = work.add(
        Recording(note_id=note.id, channel=channel, screen=voice.screen, status="too_long")
    )
    if voice.audio:
        keep_audio(work, recording, voice.audio)
    elif not voice.is_too_long:
        recording.status = "fetching"
        recording.source = voice.source
        recording.due_at = work.now


def keep_audio(work: Work, recording: Recording, audio: bytes) -> None:
    """Store a recording's sound, and queue it to be transcribed if that is possible."""
    # Not `append`, whose cursor would go on holding the recording.
    work.session.add(Audio(recording_id=recording.id, content=audio))
    recording.status = "kept"
    recording.source = None
    recording.attempts = 0
    recording.is_playable = is_playable(audio)
    recording.due_at = work.now if can_transcribe(work) else None


def due(work: Work, status: str, most: int) -> list[Recording]:
    """Return the recordings in this status that are due to be worked on, oldest first."""
    return work.all(_DUE, status=status, now=work.now, most=most)


def is_being_heard(work: Work, conversation: Conversation) -> bool:
    """Say whether a recent recording in this chat is yet to be fetched or transcribed."""
    since = work.now - _WORTH_WAITING
    return work.value(_BEING_HEARD, conversation=conversation.id, since=since) is not None


def audio_of(work: Work, note_id: int) -> bytes | None:
    """Return a note's sound, if it was kept, with no check of who is asking."""
    return work.first(select(Audio.content).join(Recording).where(Recording.note_id == note_id))


def play(work: Work, note_id: int) -> bytes:
    """Return a message's audio and audit its playing. Refuse if it is missing or forbidden."""
    return _audited_audio(work, note_id, "play_recording")


def download(work: Work, note_id: int) -> bytes:
    """Return a message's audio and audit its download. Refuse if it is missing or forbidden."""
    return _audited_audio(work, note_id, "download_recording")


def _audited_audio(work: Work, note_id: int, action: str) -> bytes:
    """Return a message's audio and audit `action`, or refuse if it has none or may not be read."""
    note = note_to_read(work, note_id)
    audio = audio_of(work, note.id)
    if audio is None:
        raise RefusedError(N_("That message has no recording."))
    patient = work.get(Patient, note.patient_id)
    people.audit_reading(work, patient)
    work.audit(action, patient, str(note.id))
    return audio
