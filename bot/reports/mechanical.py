"""Notices answers that look tapped without reading. This never changes a score."""

from itertools import combinations

from bot.reports.result import Result

_FEWEST_ITEMS = 9  # on a shorter list, one answer throughout is no surprise


def mechanical_pair(results: list[Result]) -> tuple[Result, Result] | None:
    """Return two results with one button throughout both, where it means opposite things.

    FSS lists its best answer first and SV-SS-QoL its worst, so tapping the same place in both
    gives a false gain in one of them.
    """
    for one, other in combinations(results, 2):
        if _places(one) & _places(other) and _is_best_first(one) != _is_best_first(other):
            return one, other
    return None


def _places(result: Result) -> set[int]:
    """Return the place that every answer has among its options, or nothing if they differ.

    Lists differ in length, so the last place is given both from the top and as -1.
    """
    items = [item for item in result.items if result.values.get(item.id) is not None]
    if len(items) < _FEWEST_ITEMS or not result.instrument.better:
        return set()
    shared = []
    for item in items:
        values: list[float] = [option.value for option in item.options]
        chosen = result.values[item.id]
        if chosen is None or chosen not in values:
            return set()
        shared.append({values.index(chosen), *([-1] if chosen == values[-1] else [])})
    return set.intersection(*shared)


def _is_best_first(result: Result) -> bool:
    """Whether the questionnaire lists its best answer first, as its first choice does."""
    options = next(item.options for item in result.items if item.options)
    rises = options[0].value < options[-1].value
    return rises == (result.instrument.better == "lower")
