"""Charts as plain values, already in the reader's language, to hand to the drawing process."""

from dataclasses import dataclass
from typing import Literal

from bot.language import Language

Picture = Literal["png", "svg"]
Series = Literal["patient", "caregiver", "clinician"]
Key = Series | Literal["marked", "prorated", "paper", "break"]

MEDIA_TYPES: dict[Picture, str] = {"png": "image/png", "svg": "image/svg+xml"}


@dataclass(frozen=True)
class Point:
    at: float  # a timestamp
    value: float
    series: Series
    label: str
    joins: tuple[float, float] | None  # the point before, if the two can be compared
    is_marked: bool
    is_prorated: bool
    is_paper: bool
    is_break: bool
    interview: int = 0  # the id of the interview that gave it
    is_by_clinic_rule: bool = False  # it is marked, and the threshold is not a published one


@dataclass(frozen=True)
class Stripe:
    """A band, from its edge up to the next one's."""

    at_least: float
    edge: float
    label: str
    severity: float  # from 0 to 1


@dataclass(frozen=True)
class Trend:
    """One score over time, ready to draw."""

    title: str
    subtitle: str
    scale: tuple[float, float]
    stripes: list[Stripe]
    stripes_from: float | None
    days: list[tuple[float, str]]
    points: list[Point]

    @property
    def is_worth_drawing(self) -> bool:
        """Whether the trend has at least two points: one alone shows no change."""
        return len(self.points) > 1

    @property
    def is_crowded(self) -> bool:
        """Whether the trend's labels are too many or too long to write one at every point."""
        return sum(len(point.label) + 2 for point in self.points) > 28


@dataclass(frozen=True)
class Sheet:
    """Trends laid out side by side, with their key."""

    heading: str
    trends: list[Trend]
    columns: int
    key: dict[Key, str]
    language: Language


@dataclass(frozen=True)
class Bar:
    length: int
    label: str


@dataclass(frozen=True)
class Category:
    chapter: str
    name: str
    bars: list[Bar]  # one for each of the profile's names


@dataclass(frozen=True)
class Profile:
    """A bar chart of ICF categories, ready to draw."""

    title: str
    subtitle: str
    names: list[str]
    categories: list[Category]
    top: int
    bands: list[tuple[float, str]]
    language: Language
    is_narrow: bool = False  # for a phone: each name stands above its bars
    interviews: tuple[int, ...] = ()  # the id of the interview behind each of the names
