"""Who is signed in from which browser. Every token is kept only as its hash."""

import datetime as dt
from typing import Literal

from sqlalchemy import JSON, Index, UniqueConstraint
from sqlmodel import Field

from bot.instruments.item import Role
from bot.store.base import NEVER_REUSE_IDS, Row, owned_by, refers_to, word

# awaits_code: the password was right. It opens nothing but the page that asks for the code.
SessionKind = Literal["chat", "console", "awaits_code"]
RequestCause = Literal[
    "asked",
    "birth_date",
    "not_for_me",  # said by whoever got their link
    "shared_address",  # it was turned off in another record
    "used_again",  # it is turned off here, and was turned on in another record
    "old_address",  # their chat was joined by way of an address that has since been changed
]
StopCause = Literal["do_not_use", "not_for_me"]


class WebSession(Row, table=True):
    __table_args__ = NEVER_REUSE_IDS

    token_hash: str = Field(unique=True, repr=False)
    kind: SessionKind = word()
    person_id: int = owned_by("person")
    opened_at: dt.datetime
    expires_at: dt.datetime = Field(index=True)  # moves on with each use
    notice: str | None = None  # for the next page to show, once
    bedside_id: int | None = refers_to("conversation")  # being answered on this device
    locked: bool = False  # the device is in a patient's hands
    # The conversations that it opens, if it came by a link. None for all of the person's.
    only_chats: list[int] | None = Field(default=None, sa_type=JSON)


class SignInLink(Row, table=True):
    """Opens one conversation in any browser, as often as wanted, until it expires."""

    conversation_id: int = owned_by("conversation")
    code_hash: str = Field(unique=True, repr=False)
    address_hash: str | None = Field(default=None, repr=False)  # None if a clinician passes it on
    expires_at: dt.datetime = Field(index=True)


class WrongBirthDate(Row, table=True):
    """A failed try, by someone who came by a link."""

    patient_id: int = owned_by("patient")
    key_hash: str = Field(repr=False)  # of where the link was sent, and the date then on file
    at: dt.datetime


class LinkRequest(Row, table=True):
    """Someone cannot get into their chat, or their address is in doubt. The clinic must help."""

    patient_id: int = owned_by("patient")
    conversation_id: int | None = owned_by("conversation")  # none until they have joined
    role: Role = word()
    cause: RequestCause = word()
    at: dt.datetime
    caregiver_id: int | None = owned_by("caregiver")
    channel: str | None = None  # of the address that is in doubt


class StoppedAddress(Row, table=True):
    """A number or address that is sent no prompt, whichever records hold it."""

    address_hash: str = Field(unique=True, repr=False)  # of the address in lower case
    cause: StopCause = word()


class PasswordLink(Row, table=True):
    """Sets a clinician's password once. With no clinician, it creates the first administrator."""

    code_hash: str = Field(unique=True, repr=False)
    clinician_id: int | None = owned_by("clinician")
    expires_at: dt.datetime


class SignInAttempt(Row, table=True):
    """A try at a password or a code, kept until one succeeds or it no longer counts."""

    handle_hash: str = Field(index=True)  # people type their password here by mistake
    at: dt.datetime = Field(index=True)
    source: str = ""  # whose allowance of tries it uses up


class SecondFactor(Row, table=True):
    """A clinician's authenticator app."""

    clinician_id: int = owned_by("clinician")
    secret: str = Field(repr=False)  # codes are computed from it, so it cannot be hashed
    last_step: int  # the half minute of the last code taken; no code up to it works again
    recovery_hashes: list[str] = Field(sa_type=JSON, repr=False)  # of the unused ones


class KnownBrowser(Row, table=True):
    """One in which a clinician has signed in. No one else's guesses count against it."""

    clinician_id: int = owned_by("clinician")
    token_hash: str = Field(repr=False)
    signed_in_at: dt.datetime
    remembered_until: dt.datetime | None = None  # it is asked for no code until then


class Receipt(Row, table=True):
    """Something that the web chat has taken, so that sending it again changes nothing."""

    __table_args__ = (
        UniqueConstraint("conversation_id", "key"),
        Index(None, "conversation_id", "at"),
    )

    conversation_id: int = owned_by("conversation")
    key: str
    at: dt.datetime
