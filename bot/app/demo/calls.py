"""The demo's answers by telephone."""

import secrets

from sqlmodel import select

from bot.clinic.editions import current_instruments
from bot.clinic.follow_up import in_error, telephone
from bot.clinic.interviews.entry import Entered, Entry, store
from bot.clinic.transaction import Work
from bot.language import Words
from bot.store.people import Patient
from bot.store.records import Sitting


def ring_and_correct(work: Work, patient: Patient, _: Words) -> None:
    """Enter a wrong rating by telephone, mark it as entered in error, and enter it again."""
    in_error.mark_in_error(work, _enter_sleep(work, patient, "9"), _("I pressed the wrong key."))
    _enter_sleep(work, patient, "6")


def _enter_sleep(work: Work, patient: Patient, rating: str) -> int:
    """Store a caregiver's sleep rating as given by telephone, and return its sitting's id."""
    [sleep] = current_instruments(work, ["sleep"])
    form = Entered(sleep, {sleep.items[0].id: rating})
    entry = Entry(secrets.token_hex(8), "telephone", "caregiver", [form])
    store(work, patient, entry)
    interview = telephone.finish(work, patient, entry)
    return work.all(select(Sitting.id).where(Sitting.interview_id == interview.id))[0]
