"""A day of the calendar."""

import datetime as dt

from bot.instruments.item import NOT_ASSESSED, SKIPPED
from bot.instruments.kinds.base import UnscoredKind
from bot.language import Words

YEARS = range(1900, 2101)


class Date(UnscoredKind):
    """An item such as the day of the next visit. Its answer's code reads as 2027-03-05."""

    step = "date"

    def written(self, code: str) -> str | None:
        """Return the date as 2027-03-05, or None if it was skipped or not assessed."""
        return None if code in (SKIPPED, NOT_ASSESSED) else code

    def answer_words(self, code: str, _: Words) -> str:
        """Write the date with its year, as the reader's language does."""
        return _.date(dt.date.fromisoformat(code))
