"""`step` takes a state and an event, and gives the new state and what must be done."""

import datetime as dt
import re
from dataclasses import replace

from bot.conversation.actions import act
from bot.conversation.after_danger import (
    ask_safety_questions_if_due,
    go_on_after_danger,
    leave_safety_questions,
)
from bot.conversation.events import (
    NO_SCREEN,
    Attachment,
    Edited,
    Event,
    Heard,
    LeftInBox,
    NoteLeft,
    Nudge,
    RiskFound,
    SafetyAnswered,
    Tap,
    Turn,
    Typed,
    Untaken,
    Voice,
)
from bot.conversation.handlers import handler
from bot.conversation.moves import Moves
from bot.conversation.notes import leave_note, report_wish_for_erasure
from bot.conversation.phases import ANSWERING, INTERVIEW, SAFETY, SAFETY_QUESTION_LIFE
from bot.conversation.reading.replies import read_reply
from bot.conversation.risk_check import Command, Input, LateTap, Text
from bot.conversation.screens import Screens, with_choice
from bot.conversation.state import CONSENT_VERSION, State, Surroundings
from bot.conversation.typed_words import take_words
from bot.conversation.voice.replying import no_answer_in, receipt
from bot.message import Message
from bot.speech.audio import SPOKEN

_COMMAND = re.compile(r"\s*[/／]([A-Za-z_]+)(?:@\w+)?(?:\s+(.*))?", re.DOTALL)
_COMMANDS = (
    *("start", "back", "skip", "pause", "language"),
    *("pictures", "stop", "checkin", "withdraw"),
)
# A stale tap this soon after a new screen is the second half of a double tap.
_DOUBLE_TAP = dt.timedelta(seconds=3)


def parse_command(text: str) -> tuple[str, str] | None:
    """Split a line such as `/start CODE` into its lower-case name and the rest, or return None."""
    found = _COMMAND.fullmatch(text)
    return (found[1].lower(), (found[2] or "").strip()) if found else None


def step(state: State, event: Event, around: Surroundings) -> Turn:
    """Apply one event, and return the `Turn`: the new state, the effects and what to send.

    The given state is not changed, and nothing is stored or sent here.
    """
    moves = _start_turn(state, around)
    _receive(moves, event)
    if state.underlying in SAFETY and around.away_for >= SAFETY_QUESTION_LIFE:
        leave_safety_questions(moves)
    ask_safety_questions_if_due(moves)
    _show_current_terms(moves)
    turn = moves.turn
    if moves.has_new_screen:
        turn.state.screen += 1
        moves.risk.remember_screen()
        turn.state.unclear = 0
        turn.redraw = False
        if not turn.record:
            turn.set_record(Screens(state, around).current().parts)
    if moves.sends_screen:
        turn.screen = moves.screens.current()
        if turn.state.phase == "consent":
            turn.state.terms = CONSENT_VERSION
    return turn


def _show_current_terms(moves: Moves) -> None:
    """Put the clinic's newest text on a consent screen that is about to be shown.

    Another text makes it a new screen, so that a button under the old one agrees to nothing.
    """
    state = moves.state
    if state.phase != "consent" or not (moves.sends_screen or moves.has_new_screen):
        return
    current = moves.around.consent_texts.current
    if state.own_terms != current:
        state.own_terms = current
        moves.has_new_screen = True
    if current:
        was_sent = state.is_own_terms_sent and not moves.has_new_screen
        state.is_own_terms_sent = was_sent or (moves.sends_screen and moves.around.has_commands)


def find_danger(state: State, untaken: Untaken, around: Surroundings) -> Turn:
    """Return only the alerts and the advice that some input calls for. The interview stays put."""
    moves = _start_turn(state, around)
    moves.risk.check(_as_input(untaken))
    return moves.turn


def _start_turn(state: State, around: Surroundings) -> Moves:
    """Make the `Moves` for a new turn, and record the live screen if it asks about danger."""
    moves = Moves(state, around)
    if state.watched is None or state.screen not in state.watched.screens:
        moves.risk.remember_screen()  # a state that an earlier release stored has no note of it
    return moves


def _as_input(untaken: Untaken) -> Input:
    """Convert input that a channel refused to a `LateTap`, `Command` or `Text` for `RiskCheck`."""
    if untaken.action is not None:
        return LateTap(untaken.screen or 0, untaken.action)
    command = parse_command(untaken.text)
    if command:
        return Command(untaken.text, *command, untaken.screen)
    return Text(untaken.text, untaken.screen)


def _receive(moves: Moves, event: Event) -> None:
    """Hand an event to the function for its kind."""
    match event:
        case Tap():
            _on_tap(moves, event)
        case Typed(text, is_stale=True):
            _on_stale_typed(moves, text, event.seen)
        case Typed(text, at):
            _on_typed(moves, text, at)
        case Attachment(voice=Voice() as voice):
            _on_voice(moves, voice, event.caption)
        case Heard():
            _on_transcript(moves, event)
        case Edited() | Attachment():
            _on_unreadable(moves, event)
        case Untaken():
            _on_untaken(moves, event)
        case LeftInBox():
            _on_left_in_box(moves, event)
        case Nudge():
            _on_nudge(moves, event)


