"""A patient's run of a protocol, and how it moves with the days that it counts from."""

import datetime as dt
from dataclasses import dataclass

from bot.clinic import people, stays
from bot.clinic.follow_up.assignments import close, hold, open_assignments
from bot.clinic.follow_up.protocols import Part, Protocol, Start, day_after
from bot.clinic.follow_up.schedules import (
    add_schedule,
    begin,
    cancel_schedule,
    protocols,
    runs_of,
    steps_of,
    take_due,
    upcoming,
    waiting_words,
)
from bot.clinic.follow_up.windows import point_words
from bot.clinic.hours import hours_of, past_day
from bot.clinic.patient_dates import check_discharge, dates_of, refuse_mistakes
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.instruments.item import Role
from bot.language import N_, Words
from bot.store.people import Patient
from bot.store.records import DAY_NOT_KNOWN, Schedule

_NEEDS_DISCHARGE = N_("A protocol counts from the day of discharge. Please give that day.")
_NEEDS_STROKE = N_("This protocol counts from the day of the stroke. Please give that day.")
_NEEDS: dict[Start, str] = {
    "discharge": _NEEDS_DISCHARGE,
    "stroke": _NEEDS_STROKE,
    "admission": N_("This protocol counts from the day of admission. Please add the stay first."),
}
_MOST_NAMED = 8


class NoStartError(RefusedError):
    """Refuses to start a protocol, because none of the days that it counts from is known."""


@dataclass(frozen=True)
class Started:
    """A protocol that has just been started for one patient."""

    schedules: list[Schedule]
    left_out: list[str]  # the time points whose windows had closed

    @property
    def next_on(self) -> dt.date | None:
        """The next day on which it asks, if that is known."""
        coming = (each for each in self.schedules if each.next_at and each.next_on < DAY_NOT_KNOWN)
        return min((each.next_on for each in coming), default=None)

    def notes(self, _: Words) -> list[str]:
        """Return a sentence on what was left out, and one for each day that is waited for."""
        waiting = (waiting_words(each, _) for each in self.schedules if each.is_waiting)
        return [*filter(None, [left_out_words(self.left_out, _)]), *dict.fromkeys(waiting)]


def left_out_words(time_points: list[str], _: Words) -> str:
    """Name the time points that were left out, or the last eight of them. With none it is ""."""
    if not time_points:
        return ""
    named = [point_words(each, _) for each in time_points[-_MOST_NAMED:]]
    more = ["…"] if len(time_points) > _MOST_NAMED else []
    return _("Left out, because the window has closed: {points}.", points=_.join(more + named))


def follow_protocol(
    work: Work,
    patient: Patient,
    name: str,
    discharged: dt.date | None = None,
    role: Role | None = None,
    stroke: dt.date | None = None,
) -> Schedule:
    """Do what `start_protocol` does, and return the first of its schedules."""
    return start_protocol(work, patient, name, discharged, role, stroke).schedules[0]


def start_protocol(
    work: Work,
    patient: Patient,
    name: str,
    discharged: dt.date | None = None,
    role: Role | None = None,
    stroke: dt.date | None = None,
) -> Started:
    """Start a patient on a protocol, with a schedule for each of its starting days and roles.

    It stores the given days of discharge and stroke, and asks whatever is due now. It replaces an
    earlier run of the protocol, but for the schedules that are identical. Refuses an unknown
    protocol, an impossible day, a protocol with no day to count from, and one that is wholly past.
    """
    people.require_in_follow_up(hold(work, patient.id))
    return _start(work, patient, _protocol_called(work, name), discharged, role, stroke)


def _start(
    work: Work,
    patient: Patient,
    protocol: Protocol,
    discharged: dt.date | None,
    role: Role | None,
    stroke: dt.date | None,
) -> Started:
    """Do what `start_protocol` does, for a patient who is held already."""
    home = discharged or patient.home_since
    stroke = stroke or patient.stroke_on
    before = dates_of(patient)
    refuse_mistakes(work, before, {**before, "stroke_on": stroke, "home_since": home})
    count_from_stroke(work, patient, stroke)
    parts = protocol.parts(role)
    days = starting_days(work, patient)
    days["discharge"] = home
    _require_a_start(work, patient, parts, days)
    started = lay_out(work, patient, protocol, days, role)
    asking = {each.schedule_id for each in open_assignments(work, patient)}
    is_ahead = any(each.id in asking or next(upcoming(each), None) for each in started.schedules)
    if started.left_out and not is_ahead:
        raise RefusedError(N_("Every time point of that protocol is already past."))
    count_from(work, patient, home)
    take_due(work, patient)
    return started


def lay_out(
    work: Work,
    patient: Patient,
    protocol: Protocol,
    days: dict[Start, dt.date | None],
    role: Role | None,
) -> Started:
    """Make a protocol's schedules from these days, in place of a patient's earlier run of it.

    A part whose day is None waits for it. The caller must `hold` the patient, and then `take_due`.
    """
    unfinished = [each for each in unfinished_runs(work, patient) if each.protocol == protocol.id]
    earlier = [each for each in runs_of(work, patient) if each.protocol == protocol.id]
    plan = []
    new = []
    for part in protocol.parts(role):
        start = days[part.counts_from] or DAY_NOT_KNOWN
        schedule = next(
            (e for e in unfinished if (e.starts_on, _part_of(e)) == (start, part)), None
        )
        if schedule is None:
            schedule = add_schedule(work, patient, protocol.id, part.steps, start, part.role)
            schedule.counts_from = None if part.counts_from == "discharge" else part.counts_from
            new.append(schedule)
        schedule.rules = [each.model_dump(mode="json") for each in protocol.rules(role)] or None
        schedule.version = protocol.version
        schedule.chosen_role = role
        plan.append(schedule)
    for each in (each for each in earlier if each not in plan):
        each.next_at = None
        each.is_replaced = True
        cancel_early(work, patient, each, days[start_of(each)] or each.starts_on)
    left_out = [point for each in new if each.steps for point in begin(work, patient, each)]
    return Started(plan, list(dict.fromkeys(left_out)))


