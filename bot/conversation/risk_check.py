"""The check for danger: in answers, in words, and in whatever came under a question about it.

`RiskCheck.check` is the only place where the engine raises an alert. It never changes the phase:
`after_danger.py` and the table in `phases.py` do that.
"""

from dataclasses import dataclass
from typing import assert_never

from bot.conversation.asking import Asking
from bot.conversation.events import RiskFound, SafetyAnswered, Turn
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


@dataclass(frozen=True)
class Answer:
    """The answers of the sitting in hand, with one just given or proposed."""

    answers: Answers
    words: str | None = None  # from which a proposal was read


@dataclass(frozen=True)
class Text:
    """Free text, or words that were no answer, whether typed, edited, spoken or in a caption."""

    text: str
    screen: int | None = None  # under which they came, if not the live one
    # False if they may belong to an earlier message. They then count against a question that has
    # just been left, but only if they say yes to it.
    is_reply: bool = True


@dataclass(frozen=True)
class TextAnswer:
    """Words that have been stored as the answer to a free-text question."""

    text: str


@dataclass(frozen=True)
class Command:
    """A line such as `/stop I cannot go on`, whole and in its two parts."""

    text: str
    name: str
    rest: str
    screen: int | None = None


@dataclass(frozen=True)
class LateTap:
    """A tap on a screen that is no longer live."""

    screen: int
    action: str


@dataclass(frozen=True)
class SafetyReply:
    """A reply to the safety question of this phase."""

    phase: str
    reply: str
    words: str | None = None


@dataclass(frozen=True)
class AmbiguousReply:
    """Words that were acted on, although `is_ambiguous_risk_reply` was true of them."""

    text: str


@dataclass(frozen=True)
class ProposedWords:
    """Words that were read as an answer to confirm, and that may say more than that."""

    text: str


Input = (
    Answer | Text | TextAnswer | Command | LateTap | SafetyReply | AmbiguousReply | ProposedWords
)


def _urgent_rule(instrument: Instrument, item_id: str, answers: Answers) -> AlertRule | None:
    """Return an urgent alert rule that an answer to this item could meet, or None.

    The item's own rules come before rules on a score, and self-harm before an emergency.
    """
    rules = [rule for rule in instrument.alerts if rule.kind != "flag"]
    found = [rule for rule in rules if rule.item == item_id]
    if not found and any(rule.score for rule in rules):
        scale = instrument.item(item_id).values
        values = item_values(instrument, answers)
        ends = [fired(instrument, {**values, item_id: end}) for end in (*scale[:1], *scale[-1:])]
        met = [rule for end in ends for rule, _figure in end if rule.score]
        found = [rule for rule in rules if met.count(rule) == 1]
    return min(found, key=lambda rule: rule.kind != "self_harm", default=None)


