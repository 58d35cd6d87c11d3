"""One turn of a conversation: load its state, step the engine, store and send what follows."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, NamedTuple

from markupsafe import escape
from sqlalchemy import BindParameter, bindparam
from sqlmodel import col, select

from bot.clinic.editions import instrument_of, keep_new_editions
from bot.clinic.interviews import after_answering
from bot.clinic.interviews.focus import SKEW, has_live_prompt, is_ahead
from bot.clinic.interviews.next_questions import checkin_request, offers_for, waiting_request
from bot.clinic.interviews.recording import Recorder, expiry_of
from bot.clinic.interviews.withdrawal import is_barred
from bot.clinic.interviews.written_to import was_written_to
from bot.clinic.outbox import addresses, messages, payloads, rows
from bot.clinic.people import conversation_ids_of
from bot.clinic.transaction import Work
from bot.conversation.engine import find_danger, step
from bot.conversation.events import (
    NO_SCREEN,
    Event,
    InterviewEnded,
    LeftInBox,
    Nudge,
    Tap,
    Turn,
    Typed,
    Untaken,
)
from bot.conversation.phases import ANSWERING, INTERVIEW, Phase
from bot.conversation.reading.expected import Expected
from bot.conversation.screens import Screens
from bot.conversation.state import CONSENT_VERSION, State, Surroundings
from bot.instruments.item import Role
from bot.language import Words
from bot.message import Button, Message, as_text, shorten
from bot.message.parts import Chosen, CrisisAdvice, Paragraph, Parts
from bot.store.people import Address, Conversation, Patient, Person
from bot.store.queues import Priority
from bot.store.records import ChatLine

ChannelName = str
MAX_TEXT = 4096
# Someone who answered this recently is not interrupted with another patient's questions.
_BUSY = dt.timedelta(minutes=30)


class Line(NamedTuple):
    """A `ChatLine` to read, at a fraction of a row's cost."""

    id: int
    conversation_id: int
    kind: str
    html: str
    at: dt.datetime
    answer: str | None = None
    numbers: Sequence[str] | None = None


_CHAT: BindParameter[int] = bindparam("conversation")
_LATEST_LINES = (
    select(*(getattr(ChatLine, name) for name in Line._fields))
    # A range keeps the chat in the sort order, so both databases use its index. With "=",
    # PostgreSQL sorts by id alone, and may walk back through every chat's lines.
    .where(col(ChatLine.conversation_id).between(_CHAT, _CHAT))
    .order_by(col(ChatLine.conversation_id).desc(), col(ChatLine.id).desc())
    .limit(bindparam("most"))
)


@dataclass(frozen=True)
class Pressed:
    """A button's data as a channel received it. It is the user's input, and may be anything."""

    data: str
    at: dt.datetime

    @property
    def conversation_id(self) -> int | None:
        """The conversation that the button's data names, or None if it begins with no id."""
        first = self.data.partition(":")[0]
        return int(first) if first.isascii() and first.isdigit() and len(first) < 19 else None

    @property
    def screen(self) -> int:
        """Return the screen number in the button's data, or `NO_SCREEN` if it has no valid one."""
        second = self.data.partition(":")[2].partition(":")[0]
        is_number = second.isascii() and second.isdigit() and len(second) < 10
        return int(second) if is_number else NO_SCREEN

    @property
    def action(self) -> str:
        """Return the part of the button's data that follows its conversation and screen."""
        return self.data.partition(":")[2].partition(":")[2]


def open_conversation(
    work: Work,
    person: Person,
    patient: Patient,
    role: Role,
    *,
    bedside: bool = False,
    asks_language: bool = False,
) -> Conversation:
    """Create a conversation between a person and the bot about one patient."""
    first: Phase = "done" if role == "clinician" else "language" if asks_language else "consent"
    state = State(language=person.language, phase=first, terms=CONSENT_VERSION)
    state.own_terms = work.clinic.consent_texts.current
    state.pictures = patient.pictures and role != "clinician"
    conversation = Conversation(
        person_id=person.id,
        patient_id=patient.id,
        role=role,
        state=state.model_dump(mode="json"),
        phase=state.phase,
        shown_at=work.now,
        active_at=work.now,
        linked_at=work.now,
        bedside=bedside,
    )
    return work.add(conversation)


