"""Data out: which sittings an export holds, who may have them, and the audit of it."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import IO

from sqlalchemy import ColumnElement, and_, func, true
from sqlalchemy import select as select_columns
from sqlalchemy.orm import aliased
from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.data.patient_rows import enrolled, patient_table
from bot.clinic.editions import current_instruments, instrument_of
from bot.clinic.results import NOT_A_TRIAL, NOT_IN_ERROR, stream_results
from bot.clinic.transaction import Clinic, Work
from bot.errors import RefusedError
from bot.language import N_, Language, Words
from bot.reports.export.dataset import Dataset, Record
from bot.reports.export.fhir import addresses_of
from bot.reports.export.formats import FORMATS, Format
from bot.reports.export.patient_files import WRITERS
from bot.store.copying import EXPORT_KEY, IDS_PER_RESTORE
from bot.store.people import Patient
from bot.store.queues import Fact
from bot.store.records import Interview, Sitting

_BATCH = 500
# Sittings lost in a restore may remain in REDCap, whose instance numbers end at 32,767.
_INSTANCES_PER_RESTORE = 1000

Conditions = list[ColumnElement[bool]]
Progress = Callable[[int, int], None]  # sittings done, and sittings in all


@dataclass(frozen=True)
class Selection:
    """Which patients, flows and days to export.

    Empty means all. The days are the clinic's, and both count.
    """

    patients: tuple[str, ...] = ()
    flows: tuple[str, ...] = ()
    since: dt.date | None = None
    until: dt.date | None = None


@dataclass(frozen=True)
class Export:
    """An export that has been allowed and audited, ready to be written."""

    clinic: Clinic
    format: Format
    filename: str
    conditions: Conditions
    language: Language
    key: bytes
    deidentify: bool
    is_empty: bool = False  # nothing matched when it was begun

    def write(self, file: IO[bytes], progress: Progress = lambda done, total: None) -> None:
        """Write the export to a file, reporting its progress."""
        with self.clinic.work(read_only=True) as work:
            counts = work.session.exec(
                select(Sitting.edition, func.count())
                .join(Patient, col(Patient.id) == Sitting.patient_id)
                .where(NOT_IN_ERROR, *self.conditions)
                .group_by(Sitting.edition)
                .order_by(func.max(Sitting.id))
            ).all()
            editions = [edition for edition, _n in counts]
            total = sum(n for _e, n in counts)
            # The columns are settled now, so an edition first used meanwhile must stay out.
            conditions = [*self.conditions, col(Sitting.edition).in_(editions)]
            dataset = Dataset(
                read=lambda: _records(work, conditions, lambda done: progress(done, total)),
                size=total,
                editions=[instrument_of(work, edition) for edition in editions],
                words=Words(self.language),
                zone=work.settings.zone,
                key=self.key,
                deidentified=self.deidentify,
                has_consent_text=work.clinic.consent_texts.current is not None,
            )
            self.format.write(dataset, file)

    def fhir_addresses_in_error(self) -> list[list[str]]:
        """Return the FHIR addresses of each selected result that was entered in error.

        The export leaves these out, but they may have been sent before.
        """
        with self.clinic.work(read_only=True) as work:
            nothing = self._without_records(work)
            found = stream_results(work, *self.conditions, ~NOT_IN_ERROR, with_errors=True)
            return [addresses_of(nothing, result) for result in found]

    def _without_records(self, work: Work) -> Dataset:
        """Return a dataset that holds nothing, and only gives this export's words and ids."""
        words = Words(self.language)
        zone = work.settings.zone
        return Dataset(lambda: iter(()), 0, [], words, zone, self.key, self.deidentify)


@dataclass(frozen=True, kw_only=True)
class _PerPatientExport(Export):
    """An export with a row for each patient. Its conditions are on patients alone."""

    kind: str
    flows: list[str]

    def write(self, file: IO[bytes], progress: Progress = lambda done, total: None) -> None:
        """Write the export to a file. It has no count to report, but `progress` may stop it."""
        with self.clinic.work(read_only=True) as work:
            whose = and_(*self.conditions)
            dataset = self._without_records(work)
            table = patient_table(work, whose, self.flows, dataset, lambda: progress(0, 0))
        WRITERS[self.kind](table, file)


