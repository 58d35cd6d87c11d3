"""Checks the name on a paper form against the record to which its ID leads."""

import re
from collections import defaultdict
from operator import ne

from sqlmodel import select

from bot.clinic import people
from bot.clinic.contacts import caregivers_of
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.spreadsheets.records import name_in, says_no
from bot.spreadsheets.table import Table
from bot.spreadsheets.upload import Faults, placed, quotable
from bot.store.people import Patient
from bot.store.search_key import plain, search_key

_TITLE = re.compile(r"^(mr|mrs|ms|miss|dr)\b\.?|(先生|女士|小姐|阿姨|大爷)$|[(（].*", re.IGNORECASE)
_CHINESE_NAME = re.compile("[一-鿿]{2,4}")
_MASK = re.compile("[*＊某○〇×]+|(?<=[一-鿿])[xX]+(?![a-z])")


def check_names(work: Work, table: Table, patients: dict[int, Patient], faults: Faults) -> None:
    """Add a fault for each row whose name cannot be that of the patient whom its ID names.

    `patients` is by row number. A caregiver's name is accepted. For a patient with no name on file,
    rows that disagree with each other get a warning.
    """
    names = {row.number: name_in(table, row) for row in table.rows if row.number in patients}
    names = {number: name for number, name in names.items() if not says_no(name)}
    if not names:
        return
    owners: dict[str, list[str]] = defaultdict(list)
    for name, code in work.session.exec(
        select(Patient.name, Patient.code).where(people.visible(work), Patient.name != "")
    ):
        owners[plain(name)].append(code)
    # A survey asks for "your name", and whoever answers for the patient gives their own.
    helpers = {
        (each.patient_id, plain(each.name)) for each in caregivers_of(work, *patients.values())
    }
    first_rows: dict[int, int] = {}
    for number, name in names.items():
        patient = patients[number]
        if plain(name) == plain(patient.name) or (patient.id, plain(name)) in helpers:
            continue
        first = first_rows.setdefault(patient.id, number)
        cause = _mismatch(name, patient, owners.get(plain(name), []))
        if cause:
            column = "name" if "name" in table.columns else "surname"
            faults.add(cause, number, table.heading(column))
        elif not patient.name and not _may_be_same(name, names[first]):
            message = N_("Row {row} has the same ID with another name. Check both IDs.")
            table.understood.warn_of_row(number, placed(RefusedError(message, row=first), number))


def _mismatch(name: str, patient: Patient, owners: list[str]) -> RefusedError | None:
    """Return a refusal if the name is another patient's or cannot be this one's, or else None.

    `owners` holds the IDs of the patients who have exactly this name.
    """
    values = {"name": quotable(name), "code": patient.code}
    if owners:
        cause = N_("'{name}' is the name of patient '{other}', but the ID is '{code}'.")
        return RefusedError(cause, other=owners[0], **values)
    if patient.name and not _may_be_same(name, patient.name):
        cause = N_("The form says '{name}', but '{code}' is {known}. Correct the ID or the name.")
        return RefusedError(cause, known=patient.name, **values)
    return None


def _may_be_same(one: str, other: str) -> bool:
    """Return whether either name may be a way of writing the other."""
    return _is_form_of(one[: people.MAX_NAME], other) or _is_form_of(other, one[: people.MAX_NAME])


def _is_form_of(short: str, full: str) -> bool:
    """Return whether `short` is `full` masked, in pinyin, reordered, or with parts left out."""
    untitled = _TITLE.sub("", short)
    if _MASK.search(untitled):
        shown = map(plain, _MASK.split(untitled, maxsplit=3))
        return bool(re.fullmatch(".+".join(shown), plain(full)))
    words = _words(untitled)
    known = _words(full)
    if {"".join(words), "".join(reversed(words))} & set(search_key(full, "").split()):
        return True
    if _CHINESE_NAME.fullmatch(plain(untitled)) and _is_typed_for(plain(untitled), plain(full)):
        return True
    if untitled != short and len(words) == 1 and plain(full).startswith(words[0]):
        return True  # such as 王女士
    initials = {word[0] for word in known}
    return bool(set(words) & set(known)) and set(words) <= {*known, *initials}


def _is_typed_for(typed: str, full: str) -> bool:
    """Return whether `typed` is the Chinese name `full` with no surname, or with one typo.

    The wrong character must sound like the right one, and must not be the surname.
    """
    if typed == full[1:]:
        return True
    is_alike = len(typed) == len(full) and sum(map(ne, typed, full)) == 1 and typed[0] == full[0]
    return is_alike and search_key(typed, "").split()[0] == search_key(full, "").split()[0]


def _words(name: str) -> list[str]:
    """Split a person's name into its parts, each normalised for comparison."""
    return list(filter(None, map(plain, re.split(r"[\s,.·-]+", name))))
