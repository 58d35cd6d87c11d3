"""What was asked, what was answered, and the alerts that followed."""

import datetime as dt
from typing import Any, Literal

from sqlalchemy import JSON, Column, Index
from sqlmodel import Field, SQLModel

from bot.instruments.item import Respondent, Role
from bot.language import Language
from bot.store.base import BIG_ID, NEVER_REUSE_IDS, Row, owned_by, refers_to, word

# The start of a schedule that waits for its day. Like any schedule whose day is far off, it runs,
# can be ended, and asks nothing.
DAY_NOT_KNOWN = dt.date(3000, 1, 1)


class Edition(SQLModel, table=True):
    """An instrument exactly as it was asked, so that editing a flow changes no result."""

    id: str = Field(primary_key=True)
    flow: str
    definition: str


class OwnFlow(SQLModel, table=True):
    """A questionnaire that the clinic made in the console."""

    id: str = Field(primary_key=True)
    edition: str | None = Field(default=None, foreign_key="edition.id")  # the one that is published
    draft: dict[str, Any] | None = Field(default=None, sa_type=JSON)  # changes not yet published


class OwnPlan(SQLModel, table=True):
    """A protocol that the clinic made in the console."""

    id: str = Field(primary_key=True)
    definition: dict[str, Any] = Field(sa_type=JSON)
    revision: int = 1  # counts its saves, so that one editor cannot overwrite another unseen
    is_removed: bool = False  # from the choices; those who are on it go on


class Wording(SQLModel, table=True):
    """A clinic's own words for an instrument, by the id of each text and then by language."""

    flow: str = Field(primary_key=True)
    name: str
    texts: dict[str, dict[str, str]] = Field(sa_type=JSON)
    imported_at: dt.datetime


class TableChoices(SQLModel, table=True):
    """What an imported table's columns and labels mean. Its words are kept only as hashes."""

    key: str = Field(primary_key=True)
    choices: dict[str, Any] = Field(sa_type=JSON)


class Schedule(Row, table=True):
    """Makes requests as they fall due."""

    __table_args__ = NEVER_REUSE_IDS

    patient_id: int = owned_by("patient")
    protocol: str | None = None  # none for a plain repeat
    steps: list[dict[str, Any]] = Field(sa_type=JSON)  # a copy, so editing the file moves no date
    role: Role | None = word(None)
    starts_on: dt.date
    # Without it, a protocol counts from discharge.
    counts_from: Literal["stroke", "admission", "enrolment"] | None = word(None)
    next_on: dt.date  # in the patient's calendar; once it has ended, the first day not asked
    next_at: dt.datetime | None = Field(default=None, index=True)  # none once it has ended
    is_replaced: bool = False  # by a later run of its protocol
    # Its protocol's steps that depend on a result. Each schedule of a run has them all.
    rules: list[dict[str, Any]] | None = Field(
        default=None, sa_column=Column(JSON(none_as_null=True))
    )
    version: str | None = None  # of its protocol
    chosen_role: Role | None = word(None)  # at its protocol's start, for the steps that name none

    @property
    def is_waiting(self) -> bool:
        """Whether the day that it counts from has not been given yet."""
        return self.starts_on == DAY_NOT_KNOWN


class Assignment(Row, table=True):
    """One request for answers."""

    __table_args__ = (
        Index(None, "patient_id", "status"),
        Index(None, "closed_at", "overdue_at", "patient_id"),
        NEVER_REUSE_IDS,
    )

    patient_id: int = owned_by("patient")
    schedule_id: int | None = refers_to("schedule")
    time_point: str = ""
    flows: list[str] = Field(sa_type=JSON)
    role: Role | None = word(None)  # who must answer; else the patient or a caregiver
    conversation_id: int | None = refers_to("conversation")  # for this conversation alone
    status: Literal["open", "done", "missed", "cancelled"] = word("open")
    due_at: dt.datetime
    closed_at: dt.datetime | None = None
    # The instruments that a result on paper, by telephone or from a clinician has fulfilled.
    fulfilled: list[str] | None = Field(default=None, sa_column=Column(JSON(none_as_null=True)))
    settle_at: dt.datetime | None = Field(default=None, index=True)  # if that may be out of date
    # If a clinician asked for it there and then: the patient's last sitting, which is too old.
    after_sitting: int | None = Field(default=None, sa_type=BIG_ID)
    # If a step that depends on a result asked for it: that result's sitting.
    caused_by: int | None = Field(default=None, sa_type=BIG_ID)
    # A prompt is the invitation, a reminder, or the turn to the caregivers.
    prompts: int = 0
    prompt_at: dt.datetime | None = Field(default=None, index=True)
    prompted_at: dt.datetime | None = None
    routes: str | None = None  # the channels of its prompts, with spaces between, the latest last
    retract_at: dt.datetime | None = Field(default=None, index=True)  # if still unsent by then
    overdue_at: dt.datetime | None = None
    digest_at: dt.datetime | None = Field(default=None, index=True)


