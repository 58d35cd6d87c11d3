"""Asking on later days: making a schedule, opening its requests when due, and cancelling it."""

import datetime as dt
from collections.abc import Iterator
from itertools import takewhile

from sqlmodel import col, func, select

from bot.clinic import people
from bot.clinic.editions import asked_by
from bot.clinic.follow_up import fulfilment, reminders
from bot.clinic.follow_up.assignments import assign, checked_flows, close, hold, open_assignments
from bot.clinic.follow_up.protocols import (
    Occurrence,
    Protocol,
    Step,
    all_protocols,
    clean_period,
    occurrences,
    period_words,
)
from bot.clinic.follow_up.windows import point_name, windows_of
from bot.clinic.hours import Hours, hours_of
from bot.clinic.interviews.withdrawal import has_withdrawn
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.instruments.item import Role
from bot.language import N_, Words
from bot.store.people import Patient
from bot.store.records import DAY_NOT_KNOWN, Assignment, OwnPlan, Schedule

_DAY = dt.timedelta(days=1)
_WAITS_FOR = {
    None: N_("Waits for the day of discharge."),
    "admission": N_("Waits for the day of admission."),
    "stroke": N_("Waits for the day of the stroke."),
}


def protocols(work: Work, *, with_removed: bool = False) -> dict[str, Protocol]:
    """Return every protocol that this clinic can choose, by id: the files', then the console's."""
    found = all_protocols(work.clinic.library, work.settings.flows_dir)
    for plan in work.all(select(OwnPlan).order_by(func.length(OwnPlan.id), col(OwnPlan.id))):
        if with_removed or not plan.is_removed:
            found.setdefault(plan.id, Protocol.model_validate(plan.definition))
    return found


def repeat(
    work: Work, patient: Patient, flows: list[str], every: str, role: Role | None = None
) -> Schedule:
    """Ask for flows now and again after each period, and return the new schedule.

    It replaces an earlier repeating schedule of the same flows and role.
    """
    every = clean_period(every)
    first = assign(work, patient, flows, role)
    step = Step(flows=tuple(first.flows), every=every)
    replaced = _like(work, patient, step, role)
    for each in replaced:
        each.next_at = None
    today = hours_of(work, patient).day_of(work.now)
    schedule = add_schedule(work, patient, None, [step], today, role)
    if first.schedule_id in (None, *(each.id for each in replaced)):
        first.schedule_id = schedule.id
        first.time_point = f"0{every[-1]}"
    return schedule


def _like(work: Work, patient: Patient, step: Step, role: Role | None) -> list[Schedule]:
    """Return the running schedules, protocols aside, with this step's flows and this role.

    Only repeating schedules match a step that repeats, and only one-off ones match any other.
    """
    plain = [each for each in running(work, patient) if (each.protocol, each.role) == (None, role)]
    firsts = ((each, steps_of(each)[0]) for each in plain)
    return [
        e for e, first in firsts if (first.flows, not first.every) == (step.flows, not step.every)
    ]


def is_later(work: Work, patient: Patient, starts: dt.date | None) -> bool:
    """Return whether a start is after today. Refuse one in the past or over two years ahead."""
    today = hours_of(work, patient).day_of(work.now)
    if starts and not today <= starts <= today + 731 * _DAY:
        raise RefusedError(N_("The start must be today, or a day within two years."))
    return starts is not None and starts > today


def ask(
    work: Work,
    patient: Patient,
    flows: list[str],
    every: str | None = None,
    role: Role | None = None,
    starts: dt.date | None = None,
) -> Schedule | None:
    """Ask for flows once or `every` period, from now or from the day `starts`.

    Return the schedule, or None for a single request that is made now. The schedule replaces an
    earlier one of the same flows and role, if both repeat or both are for the same single day.
    """
    if not (starts and is_later(work, patient, starts)):
        if every is not None:
            return repeat(work, patient, flows, every, role)
        assign(work, patient, flows, role)
        return None
    people.require_in_follow_up(hold(work, patient.id))
    asked = tuple(checked_flows(work, flows, role))
    steps = [Step(flows=asked, at=("0d",))]
    if every is not None:
        every = clean_period(every)
        steps = [Step(flows=asked, every=every), Step(flows=asked, at=(f"0{every[-1]}",))]
    for each in _like(work, patient, steps[0], role):
        if every or each.starts_on == starts:
            each.next_at = None
    return add_schedule(work, patient, None, steps, starts, role)


def follow_time_zone(work: Work, patient: Patient, before: Hours) -> None:
    """Move a patient's schedules and reminders to their new time zone, keeping each on its day.

    `before` holds the hours of the old zone. Nothing changes if they are the same.
    """
    hours = hours_of(work, patient)
    if hours == before:
        return
    for schedule in running(work, patient):
        schedule.next_at = hours.on(schedule.next_on)
    for each in open_assignments(work, patient):
        if each.prompt_at:
            each.prompt_at = hours.on(before.day_of(each.prompt_at))
        if each.retract_at and each.prompt_at:
            each.retract_at = min(hours.next_quiet(work.now), each.prompt_at)


