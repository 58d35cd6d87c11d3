"""The interview as a table: in this phase, on this trigger, if this guard holds, go there.

Of the rows for a phase and a trigger, `transitions` takes the first whose guard holds. A guard is
a property of `guards.Guards`. An action is what `moves.Moves` does once the phase has changed.
Which question is being asked is data in the state, and not a phase.
"""

import datetime as dt
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple, cast, get_args

from transitions import EventData, Machine, MachineError

Phase = Literal[
    "language",  # Which language?
    "consent",  # Do you agree to take part?
    "declined",  # They do not, or no longer.
    "who",  # Who is answering?
    "intro",  # A questionnaire's first screen, with any recent answers that may be kept.
    "asking",  # One question.
    "confirming",  # Did you mean this answer?
    "safety",  # Are you safe right now?
    "company",  # Is someone with you?
    "closing",  # Anything else? Only a state that an earlier release stored is here.
    "review",  # The answers, to check and send.
    "changing",  # Which answer is to be changed?
    "paused",  # A break in the interview.
    "done",  # No questions are open.
    "stopped",  # No questions or reminders until they start again.
    "withdrawing",  # Withdraw your consent?
    "stopping",  # Did you mean to stop?
]

PHASES: tuple[Phase, ...] = get_args(Phase)
ANSWERING: tuple[Phase, ...] = ("asking", "confirming")
SAFETY: tuple[Phase, ...] = ("safety", "company")
SAFETY_QUESTION_LIFE = dt.timedelta(hours=12)  # after which "right now" has passed
INTERVIEW: tuple[Phase, ...] = (
    *("who", "intro", "asking", "confirming", "safety", "company"),
    *("closing", "review", "changing"),
)
_OUTSIDE: tuple[Phase, ...] = ("language", "declined", "done", "stopped")
_BETWEEN_FORMS: tuple[Phase, ...] = ("who", *ANSWERING, *SAFETY, "review")
_ALWAYS = None
_STAY = None  # the row itself makes no new screen, though its action may


class Row(NamedTuple):
    """One transition."""

    phases: tuple[Phase, ...]
    trigger: str
    guard: str | None
    next_phase: Phase | None
    action: str | None = None


_FORWARD = (
    # With nothing in hand: ask for consent, begin the questions that are waiting, or rest.
    Row(_OUTSIDE, "idle", "needs_consent", "consent"),
    Row(("consent", *_OUTSIDE), "idle", "needs_new_consent", "consent"),
    Row(("consent", *_OUTSIDE), "idle", "has_request_waiting", "done", "begin_waiting"),
    Row(("done",), "idle", _ALWAYS, _STAY, "tell_of_lapse"),
    Row(("consent", *_OUTSIDE), "idle", _ALWAYS, "done", "tell_of_lapse"),
    Row(("consent", "done"), "decline", _ALWAYS, "declined"),
    # An interview begins with who is answering, and then opens its questionnaires in turn.
    Row(("done",), "begin", "is_clinician", "intro", "open_assessment"),
    Row(("done",), "begin", _ALWAYS, "who"),
    Row((*_BETWEEN_FORMS, "intro"), "open_form", "has_offers_to_keep", "intro"),
    Row((*_BETWEEN_FORMS, "intro"), "open_form", _ALWAYS, "asking", "ask_first"),
    # A reply that is spoken, or is not certain, must be confirmed.
    Row(ANSWERING, "propose", _ALWAYS, "confirming"),
    # After an answer, and after the safety questions that followed one.
    Row(("intro", *ANSWERING), "proceed", "needs_safety_questions", "safety"),
    Row(("intro", *ANSWERING, *SAFETY), "proceed", "has_next_question", "asking", "ask_next"),
    Row(("intro", *ANSWERING, *SAFETY), "proceed", "has_left_review", "review", "return_to_review"),
    Row(("intro", *ANSWERING, *SAFETY), "proceed", "needs_no_review", _STAY, "send_unreviewed"),
    Row(("intro", *ANSWERING, *SAFETY), "proceed", _ALWAYS, "review"),
    # The safety questions. The second leads on by `proceed`, or to whatever they broke into.
    Row(("safety",), "reply", _ALWAYS, "company"),
    Row(("company",), "reply", _ALWAYS, _STAY, "end_safety_questions"),
    # The review: change an answer, or send.
    Row(("review", "changing"), "change", _ALWAYS, "changing"),
    Row(("review", "changing"), "change_part", "is_single", "asking", "change_only_answer"),
    Row(("review", "changing"), "change_part", _ALWAYS, "changing"),
    Row(("review",), "send", "is_last_form", "done", "thank"),
    Row(("review",), "send", _ALWAYS, _STAY, "open_next_form"),
    Row(("review",), "send_and_stop", "has_more_assigned", "done", "leave_rest_for_later"),
    Row(("review",), "send_and_stop", _ALWAYS, "done", "thank"),
)

_BACK = (
    Row(("asking",), "back", "has_previous_question", "asking", "ask_previous"),
    # From the start of a questionnaire.
    Row(("intro", "asking"), "back", "is_half_corrected", _STAY, "refuse_back"),
    Row(("intro", "asking"), "back", "has_left_review", "review", "return_to_review"),
    Row(("asking",), "back", "has_offers_to_keep", "intro"),
    Row(("intro", "asking"), "back", "has_previous_form", "asking", "reopen_previous_form"),
    Row(("intro", "asking"), "back", "may_change_respondent", "who"),
    Row(("asking",), "back", "is_unsent", "intro"),
    # From the screens that follow a question.
    Row(("company",), "back", _ALWAYS, "safety"),
    Row(("safety",), "back", "has_safety_broken_in", _STAY, "refuse_back"),
    Row(("confirming", "safety"), "back", "has_question", "asking", "ask_again"),
    Row(("safety", "closing", "review"), "back", _ALWAYS, "asking", "ask_last"),
    Row(("changing",), "back", _ALWAYS, "review", "return_to_review"),
    Row(PHASES, "back", _ALWAYS, _STAY, "refuse_back"),
)

