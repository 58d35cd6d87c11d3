"""Lists a questionnaire's items: each answer, who gave it and how, and what it corrected."""

from dataclasses import dataclass
from itertools import pairwise

from bot.instruments.describe import Describer
from bot.instruments.item import DIRECT, GUIDED, NOT_ASSESSED, Item, Respondent
from bot.instruments.kinds.base import Question
from bot.instruments.route import questions
from bot.instruments.scoring import rated_values
from bot.language import Words
from bot.reports.profile import chapters, has_profile
from bot.reports.result import Given, Result

_NOT_FINDINGS = (DIRECT, GUIDED, NOT_ASSESSED)


@dataclass(frozen=True)
class Entry:
    """One item's row on the answer sheet."""

    label: str  # its number, or its ICF code
    name: str
    answer: str
    given: Given | None
    source: Respondent
    steps: list[tuple[str, str]]  # of an item that takes several questions
    typed: list[str]
    corrected: list[tuple[str, Given]]  # the answers that were replaced
    bar: tuple[float, float] | None  # in a profile: the value, and the highest possible


def sheet(result: Result, _: Words) -> dict[str, list[Entry]]:
    """Return a result's rows, by ICF chapter if it has a profile, and otherwise all under ""."""
    groups = chapters(result, _) if has_profile(result) else {"": result.items}
    return {name: [_entry(result, item, _) for item in items] for name, items in groups.items()}


def _entry(result: Result, item: Item, _: Words) -> Entry:
    """Build the answer sheet's row for one item."""
    describe = result.describer(_)
    is_profile = has_profile(result)
    asked = [
        each
        for each in questions(result.instrument, item, result.answers)
        if each.key in result.latest
    ]
    findings = [each for each in asked if result.answers[each.key] not in _NOT_FINDINGS]
    value = rated_values(result.instrument, result.values).get(item.id)
    number = str(result.items.index(item) + 1) if len(result.items) > 1 else ""
    return Entry(
        (item.icf or "") if is_profile else number,
        describe.label(item.name),
        describe.item(item, result.answers),
        result.latest.get(item.id),
        result.source(item),
        [_step(result, describe, each) for each in findings] if len(findings) > 1 else [],
        [raw for each in asked if (raw := result.latest[each.key].raw)],
        [pair for each in asked for pair in _corrected(result, describe, each)],
        (value, item.values[-1]) if is_profile and value is not None else None,
    )


def _step(result: Result, describe: Describer, question: Question) -> tuple[str, str]:
    """Return the name and the answer of one question within an item that takes several."""
    part = " › ".join(describe.label(each.name) for each in question.trail[1:])
    return part, describe.answer(question, result.answers[question.key])


def _corrected(result: Result, describe: Describer, question: Question) -> list[tuple[str, Given]]:
    """Return a question's answers that were later changed, each as its words and its record."""
    given = [each for each in result.history if each.question == question.key]
    return [
        (describe.answer(question, earlier.code), earlier)
        for earlier, later in pairwise(given)
        if earlier.code != later.code
    ]
