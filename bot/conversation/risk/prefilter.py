"""What a text must hold for a phrase to match it, so that most phrases are never tried.

A key is a word, the start of a word, or one or two Chinese characters. A phrase has several
needs, and each is met by any one of its keys.
"""

import re
from collections.abc import Iterator
from operator import add

Need = frozenset[str]

_KEY_LENGTH = 7
_PART = re.compile(r"[()|]|<\w+>?|[\u3400-\u9fff]{1,2}")
_WORD = re.compile(r"<\w+>")


def keys_in(run: str) -> set[str]:
    """Return a tokenised text's keys: its words' beginnings, its characters and their pairs."""
    words = set(_WORD.findall(run))
    starts = {word[:length] for word in words for length in range(2, _KEY_LENGTH + 1)}
    return {*starts, *run, *map(add, run, run[1:])}


def needs_of(pattern: str) -> list[Need]:
    """Return sets of keys, such that a text can match the pattern only with a key from each."""
    return _choice(iter(_PART.findall(pattern)))


def _choice(parts: Iterator[str]) -> list[Need]:
    """Consume a pattern's alternatives up to the closing bracket, and return the needs.

    Each need is a set of keys, of which a text must hold one, whichever alternative it matches.
    """
    branches: list[list[Need]] = [[]]
    for part in parts:
        if part == ")":
            break
        if part == "|":
            branches.append([])
        else:
            branches[-1] += _choice(parts) if part == "(" else [frozenset([part[:_KEY_LENGTH]])]
    if len(branches) == 1:
        return branches[0]
    if not all(branches):
        return []
    # Any one need from each branch will do: the ends and the likely rarest are taken.
    picks = [[each[0] if len(each) == 1 else max(each, key=_rarity) for each in branches]]
    picks += [[each[end] for each in branches] for end in (0, -1)]
    return list(dict.fromkeys(frozenset().union(*pick) for pick in picks))


def _rarity(need: Need) -> tuple[int, int]:
    """Rank a need as rarer if its shortest key is longer, and then if it has fewer keys."""
    return min(map(len, need)), -len(need)
