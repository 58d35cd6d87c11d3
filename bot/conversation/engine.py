"""`step` takes a state and an event, and gives the new state and what must be done."""

import datetime as dt
import re
from dataclasses import replace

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
from bot.conversation.phases import ANSWERING, INTERVIEW, SAFETY, SAFETY_QUESTION_LIFE
from bot.conversation.reading.denials import opens_with_yes
from bot.conversation.reading.replies import read_reply
from bot.conversation.screens import Screens, with_choice
from bot.conversation.state import CONSENT_VERSION, State, Surroundings
from bot.conversation.typed_words import TypedWords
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
    """The name and the rest of a line such as `/start CODE`."""
    found = _COMMAND.fullmatch(text)
    return (found[1].lower(), (found[2] or "").strip()) if found else None


def step(state: State, event: Event, around: Surroundings) -> Turn:
    engine = _Engine(state, around)
    engine.receive(event)
    if state.underlying in SAFETY and around.away_for >= SAFETY_QUESTION_LIFE:
        engine.leave_safety_questions()
    engine.ask_safety_questions_if_due()
    turn = engine.turn
    if engine.moved:
        turn.state.screen += 1
        engine.remember_screen()
        turn.state.unclear = 0
        turn.redraw = False
        if not turn.record:
            turn.set_record(Screens(state, around).current().parts)
    if engine.shows:
        turn.screen = engine.screens.current()
        if turn.state.phase == "consent":
            turn.state.terms = CONSENT_VERSION
    return turn


def find_danger(state: State, untaken: Untaken, around: Surroundings) -> Turn:
    """Return only the alerts and the advice that some input calls for. The interview stays put."""
    engine = _Engine(state, around)
    engine.check_untaken(untaken)
    return engine.turn


