"""Everything that has a meaning on one screen, worked out once for that screen."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Literal

from bot.conversation.reading import vocabulary
from bot.conversation.reading.equivalents import EQUIVALENTS
from bot.conversation.reading.expected import Choice, Expected, Reading
from bot.conversation.reading.numerals import whole_number
from bot.conversation.reading.tokens import PAUSE, Tokens, phrases, tokenise, unpaused
from bot.conversation.reading.vocabulary import Allows
from bot.language import traditional

UNCLEAR = Reading("unclear")
_NUMERALS = [(str(n), word) for n, word in enumerate("零一二三四五六七八九")]
_OTHER_NUMERAL: dict[str, Tokens] = {a: (b,) for pair in _NUMERALS for a, b in (pair, pair[::-1])}
_OTHER_NUMERAL["两"] = ("2", "二")

Fillers = dict[Tokens, list[Allows]]


@dataclass(frozen=True)
class Lexicon:
    """The phrases that mean something on one screen, and the fillers allowed around them."""

    meanings: dict[Tokens, Reading]
    before: Fillers
    after: Fillers


@lru_cache(maxsize=256)
def lexicon_of(expected: Expected) -> Lexicon:
    """Work out what each phrase means on a screen that accepts these replies."""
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
        | _claims(choices, "answer", _respelt)
        | _claims(choices, "answer", partial(_printed_score, _has_figures(choices)))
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
    """Map each option's phrases to that option. A phrase that two options claim means neither."""
    meanings: dict[Tokens, Reading] = {}
    for choice in choices:
        reading = Reading(outcome, choice.code)
        for phrase in filter(None, phrases_of(choice)):
            meanings[phrase] = reading if meanings.get(phrase, reading) == reading else UNCLEAR
    return meanings


def _letter(choice: Choice) -> list[Tokens]:
    """Return the option's letter as a phrase that chooses it, if it has one."""
    return [tokenise(choice.key)] if choice.key and choice.key.isalpha() else []


def _respelt(choice: Choice) -> Iterator[Tokens]:
    """Yield other spellings of an option's Chinese labels, as tokens.

    They are the Traditional wording, and a leading numeral in its other form: 4级 as 四级.
    """
    chinese = [label for label in choice.labels if not label.isascii()]
    for tokens in (unpaused(tokenise(each)) for each in chinese):
        if len(tokens) > 1 and tokens[0] in _OTHER_NUMERAL and tokens[1] not in _OTHER_NUMERAL:
            yield from ((other, *tokens[1:]) for other in _OTHER_NUMERAL[tokens[0]])
    yield from _labels(replace(choice, labels=tuple(map(traditional, chinese))))


def _has_figures(choices: tuple[Choice, ...]) -> bool:
    """Whether some label holds a number that is also an option's score, as "Grade 2 [3]" may."""
    scores = {choice.score for choice in choices} - {None}
    words = (word for choice in choices if scores for label in _labels(choice) for word in label)
    return any(whole_number((word,)) in scores for word in words if word.isascii())


def _printed_score(needs_brackets: bool, choice: Choice) -> Iterator[Tokens]:
    """Yield the ways to choose an option by typing the score printed beside it."""
    if choice.score is not None:
        labels = ("", *choice.labels, *map(traditional, choice.labels))
        yield from (tokenise(f"{label} [{choice.score}]") for label in labels)
        yield () if needs_brackets else (str(choice.score),)


def _labels(choice: Choice) -> Iterator[Tokens]:
    """Yield each of the option's labels as tokens, with and without its inner punctuation."""
    for tokens in map(tokenise, choice.labels):
        yield tokens[:-1] if tokens[-1:] == (PAUSE,) else tokens
        yield unpaused(tokens)


def _equivalents(closeness: Literal["same", "near"], choice: Choice) -> list[Tokens]:
    """Return the listed phrases that mean the same as this option, or nearly so."""
    labels = set(_labels(choice))
    entries = [entry for entry in EQUIVALENTS if labels & phrases(entry.labels)]
    return [phrase for entry in entries for phrase in phrases(getattr(entry, closeness))]


def _fillers(tables: list[dict[Allows, str]], meanings: dict[Tokens, Reading]) -> Fillers:
    """Map each filler phrase, such as "I think", to the kinds of reply allowed beside it.

    Where "yes" is an answer it is no filler, so that "yes, no" is not read as no.
    """
    fillers: Fillers = {(PAUSE,): [Allows.ANYTHING]}
    for allows, listing in (entry for table in tables for entry in table.items()):
        for phrase in phrases(listing):
            is_answer = meanings.get(unpaused(phrase), UNCLEAR).outcome == "answer"
            kept = allows & ~Allows.HEDGED if is_answer else allows
            fillers.setdefault(phrase, []).append(kept)
    return fillers
