"""Moves an interview that was recorded for the wrong patient to the right one."""

from sqlalchemy import ColumnElement, and_
from sqlmodel import col, select, update

from bot import links
from bot.clinic import people
from bot.clinic.accounts.practice import is_practice
from bot.clinic.attention import alerts
from bot.clinic.attention.summaries import report_interview
from bot.clinic.follow_up import fulfilment, in_error, telephone
from bot.clinic.interviews import further_questions
from bot.clinic.outbox import rows
from bot.clinic.transaction import Work
from bot.conversation.phases import SAFETY
from bot.errors import RefusedError
from bot.language import N_
from bot.reports.concerns import URGENT
from bot.reports.result import series_of
from bot.store.kept_forms import KeptForm
from bot.store.people import Clinician, Conversation, Patient
from bot.store.queues import Outbox
from bot.store.records import Alert, Interview, LogEntry, Note, Reply, Sitting


def check_move(work: Work, interview_id: int, right: Patient) -> None:
    """Refuse to move an interview to the patient `right` where that cannot be done.

    It cannot if it is theirs already, is still being answered, began after their death, or repeats
    a paper form of theirs, or if just one of the two is a practice patient.
    """
    sittings = in_error.sittings_of(work, interview_id)
    interview = work.get(Interview, interview_id)
    wrong = work.get(Patient, interview.patient_id)
    if right.id == wrong.id:
        raise RefusedError(N_("That is this same record. Give the ID of the other one."))
    if is_practice(right.code) != is_practice(wrong.code):
        raise RefusedError(N_("A practice patient cannot become a real one, nor the reverse."))
    chat = work.find(Conversation, interview.conversation_id)
    if chat and not chat.revoked_at and (not interview.ended_at or chat.phase in SAFETY):
        raise RefusedError(N_("This is still being answered. It can be moved once it has ended."))
    day = interview.started_at.astimezone(work.zone_of(right)).date()
    if right.died_on and right.died_on < day:
        raise RefusedError(N_("Patient '{code}' has died."), code=right.code)
    if any(in_error.has_same_paper_form(work, right, each) for each in _counted(sittings)):
        cause = N_("'{code}' has that day’s form already. Mark one of the two as an error.")
        raise RefusedError(cause, code=right.code)


def move_interview(work: Work, interview_id: int, patient_id: int) -> list[Alert]:
    """Move an interview, with its results, messages and alerts, to another patient, and audit it.

    The actor must see both patients. The summary and live alerts go to the new patient's
    clinicians. Return the urgent alerts that had been closed, since the right patient may not have
    been reached.
    """
    work.exclude_other_writers()
    right = people.patient_numbered(work, patient_id)
    check_move(work, interview_id, right)
    sittings = in_error.sittings_of(work, interview_id)
    interview = work.get(Interview, interview_id)
    wrong = work.get(Patient, interview.patient_id)
    raised = _alerts_of(work, interview, sittings)
    _drop_notices(work, interview, raised)
    _move_results(work, interview, sittings, wrong, right)
    # The chat stays with its own patient, so nothing that moves may lead back to it.
    interview.conversation_id = None
    of_interview = update(Note).where(col(Note.interview_id) == interview.id)
    work.session.exec(of_interview.values(patient_id=right.id, conversation_id=None))
    for alert in raised:
        alert.sitting_id = alert.sitting_id or sittings[0].id
        _move_alert(work, alert, right)
    _move_kept_forms(work, interview, raised)
    if interview.reported_at and sittings[0].origin != "paper":
        report_interview(work, interview)
    work.audit("move_result_away", wrong, str(interview.id))
    work.audit("move_result_here", right, str(interview.id))
    return [each for each in raised if each.kind in URGENT and each.closed_at]


