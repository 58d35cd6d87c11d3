"""The questions that an instrument asks next, and the value that their answers give each item.

Answers map a question's key to a code. An item's first question has the item's id as its key, and
follow-ups extend it with a dot, so an answer left over from another branch is never read. The code
`=7` gives an item the value 7 outright, as a paper form or a direct entry does.
"""

from collections.abc import Mapping

from bot.instruments.item import DIRECT, NOT_ASSESSED, SKIPPED, Item, Option, Respondent
from bot.instruments.kinds.base import Answers, Question, kind_of
from bot.instruments.kinds.text import text_in
from bot.instruments.model import Instrument

Values = Mapping[str, float | None]


def asked_items(
    instrument: Instrument, answers: Answers, respondent: Respondent | None = None
) -> list[Item]:
    """Return the items whose condition holds, and that this respondent, if given, may answer.

    A grade that is given outright takes the place of every other item.
    """
    if respondent in instrument.asked_everything:
        return list(instrument.items)
    given = instrument.given_grade
    if given and respondent and instrument.may_answer(given, respondent):
        return [given]
    if given and not respondent and answers.get(given.id, SKIPPED) != SKIPPED:
        return [given]
    asked: dict[str, Item] = {}
    for item in instrument.items:
        if item is given or (respondent and not instrument.may_answer(item, respondent)):
            continue
        # A paper form has values and no routing answer.
        on_paper = answers.get(item.id, "").startswith("=")
        if (when := item.when) and (when.item in answers or not on_paper):
            deciding = asked.get(when.item)
            if not deciding or item_value(instrument, deciding, answers) not in when.values:
                continue
        asked[item.id] = item
    return list(asked.values())


def route(instrument: Instrument, answers: Answers, respondent: Respondent) -> list[Question]:
    """Return every question of the instrument, in order, as far as the answers decide them."""
    items = asked_items(instrument, answers, respondent)
    return [question for item in items for question in questions(instrument, item, answers)]


def questions(instrument: Instrument, item: Item, answers: Answers) -> list[Question]:
    """Return one item's questions, as far as the answers decide them."""
    found = list(kind_of(item).questions((item,), item.id, answers))
    code = answers.get(item.id)
    if code == DIRECT:
        return [*found, Question(f"{item.id}.{DIRECT}", "rating", (item,))]
    if code == NOT_ASSESSED:
        return [found[0], Question(f"{item.id}.reason", "reason", (item,))]
    return found[:1] if _unrated(instrument, code) else found


def _unrated(instrument: Instrument, code: str | None) -> Option | None:
    """Return the never-summed option, such as "not applicable", with this code, or None."""
    return next((option for option in instrument.unrated if option.code == code), None)


def item_values(instrument: Instrument, answers: Answers) -> dict[str, float | None]:
    """Return the value of each item reached: None if skipped, not assessed or half answered.

    A date or a text has no value either: `written_answers` has those.
    """
    return {
        item.id: item_value(instrument, item, answers)
        for item in asked_items(instrument, answers)
        if item.id in answers and not item.routing
    }


def written_answers(instrument: Instrument, answers: Answers) -> dict[str, str]:
    """Return each date, text and set of several choices that was given, by its item's id."""
    found = {
        item.id: kind_of(item).written(answers.get(item.id, SKIPPED))
        for item in asked_items(instrument, answers)
    }
    return {key: written for key, written in found.items() if written is not None}


def free_texts(answers: Answers) -> list[str]:
    """Return the words of each answer that is free text."""
    return [words for code in answers.values() if (words := text_in(code))]


def item_value(instrument: Instrument, item: Item, answers: Answers) -> float | None:
    """Return an item's value or its unrated option's, or None if the answers give neither."""
    if unrated := _unrated(instrument, answers.get(item.id)):
        return unrated.value
    return kind_of(item).value(item.id, answers)
