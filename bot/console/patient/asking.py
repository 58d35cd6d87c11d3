"""Asking for answers once, every so often or by a protocol, and following up those who are late."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.visit import Id, Visit
from bot.clinic import people
from bot.clinic.accounts import patients
from bot.clinic.contacts import name_in_chat
from bot.clinic.follow_up import assignments, protocol_runs, reminders, schedules
from bot.clinic.transaction import Work
from bot.console.patients import (
    chosen_role,
    flow_choices,
    path_of,
    patient_page,
)
from bot.language import N_
from bot.store.people import Patient

router = APIRouter(prefix="/console/patients/{patient_id}")


@router.get("/assign")
def assign_page(visit: Console, patient_id: Id) -> Response:
    """Show the form for choosing a patient's questionnaires or protocol, and audit the view."""
    with visit.work() as work:
        patient = people.patient_numbered(work, patient_id)
        work.audit("view_patient", patient)
    with visit.work(read_only=True) as work:
        flows = flow_choices(work, visit.words)
        protocols = schedules.protocols(work)
    return visit.page("console/assign", patient=patient, flows=flows, protocols=protocols)


def ask(visit: Visit, work: Work, patient: Patient) -> bool:
    """Schedule the questionnaires that the form names. Return whether they start on a later day."""
    flows = visit.texts("flows")
    every = visit.text("every") or None
    starts = visit.date("starts")
    schedules.ask(work, patient, flows, every, chosen_role(visit), starts)
    return schedules.is_later(work, patient, starts)


@router.post("/assign")
def assign(visit: Console, patient_id: Id) -> Response:
    """Ask a patient for the chosen questionnaires, once or repeatedly."""
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        if ask(visit, work, patient):
            return visit.done(work, path_of(patient), N_("The questions will go out on that day."))
        notice = N_("The questions are waiting in their chat.")
        if not assignments.first_to_ask(work, patient, chosen_role(visit)):
            notice = N_("No one is taking part for them just now, so it will wait.")
        return visit.done(work, path_of(patient), notice)
    return assign_page(visit, patient_id)


@router.post("/protocol")
def follow_protocol(visit: Console, patient_id: Id) -> Response:
    """Schedule the chosen protocol for a patient."""
    name = visit.text("protocol")
    role = chosen_role(visit, "protocol_role")
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        home = visit.date("home_since")
        stroke = visit.date("stroke_on")
        started = protocol_runs.start_protocol(work, patient, name, home, role, stroke)
        notes = " ".join(started.notes(visit.words))
        if notes:
            notice = N_("The plan is scheduled. {notes}")
            return visit.done(work, path_of(patient), notice, notes=notes)
        return visit.done(work, path_of(patient), N_("The plan is scheduled."))
    return assign_page(visit, patient_id)


@router.post("/cancel")
def cancel(visit: Console, patient_id: Id) -> Response:
    """Cancel one of a patient's schedules or open requests."""
    with visit.work() as work:
        patient = people.patient_numbered(work, patient_id)
        schedule_id = visit.number("schedule")
        if schedule_id:
            schedules.cancel_schedule(work, schedule_id)
        else:
            schedules.cancel_assignment(work, visit.number("assignment"))
        return visit.done(work, path_of(patient), N_("Cancelled."))


@router.post("/pass-on")
def relay_reminder(visit: Console, patient_id: Id) -> Response:
    """Make a reminder with a new link, and show it for the clinician to copy and send.

    It is audited, but not yet marked as sent.
    """
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        conversation = patients.respondent_numbered(work, patient, visit.number("conversation"))
        message = reminders.relay_reminder(work, conversation.id, is_sent=False)
        role = conversation.role
        return visit.page(
            "console/pass_on",
            patient=patient,
            role=role,
            name=name_in_chat(work, conversation.id),
            message=message,
            conversation=conversation,
        )
    return patient_page(visit, patient_id)


pass_on = relay_reminder  # its released name
