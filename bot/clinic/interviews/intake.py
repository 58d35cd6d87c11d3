"""The one way in for whatever a person sends: it is checked for danger, taken or not.

A channel never turns input away by itself. It calls `receive` when it knows the conversation, even
one that has ended, and `check_only` when it knows none or when the turn has failed.
"""

from dataclasses import dataclass, field, replace

from bot.clinic.interviews import turns
from bot.clinic.interviews.rescue import rescue_untaken
from bot.clinic.interviews.turns import Pressed
from bot.clinic.transaction import Work
from bot.conversation.events import (
    NO_SCREEN,
    Attachment,
    Edited,
    Heard,
    LeftInBox,
    Turn,
    Typed,
    Untaken,
)
from bot.language import Language
from bot.message import Message
from bot.speech.audio import SPOKEN
from bot.store.people import Conversation


@dataclass(frozen=True)
class Input:
    """What a person sent in one go."""

    channel: str
    sent: Pressed | Typed | Edited | Attachment | Heard | None
    screen: int | None = None  # under which it was sent, if the channel knows
    left_in_box: LeftInBox | None = None


@dataclass(frozen=True)
class Received:
    """What became of an input. A turn sends its own advice; any other is the channel's to show."""

    turns: list[Turn] = field(default_factory=list)
    advice: list[Message] = field(default_factory=list)

    @property
    def toast(self) -> str | None:
        """Return the brief pop-up text with which the first turn answers a tap, if any."""
        return self.turns[0].toast if self.turns else None


def receive(
    work: Work,
    conversation: Conversation,
    given: Input,
    *,
    is_refused: bool = False,
    successor: Conversation | None = None,
) -> Received:
    """Take a turn with this input, or only act on its signs of danger if it cannot be taken.

    It cannot be taken if the chat has ended, or if the channel says `is_refused`, as in a flood. An
    ended chat's input, or the advice about it, goes on to `successor`: the chat that this person
    now has about the same patient.
    """
    person = turns.hold_conversation(work, conversation)
    if conversation.revoked_at:
        advice = check_only(work, conversation, given, person.language)
        if successor is None:
            return Received(advice=advice)
        return _go_on_in(work, successor, given, advice)
    if is_refused:
        return _take_signs_of_danger(work, conversation, given)
    return _take_turn(work, conversation, given)


def check_only(
    work: Work, conversation: Conversation | None, given: Input, language: Language | None
) -> list[Message]:
    """Raise the alerts that this input calls for, store nothing else, and return the advice."""
    advice = [
        message
        for part in _as_untaken(given)
        for message in rescue_untaken(work, conversation, part, language)
    ]
    return list(dict.fromkeys(advice))


def _take_turn(work: Work, conversation: Conversation, given: Input) -> Received:
    """Pass what was sent, or else what was left in the text box, to the conversation."""
    if given.sent:
        left = given.left_in_box
        return Received(turns.converse(work, conversation, given.sent, given.channel, left))
    if given.left_in_box:
        return Received(turns.converse(work, conversation, given.left_in_box, given.channel))
    return Received()


def _take_signs_of_danger(work: Work, conversation: Conversation, given: Input) -> Received:
    """Pass to the conversation only those parts of an input that tell of danger."""
    taken = []
    for part in _as_untaken(given):
        if turns.danger_in(work, conversation, part).effects:
            taken += turns.converse(work, conversation, part, given.channel)
    return Received(taken)


def _go_on_in(work: Work, successor: Conversation, given: Input, advice: list[Message]) -> Received:
    """Pass input from an ended chat to its successor, where it can answer no question.

    If the input called for advice, only the advice is said there.
    """
    if advice:  # the alert holds their words
        turns.tell(work, successor, advice, given.channel)
        return Received()
    sent = given.sent
    left = given.left_in_box
    left = replace(left, screen=NO_SCREEN) if left else None
    match sent:
        case Pressed():
            sent = replace(sent, data="")
        case Typed(text) | Edited(text):
            sent = None
            left = LeftInBox(text, NO_SCREEN)
        case Attachment(voice=voice) if voice:
            sent = replace(sent, voice=replace(voice, screen=None))
    return _take_turn(work, successor, Input(given.channel, sent, left_in_box=left))


def _as_untaken(given: Input) -> list[Untaken]:
    """Return the parts of an input that may tell of danger."""
    left = given.left_in_box
    parts = [Untaken(left.text, left.screen)] if left else []
    match given.sent:
        case Pressed() as pressed:
            parts.append(Untaken("", pressed.screen, action=pressed.action))
        case Typed(text) | Edited(text) if text:
            parts.append(Untaken(text, given.screen))
        case Attachment(caption=caption):
            parts.append(Untaken(caption, given.screen))
        case Heard(text) if text:  # as a reply to a question, it counted when it was spoken
            parts.append(Untaken(SPOKEN + text, NO_SCREEN))
    return parts
