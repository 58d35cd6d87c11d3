"""The plan that new patients start on."""

from collections.abc import Iterable

from bot.clinic import people
from bot.clinic.follow_up import protocol_runs, schedules
from bot.clinic.follow_up.assignments import hold
from bot.clinic.follow_up.protocols import Protocol
from bot.clinic.transaction import Clinic, Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Clinician, Patient
from bot.store.queues import Fact

_DEFAULT = "default_plan"  # the name of a Fact


def default_plan(work: Work) -> Protocol | None:
    """Return the plan for new patients, if one is chosen and the clinic still has it."""
    fact = work.find(Fact, _DEFAULT)
    return schedules.protocols(work).get(fact.value) if fact and fact.value else None


def set_default(work: Work, plan_id: str) -> None:
    """Choose the plan for new patients, or none with "", and audit it.

    Refuses anyone but an administrator, and a plan that is not among the choices.
    """
    people.require_administrator(work)
    work.exclude_other_writers()
    if plan_id and plan_id not in schedules.protocols(work):
        raise RefusedError(N_("That plan is no longer among the choices."))
    work.session.merge(Fact(name=_DEFAULT, value=plan_id))
    work.audit("set_default_plan", detail=plan_id)


def start_default(work: Work, patient: Patient) -> Protocol | None:
    """Start a new patient on the default plan, if there is one, and return it.

    It asks whatever is due now. A part whose starting day is not known waits for that day.
    """
    protocol = default_plan(work)
    if protocol:
        _start(work, hold(work, patient.id), protocol)
    return protocol


def start_for_imported(
    clinic: Clinic, actor: Clinician | None, patient_ids: Iterable[int], plan_id: str
) -> int:
    """Start these new patients on the plan that was offered for them, and return how many.

    Each has a transaction of their own, so that no one's turn waits. The dead and the discharged
    are left out, and no one starts a plan that has been removed meanwhile.
    """
    with clinic.work(read_only=True) as work:
        protocol = schedules.protocols(work).get(plan_id)
    if protocol is None:
        return 0
    count = 0
    for patient_id in patient_ids:
        with clinic.work() as work:
            work.actor = work.get(Clinician, actor.id) if actor else None
            patient = hold(work, patient_id) if work.find(Patient, patient_id) else None
            if patient and not (patient.discharged_at or patient.died_on):
                _start(work, patient, protocol)
                count += 1
    return count


def _start(work: Work, patient: Patient, protocol: Protocol) -> None:
    """Start a held patient on a plan, from those of their days that are known."""
    protocol_runs.lay_out(work, patient, protocol, protocol_runs.starting_days(work, patient), None)
    schedules.take_due(work, patient)
