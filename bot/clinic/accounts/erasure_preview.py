"""Whom an erasure would remove: enough to prevent a mistake, but nothing of their health."""

import datetime as dt
from dataclasses import dataclass, replace

from sqlalchemy import func
from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.accounts import staff
from bot.clinic.transaction import Work
from bot.errors import FieldError, RefusedError
from bot.language import N_
from bot.store.people import Clinician, Patient
from bot.store.records import Alert, Sitting


@dataclass(frozen=True)
class ToErase:
    """What an administrator is shown of a patient before erasing them."""

    patient_id: int
    code: str
    former_codes: list[str]
    name: str  # mostly hidden, unless `may_read`
    birth_year: int | None
    may_read: bool
    clinician: str
    enrolled_at: dt.datetime
    is_in_follow_up: bool
    results: int
    open_alerts: list[int]  # their ids, oldest first


def preview(work: Work, code: str) -> ToErase:
    """Return and audit what an administrator may know of the patient with this ID, or refuse."""
    patient = _patient(work, code)
    may_read = people.may_read(work, patient)
    results = select(func.count()).where(Sitting.patient_id == patient.id)
    work.audit("preview_erasure", patient)
    return ToErase(
        patient_id=patient.id,
        code=patient.code,
        former_codes=people.former_codes(work, patient),
        name=patient.name if may_read else _masked(patient.name),
        birth_year=patient.born_on.year if patient.born_on else None,
        may_read=may_read,
        clinician=work.get(Clinician, patient.clinician_id).title,
        enrolled_at=patient.enrolled_at,
        is_in_follow_up=patient.discharged_at is None,
        results=work.value(results) or 0,
        open_alerts=open_alerts(work, patient),
    )


def erase_previewed(work: Work, code: str, again: str, patient_id: int, known_alert: int) -> None:
    """Erase the patient who was shown, if their ID was typed again.

    `known_alert` is the newest open alert that the administrator has accepted to lose, or 0. It
    refuses if a newer one is open, or if the ID has come to mean someone else.
    """
    people.require_administrator(work)
    work.exclude_other_writers()
    patient = _patient(work, code)
    if patient.id != patient_id:
        raise RefusedError(N_("That ID now belongs to another record, so nothing was erased."))
    if any(alert > known_alert for alert in open_alerts(work, patient)):
        raise RefusedError(N_("This patient has an open alert, so nothing was erased."))
    staff.erase_confirmed(work, code, again)


def _patient(work: Work, code: str) -> Patient:
    """Return any clinician's patient with this ID to an administrator, or refuse."""
    people.require_administrator(work)
    try:
        return people.patient_called(replace(work, actor=None), code)
    except RefusedError as error:
        raise FieldError("code", error.message, **error.values) from error


def open_alerts(work: Work, patient: Patient) -> list[int]:
    """Return the ids of a patient's alerts that are not closed, oldest first."""
    query = select(Alert.id).where(Alert.patient_id == patient.id, col(Alert.closed_at).is_(None))
    return work.all(query.order_by(col(Alert.id)))


def _masked(name: str) -> str:
    """Return a name with only the first character of each word, as on a ward's public board."""
    return " ".join(word[0] + "*" * (len(word) - 1) for word in name.split())
