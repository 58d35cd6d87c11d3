"""The durable inbox and outbox, and the few facts that a running server leaves for the others."""

import datetime as dt
from enum import IntEnum
from typing import Any, Literal

from sqlalchemy import JSON, BigInteger, Index, UniqueConstraint
from sqlmodel import Field, SQLModel

from bot.store.base import NEVER_REUSE_IDS, Row, owned_by, word


class Priority(IntEnum):
    URGENT = 0
    REPLY = 1
    ROUTINE = 2
    COSMETIC = 3


class Inbox(Row, table=True):
    """One update from Telegram. Its payload is cleared once it is done."""

    __table_args__ = (
        UniqueConstraint("update_id", "checksum"),
        Index(None, "status", "chat_id", "id"),
        NEVER_REUSE_IDS,
    )

    update_id: int = Field(sa_type=BigInteger)
    checksum: int = Field(default=0, sa_type=BigInteger)  # Telegram can use an id a second time
    chat_id: int | None = Field(default=None, index=True, sa_type=BigInteger)
    payload: str = Field(repr=False)
    status: Literal["queued", "done", "failed"] = word("queued")
    attempts: int = 0
    received_at: dt.datetime
    not_before: dt.datetime


class Outbox(Row, table=True):
    """One thing to deliver. `bot.clinic.outbox.payloads` says what each payload holds."""

    __table_args__ = (
        Index(None, "status", "channel", "priority", "id"),
        Index(None, "address", "status"),
        NEVER_REUSE_IDS,
    )

    channel: str = word()  # empty until its reader has an address
    address: str | None = Field(repr=False)  # its identifier in that channel
    person_id: int | None = owned_by("person")
    patient_id: int | None = owned_by("patient")
    alert_id: int | None = owned_by("alert")
    kind: Literal["message", "edit", "chart", "file"] = word()
    priority: int
    payload: dict[str, Any] = Field(sa_type=JSON, repr=False)
    screen: str | None = Field(default=None, index=True)  # which screen it shows, or edits
    # waiting: until the person has an address that takes it.
    status: Literal["waiting", "queued", "sent", "failed"] = word("queued")
    attempts: int = 0
    error: str | None = None
    message_id: int | None = Field(default=None, sa_type=BigInteger)
    created_at: dt.datetime
    not_before: dt.datetime
    sent_at: dt.datetime | None = None


class Fact(SQLModel, table=True):
    name: str = Field(primary_key=True)
    value: str
