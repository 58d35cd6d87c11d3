"""The few lines that say whether an interview needs attention, and why."""

import datetime as dt

from markupsafe import Markup

from bot.instruments.describe import RESPONDENTS
from bot.instruments.item import Item
from bot.instruments.scoring import Scored
from bot.language import N_, Words
from bot.message import bold
from bot.reports.concerns import Concern
from bot.reports.mechanical import mechanical_pair
from bot.reports.report import Report
from bot.reports.result import Change, Result
from bot.reports.result_words import figure, unanswered_warnings

CLINIC_RULE_NOTE = N_("† by the clinic’s rule")
_DOT = Markup(" · ")


def needs_review(report: Report) -> bool:
    """Whether an interview has an alert, a flag, a message, a caution or a worse score.

    So do an unanswered question about danger, and a first score in one of the worst bands.
    """
    has_reason = report.concerns or report.worse or _has_message(report)
    return bool(has_reason or _has_bad_first_score(report) or _doubts(report, Words("en")))


def urgent_lines(report: Report, _: Words) -> list[Markup]:
    """Return each urgent alert whole, on one line."""
    return [_DOT.join(each.text(_).splitlines()) for each in report.concerns if each.is_urgent]


def verdict_lines(report: Report, _: Words) -> list[Markup]:
    """Return at most eight lines: what needs attention, other scores, readings and own words."""
    worse = [_entry(report, result, change, _) for result, change in report.worse]
    reasons = [
        _flags(report, _),
        _.html("⚠️ **Worse:** {scores}", scores=worse[0]) if worse else None,
        _.html("Also worse: {scores}", scores=_DOT.join(worse[1:])) if worse[1:] else None,
        caution(report, _),
    ]
    said = [line for line in reasons if line]
    own_words = _own_words(report, _)
    uncompared = _uncompared(report, _)
    if _has_bad_first_score(report):
        uncompared = "⚠️ " + uncompared
    elif not (said or report.concerns):
        said += filter(None, [_nothing_wrong(report, _), own_words])  # which are then the news
        own_words = None
    said += filter(None, [uncompared, _not_worse(report, _)])
    if any(is_by_clinic_rule(change) for _result, change in report.results):
        # On a line of its own, the note would make a quiet check-in longer.
        last = max(place for place, line in enumerate(said) if "†" in line)
        said[last] += _DOT + _(CLINIC_RULE_NOTE)
    return [*said, *filter(None, [_readings(report, _), own_words])]


def caution(report: Report, _: Words) -> Markup | None:
    """Return a warning if the answers look mechanical, or else None."""
    pair = mechanical_pair([result for result, _change in report.results])
    if pair is None:
        return None
    return _.html(
        "⚠️ **Check these answers:** the same button was chosen throughout {one} and {other}, "
        "which run in opposite directions. A gain may be false.",
        one=_name(pair[0], _),
        other=_name(pair[1], _),
    )


def is_by_clinic_rule(change: Change | None) -> bool:
    """Whether a change counts by the clinic's own threshold, and must be named so."""
    if change is None or change.threshold is None:
        return False
    return change.is_marked and not change.threshold.is_published


def moved_words(result: Result, change: Change, _: Words) -> str:
    """Return "PHQ-9 8 → 15", with † if the change counts by the clinic's rule."""
    values = [_value(change.before, _), _value(change.after or result.headline, _)]
    return _named(result, " → ".join(values) + ("†" if is_by_clinic_rule(change) else ""), _)


def latest_words(result: Result, change: Change | None, _: Words, zone: dt.tzinfo) -> Markup:
    """Return one line for a result: its score and any change, who answered, and the day."""
    said = _entry(Report("", zone, []), result, change, _)
    if change and change.is_marked:
        message = N_("⚠️ **Worse:** {scores}") if change.is_worse else N_("Better: {scores}")
        said = _.html(message, scores=said)
    marks = [bold(rule.label.to(_.language, "clinician")) for rule in result.urgent_rules]
    day = _.date(result.at.astimezone(zone).date())
    who = _(RESPONDENTS[result.respondent])
    return _DOT.join([said, *marks, *unanswered_warnings(result, _), who, day])


def _name(result: Result, _: Words) -> str:
    """Return the name of a result's questionnaire, as a clinician reads it."""
    return result.describer(_).label(result.name)


def _named(result: Result, figures: str, _: Words) -> str:
    """Put the questionnaire's name before its figures, with a colon if it ends in a number."""
    name = _name(result, _)
    if name.rpartition(" ")[2].isdigit():  # "ICF-RS 30 12" would read as one figure
        return _("{name}: {value}", name=name, value=figures)
    return f"{name} {figures}"


