"""The safety net: finds thoughts of self-harm and emergencies in free text.

The phrases are data, described in docs/maintainer/free-text.md. Text and phrases are both
reduced to a run of tokens (`<word>`, a Chinese character, or `.` for any punctuation), so a phrase
becomes a pattern of bounded length and the time taken is linear in the text.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Annotated, Literal, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    TypeAdapter,
    ValidationInfo,
    field_validator,
)

from bot.conversation.risk.medicines import is_medicine_list
from bot.conversation.risk.model import sounds_worrying
from bot.conversation.risk.prefilter import Need, keys_in, needs_of
from bot.errors import RefusedError
from bot.instruments.loader import YamlFile, yaml_files
from bot.language import simplified
from bot.resources import RISK_PHRASES

Risk = Literal["self_harm", "emergency"]

_Section = TypeVar("_Section", bound=str)
_MOST_URGENT_FIRST: tuple[Risk, ...] = ("emergency", "self_harm")
_HAN = "\u3400-\u9fff"
_WORD = rf"[^\W_{_HAN}]+"
_TOKEN = re.compile(rf"({_WORD})|([{_HAN}]+)|[^\s-]")
_PHRASE_TOKEN = re.compile(rf"<\w+>|\.\.\.|{_WORD}\*?|[^\s-]")
# Each of these may end a clause or merely interrupt it, so the text is read both ways.
_PAUSE = re.compile(rf"[\r\n]|\.\.+|(?<=[{_HAN}])\s+(?=[{_HAN}])|\s-+\s")
# A gap never ends in a negation, so "face ... drooping" leaves "face is not drooping" alone.
_NEGATIONS = "<not> <no> <never> <isnt> <wasnt> <doesnt> <didnt> <dont> 不 没 没有 不太 不再 不怎么"
_NOT_NEGATED = "".join(f"(?<!{negation})" for negation in _NEGATIONS.split())
_GAP = f"(?:(?:<[^>]*>|[^<>._]){{1,6}}?{_NOT_NEGATED})??"
_MARKS = {"(": "(?:", ")": ")", "|": "|", "_": "_", "...": _GAP}
# An exception reaches past none of these: "no pain before but chest pain now like last year".
_NOW = "<now>|<today>|<tonight>|<again>|<suddenly>|<worse>|现在|今天|突然|忽然|刚|又|加重"
_UP_TO_TURN = re.compile(f"^.*(?={_NOW}|<but>|<fine>|但|可是|不过|好好的|正常)")
_FROM_TURN = re.compile(f"({_NOW}|<like>|<than>|像|一样).*")
_MAX_GAPS = 6
_MAX_PATTERN = 50_000
_CONTEXT = 120
# There are more phrases than `re` keeps compiled.
_compiled = cache(re.compile)


def fold(text: str) -> str:
    """Return text in lower case and Simplified, without accents, apostrophes or hidden marks."""
    # A character at a time: normalising a long run of accents at once takes quadratic time.
    letters = "".join(unicodedata.normalize("NFKD", c) for c in text if c not in "'’‘`´ʼ＇")
    plain = "".join(c for c in letters.casefold() if unicodedata.category(c) not in ("Mn", "Cf"))
    # The comma of a Chinese list ends no clause: 无胸闷、胸痛 denies both.
    return re.sub(r"([a-z])\1\1+", r"\1", simplified(plain).replace("、", "或"))


def _tokens(text: str) -> str:
    """Rewrite text as a run of `<word>`, Chinese characters, and `.` for punctuation."""
    run = "".join(f"<{word}>" if word else han or "." for word, han in _TOKEN.findall(text))
    return re.sub(r"\.+", ".", f".{run}.")


def _translate(token: str, words: dict[str, str]) -> str:
    """Turn one token of a phrase into a regular expression."""
    if token in _MARKS:
        return _MARKS[token]
    if token.startswith("<") and token.endswith(">"):
        if token[1:-1] not in words:
            raise ValueError(f"{token} is not defined earlier under 'words'")
        return words[token[1:-1]]
    if re.match(_WORD, token):
        return f"<{token.replace('*', '[^>]*')}>"
    if token in "*<>[]{}\\^$+":
        raise ValueError(f"'{token}' has no meaning here: use words, (a|b), ..., word* or <name>")
    return token if token.isalpha() else r"\."


def _pattern(phrase: str, info: ValidationInfo) -> str:
    """Turn a phrase into a regular expression, or raise ValueError if it is malformed."""
    tokens = _PHRASE_TOKEN.findall(fold(phrase))
    depth = 0
    for token in tokens:
        depth += (token == "(") - (token == ")")
        if not 0 <= depth <= 10:
            break
    if depth:
        raise ValueError("the brackets do not pair up, or are more than 10 deep")
    if tokens.count("...") > _MAX_GAPS:
        raise ValueError(f"more than {_MAX_GAPS} gaps: split the phrase")
    pattern = "".join(_translate(token, info.context or {}) for token in tokens)
    if len(pattern) > _MAX_PATTERN:
        raise ValueError("too long: split the phrase")
    return f"(?:{pattern})"


@cache
def _needs(pattern: str) -> list[Need]:
    """Return the sets of keys of which a text must hold one each to match this pattern."""
    return needs_of(pattern.replace(_GAP, " "))


def _possible(patterns: list[str], keys: set[str]) -> Iterator[re.Pattern[str]]:
    """Yield, compiled, only the patterns that a text with these keys could match."""
    return (_compiled(each) for each in patterns if not any(map(keys.isdisjoint, _needs(each))))


def _phrase(pattern: str) -> str:
    """Return a phrase's pattern, or raise ValueError if it has `_` or matches everything."""
    if "_" in pattern.replace(_GAP, ""):
        raise ValueError("_ belongs under 'unless'")
    if not _needs(pattern) and _compiled(pattern).search("."):
        raise ValueError("this would match every message: give it a word that must be there")
    return pattern


