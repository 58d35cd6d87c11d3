"""One item of a flow file: its words, its options and its kind."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from importlib import import_module
from math import ceil, floor
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    FiniteFloat,
    StringConstraints,
    create_model,
    field_validator,
    model_validator,
)
from pydantic_core.core_schema import ValidationInfo

from bot.language import WRITTEN, Language, in_script, written_as

Respondent = Literal["patient", "assisted", "caregiver", "clinician"]
Role = Literal["patient", "caregiver", "clinician"]
Id = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]*$", max_length=40)]
Code = Annotated[str, StringConstraints(pattern=r"^-?[a-z0-9_]+$", max_length=24)]
Sentence = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000)]
# A whole figure is kept as an int, so that it is written as before and hashes stay as they are.
Figure = Annotated[int | FiniteFloat, AfterValidator(lambda n: int(n) if n == int(n) else n)]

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
        """Fill in English or Chinese from another language, unless the file has it elsewhere.

        A file's context is its every key, so a language left out only here is refused. A text that
        comes from no file may always be in one language.
        """
        if not isinstance(data, dict):
            return data
        first = [data[code] for code in WRITTEN if code in data][:1]
        lacking = {"en", "zh"} - (info.context or set())
        return {code: words for code in lacking for words in first} | data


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
Kind = Literal[
    "choice",
    "rating",
    "number",
    "checklist",
    "two_step",
    "parts",
    "measure",
    "date",
    "text",
    "several",
]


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
    min: Figure = 0
    max: Figure = 10
    decimals: int = Field(0, ge=0, le=3)  # the most that a measure may have
    unit_label: Text | None = None  # a measure's unit, such as mmHg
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
    def values(self) -> tuple[float, ...]:
        """Every score that the item can have, lowest first.

        A measure gives only its two ends, and a date or a text gives none.
        """
        found = [cut.value for cut in self.cuts] or kind_class(self.kind)(self).values()
        return tuple(sorted(set(found)))

    @property
    def figures(self) -> range:
        """The whole numbers from `min` to `max`."""
        return range(ceil(self.min), floor(self.max) + 1)

    @property
    def has_value(self) -> bool:
        """Whether its answer is a number, which a sum or a flag can use. A date or text is not."""
        return bool(kind_class(self.kind).has_value)

    @property
    def is_on_scale(self) -> bool:
        """Whether its answer is one of `values`, unlike a measure, a date or a text."""
        return bool(kind_class(self.kind).is_on_scale)

    @property
    def is_reading(self) -> bool:
        """Whether it is a measure, date, text or several choices, which no score stands for."""
        return not self.is_on_scale or self.kind == "several"

    @field_validator("unit_label", mode="before")
    @classmethod
    def _unit_serves_every_language(cls, unit: Any) -> Any:
        """Take a bare unit such as `mmHg`, or one in a single language, for both languages."""
        if isinstance(unit, str):
            return {"en": unit, "zh": unit}
        if isinstance(unit, dict) and len(unit) == 1:
            return dict.fromkeys(("en", "zh"), *unit.values()) | unit
        return unit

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
        kind.check_range()
        if not kind.is_on_scale and (self.routing or self.same_as):
            raise ValueError(f"a {self.kind} item cannot have routing or same_as")
        edges = [cut.up_to for cut in self.cuts]
        top = 100 if self.normal else len(self.sites) or self.max
        if edges and (edges != sorted(set(edges)) or edges[-1] < top):
            raise ValueError(f"cuts must rise, and the last must reach {top}")
        kind.check()
        return self


def round_half_up(value: Fraction, places: int = 0) -> Fraction:
    """Round exactly to so many decimal places, with a half going up and not to the even."""
    return Fraction(floor(value * 10**places + Fraction(1, 2)), 10**places)


def exact(figure: float) -> Fraction | int:
    """Return a figure as the decimal that it was written as, so that 0.1 + 0.2 is 0.3."""
    return figure if isinstance(figure, int) else Fraction(str(figure))


def require_codes(what: str, codes: list[str]) -> None:
    """Raise ValueError if a code is reserved or used twice."""
    reserved = [SKIPPED, NOT_ASSESSED, DIRECT, GUIDED, NONE_TICKED, "pick", "reason"]
    require_unique(what, reserved + codes)


def require_unique(what: str, names: Iterable[object]) -> None:
    """Raise ValueError if a name occurs twice. `what` says in the message what the names are."""
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{what} '{name}' is reserved or used twice")
