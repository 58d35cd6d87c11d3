"""A small logistic model of the wording that should be read soon.

It weighs words, pairs of words and parts of words in English, and runs of up to three characters
in Chinese. `python -m tools.train_risk_model` makes its weights.
"""

import json
import math
import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path

from bot.errors import RefusedError

WEIGHTS = Path(__file__).with_name("read-soon.json")

_TOKEN = re.compile(r"[a-z]+|[0-9]+|[\u3400-\u9fff]")
_SENTENCE_END = re.compile(r"[!?。\n]|\.(?![0-9])")
# Shorter texts are answers, or too little to judge: the phrases alone read those.
_FEWEST_TOKENS = 4
# About the length of an example, so that long talk around a statement does not drown it.
_PASSAGE_TOKENS = 40
# A passage of nothing but amounts, times, sides and thanks is an answer, whatever it scores.
_ANSWER_WORDS = re.compile(
    "[0-9]+|zero|one|two|three|four|five|six|seven|eight|nine|ten|twenty|thirty|half|quarter|once"
    "|twice|times|a|an|the|of|and|or|to|in|at|on|off|out|about|around|between|maybe|probably|say"
    "|i|id|it|its|is|my|think|suppose|guess|really|just|only|bit|little|few|couple|some|most|mostly"
    "|every|sometimes|often|comes|goes|up|down|through|same|as|usual|good|bad|fine|ok|okay|yes|no"
    "|days?|weeks?|nights?|mornings?|evenings?|hours?|minutes|first|second|left|right|both"
    "|arm|leg|hip|knee|shoulder|hello|thanks?|you|very|much|nurse|doctor|please|sorry"
    "|[零一二两三四五六七八九十半几分次天周个第点多少大概约差不左右和或到吧啊的是就那么有时候偶尔"
    "每早晚上还行可以好谢您你医生护士]"
)


def tokens(text: str) -> list[str]:
    """Split lower-case, Simplified text into words, numbers and Chinese characters."""
    return _TOKEN.findall(text)


def features(passage: list[str]) -> set[str]:
    """Return what the model weighs: tokens, their pairs, Chinese triples, and parts of words."""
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
    """Split text into passages of about `_PASSAGE_TOKENS` tokens, at sentence ends if it can."""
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
    """Load the model's threshold and its weights by feature, or refuse a damaged file."""
    try:
        model = json.loads(WEIGHTS.read_text("utf-8"))
    except (OSError, ValueError) as error:
        raise RefusedError(f"{WEIGHTS} is missing or damaged: install again.") from error
    return model["threshold"], model["weights"]


def _score(passage: list[str]) -> float:
    """Sum the weights of a passage's features, divided by the square root of their number."""
    weights = _model()[1]
    found = features(passage)
    # fsum gives one result in whatever order the set is read.
    return math.fsum(weights.get(feature, 0) for feature in found) / math.sqrt(len(found))


def _is_judged(passage: list[str]) -> bool:
    """Whether a passage is long enough for the model, and more than an ordinary answer."""
    return len(passage) >= _FEWEST_TOKENS and not all(map(_ANSWER_WORDS.fullmatch, passage))


def sounds_worrying(text: str) -> bool:
    """Whether any passage of a text, in lower case and Simplified, scores past the threshold."""
    return any(_is_judged(passage) and _score(passage) > _model()[0] for passage in _passages(text))
