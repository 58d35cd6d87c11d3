"""An instrument or a battery, as a flow file declares it."""

import hashlib
from functools import cached_property
from math import ceil
from typing import Literal, Self, get_args

from pydantic import Field, FiniteFloat, model_validator

from bot.instruments.grades import check_tree, possible_grades
from bot.instruments.item import (
    Condition,
    Frozen,
    Id,
    Item,
    Option,
    Respondent,
    Role,
    Text,
    exact,
    require_unique,
)

OWN_WORDING = "Rehabot"
PAPER_WORDING = "paper form"
CLINIC_WORDING = "own questionnaire"  # of one that was written in the console
WITHOUT_PACK = (OWN_WORDING, PAPER_WORDING, CLINIC_WORDING)
Place = tuple[int | str, ...]


class PlacedError(ValueError):
    """A mistake that only the whole shows, with the place of the field at fault."""

    def __init__(self, place: Place, cause: str) -> None:
        """Keep the cause as the whole message, and the place apart from it."""
        super().__init__(cause)
        self.place = place


class Band(Frozen):
    """A named range of a score, from `at_least` up to the next band."""

    id: Id
    at_least: FiniteFloat
    label: Text


class Score(Frozen):
    """How one score is worked out from an instrument's items."""

    id: Id
    name: Text
    rule: Literal["sum", "mean", "count", "grade"]
    items: tuple[Id, ...] = ()  # every scored item unless given
    # strict: needs every item. prorate: scales up from the rest. rated: covers what was rated.
    missing: Literal["strict", "prorate", "rated"] = "strict"
    max_missing: int = Field(0, ge=0)
    band_id: Id | None = None
    bands: tuple[Band, ...] = ()
    change: FiniteFloat | None = Field(None, gt=0)  # the smallest change worth marking
    headline: bool = False  # the score that stands for the instrument; else the first
    loinc: str | None = None
    on_death: int | None = None  # the grade of a recorded death, which no sitting can have

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        """Raise ValueError if the score's fields contradict each other."""
        if bool(self.bands) != bool(self.band_id):
            raise ValueError("bands and band_id go together")
        if (self.missing == "prorate") != bool(self.max_missing):
            raise ValueError("missing: prorate and max_missing go together")
        if self.rule == "grade" and self.missing != "strict":
            raise ValueError("a grade needs every answer on its branch: leave out missing")
        if self.rule != "grade" and self.on_death is not None:
            raise ValueError("on_death goes with rule: grade")
        require_unique("item", self.items)
        _check_bands("bands", self.bands)
        return self


class AlertRule(Frozen):
    """An item's or a score's range that raises an alert.

    An urgent rule fires with the answer that meets it; a flag goes with the result.
    """

    item: Id | None = None
    score: Id | None = None
    at_least: FiniteFloat | None = None
    at_most: FiniteFloat | None = None
    kind: Literal["self_harm", "emergency", "flag"] = "flag"  # only a flag is routine
    label: Text

    def fires_at(self, value: float) -> bool:
        """Whether this value is within the rule's range."""
        above = self.at_least is None or value >= self.at_least
        return above and (self.at_most is None or value <= self.at_most)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        """Raise ValueError unless the rule names one item or score, and a possible range."""
        if (self.item is None) == (self.score is None):
            raise ValueError("an alert names either an item or a score")
        if self.at_least is None and self.at_most is None:
            raise ValueError("an alert needs at_least or at_most")
        if self.at_least is not None and not self.fires_at(self.at_least):
            raise ValueError("at_least is above at_most, so this alert could never fire")
        return self


