"""Compares the details of two records, joins them, and keeps the values that differed."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from sqlmodel import col, delete, select

from bot import phones
from bot.clinic.accounts.contact_details import MAX_NOTE
from bot.clinic.transaction import Work
from bot.language import LANGUAGES, N_, Words, parse_language
from bot.store.people import MergedDetail, Patient, RouteChoices

# Which of two values stays. With "both", the kept record's is used and the other is shown.
Choice = Literal["both", "kept", "other"]

_LABELS = {
    "name": N_("Name"),
    "born_on": N_("Date of birth"),
    "sex": N_("Sex"),
    "phone": N_("Phone"),
    "email": N_("E-mail"),
    "communication": N_("How they communicate"),
    "stroke_on": N_("Date of stroke"),
    "home_since": N_("Day of discharge"),
    "died_on": N_("Date of death"),
    "language": N_("Language"),
    "timezone": N_("Time zone"),
    "notify_url": N_("Notification address"),
}
_DATES = ("born_on", "stroke_on", "home_since", "died_on")
_SEXES = {"female": N_("Female"), "male": N_("Male"), "other": N_("Other")}


@dataclass(frozen=True)
class Comparison:
    """One detail in both records, in the reader's words. A value that is not given is empty."""

    name: str  # of the patient's column
    label: str
    kept: str
    other: str
    differs: bool


@dataclass(frozen=True)
class OtherValue:
    """A `MergedDetail` in the reader's words."""

    id: int
    code: str
    label: str
    value: str


def differences(kept: Patient, other: Patient) -> dict[str, tuple[str, str]]:
    """Return both values of each detail that the two records give differently."""
    pairs = {name: (_stored(kept, name), _stored(other, name)) for name in _LABELS}
    return {name: pair for name, pair in pairs.items() if all(pair) and pair[0] != pair[1]}


def compare(work: Work, kept: Patient, other: Patient, _: Words) -> list[Comparison]:
    """Return two patient records' details side by side, leaving out those that neither gives."""
    differing = differences(kept, other)
    found = [
        Comparison(
            name,
            _(label),
            _in_words(work, name, _stored(kept, name), _),
            _in_words(work, name, _stored(other, name), _),
            name in differing,
        )
        for name, label in _LABELS.items()
    ]
    return [each for each in found if each.kept or each.other]


def join(work: Work, kept: Patient, other: Patient, choices: Mapping[str, Choice]) -> None:
    """Copy the other patient record's details into the kept one, for a merge.

    Blanks are filled in. Where values differ, `choices` picks one, and by default the other's is
    stored as a second value. Contact choices, pictures and the day of enrolment are combined too.
    """
    differing = differences(kept, other)
    for name in _LABELS:
        choice = choices.get(name, "both") if name in differing else None
        if choice == "other" or not getattr(kept, name):
            setattr(kept, name, getattr(other, name))
        elif choice == "both":
            _keep_both(work, kept, other, name)
    kept.route_choices = stricter_routes(kept.route_choices, other.route_choices)
    kept.pictures = kept.pictures or other.pictures
    kept.pass_on_at = kept.pass_on_at or other.pass_on_at
    kept.enrolled_at = min(kept.enrolled_at, other.enrolled_at)


def _keep_both(work: Work, kept: Patient, other: Patient, name: str) -> None:
    """Keep the other record's differing value: join two notes, or store a second value."""
    both_notes = f"{kept.communication} / {other.communication}"
    if name == "communication" and len(both_notes) <= MAX_NOTE:
        kept.communication = both_notes  # whoever rings them must read both
    else:
        value = _stored(other, name)
        work.add(MergedDetail(patient_id=kept.id, code=other.code, name=name, value=value))


def stricter_routes(kept: RouteChoices | None, other: RouteChoices | None) -> RouteChoices | None:
    """Combine two sets of contact method choices. A method that is off in either stays off."""
    if not (kept and other):
        return kept or other
    off = dict.fromkeys([*kept.get("off", ()), *other.get("off", ())])
    first = dict.fromkeys([*kept.get("first", ()), *other.get("first", ())])
    return {"first": [each for each in first if each not in off], "off": list(off)}


def other_values(work: Work, patient: Patient, _: Words) -> list[OtherValue]:
    """Return the second values that merges left on a record, except those equal to its own now."""
    theirs = select(MergedDetail).where(MergedDetail.patient_id == patient.id)
    return [
        OtherValue(row.id, row.code, _(_LABELS[row.name]), _in_words(work, row.name, row.value, _))
        for row in work.all(theirs.order_by(col(MergedDetail.id)))
        if row.value != _stored(patient, row.name)
    ]


def remove_other_value(work: Work, patient: Patient, detail_id: int) -> None:
    """Delete a second value that a merge left on a patient's record."""
    is_theirs = col(MergedDetail.patient_id) == patient.id
    work.session.exec(delete(MergedDetail).where(is_theirs, col(MergedDetail.id) == detail_id))
    work.audit("edit_patient", patient)


def _stored(patient: Patient, name: str) -> str:
    """Return one of a patient's details as text, or "" if it is not given."""
    return str(getattr(patient, name) or "")


def _in_words(work: Work, name: str, value: str, _: Words) -> str:
    """Return a stored detail as the reader is shown it."""
    if not value:
        return ""
    if name in _DATES:
        return _.date(dt.date.fromisoformat(value))
    match name:
        case "phone":
            return phones.shown(value, work.settings.region)
        case "sex":
            return _(_SEXES[value])
        case "language":
            return LANGUAGES[parse_language(value)]
        case "notify_url":  # the rest may hold a password
            scheme, has_scheme, _rest = value.partition("://")
            return f"{scheme[:12]}://…" if has_scheme else value
    return value
