"""Puts outcomes into words and tables, which the page, the PDF and the terminal all lay out."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from bot.clinic.follow_up.windows import NINETY_DAYS, point_words
from bot.clinic.outcomes.placing import DISCHARGE, in_order
from bot.clinic.outcomes.report import FEWEST_FOR_OBSERVER, RARE, Change, Point, Report, Series
from bot.instruments.describe import RESPONDENTS
from bot.instruments.item import Item
from bot.language import N_, Words
from bot.reports.result_words import BETTER

_PARTS = {
    "answered": N_("Answered"),
    "missing": N_("Missing"),
    "late": N_("Answered late"),
    "paired": N_("With both scores"),
    "better": N_("Better"),
    "same": N_("Same"),
    "worse": N_("Worse"),
    "independent": N_("Grades 0–2"),
    "responded": N_("Response"),
    "remitted": N_("Remission"),
}
ITEMS_NOTE = N_("These are means, in those rated at both times. On one item, any step is a change.")
NOTHING = N_(
    "No result in this period has a time point. A result gets one from a protocol, from a hospital "
    "stay, or from the time_point column of imported forms."
)
_HANDFUL = 5
_WAYS = ("better", "same", "worse")
_NARROWEST_LABELLED = 3  # percent of a bar


class Segment(NamedTuple):
    """A part of a stacked bar. Its place and width are in percent."""

    left: float
    width: float
    shade: str
    label: str


class Box(NamedTuple):
    """The quartiles and the median, in percent of the score's range."""

    lower: float
    median: float
    upper: float


@dataclass(frozen=True)
class Cell:
    """A figure in words, with a second line, or a chart."""

    text: str = ""
    part: str = ""  # names the patients behind it, if there are any
    below: tuple["Cell", ...] = ()
    bar: list[Segment] = field(default_factory=list)
    box: Box | None = None

    @property
    def words(self) -> str:
        """Both lines as one."""
        return " · ".join(each.text for each in (self, *self.below) if each.text)


@dataclass(frozen=True)
class Row:
    """One group at one time point, or on one item."""

    name: str
    group: str | None
    time_point: str
    cells: list[Cell]  # the last of them fills the columns that are left
    item: str = ""


@dataclass(frozen=True)
class Table:
    """Rows under headings. The first heading is that of the rows' names."""

    headings: list[str]
    rows: list[Row]


def group_words(group: str | None, _: Words) -> str:
    """Name a group, or return "" if there is no grouping."""
    if group is None:
        return ""
    return _("Rare values") if group == RARE else group or _("Not recorded")


def title_of(series: Series, _: Words) -> str:
    """Name a series by its questionnaire, and by its score if that has several."""
    score = series.score.name.to(_.language)
    if series.is_rankin:  # its questionnaire is named as self-reported, which not every grade is
        return score
    name = series.instrument.name.to(_.language)
    is_one_of_several = sum(each.rule != "count" for each in series.instrument.scores) > 1
    return f"{name} · {score}" if is_one_of_several else name


def view_words(series: Series, _: Words) -> str:
    """Say whose point of view a series gives, or return "" for the mRS."""
    if series.respondent is None:
        return ""
    return _("Answered by {who}", who=_(RESPONDENTS[series.respondent]))


def scale_words(series: Series, _: Words) -> str:
    """Give a series' range, which way is better, and its point of view."""
    low, high = series.scale
    scale = f"{_.number(low)}–{_.number(max(high, series.score.on_death or 0))}"
    better = _(BETTER[series.instrument.better or "lower"])
    said = _("{range}, {direction}", range=scale, direction=better)
    return " · ".join(filter(None, (said, view_words(series, _))))


def scope_words(report: Report, _: Words) -> str:
    """Say whose outcomes these are, of which period, and how they are grouped."""
    since, until = report.choice.period.since, report.choice.period.until
    days = _("All dates")
    if since and until:
        days = f"{_.date(since)} – {_.date(until)}"
    elif since:
        days = _("From {day} on", day=_.date(since))
    elif until:
        days = _("Up to {day}", day=_.date(until))
    whose = _("The whole clinic") if report.is_whole_clinic else _("My patients")
    by = [_("Grouped by: {field}", field=_field_words(report, _))] if report.choice.by else []
    return " · ".join([whose, days, *by])


