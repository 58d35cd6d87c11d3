"""The figures of one score at one time point, each with the patients behind it."""

import statistics
from collections import Counter
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from typing import Literal

from bot.instruments.item import Item, Role
from bot.instruments.model import Score
from bot.instruments.scoring import Number, band_of

Direction = Literal["better", "same", "worse"]


def _rounded(value: float) -> float:
    """Round to two decimals, half up. A mean's error in the last binary place is dropped first."""
    return float(Decimal(f"{value:.10f}").quantize(Decimal("0.01"), ROUND_HALF_UP))


@dataclass
class Paired:
    """Change from the first time point, in the patients who have both."""

    amounts: dict[int, Number] = field(default_factory=dict)  # later less first, by patient id
    better: list[int] = field(default_factory=list)
    same: list[int] = field(default_factory=list)
    worse: list[int] = field(default_factory=list)
    has_shared_items: bool = False  # some were compared only on the items that both have

    def add(self, patient_id: int, amount: Number, direction: Direction) -> None:
        """Count one patient's change."""
        self.amounts[patient_id] = amount
        getattr(self, direction).append(patient_id)

    @property
    def n(self) -> int:
        """How many patients have both scores."""
        return len(self.amounts)

    @property
    def mean(self) -> float | None:
        """The mean change, or None if no one has both."""
        return _rounded(statistics.fmean(self.amounts.values())) if self.amounts else None


@dataclass
class Recovery:
    """PHQ-9 among those who began at 10 or more (doi:10.1176/appi.ps.201900295)."""

    began_high: list[int] = field(default_factory=list)
    responded: list[int] = field(default_factory=list)  # fell by half or more
    remitted: list[int] = field(default_factory=list)  # fell under 5

    def add(self, patient_id: int, first: Number, later: Number) -> None:
        """Count one patient, if they began at 10 or more."""
        if first < 10:
            return
        self.began_high.append(patient_id)
        if 2 * later <= first:
            self.responded.append(patient_id)
        if later < 5:
            self.remitted.append(patient_id)


@dataclass
class Figure:
    """One score, for one group and point of view, at one time point."""

    score: Score
    respondent: Role | None  # None for the mRS, which counts each patient once
    group: str | None  # None if there is no grouping, and "" for those without a value
    time_point: str
    grades: range | None = None  # every grade, if the score is one
    first_point: str = ""  # from which change is measured. It may lie before the period
    values: dict[int, Number] = field(default_factory=dict)  # by patient id
    missing: list[int] = field(default_factory=list)  # were due, and have no score on time
    late: list[int] = field(default_factory=list)  # those of the missing who answered late
    change: Paired | None = None  # None at the first time point
    recovery: Recovery | None = None

    @property
    def n(self) -> int:
        """How many patients have a score."""
        return len(self.values)

    @property
    def mean(self) -> float | None:
        """The mean, or None if there is no value or the score is a grade, which has no mean."""
        if self.grades or not self.values:
            return None
        return _rounded(statistics.fmean(self.values.values()))

    @property
    def sd(self) -> float | None:
        """The sample's standard deviation, or None for a grade or fewer than two values."""
        if self.grades or self.n < 2:
            return None
        mean = statistics.fmean(self.values.values())
        squares = sum((value - mean) ** 2 for value in self.values.values())
        return _rounded((squares / (self.n - 1)) ** 0.5)

    @property
    def median(self) -> float | None:
        """The rounded median, or None if no one has a score."""
        return _rounded(statistics.median(self.values.values())) if self.values else None

    @property
    def quartiles(self) -> tuple[float, float] | None:
        """The lower and upper quartile, interpolated, or None for fewer than two values."""
        if self.n < 2:
            return None
        lower, _median, upper = statistics.quantiles(self.values.values(), method="inclusive")
        return _rounded(lower), _rounded(upper)

    def category_of(self, value: Number) -> str | None:
        """Return a value's grade or its band's id, or None if the score has neither."""
        if self.grades:
            return str(value)
        band = band_of(self.score.bands, value)
        return band.id if band else None

    @property
    def counts(self) -> dict[str, int]:
        """How many patients are in each grade or band, in order, with the empty ones too."""
        names = map(str, self.grades) if self.grades else (band.id for band in self.score.bands)
        found = dict.fromkeys(names, 0)
        for value, count in Counter(self.values.values()).items():
            if (category := self.category_of(value)) in found:
                found[category] += count
        return found


@dataclass
class ItemFigure:
    """One item at admission against discharge, in the patients who were rated on it at both."""

    item: Item
    respondent: Role
    group: str | None
    at_admission: list[float] = field(default_factory=list)
    at_discharge: list[float] = field(default_factory=list)
    change: Paired = field(default_factory=Paired)  # any step counts: an item has no threshold

    @property
    def means(self) -> tuple[float, float]:
        """The mean at admission, and at discharge."""
        first = statistics.fmean(self.at_admission)
        return _rounded(first), _rounded(statistics.fmean(self.at_discharge))
