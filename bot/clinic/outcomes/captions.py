"""The titles, names and notes that stand around the figures of outcomes."""

from bot.clinic.follow_up.windows import point_words
from bot.clinic.outcomes.report import FEWEST_FOR_OBSERVER, RARE, Report, Series
from bot.instruments.describe import RESPONDENTS
from bot.instruments.item import Item
from bot.language import N_, Words
from bot.reports.result_words import BETTER

PARTS = {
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
    if series.has_response:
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
    if part in PARTS:
        return _(PARTS[part])
    return category_words(series, part.removeprefix("in:"), _)


def item_words(item: Item, _: Words) -> str:
    """Name an item, with its ICF code if it has one."""
    return " ".join(filter(None, (item.icf, item.name.to(_.language))))
