"""Enrols the patients of a roster in one transaction."""

import datetime as dt
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, partial
from typing import Any

from sqlmodel import col, select

from bot.clinic import people, stays
from bot.clinic.accounts.deaths import record_death
from bot.clinic.accounts.similar_ids import Identity, same_people, similar_pairs
from bot.clinic.contacts import caregivers_of
from bot.clinic.data import roster_contacts, roster_fields, roster_stays
from bot.clinic.data.imports import (
    MAX_IMPORT_ROWS,
    MAY_BE_OTHER,
    Imported,
    add_all,
    add_numbered,
    audit_each,
    importing,
    skipping_wrong,
)
from bot.clinic.data.remembered_choices import recalling, remember
from bot.clinic.data.roster_clinicians import clinician_id_of
from bot.clinic.data.roster_dates import (
    DATE_COLUMNS,
    check_dates,
    check_undated_death,
    warn_of_skipped_deaths,
)
from bot.clinic.follow_up.stay_changes import PlanChoice
from bot.clinic.patient_dates import dates_of, death_doubt
from bot.clinic.transaction import Clinic, Work
from bot.errors import RefusedError
from bot.language import N_, folded
from bot.spreadsheets.records import (
    ROSTER_BESIDE,
    ROSTER_RANKS,
    lookalike,
    name_in,
    read_code,
    read_language,
    settle_contacts,
)
from bot.spreadsheets.table import Table, read_table
from bot.spreadsheets.upload import Faults, Upload, placed, quotable
from bot.store.people import Caregiver, Clinician, FormerCode, Patient

Fields = dict[str, Any]  # of a Patient: those that a row gives

_COLUMNS = {
    "code": "id",
    "name": "name",
    "clinician_id": "clinician",
    "language": "language",
    "timezone": "timezone",
    **DATE_COLUMNS,
    **roster_contacts.COLUMNS,
}
_NO_STAY = {"home_since": None}  # `roster_stays` compares and stores the discharge


def import_roster(
    clinic: Clinic,
    actor: Clinician | None,
    upload: Upload,
    *,
    clinician: str = "",
    dry_run: bool = False,
    keep: Sequence[str] | None = (),
    plan: PlanChoice = "keep",
) -> Imported:
    """Enrol a roster's new patients, fill in known ones' details, record deaths, and return counts.

    Any fault refuses the whole file, unless the upload skips wrong rows. `dry_run` only checks it.
    `clinician` is the handle or name for rows that name none. Only an administrator may enrol for a
    colleague, and sees no more for it. `keep` has the headings of the columns to keep as fields,
    and None stands for those that are fields already. `plan` says what becomes of the running plans
    of patients who were admitted again.
    """
    attempt = partial(
        _import, clinic, actor, clinician=clinician, dry_run=dry_run, keep=keep, plan=plan
    )
    return skipping_wrong(recalling(clinic, upload), attempt)


