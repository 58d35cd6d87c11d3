"""Compares the details of two records, joins them, and keeps the values that differed."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from pydantic import TypeAdapter
from sqlmodel import col, delete, select

from bot import phones
from bot.clinic import fields, stays
from bot.clinic.accounts import merged_stays
from bot.clinic.accounts.contact_details import MAX_NOTE
from bot.clinic.stays import StayDetails
from bot.clinic.transaction import Work
from bot.language import LANGUAGES, N_, Words, parse_language
from bot.store.people import FieldValue, MergedDetail, Patient, RouteChoices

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
_STAY = "stay"  # the name of a `MergedDetail` that holds a stay, as JSON
_STAY_JSON = TypeAdapter(StayDetails)
_DATES = ("born_on", "stroke_on", "home_since", "died_on")
_SEXES = {"female": N_("Female"), "male": N_("Male"), "other": N_("Other")}


@dataclass(frozen=True)
class Comparison:
    """One detail in both records, in the reader's words. A value that is not given is empty."""

    name: str  # of the patient's column, or a field's `detail_name`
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


def differences(work: Work, kept: Patient, other: Patient) -> dict[str, tuple[str, str]]:
    """Return both values of each detail or field that the two records give differently.

    The discharges of two separate stays are no difference.
    """
    pairs = _pairs(work, kept, other)
    if not merged_stays.is_discharge_disputed(*(stays.details_of(work, e) for e in (kept, other))):
        del pairs["home_since"]
    return {name: pair for name, pair in pairs.items() if all(pair) and pair[0] != pair[1]}


def _pairs(work: Work, kept: Patient, other: Patient) -> dict[str, tuple[str, str]]:
    """Return two records' values of every detail and field, by name."""
    one, two = (_all_stored(work, each) for each in (kept, other))
    return {name: (one.get(name, ""), two.get(name, "")) for name in one | two}


def compare(work: Work, kept: Patient, other: Patient, _: Words) -> list[Comparison]:
    """Return two patient records' details side by side, leaving out those that neither gives."""
    differing = differences(work, kept, other)
    labels = _labels(work, _)
    found = [
        Comparison(
            name,
            labels[name],
            _in_words(work, name, own, _),
            _in_words(work, name, theirs, _),
            name in differing,
        )
        for name, (own, theirs) in _pairs(work, kept, other).items()
    ]
    return [each for each in found if each.kept or each.other]


def join(work: Work, kept: Patient, other: Patient, choices: Mapping[str, Choice]) -> None:
    """Move the other patient record's details, stays and fields into the kept one, for a merge.

    Blanks are filled in. Where values differ, `choices` picks one, and by default the other's is
    stored as a second value. Contact choices, pictures and the day of enrolment are combined too.
    """
    chosen = {name: choices.get(name, "both") for name in differences(work, kept, other)}
    for name in (each for each in _LABELS if each != "home_since"):
        if chosen.get(name) == "other" or not getattr(kept, name):
            setattr(kept, name, getattr(other, name))
        elif chosen.get(name) == "both":
            _keep_both(work, kept, other, name)
    _join_stays(work, kept, other, chosen.get("home_since"))
    _join_fields(work, kept, other, chosen)
    kept.route_choices = stricter_routes(kept.route_choices, other.route_choices)
    kept.pictures = kept.pictures or other.pictures
    kept.pass_on_at = kept.pass_on_at or other.pass_on_at
    kept.enrolled_at = min(kept.enrolled_at, other.enrolled_at)


def _join_stays(work: Work, kept: Patient, other: Patient, choice: Choice | None) -> None:
    """Give the kept record both records' stays, and store one that does not fit as a second value.

    `choice` is about the day of discharge, and is None if that is not in dispute.
    """
    preferred, second = (other, kept) if choice == "other" else (kept, other)
    joined = merged_stays.joined(*(stays.details_of(work, each) for each in (preferred, second)))
    if choice == "both":
        _keep_both(work, kept, other, "home_since")
    for stay in joined.left_over:
        if not (choice and stay == StayDetails(discharged_on=second.home_since)):
            value = _STAY_JSON.dump_json(stay).decode()
            work.add(MergedDetail(patient_id=kept.id, code=second.code, name=_STAY, value=value))
    stays.store(work, other, [])
    stays.store(work, kept, joined.stays)


def _join_fields(work: Work, kept: Patient, other: Patient, chosen: Mapping[str, Choice]) -> None:
    """Move the other record's values of fields to the kept one, as `chosen` where they differ."""
    taken = {}
    for field, value in fields.values_of(work, other):
        name = fields.detail_name(field)
        if chosen.get(name, "other") == "other":
            taken[kept.id, field.id] = value
        elif chosen[name] == "both":
            work.add(MergedDetail(patient_id=kept.id, code=other.code, name=name, value=value))
    work.session.exec(delete(FieldValue).where(col(FieldValue.patient_id) == other.id))
    fields.store_values(work, taken)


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
    rows = work.all(theirs.order_by(col(MergedDetail.id)))
    if not rows:
        return []
    labels = _labels(work, _)
    own = _all_stored(work, patient)
    return [
        OtherValue(row.id, row.code, labels[row.name], _in_words(work, row.name, row.value, _))
        for row in rows
        if row.value != own.get(row.name)
    ]


def remove_other_value(work: Work, patient: Patient, detail_id: int) -> None:
    """Delete a second value that a merge left on a patient's record."""
    is_theirs = col(MergedDetail.patient_id) == patient.id
    work.session.exec(delete(MergedDetail).where(is_theirs, col(MergedDetail.id) == detail_id))
    work.audit("edit_patient", patient)


def _labels(work: Work, _: Words) -> dict[str, str]:
    """Return the reader's words for every detail and field, by name."""
    own = {fields.detail_name(each): each.name for each in fields.all_fields(work)}
    return {name: _(label) for name, label in _LABELS.items()} | {_STAY: _("Hospital stay")} | own


def _all_stored(work: Work, patient: Patient) -> dict[str, str]:
    """Return a patient's details, and the fields of which they have a value, as text by name."""
    own = {fields.detail_name(field): value for field, value in fields.values_of(work, patient)}
    return {name: _stored(patient, name) for name in _LABELS} | own


def _stored(patient: Patient, name: str) -> str:
    """Return one of a patient's details as text, or "" if it is not given."""
    return str(getattr(patient, name) or "")


def _in_words(work: Work, name: str, value: str, _: Words) -> str:
    """Return a stored detail as the reader is shown it."""
    if not value:
        return ""
    if name in _DATES:
        return _.date(dt.date.fromisoformat(value))
    if name == _STAY:
        return _STAY_JSON.validate_json(value).in_words(_)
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
