"""The options that say what a table means, and the lines that tell what was understood of it."""

from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.common import tell
from bot.errors import RefusedError

if TYPE_CHECKING:
    from bot.spreadsheets.choices import Choices, Understood

Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="HEADING=NAME",
        help="What a column is, such as Subject=patient or '#C=phq9_1'. NAME - leaves it unread.",
    ),
]
Labels = Annotated[
    list[str] | None,
    typer.Option("--label", metavar="WORDS=VALUE", help="What an answer means, such as Often=2."),
]
Missing = Annotated[
    list[str] | None,
    typer.Option("--missing", metavar="MARK", help="What stands for no answer, such as 99."),
]
ByPosition = Annotated[
    bool | None,
    typer.Option(
        "--by-position/--by-value", help="Whether 1 is the first option.", show_default=False
    ),
]
ItemOrder = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Of numbered Barthel items: bowels-first or feeding-first."),
]
HeaderRow = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="The header's row, if it is not found.")
]
Forget = Annotated[
    bool, typer.Option("--forget", help="Do not use the choices remembered for these headings.")
]


def choices_of(
    columns: list[str] | None,
    labels: list[str] | None = None,
    missing: list[str] | None = None,
    by_position: bool | None = None,
    order: str | None = None,
) -> "Choices":
    """Turn the command's options into the choices of how to read a table."""
    from bot.spreadsheets.choices import UNANSWERED, Choices, key_of

    named = _pairs(columns, "--column HEADING=NAME")
    meant = _pairs(labels, "--label WORDS=VALUE") | dict.fromkeys(missing or (), UNANSWERED)
    return Choices(
        {key_of(heading): name for heading, name in named.items()},
        {key_of(cell): value for cell, value in meant.items()},
        by_position,
        order,
        typed=tuple(named),
    )


def _pairs(given: list[str] | None, usage: str) -> dict[str, str]:
    """Parse options written as NAME=VALUE into a dict, or refuse a malformed one with `usage`."""
    pairs = [text.replace("＝", "=").rpartition("=") for text in given or ()]
    if not all(left.strip() and right.strip() for left, _sign, right in pairs):
        raise RefusedError(f"Write it as {usage}.")
    return {left.strip(): right.strip() for left, _sign, right in pairs}


def tell_warnings(understood: "Understood") -> None:
    """Print each warning about how a table was read on standard error."""
    for warning in understood.warnings:
        tell(f"Warning: {warning}")


def tell_preview(understood: "Understood") -> None:
    """Print how each column and row of the table was read."""
    from bot.spreadsheets.upload import quotable

    if not understood.columns:
        return
    sheet = f" of sheet '{quotable(understood.sheet)}'" if understood.sheet else ""
    tell(f"Columns{sheet}:")
    for column in understood.columns:
        tell(f"  #{column.letter} {quotable(column.heading)} -> {column.meaning or 'not read'}")
    for number, row in understood.rows.items():
        if row:
            tell(f"Row {number}: " + ", ".join(f"{k}={quotable(cell)}" for k, cell in row.items()))
    for number, words in sorted(understood.left_out.items()):
        tell(f"Row {number} is left out: {words}")
