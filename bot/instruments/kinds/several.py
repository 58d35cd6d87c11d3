"""Any of several options. The value is how many were ticked."""

from collections.abc import Iterator

from bot.instruments.item import NOT_ASSESSED, SKIPPED, Option, Text, require_codes
from bot.instruments.kinds.base import Answers, Question, Trail
from bot.instruments.kinds.checklist import Checklist


class Several(Checklist):
    """A checklist whose entries are written as a choice's options are."""

    needs = ("options",)
    allows = ()

    def check(self) -> None:
        """Raise ValueError if an option's code is reserved or used twice, or it has a grade."""
        require_codes("code", [option.code for option in self.item.options])
        if any(option.grade is not None for option in self.item.options):
            raise ValueError("an option of a several item cannot have a grade")

    def values(self) -> range:
        """Return every possible count of ticks, from none to all the options."""
        return range(len(self.item.options) + 1)

    def questions(self, trail: Trail, key: str, answers: Answers) -> Iterator[Question]:
        """Yield the one question, whose entries are ticked and not chosen."""
        yield Question(key, self.step, trail)

    def options(self) -> tuple[Option, ...]:
        """Return none: the item's value is a count, which no option's label describes."""
        return ()

    def entries(self) -> dict[str, Text]:
        """Return the label of each option by its code."""
        return {option.code: option.label for option in self.item.options}

    def written(self, code: str) -> str | None:
        """Return the ticked codes with commas between, or "none". None if they are not known."""
        return None if code in (SKIPPED, NOT_ASSESSED) or code.startswith("=") else code
