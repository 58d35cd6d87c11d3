"""One result in words: its scores, its change, its worst items and its gaps."""

import datetime as dt

from markupsafe import Markup

from bot.instruments.describe import RESPONDENTS
from bot.instruments.item import NOT_ASSESSED, Item
from bot.instruments.model import CLINIC_WORDING, OWN_WORDING, PAPER_WORDING
from bot.instruments.scoring import Number, Scored
from bot.language import N_, Words
from bot.message import bold, width
from bot.reports.profile import chapters, has_profile
from bot.reports.result import Change, Result

BETTER = {"lower": N_("lower is better"), "higher": N_("higher is better")}
RESCALED = N_("Not compared with earlier results: the options or scoring have changed.")
_NAMED_AT_MOST = 6
_LABEL_WIDTH = 36  # a longer answer is given by its score


def wording_note(results: list[Result], _: Words) -> str:
    """Say which wordings these results were asked in, and whether with pictures."""
    names = dict.fromkeys(name for result in results for name in result.wordings)
    usual = {
        OWN_WORDING: _("Rehabot’s own"),
        PAPER_WORDING: _("that of the paper form"),
        CLINIC_WORDING: _("the clinic’s own"),
    }
    said = _.join([usual.get(name, name) for name in names])
    if any(result.pictures for result in results):
        return _("Wording: {names}, with pictures", names=said)
    return _("Wording: {names}", names=said)


def answered_by(result: Result, _: Words, zone: dt.tzinfo) -> str:
    """Say who answered, how and when, and who the rater was."""
    who = _(RESPONDENTS[result.respondent])
    day = _.date(result.at.astimezone(zone).date())
    time = _.moment(result.at, zone) if result.has_time else day
    if result.origin == "paper":
        said = _("Paper form, answered by {who}, {time}", who=who, time=time)
    elif result.origin == "telephone":
        said = _("Answered by {who} on the telephone, {time}", who=who, time=time)
    else:
        said = _("Answered by {who}, {time}", who=who, time=time)
    return f"{said} · {_('Rater: {name}', name=result.rater)}" if result.rater else said


def figure(scored: Scored, value: Number, _: Words) -> str:
    """Format a score's value: two decimals for a mean, and otherwise only those that it has."""
    if round(value, 2) != value:  # it covers a measure with three
        return _.number(value, 3)
    return _.number(value, 2 if scored.score.rule == "mean" else 0)


def score_words(result: Result, scored: Scored, _: Words) -> str:
    """Put a score into words: its value, range and band, and whether it was prorated.

    A count reads "n of all". A missing value reads "no score", with the limits that it must lie
    between if any item was rated.
    """
    if scored.score.rule == "count":
        return _("{n} of {all}", n=scored.value, all=scored.scale[1])
    scale = "–".join(_.number(end) for end in scored.scale)
    if scored.score is result.instrument.headline and result.instrument.better:
        scale = _(
            "{range}, {direction}", range=scale, direction=_(BETTER[result.instrument.better])
        )
    if scored.value is None:
        if not scored.rated:
            return _("no score")
        low, high = (figure(scored, end, _) for end in scored.possible)
        return _.html(
            "no score; between {low} and {high} ({range})", low=low, high=high, range=scale
        )
    said = _.html("**{value}** ({range})", value=figure(scored, scored.value, _), range=scale)
    extras = [bold(scored.band.label.to(_.language))] if scored.band else []
    if scored.prorated:
        extras.append(_.html("prorated from {n} answers", n=len(scored.rated)))
    return Markup(" · ").join([said, *extras])


def change_words(change: Change, _: Words, zone: dt.tzinfo) -> str:
    """Say how a score has moved and since when, and by which rule that counts as a change."""
    day = _.date(change.since.astimezone(zone).date())
    if not change.amount or change.before.value is None:
        said = _("Unchanged since {date}", date=day)
    else:
        said = _(
            _change_message(change),
            amount=figure(change.before, float(abs(change.amount)), _),
            date=day,
            before=figure(change.before, change.before.value, _),
        )
    if change.shared_items:
        said = _("{change}, on the {n} items that both have", change=said, n=change.shared_items)
    if not (change.is_marked and change.threshold):
        return said
    if change.threshold.is_published:
        return _.html("**{change}: a meaningful change**", change=said)
    return _.html("**{change}, by the clinic’s rule**", change=said)


def _change_message(change: Change) -> str:
    """Return the untranslated sentence for a score that has moved."""
    if not change.is_marked:
        return N_("Little change since {date} (was {before})")
    if change.last:
        return N_("Worse by {amount} since the best of 90 days, on {date} (was {before})")
    if change.is_worse:
        return N_("Worse by {amount} since {date} (was {before})")
    return N_("Better by {amount} since {date} (was {before})")


