"""A level, then an option within it."""

from collections.abc import Iterable, Iterator

from bot.instruments.item import Option, Text, require_codes
from bot.instruments.kinds.base import Answers, ItemKind, Question, Trail


class TwoStep(ItemKind):
    """An item that is answered by choosing a level, then an option within it."""

    needs = ("levels",)
    allows = ("direct",)
    is_stepwise = True

    def check(self) -> None:
        """Raise ValueError if a code is reserved, or used twice among the levels or within one."""
        require_codes("level", [level.code for level in self.item.levels])
        for level in self.item.levels:
            require_codes("code", [option.code for option in level.options])

    def values(self) -> Iterable[int]:
        """Return the values of every option, whichever step offers it."""
        return [option.value for option in self.options()]

    def questions(self, trail: Trail, key: str, answers: Answers) -> Iterator[Question]:
        """Yield the choice of level, then that of the chosen level's options if it has several."""
        yield Question(key, "level", trail)
        for level in self.item.levels:
            if level.code == answers.get(key) and len(level.options) > 1:
                yield Question(f"{key}.{level.code}", "choice", trail, level.options)

    def score(self, key: str, answers: Answers) -> int | None:
        """Return the value of the chosen option, or of the level's only one, or else None."""
        code = answers[key]
        options = next(level.options for level in self.item.levels if level.code == code)
        chosen = answers.get(f"{key}.{code}") if len(options) > 1 else options[0].code
        return next((option.value for option in options if option.code == chosen), None)

    def options(self) -> tuple[Option, ...]:
        """Return the options of all the levels, in order."""
        return tuple(option for level in self.item.levels for option in level.options)

    def entries(self) -> dict[str, Text]:
        """Return the label of each level by its code."""
        return {level.code: level.label for level in self.item.levels}
