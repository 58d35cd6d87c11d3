"""A question, and what a kind of item does unless its own module says otherwise."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar, Literal

from bot.instruments.item import (
    DIRECT,
    NONE_TICKED,
    NOT_ASSESSED,
    SKIPPED,
    Item,
    Option,
    Text,
    kind_class,
)
from bot.language import Words

Answers = Mapping[str, str]
# The ways to answer, which the kinds share. bot/conversation/asking.py draws each.
Step = Literal[
    "choice",
    "rating",
    "number",
    "checklist",
    "level",
    "method",
    "pick",
    "reason",
    "measure",
    "date",
    "text",
]
Trail = tuple[Item, ...]  # the item, then the parts that lead to a question


@dataclass(frozen=True)
class Question:
    """One question on the screen. An item may take several."""

    key: str
    step: Step
    trail: Trail
    options: tuple[Option, ...] = ()

    @property
    def item(self) -> Item:
        """The instrument's item to which this question belongs, even if it asks about a part."""
        return self.trail[0]

    @property
    def part(self) -> Item:
        """The innermost part that is asked about, or the item itself if there is none."""
        return self.trail[-1]

    @property
    def opens_item(self) -> bool:
        """Whether this is its item's first question."""
        return self.key == self.item.id

    @property
    def takes_ticks(self) -> bool:
        """Whether it is a checklist, where several entries may be ticked."""
        return self.step == "checklist"

    @property
    def takes_figure(self) -> bool:
        """Whether it is a rating or a whole number. A measure is not."""
        return self.step in ("rating", "number")

    @property
    def is_written(self) -> bool:
        """Whether the answer is a measure, a date or a text, and so is never tapped."""
        return self.step in ("measure", "date", "text")

    @property
    def takes_text(self) -> bool:
        """Whether the answer is free text."""
        return self.step == "text"

    @property
    def takes_reason(self) -> bool:
        """Whether it asks for a reason, which may be chosen or typed."""
        return self.step == "reason"


@dataclass(frozen=True)
class ItemKind:
    """How an item is asked and scored. Each kind overrides what differs."""

    item: Item

    step: ClassVar[Step]  # of its first question
    needs: ClassVar[tuple[str, ...]] = ()  # fields of the flow file
    allows: ClassVar[tuple[str, ...]] = ()
    highest_max: ClassVar[int] = 10_000
    is_stepwise: ClassVar[bool] = False  # if so, its value stands for its answers in a review
    has_value: ClassVar[bool] = True  # its answer is a number
    is_on_scale: ClassVar[bool] = True  # that number is one of `values`

    def check_range(self) -> None:
        """Raise ValueError unless `min` and `max` suit the kind."""
        item = self.item
        if not 0 <= item.min < item.max <= self.highest_max:
            raise ValueError("min and max must rise from 0 or more, to at most 10 for a rating")
        if not (isinstance(item.min, int) and isinstance(item.max, int)):
            raise ValueError("min and max must be whole numbers, except for a measure")

    def check(self) -> None:
        """Raise ValueError for a mistake peculiar to this kind of item. By default, do nothing."""

    def values(self) -> Iterable[float]:
        """Return the scores that the item can have where there are no cuts."""
        return self.item.figures

    def questions(self, trail: Trail, key: str, answers: Answers) -> Iterator[Question]:
        """Yield the item's questions, as far as the answers decide them."""
        yield Question(key, self.step, trail, self.item.options)

    def value(self, key: str, answers: Answers) -> float | None:
        """Return the item's value: None if it is skipped, not assessed or half answered."""
        code = answers.get(key, SKIPPED)
        if code == DIRECT:
            entered = answers.get(f"{key}.{DIRECT}", SKIPPED)
            return None if entered == SKIPPED else int(entered)
        if code in (SKIPPED, NOT_ASSESSED):
            return None
        return int(code[1:]) if code.startswith("=") else self.score(key, answers)

    def score(self, key: str, answers: Answers) -> float | None:
        """Return the value of an item that was answered through its own questions."""
        return self.cut(int(answers[key]))

    def cut(self, figure: int) -> int:
        """Turn a raw figure into a score by the item's cuts. Without cuts it stays as it is."""
        return next((cut.value for cut in self.item.cuts if figure <= cut.up_to), figure)

    def code_of(self, value: float) -> str:
        """Return the answer code that gives the item this value."""
        return f"={value}"

    def options(self) -> tuple[Option, ...]:
        """Return every option, whichever question offers it."""
        return self.item.options

    def entries(self) -> dict[str, Text]:
        """Return the labels that a level, pick or checklist question offers, by code."""
        return {}

    def value_labels(self) -> dict[float, Text]:
        """Return labels for values that have no option, for imports and exports. Most have none."""
        return {}

    def figure_words(self, figure: float, _: Words) -> str:
        """Put a figure as it was entered into words, such as "7 out of 10"."""
        return _("{n} out of {top}", n=figure, top=self.item.max)

    def value_words(self, value: float, _: Words) -> str:
        """Put a scored value into words, such as "2 out of 4"."""
        return _("{n} out of {top}", n=value, top=self.item.values[-1])

    def written(self, code: str) -> str | None:
        """Return an answer that its value does not tell, such as a date. Most have none."""
        return None

    def answer_words(self, code: str, _: Words) -> str:
        """Put the answer to a question that `is_written` into words."""
        return self.written(code) or ""


class UnscoredKind(ItemKind):
    """A kind whose answer is no number, such as a date. `written` gives the answer."""

    has_value = False
    is_on_scale = False

    def values(self) -> tuple[()]:
        """Return no scores, since the item has none."""
        return ()

    def value(self, key: str, answers: Answers) -> None:
        """Return None, whatever was answered."""


def kind_of(item: Item) -> ItemKind:
    """Return the object that knows how to ask and score this item."""
    kind: ItemKind = kind_class(item.kind)(item)
    return kind


def ticked(code: str | None) -> list[str]:
    """Split a checklist's answer code into the codes that were ticked."""
    return [] if code in (None, "", NONE_TICKED, SKIPPED) else str(code).split(",")