def converse(
    work: Work,
    conversation: Conversation,
    event: Event | Pressed,
    channel: ChannelName,
    left_in_box: LeftInBox | None = None,
) -> list[Turn]:
    """Run what a person did through the engine, store and send the outcome, and return the turns.

    The first turn is the reply. If it finishes an interview, the calendar file is sent and a second
    turn opens any waiting questions. An expired interview is closed beforehand. Channels call
    `intake.receive`, which also deals with a conversation that has ended.
    """
    person = hold_conversation(work, conversation)
    if is_ahead(work, conversation.shown_at):  # or every tap would be too quick
        for address in person.addresses:
            rows.date_back_screens(work, address, SKEW)
        conversation.shown_at = work.now - dt.timedelta(minutes=1)
    if conversation.expires_at and conversation.expires_at <= work.now:
        _take(work, conversation, Nudge("expired"), None)
    if isinstance(event, Pressed):
        event = _as_tap(conversation, event)
    if _chat_in(work, person, channel) is None:
        for each in (left_in_box, event):
            if isinstance(each, Typed | Untaken | LeftInBox) and each.text:
                _write_typed(work, conversation, each.text)
    if left_in_box:
        event = replace(left_in_box, sent_with=event)
    turns = [_take(work, conversation, event, channel)]
    conversation.active_at = work.now
    if InterviewEnded(finished=True) in turns[0].effects:
        _send_calendar(work, _chat_in(work, person, channel), conversation)
        turns.append(_take(work, conversation, Nudge("assigned"), channel))
    return turns


def _send_calendar(work: Work, chat: Address | None, conversation: Conversation) -> None:
    """Queue the calendar file of the next questions, if there is one and the chat takes files."""
    takes_files = chat and work.clinic.channels[chat.channel].has_pictures
    if chat and takes_files and (content := after_answering.calendar_file(work, conversation)):
        file = payloads.File.holding(after_answering.CALENDAR_FILE, content).stored()
        rows.add(work, chat, "file", file, Priority.REPLY, patient_id=conversation.patient_id)


def danger_in(work: Work, conversation: Conversation, words: Untaken) -> Turn:
    """Return the alerts and advice that this input calls for. Nothing is stored or sent."""
    return find_danger(_state(work, conversation), words, _surroundings(work, conversation))


def tell(work: Work, conversation: Conversation, said: list[Message], channel: ChannelName) -> None:
    """Queue messages for a messenger, or add them to the web chat, without taking a turn."""
    chat = _chat_in(work, work.get(Person, conversation.person_id), channel)
    for message in said:
        if chat:
            messages.send(work, chat, message, Priority.REPLY, patient_id=conversation.patient_id)
        else:
            _write_message(work, conversation, message)


def nudge(work: Work, conversation: Conversation, event: Nudge, *, in_chat: bool = True) -> None:
    """Take a turn that the clinic starts, and send it to the person's messenger if `in_chat`.

    A browser shows the outcome when it is next opened. If the messenger is busy with something
    else, only an expiry is taken, and at most the person is told that questions are waiting.
    """
    person = hold_conversation(work, conversation)
    if event.cause != "expired" and conversation.expires_at and conversation.expires_at <= work.now:
        _take(work, conversation, Nudge("expired"), None)
    chat = addresses.chat_of(work, person) if in_chat else None
    if event.cause == "expired" or not (chat and _is_busy_elsewhere(work, chat, conversation)):
        _take(work, conversation, event, chat.channel if chat else None, Priority.ROUTINE)
    elif event.cause != "outage" and conversation.phase not in ("stopped", "declined"):
        _ = Words(person.language)
        title = work.get(Patient, conversation.patient_id).title
        text = _.html("Questions about **{patient}** are waiting too.", patient=title)
        message = Message(text, ((switch_button(work, conversation),),))
        messages.send(work, chat, message, Priority.ROUTINE, patient_id=conversation.patient_id)


def take_back(work: Work, conversations: list[Conversation]) -> None:
    """End the open questions in these conversations, and report what was answered as incomplete.

    A caregiver whose patient has withdrawn is also told that the questions are closed.
    """
    for conversation in conversations:
        nudge(work, conversation, Nudge("expired", is_unwanted=True))
        if is_barred(work, conversation):
            _tell_of_closing(work, conversation)


def _tell_of_closing(work: Work, conversation: Conversation) -> None:
    """Tell the person, if they have a messenger, that the questions are closed, but not why."""
    chat = addresses.chat_of(work, work.get(Person, conversation.person_id))
    if chat:
        screens = Screens(_state(work, conversation), _surroundings(work, conversation))
        _ = screens.words
        text = screens.addressed(
            _.html("These questions are now closed. There is no need to answer.")
        )
        messages.send(work, chat, Message(text), patient_id=conversation.patient_id)


