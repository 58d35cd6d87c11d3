"""A typed whole number."""

from fractions import Fraction

from bot.instruments.kinds.base import ItemKind
from bot.language import N_, Words

_UNITS = {"years": N_("{n} years old"), "degrees": N_("{n}°"), "percent": N_("{n}%")}


class Number(ItemKind):
    """An item that is answered by typing a whole number."""

    step = "number"
    allows = ("unit", "normal", "cuts")

    def check(self) -> None:
        """Raise ValueError if the item has `normal` but no cuts."""
        if self.item.normal and not self.item.cuts:
            raise ValueError("normal needs cuts, to score the percentage lost")

    def cut(self, figure: int) -> int:
        """Score a figure by the cuts, as the percentage lost of `normal` if the item has one."""
        normal = self.item.normal
        raw = Fraction(100 * (normal - figure), normal) if normal else figure
        return next((cut.value for cut in self.item.cuts if raw <= cut.up_to), figure)

    def figure_words(self, figure: float, _: Words) -> str:
        """Write an entered figure with its unit, such as "45°", or bare if it has none."""
        return _(_UNITS[self.item.unit], n=figure) if self.item.unit else str(figure)

    def value_words(self, value: float, _: Words) -> str:
        """Write a value as "2 out of 4" if the item has cuts, or else as a figure with its unit."""
        return super().value_words(value, _) if self.item.cuts else self.figure_words(value, _)
