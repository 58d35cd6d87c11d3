"""A patient's details, their care team, and the end of their follow-up."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.visit import Id
from bot.clinic import people
from bot.clinic.accounts import deaths, patients, staff
from bot.clinic.contacts import caregivers_of
from bot.clinic.follow_up.assignments import hold
from bot.clinic.patient_dates import checking_dates
from bot.console.contact_form import save_contacts
from bot.console.handing_over import handed_over
from bot.console.patient import stale_details
from bot.console.patients import confirm_id, path_of
from bot.console.settings import chosen_address
from bot.language import N_

router = APIRouter(prefix="/console/patients/{patient_id}")


@router.get("/edit")
def edit_page(visit: Console, patient_id: Id) -> Response:
    """Show the form for a patient's details, caregivers and sharing, and audit the view."""
    with visit.work() as work:
        patient = people.patient_numbered(work, patient_id)
        work.audit("view_patient", patient)
        shared = patients.shared_with(work, patient)
        everyone = staff.active_clinicians(work)
        caregivers = caregivers_of(work, patient)
        former_codes = people.former_codes(work, patient)
        chats = [each for each in people.respondents_of(work, patient) if each.role == "caregiver"]
        stored = stale_details.stored_values(work, patient)
    if visit.kept:
        with visit.attempt():
            stale_details.bring_up_to_date(visit, stored)
    others = [each for each in everyone if each.id != patient.clinician_id]
    return visit.page(
        "console/edit",
        patient=patient,
        shared=shared,
        others=others,
        caregivers=caregivers,
        chats=chats,
        former_codes=former_codes,
        stored=stored,
    )


@router.post("/edit")
def edit(visit: Console, patient_id: Id) -> Response:
    """Save a patient's details and caregivers, or show the edit page with the refusal.

    It also forgets the former IDs that were ticked. It refuses to overwrite a change made since the
    page was opened, and asks before taking an ID that resembles another patient's.
    """
    with visit.change() as work:
        patient = hold(work, people.patient_numbered(work, patient_id).id)
        stale_details.bring_up_to_date(visit, stale_details.stored_values(work, patient))
        before = patient.code
        with checking_dates(work, patient):
            patients.edit_patient(
                work,
                patient,
                code=visit.text("code"),
                name=visit.text("name"),
                language=visit.language(),
                timezone=visit.text("timezone").strip(),
                home_since=visit.date("home_since"),
                notify_url=chosen_address(visit),
            )
            save_contacts(visit, work, patient)
        for code in visit.texts("forget_code"):
            patients.forget_former_code(work, patient, code)
        confirm_id(visit, work, before)
        return visit.done(work, path_of(patient), N_("Saved."))
    return edit_page(visit, patient_id)


@router.post("/share")
def share(visit: Console, patient_id: Id) -> Response:
    """Share a patient with a colleague."""
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        patients.share(work, patient, people.clinician_called(work, visit.text("colleague")))
        return visit.done(work, f"{path_of(patient)}/edit", N_("Saved."))
    return edit_page(visit, patient_id)


@router.post("/unshare")
def unshare(visit: Console, patient_id: Id) -> Response:
    """Stop sharing a patient with a colleague."""
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        colleague = people.clinician_called(work, visit.text("colleague"))
        patients.unshare(work, patient, colleague)
        has_left = colleague.id == visit.clinician.id
        path = "/console/patients" if has_left else f"{path_of(patient)}/edit"
        return visit.done(work, path, N_("Saved."))
    return edit_page(visit, patient_id)


@router.post("/hand-over")
def hand_over(visit: Console, patient_id: Id) -> Response:
    """Make a colleague the patient's clinician."""
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        successor = people.clinician_called(work, visit.text("successor"))
        patients.hand_over(work, patient, successor)
        notice = visit.words(N_("Handed over to {name}."), name=successor.title)
        return handed_over(visit, work, "/console/patients", notice, successor)
    return edit_page(visit, patient_id)


@router.post("/discharge")
def discharge(visit: Console, patient_id: Id) -> Response:
    """End a patient's follow-up: record their death if the form has its date, or discharge them."""
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        if "died_on" in visit.form:
            deaths.record_death(work, patient, visit.date("died_on"))
        else:
            patients.discharge(work, patient)
        return visit.done(work, path_of(patient))
    return edit_page(visit, patient_id)


@router.post("/readmit")
def readmit(visit: Console, patient_id: Id) -> Response:
    """Undo a patient's discharge, or the record of their death."""
    with visit.work() as work:
        patient = people.patient_numbered(work, patient_id)
        if visit.text("is_alive"):
            deaths.undo_death(work, patient)
            notice = N_("Undone. Requests and invitations that were open must be made again.")
            return visit.done(work, path_of(patient), notice)
        patients.readmit(work, patient)
        notice = N_("Back in follow-up. Invite them again.")
        return visit.done(work, path_of(patient), notice)
