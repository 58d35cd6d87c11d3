"""The clinician's summary, which is ten seconds' reading, and the details that are a tap away."""

from markupsafe import Markup

from bot.instruments.describe import RESPONDENTS
from bot.language import N_, Words
from bot.message import bold, lines, paragraphs
from bot.reports.concerns import Remark
from bot.reports.report import Report
from bot.reports.result import Change, Result
from bot.reports.result_words import RESCALED, answered_by, result_lines, wording_note
from bot.reports.verdict import caution, other_view_words, urgent_lines, verdict_lines

_ANSWERED = {
    "paper": N_("on paper, by {who}"),
    "telephone": N_("by telephone, by {who}"),
}


def summary(report: Report, _: Words) -> Markup:
    """Write an interview's summary: any urgent alerts, whose it is, and then the verdict."""
    return lines([*urgent_lines(report, _), _heading(report, _), *verdict_lines(report, _)])


def _heading(report: Report, _: Words) -> Markup:
    """Return the line of the patient, who answered, the day unless it is today, and the number."""
    found: list[str] = [bold(report.patient)]
    for result, _change in report.results[-1:]:
        message = _ANSWERED.get(result.origin, N_("answered by {who}"))
        found.append(_(message, who=_(RESPONDENTS[result.respondent])))
        day = result.at.astimezone(report.zone).date()
        if report.made_at is None or day != report.made_at.astimezone(report.zone).date():
            found.append(_.date(day))
    if report.phone:
        found.append(report.phone)
    if not report.is_finished:
        found.append(report.unfinished_words(_))
    return Markup(" · ").join(found)


def details(report: Report, _: Words) -> Markup:
    """Write all that there is to say of an interview, a paragraph for each result."""
    urgent = [concern.text(_) for concern in report.concerns if concern.is_urgent]
    flags = [concern.text(_) for concern in report.concerns if not concern.is_urgent]
    names = [instrument.name.to(_.language) for instrument in report.not_reached]
    return paragraphs(
        *urgent,
        lines([bold(report.patient), *_circumstances(report, _), *flags, caution(report, _)]),
        *(_paragraph(report, result, change, _) for result, change in report.results),
        _("Not reached: {names}", names=_.join(names)) if names else None,
        remarks(report.remarks, _),
        wording_note([result for result, _change in report.results], _),
    )


def _paragraph(report: Report, result: Result, change: Change | None, _: Words) -> Markup:
    """Return the details of one result, with why it is not compared and another's recent score."""
    other = report.other_views.get(result.id)
    beside = None
    if other:
        beside = _("Not compared: {other}", other=other_view_words(other, _, report.zone))
    rescaled = _(RESCALED) if result.id in report.rescaled else None
    return lines([*result_lines(result, change, _, report.zone), rescaled, beside])


def _circumstances(report: Report, _: Words) -> list[str]:
    """Return lines on who answered last and when, and on the interview if it is unfinished."""
    found = [answered_by(result, _, report.zone) for result, _change in report.results[-1:]]
    if not report.is_finished:
        found.append(report.unfinished_words(_))
    return found


def remarks(notes: list[Remark], _: Words) -> Markup | None:
    """List the notes under "In their own words". Return None if there are none."""
    if not notes:
        return None
    return lines([_.html("💬 **In their own words**"), *(note.words(_) for note in notes)])
