"""What a channel brings to the server, the pages and `rehabot doctor`, once `bot.app` lists it.

Every command imports a channel's class, so these members import what is slow inside themselves.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Literal

from bot.clinic.channel import Channel
from bot.clinic.outbox.destinations import AnyAddress
from bot.clinic.transaction import Clinic, Work
from bot.language import Words

if TYPE_CHECKING:
    from fastapi import FastAPI

    from bot.channels.sender import Sender


@dataclass(frozen=True)
class Finding:
    """What one check found. Its texts are English: each a catalogue entry, or a `Phrase`."""

    grade: Literal["ok", "warn", "FAULT"]
    subject: str
    text: str
    mend: str = ""

    def translated(self, _: Words) -> "Finding":
        """Return the finding in a reader's language. What another program said stays as it is."""
        return Finding(self.grade, _.phrase(self.subject), _.phrase(self.text), _.phrase(self.mend))


@dataclass(frozen=True)
class Tried:
    route: str
    cause: str | None  # None if the service took the message
    is_unconfirmed: bool = False  # in spite of the cause, it may have arrived


class WiredChannel(Channel):
    # By the page that includes it ("chat" or "settings"), a template's path under bot/channels.
    page_parts: ClassVar[Mapping[str, str]] = {}
    findings_call_outside: ClassVar[bool] = False  # so the console asks for them only on a button

    def sender(self, clinic: Clinic) -> "Sender | None":
        """Return the sender that empties this channel's outbox, or None if it brings none."""
        return None

    def add_pages(self, app: "FastAPI") -> None:
        """Add this channel's routes and middleware, if any, to the web application."""

    def form_targets(self) -> list[str]:
        """Return other origins to which a form's redirects may lead, since browsers check them."""
        return []

    def findings(self, work: Work) -> Iterable[Finding]:
        """Return what `rehabot doctor` reports about this channel, even when it is off."""
        return ()

    def try_address(self, clinic: Clinic, address: AnyAddress, _: Words) -> Tried | None:
        """Send a clinician a test at once and return how it went, or None if there is no test."""
        return None


def wired_channels(clinic: Clinic, *, also_off: bool = False) -> list[WiredChannel]:
    """Return the clinic's `WiredChannel`s that are on, or with `also_off` all of them."""
    wired = (each for each in clinic.channels.values() if isinstance(each, WiredChannel))
    return [each for each in wired if each.is_on or also_off]
