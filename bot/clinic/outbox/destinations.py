"""The kinds of place that an outbox row is queued for.

An `Address` is a row: an account that someone has linked. The other two kinds are never saved.
"""

from dataclasses import dataclass, field
from typing import ClassVar

from bot.store.people import Address


@dataclass(frozen=True)
class UnlinkedAddress:
    """A detail on file, a `notify_url` or a stranger's chat, which no one has linked."""

    channel: str
    identifier: str = field(repr=False)
    person_id: int | None = None  # None for someone who has not joined

    blocked: ClassVar[bool] = False
    agreed_at: ClassVar[None] = None


@dataclass(frozen=True)
class NoAddress:
    """A clinician who cannot be reached yet. What is queued waits for their first address."""

    person_id: int

    # What the waiting row stores.
    channel: ClassVar[str] = ""
    identifier: ClassVar[str] = ""
    blocked: ClassVar[bool] = True


AnyAddress = Address | UnlinkedAddress
Destination = AnyAddress | NoAddress
