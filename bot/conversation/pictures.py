"""Picture support: an emoji for a question's topic, and faces that grade its answers."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import yaml

from bot.instruments.describe import Describer
from bot.instruments.kinds.base import Question
from bot.instruments.model import Instrument
from bot.message import Button, Keyboard

# From the least trouble to the most. Only the first smiles, so that no symptom looks welcome.
FACES = "🙂😐😕🙁😟😣😫"
# A rating has faces only at its ends. A row of them would pass for a licensed pain scale.
_BARS = "▁▂▃▄▅▆█"
_ANY_TOPIC = "❓"


@cache
def _topics() -> dict[str, str]:
    """Return the emoji for each item id, ICF code or instrument id in pictures.yaml."""
    listed = yaml.safe_load(Path(__file__).with_name("pictures.yaml").read_text(encoding="utf-8"))
    return {name: emoji for emoji, names in listed.items() for name in names}


def topic(question: Question, describe: Describer) -> tuple[str, str]:
    """Return the emoji for a question's topic, and its caption."""
    item = question.item
    topics = _topics()
    names = (item.id, item.icf or "", describe.instrument.id)
    emoji = next((topics[name] for name in names if name in topics), _ANY_TOPIC)
    return emoji, describe.label(item.name)


def graded(keyboard: Keyboard, question: Question, instrument: Instrument) -> Keyboard:
    """Return the keyboard with a face on each answer button, by how much trouble it tells of.

    A rating has faces at its ends and bars between. The keyboard is unchanged unless the answers
    are three or more steps of a scale whose better end is known.
    """
    item = question.item
    is_own_score = question.key == item.id and not (item.routing or item.cuts)
    values = {f"a:{option.code}": option.value for option in item.options}
    if item.kind == "rating":
        values = {f"a:{value}": value for value in item.figures}
    steps = sorted(set(values.values()), reverse=instrument.better == "higher")
    if not (is_own_score and instrument.better) or len(steps) < 3:
        return keyboard

    def with_face(button: Button) -> Button:
        if button.action not in values:
            return button
        grade = round(steps.index(values[button.action]) * (len(FACES) - 1) / (len(steps) - 1))
        is_between = item.kind == "rating" and values[button.action] not in (steps[0], steps[-1])
        return replace(button, picture=(_BARS if is_between else FACES)[grade], grade=grade)

    return tuple(tuple(map(with_face, row)) for row in keyboard)
