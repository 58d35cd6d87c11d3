"""Splits a sheet into blocks, each a header of one or two rows with the rows under it."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest

from bot.language import folded
from bot.spreadsheets.formats.sheet import HEADER_ROWS, Sheet, UnsavedFormula
from bot.spreadsheets.layout.headings import Meanings

KEY_COLUMNS = ("id", "patient")
PLAIN_ID = re.compile(r"[A-Za-z]{0,3}-?\d+")

_ALSO_RESPONDENTS = ("patient", "患者", "病人")
_KEPT_AS_TEXT = re.compile(r"""="(\d+)"|'([-=+@].*|\d+)""", re.DOTALL)
# Marks of no width. Persian and Indian names are spelt with joiners, so those keep theirs.
_UNSEEN = re.compile(
    r"[\xad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]"
    r"|(?<![\u0600-\u109f])[\u200c\u200d]"
    r"|\x1b\[[\d;]{0,20}m"  # a terminal's colours
)
_FIGURE = re.compile(r"\d[\d\s.,:/T年月日+-]*")
_WIDEST = 2000  # headings that are looked at in a search for the header
_WIDE = 5  # so many headings make a header, though none of them is known


@dataclass(frozen=True, slots=True)
class Row:
    number: int  # as a spreadsheet shows it
    cells: list[str]


@dataclass
class Block:
    header: Row
    header_rows: list[int]
    rows: list[Row] = field(default_factory=list)


def filled_rows(sheet: Sheet, most: int | None = None) -> list[Row]:
    """Return the sheet's rows that are not empty, numbered and with their cells cleaned.

    A cell that is merged downwards is repeated in each of its rows that holds anything.
    """
    distinct = {cell for cells in sheet[:most] for cell in cells}
    cleaned = {cell: clean for cell in distinct if (clean := clean_cell(cell)) != cell}
    rows = {
        n: [cleaned.get(cell, cell) for cell in cells] if cleaned else list(cells)
        for n, cells in enumerate(sheet[:most])
    }
    rows = {n: cells for n, cells in rows.items() if any(cells)}
    for top, left, bottom, _right in sheet.merges:
        if bottom > top and (text := cell_at(rows.get(top, []), left)):
            for cells in filter(None, map(rows.get, range(top + 1, min(bottom + 1, len(sheet))))):
                cells += [""] * (left + 1 - len(cells))
                cells[left] = cells[left] or text
    return [Row(n + 1, cells) for n, cells in rows.items()]


def cell_at(cells: list[str], place: int) -> str:
    """Return the cell at this place, or "" if the row is shorter."""
    return cells[place] if place < len(cells) else ""


def clean_cell(cell: str) -> str:
    """Strip a cell of spaces, unseen marks, and those that make a spreadsheet keep it as text."""
    if isinstance(cell, UnsavedFormula):
        return cell
    cell = _UNSEEN.sub("", cell).strip()
    kept = _KEPT_AS_TEXT.fullmatch(cell) if cell.startswith(("=", "'")) else None
    return kept[1] or kept[2] if kept else cell


def _named(cells: list[str], meanings: Meanings) -> tuple[Counter[str], int]:
    """Read a row as a header: return how often it names each column, and its count of figures.

    A figure is a number or date that is no heading, and so suggests a row of data.
    """
    filled = list(filter(None, cells[:_WIDEST]))
    is_count = _has_item_numbers(filled)
    named: Counter[str] = Counter()
    figures = 0
    for cell in filled:
        if _FIGURE.fullmatch(cell) and not (is_count and cell.isdecimal() and len(cell) < 3):
            meaning = None if cell.isdecimal() else meanings.of(cell)
            figures += not meaning
        else:
            meaning = meanings.of(cell)
        if meaning:
            named[meaning] += 1
    if len(named) < 3 and any(map(meanings.is_loose, filled if named else ())):
        named -= Counter(meanings.of(cell) or "" for cell in filled if meanings.is_loose(cell))
    return named, figures


def _has_item_numbers(cells: list[str]) -> bool:
    """Whether the small numbers among these cells look like item numbers, and not answers.

    They must count up or down by one, perhaps starting again at 1, or be eight or more that all
    differ. None may be 0.
    """
    digits = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 4]
    if 0 in digits:
        return False
    steps = [abs(b - a) == 1 for a, b in pairwise(digits) if b != 1 or a == 2]
    return (len(set(digits)) > 2 and all(steps)) or len(set(digits)) == len(digits) > 7


def _width(row: Row) -> int:
    """Count the row's filled cells."""
    return sum(map(bool, row.cells))


def first_header(rows: list[Row], meanings: Meanings) -> tuple[int, int]:
    """Find the likeliest header near the top. Return how many columns it names, and its index."""
    top = [row for row in rows[:HEADER_ROWS] if row.number <= HEADER_ROWS] or rows[:1]
    fits = []
    for index, row in enumerate(top):
        named, figures = _named(row.cells, meanings)
        count = len(named) if len(named) >= figures or (len(named) > 1 and not index) else 0
        fits.append((count, _width(row) > 1, -index, figures))
    if not fits:
        return 0, 0
    count, is_several, index, _figures = max(fits)
    widest = max(map(_width, top))
    if count and (is_several or widest < _WIDE):
        return count, -index
    # No heading is known, or only a title. The user can still say what the columns are.
    wide = [n for n, row in enumerate(top) if _width(row) * 2 > widest and not fits[n][3]]
    return (0, wide[0]) if wide and (not count or wide[0] > -index) else (count, -index)


