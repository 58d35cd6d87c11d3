"""What a chart shows: a score's trend, or an ICF profile. `drawing` puts it on the page."""

import datetime as dt
from collections import Counter, defaultdict

from bot.instruments.comparable import same_scale
from bot.instruments.describe import RESPONDENTS
from bot.instruments.item import Item, Role
from bot.instruments.model import Score
from bot.instruments.scoring import Scored, rated_values
from bot.language import N_, Words
from bot.message import shorten
from bot.reports.pdf.figures import Bar, Category, Key, Point, Profile, Sheet, Stripe, Trend
from bot.reports.profile import chapters
from bot.reports.result import Result, change_between, compare, is_comparable
from bot.reports.result_words import BETTER, figure
from bot.reports.verdict import is_by_clinic_rule

SERIES: dict[Role, str] = {
    "patient": N_("Patient"),
    "caregiver": N_("Caregiver"),
    "clinician": N_("Clinician"),
}


def scored_results(results: list[Result], score_id: str) -> list[tuple[Result, Scored]]:
    """Return the completed results that have a value for this score, each paired with it."""
    return [
        (result, scored)
        for result in results
        if result.status == "completed"
        for scored in result.scores
        if scored.score.id == score_id and scored.value is not None
    ]


def trend_of(results: list[Result], score_id: str, _: Words, zone: dt.tzinfo) -> Trend | None:
    """Build the chart of one score over time, or return None if no completed result has it.

    `results` are one patient's results of one flow, oldest first.
    """
    found = scored_results(results, score_id)
    if not found:
        return None
    last, latest = found[-1]
    instrument = last.instrument
    score = latest.score
    describe = last.describer(_)
    title = describe.label(instrument.name)
    if len(instrument.scores) > 1:
        title += f" · {describe.label(score.name)}"
    low = min(scored.scale[0] for _result, scored in found)
    high = max(scored.scale[1] for _result, scored in found)
    notes = [_(BETTER[instrument.better])] if instrument.better and score.rule != "count" else []
    if score.missing == "rated":
        notes.append(_("(n) items rated"))
    # Today's bands are not drawn behind a result that was banded otherwise.
    banding = [(band.id, band.at_least) for band in score.bands]
    outdated = [
        result.at.timestamp()
        for result, scored in found
        if [(band.id, band.at_least) for band in scored.score.bands] != banding
        or not same_scale(result.instrument, instrument)
    ]
    points = _points(found, _)
    return Trend(
        title=shorten(title, 44),
        subtitle=" · ".join(notes),
        scale=(low, high),
        stripes=_stripes(last, score, _),
        stripes_from=min((p.at for p in points if p.at > max(outdated)), default=None)
        if outdated
        else None,
        days=_days([result.at for result, _scored in found], _, zone),
        points=points,
    )