def _chat_in(work: Work, person: Person, name: str | None) -> Address | None:
    """Return a person's address in the named channel, or None unless that is a messenger."""
    channel = work.clinic.channels.get(name or "")
    return person.address_in(name) if channel and channel.has_buttons else None


def switch_button(work: Work, conversation: Conversation) -> Button:
    """Return the button that opens this conversation, labelled with its patient."""
    title = work.get(Patient, conversation.patient_id).title
    return Button(shorten(title, 32), f"{conversation.id}:open")


def _is_busy_elsewhere(work: Work, chat: Address, conversation: Conversation) -> bool:
    """Return whether a chat awaits a clinician's typing, or is active in another interview."""
    if has_live_prompt(work, chat):  # what they are typing must not become this chat's note
        return True
    if chat.focus in (None, conversation.id):
        return False
    other = work.session.get(Conversation, chat.focus)
    if other is None or other.revoked_at:
        return False
    return other.phase in INTERVIEW and work.now - other.active_at < _BUSY


def hold_conversation(work: Work, conversation: Conversation) -> Person:
    """Lock a conversation's person and then the conversation, and return the person."""
    person = work.lock(Person, conversation.person_id)
    work.lock(Conversation, conversation.id)
    return person


def _as_tap(conversation: Conversation, pressed: Pressed) -> Event:
    """Return the event for a pressed button: a tap, or a nudge if it opens the conversation."""
    if pressed.data.split(":")[1:2] == ["open"]:
        return Nudge("opened")
    return Tap(pressed.screen, pressed.action, pressed.at - conversation.shown_at)


def _state(work: Work, conversation: Conversation) -> State:
    """Return a conversation's stored state, in its person's present language."""
    language = work.get(Person, conversation.person_id).language
    return State.model_validate(conversation.state | {"language": language})


def _surroundings(
    work: Work, conversation: Conversation, name: ChannelName | None = None
) -> Surroundings:
    """Gather what the conversation engine needs to know of the patient, clinic and channel."""
    channel = work.clinic.channels.get(name or "")
    patient = work.get(Patient, conversation.patient_id)
    is_patient = conversation.role == "patient"
    has_buttons = bool(channel and channel.has_buttons)
    return Surroundings(
        role=conversation.role,
        patient=patient.title if conversation.role == "clinician" else patient.name or patient.code,
        crisis=work.clinic.crisis,
        zone=work.zone_of(patient),
        today=work.now.astimezone(work.zone_of(patient)).date(),
        shown_at=conversation.shown_at,
        tap_guard=dt.timedelta(milliseconds=work.settings.tap_guard_ms),
        instrument=partial(instrument_of, work),
        waiting=partial(waiting_request, work, conversation),
        checkin=partial(checkin_request, work),
        offers=partial(offers_for, work, conversation),
        risks=work.clinic.risk_phrases.find,
        has_concern=work.clinic.risk_phrases.has_concern,
        answer_has_concern=work.clinic.risk_phrases.answer_has_concern,
        clinic=work.settings.clinic_name,
        consent_texts=work.clinic.consent_texts,
        channel_terms=channel.consent_terms if channel else (),
        has_commands=has_buttons,
        away_for=work.now - conversation.active_at,
        ending=partial(after_answering.ending, work, conversation),
        was_written_to=partial(was_written_to, work, conversation, has_buttons),
        read_at=partial(after_answering.last_read_at, work, conversation),
        expires_at=conversation.expires_at,
        expiry_of=partial(expiry_of, work),
        names_patient=is_patient and len(conversation_ids_of(work, conversation.person_id)) > 1,
    )


