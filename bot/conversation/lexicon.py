"""Everything that has a meaning on one screen, worked out once for that screen."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from bot.conversation import vocabulary
from bot.conversation.equivalents import EQUIVALENTS
from bot.conversation.expected import Choice, Expected, Reading
from bot.conversation.tokens import PAUSE, Tokens, phrases, tokenise, unpaused
from bot.conversation.vocabulary import Allows

UNCLEAR = Reading("unclear")

Fillers = dict[Tokens, list[Allows]]


@dataclass(frozen=True)
class Lexicon:
    meanings: dict[Tokens, Reading]
    before: Fillers
    after: Fillers


@lru_cache(maxsize=256)
def lexicon_of(expected: Expected) -> Lexicon:
    choices = expected.choices
    # From the weakest claim on a phrase to the strongest.
    meanings = (
        dict.fromkeys(phrases(vocabulary.IDIOMS), UNCLEAR)
        | _claims((p, Reading("confirm", c.code)) for c in choices for p in _everyday(c, "near"))
        | {
            phrase: Reading("command", command=name)
            for name, listing in vocabulary.COMMANDS.items()
            for phrase in phrases(listing)
        }
        | _claims((p, Reading("answer", c.code)) for c in choices for p in _everyday(c, "same"))
        | _claims((p, Reading("answer", c.code)) for c in choices for p in _labels(c))
        | {tokenise(c.key): Reading("answer", c.code) for c in choices if c.key and c.key.isalpha()}
    )
    before, after = list(vocabulary.BEFORE.items()), list(vocabulary.AFTER.items())
    if expected.numbers or any(choice.key for choice in choices):
        before.append((Allows.ANSWER, vocabulary.BEFORE_OF_ANOTHER))
    if expected.unit == "years":
        before.append((Allows.NUMBER | Allows.CERTAINTY, vocabulary.BEFORE_AN_AGE))
        after.append((Allows.NUMBER | Allows.CERTAINTY, vocabulary.AFTER_AN_AGE))
    return Lexicon(meanings, _fillers(before, meanings), _fillers(after, meanings))


def _labels(choice: Choice) -> Iterator[Tokens]:
    for label in choice.labels:
        if tokens := tokenise(label):
            yield tokens[:-1] if tokens[-1] == PAUSE else tokens
            yield unpaused(tokens)


def _everyday(choice: Choice, closeness: str) -> Iterator[Tokens]:
    labels = set(_labels(choice))
    for entry in EQUIVALENTS:
        if labels & phrases(entry.labels):
            yield from phrases(entry.same if closeness == "same" else entry.near)


def _claims(claims: Iterable[tuple[Tokens, Reading]]) -> dict[Tokens, Reading]:
    """A phrase that two options claim means neither."""
    meanings: dict[Tokens, Reading] = {}
    for phrase, reading in claims:
        meanings[phrase] = reading if meanings.get(phrase, reading) == reading else UNCLEAR
    return meanings


def _fillers(listings: list[tuple[Allows, str]], meanings: dict[Tokens, Reading]) -> Fillers:
    """Where "yes" is an answer it is no filler, so that "yes, no" is not read as no."""
    fillers: Fillers = {(PAUSE,): [Allows.ANYTHING]}
    for allows, listing in listings:
        for phrase in phrases(listing):
            is_answer = meanings.get(unpaused(phrase), UNCLEAR).outcome == "answer"
            kept = allows & ~Allows.HEDGED if is_answer else allows
            fillers.setdefault(phrase, []).append(kept)
    return fillers