def _import(
    clinic: Clinic,
    actor: Clinician | None,
    upload: Upload,
    *,
    clinician: str,
    dry_run: bool,
    keep: Sequence[str] | None,
    plan: PlanChoice,
) -> Imported:
    """Check the rows that are not skipped, and store all of them or refuse the file."""
    table = _table_of(upload)
    faults = Faults(table.understood)
    with importing(clinic, actor, dry_run=True) as work:
        own = _default_clinician(work, table, actor, clinician)
        rows = _read(work, upload, table, faults)
        given_stays = roster_stays.read_stays(work, upload, table, rows, faults)
        headings = roster_fields.known_headings(work, table.understood) if keep is None else keep
        places = roster_fields.places_of(work, table, headings)
        cells = roster_fields.read_cells(table, places, faults)
    with importing(clinic, actor, dry_run=dry_run) as work:
        new = _not_enrolled(work, table, rows, faults)
        _give_clinician(table, new, own, faults)
        deaths = _check_dates_and_deaths(work, table, rows, faults)
        known = people.patients_called(work, {fields["code"] for fields in rows.values()})
        stay_changes = roster_stays.changes_of(work, table, rows, given_stays, known, faults)
        _warn_of_same_people(work, table, new)
        faults.refuse_if_any()
        enrolled = {each.code: each for each in known.values()}
        values = _cells_by_code(given_stays, rows, cells, known)
        field_changes = roster_fields.changes_of(work, table, values, enrolled)
        similar = similar_pairs(work, (fields["code"] for fields in new.values()))
        completed = _complete(work, [f for n, f in rows.items() if n not in new], dry_run=dry_run)
        added: dict[str, int] = {}
        if not dry_run:
            added = _enrol(work, list(new.values()))
            _store_stays(work, table, stay_changes, added, enrolled, plan)
            numbers = added | {code: each.id for code, each in enrolled.items()}
            by_id = {numbers[code]: theirs for code, theirs in field_changes.items()}
            roster_fields.store_changes(work, places, by_id)
            for code, day in deaths.items():
                record_death(work, known.get(code) or work.get(Patient, added[code]), day)
            remember(work, table.understood)
        ids = _living_ids(work, [] if dry_run else [row["code"] for row in rows.values()])
    return Imported(
        len(new),
        len(rows) - len(new),
        table.left_out,
        _unread(table, places),
        similar=similar,
        completed=completed,
        patient_ids=ids,
        deaths=len(deaths),
        new_living=sum(each["code"] not in deaths for each in new.values()),
        added_ids=list(added.values()),
        updated=len(enrolled.keys() & {*stay_changes, *field_changes}),
        readmitted=sorted(code for code, each in stay_changes.items() if each.is_readmission),
        fields=list(places),
        new_ids=sorted(set(ids) & set(added.values())),
        for_colleagues=sum(each["clinician_id"] != actor.id for each in new.values() if actor),
    )


def _table_of(upload: Upload) -> Table:
    """Read a roster, which needs a column of IDs. Warn of a doubtful one and of skipped deaths."""
    settle = partial(settle_contacts, upload.understood)
    table = read_table(upload, *ROSTER_RANKS, settle=settle, most_rows=MAX_IMPORT_ROWS)
    table.require("id")
    if ROSTER_BESIDE.get(folded(table.heading("id"))):  # a heading that may also mean names
        message = N_("Column {column} is read as the patient’s ID.")
        table.understood.warn(message, column=quotable(table.heading("id")))
    warn_of_skipped_deaths(table)
    return table


def _default_clinician(
    work: Work, table: Table, actor: Clinician | None, clinician: str
) -> int | None:
    """Return the clinician's id for rows that name none. Refuse a file that can have no one."""
    own = clinician_id_of(work, clinician) if clinician else actor.id if actor else None
    if own is None and "clinician" not in table.columns:
        raise _no_clinician()
    return own


def _give_clinician(table: Table, new: dict[int, Fields], own: int | None, faults: Faults) -> None:
    """Give `own` to each new patient whose row names no clinician. With neither, add a fault."""
    for number, fields in new.items():
        if not fields.setdefault("clinician_id", own):
            faults.add(_no_clinician(), number, table.heading("clinician"))


def _cells_by_code(
    numbers: Iterable[int],
    rows: dict[int, Fields],
    cells: Mapping[int, roster_fields.Cells],
    known: Mapping[str, Patient],
) -> dict[str, roster_fields.Cells]:
    """Gather the kept cells of the rows with these numbers under each patient's present ID."""
    values: dict[str, roster_fields.Cells] = {}
    for number in numbers:  # in order, so that the latest stay's row has the last word
        code = rows[number]["code"]
        values.setdefault(known[code].code if code in known else code, {}).update(cells[number])
    return values


def _living_ids(work: Work, codes: list[str]) -> list[int]:
    """Return the ids of the living patients with these codes whom the actor may see."""
    named = col(Patient.code).in_(codes)
    is_living = col(Patient.died_on).is_(None)
    return work.all(select(Patient.id).where(named, is_living, people.visible(work)))