class Interview(Row, table=True):
    """The sittings that one person went through together. They share one summary."""

    __table_args__ = (
        Index(None, "seen_at", "reported_at", "patient_id"),
        Index(None, "worse", "reported_at", "patient_id"),
        NEVER_REUSE_IDS,
    )

    patient_id: int = owned_by("patient")
    conversation_id: int | None = refers_to("conversation")  # none for a paper form
    assignment_id: int | None = refers_to("assignment")
    editions: list[str] = Field(sa_type=JSON)  # all that were to be asked
    started_at: dt.datetime
    ended_at: dt.datetime | None = None
    reported_at: dt.datetime | None = Field(default=None, index=True)
    seen_at: dt.datetime | None = None  # in the console
    reviewed_at: dt.datetime | None = None  # a clinician said so, which takes it off Today
    worse: bool = False  # a score has moved by its threshold, the wrong way
    # Set while `worse` may be out of date, as after an import or a change of threshold.
    compare_at: dt.datetime | None = Field(default=None, index=True)
    remind_at: dt.datetime | None = Field(default=None, index=True)  # if left half done
    digest_at: dt.datetime | None = Field(default=None, index=True)  # its summary waits until then
    # For answers that a clinician entered: their handle, and what tells a form that is sent twice.
    entered_by: str | None = None
    entry_key: str | None = None
    consent_version: int | None = None  # of the clinic's own text, as its respondent had agreed


class Sitting(Row, table=True):
    """One instrument, answered once. Its scores follow from its answers and its edition."""

    __table_args__ = (Index(None, "patient_id", "flow", "started_at"), NEVER_REUSE_IDS)

    interview_id: int = owned_by("interview")
    patient_id: int = owned_by("patient")
    flow: str
    edition: str = Field(foreign_key="edition.id")
    status: Literal["in_progress", "completed", "incomplete"] = word("in_progress")
    origin: Literal["chat", "paper", "telephone", "console"] = word("chat")
    respondent: Respondent = word()
    language: Language = word()
    started_at: dt.datetime
    ended_at: dt.datetime | None = None
    # Once it is marked as entered in error: when, by whose handle, and why.
    error_at: dt.datetime | None = None
    error_by: str | None = None
    error_reason: str | None = Field(default=None, repr=False)
    pictures: bool = False  # picture support was on for at least one answer
    time_point: str | None = None  # as its paper form gave it, such as 4w or admission
    rater: str | None = None  # who made a clinician's assessment, if not the one who entered it


class SittingScores(SQLModel, table=True):
    """A sitting's scores, kept to make outcomes quick. They can be rebuilt from its answers."""

    sitting_id: int = Field(
        primary_key=True, foreign_key="sitting.id", ondelete="CASCADE", sa_type=BIG_ID
    )
    answers: int  # how many it had. Answers are only ever added, so another count means stale
    scores: dict[str, Any] = Field(sa_type=JSON, repr=False)  # those that have a value, by id
    rated: dict[str, int] = Field(sa_type=JSON, repr=False)  # the items' values that count


class Answer(Row, table=True):
    """Append-only: a later answer to the same question supersedes this one."""

    sitting_id: int = owned_by("sitting")
    question: str
    code: str = Field(repr=False)
    raw: str | None = Field(default=None, repr=False)
    respondent: Respondent = word()
    language: Language = word()
    channel: str
    at: dt.datetime
    # Whose earlier answer this one confirms.
    source: Respondent | None = word(None)
    source_at: dt.datetime | None = None


class Note(Row, table=True):
    """Something sent that was neither an answer nor a command."""

    __table_args__ = (
        Index(None, "seen_at", "at", "patient_id"),
        Index(None, "handled_at", "patient_id"),
        Index(None, "handled_at", "escalated_at"),
    )

    patient_id: int = owned_by("patient")
    conversation_id: int | None = refers_to("conversation")
    interview_id: int | None = refers_to("interview")
    role: Role = word()
    kind: str
    text: str = Field(repr=False)
    message_key: str | None = None  # by which an AlertQuote refers to it
    # The item that was being asked.
    edition: str | None = Field(default=None, foreign_key="edition.id")
    item: str | None = None
    at: dt.datetime
    reported_at: dt.datetime | None = None
    seen_at: dt.datetime | None = None
    # Whatever its kind, and with or without words, it is listed until it is handled.
    handled_at: dt.datetime | None = None
    handled_by: int | None = refers_to("clinician", index=False)
    escalate_at: dt.datetime | None = Field(default=None, index=True)
    escalated_at: dt.datetime | None = None


