"""Chooses the charts on a patient's page, and writes the text alternative of each."""

import datetime as dt
from dataclasses import dataclass, field

from bot.clinic.data.charts import drawable
from bot.language import Words
from bot.reports.pdf.charts import SERIES, profile_of, trend_of
from bot.reports.pdf.figures import Point, Profile, Trend
from bot.reports.profile import has_profile
from bot.reports.result import Result

_SPOKEN_POINTS = 12  # of each series; the history lists the rest


@dataclass(frozen=True)
class Chart:
    """A chart's address and its text alternative."""

    path: str  # under the patient's
    words: str


@dataclass(frozen=True)
class Charts:
    trends: list[Chart] = field(default_factory=list)
    subscores: list[Chart] = field(default_factory=list)
    profiles: list[Chart] = field(default_factory=list)


def charts_of(results: list[Result], _: Words, zone: dt.tzinfo) -> Charts:
    """Return the charts to show for a patient's completed results, given oldest first."""
    found = Charts()
    for each in drawable(results):
        flow = each.instrument.id
        own = [result for result in results if result.instrument.id == flow]
        for score in each.scores:
            trend = trend_of(own, score.id, _, zone)
            if trend and trend.is_worth_drawing:
                place = found.trends if score is each.scores[0] else found.subscores
                place.append(Chart(f"trend/{flow}/{score.id}", _trend_words(trend, _, zone)))
        for series in each.profiles:
            profile = profile_of([r for r in own if r.series == series and has_profile(r)], _, zone)
            found.profiles.append(Chart(f"profile/{flow}/{series}", _profile_words(profile)))
    return found


def _trend_words(trend: Trend, _: Words, zone: dt.tzinfo) -> str:
    """Describe a trend chart in words: its scale and each series' latest points."""

    def said(point: Point) -> str:
        """Describe one point: its value, its date and any meaningful change."""
        day = _.date(dt.datetime.fromtimestamp(point.at, zone).date())
        mark = f" ({_('Meaningful change')})" if point.is_marked else ""
        return _("{value} on {date}", value=point.label, date=day) + mark

    low, high = map(_.number, trend.scale)
    lines = [f"{trend.title} ({low}–{high})", trend.subtitle]
    for series, name in SERIES.items():
        points = [said(point) for point in trend.points if point.series == series]
        if points:
            lines.append(f"{_(name)}: {_.join(points[-_SPOKEN_POINTS:])}")
    return "; ".join(filter(None, lines))


def _profile_words(profile: Profile) -> str:
    """Describe a profile chart in words: each category's values in order."""
    categories = (
        f"{each.name}: {' → '.join(bar.label for bar in each.bars)}" for each in profile.categories
    )
    return "; ".join([profile.title, profile.subtitle, " → ".join(profile.names), *categories])
