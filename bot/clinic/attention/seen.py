"""Records that a clinician has opened something. That takes a result off Today, but no message."""

import datetime as dt

from sqlalchemy import true
from sqlmodel import col, select, update

from bot.clinic import people
from bot.clinic.attention.alerts import may_see
from bot.clinic.attention.handling import acknowledge, alert_numbered
from bot.clinic.hours import hours_of
from bot.clinic.outbox import addresses, messages, rows
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.message import Message, lines
from bot.store.old_sqlite import change_returning
from bot.store.people import Conversation, Patient, Person
from bot.store.queues import Priority
from bot.store.records import Alert, Interview, Note


def record_read(work: Work, patient: Patient, at: dt.datetime, *, is_opened: bool = True) -> None:
    """Audit a view of a patient's record, and mark the patient's messages up to `at` as seen.

    They are marked only if the patient is one of the actor's and `is_opened` is true. That is false
    when the page is merely shown again after some action.
    """
    if is_opened and people.may_open(work, patient):
        is_shown = (col(Note.patient_id) == patient.id) & (col(Note.at) <= at)
        unseen = update(Note).where(is_shown, col(Note.seen_at).is_(None))
        work.session.exec(unseen.values(seen_at=work.now))
    people.audit_reading(work, patient)
    work.audit("view_patient", patient)


def open_interview(work: Work, interview_id: int) -> tuple[Interview, Patient]:
    """Return an interview and its patient, mark it and its messages as seen, and audit the view.

    The first opening may tell the respondent that their answers were read. It refuses unless the
    patient is one of the actor's.
    """
    query = select(Interview).join(Patient).where(Interview.id == interview_id)
    interview = work.first(query.where(people.visible(work)))
    if interview is None:
        raise RefusedError(N_("That is not one of your patients."))
    patient = work.get(Patient, interview.patient_id)
    if interview.seen_at is None:
        interview.seen_at = work.now
        _tell_of_reading(work, interview)
    unseen = update(Note).where(col(Note.interview_id) == interview.id, col(Note.seen_at).is_(None))
    work.session.exec(unseen.values(seen_at=work.now))
    work.audit("view_result", patient, str(interview.id))
    return interview, patient


def mark_reviewed(work: Work, interview_id: int) -> tuple[Interview, Patient]:
    """Open an interview as `open_interview` does, and take its change for the worse off Today.

    Merely opening a result leaves it there. Its alerts and messages still wait to be dealt with.
    """
    interview, patient = open_interview(work, interview_id)
    interview.reviewed_at = interview.reviewed_at or work.now
    work.audit("review_result", patient, str(interview.id))
    return interview, patient


def review_as_shown(work: Work, interview_id: int, shown_at: dt.datetime) -> bool:
    """Mark an interview as reviewed, or return False if it was reported again since `shown_at`."""
    later = select(Interview.id).join(Patient).where(Interview.id == interview_id)
    if work.first(later.where(people.visible(work), col(Interview.reported_at) > shown_at)):
        return False
    mark_reviewed(work, interview_id)
    return True


def read_interview(work: Work, interview_id: int) -> tuple[Interview, Patient]:
    """Return an interview and its patient for display, and audit the view.

    It is marked as seen only if the patient is one of the actor's, not if the actor may merely read
    the record. It refuses anyone else.
    """
    interview = work.find(Interview, interview_id)
    patient = people.patient_to_read(work, interview.patient_id if interview else 0)
    if interview is None or people.may_open(work, patient):
        return open_interview(work, interview_id)
    people.audit_reading(work, patient)
    work.audit("view_result", patient, str(interview.id))
    return interview, patient


def mark_results_seen(work: Work, until: dt.datetime, shown: list[int] | None = None) -> None:
    """Mark as seen the actor's results that were reported by `until`, and audit that.

    `shown` limits it to those interview ids. Each respondent may be told that their answers were
    read.
    """
    marking = (
        update(Interview)
        .where(true() if shown is None else col(Interview.id).in_(shown))
        .where(col(Interview.seen_at).is_(None), col(Interview.reported_at) <= until)
        .where(col(Interview.patient_id).in_(select(Patient.id).where(people.visible(work))))
        .values(seen_at=work.now)
    )
    for interview_id in change_returning(work.session, marking, col(Interview.id)):
        _tell_of_reading(work, work.get(Interview, interview_id))
    work.audit("mark_seen")


def _tell_of_reading(work: Work, interview: Interview) -> None:
    """Queue a chat message, outside quiet hours, that tells a respondent their answers were read.

    Nothing is sent unless this is their latest interview, they are not answering another, they use
    a messenger and the patient is in follow-up. The web chat says it when it is next opened.
    """
    own = work.find(Conversation, interview.conversation_id) if interview.conversation_id else None
    if own is None or own.role == "clinician" or own.revoked_at or own.phase != "done":
        return
    person = work.get(Person, own.person_id)
    patient = work.get(Patient, own.patient_id)
    later = select(Interview.id).where(
        Interview.patient_id == patient.id,
        Interview.conversation_id == own.id,
        Interview.id > interview.id,
    )
    chat = addresses.chat_of(work, person)
    if chat is None or patient.discharged_at or work.first(later):
        return
    _ = Words(person.language)
    text = _.html("✓ The care team has read your answers.")
    if len(people.conversations_of(work, person)) > 1:
        text = lines([_.html("For **{patient}**", patient=patient.name or patient.code), text])
    payload = messages.with_buttons(Message(text))
    at = hours_of(work, patient).after_quiet(work.now)
    rows.add(work, chat, "message", payload, Priority.ROUTINE, patient_id=patient.id, not_before=at)


def alert_opened(work: Work, alert_id: int) -> Alert:
    """Return an alert that the actor has opened, audit the view, and acknowledge it if read-soon.

    It refuses if the actor may not see the alert.
    """
    alert = alert_numbered(work, alert_id)
    if alert.kind == "read_soon":  # opening it is all that it waits for
        acknowledge(work, alert.id)
    work.audit("view_alert", work.get(Patient, alert.patient_id), str(alert.id))
    return alert


def read_alert(work: Work, alert_id: int) -> Alert:
    """Return an alert for display and audit the view, or refuse if the actor may not read it.

    A read-soon alert is also acknowledged, unless the actor may only read the patient's record.
    """
    query = select(Alert).join(Patient).where(Alert.id == alert_id, people.readable(work))
    alert = work.first(query)
    if alert is None or may_see(work, alert):
        return alert_opened(work, alert_id)
    patient = work.get(Patient, alert.patient_id)
    people.audit_reading(work, patient)
    work.audit("view_alert", patient, str(alert.id))
    return alert
