"""The requests that can be answered by telephone or in person, and the end of such an entry."""

import datetime as dt

from sqlmodel import col, select

from bot.clinic.attention.summaries import report_interview
from bot.clinic.follow_up.assignments import close, open_assignments
from bot.clinic.follow_up.fulfilment import ask_again, is_for, settle, take_back_answered
from bot.clinic.interviews import further_questions
from bot.clinic.interviews.entry import Entry
from bot.clinic.interviews.next_questions import still_to_ask
from bot.clinic.people import visible
from bot.clinic.thresholds import compare_later
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.instruments.item import Role
from bot.instruments.model import Instrument
from bot.language import N_
from bot.reports.result import series_of
from bot.store.people import AuditEntry, Patient
from bot.store.records import Assignment, Interview, Sitting

_LEFT_OPEN = dt.timedelta(days=1)


def waiting(work: Work, patient: Patient) -> list[tuple[Assignment, list[Instrument]]]:
    """Return a patient's due requests, oldest first, each with the instruments left to ask."""
    due = [each for each in open_assignments(work, patient) if each.due_at <= work.now]
    return [(each, left) for each in due if (left := still_to_ask(work, each))]


def note_opened(work: Work, patient: Patient, key: str) -> None:
    """Record in the audit trail that the actor has opened the answer entry form with this key."""
    work.audit("view_patient", patient, key)


def was_opened(work: Work, patient_id: int, key: str) -> bool:
    """Return whether the actor opened this patient's answer entry form `key` within the last day.

    The actor may then finish it, although the patient has since been discharged or handed over.
    """
    assert work.actor is not None
    query = select(AuditEntry.id).where(
        AuditEntry.patient_id == patient_id,
        AuditEntry.action == "view_patient",
        AuditEntry.actor == work.actor.handle,
        AuditEntry.detail == key,
        AuditEntry.at > work.now - _LEFT_OPEN,
    )
    return bool(key and work.find(Patient, patient_id) and work.first(query))


def follow_move(work: Work, patient_id: int, key: str) -> int:
    """Return the id of the patient to whom an open entry was moved, or else the id given.

    It follows the move only if the actor opened the entry and may see the new patient. It then
    audits the entry as opened for that patient too.
    """
    if not was_opened(work, patient_id, key):
        return patient_id
    moves = select(AuditEntry.detail).filter_by(patient_id=patient_id, action="move_result_away")
    moved_ids = [int(each) for each in work.all(moves) if each.isdecimal()]
    if not moved_ids:
        return patient_id
    has_it = select(Patient).join(Interview).where(Interview.entry_key == key, visible(work))
    right = work.first(has_it.where(col(Interview.id).in_(moved_ids)))
    if right is None:
        return patient_id
    if not was_opened(work, right.id, key):
        note_opened(work, right, key)
    return right.id


def finish(work: Work, patient: Patient, entry: Entry, *, is_cut_short: bool = False) -> Interview:
    """End, report and audit the answers that a clinician has entered, and return their interview.

    It closes the requests that they answer. Refuses an entry with no respondent or no answer.
    Unless it is cut short, it also refuses unanswered questions, safety questions included. When
    cut short, each finished instrument still counts.
    """
    interview = entry.interview
    who = entry.respondent
    if who is None:
        raise RefusedError(N_("Choose who is answering."))
    if interview is None:
        raise RefusedError(N_("No answer has been entered yet."))
    left = {form.instrument.id: form.unanswered(who) for form in entry.asked}
    if not is_cut_short and any(left.values()):
        cause = N_("Not sent yet. Questions with no answer: {n}. Answer or skip each of them.")
        raise RefusedError(cause, n=sum(left.values()))
    if not is_cut_short and any(form.self_harm and len(form.safety) < 2 for form in entry.asked):
        raise RefusedError(N_("Not sent yet. Ask the two safety questions first."))
    done = {flow for flow, count in left.items() if not count}
    fulfil(work, patient, interview, series_of(who), done)
    begun = end_entry(work, interview, done)
    settle(work, patient)
    further_questions.ask_after(work, interview)
    planned = [form.instrument for form in entry.forms]
    interview.editions = [each.edition for each in planned if each.id in {*left, *begun}]
    report_interview(work, interview)
    work.audit("enter_answers", patient, str(interview.id))
    return interview