def _protocol_called(work: Work, name: str) -> Protocol:
    """Return the protocol with this name, or refuse and list those that there are."""
    known = protocols(work)
    name = people.printable(name).lower()
    if name not in known:
        refusal = N_("Unknown protocol '{name}': choose from {names}.")
        raise RefusedError(refusal, name=name, names=", ".join(known))
    return known[name]


def starting_days(work: Work, patient: Patient) -> dict[Start, dt.date | None]:
    """Return each day that a protocol may count from, or None where it is not known."""
    stay = stays.latest_stay(work, patient)
    return {
        "discharge": patient.home_since,
        "stroke": patient.stroke_on,
        "admission": stay.admitted_on if stay else None,
        "enrolment": hours_of(work, patient).day_of(patient.enrolled_at),
    }


def _require_a_start(
    work: Work, patient: Patient, parts: list[Part], days: dict[Start, dt.date | None]
) -> None:
    """Refuse unless some part's day is known, or is the discharge of someone still in hospital."""
    starts = [each.counts_from for each in parts]
    if "discharge" in starts and days["discharge"]:
        check_discharge(days["discharge"], hours_of(work, patient).day_of(work.now))
    if not (any(days[each] for each in starts) or ("discharge" in starts and days["admission"])):
        raise NoStartError(_NEEDS[starts[0]])


def start_of(schedule: Schedule) -> Start:
    """Return what a protocol's schedule counts from."""
    return schedule.counts_from or "discharge"


def _part_of(schedule: Schedule) -> Part:
    """Return the part of a protocol that a schedule runs: its start, role and steps."""
    return Part(start_of(schedule), schedule.role, steps_of(schedule))


def count_from(work: Work, patient: Patient, day: dt.date | None) -> None:
    """Set a patient's day of discharge, and move the protocols that count from it.

    Refuses to clear a day that a protocol needs. The caller must `hold` the patient.
    """
    moving = _from_latest_stay(work, patient, _moving(work, patient, "discharge", day))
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
    moving = _moving(work, patient, "stroke", day)
    if day is None and moving:
        raise RefusedError(_NEEDS_STROKE)
    patient.stroke_on = past_day(work, day)
    if day and moving:
        _move(work, patient, moving, day)


def count_from_admission(work: Work, patient: Patient, day: dt.date | None) -> None:
    """Move the protocols that count from a patient's admission. The caller must `hold` them."""
    moving = _from_latest_stay(work, patient, _moving(work, patient, "admission", day))
    if day and moving:
        _move(work, patient, moving, day)


def _moving(work: Work, patient: Patient, start: Start, day: dt.date | None) -> list[Schedule]:
    """Return the unfinished runs that count from `start`, and have another day for it."""
    runs = [each for each in unfinished_runs(work, patient) if start_of(each) == start]
    return [each for each in runs if each.starts_on != (day or DAY_NOT_KNOWN)]


def unfinished_runs(work: Work, patient: Patient) -> list[Schedule]:
    """Return a patient's protocol runs that have a time point to come, or a request open."""
    runs = runs_of(work, patient)
    asking = {each.schedule_id for each in open_assignments(work, patient)} if runs else set()
    return [each for each in runs if each.next_at or each.id in asking]


def _move(work: Work, patient: Patient, moving: list[Schedule], day: dt.date) -> None:
    """Make these protocol runs count from another day, audit it, and ask what is then due.

    Open requests that the new day makes too early are cancelled. A run that was waiting begins.
    """
    hours = hours_of(work, patient)
    for schedule in moving:
        if schedule.is_waiting:
            schedule.starts_on = day
            begin(work, patient, schedule)
            continue
        since = hours.day_of(work.now)
        # An outcome that the correction puts in the past is asked late, rather than never.
        if (schedule.counts_from or schedule.role == "clinician") and schedule.next_at:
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
        is_dated = each.schedule_id == schedule.id and each.time_point
        if is_dated and day_after(start, each.time_point) > today:
            close(work, each, "cancelled")


def begin_waiting(work: Work, patient: Patient) -> None:
    """Start the runs that waited for a day which is now known. The caller must `hold` them."""
    for run in [each for each in unfinished_runs(work, patient) if each.is_waiting]:
        day = starting_days(work, patient)[start_of(run)]
        if day:
            _move(work, patient, [run], day)


def start_again(work: Work, patient: Patient, name: str) -> None:
    """Cancel a patient's run of a protocol, and start it again from their present days."""
    plan = [each for each in runs_of(work, patient) if each.protocol == name]
    protocol = protocols(work, with_removed=True).get(name) or _protocol_called(work, name)
    stated = {(each.counts_from, each.role) for each in protocol.parts()}
    chosen = (each.role for each in plan if (start_of(each), each.role) not in stated)
    role = next((each for each in chosen if each != "clinician"), None)
    cancel_schedule(work, plan[0].id)
    people.require_in_follow_up(patient)
    _start(work, patient, protocol, None, role, None)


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
        runs = [each for each in unfinished_runs(work, patient) if each.counts_from == counts_from]
        moving = [each for each in runs if each.starts_on == old != new]
        if not moving:
            continue
        if new is None:
            cause = N_("The protocol {name} counts from {day}. Stop it before removing that day.")
            raise RefusedError(cause, name=moving[0].protocol, day=str(old))
        _move(work, patient, moving, new)