def _take(
    work: Work,
    conversation: Conversation,
    event: Event,
    channel: ChannelName | None,
    priority: Priority = Priority.REPLY,
) -> Turn:
    """Run one event through the engine, store the new state and effects, and return the turn.

    The reply is queued for a messenger or written to the web chat. Questions that the turn has made
    unwanted are taken back from other conversations.
    """
    person = work.get(Person, conversation.person_id)
    before = _state(work, conversation)
    turn = step(before, event, _surroundings(work, conversation, channel))
    state = turn.state
    keep_new_editions(work, before.request, state.request)
    conversation.state = state.model_dump(mode="json", exclude_defaults=True)
    conversation.phase = state.phase
    if state.language != before.language:
        person.language = state.language
    is_new_screen = state.screen != before.screen
    if is_new_screen:
        conversation.shown_at = work.now
    if turn.screen:
        turn.screen = _with_data(turn.screen, conversation, state)
    chat = _chat_in(work, person, channel)
    if chat:
        _post(work, chat, conversation, turn, before.screen, priority)
    else:
        if turn.record and not isinstance(event, Nudge):
            _write_line(work, conversation, "record", turn.record_parts)
        for message in turn.said:
            _write_message(work, conversation, message)
    recorder = Recorder(work, conversation, state, channel or "")
    if before.request and before.form.is_sent:
        recorder.corrected = before.request.editions[before.place]
    recorder.record(turn.effects)
    take_back(work, recorder.unwanted)
    return turn


def _with_data(screen: Message, conversation: Conversation, state: State) -> Message:
    """Return a screen with its conversation's and its own number before each button's action."""
    prefix = f"{conversation.id}:{state.screen}:"
    keyboard = [[each.with_action(prefix + each.action) for each in row] for row in screen.keyboard]
    return replace(screen, keyboard=tuple(map(tuple, keyboard)))


def _post(
    work: Work, chat: Address, conversation: Conversation, turn: Turn, left: int, priority: Priority
) -> None:
    """Queue a turn's messages and screen for a messenger.

    `left` is the number of the screen before the turn, which is edited to show the answer. Sending
    a screen also gives the chat's focus to this conversation and ends any prompt.
    """
    patient_id = conversation.patient_id
    key = f"{conversation.id}:{turn.state.screen}"
    send = partial(messages.send, work, chat, priority=priority, patient_id=patient_id)
    for message in turn.said:
        send(message)
    if turn.screen and turn.redraw:
        messages.edit(work, chat, key, turn.screen, patient_id)
    elif turn.screen:
        if (chat.focus, chat.prompt) != (conversation.id, None):  # spares each turn a write
            chat.focus = conversation.id
            chat.prompt = None
        send(turn.screen, screen=key, is_new_screen=turn.state.screen != left)
    if turn.record:
        messages.edit(work, chat, f"{conversation.id}:{left}", Message(turn.record), patient_id)


def _write_typed(work: Work, conversation: Conversation, text: str) -> None:
    """Add a person's words to the chat. Without consent, an empty line marks only their place."""
    screens = Screens(_state(work, conversation), _surroundings(work, conversation))
    words = Paragraph(escape(text if screens.keeps_words else ""))
    _write_line(work, conversation, "typed", (words,))


def _write_message(work: Work, conversation: Conversation, message: Message) -> None:
    """Add a message from the bot to the lines of the web chat."""
    _write_line(work, conversation, "urgent" if message.urgent else "said", message.parts)


def _write_line(
    work: Work,
    conversation: Conversation,
    kind: Literal["said", "urgent", "record", "typed"],
    parts: Parts,
) -> None:
    """Add a line to the web chat, keeping apart the answer and the numbers that its page needs."""
    html = as_text(part for part in parts if not isinstance(part, Chosen))
    answer = "".join(part.text for part in parts if isinstance(part, Chosen))
    advice = [part for part in parts if isinstance(part, CrisisAdvice)]
    work.append(
        ChatLine,
        conversation_id=conversation.id,
        kind=kind,
        html=str(html),
        answer=str(answer),
        numbers=[number for part in advice for number in part.numbers],
        at=work.now,
    )


def live_screen(work: Work, conversation: Conversation) -> Message:
    """Return the current screen, for a channel that draws the whole chat each time."""
    state = _state(work, conversation)
    screen = Screens(state, _surroundings(work, conversation)).current()
    return _with_data(screen, conversation, state)


def expected_reply(work: Work, conversation: Conversation) -> Expected:
    """Return what the open question accepts, or an empty `Expected` if no question is open."""
    screens = Screens(_state(work, conversation), _surroundings(work, conversation))
    return screens.asking.expected if conversation.phase in ANSWERING else Expected()


def recent_lines(work: Work, conversation: Conversation, most: int) -> list[Line]:
    """Return the last lines of a web chat, oldest first."""
    newest_first = work.columns(_LATEST_LINES, conversation=conversation.id, most=most)
    return list(map(Line._make, reversed(newest_first)))
