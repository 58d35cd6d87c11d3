"""The columns of a roster that say whom to contact."""

import re
from collections.abc import Callable
from typing import Any

from bot.clinic.accounts.contact_details import clean_email, clean_note
from bot.clinic.data.imports import dates_in
from bot.clinic.hours import past_day
from bot.clinic.people import clean_name
from bot.clinic.transaction import Work
from bot.phones import clean_phone
from bot.spreadsheets.records import read_sex
from bot.spreadsheets.table import Row, Table
from bot.spreadsheets.upload import Faults, Upload

Fields = dict[str, Any]

# A Patient's fields, each with its column.
COLUMNS = {
    "phone": "phone",
    "email": "email",
    "sex": "sex",
    "communication": "communication",
    "born_on": "born",
    "stroke_on": "stroke",
}
_NOTHING = re.compile(
    r"[-—–/\\.0?？\s]*|[无無]|不[详詳]|未知|同上|n/?a|none|nil|unknown", re.IGNORECASE
)
_BETWEEN_NUMBERS = re.compile(r"[/,;，；、\n]|或|(?<=\d{11})\s+(?=\d{11})")


def read_contacts(work: Work, upload: Upload, table: Table, faults: Faults) -> dict[int, Fields]:
    """By row: the Patient's fields that it gives, and its `caregivers`."""
    days = {
        name: dates_in(upload, table, COLUMNS[name], faults) for name in ("born_on", "stroke_on")
    }
    return {row.number: _of_row(work, table, row, days, faults) for row in table.rows}


def _of_row(work: Work, table: Table, row: Row, days: Fields, faults: Faults) -> Fields:
    def read(column: str, reader: Callable[[str], Any]) -> Any:
        cell = table.cell(row, column)
        if cell and not _NOTHING.fullmatch(cell):
            with faults.at(row.number, table.heading(column)):
                return reader(cell)
        return None

    def numbers(cell: str) -> list[str]:
        found = (clean_phone(each, work.settings.region) for each in _BETWEEN_NUMBERS.split(cell))
        return [each for each in found if each]

    own = {each: name for name in ("mobile", "phone") for each in read(name, numbers) or ()}
    fields = {
        "phone": next(iter(own), None),
        "email": read("email", clean_email),
        "sex": read("sex", read_sex),
        "communication": read("communication", clean_note),
    }
    for name, by_row in days.items():
        with faults.at(row.number, table.heading(COLUMNS[name])):
            fields[name] = past_day(work, by_row.get(row.number))
    caregivers = []
    for prefix in ("caregiver", "second_caregiver"):
        person = {
            "name": read(prefix, clean_name) or "",
            "relationship": read(f"{prefix}_relationship", clean_name) or "",
            "email": read(f"{prefix}_email", clean_email),
        }
        phones = read(f"{prefix}_phone", numbers) or ([None] if any(person.values()) else [])
        caregivers += [person | {"phone": each} for each in phones]
    # A patient has one number. Any other is kept as a contact, under its column's heading.
    caregivers += [
        {"name": "", "relationship": table.heading(column)[:80], "email": None, "phone": each}
        for each, column in list(own.items())[1:]
    ]
    return {name: value for name, value in (fields | {"caregivers": caregivers}).items() if value}
