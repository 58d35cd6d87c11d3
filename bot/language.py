"""The languages, their catalogues, and dates and numbers as each writes them."""

import datetime as dt
import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal
from functools import cache, lru_cache, reduce
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from typing import TYPE_CHECKING, Literal

from babel import Locale
from babel.dates import format_date, format_time
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import format_decimal
from markupsafe import Markup

from bot.errors import RefusedError
from bot.message import rich
from bot.resources import LOCALES

# The languages of catalogues and flows, in the order of fallback. Each catalogue folder adds one.
_FURTHER = sorted({path.parent.name for path in LOCALES.glob("*/LC_MESSAGES")} - {"zh"})
WRITTEN = ("en", "zh", *_FURTHER)
LANGUAGES = {"zh": "简体中文", "en": "English", "zh-hant": "繁體中文"}
LANGUAGES |= {code: str(Locale(code).display_name).capitalize() for code in _FURTHER}
_LOCALES = {"en": "en_GB", "zh": "zh_Hans", "zh-hant": "zh_Hant"}
TAGS = {code: _LOCALES.get(code, code).replace("_", "-") for code in LANGUAGES}  # for HTML

if TYPE_CHECKING:
    Language = str
else:
    Language = Literal[tuple(LANGUAGES)]


def detect_language(tag: str | None) -> Language | None:
    """Return our language for a tag such as `zh-hans-raw`, `zh_TW` or `en-US`, or None."""
    first, *rest = (tag or "").strip().lower().replace("_", "-").split("-")
    if first == "zh":
        is_traditional = "hans" not in rest and {"hant", "tw", "hk", "mo"} & set(rest)
        return "zh-hant" if is_traditional else "zh"
    return first if first in LANGUAGES else None


def parse_language(tag: str) -> Language:
    """Return our language for a tag, or refuse the tag."""
    if language := detect_language(tag):
        return language
    *others, last = sorted(LANGUAGES)
    raise RefusedError(f"Unknown language '{tag}': use {', '.join(others)} or {last}.")


def written_as(language: Language) -> str:
    """Return the language whose texts this one uses: Traditional is derived from Simplified."""
    return language.partition("-")[0]


def in_script(text: str, language: Language) -> str:
    """Convert text to Traditional Chinese if that is the language."""
    return traditional(text) if language == "zh-hant" else text


@cache
def _converter(direction: str) -> Callable[[str], str]:
    """Return OpenCC's function for one direction between Chinese scripts, such as `s2tw`."""
    from opencc import OpenCC

    convert: Callable[[str], str] = OpenCC(direction).convert
    return convert


@cache
def _corrections() -> tuple[re.Pattern[str], dict[str, str]]:
    """Return a pattern of the phrases to mend after conversion to Traditional, and their table."""
    lines = (LOCALES / "zh" / "traditional.txt").read_text(encoding="utf-8").splitlines()
    pairs = [line.split(" = ") for line in lines if line and not line.startswith("#")]
    table = {pair[0]: pair[-1] for pair in pairs}
    return re.compile("|".join(map(re.escape, sorted(table, key=len, reverse=True)))), table


@lru_cache(maxsize=4096)
def traditional(text: str) -> str:
    """Convert text to Traditional Chinese, with its quotation marks and our own corrections."""
    converted = _converter("s2tw")(text).replace("“", "「").replace("”", "」")
    phrases, table = _corrections()
    return phrases.sub(lambda found: table[found[0]], converted)


def simplified(text: str) -> str:
    """Convert Traditional Chinese in the text to Simplified."""
    if text.isascii():
        return text
    # OpenCC stops at a NUL and cannot take a lone surrogate.
    return _converter("tw2s")(text.replace("\0", " ").encode(errors="replace").decode())


@lru_cache(maxsize=8192)
def folded(text: str) -> str:
    """Return text without what people vary: case, width, script, spaces and punctuation."""
    text = simplified(unicodedata.normalize("NFKC", text)).casefold()
    return "".join(re.findall(r"[^\W_]|[<>≤≥]|(?<=\d)\.(?=\d)", text))


