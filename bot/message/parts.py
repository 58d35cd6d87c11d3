"""The parts of which a message is made. They say what each piece is, not how it looks.

`bot.message.as_text` lays them out for Telegram and the terminal, and
`bot.channels.web.chat.layout` for a browser. Both match on `Part` exhaustively, so mypy refuses a
new part until each of them handles it. A screen's options are its message's `keyboard`.
"""

from dataclasses import dataclass

from markupsafe import Markup


@dataclass(frozen=True)
class Addressee:
    """Names the patient, for a reader who may be answering for several."""

    text: Markup


@dataclass(frozen=True)
class Topic:
    """A picture of what the question is about."""

    emoji: str
    caption: str


@dataclass(frozen=True)
class Heading:
    """The questionnaire's title and the progress through it."""

    title: str
    progress: tuple[int, int] | None = None  # this question's number, and how many there are
    steps: tuple[str, ...] = ()  # the way to this question, in an item that is asked in steps


@dataclass(frozen=True)
class RecallPeriod:
    """The time that the question asks about, such as the last two weeks."""

    text: Markup


@dataclass(frozen=True)
class QuestionText:
    """An instrument's own question."""

    text: Markup


@dataclass(frozen=True)
class Legend:
    """The letter and the words of each option that is too long for a button."""

    options: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Ratings:
    """The range of a rating, and what its ends mean."""

    lowest: int
    highest: int
    low_means: str = ""
    high_means: str = ""
    explanation: Markup | None = None


@dataclass(frozen=True)
class ReviewRows:
    """Answers or scores to check, one in each row."""

    rows: tuple[Markup, ...]


@dataclass(frozen=True)
class CrisisAdvice:
    """What to do in a crisis, and whom to call."""

    text: Markup
    numbers: tuple[str, ...]  # the telephone numbers that `text` gives, as it writes them


@dataclass(frozen=True)
class Chosen:
    """The answer that was given on a screen which has been left."""

    text: Markup


@dataclass(frozen=True)
class Paragraph:
    """Words that every channel shows as they are."""

    text: Markup


@dataclass(frozen=True)
class NumberHint(Paragraph):
    """Says which number to type. A browser also offers a keypad."""


Part = (
    Addressee
    | Topic
    | Heading
    | RecallPeriod
    | QuestionText
    | Legend
    | Ratings
    | ReviewRows
    | CrisisAdvice
    | Chosen
    | Paragraph
)
Parts = tuple[Part, ...]
