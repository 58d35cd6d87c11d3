"""The made-up patient whom a clinician plays to try the chat, so that no real record is touched."""

import re

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.accounts import erasure
from bot.clinic.follow_up import bedside
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.store.access import WebSession
from bot.store.people import Patient, Person
from bot.store.queues import Fact

DEMO_HANDLE = "demo"
DEMO_PASSWORD = "demo_password"  # the name of a Fact that no real clinic has


def is_practice(code: str) -> bool:
    """Return whether an ID is that of a practice patient."""
    return re.fullmatch("PRACTICE-[0-9]+", code) is not None


def practice_ids(work: Work) -> list[int]:
    """Return the ids of all practice patients."""
    query = select(Patient.id, Patient.code).where(col(Patient.code).startswith("PRACTICE-"))
    return [key for key, code in work.all(query) if is_practice(code)]


def begin_practice(work: Work, session: WebSession, trial_edition: str | None = None) -> None:
    """Open a bedside chat with the actor's practice patient, without locking the console.

    The patient is enrolled the first time, and any discharge or death of theirs is cleared. With
    `trial_edition`, the chat asks that edition, which need not be published.
    """
    assert work.actor is not None
    language = work.get(Person, work.actor.person_id).language
    code = f"PRACTICE-{work.actor.id}"
    patient = work.first(select(Patient).where(Patient.code == code, people.visible(work)))
    _ = Words(language)
    patient = patient or people.enrol(work, code, work.actor, language, _("Practice patient"))
    patient.discharged_at = patient.died_on = None
    bedside.begin_visit(work, session, patient, "patient", [], trial_edition)
    session.locked = False


def remove_practice(work: Work, patient: Patient) -> None:
    """Erase a practice patient, and refuse a real one. No administrator is needed for this."""
    if not is_practice(patient.code):
        raise RefusedError(N_("Only an administrator can do that."))
    erasure.erase_patient(work, patient.id)


def credentials(work: Work) -> tuple[str, str] | None:
    """Return the demo's handle and password for its pages to fill in, or None if no demo."""
    password = work.session.get(Fact, DEMO_PASSWORD)
    return (DEMO_HANDLE, password.value) if password else None
