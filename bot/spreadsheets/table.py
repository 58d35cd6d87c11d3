"""The one way in for a user's table. Every filled row, column and sheet is read or named."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from bot.errors import RefusedError
from bot.language import N_, folded
from bot.spreadsheets.choices import (
    PREVIEWED_ROWS,
    Choices,
    Understood,
    key_of,
    letter_of,
    listed,
)
from bot.spreadsheets.formats.sheet import HEADER_ROWS, Grid, Sheet, UnsavedFormula
from bot.spreadsheets.layout.asides import asides
from bot.spreadsheets.layout.blocks import (
    KEY_COLUMNS,
    Block,
    Row,
    cell_at,
    clean_cell,
    filled_rows,
    first_header,
    split,
)
from bot.spreadsheets.layout.columns import Columns, Settle, moved
from bot.spreadsheets.layout.headings import Headings, Meanings, Rank
from bot.spreadsheets.layout.own_exports import as_wide
from bot.spreadsheets.sheets import read_sheets
from bot.spreadsheets.upload import MAX_CELLS, MAX_ROWS, Faults, Upload, placed, quotable, too_long

__all__ = ["Headings", "Row", "Table", "headings", "read_table"]


@dataclass(frozen=True)
class Table:
    """A user's table as one header and its rows, with the columns that were recognised."""

    header: Row
    rows: list[Row]
    columns: dict[str, int]  # the place of each column that was recognised
    left_out: list[int]  # the numbers of rows of totals and notes
    blocks: dict[int, set[str]] = field(default_factory=dict)  # the columns under each header row
    understood: Understood = field(default_factory=Understood, compare=False, repr=False)

    def cell(self, row: Row, column: str) -> str:
        """Return a row's cell in the named column, or "" if the table has no such column."""
        return row.cells[self.columns[column]] if column in self.columns else ""

    def heading(self, column: str) -> str:
        """Return the file's own heading for a column, or else the column's name."""
        return (self.header.cells[self.columns[column]] if column in self.columns else "") or column

    @property
    def unread(self) -> list[str]:
        """The headings of the columns that were not recognised."""
        named = [column for column in self.understood.columns if not column.meaning]
        return [quotable(column.heading) or f"#{column.letter}" for column in named]

    @classmethod
    def as_far_as_read(cls, understood: Understood) -> "Table":
        """Return every row that was read of a file, even if it was then skipped or refused."""
        header = Row(0, [column.heading for column in understood.columns])
        rows = [Row(number, cells) for number, cells in understood.cells.items()]
        places = {each.meaning: n for n, each in enumerate(understood.columns) if each.meaning}
        return cls(header, rows, places, [], understood=understood)

    def each_block(self) -> list["Table"]:
        """Return a view of the table for each of its headers, with only that header's columns."""
        return [
            replace(self, header=Row(number, self.header.cells), columns=columns, blocks={})
            for number, names in self.blocks.items()
            for columns in [{name: self.columns[name] for name in names}]
        ] or [self]

    def without(self, rows: list[Row]) -> "Table":
        """Return the table without these rows, and show them as left out in the preview."""
        numbers = {row.number for row in rows}
        _name_left_out(self.understood, rows)
        kept = [row for row in self.rows if row.number not in numbers]
        table = replace(self, rows=kept, left_out=sorted({*self.left_out, *numbers}))
        self.understood.rows = {
            row.number: self.understood.rows.get(row.number)
            or {column: table.cell(row, column) for column in table.columns}
            for row in kept[:PREVIEWED_ROWS]
        }
        return table

    def require(self, *columns: str) -> None:
        """Refuse the table unless each of its headers has all these columns."""
        for block in self.each_block():
            block.refuse_missing([column for column in columns if column not in block.columns])

    def refuse_missing(self, missing: list[str]) -> None:
        """Refuse the table for lacking these columns, unless the list is empty."""
        if missing:
            cause = N_("The header has no column for {names}. Choose with --column, if it has.")
            raise placed(RefusedError(cause, names=listed(missing, 12)), self.header.number)


def headings(**names: str) -> dict[str, str]:
    """Map folded headings to columns, given `column="one heading|another"`."""
    return {folded(each): column for column, listed in names.items() for each in listed.split("|")}


