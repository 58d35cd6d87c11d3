"""A user's file, the limits on it, and the faults found in it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal

from bot.errors import RefusedError
from bot.language import N_
from bot.message import is_visible_text
from bot.spreadsheets.choices import Choices, Understood

MAX_BYTES = 10_000_000
MAX_UNPACKED = 50_000_000
MAX_ROWS = 100_000
MAX_CELLS = 2_000_000
MAX_FAULTS = 20

DateOrder = Literal["dmy", "mdy"]
Track = Callable[[Iterable[Any], str], Iterable[Any]]


def untracked(steps: Iterable[Any], _what: str) -> Iterable[Any]:
    """Return the steps as they are: the `Track` that shows no progress."""
    return steps


@dataclass(frozen=True)
class Upload:
    """A user's file, with their choices of how to read it."""

    name: str
    data: bytes = field(repr=False)
    # What settles a file that could be read in two ways.
    encoding: str | None = None
    sheet: str | None = None
    dates: DateOrder | None = None
    track: Track = untracked  # wraps each long loop, to show its progress
    header_row: int | None = None
    choices: Choices = field(default_factory=Choices)
    forget: bool = False  # so that only these choices count
    # Gives the choices that were made for an earlier file, by the key of its headings.
    recall: Callable[[str], Choices | None] | None = None
    # Filled in as the file is read, so that it is there when the file is refused too.
    understood: Understood = field(default_factory=Understood, compare=False, repr=False)
    # What the user typed in place of a cell, by its row's number and then its column's place.
    corrections: Mapping[int, Mapping[int, str]] = field(default_factory=dict, repr=False)
    skipped: frozenset[int] = frozenset()  # the numbers of rows that are not to be read
    skip_wrong: bool = False  # so that an import skips a wrong row, and does not refuse the file

    def __post_init__(self) -> None:
        """Refuse a file that is larger than `MAX_BYTES`."""
        if len(self.data) > MAX_BYTES:
            cause = N_("The file is larger than the limit of {n} MB. Split it.")
            raise RefusedError(cause, n=MAX_BYTES // 1_000_000)


class FaultsError(RefusedError):
    """Several faults in one file.

    Reads as the first fault. `faults` lists them all, for `Words.refusal` to translate.
    """

    def __init__(self, faults: list[RefusedError]) -> None:
        """Keep all the faults, of which there must be one, and take the first as the message."""
        super().__init__(faults[0].message, **faults[0].values)
        self.faults = faults


class Faults:
    """Gathers the bad rows of a file, so that they can be fixed in one go."""

    def __init__(self, understood: Understood | None = None) -> None:
        """Start gathering faults: up to `MAX_FAULTS`, or all of them in `understood` if given."""
        self._by_row = understood.faults if understood else {}
        self._is_limited = understood is None
        self._count = 0

    def add(self, cause: RefusedError, row: int, column: str | None = None) -> None:
        """Record a fault. Past `MAX_FAULTS`, refuse the file at once, unless all are wanted."""
        self._by_row.setdefault(row, []).append(placed(cause, row, column))
        self._count += 1
        if self._is_limited and self._count > MAX_FAULTS:
            self.refuse_if_any()

    @contextmanager
    def at(self, row: int, column: str | None = None) -> Iterator[None]:
        """Catch a refusal raised in the block, and record it as a fault at this row and column."""
        try:
            yield
        except FaultsError:
            raise
        except RefusedError as cause:
            self.add(cause, row, column)

    def is_in(self, row: int) -> bool:
        """Whether this row has a fault."""
        return row in self._by_row

    def refuse_if_any(self) -> None:
        """Raise a `FaultsError` with the first `MAX_FAULTS` faults in row order, if any."""
        found = [fault for row in sorted(self._by_row) for fault in self._by_row[row]]
        if found[MAX_FAULTS:]:
            more = RefusedError(N_("There are more mistakes than these {n}."), n=MAX_FAULTS)
            found[MAX_FAULTS:] = [more]
        if found:
            raise FaultsError(found)


def placed(cause: RefusedError, row: int, column: str | None = None) -> RefusedError:
    """Return the refusal with its row, and any column, put before its message."""
    if column is None:
        return RefusedError(N_("Row {row}: {cause}"), row=row, cause=cause)
    message = N_("Row {row}, column {column}: {cause}")
    return RefusedError(message, row=row, column=quotable(column), cause=cause)


def quotable(text: str) -> str:
    """Return a cell cut to 60 visible characters, fit to quote in a one-line message."""
    text = "".join(char if is_visible_text(char) else " " for char in text[:61])
    return text if len(text) <= 60 else text[:60] + "…"


def too_long(most_rows: int = MAX_ROWS) -> RefusedError:
    """Return the refusal for a table with too many rows or cells."""
    if most_rows < MAX_ROWS:
        cause = N_("The file is past the limit of {n:,} rows for this import. Split it.")
        return RefusedError(cause, n=most_rows)
    cause = N_("The table is past the limit of {rows:,} rows or {cells:,} cells. Split it.")
    return RefusedError(cause, rows=MAX_ROWS, cells=MAX_CELLS)