def _on_tap(moves: Moves, tap: Tap) -> None:
    """Do a tapped button's action, or only show a toast if the tap is stale or too quick.

    A stale tap, on a screen that has gone, is still checked for danger. The live screen is then
    shown again, unless it was a double tap.
    """
    _ = moves.screens.words
    screen = moves.screens.current()
    button = moves.screens.button_for(tap.action, screen)
    if tap.screen != moves.state.screen or button is None:
        moves.turn.toast = _("That button is from earlier. Please read the newest message.")
        moves.sends_screen = tap.after > _DOUBLE_TAP or moves.state.lapsed
        # A quick tap on another button may be a correction, and so may tell of danger.
        if moves.sends_screen or (tap.screen, tap.action) != moves.state.last_watched_tap:
            moves.risk.check(LateTap(tap.screen, tap.action))
        if moves.sends_screen and moves.state.phase == "done" and not moves.state.safety_due:
            moves.open()
    elif moves.around.tap_guard and tap.after < moves.around.tap_guard:
        moves.turn.toast = moves.screens.too_quick()
    else:
        if moves.risk.asked_on():
            moves.state.last_watched_tap = (tap.screen, tap.action)
        act(moves, tap.action)
        if moves.has_new_screen and moves.turn.record is None and button.role != "control":
            moves.turn.set_record(with_choice(screen, button))


def _on_stale_typed(moves: Moves, text: str, seen: int | None) -> None:
    """Check words typed under an old screen for danger, keep them as a note, and reply.

    They cannot answer, skip or go back from a question that the person has not seen. Other
    commands, and words sent while nothing is being asked, are handled as usual. `seen` is the
    number of the old screen.
    """
    _ = moves.screens.words
    command = parse_command(text)
    asked = seen if seen is not None and moves.risk.asked_on(seen) else None
    is_idle = handler(moves).is_idle
    if (command and command[0] not in ("skip", "back")) or (is_idle and asked is None):
        _on_typed(moves, text, None)
        return
    is_urgent = (
        moves.risk.check(Text(text, screen=asked, is_reply=asked is not None))
        and moves.risk.is_urgent
    )
    if moves.screens.keeps_words:
        moves.turn.effects.append(NoteLeft("text", text))
    if is_urgent:
        go_on_after_danger(moves)
        return
    reading = read_reply(text, moves.screens.expected())
    if is_idle and moves.screens.keeps_words:
        reply = _.html("Thank you. I will pass that on to the care team.")
    elif reading.code or reading.command:
        reply = _.html("The question has changed, so I did not take that. Please answer below.")
    else:
        reply = moves.screens.not_understood()
    moves.say(reply)
    moves.sends_screen = True


def _on_typed(moves: Moves, text: str, at: dt.datetime | None) -> None:
    """Run a typed command, or else hand the line to `take_words`.

    A command is checked for danger first. Any words after it are kept as a note; without consent
    they are only checked for a wish for erasure. An unknown command shows the help.
    """
    command = parse_command(text)
    if command:
        name, rest = command
        moves.risk.check(Command(text, name, rest))
        if not moves.screens.keeps_words:
            report_wish_for_erasure(moves, text)
        elif rest:
            leave_note(moves, NoteLeft("text", rest))
        act(moves, name if name in _COMMANDS else "help")
    else:
        take_words(moves, text, at)


def _on_untaken(moves: Moves, untaken: Untaken) -> None:
    """Check input that a channel refused for danger, and otherwise ignore it.

    If it raises an alert, its text is kept as a note and the interview goes on as after any danger.
    """
    if not moves.risk.check(_as_input(untaken)):
        return
    if untaken.text:
        leave_note(moves, NoteLeft("text", untaken.text))
    go_on_after_danger(moves)


def _on_left_in_box(moves: Moves, left: LeftInBox) -> None:
    """Handle words that were left in the text box when a button was used, and then the button.

    The words are checked for danger and, with consent, kept as a note. The person gets crisis
    advice, or else is told whether the words were kept.
    """
    _ = moves.screens.words
    is_danger = moves.risk.check(_as_input(Untaken(left.text, left.screen)))
    is_kept = moves.screens.keeps_words
    leave_note(moves, NoteLeft("text", left.text))
    advice = moves.turn.said
    moves.turn.said = []
    if left.sent_with:
        _receive(moves, left.sent_with)
    if not is_kept:  # the button may have given consent
        is_kept = moves.screens.keeps_words
        leave_note(moves, NoteLeft("text", left.text))
    if not is_kept:
        report_wish_for_erasure(moves, left.text)
        thanks = _.html("What you typed was **not kept**, because there is no consent to keep it.")
    elif moves.around.role == "clinician":
        thanks = _.html("What you typed is kept as a note.")
    else:
        thanks = _.html("I will pass on what you typed to the care team.")
    after = [each for each in moves.turn.said if each not in advice]
    moves.turn.said = [*advice, *after] if is_danger else [Message(thanks), *after]
    moves.sends_screen = moves.sends_screen or (
        left.sent_with is None and moves.state.phase in INTERVIEW
    )


