"""Whether a reply may be a phrase mistyped. A slip never adds or drops what decides a meaning."""

from difflib import SequenceMatcher

from bot.conversation.numerals import whole_number
from bot.conversation.tokens import Tokens, phrases
from bot.conversation.vocabulary import DECISIVE, NEGATIONS

_ALIKE = 0.75
_SHORTEST = 4  # shorter phrases are one slip away from too many others


def is_slip(typed: Tokens, meant: Tokens) -> bool:
    if len(typed) != len(meant):
        return "".join(typed) == "".join(meant) and "".join(meant).isalpha()  # a stray space
    changed = [(wrong, right) for wrong, right in zip(typed, meant, strict=True) if wrong != right]
    if len(changed) > 2 or any(_decides(token) for pair in changed for token in pair):
        return False
    if all(token.isascii() for token in meant):
        return len("".join(meant)) > _SHORTEST and all(_is_misspelt(*pair) for pair in changed)
    is_character = len(changed) == 1 and not any(token.isascii() for token in changed[0])
    return is_character and len(meant) >= _SHORTEST


def _decides(token: str) -> bool:
    word = (token,)
    is_listed = word in phrases(NEGATIONS) or word in phrases(DECISIVE)
    return is_listed or not token.isalpha() or whole_number(word) is not None


def _is_misspelt(wrong: str, right: str) -> bool:
    # The first letter must hold: opposites differ by a prefix (dis-, un-, in-).
    if wrong[0] != right[0] or abs(len(wrong) - len(right)) > 2:
        return False
    return sorted(wrong) == sorted(right) or SequenceMatcher(None, wrong, right).ratio() >= _ALIKE
