"""The plans that a clinic makes in the console, and moving patients to a plan's new version."""

import itertools

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.editions import asked_by
from bot.clinic.follow_up import default_plan, protocol_runs, schedules
from bot.clinic.follow_up.assignments import close, hold, open_assignments
from bot.clinic.follow_up.protocols import Protocol, Step
from bot.clinic.transaction import Clinic, Work
from bot.errors import FieldError, RefusedError
from bot.instruments.item import Role, Text
from bot.language import N_, folded
from bot.store.people import Clinician, Patient
from bot.store.records import Assignment, Interview, OwnPlan, Schedule

_MAX_PLANS = 50


class ChangedMeanwhileError(RefusedError):
    """Someone else saved the plan after this editor opened it."""


def own_plans(work: Work) -> dict[str, OwnPlan]:
    """Return the plans that were made in the console, removed or not, by id."""
    return {each.id: each for each in work.all(select(OwnPlan))}


def _held(work: Work, plan_id: str) -> OwnPlan:
    """Return one of the console's plans for an administrator to change, or refuse."""
    people.require_administrator(work)
    work.exclude_other_writers()
    plan = own_plans(work).get(plan_id)
    if plan is None:
        raise RefusedError(N_("Only a plan that was made here can be changed. Make a copy of it."))
    return plan


def add_plan(work: Work, title: Text, steps: list[Step]) -> str:
    """Store and audit a new plan, and return its id. Refuse a name that is taken."""
    people.require_administrator(work)
    work.exclude_other_writers()
    _require_room(work)
    _require_own_name(work, title, "")
    taken = {*schedules.protocols(work, with_removed=True), *work.clinic.library.paths}
    plan_id = next(name for n in itertools.count(1) if (name := f"plan{n}") not in taken)
    protocol = Protocol(id=plan_id, title=title, steps=tuple(steps))
    work.add(OwnPlan(id=plan_id, definition=protocol.model_dump(mode="json")))
    work.audit("save_plan", detail=plan_id)
    return plan_id


def change_plan(work: Work, plan_id: str, revision: int, title: Text, steps: list[Step]) -> None:
    """Store and audit a plan's new version, which changes nothing for those who are on it.

    Refuses a name that is taken, or if the plan has been saved since `revision`.
    """
    plan = _held(work, plan_id)
    definition = Protocol(id=plan_id, title=title, steps=tuple(steps)).model_dump(mode="json")
    if definition == plan.definition:
        return
    if revision != plan.revision:
        raise ChangedMeanwhileError(
            N_(
                "Someone else has changed this plan since you opened it. Their version is shown "
                "below yours. Save again to replace it."
            )
        )
    _require_own_name(work, title, plan_id)
    plan.definition = definition
    plan.revision += 1
    work.audit("save_plan", detail=plan_id)


def _require_room(work: Work) -> None:
    """Refuse one more plan if the clinic has as many as it may."""
    if sum(not each.is_removed for each in own_plans(work).values()) >= _MAX_PLANS:
        raise RefusedError(N_("A clinic can have {n} plans. Remove one first."), n=_MAX_PLANS)


def _require_own_name(work: Work, title: Text, plan_id: str) -> None:
    """Refuse a name that another of the choices has."""
    others = [each.title for each in schedules.protocols(work).values() if each.id != plan_id]
    taken = {folded(name) for each in others for name in each.wordings}
    for name in title.wordings:
        if folded(name) in taken:
            raise FieldError("title", N_("There is already a plan called '{name}'."), name=name)


def set_removed(work: Work, plan_id: str, *, is_removed: bool) -> None:
    """Take a plan out of the choices or put it back, and audit it. Those who are on it go on.

    A removed plan is no longer the default. Putting one back is refused if there is no room, or if
    another has its name. If it is already as asked, nothing is done.
    """
    plan = _held(work, plan_id)
    if plan.is_removed == is_removed:
        return
    if not is_removed:
        _require_room(work)
        _require_own_name(work, Protocol.model_validate(plan.definition).title, plan_id)
    elif (default := default_plan.default_plan(work)) and default.id == plan_id:
        default_plan.set_default(work, "")
    plan.is_removed = is_removed
    work.audit("remove_plan" if is_removed else "restore_plan", detail=plan_id)


