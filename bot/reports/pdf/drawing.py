"""Draws charts with matplotlib. Only the drawing process imports this."""

import io
import re
from itertools import pairwise
from math import ceil
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontPath, FontProperties
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.text import Text

from bot.language import Words
from bot.message import width as text_width
from bot.reports.pdf import glyphs
from bot.reports.pdf.figures import Key, Picture, Point, Profile, Sheet, Trend
from bot.reports.pdf.glyphs import FONT

_INK = "#1a1a1a"
_GREY = "#555555"
_RULE = "#c8c8c8"
_BOLD = "bold"
_PHONE = 3.0  # inches: across 310 pixels of a phone, 8-point words are then over 11 pixels high
_PHONE_LINE = 38  # letters of a title
_PANELS = {1: (_PHONE, 2.3), 2: (3.1, 1.95), 3: (2.7, 1.6)}  # inches, by the number side by side
# Each series has its own shape and dashes, so that it survives a photocopier.
_SERIES: dict[Key, dict[str, Any]] = {
    "patient": {"color": "#0b5394", "marker": "o", "linestyle": "-"},
    "caregiver": {"color": "#b45309", "marker": "s", "linestyle": (0, (2.5, 1.2))},
    "clinician": {"color": "#1b6b45", "marker": "^", "linestyle": (0, (1, 1))},
}
_MARKS: dict[Key, dict[str, Any]] = {
    "marked": {"color": "#f5c518", "linewidth": 5, "solid_capstyle": "round", "zorder": 1.5}
    | {"path_effects": [withStroke(linewidth=6.2, foreground=_INK)]},
    "prorated": {"color": _INK, "marker": "o", "markerfacecolor": "white", "linestyle": ""},
    "paper": {"color": _INK, "marker": "s", "markersize": 10, "linestyle": ""}
    | {"fillstyle": "none", "markeredgewidth": 0.7},
    "break": {"linestyle": ""},
}
_STYLE: Any = {
    "text.parse_math": False,
    "font.size": 8.5,
    "text.color": _INK,
    "axes.edgecolor": _RULE,
    "xtick.color": _GREY,
    "ytick.color": _GREY,
    "lines.markersize": 5,
    "lines.linewidth": 1.4,
    "legend.frameon": False,
    "svg.hashsalt": "rehabot",
}


def draw(chart: Sheet | Profile, picture: Picture) -> bytes:
    """Draw a sheet of trends or an ICF profile, and return it as PNG or SVG bytes."""
    with rc_context(_STYLE):
        figure = _sheet(chart) if isinstance(chart, Sheet) else _profile(chart)
        _replace_unprintable(figure, chart)
        for text in figure.findobj(Text):
            _set_font(text, chart.language)
        file = io.BytesIO()
        dpi = min(1200 / figure.get_figwidth(), 7000 / figure.get_figheight())
        undated = {"Date": None} if picture == "svg" else None
        figure.savefig(file, format=picture, dpi=dpi, metadata=undated)
    return file.getvalue()


def _replace_unprintable(figure: Figure, chart: Sheet | Profile) -> None:
    """Replace each character that the font lacks with its code point, as in "[U+20BB7]".

    If any is replaced, a warning is added to the figure's heading.
    """
    texts = figure.findobj(Text)
    if stand_ins := glyphs.stand_ins("".join(text.get_text() for text in texts)):
        for text in texts:
            text.set_text(text.get_text().translate(stand_ins))
        for axes in figure.axes:  # axes remake their tick labels when they are drawn
            labels = [each.get_text().translate(stand_ins) for each in axes.get_yticklabels()]
            axes.set_yticks(axes.get_yticks(), labels)
        heading = figure.get_suptitle()
        warning = Words(chart.language)(glyphs.WARNING)
        figure.suptitle(f"{heading}\n{warning}".strip(), x=0.015, ha="left", size=10, weight=_BOLD)


def _set_font(text: Text, language: str) -> None:
    """Give a text the font for its language.

    The font is variable and matplotlib reads only its thinnest cut, so strokes add weight.
    """
    size = float(text.get_fontsize())
    is_bold = text.get_fontweight() == _BOLD
    face = FontPath(str(FONT), 3 if language == "zh-hant" else 2)
    text.set_fontproperties(FontProperties(fname=face, size=size))
    weight = size * (0.08 if is_bold else 0.048)
    text.set_path_effects([withStroke(linewidth=weight, foreground=text.get_color())])


