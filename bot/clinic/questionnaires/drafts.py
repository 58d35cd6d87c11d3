"""A questionnaire as the console's editor holds it, and the instrument that it makes."""

import re
from collections.abc import Iterator
from math import ceil
from typing import Any, Literal, Self, get_args

from pydantic import ValidationError

from bot.errors import RefusedError
from bot.instruments.item import Frozen, Item, Text
from bot.instruments.model import CLINIC_WORDING, AlertRule, Instrument
from bot.language import N_, Language, Words, in_script, written_as

QuestionKind = Literal["choice", "several", "rating", "measure", "date", "text"]
Written = Literal["en", "zh", "both"]
Better = Literal["lower", "higher"]

KINDS: dict[QuestionKind, str] = {
    "choice": N_("One choice"),
    "several": N_("Several choices"),
    "rating": N_("From 0 to 10"),
    "measure": N_("A number with a unit"),
    "date": N_("A date"),
    "text": N_("Free text"),
}
SUMMABLE = ("choice", "rating")
MAX_QUESTIONS = 40
MAX_OPTIONS = 12
_QUESTIONS_A_MINUTE = 3
# A flow makes **starred words** bold. This invisible mark between two stars keeps them as typed.
_APART = "\u2060"


class Pair(Frozen):
    """The clinic's words in English and in Chinese. Either stands in for the other if empty."""

    en: str = ""
    zh: str = ""

    def __bool__(self) -> bool:
        """Return whether there are words in either language."""
        return bool(self.en or self.zh)

    def to(self, language: Language) -> str:
        """Return the words in this language, or else in the other."""
        if written_as(language) == "zh":
            return in_script(self.zh, language) or self.en
        return self.en or self.zh

    @classmethod
    def translated(cls, message: str) -> Self:
        """Return a message of the catalogue in both languages."""
        return cls(en=Words("en")(message), zh=Words("zh")(message))


class Flags(Frozen):
    """The clinic's own values at which a figure is flagged."""

    at_least: float | None = None
    at_most: float | None = None


class Answer(Frozen):
    """One option of a question."""

    value: int
    label: Pair
    is_flagged: bool = False


class Question(Frozen):
    """One question. Only the fields that its kind uses are set."""

    id: str = ""  # empty until it is added to a draft
    kind: QuestionKind
    name: Pair = Pair()
    ask: Pair = Pair()
    help: Pair = Pair()
    answers: tuple[Answer, ...] = ()
    low: Pair = Pair()
    high: Pair = Pair()
    min: float | None = None
    max: float | None = None
    decimals: int = 0
    unit: Pair = Pair()
    in_sum: bool = False
    flags: Flags = Flags()

    @property
    def points(self) -> list[int]:
        """What a choice or a rating can add to a sum."""
        return [each.value for each in self.answers] or list(range(11))


class Draft(Frozen):
    """All that the editor can say of a questionnaire."""

    id: str
    version: int = 1
    wording: str = CLINIC_WORDING  # an uploaded file keeps the name that it came with
    written: Written
    title: Pair
    name: Pair = Pair()  # the title, if empty
    intro: Pair = Pair()
    recall: Pair = Pair()
    recall_days: int = 7
    minutes: int | None = None  # else it follows from the number of questions
    better: Better | None = None  # with it, there is a sum
    sum_flags: Flags = Flags()
    questions: tuple[Question, ...] = ()

    @property
    def sum_id(self) -> str:
        """The id of the score that sums the questions."""
        return f"{self.id}_sum"

    @property
    def summed(self) -> list[Question]:
        """The questions that count in the sum, if there is one."""
        return [each for each in self.questions if each.in_sum and self.better]

    @property
    def sum_range(self) -> tuple[int, int]:
        """The lowest and the highest sum."""
        points = [each.points for each in self.summed]
        return sum(map(min, points)), sum(map(max, points))

    def question(self, question_id: str) -> Question | None:
        """Return the question with this id, or None."""
        return next((each for each in self.questions if each.id == question_id), None)

    def shown(self, words: Pair, language: Language) -> str:
        """Return these words as someone who reads this language will get them."""
        return words.to(language if self.written == "both" else self.written)


