"""What becomes of a typed line that is no command: an answer, a note for the clinic, or both."""

import datetime as dt
from dataclasses import replace

from bot.conversation.actions import Actions
from bot.conversation.events import (
    NoteLeft,
)
from bot.conversation.phases import ANSWERING, SAFETY
from bot.conversation.reading.leaving import asks_for_erasure, is_plain_stop
from bot.conversation.reading.replies import read_reply
from bot.instruments.describe import OTHER_REASON


class TypedWords(Actions):
    def take_words(self, text: str, at: dt.datetime | None) -> None:
        is_too_soon = self._is_too_soon(at)
        is_early_answer = is_too_soon and read_reply(text, self.screens.expected()).code
        is_doubtful = self.around.risks(text) or self.may_be_misread(text)
        if not (is_doubtful or is_early_answer) and self._may_be_for_clinician(text):
            self._typed_after_reply(text)
            return
        leaves_doubt = self.leaves_doubt(text)
        if not (is_doubtful or is_early_answer) and self._read(text):
            if leaves_doubt:
                self._pass_on(text)
                self.leave_note(NoteLeft("text", text))
            elif self.state.phase == "confirming" and not self.turn.effects:
                self.check_for_concern(text)
            return
        is_double = is_too_soon and self._repeats_last_answer(text)
        if not is_double and self.check(text, is_reply=not is_too_soon) and self.is_urgent:
            self.leave_note(NoteLeft("text", text))
            self.go_on_after_danger()
        elif is_early_answer:
            _ = self.screens.words
            self.leave_note(NoteLeft("text", text))
            self.say(
                _.html(
                    "That came very quickly, so I did not take it as your next answer. "
                    "Please **read the message below** first."
                )
            )
            self.shows = True
        else:
            self._keep_words(text)

    def _may_be_for_clinician(self, text: str) -> bool:
        """It would be acted on, although a clinician has written under the screen."""
        if not self.around.was_written_to():
            return False
        reading = read_reply(text, self.screens.expected())
        if reading.command:
            return reading.command == "skip"
        if reading.code or self.state.underlying not in ANSWERING:
            return bool(reading.code)
        asking = self.screens.asking
        return asking.question.takes_reason or bool(read_reply(text, asking.expected).code)

    def _typed_after_reply(self, text: str) -> None:
        """It is passed on, and is an answer only once it is confirmed or given again."""
        _, code = self.screens.words, read_reply(text, self.screens.expected()).code
        self.leave_note(NoteLeft("text", text))
        if self.screens.keeps_words:
            self.say(_.html("Thank you. I will pass that on to the care team."))
        if code and self.state.phase == "asking" and not self.is_checklist:
            if self.leaves_doubt(text):
                self._pass_on(text)
            self.say(_.html("Was it also your answer to this question?"))
            self.say(self.screens.asking.wording)
            self.propose(self.screens.asking.code_for(code), text)
        elif self.check(text) and self.is_urgent:
            self.go_on_after_danger()
            self.moved = self.shows
        else:
            if self.state.phase != "done":
                self.say(_.html("If it was meant for the question below, please answer again."))
            self.moved = self.shows = True

    def _repeats_last_answer(self, text: str) -> bool:
        """The second copy of a reply that was sent twice."""
        state = self.state
        if state.phase not in ("asking", "safety") or not state.form.question:
            return False
        keys = [question.key for question in self.screens.route]
        at = keys.index(state.form.question) - (state.phase == "asking")
        code = read_reply(text, self.screens.asking.expected).code
        return code is not None and at >= 0 and state.form.answers.get(keys[at]) == code

    def _is_too_soon(self, at: dt.datetime | None) -> bool:
        """A reply sent twice, or corrected at once, was meant for the screen before."""
        guard, shown_at = self.around.tap_guard, self.around.shown_at
        return bool(guard and at and shown_at and at - shown_at < guard)

    def _read(self, text: str) -> bool:
        """Act on a typed reply, if it is one that the screen accepts."""
        reading = read_reply(text, self.screens.expected())
        is_question = self.state.phase == "asking" and not self.is_checklist
        if reading.command == "stop" and self._must_confirm_stop(text):
            self.interrupt("ask_stop")
        elif reading.command:
            self.act(reading.command)
        elif reading.code and is_question:
            code = self.screens.asking.code_for(reading.code)
            (self.answer if reading.outcome == "answer" else self.propose)(code, text)
        elif reading.code and (reading.outcome == "answer" or self.state.phase == "confirming"):
            self.act(reading.code)
            self.turn.redraw = False  # the typed line now stands beneath the checklist
        else:
            return self._read_as_late_answer(text)
        return True

    def _must_confirm_stop(self, text: str) -> bool:
        """Whether these words may only ask about stopping, or mean no more than a rest."""
        if self.state.underlying in ("stopped", "declined"):
            return False
        is_for_today = self.state.phase == "review" and self.screens.offers_stop_for_today
        return is_for_today or not is_plain_stop(text)

    def _read_as_late_answer(self, text: str) -> bool:
        """A reply typed during a pause, or instead of confirming, still answers the question."""
        if self.state.phase == "asking" or self.state.underlying not in ANSWERING:
            return False
        if self.state.phase in ("language", "withdrawing") or self.is_checklist:
            return False
        reading = read_reply(text, self.screens.asking.expected)
        if reading.code is None:
            return False
        code = self.screens.asking.code_for(reading.code)
        was_paused = self.state.phase in ("paused", "stopping")
        self.open()
        self.ask(self.screens.asking.question)
        is_sure = reading.outcome == "answer" and not was_paused
        (self.answer if is_sure else self.propose)(code, text)
        return True

    @property
    def is_checklist(self) -> bool:
        return self.screens.asking.question.takes_ticks

    def _keep_words(self, text: str) -> None:
        _, phase = self.screens.words, self.state.phase
        if phase == "asking" and self.screens.asking.question.takes_reason:
            self.answer(OTHER_REASON, text)
            return
        is_answered = bool(self.turn.said)  # with the numbers to call
        if phase == "done" and self.state.lapsed and not is_answered:
            self.tell_of_lapse()
            # An answer to a closed question is no message.
            if text.strip().isdigit() and not self.around.was_written_to():
                self.go_idle()
                return
        self.leave_note(NoteLeft("text", text))
        if is_answered:
            self.shows = phase not in ("done", "stopped", "declined", "paused")
            if phase == "closing":
                self.go("review")
        elif phase == "review" and self.screens.invites_words:
            self.say(
                self.screens.addressed(_.html("Thank you. I will pass that on to the care team."))
            )
            self.shows = True
        elif phase in ("closing", "done", "stopped", "paused") and self.state.consent:
            thanks = _.html("Thank you. I will pass that on to the care team.")
            self.say(self.screens.addressed(thanks))
            if phase == "closing":
                self.go("review")
            elif phase == "done":
                self.say(self.around.crisis.disclaimer(_))
                self.go_idle()
        else:
            self.state.unclear += 1
            self.say(self.screens.not_understood())
            self.shows = True

    def leave_note(self, note: NoteLeft) -> None:
        if not self.screens.keeps_words:
            self.pass_on_wish_for_erasure(note.text)
            return
        edition = item = None
        pressing = self.state.underlying in SAFETY
        if self.state.underlying in ANSWERING:
            edition, item = self.screens.edition, self.screens.asking.question.item.id
            rules = self.screens.instrument.alerts
            pressing = any(rule.item == item and rule.kind != "flag" for rule in rules)
        self.turn.effects.append(replace(note, edition=edition, item=item, pressing=pressing))

    def pass_on_wish_for_erasure(self, text: str) -> None:
        """Tell the clinic the bare fact, since the words themselves may not be kept."""
        if asks_for_erasure(text):
            _ = self.screens.words
            self.turn.effects.append(NoteLeft("erasure", "", pressing=True))
            self.say(_.html("I will tell the care team that you ask to have **records erased**."))
