"""Marks a result as entered in error, and takes the mark off. Its urgent alerts stay open."""

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.attention.log import clean_note
from bot.clinic.follow_up.assignments import hold
from bot.clinic.follow_up.telephone import end_entry
from bot.clinic.results import earlier_results, results_where
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.reports.result import compare, series_of
from bot.store.people import Patient
from bot.store.records import Alert, Interview, Sitting


def sitting_numbered(work: Work, sitting_id: int) -> Sitting:
    patient_id = work.first(select(Sitting.patient_id).where(Sitting.id == sitting_id))
    people.patient_numbered(work, patient_id or 0)
    return work.get(Sitting, sitting_id)


def mark_in_error(work: Work, sitting_id: int, reason: str) -> None:
    patient, sitting = _held(work, sitting_id)
    reason = clean_note(reason)
    if not reason:
        raise RefusedError(N_("Please say why the result is wrong."))
    if sitting.error_at:
        if reason == sitting.error_reason:  # the form was sent twice
            return
        raise RefusedError(N_("This result is already marked as entered in error."))
    interview = work.get(Interview, sitting.interview_id)
    if interview.entry_key and not interview.ended_at:
        end_entry(work, interview, set())
    if sitting.status == "in_progress":
        raise RefusedError(N_("This is still being answered. It can be marked once it has ended."))
    sitting.error_at, sitting.error_reason = work.now, reason
    sitting.error_by = work.actor.handle if work.actor else None
    for flag in _flags(work, sitting):
        flag.closed_at = flag.closed_at or work.now
    _compare_again(work, sitting)
    work.audit("mark_in_error", patient, str(interview.id))


def restore(work: Work, sitting_id: int) -> None:
    patient, sitting = _held(work, sitting_id)
    if sitting.error_at is None:
        return
    if sitting.origin == "paper" and _is_imported_again(work, patient, sitting):
        raise RefusedError(
            N_("That day’s form has been imported again. Mark the new one as an error first.")
        )
    for flag in _flags(work, sitting):
        if flag.closed_at == sitting.error_at and flag.acknowledged_at is None:
            flag.closed_at = None
    sitting.error_at = sitting.error_by = sitting.error_reason = None
    _compare_again(work, sitting)
    work.audit("restore_result", patient, str(sitting.interview_id))


def _held(work: Work, sitting_id: int) -> tuple[Patient, Sitting]:
    return hold(work, sitting_numbered(work, sitting_id).patient_id), work.lock(Sitting, sitting_id)


def _flags(work: Work, sitting: Sitting) -> list[Alert]:
    return work.all(select(Alert).where(Alert.sitting_id == sitting.id, Alert.kind == "flag"))


def _is_imported_again(work: Work, patient: Patient, sitting: Sitting) -> bool:
    zone = work.zone_of(patient)
    form = (sitting.started_at.astimezone(zone).date(), series_of(sitting.respondent))
    same = (Sitting.patient_id == patient.id, Sitting.flow == sitting.flow)
    others = results_where(work, *same, Sitting.origin == "paper")
    return any((each.started_at.astimezone(zone).date(), each.series) == form for each in others)


def _compare_again(work: Work, sitting: Sitting) -> None:
    since = select(Sitting.interview_id).where(
        Sitting.patient_id == sitting.patient_id,
        Sitting.flow == sitting.flow,
        Sitting.started_at >= sitting.started_at,
    )
    mark_worse(work, work.all(select(Interview).where(col(Interview.id).in_(since))))


def mark_worse(work: Work, interviews: list[Interview]) -> None:
    """What came before these has changed, and with it whether they are worse."""
    for interview in interviews:
        changes = (
            compare(each, earlier_results(work, interview.patient_id, each))
            for each in results_where(work, Sitting.interview_id == interview.id)
        )
        interview.worse = any(change and change.needs_attention for change in changes)
