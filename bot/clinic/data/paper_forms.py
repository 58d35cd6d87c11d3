"""Stores paper forms with their dates, in one transaction. Nothing is sent to anyone."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.data.imports import (
    MAX_IMPORT_ROWS,
    Imported,
    add_all,
    add_numbered,
    audit_each,
    importing,
    refuse_long,
    skipping_wrong,
)
from bot.clinic.data.paper_rows import (
    Key,
    PaperForm,
    comparable_answers,
    forms_in_rows,
    without_skipped,
)
from bot.clinic.data.remembered_choices import recalling, remember
from bot.clinic.data.urgent_rows import warn_of_urgent_rows
from bot.clinic.editions import current_instruments, keep_edition
from bot.clinic.follow_up.fulfilment import settle_imported
from bot.clinic.follow_up.protocols import in_days
from bot.clinic.interviews.further_questions import ask_after_import
from bot.clinic.results import stream_results
from bot.clinic.stored_scores import derive, keep_scores
from bot.clinic.thresholds import compare_later
from bot.clinic.transaction import Clinic, Work
from bot.conversation.risk.phrases import RiskPhrases
from bot.errors import RefusedError
from bot.instruments.model import Instrument
from bot.instruments.route import free_texts, item_values
from bot.instruments.scoring import fired
from bot.language import N_, folded
from bot.reports.concerns import URGENT
from bot.spreadsheets.exported import is_own_export, sent_forms_of
from bot.spreadsheets.forms import FormReader, read_forms
from bot.spreadsheets.layout.headings import Rank
from bot.spreadsheets.records import (
    FORMS,
    FORMS_ELSE,
    FORMS_PREFIXED,
    warn_of_respondents,
)
from bot.spreadsheets.time_points import warn_of_time_points
from bot.spreadsheets.upload import Faults, Upload, quotable
from bot.store.people import Clinician
from bot.store.records import Alert, Answer, Interview, Sitting

MAX_ANSWERS = 100_000  # so that a patient's turn never waits long behind an import

_SURVEY_TIMES = {"completiontime", "完成时间"}  # of Microsoft Forms


def _scored(form: PaperForm, phrases: RiskPhrases) -> PaperForm:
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
        forms = forms_in_rows(work, flow, upload, readers, faults)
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


def _for_present_records(work: Work, forms: list[PaperForm], faults: Faults) -> list[PaperForm]:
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


def _not_stored(
    work: Work, forms: list[PaperForm], faults: Faults, since: int = 0
) -> list[PaperForm]:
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
            _Stored(result.time_point, comparable_answers(result.values, result.written))
        )
        if result.origin == "paper":
            said = without_skipped(result.answers)
            stored[*key, day, result.series].append(_Stored(result.time_point, said))
    new: list[PaperForm] = []
    in_file: dict[Key, list[PaperForm]] = defaultdict(list)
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


def _store(work: Work, forms: list[PaperForm]) -> None:
    """Insert the forms as completed interviews with their answers and alerts, and audit the import.

    The forms of one row share an interview. The alerts are open, but are not sent to anyone.
    """
    for instrument in {form.instrument.id: form.instrument for form in forms}.values():
        keep_edition(work, instrument)
    rows: dict[int, list[PaperForm]] = defaultdict(list)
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


def _when(form: PaperForm) -> dict[str, object]:
    """Return the patient and time columns that a form's interview and sitting share."""
    return {"patient_id": form.patient.id, "started_at": form.at, "ended_at": form.at}


def _who(form: PaperForm) -> dict[str, object]:
    """Return the respondent and language columns that a form's sitting and answers share."""
    return {"respondent": form.respondent, "language": form.patient.language}
