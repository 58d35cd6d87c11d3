"""One sheet of a file, whatever its format."""

from collections.abc import Iterable

Grid = list[list[str]]
Merge = tuple[int, int, int, int]  # first row, first column, last row, last column, from 0

HEADER_ROWS = 50  # how far down the first header is looked for


class UnsavedFormula(str):
    """A formula in a workbook that does not hold its result."""


class Sheet(Grid):
    """Rows of text cells, with the sheet's merged ranges."""

    def __init__(
        self,
        rows: Iterable[list[str]] = (),
        merges: Iterable[Merge] = (),
        *,
        is_hidden: bool = False,
        is_cut: bool = False,
    ) -> None:
        super().__init__(rows)
        self.merges = list(merges)
        self.is_hidden = is_hidden
        self.is_cut = is_cut  # past a limit, so only its top rows are here
