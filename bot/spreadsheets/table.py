"""The one way in for a user's table: finds its header and its rows, as people lay them out."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from bot.errors import RefusedError
from bot.language import N_, folded
from bot.spreadsheets.sheets import HEADER_ROWS, Grid, UnsavedFormula, read_sheets
from bot.spreadsheets.upload import MAX_CELLS, Faults, Upload, placed, quotable, too_long

# Folded headings, each with the column that it stands for.
Headings = Mapping[str, str]

_TOTAL = re.compile(r"(grand|sub)?totals?|[合总小共]计|总和|平均[值分数]?|均值")
_LAST_TOTAL = ("sum", "mean", "average")  # higher up, "Sum" is more likely a surname
_NOTE = re.compile(r"[#*※]\s|(notes?|source|注|注意|备注|備註|说明|說明)\s*[:：]", re.IGNORECASE)
_PROSE = re.compile(r"^[-=_*`]{3}|[:：。]|\S(\s+\S+){4}")
_KEPT_AS_TEXT = re.compile(r"""="(\d+)"|'([-=+@].*|\d+)""", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Row:
    number: int  # as a spreadsheet shows it
    cells: list[str]


@dataclass(frozen=True)
class Table:
    header: Row
    rows: list[Row]
    columns: dict[str, int]  # the place of each column that was recognised
    left_out: list[int]  # the numbers of rows of totals and notes

    def cell(self, row: Row, column: str) -> str:
        return row.cells[self.columns[column]] if column in self.columns else ""

    def heading(self, column: str) -> str:
        return self.header.cells[self.columns[column]] if column in self.columns else column

    @property
    def unread(self) -> list[str]:
        read = set(self.columns.values())
        return [quotable(h) for n, h in enumerate(self.header.cells) if h and n not in read]

    def require(self, *columns: str) -> None:
        self.refuse_missing([column for column in columns if column not in self.columns])

    def refuse_missing(self, missing: list[str]) -> None:
        if missing:
            cause = N_("The header has no column for {names}.")
            names = ", ".join(missing[:12]) + (", …" if missing[12:] else "")
            raise placed(RefusedError(cause, names=names), self.header.number)


def headings(**names: str) -> dict[str, str]:
    """From `column="one heading|another"`."""
    return {folded(each): column for column, listed in names.items() for each in listed.split("|")}


def read_table(upload: Upload, *ranks: Headings) -> Table:
    """Where two headings name one column, that of an earlier rank is read."""
    known = {heading: column for rank in reversed(ranks) for heading, column in rank.items()}
    sheets = read_sheets(upload, lambda grid: _find_header(grid, known)[0])
    grid = _choose(sheets, known)
    start = _find_header(grid, known)[1]
    rows = [Row(n, list(map(_clean, cells))) for n, cells in enumerate(grid[start:], start + 1)]
    header, *rows = [row for row in rows if any(row.cells)]
    rows = [row for row in rows if not _repeats(row, header, known)]
    left_out = _asides(rows, header)
    rows = [row for row in rows if row.number not in left_out]
    faults = Faults()
    for row in rows if "" in sheets else ():  # only in plain text can cells slip sideways
        if any(row.cells[len(header.cells) :]):
            cause = N_("There are more cells than headings. Put text with a comma in quotes.")
            faults.add(RefusedError(cause), row.number)
    header, *rows = _squared([header, *rows])
    table = Table(header, rows, _columns(header, ranks), sorted(left_out))
    for row in rows:
        for place in table.columns.values():
            if isinstance(row.cells[place], UnsavedFormula):
                cause = N_("This formula has no saved result. Open the workbook and save it again.")
                faults.add(RefusedError(cause), row.number, header.cells[place])
    faults.refuse_if_any()
    return table


def _clean(cell: str) -> str:
    if isinstance(cell, UnsavedFormula):
        return cell
    cell = cell.strip().strip("\u200b")
    kept = _KEPT_AS_TEXT.fullmatch(cell) if cell.startswith(("=", "'")) else None
    return kept[1] or kept[2] if kept else cell