@cache
def _catalogue(code: str) -> NullTranslations:
    """Load a language's translations, compiling the source in memory if it is there."""
    # A wheel carries the catalogue compiled, a checkout has its source, and English needs none.
    path = max((LOCALES / code).glob("LC_MESSAGES/messages.[mp]o"), default=None)
    if path is None:
        return NullTranslations()
    if path.suffix == ".mo":
        return GNUTranslations(BytesIO(path.read_bytes()))
    compiled = BytesIO()
    write_mo(compiled, read_po(BytesIO(path.read_bytes())))
    return GNUTranslations(BytesIO(compiled.getvalue()))


def N_(message: str) -> str:  # noqa: N802
    """Mark a message for the catalogue, and return it unchanged, to be translated later."""
    return message


class Phrase(str):
    """English text that remembers its catalogue entry and values, for `Words.phrase`."""

    __slots__ = ("message", "values")
    message: str
    values: dict[str, object]

    def __new__(cls, message: str, /, **values: object) -> "Phrase":
        """Make the English text, and keep the message and its values for translation."""
        phrase = super().__new__(cls, message.format(**values) if values else message)
        phrase.message = message
        phrase.values = values
        return phrase


class Words:
    """One language's wording. Bind it to `_`: `_("Hello {name}", name=name)`."""

    def __init__(self, language: Language) -> None:
        """Choose the language's locale, and whether it has spaces between words."""
        self.language = language
        self.locale = _LOCALES.get(language, language)
        self.is_spaced = written_as(language) != "zh"  # between sentences and before a bracket

    def __call__(self, message: str, /, **values: object) -> str:
        """Translate a message as plain text, and fill in its values."""
        return self._translate(message).format(**values)

    def html(self, message: str, /, **values: object) -> Markup:
        """Translate a message as HTML, with **starred words** in bold and the values escaped."""
        return rich(self._translate(message)).format(**values)

    def plural(self, one: str, many: str, n: int, /, **values: object) -> str:
        """Translate the singular or plural message for `n`, and fill in `n` and the values."""
        message = _catalogue(written_as(self.language)).ngettext(one, many, n)
        return in_script(message, self.language).format(n=self.number(n), **values)

    def refusal(self, error: RefusedError) -> str:
        """Translate a refusal's message, and any refusals among its values."""
        message = self._translate(error.message)
        values = {
            name: self.refusal(value) if isinstance(value, RefusedError) else value
            for name, value in error.values.items()
        }
        return message.format(**values) if values else message

    def phrase(self, text: str) -> str:
        """Translate a `Phrase` with those among its values, or any text of the catalogue."""
        if not isinstance(text, Phrase):
            return self._translate(text)
        values = {
            name: self.phrase(value) if isinstance(value, Phrase) else value
            for name, value in text.values.items()
        }
        return self(text.message, **values) if values else self._translate(text.message)

    def date(self, day: dt.date) -> str:
        """Write a day with its year, such as 5 Mar 2026 or 2026年3月5日."""
        return format_date(day, "medium", self.locale)

    def moment(self, at: dt.datetime, zone: dt.tzinfo) -> str:
        """Format a date with its time of day, in this zone."""
        local = at.astimezone(zone)
        return f"{self.date(local.date())} {format_time(local.time(), 'HH:mm', locale=self.locale)}"

    def number(self, value: float | Decimal, places: int = 0) -> str:
        """Format a number with this many decimal places, or with up to two if `places` is 0."""
        pattern = "#,##0." + "0" * places if places else "#,##0.##"
        return format_decimal(value, pattern, self.locale)

    def join(self, parts: list[str]) -> str:
        """Join a list with the language's commas, without "and"."""
        pattern = Locale.parse(self.locale).list_patterns["standard"]["middle"]  # it has no "and"
        return reduce(pattern.format, parts) if parts else ""

    def _translate(self, message: str) -> str:
        """Look a message up in the catalogue, and return it in this language's script."""
        # Looking up an empty message would give the catalogue's header.
        found = message and _catalogue(written_as(self.language)).gettext(message)
        return in_script(found, self.language)


def words_or_both(language: Language | None) -> list[Words]:
    """Return the wording of this language, or of both Chinese and English if it is not known."""
    return [Words(language)] if language else [Words("zh"), Words("en")]