def _days(moments: list[dt.datetime], _: Words, zone: dt.tzinfo) -> list[tuple[float, str]]:
    """Return the timestamp and date label of up to three ticks for a trend's time axis.

    They are the first moment, the last, and one near the middle if there is one.
    """
    first, last = min(moments), max(moments)
    middle = [at for at in moments if abs(at - first - (last - first) / 2) < (last - first) / 8]
    chosen = [*middle[len(middle) // 2 :][:1], first, last]
    days = {_.date(at.astimezone(zone).date()): at.timestamp() for at in chosen}
    return sorted((at, day) for day, at in days.items())


def _points(found: list[tuple[Result, Scored]], _: Words) -> list[Point]:
    """Return a chart point for each score.

    A point is joined to the previous one from the same kind of respondent, if the two cover
    the same items on the same scale.
    """
    points: list[Point] = []
    previous: dict[Role, Point] = {}
    series: dict[Role, list[Result]] = defaultdict(list)
    for result, scored in found:
        assert scored.value is not None
        earlier = series[result.series]
        start = previous.get(result.series)
        change = compare(result, earlier, scored.score)
        step = change_between(earlier[-1], result, scored.score) if earlier else None
        is_joined = step is not None and step.shared_items is None
        is_rated = scored.score.missing == "rated"
        label = figure(scored, scored.value, _) + (f" ({len(scored.rated)})" if is_rated else "")
        point = Point(
            at=result.at.timestamp(),
            value=scored.value,
            series=result.series,
            label=label,
            joins=(start.at, start.value) if is_joined and start else None,
            is_marked=bool(change and change.is_marked),
            is_prorated=scored.prorated,
            is_paper=result.origin == "paper",
            is_break=bool(earlier) and not is_joined,
            interview=result.interview,
            is_by_clinic_rule=bool(change and is_by_clinic_rule(change)),
        )
        previous[result.series] = point
        earlier.append(result)
        points.append(point)
    return points


def _stripes(result: Result, score: Score, _: Words) -> list[Stripe]:
    """Turn a score's bands into a chart's background stripes, with shortened labels."""
    # A whole number stands in the middle of its band, never on the edge.
    margin = 0 if score.rule == "mean" else 0.5
    labels = [result.describer(_).label(band.label) for band in score.bands]
    # A last word that most bands share, as in "mild impairment", would only crowd the margin.
    endings = Counter(label.split()[-1] for label in labels if " " in label)
    shared = "".join(f" {word}" for word, n in endings.most_common(1) if n > 2)
    return [
        Stripe(
            at_least=band.at_least,
            edge=band.at_least - margin,
            label=shorten(labels[n].removesuffix(shared), 22),
            severity=result.instrument.severity(score, band),
        )
        for n, band in enumerate(score.bands)
    ]


def sheet_of(trends: list[Trend], _: Words, columns: int = 1, heading: str = "") -> Sheet:
    """Return a sheet of trends to draw in `columns` columns, with a key to the marks they use."""
    points = [point for trend in trends for point in trend.points]
    key: dict[Key, str] = {
        role: _(name) for role, name in SERIES.items() if any(p.series == role for p in points)
    }
    if any(point.is_marked for point in points):
        key["marked"] = _("Change: published or clinic threshold")
    if any(point.is_prorated for point in points):
        key["prorated"] = _("Prorated")
    if any(point.is_paper for point in points):
        key["paper"] = _("Paper form")
    if any(point.is_break for point in points):
        key["break"] = _("No line: not comparable")
    return Sheet(shorten(heading, 44 * columns), trends, columns, key, _.language)


def profile_of(results: list[Result], _: Words, zone: dt.tzinfo) -> Profile:
    """Build the ICF bar chart of the last result, beside the earliest comparable one if any."""
    latest = results[-1]
    instrument = latest.instrument
    describe = latest.describer(_)
    alike = [each for each in results if is_comparable(latest, each)]
    shown = [(N_("Admission (first): {date}"), alike[0])] if len(alike) > 1 else []
    shown.append((N_("Latest: {date}"), latest))
    # Walking may have taken the place of a wheelchair, so either may hold a category alone.
    grouped: dict[str, dict[str, Item]] = {}
    for _name, result in shown:
        for chapter, items in chapters(result, _).items():
            grouped.setdefault(chapter, {}).update({item.id: item for item in items})
    categories = [
        Category(
            chapter,
            shorten(f"{item.icf} {describe.label(item.name)}", 54),
            [_bar(result, item, _) for _name, result in shown],
        )
        for chapter, items in grouped.items()
        for item in sorted(items.values(), key=lambda item: item.icf or "")
    ]
    notes = [_("Answered by {who}", who=_(RESPONDENTS[latest.series]))]
    notes += [_(BETTER[instrument.better])] if instrument.better else []
    if any(bar.label.endswith("*") for category in categories for bar in category.bars):
        notes.append(_("* reported by the patient or a caregiver"))
    top = max(int(item.values[-1]) for item in instrument.scored_items)
    return Profile(
        title=describe.label(instrument.name),
        subtitle=" · ".join(notes),
        names=[_(name, date=_.date(each.at.astimezone(zone).date())) for name, each in shown],
        categories=categories,
        top=top,
        bands=[(band.at_least, describe.label(band.label)) for band in instrument.item_bands],
        language=_.language,
        interviews=tuple(each.interview for _name, each in shown),
    )


def _bar(result: Result, item: Item, _: Words) -> Bar:
    """Return an item's bar in a profile: its value, or no length and the reason it has none.

    The value is starred where a clinician's result carries someone else's answer.
    """
    value = rated_values(result.instrument, result.values).get(item.id)
    if value is not None:
        is_reported = result.series == "clinician" and result.source(item) != "clinician"
        return Bar(int(value), f"{value}*" if is_reported else str(value))
    own = next((each for each in result.items if each.id == item.id), None)
    return Bar(0, shorten(result.describer(_).item(own, result.answers), 44) if own else "–")
