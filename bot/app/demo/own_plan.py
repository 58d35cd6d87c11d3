"""The demo clinic's own plan."""

from bot.clinic.follow_up import plans
from bot.clinic.follow_up.protocols import Step
from bot.clinic.interviews.further_questions import When
from bot.clinic.transaction import Work
from bot.instruments.item import Text


def add_own_plan(work: Work) -> None:
    """Store a plan with a step that depends on a result, as an administrator would make it."""
    low_mood = When(flow="emotion", score="emotion_score", at_least=7)
    steps = [
        Step(flows=("checkin",), every="2w", until="3m"),
        Step(flows=("phq9",), when=low_mood, at_most_every="2w"),
    ]
    plans.add_plan(work, Text(en="Watching mood (example)", zh="情绪随访（示例）"), steps)
