"""What the product says, in a form that every channel can show.

Text is `Markup` whose only tag is <b>, so anything a user wrote is escaped on its way in.
"""

import html
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from markupsafe import Markup, escape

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
        """As `replace` would, at a third of its cost, which each button of each turn pays."""
        return Button(
            self.label, action, self.role, self.ticked, self.meaning, self.picture, self.grade
        )


Keyboard = tuple[tuple[Button, ...], ...]


def staff_button(label: str, action: str, number: int, *details: str) -> Button:
    """A clinician's button, about the patient or alert with this number."""
    return Button(label, ":".join(["d", action, str(number), *details]))


def read_staff_button(data: str) -> tuple[str, int, list[str]]:
    """Its action, number and details. The action is empty if no such button has this data."""
    found = re.fullmatch(r"d:([^:]*):([0-9]{1,18})(:.*)?", data, re.DOTALL)
    return (found[1], int(found[2]), (found[3] or "").split(":")[1:]) if found else ("", 0, [])


@dataclass(frozen=True)
class Message:
    text: Markup
    keyboard: Keyboard = ()
    urgent: bool = False
    progress: tuple[int, int] | None = None
    ends: tuple[str, str] | None = None  # what the lowest and highest rating mean
    asked: str = ""  # the part of the text that is an instrument's own question
    picture: tuple[str, str] | None = None  # an emoji for its topic, and the caption

    @property
    def buttons(self) -> list[Button]:
        return [button for row in self.keyboard for button in row]


@lru_cache(maxsize=2048)
def rich(text: str) -> Markup:
    """Turn our own text, with **key words** starred, into markup."""
    return Markup(_STARRED.sub(r"<b>\1</b>", str(escape(text))))


def bold(text: str) -> Markup:
    return Markup(f"<b>{escape(text)!s}</b>")


def plain(text: Markup) -> str:
    return html.unescape(str(text).replace("<b>", "").replace("</b>", ""))


def lines(parts: Iterable[str | None]) -> Markup:
    return _joined("\n", parts)


def paragraphs(*parts: str | None) -> Markup:
    return _joined("\n\n", parts)


def _joined(gap: str, parts: Iterable[str | None]) -> Markup:
    """As `Markup.join`, which is slower for copying each part that is markup already."""
    return Markup(gap.join([e if isinstance(e, Markup) else escape(e) for e in parts if e]))


def width(text: str) -> int:
    """Columns on a screen, where a Chinese character takes two."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)


def shorten(text: str, columns: int) -> str:
    if width(text) <= columns:
        return text
    text = text[:columns]
    while width(text) >= columns:
        text = text[:-1]
    return text.rstrip() + "…"


def is_visible_text(char: str) -> bool:
    """Unlike `isprintable`, true of the private-use and very new characters that names have."""
    is_noncharacter = ord(char) & 0xFFFE == 0xFFFE
    is_rare = unicodedata.category(char) in ("Co", "Cn") and not is_noncharacter
    return char.isprintable() or is_rare


def storable(text: str) -> str:
    """Without NUL, which PostgreSQL refuses, and without half characters, which nothing takes."""
    return text.replace("\0", "").encode(errors="replace").decode()
