"""Whose words an item was asked in. The questions decide, not a title or a label."""

import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from bot.instruments.item import Item, Respondent, Text
from bot.instruments.model import OWN_WORDING, WITHOUT_PACK, Instrument


def names_of(instrument: Instrument, item: Item, language: str, who: Respondent) -> list[str]:
    """Return the name of the wording of each of the item's questions, for this respondent."""
    if instrument.wording in WITHOUT_PACK:
        return [instrument.wording]
    language = language[:2]
    role = "patient" if who == "assisted" else who
    others = {kept[3:]: kept[2] for kept in instrument.unworded if kept[:2] == (language, role)}
    return [
        OWN_WORDING
        if was_shipped(ask.to(language, role))
        else others.get((text_id,), others.get((), instrument.wording))
        for text_id, ask in _questions(item, f"{instrument.id}.{item.id}")
    ]


def was_shipped(question: str) -> bool:
    """Whether this question's words came with the first release.

    The first release's editions do not record which questions a pack left alone.
    """
    return hashlib.sha256(question.encode()).hexdigest()[:8] in _first_questions()


@cache
def _first_questions() -> frozenset[str]:
    """Return the short hashes of the questions that came with the first release."""
    lines = Path(__file__).with_name("first-questions.txt").read_text("utf-8").splitlines()
    return frozenset(word for line in lines if not line.startswith("#") for word in line.split())


def _questions(item: Item, path: str) -> Iterator[tuple[str, Text]]:
    """Yield the text id and the words of the item's question, then those of its parts."""
    yield f"{path}.ask", item.ask
    for part in item.parts:
        yield from _questions(part, f"{path}.parts.{part.id}")
