"""Whether two editions of a flow measure on one scale, whatever their `version` says."""

import re
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from functools import cache

from bot.instruments.item import Item, Option, Text
from bot.instruments.model import WITHOUT_PACK, Instrument
from bot.language import WRITTEN, folded
from bot.resources import FLOWS

_MEASURING = {"kind", "min", "max", "unit", "normal", "cuts", "combine", "pick", "routing", "when"}
_NEAR = 0.8  # how alike a label and its corrected spelling are

Label = tuple[Text, tuple[str, ...]]  # with the other words that the file accepts for it


def same_scale(one: Instrument, two: Instrument) -> bool:
    """Whether two editions' results can be compared.

    Other words for a question, other bands and a wording pack all leave the scale as it is.
    """
    if (one.id, one.version) != (two.id, two.version):
        return False
    if one is two or one.edition == two.edition:
        return True
    if (key := (one.edition, two.edition)) not in _known:
        _known[key] = _same_values(one, two) and (is_shipped(one.id) or _same_labels(one, two))
    return _known[key]


_known: dict[tuple[str, str], bool] = {}  # an edition never changes


def by_scale(editions: Iterable[Instrument]) -> list[list[Instrument]]:
    """Group editions that are on one scale, and so may share a column, in the order given."""
    groups: list[list[Instrument]] = []
    for edition in editions:
        if group := next((g for g in groups if all(same_scale(edition, e) for e in g)), None):
            group.append(edition)
        else:
            groups.append([edition])
    return groups


@cache
def is_shipped(flow: str) -> bool:
    """Whether the flow comes with Rehabot.

    A shipped flow's labels are reworded without a new version only if the meaning stays.
    """
    return (FLOWS / f"{flow}.yaml").exists()


def _shared_items(one: Instrument, two: Instrument) -> list[tuple[Item, Item]]:
    """Pair each item of one edition with the item of the same id in the other, if it has one."""
    return [(a, b) for a in one.items for b in two.items if a.id == b.id]


def _same_values(one: Instrument, two: Instrument) -> bool:
    """Whether the items and scores that both editions have are worked out alike.

    An item or a score that only one of them has changes nothing about the others.
    """
    scores = [(a, b) for a in one.scores for b in two.scores if a.id == b.id]
    return (
        (not scores or one.better == two.better)
        and {each.value for each in one.unrated} == {each.value for each in two.unrated}
        and all(_measure(a) == _measure(b) for a, b in _shared_items(one, two))
        and all(
            (a.rule, a.missing == "rated") == (b.rule, b.missing == "rated")
            and {item.id for item in one.items_of(a)} == {item.id for item in two.items_of(b)}
            for a, b in scores
        )
    )


def _measure(item: Item) -> object:
    """Return all that decides an item's value, without its words, for comparing."""
    parts = {part.id: _measure(part) for part in item.parts}
    sites = {s.code for s in item.sites}
    grades = {o.value: o.grade for o in item.options}
    if item.kind == "measure":  # a wider range or a further decimal leaves a reading what it was
        return item.kind, item.when, item.unit_label and folded(item.unit_label.en)
    return item.model_dump(include=_MEASURING), item.values, sites, grades, parts


def _same_labels(one: Instrument, two: Instrument) -> bool:
    """Whether the options of the items that both editions have still mean the same."""
    has_pack = not {one.wording, two.wording} <= set(WITHOUT_PACK)
    for a, b in _shared_items(one, two):
        before = dict(_labels(a, ends=not has_pack))
        after = dict(_labels(b, ends=not has_pack))
        if before.keys() != after.keys():
            return False
        for key, label in before.items():
            # A pack keeps the file's own labels among an option's other words.
            is_reworded = has_pack and _words(label) & _words(after[key])
            if not (is_reworded or _means_the_same(label, after[key])):
                return False
    return True


def _labels(item: Item, *, ends: bool) -> Iterator[tuple[str, Label]]:
    """Yield a key and label for each option under the item, and with `ends` a rating's ends."""

    def of(options: Iterable[Option], within: str) -> Iterator[tuple[str, Label]]:
        return ((f"{within}.{o.code}={o.value}", (o.label, o.also)) for o in options)

    yield from of(item.options, item.id)
    for level in item.levels:
        yield from of(level.options, f"{item.id}.{level.code}")
    for part in item.parts:
        yield from _labels(part, ends=ends)
    if ends and item.low and item.high:
        yield from ((f"{item.id}.low", (item.low, ())), (f"{item.id}.high", (item.high, ())))


def _words(label: Label) -> set[str]:
    """Return every wording of a label, and its other accepted words, folded."""
    text, also = label
    return set(map(folded, [*text.wordings, *also]))


def _means_the_same(one: Label, two: Label) -> bool:
    """Whether two labels match in every language, but for at most one corrected spelling."""
    pairs = {(folded(one[0].to(code)), folded(two[0].to(code))) for code in WRITTEN}
    also_one, also_two = set(map(folded, one[1])), set(map(folded, two[1]))
    changed = [(a, b) for a, b in pairs if not (a == b or a in also_two or b in also_one)]
    return not changed or (len(changed) == 1 and _is_respelt(*changed[0]))


def _is_respelt(one: str, two: str) -> bool:
    """Whether two labels are near enough to be one respelt, with the same figures in both."""
    if re.findall(r"\d+", one) != re.findall(r"\d+", two) or abs(len(one) - len(two)) > 1:
        return False
    return SequenceMatcher(None, one, two).ratio() >= _NEAR
