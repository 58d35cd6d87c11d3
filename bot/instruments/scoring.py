"""From item values to scores, bands and alert rules. A missing answer is never zero."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from bot.instruments.grades import possible_grades
from bot.instruments.item import Item, exact, round_half_up
from bot.instruments.model import AlertRule, Band, Instrument, Score, most_asked
from bot.instruments.route import Values

Number = int | float


@dataclass(frozen=True)
class Scored:
    """One score as worked out from a set of answers."""

    score: Score
    value: Number | None
    band: Band | None
    scale: tuple[Number, Number]  # the lowest and highest that any sitting can score
    possible: tuple[Number, Number]  # the same for this sitting, whatever its missing answers are
    rated: tuple[str, ...]
    prorated: bool = False


def band_of(bands: tuple[Band, ...], value: Number) -> Band | None:
    """Return the highest band that the value reaches, or None if it is below them all."""
    return next((band for band in reversed(bands) if value >= band.at_least), None)


def rated_values(instrument: Instrument, values: Values) -> dict[str, float]:
    """Return the values that count: not skipped, and not a code such as "not applicable"."""
    unrated = {option.value for option in instrument.unrated}
    return {key: n for key, n in values.items() if n is not None and n not in unrated}


def score_form(instrument: Instrument, values: Values) -> list[Scored]:
    """Work out each of the instrument's scores from its items' values."""
    rated = rated_values(instrument, values)
    return [_score(instrument, score, rated) for score in instrument.scores]


def score_on(instrument: Instrument, score: Score, values: Values, items: set[str]) -> Scored:
    """Work out a score that covers whatever was rated, as if only these items had been."""
    rated = rated_values(instrument, values)
    return _score(instrument, score, {key: n for key, n in rated.items() if key in items})


def score_table(scored: list[Scored]) -> dict[str, Number | str | None]:
    """Map score and band ids to their values, as exports and `rehabot score` give them."""
    table: dict[str, Number | str | None] = {}
    for each in scored:
        table[each.score.id] = each.value
        if each.score.band_id:
            table[each.score.band_id] = each.band.id if each.band else None
    return table


def _score(instrument: Instrument, score: Score, values: dict[str, float]) -> Scored:
    """Work out one score with its band and possible range, by its rule for missing answers."""
    items = [item for item in instrument.items_of(score) if _applies(instrument, item, values)]
    rated = tuple(item.id for item in items if item.id in values)
    if score.rule == "grade":
        return _grade(instrument, score, values, rated)
    if score.rule == "count":
        count = len(rated)
        most = most_asked(items)
        return Scored(score, count, band_of(score.bands, count), (0, most), (count, count), rated)
    if score.missing == "rated":
        items = [item for item in items if item.id in values]
    missing = [item for item in items if item.id not in values]
    total = sum(exact(values[key]) for key in rated)
    places = instrument.decimals_of(score)

    def figure(points: Fraction | int) -> Number:
        """Turn a sum of points into the score: a mean to two decimals, or as exact as its items."""
        if score.rule == "mean":
            return float(round_half_up(Fraction(points, len(items) or 1), places))
        if places:
            return float(round_half_up(Fraction(points), places))
        return int(round_half_up(Fraction(points)))

    def bounds(base: Fraction | int, unknown: list[Item]) -> tuple[Number, Number]:
        """Return the lowest and highest score that `base` points and these items can make."""
        low = sum(exact(item.values[0]) for item in unknown)
        high = sum(exact(item.values[-1]) for item in unknown)
        return figure(base + low), figure(base + high)

    can_score = bool(rated) and len(missing) <= score.max_missing
    value = figure(Fraction(total * len(items), len(rated))) if can_score else None
    band = None if value is None else band_of(score.bands, value)
    prorated = can_score and bool(missing)
    return Scored(score, value, band, bounds(0, items), bounds(total, missing), rated, prorated)


def _grade(
    instrument: Instrument, score: Score, values: dict[str, float], rated: tuple[str, ...]
) -> Scored:
    """Work out a grade, which has a value only once the answers leave just one possible."""
    items = instrument.items_of(score)
    every = possible_grades(items, {})
    left = possible_grades(items, values)
    if score.id in values:  # it was given outright
        left = [int(values[score.id])]
        rated = (score.id,)
    value = left[0] if rated and len(left) == 1 else None
    band = None if value is None else band_of(score.bands, value)
    return Scored(score, value, band, (every[0], every[-1]), (left[0], left[-1]), rated)


def _applies(instrument: Instrument, item: Item, values: dict[str, float]) -> bool:
    """Whether the item could be asked: no answer so far fails a condition that leads to it."""
    decided = (when for when in instrument.conditions(item) if when.item in values)
    return all(values[when.item] in when.values for when in decided)


def conflict(instrument: Instrument, values: Values) -> tuple[Item, Item] | None:
    """Return two answered items that the instrument never asks together, or None."""
    answered = [item for item in instrument.items if values.get(item.id) is not None]
    for one, other in combinations(answered, 2):
        a, b = one.when, other.when
        if a and b and a.item == b.item and set(a.values).isdisjoint(b.values):
            return one, other
    return None


def fired(
    instrument: Instrument, values: Values, *, only_urgent: bool = False
) -> list[tuple[AlertRule, Number]]:
    """Return the alert rules that these values meet, each with the figure that met it."""
    rated = rated_values(instrument, values)
    scores = {score.id: score for score in instrument.scores}
    found: list[tuple[AlertRule, Number]] = []
    for rule in instrument.alerts:
        if only_urgent and rule.kind == "flag":
            continue
        figure: Number | None = rated.get(rule.item or "")
        if rule.score:
            each = _score(instrument, scores[rule.score], rated)
            # A sitting with no total still meets the rule if every total it could have does.
            certain = bool(each.rated) and all(map(rule.fires_at, each.possible))
            figure = each.possible[0] if each.value is None and certain else each.value
        if figure is not None and rule.fires_at(figure):
            found.append((rule, figure))
    return found
