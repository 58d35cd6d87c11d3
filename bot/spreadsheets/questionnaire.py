"""A wording pack from a FHIR Questionnaire, matched to an instrument by LOINC code."""

import json
import re
from collections.abc import Iterator
from pathlib import PurePath

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic.alias_generators import to_camel

from bot.errors import RefusedError
from bot.instruments.item import Item, Option
from bot.instruments.model import Instrument
from bot.language import N_, detect_language, simplified
from bot.spreadsheets.decoding import decode
from bot.spreadsheets.packs import Pack
from bot.spreadsheets.upload import Upload, quotable

_LOINC = "http://loinc.org"
_WEIGHTS = ("/ordinalValue", "/itemWeight", "/questionnaire-ordinalValue")
_JSON = re.compile(rb'^[\s\0\xef\xbb\xbf\xfe\xff]*\{|"resourceType"\s*:')
_METHOD = re.compile(r"\s*\[[\w. -]+\]\s*$")  # LOINC's note of the method: "[Reported.PHQ]"


class _Element(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, str_strip_whitespace=True)


class _Extension(_Element):
    url: str = ""
    value_decimal: float | None = None
    value_integer: int | None = None


class _Coding(_Element):
    system: str = ""
    code: str = ""
    display: str = ""
    extension: tuple[_Extension, ...] = ()


class _AnswerOption(_Element):
    value_coding: _Coding = _Coding()
    value_string: str = ""
    value_integer: int | None = None
    extension: tuple[_Extension, ...] = ()

    @property
    def weights(self) -> set[float]:
        """The numeric values that the option declares, in extensions or as its integer."""
        extensions = (*self.extension, *self.value_coding.extension)
        given = [(e.value_decimal, e.value_integer) for e in extensions if e.url.endswith(_WEIGHTS)]
        return {n for pair in [*given, (self.value_integer,)] for n in pair if n is not None}


class _Entry(_Element):
    """The Questionnaire, or one of its items."""

    resource_type: str = ""
    title: str = ""
    language: str = ""
    link_id: str = ""
    text: str = ""
    code: tuple[_Coding, ...] = ()
    answer_option: tuple[_AnswerOption, ...] = ()
    item: tuple["_Entry", ...] = ()

    @property
    def loinc(self) -> set[str]:
        """The entry's own LOINC codes."""
        return {each.code for each in self.code if each.system.rstrip("/") == _LOINC}

    def entries(self) -> Iterator["_Entry"]:
        """Yield every nested item, depth first."""
        for entry in self.item:
            yield entry
            yield from entry.entries()


def is_json(upload: Upload) -> bool:
    """Whether the file's start looks like JSON, without parsing it."""
    return _JSON.search(upload.data[:10_000]) is not None


def read_questionnaire(upload: Upload, instruments: list[Instrument]) -> Pack:
    """Read a FHIR Questionnaire's questions and option labels as a one-language wording pack.

    It is matched to one of `instruments` by LOINC codes, and refused if it does not fit exactly.
    """
    form = _parse(upload)
    entries = list(form.entries())
    instrument = _instrument_for(form, entries, instruments)
    tag = _language_of(form, entries)
    pack = Pack(form.title or PurePath(upload.name).stem, instrument)
    for item in (item for item in instrument.items if item.loinc):
        found = [entry for entry in entries if item.loinc in entry.loinc and entry.text]
        if len(found) != 1:
            cause = N_("The Questionnaire must have one item with text and the code {code}.")
            raise RefusedError(cause, code=f"LOINC {item.loinc} ({item.id})")
        for place, words in [("ask", found[0].text), *_labels(item, found[0])]:
            words = simplified(words) if tag == "zh-hant" else words
            pack.put(f"{instrument.id}.{item.id}.{place}", tag[:2], _METHOD.sub("", words))
    used = {item.loinc for item in instrument.items}
    others = [entry for entry in entries if not entry.loinc & used and not entry.item]
    pack.unread = [quotable(entry.link_id or entry.text) for entry in others]
    return pack


def _language_of(form: _Entry, entries: list[_Entry]) -> str:
    """Return the language that the Questionnaire declares, or else that of its items' text.

    Refuse any language but English or Chinese.
    """
    is_chinese = any(re.search("[\u4e00-\u9fff]", entry.text) for entry in entries)
    tag = detect_language(form.language or ("zh" if is_chinese else "en"))
    if tag is None:
        raise RefusedError(N_("The Questionnaire must be in English or Chinese."))
    return tag


def _parse(upload: Upload) -> _Entry:
    """Read the file as a FHIR Questionnaire, or refuse it."""
    try:
        form = _Entry.model_validate(json.loads(decode(upload), object_hook=_without_nulls))
    except json.JSONDecodeError as error:
        raise RefusedError(N_("The JSON is malformed at line {n}."), n=error.lineno) from None
    except ValidationError as error:
        place = quotable(".".join(map(str, error.errors()[0]["loc"])))
        raise RefusedError(N_("The Questionnaire is malformed at {place}."), place=place) from None
    except (RecursionError, ValueError):
        form = _Entry()
    if form.resource_type != "Questionnaire":
        raise RefusedError(N_("This JSON is not a FHIR Questionnaire."))
    return form


def _without_nulls(fields: dict[str, object]) -> dict[str, object]:
    return {name: value for name, value in fields.items() if value is not None}


def _instrument_for(form: _Entry, entries: list[_Entry], known: list[Instrument]) -> Instrument:
    """Find the Questionnaire's instrument by its panel's LOINC code, or else by its items'.

    A single rating has no panel. Refuse the Questionnaire unless exactly one instrument matches.
    """
    coded = [each for each in known if any(item.loinc for item in each.items)]
    codes = {code for entry in entries for code in entry.loinc}
    found = [each for each in coded if each.loinc in form.loinc]
    found = found or [each for each in coded if {item.loinc for item in each.items} <= codes]
    if len(found) != 1:
        cause = N_("The Questionnaire's LOINC codes must match exactly one of: {names}.")
        raise RefusedError(cause, names=", ".join(each.id for each in coded))
    return found[0]


def _labels(item: Item, entry: _Entry) -> Iterator[tuple[str, str]]:
    """Yield the text id and the Questionnaire's label for each of the item's options.

    Yield nothing if either has no options, and refuse options that do not match one to one.
    """
    if not item.options or not entry.answer_option:
        return
    chosen = [_option(item, given) for given in entry.answer_option]
    if sorted(option.code for option in chosen) != sorted(each.code for each in item.options):
        cause = N_("{item} has {n} options, and the Questionnaire must give each once.")
        raise RefusedError(cause, item=item.id, n=len(item.options))
    for option, given in zip(chosen, entry.answer_option, strict=True):
        yield f"options.{option.code}", given.value_coding.display or given.value_string


def _option(item: Item, given: _AnswerOption) -> Option:
    """Find the item's option that has this answer's LOINC code or value, or refuse the answer."""
    coding = given.value_coding
    found = [option for option in item.options if option.loinc == coding.code]
    found = found or [option for option in item.options if option.value in given.weights]
    if not found or given.weights - {found[0].value}:
        cause = N_("{item}: the code or value of the option '{label}' is not the instrument's.")
        label = quotable(coding.display or given.value_string or coding.code)
        raise RefusedError(cause, item=item.id, label=label)
    return found[0]
