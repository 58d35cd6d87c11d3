"""Everything that has a meaning on one screen, worked out once for that screen."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Literal

from bot.conversation.reading import vocabulary
from bot.conversation.reading.equivalents import EQUIVALENTS
from bot.conversation.reading.expected import Choice, Expected, Reading
from bot.conversation.reading.tokens import PAUSE, Tokens, phrases, tokenise, unpaused
from bot.conversation.reading.vocabulary import Allows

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
        | _claims(choices, "confirm", partial(_equivalents, "near"))
        | {
            phrase: Reading("command", command=name)
            for name, listing in vocabulary.COMMANDS.items()
            for phrase in phrases(listing)
        }
        | _claims(choices, "answer", partial(_equivalents, "same"))
        | _claims(choices, "answer", _labels)
        | _claims(choices, "answer", _letter)
    )
    before, after = [vocabulary.BEFORE], [vocabulary.AFTER]
    if expected.numbers or any(choice.key for choice in choices):
        before.append(vocabulary.BEFORE_AN_ANSWER)
    if expected.unit == "years":
        before.append(vocabulary.BEFORE_AN_AGE)
        after.append(vocabulary.AFTER_AN_AGE)
    return Lexicon(meanings, _fillers(before, meanings), _fillers(after, meanings))


def _claims(
    choices: tuple[Choice, ...],
    outcome: Literal["answer", "confirm"],
    phrases_of: Callable[[Choice], Iterable[Tokens]],
) -> dict[Tokens, Reading]:
    """A phrase that two options claim means neither."""
    meanings: dict[Tokens, Reading] = {}
    for choice in choices:
        reading = Reading(outcome, choice.code)
        for phrase in filter(None, phrases_of(choice)):
            meanings[phrase] = reading if meanings.get(phrase, reading) == reading else UNCLEAR
    return meanings


def _letter(choice: Choice) -> list[Tokens]:
    return [tokenise(choice.key)] if choice.key and choice.key.isalpha() else []


def _labels(choice: Choice) -> Iterator[Tokens]:
    for tokens in map(tokenise, choice.labels):
        yield tokens[:-1] if tokens[-1:] == (PAUSE,) else tokens
        yield unpaused(tokens)


def _equivalents(closeness: Literal["same", "near"], choice: Choice) -> list[Tokens]:
    labels = set(_labels(choice))
    entries = [entry for entry in EQUIVALENTS if labels & phrases(entry.labels)]
    return [phrase for entry in entries for phrase in phrases(getattr(entry, closeness))]


def _fillers(tables: list[dict[Allows, str]], meanings: dict[Tokens, Reading]) -> Fillers:
    """Where "yes" is an answer it is no filler, so that "yes, no" is not read as no."""
    fillers: Fillers = {(PAUSE,): [Allows.ANYTHING]}
    for allows, listing in (entry for table in tables for entry in table.items()):
        for phrase in phrases(listing):
            is_answer = meanings.get(unpaused(phrase), UNCLEAR).outcome == "answer"
            kept = allows & ~Allows.HEDGED if is_answer else allows
            fillers.setdefault(phrase, []).append(kept)
    return fillers