def _field_words(report: Report, _: Words) -> str:
    """Name the field that the report is grouped by."""
    return _("Ward") if report.choice.by == "ward" else report.choice.by


def report_notes(report: Report, _: Words) -> list[str]:
    """Return what a reader must know of all the figures."""
    notes = [
        _(
            "These figures describe. A difference between groups may be due to chance, or to how "
            "ill their patients were."
        ),
        _(
            "Missing means due, with no score within the time point’s window. Results entered in "
            "error and practice patients are left out."
        ),
    ]
    if report.hides_small_groups:
        notes.append(_("No scores are shown for fewer than {n} patients.", n=FEWEST_FOR_OBSERVER))
    if any(point.group == RARE for each in report.series for point in each.points):
        notes.append(_("Values that could identify a patient are put together as “Rare values”."))
    if report.other_scale:
        left_out = N_("Results left out because the options or scoring have changed since: {n}.")
        notes.append(_(left_out, n=report.other_scale))
    return notes


def series_notes(series: Series, _: Words) -> list[str]:
    """Return the rules behind a series' figures."""
    notes = []
    if series.is_rankin:
        notes.append(
            _(
                "Grade 6 is death. Each patient counts once. The 90-day window is days 75–105 "
                "after the stroke."
            )
        )
    if any(point.change and point.change.n for point in series.points):
        first = point_words(series.first_point, _)
        notes.append(
            _(
                "Change is from the first time point ({point}), in those who have both scores.",
                point=first,
            )
        )
        rule = N_("Better or worse means by {n} or more, by the clinic’s rule.")
        if series.threshold.is_published:
            rule = N_("Better or worse means by {n} or more, which is a published threshold.")
        notes.append(_(rule, n=_.number(series.threshold.points)))
    if series.score.missing == "rated":
        notes.append(_("The range and the threshold are those of a form with every item rated."))
    if series.has_shared_items:
        notes.append(
            _("Where different items were rated, change is on those that both forms have.")
        )
    if _has_response(series):
        notes.append(
            _(
                "Among those who began at 10 or more, response is a fall of half or more, and "
                "remission is under 5."
            )
        )
    return notes


def category_words(series: Series, name: str, _: Words) -> str:
    """Name a grade or a band."""
    if series.is_graded:
        return _("Grade {n}", n=name)
    return next(band.label.to(_.language) for band in series.score.bands if band.id == name)


def part_words(series: Series, part: str, _: Words) -> str:
    """Name the part of a figure that some patients are in."""
    if part in _PARTS:
        return _(_PARTS[part])
    return category_words(series, part.removeprefix("in:"), _)


def item_words(item: Item, _: Words) -> str:
    """Name an item, with its ICF code if it has one."""
    return " ".join(filter(None, (item.icf, item.name.to(_.language))))


def main_table(series: Series, _: Words) -> Table:
    """Return a series by time point and group: who answered, their scores, and their change."""
    headings = [_("Time point"), _("Answered / due")]
    if series.is_graded:
        headings.append(_("Grades"))
        headings += [_("Grades 0–2")] if series.is_rankin else []
    else:
        headings += [_("Mean (SD)"), _("Median (quartiles)")]
    has_change = any(each.change or each.is_change_hidden for each in series.points)
    if has_change:
        headings += [] if series.is_graded else [_("Mean change")]
        headings.append(_("Better, same or worse"))
    headings += [_("Response"), _("Remission")] if _has_response(series) else []
    rows = [
        _row(point, [_answered(point, _), *_scores(series, point, _)], _) for point in series.points
    ]
    return Table(headings, sorted(rows, key=lambda each: in_order(each.time_point)))


def bands_table(series: Series, _: Words) -> Table:
    """Return how many patients are in each band, by time point and group."""
    names = [] if series.is_graded else [band.id for band in series.score.bands]
    rows = [
        _row(point, [_share(point.counts[e], point.n, f"in:{e}", _) for e in names], _)
        for point in series.points
        if names and point.n and not point.is_hidden
    ]
    headings = [_("Time point"), *(category_words(series, name, _) for name in names)]
    return Table(headings, sorted(rows, key=lambda each: in_order(each.time_point)))


