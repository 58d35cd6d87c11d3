"""A typed number with a unit, and perhaps with decimals."""

import re
import unicodedata
from decimal import Decimal

from bot.errors import RefusedError
from bot.instruments.item import exact
from bot.instruments.kinds.base import Answers, ItemKind
from bot.language import N_, Words, simplified

_NUMBER = re.compile(r"-?[0-9]+(?:\.(?P<decimals>[0-9]+))?")
_LONGEST = 100  # characters
# Other ways to write the usual units.
_SAME_UNITS = (
    ("mmhg", "毫米汞柱"),
    ("mmol/l", "mmol", "毫摩尔每升", "毫摩尔/升", "毫摩尔"),
    ("kg", "公斤", "千克"),
    ("cm", "厘米", "公分"),
    ("°c", "度", "摄氏度"),
)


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
        return _number_of(answers[key])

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
        return self.figure_words(_number_of(code), _)

    def read(self, typed: str) -> str:
        """Return the code of a number in digits, with or without its unit, or refuse it."""
        item = self.item
        text = self.without_unit(typed)
        number = _NUMBER.fullmatch(text)
        if number is None:
            raise RefusedError(_why_unread(text))
        decimals = number["decimals"] or ""
        # 1.000 may be a thousand.
        places = len(decimals if decimals == "000" else decimals.rstrip("0"))
        if places and not item.decimals:
            raise RefusedError(N_("Please give a whole number, without decimals."))
        if places > item.decimals:
            cause = N_("That has too many digits after the point. The most is {n}.")
            raise RefusedError(cause, n=item.decimals)
        figure = Decimal(text)
        if not exact(item.min) <= figure <= exact(item.max):
            cause = N_("That is outside the range of {low} to {high}. Please check the number.")
            raise RefusedError(cause, low=digits(item.min), high=digits(item.max))
        return digits(abs(figure))

    def without_unit(self, typed: str) -> str:
        """Return typed text in its plain form, without this item's unit at its end."""
        text = plain_form(typed)
        wordings = self.item.unit_label.wordings if self.item.unit_label else []
        units = {plain_form(each).replace(" ", "") for each in wordings}
        units |= {each for same in _SAME_UNITS if units & set(same) for each in same}
        for unit in sorted(units, key=len, reverse=True):
            spaced = " ?".join(map(re.escape, unit))
            if found := re.search(f"(?<![a-z]){spaced}$", text):
                return text[: found.start()].strip()
        return text

    def unit(self, _: Words) -> str:
        """Return the unit in the reader's language, or "" if there is none."""
        return self.item.unit_label.to(_.language) if self.item.unit_label else ""


def plain_form(typed: str) -> str:
    """Fold the case, width, script and spacing of a short reply. Too long a one gives ""."""
    if len(typed) > _LONGEST:
        return ""
    # Folding would turn 1⁰ into 10.
    text = unicodedata.normalize("NFKC", re.sub("(?<=[0-9])[²³¹\u2070-\u2089]", "^", typed))
    return " ".join(simplified(text.casefold()).split())


def _why_unread(text: str) -> str:
    """Return the untranslated reason why text is not one number."""
    if re.fullmatch("[0-9]+,[0-9]+", text):
        return N_("Please write the number without a comma. Use a point for decimals.")
    if len(_NUMBER.findall(text)) > 1:
        return N_("That has more than one number. Please give only the one that is asked for.")
    return N_("Please give only the number, in the unit that is asked for.")


def digits(figure: float | Decimal) -> str:
    """Write a number in plain digits, with no exponent and no zeros after its last decimal."""
    return f"{Decimal(str(figure)).normalize():f}"


def _number_of(code: str) -> float:
    """Return the number in a measure's answer code: an int if it has no decimals."""
    return float(code) if "." in code else int(code)
