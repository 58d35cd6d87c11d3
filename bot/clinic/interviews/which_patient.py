"""Decides which patient a message is about, since one person may answer for several.

Each channel asks by the clue that it has: `by_number` for a button or a page, `by_screen` for
words typed in a chat that shows screens, and `by_name` for words typed anywhere else.
"""

from dataclasses import dataclass

from sqlmodel import select

from bot.clinic.interviews.focus import LastShown, last_shown
from bot.clinic.interviews.outside import last_active
from bot.clinic.people import conversations_of, visible
from bot.clinic.transaction import Work
from bot.conversation.events import Attachment, Edited, Typed
from bot.store.people import Address, Conversation, Patient, Person

IDLE_PHASES = ("done", "stopped", "declined")


@dataclass(frozen=True)
class Placement:
    """Where a message belongs, judged by the screen under which it was sent."""

    conversation: Conversation | None  # the open one that their typing goes to
    shown: LastShown

    @property
    def has_lost_patient(self) -> bool:
        """Whether the screen was about a patient for whom they no longer answer."""
        last = self.shown.conversation
        return self.shown.is_erased or bool(last and last.revoked_at and last.role != "clinician")

    @property
    def about(self) -> Conversation | None:
        """The conversation, ended or not, that any words of danger are about.

        Under an erased patient's screen, they may be about the patient who is left.
        """
        if self.has_lost_patient and self.shown.conversation:
            return self.shown.conversation
        return self.conversation

    @property
    def screen(self) -> int | None:
        """The number of the screen that they saw, if it was the open conversation's."""
        return self.shown.screen if self.shown.conversation is self.conversation else None

    @property
    def can_answer(self) -> bool:
        """Whether they saw the open conversation's current screen, so that words may answer it."""
        return self.shown.is_live and self.shown.conversation is self.conversation


def by_number(work: Work, person: Person, conversation_id: int | None) -> Conversation | None:
    """Return the conversation with this id, if it is this person's and still open to them."""
    for conversation in conversations_of(work, person):
        if conversation.id == conversation_id:
            return conversation
    return _own_assessment(work, person, conversation_id)


def _own_assessment(work: Work, person: Person, conversation_id: int | None) -> Conversation | None:
    """Return the acting clinician's assessment with this id, if they still see its patient."""
    found = work.find(Conversation, conversation_id) if work.actor else None
    if found is None or found.person_id != person.id or found.revoked_at:
        return None
    still_theirs = select(Patient.id).where(Patient.id == found.patient_id, visible(work))
    return found if work.first(still_theirs) else None


def by_screen(
    work: Work, person: Person, chat: Address, sent: Typed | Edited | Attachment
) -> Placement:
    """Place a message by the screen that stood last in the chat when it was written.

    If that screen's conversation is closed to them, or is an assessment that has ended, typing
    goes to the conversation that they were last in.
    """
    if isinstance(sent, Edited) and sent.written_at:
        shown = last_shown(work, chat, sent.written_at, is_past=True)
    else:
        shown = last_shown(work, chat, sent.at if isinstance(sent, Typed) else None)
    own = by_number(work, person, shown.conversation.id) if shown.conversation else None
    if own is None or (own.role == "clinician" and own.phase in IDLE_PHASES):
        own = max(conversations_of(work, person), key=lambda each: each.active_at, default=None)
    return Placement(own, shown)


def by_name(work: Work, person: Person, text: str) -> Conversation | None:
    """Return a person's open conversation about the one patient whom the words name.

    If they name none or several, return the person's latest conversation, which may have ended.
    """
    named = []
    for conversation in conversations_of(work, person):
        name = work.get(Patient, conversation.patient_id).name.casefold()
        if name and name in text.casefold():
            named.append(conversation)
    return named[0] if len(named) == 1 else last_active(work, person)


def latest_in(work: Work, person: Person, chat: Address) -> Conversation | None:
    """Return the conversation last shown in a chat, or else their latest, even if it has ended."""
    shown = last_shown(work, chat).conversation
    if shown and shown.role != "clinician":
        return shown
    return last_active(work, person)