def items_table(series: Series, _: Words) -> Table:
    """Return each item's mean at admission and at discharge, by item and group."""
    order = [item.id for item in series.instrument.items]
    rows = []
    for each in sorted(series.items, key=lambda each: order.index(each.item.id)):
        means = [Cell(_.number(mean, 2)) for mean in (each.at_admission, each.at_discharge)]
        cells = [Cell(_.number(each.change.n), "paired"), *means, _ways(each.change, _)]
        rows.append(Row(item_words(each.item, _), each.group, DISCHARGE, cells, each.item.id))
    headings = [_("Item"), _("With both scores"), _("At admission"), _("At discharge")]
    return Table([*headings, _("Better, same or worse")], rows)


def leading(report: Report) -> list[Series]:
    """Return the headline scores, without those of a handful of patients if others have more."""
    headlines = [each for each in report.series if each.is_headline]
    return [each for each in headlines if max(_answered_at(each).values()) >= _HANDFUL] or headlines


def _answered_at(series: Series) -> Counter[str]:
    """Count those who answered at each time point, in all groups together."""
    answered = Counter[str]()
    for point in series.points:
        answered[point.time_point] += point.n
    return answered


def key_point(series: Series) -> str:
    """Return the time point that stands for a series.

    That is 90 days for the mRS, or else discharge, or else the last that still has at least half
    as many patients as the fullest. Time points with paired change are preferred.
    """
    paired = Counter[str]()
    answered = _answered_at(series)
    for point in series.points:
        paired[point.time_point] += point.change.n if point.change else 0
    if series.is_rankin and answered[NINETY_DAYS]:
        return NINETY_DAYS
    if paired[DISCHARGE]:
        return DISCHARGE
    counts = +paired or answered
    fullest = max(counts.values())
    return max((name for name, n in counts.items() if 2 * n >= fullest), key=in_order)


def glance(series: Series, _: Words) -> list[Row]:
    """Return the one figure that stands for a series, for each group. A row's name says when."""
    key = key_point(series)
    when = point_words(key, _)
    if key != series.first_point and not series.is_rankin:
        when = f"{point_words(series.first_point, _)} → {when}"
    points = [each for each in series.points if each.time_point == key and each.n]
    return [Row(when, each.group, key, [_in_short(series, each, _)]) for each in points]


def _in_short(series: Series, point: Point, _: Words) -> Cell:
    """Return the share at 0-2 for the mRS, or else the share who are better, or else the median."""
    if point.is_hidden or (point.is_change_hidden and not series.is_rankin):
        return Cell(below=(_hidden(_),))
    if series.is_rankin:
        n, total, part = point.independent, point.n, "independent"
        said = _("{share} at grades 0–2", share=_percent(n, total))
    elif point.change and point.change.n:
        n, total, part = point.change.better, point.change.n, "better"
        said = _("{share} better", share=_percent(n, total))
    else:
        said = _("Median {n}", n=_.number(point.median or 0))
        return Cell(said, below=(Cell(f"n = {_.number(point.n)}", "answered"),))
    of_all = f"{_.number(n)}/{_.number(total)}"
    return Cell(said, below=(Cell(of_all, part if n else ""),))


def _has_response(series: Series) -> bool:
    return any(each.response for each in series.points)


def _row(point: Point, cells: list[Cell], _: Words) -> Row:
    return Row(point_words(point.time_point, _), point.group, point.time_point, cells)


def _hidden(_: Words) -> Cell:
    return Cell(_("Fewer than {n} patients", n=FEWEST_FOR_OBSERVER))


def _percent(n: int, total: int) -> str:
    """Write a share as a whole percentage, rounded half up."""
    return f"{(200 * n + total) // (2 * total)}%"


def _share(n: int, total: int, part: str, _: Words) -> Cell:
    """Return a share, with the numbers behind it."""
    return Cell(f"{_percent(n, total)} ({_.number(n)}/{_.number(total)})", part if n else "")


