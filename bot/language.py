"""The languages, their catalogues, and dates and numbers as each writes them."""

import datetime as dt
import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal
from functools import cache, lru_cache
from typing import Literal

from babel.dates import format_date, format_time
from babel.messages.mofile import read_mo
from babel.messages.pofile import read_po
from babel.numbers import format_decimal
from markupsafe import Markup

from bot.errors import RefusedError
from bot.message import rich
from bot.resources import LOCALES

Language = Literal["en", "zh", "zh-hant"]

LANGUAGES: dict[Language, str] = {"zh": "简体中文", "en": "English", "zh-hant": "繁體中文"}
_LOCALES: dict[Language, str] = {"en": "en_GB", "zh": "zh_Hans", "zh-hant": "zh_Hant"}


def detect_language(tag: str | None) -> Language | None:
    """The language of a phone's tag, such as `zh-hans-raw`, `zh_TW` or `en-US`."""
    first, *rest = (tag or "").strip().lower().replace("_", "-").split("-")
    if first == "zh":
        is_traditional = "hans" not in rest and {"hant", "tw", "hk", "mo"} & set(rest)
        return "zh-hant" if is_traditional else "zh"
    return "en" if first == "en" else None


def parse_language(tag: str) -> Language:
    if language := detect_language(tag):
        return language
    raise RefusedError(f"Unknown language '{tag}': use en, zh or zh-hant.")


@cache
def _converter(direction: str) -> Callable[[str], str]:
    from opencc import OpenCC

    convert: Callable[[str], str] = OpenCC(direction).convert
    return convert


@lru_cache(maxsize=4096)
def traditional(text: str) -> str:
    return _converter("s2tw")(text).replace("“", "「").replace("”", "」")


def simplified(text: str) -> str:
    if text.isascii():
        return text
    # OpenCC stops at a NUL and cannot take a lone surrogate.
    return _converter("tw2s")(text.replace("\0", " ").encode(errors="replace").decode())


@lru_cache(maxsize=8192)
def folded(text: str) -> str:
    """A heading or label without what people vary: case, width, script, spaces, punctuation."""
    text = simplified(unicodedata.normalize("NFKC", text)).casefold()
    return "".join(re.findall(r"[^\W_]|[<>≤≥]|(?<=\d)\.(?=\d)", text))


@cache
def _chinese() -> dict[str, str]:
    # A wheel carries the catalogue compiled; a checkout reads its source.
    path = max((LOCALES / "zh" / "LC_MESSAGES").glob("messages.[mp]o"))
    with path.open("rb") as file:
        catalogue = read_mo(file) if path.suffix == ".mo" else read_po(file)
    return {str(entry.id): str(entry.string) for entry in catalogue if entry.id and entry.string}


def N_(message: str) -> str:  # noqa: N802
    """Mark a message for the catalogue, to be translated later."""
    return message


class Words:
    """One language's wording. Bind it to `_`: `_("Hello {name}", name=name)`."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.locale = _LOCALES[language]

    def __call__(self, message: str, /, **values: object) -> str:
        return self._translate(message).format(**values)

    def html(self, message: str, /, **values: object) -> Markup:
        """As a call, with **starred words** in bold and the values escaped."""
        return rich(self._translate(message)).format(**values)

    def plural(self, one: str, many: str, n: int, /, **values: object) -> str:
        message = many if self.language == "en" and n != 1 else self._translate(one)
        return message.format(n=self.number(n), **values)

    def refusal(self, error: RefusedError) -> str:
        message = self._translate(error.message)
        values = {
            name: self.refusal(value) if isinstance(value, RefusedError) else value
            for name, value in error.values.items()
        }
        return message.format(**values) if values else message

    def date(self, day: dt.date) -> str:
        return format_date(day, "medium", self.locale)

    def moment(self, at: dt.datetime, zone: dt.tzinfo) -> str:
        local = at.astimezone(zone)
        return f"{self.date(local.date())} {format_time(local.time(), 'HH:mm', locale=self.locale)}"

    def number(self, value: float | Decimal, places: int = 0) -> str:
        pattern = "#,##0." + "0" * places if places else "#,##0.##"
        return format_decimal(value, pattern, self.locale)

    def join(self, parts: list[str]) -> str:
        return (", " if self.language == "en" else "、").join(parts)

    def _translate(self, message: str) -> str:
        if self.language == "en":
            return message
        chinese = _chinese().get(message, message)
        return traditional(chinese) if self.language == "zh-hant" else chinese


def words_or_both(language: Language | None) -> list[Words]:
    """For someone whose language may not be known."""
    return [Words(language)] if language else [Words("zh"), Words("en")]