# These can happen almost anywhere. The trigger `resume` undoes all but the last two.
_INTERRUPTIONS = (
    Row(INTERVIEW, "pause", _ALWAYS, "paused"),
    Row(PHASES, "choose_language", _ALWAYS, "language"),
    Row(PHASES, "ask_withdrawal", _ALWAYS, "withdrawing"),
    Row(PHASES, "ask_stop", _ALWAYS, "stopping"),
    Row((*INTERVIEW, "done", "consent"), "break_for_safety", _ALWAYS, "safety"),
    Row(PHASES, "finish", _ALWAYS, "done"),
    Row(PHASES, "stop", _ALWAYS, "stopped"),
)
RESUMABLE: tuple[Phase, ...] = ("paused", "language", "withdrawing", "stopping", *SAFETY)

# Straight to a screen, for a caller that has chosen it, such as the question to be changed.
_DIRECT = (
    Row(INTERVIEW, "ask", _ALWAYS, "asking"),
    Row(("done", *_BETWEEN_FORMS), "introduce", _ALWAYS, "intro"),
    Row(("intro", *ANSWERING, *SAFETY, "closing", "changing"), "review", _ALWAYS, "review"),
    Row(_OUTSIDE, "ask_consent", _ALWAYS, "consent"),
    # Only programs written against a release use these three.
    Row(("done", "intro", "asking"), "ask_who", _ALWAYS, "who"),
    Row(("intro", *ANSWERING, "company"), "check_safety", _ALWAYS, "safety"),
    Row(("safety",), "check_company", _ALWAYS, "company"),
)

TABLE = (*_FORWARD, *_BACK, *_INTERRUPTIONS, *_DIRECT)


@dataclass
class _Cursor:
    """The model for one trigger, which keeps the shared machine free of any conversation."""

    state: Phase
    guards: object = None
    back_to: Phase | None = None
    taken: Row | None = None


def _cursor(event: EventData) -> _Cursor:
    """Return the `_Cursor` on which this event was triggered."""
    return cast(_Cursor, event.model)


def _guard_holds(row: Row, event: EventData) -> bool:
    """Whether the row has no guard, or its guard is true of the conversation."""
    return row.guard is None or bool(getattr(_cursor(event).guards, row.guard))


def _note_taken(row: Row, event: EventData) -> None:
    """Record on the cursor that this row was the one taken."""
    _cursor(event).taken = row


def _was_interrupted(phase: Phase, event: EventData) -> bool:
    """Whether this is the phase that `resume` is to return to."""
    return _cursor(event).back_to == phase


def _build_machine() -> Machine:
    """Build the state machine from `TABLE`, adding a `resume` transition to every phase."""
    machine = Machine(
        model=None, states=list(PHASES), initial="language", auto_transitions=False, send_event=True
    )
    for row in TABLE:
        machine.add_transition(
            row.trigger,
            list(row.phases),
            row.next_phase,
            conditions=partial(_guard_holds, row),
            after=partial(_note_taken, row),
        )
    for phase in PHASES:
        was_there = partial(_was_interrupted, phase)
        machine.add_transition("resume", list(RESUMABLE), phase, conditions=was_there)
    return machine


_MACHINE = _build_machine()


def choose(phase: Phase, trigger: str, guards: object) -> Row:
    """Return the first row for this phase and trigger whose guard holds, or raise MachineError."""
    cursor = _Cursor(phase, guards)
    _MACHINE.events[trigger].trigger(cursor)
    if cursor.taken is None:
        raise MachineError(f"No guard allows {trigger} from {phase}.")
    return cursor.taken


def move(phase: Phase, trigger: str, back_to: Phase | None = None) -> Phase:
    """Return the phase after `resume`, or after a trigger that has no guard.

    A move that the table does not allow raises `MachineError`.
    """
    cursor = _Cursor(phase, back_to=back_to)
    _MACHINE.events[trigger].trigger(cursor)
    return cursor.state


def diagram() -> str:
    """Return the table's forward transitions as a Mermaid diagram, for the architecture page."""
    edges = [
        f"    {phase} --> {row.next_phase}: {row.trigger}"
        + (f" [{row.guard}]" if row.guard else "")
        for row in _FORWARD
        for phase in row.phases
        if row.next_phase
    ]
    return "\n".join(["stateDiagram-v2", "    [*] --> language", *edges])


def _by_trigger(rows: tuple[Row, ...]) -> dict[str, tuple[tuple[Phase, ...], Phase]]:
    """Return the phases and the next phase of each trigger that has only one row."""
    triggers = [row.trigger for row in rows]
    return {
        row.trigger: (row.phases, row.next_phase)
        for row in rows
        if row.next_phase and triggers.count(row.trigger) == 1
    }


# Parts of the table by trigger, kept for programs written against a release. Unused in Rehabot.
MOVES = _by_trigger((*_FORWARD, *_DIRECT))
INTERRUPTIONS = _by_trigger(_INTERRUPTIONS)
