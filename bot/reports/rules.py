"""An instrument's scoring rules in words, for footnotes and codebooks."""

from bot.instruments.describe import Describer
from bot.instruments.loader import Library
from bot.instruments.model import Instrument, Score
from bot.instruments.scoring import score_form
from bot.instruments.thresholds import published_threshold
from bot.language import Words
from bot.reports.result_words import BETTER


def scale_of(instrument: Instrument, score: Score) -> tuple[float, float] | None:
    """Return a score's lowest and highest value, or None if they depend on what was rated."""
    if score.missing == "rated":
        return None
    return next(each.scale for each in score_form(instrument, {}) if each.score.id == score.id)


def rule_words(instrument: Instrument, score: Score, _: Words) -> str:
    """Explain in a few sentences how a score is worked out and read."""
    describe = Describer(instrument, _, "clinician")
    numbers = {item.id: item.icf or str(n) for n, item in enumerate(instrument.scored_items, 1)}
    items = _("all items")
    covered = instrument.items_of(score)
    if score.items or covered != instrument.scored_items:
        items = _("items {numbers}", numbers=_.join([numbers[each.id] for each in covered]))
    if score.rule == "count":
        return _("How many were rated, of {items}.", items=items)
    mean = _("The mean of {items}.", items=items)
    said = [mean if score.rule == "mean" else _("The sum of {items}.", items=items)]
    if score.rule == "grade":
        said = [_("The grade in which the answers to {items} end.", items=items)]
        if instrument.given_grade:
            said.append(_("It can also be given outright, as by a clinician."))
    if score.on_death is not None:
        said.append(_("Grade {n} comes only from a recorded death.", n=score.on_death))
    if score.missing == "prorate":
        said.append(_("Prorated if at most {n} are missing.", n=score.max_missing))
    elif score.missing == "rated":
        said.append(_("Counts only rated items; compared only between the same items."))
    else:
        said.append(_("No score if an item is missing."))
    if unrated := [f"{each.value} {describe.label(each.label)}" for each in instrument.unrated]:
        said.append(_("Never summed: {codes}.", codes=_.join(unrated)))
    if instrument.better:
        said.append(_("Direction: {direction}.", direction=_(BETTER[instrument.better])))
    if bands := [f"≥{_.number(b.at_least)} {describe.label(b.label)}" for b in score.bands]:
        said.append(_("Bands: {bands}.", bands=_.join(bands)))
    if published := published_threshold(instrument, score):
        said.append(_("Published threshold of change: {n}.", n=_.number(published)))
    return sentences(said, _)


def death_grades(library: Library, _: Words) -> dict[str, str]:
    """Map the name of each score that has a grade for death to "N, from the recorded death"."""
    return {
        score.name.to(_.language, "clinician"): _("{n}, from the recorded death", n=score.on_death)
        for each in library.instruments(library.paths)
        for score in each.scores
        if score.on_death is not None
    }


def sentences(parts: list[str], _: Words) -> str:
    """Join sentences, with spaces if the language has them."""
    return (" " if _.is_spaced else "").join(parts)
