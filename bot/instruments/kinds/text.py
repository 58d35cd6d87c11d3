"""Free text, in the person's own words."""

import re

from bot.errors import RefusedError
from bot.instruments.kinds.base import UnscoredKind
from bot.language import N_

MAX_CHARACTERS = 500
_UNSTORABLE = re.compile("[\0-\t\v-\x1f\x7f\ud800-\udfff]")
_PREFIX = "text:"  # so that the words "skip", "na" or "=5" are never taken for those codes


class Text(UnscoredKind):
    """An item such as the names of medicines. `text_code` makes its answer's code."""

    step = "text"

    def written(self, code: str) -> str | None:
        """Return the words, or None if the item was skipped or not assessed."""
        return text_in(code)


def text_code(words: str) -> str:
    """Return the answer code that holds these words, and refuse none or too many."""
    words = _UNSTORABLE.sub(" ", words).strip()
    if not words:
        raise RefusedError(N_("Please type the answer."))
    if len(words) > MAX_CHARACTERS:
        cause = N_("That is too long. The most is {n} characters.")
        raise RefusedError(cause, n=MAX_CHARACTERS)
    return _PREFIX + words


def text_in(code: str) -> str | None:
    """Return the words that an answer code holds, or None if it is any other kind of code."""
    return code.removeprefix(_PREFIX) if code.startswith(_PREFIX) else None
