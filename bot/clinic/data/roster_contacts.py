"""The columns of a roster that say whom to contact."""

import re
from collections.abc import Callable
from typing import Any

from bot.clinic.accounts.contact_details import clean_email, clean_note
from bot.clinic.data.imports import warn_of_unknown
from bot.clinic.data.roster_dates import read_dates
from bot.clinic.people import clean_name
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.phones import clean_phone
from bot.spreadsheets.layout.blocks import Row
from bot.spreadsheets.records import read_sex, says_unknown
from bot.spreadsheets.table import Table
from bot.spreadsheets.upload import Faults, Upload, quotable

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
_WARNED_IF_UNKNOWN = ("sex", "phone", "mobile", "caregiver_phone", "second_caregiver_phone")
_MASKED = re.compile(r"\d[ -]?[*＊xX×#•●]{2,}|[*＊xX×#•●]{2,}[ -]?\d")
_BETWEEN_NUMBERS = re.compile(r"[/,;，；、\n]|或|(?<=\d{11})\s+(?=\d{11})")
# Whose number it is may stand before it, or after it in brackets or in Chinese.
_LABEL = re.compile(r"^[^\W\d]{1,20}|[(（][^\W\d]{1,20}[)）]|[一-鿿]{1,20}$")
_OWN_LABEL = re.compile(
    r"本人|患者|病人|手[机機]|[电電][话話]|座[机機]|固[话話]|家|宅"
    r"|self|own|patient|mobile|cell|home|tel|phone",
    re.IGNORECASE,
)


def _labelled_numbers(cell: str, region: str | None) -> dict[str, str]:
    """Map each phone number in a cell to the label that says whose it is, or "" for one's own."""
    if _MASKED.search(cell):
        cause = N_("Some digits of '{cell}' are masked. Give the whole number, or leave it empty.")
        raise RefusedError(cause, cell=quotable(cell))
    found = {}
    for each in map(str.strip, _BETWEEN_NUMBERS.split(cell)):
        label = _LABEL.search(each) if re.search(r"\d", each) else None
        whose = label[0].strip("()（）") if label else ""
        number = clean_phone(each.replace(label[0], "", 1) if label else each, region)
        if number:
            found[number] = "" if _OWN_LABEL.fullmatch(whose) else whose
    return found


def read_contacts(work: Work, upload: Upload, table: Table, faults: Faults) -> dict[int, Fields]:
    """Return each row's contact details, dates and `caregivers`, by row number."""
    dates = read_dates(work, upload, table, faults)
    for column in _WARNED_IF_UNKNOWN:
        warn_of_unknown(table, column)
    return {row.number: _of_row(work, table, row, faults) | dates[row.number] for row in table.rows}


def _of_row(work: Work, table: Table, row: Row, faults: Faults) -> Fields:
    """Return one row's contact details and `caregivers`, leaving out what is empty.

    A patient's further phone numbers become caregiver entries. Bad cells are added to `faults`.
    """

    def read(column: str, reader: Callable[[str], Any]) -> Any:
        """Return a cell as `reader` reads it, or None if it says nothing or has a fault."""
        cell = table.cell(row, column)
        if cell and not says_unknown(cell):
            with faults.at(row.number, table.heading(column)):
                return reader(cell)
        return None

    def numbers(column: str) -> dict[str, str]:
        """Return the phone numbers in this column's cell, each with its label."""
        return read(column, lambda cell: _labelled_numbers(cell, work.settings.region)) or {}

    given = {e: (name, whose) for name in ("mobile", "phone") for e, whose in numbers(name).items()}
    own = next((each for each, (_column, whose) in given.items() if not whose), None)
    fields: Fields = {
        "phone": own,
        "email": read("email", clean_email),
        "sex": read("sex", read_sex),
        "communication": read("communication", clean_note),
    }
    caregivers = []
    for prefix in ("caregiver", "second_caregiver"):
        person = {
            "name": read(prefix, clean_name) or "",
            "relationship": read(f"{prefix}_relationship", clean_name) or "",
            "email": read(f"{prefix}_email", clean_email),
        }
        phones = numbers(f"{prefix}_phone")
        caregivers += [
            person | {"phone": each, "relationship": whose or person["relationship"]}
            for each, whose in phones.items()
        ]
        if not phones and any(person.values()):
            caregivers.append(person | {"phone": None})
    known = {own, *(each["phone"] for each in caregivers)}
    # A patient has one number. Any other is kept as a contact, under its label or heading.
    caregivers += [
        {"name": "", "relationship": whose or table.heading(column)[:80], "email": None, "phone": e}
        for e, (column, whose) in given.items()
        if e not in known
    ]
    return {name: value for name, value in (fields | {"caregivers": caregivers}).items() if value}
