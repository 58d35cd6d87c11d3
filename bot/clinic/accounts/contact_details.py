"""Checks and stores whom to contact about a patient. All of it is optional."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, get_args

from bot.clinic.contacts import caregivers_of
from bot.clinic.follow_up import wrong_addresses
from bot.clinic.follow_up.protocol_runs import count_from_stroke
from bot.clinic.outbox import addresses
from bot.clinic.patient_dates import checking_dates
from bot.clinic.people import clean_name
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.phones import clean_phone
from bot.store.people import Caregiver, Patient, Sex

MAX_NOTE = 300
MAX_CAREGIVERS = 10


def clean_email(text: str) -> str | None:
    """Return an e-mail address trimmed, or None if it is empty. Refuse one that is not valid."""
    text = text.strip()
    is_sound = len(text) <= 254 and re.fullmatch(r"[\w.+'%=-]+@[\w-]+(\.[\w-]+)+", text)
    if text and not is_sound:
        raise RefusedError(N_("'{text}' is not an e-mail address."), text=text[:40])
    return text or None


def clean_note(text: str) -> str | None:
    """Return a note on communication on one line, or None if empty. Refuse one too long."""
    text = " ".join(text.split())
    if len(text) > MAX_NOTE:
        raise RefusedError(N_("The note on communication has at most {n} characters."), n=MAX_NOTE)
    return text or None


def _phone(work: Work, text: str, stored: str | None) -> str | None:
    """Return a typed phone number cleaned, or unchecked if it is the stored one.

    A stored number that the library does not know must not prevent other changes.
    """
    return stored if text == stored else clean_phone(text, work.settings.region)


def set_details(work: Work, patient: Patient, **given: Any) -> None:
    """Check and store a patient's contact details, sex, and dates of birth and stroke.

    Only the given ones change, and an empty value removes one. A new date of stroke moves the
    protocols that count from it. Links sent to a replaced number or address stop working.
    """
    cleaners: dict[str, Any] = {
        "phone": lambda text: _phone(work, text, patient.phone),
        "email": clean_email,
        "communication": clean_note,
        "sex": lambda text: text if text in get_args(Sex) else None,
        "born_on": lambda day: day,
    }
    with checking_dates(work, patient), _following_changes(work, patient, None):
        if "stroke_on" in given:
            count_from_stroke(work, patient, given.pop("stroke_on"))
        for name, value in given.items():
            setattr(patient, name, cleaners[name](value))


def save_caregiver(
    work: Work, patient: Patient, caregiver: Caregiver | None, typed: Mapping[str, str]
) -> Caregiver | None:
    """Add a caregiver to the record, or change one, and return them.

    With every field empty they are removed, though they keep any access, and None is returned.
    Links sent to a replaced number or address stop working, and an entry that now describes another
    person is unlinked from its chat. Refuses bad details, or too many caregivers.
    """
    fields = {
        "name": clean_name(typed["name"]),
        "relationship": clean_name(typed["relationship"]),
        "phone": _phone(work, typed["phone"], caregiver.phone if caregiver else None),
        "email": clean_email(typed["email"]),
    }
    if not any(fields.values()):
        if caregiver:
            work.session.delete(caregiver)
        return None
    if caregiver is None and len(caregivers_of(work, patient)) >= MAX_CAREGIVERS:
        raise RefusedError(N_("A patient has at most {n} caregivers."), n=MAX_CAREGIVERS)
    if caregiver is None:
        return work.add(Caregiver(patient_id=patient.id).sqlmodel_update(fields))
    if _is_someone_else(caregiver, fields):
        # Otherwise the new person would be sent links to the earlier caregiver's chat.
        caregiver.conversation_id = None
    with _following_changes(work, patient, caregiver):
        return work.add(caregiver.sqlmodel_update(fields))


def _is_someone_else(caregiver: Caregiver, fields: Mapping[str, str | None]) -> bool:
    """Return whether an edit replaces both a caregiver's name and their phone or e-mail.

    For a caregiver with no name, the relationship is compared instead.
    """

    def is_replaced(name: str) -> bool:
        """Return whether this detail had a value and is given another, ignoring case."""
        old = getattr(caregiver, name)
        new = fields[name]
        return bool(old and new and old.lower() != new.lower())

    who = "name" if caregiver.name else "relationship"
    return is_replaced(who) and (is_replaced("phone") or is_replaced("email"))


@contextmanager
def _following_changes(work: Work, patient: Patient, caregiver: Caregiver | None) -> Iterator[None]:
    """After the block, cancel links and prompts sent to a number or address that it replaced.

    It watches the caregiver's details, or with None the patient's. A removal counts too.
    """
    before = addresses.from_details(work, caregiver or patient, None)
    yield
    after = addresses.from_details(work, caregiver or patient, None)
    kept = {each.identifier.lower() for each in after}
    for address in before:
        if address.identifier.lower() not in kept:
            wrong_addresses.follow_change(work, patient, caregiver, address)


def caregiver_numbered(work: Work, patient: Patient, number: int) -> Caregiver:
    """Return the patient's caregiver with this id, or refuse."""
    for caregiver in caregivers_of(work, patient):
        if caregiver.id == number:
            return caregiver
    raise RefusedError(N_("That person no longer answers for this patient."))
