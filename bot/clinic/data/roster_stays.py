"""The columns of a roster that tell of a stay in hospital. A patient may have a row for each."""

from collections.abc import Mapping
from dataclasses import dataclass

from bot.clinic import stays
from bot.clinic.data.imports import dates_in
from bot.clinic.data.roster_contacts import Fields
from bot.clinic.fields import clean_value
from bot.clinic.follow_up import protocol_runs, stay_changes
from bot.clinic.follow_up.assignments import hold
from bot.clinic.follow_up.stay_changes import PlanChoice
from bot.clinic.patient_dates import dates_of
from bot.clinic.stays import StayDetails
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.spreadsheets.choices import listed
from bot.spreadsheets.table import Table
from bot.spreadsheets.upload import Faults, Upload
from bot.store.people import Patient


@dataclass
class StayChange:
    """One patient's stays, as they are stored and as the roster leaves them."""

    before: list[StayDetails]
    after: list[StayDetails]

    @property
    def is_readmission(self) -> bool:
        return stay_changes.is_readmission(self.before, self.after)


def read_stays(
    work: Work, upload: Upload, table: Table, rows: Mapping[int, Fields], faults: Faults
) -> dict[int, StayDetails]:
    """Return each row's stay by row number, the earliest first, adding bad cells to `faults`."""
    admitted = dates_in(upload, table, "admitted", faults, work=work)
    found = {}
    for row in (each for each in table.rows if each.number in rows):
        with faults.at(row.number, table.heading("ward")):
            discharged = rows[row.number].get("home_since")
            ward = clean_value(table.cell(row, "ward"))
            found[row.number] = StayDetails(admitted.get(row.number), discharged, ward)
    return dict(sorted(found.items(), key=lambda each: each[1].first_day))


def changes_of(
    work: Work,
    table: Table,
    rows: Mapping[int, Fields],
    given: Mapping[int, StayDetails],
    known: Mapping[str, Patient],
    faults: Faults,
) -> dict[str, StayChange]:
    """Return how the rows change each patient's stays, by their present ID.

    Impossible days and overlaps are added to `faults`. A ward that is replaced gets a warning.
    """
    stored = stays.details_by_patient(work, known.values())
    changes: dict[str, StayChange] = {}
    last_row: dict[str, int] = {}
    moved = []
    for number, stay in given.items():
        if stay.is_empty or faults.is_in(number):
            continue
        patient = known.get(rows[number]["code"])
        code = patient.code if patient else rows[number]["code"]
        before = stored[patient.id] if patient else []
        change = changes.setdefault(code, StayChange(before, before))
        same = stays.same_stay(change.after, stay)
        if same and stay.ward and same.ward not in ("", stay.ward):
            moved.append(number)
        is_about_discharge = stay.discharged_on and (same or not stay.admitted_on)
        with faults.at(number, table.heading("discharged" if is_about_discharge else "admitted")):
            if stay.admitted_on and stay not in before:
                stays.check(work, stay, {**(dates_of(patient) if patient else {}), **rows[number]})
            change.after = _with_row(change.after, stay, code, last_row.get(code))
            last_row[code] = number
    message = N_("The ward of a known stay is replaced by the file’s: row {rows}.")
    table.understood.warn_of_rows(sorted(moved), message)
    return {code: change for code, change in changes.items() if change.after != change.before}


def _with_row(
    present: list[StayDetails], stay: StayDetails, code: str, other_row: int | None
) -> list[StayDetails]:
    """Return the stays with a row's stay added, or refuse, saying where the others come from."""
    try:
        return stays.with_stay(present, stay)
    except RefusedError as cause:
        if other_row:
            message = N_("This is also in row {row}. {cause}")
            raise RefusedError(message, row=other_row, cause=cause) from None
        message = N_("Patient '{code}' is already enrolled, with something else here. {cause}")
        raise RefusedError(message, code=code, cause=cause) from None


def store_changes(
    work: Work, table: Table, changes: list[tuple[Patient, StayChange]], plan: PlanChoice
) -> None:
    """Store and audit enrolled patients' changed stays, and apply `plan` to the readmitted.

    A plan that cannot start again, for want of a discharge, is kept, with a warning. Refuses the
    file if someone has changed a patient's stays since they were read. Schedules that were waiting
    for one of the new days begin.
    """
    waiting = []
    for patient, change in changes:
        if stays.details_of(work, hold(work, patient.id)) != change.before:
            cause = N_("The stays of '{code}' have just been changed. Check the file again.")
            raise RefusedError(cause, code=patient.code)
        stays.store(work, patient, change.after)
        is_added = len(change.after) > len(change.before)
        work.audit("add_stay" if is_added else "correct_stay", patient)
        is_restarting = change.is_readmission and plan == "restart"
        if is_restarting and stay_changes.lacks_discharge_to_restart(work, patient):
            waiting.append(patient.code)
        elif change.is_readmission:
            stay_changes.settle_plan(work, patient, plan)
        protocol_runs.begin_waiting(work, patient)
    if waiting:
        message = N_("Still in hospital, so their plans are kept until the discharge: {codes}.")
        table.understood.warn(message, codes=listed(waiting))
