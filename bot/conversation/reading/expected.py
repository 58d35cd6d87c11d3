"""What a screen will accept as a typed reply, and what a reply turned out to be."""

from dataclasses import dataclass
from typing import Literal

CommandName = Literal["start", "back", "skip", "pause", "language", "help", "stop"]


@dataclass(frozen=True)
class Choice:
    code: str
    key: str | None  # the number or letter printed on its button
    labels: tuple[str, ...] = ()  # its words in every language
    score: int | None = None  # printed after a lettered option's words, as [3]


@dataclass(frozen=True)
class Expected:
    choices: tuple[Choice, ...] = ()
    numbers: range | None = None  # whole numbers that are answers; the code is their digits
    unit: Literal["points", "years", "degrees", "percent"] = "points"
    doubtful: tuple[int, ...] = ()  # numbers that mean something else at other questions


@dataclass(frozen=True)
class Reading:
    outcome: Literal["answer", "confirm", "command", "unclear"]
    code: str | None = None  # for an answer, or one to confirm
    command: CommandName | None = None
