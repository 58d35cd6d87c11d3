"""The page on which a patient's stays in hospital, and their values of fields, are changed."""

from typing import get_args

from fastapi import APIRouter, Response
from pydantic import TypeAdapter, ValidationError

from bot.channels.web.access import Console
from bot.channels.web.visit import Id, Visit
from bot.clinic import fields, people, stays
from bot.clinic.follow_up import protocol_runs, schedules, stay_changes
from bot.clinic.follow_up.assignments import hold
from bot.clinic.follow_up.stay_changes import PlanChoice
from bot.clinic.stays import StayDetails
from bot.console.patients import path_of
from bot.language import N_

router = APIRouter(prefix="/console/patients/{patient_id}")

_STAY = TypeAdapter(StayDetails)


def chosen_plan(visit: Visit) -> PlanChoice | None:
    """Return what the form says is to become of a running plan, or None."""
    return next((each for each in get_args(PlanChoice) if each == visit.text("plan")), None)


@router.get("/stays")
def stays_page(visit: Console, patient_id: Id) -> Response:
    """Show the forms for a patient's stays and fields, and audit the view."""
    with visit.work() as work:
        patient = people.patient_numbered(work, patient_id)
        work.audit("view_patient", patient)
        runs = protocol_runs.unfinished_runs(work, patient)
        names = dict.fromkeys(each.protocol for each in runs if each.protocol)
        return visit.page(
            "console/stays",
            patient=patient,
            stays={_STAY.dump_json(e).decode(): e for e in stays.details_of(work, patient)},
            running=[schedules.protocol_title(work, each, visit.words) for each in names],
            is_plan_behind=bool(stay_changes.plans_behind(work, patient)),
            fields=fields.all_fields(work),
            values={field.id: value for field, value in fields.values_of(work, patient)},
            MAX_VALUE=fields.MAX_VALUE,
        )


@router.post("/stays")
def save_stay(visit: Console, patient_id: Id) -> Response:
    """Add a stay, or correct the one that the form showed."""
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        days = visit.date("admitted_on"), visit.date("discharged_on")
        given = StayDetails(*days, visit.text("ward"))
        plan = chosen_plan(visit)
        if visit.text("shown"):
            stay_changes.correct_stay(work, patient, _shown_stay(visit), given, plan or "keep")
        else:
            stay_changes.add_stay(work, patient, given, plan)
        return visit.done(work, path_of(patient), N_("Saved."))
    return stays_page(visit, patient_id)


@router.post("/remove-stay")
def remove_stay(visit: Console, patient_id: Id) -> Response:
    """Remove a stay that was entered by mistake."""
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        stay_changes.remove_stay(work, patient, _shown_stay(visit))
        return visit.done(work, f"{path_of(patient)}/stays", N_("Saved."))
    return stays_page(visit, patient_id)


@router.post("/fields")
def save_values(visit: Console, patient_id: Id) -> Response:
    """Save the values that were changed on the page. The others may have changed meanwhile."""
    with visit.change() as work:
        patient = hold(work, people.patient_numbered(work, patient_id).id)
        sent = [each.id for each in fields.all_fields(work) if f"field{each.id}" in visit.form]
        typed = {n: visit.text(f"field{n}") for n in sent}
        changed = {n: value for n, value in typed.items() if value != visit.text(f"shown{n}")}
        fields.set_values(work, patient, changed)
        return visit.done(work, path_of(patient), N_("Saved."))
    return stays_page(visit, patient_id)


def _shown_stay(visit: Visit) -> StayDetails:
    """Return the stay as the form showed it, or an empty one, which matches none."""
    try:
        return _STAY.validate_json(visit.text("shown"))
    except ValidationError:
        return StayDetails()
