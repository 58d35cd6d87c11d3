"""What a user said of a table is used again for the next one with the same headings."""

from dataclasses import replace
from functools import partial

from bot.clinic.transaction import Clinic, Work
from bot.spreadsheets.choices import Choices, Understood
from bot.spreadsheets.upload import Upload
from bot.store.records import TableChoices


def recalled(clinic: Clinic, key: str) -> Choices | None:
    with clinic.work(read_only=True) as work:
        stored = work.session.get(TableChoices, key)
        return Choices(**stored.choices) if stored else None


def recalling(clinic: Clinic, upload: Upload) -> Upload:
    return replace(upload, recall=partial(recalled, clinic))


def remember(work: Work, understood: Understood) -> None:
    if choices := understood.choices.as_json():
        work.session.merge(TableChoices(key=understood.key, choices=choices))
    elif stored := work.session.get(TableChoices, understood.key):
        work.session.delete(stored)