class RiskCheck:
    """Finds danger in one turn's input, and adds the alerts and the advice to that turn."""

    def __init__(self, screens: Screens, turn: Turn) -> None:
        self.screens = screens
        self.state = screens.state
        self.around = screens.around
        self.turn = turn

    def check(self, given: Input) -> bool:
        """Add to the turn the alerts and advice that this input calls for. Return True if any.

        Recording a reply to a safety question also counts. For an `Answer`, return only whether it
        tells of self-harm, even if that alert was raised before.
        """
        before = len(self.turn.effects)
        match given:
            case Answer(answers, words):
                return self._check_rules(answers, words) or self._has_alerted()
            case Text(text, screen, is_reply):
                self._check_text(text, screen, is_reply=is_reply)
            case TextAnswer(text):
                self._check_text(text, None, is_answer=True)
            case Command(text, name, rest, screen):
                self._check_command(text, name, rest, screen)
            case LateTap(screen, action):
                self._check_late_tap(screen, action)
            case SafetyReply(phase, reply, words):
                self._note_safety_reply(phase, reply, words)
            case AmbiguousReply(text):
                self._flag_read_soon(text)
            case ProposedWords(text):
                self._check_for_concern(text)
            case _:
                assert_never(given)
        return len(self.turn.effects) > before

    def remember_screen(self) -> None:
        """Record the live screen in `state.watched` if it asks about danger.

        A reply may come after the screen has gone, and must still be checked against its question.
        """
        state = self.state
        if state.underlying not in (*ANSWERING, *SAFETY) or state.phase == "withdrawing":
            return
        if state.after_safety:
            self.watched.screens[state.screen] = state.underlying
            return
        instrument = self.screens.instrument
        edition = self.screens.edition
        if all(rule.kind == "flag" for rule in instrument.alerts):
            return
        item = (state.form.question or "").partition(".")[0]
        rule = _urgent_rule(instrument, item, state.form.answers) if item else None
        if rule:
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
        """Return the phase of that screen (or the live one) if it asked about danger, or None.

        Just after an interview has expired, the screen before the live one is used by default.
        """
        state = self.state
        if screen is None:
            screen = state.screen - 1 if state.lapsed else state.screen
        return state.watched.screens.get(screen) if state.watched else None

    def may_be_misread(self, text: str) -> bool:
        """Whether this is a yes about self-harm that would be read as something else."""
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

    def is_ambiguous_risk_reply(self, text: str, screen: int | None = None) -> bool:
        """Whether this is "I don't know" about danger, or a second thought just after it."""
        asked = self.asked_on(screen)
        if asked:
            is_help = asked not in SAFETY and read_reply(text, self._asking.expected).command
            return is_help == "help" and not asks_meaning(text)
        if not self._has_just_left() or self.watched.item in self.state.form.alerted:
            return False
        reading = read_reply(text, self.screens.expected())
        if reading.code and self.state.underlying in ANSWERING:
            return False
        if is_second_thought(text):
            return True
        code = read_reply(text, self._asking.expected).code
        return bool(code and not (reading.code or reading.command) and self._meets(code))

    @property
    def is_urgent(self) -> bool:
        """Whether this turn has given urgent advice, or else has found no risk at all.

        It is false if all that the turn has found is words to be read soon.
        """
        return any(message.urgent for message in self.turn.said) or not self.found

    @property
    def found(self) -> list[RiskFound]:
        """The risks that this turn has found so far."""
        return [each for each in self.turn.effects if isinstance(each, RiskFound)]

    @property
    def watched(self) -> Watched:
        """The last item asked whose answer can raise an urgent alert."""
        assert self.state.watched is not None
        return self.state.watched

    def _check_rules(self, answers: Answers, words: str | None) -> bool:
        """Alert and advise for the urgent rules that the answers meet. Return True for self-harm.

        A rule that has already fired counts again only at its own item, and alerts again only if
        the figure has changed. A self-harm alert makes the safety questions due.
        """
        instrument = self.screens.instrument
        form = self.state.form
        if all(rule.kind == "flag" for rule in instrument.alerts):
            return False
        item = (form.question or "").partition(".")[0]
        is_self_harm = False
        for rule, figure in fired(instrument, item_values(instrument, answers), only_urgent=True):
            subject = rule.item or rule.score or ""
            is_new = subject not in form.alerted
            if rule.kind == "flag" or not (is_new or subject == item):
                continue
            if form.alerted.get(subject) != figure:
                form.alerted[subject] = figure
                found = RiskFound(rule.kind, words, self.screens.edition, subject, figure)
                self.turn.effects.append(found)
                if rule.kind == "self_harm":
                    self.state.require_safety_questions(form)
            _ = self.screens.words
            for_other = self.screens.for_other
            self.turn.said.append(self.around.crisis.advice(_, rule.kind, for_other=for_other))
            is_self_harm |= rule.kind == "self_harm"
        return is_self_harm

    def _has_alerted(self) -> bool:
        """Whether the open item has raised a self-harm alert, whatever its answer now."""
        form = self.state.form
        item = (form.question or "").partition(".")[0]
        rules = self.screens.instrument.alerts
        is_watched = any(rule.item == item and rule.kind == "self_harm" for rule in rules)
        return is_watched and (item in form.disclosed or item in form.alerted)

    def _check_command(self, text: str, name: str, rest: str, screen: int | None) -> None:
        """Check a command for danger. Its name is words too, in "/yes" or "/suicide"."""
        if self.around.risks(text):
            self._check_text(text, screen)
        elif rest or opens_with_yes(name):
            self._check_text(rest or name, screen)

    def _check_text(
        self, text: str, screen: int | None, *, is_reply: bool = True, is_answer: bool = False
    ) -> None:
        """Raise an alert and give advice for each risk that the words tell of.

        Words under a question about danger are also judged as a reply to it. If nothing else comes
        of them, doubtful or worrying words are flagged to be read soon.
        """
        risks = self.around.risks(text)
        before = len(self.turn.effects)
        asked = self.asked_on(screen)
        if asked in SAFETY:
            self._check_safety_reply(asked, text, risks)
        elif asked or (not is_reply and self._has_just_left() and self._says_yes(text)):
            risks = self._check_reply(text, risks)
        for risk in risks:
            self.turn.effects.append(RiskFound(risk, text))
            self._advise(risk)
        if len(self.turn.effects) == before:
            if self.is_ambiguous_risk_reply(text, screen):
                self._flag_read_soon(text)
            else:
                self._check_for_concern(text, is_answer=is_answer)

    def _check_for_concern(self, text: str, *, is_answer: bool = False) -> None:
        """Flag worrying words to be read soon, unless a clinician wrote them."""
        has_concern = self.around.answer_has_concern if is_answer else self.around.has_concern
        if text and self.around.role != "clinician" and has_concern(text):
            self._flag_read_soon(text)

    def _check_late_tap(self, screen: int, action: str) -> None:
        """Alert and advise if a tap on a screen that has gone tells of danger.

        That is an answer which meets an urgent rule, or No or Not sure at a safety question.
        """
        name, _sep, code = action.partition(":")
        asked = self.asked_on(screen)
        if asked == "asking" and name == "a":
            codes = [choice.code for choice in self._asking.expected.choices]
            if code in codes and self._meets(code):
                self._alert(None, self._value(code))
                self._advise(self._kind)
        elif asked == "safety" and action in ("reply:no", "reply:unsure"):
            self._note_safety_reply("safety", code)
        elif asked == "company" and action == "reply:no":
            self._note_safety_reply("company", code)

    def _note_safety_reply(self, phase: str, reply: str, words: str | None = None) -> None:
        """Record a safety reply, and say to call now if it is unclear or tells of danger."""
        self.turn.effects.append(
            SafetyAnswered("safe_now" if phase == "safety" else "has_company", reply, words)
        )
        if reply == "unclear" or (phase == "safety" and reply in ("no", "unsure")):
            _ = self.screens.words
            for_other = self.screens.for_other
            self.turn.said.append(self.around.crisis.call_now(_, for_other=for_other))

    def _check_safety_reply(self, phase: str, text: str, risks: tuple[Risk, ...]) -> None:
        """Record words under a safety question as a reply: no, not sure, or else unclear.

        Nothing is recorded for a clear yes, a command, a courtesy during a pause, or words that
        have `risks`, which alert by themselves.
        """
        asked = Screens(self.state.model_copy(update={"phase": phase}), self.around)
        reading = read_reply(text, asked.expected())
        is_clear = reading.outcome == "answer" and not self.may_be_misread(text)
        if risks or (self.state.phase == "paused" and is_courtesy(text)):
            return
        if is_clear and reading.code != "reply:yes":
            self._note_safety_reply(phase, str(reading.code).removeprefix("reply:"), text)
        elif not is_clear and (not reading.command or opens_with_yes(text)):
            self._note_safety_reply(phase, "unclear", text or None)

    def _check_reply(self, text: str, risks: tuple[Risk, ...]) -> tuple[Risk, ...]:
        """Judge words under an item about danger, and raise its alert if they may mean yes.

        For self-harm, anything but a plain no or a command counts as yes. For an emergency only a
        yes does, and other words are flagged to be read soon. Return those of `risks` that the
        caller must still raise.
        """
        reading = read_reply(text, self._asking.expected)
        if not risks and not self.may_be_misread(text):
            is_no = not self._meets(reading.code) if reading.code else is_denial(text)
            if is_no or reading.command or (self.state.interrupted and is_courtesy(text)):
                return ()
        if self._kind == "emergency" and not self._says_yes(text):
            if text and not risks:
                self._flag_read_soon(text)
            return risks
        self._alert(text or None, None)
        others = tuple(risk for risk in risks if risk != self._kind)
        if self._kind in risks or "emergency" not in others:
            self._advise(self._kind)
        return others

    def _alert(self, words: str | None, figure: float | None) -> None:
        """Add the alert of the last item asked about danger, quoting these words or this figure.

        An open sitting records the disclosure, and self-harm makes the safety questions due.
        """
        subject = self._rule.item or self._rule.score or ""
        edition = self.watched.edition
        is_open = self.state.is_answering(edition) and self.state.underlying in ANSWERING
        if is_open and subject not in self.state.form.disclosed:
            self.state.form.disclosed.append(subject)
        is_asked_again = self.state.underlying == "consent" and self.state.consent is not None
        takes_part = is_asked_again or self.state.underlying in (*INTERVIEW, "done")
        if self._kind == "self_harm" and takes_part:
            self.state.require_safety_questions(self.state.form_of(edition))
        figure = figure if self._rule.item else None
        self.turn.effects.append(RiskFound(self._kind, words, edition, subject, figure))

    def _advise(self, risk: Risk) -> None:
        """Give the crisis advice for this risk, and after self-harm make the support line due."""
        _ = self.screens.words
        for_other = self.screens.for_other
        self.turn.said.append(self.around.crisis.advice(_, risk, for_other=for_other))
        self.state.needs_support_line |= risk == "self_harm" and self.state.request is not None

    def _flag_read_soon(self, text: str) -> None:
        """Ask the care team to read these words soon, and give the numbers to call."""
        self.turn.effects.append(RiskFound("read_soon", text))
        self.turn.said.append(self.around.crisis.numbers(self.screens.words))

    def _has_just_left(self) -> bool:
        """Whether the last screen or question was one that asked about danger."""
        watched = self.state.watched
        state = self.state
        if watched is None or state.screen - 1 in watched.screens:
            return watched is not None
        return bool(state.request and state.form.question == watched.item)

    def _says_yes(self, text: str) -> bool:
        """Whether the text meets the watched item's rule, or is no answer but opens with yes."""
        code = read_reply(text, self._asking.expected).code
        return self._meets(code) if code else opens_with_yes(text)

    def _meets(self, code: str) -> bool:
        """Whether this answer to the watched item would meet its rule."""
        value = self._value(code)
        if value is None or self._rule.item:
            return value is not None and self._rule.fires_at(value)
        values = item_values(self._instrument, self.state.form.answers)
        met = fired(self._instrument, {**values, self.watched.item: value})
        return any(rule is self._rule for rule, _figure in met)

    def _value(self, code: str) -> float | None:
        """Return the value that the watched item would have with this answer."""
        question = self._asking.question
        answers = {**self.state.form.answers, question.key: self._asking.code_for(code)}
        return item_value(self._instrument, question.item, answers)

    @property
    def _instrument(self) -> Instrument:
        """Return the watched item's instrument, which may not be the one in hand."""
        return self.around.instrument(self.watched.edition)

    @property
    def _rule(self) -> AlertRule:
        """Return the alert rule that the watched item can meet."""
        return self._instrument.alerts[self.watched.rule]

    @property
    def _kind(self) -> Risk:
        """Return the risk that the watched item's rule is about."""
        return "emergency" if self._rule.kind == "emergency" else "self_harm"

    @property
    def _asking(self) -> Asking:
        """Return the open question if it asks about danger, or else the watched item's first."""
        instrument = self._instrument
        state = self.state
        if state.underlying in ANSWERING and self.asked_on():
            return self.screens.asking
        question = questions(instrument, instrument.item(self.watched.item), {})[0]
        return Asking(question, Form(), Describer(instrument, self.screens.words, state.respondent))
