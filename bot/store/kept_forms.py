"""Console forms that were sent after their session had ended, and whose they are."""

import datetime as dt

from sqlalchemy import JSON
from sqlmodel import Field

from bot.store.base import Row, owned_by, refers_to


class FormToken(Row, table=True):
    """The token in the forms of one console session. It outlives the session, and opens no page."""

    clinician_id: int = owned_by("clinician")
    token_hash: str = Field(unique=True, repr=False)
    bedside_id: int | None = refers_to("conversation")  # being answered on that device
    at: dt.datetime


class KeptForm(Row, table=True):
    """A form that waits for its sender to sign in again."""

    clinician_id: int = owned_by("clinician")
    patient_id: int | None = owned_by("patient")
    action: str  # the path to which it was sent
    page: str  # the path and query of the page that shows it
    fields: list[list[str]] = Field(sa_type=JSON, repr=False)  # each name and value, in order
    at: dt.datetime
