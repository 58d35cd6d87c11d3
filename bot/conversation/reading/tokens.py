"""A reply as tokens: words, runs of digits, Chinese characters, signs and pauses."""

import re
import unicodedata
from functools import cache

from bot.language import simplified

Tokens = tuple[str, ...]

PAUSE = ","  # stands for any run of punctuation that carries no meaning

_INVISIBLE = re.compile(
    "[\u200b-\u200f\u2060\ufeff\ufe0e\ufe0f\u20e3\U0001f3fb-\U0001f3ff]|(?<=[a-z])['’](?=[a-z])"
)
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
# Folding would turn 1⁰ into 10.
_RAISED = re.compile("[²³¹\u2070-\u2089]")
# A point starts a decimal, a joint is the hyphen in a word, and 十 一 with a space is two numbers.
_TOKEN = re.compile(
    r"""(?P<point> (?<!\.)\.(?=\d) | ^,(?=\d) )
      | (?P<joint> (?<=[a-z])-(?=[a-z]) | (?<=\d)-(?=year) )
      | (?P<pause> [,.;:!。、"'“”‘’「」()\[\]【】\n]
                 | (?<=[十廿卅百])\s+(?=[一二三四五六七八九十])
                 | (?<=[一二三四五六七八九])\s+(?=[十百]) )
      | [0-9]+ | [a-z]+ | \S""",
    re.VERBOSE,
)


def tokenise(text: str) -> Tokens:
    """Split a reply into tokens.

    Case, width and Traditional forms are folded; whatever may change a meaning is kept.
    """
    # A character at a time: normalising a run of accents as a whole takes quadratic time.
    text = "".join(unicodedata.normalize("NFKC", each) for each in _RAISED.sub("^", text))
    text = simplified(_INVISIBLE.sub("", text.casefold()).translate(_DASHES))
    tokens: list[str] = []
    for match in _TOKEN.finditer(text.strip()):
        if match.lastgroup == "pause":
            if tokens[-1:] != [PAUSE]:
                tokens.append(PAUSE)
        elif match.lastgroup != "joint":
            tokens.append("." if match.lastgroup == "point" else match[0])
    return tuple(tokens)


def unpaused(tokens: Tokens) -> Tokens:
    """Return the tokens without those that stand for punctuation."""
    return tuple(token for token in tokens if token != PAUSE)


@cache
def phrases(listing: str) -> frozenset[Tokens]:
    """Split a vocabulary list at its bars and line ends, and return each phrase as tokens."""
    return frozenset(filter(None, map(tokenise, re.split(r"[|\n]", listing))))
