"""What the commands share."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from bot.clinic.transaction import Clinic, Work
    from bot.language import Language

Flows = Annotated[list[str], typer.Argument(metavar="FLOW...", help="Such as checkin or phq9.")]
Lang = Annotated[str | None, typer.Option("--lang", metavar="L", help="en, zh or zh-hant.")]
PatientId = Annotated[str, typer.Argument(metavar="ID", help="The clinic's code for the patient.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


class Who(StrEnum):
    patient = "patient"
    caregiver = "caregiver"


def tell_similar(pairs: list[tuple[str, str]]) -> None:
    """Warn of each pair of patient IDs that look alike."""
    from bot.clinic.accounts.similar_ids import WARNING

    for code, other in pairs:
        tell("Warning: " + WARNING.format(code=code, other=other))


def tell(message: str) -> None:
    """Print a message to standard error."""
    typer.echo(message, err=True)


def clinic() -> "Clinic":
    """Open the clinic that the settings name. Its first transaction adds the console's set-up."""
    from bot.app import open_clinic
    from bot.settings import load_settings

    return open_clinic(load_settings())


@contextmanager
def transaction(*, read_only: bool = False) -> Iterator["Work"]:
    """Open the clinic that the settings name, and yield one transaction on it."""
    with clinic().work(read_only=read_only) as work:
        yield work


def language_or(tag: str | None, default: "Language") -> "Language":
    """Return the language that the tag names, or the default if no tag is given."""
    from bot.language import parse_language

    return parse_language(tag) if tag else default
