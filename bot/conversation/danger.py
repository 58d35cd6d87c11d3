"""Looks for danger in whatever was not taken as an answer: by its words, and by where it came."""

from bot.conversation.asking import Asking
from bot.conversation.events import RiskFound, SafetyAnswered
from bot.conversation.moves import Moves
from bot.conversation.phases import ANSWERING, INTERVIEW, SAFETY
from bot.conversation.reading.denials import (
    asks_meaning,
    is_courtesy,
    is_denial,
    is_second_thought,
    opens_with_yes,
)
from bot.conversation.reading.replies import read_reply
from bot.conversation.risk.phrases import Risk
from bot.conversation.screens import Screens
from bot.conversation.state import Form, Watched
from bot.instruments.describe import Describer
from bot.instruments.kinds.base import Answers
from bot.instruments.model import AlertRule, Instrument
from bot.instruments.route import item_value, item_values, questions
from bot.instruments.scoring import fired


def _urgent_rule(instrument: Instrument, item_id: str, answers: Answers) -> AlertRule | None:
    """The rule that some answer to this item would meet, one about self-harm before any other."""
    rules = [rule for rule in instrument.alerts if rule.kind != "flag"]
    found = [rule for rule in rules if rule.item == item_id]
    if not found and any(rule.score for rule in rules):
        scale, values = instrument.item(item_id).values, item_values(instrument, answers)
        ends = [fired(instrument, {**values, item_id: end}) for end in (*scale[:1], *scale[-1:])]
        met = [rule for end in ends for rule, _figure in end if rule.score]
        found = [rule for rule in rules if met.count(rule) == 1]
    return min(found, key=lambda rule: rule.kind != "self_harm", default=None)