def _value(scored: Scored | None, _: Words) -> str:
    """Return a score's value as text, or "no score"."""
    if scored is None or scored.value is None:
        return _("no score")
    return figure(scored, scored.value, _)


def _severity(result: Result) -> float:
    """Return how bad the headline's band is, from 0 to 1. Without a band it is 0."""
    scored = result.headline
    return result.instrument.severity(scored.score, scored.band) if scored and scored.band else 0


def _has_bad_first_score(report: Report) -> bool:
    """Whether a score with nothing to compare it with is in the worse half of its bands."""
    return any(change is None and _severity(result) > 0.5 for result, change in report.results)


def _has_message(report: Report) -> bool:
    """Whether the patient or a caregiver left a message, or answered in free text."""
    writers = [each.respondent for each in report.remarks]
    writers += [result.respondent for result, _item in _free_texts(report)]
    return any(each != "clinician" for each in writers)


def _free_texts(report: Report) -> list[tuple[Result, Item]]:
    """Return each item that was answered in free text, with its result."""
    results = [result for result, _change in report.results]
    return [(each, item) for each in results for item in each.readings if item.kind == "text"]


def _readings(report: Report, _: Words) -> Markup:
    """Return one line of the measures, dates and several choices that were given."""
    return _DOT.join(
        _.html(
            "{name}: {value}",
            name=result.describer(_).label(item.name),
            value=bold(result.describer(_).item(item, result.answers)),
        )
        for result, _change in report.results
        for item in result.readings
        if item.kind != "text"
    )


def _doubts(report: Report, _: Words) -> list[str]:
    """Return the warnings of unanswered questions about danger, and of mechanical answers."""
    unanswered = [w for result, _change in report.results for w in unanswered_warnings(result, _)]
    return [*unanswered, *filter(None, [caution(report, _)])]


def _flags(report: Report, _: Words) -> Markup:
    """Return one line of unanswered questions about danger, messages to read soon, and flags."""
    found = [w for result, _change in report.results for w in unanswered_warnings(result, _)]
    found += [_flag(each, _) for each in report.concerns if not each.is_urgent]
    return _DOT.join(dict.fromkeys(found))


def _flag(concern: Concern, _: Words) -> Markup:
    """Return the title of an alert that is not urgent, with any score or measure behind it."""
    if concern.kind == "read_soon":
        return "❗ " + bold(concern.title(_))
    title = "⚠️ " + bold(concern.title(_))
    if measure := concern.measure(_):
        return _.html("{item} ({answer})", item=title, answer=measure)
    is_of_score = concern.instrument and concern.subject in concern.instrument.score_ids
    if not is_of_score or concern.figure is None:
        return title
    return _.html("{item} ({answer})", item=title, answer=_.number(concern.figure))


def _nothing_wrong(report: Report, _: Words) -> Markup:
    """Return the verdict on an interview with no alert and nothing worse.

    It begins by saying so if they left a message.
    """
    said = _.html("No alert. There is no earlier score to compare with.")
    if any(change for _result, change in report.results):
        said = _.html("No alert, and no score is worse.")
    elif not any(result.headline for result, _change in report.results):
        said = _.html("No alert.")
    if _has_message(report):
        return _.html("💬 **They left a message.** {verdict}", verdict=said)
    return said


def _uncompared(report: Report, _: Words) -> Markup:
    """Return one line for the results that have no change, the gravest first."""
    first: list[Markup] = []
    rescaled: list[Markup] = []
    rest: list[Markup] = []
    for result, change in sorted(report.results, key=lambda pair: -_severity(pair[0])):
        if change is None:
            has_score = result.headline and result.headline.value is not None
            group = rescaled if result.id in report.rescaled else first
            (group if has_score else rest).append(_entry(report, result, None, _))
    return _DOT.join(
        [
            *_listed(N_("First result: {scores}"), first, _),
            *_listed(N_("Not compared, because the scoring has changed: {scores}"), rescaled, _),
            *rest,
        ]
    )


def _not_worse(report: Report, _: Words) -> Markup:
    """Return one line for the scores that are better, and those that have hardly moved."""
    compared = [(result, c) for result, c in report.results if c and not c.needs_attention]
    compared.sort(key=lambda pair: -_severity(pair[0]))
    better = [_entry(report, result, c, _) for result, c in compared if c.is_marked]
    same = [_entry(report, result, c, _) for result, c in compared if not c.is_marked]
    return _DOT.join(
        [
            *_listed(N_("Better: {scores}"), better, _),
            *_listed(N_("Little change: {scores}"), same, _),
        ]
    )


