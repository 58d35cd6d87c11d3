"""What an export holds, whatever its format, and how it is de-identified."""

import datetime as dt
import hmac
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from uuid import UUID

from bot.instruments.comparable import by_scale
from bot.instruments.item import NONE_TICKED, Item
from bot.instruments.kinds.base import ticked
from bot.instruments.model import Instrument
from bot.instruments.route import questions
from bot.instruments.scoring import Number, score_table
from bot.language import N_, Words
from bot.reports.result import Result

OLDEST = 90  # de-identified, it stands for this age and any above

Exported = float | str | list[str] | None


@dataclass(frozen=True)
class Record:
    """A result with its place in the patient's history."""

    result: Result
    patient_id: int
    name: str
    day: int  # since the patient's first sitting
    instance: int  # 1 for the patient's first sitting of this flow
    assessor: str  # the result's rater
    consent_version: int | None = None  # of the clinic's own text, as its respondent had agreed

    @property
    def wording(self) -> str:
        """The names of the wordings that the result was asked in, joined by " + "."""
        return " + ".join(self.result.wordings)

    @property
    def is_prorated(self) -> bool:
        """Whether any of the result's scores is prorated."""
        return any(scored.prorated for scored in self.result.scores)

    @cached_property
    def answers(self) -> dict[str, Exported]:
        """Each reached item's answer: its value, ISO date, text or ticked codes, or None."""
        result = self.result
        found: dict[str, Exported] = dict(result.values)
        for key, written in result.written.items():
            found[key] = ticked(written) if result.instrument.item(key).has_value else written
        return found

    def cell(self, item_id: str) -> float | str | None:
        """Return an item's answer for one cell, where ticked codes read as "1;3" or "none"."""
        answer = self.answers.get(item_id)
        return ";".join(answer) or NONE_TICKED if isinstance(answer, list) else answer

    @cached_property
    def scores(self) -> dict[str, Number | str | None]:
        """The result's score values and bands, by their ids."""
        return score_table(self.result.scores)


@dataclass(frozen=True)
class Dataset:
    """The records of one export. Iterating reads them, de-identified if that was asked."""

    read: Callable[[], Iterator[Record]]
    size: int
    editions: list[Instrument]  # every one that the records use, oldest first
    words: Words
    zone: dt.tzinfo
    key: bytes  # the clinic's secret, which makes its ids its own
    deidentified: bool = False
    has_consent_text: bool = False  # without one, no export has a column for its version

    def __iter__(self) -> Iterator[Record]:
        """Read the records afresh, and de-identify each if the dataset is de-identified."""
        return map(self._deidentify, self.read()) if self.deidentified else self.read()

    def uuid(self, *names: object) -> UUID:
        """Derive a UUID from these names and the clinic's secret key.

        The same names give the same id in every export from this clinic. De-identified exports get
        ids that cannot be linked to those of identified ones.
        """
        message = "/".join(map(str, (self.deidentified, *names)))
        return UUID(bytes=hmac.digest(self.key, message.encode(), "sha256")[:16], version=4)

    def pseudonym(self, patient_id: int) -> str:
        """Return what stands for a patient's ID in a de-identified export."""
        return self._alias("P", patient_id)

    def sitting(self, result: Result) -> str:
        """Return the result's id in the export: a pseudonym if it is de-identified."""
        return self._alias("S", result.id)

    def interview(self, result: Result) -> str:
        """Return the interview's id in the export: a pseudonym if it is de-identified."""
        return self._alias("I", result.interview)

    @cached_property
    def variants(self) -> dict[str, int]:
        """Variant numbers by edition, for flows whose scale was changed without a new version.

        They count from 1 within a version, and editions on one scale share a number.
        """
        versions: dict[tuple[str, int], list[Instrument]] = {}
        for each in self.editions:
            versions.setdefault((each.id, each.version), []).append(each)
        return {
            each.edition: number
            for scales in map(by_scale, versions.values())
            if len(scales) > 1
            for number, editions in enumerate(scales, 1)
            for each in editions
        }

    def variant_note(self, instrument: Instrument) -> str:
        """Return a warning not to pool this edition with other variants, or "" if it has none."""
        if (number := self.variants.get(instrument.edition)) is None:
            return ""
        return self.words(
            N_(
                "Variant {n}: the options or scoring changed without a new version. "
                "Do not pool it with another variant."
            ),
            n=number,
        )

    def local(self, at: dt.datetime) -> dt.datetime:
        """Return the time in the export's time zone, to the whole second."""
        return at.astimezone(self.zone).replace(microsecond=0)

    def is_grouped(self, item: Item) -> bool:
        """Whether the item is an age that de-identifying caps at `OLDEST`."""
        return self.deidentified and item.unit == "years"

    def withholds(self, item: Item) -> bool:
        """Whether the item is a date or free text, which de-identifying leaves out."""
        return self.deidentified and not item.has_value

    def _alias(self, kind: str, name: int | str) -> str:
        """Return the name as text, or a pseudonym starting with `kind` if de-identified."""
        # The letter keeps a spreadsheet from reading a pseudonym as a number.
        return kind + self.uuid(kind, name).hex[-15:] if self.deidentified else str(name)

    def _deidentify(self, record: Record) -> Record:
        """Return the record with pseudonyms and capped ages, and no name or typed words.

        Only each question's last answer is kept, and none that is a date or free text. The dates of
        answering stay, for each format to leave out.
        """
        result = record.result
        ages = _ages(result)
        withheld = {item.id for item in result.instrument.items if self.withholds(item)}
        history = tuple(
            replace(given, raw=None, code=_grouped(given.code) if key in ages else given.code)
            for key, given in result.latest.items()
            if key not in withheld
        )
        result = replace(result, patient=self.pseudonym(record.patient_id), history=history)
        assessor = self._alias("C", record.assessor)
        result = replace(result, rater=assessor if result.rater else "")
        return replace(record, result=result, name="", assessor=assessor)


def _ages(result: Result) -> set[str]:
    """Return the keys of the result's questions that ask for years."""
    return {
        question.key
        for item in result.instrument.items
        if item.unit or item.parts
        for question in questions(result.instrument, item, result.answers)
        if question.part.unit == "years"
    }


def _grouped(code: str) -> str:
    """Return an age's answer code with the age capped at `OLDEST`. Other codes are unchanged."""
    figure = code.removeprefix("=")
    return code.replace(figure, str(min(int(figure), OLDEST))) if figure.isdigit() else code
