"""Chinese by its sound, since a transcript often has the right syllable in the wrong character."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import product

from bot.conversation.risk.phrases import fold
from bot.resources import RISK_PHRASES

_HAN = re.compile("[\u3400-\u9fff]+")
# The letters that are written for a lone syllable which sounds like their English name.
_LETTERS = {"e": "yi", "r": "er"}


@cache
def _syllable(character: str) -> tuple[str, str]:
    """Return a character's pinyin and its tone."""
    from pypinyin import Style, lazy_pinyin

    [sound] = lazy_pinyin(character, Style.TONE3, neutral_tone_with_five=True)
    return sound[:-1], sound[-1]


def _blurred(sound: str) -> str:
    """Return pinyin without the differences that many speakers do not make: zh/z, ng/n."""
    return re.sub("ng$", "n", re.sub("^([zcs])h", r"\1", sound))


def sound_of(text: str) -> str:
    """Spell text by its sound: Chinese as toneless pinyin, with spaces between syllables."""
    pieces = re.findall(r"[a-z0-9]+|\w", fold(text))
    sounds = (_syllable(e)[0] if _HAN.match(e) else _LETTERS.get(e, e) for e in pieces)
    return " ".join(map(_blurred, sounds))


@cache
def _in_risk_phrases() -> tuple[dict[str, list[str]], set[str]]:
    """Return the risk phrases' characters by sound, and each pair that stands together there."""
    paths = (*RISK_PHRASES.glob("self-harm*.zh.yaml"), *RISK_PHRASES.glob("emergency*.zh.yaml"))
    runs = [run for path in paths for run in _HAN.findall(path.read_text("utf-8"))]
    by_sound = defaultdict(list)
    for character in sorted(set("".join(runs))):
        by_sound[_blurred(_syllable(character)[0])].append(character)
    return dict(by_sound), {run[at : at + 2] for run in runs for at in range(len(run) - 1)}


def _alike(character: str) -> list[str]:
    """List the other characters of the risk phrases that sound like this one.

    They may differ in tone, or by a pair such as zh/z or ng/n, but not in both.
    """
    if not _HAN.match(character):
        return []
    sound, tone = _syllable(character)
    near = _in_risk_phrases()[0].get(_blurred(sound), [])
    return [e for e in near if e != character and {sound, tone} & set(_syllable(e))]


def _is_word(pair: str) -> bool:
    """Whether the pinyin dictionary lists these characters as a phrase."""
    from pypinyin.constants import PHRASES_DICT

    return pair in PHRASES_DICT


def respellings(text: str) -> Iterator[str]:
    """Yield stretches of the text respelt with like-sounding characters of the risk phrases.

    One character or one pair is changed at a time. A pair is not taken out of the middle of two
    words, as 自伤 would be from 椅子上.
    """
    text = fold(text)
    pairs = _in_risk_phrases()[1]
    for at in range(len(text) - 1):
        before = text[max(0, at - 20) : at]
        pair = text[at : at + 2]
        after = text[at + 2 : at + 22]
        for other in map("".join, product(*([each, *_alike(each)] for each in pair))):
            splits_before = other[0] != pair[0] and _is_word(before[-1:] + pair[0])
            splits_after = other[1] != pair[1] and _is_word(pair[1] + after[:1])
            if other != pair and other in pairs and not (splits_before or splits_after):
                yield before + other + after
