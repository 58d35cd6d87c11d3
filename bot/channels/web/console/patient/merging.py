"""The page that merges two records of one person."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.console.patients import path_of
from bot.channels.web.visit import Id, Visit
from bot.clinic import people
from bot.clinic.accounts import merging
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Clinician, Patient

router = APIRouter(prefix="/console")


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
