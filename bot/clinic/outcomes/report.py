"""The outcomes as they are shown: numbers alone, with no patient behind them."""

import datetime as dt
from dataclasses import dataclass, field

from bot.clinic.outcomes.counting import Outcomes, Period
from bot.clinic.outcomes.figures import Figure, ItemFigure, Paired
from bot.instruments.item import Item, Role
from bot.instruments.model import Instrument, Score
from bot.instruments.scoring import Number, score_form
from bot.instruments.thresholds import OwnThresholds, Threshold, threshold_of

FEWEST_FOR_OBSERVER = 5
INDEPENDENT = ("0", "1", "2")  # the grades of the mRS whose share is given
RARE = "\t"  # the group of those whose own value could identify them. No field has this value


@dataclass(frozen=True)
class Choice:
    """Which outcomes are wanted."""

    flows: tuple[str, ...] = ()  # with none, every questionnaire that has a result
    period: Period = field(default_factory=Period)
    by: str = ""  # the field to group by


@dataclass(frozen=True)
class Change:
    """Paired change, as numbers of patients."""

    n: int
    mean: float | None  # None for a grade, which has no mean
    better: int
    same: int
    worse: int


@dataclass(frozen=True)
class Response:
    """Response and remission on PHQ-9, among the `n` who began at 10 or more."""

    n: int
    responded: int
    remitted: int


@dataclass(frozen=True)
class Point:
    """One group at one time point."""

    group: str | None
    time_point: str
    n: int
    missing: int
    late: int
    mean: float | None = None
    sd: float | None = None
    median: float | None = None
    quartiles: tuple[float, float] | None = None
    counts: dict[str, int] = field(default_factory=dict)
    change: Change | None = None
    response: Response | None = None
    # Whether these were left out, because they are of too few patients for this reader.
    is_hidden: bool = False
    is_change_hidden: bool = False
    is_response_hidden: bool = False

    @property
    def due(self) -> int:
        """How many patients answered or are missing."""
        return self.n + self.missing

    @property
    def independent(self) -> int:
        """How many have an mRS of 0 to 2."""
        return sum(self.counts.get(grade, 0) for grade in INDEPENDENT)


@dataclass(frozen=True)
class ItemChange:
    """One item at admission against discharge, in one group."""

    item: Item
    group: str | None
    at_admission: float
    at_discharge: float
    change: Change


@dataclass(frozen=True)
class Series:
    """One score from one point of view, by group and then by time point."""

    instrument: Instrument
    score: Score
    respondent: Role | None
    scale: tuple[Number, Number]
    threshold: Threshold
    first_point: str  # from which change is measured
    points: list[Point]
    items: list[ItemChange]
    has_shared_items: bool

    @property
    def has_response(self) -> bool:
        """Whether response and remission are counted at any of its time points."""
        return any(each.response for each in self.points)

    @property
    def is_headline(self) -> bool:
        return self.score == self.instrument.headline

    @property
    def is_graded(self) -> bool:
        """Whether the score is a grade, so that patients are counted by grade."""
        return self.score.rule == "grade"

    @property
    def is_rankin(self) -> bool:
        """Whether the score has a grade for death, as the mRS does."""
        return self.score.on_death is not None


@dataclass(frozen=True)
class Report:
    """The outcomes that one reader asked for."""

    choice: Choice
    made_on: dt.date
    is_whole_clinic: bool
    hides_small_groups: bool
    series: list[Series]
    other_scale: int  # results left out, because the options or scoring have changed since


def series_in(outcomes: Outcomes, thresholds: OwnThresholds, fewest: int) -> list[Series]:
    """Return a questionnaire's series that have a result, with the headline score first.

    Every figure of fewer than `fewest` patients loses its scores here, so no file can show them.
    """
    instrument = outcomes.instrument
    # With the routing items too, so that of two items that exclude each other only one counts.
    lowest = {item.id: item.values[0] for item in instrument.items if item.has_value}
    found = []
    for scored in score_form(instrument, lowest):
        own = [each for each in outcomes.figures if each.score.id == scored.score.id]
        for role in dict.fromkeys(each.respondent for each in own if each.n):
            figures = [each for each in own if each.respondent == role]
            threshold = threshold_of(instrument, scored, thresholds)
            assert threshold is not None  # only a count has none, and a count has no figures
            items = outcomes.items if scored.score is instrument.headline else []
            series = Series(
                instrument,
                scored.score,
                role,
                scored.scale,
                threshold,
                figures[0].first_point,
                [_point(each, fewest) for each in figures],
                [_item(e) for e in items if e.respondent == role and e.change.n >= fewest],
                any(each.change.has_shared_items for each in figures if each.change),
            )
            found.append(series)
    return sorted(found, key=lambda each: not each.is_headline)


def _point(figure: Figure, fewest: int) -> Point:
    """Return a figure's numbers, without any that are of fewer than `fewest` patients."""
    who = figure.group, figure.time_point, figure.n, len(figure.missing), len(figure.late)
    if 0 < figure.n < fewest:
        return Point(*who, is_hidden=True)
    paired = figure.change
    is_change_hidden = paired is not None and 0 < paired.n < fewest
    change = None
    if paired and not is_change_hidden:
        change = _change(paired, has_mean=not figure.grades)
    recovery = figure.recovery
    began_high = len(recovery.began_high) if recovery else 0
    response = None
    if recovery and began_high >= fewest:
        response = Response(began_high, len(recovery.responded), len(recovery.remitted))
    return Point(
        *who,
        figure.mean,
        figure.sd,
        figure.median,
        figure.quartiles,
        figure.counts,
        change,
        response,
        is_change_hidden=is_change_hidden,
        # Even that no one began high would say something of a few patients' scores.
        is_response_hidden=recovery is not None and response is None and fewest > 1,
    )


def _change(paired: Paired, *, has_mean: bool = True) -> Change:
    """Reduce paired scores to counts of patients, and to their mean change if it has one."""
    mean = paired.mean if has_mean else None
    return Change(paired.n, mean, len(paired.better), len(paired.same), len(paired.worse))


def _item(figure: ItemFigure) -> ItemChange:
    """Reduce an item's figures to its means and counts, which name no patient."""
    return ItemChange(figure.item, figure.group, *figure.means, _change(figure.change))
