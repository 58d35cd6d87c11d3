"""What a user said of a table is used again for the next one with the same headings."""

from dataclasses import replace
from functools import partial

from bot.clinic.transaction import Clinic, Work
from bot.spreadsheets.choices import Choices, Understood
from bot.spreadsheets.upload import Upload
from bot.store.records import TableChoices


def recalled(clinic: Clinic, key: str) -> Choices | None:
    """Return the choices remembered for a table with these headings, or None."""
    with clinic.work(read_only=True) as work:
        stored = work.session.get(TableChoices, key)
        return Choices(**stored.choices) if stored else None


def recalling(clinic: Clinic, upload: Upload) -> Upload:
    """Return the upload, set to look up the choices remembered for its headings."""
    return replace(upload, recall=partial(recalled, clinic))


def remember(work: Work, understood: Understood) -> None:
    """Store the choices made for a table, or delete the stored ones if none were made."""
    choices = understood.choices.as_json()
    if choices:
        work.session.merge(TableChoices(key=understood.key, choices=choices))
    elif stored := work.session.get(TableChoices, understood.key):
        work.session.delete(stored)
