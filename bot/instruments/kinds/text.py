"""Free text, in the person's own words."""

from bot.instruments.kinds.base import Answers, ItemKind

MAX_CHARACTERS = 500
_PREFIX = "text:"  # so that the words "skip", "na" or "=5" are never taken for those codes


class Text(ItemKind):
    """An item such as the names of medicines. `text_code` makes its answer's code."""

    step = "text"
    has_value = False
    is_on_scale = False

    def values(self) -> tuple[()]:
        return ()

    def value(self, key: str, answers: Answers) -> None:
        """Return None: words are never scored."""

    def written(self, code: str) -> str | None:
        """Return the words, or None if the item was skipped or not assessed."""
        return text_in(code)


def text_code(words: str) -> str:
    """Return the answer code that holds these words."""
    return _PREFIX + words.strip()


def text_in(code: str) -> str | None:
    """Return the words that an answer code holds, or None if it is any other kind of code."""
    return code.removeprefix(_PREFIX) if code.startswith(_PREFIX) else None
