"""A tap on a row of figures, with words for its two ends."""

from bot.instruments.item import Text
from bot.instruments.kinds.base import ItemKind


class Rating(ItemKind):
    """An item that is answered by tapping a figure on a scale."""

    step = "rating"
    needs = ("low", "high")
    allows = ("legend", "cuts")
    highest_max = 10

    def code_of(self, value: float) -> str:
        """Return the answer code for a value: its digits, or `=value` if the item has cuts."""
        return super().code_of(value) if self.item.cuts else str(value)

    def value_labels(self) -> dict[float, Text]:
        """Return the labels of the lowest and highest rating, or {} if the item has cuts."""
        item = self.item
        ends = {item.min: item.low, item.max: item.high}
        return {value: text for value, text in ends.items() if text and not item.cuts}
