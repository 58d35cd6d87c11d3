"""Records a patient's death, which ends their follow-up, and undoes one recorded by mistake."""

import datetime as dt

from sqlmodel import col, delete, select

from bot.clinic import people
from bot.clinic.accounts.patients import discharge
from bot.clinic.follow_up import clinician_replies, schedules
from bot.clinic.follow_up.assignments import hold_alone
from bot.clinic.hours import hours_of
from bot.clinic.outbox import payloads, rows
from bot.clinic.patient_dates import dates_of, refuse_mistakes
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Conversation, MergedDetail, Patient
from bot.store.queues import Outbox, Priority
from bot.store.records import Alert, Schedule


def record_death(work: Work, patient: Patient, on: dt.date | None = None) -> None:
    """Record and audit a patient's death, discharge them, and stop most alerts' repeats.

    Unsent messages are dropped, except urgent ones and clinicians' results, messages and alerts.
    What was stopped is saved for `undo_death`. The day is today unless given, and an impossible one
    is refused. Recording it again only corrects the day.
    """
    today = hours_of(work, hold_alone(work, patient.id)).day_of(work.now)
    on = on or today
    if on > today:
        raise RefusedError(N_("The date of death cannot be in the future."))
    refuse_mistakes(work, dates_of(patient), {**dates_of(patient), "died_on": on})
    work.audit("record_death", patient)
    if patient.died_on:
        patient.died_on = on
        return
    stopped = {}
    if not patient.discharged_at:
        stopped["conversations"] = [each.id for each in people.respondents_of(work, patient)]
        stopped["schedules"] = [each.id for each in schedules.running(work, patient)]
        discharge(work, patient)
    patient.died_on = on
    patient.stopped_by_death = stopped | {"alerts": _stop_repeats(work, patient, on)}
    # What still goes is advice in a crisis, and the clinician's results, messages and alerts.
    is_kept = (
        payloads.IS_NOTICE_OF_RECORD
        | (col(Outbox.priority) == Priority.URGENT)
        | (col(Outbox.kind) == "chart")
    )
    rows.drop(work, Outbox.patient_id == patient.id, rows.UNSENT, ~is_kept)


def _stop_repeats(work: Work, patient: Patient, died_on: dt.date) -> list[int]:
    """Stop a dead patient's alerts from repeating, drop their unsent notices, and return their ids.

    The alerts stay open. One that quotes words written after the day of death, or a caregiver's
    words other than an emergency, may be about the family and goes on repeating.
    """
    repeating = select(Alert).where(
        Alert.patient_id == patient.id, col(Alert.repeat_at).is_not(None)
    )
    stopped = []
    for alert in work.all(repeating):
        is_since = hours_of(work, patient).day_of(alert.sounded_at or alert.raised_at) > died_on
        is_from_family = alert.respondent == "caregiver" and alert.kind != "emergency"
        if not (alert.words and (is_since or is_from_family)):
            alert.repeat_at = None
            stopped.append(alert.id)
    rows.drop(work, col(Outbox.alert_id).in_(stopped), rows.UNSENT)
    return stopped


def undo_death(work: Work, patient: Patient) -> None:
    """Remove the record of a death, restoring the access, schedules and alert repeats it stopped.

    The discharge is undone too, unless it came before the death was recorded. Cancelled requests
    and invitations do not come back. It is audited, and refused if no death is recorded.
    """
    if hold_alone(work, patient.id).died_on is None:
        raise RefusedError(N_("No death is recorded for patient '{code}'."), code=patient.code)
    stopped = patient.stopped_by_death or {}
    work.session.exec(delete(MergedDetail).filter_by(patient_id=patient.id, name="died_on"))
    patient.died_on = patient.stopped_by_death = None
    if "conversations" in stopped:  # absent if the patient was already discharged
        patient.discharged_at = None
    for number in stopped.get("conversations", ()):
        conversation = work.find(Conversation, number)
        if conversation:
            conversation.revoked_at = None
            clinician_replies.deliver_unread(work, conversation)
    for number in stopped.get("schedules", ()):
        schedule = work.find(Schedule, number)
        if schedule:
            schedule.next_at = hours_of(work, patient).on(schedule.next_on)
    for number in stopped.get("alerts", ()):
        alert = work.find(Alert, number)
        if alert and not (alert.acknowledged_at or alert.closed_at):
            alert.repeat_at = work.now
    work.audit("undo_death", patient)
