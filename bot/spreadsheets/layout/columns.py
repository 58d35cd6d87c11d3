"""Lines up the columns of a sheet's blocks."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from bot.errors import RefusedError
from bot.spreadsheets.choices import Column, Understood, key_of, letter_of
from bot.spreadsheets.layout.blocks import Block, Row, cell_at
from bot.spreadsheets.layout.headings import Meanings
from bot.spreadsheets.upload import placed, quotable

# Given a header, its columns so far and the places that the user chose, gives its columns.
Settle = Callable[[list[str], dict[str, int], set[int]], dict[str, int]]


@dataclass
class Columns:
    """Gives each block's columns a place in one table, by their meaning or else their heading."""

    meanings: Meanings
    understood: Understood
    settle: Settle | None
    places: dict[tuple[str, object], int] = field(default_factory=dict)
    doubts: list[RefusedError] = field(default_factory=list)

    def of(self, block: Block) -> dict[str, int]:
        """Return the place of each recognised column in a block, by its meaning.

        If two headings could be the same column, a refusal is added to `doubts` and not raised.
        """
        width = max(len(row.cells) for row in (block.header, *block.rows))
        header = block.header.cells + [""] * (width - len(block.header.cells))
        chosen = self.meanings.chosen(header, self.understood.choices)
        columns, doubt = self.meanings.columns(header, chosen)
        self.doubts += [placed(doubt, block.header.number)] if doubt else []
        return self.settle(header, columns, set(chosen)) if self.settle else columns

    def moves(self, block: Block, columns: dict[str, int]) -> dict[int, int]:
        """Map each column's place in the joined table to its place in this block.

        A column not seen before is added to `places` and to the preview. An empty one is left out.
        """
        header = block.header.cells
        rows = block.rows
        used = {n for n, cell in enumerate(header) if cell} | set(columns.values())
        for place in set(range(max((len(row.cells) for row in rows), default=0))) - used:
            used |= {place} if any(cell_at(row.cells, place) for row in rows) else set()
        meaning_at = {n: m for m, n in columns.items()}
        counts = Counter(header)
        moves = {}
        for place in sorted(used):
            heading = cell_at(header, place)
            meaning = meaning_at.get(place)
            name = heading if heading and counts[heading] == 1 else f"#{letter_of(place)}"
            slot = (meaning, None) if meaning else (name, heading)
            if slot not in self.places:
                self.places[slot] = len(self.places)
                example = next(filter(None, (cell_at(row.cells, place) for row in rows)), "")
                column = Column(letter_of(place), heading, key_of(name), meaning, quotable(example))
                self.understood.columns.append(column)
            moves[self.places[slot]] = place
        return moves


def moved(rows: list[Row], moves: dict[int, int], width: int) -> list[Row]:
    """Return the rows with their cells moved to their places in the joined table."""
    order = [moves.get(place, 1 << 30) for place in range(width)]
    is_same = order == list(range(width))
    return [
        row
        if is_same and len(row.cells) == width
        else Row(row.number, [cell_at(row.cells, place) for place in order])
        for row in rows
    ]
