"""Reads the rows of a table as paper forms: whose they are, of which day, and who answered."""

import datetime as dt
from dataclasses import dataclass, field

from sqlmodel import select

from bot.clinic import people
from bot.clinic.data.form_names import check_names
from bot.clinic.data.imports import (
    MAY_BE_OTHER,
    dates_in,
)
from bot.clinic.interviews.entry import clean_rater
from bot.clinic.patient_dates import check_form_day, time_on
from bot.clinic.stored_scores import Derived
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.instruments.item import SKIPPED, Respondent
from bot.instruments.model import PAPER_WORDING, Instrument
from bot.instruments.route import Values, item_values, written_answers
from bot.instruments.scoring import Number
from bot.language import N_
from bot.reports.result import series_of
from bot.spreadsheets.choices import listed
from bot.spreadsheets.exported import is_own_export, started_at
from bot.spreadsheets.forms import FormReader, caregivers_items
from bot.spreadsheets.layout.blocks import Row
from bot.spreadsheets.records import (
    lookalike,
    read_code,
    read_respondent,
)
from bot.spreadsheets.table import Table
from bot.spreadsheets.time_points import read_time_point
from bot.spreadsheets.upload import Faults, Upload
from bot.store.people import Patient

Key = tuple[int, str, dt.date, str]


@dataclass(frozen=True)
class PaperForm:
    """One instrument's answers, read from one row of the file."""

    row: int
    patient: Patient
    day: dt.date
    at: dt.datetime
    instrument: Instrument
    respondent: Respondent
    answers: dict[str, str]
    is_timed: bool = False  # from Rehabot's own export, which may have several on one day
    time_point: str | None = None
    rater: str | None = None
    # Scoring fills these in. An alert is the figure that met a rule, by its kind and subject.
    alerts: dict[tuple[str, str | None], Number] = field(default_factory=dict)
    derived: Derived | None = None
    quoted: tuple[tuple[str, str], ...] = ()  # the kind and words of each alert from free text

    @property
    def key(self) -> Key:
        """Return what identifies a form: patient, instrument, day and kind of respondent.

        For a form from Rehabot's own export, the time takes the place of the day. Forms with one
        key are still two if their time points differ.
        """
        when = self.at if self.is_timed else self.day
        return self.patient.id, self.instrument.id, when, series_of(self.respondent)

    @property
    def said(self) -> dict[str, str]:
        """Return the answers in the shape in which they are compared with a stored form's.

        An export holds values alone, where a chat stored each step that led to them.
        """
        values = item_values(self.instrument, self.answers)
        written = written_answers(self.instrument, self.answers)
        return (
            comparable_answers(values, written) if self.is_timed else without_skipped(self.answers)
        )


def forms_in_rows(
    work: Work, flow: str, upload: Upload, readers: list[FormReader], faults: Faults
) -> list[PaperForm]:
    """Return the filled forms in the table's rows, adding what is wrong to `faults`.

    A row with a fault gives no form, and nor does one that grades a death which is on record.
    """
    table = readers[0].table
    is_timed = is_own_export(table.header.cells)
    on_paper = [_on_paper(each) for each in work.clinic.library.instruments([flow])]
    patients = _patients(work, table, faults)
    check_names(work, table, patients, faults)
    days = dates_in(upload, table, "date", faults, work=work)
    forms: list[PaperForm] = []
    dead = _recorded_deaths(readers, patients)
    for row in upload.track(table.rows, "Checking"):
        if row.number in dead:
            continue
        patient = patients.get(row.number)
        day = days.get(row.number)
        given = [reader.answers(row, faults) for reader in readers]
        filled = [pair for pair in zip(on_paper, given, strict=True) if without_skipped(pair[1])]
        if filled and not table.cell(row, "date"):
            faults.add(RefusedError(N_("The date is missing.")), row.number, table.heading("date"))
        if not filled or not patient or not day:
            continue
        at = time_on(work, patient, day)
        exact = started_at(table.cell(row, "date"), work.settings.zone) if is_timed else None
        about = (bool(exact), _time_point(table, row, faults), _rater(table, row, faults))
        with faults.at(row.number, table.heading("respondent")):
            read = [
                PaperForm(row.number, patient, day, exact or at, each, who, asked, *about)
                for each, answers in filled
                for who in [_respondent(table, row, each, answers)]
                for asked in [_asked_of(who, each, answers)]
            ]
            table.understood.read_as(row.number, "respondent", read[0].respondent)
            with faults.at(row.number, table.heading("date")):
                check_form_day(work, patient, day, read[0].respondent)
            # A form with an unread cell would only seem to differ from the one that is stored.
            forms += [] if faults.is_in(row.number) else read
    return forms


