"""What becomes of a typed line that is no command: an answer, a note for the clinic, or both."""

import datetime as dt

from bot.conversation.actions import act
from bot.conversation.after_danger import go_on_after_danger
from bot.conversation.events import NoteLeft
from bot.conversation.handlers import handler
from bot.conversation.moves import Moves
from bot.conversation.notes import leave_note
from bot.conversation.phases import ANSWERING
from bot.conversation.reading.replies import read_reply
from bot.conversation.risk_check import AmbiguousReply, ProposedWords, Text


def take_words(moves: Moves, text: str, at: dt.datetime | None) -> None:
    """Take a typed line as a reply if that is safe, or else check it for danger and keep it.

    It is not taken as a reply if it tells of a risk, or is an answer that came too soon after the
    screen. If it may be meant for a clinician who has just written, it must be confirmed.
    """
    is_too_soon = _is_too_soon(moves, at)
    is_early_answer = is_too_soon and read_reply(text, moves.screens.expected()).code
    if not is_too_soon and _take_as_free_text(moves, text):
        return
    is_doubtful = moves.around.risks(text) or moves.risk.may_be_misread(text)
    if not (is_doubtful or is_early_answer) and _may_be_for_clinician(moves, text):
        _take_after_clinician_wrote(moves, text)
        return
    if not (is_doubtful or is_early_answer) and _take_as_reply(moves, text):
        return
    is_double = is_too_soon and handler(moves).repeats_last_answer(text)
    if (
        not is_double
        and moves.risk.check(Text(text, is_reply=not is_too_soon))
        and moves.risk.is_urgent
    ):
        leave_note(moves, NoteLeft("text", text))
        go_on_after_danger(moves)
    elif is_early_answer:
        _ = moves.screens.words
        leave_note(moves, NoteLeft("text", text))
        moves.say(
            _.html(
                "That came very quickly, so I did not take it as your next answer. "
                "Please **read the message below** first."
            )
        )
        moves.sends_screen = True
    else:
        handler(moves).keep_words(text)


def _take_as_free_text(moves: Moves, text: str) -> bool:
    """Answer a question that asks for free text, and return whether the words did.

    They are the answer even if they tell of danger. If a clinician has just written, they are also
    kept as a note, and the person is asked whether they were the answer.
    """
    if moves.state.phase != "asking" or not moves.takes_text:
        return False
    code = read_reply(text, moves.screens.expected()).code
    if code is None:
        return False
    if moves.around.was_written_to():
        _take_after_clinician_wrote(moves, text)
    else:
        moves.answer(code)
    if moves.risk.found and moves.risk.is_urgent:
        go_on_after_danger(moves)
    return True


def _take_as_reply(moves: Moves, text: str) -> bool:
    """Act on the words if they are a reply or a command, and return whether they were.

    Words that leave doubt about danger are also flagged to be read soon, and kept as a note.
    """
    is_ambiguous = moves.risk.is_ambiguous_risk_reply(text)
    if not _read(moves, text):
        return False
    if is_ambiguous:
        moves.risk.check(AmbiguousReply(text))
        leave_note(moves, NoteLeft("text", text))
    elif moves.state.phase == "confirming" and not moves.turn.effects:
        moves.risk.check(ProposedWords(text))
    return True


def _may_be_for_clinician(moves: Moves, text: str) -> bool:
    """Whether words that read as a reply may be meant for a clinician who has just written."""
    if not moves.around.was_written_to():
        return False
    reading = read_reply(text, moves.screens.expected())
    if reading.command:
        return reading.command == "skip"
    if reading.code or moves.state.underlying not in ANSWERING:
        return bool(reading.code)
    asking = moves.screens.asking
    if asking.question.takes_text:
        return False
    return asking.question.takes_reason or bool(read_reply(text, asking.expected).code)


def _take_after_clinician_wrote(moves: Moves, text: str) -> None:
    """Keep as a note words that may be meant for a clinician, and check them for danger.

    If they also read as an answer to the open question, the person is asked to confirm it.
    Otherwise the screen is shown again.
    """
    _ = moves.screens.words
    code = read_reply(text, moves.screens.expected()).code
    leave_note(moves, NoteLeft("text", text))
    if moves.screens.keeps_words:
        moves.say(_.html("Thank you. I will pass that on to the care team."))
    if code and handler(moves).takes_typed_answer:
        if moves.risk.is_ambiguous_risk_reply(text):
            moves.risk.check(AmbiguousReply(text))
        moves.say(_.html("Was it also your answer to this question?"))
        moves.say(moves.screens.asking.wording)
        moves.propose(moves.screens.asking.code_for(code), text)
    elif moves.risk.check(Text(text)) and moves.risk.is_urgent:
        go_on_after_danger(moves)
        moves.has_new_screen = moves.sends_screen
    else:
        if moves.state.phase != "done":
            moves.say(_.html("If it was meant for the question below, please answer again."))
        moves.has_new_screen = moves.sends_screen = True


def _is_too_soon(moves: Moves, at: dt.datetime | None) -> bool:
    """Whether a reply came so quickly that it was meant for the screen before."""
    guard = moves.around.tap_guard
    shown_at = moves.around.shown_at
    return bool(guard and at and shown_at and at - shown_at < guard)


def _read(moves: Moves, text: str) -> bool:
    """Act on typed words as a command, an answer or a button, and return whether they were one.

    An uncertain answer, or an uncertain wish to stop, is put to the person to confirm.
    """
    reading = read_reply(text, moves.screens.expected())
    here = handler(moves)
    if reading.command == "stop" and _must_confirm_stop(moves, text):
        moves.interrupt("ask_stop")
    elif reading.command:
        act(moves, reading.command)
    elif reading.code and here.takes_typed_answer:
        code = moves.screens.asking.code_for(reading.code)
        (moves.answer if reading.outcome == "answer" else moves.propose)(code, text)
    elif reading.code and here.is_button(reading):
        act(moves, reading.code)
        moves.turn.redraw = False  # the typed line now stands beneath the checklist
    else:
        return _read_as_late_answer(moves, text)
    return True


def _must_confirm_stop(moves: Moves, text: str) -> bool:
    """Whether these words may only ask about stopping, or mean no more than a rest."""
    if moves.state.underlying in ("stopped", "declined"):
        return False
    return handler(moves).is_unsure_stop(text)


def _read_as_late_answer(moves: Moves, text: str) -> bool:
    """Take words as an answer to the question beneath a pause or a confirmation screen.

    Return whether they were one. An answer that is uncertain, or typed during a break, is only
    proposed for confirmation.
    """
    here = handler(moves)
    if not here.takes_late_answer or moves.state.underlying not in ANSWERING or moves.is_checklist:
        return False
    reading = read_reply(text, moves.screens.asking.expected)
    if reading.code is None or moves.takes_text:  # or every message would be taken for the answer
        return False
    code = moves.screens.asking.code_for(reading.code)
    moves.open()
    moves.ask(moves.screens.asking.question)
    is_sure = reading.outcome == "answer" and not here.is_break
    (moves.answer if is_sure else moves.propose)(code, text)
    return True