def _unread(table: Table, places: dict[str, int]) -> list[str]:
    """Return the headings of the columns that are neither recognised nor kept as fields."""
    kept = {quotable(table.understood.columns[place].heading) for place in places.values()}
    return [heading for heading in table.unread if heading not in kept]


def _store_stays(
    work: Work,
    table: Table,
    changes: dict[str, roster_stays.StayChange],
    added: dict[str, int],
    enrolled: dict[str, Patient],
    plan: PlanChoice,
) -> None:
    """Store the stays of the patients just `added`, and the changes to those `enrolled` before."""
    stays.store_first(work, {added[c]: each.after for c, each in changes.items() if c in added})
    others = [(enrolled[code], each) for code, each in changes.items() if code in enrolled]
    roster_stays.store_changes(work, table, others, plan)


def _no_clinician() -> RefusedError:
    """Return the refusal for a roster that does not say whose patients these are."""
    return RefusedError(N_("Name the clinician in a column, or with --clinician."))


def _warn_of_same_people(work: Work, table: Table, new: dict[int, Fields]) -> None:
    """Warn of each new patient with the name, birth and number of one enrolled or listed above."""
    people_by_row = {
        number: Identity(row["code"], row.get("name", ""), row.get("born_on"), row.get("phone"))
        for number, row in new.items()
    }
    doubts = same_people(work, people_by_row.values())
    for number, person in people_by_row.items():
        if person.code in doubts:
            table.understood.warn_of_row(number, placed(doubts[person.code], number))


def _code(cell: str) -> str:
    """Return the patient's ID in a cell, or refuse an empty or invalid one."""
    if not cell:
        raise RefusedError(N_("The patient’s ID is missing."))
    return people.clean_code(read_code(cell))


def _read(work: Work, upload: Upload, table: Table, faults: Faults) -> dict[int, Fields]:
    """Return each row's patient fields by row number, adding unreadable cells to `faults`.

    A row is left out if its ID, name, clinician, language or time zone cannot be read.
    """
    readers: dict[str, Callable[[str], object]] = {
        "code": _code,
        "name": people.clean_name,
        "clinician_id": cache(partial(clinician_id_of, work)),
        "language": read_language,
        "timezone": people.clean_timezone,
    }
    contacts = roster_contacts.read_contacts(work, upload, table, faults)
    rows: dict[int, Fields] = {}
    for row in upload.track(table.rows, "Checking"):
        fields: Fields = {}
        cells = {name: table.cell(row, _COLUMNS[name]) for name in readers}
        cells["name"] = name_in(table, row)
        given = [name for name, cell in cells.items() if cell or name == "code"]
        for name in given:
            with faults.at(row.number, table.heading(_COLUMNS[name])):
                fields[name] = readers[name](cells[name])
        if fields.keys() >= set(given):
            rows[row.number] = fields | contacts[row.number]
    return rows


def _not_enrolled(
    work: Work, table: Table, rows: dict[int, Fields], faults: Faults
) -> dict[int, Fields]:
    """Return the rows of new patients, adding clashing IDs and details to `faults`."""
    codes = {fields["code"] for fields in rows.values()}
    listed = col(Patient.code).in_(codes)
    taken = set(work.all(select(Patient.code).where(listed)))
    once = set(work.all(select(FormerCode.code).where(col(FormerCode.code).in_(codes))))
    known = people.patients_called(work, codes)
    seen = work.all(select(Patient.code).where(people.visible(work)))
    alike = {lookalike(code): code for code in seen if code not in codes}
    new: dict[int, Fields] = {}
    first: dict[str, int] = {}
    for number, fields in rows.items():
        code = fields["code"]
        column = "id"
        if first.setdefault(code, number) != number:
            if fields | _NO_STAY == rows[first[code]] | _NO_STAY:
                continue
            cause = RefusedError(N_("This is also in row {row}."), row=first[code])
        elif code in known:
            differing = _differing(fields, known[code])
            if not differing:
                continue
            message = N_("Patient '{code}' is already enrolled, with something else here.")
            cause = RefusedError(message, code=code)
            column = _COLUMNS[differing[0]]
        elif code in taken or code in once:
            # The actor may not see this record, so the answer is the same whatever it holds.
            cause = RefusedError(people.IN_USE, code=code)
        elif alike.setdefault(lookalike(code), code) != code:
            cause = RefusedError(MAY_BE_OTHER, code=code, other=alike[lookalike(code)])
        else:
            new[number] = dict(fields)
            continue
        faults.add(cause, number, table.heading(column))
    return new


