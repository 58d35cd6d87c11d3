"""Refuses a new password that would be among the first to be guessed.

A password is weak if, without its runs, repeats, keyboard rows, common words and the owner's
handle, hardly anything is left. So `Password123!` is refused, and `my password is long` is not.
"""

import re
import unicodedata
from collections.abc import Iterable
from string import ascii_lowercase

from bot.errors import FieldError
from bot.language import N_

_LEAST_LEFT = 5  # characters that belong to no pattern
_SHORTEST_RUN = 3
_LONGEST_REPEATED = 9  # a longer text may be a password by itself
_RUNS = ("01234567890", ascii_lowercase, "13579", "024680", "12345678910")
_KEYBOARD = (
    *("qwertyuiop[]", "asdfghjkl;'", "zxcvbnm,./", "~!@#$%^&*()_+", "qwertzuiop", "azertyuiop"),
    # Its columns, its zigzags, and the number pad.
    *("1qaz2wsx3edc4rfv5tgb6yhn7ujm8ik,9ol.0p;/", "!qaz@wsx#edc$rfv", "zaq1xsw2cde3vfr4"),
    *("qazwsxedcrfvtgbyhnujm", "1q2w3e4r5t6y7u8i9o0p", "a1s2d3f4g5h6", "a1b2c3d4e5f6"),
    *("147258369", "741852963", "789456123", "159357"),
)
_COMMON = (
    *("password", "passwort", "passwd", "iloveyou", "loveyou", "letmein", "welcome", "changeme"),
    *("administrator", "admin", "login", "default", "secret", "master", "trustno1", "hello"),
    *("football", "baseball", "basketball", "liverpool", "manchester", "superman", "batman"),
    *("spiderman", "starwars", "princess", "sunshine", "dragon", "monkey", "shadow", "whatever"),
    *("computer", "internet", "chocolate", "butterfly", "michael", "jennifer", "forever"),
    *("woaini", "wodemima", "mima", "nihao", "zhongguo", "china", "beijing", "shanghai"),
    *("5201314", "1314520", "7758521", "7758258", "1314", "520", "521", "密码", "我爱你"),
    *("rehabot", "hospital", "clinic", "doctor", "nurse", "stroke", "yiyuan", "kangfu"),
)
_LOOKALIKES = str.maketrans("@4301!$5", "aaeoiiss")

_IS_RUN = N_("That password is mostly a run, such as 12345 or abcde. Try a few unrelated words.")
_IS_REPEAT = N_("That password mostly repeats itself. Try a few unrelated words.")
_IS_ROW = N_("That password mostly follows the keyboard. Try a few unrelated words.")
_IS_HANDLE = N_("That password is mostly your sign-in name. Try a few unrelated words.")
_IS_COMMON = N_("That password is too like the commonest ones. Try a few unrelated words.")


def refuse_weak(password: str, handle: str) -> None:
    """Refuse a password that is easy to guess, naming the pattern that makes it so."""
    text = "".join(_folded(password).split())
    once = re.sub(r"(.+?)\1+", r"\1", text)
    cause = _weakness(text, _folded(handle))
    is_short_repeat = len(once) <= min(len(text) // 2, _LONGEST_REPEATED)
    if is_short_repeat or (cause is None and _weakness(once, "")):
        cause = _IS_REPEAT
    if cause:
        raise FieldError("password", cause)


def _folded(text: str) -> str:
    """Return the text without differences of case, of width, or of spaces at its ends."""
    return unicodedata.normalize("NFKC", text).casefold().strip()


def _weakness(text: str, handle: str) -> str | None:
    """Return the cause that explains most of a weak text, or None if it is not weak."""
    places = {
        _IS_HANDLE: _places_of_words(text, [handle, handle[::-1]] if len(handle) > 1 else []),
        _IS_COMMON: _places_of_words(text, _COMMON),
        _IS_REPEAT: _places_matching(r"(.)\1{2,}|(..+?)\2+", text),
        _IS_RUN: _places_along(text, _RUNS),
        _IS_ROW: _places_along(text, _KEYBOARD),
    }
    years = _places_matching(r"(19|20)\d\d", text)
    if len(text) - len(years.union(*places.values())) >= _LEAST_LEFT:
        return None
    if places[_IS_HANDLE]:
        return _IS_HANDLE
    return max(places, key=lambda cause: len(places[cause])) if any(places.values()) else _IS_COMMON


def _places_matching(pattern: str, text: str) -> set[int]:
    """Return the places of the characters that this pattern matches."""
    return {place for found in re.finditer(pattern, text) for place in range(*found.span())}


def _places_of_words(text: str, words: Iterable[str]) -> set[int]:
    """Return the places that these words take, also where they are spelt like `p@ssw0rd`."""
    plain = text.translate(_LOOKALIKES)
    patterns = (re.escape(word.translate(_LOOKALIKES)) for word in words)
    return {place for pattern in patterns for place in _places_matching(pattern, plain)}


def _places_along(text: str, orders: tuple[str, ...]) -> set[int]:
    """Return the places of the characters that follow one of these orders, either way."""
    both_ways = (*orders, *(order[::-1] for order in orders))
    return {
        place
        for start in range(len(text) - _SHORTEST_RUN + 1)
        if any(text[start : start + _SHORTEST_RUN] in order for order in both_ways)
        for place in range(start, start + _SHORTEST_RUN)
    }
