"""The kinds of outbox row, and the only code that knows the keys of their stored JSON.

`read` says what a row holds, and `progress_of` what earlier tries have found. A new kind joins
`Payload`, and mypy then names each `match` that does not handle it.
"""

import base64
from dataclasses import dataclass
from typing import Any, Self, TypedDict, Unpack, assert_never

from sqlmodel import col

from bot.clinic.outbox import notice_sources
from bot.store.queues import Outbox

Stored = dict[str, Any]
Buttons = list[list[list[str]]]  # rows of [label, data]

# For queries. REPLY_ID is the id of the clinician's reply that a row holds.
REPLY_ID = col(Outbox.payload)["reply"].as_integer()
IS_NOTICE = col(Outbox.payload)["notice"].as_string().is_not(None)
IS_NOTICE_OF_RECORD = IS_NOTICE & col(Outbox.payload)[("notice", "details")].as_string().is_(None)


class WrongChannelError(Exception):
    """A row holds something that its channel cannot carry."""


@dataclass(frozen=True)
class ChatMessage:
    """A message in a messenger: a screen, an answer to a command, or a clinician's reply."""

    text: str  # HTML
    buttons: Buttons
    reply_id: int | None = None
    is_new_screen: bool = False  # its delivery starts the tap guard

    def stored(self) -> Stored:
        """Return this payload as the JSON that an outbox row keeps."""
        stored: Stored = {"text": self.text, "buttons": self.buttons}
        if self.reply_id is not None:
            stored["reply"] = self.reply_id
        if self.is_new_screen:
            stored["new_screen"] = True
        return stored


@dataclass(frozen=True)
class ScreenEdit:
    """What replaces a screen that a messenger already shows."""

    text: str  # HTML
    buttons: Buttons

    def stored(self) -> Stored:
        """Return this payload as the JSON that an outbox row keeps."""
        return {"text": self.text, "buttons": self.buttons}


@dataclass(frozen=True)
class Chart:
    """An interview's chart, which is drawn at delivery."""

    interview_id: int
    language: str

    def stored(self) -> Stored:
        """Return this payload as the JSON that an outbox row keeps."""
        return {"interview": self.interview_id, "language": self.language}


@dataclass(frozen=True)
class RecordPdf:
    """The PDF of the row's patient, which is made at delivery."""

    language: str

    def stored(self) -> Stored:
        """Return this payload as the JSON that an outbox row keeps."""
        return {"record_in": self.language}


@dataclass(frozen=True)
class File:
    """A document or a picture."""

    name: str
    encoded: str  # base64

    @classmethod
    def holding(cls, name: str, content: bytes) -> Self:
        """Build the payload for a file with this name and these bytes."""
        return cls(name, base64.b64encode(content).decode())

    def content(self) -> bytes:
        return base64.b64decode(self.encoded)

    def stored(self) -> Stored:
        """Return this payload as the JSON that an outbox row keeps."""
        return {"name": self.name, "content": self.encoded}


@dataclass(frozen=True)
class TitledMessage:
    """A title and plain text, for a channel without buttons."""

    title: str
    text: str
    link: str | None = None  # which ends the text; the first release did not store it apart
    news: str | None = None  # only in a link that was queued without a `Prompt`

    def stored(self) -> Stored:
        """Return this payload as the JSON that an outbox row keeps."""
        stored = {"title": self.title, "text": self.text, "link": self.link, "news": self.news}
        return {key: value for key, value in stored.items() if value is not None}


@dataclass(frozen=True)
class PromptLink:
    """A sentence and a link, which tell a patient or a caregiver that something is waiting."""

    message: TitledMessage
    news: str  # the name of one of `chat_links.NEWS`
    prompt_id: int
    invitation_hash: str | None = None  # for someone who has not joined

    def stored(self) -> Stored:
        """Return this payload as the JSON that an outbox row keeps."""
        stored = self.message.stored() | {"news": self.news, "prompt": self.prompt_id}
        if self.invitation_hash is not None:
            stored["invitation"] = self.invitation_hash
        return stored


@dataclass(frozen=True)
class ClinicianNotice:
    """A notice. It may change channel while it waits, so it is worded again at delivery."""

    source: notice_sources.Source | None  # the first release stored none
    text: str  # HTML if it was last worded for a messenger
    buttons: Buttons
    titled: TitledMessage | None  # once it has been worded for a channel without buttons


@dataclass(frozen=True)
class Emptied:
    """What is left of a row that was sent, or that failed long ago."""