def _sheet(sheet: Sheet) -> Figure:
    """Draw a sheet's trends in a grid, with its heading above and its key below."""
    rows = ceil(len(sheet.trends) / sheet.columns)
    across = min(len(sheet.key), 2 * sheet.columns - 1)
    width, height = _PANELS[sheet.columns]
    margins = 0.2 * ceil(len(sheet.key) / across) + (0.4 if sheet.heading else 0.1)
    figure = Figure((width * sheet.columns, height * rows + margins), layout="constrained")
    if sheet.heading:
        heading = _wrapped(sheet.heading, 30 * sheet.columns)
        figure.suptitle(heading, x=0.015, ha="left", size=12, weight=_BOLD)
    for n, trend in enumerate(sheet.trends, 1):
        _trend(figure.add_subplot(rows, sheet.columns, n), trend)
    marks = [Line2D([], [], **(_SERIES | _MARKS)[name]) for name in sheet.key]
    figure.legend(
        marks, sheet.key.values(), loc="outside lower left", ncols=across, columnspacing=1
    )
    return figure


def _wrapped(text: str, most: int) -> str:
    """Wrap text at `most` letters, between words or Chinese characters, which count as two."""
    found = [""]
    for word in re.findall(r"[!-~]+ ?|.", text):
        if found[-1] and text_width(found[-1] + word.rstrip()) > most:
            found.append("")
        found[-1] += word
    return "\n".join(line.strip() for line in found)


def _titles(axes: Axes, title: str, subtitle: str, above: float = 0) -> None:
    """Write a bold title and a grey subtitle over the axes, raised by `above` points."""
    corner: dict[str, Any] = {"xy": (0, 1), "xycoords": axes, "textcoords": "offset points"}
    axes.annotate(
        title, xytext=(0, above + 16 + 11 * subtitle.count("\n")), size=10, weight=_BOLD, **corner
    )
    axes.annotate(subtitle, xytext=(0, above + 5), size=8, color=_GREY, **corner)


def _trend(axes: Axes, trend: Trend) -> None:
    """Draw one score's trend on the axes, with its titles, bands, dates and values."""
    _titles(axes, _wrapped(trend.title, _PHONE_LINE), trend.subtitle)
    low, high = trend.scale
    spare = (high - low or 1) * 0.07
    first, last = min(p.at for p in trend.points), max(p.at for p in trend.points)
    slack = (last - first) * (0.07 + 0.018 * len(trend.points[0].label)) or 1
    after = slack * (0.6 + 0.4 * len(trend.points[-1].label)) if trend.is_crowded else slack
    axes.set(xlim=(first - slack, last + after), ylim=(low - spare, high + spare))
    _bands(axes, trend)
    days = trend.days[::2] if len(trend.days) > 2 else trend.days
    axes.set_xticks([at for at, _day in days], [day for _at, day in days], size=8)
    axes.tick_params(length=2, pad=2, color=_RULE)
    size = 3.5 if trend.is_crowded else 5
    for point in trend.points:
        _point(axes, point, size)
    newest = {point.series: point for point in trend.points}
    for point in newest.values() if trend.is_crowded else trend.points:
        _value(axes, point, trend)