def _alerts_of(work: Work, interview: Interview, sittings: list[Sitting]) -> list[Alert]:
    """Return the alerts raised during an interview, those between its instruments included."""
    is_its_own: ColumnElement[bool] = col(Alert.sitting_id).in_([each.id for each in sittings])
    if interview.conversation_id:  # words typed between two instruments belong to no sitting
        is_its_own |= and_(
            col(Alert.conversation_id) == interview.conversation_id,
            col(Alert.sitting_id).is_(None),
            col(Alert.raised_at) > interview.started_at,
            col(Alert.raised_at) <= (interview.ended_at or work.now),
        )
    query = select(Alert).where(Alert.patient_id == interview.patient_id, is_its_own)
    return work.all(query.order_by(col(Alert.id)))


def _counted(sittings: list[Sitting]) -> list[Sitting]:
    """Return the sittings that will count after the move: those not marked as in error.

    If all are marked, all will count, since the move corrects what was wrong with them.
    """
    return [each for each in sittings if not each.error_at] or sittings


def _move_results(
    work: Work, interview: Interview, sittings: list[Sitting], wrong: Patient, right: Patient
) -> None:
    """Give an interview's results to the right patient, and work out again which are worse.

    The wrong patient's requests reopen, and the right one's are fulfilled. If every result was
    marked as entered in error, the marks come off.
    """
    counted = _counted(sittings)
    for sitting in sittings:
        sitting.patient_id = right.id
    for sitting in sittings:
        telephone.unfulfil(work, wrong, interview, sitting.flow)
    interview.assignment_id = None
    done = {each.flow for each in counted if each.status == "completed"}
    if done and counted[0].origin != "paper":  # a form fulfils by its date, in `settle`
        telephone.fulfil(work, right, interview, series_of(counted[0].respondent), done)
    interview.patient_id = right.id
    for sitting in counted:
        if sitting.error_at:
            in_error.unmark(work, sitting)
    fulfilment.settle(work, right)
    further_questions.ask_after(work, interview, only_recent=True)
    for sitting in counted:
        in_error.compare_again(work, wrong, sitting)
        in_error.compare_again(work, right, sitting)


def _move_kept_forms(work: Work, interview: Interview, raised: list[Alert]) -> None:
    """Give the right patient the kept console forms of a moved interview, its alerts and messages.

    The forms are then erased with that patient, and not with the wrong one.
    """
    notes = work.all(select(Note.id).where(Note.interview_id == interview.id))
    pages = [
        links.RESULT.format(interview.id),
        *(links.ALERT.format(each.id) for each in raised),
        *map(links.MESSAGE.format, notes),
    ]
    waiting = update(KeptForm).where(col(KeptForm.page).in_(pages))
    work.session.exec(waiting.values(patient_id=interview.patient_id))


def _drop_notices(work: Work, interview: Interview, raised: list[Alert]) -> None:
    """Drop the unsent summary and alert notices of an interview that is about to be moved."""
    is_summary = (
        (col(Outbox.created_at) == interview.reported_at)
        & col(Outbox.alert_id).is_(None)
        & col(Outbox.person_id).in_(select(Clinician.person_id))
    )
    is_alert = col(Outbox.alert_id).in_([each.id for each in raised])
    rows.drop(work, Outbox.patient_id == interview.patient_id, rows.UNSENT, is_summary | is_alert)


def _move_alert(work: Work, alert: Alert, right: Patient) -> None:
    """Give an alert and its log to the right patient, and send it again if it is still live."""
    alert.patient_id = right.id
    alert.conversation_id = None
    logged = update(LogEntry).where(col(LogEntry.alert_id) == alert.id)
    work.session.exec(logged.values(patient_id=right.id))
    # A reply went to the first patient's chat, and stays in their record.
    work.session.exec(update(Reply).where(col(Reply.alert_id) == alert.id).values(alert_id=None))
    # An acknowledged urgent alert is sent again, since it gave the wrong name and number.
    # An alert from a paper form was never sent, and is not sent now.
    is_live = alert.repeat_at or (alert.acknowledged_at and alert.kind in URGENT)
    if is_live and not alert.closed_at:
        alert.repeat_at = None
        alerts.sound_again(work, alert)