def patients_on(work: Work, protocol: Protocol, *, only_earlier: bool = False) -> list[int]:
    """Return the ids of all patients who are on a plan, or only on an earlier version of it."""
    asking = select(Assignment.schedule_id).where(Assignment.status == "open")
    query = select(Schedule.patient_id).where(
        Schedule.protocol == protocol.id,
        ~col(Schedule.is_replaced),
        col(Schedule.next_at).is_not(None) | col(Schedule.id).in_(asking),
    )
    if only_earlier:
        query = query.where(Schedule.version != protocol.version)
    return sorted(set(work.all(query)))


def move_to_latest(clinic: Clinic, actor: Clinician | None, plan_id: str, version: str) -> int:
    """Move everyone on an earlier version of a plan to this one, audit it, and return how many.

    Each has a transaction of their own, so that no one's turn waits. Refuses if `version` is no
    longer the latest.
    """
    with clinic.work() as work:
        work.actor = work.get(Clinician, actor.id) if actor else None
        protocol = Protocol.model_validate(_held(work, plan_id).definition)
        if protocol.version != version:
            raise RefusedError(N_("This plan has just been changed again. Please check it first."))
        patient_ids = patients_on(work, protocol, only_earlier=True)
        work.audit("move_to_plan", detail=plan_id)
    moved = 0
    for patient_id in patient_ids:
        with clinic.work() as work:
            work.actor = work.get(Clinician, actor.id) if actor else None
            if work.find(Patient, patient_id):
                moved += _move(work, hold(work, patient_id), protocol)
    return moved


def _move(work: Work, patient: Patient, protocol: Protocol) -> bool:
    """Put a held patient on this version of their plan, from the same days. Return if they moved.

    What they have answered fulfils the new time points. An open request for something that the
    plan no longer asks is cancelled.
    """
    unfinished = protocol_runs.unfinished_runs(work, patient)
    if not any(e.protocol == protocol.id and e.version != protocol.version for e in unfinished):
        return False
    earlier = [each for each in schedules.runs_of(work, patient) if each.protocol == protocol.id]
    days = protocol_runs.starting_days(work, patient)
    days |= {protocol_runs.start_of(e): e.starts_on for e in earlier if not e.is_waiting}
    role = earlier[0].chosen_role
    before = open_assignments(work, patient)
    started = protocol_runs.lay_out(work, patient, protocol, days, role)
    replaced = {each.id for each in earlier if each.is_replaced}
    older = [each for each in before if each.schedule_id in replaced]
    for request in older:
        if request.status == "open" and not _still_asks(work, protocol, request, role):
            close(work, request, "cancelled")
        elif request.caused_by:
            request.schedule_id = started.schedules[0].id  # so that it ends with the plan
    work.audit("schedule", patient)
    schedules.take_due(work, patient)
    for successor in _opened_since(work, patient, before):
        for request in older:
            _hand_on(work, request, successor)
    return True


def _opened_since(work: Work, patient: Patient, before: list[Assignment]) -> list[Assignment]:
    """Return the patient's open requests that are not among those of `before`."""
    known = {each.id for each in before}
    return [each for each in open_assignments(work, patient) if each.id not in known]


def _still_asks(work: Work, protocol: Protocol, request: Assignment, role: Role | None) -> bool:
    """Return whether the plan asks any of a request's flows of the same role.

    `role` answers the steps that name no one.
    """
    steps = [step for step in protocol.steps if (step.by or role) == request.role]
    still_asked = asked_by(work, [flow for step in steps for flow in step.flows])
    return bool(asked_by(work, request.flows) & still_asked)


def _hand_on(work: Work, request: Assignment, successor: Assignment) -> None:
    """Cancel a request if a new one asks for the same, and give that any interview under way."""
    shared = asked_by(work, request.flows) & asked_by(work, successor.flows)
    if request.caused_by or request.role != successor.role or not shared:
        return
    for interview in work.all(select(Interview).filter_by(assignment_id=request.id, ended_at=None)):
        interview.assignment_id = successor.id
    if request.status == "open":
        close(work, request, "cancelled")
