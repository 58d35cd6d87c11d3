"""Chooses the charts on a patient's page, each with its figure and its text alternative."""

import datetime as dt
from dataclasses import dataclass, field

from bot.channels.web.plots import profile_words, trend_words
from bot.clinic.data.charts import drawable
from bot.language import Words
from bot.reports.pdf.charts import profile_of, trend_of
from bot.reports.pdf.figures import Profile, Trend
from bot.reports.profile import has_profile
from bot.reports.result import Result


@dataclass(frozen=True)
class Chart:
    """A chart, its text alternative, and the address of its picture."""

    path: str  # under the patient's
    words: str
    figure: Trend | Profile | None = None
    name: str = ""  # the id of a trend's score, or of a profile's flow


@dataclass(frozen=True)
class Charts:
    trends: list[Chart] = field(default_factory=list)
    subscores: list[Chart] = field(default_factory=list)
    profiles: list[Chart] = field(default_factory=list)


def trend_path(flow: str, score_id: str) -> str:
    """Return the address, under the patient's, of the picture of a score's trend."""
    return f"trend/{flow}/{score_id}"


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
                words = trend_words(trend, _, zone)
                place.append(Chart(trend_path(flow, score.id), words, trend, score.id))
        for series in each.profiles:
            profile = profile_of([r for r in own if r.series == series and has_profile(r)], _, zone)
            words = profile_words(profile)
            found.profiles.append(Chart(f"profile/{flow}/{series}", words, profile, flow))
    return found
