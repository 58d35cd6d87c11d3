"""A patient's results as pictures, and as a PDF for the medical record."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from sqlmodel import col, select

from bot import phones
from bot.clinic import people
from bot.clinic.fields import values_of
from bot.clinic.results import concern_of, remark_of, results_where, still_counts
from bot.clinic.stays import stay_lines
from bot.clinic.transaction import Clinic, Work
from bot.errors import RefusedError
from bot.instruments.item import Role
from bot.instruments.model import Instrument, Score
from bot.language import N_, Language, Words
from bot.reports.pdf.charts import profile_of, scored_results, sheet_of, trend_of
from bot.reports.pdf.figures import Picture
from bot.reports.pdf.record import Followed, History, record_pdf
from bot.reports.pdf.rendering import picture_of
from bot.reports.profile import has_profile
from bot.reports.result import Result
from bot.reports.rules import death_grades
from bot.store.people import Clinician, Patient
from bot.store.records import Alert, Interview, Note, Sitting

_NOTHING = N_("There is no result to draw yet.")


@dataclass(frozen=True)
class Drawable:
    """The charts that one of a patient's flows has."""

    instrument: Instrument
    scores: list[Score]  # for `trend_chart`, the headline first
    profiles: list[Role]  # for `profile_chart`


def drawable(results: list[Result]) -> list[Drawable]:
    """Return the charts that can be drawn from one patient's results, given oldest first."""
    flows: dict[str, list[Result]] = {}
    for result in results:
        if result.status == "completed":
            flows.setdefault(result.instrument.id, []).append(result)
    found = []
    for sent in flows.values():
        instrument = sent[-1].instrument
        scores = [s for s in instrument.scores if s.rule != "count" and scored_results(sent, s.id)]
        scores.sort(key=lambda score: score is not instrument.headline)
        profiles = list(dict.fromkeys(each.series for each in sent if has_profile(each)))
        found += [Drawable(instrument, scores, profiles)] if scores or profiles else []
    return found


def interview_chart(work: Work, interview_id: int, language: Language) -> bytes | None:
    """Return a PNG of the trends up to this interview, or None if there are none.

    It shows the main score of each instrument that was completed in it and has two results so far.
    """
    _ = Words(language)
    trends = []
    results = results_where(work, Sitting.interview_id == interview_id)
    if not results:  # erased since
        return None
    patient = people.patient_numbered(work, work.get(Interview, interview_id).patient_id)
    for result in results:
        score = result.instrument.headline
        if score and result.status == "completed":
            sent = _completed_results(work, patient, result.instrument.id)
            so_far = sent[: [each.id for each in sent].index(result.id) + 1]
            trend = trend_of(so_far, score.id, _, work.settings.zone)
            trends += [trend] if trend and trend.is_worth_drawing else []
    sheet = sheet_of(trends, _, columns=2 if len(trends) > 3 else 1, heading=patient.title)
    return picture_of(sheet, "png") if trends else None


def trend_chart(
    clinic: Clinic,
    actor: Clinician | None,
    patient_id: int,
    flow: str,
    score_id: str,
    language: Language,
    picture: Picture = "png",
) -> bytes:
    """Return a picture of one of a patient's scores over time, and audit the viewing.

    Refuses if there is no result to draw, or the actor may not read the record.
    """
    _ = Words(language)
    with _viewing(clinic, actor, patient_id, "view_chart", people.patient_to_read) as (
        work,
        patient,
    ):
        trend = trend_of(_completed_results(work, patient, flow), score_id, _, work.settings.zone)
    if trend is None:
        raise RefusedError(_NOTHING)
    return picture_of(sheet_of([trend], _), picture)


def profile_chart(
    clinic: Clinic,
    actor: Clinician | None,
    patient_id: int,
    flow: str,
    series: str,
    language: Language,
    picture: Picture = "png",
    *,
    is_narrow: bool = False,
) -> bytes:
    """Return a picture of a patient's ICF profile from one kind of respondent, and audit it.

    Refuses if there is no result to draw, or the actor may not read the record.
    """
    with _viewing(clinic, actor, patient_id, "view_chart", people.patient_to_read) as (
        work,
        patient,
    ):
        sent = [
            r
            for r in _completed_results(work, patient, flow)
            if r.series == series and has_profile(r)
        ]
    if not sent:
        raise RefusedError(_NOTHING)
    profile = profile_of(sent, Words(language), clinic.settings.zone)
    return picture_of(replace(profile, is_narrow=is_narrow), picture)


def patient_pdf(
    clinic: Clinic, actor: Clinician | None, patient_id: int, language: Language
) -> bytes:
    """Return a PDF of a patient's results, alerts and messages, and audit the download."""
    _ = Words(language)
    with _viewing(clinic, actor, patient_id, "export_pdf") as (work, patient):
        alerts = select(Alert).where(Alert.patient_id == patient.id).order_by(col(Alert.raised_at))
        notes = select(Note).where(Note.patient_id == patient.id).order_by(col(Note.id))
        history = History(
            patient=patient.title,
            clinician=work.get(Clinician, patient.clinician_id).title,
            made_at=work.now,
            zone=work.settings.zone,
            results=results_where(work, Sitting.patient_id == patient.id),
            alerts=[
                Followed(
                    concern_of(work, alert),
                    alert.sitting_id,
                    alert.acknowledged_at,
                    alert.closed_at,
                    alert.closing_note,
                )
                for alert in work.all(alerts)
                if still_counts(work, alert)
            ],
            remarks=[remark_of(work, note, _) for note in work.all(notes)],
            clinic=tuple(filter(None, [work.settings.clinic_name, work.settings.clinic_phone])),
            details=_details(work, patient, _),
        )
    return record_pdf(history, _)


def _details(work: Work, patient: Patient, _: Words) -> tuple[tuple[str, str], ...]:
    """Return the patient's known details as (heading, value) pairs for the PDF."""
    sexes = {"female": _("Female"), "male": _("Male"), "other": _("Other")}
    found = {
        _("Sex"): patient.sex and sexes[patient.sex],
        _("Date of birth"): patient.born_on and _.date(patient.born_on),
        _("Date of stroke"): patient.stroke_on and _.date(patient.stroke_on),
        _("Left hospital"): patient.home_since and _.date(patient.home_since),
        **stay_lines(work, patient, _),
        _("Date of death"): patient.died_on and _.date(patient.died_on),
        **(death_grades(work.clinic.library, _) if patient.died_on else {}),
        _("Phone"): patient.phone and phones.shown(patient.phone, work.settings.region),
        _("Communication"): patient.communication,
    }
    own = [(field.name, value) for field, value in values_of(work, patient)]
    return tuple((heading, value) for heading, value in (*found.items(), *own) if value)


def _completed_results(work: Work, patient: Patient, flow: str) -> list[Result]:
    """Return a patient's completed results of one instrument, oldest first."""
    is_wanted = Sitting.patient_id == patient.id, Sitting.flow == people.printable(flow)
    return results_where(work, *is_wanted, Sitting.status == "completed")


@contextmanager
def _viewing(
    clinic: Clinic,
    actor: Clinician | None,
    patient_id: int,
    action: str,
    find: Callable[[Work, int], Patient] = people.patient_numbered,
) -> Iterator[tuple[Work, Patient]]:
    """Check access and audit `action`, then yield a read-only transaction and the patient.

    The write is brief and separate, so that the reading holds up no one.
    """
    with clinic.work() as work:
        work.actor = actor
        patient = find(work, patient_id)
        people.audit_reading(work, patient)
        work.audit(action, patient)
    with clinic.work(read_only=True) as work:
        yield work, patient