def _answered(point: Point, _: Words) -> Cell:
    """Return how many answered of those who were due, and how many are missing or were late."""
    below = []
    if point.missing:
        below.append(Cell(_("{n} missing", n=_.number(point.missing)), "missing"))
    if point.late:
        below.append(Cell(_("{n} of them late", n=_.number(point.late)), "late"))
    said = f"{_.number(point.n)} / {_.number(point.due)}"
    return Cell(said, "answered" if point.n else "", tuple(below))


def _scores(series: Series, point: Point, _: Words) -> list[Cell]:
    """Return a row's cells from its scores on. A row ends where it has nothing more to show."""
    if point.is_hidden or not point.n:
        return [_hidden(_) if point.is_hidden else Cell("–")]
    cells = _grades(series, point, _) if series.is_graded else _spread(series, point, _)
    change = point.change
    if point.is_change_hidden:
        return [*cells, _hidden(_)]
    if not (change and change.n):
        return cells
    if change.mean is not None:
        pairs = Cell(f"n = {_.number(change.n)}", "paired")
        cells.append(Cell(signed(change.mean, _, 2), below=(pairs,)))
    cells.append(_ways(change, _))
    if point.response:
        cells.append(_share(point.response.responded, point.response.n, "responded", _))
        cells.append(_share(point.response.remitted, point.response.n, "remitted", _))
    elif point.is_response_hidden and _has_response(series):
        cells.append(_hidden(_))
    return cells


def signed(amount: float, _: Words, places: int = 0) -> str:
    """Write a change with its sign."""
    sign = "+" if amount > 0 else "−" if amount < 0 else ""
    return sign + _.number(abs(amount), places)


def _spread(series: Series, point: Point, _: Words) -> list[Cell]:
    """Return the mean with its standard deviation, and the median with its quartiles as a box."""
    assert point.mean is not None
    assert point.median is not None
    mean = _.number(point.mean, 2)
    median = _.number(point.median)
    if point.sd is None or point.quartiles is None:
        return [Cell(mean), Cell(median)]
    lower, upper = point.quartiles
    low, high = series.scale
    places = ((each - low) / (high - low or 1) for each in (lower, point.median, upper))
    box = Box(*(round(100 * min(max(each, 0), 1), 1) for each in places))
    quartiles = f"{median} ({_.number(lower)}–{_.number(upper)})"
    return [Cell(f"{mean} ({_.number(point.sd, 2)})"), Cell(quartiles, box=box)]


def _grades(series: Series, point: Point, _: Words) -> list[Cell]:
    """Return the grades as a stacked bar with their numbers, and for the mRS the share at 0-2."""
    counts = point.counts
    bar = _stacked([(n, f"grade-{min(i, 6)}", name) for i, (name, n) in enumerate(counts.items())])
    below = tuple(
        Cell(_("Grade {grade}: {n}", grade=name, n=_.number(n)), f"in:{name}" if n else "")
        for name, n in counts.items()
    )
    share = [_share(point.independent, point.n, "independent", _)] if series.is_rankin else []
    return [Cell(below=below, bar=bar), *share]


def _ways(change: Change, _: Words) -> Cell:
    """Return the shares better, same and worse as a stacked bar with their numbers."""
    counts = dict(zip(_WAYS, (change.better, change.same, change.worse), strict=True))
    below = tuple(
        Cell(f"{_(_PARTS[way])} {_percent(n, change.n)} ({_.number(n)})", way if n else "")
        for way, n in counts.items()
    )
    return Cell(below=below, bar=_stacked([(n, way, "") for way, n in counts.items()]))


def _stacked(parts: list[tuple[int, str, str]]) -> list[Segment]:
    """Return a bar's segments, given the number, shade and label of each."""
    total = sum(n for n, _shade, _label in parts)
    segments = []
    left = 0.0
    for n, shade, label in parts:
        width = 100 * n / total
        if n:
            shown = label if width >= _NARROWEST_LABELLED else ""
            segments.append(Segment(round(left, 2), round(width, 2), shade, shown))
        left += width
    return segments