class Recording(Row, table=True):
    """What became of a voice message, and the work that is still to be done on it."""

    __table_args__ = NEVER_REUSE_IDS

    note_id: int = owned_by("note")
    channel: str
    screen: int | None = None  # under which it was spoken
    source: str | None = Field(default=None, repr=False)  # the channel's name for it, until fetched
    status: Literal["fetching", "kept", "too_long", "lost"] = word()
    transcript: str | None = Field(default=None, repr=False)  # empty if no voice was detected
    is_playable: bool = True  # in a browser
    # For fetching it, and then for transcribing it.
    attempts: int = 0
    due_at: dt.datetime | None = Field(default=None, index=True)


class Audio(Row, table=True):
    """A recording's sound, apart from it so that lists do not read it."""

    recording_id: int = owned_by("recording")
    content: bytes = Field(repr=False)


class Alert(Row, table=True):
    __table_args__ = (Index(None, "closed_at", "escalated_at"), NEVER_REUSE_IDS)

    patient_id: int = owned_by("patient")
    conversation_id: int | None = refers_to("conversation")
    sitting_id: int | None = refers_to("sitting")
    kind: Literal["self_harm", "emergency", "read_soon", "flag"] = word()
    respondent: Respondent = word()
    words: str | None = Field(default=None, repr=False)
    # For a flow's own rule: the item or score, and the figure that met the rule.
    edition: str | None = Field(default=None, foreign_key="edition.id")
    subject: str | None = None
    figure: float | None = Field(default=None, repr=False)
    # The gravest reply to each safety question, and every question and reply in order.
    safe_now: str | None = None
    has_company: str | None = None
    safety_replies: list[list[str]] | None = Field(default=None, sa_type=JSON, repr=False)
    raised_at: dt.datetime
    sounded_at: dt.datetime | None = None  # when it last began to wait for acknowledgement
    repeat_at: dt.datetime | None = Field(default=None, index=True)
    escalated_at: dt.datetime | None = None
    acknowledged_at: dt.datetime | None = None
    acknowledged_by: int | None = refers_to("clinician", index=False)
    closed_at: dt.datetime | None = Field(default=None, index=True)
    closed_by: int | None = refers_to("clinician", index=False)
    closing_note: str | None = Field(default=None, repr=False)


class AlertQuote(Row, table=True):
    """Says that an alert holds the words of a message, which may also be stored as a Note."""

    alert_id: int = owned_by("alert")
    message_key: str


class Reply(Row, table=True):
    """What a clinician wrote to the patient or a caregiver."""

    __table_args__ = NEVER_REUSE_IDS

    patient_id: int = owned_by("patient")
    conversation_id: int | None = refers_to("conversation")
    clinician_id: int | None = refers_to("clinician", index=False)
    alert_id: int | None = refers_to("alert")
    role: Role = word()  # of its reader
    text: str = Field(repr=False)
    at: dt.datetime
    delivered_at: dt.datetime | None = None  # to a messenger, which does not say if it was read
    seen_at: dt.datetime | None = None  # in a browser
    handled_at: dt.datetime | None = None  # by a clinician, after its chat ended with it unread


class LogEntry(Row, table=True):
    """A clinician's record of a call, a note, or a step of the clinic's checklist for alerts."""

    patient_id: int = owned_by("patient")
    clinician_id: int | None = refers_to("clinician", index=False)
    alert_id: int | None = refers_to("alert")
    kind: Literal["note", "step", "no_answer", "spoke_to_patient", "spoke_to_caregiver"] = word()
    text: str = Field(default="", repr=False)
    at: dt.datetime
    form_key: str | None = None  # tells a form that is sent twice from a second call


class ChatLine(Row, table=True):
    """The web chat's history. Telegram keeps its own."""

    conversation_id: int = owned_by("conversation")
    kind: Literal["said", "urgent", "record", "typed"] = word()
    html: str = Field(repr=False)
    # Both are None in a line that a release stored, where they are only within `html`.
    answer: str | None = Field(default=None, repr=False)  # a record's chosen answer, as HTML
    numbers: list[str] | None = Field(default=None, sa_type=JSON)  # those that advice gives
    at: dt.datetime
