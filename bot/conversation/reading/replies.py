"""Reads a typed reply as a whole: fillers, then one number, label or command, then fillers.

A single word outside that grammar makes the reply unclear, so no number is lifted from a sentence.
"""

from collections.abc import Iterator
from dataclasses import replace

from bot.conversation.reading import vocabulary
from bot.conversation.reading.expected import Expected, Reading
from bot.conversation.reading.lexicon import UNCLEAR, Fillers, Lexicon, lexicon_of
from bot.conversation.reading.numerals import whole_number
from bot.conversation.reading.tokens import PAUSE, Tokens, phrases, tokenise, unpaused
from bot.conversation.reading.typing_errors import is_slip
from bot.conversation.reading.vocabulary import Allows
from bot.conversation.reading.written import read_written

MAX_LENGTH = 500

# These bounds, in tokens, keep the work linear in the length of the reply.
_MOST_FILLER = 14
_LONGEST_PART = 7

_SEPARATORS = (PAUSE, "-", "=")

Cores = list[tuple[Tokens, Allows]]


def read_reply(text: str, expected: Expected) -> Reading:
    """Read a typed reply as an answer, a guess to confirm, a command, or unclear.

    Where free text is asked for, no word is a command.
    """
    if expected.written is None:
        return _read_by_grammar(text, expected)
    reading = read_written(text, expected.written, expected.today)
    if reading.code or expected.takes_text:
        return reading
    other = _read_by_grammar(text, replace(expected, written=None, today=None))
    return reading if other == UNCLEAR else other


def _read_by_grammar(text: str, expected: Expected) -> Reading:
    """Read a reply as a number, label or command between fillers, or else as unclear."""
    if len(text) > MAX_LENGTH:
        return UNCLEAR
    lexicon = lexicon_of(expected)
    tokens = tokenise(text)
    cores = _cores(tokens, lexicon)
    for read in (_single, _said_twice):
        for core, allows in cores:
            if reading := read(core, allows, expected, lexicon):
                return reading if Allows.CERTAINTY in allows else _doubted(reading)
    return _misheard(unpaused(tokens), expected) or _mistyped(cores, lexicon) or UNCLEAR


def _doubted(reading: Reading) -> Reading:
    """Turn an answer into one that must be confirmed, and return any other reading unchanged."""
    return replace(reading, outcome="confirm") if reading.outcome == "answer" else reading


def _cores(tokens: Tokens, lexicon: Lexicon) -> Cores:
    """List what may be left once fillers are taken off both ends, longest and surest first.

    Each comes with the kinds of reply that the removed fillers allow.
    """
    spans = {
        (start, len(tokens) - length, before & after)
        for start, before in _filler_runs(tokens, lexicon.before, from_end=False)
        for length, after in _filler_runs(tokens[start:], lexicon.after, from_end=True)
        if start + length < len(tokens)
    }
    ordered = sorted(spans, key=lambda span: (span[0] - span[1], span[0], -span[2].value))
    return [(tokens[start:end], allows) for start, end, allows in ordered]


def _filler_runs(tokens: Tokens, fillers: Fillers, *, from_end: bool) -> list[tuple[int, Allows]]:
    """List each length that fillers alone can cover at one end, with what they allow."""
    reach = min(len(tokens), _MOST_FILLER)
    runs: dict[int, set[Allows]] = {0: {Allows.ANYTHING}}
    for done in range(reach):
        for length in range(done + 1, reach + 1) if done in runs else ():
            phrase = tokens[-length : -done or None] if from_end else tokens[done:length]
            for allows in fillers.get(phrase, ()):
                runs.setdefault(length, set()).update(allows & so_far for so_far in runs[done])
    return [(length, allows) for length, found in runs.items() for allows in found]


def _single(core: Tokens, allows: Allows, expected: Expected, lexicon: Lexicon) -> Reading | None:
    """Read the tokens as one known phrase or number, or return None if `allows` rules it out."""
    reading = lexicon.meanings.get(core)
    if reading is None:
        return _number(core, expected) if Allows.NUMBER in allows else None
    if reading.outcome == "command":
        return reading if Allows.COMMAND in allows else None
    return reading if Allows.WORDS in allows or reading == UNCLEAR else None