def begin_export(
    work: Work,
    kind: str,
    selection: Selection,
    language: Language,
    *,
    deidentify: bool = False,
    per_patient: bool = False,
) -> Export:
    """Check and audit an export of the actor's patients, and return it ready to be written.

    An administrator's holds everyone if it is de-identified and names no patient. Refuses an
    observer, an unknown format, patient or flow, or bad dates. Write it after this transaction,
    since that may take minutes.
    """
    if work.actor and work.actor.is_observer:
        raise RefusedError(people.ONLY_OBSERVES)
    if kind not in FORMATS:
        raise RefusedError(N_("Choose one of these formats: {names}."), names=", ".join(FORMATS))
    if per_patient:
        _check_per_patient(kind, selection)
    # Only their own can be named, or an export of one patient would give away that pseudonym.
    patients = [people.patient_called(work, code) for code in selection.patients]
    is_everyone = bool(work.actor and work.actor.is_admin) and deidentify and not patients
    whose = true() if is_everyone else people.visible(work)
    if patients:
        whose = and_(whose, col(Patient.id).in_([patient.id for patient in patients]))
    flows = _flows(work, selection)
    period = _period(work, selection)
    marks = ["per-patient"] * per_patient + ["de-identified"] * deidentify
    audited: Sequence[Patient | None] = patients or [None]
    for patient in audited:
        work.audit("export", patient, ", ".join([kind, *marks, *["whole clinic"] * is_everyone]))
    key = bytes.fromhex(work.get(Fact, EXPORT_KEY).value)
    today = work.now.astimezone(work.settings.zone).date()
    filename = "-".join(["rehabot", str(today), *marks]) + f".{FORMATS[kind].suffix}"
    what = work.clinic, FORMATS[kind], filename
    if per_patient:
        is_empty = not enrolled(work, whose)
        return _PerPatientExport(
            *what, [whose], language, key, deidentify, is_empty, kind=kind, flows=flows
        )
    conditions = [whose, NOT_A_TRIAL, *period]
    if flows:
        conditions.append(col(Sitting.flow).in_(flows))
    sittings = select(Sitting.id).join(Patient, col(Patient.id) == Sitting.patient_id)
    is_empty = work.first(sittings.where(NOT_IN_ERROR, *conditions).limit(1)) is None
    return Export(*what, conditions, language, key, deidentify, is_empty)


def _check_per_patient(kind: str, selection: Selection) -> None:
    """Refuse a format or a period that a row for each patient cannot have."""
    if kind not in WRITERS:
        cause = N_(
            "A row for each patient comes as Excel (xlsx), SPSS (sav) or CSV, not as {kind}."
        )
        raise RefusedError(cause, kind=kind)
    if selection.since or selection.until:
        raise RefusedError(
            N_("A row for each patient holds every time point, so give no first or last day.")
        )


def _flows(work: Work, selection: Selection) -> list[str]:
    """Return the ids of the selected flows' questionnaires, or refuse an unknown flow."""
    flows: list[str] = []
    for flow in map(people.printable, selection.flows):
        # A flow whose file has gone still has its results.
        results = select(Sitting.id).where(Sitting.flow == flow)
        is_retired = flow not in work.clinic.library.paths and work.first(results) is not None
        flows += [flow] if is_retired else [each.id for each in current_instruments(work, [flow])]
    return flows


def _period(work: Work, selection: Selection) -> Conditions:
    """Return the conditions that limit an export to the selected days, or refuse bad dates."""
    since = selection.since
    until = selection.until
    zone = work.settings.zone
    if any(day and not 1900 <= day.year <= 2999 for day in (since, until)):
        raise RefusedError(N_("Give dates between the years 1900 and 2999."))
    if since and until and since > until:
        raise RefusedError(N_("The first day is after the last day."))
    started = col(Sitting.started_at)
    found = [started >= dt.datetime.combine(since, dt.time.min, zone)] if since else []
    return found + ([started <= dt.datetime.combine(until, dt.time.max, zone)] if until else [])


def _records(work: Work, conditions: Conditions, tell: Callable[[int], None]) -> Iterator[Record]:
    """Yield an export record for each matching result, calling `tell` with the count after a batch.

    A record adds the patient's name, the days since their first result, the REDCap repeat number,
    the rater and the version of consent.
    """
    other = aliased(Sitting)
    zone = work.settings.zone
    is_theirs = other.patient_id == Sitting.patient_id
    first = select(func.min(other.started_at)).where(is_theirs, col(other.error_at).is_(None))
    instance = select(func.count()).where(
        is_theirs, other.flow == Sitting.flow, other.id <= Sitting.id
    )
    consent = select(Interview.consent_version).where(Interview.id == Sitting.interview_id)
    places = select_columns(
        col(Sitting.id),
        col(Patient.id),
        col(Patient.name),
        first.scalar_subquery(),
        instance.scalar_subquery(),
        consent.scalar_subquery(),
    ).join(Patient, col(Patient.id) == Sitting.patient_id)
    results = stream_results(work, *conditions)
    done = 0
    while batch := {result.id: result for result in islice(results, _BATCH)}:
        query = places.where(col(Sitting.id).in_(batch)).order_by(col(Sitting.id))
        rows = work.session.connection().execute(query).all()
        for key, patient_id, name, first_at, number, agreed in rows:
            result = batch.pop(key)
            days = result.started_at.astimezone(zone).date() - first_at.astimezone(zone).date()
            repeat = number + key // IDS_PER_RESTORE * _INSTANCES_PER_RESTORE
            yield Record(result, patient_id, name, days.days, repeat, result.rater, agreed)
            done += 1
        tell(done)
