"""The forms that choose a person's contact methods, send invitations and mark reminders sent."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.visit import Id, Visit
from bot.clinic import people
from bot.clinic.accounts import contact_details, patients
from bot.clinic.follow_up import invitation_messages, reminders, wrong_addresses
from bot.clinic.hours import hours_of
from bot.clinic.outbox import routes
from bot.clinic.outbox.routes import Recipient
from bot.clinic.transaction import Work
from bot.console.patients import path_of, patient_page
from bot.console.today_paths import back_to_today
from bot.language import N_

router = APIRouter(prefix="/console/patients/{patient_id}")


def _recipient(visit: Visit, work: Work, patient_id: int) -> Recipient:
    """Return the person that the form names: a respondent, a caregiver or else the patient."""
    patient = people.patient_numbered(work, patient_id)
    number = visit.number("conversation")
    if number:
        return routes.recipient_of(work, patients.respondent_numbered(work, patient, number))
    number = visit.number("caregiver")
    if number:
        return Recipient(patient, None, contact_details.caregiver_numbered(work, patient, number))
    return Recipient(patient)


@router.post("/route")
def choose_route(visit: Console, patient_id: Id) -> Response:
    """Save the clinician's choice about one of a person's contact methods."""
    with visit.change() as work:
        to = _recipient(visit, work, patient_id)
        notice = N_("Saved.")
        if wrong_addresses.choose_route(work, to, visit.text("channel"), visit.text("choice")):
            notice = N_(
                "Saved. Another record has the same number or address, and is affected too."
            )
        return visit.done(work, f"{path_of(to.patient)}#routes", notice)
    return patient_page(visit, patient_id)


@router.post("/send-invitation")
def send_invitation(visit: Console, patient_id: Id) -> Response:
    """Queue an invitation to the person that the form names, and return to the patient's page."""
    with visit.change() as work:
        to = _recipient(visit, work, patient_id)
        invitation_messages.send(work, to, visit.text("channel") or None)
        notice = N_("The invitation is on its way.")
        if hours_of(work, to.patient).after_quiet(work.now) > work.now:
            notice = N_("The invitation will be sent when the quiet hours end.")
        return visit.done(work, path_of(to.patient), notice)
    return patient_page(visit, patient_id)


@router.post("/mark-sent")
def mark_sent(visit: Console, patient_id: Id) -> Response:
    """Record that the clinician has sent a reminder or an invitation themselves."""
    with visit.change() as work:
        to = _recipient(visit, work, patient_id)
        reminders.mark_sent(work, to.patient, to.conversation)
        return visit.done(work, back_to_today(visit), N_("Marked as sent."))
    return patient_page(visit, patient_id)
