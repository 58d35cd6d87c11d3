"""What the product says, in a form that every channel can show.

Text is `Markup` whose only tag is <b>, so anything a user wrote is escaped on its way in.
"""

import html
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, assert_never

from markupsafe import Markup, escape

from bot.message.parts import (
    Addressee,
    Chosen,
    CrisisAdvice,
    Heading,
    Legend,
    Paragraph,
    Part,
    Parts,
    QuestionText,
    Ratings,
    RecallPeriod,
    ReviewRows,
    Topic,
)

_STARRED = re.compile(r"\*\*(.+?)\*\*", re.DOTALL)


@dataclass(frozen=True)
class Button:
    label: str
    action: str
    # A hint for styling: an answer, the usual way forward, or a control such as Back.
    role: Literal["answer", "forward", "control"] = "answer"
    ticked: bool | None = None  # set on the entries of a checklist
    meaning: str = ""  # the words behind a lettered button
    picture: str = ""  # with pictures on, an emoji for how much trouble the answer tells of
    grade: int = 0  # that picture's place among them, from the least trouble

    def with_action(self, action: str) -> "Button":
        """Return a copy with another action. It costs a third of what `replace` does."""
        return Button(
            self.label, action, self.role, self.ticked, self.meaning, self.picture, self.grade
        )


Keyboard = tuple[tuple[Button, ...], ...]


def staff_button(label: str, action: str, number: int, *details: str) -> Button:
    """Make a clinician's button about the patient or alert with this number."""
    return Button(label, ":".join(["d", action, str(number), *details]))


def read_staff_button(data: str) -> tuple[str, int, list[str]]:
    """Return a staff button's action, number and details. For other data the action is empty."""
    found = re.fullmatch(r"d:([^:]*):([0-9]{1,18})(:.*)?", data, re.DOTALL)
    return (found[1], int(found[2]), (found[3] or "").split(":")[1:]) if found else ("", 0, [])


@dataclass(frozen=True)
class Message:
    """Something to say, with its buttons. Make one from parts with `of`, or from text alone."""

    text: Markup  # the parts, as `as_text` lays them out
    keyboard: Keyboard = ()
    urgent: bool = False
    progress: tuple[int, int] | None = None
    ends: tuple[str, str] | None = None  # what the lowest and highest rating mean
    asked: str = ""  # the part of the text that is an instrument's own question
    picture: tuple[str, str] | None = None  # an emoji for its topic, and the caption
    parts: Parts = ()

    def __post_init__(self) -> None:
        """Give a message that was made from text alone one `Paragraph` as its parts."""
        if not self.parts:
            object.__setattr__(self, "parts", (Paragraph(self.text),))

    @classmethod
    def of(
        cls, parts: Iterable[Part | None], keyboard: Keyboard = (), *, urgent: bool = False
    ) -> "Message":
        """Make a message from the parts that are not None. They fill in its other fields."""
        given = tuple(part for part in parts if part)
        progress = None
        ends = None
        asked = ""
        picture = None
        for part in given:
            if isinstance(part, Heading):
                progress = part.progress
            elif isinstance(part, Ratings) and part.low_means and part.high_means:
                ends = (part.low_means, part.high_means)
            elif isinstance(part, QuestionText):
                asked = part.text
            elif isinstance(part, Topic):
                picture = (part.emoji, part.caption)
        return cls(as_text(given), keyboard, urgent, progress, ends, asked, picture, given)

    @property
    def buttons(self) -> list[Button]:
        """Every button of the keyboard, row after row."""
        return [button for row in self.keyboard for button in row]


def paragraph(text: str | None) -> Paragraph | None:
    """Return the text, escaped unless it is markup, as a `Paragraph`, or None if it is empty."""
    return Paragraph(escape(text)) if text else None


