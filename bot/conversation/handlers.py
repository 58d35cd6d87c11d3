"""One handler for each phase: what Skip and typed words mean there.

Buttons need none, because a screen shows only those that its phase takes.
"""

from markupsafe import escape

from bot.conversation.events import NoteLeft
from bot.conversation.moves import Moves
from bot.conversation.notes import leave_note
from bot.conversation.phases import Phase
from bot.conversation.reading.expected import Reading
from bot.conversation.reading.leaving import is_plain_stop
from bot.conversation.reading.replies import read_reply
from bot.instruments.describe import OTHER_REASON
from bot.instruments.item import SKIPPED


class PhaseHandler:
    """The usual behaviour, which suits a screen that offers a choice of buttons."""

    is_idle = False  # nothing is being asked, so the screen need not be repeated
    is_break = False  # a reply typed here to the question beneath must be confirmed
    takes_late_answer = True  # a typed reply may answer the question beneath this screen

    def __init__(self, moves: Moves) -> None:
        self.moves = moves

    @property
    def takes_typed_answer(self) -> bool:
        """Whether a typed reply is an answer to a question, and not the name of a button."""
        return False

    def is_button(self, reading: Reading) -> bool:
        """Whether a typed reply names a button surely enough to be acted on."""
        return reading.outcome == "answer"

    def is_unsure_stop(self, text: str) -> bool:
        """Whether words about stopping may be only a question, or a wish to rest."""
        return not is_plain_stop(text)

    def repeats_last_answer(self, text: str) -> bool:
        """Whether this is the second copy of the answer that led to this screen."""
        return False

    def skip(self) -> None:
        """Act on Skip. Most screens have nothing to skip."""

    def keep_words(self, text: str) -> None:
        """Keep words that are no reply as a note, and respond unless advice was just given."""
        self._keep(text, was_advised=bool(self.moves.turn.said))

    def _keep(self, text: str, *, was_advised: bool) -> None:
        """Leave the words as a note, and respond to it unless advice was already given."""
        leave_note(self.moves, NoteLeft("text", text))
        if was_advised:
            self._follow_advice()
        else:
            self._respond_to_note()

    def _follow_advice(self) -> None:
        """Show the live screen again after crisis advice, unless nothing is being asked."""
        self.moves.sends_screen = not self.is_idle

    def _respond_to_note(self) -> None:
        """Count an unclear reply, say that it was no answer, and repeat the screen."""
        self.moves.state.unclear += 1
        self.moves.say(self.moves.screens.not_understood())
        self.moves.sends_screen = True

    def _thank_for_note(self) -> None:
        """Say that their words will be passed on to the care team. This does not pass them on."""
        screens = self.moves.screens
        _ = screens.words
        thanks = _.html("Thank you. I will pass that on to the care team.")
        self.moves.say(screens.addressed(thanks))

    def _is_answer_given(self, text: str, *, questions_ago: int) -> bool:
        """Whether the text reads as the answer stored this many questions ago."""
        form = self.moves.state.form
        if not form.question:
            return False
        keys = [question.key for question in self.moves.screens.route]
        at = keys.index(form.question) - questions_ago
        code = read_reply(text, self.moves.screens.asking.expected).code
        return code is not None and at >= 0 and form.answers.get(keys[at]) == code


class _Aside(PhaseHandler):
    """A question about something else, whose reply must not answer the question beneath it."""

    takes_late_answer = False


class _Declined(PhaseHandler):
    is_idle = True


class _Asking(PhaseHandler):
    takes_late_answer = False

    @property
    def takes_typed_answer(self) -> bool:
        """Whether typing can answer the question, as it can any but a checklist."""
        return not self.moves.is_checklist

    def repeats_last_answer(self, text: str) -> bool:
        """Whether the text reads as the answer that was given to the previous question."""
        return self._is_answer_given(text, questions_ago=1)

    def skip(self) -> None:
        """Answer the open question as skipped, and go on."""
        self.moves.answer(SKIPPED)

    def keep_words(self, text: str) -> None:
        """Take the words as the reason if one is being asked for, or else as a note.

        If they were meant as a measure, a date or a text, the person is told what was wrong.
        """
        moves = self.moves
        asking = moves.screens.asking
        if asking.question.takes_reason:
            moves.answer(OTHER_REASON, text)
            return
        was_advised = bool(moves.turn.said)
        fault = read_reply(text, asking.expected).reason
        if fault and not was_advised:
            moves.say(escape(moves.screens.words.refusal(fault)))
        self._keep(text, was_advised=was_advised)


