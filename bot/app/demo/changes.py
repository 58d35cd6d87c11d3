"""The demo's cover, later start and merged record."""

import datetime as dt

from bot.clinic import people
from bot.clinic.accounts import absence, merging
from bot.clinic.accounts.practice import DEMO_HANDLE
from bot.clinic.follow_up import schedules
from bot.clinic.transaction import Work
from bot.store.people import Clinician, Patient


def go_away(work: Work, colleague: Clinician) -> None:
    """Mark the colleague as away for nine more days, with the demo's clinician as cover."""
    actor = work.actor
    work.actor = colleague
    absence.go_away(work, colleague, work.now.date() + dt.timedelta(days=9), DEMO_HANDLE)
    work.actor = actor


def start_later(work: Work, patient: Patient, days: int) -> None:
    """Schedule a weekly check-in for the patient that begins in this many days."""
    starts = work.now.date() + dt.timedelta(days=days)
    schedules.ask(work, patient, ["checkin"], "1w", starts=starts)


def merge_double(work: Work, patient: Patient, code: str) -> None:
    """Enrol the patient again under `code`, and merge the two records."""
    assert work.actor is not None
    double = people.enrol(work, code, work.actor, patient.language, patient.name)
    merging.merge(work, patient.id, double.id)