def add_schedule(
    work: Work,
    patient: Patient,
    protocol: str | None,
    steps: list[Step],
    start: dt.date,
    role: Role | None,
    since: dt.date = dt.date.min,
) -> Schedule:
    """Store a schedule from its first occurrence on or after `since`. Refuse if it has none.

    One with no steps, which only carries a protocol's rules, runs until it is ended.
    """
    first = next(
        (e.day for e in occurrences(steps, start, since)), None if steps else DAY_NOT_KNOWN
    )
    if first is None:
        raise RefusedError(N_("Every time point of that protocol is already past."))
    work.audit("schedule", patient)
    schedule = Schedule(
        patient_id=patient.id,
        protocol=protocol,
        steps=[step.model_dump(mode="json", exclude_defaults=True) for step in steps],
        role=role,
        starts_on=start,
        next_on=first,
        next_at=hours_of(work, patient).on(first),
    )
    return work.add(schedule)


def running(work: Work, patient: Patient) -> list[Schedule]:
    """Return a patient's schedules that have not ended."""
    query = select(Schedule).where(Schedule.patient_id == patient.id)
    return work.all(query.where(col(Schedule.next_at).is_not(None)).order_by(col(Schedule.id)))


def steps_of(schedule: Schedule) -> list[Step]:
    """Return the steps that are stored with a schedule, whatever its protocol says now."""
    return [Step.model_validate(step) for step in schedule.steps]


def upcoming(schedule: Schedule) -> Iterator[Occurrence]:
    """Return a schedule's coming occurrences. A repeat has no end, so take only those needed."""
    return occurrences(steps_of(schedule), schedule.starts_on, schedule.next_on)


def schedule_words(schedule: Schedule, _: Words) -> str:
    """Describe a schedule in one line."""
    if schedule.protocol and schedule.is_waiting:
        return _("{name}: {value}", name=schedule.protocol, value=waiting_words(schedule, _))
    if schedule.protocol:
        start = _.date(schedule.starts_on)
        return _("Protocol {name}, from {date}", name=schedule.protocol, date=start)
    step = steps_of(schedule)[0]
    if not step.every:
        return _.join(list(step.flows))
    period = period_words(step.every, _)
    return _("{flows}, every {period}", flows=_.join(list(step.flows)), period=period)


def protocol_title(work: Work, name: str, _: Words) -> str:
    """Return a protocol's title, or its name if its file is gone."""
    protocol = protocols(work, with_removed=True).get(name)
    return protocol.title.to(_.language) if protocol else name


def waiting_words(schedule: Schedule, _: Words) -> str:
    """Say for which day a schedule is waiting."""
    return _(_WAITS_FOR[schedule.counts_from])


def runs_of(work: Work, patient: Patient) -> list[Schedule]:
    """Return the schedules of the last run of each of a patient's protocols, ended or not."""
    query = select(Schedule).where(Schedule.patient_id == patient.id, ~col(Schedule.is_replaced))
    return work.all(query.where(col(Schedule.protocol).is_not(None)).order_by(col(Schedule.id)))


def cancel(work: Work, patient: Patient, names: list[str] | None = None) -> int:
    """End the schedules and open requests of these flows or protocols, or all. Return how many."""
    hold(work, patient.id)
    wanted = {name.lower() for name in names or ()}
    schedules = [
        each
        for each in running(work, patient)
        if not wanted or wanted & set([each.protocol] if each.protocol else each.steps[0]["flows"])
    ]
    named = [each for each in runs_of(work, patient) if each.protocol in wanted]
    ids = {each.id for each in (*schedules, *named)}
    requests = [
        each
        for each in open_assignments(work, patient)
        if not wanted or wanted & set(each.flows) or each.schedule_id in ids
    ]
    return _end(work, patient, schedules, requests)


def cancel_schedule(work: Work, schedule_id: int) -> None:
    """End a schedule with the rest of its protocol's plan, and cancel their open requests."""
    patient = _own_patient(work, Schedule, schedule_id)
    schedule = work.lock(Schedule, schedule_id)
    plan = [each for each in runs_of(work, patient) if each.protocol == schedule.protocol]
    if schedule not in plan:
        plan = [schedule]
    ids = {each.id for each in plan}
    _end(work, patient, plan, [e for e in open_assignments(work, patient) if e.schedule_id in ids])


def cancel_assignment(work: Work, assignment_id: int) -> None:
    """Cancel one request if it is open, and audit it.

    Refuses if the actor may not see the request's patient.
    """
    patient = _own_patient(work, Assignment, assignment_id)
    _end(work, patient, [], [e for e in open_assignments(work, patient) if e.id == assignment_id])


def _own_patient(work: Work, table: type[Schedule | Assignment], row_id: int) -> Patient:
    """Lock and return a schedule's or request's patient, if the actor may see them."""
    patient_id = work.first(select(table.patient_id).where(table.id == row_id))
    return hold(work, people.patient_numbered(work, patient_id or 0).id)


def _end(
    work: Work, patient: Patient, schedules: list[Schedule], requests: list[Assignment]
) -> int:
    """End these schedules, cancel these requests, and return how many there were in all."""
    for schedule in schedules:
        schedule.next_at = None
    for assignment in requests:
        close(work, assignment, "cancelled")
    if schedules or requests:
        work.audit("cancel", patient)
    return len(schedules) + len(requests)


