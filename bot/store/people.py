"""Who is in the clinic, and who may speak for whom."""

import datetime as dt
from collections.abc import Callable
from typing import Any, Literal

from sqlalchemy import JSON, BigInteger, String, UniqueConstraint, cast, event, func
from sqlalchemy.orm import deferred
from sqlmodel import Field, Relationship, SQLModel, col, select

from bot.instruments.item import Role
from bot.language import Language
from bot.store.base import BIG_ID, NEVER_REUSE_IDS, Row, owned_by, refers_to, word
from bot.store.search_key import search_key, sort_key

Sex = Literal["female", "male", "other"]
RouteChoices = dict[str, list[str]]  # names of channels: those to try "first", and those "off"


class Address(Row, table=True):
    """Where a person is reached in one channel."""

    __table_args__ = (
        UniqueConstraint("channel", "identifier"),
        UniqueConstraint("person_id", "channel"),
    )
    person_id: int = owned_by("person")
    channel: str
    identifier: str = Field(repr=False)  # the channel's own, such as a chat's number
    blocked: bool = False  # the channel refuses our messages to them
    focus: int | None = Field(default=None, sa_type=BIG_ID)  # the last conversation shown there
    prompt: str | None = None  # what a clinician was asked to type next
    prompt_at: dt.datetime | None = None
    # In a channel that needs it: when they last agreed to reminders there, or else declined them.
    agreed_at: dt.datetime | None = None
    declined_at: dt.datetime | None = None


class Person(Row, table=True):
    """One human, in any number of channels. Their row is locked for each of their turns."""

    __table_args__ = NEVER_REUSE_IDS

    language: Language = word()
    addresses: list[Address] = Relationship(
        cascade_delete=True, passive_deletes=True, sa_relationship_kwargs={"order_by": "Address.id"}
    )

    def address_in(self, channel: str | None) -> Address | None:
        """Return the person's address in this channel, even if it is blocked, or None."""
        return next((each for each in self.addresses if each.channel == channel), None)


# Programs written for the first release read these two from a person.
for _name, _column in (
    ("chat_id", cast(col(Address.identifier), BigInteger)),
    ("blocked", col(Address.blocked)),
):
    _own = select(_column).where(Address.person_id == Person.id, Address.channel == "telegram")
    setattr(Person, _name, deferred(_own.correlate_except(Address).scalar_subquery()))


class Clinician(Row, table=True):
    __table_args__ = NEVER_REUSE_IDS

    handle: str = Field(unique=True)
    name: str = ""
    person_id: int = Field(foreign_key="person.id", unique=True, sa_type=BIG_ID)
    is_admin: bool = False
    is_observer: bool = False  # sees the outcomes' figures, and nothing of any patient
    active: bool = True
    password_hash: str | None = Field(default=None, repr=False)
    backup_id: int | None = refers_to("clinician", index=False)
    notify_url: str | None = Field(default=None, repr=False)  # an Apprise address
    details_in_telegram: bool = True
    details_in_notifications: bool = False
    phone: str | None = Field(default=None, repr=False)  # in E.164, for urgent alerts
    digest: bool = False  # routine results come once a day
    leaves_at: dt.datetime | None = Field(default=None, index=True)  # none once they have left
    back_at: dt.datetime | None = Field(default=None, index=True)  # they are away until then
    cover_id: int | None = refers_to("clinician", index=False)

    @property
    def title(self) -> str:
        """Return the name to show, or the handle if there is no name."""
        return self.name or self.handle


# The columns that follow from a patient's name and code.
_KEYS: dict[str, Callable[[str, str], str]] = {
    "search_key": search_key,
    "name_key": lambda name, code: sort_key(name or code),
    "code_key": lambda _name, code: sort_key(code),
}
# PostgreSQL would otherwise sort by the server's language, which may ignore spaces.
_SORTED_BY_BYTES = String().with_variant(String(collation="C"), "postgresql")


