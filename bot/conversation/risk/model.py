"""A small logistic model of the wording that should be read soon.

It weighs words, pairs of words and parts of words in English, and runs of up to three characters
in Chinese. `python -m tests.conversation.risk.train_risk_model` makes its weights.
"""

import json
import math
import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from bot.errors import RefusedError
from bot.resources import FLOWS

WEIGHTS = FLOWS / "risk" / "read-soon.json"

_TOKEN = re.compile(r"[a-z]+|[0-9]+|[\u3400-\u9fff]")
_SENTENCE_END = re.compile(r"[!?。\n]|\.(?![0-9])")
# Shorter texts are answers, or too little to judge: the phrases alone read those.
_FEWEST_TOKENS = 4
# About the length of an example, so that long talk around a statement does not drown it.
_PASSAGE_TOKENS = 40


def tokens(text: str) -> list[str]:
    """The words, numbers and Chinese characters of a text already in lower case and Simplified."""
    return _TOKEN.findall(text)


def features(passage: list[str]) -> set[str]:
    found = {*passage, *map(" ".join, pairwise(passage))}
    found.update(
        a + b + c
        for a, b, c in zip(passage, passage[1:], passage[2:], strict=False)
        if not b.isascii()
    )
    for word in filter(str.isascii, passage):
        edged = f"<{word}>"
        found.update(f"#{edged[start : start + 4]}" for start in range(len(edged) - 3))
    return found


def _passages(text: str) -> Iterator[list[str]]:
    passage: list[str] = []
    for sentence in map(tokens, _SENTENCE_END.split(text)):
        if passage and len(passage) + len(sentence) > _PASSAGE_TOKENS:
            yield passage
            passage = []
        passage += sentence
        while len(passage) > 2 * _PASSAGE_TOKENS:
            yield passage[:_PASSAGE_TOKENS]
            passage = passage[_PASSAGE_TOKENS:]
    yield passage


@cache
def _model() -> tuple[float, dict[str, float]]:
    try:
        model = json.loads(WEIGHTS.read_text("utf-8"))
    except (OSError, ValueError) as error:
        raise RefusedError(f"{WEIGHTS} is missing or damaged: install again.") from error
    return model["threshold"], model["weights"]


def _score(passage: list[str]) -> float:
    weights = _model()[1]
    found = features(passage)
    # fsum gives one result in whatever order the set is read.
    return math.fsum(weights.get(feature, 0) for feature in found) / math.sqrt(len(found))


def sounds_worrying(text: str) -> bool:
    """Whether any passage of a text, in lower case and Simplified, scores past the threshold."""
    return any(
        len(passage) >= _FEWEST_TOKENS and _score(passage) > _model()[0]
        for passage in _passages(text)
    )
