"""Reads a table's rows as paper forms: which column is which item, and what each cell answers."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from bot.errors import RefusedError
from bot.instruments.item import NOT_ASSESSED, SKIPPED, Item
from bot.instruments.kinds.base import kind_of
from bot.instruments.model import Instrument
from bot.instruments.route import asked_items, item_values
from bot.instruments.scoring import conflict
from bot.language import N_, folded
from bot.spreadsheets.table import Headings, Row, Table, read_table
from bot.spreadsheets.upload import Faults, Upload, quotable

_NUMBER = r"([-+]?\d{1,9})(?:[.,](?:0|00|0{4,}))?"  # "1,000" and "1.000" may be a thousand
_ALONE = re.compile(rf"{_NUMBER}(?:[eE]\+?00?| ?[分岁歲])?")
_BEFORE = re.compile(rf"\(?{_NUMBER}(?!\d)分?(?P<label>.+)")
_AFTER = re.compile(rf"(?P<label>.+?)[ (=:]+{_NUMBER}分?\)?")
_NOT_ASSESSED = {"na", "notassessed", "未评估", "未评定", "无法评估", "无法评定"}
_DIGITS = ["", *"一二三四五六七八九"]


def read_forms(
    upload: Upload, instruments: list[Instrument], *other_ranks: Headings
) -> tuple[Table, list["FormReader"]]:
    ids = {folded(item.id): item.id for each in instruments for item in each.items}
    singles = [each for each in instruments if len(each.items) == 1]
    names = (_unshared(group, alone=len(instruments) == 1) for group in (singles, instruments))
    table = read_table(upload, ids, *other_ranks, *names)
    readers = [FormReader(table, instrument) for instrument in instruments]
    table.refuse_missing([item.id for reader in readers for item in reader.missing()])
    return table, readers


def _unshared(instruments: list[Instrument], *, alone: bool) -> Headings:
    """Other headings for the items, without those that could mean two."""
    claims = (
        (heading, item.id)
        for instrument in instruments
        for number, item in enumerate(instrument.scored_items, 1)
        for heading in _headings(instrument, item, number, alone=alone)
    )
    return _unambiguous(claims)


def _unambiguous(claims: Iterable[tuple[str, str]]) -> dict[str, str]:
    meanings: dict[str, set[str]] = defaultdict(set)
    for text, meaning in claims:
        meanings[folded(text)].add(meaning)
    return {text: min(found) for text, found in meanings.items() if text and len(found) == 1}


def _headings(instrument: Instrument, item: Item, n: int, *, alone: bool) -> Iterator[str]:
    names = [item.name.en, item.name.zh]
    yield from (*names, *item.ask.wordings, item.loinc or "")
    yield item.id.removeprefix(f"{instrument.id}_") if not item.id[-1].isdigit() else ""
    if len(instrument.items) == 1:
        yield from (name + word for name in names for word in ("rating", "score", "评分"))
    if item.icf:  # the ICF forms are printed in more than one order, so a number names no item
        yield from (item.icf + name for name in ["", *names])
        return
    tens, units = divmod(n % 100, 10)
    chinese = (_DIGITS[tens] * (tens > 1) + "十") * (tens > 0) + _DIGITS[units]
    flows = [instrument.id, _stem(instrument), instrument.name.en, instrument.name.zh]
    words = ["", "q", "item", "question", "题", "题目", "问题", "条目"]
    numbers = [f"{word}{figure}" for word in words for figure in (n, f"{n:02}")]
    for number in (*numbers, f"第{n}题", f"第{n}项", f"第{chinese}题"):
        yield from (flow + number for flow in flows)
        if alone and len(instrument.items) > 1:
            yield from (number + name for name in ["", *names])


def _stem(instrument: Instrument) -> str:
    return instrument.id.rstrip("0123456789")


@dataclass(frozen=True)
class FormReader:
    table: Table
    instrument: Instrument

    def missing(self) -> list[Item]:
        """The items that need a column and have none. Of two alternatives, one will do."""
        instrument, table = self.instrument, self.table
        present = {item.id for item in instrument.items if item.id in table.columns}
        headings = {folded(table.heading(item_id)): item_id for item_id in present}
        # "PHQ9" is item 9 after PHQ1 to PHQ8, and otherwise the total.
        if len(present) > 1 and f"{_stem(instrument)}1" not in headings:
            present.discard(headings.get(instrument.id, ""))
        return [
            item
            for item in instrument.scored_items
            if item.id not in present
            and not any(conflict(instrument, {item.id: 0, other: 0}) for other in present)
        ]

    def answers(self, row: Row, faults: Faults) -> dict[str, str]:
        """The row's answer codes. An empty cell is a skipped item, if the form asks it."""
        answers: dict[str, str] = {}
        for item in self.instrument.items:
            if cell := self.table.cell(row, item.id):
                try:
                    answers[item.id] = self._code(item, cell)
                except RefusedError as cause:
                    faults.add(cause, row.number, self.table.heading(item.id))
        if any(item.when for item in self.instrument.items):
            self._check_branches(row, answers, faults)
        asked = asked_items(self.instrument, answers)
        return {item.id: SKIPPED for item in asked if not item.routing} | answers

    def _check_branches(self, row: Row, answers: dict[str, str], faults: Faults) -> None:
        instrument, heading = self.instrument, self.table.heading
        pair = conflict(instrument, item_values(instrument, answers))
        clashes = [(pair[1].id, pair[0].id)] if pair else []
        # A deciding item that is left empty is stored as skipped, unless it only routes.
        stored = {item.id: SKIPPED for item in instrument.scored_items} | answers
        asked = {item.id for item in asked_items(instrument, stored)}
        clashes += [
            (item.id, item.when.item)
            for item in instrument.items
            if item.when and item.id not in asked and answers.get(item.id, "").startswith("=")
        ]
        for item_id, other in clashes:
            cause = N_("The form does not ask this, given what is under {other}.")
            refusal = RefusedError(cause, other=quotable(heading(other)))
            faults.add(refusal, row.number, heading(item_id))

    @cached_property
    def _codes(self) -> dict[str, dict[str, str]]:
        """For each item, its values as figures, each with its code."""
        unrated = [option.value for option in self.instrument.unrated]
        return {
            item.id: {str(value): f"={value}" for value in (*item.values, *unrated)}
            for item in self.instrument.items
        }

    @cached_property
    def _labels(self) -> dict[str, dict[str, str]]:
        return {item.id: _unambiguous(self._labelled(item)) for item in self.instrument.items}

    def _labelled(self, item: Item) -> Iterator[tuple[str, str]]:
        for option in (*kind_of(item).options(), *self.instrument.unrated):
            named = [] if option.code.lstrip("-").isdigit() else [option.code]
            for label in (*option.label.wordings, *option.also, *named):
                yield label, f"={option.value}"
        for value, text in kind_of(item).value_labels().items():
            yield from ((label, f"={value}") for label in text.wordings)
        if self.instrument.not_assessed:
            yield from ((label, NOT_ASSESSED) for label in _NOT_ASSESSED)

    def _code(self, item: Item, cell: str) -> str:
        codes = self._codes[item.id]
        if cell in codes:
            return codes[cell]
        text, labels = unicodedata.normalize("NFKC", cell[:2000]), self._labels[item.id]
        if number := _ALONE.fullmatch(text):
            code = codes.get(str(int(number[1])))
        else:
            code = labels.get(folded(text)) or _figure_with_label(text, labels)
        if code:
            return code
        cause = N_("'{cell}' is not an answer. Use {values}, or leave it empty if unanswered.")
        raise RefusedError(cause, cell=quotable(cell), values=self._allowed(item))

    def _allowed(self, item: Item) -> str:
        low, high = item.values[0], item.values[-1]
        is_run = len(item.values) == high - low + 1 > 2
        listed = [f"{low}-{high}"] if is_run else list(map(str, item.values))
        listed += [str(option.value) for option in self.instrument.unrated]
        return ", ".join(listed + ["NA"] * self.instrument.not_assessed)


def _figure_with_label(text: str, labels: dict[str, str]) -> str | None:
    """Such as "1 Several days" or "Several days (1)", where both must say the same."""
    for pattern, group in ((_BEFORE, 1), (_AFTER, 2)):
        found = pattern.fullmatch(text[:300])
        if found and (code := labels.get(folded(found["label"]))):
            if code != f"={int(found[group])}":
                cause = N_("In '{cell}' the number and the words disagree: the words mean {value}.")
                raise RefusedError(cause, cell=quotable(text), value=code.lstrip("=").upper())
            return code
    return None
