"""Pasted questions, set beside the flow's own for an administrator to check and save."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from bot.clinic.data.wording.warnings import WordingWarning, warnings_for
from bot.instruments.item import Item, Option, Role, Text
from bot.instruments.model import Instrument
from bot.instruments.wording.texts import LANGUAGES, scale_of
from bot.spreadsheets.packs import Pack
from bot.spreadsheets.pasted import Pasted, read_pasted


@dataclass(frozen=True)
class Row:
    """A text that can be given other words. Left empty, it keeps those it has."""

    id: str
    language: str
    ours: Text
    words: str
    item: Item | None = None
    option: Option | None = None

    @property
    def field(self) -> str:
        """Return the name of the form field that holds this row's words."""
        return f"{self.language}:{self.id}"


@dataclass(frozen=True)
class Preview:
    """Pasted text as rows to check, with its warnings and the lines that were not used."""

    rows: list[Row]
    warnings: list[WordingWarning]
    left_out: list[str]

    @property
    def keeps_own_labels(self) -> bool:
        """Return whether some options got no label from the text, and so keep their own."""
        return any(row.option and not row.words for row in self.rows)

    def warnings_at(self, row: Row) -> list[WordingWarning]:
        """Return the warnings about this row's question, in its language."""
        about = row.item.id if row.item and not row.option else None
        return [
            each for each in self.warnings if (each.about, each.language) == (about, row.language)
        ]

    def is_withheld(self, row: Row) -> bool:
        """Return whether a warning says that this row's words would change the score."""
        return any(each.changes_score for each in self.warnings_at(row))


def preview(own: Instrument, text: str, role: Role) -> Preview:
    """Match pasted text to an instrument's questions and options, and find what to warn of."""
    rows: list[Row] = []
    left_out: list[str] = []
    for language, pasted in read_pasted(text, own).items():
        rows += _rows(own, pasted, language, role)
        left_out += pasted.left_out
    pack = pack_of(own, role, lambda field: next((r.words for r in rows if r.field == field), ""))
    return Preview(rows, warnings_for(own, pack.texts_over({})), left_out)


def pack_of(own: Instrument, role: Role, typed: Callable[[str], str]) -> Pack:
    """Build a wording pack from the words that `typed` returns for each row's field."""
    pack = Pack("", own)
    for language in LANGUAGES:
        for row in _rows(own, Pasted([""] * len(own.scored_items)), language, role):
            pack.put(row.id, language, typed(row.field))
    return pack


def _rows(own: Instrument, pasted: Pasted, language: str, role: Role) -> Iterator[Row]:
    """Yield a row for the recall period, each question and each option, with its pasted words.

    It takes the labels out of `pasted`, and adds those that fit no options to `pasted.left_out`.
    """
    voice = "" if role == "patient" else f".{role}"
    scale = scale_of(own)

    def labels(place: int | None, options: tuple[Option, ...]) -> dict[int, str]:
        """Take the pasted labels for these options, or none if their values differ.

        Labels under other values than the options' belong to another scale.
        """
        given = pasted.labels.pop(place, {})
        if sorted(given) == sorted(option.value for option in options):
            return given
        pasted.left_out += [f"{value} = {words}" for value, words in given.items()]
        return {}

    if own.recall:
        yield Row(f"{own.id}.recall{voice}", language, own.recall, pasted.recall)
    for place, (item, words) in enumerate(zip(own.scored_items, pasted.questions, strict=True)):
        path = f"{own.id}.{item.id}"
        yield Row(f"{path}.ask{voice}", language, item.ask, words, item)
        given = labels(place, item.options)
        for option in () if scale else item.options:
            text_id = f"{path}.options.{option.code}{voice}"
            label = given.get(option.value, "")
            yield Row(text_id, language, option.label, label, item, option)
    given = labels(None, scale)
    for option in scale:
        text_id = f"{own.id}.options.{option.code}{voice}"
        label = given.get(option.value, "")
        yield Row(text_id, language, option.label, label, option=option)