def _recorded_deaths(readers: list[FormReader], patients: dict[int, Patient]) -> set[int]:
    """Return the numbers of the rows with the grade of a death that is on record, and note them."""
    table = readers[0].table
    found = [
        row.number
        for row in table.rows
        if row.number in patients and patients[row.number].died_on
        if any(reader.tells_of_death(row) for reader in readers)
    ]
    if found:
        message = N_(
            "The death is on record and counts from there, so no form is kept: row {rows}."
        )
        table.understood.warn(message, rows=listed(found))
    return set(found)


def _time_point(table: Table, row: Row, faults: Faults) -> str | None:
    """Return the time point that a row names, if any, adding an unreadable one to `faults`."""
    cell = table.cell(row, "time_point")
    if cell:
        with faults.at(row.number, table.heading("time_point")):
            time_point = read_time_point(cell)
            table.understood.read_as(row.number, "time_point", time_point)
            return time_point
    return None


def _rater(table: Table, row: Row, faults: Faults) -> str | None:
    """Return the rater whom a row names, if any, adding too long a name to `faults`."""
    with faults.at(row.number, table.heading("rater")):
        return clean_rater(table.cell(row, "rater"))
    return None


def _on_paper(instrument: Instrument) -> Instrument:
    """Return the instrument with its wording marked as that of a paper form.

    No one here knows in what words a paper form asked.
    """
    return Instrument.model_validate(instrument.model_dump() | {"wording": PAPER_WORDING})


def without_skipped(answers: dict[str, str]) -> dict[str, str]:
    """Return the answers without those that were skipped."""
    return {question: code for question, code in answers.items() if code != SKIPPED}


def comparable_answers(values: Values, written: dict[str, str]) -> dict[str, str]:
    """Return the answered items' values as text, and their dates, ticks and words, on one line."""
    figures = {item: str(value) for item, value in values.items() if value is not None}
    return figures | {item: " ".join(text.split()) for item, text in written.items()}


def _patients(work: Work, table: Table, faults: Faults) -> dict[int, Patient]:
    """Return each row's patient by row number, adding unknown IDs to `faults`."""
    codes = {}
    for row in table.rows:
        with faults.at(row.number, table.heading("patient")):
            codes[row.number] = read_code(people.printable(table.cell(row, "patient")))
    known = people.patients_called(work, set(codes.values()))
    unknown = {number: code for number, code in codes.items() if code not in known}
    seen = work.all(select(Patient.code).where(people.visible(work))) if unknown else []
    alike = {lookalike(code): code for code in seen}
    for number, code in unknown.items():
        cause = RefusedError(N_("There is no patient '{code}'."), code=code)
        if not code:
            cause = RefusedError(N_("The patient’s ID is missing."))
        elif lookalike(code) in alike:
            cause = RefusedError(MAY_BE_OTHER, code=code, other=alike[lookalike(code)])
        faults.add(cause, number, table.heading("patient"))
    return {number: known[code] for number, code in codes.items() if code in known}


def _asked_of(who: Respondent, instrument: Instrument, answers: dict[str, str]) -> dict[str, str]:
    """Return the answers to the items that this respondent is asked.

    Refuses a caregiver's item answered on anyone else's form: what a caregiver says of themselves
    must not be stored as another's answer.
    """
    others = set() if who == "caregiver" else caregivers_items(instrument)
    answered = sorted(others & set(without_skipped(answers)))
    if answered:
        cause = N_("{flow} is answered only by: {roles}.")
        raise RefusedError(cause, flow=answered[0], roles="caregiver")
    return {item: code for item, code in answers.items() if item not in others}


def _respondent(
    table: Table, row: Row, instrument: Instrument, answers: dict[str, str]
) -> Respondent:
    """Return who answered a row's form, refusing a respondent whom the instrument is not for.

    If the respondent's cell is empty, it is whoever may answer the most items. A grade that stands
    alone is a clinician's.
    """
    cell = table.cell(row, "respondent")
    if (
        not cell
        and instrument.given_grade
        and set(without_skipped(answers)) == {instrument.given_grade.id}
    ):
        return "clinician"
    if not cell:
        # The first who may answer all of it: the patient, but a clinician for the ICF sets.
        blank = caregivers_items(instrument) - set(without_skipped(answers))
        items = [item for item in instrument.scored_items if item.id not in blank]
        return max(
            instrument.respondents,
            key=lambda who: sum(instrument.may_answer(item, who) for item in items),
        )
    respondent = read_respondent(cell)
    if not instrument.is_for(respondent):
        cause = N_("{flow} is answered only by: {roles}.")
        raise RefusedError(cause, flow=instrument.id, roles=", ".join(instrument.respondents))
    return respondent
