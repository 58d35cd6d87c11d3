"""What follows from fetching and transcribing a recording. Each step can be taken again."""

import datetime as dt
from dataclasses import dataclass, replace

from markupsafe import Markup
from sqlmodel import select

from bot.clinic.attention import alerts
from bot.clinic.interviews import intake, voice_messages
from bot.clinic.interviews.focus import screen_number
from bot.clinic.interviews.turns import expected_reply, hold_conversation
from bot.clinic.outbox import messages
from bot.clinic.transaction import Work
from bot.conversation.events import Heard
from bot.conversation.reading.expected import Expected
from bot.conversation.voice.replying import too_long
from bot.language import Language, Words
from bot.message import Message, lines, storable
from bot.speech.audio import MAX_BYTES, media_type
from bot.store.people import Conversation, Person
from bot.store.records import Note, Recording

_TRIES = 3  # to transcribe; and to fetch, before the sender is told
_KEEP_FETCHING = dt.timedelta(days=1)
_LONGEST_PAUSE = 300  # seconds


@dataclass(frozen=True)
class ToHear:
    recording_id: int
    audio: bytes
    language: Language
    expected: Expected


def _hold(work: Work, recording_id: int) -> tuple[Recording, Note, Conversation | None] | None:
    """Lock a recording and its conversation, and return the recording, note and conversation.

    Return None if the recording was erased or dealt with meanwhile.
    """
    note = work.first(select(Note).join(Recording).where(Recording.id == recording_id))
    if note is None:
        return None
    if conversation := work.find(Conversation, note.conversation_id):
        hold_conversation(work, conversation)
    recording = work.lock(Recording, recording_id)
    return (recording, note, conversation) if recording.due_at else None


def fetched(work: Work, recording_id: int, audio: bytes | None, *, is_final: bool = False) -> None:
    """Store a recording's downloaded audio or, if it is missing or unusable, schedule another try.

    A recording that is too long, or cannot be had after three tries, is given up. The sender is
    told of that, and of a third failure. `is_final` means the channel says it will always fail.
    """
    if (held := _hold(work, recording_id)) is None or held[0].status != "fetching":
        return
    recording, note, conversation = held
    if audio and len(audio) <= MAX_BYTES and media_type(audio):
        voice_messages.keep_audio(work, recording, audio)
        return
    recording.attempts += 1
    pause = min(_LONGEST_PAUSE, 2 ** min(recording.attempts, 10))
    recording.due_at = work.now + dt.timedelta(seconds=pause)
    is_hopeless = is_final or audio is not None or work.now - note.at > _KEEP_FETCHING
    if audio and len(audio) > MAX_BYTES:
        recording.status = "too_long"
        recording.source = None
        recording.due_at = None
    elif is_hopeless and recording.attempts >= _TRIES:
        recording.status = "lost"
        recording.source = None
        recording.due_at = None
    elif recording.attempts != _TRIES:
        return
    if conversation and not conversation.revoked_at:
        person = work.get(Person, conversation.person_id)
        if chat := person.address_in(recording.channel):
            _ = Words(person.language)
            text = lines([_trouble(recording, _), work.clinic.crisis.disclaimer(_)])
            messages.send(work, chat, Message(text), patient_id=note.patient_id)


def _trouble(recording: Recording, _: Words) -> Markup:
    """Return the message that says a recording is too long, is lost or has not arrived yet."""
    if recording.status == "too_long":
        return too_long(_)
    if recording.status == "lost":
        return _.html("Sorry, your recording was **not saved**. Please send it again, or type.")
    return _.html("Your recording has **not arrived** yet. I keep trying. You can also type.")


def next_to_hear(work: Work, recording_id: int) -> ToHear | None:
    """Count a try at transcribing a recording, and return its audio, language and expected reply.

    Return None if it is dealt with already. After three tries, or with no conversation, record the
    transcription as failed and return None. Counting comes first in case the process crashes.
    """
    if (held := _hold(work, recording_id)) is None:
        return None
    recording, note, conversation = held
    recording.attempts += 1
    if recording.attempts > _TRIES or conversation is None:
        transcribed(work, recording_id, None)
        return None
    is_open = _is_open(work, recording, conversation)
    return ToHear(
        recording.id,
        voice_messages.audio_of(work, note.id) or b"",
        work.get(Person, conversation.person_id).language,
        expected_reply(work, conversation) if is_open else Expected(),
    )


def _is_open(work: Work, recording: Recording, conversation: Conversation) -> bool:
    """Return whether the screen that a recording was spoken under is still showing.

    It is not if the sender's chat has switched to another conversation.
    """
    chat = work.get(Person, conversation.person_id).address_in(recording.channel)
    is_elsewhere = chat is not None and chat.focus not in (None, conversation.id)
    return recording.screen == screen_number(conversation) and not is_elsewhere


def transcribed(work: Work, recording_id: int, heard: Heard | None) -> None:
    """Store a recording's transcript, and pass it to the conversation as the sender's input.

    `heard` is None if transcription failed. Any words are also sent to the clinicians who have the
    patient's open alerts. Nothing is done if the recording was erased or dealt with.
    """
    if (held := _hold(work, recording_id)) is None:
        return
    recording, note, conversation = held
    recording.transcript = storable(heard.text) if heard else None
    recording.due_at = None
    if conversation:
        _take_words(work, conversation, recording, heard)
    if recording.transcript:
        alerts.send_message_to_holders(work, note)


def _take_words(
    work: Work, conversation: Conversation, recording: Recording, heard: Heard | None
) -> None:
    """Pass a recording's transcript to its conversation as the person's input."""
    heard = replace(
        heard or Heard(""),
        text=recording.transcript or "",
        screen=recording.screen,
        is_open=_is_open(work, recording, conversation),
    )
    intake.receive(work, conversation, intake.Input(recording.channel, heard))
