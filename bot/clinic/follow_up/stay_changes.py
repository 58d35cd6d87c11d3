"""Adds, corrects and removes a patient's stays, and settles what becomes of a running plan."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from bot.clinic import stays
from bot.clinic.fields import clean_value
from bot.clinic.follow_up import protocol_runs, schedules
from bot.clinic.follow_up.assignments import hold
from bot.clinic.patient_dates import dates_of
from bot.clinic.stays import StayDetails
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Patient
from bot.store.records import Schedule

# What becomes of the running protocols when their patient is admitted again.
PlanChoice = Literal["keep", "restart", "stop"]

_FROM_A_STAY = (None, "admission")  # values of `Schedule.counts_from`; None is the discharge


def is_readmission(before: Sequence[StayDetails], after: Sequence[StayDetails]) -> bool:
    """Return whether a change of stays adds a later one, or gives such a one its discharge.

    The second counts because a plan cannot start again until the discharge is known.
    """
    if not before or len(after) < 2:
        return False
    known = stays.same_stay(before, after[-1])
    return known is None or bool(after[-1].discharged_on and not known.discharged_on)


def add_stay(
    work: Work, patient: Patient, given: StayDetails, plan: PlanChoice | None = None
) -> None:
    """Add a stay, or fill the blanks of the same one, then apply `plan`, and audit it.

    Refuses impossible or overlapping days, and a readmission with a running plan but no choice.
    """
    hold(work, patient.id)
    before = stays.details_of(work, patient)
    after = stays.with_stay(before, _checked(work, patient, given))
    if after == before:
        return
    stays.store(work, patient, after)
    work.audit("add_stay", patient)
    if is_readmission(before, after) and protocol_runs.unfinished_runs(work, patient):
        if plan is None:
            raise RefusedError(N_("This is a readmission. Choose what becomes of the plan."))
        settle_plan(work, patient, plan)
    protocol_runs.begin_waiting(work, patient)


def correct_stay(
    work: Work, patient: Patient, shown: StayDetails, given: StayDetails, plan: PlanChoice = "keep"
) -> None:
    """Replace the stay `shown`, move the plans that count from it, apply `plan`, and audit it.

    Refuses impossible or overlapping days, to clear a day that a plan needs, and a stay that is no
    longer as shown.
    """
    others = _other_stays(work, patient, shown)
    given = _checked(work, patient, given)
    if given != shown:
        stays.store(work, patient, stays.in_order([*others, given]))
        protocol_runs.move_with_stay(work, patient, shown, given)
        work.audit("correct_stay", patient)
    settle_plan(work, patient, plan)
    protocol_runs.begin_waiting(work, patient)


def remove_stay(work: Work, patient: Patient, shown: StayDetails) -> None:
    """Delete a stay and audit it. Refuses one from which a plan counts, or that has changed."""
    stays.store(work, patient, _other_stays(work, patient, shown))
    protocol_runs.move_with_stay(work, patient, shown, StayDetails())
    work.audit("remove_stay", patient)


def plans_behind(work: Work, patient: Patient) -> list[Schedule]:
    """Return the running protocols' schedules that count from a stay before the latest."""
    days = stays.earlier_days(work, patient)
    running = {each.protocol for each in protocol_runs.unfinished_runs(work, patient)}
    runs = [each for each in schedules.runs_of(work, patient) if each.protocol in running]
    return [each for each in runs if each.counts_from in _FROM_A_STAY and each.starts_on in days]


def lacks_discharge_to_restart(work: Work, patient: Patient) -> bool:
    """Return whether a plan cannot start again yet, because its patient is still in hospital."""
    behind = plans_behind(work, patient)
    from_admission = {each.protocol for each in behind if each.counts_from == "admission"}
    needs_discharge = any(each.protocol not in from_admission for each in behind)
    return needs_discharge and patient.home_since is None


def settle_plan(work: Work, patient: Patient, plan: PlanChoice) -> None:
    """Keep a patient's protocols, stop them, or start those that count from a stay again.

    Refuses to start again before the new discharge is known.
    """
    if plan == "stop":
        for run in protocol_runs.unfinished_runs(work, patient):
            schedules.cancel_schedule(work, run.id)
    elif plan == "restart":
        if lacks_discharge_to_restart(work, patient):
            cause = N_(
                "The plan cannot start again without the new day of discharge. "
                "Keep it for now, and choose again when you give that day."
            )
            raise RefusedError(cause)
        for name in dict.fromkeys(each.protocol or "" for each in plans_behind(work, patient)):
            protocol_runs.start_again(work, patient, name)


def _checked(work: Work, patient: Patient, given: StayDetails) -> StayDetails:
    """Return a stay with its ward cleaned, or refuse one that is empty or impossible."""
    given = replace(given, ward=clean_value(given.ward))
    if given.is_empty:
        raise RefusedError(N_("Give a day of admission, a day of discharge or a ward."))
    stays.check(work, given, dates_of(patient))
    return given


def _other_stays(work: Work, patient: Patient, shown: StayDetails) -> list[StayDetails]:
    """Hold a patient and return their stays but this one. Refuse if it is no longer as shown."""
    present = stays.details_of(work, hold(work, patient.id))
    if shown not in present:
        raise RefusedError(N_("That stay has just been changed or removed. Please check it again."))
    return [each for each in present if each != shown]