def _check_dates_and_deaths(
    work: Work, table: Table, rows: dict[int, Fields], faults: Faults
) -> dict[str, dt.date]:
    """Return the roster's dates of death that are not yet recorded, by patient's ID.

    Impossible dates, and deaths with no date, are added to `faults`. Doubtful ones get a warning.
    """
    known = people.patients_called(work, {fields["code"] for fields in rows.values()})
    deaths = {}
    for row in table.rows:
        if row.number not in rows or faults.is_in(row.number):
            continue
        fields = rows[row.number]
        patient = known.get(fields["code"])
        stored = dates_of(patient) if patient else {}
        given = {name: fields[name] for name in DATE_COLUMNS if name in fields}
        check_dates(work, table, row.number, stored, given, faults)
        if stored.get("died_on"):
            continue
        if "died_on" not in given:
            check_undated_death(table, row, faults)
            continue
        deaths[fields["code"]] = given["died_on"]
        doubt = death_doubt(work, patient, given["died_on"]) if patient else None
        if doubt:
            table.understood.warn_of_row(row.number, placed(doubt, row.number))
    return deaths


def _differing(fields: Fields, patient: Patient) -> list[str]:
    """Return the names of the fields in which a row contradicts the patient's record.

    The ID, stay and caregivers are not compared, nor a contact or death that the record lacks.
    """
    fillable = (*roster_contacts.COLUMNS, "died_on")
    blank = [name for name in fillable if getattr(patient, name) is None]
    compared = [name for name in fields if name not in ("code", "caregivers", *_NO_STAY, *blank)]
    return [name for name in compared if fields[name] != getattr(patient, name)]


def _complete(work: Work, rows: list[Fields], *, dry_run: bool) -> int:
    """Give enrolled patients the details and caregivers that their records lack.

    Return how many patients gain any. Each is audited. With `dry_run` they are only counted.
    """
    known = people.patients_called(work, {fields["code"] for fields in rows})
    had = {
        (each.patient_id, each.phone or each.name) for each in caregivers_of(work, *known.values())
    }
    completed = set()
    for fields in (each for each in rows if each["code"] in known):
        patient = known[fields["code"]]
        lacking = {
            n: fields[n] for n in roster_contacts.COLUMNS if n in fields and not getattr(patient, n)
        }
        caregivers = [
            each | {"patient_id": patient.id}
            for each in fields.get("caregivers", ())
            if (patient.id, each["phone"] or each["name"]) not in had
        ]
        if (lacking or caregivers) and patient.id not in completed:
            completed.add(patient.id)
            if not dry_run:
                patient.sqlmodel_update(lacking)
                add_all(work, Caregiver, caregivers)
                work.audit("edit_patient", patient)
    return len(completed)


def _enrol(work: Work, rows: list[Fields]) -> dict[str, int]:
    """Insert and audit these patients, as living, with their caregivers. Return their ids by ID."""
    blank = Patient(code="", clinician_id=0, language=work.settings.language, enrolled_at=work.now)
    caregivers = [fields.pop("caregivers", ()) for fields in rows]
    usual = blank.model_dump(exclude={"id"})
    # A death is recorded afterwards, with all that it stops.
    later = _NO_STAY | {"died_on": None}
    ids = add_numbered(work, Patient, [usual | fields | later for fields in rows])
    pairs = zip(ids, caregivers, strict=True)
    add_all(work, Caregiver, [each | {"patient_id": n} for n, theirs in pairs for each in theirs])
    audit_each(work, "enrol", ids)
    return {fields["code"]: number for fields, number in zip(rows, ids, strict=True)}
