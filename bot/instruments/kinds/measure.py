"""A typed number with a unit, and perhaps with decimals."""

from decimal import Decimal

from bot.instruments.item import exact
from bot.instruments.kinds.base import Answers, ItemKind
from bot.language import Words


class Measure(ItemKind):
    """An item such as blood pressure or glucose. Its answer's code is the number in digits."""

    step = "measure"
    allows = ("decimals", "unit_label")
    highest_max = 1_000_000
    is_on_scale = False

    def check_range(self) -> None:
        """Raise ValueError unless `min` and `max` rise, and could themselves be answers."""
        item = self.item
        if not 0 <= item.min < item.max <= self.highest_max:
            raise ValueError(f"min and max must rise from 0 or more, to at most {self.highest_max}")
        if any((exact(end) * 10**item.decimals).denominator > 1 for end in (item.min, item.max)):
            raise ValueError(f"min and max cannot have more decimals than {item.decimals}")

    def values(self) -> tuple[float, float]:
        """Return the two ends of the range."""
        return self.item.min, self.item.max

    def score(self, key: str, answers: Answers) -> float:
        """Return the number that was given."""
        return number_of(answers[key])

    def code_of(self, value: float) -> str:
        """Return the number in digits."""
        return digits(value)

    def figure_words(self, figure: float, _: Words) -> str:
        """Write a figure with its unit, such as "5.6 mmol/L"."""
        return f"{digits(figure)} {self.unit(_)}".rstrip()

    def value_words(self, value: float, _: Words) -> str:
        """Write a value with its unit."""
        return self.figure_words(value, _)

    def answer_words(self, code: str, _: Words) -> str:
        """Write the number that was given, with its unit."""
        return self.figure_words(number_of(code), _)

    def unit(self, _: Words) -> str:
        """Return the unit in the reader's language, or "" if there is none."""
        return self.item.unit_label.to(_.language) if self.item.unit_label else ""


def digits(figure: float | Decimal) -> str:
    """Write a number in plain digits, with no exponent and no zeros after its last decimal."""
    return f"{Decimal(str(figure)).normalize():f}"


def number_of(code: str) -> float:
    """Return the number in a measure's answer code: an int if it has no decimals."""
    return float(code) if "." in code else int(code)
