"""Fills in the shipped instruments the way a conversation does."""

from bot.instruments.item import SKIPPED
from bot.instruments.loader import Library
from bot.instruments.route import item_values
from bot.instruments.scoring import fired, score_form, score_table

LIBRARY = Library()


def values_of(instrument, answers):
    """`answers` are in item order; None is a skipped item, and a short list an unfinished form."""
    codes = [SKIPPED if answer is None else str(answer) for answer in answers]
    keys = [item.id for item in instrument.items]
    return item_values(instrument, dict(zip(keys, codes, strict=False)))


def scored(flow, answers):
    instrument = LIBRARY.instrument(flow)
    return {each.score.id: each for each in score_form(instrument, values_of(instrument, answers))}


def scores(flow, answers):
    return score_table(list(scored(flow, answers).values()))


def alerts(flow, answers):
    instrument = LIBRARY.instrument(flow)
    return [(rule.kind, n) for rule, n in fired(instrument, values_of(instrument, answers))]


def choose(item, words, language):
    """The code of the one option whose label holds these words."""
    labels = {option.code: option.label.to(language) for option in item.options}
    exact = [code for code, label in labels.items() if label == words]
    (code,) = exact or [code for code, label in labels.items() if words in label]
    return code