def split(
    rows: list[Row], meanings: Meanings, header_row: int | None = None
) -> tuple[list[Row], list[Block]]:
    """Split a sheet's rows at its headers. Return the rows above the first, and the blocks.

    A block is a header of one or two rows, with the rows under it. `header_row` is the number of
    the first header's row, if the user gave it.
    """
    best = first_header(rows, meanings)[1]
    if header_row:
        best = next((n for n, row in enumerate(rows) if row.number >= header_row), best)
    above: list[Row] = []
    blocks: list[Block] = []
    model = rows[best]
    index = 0
    while index < len(rows):
        row = rows[index]
        is_ignored = bool(header_row) and index < best
        is_header = index == best or (not is_ignored and _is_header(row, model, meanings))
        lower = rows[index + 1] if index + 1 < len(rows) and not is_ignored else None
        if lower and not is_header:
            lower = lower if index + 1 == best or _is_header(lower, model, meanings) else None
        if lower and (joined := _joined(row, lower, meanings)):
            blocks.append(Block(joined, [row.number, lower.number]))
            index += 1
        elif is_header:
            blocks.append(Block(row, [row.number]))
        else:
            (blocks[-1].rows if blocks else above).append(row)
        index += 1
    return above, blocks


def _is_header(row: Row, model: Row, meanings: Meanings) -> bool:
    """Whether a row is a further header: the same again, translated, or with other columns."""
    if "0" in row.cells or _has_date(row.cells):
        return False  # most rows of forms end here, which keeps a long table quick
    if row.cells == model.cells:
        return True
    digits = [cell for cell in row.cells if cell.isdecimal()]
    if len(digits) > 2 * len(set(digits)) + 2 or (digits and len(digits) < 3):
        return False
    named, figures = _named(row.cells, meanings)
    if figures or not named:
        return False
    return _names_columns_like(row, model, meanings, len(named))


def _has_patient_id(row: Row, known: dict[int, str], meanings: Meanings) -> bool:
    """Whether a row has a patient's ID in the column that the first header gives to IDs."""
    codes = (cell_at(row.cells, n) for n, meaning in known.items() if meaning in KEY_COLUMNS)
    return any(PLAIN_ID.fullmatch(code) and not meanings.of(code) for code in codes)


def _has_id_heading(row: Row, same: list[str], meanings: Meanings) -> bool:
    """Whether a row has a heading for patients' IDs.

    "Patient" may also say who answered, so it counts only where the first header has its IDs.
    `same` lists the meanings that the row has in the same places as the first header.
    """
    keys = [cell for cell in row.cells if meanings.of(cell) in KEY_COLUMNS]
    if any(folded(cell) not in _ALSO_RESPONDENTS for cell in keys):
        return True
    return _width(row) > 1 and any(meaning in KEY_COLUMNS for meaning in same)


def _names_columns_like(row: Row, model: Row, meanings: Meanings, count: int) -> bool:
    """Whether a row is another header like `model`, and not a patient's row of answers.

    `count` is the number of known columns that the row's cells name.
    """
    known = {n: meaning for n, cell in enumerate(model.cells) if (meaning := meanings.of(cell))}
    if _has_patient_id(row, known, meanings):
        return False  # a patient's row, in which "family" or "phone" is an answer
    same = [m for n, m in known.items() if meanings.of(cell_at(row.cells, n)) == m]
    has_digits = any(cell.isdecimal() for cell in row.cells)
    if has_digits and not any(meanings.of(cell) for cell in row.cells if not cell.isdecimal()):
        return len(same) == len(known)
    if _has_id_heading(row, same, meanings) or 0 < len(same) == len(known):
        return True
    return count > 1 and (count * 2 > _width(row) or count * 2 >= len(known))


def _has_date(cells: list[str]) -> bool:
    """Whether any cell starts like a date with its year first, such as 2026-03-05."""
    return any(cell[:2] == "20" and cell[4:5] in ("-", "/") for cell in cells)


def _joined(upper: Row, lower: Row, meanings: Meanings) -> Row | None:
    """Return two adjacent rows as one header, or None if they are not one.

    They are one if together they name columns better than either does alone, or as well while
    sharing a merged heading for IDs.
    """
    if lower.number != upper.number + 1 or any(
        _named(r.cells, meanings)[1] for r in (upper, lower)
    ):
        return None
    cells = _joined_headings(upper, lower, meanings)
    if cells is None:
        return None
    alone = max(_fit(row.cells, meanings) for row in (upper, lower))
    pairs = zip(upper.cells, lower.cells, strict=False)
    is_merged = any(high == low and meanings.of(low) in KEY_COLUMNS for high, low in pairs)
    together = _fit(cells, meanings)
    if together > alone or (is_merged and together == alone):
        return Row(lower.number, cells)
    return None


def _joined_headings(upper: Row, lower: Row, meanings: Meanings) -> list[str] | None:
    """Return one heading for each column of two rows, or None if the lower row holds answers."""
    cells: list[str] = []
    grouped: dict[int, str] = {}
    group = ""
    for high, low in zip_longest(upper.cells, lower.cells, fillvalue=""):
        group = high or group
        if low and group and group != low:
            grouped[len(cells)] = f"{group} {low}"
        is_heading = meanings.of(low) or meanings.of(grouped.get(len(cells), ""))
        if low and meanings.of(high) and not is_heading:
            return None
        cells.append(low or high)
    whole = {n: text for n, text in grouped.items() if meanings.of(text)}
    # "PHQ-9" over 1 is item 1, and then 1 under any other title is not.
    taken = set(map(meanings.of, whole.values()))
    for place, text in grouped.items():
        if place in whole or meanings.of(cells[place]) in taken:
            cells[place] = text
    return cells


def _fit(cells: list[str], meanings: Meanings) -> tuple[int, int]:
    """Rate cells as a header: more columns named is better, then fewer named twice."""
    named = _named(cells, meanings)[0]
    return len(named), len(named) - named.total()
