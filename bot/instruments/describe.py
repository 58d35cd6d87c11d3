"""Answers in words, for the chat's record, the review and the reports."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bot.instruments.item import (
    DIRECT,
    GUIDED,
    NOT_ASSESSED,
    SKIPPED,
    Item,
    Option,
    Respondent,
    Text,
)
from bot.instruments.model import Instrument
from bot.instruments.route import Answers, Question, item_value, questions, ticked
from bot.language import N_, Words

OTHER_REASON = "other"
REASONS = {
    "consciousness": N_("Not fully conscious"),
    "communication": N_("Cannot understand or reply"),
    "unsafe": N_("Not safe to test"),
    "information": N_("Too little information"),
    OTHER_REASON: N_("Another reason"),
}
RESPONDENTS: dict[Respondent, str] = {
    "patient": N_("the patient"),
    "assisted": N_("the patient, with help"),
    "caregiver": N_("a caregiver"),
    "clinician": N_("a clinician"),
}
_PLAIN = {
    SKIPPED: N_("Skipped"),
    NOT_ASSESSED: N_("Not assessed"),
    GUIDED: N_("Step by step"),
    DIRECT: N_("Enter the score directly"),
}
_OUT_OF = N_("{n} out of {top}")
_SCORED = N_("{score} {label}")
_UNITS = {"years": N_("{n} years old"), "degrees": N_("{n}°"), "percent": N_("{n}%")}


@dataclass(frozen=True)
class Describer:
    instrument: Instrument
    words: Words
    respondent: Respondent
    # The words typed with an answer, by question. Only a reason's are shown.
    typed: Mapping[str, str] = field(default_factory=dict)

    def text(self, text: Text) -> str:
        return text.to(self.words.language, self.respondent)

    def label(self, text: Text) -> str:
        return self.text(text).replace("**", "")

    def answer(self, question: Question, code: str) -> str:
        """The answer to one question."""
        _, part = self.words, question.part
        if question.step == "reason" and code in REASONS:
            typed = self.typed.get(question.key) if code == OTHER_REASON else None
            return typed or _(REASONS[code])
        if code in _PLAIN:
            return _(_PLAIN[code])
        if code.startswith("="):
            return self._value(part, int(code[1:]))
        for option in (*question.options, *self.instrument.unrated):
            if option.code == code:
                return self._option(part, option)
        if question.step in ("rating", "number"):
            return self._figure(question, int(code))
        labels = self.entries(question)
        return _.join([labels[each] for each in ticked(code)]) or _("None of these")

    def entries(self, question: Question) -> dict[str, str]:
        """The levels, sites or parts that a question offers, by code."""
        part = question.part
        named = [(each.code, each.label) for each in part.levels or part.sites]
        named += [(each.id, each.name) for each in part.parts]
        return {code: self.label(text) for code, text in named}

    def item(self, item: Item, answers: Answers) -> str:
        """The answer to a whole item, however many questions it took."""
        _ = self.words
        if item.id not in answers:
            return _("Not answered")
        first, *rest = questions(self.instrument, item, answers)
        said = self.answer(first, answers[item.id])
        if answers[item.id] == NOT_ASSESSED:
            reason = answers.get(rest[0].key, SKIPPED)
            return said if reason == SKIPPED else self._with(said, self.answer(rest[0], reason))
        value = item_value(self.instrument, item, answers)
        if value is None:
            return _("Not finished") if rest else said
        if item.kind in ("two_step", "parts"):
            return self._value(item, value)
        is_banded = item.cuts and value in item.values and not answers[item.id].startswith("=")
        return f"{said} → {value}" if is_banded and self.respondent == "clinician" else said

    def _option(self, item: Item, option: Option) -> str:
        label = self.label(option.label)
        # A lettered item's value is for the clinician, and only where it is scored.
        is_scored = bool(self.instrument.scores) and not item.routing
        shows_value = is_scored and (self.respondent == "clinician" or not item.lettered)
        if not shows_value or label[0].isdigit():
            return label
        # Away from its button, Chinese must say that the figure is a score and not a count.
        if self.respondent == "clinician" and option not in self.instrument.unrated:
            return self.words(_SCORED, score=option.value, label=label)
        return f"{option.value} {label}"

    def _value(self, item: Item, value: int) -> str:
        for option in (*item.options, *self.instrument.unrated):
            if option.value == value:
                return self._option(item, option)
        if item.kind == "number" and not item.cuts:
            return self.words(_UNITS[item.unit], n=value) if item.unit else str(value)
        return self.words(_OUT_OF, n=value, top=item.values[-1])

    def _figure(self, question: Question, figure: int) -> str:
        part = question.part
        if question.step == "number":
            return self.words(_UNITS[part.unit], n=figure) if part.unit else str(figure)
        said = self.words(_OUT_OF, n=figure, top=part.max)
        end = {part.min: part.low, part.max: part.high}.get(figure)
        return self._with(said, self.label(end)) if end else said

    def _with(self, said: str, aside: str) -> str:
        return f"{said} ({aside})" if self.words.language == "en" else f"{said}，{aside}"