def end_entry(work: Work, interview: Interview, done: set[str]) -> list[str]:
    """End a clinician's entry, and return the flows of all its sittings.

    The sittings of the flows in `done` are marked completed, and the others incomplete. An entry
    for an earlier day moves to that day, and the patient's later results are judged anew.
    """
    sittings = work.all(select(Sitting).where(Sitting.interview_id == interview.id))
    for sitting in sittings:
        sitting.status = "completed" if sitting.flow in done else "incomplete"
        is_backdated = sitting.started_at < interview.started_at
        sitting.ended_at = sitting.started_at if is_backdated else work.now
    first = min((sitting.started_at for sitting in sittings), default=interview.started_at)
    if first < interview.started_at:
        interview.started_at = first
        compare_later(work, [interview.patient_id])
    interview.ended_at = work.now
    interview.remind_at = None
    return [sitting.flow for sitting in sittings]


def report_left_entry(work: Work, interview: Interview) -> None:
    """Report the answers that a clinician entered and left unfinished.

    The first time, the entry stays open for another day. If it was reported before, it is also
    ended as incomplete.
    """
    if interview.reported_at:
        end_entry(work, interview, set())
    else:
        interview.remind_at = work.now + _LEFT_OPEN
    report_interview(work, interview)


def fulfil(work: Work, patient: Patient, interview: Interview, role: Role, done: set[str]) -> None:
    """Close as done the patient's requests that the completed flows in `done` answer in full.

    The interview is linked to the first request that it answers even in part, or else to one whose
    result in error it replaces. A request that fell due after it ended is left alone. Call this
    before the interview's results count. An entry for an earlier day is left to `settle`.
    """
    is_earlier = Sitting.started_at < interview.started_at
    if work.first(select(Sitting.id).where(Sitting.interview_id == interview.id, is_earlier)):
        return
    for request, instruments in waiting(work, patient):
        left = {each.id for each in instruments if each.is_for(role)}
        is_later = request.due_at > (interview.ended_at or work.now)
        if is_later or not is_for(request, role) or not left & done:
            continue
        if request.role == "clinician" and request.schedule_id and not request.conversation_id:
            continue  # `settle` places it, since two of a ward's windows may overlap
        interview.assignment_id = interview.assignment_id or request.id
        if left <= done:
            close(work, request, "done")
            take_back_answered(work, request, role)
    interview.assignment_id = interview.assignment_id or _corrected(work, patient, role, done)
    _fulfil_lapsed(work, interview, role, done)


def _fulfil_lapsed(work: Work, interview: Interview, role: Role, done: set[str]) -> None:
    """Close as done the interview's missed or cancelled request, if `done` answers it in full."""
    own = work.find(Assignment, interview.assignment_id)
    if own and own.status in ("missed", "cancelled"):  # as it may be after a result in error
        left = {each.id for each in still_to_ask(work, own) if each.is_for(role)}
        if left and left <= done:
            close(work, own, "done")


def unfulfil(work: Work, patient: Patient, interview: Interview, flow: str) -> None:
    """Reopen the requests that an interview's result for `flow` fulfilled, as it no longer counts.

    `ask_again` says when a request is closed in another way instead. One that the result caused is
    cancelled, unless it has been begun.
    """
    for caused in further_questions.not_begun_after(work, interview, flow):
        close(work, caused, "cancelled")
        caused.caused_by = None  # so that the result can cause it again, if it is restored
    # One call may fulfil several requests, and holds only the first one's id.
    is_its_own = col(Assignment.id) == interview.assignment_id
    if interview.entry_key and interview.ended_at:
        is_its_own |= col(Assignment.closed_at) == interview.ended_at
    query = select(Assignment).where(Assignment.patient_id == patient.id, is_its_own)
    for request in work.all(query.where(Assignment.status == "done")):
        if flow in {each.id for each in still_to_ask(work, request)}:
            ask_again(work, patient, request)
    settle(work, patient)


def _corrected(work: Work, patient: Patient, role: Role, done: set[str]) -> int | None:
    """Return the id of the request whose recent result in error these flows replace, or None.

    The new results take that request's time point.
    """
    query = (
        select(Assignment, Sitting)
        .join(Interview, col(Interview.assignment_id) == Assignment.id)
        .join(Sitting, col(Sitting.interview_id) == Interview.id)
        .where(Sitting.patient_id == patient.id, col(Sitting.error_at).is_not(None))
        .where(col(Sitting.flow).in_(done))
    )
    for request, sitting in work.session.exec(query.order_by(col(Sitting.id).desc())).all():
        for each in still_to_ask(work, request) if is_for(request, role) else ():
            if each.id == sitting.flow and (work.now - sitting.started_at).days < each.recall_days:
                return request.id
    return None
