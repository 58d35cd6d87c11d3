"""Stores paper forms with their dates, in one transaction. Nothing is sent to anyone."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.data.form_names import check_names
from bot.clinic.data.imports import (
    MAX_IMPORT_ROWS,
    MAY_BE_OTHER,
    Imported,
    add_all,
    add_numbered,
    audit_each,
    dates_in,
    importing,
    refuse_long,
    skipping_wrong,
)
from bot.clinic.data.remembered_choices import recalling, remember
from bot.clinic.data.urgent_rows import warn_of_urgent_rows
from bot.clinic.editions import current_instruments, keep_edition
from bot.clinic.follow_up.fulfilment import settle_imported
from bot.clinic.follow_up.protocols import in_days
from bot.clinic.interviews.entry import clean_rater
from bot.clinic.interviews.further_questions import ask_after_import
from bot.clinic.patient_dates import check_form_day, time_on
from bot.clinic.results import stream_results
from bot.clinic.stored_scores import Derived, derive, keep_scores
from bot.clinic.thresholds import compare_later
from bot.clinic.transaction import Clinic, Work
from bot.conversation.risk.phrases import RiskPhrases
from bot.errors import RefusedError
from bot.instruments.item import SKIPPED, Respondent
from bot.instruments.model import PAPER_WORDING, Instrument
from bot.instruments.route import Values, free_texts, item_values, written_answers
from bot.instruments.scoring import Number, fired
from bot.language import N_, folded
from bot.reports.concerns import URGENT
from bot.reports.result import series_of
from bot.spreadsheets.choices import listed
from bot.spreadsheets.exported import is_own_export, sent_forms_of, started_at
from bot.spreadsheets.forms import FormReader, caregivers_items, read_forms
from bot.spreadsheets.layout.blocks import Row
from bot.spreadsheets.layout.headings import Rank
from bot.spreadsheets.records import (
    FORMS,
    FORMS_ELSE,
    FORMS_PREFIXED,
    lookalike,
    read_code,
    read_respondent,
    warn_of_respondents,
)
from bot.spreadsheets.table import Table
from bot.spreadsheets.time_points import read_time_point, warn_of_time_points
from bot.spreadsheets.upload import Faults, Upload, quotable
from bot.store.people import Clinician, Patient
from bot.store.records import Alert, Answer, Interview, Sitting

MAX_ANSWERS = 100_000  # so that a patient's turn never waits long behind an import

_SURVEY_TIMES = {"completiontime", "完成时间"}  # of Microsoft Forms

Key = tuple[int, str, dt.date, str]


@dataclass(frozen=True)
class _Form:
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
    # `_scored` fills these in. An alert is the figure that met a rule, by its kind and subject.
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
        return _figures(values, written) if self.is_timed else _said(self.answers)


def _scored(form: _Form, phrases: RiskPhrases) -> _Form:
    """Return the form with its scores, and the alerts that its answers and free text call for."""
    values = item_values(form.instrument, form.answers)
    met = fired(form.instrument, values)
    return replace(
        form,
        alerts={(rule.kind, rule.item or rule.score): n for rule, n in met},
        derived=derive(form.instrument, values, len(form.answers)),
        quoted=tuple(
            (kind, text) for text in free_texts(form.answers) for kind in phrases.alerts_for(text)
        ),
    )


def import_forms(
    clinic: Clinic, actor: Clinician | None, flow: str, upload: Upload, *, dry_run: bool = False
) -> Imported:
    """Import a table of one flow's paper forms and return the counts, or with `dry_run` check it.

    Forms that are stored already are passed over. Any fault refuses the whole file, unless the
    upload skips wrong rows. A warning names each refused or skipped row with an urgent answer.
    Alerts are opened in the console, but not sent.
    """
    with importing(clinic, actor, dry_run=True) as work:
        instruments = current_instruments(work, [flow])

    def attempt(upload: Upload) -> Imported:
        return _import(clinic, actor, flow, upload, _readers(upload, instruments), dry_run=dry_run)

    try:
        imported = skipping_wrong(recalling(clinic, upload), attempt)
    except RefusedError:
        warn_of_urgent_rows(upload.understood, instruments, clinic.risk_phrases, is_refused=True)
        raise
    warn_of_urgent_rows(upload.understood, instruments, clinic.risk_phrases, is_refused=False)
    return imported


def _import(
    clinic: Clinic,
    actor: Clinician | None,
    flow: str,
    upload: Upload,
    readers: list[FormReader],
    *,
    dry_run: bool,
) -> Imported:
    """Check the table's forms, store the new ones unless it is a dry run, and return the counts.

    Any fault refuses the whole file. The choices made for the table's columns are remembered too.
    """
    table = readers[0].table
    faults = Faults(table.understood)
    with importing(clinic, actor, dry_run=True) as work:
        forms = _read(work, flow, upload, readers, faults)
        # Under the lock, only what another import has stored since then is looked at again.
        papers = select(Sitting.id).where(Sitting.origin == "paper")
        last = work.first(papers.order_by(col(Sitting.id).desc())) or 0
        new = _not_stored(work, forms, faults)
        faults.refuse_if_any()
    new = [_scored(form, clinic.risk_phrases) for form in new]  # slow, so no lock is held for it
    urgent = {form.row for form in new for kind, _subject in form.alerts if kind != "flag"}
    urgent |= {form.row for form in new for kind, _words in form.quoted if kind in URGENT}
    if not dry_run:
        with importing(clinic, actor, dry_run=False) as work:
            current = _for_present_records(work, new, faults)
            # After a merge, the kept record's earlier forms count too.
            is_same = [form.key for form in current] == [form.key for form in new]
            new = _not_stored(work, current, faults, since=last if is_same else 0)
            faults.refuse_if_any()
            _store(work, new)
            remember(work, table.understood)
        ask_after_import(clinic, {e.patient.id for e in new}, last)
        settle_imported(clinic, {e.patient.id for e in new}, {e.instrument.id for e in new})
    filled = {form.row for form in forms}
    stored = {form.row for form in new}
    left_out = table.without([row for row in table.rows if row.number not in filled]).left_out
    return Imported(len(stored), len(filled - stored), left_out, table.unread, len(urgent & stored))


def _readers(upload: Upload, instruments: list[Instrument]) -> list[FormReader]:
    """Open the file and check its columns and length. Return a reader for each instrument."""
    ranks: tuple[Rank, ...] = (FORMS, *FORMS_ELSE, FORMS_PREFIXED)
    table, readers = read_forms(upload, instruments, *ranks, most_rows=MAX_IMPORT_ROWS)
    table.require("patient", "date")
    if folded(table.heading("patient")) == "id" and _SURVEY_TIMES & set(
        map(folded, table.header.cells)
    ):
        message = N_(
            "Column {column} is read as the patient’s ID. A survey tool numbers its replies there."
        )
        table.understood.warn(message, column=quotable(table.heading("patient")))
    warn_of_respondents(table)
    warn_of_time_points(table)
    if is_own_export(table.header.cells):
        table = sent_forms_of(table, [each.id for each in instruments])
        readers = [FormReader(table, each, upload.dates) for each in instruments]
        for reader in readers:
            reader.look_over()
    most = MAX_ANSWERS // sum(len(each.items) for each in instruments)
    refuse_long(table, min(MAX_IMPORT_ROWS, most))
    return readers


def _read(
    work: Work, flow: str, upload: Upload, readers: list[FormReader], faults: Faults
) -> list[_Form]:
    """Return the filled forms in the table's rows, adding what is wrong to `faults`."""
    table = readers[0].table
    is_timed = is_own_export(table.header.cells)
    on_paper = [_on_paper(each) for each in work.clinic.library.instruments([flow])]
    patients = _patients(work, table, faults)
    check_names(work, table, patients, faults)
    days = dates_in(upload, table, "date", faults, work=work)
    forms: list[_Form] = []
    dead = _recorded_deaths(readers, patients)
    for row in upload.track(table.rows, "Checking"):
        if row.number in dead:
            continue
        patient = patients.get(row.number)
        day = days.get(row.number)
        given = [reader.answers(row, faults) for reader in readers]
        filled = [pair for pair in zip(on_paper, given, strict=True) if _said(pair[1])]
        if filled and not table.cell(row, "date"):
            faults.add(RefusedError(N_("The date is missing.")), row.number, table.heading("date"))
        if not filled or not patient or not day:
            continue
        at = time_on(work, patient, day)
        exact = started_at(table.cell(row, "date"), work.settings.zone) if is_timed else None
        about = (bool(exact), _time_point(table, row, faults), _rater(table, row, faults))
        with faults.at(row.number, table.heading("respondent")):
            read = [
                _Form(row.number, patient, day, exact or at, each, who, asked, *about)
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


def _said(answers: dict[str, str]) -> dict[str, str]:
    """Return the answers without those that were skipped."""
    return {question: code for question, code in answers.items() if code != SKIPPED}


def _figures(values: Values, written: dict[str, str]) -> dict[str, str]:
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
    answered = sorted(others & set(_said(answers)))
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
    if not cell and instrument.given_grade and set(_said(answers)) == {instrument.given_grade.id}:
        return "clinician"
    if not cell:
        # The first who may answer all of it: the patient, but a clinician for the ICF sets.
        blank = caregivers_items(instrument) - set(_said(answers))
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


def _for_present_records(work: Work, forms: list[_Form], faults: Faults) -> list[_Form]:
    """Return the forms with their patients looked up again, in case of a recent merge.

    A form whose patient can no longer be found is left out and added to `faults`.
    """
    present = people.patients_called(work, {form.patient.code for form in forms})
    found = []
    for form in forms:
        patient = present.get(form.patient.code)
        if patient:
            found.append(replace(form, patient=patient))
        else:
            cause = RefusedError(N_("There is no patient '{code}'."), code=form.patient.code)
            faults.add(cause, form.row)
    return found


class _Stored(NamedTuple):
    """What tells whether a stored form is the one in a row."""

    time_point: str
    said: dict[str, str]


def _may_be_one(time_point: str | None, other: str | None) -> bool:
    """Whether two forms of one day may be the same form: they do not name different time points."""
    return not time_point or not other or in_days(time_point) == in_days(other)


def _not_stored(work: Work, forms: list[_Form], faults: Faults, since: int = 0) -> list[_Form]:
    """Return the forms that are neither repeats within the file nor stored already.

    Only sittings with an id above `since` are compared. A repeat with other answers is added to
    `faults`.
    """
    patients = {form.patient.code: form.patient for form in forms}
    ids = [patient.id for patient in patients.values()]
    flows = {form.instrument.id for form in forms}
    theirs = col(Sitting.patient_id).in_(ids) & col(Sitting.flow).in_(flows)
    stored: dict[Key, list[_Stored]] = defaultdict(list)
    # An export may come back to the clinic that made it, where its sittings are still chats.
    origins = any(form.is_timed for form in forms) or Sitting.origin == "paper"
    for result in stream_results(work, Sitting.id > since, origins, theirs):
        patient = patients[result.patient]
        day = result.started_at.astimezone(work.zone_of(patient)).date()
        at = result.started_at.replace(microsecond=0)
        key = (patient.id, result.instrument.id)
        stored[*key, at, result.series].append(
            _Stored(result.time_point, _figures(result.values, result.written))
        )
        if result.origin == "paper":
            said = _said(result.answers)
            stored[*key, day, result.series].append(_Stored(result.time_point, said))
    new: list[_Form] = []
    in_file: dict[Key, list[_Form]] = defaultdict(list)
    for form in forms:
        kept = [e.said for e in stored[form.key] if _may_be_one(e.time_point, form.time_point)]
        above = [e for e in in_file[form.key] if _may_be_one(e.time_point, form.time_point)]
        if kept and form.said not in kept:
            cause = N_("This patient's {flow} of {date} is already stored, with other answers.")
            faults.add(RefusedError(cause, flow=form.instrument.id, date=form.day), form.row)
        elif above and form.answers not in [each.answers for each in above]:
            cause = N_("Row {row} has the same patient and date, with other answers.")
            faults.add(RefusedError(cause, row=above[0].row), form.row)
        elif not kept and not above:
            in_file[form.key].append(form)
            new.append(form)
    return new


def _store(work: Work, forms: list[_Form]) -> None:
    """Insert the forms as completed interviews with their answers and alerts, and audit the import.

    The forms of one row share an interview. The alerts are open, but are not sent to anyone.
    """
    for instrument in {form.instrument.id: form.instrument for form in forms}.values():
        keep_edition(work, instrument)
    rows: dict[int, list[_Form]] = defaultdict(list)
    for form in forms:
        rows[form.row].append(form)
    interviews = [
        _when(each[0]) | {"editions": [f.instrument.edition for f in each], "seen_at": work.now}
        for each in rows.values()
    ]
    interview_of = dict(zip(rows, add_numbered(work, Interview, interviews), strict=True))
    sittings = [
        _when(form)
        | _who(form)
        | {"interview_id": interview_of[form.row], "status": "completed", "origin": "paper"}
        | {"flow": form.instrument.id, "edition": form.instrument.edition}
        | {"time_point": form.time_point, "rater": form.rater}
        for form in forms
    ]
    stored = dict(zip(add_numbered(work, Sitting, sittings), forms, strict=True))
    answers = [
        {"sitting_id": key, "question": item, "code": code, "channel": "paper", "at": form.at}
        | _who(form)
        for key, form in stored.items()
        for item, code in form.answers.items()
    ]
    add_all(work, Answer, answers)
    keep_scores(work, {key: form.derived for key, form in stored.items() if form.derived})
    # An alert with no `sounded_at` is open in the console, and is neither sent nor repeated.
    alerts = [
        {"patient_id": form.patient.id, "sitting_id": key, "edition": form.instrument.edition}
        | {"kind": kind, "subject": subject, "figure": figure}
        | {"respondent": form.respondent, "raised_at": form.at}
        for key, form in stored.items()
        for (kind, subject), figure in form.alerts.items()
    ]
    add_all(work, Alert, alerts)
    quoting = [
        {"patient_id": form.patient.id, "sitting_id": key, "kind": kind, "words": words}
        | {"respondent": form.respondent, "raised_at": form.at}
        for key, form in stored.items()
        for kind, words in form.quoted
    ]
    add_all(work, Alert, quoting)
    compare_later(work, sorted({form.patient.id for form in forms}))
    audit_each(work, "import_forms", {form.patient.id for form in forms})


def _when(form: _Form) -> dict[str, object]:
    """Return the patient and time columns that a form's interview and sitting share."""
    return {"patient_id": form.patient.id, "started_at": form.at, "ended_at": form.at}


def _who(form: _Form) -> dict[str, object]:
    """Return the respondent and language columns that a form's sitting and answers share."""
    return {"respondent": form.respondent, "language": form.patient.language}