def _listed(message: str, entries: list[Markup], _: Words) -> list[Markup]:
    """Return the message filled with these entries, or nothing if there are none."""
    return [_.html(message, scores=Markup(_.join(list(map(str, entries)))))] if entries else []


def _entry(report: Report, result: Result, change: Change | None, _: Words) -> Markup:
    """Return a result's name and score, with its change if that counts, and notes in brackets."""
    scored = result.headline
    name = _name(result, _)
    if scored is None:
        return _.html("“{name}” was answered", name=name)
    if scored.value is None:
        said = _("{name}: {value}", name=name, value=_missing_score(result, _))
    elif change and change.is_marked:
        said = moved_words(result, change, _)
    else:
        said = _named(result, _value(scored, _), _)
    notes = [
        *_score_notes(result, scored, change, _, report.zone),
        *_answers_about_danger(result, _),
        *_other_view(report, result, _),
    ]
    return (
        _.html("{item} ({answer})", item=said, answer=_.join(notes))
        if notes
        else Markup.escape(said)
    )


def _missing_score(result: Result, _: Words) -> str:
    """Say why a result has no score: its only answer, or the totals that are still possible."""
    if len(result.items) == 1:
        return " ".join(result.describer(_).item(result.items[0], result.answers).split())
    total = next((each for each in result.scores if each.score.rule != "mean"), result.scores[0])
    if not total.rated:
        return _("no score")
    low, high = (figure(total, end, _) for end in total.possible)
    return _("no score; between {low} and {high}", low=low, high=high)


def _score_notes(
    result: Result, scored: Scored, change: Change | None, _: Words, zone: dt.tzinfo
) -> list[str]:
    """Return what a score must be read with: its band if that matters, and how it was reached.

    If the change names a last score, that is given too, with the date that the change counts from.
    """
    notes = []
    if scored.band and (change is None or change.needs_attention or _severity(result) > 0.5):
        notes.append(scored.band.label.to(_.language))
    if scored.prorated:
        notes.append(_("prorated from {n} answers", n=len(scored.rated)))
    if change and change.is_marked and change.shared_items:
        notes.append(_("on the {n} items that both have", n=change.shared_items))
    elif scored.score.missing == "rated":
        notes.append(_("{n} rated", n=len(scored.rated)))
    if change and change.last:
        day = _.date(change.since.astimezone(zone).date())
        last = _value(change.last.before, _)
        notes.append(_("since {date}, last time {value}", date=day, value=last))
    return notes


def _answers_about_danger(result: Result, _: Words) -> list[str]:
    """Return the answer to each item that can raise an urgent alert, such as PHQ-9's ninth."""
    watched = {rule.item for rule in result.instrument.alerts if rule.kind != "flag"}
    found = []
    for number, item in enumerate(result.instrument.scored_items, 1):
        value = result.values.get(item.id)
        if item.id in watched and value is not None:
            labels = [result.describer(_).label(e.label) for e in item.options if e.value == value]
            labels = [result.describer(_).item(item, result.answers)] if item.is_reading else labels
            found.append(_("item {n}: {answer}", n=number, answer=next(iter(labels), value)))
    return found


def _other_view(report: Report, result: Result, _: Words) -> list[str]:
    """Return someone else's recent score on the same questionnaire, if there is one."""
    other = report.other_views.get(result.id)
    return [other_view_words(other, _, report.zone)] if other else []


def other_view_words(other: Result, _: Words, zone: dt.tzinfo) -> str:
    """Say who else answered a questionnaire, their score, and the day."""
    scored = other.headline
    value = _value(scored, _)
    if scored and scored.score.missing == "rated":  # their sum may be of other items
        value = _("{item} ({answer})", item=value, answer=_("{n} rated", n=len(scored.rated)))
    return _(
        "{who} gave {value} on {date}",
        who=_(RESPONDENTS[other.series]),
        value=value,
        date=_.date(other.at.astimezone(zone).date()),
    )


def _own_words(report: Report, _: Words) -> Markup | None:
    """Return all that the person wrote or said, on one line, or None if there is nothing."""
    said = [each.words(_) for each in report.remarks]
    written = {line for each in report.remarks for line in each.text.splitlines()}
    for result, item in _free_texts(report):
        text = result.written[item.id]
        name = result.describer(_).label(item.name)
        quoted = f"“{text}”"
        said.append(_("{name}: {value}", name=name, value=quoted))
        written.update(text.splitlines())
    for concern in report.concerns:
        if concern.kind == "read_soon":
            lines = (concern.words or "").splitlines()
            said += [f"“{line}”" for line in lines if line not in written]
    return Markup.escape("💬 " + " ".join(" ".join(said).split())) if said else None
