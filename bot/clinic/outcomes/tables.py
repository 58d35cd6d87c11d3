"""Puts outcomes into tables, which the page, the PDF and the terminal all lay out."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from bot.clinic.follow_up.windows import NINETY_DAYS, point_words
from bot.clinic.outcomes.captions import PARTS, category_words, item_words
from bot.clinic.outcomes.placing import DISCHARGE, in_order
from bot.clinic.outcomes.report import FEWEST_FOR_OBSERVER, Change, Point, Report, Series
from bot.language import Words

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
    headings += [_("Response"), _("Remission")] if series.has_response else []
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
    """Return the share at 0-2 for the mRS, or else the share who are better, or else the median.

    Figures that are hidden from an observer give a note that there are too few patients.
    """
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


def _row(point: Point, cells: list[Cell], _: Words) -> Row:
    return Row(point_words(point.time_point, _), point.group, point.time_point, cells)


def _hidden(_: Words) -> Cell:
    """Return the cell that stands for figures of too few patients to show an observer."""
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
    elif point.is_response_hidden and series.has_response:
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
        Cell(f"{_(PARTS[way])} {_percent(n, change.n)} ({_.number(n)})", way if n else "")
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
