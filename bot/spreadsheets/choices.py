"""What a user says that a table means, and what was understood of it."""

import hashlib
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from bot.errors import RefusedError

NOT_READ = "-"  # as a column's meaning
UNANSWERED = "-"  # as a label's value
PREVIEWED_ROWS = 10_000  # as many as an import takes


def key_of(text: str) -> str:
    """Return the key under which a choice about this heading or cell is kept.

    It is a hash, because the text may be a patient's words.
    """
    plain = "".join(unicodedata.normalize("NFKC", text).casefold().split())
    return hashlib.sha256(plain.encode(errors="replace")).hexdigest()[:20]


def letter_of(place: int) -> str:
    """Return a column's letter in a spreadsheet: 0 is A."""
    before, last = divmod(place, 26)
    return (letter_of(before - 1) if before else "") + chr(ord("A") + last)


@dataclass(frozen=True)
class Choices:
    """What the user says that a table's columns, labels and numbering mean."""

    columns: Mapping[str, str] = field(default_factory=dict)  # by the key of a heading, or of "#C"
    labels: Mapping[str, str] = field(default_factory=dict)  # by the key of a cell
    by_position: bool | None = None  # whether 1 is the first option
    order: str | None = None  # of the numbered items of a form that is printed in several
    typed: tuple[str, ...] = ()  # headings that the user typed, and that must be in the file

    def over(self, earlier: "Choices") -> "Choices":
        """Return these choices merged with earlier ones. Where they disagree, these win.

        An earlier column loses its meaning if these choices give that meaning to a column.
        """
        taken = set(self.columns.values()) - {NOT_READ}
        kept = {key: meaning for key, meaning in earlier.columns.items() if meaning not in taken}
        return Choices(
            {**kept, **self.columns},
            {**earlier.labels, **self.labels},
            earlier.by_position if self.by_position is None else self.by_position,
            self.order or earlier.order,
            self.typed,
        )

    def as_json(self) -> dict[str, Any]:
        """Return only what was chosen, as a dict from which `Choices(**it)` makes it again."""
        made = {"columns": dict(self.columns), "labels": dict(self.labels), "order": self.order}
        position = {} if self.by_position is None else {"by_position": self.by_position}
        return {name: value for name, value in made.items() if value} | position


@dataclass(frozen=True)
class Column:
    """One column of a file, and the meaning that it was given."""

    letter: str
    heading: str
    key: str  # by which a choice names it
    meaning: str | None
    example: str


@dataclass
class Understood:
    """How a file was read, to show the user: its sheet, columns, rows and warnings."""

    sheets: list[str] = field(default_factory=list)  # every filled one
    sheet: str = ""
    header_rows: list[int] = field(default_factory=list)
    key: str = ""  # of the headings, and of what the table is read for
    choices: Choices = field(default_factory=Choices)  # the remembered ones included
    meanings: list[str] = field(default_factory=list)  # that a column can have
    columns: list[Column] = field(default_factory=list)
    rows: dict[int, dict[str, str]] = field(default_factory=dict)  # as read
    left_out: dict[int, str] = field(default_factory=dict)  # each row's first words
    # Cells that are no known answer, each with the item under which it was first met.
    labels: dict[str, str] = field(default_factory=dict)
    orders: list[str] = field(default_factory=list)  # to choose from, where one was assumed
    warnings: list[RefusedError] = field(default_factory=list)  # for `Words.refusal` to translate
    earlier: Choices = field(default_factory=Choices)  # as remembered for these headings
    unconfirmed: list[str] = field(default_factory=list)  # "figures", "order": to be chosen again
    # These are by row number. `cells` has a cell for each of `columns`, and the skipped rows too.
    cells: dict[int, list[str]] = field(default_factory=dict)
    skipped: dict[int, str] = field(default_factory=dict)  # each row's first words
    faults: dict[int, list[RefusedError]] = field(default_factory=dict)
    doubts: dict[int, list[RefusedError]] = field(default_factory=dict)

    def warn(self, message: str, /, **values: object) -> None:
        """Add a warning to show the user, unless the same one is already listed."""
        warning = RefusedError(message, **values)
        if str(warning) not in map(str, self.warnings):
            self.warnings.append(warning)

    def warn_of_rows(self, numbers: Collection[int], message: str, /, **values: object) -> None:
        """Add one warning that lists these rows as `{rows}`, if any, and mark each as doubtful."""
        if numbers:
            self.warn(message, **{"rows": listed(numbers), **values})
        for number in numbers:
            doubt = RefusedError(message, **{**values, "rows": number})
            self.doubts.setdefault(number, []).append(doubt)

    def warn_of_row(self, number: int, warning: RefusedError) -> None:
        """Add a warning about one row, and mark the row as doubtful."""
        self.warnings.append(warning)
        self.doubts.setdefault(number, []).append(warning)

    def read_as(self, row: int, column: str, value: object) -> None:
        """Set the value that the preview shows for a cell, if the preview has that cell."""
        if column in self.rows.get(row, ()):
            self.rows[row][column] = str(value)


def listed(things: Iterable[object], most: int = 20) -> str:
    """Join the first `most` things with commas, and say how many more there are."""
    every = list(map(str, things))
    return ", ".join(every[:most]) + (f", … (+{len(every) - most})" if every[most:] else "")