def result_lines(result: Result, change: Change | None, _: Words, zone: dt.tzinfo) -> list[str]:
    """Return the details' lines for one result: scores, change, worst items and gaps."""
    describe = result.describer(_)
    headline = result.headline
    name = bold(describe.label(result.name))
    if result.status != "completed":
        name = _.html("{name} (not sent)", name=name)
    if headline is None:
        return [name, *(_item_words(result, item, _) for item in result.items)]
    if len(result.items) == 1 and headline.value is None:
        answer = describe.item(result.items[0], result.answers)
        return [_.html("{name}: {value}", name=name, value=answer)]
    if len(result.scores) > 1:
        name += f" · {describe.label(headline.score.name)}"
    found: list[str] = [
        _.html("{name}: {value}", name=name, value=score_words(result, headline, _))
    ]
    if change:
        found.append(change_words(change, _, zone))
    if others := _other_scores(result, _):
        found.append(others)
    if worst := worst_words(result, _):
        found.append(worst)
    found += reading_lines(result, _)
    if result.instrument.is_graded:
        answered = [item for item in result.items if result.values.get(item.id) is not None]
        found += [_item_words(result, item, _) for item in answered]
    if has_profile(result):
        found += _profile(result, _)
    return found + gaps(result, _)


def _other_scores(result: Result, _: Words) -> Markup:
    """Return one line with every score but the headline, which is empty if there is no other."""
    describe = result.describer(_)
    return Markup(" · ").join(
        _.html(
            "{name}: {value}",
            name=describe.label(each.score.name),
            value=score_words(result, each, _),
        )
        for each in result.scores
        # For a missing mean, the total's possible range says as much.
        if each is not result.headline and (each.value is not None or each.score.rule != "mean")
    )


def worst_words(result: Result, _: Words) -> str | None:
    """Name the result's worst items with their answers. Return None if there are none."""
    worst = result.worst_items() if len(result.items) > 1 else []
    named = _.join([_worst_words(result, item, _) for item in worst])
    return _("Worst: {items}", items=named) if worst else None


def reading_lines(result: Result, _: Words) -> list[str]:
    """Return "name: answer" for each measure, date, text and several choices that was answered."""
    return [_item_words(result, item, _) for item in result.readings]


def _item_words(result: Result, item: Item, _: Words) -> str:
    """Give an item's name and its answer, as "name: answer"."""
    describe = result.describer(_)
    name = describe.label(item.name)
    answer = describe.item(item, result.answers)
    return _("{name}: {value}", name=name, value=answer)


def _worst_words(result: Result, item: Item, _: Words) -> str:
    """Name an item with its answer in brackets: a short option's words, or else its value."""
    describe = result.describer(_)
    answer = describe.item(item, result.answers)
    if not item.options or width(answer) > _LABEL_WIDTH:
        answer = str(result.values[item.id])
    return _("{item} ({answer})", item=describe.label(item.name), answer=answer)


def _profile(result: Result, _: Words) -> list[str]:
    """Return a line for each ICF chapter with its categories' values, and then any footnotes.

    A value is starred if the patient or a caregiver gave it.
    """

    def entry(item: Item) -> str:
        value = result.values.get(item.id)
        missing = "NA" if result.answers.get(item.id) == NOT_ASSESSED else "–"
        star = "*" if result.source(item) != "clinician" and value is not None else ""
        return f"{item.icf} {missing if value is None else value}{star}"

    found = [
        _("{name}: {value}", name=chapter, value=_.join([entry(item) for item in items]))
        for chapter, items in chapters(result, _).items()
    ]
    sources = dict.fromkeys(result.source(item) for item in result.items)
    reporters = [_(RESPONDENTS[source]) for source in sources if source != "clinician"]
    if reporters:
        found.append(_("* reported by {who}", who=_.join(reporters)))
    if result.respondent != "clinician" and result.origin != "paper":
        found.append(_("The remaining items are for a clinician."))
    return found


def gaps(result: Result, _: Words) -> list[str]:
    """Return lines that name the items not assessed, skipped or not answered.

    More than six of one kind are only counted. A warning follows for each such item
    that could have raised an urgent alert.
    """
    describe = result.describer(_)
    missing = [item for item in result.items if not result.is_answered(item)]
    excused = [item for item in missing if result.answers.get(item.id) == NOT_ASSESSED]
    skipped = [item for item in missing if item.id in result.answers and item not in excused]
    unreached = [item for item in missing if item.id not in result.answers]
    found = [_item_words(result, item, _) for item in excused]
    for heading, items in ((_("Skipped"), skipped), (_("Not answered"), unreached)):
        names = _.join([describe.label(item.name) for item in items])
        if len(items) > _NAMED_AT_MOST:
            names = _("{n} of {all}", n=len(items), all=len(result.items))
        found += [_("{name}: {value}", name=heading, value=names)] if items else []
    return found + unanswered_warnings(result, _)


def unanswered_warnings(result: Result, _: Words) -> list[str]:
    """Return a warning for each unanswered item that could have raised an urgent alert."""
    describe = result.describer(_)
    instrument = result.instrument
    watched = {rule.item for rule in instrument.alerts if rule.kind != "flag"}
    found: list[str] = []
    for number, item in enumerate(instrument.scored_items, 1):
        if item.id in watched and item in result.items and result.values.get(item.id) is None:
            name = describe.label(item.name)
            found.append(_.html("⚠️ **Item {n} ({name}) was not answered.**", n=number, name=name))
    return found
