"""What can happen to a conversation, and what the engine asks to be done about it."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Literal

from markupsafe import Markup

from bot.conversation.risk.phrases import Risk
from bot.conversation.state import Offer, State
from bot.message import Message, as_text
from bot.message.parts import Parts

AttachmentKind = Literal["voice", "photo", "sticker", "file"]
NO_SCREEN = -1  # in place of a screen's number, for what is a reply to no question


@dataclass(frozen=True)
class Tap:
    screen: int
    action: str
    after: dt.timedelta  # how long the live screen had been showing


@dataclass(frozen=True)
class Typed:
    text: str
    at: dt.datetime | None = None  # from a channel that cannot say which screen it was typed under
    is_stale: bool = False  # the live screen is not the one that this channel last showed
    seen: int | None = None  # the one that it did show, if it was of this conversation


@dataclass(frozen=True)
class Edited:
    text: str
    written_at: dt.datetime | None = None  # of the message before it was edited


@dataclass(frozen=True)
class Voice:
    """The sound of a voice message, or else the name by which its channel can fetch it."""

    audio: bytes | None = field(default=None, repr=False)
    source: str | None = field(default=None, repr=False)
    screen: int | None = None  # under which it was spoken
    is_transcribed: bool = False  # `Heard` will follow

    @property
    def is_too_long(self) -> bool:
        """Whether it has neither sound nor source, which marks one too long to keep."""
        return not (self.audio or self.source)


@dataclass(frozen=True)
class Attachment:
    kind: AttachmentKind
    caption: str = ""
    voice: Voice | None = None


@dataclass(frozen=True)
class Heard:
    """A machine's transcript of a voice message. It may be wrong, so it is never an answer."""

    text: str
    meant: str = ""  # the reply that it sounds like, if any
    screen: int | None = None  # under which it was spoken
    is_open: bool = False  # that screen is still the one before them


@dataclass(frozen=True)
class Untaken:
    """Words or a tap that a channel cannot take as a reply. They are only checked for danger."""

    text: str
    screen: int | None = None  # under which they were typed
    action: str | None = None  # of the button, if it was a tap


@dataclass(frozen=True)
class LeftInBox:
    """Words that were in the box when a button was used. They are never an answer or a command."""

    text: str
    screen: int | None = None  # under which they were typed
    sent_with: "Event | None" = None  # what the button did


@dataclass(frozen=True)
class Nudge:
    """Something other than the person moves the conversation."""

    # opened: show where it stands. assigned: questions are waiting. reminded: they still are.
    # expired: the open sitting is past its recall period. outage: taps may have been lost.
    cause: Literal["opened", "assigned", "reminded", "expired", "outage"]
    is_unwanted: bool = False  # it expires by someone's decision, and not with time


Event = Tap | Typed | Edited | Attachment | Heard | Untaken | LeftInBox | Nudge


@dataclass(frozen=True)
class ConsentDecided:
    version: int
    given: bool
    withdrawn: bool = False  # it had been given before
    own_version: int | None = None  # of the clinic's own text


@dataclass(frozen=True)
class Answered:
    edition: str
    question: str
    code: str
    raw: str | None = None
    source: Offer | None = None  # an earlier answer that was confirmed


@dataclass(frozen=True)
class FormSent:
    pass


@dataclass(frozen=True)
class InterviewEnded:
    finished: bool


@dataclass(frozen=True)
class RiskFound:
    kind: Risk | Literal["read_soon"]
    words: str | None = None
    # For a flow's own rule: the item or score, and the figure that met the rule.
    edition: str | None = None
    subject: str | None = None
    figure: float | None = None


@dataclass(frozen=True)
class SafetyAnswered:
    question: Literal["safe_now", "has_company"]
    reply: str
    words: str | None = None  # typed, and not taken as the answer


@dataclass(frozen=True)
class NoteLeft:
    # erasure: someone whose words may not be kept has asked for it. The note has no text.
    kind: Literal["text", "edit", "erasure"] | AttachmentKind
    text: str
    # The item that was being asked.
    edition: str | None = None
    item: str | None = None
    pressing: bool = False  # it should not wait for the result
    voice: Voice | None = None


@dataclass(frozen=True)
class Postponed:
    pass


@dataclass(frozen=True)
class RestLeftDue:
    """An effect that keeps the rest of a request due, when a person stops for today."""

    assignment: int


Effect = (
    ConsentDecided
    | Answered
    | FormSent
    | InterviewEnded
    | RiskFound
    | SafetyAnswered
    | NoteLeft
    | Postponed
    | RestLeftDue
)


@dataclass
class Turn:
    state: State
    effects: list[Effect] = field(default_factory=list)
    said: list[Message] = field(default_factory=list)
    screen: Message | None = None  # to send after what was said; its buttons are the live ones
    redraw: bool = False  # the screen replaces its earlier self instead of following it
    record: Markup | None = None  # what the screen that was left should now read
    toast: str | None = None
    record_parts: Parts = ()  # the parts of `record`

    def set_record(self, parts: Parts) -> None:
        """Say what the screen that was left should now read."""
        self.record_parts = parts
        self.record = as_text(parts)
