"""What the use cases ask of a channel. Each has a subclass, which `bot.app` registers."""

import datetime as dt
import re
from dataclasses import dataclass
from typing import ClassVar

from sqlmodel import Session

from bot.settings import Settings
from bot.store.people import Clinician

NOTIFY = "apprise"  # the stored name of the channel that a `notify_url` belongs to


@dataclass
class Channel:
    name: ClassVar[str]  # stored with its addresses, its messages and the answers given in it
    label: ClassVar[str] = ""  # what the console calls this route, unless it is the name
    identifier_label: ClassVar[str] = ""  # for a person's copy of their data
    has_buttons: ClassVar[bool] = False  # without, it carries only a sentence and a link
    has_edits: ClassVar[bool] = False
    has_pictures: ClassVar[bool] = False
    has_secret_addresses: ClassVar[bool] = False  # which are not kept with a delivered message
    needs_agreement: ClassVar[bool] = False  # an address is used only once it has `agreed_at`
    consent_terms: ClassVar[tuple[str, ...]] = ()  # what its users must know, the chief first
    # The field of a patient's, caregiver's or clinician's details that is their address in it.
    contact_field: ClassVar[str | None] = None
    is_for_alerts_only: ClassVar[bool] = False  # a clinician is sent nothing routine this way
    usual_failures: ClassVar[int] = 0  # of one message, before its route counts as failing

    settings: Settings

    @property
    def is_on(self) -> bool:
        """Return whether this clinic has the channel set up for use."""
        return True

    def checked(self, identifier: str) -> str:
        """Return an identifier as it is to be stored, or refuse it."""
        return identifier

    def reaches_a_person(self, identifier: str) -> bool:
        """Return whether anyone could read what this channel sends to an identifier."""
        return True

    def shows_details(self, clinician: Clinician) -> bool:
        """Return whether names and health details may travel to a clinician this way."""
        return False

    def invitation_link(self, session: Session, code: str) -> str | None:
        """Return a link that uses an invitation in this channel, or None if there is none."""
        return None

    def has_written_since(self, session: Session, identifier: str, at: dt.datetime | None) -> bool:
        """Return whether a message is known to have come from an address at or after `at`."""
        return False

    def erase(
        self, session: Session, mention: re.Pattern[str], involved: list[str], leaving: list[str]
    ) -> None:
        """Delete this channel's own copies of an erased patient's words. By default there are none.

        `involved` holds the identifiers of those who answered for the patient, and `leaving` of
        those among them who have no other role in the clinic.
        """