def _key_field(column: str, kind: Any = String) -> Any:
    """Return the field for one of `_KEYS`, which is filled however the row is inserted."""

    def first_value(context: Any) -> str:
        row = context.get_current_parameters()
        return _KEYS[column](row["name"], row["code"])

    filled = {"default": first_value}
    return Field(default=None, exclude=True, repr=False, sa_type=kind, sa_column_kwargs=filled)


class Patient(Row, table=True):
    __table_args__ = NEVER_REUSE_IDS

    code: str = Field(unique=True)
    name: str = ""
    language: Language = word()
    timezone: str | None = None  # the clinic's unless given
    clinician_id: int = Field(foreign_key="clinician.id", index=True, sa_type=BIG_ID)
    home_since: dt.date | None = None  # the day of discharge from hospital, for protocols
    notify_url: str | None = Field(default=None, repr=False)
    enrolled_at: dt.datetime
    discharged_at: dt.datetime | None = None  # from follow-up
    search_key: str = _key_field("search_key")
    name_key: str = _key_field("name_key", _SORTED_BY_BYTES)
    code_key: str = _key_field("code_key", _SORTED_BY_BYTES)
    died_on: dt.date | None = None  # `discharged_at` is then set too
    stopped_by_death: dict[str, list[int]] | None = Field(default=None, sa_type=JSON)  # for an undo
    phone: str | None = Field(default=None, repr=False)  # in E.164
    email: str | None = Field(default=None, repr=False)
    born_on: dt.date | None = Field(default=None, repr=False)
    sex: Sex | None = word(None)
    stroke_on: dt.date | None = None
    communication: str | None = Field(default=None, repr=False)  # a note on how to talk with them
    pictures: bool = False  # their chats begin with picture support on
    route_choices: RouteChoices | None = Field(default=None, sa_type=JSON)
    # When questions fell due, no one had joined, and no invitation could be sent.
    pass_on_at: dt.datetime | None = Field(default=None, index=True)

    @property
    def title(self) -> str:
        """Return the name with the code in brackets, or the code alone."""
        return f"{self.name} ({self.code})" if self.name else self.code


class Stay(Row, table=True):
    """One stay in hospital. The latest one's discharge is also the patient's `home_since`."""

    __table_args__ = NEVER_REUSE_IDS

    patient_id: int = owned_by("patient")
    admitted_on: dt.date | None = None
    discharged_on: dt.date | None = None
    ward: str = ""


STAYS_IN_ORDER = (func.coalesce(Stay.admitted_on, Stay.discharged_on), col(Stay.id))


class ClinicField(Row, table=True):
    """Something that the clinic records of its patients, such as a diagnosis or a study arm."""

    __table_args__ = NEVER_REUSE_IDS

    name: str = Field(unique=True)
    is_safe: bool = False  # it identifies no one, and so may go into a de-identified export


class FieldValue(Row, table=True):
    """One patient's value of one of the clinic's fields."""

    __table_args__ = (UniqueConstraint("patient_id", "field_id"),)

    patient_id: int = owned_by("patient")
    field_id: int = owned_by("clinicfield")
    value: str = Field(repr=False)


class FormerCode(Row, table=True):
    """An ID that a patient once had, by which they can still be found."""

    patient_id: int = owned_by("patient")
    code: str = Field(unique=True)


class MergedDetail(Row, table=True):
    """A detail of a merged record that differed from the kept record's. It is shown, not used."""

    __table_args__ = NEVER_REUSE_IDS

    patient_id: int = owned_by("patient")
    code: str  # of the record that it came from
    name: str  # of the patient's column
    value: str = Field(repr=False)  # a date is in ISO 8601


class Caregiver(Row, table=True):
    """Someone to contact about a patient, whether or not they have joined the chat."""

    __table_args__ = NEVER_REUSE_IDS

    patient_id: int = owned_by("patient")
    name: str = Field(default="", repr=False)
    relationship: str = ""
    phone: str | None = Field(default=None, repr=False)  # in E.164
    email: str | None = Field(default=None, repr=False)
    conversation_id: int | None = refers_to("conversation")  # once they have joined
    route_choices: RouteChoices | None = Field(default=None, sa_type=JSON)

    @property
    def title(self) -> str:
        """Return the name with the relationship in brackets, or whichever is known."""
        both = self.name and self.relationship
        return f"{self.name} ({self.relationship})" if both else self.name or self.relationship


