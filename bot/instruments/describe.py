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
from bot.instruments.kinds.base import Answers, Question, kind_of, ticked
from bot.instruments.model import Instrument
from bot.instruments.route import item_value, questions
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
_SCORED = N_("{score} {label}")


@dataclass(frozen=True)
class Describer:
    """Puts an instrument's answers into words, for one reader and language."""

    instrument: Instrument
    words: Words
    respondent: Respondent
    # The words typed with an answer, by question. Only a reason's are shown.
    typed: Mapping[str, str] = field(default_factory=dict)

    def text(self, text: Text) -> str:
        """Return the text in the reader's language, as it is put to this respondent."""
        return text.to(self.words.language, self.respondent)

    def label(self, text: Text) -> str:
        """Return the text without its marks for bold."""
        return self.text(text).replace("**", "")

    def answer(self, question: Question, code: str) -> str:
        """Describe the answer to one question."""
        _ = self.words
        part = question.part
        if question.takes_reason and code in REASONS:
            typed = self.typed.get(question.key) if code == OTHER_REASON else None
            return typed or _(REASONS[code])
        if code in _PLAIN:
            return _(_PLAIN[code])
        if code.startswith("="):
            return self._value(part, int(code[1:]))
        if question.is_written:
            return kind_of(part).answer_words(code, _)
        for option in (*question.options, *self.instrument.unrated):
            if option.code == code:
                return self._option(part, option)
        if question.takes_figure:
            return self._figure(part, int(code))
        labels = self.entries(question)
        return _.join([labels[each] for each in ticked(code)]) or _("None of these")

    def entries(self, question: Question) -> dict[str, str]:
        """Return the labels of the levels, sites or parts that a question offers, by code."""
        return {code: self.label(text) for code, text in kind_of(question.part).entries().items()}

    def item(self, item: Item, answers: Answers) -> str:
        """Describe the answer to a whole item, however many questions it took."""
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
        if kind_of(item).is_stepwise:
            return self._value(item, value)
        is_banded = item.cuts and value in item.values and not answers[item.id].startswith("=")
        if is_banded and self.respondent == "clinician":
            return self._with(said, _("scored {n}", n=value))
        return said

    def _option(self, item: Item, option: Option) -> str:
        """Return an option's label, with its value before it if the item is scored.

        Only a clinician sees the value of a lettered item. A label that begins with a digit gets
        none.
        """
        label = self.label(option.label)
        # A lettered item's value is for the clinician, and only where it is scored.
        is_scored = bool(self.instrument.scores) and not (item.routing or self.instrument.is_graded)
        is_scored |= item is self.instrument.given_grade
        shows_value = is_scored and (self.respondent == "clinician" or not item.lettered)
        if not shows_value or label[0].isdigit():
            return label
        # Away from its button, Chinese must say that the figure is a score and not a count.
        if self.respondent == "clinician" and option not in self.instrument.unrated:
            return self.words(_SCORED, score=option.value, label=label)
        return f"{option.value} {label}"

    def _value(self, item: Item, value: float) -> str:
        """Describe a value by the option that has it, or else in the words of the item's kind."""
        own = item.options if kind_of(item).options() else ()
        for option in (*own, *self.instrument.unrated):
            if option.value == value:
                return self._option(item, option)
        return kind_of(item).value_words(value, self.words)

    def _figure(self, part: Item, figure: int) -> str:
        """Describe an entered figure, adding the scale's label if it is at either end."""
        said = kind_of(part).figure_words(figure, self.words)
        end = {part.min: part.low, part.max: part.high}.get(figure)
        return self._with(said, self.label(end)) if end else said

    def _with(self, said: str, aside: str) -> str:
        """Add an aside to the words: in brackets, or after a comma in Chinese."""
        return f"{said} ({aside})" if self.words.is_spaced else f"{said}，{aside}"
