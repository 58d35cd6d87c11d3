"""Putting a record right: a result entered in error, and two records of one person."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.console.patients import path_of
from bot.channels.web.console.results import interview_page
from bot.channels.web.visit import Id, Visit
from bot.clinic import people
from bot.clinic.accounts import merging
from bot.clinic.follow_up import in_error
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.links import RESULT
from bot.store.people import Clinician, Patient

router = APIRouter(prefix="/console")


@router.post("/sittings/{sitting_id}/error")
def mark_in_error(visit: Console, sitting_id: Id) -> Response:
    interview_id = _interview_of(visit, sitting_id)
    with visit.change() as work:
        in_error.mark_in_error(work, sitting_id, visit.text("reason"))
        return visit.done(work, RESULT.format(interview_id), N_("Marked as entered in error."))
    return interview_page(visit, interview_id)


@router.post("/sittings/{sitting_id}/restore")
def restore(visit: Console, sitting_id: Id) -> Response:
    interview_id = _interview_of(visit, sitting_id)
    with visit.change() as work:
        in_error.restore(work, sitting_id)
        return visit.done(work, RESULT.format(interview_id), N_("The result counts again."))
    return interview_page(visit, interview_id)


def _interview_of(visit: Visit, sitting_id: int) -> int:
    with visit.work(read_only=True) as work:
        return in_error.sitting_numbered(work, sitting_id).interview_id


@router.get("/patients/{patient_id}/merge")
def merge_page(visit: Console, patient_id: Id, other: str = "") -> Response:
    with visit.work() as work:
        patient, chosen = people.patient_numbered(work, patient_id), None
        if other:
            with visit.attempt():
                merging.check(patient, found := people.patient_called(work, other))
                chosen = found
                work.audit("view_patient", found)
        return _page(visit, work, patient, chosen, people.printable(other))


@router.post("/patients/{patient_id}/merge")
def merge(visit: Console, patient_id: Id) -> Response:
    with visit.change() as work:
        if not visit.text("same"):
            raise RefusedError(N_("Tick the box to confirm that this is one person."))
        patient = merging.merge(work, patient_id, visit.number("other"))
        return visit.done(work, path_of(patient), N_("The two records are now one."))
    with visit.work(read_only=True) as work:
        patient, other = people.patient_numbered(work, patient_id), None
        with visit.attempt():
            other = people.patient_numbered(work, visit.number("other"))
        return _page(visit, work, patient, other, "")


def _page(
    visit: Visit, work: Work, patient: Patient, other: Patient | None, typed: str
) -> Response:
    clinicians = {e.id: work.get(Clinician, e.clinician_id) for e in (patient, other) if e}
    return visit.page(
        "console/merge", patient=patient, other=other, clinicians=clinicians, typed=typed
    )
