"""Several items that make one value."""

from collections.abc import Iterator
from fractions import Fraction

from bot.instruments.item import GUIDED, SKIPPED, Item, Text, require_codes, round_half_up
from bot.instruments.kinds.base import Answers, ItemKind, Question, Step, Trail, kind_of, ticked


class Parts(ItemKind):
    """An item whose value is the sum, mean or maximum of its parts."""

    needs = ("parts", "combine")
    allows = ("pick", "direct")
    is_stepwise = True

    def check(self) -> None:
        """Raise ValueError for a part with `when`, `respondents`, `direct` or an unusable id."""
        if any(part.when or part.respondents or part.direct for part in self.item.parts):
            raise ValueError("a part cannot have when, respondents or direct")
        if not all(part.is_on_scale for part in self.item.parts):
            raise ValueError("a part cannot be a measure, a date or a text")
        require_codes("part", [part.id for part in self.item.parts])

    def values(self) -> range:
        """Return the range from the lowest to the highest value that the parts can combine to."""
        item = self.item
        lows = [int(part.values[0]) for part in item.parts]
        highs = [int(part.values[-1]) for part in item.parts]
        adds = item.combine == "sum" and item.pick != "one"
        low = 0 if item.pick == "any" else sum(lows) if adds else min(lows)
        return range(low, (sum(highs) if adds else max(highs)) + 1)

    def questions(self, trail: Trail, key: str, answers: Answers) -> Iterator[Question]:
        """Yield the questions on how to score and which parts apply, if any, then each part's.

        After the question on how to score, the others follow only if "Step by step" was chosen.
        """
        item = self.item
        # An item always has a question of its own, where it can be skipped as a whole.
        if item.direct or (len(trail) == 1 and not item.pick):
            yield Question(key, "method", trail)
            if answers.get(key) != GUIDED:
                return
        if item.pick:
            step: Step = "pick" if item.pick == "one" else "checklist"
            yield Question(self._pick_key(key), step, trail)
        for part in self._picked(key, answers):
            yield from kind_of(part).questions((*trail, part), f"{key}.{part.id}", answers)

    def value(self, key: str, answers: Answers) -> float | None:
        """Return the item's value, from its own answer or else from its parts, or None."""
        # Inside another item it may have no question of its own.
        return super().value(key, answers) if key in answers else self.score(key, answers)

    def score(self, key: str, answers: Answers) -> int | None:
        """Return the sum, rounded mean or maximum of the picked parts, or None if unfinished.

        With `pick: any`, parts that score 0 are left out, and the value is 0 if none is left.
        """
        item = self.item
        if item.pick and answers.get(self._pick_key(key), SKIPPED) == SKIPPED:
            return None
        found = [kind_of(p).value(f"{key}.{p.id}", answers) for p in self._picked(key, answers)]
        values = [int(value) for value in found if value is not None]
        if len(values) < len(found):
            return None
        if item.pick == "any":
            # The mean is over affected sites: a ticked one that proved normal must not dilute it.
            values = [value for value in values if value]
        if not values:
            return 0  # no site is affected
        if item.combine == "mean":
            return int(round_half_up(Fraction(sum(values), len(values))))
        return sum(values) if item.combine == "sum" else max(values)

    def entries(self) -> dict[str, Text]:
        """Return the name of each part by its id."""
        return {part.id: part.name for part in self.item.parts}

    def _pick_key(self, key: str) -> str:
        """Return the answer key of the question that asks which parts apply."""
        return f"{key}.pick" if self.item.direct else key

    def _picked(self, key: str, answers: Answers) -> list[Item]:
        """Return the parts to ask: those that were picked, or all if the item has no pick."""
        chosen = ticked(answers.get(self._pick_key(key)))
        return [part for part in self.item.parts if not self.item.pick or part.id in chosen]
