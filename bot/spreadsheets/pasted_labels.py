"""Finds a scale's option labels in a pasted form that does not write them as `0 = Not at all`."""

import re

from bot.instruments.model import Instrument
from bot.instruments.wording.texts import scale_of
from bot.language import folded
from bot.spreadsheets.layout.items import customs_of

_BETWEEN = re.compile(r"[\t|;；,，、/:：□☐○◯\ue000-\uf8ff()（）]|\d+ ?分?[.．]?| {2,}|\u3000")
_CHINESE = re.compile("[一-鿿]")
_AFTER_VALUE = r"分?+[ .．、:：)）-]{0,3}([^\W\d][^\d\n\t|;；,，()（）□☐○]{0,39})"
_LONGEST = 40


def known_labels(instrument: Instrument) -> dict[str, int]:
    """Return every wording of the scale's labels that Rehabot knows, each with its value."""
    further = customs_of(instrument).get("labels", {})
    known = {label: int(value) for value, labels in further.items() for label in labels}
    for option in scale_of(instrument):
        known |= dict.fromkeys((*option.label.wordings, *option.also), option.value)
    return known


def scale_labels(text: str, instrument: Instrument, language: str) -> dict[int, str]:
    """Find the scale's option labels in one language of pasted text, and return them by value.

    Return {} unless figures or known words show a label for every value.
    """
    values = [option.value for option in scale_of(instrument)]
    if not values:
        return {}
    known = known_labels(instrument)
    text = _unwrapped(text, known)
    value_of = {folded(label): value for label, value in known.items()}
    lines = [
        line for line in text.splitlines() if bool(_CHINESE.search(line)) == (language == "zh")
    ]
    anywhere = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    alone = re.compile(rf"(?<!\S)({anywhere})(?!\S)", re.IGNORECASE)
    rows = [_phrases(alone.sub(r"\t\1\t", line)) for line in lines]
    return (
        _labels_by_words(rows, values, value_of)
        or _labels_by_figures(lines, values)
        or _labels_by_place(rows, values, value_of)
    )


def _labels_by_words(
    rows: list[list[str]], values: list[int], value_of: dict[str, int]
) -> dict[int, str]:
    """Return labels by value from adjacent phrases that are all known labels, or else {}."""
    for run in _runs([phrase for row in rows for phrase in row], len(values)):
        labels = {value_of[folded(phrase)]: phrase for phrase in run if folded(phrase) in value_of}
        if len(labels) == len(values):
            return labels
    return {}


def _labels_by_figures(lines: list[str], values: list[int]) -> dict[int, str]:
    """Return labels by value where the text has each value followed by its label, or else {}."""
    # A scale from 1 must be on one line, or the numbered questions would pass for it.
    between = r"\W{0,9}" if values[0] == 0 else r"[^\w\n]{0,9}"
    figured = between.join(rf"(?<![\d-]){value}{_AFTER_VALUE}" for value in values)
    if found := re.search(figured, "\n".join(lines)):
        return dict(zip(values, (label.strip(" .。、/") for label in found.groups()), strict=True))
    return {}


def _labels_by_place(
    rows: list[list[str]], values: list[int], value_of: dict[str, int]
) -> dict[int, str]:
    """Return labels by value from a row whose first and last labels are known, or else {}.

    An unknown label between them takes the value of its place.
    """
    for run in (run for row in rows for run in _runs(row, len(values))):
        labels = dict(zip(values, run, strict=True))
        fits = [value_of[folded(e)] == n for n, e in labels.items() if folded(e) in value_of]
        has_ends = all(folded(phrase) in value_of for phrase in (run[0], run[-1]))
        if has_ends and all(fits) and max(map(len, run)) <= _LONGEST:
            return labels
    return {}


def _unwrapped(text: str, known: dict[str, int]) -> str:
    """Return the text with each known label rejoined, where a narrow column broke it up."""
    for label in known:
        broken = r"\s{0,3}".join(map(re.escape, label.replace(" ", "")))
        text = re.sub(rf"(?<!\S){broken}(?!\S)", label.replace("\\", r"\\"), text)
    return text


def _phrases(line: str) -> list[str]:
    """Split a line into the phrases that could be option labels."""
    parts = _BETWEEN.split(re.sub("(?<=[一-鿿]) (?=[一-鿿])", "\t", line))
    return [part.strip(" .。*") for part in parts if any(map(str.isalpha, part))]


def _runs(phrases: list[str], length: int) -> list[list[str]]:
    """Return every run of `length` consecutive phrases."""
    return [phrases[start : start + length] for start in range(len(phrases) - length + 1)]
