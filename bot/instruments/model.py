"""An instrument or a battery, as a flow file declares it."""

import hashlib
from functools import cached_property
from typing import Literal, Self

from pydantic import Field, model_validator

from bot.instruments.item import Frozen, Id, Item, Option, Respondent, Role, Text, require_unique

OWN_WORDING = "Rehabot"


class Band(Frozen):
    id: Id
    at_least: float
    label: Text


class Score(Frozen):
    id: Id
    name: Text
    rule: Literal["sum", "mean", "count"]
    items: tuple[Id, ...] = ()  # every scored item unless given
    # strict: needs every item. prorate: scales up from the rest. rated: covers what was rated.
    missing: Literal["strict", "prorate", "rated"] = "strict"
    max_missing: int = Field(0, ge=0)
    band_id: Id | None = None
    bands: tuple[Band, ...] = ()
    change: float | None = Field(None, gt=0)  # the smallest change worth marking
    headline: bool = False  # the score that stands for the instrument; else the first
    loinc: str | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if bool(self.bands) != bool(self.band_id):
            raise ValueError("bands and band_id go together")
        if (self.missing == "prorate") != bool(self.max_missing):
            raise ValueError("missing: prorate and max_missing go together")
        _require_rising(self.bands)
        return self


class AlertRule(Frozen):
    """Fires on an item when it is answered, or on a score when the form ends."""

    item: Id | None = None
    score: Id | None = None
    at_least: float | None = None
    at_most: float | None = None
    kind: Literal["self_harm", "emergency", "flag"] = "flag"  # only a flag is routine
    label: Text

    def fires_at(self, value: float) -> bool:
        above = self.at_least is None or value >= self.at_least
        return above and (self.at_most is None or value <= self.at_most)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.item is None) == (self.score is None):
            raise ValueError("an alert names either an item or a score")
        if self.at_least is None and self.at_most is None:
            raise ValueError("an alert needs at_least or at_most")
        return self


class Instrument(Frozen):
    id: Id
    version: int = Field(ge=1)  # raised when a change makes results incomparable
    wording: str = OWN_WORDING
    title: Text  # for the person answering
    name: Text  # for the clinician
    intro: Text
    recall: Text | None = None
    recall_days: int = Field(ge=1, le=3650)  # also how long a half-finished form stays open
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
        return self.model_dump_json(exclude_defaults=True)

    @cached_property
    def edition(self) -> str:
        """Names this exact content, wording included."""
        return hashlib.sha256(self.definition.encode()).hexdigest()[:16]

    @property
    def scored_items(self) -> tuple[Item, ...]:
        return tuple(item for item in self.items if not item.routing)

    @property
    def headline(self) -> Score | None:
        return max(self.scores, key=lambda score: score.headline, default=None)

    @property
    def score_ids(self) -> list[str]:
        return [name for score in self.scores for name in (score.id, score.band_id) if name]

    def item(self, item_id: str) -> Item:
        return next(item for item in self.items if item.id == item_id)

    def items_of(self, score: Score) -> tuple[Item, ...]:
        return tuple(map(self.item, score.items)) or self.scored_items

    def may_answer(self, item: Item, respondent: Respondent) -> bool:
        role = "patient" if respondent == "assisted" else respondent
        return role in (item.respondents or self.respondents)

    def is_for(self, respondent: Respondent) -> bool:
        return any(self.may_answer(item, respondent) for item in self.items)

    @model_validator(mode="after")
    def _references_resolve(self) -> Self:
        require_unique("id", [item.id for item in self.items] + self.score_ids)
        _require_rising(self.item_bands)
        if self.scores and not self.better:
            raise ValueError("an instrument with scores says which way is better")
        self._check_items()
        scored = {item.id for item in self.scored_items}
        for score in self.scores:
            if unknown := set(score.items) - scored:
                raise ValueError(f"score {score.id} names an unknown item: {min(unknown)}")
        for rule in self.alerts:
            if rule.item not in scored and rule.score not in {score.id for score in self.scores}:
                raise ValueError(f"an alert names an unknown id: {rule.item or rule.score}")
        return self

    def _check_items(self) -> None:
        earlier: dict[str, Item] = {}
        for item in self.items:
            if item.when and item.when.item not in earlier:
                raise ValueError(f"{item.id} depends on {item.when.item}, which is not before it")
            if item.when and set(item.when.values) - set(earlier[item.when.item].values):
                raise ValueError(f"{item.id} depends on a value that {item.when.item} cannot have")
            if {option.value for option in self.unrated} & set(item.values):
                raise ValueError(f"{item.id} has a value that is also under unrated")
            earlier[item.id] = item


class Battery(Frozen):
    id: Id
    title: Text
    flows: tuple[Id, ...] = Field(min_length=1)


Flow = Instrument | Battery


def _require_rising(bands: tuple[Band, ...]) -> None:
    edges = [band.at_least for band in bands]
    if edges != sorted(set(edges)):
        raise ValueError("bands must be listed from the lowest at_least up")
