"""The end of a request for answers. Nothing else changes a request's status."""

from typing import Literal

from sqlmodel import col, select

from bot.clinic.transaction import Work
from bot.conversation.events import Nudge
from bot.conversation.state import State
from bot.store.people import Conversation
from bot.store.records import Assignment


def close(
    work: Work, assignment: Assignment, status: Literal["done", "missed", "cancelled"]
) -> None:
    """Ask no more. Someone who has begun may still finish, which makes it done after all."""
    assignment.status, assignment.closed_at, assignment.prompt_at = status, work.now, None
    if status == "done":  # another who was invited may still add their own view
        return
    for conversation, state in being_asked(work, assignment.patient_id):
        if state.request and state.request.assignment == assignment.id and not state.has_begun:
            take_back(work, conversation)


def close_own(work: Work, conversation: Conversation) -> None:
    """Cancel what was to be asked in this conversation alone."""
    own = select(Assignment).where(
        Assignment.patient_id == conversation.patient_id,
        Assignment.status == "open",
        Assignment.conversation_id == conversation.id,
    )
    for assignment in work.all(own):
        close(work, assignment, "cancelled")


def being_asked(work: Work, patient_id: int) -> list[tuple[Conversation, State]]:
    """Those who have a request of the clinic's in hand, begun or not."""
    live = select(Conversation).where(
        Conversation.patient_id == patient_id, col(Conversation.revoked_at).is_(None)
    )
    everyone = work.all(live.order_by(col(Conversation.person_id)))
    states = [(each, State.model_validate(each.state)) for each in everyone]
    return [(each, state) for each, state in states if state.request and state.request.assignment]


def take_back(work: Work, conversation: Conversation) -> None:
    """End the questions in hand. What was answered is kept, and reported as incomplete."""
    # A turn can close a request, and closing one gives others a turn.
    from bot.clinic.interviews.turns import nudge

    nudge(work, conversation, Nudge("expired", is_unwanted=True))
