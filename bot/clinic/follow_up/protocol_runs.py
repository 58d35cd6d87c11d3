"""A patient's run of a protocol, and how it moves with the day of discharge or of the stroke."""

import datetime as dt

from sqlmodel import col, select

from bot.clinic import people, stays
from bot.clinic.follow_up.assignments import close, hold, open_assignments
from bot.clinic.follow_up.protocols import (
    day_after,
)
from bot.clinic.follow_up.schedules import add_schedule, protocols, steps_of, take_due, upcoming
from bot.clinic.hours import hours_of, past_day
from bot.clinic.patient_dates import check_discharge, dates_of, refuse_mistakes
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.instruments.item import Role
from bot.language import N_
from bot.store.people import Patient
from bot.store.records import Schedule

_NEEDS_DISCHARGE = N_("A protocol counts from the day of discharge. Please give that day.")
_NEEDS_STROKE = N_("This protocol counts from the day of the stroke. Please give that day.")


def follow_protocol(
    work: Work,
    patient: Patient,
    name: str,
    discharged: dt.date | None = None,
    role: Role | None = None,
    stroke: dt.date | None = None,
) -> Schedule:
    """Start a patient on a protocol, skipping time points that are past, and return the schedule.

    It stores the given days of discharge and stroke, and asks whatever is due now. It replaces an
    earlier run of the protocol, unless that is identical. Refuses an unknown protocol, or a
    starting day that is missing or impossible.
    """
    people.require_in_follow_up(hold(work, patient.id))
    known = protocols(work)
    name = people.printable(name).lower()
    if name not in known:
        refusal = N_("Unknown protocol '{name}': choose from {names}.")
        raise RefusedError(refusal, name=name, names=", ".join(known))
    home = discharged or patient.home_since
    today = hours_of(work, patient).day_of(work.now)
    stroke = stroke or patient.stroke_on
    before = dates_of(patient)
    refuse_mistakes(work, before, {**before, "stroke_on": stroke, "home_since": home})
    count_from_stroke(work, patient, stroke)
    is_from_stroke = known[name].counts_from == "stroke"
    start = patient.stroke_on if is_from_stroke else home
    if start is None:
        raise RefusedError(_NEEDS_STROKE if is_from_stroke else _NEEDS_DISCHARGE)
    if home and not is_from_stroke:
        check_discharge(home, today)
    steps = list(known[name].steps)
    for earlier in (each for each in _unfinished(work, patient) if each.protocol == name):
        if (earlier.starts_on, earlier.role, steps_of(earlier)) == (start, role, steps):
            count_from(work, patient, home)
            return earlier
        earlier.next_at = None
        cancel_early(work, patient, earlier, start)
    schedule = add_schedule(work, patient, name, steps, start, role, since=today)
    schedule.counts_from = "stroke" if is_from_stroke else None
    count_from(work, patient, home)
    take_due(work, patient)
    return schedule


def count_from(work: Work, patient: Patient, day: dt.date | None) -> None:
    """Set a patient's day of discharge, and move the protocols that count from it.

    Refuses to clear a day that a protocol needs. The caller must `hold` the patient.
    """
    moving = [e for e in _unfinished(work, patient) if not e.counts_from and e.starts_on != day]
    moving = _from_latest_stay(work, patient, moving)
    if day is None and moving and patient.home_since:
        raise RefusedError(_NEEDS_DISCHARGE)
    stays.set_discharge(work, patient, day)
    if day and moving:
        check_discharge(day, hours_of(work, patient).day_of(work.now))
        _move(work, patient, moving, day)


def count_from_stroke(work: Work, patient: Patient, day: dt.date | None) -> None:
    """Set a patient's day of stroke, and move the protocols that count from it.

    Refuses a day in the future, or to clear one that a protocol needs. The caller must `hold` the
    patient.
    """
    runs = [each for each in _unfinished(work, patient) if each.counts_from == "stroke"]
    moving = [each for each in runs if each.starts_on != day]
    if day is None and moving:
        raise RefusedError(_NEEDS_STROKE)
    patient.stroke_on = past_day(work, day)
    if day and moving:
        _move(work, patient, moving, day)


def count_from_admission(work: Work, patient: Patient, day: dt.date | None) -> None:
    """Move the protocols that count from a patient's admission. The caller must `hold` them."""
    runs = [each for each in _unfinished(work, patient) if each.counts_from == "admission"]
    moving = [each for each in _from_latest_stay(work, patient, runs) if each.starts_on != day]
    if day and moving:
        _move(work, patient, moving, day)


def _unfinished(work: Work, patient: Patient) -> list[Schedule]:
    """Return a patient's protocol runs that are not over.

    A run is not over while it has a time point to come, or while it is its protocol's last and has
    a request open.
    """
    query = select(Schedule).where(Schedule.patient_id == patient.id)
    runs = work.all(query.where(col(Schedule.protocol).is_not(None)).order_by(col(Schedule.id)))
    last = {each.protocol: each.id for each in runs}
    asking = {each.schedule_id for each in open_assignments(work, patient)} if runs else set()
    return [each for each in runs if each.next_at or each.id in asking & set(last.values())]


def _move(work: Work, patient: Patient, moving: list[Schedule], day: dt.date) -> None:
    """Make these protocol runs count from another day, audit it, and ask what is then due.

    Open requests that the new day makes too early are cancelled.
    """
    hours = hours_of(work, patient)
    for schedule in moving:
        since = hours.day_of(work.now)
        # An outcome that the correction puts in the past is asked late, rather than never.
        if schedule.counts_from and schedule.next_at:
            since = min(since, day_after(day, next(upcoming(schedule)).time_point))
        cancel_early(work, patient, schedule, day)
        schedule.starts_on = day
        schedule.next_on = since
        schedule.next_at = hours.on(since)
    work.audit("schedule", patient)
    take_due(work, patient)


def cancel_early(work: Work, patient: Patient, schedule: Schedule, start: dt.date) -> None:
    """Cancel a schedule's open requests whose time point, counted from `start`, is after today."""
    today = hours_of(work, patient).day_of(work.now)
    for each in open_assignments(work, patient):
        if each.schedule_id == schedule.id and day_after(start, each.time_point) > today:
            close(work, each, "cancelled")


def unfinished_runs(work: Work, patient: Patient) -> list[Schedule]:
    return _unfinished(work, patient)


def _from_latest_stay(work: Work, patient: Patient, runs: list[Schedule]) -> list[Schedule]:
    """Leave out the runs that count from an earlier stay: they were kept at a readmission."""
    earlier = stays.earlier_days(work, patient) if runs else set()
    return [each for each in runs if each.starts_on not in earlier]


def move_with_stay(
    work: Work, patient: Patient, before: stays.StayDetails, after: stays.StayDetails
) -> None:
    """Move the protocols that count from a day of this stay, which need not be the latest.

    Refuses to clear a day that a protocol needs. The caller must `hold` the patient.
    """
    for counts_from, old, new in (
        (None, before.discharged_on, after.discharged_on),
        ("admission", before.admitted_on, after.admitted_on),
    ):
        runs = [each for each in _unfinished(work, patient) if each.counts_from == counts_from]
        moving = [each for each in runs if each.starts_on == old != new]
        if not moving:
            continue
        if new is None:
            cause = N_("The protocol {name} counts from {day}. Stop it before removing that day.")
            raise RefusedError(cause, name=moving[0].protocol, day=str(old))
        _move(work, patient, moving, new)
