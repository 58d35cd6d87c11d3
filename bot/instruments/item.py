"""One item of a flow file: its words, its options and its kind."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from importlib import import_module
from math import floor
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, get_args

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, create_model, model_validator
from pydantic_core.core_schema import ValidationInfo

from bot.language import WRITTEN, Language, in_script, written_as

Respondent = Literal["patient", "assisted", "caregiver", "clinician"]
Role = Literal["patient", "caregiver", "clinician"]
Id = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]*$", max_length=40)]
Code = Annotated[str, StringConstraints(pattern=r"^-?[a-z0-9_]+$", max_length=24)]
Sentence = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000)]

# Answer codes that are no option's.
SKIPPED = "skip"
NOT_ASSESSED = "na"
DIRECT = "direct"
GUIDED = "guided"
NONE_TICKED = "none"


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Phrase(Frozen):
    en: Sentence
    zh: Sentence

    @model_validator(mode="before")
    @classmethod
    def _fill_languages_that_the_file_lacks(cls, data: Any, info: ValidationInfo) -> Any:
        """Fill in English or Chinese from another language, if the whole file lacks it.

        The context is every key of the file, so a language left out only here is refused.
        """
        if not (info.context and isinstance(data, dict)):
            return data
        first = [data[code] for code in WRITTEN if code in data][:1]
        return {code: words for code in {"en", "zh"} - info.context for words in first} | data


if not TYPE_CHECKING:  # a further language is an optional field, which leaves hashes as they are
    _further = dict.fromkeys(WRITTEN[2:], (Sentence | None, None))
    Phrase = create_model("Phrase", __base__=Phrase, **_further)


class Text(Phrase):
    """Words for the patient, with other words for a caregiver or a clinician where they differ."""

    caregiver: Phrase | None = None
    clinician: Phrase | None = None

    def to(self, language: Language, respondent: Respondent = "patient") -> str:
        """Return the words in this language, as they are put to this respondent."""
        voices = {"caregiver": self.caregiver, "clinician": self.clinician or self.caregiver}
        phrase = voices.get(respondent) or self
        return in_script(getattr(phrase, written_as(language)) or phrase.en, language)

    @property
    def wordings(self) -> list[str]:
        """The words in every language, for every respondent."""
        phrases = filter(None, (self, self.caregiver, self.clinician))
        return [words for phrase in phrases for code in WRITTEN if (words := getattr(phrase, code))]


class Option(Frozen):
    value: int
    label: Text
    code: Code  # what is stored; the value unless the file says otherwise
    also: tuple[Sentence, ...] = ()  # other labels, accepted when typed and never shown
    loinc: str | None = None
    grade: int | None = None  # the branch ends here, with this grade

    @model_validator(mode="before")
    @classmethod
    def _code_defaults_to_value(cls, data: Any) -> Any:
        """Give an option that has no code its value, as text, for a code."""
        if not isinstance(data, dict):
            return data
        return {"code": str(data["value"]), **data} if "value" in data else data


class Site(Frozen):
    """An entry of a checklist."""

    code: Code
    label: Text


class Level(Frozen):
    code: Id
    label: Text
    options: tuple[Option, ...] = Field(min_length=1, max_length=12)


class Cut(Frozen):
    """A raw figure of at most `up_to` scores `value`."""

    up_to: int
    value: int


class Condition(Frozen):
    """Asks an item only if the earlier `item` has one of these values."""

    item: Id
    values: tuple[int, ...] = Field(min_length=1)


# Each has a module of its name in bot/instruments/kinds.
Kind = Literal["choice", "rating", "number", "checklist", "two_step", "parts"]


@cache
def kind_class(kind: Kind) -> Any:
    """Return the class of this kind of item.

    It is found by name when first needed, because the kinds are written in terms of Item.
    """
    return getattr(import_module(f"bot.instruments.kinds.{kind}"), kind.title().replace("_", ""))


class Item(Frozen):
    id: Id
    kind: Kind = "choice"
    name: Text  # a few words, for the review and the reports
    ask: Text
    help: Text | None = None
    recall: Text | None = None  # where it differs from the instrument's
    respondents: tuple[Role, ...] | None = None
    when: Condition | None = None
    routing: bool = False  # only decides what is asked next: neither counted nor scored
    same_as: Id | None = None  # another flow's item, whose recent answer is offered for this one
    icf: str | None = None
    loinc: str | None = None

    options: tuple[Option, ...] = Field((), max_length=12)
    lettered: bool = False  # letter the options even if they would fit on buttons
    min: int = 0
    max: int = 10
    low: Text | None = None
    high: Text | None = None
    legend: Text | None = None
    unit: Literal["years", "degrees", "percent"] | None = None
    normal: int | None = Field(None, gt=0)  # the figure is scored by the percentage lost of this
    cuts: tuple[Cut, ...] = ()
    sites: tuple[Site, ...] = Field((), max_length=26)
    levels: tuple[Level, ...] = Field((), max_length=12)
    parts: tuple["Item", ...] = Field((), max_length=26)
    combine: Literal["sum", "mean", "max"] | None = None
    pick: Literal["one", "any"] | None = None  # first ask which of the parts apply
    direct: bool = False  # the score, from min to max, may be entered without the steps

    @property
    def values(self) -> tuple[int, ...]:
        """Every score that the item can have, lowest first."""
        found = [cut.value for cut in self.cuts] or kind_class(self.kind)(self).values()
        return tuple(sorted(set(found)))

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        """Raise ValueError unless the item's fields, range and cuts suit its kind."""
        kind = kind_class(self.kind)(self)
        kinds = map(kind_class, get_args(Kind))
        given = {name for each in kinds for name in each.needs + each.allows if getattr(self, name)}
        if missing := set(kind.needs) - given:
            raise ValueError(f"a {self.kind} item needs {', '.join(sorted(missing))}")
        if foreign := given - {*kind.needs, *kind.allows}:
            raise ValueError(f"a {self.kind} item cannot have {', '.join(sorted(foreign))}")
        if not 0 <= self.min < self.max <= kind.highest_max:
            raise ValueError("min and max must rise from 0 or more, to at most 10 for a rating")
        edges = [cut.up_to for cut in self.cuts]
        top = 100 if self.normal else len(self.sites) or self.max
        if edges and (edges != sorted(set(edges)) or edges[-1] < top):
            raise ValueError(f"cuts must rise, and the last must reach {top}")
        kind.check()
        return self


def round_half_up(value: Fraction, places: int = 0) -> Fraction:
    return Fraction(floor(value * 10**places + Fraction(1, 2)), 10**places)


def require_codes(what: str, codes: list[str]) -> None:
    """Raise ValueError if a code is reserved or used twice."""
    reserved = [SKIPPED, NOT_ASSESSED, DIRECT, GUIDED, NONE_TICKED, "pick", "reason"]
    require_unique(what, reserved + codes)


def require_unique(what: str, names: Iterable[object]) -> None:
    """Raise ValueError if a name occurs twice. `what` says in the message what the names are."""
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{what} '{name}' is reserved or used twice")
