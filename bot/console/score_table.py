"""The rows of the table of scores on a patient's page."""

import datetime as dt
from dataclasses import dataclass

from bot.channels.web.plots import recent_part
from bot.console.chart_words import Charts, trend_path
from bot.reports.pdf.figures import Trend
from bot.reports.result import OTHER_VIEW_DAYS, Change, Result


@dataclass(frozen=True)
class ScoreRow:
    """The latest result of one questionnaire from one point of view."""

    result: Result
    change: Change | None
    trend: Trend | None  # of that point of view alone, if it has two results


def score_table(latest: list[tuple[Result, Change | None]], charts: Charts) -> list[list[ScoreRow]]:
    """Return the rows of each questionnaire that has a score, the newest point of view first.

    Another point of view follows if it answered within the 90 days before.
    """
    by_flow: dict[str, list[ScoreRow]] = {}
    for result, change in latest:
        if result.headline:
            row = ScoreRow(result, change, _own_trend(result, charts))
            by_flow.setdefault(result.instrument.id, []).append(row)
    table = []
    for rows in by_flow.values():
        rows.sort(key=lambda row: row.result.at, reverse=True)
        since = rows[0].result.at - dt.timedelta(days=OTHER_VIEW_DAYS)
        table.append([row for row in rows if row.result.at >= since])
    return table


def _own_trend(result: Result, charts: Charts) -> Trend | None:
    """Return the recent trend of a result's headline score, from its own point of view."""
    assert result.headline is not None
    path = trend_path(result.instrument.id, result.headline.score.id)
    whole = next((chart.figure for chart in charts.trends if chart.path == path), None)
    own = recent_part(whole, result.series) if isinstance(whole, Trend) else None
    return own if own and own.is_worth_drawing else None
