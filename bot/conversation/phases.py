"""The phases of a conversation and the moves between them. The place in a sitting is data."""

import datetime as dt
from dataclasses import dataclass
from functools import cache
from typing import Literal, get_args

from transitions import Machine

Phase = Literal[
    "language",
    "consent",
    "declined",
    "who",
    "intro",
    "asking",
    "confirming",
    "safety",
    "company",
    "closing",
    "review",
    "changing",
    "paused",
    "done",
    "stopped",
    "withdrawing",
    "stopping",
]

PHASES: tuple[Phase, ...] = get_args(Phase)
ANSWERING: tuple[Phase, ...] = ("asking", "confirming")
SAFETY: tuple[Phase, ...] = ("safety", "company")
SAFETY_QUESTION_LIFE = dt.timedelta(hours=12)  # after which "right now" has passed
INTERVIEW: tuple[Phase, ...] = (
    *("who", "intro", "asking", "confirming", "safety", "company"),
    *("closing", "review", "changing"),
)

MOVES: dict[str, tuple[tuple[Phase, ...], Phase]] = {
    "ask_consent": (("language", "declined", "done", "stopped"), "consent"),
    "decline": (("consent", "done"), "declined"),
    "ask_who": (("done", "intro", "asking"), "who"),
    "introduce": (("done", "who", *ANSWERING, *SAFETY, "review"), "intro"),
    "ask": (INTERVIEW, "asking"),
    "propose": (ANSWERING, "confirming"),
    "check_safety": (("intro", *ANSWERING, "company"), "safety"),
    "check_company": (("safety",), "company"),
    "review": (("intro", *ANSWERING, *SAFETY, "closing", "changing"), "review"),
    "change": (("review", "changing"), "changing"),
}
# These can happen almost anywhere. `resume` undoes all but the last two.
INTERRUPTIONS: dict[str, tuple[tuple[Phase, ...], Phase]] = {
    "pause": (INTERVIEW, "paused"),
    "choose_language": (PHASES, "language"),
    "ask_withdrawal": (PHASES, "withdrawing"),
    "ask_stop": (PHASES, "stopping"),
    "break_for_safety": ((*INTERVIEW, "done"), "safety"),
    "finish": (PHASES, "done"),
    "stop": (PHASES, "stopped"),
}


@dataclass
class _Cursor:
    state: Phase
    back_to: Phase | None


_machine = Machine(model=None, states=list(PHASES), initial="language", auto_transitions=False)
for _trigger, (_sources, _target) in (MOVES | INTERRUPTIONS).items():
    _machine.add_transition(_trigger, list(_sources), _target)
_machine.send_event = True
for _target in PHASES:
    _machine.add_transition(
        "resume",
        ["paused", "language", "withdrawing", "stopping", *SAFETY],
        _target,
        conditions=lambda event: event.model.back_to == event.transition.dest,
    )


@cache
def move(phase: Phase, trigger: str, back_to: Phase | None = None) -> Phase:
    """The phase after a move. One that the table does not allow raises `MachineError`."""
    # Triggering on a passing cursor keeps the one machine free of any conversation's state.
    cursor = _Cursor(phase, back_to)
    _machine.events[trigger].trigger(cursor)
    return cursor.state


def diagram() -> str:
    """The usual moves as Mermaid source, for docs/maintainer/architecture.md."""
    edges = [
        f"    {source} --> {target}: {trigger}"
        for trigger, (sources, target) in MOVES.items()
        for source in sources
    ]
    return "\n".join(["stateDiagram-v2", "    [*] --> language", *edges])