class Watchful(Moves):
    def remember_screen(self) -> None:
        """Note a new screen that asks about danger, since a reply may come after it has gone."""
        state = self.state
        if state.underlying not in (*ANSWERING, *SAFETY) or state.phase == "withdrawing":
            return
        if state.after_safety:
            self._watched.screens[state.screen] = state.underlying
            return
        instrument, edition = self.screens.instrument, self.screens.edition
        if all(rule.kind == "flag" for rule in instrument.alerts):
            return
        item = (state.form.question or "").partition(".")[0]
        if rule := _urgent_rule(instrument, item, state.form.answers) if item else None:
            last = state.watched
            is_same = last and (last.edition, last.item) == (edition, item)
            screens = dict(list(last.screens.items())[-8:]) if last and is_same else {}
            state.watched = Watched(
                edition=edition,
                item=item,
                rule=instrument.alerts.index(rule),
                screens=screens | {state.screen: state.underlying},
            )

    def asked_on(self, screen: int | None = None) -> str | None:
        """The phase of that screen, or of the live one, if it asked about danger."""
        state = self.state
        if screen is None:
            screen = state.screen - 1 if state.lapsed else state.screen
        return state.watched.screens.get(screen) if state.watched else None

    def may_be_misread(self, text: str) -> bool:
        """A yes to the question about self-harm, which the reader would take for something else."""
        if not self.asked_on() or self._rule.kind != "self_harm" or not opens_with_yes(text):
            return False
        reading = read_reply(text, self.screens.expected())
        # "Yes" is a filler in "yes, I would rather not say".
        if reading.command:
            return reading.command in ("skip", "help", "stop")
        # 有 is also the button Yes, which here would mean "not at all" or "I am safe".
        proposal = self.state.form.proposal
        denies = self.state.phase == "confirming" and proposal and not self._meets(proposal[0])
        return "有" in text and bool(denies or self.state.phase == "safety")

    def check(self, text: str, *, screen: int | None = None, is_reply: bool = True) -> bool:
        """Advise and alert as these words require. True if they did.

        Words that may belong to an earlier message (`is_reply` is false) count against a question
        that has just been left only if they say yes to it.
        """
        risks, before = self.around.risks(text), len(self.turn.effects)
        asked = self.asked_on(screen)
        if asked in SAFETY:
            self._check_safety_reply(asked, text, risks)
        elif asked or (not is_reply and self._has_just_left() and self._says_yes(text)):
            risks = self._check_reply(text, risks)
        for risk in risks:
            self.turn.effects.append(RiskFound(risk, text))
            self._advise(risk)
        if len(self.turn.effects) == before:
            if self.leaves_doubt(text, screen):
                self._pass_on(text)
            else:
                self.check_for_concern(text)
        return len(self.turn.effects) > before

    def check_for_concern(self, text: str) -> None:
        if text and self.around.role != "clinician" and self.around.has_concern(text):
            self._pass_on(text)

    def leaves_doubt(self, text: str, screen: int | None = None) -> bool:
        """An "I don't know" to a question about danger, or a second thought just after it."""
        if asked := self.asked_on(screen):
            is_help = asked not in SAFETY and read_reply(text, self._asking.expected).command
            return is_help == "help" and not asks_meaning(text)
        if not self._has_just_left() or self._watched.item in self.state.form.alerted:
            return False
        reading = read_reply(text, self.screens.expected())
        if reading.code and self.state.underlying in ANSWERING:
            return False
        if is_second_thought(text):
            return True
        code = read_reply(text, self._asking.expected).code
        return bool(code and not (reading.code or reading.command) and self._meets(code))

    def check_late_tap(self, screen: int, action: str) -> None:
        """A button that tells of danger counts, although its question has been closed."""
        name, _sep, code = action.partition(":")
        asked = self.asked_on(screen)
        if asked == "asking" and name == "a":
            codes = [choice.code for choice in self._asking.expected.choices]
            if code in codes and self._meets(code):
                self._alert(None, self._value(code))
                self._advise(self._kind)
        elif asked == "safety" and action in ("reply:no", "reply:unsure"):
            self.note_safety_reply("safety", code)
        elif asked == "company" and action == "reply:no":
            self.note_safety_reply("company", code)

    def leave_safety_questions(self) -> None:
        """They were about that moment. The alert stands, and a late reply to them still counts."""
        state = self.state
        is_news = any(isinstance(each, RiskFound | SafetyAnswered) for each in self.turn.effects)
        if state.underlying not in SAFETY or is_news or not self.shows:
            return
        above = [*state.interrupted, state.phase][1:]  # a pause, or a choice of language
        state.phase = state.underlying
        state.interrupted = []
        self.turn.said.append(self.around.crisis.numbers(self.screens.words, passed_on=False))
        self.end_safety_questions(is_answered=False)
        *state.interrupted, state.phase = state.phase, *above

    def ask_safety_questions_if_due(self) -> None:
        """Ask the safety questions now, if an item has alerted and no answer to it is to come.

        The alert may have come late, from an old button, an edit or a transcript, or the person
        may have gone Back and away from the item.
        """
        state = self.state
        if not state.safety_due or state.watched is None or state.underlying in SAFETY:
            return
        # In an emergency, a question would push the advice off the screen.
        if self._is_item_to_come() or any(each.kind == "emergency" for each in self._found):
            return
        is_new = any(each.subject for each in self._found)
        if not is_new and (state.interrupted or not self.shows):
            return
        while state.interrupted:
            self.resume()
        self.tell_of_lapse()
        state.after_safety = state.phase
        self.go("break_for_safety")

    def _is_item_to_come(self) -> bool:
        """Whether the watched item is the open question, or a later one of the same sitting."""
        state, watched = self.state, self._watched
        if state.underlying not in ANSWERING or not state.is_answering(watched.edition):
            return False
        items = [item.id for item in self.screens.items]
        return watched.item in items[items.index(self.screens.asking.question.item.id) :]

    def note_safety_reply(self, phase: str, reply: str, words: str | None = None) -> None:
        self.turn.effects.append(
            SafetyAnswered("safe_now" if phase == "safety" else "has_company", reply, words)
        )
        if reply == "unclear" or (phase == "safety" and reply in ("no", "unsure")):
            _, for_other = self.screens.words, self.screens.for_other
            self.turn.said.append(self.around.crisis.call_now(_, for_other=for_other))

    def _check_safety_reply(self, phase: str, text: str, risks: tuple[Risk, ...]) -> None:
        asked = Screens(self.state.model_copy(update={"phase": phase}), self.around)
        reading = read_reply(text, asked.expected())
        is_clear = reading.outcome == "answer" and not self.may_be_misread(text)
        if risks or (self.state.phase == "paused" and is_courtesy(text)):
            return
        if is_clear and reading.code != "reply:yes":
            self.note_safety_reply(phase, str(reading.code).removeprefix("reply:"), text)
        elif not is_clear and (not reading.command or opens_with_yes(text)):
            self.note_safety_reply(phase, "unclear", text or None)

    def _check_reply(self, text: str, risks: tuple[Risk, ...]) -> tuple[Risk, ...]:
        """Anything but a plain no or a command is taken as a yes. Gives the risks left to raise."""
        reading = read_reply(text, self._asking.expected)
        if not risks and not self.may_be_misread(text):
            is_no = not self._meets(reading.code) if reading.code else is_denial(text)
            if is_no or reading.command or (self.state.interrupted and is_courtesy(text)):
                return ()
        if self._kind == "emergency" and not self._says_yes(text):
            if text and not risks:
                self._pass_on(text)
            return risks
        self._alert(text or None, None)
        others = tuple(risk for risk in risks if risk != self._kind)
        if self._kind in risks or "emergency" not in others:
            self._advise(self._kind)
        return others

    def _alert(self, words: str | None, figure: int | None) -> None:
        subject, edition = self._rule.item or self._rule.score or "", self._watched.edition
        is_open = self.state.is_answering(edition) and self.state.underlying in ANSWERING
        if is_open and subject not in self.state.form.disclosed:
            self.state.form.disclosed.append(subject)
        if self._kind == "self_harm" and self.state.underlying in (*INTERVIEW, "done"):
            self.require_safety_questions(self.state.form_of(edition))
        figure = figure if self._rule.item else None
        self.turn.effects.append(RiskFound(self._kind, words, edition, subject, figure))

    def _advise(self, risk: Risk) -> None:
        _, for_other = self.screens.words, self.screens.for_other
        self.turn.said.append(self.around.crisis.advice(_, risk, for_other=for_other))
        self.state.needs_support_line |= risk == "self_harm" and self.state.request is not None

    def _pass_on(self, text: str) -> None:
        self.turn.effects.append(RiskFound("read_soon", text))
        self.turn.said.append(self.around.crisis.numbers(self.screens.words))

    def _has_just_left(self) -> bool:
        watched, state = self.state.watched, self.state
        if watched is None or state.screen - 1 in watched.screens:
            return watched is not None
        return bool(state.request and state.form.question == watched.item)

    def _says_yes(self, text: str) -> bool:
        code = read_reply(text, self._asking.expected).code
        return self._meets(code) if code else opens_with_yes(text)

    def _meets(self, code: str) -> bool:
        value = self._value(code)
        if value is None or self._rule.item:
            return value is not None and self._rule.fires_at(value)
        values = item_values(self._instrument, self.state.form.answers)
        met = fired(self._instrument, {**values, self._watched.item: value})
        return any(rule is self._rule for rule, _figure in met)

    def _value(self, code: str) -> int | None:
        question = self._asking.question
        answers = {**self.state.form.answers, question.key: self._asking.code_for(code)}
        return item_value(self._instrument, question.item, answers)

    @property
    def _watched(self) -> Watched:
        assert self.state.watched is not None
        return self.state.watched

    @property
    def _instrument(self) -> Instrument:
        return self.around.instrument(self._watched.edition)

    @property
    def _rule(self) -> AlertRule:
        return self._instrument.alerts[self._watched.rule]

    @property
    def _kind(self) -> Risk:
        return "emergency" if self._rule.kind == "emergency" else "self_harm"

    @property
    def _asking(self) -> Asking:
        instrument, state = self._instrument, self.state
        if state.underlying in ANSWERING and self.asked_on():
            return self.screens.asking
        question = questions(instrument, instrument.item(self._watched.item), {})[0]
        return Asking(question, Form(), Describer(instrument, self.screens.words, state.respondent))

    @property
    def _found(self) -> list[RiskFound]:
        return [each for each in self.turn.effects if isinstance(each, RiskFound)]

    @property
    def is_urgent(self) -> bool:
        return any(message.urgent for message in self.turn.said) or not self._found

    def go_on_after_danger(self) -> None:
        _, state = self.screens.words, self.state
        # In an emergency, a repeated question would push the advice off the screen.
        if any(each.kind == "emergency" and not each.subject for each in self._found):
            if state.phase in INTERVIEW:
                self.interrupt("pause")
        elif any(each.subject for each in self._found) and self._is_item_to_come():
            if state.phase != "asking":
                self.open()
                self.ask(self.screens.asking.question)
            self.say(_.html("When you are ready, please choose the closest answer below."))
        elif state.underlying in SAFETY and self.is_urgent:
            self.open()
        elif state.lapsed and any(each.subject for each in self._found):
            self.tell_of_lapse()
        self.shows = state.underlying in INTERVIEW