def typed(figure: float | None) -> str:
    """Return a figure as one would type it, or "" for None."""
    return "" if figure is None else f"{figure:f}".rstrip("0").removesuffix(".")


def instrument_from(draft: Draft) -> Instrument:
    """Return the instrument that a draft makes, or refuse and say what it still lacks."""
    _require_complete(draft)
    fields = {
        "id": draft.id,
        "version": draft.version,
        "wording": draft.wording,
        "title": _text(draft, draft.title),
        "name": _text(draft, draft.name or draft.title),
        "intro": _text(draft, draft.intro),
        "recall": _text(draft, draft.recall),
        "recall_days": draft.recall_days,
        "minutes": draft.minutes or _usual_minutes(len(draft.questions)),
        "better": draft.better,
        "items": [_item(draft, each) for each in draft.questions],
        "scores": [_sum(draft)] if draft.better else [],
        "alerts": list(_alerts(draft)),
    }
    try:
        return Instrument.model_validate(fields)
    except ValidationError as error:
        cause = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise RefusedError(N_("It cannot be asked as it is: {cause}"), cause=cause) from None


def _require_complete(draft: Draft) -> None:
    """Refuse a draft with no question, an empty sum, or a flag that its sum cannot reach."""
    if not draft.questions:
        raise RefusedError(N_("Add a question first."))
    if not draft.better:
        return
    if not draft.summed:
        raise RefusedError(N_("No question counts in the sum. Include one, or do without a sum."))
    low, high = draft.sum_range
    for value in (draft.sum_flags.at_least, draft.sum_flags.at_most):
        if value is not None and not low <= value <= high:
            cause = N_("The sum runs from {low} to {high}, so it cannot be flagged at {value}.")
            raise RefusedError(cause, low=low, high=high, value=typed(value))


def _usual_minutes(questions: int) -> int:
    """Return the minutes that so many questions are said to take, if the draft gives none."""
    return ceil(questions / _QUESTIONS_A_MINUTE)


def _text(draft: Draft, words: Pair) -> dict[str, str] | None:
    """Return words as a flow's text in the draft's languages, or None if there are none."""
    if not words:
        return None
    return {"en": _unstarred(draft.shown(words, "en")), "zh": _unstarred(draft.shown(words, "zh"))}


def _unstarred(words: str) -> str:
    """Return words in which two stars neither mean bold nor are dropped as marks for it."""
    return re.sub(r"\*(?=\*)", f"*{_APART}", words)


def _item(draft: Draft, question: Question) -> dict[str, Any]:
    """Return a question as the fields of a flow's item."""
    fields = {
        "id": question.id,
        "kind": question.kind,
        "name": _text(draft, question.name),
        "ask": _text(draft, question.ask),
        "help": _text(draft, question.help),
        "options": [{"value": a.value, "label": _text(draft, a.label)} for a in question.answers],
        "low": _text(draft, question.low),
        "high": _text(draft, question.high),
    }
    if question.kind != "measure":
        return fields
    unit = _text(draft, question.unit)
    return fields | {
        "min": question.min,
        "max": question.max,
        "decimals": question.decimals,
        "unit_label": unit,
    }


def _sum_name() -> Pair:
    return Pair.translated(N_("Sum"))


def _sum(draft: Draft) -> dict[str, Any]:
    """Return the draft's sum as the fields of a flow's score."""
    items = [each.id for each in draft.summed]
    return {"id": draft.sum_id, "name": _sum_name().model_dump(), "rule": "sum", "items": items}


