"""Reads a table's rows as paper forms: what each cell answers."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice

from bot.errors import RefusedError
from bot.instruments.grades import possible_grades
from bot.instruments.item import NOT_ASSESSED, SKIPPED, Item
from bot.instruments.kinds.base import kind_of
from bot.instruments.kinds.text import text_in
from bot.instruments.model import Instrument
from bot.instruments.route import Values, asked_items, item_values
from bot.instruments.scoring import conflict, rated_values
from bot.language import N_, folded
from bot.spreadsheets.choices import NOT_READ, UNANSWERED, Choices, Understood, key_of, listed
from bot.spreadsheets.exported import is_own_export
from bot.spreadsheets.layout.blocks import Row
from bot.spreadsheets.layout.headings import Meanings, Rank
from bot.spreadsheets.layout.items import (
    CUSTOMS,
    customs_of,
    item_ranks,
    settle_items,
    stem_of,
    unambiguous,
)
from bot.spreadsheets.readings import read_cell
from bot.spreadsheets.table import Table, read_table
from bot.spreadsheets.upload import MAX_ROWS, DateOrder, Faults, Upload, quotable

_NUMBER = r"([-+]?\d{1,9})(?:[.,](?:0|00|0{4,}))?"  # "1,000" and "1.000" may be a thousand
_ALONE = re.compile(rf"{_NUMBER}(?:[eE]\+?00?| ?[分级級岁歲])?")
_BEFORE = re.compile(rf"\(?{_NUMBER}(?!\d)分?(?P<label>.+)")
_AFTER = re.compile(rf"(?P<label>.+?)[ (=:]+{_NUMBER}分?\)?")
_NOT_ASSESSED = {"na", "notassessed", "未评估", "未评定", "无法评估", "无法评定"}
_DEAD = {"dead", "died", "death", "deceased", "死亡", "去世", "已故"}
_LETTERED = re.compile(r"\(?(?P<letter>[a-l])(?:[.)、:] ?(?P<label>.*))?", re.IGNORECASE)
_UNANSWERED = set(map(key_of, CUSTOMS["unanswered"]))
_DEATH_IS_NO_FORM = N_(
    "The grade '{cell}' comes only from a recorded death. Record the death with its date: on the "
    "patient’s page, or in the column “date of death” of an imported list of patients."
)
_MOST_DISTINCT = 200  # cells of a column that are read ahead
_MOST_LABELS = 30  # that are offered for the user to explain


def read_forms(
    upload: Upload, instruments: list[Instrument], *other_ranks: Rank, most_rows: int = MAX_ROWS
) -> tuple[Table, list["FormReader"]]:
    """Read a table of paper forms. Return it, with a reader for each instrument.

    The preview and its warnings go into `upload.understood`. The file is refused if an item has no
    column, or if a remembered choice that changes the results has not been given again.
    """
    ids = {folded(item.id): item.id for each in instruments for item in each.items}
    settle = partial(settle_items, instruments, upload.understood)
    ranks = (ids, *other_ranks, *item_ranks(instruments))
    table = read_table(upload, *ranks, settle=settle, most_rows=most_rows)
    readers = [FormReader(table, instrument, upload.dates) for instrument in instruments]
    for reader in readers:
        reader.look_over()
    for block in table.each_block():
        missing = (FormReader(block, instrument).missing() for instrument in instruments)
        block.refuse_missing([item.id for items in missing for item in items])
    _ask_for_numbering(upload)
    _confirm_remembered(upload, readers, Meanings(ranks, Choices()))
    return table, readers


def _ask_for_numbering(upload: Upload) -> None:
    """Refuse a file until the user repeats an unusual numbering chosen for an earlier file.

    That is answers numbered by position, or items in another order than the usual one. What must be
    chosen again is listed in `understood.unconfirmed`.
    """
    understood = upload.understood
    given = upload.choices
    earlier = understood.earlier
    if earlier.by_position and given.by_position is None:
        understood.unconfirmed.append("figures")
    if understood.orders and earlier.order in understood.orders[1:] and not given.order:
        understood.unconfirmed.append("order")
    if "figures" in understood.unconfirmed:
        cause = N_(
            "In an earlier file with these headings, 1 was the first option. That changes the "
            "scores, so say it for this file too: choose --by-position or --by-value."
        )
        raise RefusedError(cause)
    if understood.unconfirmed:
        cause = N_(
            "An earlier file with these headings had its items in the order {order}. "
            "Say it for this file too: choose with --order."
        )
        raise RefusedError(cause, order=earlier.order)


def _confirm_remembered(upload: Upload, readers: list["FormReader"], unaided: Meanings) -> None:
    """Warn of remembered labels, and refuse remembered choices that would change the results.

    Such a choice overrides a heading or an answer that is clear without it, so the user must give
    it again. `unaided` reads headings without any choices.
    """
    understood = upload.understood
    given = upload.choices
    earlier = understood.earlier
    labels = {
        cell: f"{quotable(cell)}={earlier.labels[key_of(cell)]}"
        for cell in understood.labels
        if key_of(cell) in earlier.labels.keys() - given.labels.keys()
    }
    if labels:
        understood.warn(N_("Remembered answers: {names}."), names=listed(labels.values()))
    # A name that is left unread would let a form go on another patient's record.
    checked = {"name", *(item.id for reader in readers for item in reader.instrument.items)}
    overriding = [
        f"{quotable(column.heading)}={column.meaning or NOT_READ}"
        for column in understood.columns
        if column.key in earlier.columns.keys() - given.columns.keys()
        if unaided.of(column.heading) in checked - {column.meaning}
    ]
    relabelled = {cell for reader in readers for cell in reader.relabelled_cells()}
    overriding += [choice for cell, choice in labels.items() if cell in relabelled]
    if overriding:
        cause = N_(
            "An earlier file with these headings was read with {choices}, which changes the "
            "results. Give that again with --column, --label or --missing, or choose --forget."
        )
        raise RefusedError(cause, choices=listed(overriding))


def caregivers_items(instrument: Instrument) -> set[str]:
    """Return the ids of the items that only the caregiver's version of a form has."""
    own = {item.id for item in instrument.items if tuple(item.respondents or ()) == ("caregiver",)}
    return own if instrument.is_for("patient") else set()


