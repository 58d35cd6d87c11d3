"""The end of a request for answers, and its reopening. Nothing else changes a request's status."""

from typing import Literal

from bot.clinic.people import live_conversations
from bot.clinic.transaction import Work
from bot.conversation.state import State
from bot.store.people import Conversation
from bot.store.records import Assignment

Ending = Literal["done", "missed", "cancelled"]


def mark_closed(work: Work, assignment: Assignment, status: Ending) -> list[Conversation]:
    """Close a request, and return the conversations whose questions are to be taken back.

    Those are the ones that have not begun it, and there are none if it is "done".
    """
    assignment.status = status
    assignment.closed_at = work.now
    assignment.prompt_at = None
    if status == "done":  # another who was invited may still add their own view
        return []
    return [
        conversation
        for conversation, state in being_asked(work, assignment.patient_id)
        if state.request and state.request.assignment == assignment.id and not state.has_begun
    ]


def reopen(work: Work, assignment: Assignment) -> None:
    """Open a closed request again. It is asked afresh, with all its reminders."""
    assignment.status = "open"
    assignment.closed_at = None
    assignment.prompts = 0
    assignment.prompt_at = work.now
    assignment.retract_at = assignment.overdue_at = assignment.digest_at = None


def being_asked(work: Work, patient_id: int) -> list[tuple[Conversation, State]]:
    """Return a patient's live conversations that hold a clinic's request, with their states."""
    everyone = live_conversations(work, patient_id)
    states = [(each, State.model_validate(each.state)) for each in everyone]
    return [(each, state) for each, state in states if state.request and state.request.assignment]