def _bands(axes: Axes, trend: Trend) -> None:
    """Shade and label a trend's bands, or draw a grid if it has none."""
    (low, high) = trend.scale
    (bottom, top) = axes.get_ylim()
    (left, right) = axes.get_xlim()
    stripes = [stripe for stripe in trend.stripes if stripe.at_least <= high]
    inner = [stripe.at_least for stripe in stripes if low < stripe.at_least < high]
    ticks = [low, *(inner or [(low + high) // 2]), high]
    axes.set_yticks(ticks, [f"{tick:g}" for tick in ticks], size=8)
    if not stripes:
        axes.grid(axis="y", color=_RULE, linewidth=0.4)
        axes.set_axisbelow(True)
        return
    edges = [bottom if stripe.at_least <= low else stripe.edge for stripe in stripes]
    for stripe, (start, end) in zip(stripes, pairwise([*edges, top]), strict=True):
        shade = str(0.98 - 0.15 * stripe.severity)
        span = [trend.stripes_from or left, right]
        axes.fill_between(span, start, end, facecolor=shade, edgecolor="white", linewidth=0.6)
        is_thin = (end - start) / (top - bottom) < 0.15
        axes.annotate(
            stripe.label.replace(" ", "\n", 1) if len(stripe.label) > 12 else stripe.label,
            (right, start if stripe is stripes[-1] and is_thin else (start + end) / 2),
            (3, 0),
            textcoords="offset points",
            annotation_clip=False,
            va="bottom" if stripe is stripes[-1] and is_thin else "center",
            size=7.5,
            color=_GREY,
            linespacing=1,
        )


def _point(axes: Axes, point: Point, size: float) -> None:
    """Draw a point's marker, and its line from the point before if they can be compared."""
    style = _SERIES[point.series]
    if point.joins:
        line = [point.joins[0], point.at], [point.joins[1], point.value]
        axes.plot(*line, **style, markevery=[])
        if point.is_marked:
            axes.plot(*line, **_MARKS["marked"])
    face = "white" if point.is_prorated else style["color"]
    axes.plot(point.at, point.value, **style, markersize=size, markerfacecolor=face, zorder=3)
    if point.is_paper:
        axes.plot(point.at, point.value, **_MARKS["paper"])[0].set_markersize(size * 2)


def _value(axes: Axes, point: Point, trend: Trend) -> None:
    """Write a point's label above or below it, away from the frame and from other series.

    On a crowded chart, the last point's label goes to its right.
    """
    low, high = trend.scale
    others = [each for each in trend.points if each.series != point.series]
    nearest = min(others, key=lambda each: abs(each.at - point.at), default=point)
    is_lower = (point.value, point.series) < (nearest.value, nearest.series)
    share = (point.value - low) / (high - low or 1)
    is_below = share > 0.85 or (is_lower and share > 0.15)
    is_beside = trend.is_crowded and point is trend.points[-1]
    axes.annotate(
        point.label,
        (point.at, point.value),
        (4.5, -3) if is_beside else (0, -13 if is_below else 6.5),
        textcoords="offset points",
        ha="left" if is_beside else "center",
        weight=_BOLD,
        color=_SERIES[point.series]["color"],
        in_layout=False,
    )


def _profile(profile: Profile) -> Figure:
    """Draw an ICF profile as horizontal bars, a row for each category."""
    count = len(profile.categories)
    bars = len(profile.names)
    is_narrow = profile.is_narrow
    width, row_height, step = (_PHONE, 0.34, 0.27) if is_narrow else (7, 0.16, 0.42)
    figure = Figure((width, 1.3 + count * (row_height + 0.05 * bars)), layout="constrained")
    axes = figure.add_subplot()
    if is_narrow:
        title = _wrapped(profile.title, _PHONE_LINE)
        subtitle = _wrapped(profile.subtitle, 48)
        _titles(axes, title, subtitle, above=15 * bars)
    else:
        _titles(axes, profile.title, profile.subtitle, above=12)
    styles: list[dict[str, Any]] = [
        {"facecolor": "white", "edgecolor": _GREY, "hatch": "/////"},
        {"facecolor": "#0b5394", "edgecolor": "#0b5394"},
    ]
    for n, (name, style) in enumerate(zip(profile.names, styles[-bars:], strict=True)):
        own = [category.bars[n] for category in profile.categories]
        places = [row + (n - (bars - 1) / 2) * step + 0.19 * is_narrow for row in range(count)]
        lengths = [bar.length for bar in own]
        drawn = axes.barh(
            places, lengths, step - 0.06, label=name, linewidth=0.6, zorder=2, **style
        )
        axes.bar_label(drawn, [bar.label for bar in own], padding=3, size=8)
    for row, (above, below) in enumerate(pairwise(profile.categories)):
        is_new = above.chapter != below.chapter
        axes.axhline(row + 0.5, color=_GREY if is_new else _RULE, linewidth=0.5 if is_new else 0.3)
    axes.set(xlim=(0, profile.top * 1.1), ylim=(count - 0.5, -0.5))
    names = [category.name for category in profile.categories]
    if is_narrow:
        axes.set_yticks([])
        for row, name in enumerate(names):
            size = min(8.5, 8.5 * 46 / text_width(name))
            axes.text(profile.top * 0.01, row - 0.17, name, size=size, in_layout=False)
    else:
        axes.set_yticks(range(count), names, color=_INK)
    bands = dict(profile.bands)
    ticks = range(0, profile.top + 1, ceil(profile.top / 10))
    labels = [f"{tick}\n{bands.get(tick, '')}" for tick in ticks]
    if is_narrow and len(ticks) > 5:  # the first two bands' words would touch
        labels[0] = "0"
    axes.set_xticks(ticks, labels, size=8)
    axes.tick_params(length=0)
    axes.grid(axis="x", color=_RULE, linewidth=0.3)
    across = 1 if is_narrow else 2
    axes.legend(
        loc="lower left", bbox_to_anchor=(0, 1), ncols=across, borderaxespad=0, borderpad=0.2
    )
    return figure