def _exception(pattern: str) -> str:
    """Return an `unless` pattern, or raise ValueError if it lacks `_` for the phrase."""
    if "_" not in pattern.replace(_GAP, ""):
        raise ValueError("write _ where the phrase stands, as in 'no _'")
    return pattern


_Pattern = Annotated[str, AfterValidator(_pattern)]
_Phrase = Annotated[_Pattern, AfterValidator(_phrase)]


class _Rule(BaseModel):
    model_config = ConfigDict(extra="forbid")

    phrases: list[_Phrase] = Field(min_length=1)
    together_with: list[_Phrase] = []
    unless: list[Annotated[_Pattern, AfterValidator(_exception)]] = []

    def holds(self, run: str, keys: set[str]) -> bool:
        """Whether the text has one of the rule's phrases, with no exception that excuses it.

        A rule with `together_with` needs one of those phrases too. Each occurrence is judged alone,
        so that a denial cannot hide a statement beside it.
        """
        for phrase in _possible(self.phrases, keys):
            position = 0
            while found := phrase.search(run, position):
                if not self._is_excused(run, *found.span()):
                    return self._has_required_phrase(run, keys)
                position = found.start() + 1
        return False

    def _has_required_phrase(self, run: str, keys: set[str]) -> bool:
        """Whether the text also has one of the `together_with` phrases, if there are any."""
        others = self.together_with
        return not others or any(other.search(run) for other in _possible(others, keys))

    def _is_excused(self, run: str, start: int, end: int) -> bool:
        """Whether one of the `unless` exceptions covers the phrase found at this place."""
        before = _UP_TO_TURN.sub("", run[max(0, start - _CONTEXT) : start], count=1)
        after = _FROM_TURN.sub(r"\1", run[end : end + _CONTEXT])
        # A phrase that takes in the edge of its clause leaves that edge standing.
        place = f"{before}{'.' * (run[start] == '.')}_{'.' * (run[end - 1] == '.')}{after}"
        return any(_compiled(exception).search(place) for exception in self.unless)