def read_table(
    upload: Upload, *ranks: Rank, settle: Settle | None = None, most_rows: int = MAX_ROWS
) -> Table:
    """Read a user's file as one table, and record how in `upload.understood`.

    Each rank is a way to recognise headings, and an earlier rank wins where two headings name one
    column. `settle` may then correct the columns. A file that is unreadable, ambiguous, too long or
    without a known header is refused.
    """
    understood = upload.understood
    meanings = Meanings(ranks, upload.choices)
    vars(understood).update(vars(Understood(choices=upload.choices, meanings=meanings.every)))
    sheet = _choose(upload, read_sheets(upload, _rater(meanings), most_rows), meanings)
    if sheet.is_cut:
        raise too_long(most_rows)
    as_wide(sheet)
    above, blocks = split(filled_rows(sheet), meanings, upload.header_row)
    understood.header_rows = [number for block in blocks for number in block.header_rows]
    if len(blocks) > 1:
        understood.warn(N_("Read as headers: rows {rows}."), rows=listed(understood.header_rows))
    blocks = [block for block in blocks if block.rows] or blocks[-1:]
    _recall(upload, blocks)
    _name_left_out(understood, above)
    if above:
        message = N_("Rows above the header are not read: {rows}.")
        understood.warn(message, rows=listed(f"{r.number} ({_words(r)})" for r in above))
    faults = Faults(understood)
    table = _joined(upload, sheet, blocks, Columns(meanings, understood, settle), faults)
    if len(table.rows) > most_rows:
        raise too_long(most_rows)
    if not table.columns:
        cause = N_("No header was found, with columns such as {names}. Choose with --column.")
        raise RefusedError(cause, names=", ".join(meanings.every[:3]))
    _refuse_unsaved(table, faults)
    faults.refuse_if_any()
    return table


