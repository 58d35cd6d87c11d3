"""Words that reach the clinic outside the chat, and so answer no question."""

from sqlmodel import col, select

from bot.clinic.interviews.recording import Recorder
from bot.clinic.interviews.turns import hold_conversation
from bot.clinic.transaction import Work
from bot.conversation.events import NoteLeft
from bot.conversation.reading.leaving import asks_for_erasure
from bot.conversation.state import State
from bot.store.people import Conversation, Person


def last_active(work: Work, person: Person) -> Conversation | None:
    """Return a person's latest open conversation, or else their latest ended one.

    After a discharge, the clinic must still know who is in danger.
    """
    theirs = select(Conversation).where(
        Conversation.person_id == person.id, Conversation.role != "clinician"
    )
    has_ended = col(Conversation.revoked_at).is_not(None)
    return work.first(theirs.order_by(has_ended, col(Conversation.active_at).desc()))


def leave_note(work: Work, conversation: Conversation, note: NoteLeft, channel: str) -> bool:
    """Store a message for the clinic if the person has consented, and say whether it was kept.

    A message that is kept is reported to the care team, now or later.
    """
    state = _held_state(work, conversation)
    if state.consent is not None:
        Recorder(work, conversation, state, channel).record([note])
    return state.consent is not None


def report_erasure_request(work: Work, conversation: Conversation, text: str, channel: str) -> bool:
    """Say whether these words ask for erasure, and if so report that to the clinic without them."""
    if not asks_for_erasure(text):
        return False
    note = NoteLeft("erasure", "", pressing=True)
    Recorder(work, conversation, _held_state(work, conversation), channel).record([note])
    return True


def _held_state(work: Work, conversation: Conversation) -> State:
    """Lock a conversation and its person, and return its state in the person's language."""
    person = hold_conversation(work, conversation)
    return State.model_validate(conversation.state | {"language": person.language})
