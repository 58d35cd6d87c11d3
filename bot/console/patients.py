"""A patient's page, enrolling and inviting."""

from dataclasses import dataclass
from functools import partial

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.plots import plot_of
from bot.channels.web.qr_codes import qr_picture
from bot.channels.web.visit import Id, Place, Visit
from bot.clinic import people
from bot.clinic.accounts import patients
from bot.clinic.accounts.contact_details import caregiver_numbered
from bot.clinic.accounts.merged_details import other_values
from bot.clinic.accounts.similar_ids import ask_if_same_person, ask_if_similar
from bot.clinic.attention import seen
from bot.clinic.contacts import caregiver_name, name_in_chat
from bot.clinic.fields import values_of
from bot.clinic.follow_up import invitations
from bot.clinic.follow_up.default_plan import start_default
from bot.clinic.patient_dates import date_warnings
from bot.clinic.stays import details_of
from bot.clinic.transaction import Work
from bot.clinic.views import patient_record
from bot.console.chart_words import charts_of
from bot.console.contact_form import save_contacts
from bot.console.score_table import score_table
from bot.instruments.item import Role
from bot.instruments.model import Battery
from bot.language import N_, Words
from bot.links import RESULT
from bot.reports.verdict import CLINIC_RULE_NOTE, is_by_clinic_rule
from bot.store.people import Patient

router = APIRouter(prefix="/console/patients")

_ROLES: dict[str, Role] = {"patient": "patient", "caregiver": "caregiver"}


def path_of(patient: Patient) -> str:
    """Return the path of a patient's page."""
    return f"/console/patients/{patient.id}"


def chosen_role(visit: Visit, field: str = "role") -> Role | None:
    """Return "patient" or "caregiver" as chosen in the form's field, or else None."""
    return _ROLES.get(visit.text(field))


def confirm_id(visit: Visit, work: Work, before: str = "") -> None:
    """Refuse a typed patient ID that resembles another's, unless the form confirms this very ID.

    `before` is the patient's ID before the edit. The refusal undoes the transaction.
    """
    if visit.text("different") != visit.text("code"):
        ask_if_similar(work, visit.text("code"), before)


@dataclass(frozen=True)
class FlowChoice:
    """A flow as the console offers it in a list."""

    id: str
    name: str
    about: str
    is_for_home: bool
    is_for_clinician: bool


def flow_choices(work: Work, _: Words) -> dict[str, FlowChoice]:
    """Return every flow as a choice for a form, by its id, with batteries first."""
    library = work.clinic.library
    found = {}
    for flow in sorted(library.all(), key=lambda each: not isinstance(each, Battery)):
        parts = library.instruments([flow.id])
        titles = [each.title.to(_.language) for each in parts]
        name = (flow.title if isinstance(flow, Battery) else flow.name).to(_.language)
        count = sum(max(each.count("patient"), each.count("caregiver")) for each in parts)
        size = _.plural("{n} question", "{n} questions", count)
        found[flow.id] = FlowChoice(
            flow.id,
            name,
            size if titles == [name] else f"{_.join(titles)} · {size}",
            all(each.is_for("patient") or each.is_for("caregiver") for each in parts),
            all(each.is_for("clinician") for each in parts),
        )
    return found


@router.get("/new")
def enrol_page(visit: Console) -> Response:
    return visit.page("console/enrol")


@router.post("/new")
def enrol(visit: Console) -> Response:
    """Enrol the form's patient and open their page, or show the form again with the refusal."""
    with visit.change() as work:
        patient = people.enrol(
            work,
            visit.text("code"),
            visit.clinician,
            visit.language(),
            visit.text("name"),
            timezone=visit.text("timezone").strip(),
            home_since=visit.date("home_since"),
        )
        save_contacts(visit, work, patient)
        confirm_id(visit, work)
        if visit.text("different") != visit.text("code"):
            ask_if_same_person(work, patient)
        start_default(work, patient)
        return visit.done(work, path_of(patient), N_("Enrolled. Now invite them."))
    return enrol_page(visit)


@router.get("/{patient_id}")
def patient_page(visit: Console, patient_id: Id, skip: Place = None) -> Response:
    """Show a patient's record, and note that the clinician has read it."""
    with visit.work(read_only=True) as work:
        # A form that was refused comes here too, and must not succeed as a reading.
        find = people.patient_to_read if visit.request.method == "GET" else people.patient_numbered
        patient = find(work, patient_id)
        at = work.now
        may_act = people.may_open(work, patient)
        record = patient_record.record_of(work, patient, visit.words, skip)
        odd_dates = date_warnings(work, patient)
        merged = other_values(work, patient, visit.words)
        stays = details_of(work, patient)
        field_values = values_of(work, patient)
        flows = flow_choices(work, visit.words)
    with visit.work() as work:
        seen.record_read(work, patient, at, is_opened=visit.is_opened and not skip)
    paging = {"skip": skip or 0, "most": patient_record.HISTORY_PAGE}
    zone = visit.clinic.settings.zone
    charts = charts_of(record.completed, visit.words, zone)
    return visit.page(
        "console/patient",
        patient=patient,
        record=record,
        flows=flows,
        charts=charts,
        scores=score_table(record.latest, charts),
        plot=partial(plot_of, _=visit.words, zone=zone),
        result_link=RESULT,
        is_by_clinic_rule=is_by_clinic_rule,
        CLINIC_RULE_NOTE=CLINIC_RULE_NOTE,
        may_act=may_act,
        odd_dates=odd_dates,
        other_values=merged,
        stays=stays,
        field_values=field_values,
        **paging,
    )


@router.post("/{patient_id}/invite")
def invite(visit: Console, patient_id: Id) -> Response:
    """Make an invitation for a patient or caregiver, and show its card.

    Only the code's hash is kept, so the card is the response itself and has no URL.
    """
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        role = chosen_role(visit) or "patient"
        name = ""
        again = visit.number("conversation")
        if again:
            conversation = patients.respondent_numbered(work, patient, again)
            invited = patients.invite_respondent_again(work, conversation)
            role = conversation.role
            name = name_in_chat(work, conversation.id)
        elif number := visit.number("caregiver"):
            role = "caregiver"
            caregiver = caregiver_numbered(work, patient, number)
            invited = invitations.invite(work, patient, role, caregiver)
            name = caregiver_name(caregiver)
        else:
            invited = invitations.invite(work, patient, role)
        chinese = Words("zh-hant" if patient.language == "zh-hant" else "zh")
        both = [Words("en"), chinese] if patient.language == "en" else [chinese, Words("en")]
        return visit.page(
            "console/invitation",
            patient=patient,
            invited=invited,
            role=role,
            name=name,
            both=both,
            qr=qr_picture,
        )
    return patient_page(visit, patient_id)


@router.post("/{patient_id}/revoke")
def revoke(visit: Console, patient_id: Id) -> Response:
    """End one respondent's access or, if the form names none, cancel the unused invitations."""
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        number = visit.number("conversation")
        if number:
            invitations.revoke(work, patients.respondent_numbered(work, patient, number))
            return visit.done(work, path_of(patient), N_("Their access has ended."))
        patients.cancel_invitations(work, patient)
        return visit.done(work, path_of(patient), N_("Unused invitations are cancelled."))
    return patient_page(visit, patient_id)
