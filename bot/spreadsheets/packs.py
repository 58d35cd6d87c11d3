"""A wording pack as a table, out and in."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import PurePath

from bot.errors import RefusedError
from bot.instruments.model import Instrument
from bot.instruments.wording.texts import (
    LANGUAGES,
    Texts,
    is_question,
    option_lists,
    scale_ids,
    stem,
    texts_of,
)
from bot.language import N_
from bot.spreadsheets.table import Table, headings, read_table
from bot.spreadsheets.upload import Faults, Upload, quotable

_HEADINGS = headings(id="id|text id|编号", en="en|English|英文|英语", zh="zh|Chinese|中文|简体中文")


@dataclass
class Pack:
    """A clinic's own wording for one instrument."""

    name: str
    instrument: Instrument  # in the flow's own words
    texts: dict[str, dict[str, str]] = field(default_factory=dict)
    rows: dict[str, int] = field(default_factory=dict)  # where each text stands in a table
    unread: list[str] = field(default_factory=list)  # columns, or a Questionnaire's other items

    def put(self, text_id: str, language: str, words: str) -> None:
        """Keep one text without its control characters. Blank words are ignored."""
        # Excel writes a carriage return in a cell as _x000D_.
        words = re.sub(r"_x000D_|[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]", "", words)
        if words.replace("*", "").strip():
            self.texts.setdefault(text_id, {})[language] = words.strip().replace("\xa0", " ")

    def texts_over(self, present: Texts) -> dict[str, dict[str, str]]:
        """Return the pack's texts, with the shared scale's labels copied to each item's options.

        An option keeps a label of its own only if that differs from `present`, the wording now in
        use.
        """
        scale = scale_ids(self.instrument)
        texts = {key: dict(each) for key, each in self.texts.items() if stem(key) not in scale}
        for key, phrase in self.texts.items():
            for option in scale.get(stem(key), ()):
                text_id = option + key.removeprefix(stem(key))
                own = texts.setdefault(text_id, {})
                now = present.get(text_id, {})
                own |= {
                    language: words
                    for language, words in phrase.items()
                    if own.get(language) in (None, now.get(language))
                }
        return texts

    def row_of(self, text_id: str) -> int | None:
        """Return the table row in which this text was given, or None."""
        shared = [key for key, ids in scale_ids(self.instrument).items() if text_id in ids]
        rows = (row for each, row in self.rows.items() if {each, stem(each)} & {text_id, *shared})
        return next(rows, None)


def editing_rows(instruments: list[Instrument]) -> list[list[str]]:
    """Return the instruments' texts as a table to edit.

    What is usually changed comes first: the questions, then the scale's labels, once.
    """
    head, *rows = pack_rows(instruments)
    table = [head]
    for instrument in instruments:
        own = {row[0]: row for row in rows if row[0].startswith(f"{instrument.id}.")}
        questions = sorted(filter(is_question, own), key=lambda key: key != stem(key))
        table += [own.pop(key) for key in questions]
        for key, ids in scale_ids(instrument).items():
            columns = zip(*(own[each][1:] for each in ids), strict=True)
            table.append([key, *(each[0] if len(set(each)) == 1 else "" for each in columns)])
        table += own.values()
    return table


def pack_rows(instruments: list[Instrument]) -> list[list[str]]:
    """Return a header, then a row for each text of the instruments: id, English and Chinese."""
    texts = [text for instrument in instruments for text in texts_of(instrument).items()]
    return [["id", *LANGUAGES], *([name, each["en"], each["zh"]] for name, each in texts)]


def read_packs(upload: Upload, instrument_called: Callable[[str], Instrument]) -> list[Pack]:
    """Read a table of wordings, and return a pack for each flow that it names.

    Empty cells are ignored. The file is refused if it has no texts, an unknown or repeated id, or
    only some of an item's options.
    """
    table = read_table(upload, _HEADINGS)
    table.require("id", "zh" if "zh" in table.columns else "en")
    packs: dict[str, Pack] = {}
    known: set[str] = set()
    faults = Faults()
    for row in table.rows:
        with faults.at(row.number, table.heading("id")):
            text_id = table.cell(row, "id").lower()
            flow = quotable(text_id.partition(".")[0])
            if flow not in packs:
                packs[flow] = Pack(PurePath(upload.name).stem, instrument_called(flow))
                known.update(texts_of(packs[flow].instrument), scale_ids(packs[flow].instrument))
            pack = packs[flow]
            if stem(text_id) not in known:
                raise _unknown(text_id, known)
            if pack.rows.setdefault(text_id, row.number) != row.number:
                raise RefusedError(N_("This is also in row {row}."), row=pack.rows[text_id])
            for language in LANGUAGES:
                pack.put(text_id, language, table.cell(row, language))
    for pack in packs.values():
        pack.unread = table.unread
        _count_options(pack, table, faults)
    faults.refuse_if_any()
    if not any(pack.texts for pack in packs.values()):
        raise RefusedError(N_("The file has no texts."))
    return list(packs.values())


def _unknown(text_id: str, known: set[str]) -> RefusedError:
    """Return the refusal for an unknown text id, saying so if it is an option too many."""
    parent = stem(text_id).rpartition(".")[0]
    count = sum(each.rpartition(".")[0] == parent for each in known)
    if count and parent.endswith(".options"):
        cause = N_("'{name}' is one option too many: the item has {n}.")
        return RefusedError(cause, name=quotable(text_id), n=count)
    return RefusedError(N_("There is no text '{name}'."), name=quotable(text_id))


def _count_options(pack: Pack, table: Table, faults: Faults) -> None:
    """Record a fault for each list of options that the pack gives only in part."""
    for ids in (*option_lists(pack.instrument), list(scale_ids(pack.instrument))):
        rows = [pack.rows[each] for each in ids if each in pack.rows]
        if 0 < len(rows) < len(ids):
            absent = next(each for each in ids if each not in pack.rows)
            cause = N_("The item has {n} options, not {given}: {name} is missing.")
            refusal = RefusedError(cause, n=len(ids), given=len(rows), name=absent)
            faults.add(refusal, rows[0], table.heading("id"))
