"""The text in which a patient is searched for, and the words of a search in the same form."""

import os
import re
import unicodedata
from functools import cache
from itertools import islice, product

from bot.language import simplified

_HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_MOST_READINGS = 24
# Letters that Unicode does not take apart into a letter and an accent.
_PLAIN = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})


def plain(text: str) -> str:
    """Fold text for searching: Simplified, without accents, case, width, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN)
    return "".join(_simplified(char) for char in letters if char.isalnum())


@cache
def _simplified(char: str) -> str:
    """Convert one character to Simplified Chinese.

    It is done singly so that part of a name folds as it does within the whole.
    """
    return simplified(char)


def search_key(name: str, code: str) -> str:
    """Return the text that a patient is searched in: name, code, and any pinyin and initials.

    It begins with the name in Latin letters, so it also sorts a list by name.
    """
    name = plain(name)
    sounds = [_readings(part) for part in re.findall(f"[{_HAN}]|[^{_HAN}]+", name)]
    # Reversed, so that every reading of the surname comes before the limit.
    ways = islice(product(*reversed(sounds)), _MOST_READINGS)
    readings = [each[::-1] for each in ways] if re.search(f"[{_HAN}]", name) else []
    spelt = ["".join(each) for each in readings]
    initials = ["".join(syllable[0] for syllable in each) for each in readings]
    return " ".join(filter(None, dict.fromkeys([*spelt, name, *initials, plain(code)])))


@cache
def _pinyin(char: str) -> list[str]:
    """Return the ways to type a character in toneless pinyin, for up to three readings."""
    # Its dictionary of phrases is most of its memory, and a name is not a phrase.
    os.environ.setdefault("PYPINYIN_NO_PHRASES", "1")
    from pypinyin import Style, pinyin

    found = pinyin(char, style=Style.NORMAL, heteronym=True)[0][:3]
    # Lü is typed lv, lu or lyu.
    return [*found, *(each.replace("v", u) for each in found if "v" in each for u in ("u", "yu"))]


def _readings(part: str) -> list[str]:
    """Return a Chinese character's pinyin spellings, or any other text as it is."""
    return _pinyin(part) if re.fullmatch(f"[{_HAN}]", part) else [part]
