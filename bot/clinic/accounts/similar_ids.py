"""Records that may be one patient's: IDs such as 42 and 0042, or one name, birth and number."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import NamedTuple

from sqlmodel import col, select

from bot.clinic.people import clean_code, visible
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Patient
from bot.store.search_key import plain

WARNING = N_("'{code}' looks like the ID '{other}'. Check that they are different patients.")
_SAME_PERSON = N_(
    "'{code}' has the same name, date of birth and phone number as '{other}'. "
    "Check that they are different patients."
)
_SAME_AS_UNSEEN = N_(
    "'{code}' may already be enrolled with a colleague, under another ID. "
    "Ask before you enrol them again."
)


class SimilarIdError(RefusedError):
    """Refuses an ID that is like another patient's, until the clinician confirms it."""

    similar_id = True  # by which the form knows to offer its tick box


def _shape(code: str) -> str:
    """Return a form of an ID that is equal for IDs which are easily confused.

    It ignores case, padding zeros, the letter O for a zero, and marks beside a letter.
    """
    parts = re.findall(r"\d+|[^\W\d_]", code.casefold().replace("o", "0"))
    return " ".join(part.lstrip("0") or "0" for part in parts)


def similar_pairs(work: Work, codes: Iterable[str], replaced: str = "") -> list[tuple[str, str]]:
    """Return (new ID, similar ID) for each of these IDs that resembles another.

    The similar ID is an earlier one in `codes`, or that of a patient whom the actor sees.
    `replaced` is an ID that is being changed, and is not compared.
    """
    codes = list(codes)
    seen = set(work.all(select(Patient.code).where(visible(work)))) - {*codes, replaced}
    first = {_shape(code): code for code in sorted(seen)}
    pairs = ((code, first.setdefault(_shape(code), code)) for code in codes)
    return [(code, other) for code, other in pairs if code != other]


def ask_if_similar(work: Work, code: str, replaced: str = "") -> None:
    """Raise `SimilarIdError` if a new ID resembles that of one of the actor's patients."""
    code = clean_code(code)
    if code != replaced:
        for _code, other in similar_pairs(work, [code], replaced):
            raise SimilarIdError(WARNING, code=code, other=other)


class Identity(NamedTuple):
    """A patient's ID, with the details that tell one person from another."""

    code: str
    name: str
    born_on: dt.date | None
    phone: str | None

    @property
    def details(self) -> tuple[str, dt.date | None, str | None]:
        """The plain name, day of birth and phone number, by which two people are compared."""
        return plain(self.name), self.born_on, self.phone


def same_people(work: Work, new: Iterable[Identity]) -> dict[str, SimilarIdError]:
    """Return a warning, by ID, for each of these with another's name, birth and number, all three.

    The other is enrolled, or earlier in `new`. They are named only if the actor may see them.
    """
    whole = [each for each in new if all(each.details)]
    query = select(Patient.code, Patient.name, col(Patient.born_on), col(Patient.phone)).where(
        col(Patient.phone).in_({each.phone for each in whole})
    )
    codes = {each.code for each in whole}

    def holders(rows: Iterable[tuple[str, str, dt.date | None, str | None]]) -> dict[object, str]:
        """Return the IDs of these enrolled patients by their details, apart from the new ones."""
        found = (Identity(*row) for row in rows)
        return {each.details: each.code for each in found if each.code not in codes}

    seen = holders(work.session.exec(query.where(visible(work))))
    everyone = holders(work.session.exec(query))
    warnings = {}
    for each in whole:
        other = seen.setdefault(each.details, each.code)
        if other != each.code:
            warnings[each.code] = SimilarIdError(_SAME_PERSON, code=each.code, other=other)
        elif each.details in everyone:
            warnings[each.code] = SimilarIdError(_SAME_AS_UNSEEN, code=each.code)
    return warnings


def ask_if_same_person(work: Work, patient: Patient) -> None:
    """Raise `SimilarIdError` if another record has this patient's name, birth and number."""
    person = Identity(patient.code, patient.name, patient.born_on, patient.phone)
    for warning in same_people(work, [person]).values():
        raise warning
