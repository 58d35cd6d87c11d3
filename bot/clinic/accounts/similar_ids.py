"""Patients' IDs that are easily taken for one another, such as 42 and 0042, or a007 and A007."""

import re
from collections.abc import Iterable

from sqlmodel import select

from bot.clinic.people import clean_code, visible
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Patient

WARNING = N_("'{code}' looks like the ID '{other}'. Check that they are different patients.")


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
