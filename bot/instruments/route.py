"""The questions that an instrument asks next, and the value that their answers give each item.

Answers map a question's key to a code. An item's first question has the item's id as its key, and
follow-ups extend it with a dot, so an answer left over from another branch is never read. The code
`=7` gives an item the value 7 outright, as a paper form or a direct entry does.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import floor
from typing import Literal

from bot.instruments.item import (
    DIRECT,
    GUIDED,
    NONE_TICKED,
    NOT_ASSESSED,
    SKIPPED,
    Item,
    Option,
    Respondent,
)
from bot.instruments.model import Instrument

Answers = Mapping[str, str]
Values = Mapping[str, int | None]
Step = Literal["choice", "rating", "number", "checklist", "level", "method", "pick", "reason"]


@dataclass(frozen=True)
class Question:
    key: str
    step: Step
    trail: tuple[Item, ...]  # the item, then the parts that lead to this question
    options: tuple[Option, ...] = ()

    @property
    def item(self) -> Item:
        return self.trail[0]

    @property
    def part(self) -> Item:
        return self.trail[-1]

    @property
    def opens_item(self) -> bool:
        return self.key == self.item.id


def round_half_up(value: Fraction, places: int = 0) -> Fraction:
    return Fraction(floor(value * 10**places + Fraction(1, 2)), 10**places)


def ticked(code: str | None) -> list[str]:
    return [] if code in (None, "", NONE_TICKED, SKIPPED) else str(code).split(",")


def asked_items(
    instrument: Instrument, answers: Answers, respondent: Respondent | None = None
) -> list[Item]:
    """The items whose condition holds, and that this respondent, if given, may answer."""
    asked: dict[str, Item] = {}
    for item in instrument.items:
        if respondent and not instrument.may_answer(item, respondent):
            continue
        # A paper form has values and no routing answer.
        on_paper = answers.get(item.id, "").startswith("=")
        if (when := item.when) and (when.item in answers or not on_paper):
            deciding = asked.get(when.item)
            if not deciding or item_value(instrument, deciding, answers) not in when.values:
                continue
        asked[item.id] = item
    return list(asked.values())


def route(instrument: Instrument, answers: Answers, respondent: Respondent) -> list[Question]:
    """Every question on the way through the instrument, as far as the answers decide it."""
    items = asked_items(instrument, answers, respondent)
    return [question for item in items for question in questions(instrument, item, answers)]


def questions(instrument: Instrument, item: Item, answers: Answers) -> list[Question]:
    found = list(_questions((item,), item.id, answers))
    code = answers.get(item.id)
    if code == NOT_ASSESSED:
        return [found[0], Question(f"{item.id}.reason", "reason", (item,))]
    return found[:1] if _unrated(instrument, code) else found


def _questions(trail: tuple[Item, ...], key: str, answers: Answers) -> Iterator[Question]:
    item, code = trail[-1], answers.get(key)
    if item.kind == "two_step":
        yield Question(key, "level", trail)
        level = next((level for level in item.levels if level.code == code), None)
        if level and len(level.options) > 1:
            yield Question(f"{key}.{level.code}", "choice", trail, level.options)
    elif item.kind == "parts":
        # An item always has a question of its own, where it can be skipped as a whole.
        has_method = item.direct or (len(trail) == 1 and not item.pick)
        if has_method:
            yield Question(key, "method", trail)
        if code == GUIDED or not has_method:
            if item.pick:
                step: Step = "pick" if item.pick == "one" else "checklist"
                yield Question(_pick_key(item, key), step, trail)
            for part in _picked(item, key, answers):
                yield from _questions((*trail, part), f"{key}.{part.id}", answers)
    else:
        yield Question(key, item.kind, trail, item.options)
    if code == DIRECT:
        yield Question(f"{key}.{DIRECT}", "rating", trail)


def _pick_key(item: Item, key: str) -> str:
    return f"{key}.pick" if item.direct else key


def _picked(item: Item, key: str, answers: Answers) -> list[Item]:
    chosen = ticked(answers.get(_pick_key(item, key)))
    return [part for part in item.parts if not item.pick or part.id in chosen]


def _unrated(instrument: Instrument, code: str | None) -> Option | None:
    return next((option for option in instrument.unrated if option.code == code), None)


def item_values(instrument: Instrument, answers: Answers) -> dict[str, int | None]:
    """The value of each item that was reached: None if skipped, not assessed or half answered."""
    return {
        item.id: item_value(instrument, item, answers)
        for item in asked_items(instrument, answers)
        if item.id in answers and not item.routing
    }


def item_value(instrument: Instrument, item: Item, answers: Answers) -> int | None:
    if unrated := _unrated(instrument, answers.get(item.id)):
        return unrated.value
    return _value(item, item.id, answers)


def _value(item: Item, key: str, answers: Answers) -> int | None:
    code = answers.get(key)
    if code == DIRECT:
        entered = answers.get(f"{key}.{DIRECT}", SKIPPED)
        return None if entered == SKIPPED else int(entered)
    if code in (SKIPPED, NOT_ASSESSED):
        return None
    if code and code.startswith("="):
        return int(code[1:])
    if item.kind == "parts":
        return _combined(item, key, answers)
    if code is None:
        return None
    if item.kind == "two_step":
        options = next(level.options for level in item.levels if level.code == code)
        chosen = answers.get(f"{key}.{code}") if len(options) > 1 else options[0].code
        return next((option.value for option in options if option.code == chosen), None)
    if item.kind == "choice":
        return next(option.value for option in item.options if option.code == code)
    return _cut(item, len(ticked(code)) if item.kind == "checklist" else int(code))


def _cut(item: Item, figure: int) -> int:
    raw = Fraction(100 * (item.normal - figure), item.normal) if item.normal else figure
    return next((cut.value for cut in item.cuts if raw <= cut.up_to), figure)


def _combined(item: Item, key: str, answers: Answers) -> int | None:
    if item.pick and answers.get(_pick_key(item, key), SKIPPED) == SKIPPED:
        return None
    found = [_value(part, f"{key}.{part.id}", answers) for part in _picked(item, key, answers)]
    values = [value for value in found if value is not None]
    if len(values) < len(found):
        return None
    if item.pick == "any":
        # The mean is over affected sites: one that was ticked and proved normal must not dilute it.
        values = [value for value in values if value]
    if not values:
        return 0  # no site is affected
    if item.combine == "mean":
        return int(round_half_up(Fraction(sum(values), len(values))))
    return sum(values) if item.combine == "sum" else max(values)