@dataclass(frozen=True)
class FormReader:
    """Reads one instrument's answers from the rows of a table."""

    table: Table
    instrument: Instrument
    date_order: DateOrder | None = None

    def missing(self) -> list[Item]:
        """Return the scored items that need a column in the table and have none.

        Items that only a caregiver answers need none, and of two alternative items one will do.
        A column for the grade itself takes the place of them all.
        """
        instrument = self.instrument
        table = self.table
        if instrument.given_grade and instrument.given_grade.id in table.columns:
            return []
        present = {item.id for item in instrument.items if item.id in table.columns}
        headings = {folded(table.heading(item_id)): item_id for item_id in present}
        # "PHQ9" is item 9 after PHQ1 to PHQ8, and otherwise the total.
        if len(present) > 1 and f"{stem_of(instrument)}1" not in headings:
            present.discard(headings.get(instrument.id, ""))
        return [
            item
            for item in instrument.scored_items
            if item.id not in present | caregivers_items(instrument)
            and not any(conflict(instrument, {item.id: 0, other: 0}) for other in present)
        ]

    def look_over(self) -> None:
        """Record in the preview what the cells were read as, and list unknown labels to explain.

        Warn of marks read as unanswered, of figures that may be positions, and of options that are
        printed worst first.
        """
        self._note_readings()
        self._warn_of_doubts()

    def _note_readings(self) -> None:
        """Record in the preview what each cell was read as, and the labels to explain."""
        understood = self.table.understood
        for item in self.instrument.items:
            for cell, code in self._read[item.id].items():
                is_open = isinstance(code, RefusedError) and len(understood.labels) < _MOST_LABELS
                if item.is_reading or self._is_death(item, cell):
                    continue
                if is_open or key_of(cell) in understood.choices.labels:
                    understood.labels.setdefault(cell, item.id)
            for number, row in understood.rows.items():
                if code := self._read[item.id].get(row.get(item.id, ""), ""):
                    shown = "?" if isinstance(code, RefusedError) else code.lstrip("=")
                    shown = text_in(shown) or shown
                    understood.read_as(number, item.id, "" if code == SKIPPED else shown)

    def _warn_of_doubts(self) -> None:
        """Warn of marks read as unanswered, of likely positions, and of options worst first."""
        table = self.table
        understood = table.understood
        codes = [pair for read in self._read.values() for pair in read.items()]
        if marks := sorted({quotable(cell) for cell, code in codes if code == SKIPPED}):
            understood.warn(N_("Read as unanswered: {names}."), names=listed(marks))
        is_open = understood.choices.by_position is None and not is_own_export(table.header.cells)
        if is_open and self._looks_numbered():
            message = N_(
                "No answer to {flow} is 0, though its scale starts there. If 1 stands for the "
                "first option, the scores are wrong: choose --by-position, and otherwise "
                "--by-value."
            )
            understood.warn(message, flow=self.instrument.id)
        for item_id in customs_of(self.instrument).get("option_letters", {}).get("backwards", ()):
            if understood.choices.by_position or any(map(_LETTERED.fullmatch, self._read[item_id])):
                message = N_("Under {name} the first option is the worst, as on the printed form.")
                understood.warn(message, name=quotable(table.heading(item_id)))

    def relabelled_cells(self) -> list[str]:
        """Return the cells that are valid answers as written, but that a chosen label changes."""
        labels = self.table.understood.choices.labels
        choices = replace(self.table.understood.choices, labels={})
        unaided = replace(self, table=replace(self.table, understood=Understood(choices=choices)))
        return [
            cell
            for item in self.instrument.items
            for cell, code in self._read[item.id].items()
            if key_of(cell) in labels
            if isinstance(own := unaided._attempt(item, cell), str) and own != code
        ]

    def readable_values(self, row: Row) -> Values:
        """Return the row's item values by item id, ignoring cells that are not valid answers."""
        items = (item for item in self.instrument.items if self.table.cell(row, item.id))
        codes = {item.id: self._attempt(item, self.table.cell(row, item.id)) for item in items}
        answers = {item_id: code for item_id, code in codes.items() if isinstance(code, str)}
        return item_values(self.instrument, answers)

    def tells_of_death(self, row: Row) -> bool:
        """Whether the row has the grade of death, which no form can hold."""
        given = self.instrument.given_grade
        return given is not None and self._is_death(given, self.table.cell(row, given.id))

    def _is_death(self, item: Item, cell: str) -> bool:
        """Whether a cell gives the item the grade of death, as a figure or a word."""
        on_death = next((e.on_death for e in self.instrument.scores if e.id == item.id), None)
        if on_death is None:
            return False
        number = _ALONE.fullmatch(unicodedata.normalize("NFKC", cell[:2000]))
        if number:
            return int(number[1]) == on_death and not self.table.understood.choices.by_position
        return folded(cell[:2000]).removeprefix(str(on_death)) in _DEAD

    def _looks_numbered(self) -> bool:
        """Whether the figures may be positions from 1, on a scale whose values start at 0."""
        items = [
            item for item in self.instrument.scored_items if item.options and not item.is_reading
        ]
        figures = [
            (item, int(number[1]))
            for item in items
            for cell, code in self._read[item.id].items()
            if code != SKIPPED and (number := _ALONE.fullmatch(cell))
        ]
        is_from_zero = len(items) > 1 and all(item.values[0] == 0 for item in items)
        fit = (0 < figure <= len(item.values) for item, figure in figures)
        return is_from_zero and bool(figures) and all(fit)

    @cached_property
    def _read(self) -> dict[str, dict[str, str | RefusedError]]:
        """By item id, each distinct cell's answer code, or the refusal that says why it has none.

        Only the first `_MOST_DISTINCT` distinct cells of a column are read here.
        """
        found: dict[str, dict[str, str | RefusedError]] = {}
        for item in self.instrument.items:
            place = self.table.columns.get(item.id)
            read = found.setdefault(item.id, {})
            cells = () if place is None else dict.fromkeys(r.cells[place] for r in self.table.rows)
            for cell in islice(filter(None, cells), _MOST_DISTINCT):
                read[cell] = self._attempt(item, cell)
        return found

    def _attempt(self, item: Item, cell: str) -> str | RefusedError:
        """Return a cell's answer code, or the refusal that says why it has none."""
        try:
            return self._code(item, cell)
        except RefusedError as cause:
            return cause

    def answers(self, row: Row, faults: Faults) -> dict[str, str]:
        """Return the row's answer codes by item id. An empty cell skips an item that is asked.

        A cell that is no answer, or that answers an item which other answers rule out, is recorded
        in `faults`.
        """
        answers: dict[str, str] = {}
        for item in self.instrument.items:
            if cell := self.table.cell(row, item.id):
                code = self._read[item.id].get(cell) or self._attempt(item, cell)
                if isinstance(code, RefusedError):
                    faults.add(code, row.number, self.table.heading(item.id))
                elif code != SKIPPED:
                    answers[item.id] = code
        given = self.instrument.given_grade
        grade = answers.pop(given.id, SKIPPED) if given else SKIPPED
        if any(item.when for item in self.instrument.items):
            self._check_branches(row, answers, faults)
        if given and grade != SKIPPED:
            with faults.at(row.number, self.table.heading(given.id)):
                answers |= self._beside_answers(given, grade, answers)
        asked = asked_items(self.instrument, answers)
        return {item.id: SKIPPED for item in asked if not item.routing} | answers

    def _beside_answers(self, given: Item, code: str, answers: dict[str, str]) -> dict[str, str]:
        """Return a given grade as an answer, unless the row's other answers end in it anyway.

        A grade that they rule out is refused.
        """
        instrument = self.instrument
        score = next(each for each in instrument.scores if each.id == given.id)
        values = rated_values(instrument, item_values(instrument, answers))
        left = possible_grades(instrument.items_of(score), values)
        if int(code[1:]) not in left:
            cause = N_("The grade is {given}, but the row’s answers lead to {grades}.")
            raise RefusedError(cause, given=code[1:], grades=listed(left))
        return {} if len(left) == 1 else {given.id: code}

    def _check_branches(self, row: Row, answers: dict[str, str], faults: Faults) -> None:
        """Record a fault for each answer to an item that the row's other answers rule out."""
        instrument = self.instrument
        heading = self.table.heading
        pair = conflict(instrument, item_values(instrument, answers))
        clashes = [(pair[1].id, pair[0].id)] if pair else []
        # A deciding item that is left empty is stored as skipped, unless it only routes.
        stored = {item.id: SKIPPED for item in instrument.scored_items} | answers
        asked = {item.id for item in asked_items(instrument, stored)}
        clashes += [
            (item.id, item.when.item)
            for item in instrument.items
            if item.when and item.id not in asked and item.id in answers
            if item.is_reading or answers[item.id].startswith("=")
        ]
        for item_id, other in clashes:
            cause = N_("The form does not ask this, given what is under {other}.")
            refusal = RefusedError(cause, other=quotable(heading(other)))
            faults.add(refusal, row.number, heading(item_id))

    @cached_property
    def _codes(self) -> dict[str, dict[str, str]]:
        """By item id, a map from each valid value as text to its answer code: "2" to "=2"."""
        unrated = [option.value for option in self.instrument.unrated]
        return {
            item.id: {str(value): f"={value}" for value in (*item.values, *unrated)}
            for item in self.instrument.items
        }

    @cached_property
    def _labels(self) -> dict[str, dict[str, str]]:
        """Return each item's answer codes by their folded labels, less any that is ambiguous."""
        return {item.id: unambiguous(self._labelled(item)) for item in self.instrument.items}

    def _labelled(self, item: Item) -> Iterator[tuple[str, str]]:
        """Yield each label that may stand for an answer to the item, with its answer code."""
        for option in (*kind_of(item).options(), *self.instrument.unrated):
            named = [] if option.code.lstrip("-").isdigit() else [option.code]
            for label in (*option.label.wordings, option.label.to("zh-hant"), *option.also, *named):
                yield label, f"={option.value}"
        for value, text in kind_of(item).value_labels().items():
            yield from ((label, f"={value}") for label in (*text.wordings, text.to("zh-hant")))
        is_grade = item is self.instrument.given_grade  # for which "yes" is not 1
        customs = {} if is_grade else customs_of(self.instrument)
        for value, further in customs.get("labels", {}).items():
            yield from ((label, f"={value}") for label in further if int(value) in item.values)
        if self.instrument.not_assessed:
            yield from ((label, NOT_ASSESSED) for label in _NOT_ASSESSED)

    def _code(self, item: Item, cell: str) -> str:
        """Return the answer code that a cell stands for, or refuse the cell."""
        if item.is_reading:
            return self._reading_code(item, cell)
        if self._is_death(item, cell):
            raise RefusedError(_DEATH_IS_NO_FORM, cell=quotable(cell))
        codes = self._codes[item.id]
        choices = self.table.understood.choices
        text = unicodedata.normalize("NFKC", cell[:2000])
        labels = self._labels[item.id]
        if said := choices.labels.get(key_of(cell)):
            code = SKIPPED if said == UNANSWERED else codes.get(said)
        elif (number := _ALONE.fullmatch(text)) and choices.by_position:
            return self._at_position(item, int(number[1]), cell)
        elif number:
            code = codes.get(str(int(number[1])))
        else:
            code = labels.get(folded(text)) or self._with_prefix(item, text)
            code = code or (SKIPPED if key_of(cell) in _UNANSWERED else None)
        if code:
            return code
        cause = N_(
            "'{cell}' is not an answer. Use {values}, or leave it empty if unanswered; "
            "or explain it with --label or --missing."
        )
        raise RefusedError(cause, cell=quotable(cell), values=self._allowed(item))

    def _reading_code(self, item: Item, cell: str) -> str:
        """Return the code of a measure, date, text or several choices, or refuse the cell.

        Free text is never a mark for "unanswered", and no label explains it away.
        """
        if item.kind == "text":
            return read_cell(item, cell, None)
        if self.table.understood.choices.labels.get(key_of(cell)) == UNANSWERED:
            return SKIPPED
        if self.instrument.not_assessed and folded(cell[:2000]) in _NOT_ASSESSED:
            return NOT_ASSESSED
        try:
            return read_cell(item, cell, self.date_order)
        except RefusedError:
            if key_of(cell) in _UNANSWERED:
                return SKIPPED
            raise

    def free_texts(self, row: Row) -> dict[str, str]:
        """Return the row's cells of free text by item id, even those that are too long."""
        items = [item for item in self.instrument.items if item.kind == "text"]
        return {item.id: cell for item in items if (cell := self.table.cell(row, item.id))}

    def _with_prefix(self, item: Item, text: str) -> str | None:
        """Return the answer code of a cell such as "B. Several days" or "1 Several days", or None.

        A letter alone counts if the form has lettered options, or answers are read by position.
        Unless they are, a number that disagrees with its label is refused.
        """
        labels = self._labels[item.id]
        if lettered := _LETTERED.fullmatch(text):
            place = ord(lettered["letter"].lower()) - ord("a")
            printed = self._printed(item)
            has_letters = "option_letters" in customs_of(self.instrument)
            if (has_letters or self.table.understood.choices.by_position) and printed[place:]:
                return labels.get(folded(lettered["label"] or "")) or f"={printed[place]}"
            return labels.get(folded(lettered["label"] or ""))
        if self.table.understood.choices.by_position and (found := _BEFORE.fullmatch(text[:300])):
            return labels.get(folded(found["label"]))
        return _figure_with_label(text, labels)

    def _printed(self, item: Item) -> list[float]:
        """Return the item's values in the order in which a form lists them."""
        letters = customs_of(self.instrument).get("option_letters")
        if letters:
            return sorted(item.values, reverse=item.id in letters["backwards"])
        return [option.value for option in item.options] or list(item.values)

    def _at_position(self, item: Item, position: int, cell: str) -> str:
        """Return the answer code of the option at this position, counted from 1, or refuse it.

        A number item's figure, or a code such as that for "not applicable", is read as its own
        value.
        """
        printed = self._printed(item)
        codes = self._codes[item.id]
        if 0 < position <= len(printed) and item.kind != "number":
            return f"={printed[position - 1]}"
        # An age is no option, and neither is a code for "not applicable".
        if str(position) in codes and (item.kind == "number" or position not in item.values):
            return codes[str(position)]
        cause = N_("'{cell}' is no option’s position. Use 1-{n}, or choose --by-value.")
        raise RefusedError(cause, cell=quotable(cell), n=len(printed))

    def _allowed(self, item: Item) -> str:
        """List the item's valid values, for an error message."""
        low, high = item.values[0], item.values[-1]
        is_run = len(item.values) == high - low + 1 > 2
        listed = [f"{low}-{high}"] if is_run else list(map(str, item.values))
        listed += [str(option.value) for option in self.instrument.unrated]
        return ", ".join(listed + ["NA"] * self.instrument.not_assessed)


def _figure_with_label(text: str, labels: dict[str, str]) -> str | None:
    """Return the answer code of a cell such as "1 Several days" or "Several days (1)".

    Return None if it has no known label, and refuse it if the figure and the label disagree.
    """
    for pattern, group in ((_BEFORE, 1), (_AFTER, 2)):
        found = pattern.fullmatch(text[:300])
        if found and (code := labels.get(folded(found["label"]))):
            if code != f"={int(found[group])}":
                cause = N_(
                    "In '{cell}' the number and the words disagree: the words mean {value}. "
                    "If the number is the option’s position, choose --by-position."
                )
                raise RefusedError(cause, cell=quotable(text), value=code.lstrip("=").upper())
            return code
    return None
