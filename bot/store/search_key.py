"""The texts by which a patient is found and sorted, and a search's words in the same form."""

import os
import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import islice, product

from bot.language import simplified

_HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_MOST_COMBINATIONS = 64
# Letters that Unicode does not take apart into a letter and an accent.
_PLAIN = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
# Surnames that are not read as the dictionary first reads their characters.
_SURNAMES = {
    "万俟": "mo qi",
    "乐正": "yue zheng",
    "单于": "chan yu",
    "子车": "zi ju",
    "尉迟": "yu chi",
    "澹台": "tan tai",
    "长孙": "zhang sun",
    "乐": "yue",
    "乜": "nie",
    "仇": "qiu",
    "佴": "nai",
    "区": "ou",
    "单": "shan",
    "卜": "bu",
    "句": "gou",
    "召": "shao",
    "员": "yun",
    "折": "she",
    "曾": "zeng",
    "朴": "piao",
    "查": "zha",
    "洗": "xian",
    "炅": "gui",
    "盖": "ge",
    "祭": "zhai",
    "种": "chong",
    "秘": "bi",
    "粘": "nian",
    "繁": "po",
    "缪": "miao",
    "翟": "zhai",
    "能": "nai",
    "蔚": "yu",
    "薄": "bo",
    "藏": "zang",
    "覃": "qin",
    "解": "xie",
    "郇": "xun",
    "都": "du",
    "重": "chong",
    "长": "chang",
    "阚": "kan",
    "隗": "wei",
}


def plain(text: str) -> str:
    """Fold text for searching: Simplified, without accents, case, width, spaces or punctuation."""
    return "".join(_simplified(char) for char in _folded(text) if char.isalnum())


def _folded(text: str) -> str:
    """Return text without accents, case or width."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN)
    return "".join(char for char in letters if not unicodedata.combining(char))


@cache
def _simplified(char: str) -> str:
    """Convert one character to Simplified Chinese.

    It is done singly so that part of a name folds as it does within the whole.
    """
    return simplified(char)


def search_key(name: str, code: str) -> str:
    """Return the text that a patient is searched in: name, code, and any pinyin and initials.

    It begins with the usual reading of the name.
    """
    letters = "".join(filter(str.isalnum, _folded(name)))
    sounds = _sounds(re.findall(f"[{_HAN}]|[^{_HAN}]+", letters))
    readings = list(_readings(sounds)) if re.search(f"[{_HAN}]", letters) else []
    spelt = ["".join(each) for each in readings]
    initials = ["".join(syllable[0] for syllable in each) for each in readings]
    return " ".join(filter(None, dict.fromkeys([*spelt, plain(name), *initials, plain(code)])))


def sort_key(text: str) -> str:
    """Return a text whose bytes sort a name or an ID as people expect.

    Chinese goes by pinyin, with each character's names together, and S2 comes before S10.
    """
    parts = re.findall(rf"[{_HAN}]|[0-9]+|[^\W_0-9{_HAN}]+", _folded(text))
    words = []
    for part, sounds in zip(parts, _sounds(parts), strict=True):
        if re.fullmatch("[0-9]+", part):
            digits = part.lstrip("0")
            words.append(f"{len(digits):03}{digits}")
        elif _is_han(part):
            words += [sounds[0], _simplified(part)]
        else:
            words.append(part)
    return " ".join(words)


def _is_han(part: str) -> bool:
    """Return whether this is one Chinese character."""
    return bool(re.fullmatch(f"[{_HAN}]", part))


def _sounds(parts: list[str]) -> list[list[str]]:
    """Return the spellings of each part of a name, with the usual one first."""
    sounds = [_pinyin(part) if _is_han(part) else [part] for part in parts]
    start = plain("".join(parts[:2]))
    surname = _SURNAMES.get(start) or _SURNAMES.get(start[:1], "")
    for place, syllable in enumerate(surname.split()):
        sounds[place] = list(dict.fromkeys([syllable, *sounds[place]]))
    return sounds


def _readings(sounds: list[list[str]]) -> Iterator[list[str]]:
    """Yield ways to read a name, the usual one first. Each spelling of each part is in one."""
    # Reversed, so that the surname's spellings are combined with the rest before the limit.
    for backwards in islice(product(*reversed(sounds)), _MOST_COMBINATIONS):
        yield list(reversed(backwards))
    usual = [each[0] for each in sounds]
    for place, spellings in enumerate(sounds):
        for spelling in spellings[1:]:
            yield [*usual[:place], spelling, *usual[place + 1 :]]


@cache
def _pinyin(char: str) -> list[str]:
    """Return the ways to type a character, or its Simplified form, in toneless pinyin."""
    # Its dictionary of phrases is most of its memory, and a name is not a phrase.
    os.environ.setdefault("PYPINYIN_NO_PHRASES", "1")
    from pypinyin import Style, pinyin

    # As written first: 乾 in a name is qian, though it is simplified to 干, which is gan.
    forms = (char, _simplified(char))
    found = [each for form in forms for each in pinyin(form, Style.NORMAL, heteronym=True)[0]]
    # Lü is typed lv, lu or lyu.
    found += [each.replace("v", u) for each in found if "v" in each for u in ("u", "yu")]
    return list(dict.fromkeys(found))
