"""`step` takes a state and an event, and gives the new state and what must be done."""

import datetime as dt
import re
from dataclasses import replace

from bot.conversation.actions import Actions
from bot.conversation.events import (
    Attachment,
    Edited,
    Event,
    Heard,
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
from bot.conversation.phases import ANSWERING, INTERVIEW, SAFETY, SAFETY_QUESTION_LIFE
from bot.conversation.reading.denials import opens_with_yes
from bot.conversation.reading.replies import read_reply
from bot.conversation.screens import Screens
from bot.conversation.state import CONSENT_VERSION, State, Surroundings
from bot.conversation.voice.replying import no_answer_in, receipt
from bot.instruments.describe import OTHER_REASON
from bot.message import Message, paragraphs
from bot.speech.audio import SPOKEN

_COMMAND = re.compile(r"\s*[/／]([A-Za-z_]+)(?:@\w+)?(?:\s+(.*))?", re.DOTALL)
_COMMANDS = (
    *("start", "back", "skip", "pause", "language"),
    *("pictures", "stop", "checkin", "withdraw"),
)
# A stale tap this soon after a new screen is the second half of a double tap.
_DOUBLE_TAP = dt.timedelta(seconds=3)


def parse_command(text: str) -> tuple[str, str] | None:
    """The name and the rest of a line such as `/start CODE`."""
    found = _COMMAND.fullmatch(text)
    return (found[1].lower(), (found[2] or "").strip()) if found else None


def step(state: State, event: Event, around: Surroundings) -> Turn:
    engine = _Engine(state, around)
    if state.watched is None or state.screen not in state.watched.screens:
        engine.remember_screen()  # a state that an earlier release stored has no note of it
    engine.receive(event)
    if state.underlying in SAFETY and around.away_for >= SAFETY_QUESTION_LIFE:
        engine.leave_safety_questions()
    turn = engine.turn
    if engine.moved:
        turn.state.screen += 1
        engine.remember_screen()
        turn.state.unclear = 0
        turn.redraw = False
        turn.record = turn.record or Screens(state, around).current().text
    if engine.shows:
        turn.screen = engine.screens.current()
        if turn.state.phase == "consent":
            turn.state.terms = CONSENT_VERSION
    return turn


class _Engine(Actions):
    def receive(self, event: Event) -> None:
        match event:
            case Tap():
                self.tapped(event)
            case Typed(text, is_stale=True):
                self.typed_under_earlier_screen(text, event.seen)
            case Typed(text, at):
                self.typed(text, at)
            case Attachment(voice=Voice() as voice):
                self.spoken(voice, event.caption)
            case Heard():
                self.heard(event)
            case Edited() | Attachment():
                self.unreadable(event)
            case Untaken(text, screen):
                self.untaken(text, screen)
            case Nudge():
                self.nudged(event)

    def tapped(self, tap: Tap) -> None:
        _, screen = self.screens.words, self.screens.current()
        button = self.screens.button_for(tap.action, screen)
        if tap.screen != self.state.screen or button is None:
            self.turn.toast = _("That button is from earlier. Please use the newest message.")
            self.shows = tap.after > _DOUBLE_TAP or self.state.lapsed
            if self.shows:
                self.check_late_tap(tap.screen, tap.action)
            if self.shows and self.state.phase == "done":
                self.open()
        elif self.around.tap_guard and tap.after < self.around.tap_guard:
            self.turn.toast = _("That was very quick, so I did not take it. Please tap again.")
        else:
            self.act(tap.action)
            if self.moved and self.turn.record is None and button.role != "control":
                self.turn.record = paragraphs(screen.text, f"✓ {button.label}")

    def typed_under_earlier_screen(self, text: str, seen: int | None) -> None:
        """It cannot answer or skip a question that its writer has not seen."""
        _, command = self.screens.words, parse_command(text)
        asked = seen if seen is not None and self.asked_on(seen) else None
        is_idle = self.state.phase in ("done", "stopped", "declined")
        if (command and command[0] not in ("skip", "back")) or (is_idle and asked is None):
            self.typed(text, None)
            return
        is_urgent = self.check(text, screen=asked, is_reply=asked is not None) and self._is_urgent
        if self.screens.keeps_words:
            self.turn.effects.append(NoteLeft("text", text))
        if is_urgent:
            self._go_on_after_danger()
            return
        reading = read_reply(text, self.screens.expected())
        if is_idle and self.screens.keeps_words:
            reply = _.html("Thank you. I will pass that on to the care team.")
        elif reading.code or reading.command:
            reply = _.html("The question has changed, so I did not take that. Please answer below.")
        else:
            reply = self.screens.not_understood()
        self.say(reply)
        self.shows = True

    def typed(self, text: str, at: dt.datetime | None) -> None:
        if command := parse_command(text):
            name, rest = command
            # The name is words too, in "/yes" or "/suicide".
            if self.around.risks(text):
                self.check(text)
            elif rest or opens_with_yes(name):
                self.check(rest or name)
            if rest:
                self._note(NoteLeft("text", rest))
            self.act(name if name in _COMMANDS else "help")
            return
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
                self._note(NoteLeft("text", text))
            elif self.state.phase == "confirming" and not self.turn.effects:
                self.check_for_concern(text)
            return
        is_double = is_too_soon and self._repeats_last_answer(text)
        if not is_double and self.check(text, is_reply=not is_too_soon) and self._is_urgent:
            self._note(NoteLeft("text", text))
            self._go_on_after_danger()
        elif is_early_answer:
            _ = self.screens.words
            self._note(NoteLeft("text", text))
            self.say(_.html("That came very quickly, so I did not take it. Please answer below."))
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
        self._note(NoteLeft("text", text))
        if self.screens.keeps_words:
            self.say(_.html("Thank you. I will pass that on to the care team."))
        if code and self.state.phase == "asking" and not self._is_checklist:
            if self.leaves_doubt(text):
                self._pass_on(text)
            self.say(_.html("Was it also your answer to this question?"))
            self.say(self.screens.asking.wording)
            self.propose(self.screens.asking.code_for(code), text)
        elif self.check(text) and self._is_urgent:
            self._go_on_after_danger()
            self.moved = self.shows
        else:
            if self.state.phase != "done":
                self.say(_.html("If it was meant for the question below, please answer again."))
            self.moved = self.shows = True

    def untaken(self, text: str, screen: int | None) -> None:
        if self.check(text, screen=screen):
            self._note(NoteLeft("text", text))
            self._go_on_after_danger()

    @property
    def _found(self) -> list[RiskFound]:
        return [each for each in self.turn.effects if isinstance(each, RiskFound)]

    @property
    def _is_urgent(self) -> bool:
        return any(message.urgent for message in self.turn.said) or not self._found

    def _go_on_after_danger(self) -> None:
        _, state = self.screens.words, self.state
        # In an emergency, a repeated question would push the advice off the screen.
        if any(each.kind == "emergency" and not each.subject for each in self._found):
            if state.phase in INTERVIEW:
                self.interrupt("pause")
        elif state.underlying in ANSWERING and any(each.subject for each in self._found):
            if state.phase != "asking":
                self.open()
                self.ask(self.screens.asking.question)
            self.say(_.html("When you are ready, please choose the closest answer below."))
        elif state.underlying in SAFETY and self._is_urgent:
            self.open()
        elif state.lapsed and any(each.subject for each in self._found):
            self.tell_of_lapse()
        self.shows = state.underlying in INTERVIEW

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
        is_question = self.state.phase == "asking" and not self._is_checklist
        if reading.command:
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

    def _read_as_late_answer(self, text: str) -> bool:
        """A reply typed during a pause, or instead of confirming, still answers the question."""
        if self.state.phase == "asking" or self.state.underlying not in ANSWERING:
            return False
        if self.state.phase in ("language", "withdrawing") or self._is_checklist:
            return False
        reading = read_reply(text, self.screens.asking.expected)
        if reading.code is None:
            return False
        code = self.screens.asking.code_for(reading.code)
        was_paused = self.state.phase == "paused"
        self.open()
        self.ask(self.screens.asking.question)
        is_sure = reading.outcome == "answer" and not was_paused
        (self.answer if is_sure else self.propose)(code, text)
        return True

    @property
    def _is_checklist(self) -> bool:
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
        self._note(NoteLeft("text", text))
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

    def _note(self, note: NoteLeft) -> None:
        if not self.screens.keeps_words:
            return
        edition = item = None
        pressing = self.state.underlying in SAFETY
        if self.state.underlying in ANSWERING:
            edition, item = self.screens.edition, self.screens.asking.question.item.id
            rules = self.screens.instrument.alerts
            pressing = any(rule.item == item and rule.kind != "flag" for rule in rules)
        self.turn.effects.append(replace(note, edition=edition, item=item, pressing=pressing))

    def spoken(self, voice: Voice, caption: str) -> None:
        """At a question about danger it alerts at once, whatever a transcript says later."""
        asked = voice.screen if voice.screen is not None and self.asked_on(voice.screen) else None
        self.check(caption, screen=asked)
        self.turn.said.insert(0, Message(receipt(self.screens, voice)))
        self._note(NoteLeft("voice", caption, voice=voice))
        self.shows = self.state.phase not in ("done", "stopped", "declined")

    def heard(self, heard: Heard) -> None:
        text, screen = heard.text, -1 if heard.screen is None else heard.screen
        is_asked = heard.is_open and self.state.phase in ANSWERING
        reading = read_reply(heard.meant, self.screens.asking.expected) if is_asked else None
        if reading and reading.code and not (self._is_checklist or self.may_be_misread(text)):
            self.propose(self.screens.asking.code_for(reading.code), SPOKEN + text)
        elif text and self.check(text, screen=screen):
            self.turn.effects[:] = [
                replace(each, words=SPOKEN + text)
                if isinstance(each, RiskFound | SafetyAnswered) and each.words
                else each
                for each in self.turn.effects
            ]
            if self._is_urgent:
                self._go_on_after_danger()
        elif reading and reading.command in ("help", "pause"):
            self.act(reading.command)
        elif heard.is_open and self.state.phase in (*ANSWERING, *SAFETY):
            self.say(no_answer_in(heard, self.screens.words))
            self.shows = True

    def unreadable(self, event: Edited | Attachment) -> None:
        _ = self.screens.words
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
        if not (self.check(note.text, is_reply=note.kind != "edit") and note.text):
            self.turn.said.insert(0, Message(hint))
        if note.kind != "sticker":
            self._note(note)
        self.shows = self.state.phase not in ("done", "stopped", "declined")

    def nudged(self, nudge: Nudge) -> None:
        phase = self.state.underlying
        if nudge.cause == "opened":
            self.open()
        elif nudge.cause == "outage":
            self.shows = self.state.phase in (*INTERVIEW, "language", "consent")
        elif nudge.cause == "expired":
            if self.state.request:
                is_under_way = self.state.has_begun or phase in ANSWERING
                self.state.lapsed |= is_under_way
                self.state.unwanted |= is_under_way and nudge.is_unwanted
                self.end("finish")
                self.shows = False
        elif phase not in ("stopped", "declined"):
            self._invite(reminder=nudge.cause == "reminded")

    def _invite(self, *, reminder: bool) -> None:
        _, state, waiting = self.screens.words, self.state, self.around.waiting()
        if waiting is None and not (reminder and state.has_begun):
            return
        self.shows = True
        if reminder:
            self.say(_.html("A gentle reminder: the care team has some questions waiting."))
        if state.underlying in ("language", "consent"):
            return
        if state.has_begun:
            if not reminder:
                self.say(_.html("The care team has sent more questions. They will follow these."))
        elif waiting and (not state.request or state.request.assignment != waiting.assignment):
            self.end("finish")
            self.go_idle()