class _Engine(TypedWords):
    def __init__(self, state: State, around: Surroundings) -> None:
        super().__init__(state, around)
        if state.watched is None or state.screen not in state.watched.screens:
            self.remember_screen()  # a state that an earlier release stored has no note of it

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
            case Untaken():
                self.untaken(event)
            case LeftInBox():
                self.left_in_box(event)
            case Nudge():
                self.nudged(event)

    def tapped(self, tap: Tap) -> None:
        _, screen = self.screens.words, self.screens.current()
        button = self.screens.button_for(tap.action, screen)
        if tap.screen != self.state.screen or button is None:
            self.turn.toast = _("That button is from earlier. Please read the newest message.")
            self.shows = tap.after > _DOUBLE_TAP or self.state.lapsed
            # A quick tap on another button may be a correction, and so may tell of danger.
            if self.shows or (tap.screen, tap.action) != self.state.last_watched_tap:
                self.check_late_tap(tap.screen, tap.action)
            if self.shows and self.state.phase == "done" and not self.state.safety_due:
                self.open()
        elif self.around.tap_guard and tap.after < self.around.tap_guard:
            self.turn.toast = self.screens.too_quick()
        else:
            if self.asked_on():
                self.state.last_watched_tap = (tap.screen, tap.action)
            self.act(tap.action)
            if self.moved and self.turn.record is None and button.role != "control":
                self.turn.set_record(with_choice(screen, button))

    def typed_under_earlier_screen(self, text: str, seen: int | None) -> None:
        """It cannot answer or skip a question that its writer has not seen."""
        _, command = self.screens.words, parse_command(text)
        asked = seen if seen is not None and self.asked_on(seen) else None
        is_idle = self.state.phase in ("done", "stopped", "declined")
        if (command and command[0] not in ("skip", "back")) or (is_idle and asked is None):
            self.typed(text, None)
            return
        is_urgent = self.check(text, screen=asked, is_reply=asked is not None) and self.is_urgent
        if self.screens.keeps_words:
            self.turn.effects.append(NoteLeft("text", text))
        if is_urgent:
            self.go_on_after_danger()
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
            self.check_command(text, name, rest)
            if not self.screens.keeps_words:
                self.pass_on_wish_for_erasure(text)
            elif rest:
                self.leave_note(NoteLeft("text", rest))
            self.act(name if name in _COMMANDS else "help")
        else:
            self.take_words(text, at)

    def check_command(self, text: str, name: str, rest: str, screen: int | None = None) -> None:
        """Check a command for danger. Its name is words too, in "/yes" or "/suicide"."""
        if self.around.risks(text):
            self.check(text, screen=screen)
        elif rest or opens_with_yes(name):
            self.check(rest or name, screen=screen)

    def check_untaken(self, untaken: Untaken) -> bool:
        """Advise and alert as this input requires. Return True if it did."""
        before = len(self.turn.effects)
        if untaken.action is not None:
            self.check_late_tap(untaken.screen or 0, untaken.action)
        elif command := parse_command(untaken.text):
            self.check_command(untaken.text, *command, untaken.screen)
        else:
            self.check(untaken.text, screen=untaken.screen)
        return len(self.turn.effects) > before

    def untaken(self, untaken: Untaken) -> None:
        if not self.check_untaken(untaken):
            return
        if untaken.text:
            self.leave_note(NoteLeft("text", untaken.text))
        self.go_on_after_danger()

    def left_in_box(self, left: LeftInBox) -> None:
        """Check and keep the words, and only then act on the button, which they must not undo."""
        _ = self.screens.words
        is_danger = self.check_untaken(Untaken(left.text, left.screen))
        is_kept = self.screens.keeps_words
        self.leave_note(NoteLeft("text", left.text))
        advice = self.turn.said
        self.turn.said = []
        if left.sent_with:
            self.receive(left.sent_with)
        if not is_kept:  # the button may have given consent
            is_kept = self.screens.keeps_words
            self.leave_note(NoteLeft("text", left.text))
        if not is_kept:
            self.pass_on_wish_for_erasure(left.text)
            thanks = _.html(
                "What you typed was **not kept**, because there is no consent to keep it."
            )
        elif self.around.role == "clinician":
            thanks = _.html("What you typed is kept as a note.")
        else:
            thanks = _.html("I will pass on what you typed to the care team.")
        after = [each for each in self.turn.said if each not in advice]
        self.turn.said = [*advice, *after] if is_danger else [Message(thanks), *after]
        self.shows = self.shows or (left.sent_with is None and self.state.phase in INTERVIEW)

    def spoken(self, voice: Voice, caption: str) -> None:
        """At a question about danger it alerts at once, whatever a transcript says later."""
        asked = voice.screen if voice.screen is not None and self.asked_on(voice.screen) else None
        self.check(caption, screen=asked)
        self.turn.said.insert(0, Message(receipt(self.screens, voice)))
        self.leave_note(NoteLeft("voice", caption, voice=voice))
        self.shows = self.state.phase not in ("done", "stopped", "declined")

    def heard(self, heard: Heard) -> None:
        text, screen = heard.text, NO_SCREEN if heard.screen is None else heard.screen
        is_asked = heard.is_open and self.state.phase in ANSWERING
        reading = read_reply(heard.meant, self.screens.asking.expected) if is_asked else None
        if reading and reading.code and not (self.is_checklist or self.may_be_misread(text)):
            self.propose(self.screens.asking.code_for(reading.code), SPOKEN + text)
        elif text and self.check(text, screen=screen):
            self.turn.effects[:] = [
                replace(each, words=SPOKEN + text)
                if isinstance(each, RiskFound | SafetyAnswered) and each.words
                else each
                for each in self.turn.effects
            ]
            if self.is_urgent:
                self.go_on_after_danger()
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
            self.leave_note(note)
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
        if state.underlying in ("language", "consent") or (
            state.after_safety and not state.has_begun
        ):
            return
        if state.has_begun:
            if not reminder:
                self.say(_.html("The care team has sent more questions. They will follow these."))
        elif waiting and (not state.request or state.request.assignment != waiting.assignment):
            self.end("finish")
            self.go_idle()
