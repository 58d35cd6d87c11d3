"""Fillers, units and commands in words, from vocabulary.yaml."""

from enum import Flag, auto

from bot.conversation.reading.expected import CommandName
from bot.conversation.reading.word_lists import read_lists

_LISTS = read_lists("vocabulary")


class Allows(Flag):
    """What may be read beside a filler."""

    NUMBER = auto()
    WORDS = auto()
    COMMAND = auto()
    CERTAINTY = auto()  # without it, an answer is only offered for confirmation

    HEDGED = NUMBER | WORDS
    ANSWER = NUMBER | WORDS | CERTAINTY
    ANYTHING = NUMBER | WORDS | COMMAND | CERTAINTY


def _fillers(place: str) -> dict[Allows, str]:
    """Return one section's lists of fillers, by what may be read beside them."""
    return {
        Allows(sum(Allows[name].value for name in names.upper().split())): listing
        for names, listing in _LISTS[place].items()
    }


BEFORE = _fillers("before")
BEFORE_AN_ANSWER = _fillers("before_an_answer")
BEFORE_AN_AGE = _fillers("before_an_age")
AFTER = _fillers("after")
AFTER_AN_AGE = _fillers("after_an_age")
COMMANDS: dict[CommandName, str] = _LISTS["commands"]
BUTTONS: dict[str, dict[str, str]] = _LISTS["buttons"]
UNITS: dict[str, str] = _LISTS["units"]
MISHEARD: dict[int, str] = {int(value): typed for value, typed in _LISTS["misheard"].items()}
PERCENT_OF: str = _LISTS["percent_of"]
OUT_OF_TEN: str = _LISTS["out_of_ten"]
MAYBE_OF_TEN: str = _LISTS["maybe_of_ten"]
HOMOPHONES: str = _LISTS["homophones"]
IDIOMS: str = _LISTS["idioms"]
NEGATIONS: str = _LISTS["negations"]
DECISIVE: str = _LISTS["decisive"]