Payload = (
    ChatMessage
    | ScreenEdit
    | Chart
    | RecordPdf
    | File
    | TitledMessage
    | PromptLink
    | ClinicianNotice
    | Emptied
)


def read(row: Outbox) -> Payload:
    """Return what a row holds, whichever release queued it."""
    match row.kind, row.payload:
        case "message", _:
            return _read_message(row.payload, is_alert=bool(row.alert_id))
        case "edit", {"text": text, "buttons": buttons}:
            return ScreenEdit(text, buttons)
        case "chart", {"interview": interview_id, "language": language}:
            return Chart(interview_id, language)
        case "file", {"record_in": language}:
            return RecordPdf(language)
        case "file", {"name": name, "content": encoded}:
            return File(name, encoded)
    return Emptied()


def _read_message(stored: Stored, *, is_alert: bool) -> Payload:
    """Return the kind of payload that a message's JSON holds, judging by its keys."""
    titled = read_titled(stored) if {"title", "text"} <= stored.keys() else None
    buttons = stored.get("buttons", [])
    if is_alert or "notice" in stored:
        source = notice_sources.read(stored.get("notice", {}))
        return ClinicianNotice(source, stored.get("text", ""), buttons, titled)
    if titled and "prompt" in stored:
        return PromptLink(titled, titled.news or "", stored["prompt"], stored.get("invitation"))
    if titled:
        return titled
    if "text" in stored:
        is_new_screen = bool(stored.get("new_screen"))
        return ChatMessage(stored["text"], buttons, stored.get("reply"), is_new_screen)
    return Emptied()


def read_titled(stored: Stored) -> TitledMessage:
    """Read JSON that is known to have a title and a text."""
    return TitledMessage(stored["title"], stored["text"], stored.get("link"), stored.get("news"))


def as_titled(payload: Payload) -> TitledMessage:
    """Return what a channel without buttons sends, or raise if it cannot carry this kind."""
    match payload:
        case TitledMessage():
            return payload
        case PromptLink():
            return payload.message
        case ClinicianNotice(titled=TitledMessage() as titled):
            return titled
        case (
            ClinicianNotice()
            | ChatMessage()
            | ScreenEdit()
            | Chart()
            | RecordPdf()
            | File()
            | Emptied()
        ):
            raise WrongChannelError(type(payload).__name__)
        case _:
            assert_never(payload)


def text_of(payload: Payload) -> str:
    """Return a payload's text, which is empty if it has none."""
    match payload:
        case ChatMessage() | ScreenEdit() | TitledMessage() | ClinicianNotice():
            return payload.text
        case PromptLink():
            return payload.message.text
        case Chart() | RecordPdf() | File() | Emptied():
            return ""
        case _:
            assert_never(payload)


def is_notice(row: Outbox) -> bool:
    """Return whether a row is a notice to a clinician."""
    return isinstance(read(row), ClinicianNotice)


@dataclass(frozen=True)
class Progress:
    """What earlier tries at a row have found."""

    part: int  # how many pieces have gone, so that a retry repeats none
    is_bare: bool  # its markup or its buttons were refused
    is_alone: bool  # a message that it shared with other rows was refused
    is_without_details: bool  # for the next try only
    address_hash: str | None  # of where a failed row was meant to go


def progress_of(row: Outbox) -> Progress:
    """Return what earlier tries at a row have found."""
    return Progress(
        part=row.payload.get("part", 0),
        is_bare="bare" in row.payload,
        is_alone="alone" in row.payload,
        is_without_details=bool(row.payload.get("without_details")),
        address_hash=row.payload.get("address_hash"),
    )


class _Changes(TypedDict, total=False):
    text: str
    buttons: Buttons
    new_screen: bool
    part: int
    bare: bool
    alone: bool
    without_details: bool
    address_hash: str


def changed(row: Outbox, **changes: Unpack[_Changes]) -> Stored:
    """Return a row's JSON with these changes, and all else as it was."""
    return {**row.payload, **changes}


def stored_notice(words: Stored, source: Stored) -> Stored:
    """Return the JSON of a notice, given that of its words and of its source."""
    return words | {"notice": source}


def reworded(row: Outbox, words: Stored) -> Stored:
    """Return a row's JSON with other words, to be sent from its first piece if the text changed.

    A row that has fallen back to plain text keeps the buttons that it has.
    """
    stored = row.payload | words
    if progress_of(row).is_bare:  # its buttons were refused
        stored["buttons"] = row.payload["buttons"]
    if words["text"] != row.payload["text"]:  # pieces of the old words count for nothing
        stored["part"] = 0
    return stored