def as_text(parts: Iterable[Part]) -> Markup:
    """Lay parts out as one text, for a channel that shows nothing but text and buttons."""
    pieces: list[str] = []
    given = list(parts)
    # The title of a lone question, such as "Sleep", makes the caption "Sleep problem" a repeat.
    titles = tuple(part.title for part in given if isinstance(part, Heading) and not part.progress)
    for part in given:
        text = text_of(part)
        leads_on = isinstance(part, Addressee | Topic | Heading | RecallPeriod)
        if isinstance(part, Topic) and part.caption.startswith(titles):
            pieces += [escape(part.emoji), " "]
        elif text:
            pieces += [escape(text), "\n" if leads_on else "\n\n"]
    return Markup("".join(pieces[:-1]))


def text_of(part: Part) -> Markup:
    """Write one part as text."""
    match part:
        case Addressee() | RecallPeriod() | QuestionText() | CrisisAdvice() | Paragraph():
            return part.text
        case Topic(emoji, caption):
            return Markup("{} {}").format(emoji, caption)
        case Heading():
            return lines(heading_lines(part))
        case Legend(options):
            return lines(Markup("<b>{}.</b> {}").format(*option) for option in options)
        case Ratings():
            low = _rating_end(part.lowest, part.low_means)
            high = _rating_end(part.highest, part.high_means)
            return lines([low, part.explanation, high])
        case ReviewRows(rows):
            return lines(rows)
        case Chosen(text):
            return Markup("✓ {}").format(text)
        case _:
            assert_never(part)


def heading_lines(heading: Heading) -> list[str]:
    """Write the title with the progress, and then the steps if there are any."""
    place = " {}/{}".format(*heading.progress) if heading.progress else ""
    title = bold(heading.title) + place
    steps = " › ".join(heading.steps)
    return [title, steps] if steps else [title]


def _rating_end(rating: int, meaning: str) -> Markup | None:
    """Write one end of a rating with its meaning, or return None if it has none."""
    return Markup("<b>{}</b> = {}").format(rating, meaning) if meaning else None


@lru_cache(maxsize=2048)
def rich(text: str) -> Markup:
    """Turn our own text, with **key words** starred, into markup."""
    return Markup(_STARRED.sub(r"<b>\1</b>", str(escape(text))))


def bold(text: str) -> Markup:
    """Escape text, and mark it up as bold."""
    return Markup(f"<b>{escape(text)!s}</b>")


def plain(text: Markup) -> str:
    """Turn markup into plain text, without its bold tags and escapes."""
    return html.unescape(str(text).replace("<b>", "").replace("</b>", ""))


def lines(parts: Iterable[str | None]) -> Markup:
    """Join the parts that are not empty with line breaks, escaping any that are not markup."""
    return _joined("\n", parts)


def paragraphs(*parts: str | None) -> Markup:
    """Join the parts that are not empty with blank lines, escaping any that are not markup."""
    return _joined("\n\n", parts)


def _joined(gap: str, parts: Iterable[str | None]) -> Markup:
    """Join the parts that are not empty. `Markup.join` is slower, since it copies each one."""
    return Markup(gap.join([e if isinstance(e, Markup) else escape(e) for e in parts if e]))


def width(text: str) -> int:
    """Count the columns that text takes on a screen, where a Chinese character takes two."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)


def shorten(text: str, columns: int) -> str:
    """Cut text to fit this many screen columns, ending it with … if it was cut."""
    if width(text) <= columns:
        return text
    text = text[:columns]
    while width(text) >= columns:
        text = text[:-1]
    return text.rstrip() + "…"


def is_visible_text(char: str) -> bool:
    """Say whether a character is printable, or is a private-use or very new one, as in names."""
    is_noncharacter = ord(char) & 0xFFFE == 0xFFFE
    is_rare = unicodedata.category(char) in ("Co", "Cn") and not is_noncharacter
    return char.isprintable() or is_rare


def storable(text: str) -> str:
    """Remove NUL, which PostgreSQL refuses, and replace lone surrogates, which UTF-8 lacks."""
    return text.replace("\0", "").encode(errors="replace").decode()