def _on_voice(moves: Moves, voice: Voice, caption: str) -> None:
    """Acknowledge a voice message, keep it as a note, and check its caption for danger.

    At a question about danger, the message alerts without waiting for a transcript.
    """
    asked = voice.screen if voice.screen is not None and moves.risk.asked_on(voice.screen) else None
    moves.risk.check(Text(caption, screen=asked))
    moves.turn.said.insert(0, Message(receipt(moves.screens, voice)))
    leave_note(moves, NoteLeft("voice", caption, voice=voice))
    moves.sends_screen = not handler(moves).is_idle


def _on_transcript(moves: Moves, heard: Heard) -> None:
    """Offer a transcript as an answer to confirm, or else check it for danger.

    If it is neither, and its screen is still open, a spoken "help" or "pause" is obeyed. For other
    words at a question, the person is asked to tap or type.
    """
    text = heard.text
    screen = NO_SCREEN if heard.screen is None else heard.screen
    is_asked = heard.is_open and moves.state.phase in ANSWERING
    reading = read_reply(heard.meant, moves.screens.asking.expected) if is_asked else None
    if reading and reading.code and not (moves.is_checklist or moves.risk.may_be_misread(text)):
        moves.propose(moves.screens.asking.code_for(reading.code), SPOKEN + text)
        if moves.takes_text and moves.risk.found and moves.risk.is_urgent:
            go_on_after_danger(moves)
    elif text and moves.risk.check(Text(text, screen=screen)):
        _mark_as_spoken(moves.turn, text)
        if moves.risk.is_urgent:
            go_on_after_danger(moves)
    elif reading and reading.command in ("help", "pause"):
        act(moves, reading.command)
    elif heard.is_open and moves.state.phase in (*ANSWERING, *SAFETY):
        moves.say(no_answer_in(heard, moves.screens.words))
        moves.sends_screen = True


def _on_unreadable(moves: Moves, event: Edited | Attachment) -> None:
    """Check an edit or an attachment for danger, and keep it as a note unless it is a sticker.

    The person is told that it cannot be used, unless its words raised an alert.
    """
    _ = moves.screens.words
    if isinstance(event, Edited):
        note = NoteLeft("edit", event.text)
        hint = _.html("Editing a message does not change an answer. To change one, use /back.")
    else:
        note = NoteLeft(event.kind, event.caption)
        hint = _.html("I can only read text and buttons, so the care team will not see that.")
    if note.kind == "voice":
        hint = _.html(
            "I cannot listen to voice messages. To speak instead of typing, "
            "tap the **microphone on your keyboard**."
        )
    if not (moves.risk.check(Text(note.text, is_reply=note.kind != "edit")) and note.text):
        moves.turn.said.insert(0, Message(hint))
    if note.kind != "sticker":
        leave_note(moves, note)
    moves.sends_screen = not handler(moves).is_idle


def _on_nudge(moves: Moves, nudge: Nudge) -> None:
    """Act on an event that comes from the clinic, and not from the person.

    `opened` resumes the conversation, `outage` repeats the live screen, and `expired` ends the
    interview silently. `assigned` and `reminded` tell of waiting questions, unless the person has
    stopped or declined.
    """
    phase = moves.state.underlying
    if nudge.cause == "opened":
        moves.open()
    elif nudge.cause == "outage":
        moves.sends_screen = moves.state.phase in (*INTERVIEW, "language", "consent")
    elif nudge.cause == "expired":
        if moves.state.request:
            is_under_way = moves.state.has_begun or phase in ANSWERING
            moves.state.lapsed |= is_under_way
            moves.state.unwanted |= is_under_way and nudge.is_unwanted
            moves.end("finish")
            moves.sends_screen = False
    elif phase not in ("stopped", "declined"):
        _invite(moves, reminder=nudge.cause == "reminded")


def _invite(moves: Moves, *, reminder: bool) -> None:
    """Tell of waiting questions, and begin them if nothing else is under way."""
    _ = moves.screens.words
    state = moves.state
    waiting = moves.around.waiting()
    if waiting is None and not (reminder and state.has_begun):
        return
    moves.sends_screen = True
    if reminder:
        moves.say(_.html("A gentle reminder: the care team has some questions waiting."))
    if state.underlying in ("language", "consent") or (state.after_safety and not state.has_begun):
        return
    if state.has_begun:
        if not reminder:
            moves.say(_.html("The care team has sent more questions. They will follow these."))
    elif waiting and (not state.request or state.request.assignment != waiting.assignment):
        moves.end("finish")
        moves.go_idle()


def _mark_as_spoken(turn: Turn, text: str) -> None:
    """Replace the words quoted by this turn's alerts with the transcript, marked as spoken."""
    turn.effects[:] = [
        replace(each, words=SPOKEN + text)
        if isinstance(each, RiskFound | SafetyAnswered) and each.words
        else each
        for each in turn.effects
    ]