class _PhraseFile(BaseModel):
    model_config = ConfigDict(extra="forbid")

    words: dict[str, str] = {}
    self_harm: list[_Rule] = []
    emergency: list[_Rule] = []
    read_soon: list[_Rule] = []

    @field_validator("words")
    @classmethod
    def _read_words_in_order(cls, words: dict[str, str]) -> dict[str, str]:
        """Turn each named word list into a pattern, which may use those named before it."""
        known: dict[str, str] = {}
        adapter = TypeAdapter(dict[str, _Pattern])
        for name, phrase in words.items():
            known[fold(name)] = adapter.validate_python({name: phrase}, context=known)[name]
        return known

    @field_validator("self_harm", "emergency", "read_soon", mode="plain")
    @classmethod
    def _read_rules(cls, rules: object, info: ValidationInfo) -> list[_Rule]:
        """Validate a section's rules, whose phrases may use the file's named word lists."""
        return TypeAdapter(list[_Rule]).validate_python(rules, context=info.data.get("words"))


def _read(folder: Path, ending: str = "") -> list[_PhraseFile]:
    """Parse the folder's phrase files whose names have this ending before the suffix."""
    paths = yaml_files(folder, f"*{ending}.*")
    return [YamlFile(path).parse(_PhraseFile) for path in paths]


@cache
def _shipped(language: str) -> list[_PhraseFile]:
    """Return the shipped phrase files of a language, or refuse if there are none."""
    if files := _read(RISK_PHRASES, f".{language}"):
        return files
    raise RefusedError(f"The risk phrases are missing from {RISK_PHRASES}: install again.")


class RiskPhrases:
    """The shipped phrases, read when first needed, and a clinic's own, checked at once."""

    def __init__(self, own_folder: Path | None = None) -> None:
        self._own = _read(own_folder) if own_folder else []

    def find(self, text: str) -> tuple[Risk, ...]:
        """Return every kind of risk in the text, in either language, an emergency first."""
        return tuple(self._sections_holding(fold(text), _MOST_URGENT_FIRST))

    def has_concern(self, text: str) -> bool:
        """Whether the model or a `read_soon` phrase finds the text worrying enough to read soon.

        It is meant for a text in which `find` found no risk.
        """
        text = fold(text)
        return sounds_worrying(text) or bool(self._sections_holding(text, ("read_soon",)))

    def answer_has_concern(self, text: str) -> bool:
        """Whether the answer to a free-text question should be read soon.

        Only there is a plain list of medicines to be expected, so the model passes over one.
        """
        if is_medicine_list(fold(text)):
            return bool(self._sections_holding(fold(text), ("read_soon",)))
        return self.has_concern(text)

    def alerts_for(
        self, text: str, *, is_answer: bool = True
    ) -> tuple[Risk | Literal["read_soon"], ...]:
        """Return the kinds of alert that words on a form call for: risks, or else any concern.

        `is_answer` is False unless they are the answer to a free-text question.
        """
        has_concern = self.answer_has_concern if is_answer else self.has_concern
        return self.find(text) or (("read_soon",) if has_concern(text) else ())

    def _sections_holding(self, text: str, sections: tuple[_Section, ...]) -> list[_Section]:
        """Return those of the sections in which some rule matches this folded text."""
        files = list(self._own)
        for language, script in (("en", "[a-z]"), ("zh", f"[{_HAN}]")):
            if re.search(script, text):
                files += _shipped(language)
        readings = {_tokens(_PAUSE.sub(pause, text)) for pause in ". "}
        runs = [(run, keys_in(run)) for run in readings]
        return [
            section
            for section in sections
            if any(rule.holds(*run) for f in files for rule in getattr(f, section) for run in runs)
        ]


def find_risk(text: str) -> tuple[Risk, ...]:
    """Return every kind of risk in the text, by the shipped phrases alone."""
    return RiskPhrases().find(text)
