"""What a clinic has still to do before it takes real patients."""

from dataclasses import dataclass

from sqlmodel import col, select

from bot.clinic.accounts import second_factor
from bot.clinic.attention import log
from bot.clinic.background import health
from bot.clinic.transaction import Work
from bot.language import N_
from bot.store.people import Clinician, Patient


@dataclass(frozen=True)
class StepLeft:
    words: str  # a catalogue entry
    link: str


def steps_left(work: Work) -> list[StepLeft]:
    """Return the steps that are not done yet, in the order in which to do them."""
    settings = work.settings
    admins = select(Clinician.id).where(col(Clinician.is_admin), col(Clinician.active))
    steps = [
        (
            N_("Choose the region, so that patients are shown a crisis line"),
            "#region",
            settings.has_crisis_numbers,
        ),
        (
            N_("Give the clinic’s name and phone number"),
            "#clinic_name",
            settings.clinic_name and settings.clinic_phone,
        ),
        (
            N_("Have the server given an address that phones can reach"),
            "#checks",
            settings.public_url or settings.telegram_bot_token,
        ),
        (
            N_("Choose how alerts reach an administrator"),
            "/console/settings",
            work.first(admins.where(health.is_reachable(work))),
        ),
        (
            N_("See that alerts can reach every clinician who has patients"),
            "/console/staff",
            not health.unreachable_clinicians(work),
        ),
        (N_("Write the steps to take after an alert"), "/console/checklist", log.checklist(work)),
        (N_("Require two-step sign-in"), "/console/staff", second_factor.is_required(work)),
        (N_("Have regular backups turned on"), "#checks", settings.backup_dir),
        (N_("Enrol the first patient"), "/console/patients/new", work.first(select(Patient.id))),
    ]
    return [StepLeft(words, link) for words, link, is_done in steps if not is_done]
