"""A clinician's route that takes or refuses what is queued for it."""

from bot.app import failures
from bot.clinic import people
from bot.clinic.background import delivery
from bot.clinic.background.delivery import Outcome
from bot.store.queues import Priority

RISK = "I want to kill myself"


def send(ward, channel, status="sent"):
    """Gives the address and the words of what was due."""
    with ward.work(read_only=True) as work:
        parcels = delivery.next_parcels(work, channel, {}, Priority.COSMETIC, 64)
    due = [(each.row.address, each.row.payload["text"]) for each in parcels if not each.instead]
    with ward.work() as work:
        outcomes = [(each, each.instead or Outcome(status, at=work.now)) for each in parcels]
        delivery.settle(work, outcomes, work.now)
    return due


def set_address(ward, address):
    with ward.work() as work:
        people.clinician_called(work, "doctor").notify_url = address


def retry(ward, *names):
    with ward.work() as work:
        return failures.retry(work, list(names))[0]