class _Confirming(PhaseHandler):
    def is_button(self, reading: Reading) -> bool:
        """Return True: here even an uncertain reading of Yes or No counts as that button."""
        return True

    def skip(self) -> None:
        """Answer the question as skipped, in place of the proposed answer, and go on."""
        self.moves.answer(SKIPPED)


class _Company(PhaseHandler):
    def skip(self) -> None:
        """Record the open safety question as skipped, and go on."""
        self.moves.reply_on_safety(SKIPPED)


class _Safety(_Company):
    def repeats_last_answer(self, text: str) -> bool:
        """Whether the text reads as the answer that has just led to the safety questions."""
        return self._is_answer_given(text, questions_ago=0)


class _Review(PhaseHandler):
    def is_unsure_stop(self, text: str) -> bool:
        """Whether to confirm a stop: if it is not plain, or the review offers to stop for today."""
        return self.moves.screens.offers_stop_for_today or super().is_unsure_stop(text)

    def _respond_to_note(self) -> None:
        """Thank the person if the review invited a message, or else treat it as unclear."""
        if self.moves.screens.invites_words:
            self._thank_for_note()
            self.moves.sends_screen = True
        else:
            super()._respond_to_note()


class _Stopping(PhaseHandler):
    is_break = True


class _TakesMessages(PhaseHandler):
    """A phase in which words are a message for the care team, if there is consent."""

    def _respond_to_note(self) -> None:
        """Thank the person for their message, or without consent treat it as an unclear reply."""
        if self.moves.state.consent:
            self._thank_for_note()
            self._follow_thanks()
        else:
            super()._respond_to_note()

    def _follow_thanks(self) -> None:
        """Go on after thanking for a message. Most phases stay as they are."""


class _Closing(_TakesMessages):
    def skip(self) -> None:
        """Go on to the review."""
        self.moves.go("review")

    def _follow_advice(self) -> None:
        """Go on to the review after crisis advice."""
        self.moves.go("review")

    def _follow_thanks(self) -> None:
        """Go on to the review after thanking for a message."""
        self.moves.go("review")


class _Paused(_TakesMessages):
    is_break = True

    def _follow_advice(self) -> None:
        """Stay paused after crisis advice, without showing the pause screen again."""
        self.moves.sends_screen = False


class _Stopped(_TakesMessages):
    is_idle = True


class _Done(_TakesMessages):
    is_idle = True

    def keep_words(self, text: str) -> None:
        """Keep the words as a note and respond, first saying if unfinished questions have expired.

        A bare number just after that expiry is dropped as a late answer, unless a clinician has
        written.
        """
        moves = self.moves
        was_advised = bool(moves.turn.said)
        if moves.state.lapsed and not was_advised:
            moves.tell_of_lapse()
            # An answer to a closed question is no message.
            if text.strip().isdigit() and not moves.around.was_written_to():
                moves.go_idle()
                return
        self._keep(text, was_advised=was_advised)

    def _follow_thanks(self) -> None:
        """Say that no one watches the chat live, and then begin any questions that are waiting."""
        self.moves.say(self.moves.around.crisis.disclaimer(self.moves.screens.words))
        self.moves.go_idle()


HANDLERS: dict[Phase, type[PhaseHandler]] = {
    "language": _Aside,
    "consent": PhaseHandler,
    "declined": _Declined,
    "who": PhaseHandler,
    "intro": PhaseHandler,
    "asking": _Asking,
    "confirming": _Confirming,
    "safety": _Safety,
    "company": _Company,
    "closing": _Closing,
    "review": _Review,
    "changing": PhaseHandler,
    "paused": _Paused,
    "done": _Done,
    "stopped": _Stopped,
    "withdrawing": _Aside,
    "stopping": _Stopping,
}


def handler(moves: Moves) -> PhaseHandler:
    """Return the handler of the phase that the conversation is now in."""
    return HANDLERS[moves.state.phase](moves)
