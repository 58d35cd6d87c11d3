"""The columns of a roster that are kept as the clinic's own fields."""

from collections.abc import Iterable, Mapping

from bot.clinic import fields
from bot.clinic.data.imports import audit_each
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, folded
from bot.spreadsheets.choices import Understood, listed
from bot.spreadsheets.table import Table
from bot.spreadsheets.upload import Faults, quotable
from bot.store.people import Patient

Cells = dict[str, str]  # values by the name of their field


def known_headings(work: Work, understood: Understood) -> list[str]:
    """Return the headings of a file's unread columns that are fields of the clinic already."""
    names = {folded(each.name) for each in fields.all_fields(work)}
    unread = (each.heading for each in understood.columns if not each.meaning)
    return [heading for heading in unread if folded(heading) in names]


def places_of(work: Work, table: Table, headings: Iterable[str]) -> dict[str, int]:
    """Return the place of each of these columns, by the name of its field.

    Refuses a heading that the file lacks or has twice, one too long for a name, or too many.
    """
    columns = table.understood.columns
    places = {}
    for heading in headings:
        found = [n for n, each in enumerate(columns) if folded(each.heading) == folded(heading)]
        if not found:
            cause = N_("The file has no column '{name}' to keep as a field. It has: {names}.")
            names = listed(quotable(each.heading) for each in columns if each.heading)
            raise RefusedError(cause, name=quotable(heading), names=names)
        if len(found) > 1:
            cause = N_("Several columns are headed '{name}'. Rename all but one.")
            raise RefusedError(cause, name=quotable(heading))
        places[fields.clean_field_name(columns[found[0]].heading)] = found[0]
    fields.require_room(work, sum(not fields.find_field(work, name) for name in places))
    return places


def read_cells(table: Table, places: Mapping[str, int], faults: Faults) -> dict[int, Cells]:
    """Return each row's filled cells by row number, adding those that are too long to `faults`."""
    found: dict[int, Cells] = {row.number: {} for row in table.rows}
    for row in table.rows:
        for name, place in places.items():
            with faults.at(row.number, name):
                value = fields.clean_value(row.cells[place])
                if value:
                    found[row.number][name] = value
    return found


def changes_of(
    work: Work, table: Table, given: Mapping[str, Cells], known: Mapping[str, Patient]
) -> dict[str, Cells]:
    """Return the given values that are not stored yet, by patient's ID, warning of any replaced."""
    ids = {folded(each.name): each.id for each in fields.all_fields(work)}
    names = {name for cells in given.values() for name in cells}
    field_ids = {name: ids.get(folded(name), 0) for name in names}
    stored = fields.stored_values(work, [each.id for each in known.values()] if names else [])
    changes: dict[str, Cells] = {}
    replaced: dict[str, list[str]] = {}
    for code, cells in given.items():
        for name, value in cells.items():
            present = stored.get((known[code].id, field_ids[name])) if code in known else None
            if value != present:
                changes.setdefault(code, {})[name] = value
            if present and value != present:
                replaced.setdefault(name, []).append(code)
    for name, codes in replaced.items():
        message = N_("The stored value of '{name}' is replaced by the file’s for: {codes}.")
        table.understood.warn(message, name=name, codes=listed(codes))
    return changes


def store_changes(work: Work, names: Iterable[str], changes: Mapping[int, Cells]) -> None:
    """Add those of these fields that are new, and store and audit values, given by patient id."""
    ids = {n: (fields.find_field(work, n) or fields.add_field(work, n)).id for n in names}
    values = {
        (patient_id, ids[name]): value
        for patient_id, cells in changes.items()
        for name, value in cells.items()
    }
    fields.store_values(work, values)
    audit_each(work, "set_field_values", changes)
