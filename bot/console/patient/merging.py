"""The page that merges two records of one person."""

from dataclasses import dataclass
from typing import get_args

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.visit import Id, Visit
from bot.clinic import people, stays
from bot.clinic.accounts import merged_details, merging
from bot.clinic.accounts.merged_details import Choice
from bot.clinic.contacts import caregivers_of
from bot.clinic.follow_up import schedules
from bot.clinic.outbox import routes, stopped_addresses
from bot.clinic.transaction import Work
from bot.clinic.views import patient_list
from bot.console.patients import path_of
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.links import hashed
from bot.store.people import Clinician, Patient

router = APIRouter(prefix="/console")


@dataclass(frozen=True)
class _Side:
    """What the page shows of one record, besides the details that can be chosen."""

    patient: Patient
    clinician: str
    caregivers: list[str]
    schedules: list[str]
    has_opt_out: bool
    stays: list[str]


@router.get("/patients/{patient_id}/merge")
def merge_page(visit: Console, patient_id: Id, other: str = "") -> Response:
    """Search for a second record, or compare the one with that very ID. Audit what is shown."""
    typed = people.printable(other)
    with visit.work() as work:
        patient = people.patient_numbered(work, patient_id)
        if not typed:
            return _page(visit, work, patient, None, "")
        exact = people.patients_called(work, [typed]).get(typed)
        if exact is None or exact.id == patient.id:
            found = patient_list.patients_on_page(work, patient_list.ListQuery(typed, sort="name"))
            if any(each.id != patient.id for each in found):
                work.audit("list_patients")
                return _matches_page(visit, patient, typed, found)
            exact = exact or next(iter(found), None)
        chosen = None
        with visit.attempt():
            second = exact or people.patient_called(work, typed)
            merging.check(patient, second)
            merging.check_access(work, patient, second)
            chosen = second
            work.audit("view_patient", second)
        return _page(visit, work, patient, chosen, typed)


def _matches_page(visit: Visit, patient: Patient, typed: str, found: list[Patient]) -> Response:
    """Show the other records that a search found, for the clinician to choose one."""
    return visit.page(
        "console/merge",
        patient=patient,
        other=None,
        typed=typed,
        matches=[each for each in found if each.id != patient.id],
        is_cut_short=len(found) > patient_list.PAGE,
    )


@router.post("/patients/{patient_id}/merge")
def merge(visit: Console, patient_id: Id) -> Response:
    """Merge the other record into this one, once the clinician confirms they are one person."""
    with visit.change() as work:
        if not visit.text("same"):
            raise RefusedError(N_("Tick the box to confirm that this is one person."))
        work.exclude_other_writers()  # so that the details stay as they are compared here
        kept = people.patient_numbered(work, patient_id)
        moved = people.patient_numbered(work, visit.number("other"))
        patient = merging.merge(work, kept.id, moved.id, _choices(visit, work, kept, moved))
        return visit.done(work, path_of(patient), N_("The two records are now one."))
    with visit.work(read_only=True) as work:
        patient = people.patient_numbered(work, patient_id)
        other = None
        with visit.attempt():
            other = people.patient_numbered(work, visit.number("other"))
        return _page(visit, work, patient, other, "")


@router.post("/patients/{patient_id}/remove-merged-detail")
def remove_merged_detail(visit: Console, patient_id: Id) -> Response:
    """Remove a second value, such as a phone number, that a merge left on a record."""
    with visit.work() as work:
        patient = people.patient_numbered(work, patient_id)
        merged_details.remove_other_value(work, patient, visit.number("detail"))
        return visit.done(work, path_of(patient), N_("Saved."))


def _choices(visit: Visit, work: Work, kept: Patient, other: Patient) -> dict[str, Choice]:
    """Return which record's value to keep, for each differing detail not set to keep both.

    Refuses if the records have changed, which would discard a value that the page did not show.
    """
    choices: dict[str, Choice] = {
        name: choice
        for name in merged_details.differences(work, kept, other)
        for choice in get_args(Choice)
        if choice != "both" and visit.text(f"keep_{name}") == choice
    }
    if choices and visit.text("shown") != _fingerprint(visit, work, kept, other):
        raise RefusedError(N_("These records have just been changed. Please compare them again."))
    return choices


def _fingerprint(visit: Visit, work: Work, kept: Patient, other: Patient) -> str:
    """Return a hash of how two records differ, to detect a change since they were shown."""
    # With the session's token, so that no one can test a guess at an address's password.
    return hashed(f"{visit.token('console')}:{merged_details.differences(work, kept, other)}")


def _page(
    visit: Visit, work: Work, patient: Patient, other: Patient | None, typed: str
) -> Response:
    """Show the merge page, with the comparison if there is a second record."""
    if other is None:
        return visit.page("console/merge", patient=patient, other=None, typed=typed)
    return visit.page(
        "console/merge",
        patient=patient,
        other=other,
        sides=[_side(work, each, visit.words) for each in (patient, other)],
        details=merged_details.compare(work, patient, other, visit.words),
        shown=_fingerprint(visit, work, patient, other),
    )


def _side(work: Work, patient: Patient, _: Words) -> _Side:
    """Gather what the merge page shows of one record."""
    return _Side(
        patient,
        work.get(Clinician, patient.clinician_id).title,
        [each.title or _("Caregiver") for each in caregivers_of(work, patient)],
        [schedules.schedule_words(each, _) for each in schedules.running(work, patient)],
        _has_opt_out(work, patient),
        list(stays.stay_lines(work, patient, _).values()),
    )


def _has_opt_out(work: Work, patient: Patient) -> bool:
    """Return whether the patient has a contact method turned off, or a stopped number or e-mail."""
    on_file = filter(None, (patient.phone, patient.email))
    causes = (stopped_addresses.cause_of(work, stopped_addresses.key_of(each)) for each in on_file)
    return bool(routes.Recipient(patient).chosen("off")) or any(causes)