def _rater(meanings: Meanings) -> Callable[[Grid], int]:
    """Return a function that rates a grid by the columns it names, then by its usual width."""

    def rate(grid: Grid) -> int:
        rows = filled_rows(Sheet(grid))
        widths = sorted(len(row.cells) for row in rows) or [0]
        return first_header(rows, meanings)[0] * 1000 + min(widths[len(widths) // 2], 999)

    return rate


def _choose(upload: Upload, sheets: dict[str, Sheet], meanings: Meanings) -> Sheet:
    """Return the sheet that holds the table, record its name, and warn of sheets not read.

    Refuse the file if it is empty, or if several sheets could be meant.
    """
    tops = {
        name: filled_rows(sheet, 4 * HEADER_ROWS) or filled_rows(sheet)
        for name, sheet in sheets.items()
    }
    found = {name: first_header(rows, meanings) for name, rows in tops.items() if rows}
    if not found and not upload.understood.sheets:
        raise RefusedError(N_("The file is empty."))
    most = max((count for count, _index in found.values()), default=0)
    likely = [name for name, (count, _index) in found.items() if count * 2 > most or not most]
    filled = [name for name in likely if tops[name][found[name][1] + 1 :]]
    if len(filled) > 1 or not likely:
        cause = N_("Several sheets could be meant: {names}. Choose one with --sheet.")
        raise RefusedError(cause, names=listed(map(quotable, filled or upload.understood.sheets)))
    name = upload.understood.sheet = (filled or likely)[0]
    if others := [quotable(each) for each in upload.understood.sheets if each != name]:
        message = N_("Only sheet '{name}' is read. Not read: {names}. Choose another with --sheet.")
        upload.understood.warn(message, name=quotable(name), names=listed(others))
    return sheets[name]


def _recall(upload: Upload, blocks: list[Block]) -> None:
    """Add the choices remembered for these headings to `upload.understood`, with a warning.

    How answers and items were numbered is not carried over. Refuse the file if the user made a
    choice for a heading that it does not have.
    """
    understood = upload.understood
    header = "|".join(blocks[0].header.cells).rstrip("|")
    understood.key = key_of(f"{understood.meanings[0]}|{header}")
    earlier = upload.recall(understood.key) if upload.recall and not upload.forget else None
    understood.earlier = earlier or Choices()
    # The headings do not show how the answers or the items are numbered this time.
    both = upload.choices.over(replace(understood.earlier, by_position=None, order=None))
    if both != upload.choices:
        understood.choices = both
        understood.warn(
            N_("The choices made for an earlier file with these headings are used (--forget).")
        )
    width = max(len(row.cells) for block in blocks for row in (block.header, *block.rows))
    keys = {key_of(cell) for block in blocks for cell in block.header.cells}
    keys |= {
        key_of(f"#{letter_of(place)}") for place in range(width if upload.choices.typed else 0)
    }
    for heading in upload.choices.typed:
        if key_of(heading) not in keys:
            cause = RefusedError(N_("There is no heading '{name}'."), name=quotable(heading))
            raise placed(cause, blocks[0].header.number)


def _joined(
    upload: Upload, sheet: Sheet, blocks: list[Block], reader: Columns, faults: Faults
) -> Table:
    """Join the blocks into one table, without their totals and notes.

    Refuse it if it is too large, or if two headings could be one column. Misplaced cells are
    recorded in `faults`.
    """
    understood = upload.understood
    laid: list[tuple[Block, dict[int, int]]] = []
    named: dict[int, set[str]] = {}
    aside: list[Row] = []
    for block, following in zip(blocks, [*blocks[1:], None], strict=True):
        columns = reader.of(block)
        aside += _remove_asides(block, columns, following)
        if block.rows or (not laid and not following):
            laid.append((block, reader.moves(block, columns)))
            named[block.header.number] = set(columns)
    width = len(understood.columns)
    if width * sum(len(block.rows) for block, _moves in laid) > MAX_CELLS:
        raise too_long()
    rows = [row for block, moves in laid for row in moved(block.rows, moves, width)]
    header = Row(laid[0][0].header.number, [column.heading for column in understood.columns])
    places = {column.meaning: n for n, column in enumerate(understood.columns) if column.meaning}
    rows = _as_corrected(upload, rows)
    table = Table(header, rows, places, [], named, understood).without(aside)
    if reader.doubts:
        raise reader.doubts[0]
    for block, moves in laid:
        block.rows = [row for row in block.rows if row.number not in upload.skipped]
        read = {moves[place] for place in places.values() if place in moves}
        _refuse_misplaced_cells(block, sheet, read, faults, is_plain_text=not understood.sheet)
    return table


def _as_corrected(upload: Upload, rows: list[Row]) -> list[Row]:
    """Return the rows with their corrections and without those skipped, and record them all."""
    kept = []
    for row in rows:
        typed = upload.corrections.get(row.number)
        cells = row.cells
        if typed:
            cells = [clean_cell(typed[n]) if n in typed else cell for n, cell in enumerate(cells)]
        upload.understood.cells[row.number] = cells
        if row.number in upload.skipped:
            upload.understood.skipped[row.number] = _words(row)
        else:
            kept.append(Row(row.number, cells) if typed else row)
    return kept


def _remove_asides(block: Block, columns: dict[str, int], following: Block | None) -> list[Row]:
    """Take the totals and notes out of a block, and return them."""
    key = next((columns[name] for name in KEY_COLUMNS if name in columns), None)
    numbers = asides(block, key, next_header=following.header_rows[0] if following else None)
    removed = [row for row in block.rows if row.number in numbers]
    block.rows = [row for row in block.rows if row.number not in numbers]
    return removed


def _refuse_misplaced_cells(
    block: Block, sheet: Sheet, read: set[int], faults: Faults, *, is_plain_text: bool
) -> None:
    """Record a fault for each row with too many cells, or with a cell merged across columns."""
    for row in block.rows if is_plain_text else ():  # only there can cells slip sideways
        if any(row.cells[len(block.header.cells) :]):
            cause = N_("There are more cells than headings. Put text with a comma in quotes.")
            faults.add(RefusedError(cause), row.number)
    rows = {row.number: row for row in block.rows} if sheet.merges else {}
    for top, left, _bottom, right in sheet.merges:
        is_filled = top + 1 in rows and cell_at(rows[top + 1].cells, left)
        if is_filled and sum(left <= place <= right for place in read) > 1:
            cause = N_("This cell is merged across several columns. Give each its own cell.")
            faults.add(RefusedError(cause), top + 1, cell_at(block.header.cells, left))


def _refuse_unsaved(table: Table, faults: Faults) -> None:
    """Record a fault for each formula without a result in a column that is read."""
    for row in table.rows:
        if UnsavedFormula in map(type, row.cells):
            for place in table.columns.values():
                if isinstance(row.cells[place], UnsavedFormula):
                    cause = N_(
                        "This formula has no saved result. Open the workbook and save it again."
                    )
                    faults.add(RefusedError(cause), row.number, table.header.cells[place])


def _name_left_out(understood: Understood, rows: list[Row]) -> None:
    """Record these rows in the preview as left out, each with its first words."""
    understood.left_out |= {row.number: _words(row) for row in rows}


def _words(row: Row) -> str:
    """Join a row's filled cells into a short quotation for a message."""
    return quotable(", ".join(filter(None, row.cells[:200])))
