"""Lays out a trend for the screen, and puts charts into words. `charts.html` draws them as SVG.

Places are percentages of the plot from its top left corner, so that a chart fits any width while
its words keep their size.
"""

import datetime as dt
from dataclasses import dataclass, replace
from itertools import pairwise
from math import ceil

from bot.language import Words
from bot.reports.pdf.charts import SERIES, sheet_of
from bot.reports.pdf.figures import Key, Point, Profile, Series, Trend

_RECENT_POINTS = 12  # of a series, in a small chart or in words
_SIDE_MARGIN = 9  # per cent
_END_MARGIN = 0.08  # of the scale, above and below it
_LABEL_ROOM = 16  # per cent of the width that a value needs between itself and the next


@dataclass(frozen=True)
class Dot:
    """A point in its place."""

    point: Point
    x: float
    y: float
    start: tuple[float, float] | None  # of the line that leads to it
    words: str
    has_label: bool
    is_label_below: bool


@dataclass(frozen=True)
class Band:
    """A band of the scale in its place."""

    left: float
    top: float
    height: float
    label: str
    shade: int  # from 0 for the mildest to 4


@dataclass(frozen=True)
class Plot:
    """A trend laid out for the screen."""

    title: str
    subtitle: str
    words: str  # its text alternative
    dots: list[Dot]
    bands: list[Band]
    ticks: list[tuple[float, str]]  # each value of the scale that is written, by its height
    days: list[tuple[float, str]]
    key: dict[Key, str]

    def series_of(self, mark: Key) -> str:
        """Return the series in whose colour the key draws a mark: that of its latest point."""
        marked = [each.point.series for each in self.dots if each.point.is_marked]
        prorated = [each.point.series for each in self.dots if each.point.is_prorated]
        having = {"marked": marked, "prorated": prorated}.get(mark)
        return having[-1] if having else mark


def plot_of(trend: Trend, _: Words, zone: dt.tzinfo) -> Plot:
    """Lay out a trend, with its bands, axes and key."""
    low, high = trend.scale
    inner = [each.at_least for each in trend.stripes if low < each.at_least < high]
    ticks = [low, *(inner or [(low + high) // 2]), high]
    key = sheet_of([trend], _).key
    if marked := [point for point in trend.points if point.is_marked]:
        key["marked"] = _rule_words(marked[-1], _)
    frame = _Frame.of(trend)
    days = trend.days[::2] if len(trend.days) > 2 else trend.days
    return Plot(
        title=trend.title,
        subtitle=trend.subtitle,
        words=trend_words(trend, _, zone),
        dots=_dots(trend, frame, _, zone),
        bands=_bands(trend, frame),
        ticks=[(frame.y(tick), _.number(tick)) for tick in ticks],
        days=[(frame.x(at), day) for at, day in days],
        key=key,
    )


def recent_part(trend: Trend, series: Series) -> Trend:
    """Return a trend with only the latest points of one series, for a small chart."""
    points = [point for point in trend.points if point.series == series][-_RECENT_POINTS:]
    if points:
        points[0] = replace(points[0], joins=None)
    return replace(trend, points=points, stripes=[], days=[])


def trend_words(trend: Trend, _: Words, zone: dt.tzinfo) -> str:
    """Describe a trend chart in words: its scale and each series' latest points."""
    low, high = map(_.number, trend.scale)
    lines = [f"{trend.title} ({low}–{high})", trend.subtitle]
    for series, name in SERIES.items():
        points = [_point_words(point, _, zone) for point in recent_part(trend, series).points]
        if points:
            lines.append(f"{_(name)}: {_.join(points)}")
    return "; ".join(filter(None, lines))


def profile_words(profile: Profile) -> str:
    """Describe a profile chart in words: each category's values in order."""
    categories = (
        f"{each.name}: {' → '.join(bar.label for bar in each.bars)}" for each in profile.categories
    )
    return "; ".join([profile.title, profile.subtitle, " → ".join(profile.names), *categories])


def _point_words(point: Point, _: Words, zone: dt.tzinfo) -> str:
    """Describe one point: its value, its date and the rule by which it is a change, if any."""
    day = _.date(dt.datetime.fromtimestamp(point.at, zone).date())
    mark = f" ({_rule_words(point, _)})" if point.is_marked else ""
    return _("{value} on {date}", value=point.label, date=day) + mark


def _rule_words(point: Point, _: Words) -> str:
    """Name the rule by which a marked point counts as a change."""
    return _("Change by the clinic’s rule") if point.is_by_clinic_rule else _("Meaningful change")


@dataclass(frozen=True)
class _Frame:
    """The times and values at the edges of a plot."""

    first: float
    last: float
    bottom: float
    top: float

    @classmethod
    def of(cls, trend: Trend) -> "_Frame":
        """Return the frame that holds all of a trend's points and its whole scale."""
        low, high = trend.scale
        spare = (high - low or 1) * _END_MARGIN
        times = [point.at for point in trend.points]
        return cls(min(times), max(times), low - spare, high + spare)

    def x(self, at: float) -> float:
        """Return how far across a moment stands."""
        share = (at - self.first) / (self.last - self.first) if self.last > self.first else 0.5
        return round(_SIDE_MARGIN + share * (100 - 2 * _SIDE_MARGIN), 1)

    def y(self, value: float) -> float:
        """Return how far down a value stands."""
        return round(100 * (self.top - value) / (self.top - self.bottom), 1)


def _dots(trend: Trend, frame: _Frame, _: Words, zone: dt.tzinfo) -> list[Dot]:
    """Place a trend's points. The newest of each series is labelled, and others if they fit."""
    dots = []
    labelled_at: dict[Series, float] = {}
    for point in reversed(trend.points):
        x = frame.x(point.at)
        y = frame.y(point.value)
        is_newest = point.series not in labelled_at
        has_label = is_newest or labelled_at[point.series] - x >= _LABEL_ROOM
        if has_label:
            labelled_at[point.series] = x
        start = (frame.x(point.joins[0]), frame.y(point.joins[1])) if point.joins else None
        words = f"{_(SERIES[point.series])}: {_point_words(point, _, zone)}"
        is_below = has_label and (y < 18 or (y < 82 and _is_under_another(point, trend)))
        dots.append(Dot(point, x, y, start, words, has_label, is_below))
    return dots[::-1]


def _is_under_another(point: Point, trend: Trend) -> bool:
    """Whether a point lies under the one nearest in time from another point of view."""
    others = [each for each in trend.points if each.series != point.series]
    nearest = min(others, key=lambda each: abs(each.at - point.at), default=point)
    return (point.value, point.series) < (nearest.value, nearest.series)


def _bands(trend: Trend, frame: _Frame) -> list[Band]:
    """Place a trend's bands, which begin after any result that was banded otherwise."""
    low, high = trend.scale
    stripes = [stripe for stripe in trend.stripes if stripe.at_least <= high]
    edges = [100 if stripe.at_least <= low else frame.y(stripe.edge) for stripe in stripes]
    left = frame.x(trend.stripes_from) if trend.stripes_from else 0
    return [
        Band(left, top, round(bottom - top, 1), stripe.label, ceil(stripe.severity * 4))
        for stripe, (bottom, top) in zip(stripes, pairwise([*edges, 0]), strict=True)
    ]