def _alerts(draft: Draft) -> Iterator[dict[str, Any]]:
    """Yield each of the draft's flags as the fields of a flow's alert."""
    for question in draft.questions:
        name = question.name
        for answer in question.answers:
            if answer.is_flagged:
                names, said = _text(draft, name) or {}, _text(draft, answer.label) or {}
                label = {code: f"{each}: {said[code]}" for code, each in names.items()}
                exactly = {"at_least": answer.value, "at_most": answer.value}
                yield {"item": question.id, "label": label, **exactly}
        for rule in _beyond(draft, name, question.flags):
            yield {"item": question.id, **rule}
    if draft.better:
        for rule in _beyond(draft, draft.name or draft.title, draft.sum_flags):
            yield {"score": draft.sum_id, **rule}


def _beyond(draft: Draft, name: Pair, flags: Flags) -> Iterator[dict[str, Any]]:
    """Yield the range and the label of the flag for a high figure, and of that for a low one."""
    for field, sign, value in (("at_least", "≥", flags.at_least), ("at_most", "≤", flags.at_most)):
        if value is not None:
            names = _text(draft, name) or {}
            label = {code: f"{each} {sign} {typed(value)}" for code, each in names.items()}
            yield {field: value, "label": label}


def draft_from(instrument: Instrument) -> Draft | None:
    """Return the draft that makes exactly this instrument, or None if the editor cannot say it."""
    items = instrument.items
    if len(items) > MAX_QUESTIONS or any(i.kind not in get_args(QuestionKind) for i in items):
        return None
    is_usual = instrument.minutes == _usual_minutes(len(items))
    draft = Draft(
        id=instrument.id,
        version=instrument.version,
        wording=instrument.wording,
        written="both",
        title=_pair(instrument.title),
        name=Pair() if instrument.name == instrument.title else _pair(instrument.name),
        intro=_pair(instrument.intro),
        recall=_pair(instrument.recall),
        recall_days=instrument.recall_days,
        minutes=None if is_usual else instrument.minutes,
        better=instrument.better,
        sum_flags=_flags([rule for rule in instrument.alerts if rule.score]),
        questions=tuple(_question(instrument, item) for item in items),
    )
    is_chinese = re.search("[\u3400-\u9fff]", instrument.title.zh + items[0].ask.zh)
    for written in ("zh" if is_chinese else "en", "both"):
        attempt = draft.model_copy(update={"written": written})
        try:
            if instrument_from(attempt).edition == instrument.edition:
                return attempt
        except RefusedError:
            return None
    return None


def _pair(text: Text | None) -> Pair:
    """Return a flow's text as the editor shows it."""
    if text is None:
        return Pair()
    return Pair(en=text.en.replace(_APART, ""), zh=text.zh.replace(_APART, ""))


def _flags(rules: list[AlertRule]) -> Flags:
    """Return the first of these rules that is open upwards, and the first open downwards."""
    return Flags(
        at_least=next((rule.at_least for rule in rules if rule.at_most is None), None),
        at_most=next((rule.at_most for rule in rules if rule.at_least is None), None),
    )


def _question(instrument: Instrument, item: Item) -> Question:
    """Return as much of an item as a question can hold."""
    rules = [rule for rule in instrument.alerts if rule.item == item.id]
    flagged = {r.at_least for r in rules if r.at_least == r.at_most and item.kind == "choice"}
    is_measure = item.kind == "measure"
    is_summed = any(item.id in score.items for score in instrument.scores)
    return Question.model_validate(
        {
            "id": item.id,
            "kind": item.kind,
            "name": _pair(item.name),
            "ask": _pair(item.ask),
            "help": _pair(item.help),
            "answers": [
                Answer(value=each.value, label=_pair(each.label), is_flagged=each.value in flagged)
                for each in item.options
            ],
            "low": _pair(item.low),
            "high": _pair(item.high),
            "min": item.min if is_measure else None,
            "max": item.max if is_measure else None,
            "decimals": item.decimals,
            "unit": _pair(item.unit_label),
            "in_sum": item.kind in SUMMABLE and (is_summed or not instrument.scores),
            "flags": _flags(rules) if item.kind in ("rating", "measure") else Flags(),
        }
    )
