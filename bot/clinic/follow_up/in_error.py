"""Marks results as entered in error, and takes the mark off. Their urgent alerts stay open."""

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.attention.log import clean_note
from bot.clinic.follow_up.assignments import hold
from bot.clinic.follow_up.fulfilment import settle
from bot.clinic.follow_up.telephone import end_entry, fulfil, unfulfil
from bot.clinic.interviews import further_questions
from bot.clinic.results import mark_worse, results_where
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.reports.result import series_of
from bot.store.people import Patient
from bot.store.records import Alert, Interview, Sitting


def sitting_numbered(work: Work, sitting_id: int) -> Sitting:
    """Return the sitting with this id, or refuse if the actor may not see its patient."""
    patient_id = work.first(select(Sitting.patient_id).where(Sitting.id == sitting_id))
    people.patient_numbered(work, patient_id or 0)
    return work.get(Sitting, sitting_id)


def mark_in_error(work: Work, sitting_id: int, reason: str) -> None:
    """Mark one result as entered in error, with a reason, so that it no longer counts.

    It is audited. Its routine flags close, later results are compared again, and the request that
    it answered may reopen. A clinician's unfinished entry is ended first. Refuses an empty reason,
    a result still being answered, or one already marked for another reason.
    """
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
    sitting.error_at = work.now
    sitting.error_reason = reason
    sitting.error_by = work.actor.handle if work.actor else None
    for flag in _flags(work, sitting):
        flag.closed_at = flag.closed_at or work.now
    compare_again(work, patient, sitting)
    unfulfil(work, patient, interview, sitting.flow)
    work.audit("mark_in_error", patient, str(interview.id))


def mark_interview_in_error(work: Work, interview_id: int, reason: str) -> None:
    """Mark every result of an interview as entered in error.

    One that is marked already keeps its own reason. If all are, a different reason is refused.
    """
    sittings = sittings_of(work, interview_id)
    for sitting in [each for each in sittings if not each.error_at] or sittings[-1:]:
        mark_in_error(work, sitting.id, reason)


def restore_interview(work: Work, interview_id: int) -> None:
    """Take the "entered in error" mark off every result of an interview, so that it counts."""
    for sitting in sittings_of(work, interview_id):
        restore(work, sitting.id)


def sittings_of(work: Work, interview_id: int) -> list[Sitting]:
    """Lock an interview's patient and return its sittings in order.

    Refuses if the actor may not see the patient.
    """
    patient_id = work.first(select(Interview.patient_id).where(Interview.id == interview_id))
    hold(work, people.patient_numbered(work, patient_id or 0).id)
    query = select(Sitting).where(Sitting.interview_id == interview_id)
    return work.all(query.order_by(col(Sitting.id)))


def restore(work: Work, sitting_id: int) -> None:
    """Take the "entered in error" mark off one result, if it has one, so that it counts again.

    Its flags reopen, it fulfils its request again, later results are compared anew, and it is
    audited. Refuses a paper form if that day's form has been imported again.
    """
    patient, sitting = _held(work, sitting_id)
    if sitting.error_at is None:
        return
    if has_same_paper_form(work, patient, sitting):
        raise RefusedError(
            N_("That day’s form has been imported again. Mark the new one as an error first.")
        )
    interview = work.get(Interview, sitting.interview_id)
    if interview.assignment_id and sitting.status == "completed" and sitting.origin != "paper":
        others = results_where(work, Sitting.interview_id == interview.id)
        done = {sitting.flow, *(e.instrument.id for e in others if e.status == "completed")}
        fulfil(work, patient, interview, series_of(sitting.respondent), done)
    unmark(work, sitting)
    settle(work, patient)
    further_questions.ask_after(work, interview, only_recent=True)
    compare_again(work, patient, sitting)
    work.audit("restore_result", patient, str(sitting.interview_id))


def unmark(work: Work, sitting: Sitting) -> None:
    """Clear a sitting's "entered in error" mark, and reopen the flags that the mark had closed."""
    for flag in _flags(work, sitting):
        if flag.closed_at == sitting.error_at and flag.acknowledged_at is None:
            flag.closed_at = None
    sitting.error_at = sitting.error_by = sitting.error_reason = None


def _held(work: Work, sitting_id: int) -> tuple[Patient, Sitting]:
    """Lock and return a sitting's patient and the sitting, if the actor may see them."""
    return hold(work, sitting_numbered(work, sitting_id).patient_id), work.lock(Sitting, sitting_id)


def _flags(work: Work, sitting: Sitting) -> list[Alert]:
    """Return the routine flags that a sitting raised."""
    return work.all(select(Alert).where(Alert.sitting_id == sitting.id, Alert.kind == "flag"))


def has_same_paper_form(work: Work, patient: Patient, sitting: Sitting) -> bool:
    """Tell whether a sitting is a paper form, and the patient has that day's form already."""
    if sitting.origin != "paper":
        return False
    zone = work.zone_of(patient)
    form = (sitting.started_at.astimezone(zone).date(), series_of(sitting.respondent))
    same = (Sitting.patient_id == patient.id, Sitting.flow == sitting.flow)
    others = results_where(work, *same, Sitting.origin == "paper")
    return any((each.started_at.astimezone(zone).date(), each.series) == form for each in others)


def compare_again(work: Work, patient: Patient, sitting: Sitting) -> None:
    """Update the `worse` mark of the patient's interviews from this sitting's time on.

    Only interviews that include the sitting's flow are compared again.
    """
    since = select(Sitting.interview_id).where(
        Sitting.patient_id == patient.id,
        Sitting.flow == sitting.flow,
        Sitting.started_at >= sitting.started_at,
    )
    mark_worse(work, work.all(select(Interview).where(col(Interview.id).in_(since))))
