"""One of several options."""

from collections.abc import Iterable

from bot.instruments.item import require_codes, require_unique
from bot.instruments.kinds.base import Answers, ItemKind


class Choice(ItemKind):
    """An item that is answered by choosing one option."""

    step = "choice"
    needs = ("options",)
    allows = ("lettered",)

    def check(self) -> None:
        """Raise ValueError if an option's value or code is used twice, or its code is reserved."""
        require_unique("option value", self.values())
        require_codes("code", [option.code for option in self.item.options])

    def values(self) -> Iterable[int]:
        """Return the options' values, in the options' order."""
        return [option.value for option in self.item.options]

    def score(self, key: str, answers: Answers) -> int:
        """Return the value of the chosen option."""
        return next(option.value for option in self.item.options if option.code == answers[key])
