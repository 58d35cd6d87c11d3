"""What a screen will accept as a typed reply, and what a reply turned out to be."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Literal

from bot.errors import RefusedError
from bot.instruments.item import Item

CommandName = Literal["start", "back", "skip", "pause", "language", "help", "stop"]


@dataclass(frozen=True)
class Choice:
    """One option that a typed reply can choose."""

    code: str
    key: str | None  # the number or letter printed on its button
    labels: tuple[str, ...] = ()  # its words in every language
    score: int | None = None  # printed after a lettered option's words, as [3]


@dataclass(frozen=True)
class Expected:
    """The typed replies that a screen accepts."""

    choices: tuple[Choice, ...] = ()
    numbers: range | None = None  # whole numbers that are answers; the code is their digits
    unit: Literal["points", "years", "degrees", "percent"] = "points"
    doubtful: tuple[int, ...] = ()  # numbers that mean something else at other questions
    written: Item | None = None  # a measure, date or text that is being asked for
    today: dt.date | None = None  # for a date that is given without its year

    @property
    def takes_text(self) -> bool:
        """Whether any words at all are the answer."""
        return self.written is not None and self.written.kind == "text"


@dataclass(frozen=True)
class Reading:
    """What a typed reply was taken to mean."""

    outcome: Literal["answer", "confirm", "command", "unclear"]
    code: str | None = None  # for an answer, or one to confirm
    command: CommandName | None = None
    reason: RefusedError | None = field(default=None, compare=False)  # why it is unclear
