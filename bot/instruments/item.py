"""One item of a flow file: its words, its options and its kind."""

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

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
        """The context is every key of the file, so a language left out only here is refused."""
        if not (info.context and isinstance(data, dict)):
            return data
        given = [data[code] for code in WRITTEN if code in data]
        return {
            code: given[0] for code in ("en", "zh") if given and code not in info.context
        } | data


if not TYPE_CHECKING:  # each further language is an optional field, which leaves hashes as they are
    Phrase = create_model(
        "Phrase", __base__=Phrase, **dict.fromkeys(WRITTEN[2:], (Sentence | None, None))
    )


class Text(Phrase):
    """Words for the patient, with other words for a caregiver or a clinician where they differ."""

    caregiver: Phrase | None = None
    clinician: Phrase | None = None

    def to(self, language: Language, respondent: Respondent = "patient") -> str:
        phrase: Phrase = self
        if respondent == "caregiver":
            phrase = self.caregiver or self
        elif respondent == "clinician":
            phrase = self.clinician or self.caregiver or self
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

    @model_validator(mode="before")
    @classmethod
    def _code_defaults_to_value(cls, data: Any) -> Any:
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
    item: Id
    values: tuple[int, ...] = Field(min_length=1)


Kind = Literal["choice", "rating", "number", "checklist", "two_step", "parts"]

# For each kind: the fields it needs, and those it may have besides.
_FIELDS: dict[Kind, tuple[set[str], set[str]]] = {
    "choice": ({"options"}, {"lettered"}),
    "rating": ({"low", "high"}, {"legend", "cuts"}),
    "number": (set(), {"unit", "normal", "cuts"}),
    "checklist": ({"sites"}, {"cuts"}),
    "two_step": ({"levels"}, {"direct"}),
    "parts": ({"parts", "combine"}, {"pick", "direct"}),
}
_KIND_FIELDS = {name for needed, allowed in _FIELDS.values() for name in needed | allowed}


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
        if self.cuts:
            found: Iterable[int] = (cut.value for cut in self.cuts)
        elif self.kind == "choice":
            found = (option.value for option in self.options)
        elif self.kind == "two_step":
            found = (option.value for level in self.levels for option in level.options)
        elif self.kind == "checklist":
            found = range(len(self.sites) + 1)
        elif self.kind == "parts":
            found = self._combined_range()
        else:
            found = range(self.min, self.max + 1)
        return tuple(sorted(set(found)))

    def _combined_range(self) -> range:
        lows = [part.values[0] for part in self.parts]
        highs = [part.values[-1] for part in self.parts]
        adds = self.combine == "sum" and self.pick != "one"
        low = 0 if self.pick == "any" else sum(lows) if adds else min(lows)
        return range(low, (sum(highs) if adds else max(highs)) + 1)

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        needed, allowed = _FIELDS[self.kind]
        given = {name for name in _KIND_FIELDS if getattr(self, name)}
        if missing := needed - given:
            raise ValueError(f"a {self.kind} item needs {', '.join(sorted(missing))}")
        if foreign := given - needed - allowed:
            raise ValueError(f"a {self.kind} item cannot have {', '.join(sorted(foreign))}")
        if not 0 <= self.min < self.max <= (10 if self.kind == "rating" else 10_000):
            raise ValueError("min and max must rise from 0 or more, to at most 10 for a rating")
        if self.normal and not self.cuts:
            raise ValueError("normal needs cuts, to score the percentage lost")
        if any(part.when or part.respondents or part.direct for part in self.parts):
            raise ValueError("a part cannot have when, respondents or direct")
        self._check_cuts()
        self._check_codes()
        return self

    def _check_cuts(self) -> None:
        edges = [cut.up_to for cut in self.cuts]
        top = 100 if self.normal else len(self.sites) or self.max
        if edges and (edges != sorted(set(edges)) or edges[-1] < top):
            raise ValueError(f"cuts must rise, and the last must reach {top}")

    def _check_codes(self) -> None:
        reserved = [SKIPPED, NOT_ASSESSED, DIRECT, GUIDED, NONE_TICKED, "pick", "reason"]
        require_unique("option value", [option.value for option in self.options])
        require_unique("code", reserved + [option.code for option in self.options])
        require_unique("site", reserved + [site.code for site in self.sites])
        require_unique("level", reserved + [level.code for level in self.levels])
        require_unique("part", reserved + [part.id for part in self.parts])
        for level in self.levels:
            require_unique("code", reserved + [option.code for option in level.options])


def require_unique(what: str, names: Iterable[object]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{what} '{name}' is reserved or used twice")