class Instrument(Frozen):
    """A questionnaire: its items, scores and alert rules."""

    id: Id
    version: int = Field(ge=1)  # raised when a change makes results incomparable
    wording: str = OWN_WORDING
    # Each language and role that keeps another wording: its name, and then a question's id if it
    # is kept for that question alone.
    unworded: tuple[tuple[str, Role, str] | tuple[str, Role, str, str], ...] = ()
    title: Text  # for the person answering
    name: Text  # for the clinician
    reported_name: Text | None = None  # for a result that is not a clinician's own assessment
    intro: Text
    recall: Text | None = None
    recall_days: int = Field(ge=1, le=3650)  # also how long a sitting stays open
    minutes: int = Field(ge=1)
    better: Literal["lower", "higher"] | None = None
    respondents: tuple[Role, ...] = Field(("patient", "caregiver"), min_length=1)
    once: bool = False  # not asked again after it has been completed
    not_assessed: bool = False  # a caregiver or clinician may say so, with a reason
    unrated: tuple[Option, ...] = ()  # offered with every item and never summed
    item_bands: tuple[Band, ...] = ()
    items: tuple[Item, ...] = Field(min_length=1, max_length=100)
    scores: tuple[Score, ...] = ()
    alerts: tuple[AlertRule, ...] = ()
    loinc: str | None = None
    source: str = ""
    rights: str = ""

    @cached_property
    def definition(self) -> str:
        """The whole instrument as JSON, without the fields that have their defaults."""
        return self.model_dump_json(exclude_defaults=True)

    @cached_property
    def edition(self) -> str:
        """A hash that names this exact content, wording included."""
        return hashlib.sha256(self.definition.encode()).hexdigest()[:16]

    def __hash__(self) -> int:
        """Hash by the edition, which stands for the whole definition."""
        return hash(self.edition)  # cached, so quicker than hashing every field

    @property
    def scored_items(self) -> tuple[Item, ...]:
        """Every item except those that only decide what is asked next, and a given grade."""
        return tuple(item for item in self.items if not (item.routing or item is self.given_grade))

    @cached_property
    def given_grade(self) -> Item | None:
        """The item that gives a grade outright, in place of the others. It has its score's id."""
        grades = {score.id for score in self.scores if score.rule == "grade"}
        return next((item for item in self.items if item.id in grades), None)

    @property
    def headline(self) -> Score | None:
        """The score that stands for the instrument: the marked one, else the first, or None."""
        return max(self.scores, key=lambda score: score.headline, default=None)

    @property
    def is_graded(self) -> bool:
        """Whether its answers only lead to a grade, so that their own values are not points."""
        return bool(self.scores) and all(score.rule == "grade" for score in self.scores)

    @property
    def score_ids(self) -> list[str]:
        """The id of each score, followed by the id of its band if it has bands."""
        return [name for score in self.scores for name in (score.id, score.band_id) if name]

    def wording_for(self, language: str, respondent: Respondent) -> str:
        """Return the name of the wording that this respondent gets in this language."""
        voice = (language[:2], "patient" if respondent == "assisted" else respondent)
        whole = (kept[2] for kept in self.unworded if kept[:2] == voice and not kept[3:])
        return next(whole, self.wording)

    def item(self, item_id: str) -> Item:
        """Return the item with this id. An unknown id raises StopIteration."""
        return next(item for item in self.items if item.id == item_id)

    def items_of(self, score: Score) -> tuple[Item, ...]:
        """Return the items that a score names, or if it names none, every one on a scale."""
        named = tuple(map(self.item, score.items))
        return named or tuple(item for item in self.scored_items if item.is_on_scale)

    def decimals_of(self, score: Score) -> int:
        """Return how many decimals a score can have: its measures', and at least two for a mean."""
        if score.rule not in ("sum", "mean"):
            return 0
        return max(2 if score.rule == "mean" else 0, *(e.decimals for e in self.items_of(score)))

    def severity(self, score: Score, band: Band) -> float:
        """Return a band's place from best (0) to worst (1). The worse of only two is midway."""
        place = score.bands.index(band)
        last = len(score.bands) - 1
        return (place if self.better == "lower" else last - place) / max(last, 2)

    def conditions(self, item: Item) -> list[Condition]:
        """Return the item's condition, and those of the items that it depends on."""
        return [item.when, *self.conditions(self.item(item.when.item))] if item.when else []

    @cached_property
    def asked_everything(self) -> tuple[Respondent | None, ...]:
        """The respondents who get every item, whatever they answer. None stands for anyone."""
        if self.given_grade or any(item.when for item in self.items):
            return ()
        everyone = get_args(Respondent)
        return None, *(e for e in everyone if all(self.may_answer(i, e) for i in self.items))

    def may_answer(self, item: Item, respondent: Respondent) -> bool:
        """Whether the item is meant for this respondent. `assisted` counts as the patient."""
        role = "patient" if respondent == "assisted" else respondent
        return role in (item.respondents or self.respondents)

    def count(self, respondent: Respondent | None = None) -> int:
        """Return the most scored items that this respondent, or anyone, can be asked."""
        if respondent and self.given_grade and self.may_answer(self.given_grade, respondent):
            return 1
        items = [i for i in self.scored_items if not respondent or self.may_answer(i, respondent)]
        return most_asked(items)

    def is_for(self, respondent: Respondent) -> bool:
        """Whether this respondent may answer any of the items."""
        return any(self.may_answer(item, respondent) for item in self.items)

    @model_validator(mode="after")
    def _references_resolve(self) -> Self:
        """Raise ValueError unless the ids, bands, items, scores and alerts fit together."""
        _check_bands("item_bands", self.item_bands)
        if self.scores and not self.better:
            raise PlacedError(("better",), "an instrument with scores says which way is better")
        self._check_ids()
        for index, item in enumerate(self.items):
            self._check_item(index, item)
        for index, score in enumerate(self.scores):
            self._check_score(("scores", index), score)
        for index, rule in enumerate(self.alerts):
            self._check_alert(("alerts", index), rule)
        return self

    def _check_ids(self) -> None:
        """Raise PlacedError if an id is used twice among items, scores and their `band_id`s."""
        named = [("items", n, "id", item.id) for n, item in enumerate(self.items)]
        for n, score in enumerate(self.scores):
            if not (self.given_grade and self.given_grade.id == score.id):
                named.append(("scores", n, "id", score.id))
            named.append(("scores", n, "band_id", score.band_id or ""))
        seen: set[str] = set()
        for group, n, field, name in named:
            if name and name in seen:
                raise PlacedError((group, n, field), f"id '{name}' is used twice")
            seen.add(name)

    def _check_item(self, index: int, item: Item) -> None:
        """Raise PlacedError if an item's values, grades or condition do not fit the rest."""
        if {option.value for option in self.unrated} & set(item.values):
            raise PlacedError(("items", index), f"{item.id} has a value that is also under unrated")
        if self.unrated and item.is_reading:
            raise PlacedError(("items", index), f"a {item.kind} item cannot go with unrated")
        has_grade = any(option.grade is not None for option in item.options)
        if has_grade and not any(score.rule == "grade" for score in self.scores):
            raise PlacedError(("items", index), f"{item.id} has a grade: add a score of that rule")
        if when := item.when:
            place = ("items", index, "when")
            if when.item not in {earlier.id for earlier in self.items[:index]}:
                raise PlacedError(place, f"{when.item} is not an item before {item.id}")
            if not self.item(when.item).is_on_scale:
                raise PlacedError(place, f"{when.item} is a measure, a date or a text")
            if foreign := set(when.values) - set(self.item(when.item).values):
                raise PlacedError(place, f"{when.item} cannot have the value {min(foreign)}")

    def _check_score(self, place: Place, score: Score) -> None:
        """Raise PlacedError if a score cannot be worked out from its items by its rule."""
        if unknown := set(score.items) - {item.id for item in self.scored_items}:
            raise PlacedError((*place, "items"), f"{min(unknown)} is not a scored item")
        items = self.items_of(score)
        if not items:
            raise PlacedError((*place, "items"), "list the items that this score covers")
        for item in items:
            if not item.has_value:
                raise PlacedError((*place, "items"), f"{item.id} is a {item.kind}, not a number")
        if score.rule == "count" or score.missing == "rated":
            return
        if score.rule == "grade":
            try:
                check_tree(items)
            except ValueError as error:
                raise PlacedError(place, str(error)) from None
            given = self.given_grade
            if given and (given.when or list(given.values) != possible_grades(items, {})):
                raise PlacedError(place, f"the item {given.id} must offer each grade, with no when")
        if score.max_missing and len({(item.values[0], item.values[-1]) for item in items}) > 1:
            raise PlacedError((*place, "missing"), "only items with one range can be prorated")
        for item in items:
            # Scoring never sees a routing answer, so an item left out would count as missing.
            if any(self.item(when.item).routing for when in self.conditions(item)):
                cause = f"{item.id} depends on a routing item, so this score needs missing: rated"
                raise PlacedError(place, cause)

    def _check_alert(self, place: Place, rule: AlertRule) -> None:
        """Raise PlacedError if a rule's subject is unknown, or no answer to its item fires it."""
        if rule.score and rule.score not in {score.id for score in self.scores}:
            raise PlacedError((*place, "score"), f"{rule.score} is not a score")
        if rule.item and rule.item not in {item.id for item in self.scored_items}:
            raise PlacedError((*place, "item"), f"{rule.item} is not a scored item")
        if not rule.item:
            return
        item = self.item(rule.item)
        if not item.has_value:
            raise PlacedError((*place, "item"), f"{item.id} is a {item.kind}, not a number")
        tried = list(item.values)
        if not item.is_on_scale and rule.at_least is not None:
            steps = 10**item.decimals
            lowest = ceil(exact(rule.at_least) * steps) / steps
            tried += [lowest] if item.min <= lowest <= item.max else []
        if not any(map(rule.fires_at, tried)):
            raise PlacedError(place, f"no answer to {rule.item} could fire this alert")


class Battery(Frozen):
    """Several instruments that are asked together, in order."""

    id: Id
    title: Text
    flows: tuple[Id, ...] = Field(min_length=1)


Flow = Instrument | Battery


def most_asked(items: list[Item]) -> int:
    """Count the most of these items that can be asked, where answers choose between them."""

    def after(deciding: str) -> int:
        """Count the most items that can follow from any one answer to this item."""
        following = [(i, i.when.values) for i in items if i.when and i.when.item == deciding]
        sizes = [(1 + after(item.id), values) for item, values in following]
        answers = {value for _size, values in sizes for value in values}
        return max((sum(n for n, values in sizes if a in values) for a in answers), default=0)

    outside = {item.when.item for item in items if item.when} - {item.id for item in items}
    return sum(map(after, outside)) + sum(1 + after(item.id) for item in items if not item.when)


def _check_bands(field: str, bands: tuple[Band, ...]) -> None:
    """Raise ValueError unless the bands have distinct ids and rise from the lowest."""
    require_unique("band", [band.id for band in bands])
    edges = [band.at_least for band in bands]
    if edges != sorted(set(edges)):
        raise PlacedError((field,), "bands must be listed from the lowest at_least up")
