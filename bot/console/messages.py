"""Replying, handling messages, and noting calls."""

from fastapi import APIRouter, Response

from bot import links
from bot.channels.web.access import Console
from bot.channels.web.visit import Id, Place, Visit
from bot.clinic import people
from bot.clinic.attention import handling, log, waiting_messages
from bot.clinic.contacts import contacts_of
from bot.clinic.follow_up import clinician_replies, undelivered_replies
from bot.clinic.transaction import Work
from bot.clinic.views import messages
from bot.console.patients import path_of, patient_page
from bot.console.results import alert_page
from bot.console.today_paths import back_to_today
from bot.language import N_
from bot.store.people import Patient
from bot.store.records import Alert

router = APIRouter(prefix="/console")


def _reply(
    visit: Visit,
    work: Work,
    patient: Patient,
    to: int | None,
    answers: int,
    alert: Alert | None = None,
) -> str:
    """Send the form's text to a respondent, unless it is a repeat. Return the notice to show."""
    reader = clinician_replies.reader_numbered(work, patient, to)
    text = visit.text("text")
    if not clinician_replies.is_repeat(work, reader, text):
        clinician_replies.send(work, reader, text, answers, alert)
    return (
        clinician_replies.UNTOLD
        if reader.pass_on_at == work.now
        else N_("Your message is in their chat.")
    )


@router.post("/patients/{patient_id}/reply")
def reply_from_record(visit: Console, patient_id: Id) -> Response:
    """Send a message to a patient or caregiver from the patient's page."""
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        said = _reply(visit, work, patient, visit.number("conversation"), visit.number("answers"))
        return visit.done(work, path_of(patient), said)
    return patient_page(visit, patient_id)


@router.post("/patients/{patient_id}/undelivered-reply")
def deal_with_reply(visit: Console, patient_id: Id) -> Response:
    """Resend an undelivered reply to the person's new chat, or mark it as handled."""
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        if visit.text("send"):
            undelivered_replies.send_to_new_chat(work, patient, visit.number("reply"))
            return visit.done(work, back_to_today(visit), N_("Your message is in their chat."))
        undelivered_replies.mark_handled(work, patient, visit.number("reply"))
        return visit.done(work, back_to_today(visit), N_("Marked as handled."))
    return patient_page(visit, patient_id)


@router.post("/patients/{patient_id}/log")
def log_for_patient(visit: Console, patient_id: Id) -> Response:
    """Add a note or a call to a patient's log."""
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        kind = visit.text("kind") or "note"
        key = visit.text("form_key")
        is_new = log.record(work, patient, kind, visit.text("note"), form_key=key)
        return visit.done(work, path_of(patient), log.ADDED if is_new else log.ADDED_BEFORE)
    return patient_page(visit, patient_id)


@router.post("/alerts/{alert_id}/reply")
def reply_from_alert(visit: Console, alert_id: Id) -> Response:
    """Send a message to a patient or caregiver from an alert's page."""
    with visit.change() as work:
        alert = handling.alert_numbered(work, alert_id)
        patient = work.get(Patient, alert.patient_id)
        said = _reply(visit, work, patient, visit.number("conversation"), 0, alert)
        return visit.done(work, links.ALERT.format(alert.id), said)
    return alert_page(visit, alert_id)


@router.get("/messages/{note_id}")
def message_page(visit: Console, note_id: Id, skip: Place = None) -> Response:
    """Show the waiting messages of whoever sent this message, and audit the view."""
    with visit.work() as work:
        note = waiting_messages.note_numbered(work, note_id)
        waiting = messages.waiting_with(work, note, visit.words, skip or 0)
        work.audit("view_message", waiting.patient, str(note.id))
        is_own = people.may_open(work, waiting.patient)
        contacts = contacts_of(work, waiting.patient) if waiting.notes else []
    return visit.page("console/message", waiting=waiting, may_open_record=is_own, contacts=contacts)


def _back(visit: Visit, patient_id: int) -> str:
    """Return the path of the page that the form came from: the patient's or Today."""
    return (
        links.PATIENT.format(patient_id)
        if visit.text("back") == "patient"
        else back_to_today(visit)
    )


@router.post("/messages/{note_id}/reply")
def reply_to_message(visit: Console, note_id: Id) -> Response:
    """Send a reply to a message's writer and go back, or show the message with the refusal."""
    with visit.change() as work:
        note = waiting_messages.note_numbered(work, note_id)
        said = _reply(
            visit, work, work.get(Patient, note.patient_id), note.conversation_id, note.id
        )
        return visit.done(work, _back(visit, note.patient_id), said)
    return message_page(visit, note_id)


@router.post("/messages/{note_id}/handled")
def mark_handled(visit: Console, note_id: Id) -> Response:
    """Mark a message and its writer's earlier ones as handled, and go back."""
    with visit.work() as work:
        patient_id = handling.mark_handled(work, note_id).patient_id
        return visit.done(work, _back(visit, patient_id), N_("Marked as handled."))
