"""Notification addresses as the use cases see them."""

from functools import partial
from typing import TYPE_CHECKING

from bot.channels.notify.addresses import checked_address, reaches_a_person
from bot.channels.wiring import WiredChannel
from bot.clinic.channel import NOTIFY
from bot.clinic.outbox import payloads, rows
from bot.clinic.outbox.destinations import UnlinkedAddress
from bot.clinic.transaction import Clinic, Work
from bot.language import N_
from bot.store.people import Clinician
from bot.store.queues import Priority

if TYPE_CHECKING:
    from bot.channels.sender import Sender


class Notify(WiredChannel):
    name = NOTIFY
    label = N_("Notification address")
    has_secret_addresses = True

    def checked(self, identifier: str) -> str:
        """Return a notification address in the form to store, or refuse it."""
        return checked_address(identifier, self.settings)

    def reaches_a_person(self, identifier: str) -> bool:
        """Return whether a message to this address can reach someone, with the present settings."""
        return reaches_a_person(identifier, self.settings)

    def shows_details(self, clinician: Clinician) -> bool:
        """Return whether the clinician chose to have names and results in notifications."""
        return clinician.details_in_notifications

    def sender(self, clinic: Clinic) -> "Sender":
        """Return a new sender that keeps to the robots' pace, with eight messages at once."""
        from bot.channels.notify.pace import RobotPace
        from bot.channels.notify.sending import carry
        from bot.channels.sender import Sender

        return Sender(clinic, self.name, partial(carry, clinic), RobotPace(), at_once=8)


def to_apprise(
    work: Work, address: str, title: str, text: str, priority: Priority, **about: int | None
) -> None:
    """Queue a titled message in the outbox for a notification address."""
    to = UnlinkedAddress(NOTIFY, address)
    rows.add(work, to, "message", payloads.TitledMessage(title, text).stored(), priority, **about)