@event.listens_for(Patient, "before_update")
def _renew_keys(_mapper: object, _connection: object, patient: Patient) -> None:
    """Work out a patient's keys again from the name and code, before each update."""
    for column, key_of in _KEYS.items():
        setattr(patient, column, key_of(patient.name, patient.code))


class Share(Row, table=True):
    """A colleague who also sees a patient."""

    __table_args__ = (UniqueConstraint("patient_id", "clinician_id"),)

    patient_id: int = owned_by("patient")
    clinician_id: int = owned_by("clinician")
    # They were away when a merge took the patient from them. Their cover stands in until then.
    covered_until: dt.datetime | None = None


class Conversation(Row, table=True):
    """One person's right to answer for one patient, and where their interview stands."""

    __table_args__ = NEVER_REUSE_IDS

    person_id: int = owned_by("person")
    patient_id: int = owned_by("patient")
    role: Role = word()
    state: dict[str, Any] = Field(sa_type=JSON, repr=False)
    phase: str  # a copy from the state, for queries
    interview_id: int | None = Field(default=None, sa_type=BIG_ID)
    sitting_id: int | None = Field(default=None, sa_type=BIG_ID)
    shown_at: dt.datetime  # when the live screen appeared
    active_at: dt.datetime  # when the person last did anything
    postponed_at: dt.datetime | None = None  # when they last chose Later or Pause
    report_at: dt.datetime | None = Field(default=None, index=True)  # if left unfinished
    expires_at: dt.datetime | None = Field(default=None, index=True)
    # When a prompt could not reach them, so that the clinic must pass it on.
    pass_on_at: dt.datetime | None = Field(default=None, index=True)
    withdrawn_at: dt.datetime | None = None  # until they consent again
    linked_at: dt.datetime
    revoked_at: dt.datetime | None = None
    bedside: bool = False  # on a clinician's device, for one visit
    trial_edition: str | None = None  # a draft that an administrator tries as the practice patient
    # Of the invitations that led here, since people find their way back by them.
    link_hashes: list[str] | None = Field(default=None, sa_type=JSON, repr=False)
    route_choices: RouteChoices | None = Field(default=None, sa_type=JSON)  # if not in the details


class Prompt(Row, table=True):
    """One try at telling someone that something waits, by one route."""

    __table_args__ = NEVER_REUSE_IDS

    patient_id: int = owned_by("patient")
    conversation_id: int | None = owned_by("conversation")  # none until they have joined
    caregiver_id: int | None = owned_by("caregiver")  # for a caregiver who has not
    channel: str
    news: str
    at: dt.datetime = Field(index=True)
    has_failed: bool = False


class Consent(Row, table=True):
    conversation_id: int = owned_by("conversation")
    version: int
    given: bool
    language: Language = word()
    channel: str
    at: dt.datetime
    own_version: int | None = None  # of the clinic's own text, if the screen had one


class ConsentText(SQLModel, table=True):
    """One published version of the clinic's own text of consent. It never changes."""

    version: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    texts: dict[Language, str] = Field(sa_type=JSON)
    asks_again: bool  # those who agreed before it must agree to it
    published_at: dt.datetime
    published_by: str  # a handle


class Invitation(Row, table=True):
    code_hash: str = Field(unique=True)
    role: Role = word()
    patient_id: int | None = owned_by("patient")
    person_id: int | None = owned_by("person")  # adds a channel to someone who is already linked
    caregiver_id: int | None = owned_by("caregiver")  # whom it is meant for
    # The number or address, if Rehabot sent the invitation.
    sent_to: str | None = Field(default=None, repr=False)
    expires_at: dt.datetime
    used_at: dt.datetime | None = None


class AuditEntry(Row, table=True):
    """Holds ids and no reference, so that it outlives an erasure and says nothing of health."""

    at: dt.datetime
    actor: str  # a clinician's handle; empty for the command line
    action: str
    patient_id: int | None = Field(default=None, index=True, sa_type=BIG_ID)
    detail: str = ""