def _number(core: Tokens, expected: Expected) -> Reading | None:
    """Read the tokens as an option's number or a figure in range, or return None."""
    for value, is_sure in _values(core, expected):
        codes = [choice.code for choice in expected.choices if choice.key == str(value)]
        if value in (expected.numbers or ()):
            codes.append(str(value))
        if codes:
            return Reading("answer" if is_sure else "confirm", codes[0])
    return None


def _values(core: Tokens, expected: Expected) -> Iterator[tuple[int, bool]]:
    """Yield each number that the core can be, with or without a unit, and whether it is sure."""
    if len(core) > 2 * _LONGEST_PART:
        return
    is_of_ten = expected.unit == "points" and expected.numbers == range(11)
    if expected.unit == "percent" and core[:3] in phrases(vocabulary.PERCENT_OF):
        core = core[3:]
    for cut in range(1, len(core) + 1):
        value = whole_number(core[:cut])
        rest = core[cut:]
        if value is None:
            continue
        if not rest or rest in phrases(vocabulary.UNITS[expected.unit]):
            yield value, bool(rest) or value not in expected.doubtful
        if is_of_ten and rest in phrases(vocabulary.OUT_OF_TEN):
            yield value, True
        if is_of_ten and rest in phrases(vocabulary.MAYBE_OF_TEN):
            yield value, False


def _said_twice(
    core: Tokens, allows: Allows, expected: Expected, lexicon: Lexicon
) -> Reading | None:
    """Read a reply that says one thing twice, such as "1 several days" or 好的好的, or return None.

    At least one half must be in words. If either half is unsure, the answer must be confirmed.
    """
    for first, second in _halves(core):
        in_words = [part for part in (first, second) if part in lexicon.meanings]
        if not in_words:
            continue
        if len(in_words) == 2 and first + second == core and first != second and _denies(first):
            continue  # 不是没有 is a double negative
        left = _single(first, allows, expected, lexicon)
        right = _single(second, allows, expected, lexicon)
        if left and right and _doubted(left) == _doubted(right):
            return left if left == right else _doubted(left)
    return None


def _halves(core: Tokens) -> Iterator[tuple[Tokens, Tokens]]:
    """Yield ways to cut the tokens in two near either end, without a separator at the cut."""
    cuts = range(1, len(core))
    for cut in sorted({*cuts[:_LONGEST_PART], *cuts[-_LONGEST_PART:]}):
        first, second = core[:cut], core[cut:]
        is_minus = second[0] == "-" and second[-1].isdigit()
        yield first, second[1:] if second[0] in _SEPARATORS and not is_minus else second


def _denies(tokens: Tokens) -> bool:
    """Whether any of the tokens is a negation."""
    return any((token,) in phrases(vocabulary.NEGATIONS) for token in tokens)


def _misheard(whole: Tokens, expected: Expected) -> Reading | None:
    """Return a reading to confirm if the words sound like an accepted number, or else None."""
    for value, listing in vocabulary.MISHEARD.items():
        if whole in phrases(listing) and (reading := _number((str(value),), expected)):
            return _doubted(reading)
    return None


def _mistyped(cores: Cores, lexicon: Lexicon) -> Reading | None:
    """Return a reading to confirm if the reply is a typing error for just one option, or None."""
    core = min((core for core, allows in cores if Allows.WORDS in allows), key=len, default=())
    if PAUSE in core and _denies(core[: core.index(PAUSE)][-1:]):
        return None  # "no, pain" is not "no pain"
    typed = unpaused(core)
    codes = {
        reading.code
        for phrase, reading in lexicon.meanings.items()
        if reading.outcome == "answer" and is_slip(typed, phrase)
    }
    return Reading("confirm", codes.pop()) if len(codes) == 1 else None