def follow_up(table: type[Schedule | Assignment], work: Work, row_id: int) -> None:
    """Open the due requests and send the due reminders of this schedule's or request's patient.

    All that is due for the patient is done together, so that each person gets one prompt.
    """
    patient_id = work.first(select(table.patient_id).where(table.id == row_id))
    if patient_id:
        take_due(work, hold(work, patient_id))


def take_due(work: Work, patient: Patient) -> None:
    """Open the requests that a patient's schedules have due, and send due prompts and reminders.

    Each schedule moves on to its next day, or ends. A discharged patient's schedules and requests
    are cancelled instead, and only a clinician's request opens for a patient who has withdrawn.
    """
    if patient.discharged_at:
        cancel(work, patient)
    hours = hours_of(work, patient)
    due: list[tuple[Occurrence, Schedule]] = []
    for schedule in (each for each in running(work, patient) if each.steps):
        schedule.next_at = None
        for each in upcoming(schedule):
            if hours.on(each.day) > work.now:
                schedule.next_on = each.day
                schedule.next_at = hours.on(each.day)
                break
            due.append((each, schedule))
            schedule.next_on = each.day + _DAY
    _open_each(work, patient, due)
    fulfilment.settle(work, patient)
    reminders.send_due(work, patient)


def begin(work: Work, patient: Patient, schedule: Schedule) -> list[str]:
    """Set a protocol's schedule going from today, and return the time points that it leaves out.

    A time point whose day is past is asked for the questionnaires whose windows are still open.
    The next one is asked ahead of its day if its step states a window, and that is open. The
    caller then calls `take_due`, which sends the prompts.
    """
    hours = hours_of(work, patient)
    today = hours.day_of(work.now)
    steps = steps_of(schedule)
    start = schedule.starts_on
    past = list(takewhile(lambda each: each.day < today, occurrences(steps, start, start)))
    still_open = {
        (flow, window.day)
        for flow in asked_by(work, [flow for step in steps for flow in step.flows])
        for window in windows_of(fulfilment.steps_asking(work, steps, flow), start, today)
        if window.holds(today)
    }
    due = []
    left_out = []
    for each in past:
        asked = asked_by(work, list(each.flows))
        flows = {flow for flow in asked if (flow, each.day) in still_open}
        if flows:
            due.append(each if flows == asked else each._replace(flows=tuple(sorted(flows))))
        if flows != asked:
            left_out.append(point_name(each.time_point, schedule.counts_from, schedule.role))
    schedule.next_on = today
    first = next(upcoming(schedule), None)
    stated = windows_of([step for step in steps if step.window], start, today)
    if first and any(each.day == first.day and each.holds(today) for each in stated):
        due += takewhile(lambda each: each.day == first.day, upcoming(schedule))
        schedule.next_on = first.day + _DAY
    schedule.next_at = hours.on(schedule.next_on)
    _open_each(work, patient, [(each, schedule) for each in due])
    return list(dict.fromkeys(left_out))


def _open_each(work: Work, patient: Patient, due: list[tuple[Occurrence, Schedule]]) -> None:
    """Open the requests for these occurrences. After a withdrawal, only a clinician's opens."""
    if due and has_withdrawn(work, patient):
        due = [(each, schedule) for each, schedule in due if schedule.role == "clinician"]
    # The largest of a day comes last, and replaces any that it contains.
    due.sort(key=lambda pair: (pair[0].day, len(asked_by(work, list(pair[0].flows)))))
    for occurrence, schedule in due:
        _open(work, patient, schedule, occurrence)


def _open(work: Work, patient: Patient, schedule: Schedule, occurrence: Occurrence) -> None:
    """Open the request for one occurrence, and close the older ones whose instruments it includes.

    They close as missed, or as cancelled if due the same day. The new request is overdue at once if
    it replaces an overdue one, or a missed one that had been prompted. One that opens ahead of
    its day replaces none.
    """
    hours = hours_of(work, patient)
    older = open_assignments(work, patient)
    new = Assignment(
        patient_id=patient.id,
        schedule_id=schedule.id,
        time_point=occurrence.time_point
        if schedule.protocol or "every" in schedule.steps[0]
        else "",
        flows=list(occurrence.flows),
        role=schedule.role,
        due_at=min(hours.on(occurrence.day), work.now),
        prompt_at=work.now,
    )
    work.add(new)
    for old in older:
        if old.role != new.role or not asked_by(work, old.flows) <= asked_by(work, new.flows):
            continue
        is_under_way = old.role == "clinician" and old.conversation_id
        if is_under_way or occurrence.day > hours.day_of(work.now):
            continue
        is_same_day = hours.day_of(old.due_at) >= occurrence.day
        close(work, old, "cancelled" if is_same_day else "missed")
        if old.overdue_at:
            new.overdue_at = old.overdue_at
            new.digest_at = old.digest_at
            old.digest_at = None
        elif old.prompts and not is_same_day:
            reminders.mark_overdue(work, new)
