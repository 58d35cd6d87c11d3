"""Whether a reply may be a phrase mistyped. A slip never adds or drops what decides a meaning."""

from difflib import SequenceMatcher

from bot.conversation.reading.numerals import whole_number
from bot.conversation.reading.tokens import Tokens, phrases
from bot.conversation.reading.vocabulary import DECISIVE, HOMOPHONES, NEGATIONS

_ALIKE = 0.75
_MOST_CHANGED = 2
_FEWEST_LETTERS = 5  # a shorter phrase is one slip away from too many words

_SOUND = {character: group[0] for group in HOMOPHONES.split() for character in group}


def is_slip(typed: Tokens, meant: Tokens) -> bool:
    """Whether `typed` could be `meant` with a small typing error or a wrong homophone."""
    letters = "".join(meant)
    if len(typed) != len(meant):
        return letters.isalpha() and "".join(typed) == letters  # a space too many or too few
    changed = [(wrong, right) for wrong, right in zip(typed, meant, strict=True) if wrong != right]
    if len(changed) > _MOST_CHANGED:
        return False
    if letters.isascii():
        return len(letters) >= _FEWEST_LETTERS and all(_is_misspelt(*pair) for pair in changed)
    return len(changed) < len(meant) and all(
        _SOUND.get(wrong) == _SOUND.get(right, right) for wrong, right in changed
    )


def _is_misspelt(wrong: str, right: str) -> bool:
    """Whether `wrong` is close enough to `right` to be a harmless typing error for it."""
    # The first letter must hold: opposites differ by a prefix (dis-, un-, in-).
    if wrong[0] != right[0] or abs(len(wrong) - len(right)) > 2:
        return False
    if _decides(wrong) or _decides(right):
        return False
    return sorted(wrong) == sorted(right) or SequenceMatcher(None, wrong, right).ratio() >= _ALIKE


def _decides(word: str) -> bool:
    """Whether a word is a negation, a number or another that must be typed exactly."""
    is_listed = (word,) in phrases(NEGATIONS) or (word,) in phrases(DECISIVE)
    return is_listed or not word.isalpha() or whole_number((word,)) is not None
