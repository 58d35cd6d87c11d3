"""Keeps the numbers and addresses that no patient or caregiver is written to at.

A stop belongs to the address, so it holds in every record that has it now or gets it later.
It never holds back a clinician's alerts.
"""

from sqlmodel import col, delete, select

from bot.clinic.contacts import caregivers_of
from bot.clinic.transaction import Work
from bot.links import hashed
from bot.store.access import StopCause, StoppedAddress
from bot.store.people import Caregiver, MergedDetail, Patient


def key_of(identifier: str) -> str:
    """Return the hash that stands for an address, in whichever case it was typed."""
    return hashed(identifier.lower())


def cause_of(work: Work, key: str) -> StopCause | None:
    """Return why an address is stopped, or None if it is not."""
    stop = work.first(select(StoppedAddress).where(StoppedAddress.address_hash == key))
    return stop.cause if stop else None


def stop(work: Work, key: str, cause: StopCause) -> None:
    """Stop messages to patients and caregivers at the address with this key.

    An earlier stop keeps its cause, unless the new one is the holder's own "not for me".
    """
    if cause == "not_for_me":
        lift(work, key)
    if cause_of(work, key) is None:
        work.add(StoppedAddress(address_hash=key, cause=cause))


def lift(work: Work, key: str) -> None:
    """Let an address be written to again."""
    work.session.exec(delete(StoppedAddress).where(col(StoppedAddress.address_hash) == key))


def patients_with(work: Work, key: str) -> set[int]:
    """Return the ids of the patients whose own or caregivers' details hold an address."""
    own = select(Patient.id, Patient.phone, Patient.email, Patient.notify_url)
    caregivers = select(Caregiver.patient_id, Caregiver.phone, Caregiver.email)
    return {
        patient_id
        for patient_id, *identifiers in (*work.session.exec(own), *work.session.exec(caregivers))
        if any(each and key_of(each) == key for each in identifiers)
    }


def forget(work: Work, patient: Patient) -> None:
    """Before an erasure, delete the stops that the clinic chose for this record alone."""
    everyone: list[Patient | Caregiver] = [patient, *caregivers_of(work, patient)]
    merged = select(MergedDetail.value).where(MergedDetail.patient_id == patient.id)
    on_file = [each for details in everyone for each in (details.phone, details.email) if each]
    for key in map(key_of, (*on_file, *work.all(merged))):
        if cause_of(work, key) == "do_not_use" and patients_with(work, key) <= {patient.id}:
            lift(work, key)