def _meaning(known: Headings, heading: str) -> str | None:
    if len(heading) > 500:
        return None
    without_hint = re.sub(r"[(（\[][^(（\[]*[)）\]]\s*$", "", heading)  # such as "(0-10)"
    return known.get(folded(heading)) or known.get(folded(without_hint))


def _find_header(grid: Grid, known: Headings) -> tuple[int, int]:
    """How many columns the likeliest header names, and its place. A title has one cell."""
    best, place = (0, False), 0
    for index, cells in enumerate(grid[:HEADER_ROWS]):
        named = set(map(partial(_meaning, known), cells[:2000])) - {None}
        fit = (len(named), sum(bool(cell.strip()) for cell in cells) > 1)
        if named and fit > best:
            best, place = fit, index
    return best[0], place


def _choose(sheets: dict[str, Grid], known: Headings) -> Grid:
    found = {name: _find_header(grid, known) for name, grid in sheets.items()}
    most = max((count for count, _place in found.values()), default=0)
    if not most:
        if not any(cell.strip() for grid in sheets.values() for row in grid for cell in row):
            raise RefusedError(N_("The file is empty."))
        names = ", ".join(list(dict.fromkeys(known.values()))[:3])
        raise RefusedError(N_("No header was found, with columns such as {names}."), names=names)
    likely = [name for name, (count, _place) in found.items() if count * 2 > most]
    filled = [name for name in likely if any(map(any, sheets[name][found[name][1] + 1 :]))]
    if len(filled) > 1:
        cause = N_("Several sheets could be meant: {names}. Choose one with --sheet.")
        raise RefusedError(cause, names=", ".join(map(quotable, filled)))
    return sheets[(filled or likely)[0]]


def _repeats(row: Row, header: Row, known: Headings) -> bool:
    """The header again, as on each page, or in a second language."""
    is_named = False
    for cell, heading in zip(row.cells, header.cells, strict=False):
        if column := _meaning(known, heading):
            if cell.isdigit() or _meaning(known, cell) != column:
                return False
            is_named = True
    return is_named


def _asides(rows: list[Row], header: Row) -> set[int]:
    """Rows of totals or notes anywhere, and lines of prose under the table."""
    found: set[int] = set()
    margin = next(place for place, heading in enumerate(header.cells) if heading)
    for place, row in enumerate(reversed(rows)):
        first, *rest = filter(None, row.cells)
        is_leading = row.cells.index(first) <= margin + 1
        is_under = len(found) == place and len(header.cells) > 1
        is_prose = _NOTE.match(first) or (is_under and _PROSE.search(first[:200]))
        word = folded(first[:20])
        is_total = _TOTAL.fullmatch(word) or (is_under and word in _LAST_TOTAL)
        if is_leading and (is_total or (is_prose and not rest)):
            found.add(row.number)
    return found


def _squared(rows: list[Row]) -> list[Row]:
    """Rows of one length, without the columns that are empty from top to bottom."""
    used = sorted({place for row in rows for place, cell in enumerate(row.cells) if cell})
    if len(used) * len(rows) > MAX_CELLS:
        raise too_long()
    return [
        Row(row.number, [row.cells[place] if place < len(row.cells) else "" for place in used])
        for row in rows
    ]


def _columns(header: Row, ranks: tuple[Headings, ...]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for rank in ranks:
        claims: dict[str, list[int]] = defaultdict(list)
        for place, heading in enumerate(header.cells):
            column = _meaning(rank, heading)
            if column and column not in columns and place not in columns.values():
                claims[column].append(place)
        for column, (place, *others) in claims.items():
            if others:
                cause = N_("Both '{one}' and '{other}' could be {name}. Rename one of them.")
                one, other = (quotable(header.cells[each]) for each in (place, others[0]))
                raise placed(RefusedError(cause, one=one, other=other, name=column), header.number)
            columns[column] = place
    return columns
