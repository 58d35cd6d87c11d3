"""Leaves one of each chat, schedule and request that two merged records both have."""

import datetime as dt
from collections.abc import Iterable

from bot.clinic import people, stays
from bot.clinic.accounts.merged_details import stricter_routes
from bot.clinic.follow_up import clinician_replies, invitations, protocol_runs, schedules
from bot.clinic.follow_up.assignments import close, close_own, open_assignments
from bot.clinic.follow_up.protocols import day_after
from bot.clinic.interviews.request_status import being_asked
from bot.clinic.outbox import routes
from bot.clinic.transaction import Work
from bot.store.people import Conversation, Patient
from bot.store.records import Assignment, Schedule

_ANY_DAY = dt.date(2000, 1, 1)  # from which to compare periods


def end_second_chats(work: Work, kept: Patient, other: Patient) -> list[Conversation]:
    """Revoke the duplicate chats of two records being merged, keeping the one used last.

    A revoked chat's own requests are cancelled, and its unread replies and caregiver entry move to
    the surviving chat. Return the surviving chats that gained unread replies.
    """
    live = [chat for each in (kept, other) for chat in people.live_conversations(work, each.id)]
    given_replies = {}
    for ended, living in _second_chats(live):
        invitations.revoke(work, ended)
        close_own(work, ended)
        if clinician_replies.move_unread(work, ended, living):
            given_replies[living.id] = living
        if ended.role == living.role == "caregiver":
            _carry_caregiver(work, ended, living)
    return list(given_replies.values())


def _second_chats(chats: Iterable[Conversation]) -> list[tuple[Conversation, Conversation]]:
    """Return (duplicate, survivor) for each duplicate chat. The survivor is the one used last.

    Two chats are duplicates if both are the patient's own, bedside ones aside, or if one person has
    both. A clinician's assessment is no duplicate of their chat as a respondent.
    """
    holders: dict[object, Conversation] = {}
    pairs = []
    for chat in sorted(chats, key=lambda each: each.active_at, reverse=True):
        places: list[object] = [(chat.person_id, chat.role == "clinician")]
        if chat.role == "patient" and not chat.bedside:
            places.insert(0, "patient")
        taken = [holders[place] for place in places if place in holders]
        if taken:
            pairs.append((chat, taken[0]))
        else:
            holders |= dict.fromkeys(places, chat)
    return pairs


def _carry_caregiver(work: Work, ended: Conversation, living: Conversation) -> None:
    """Link an ended chat's caregiver entry to the surviving chat, if that has none.

    The two chats' contact method choices are combined in either case.
    """
    before = routes.recipient_of(work, ended)
    after = routes.recipient_of(work, living)
    choices = stricter_routes(after.chooser.route_choices, before.chooser.route_choices)
    if before.caregiver and not after.caregiver:
        before.caregiver.conversation_id = living.id
    routes.recipient_of(work, living).chooser.route_choices = choices


def end_second_requests(work: Work, kept: Patient, other: Patient) -> None:
    """End the duplicate schedules and open requests of two records being merged.

    An ended schedule's requests pass to the surviving one, and a protocol's are cancelled if they
    are now too early. The kept record must have its final dates already.
    """
    successors: dict[int | None, int] = {}
    running = [*schedules.running(work, kept), *schedules.running(work, other)]
    for ended, successor in _second_schedules(running):
        ended.next_at = None
        ended.is_replaced = ended.protocol is not None
        successors[ended.id] = successor.id
        start = protocol_runs.starting_days(work, kept)[protocol_runs.start_of(ended)]
        if successor.starts_on in stays.earlier_days(work, kept):
            start = successor.starts_on  # it counts from an earlier stay, and will not move
        if ended.protocol and start:
            for run in (ended, successor):
                protocol_runs.cancel_early(work, work.get(Patient, run.patient_id), run, start)
    for ended, successor in _second_ended_runs(work, kept, other):
        ended.is_replaced = True
        if ended.starts_on == successor.starts_on:
            successors[ended.id] = successor.id
    for request in (*open_assignments(work, kept), *open_assignments(work, other)):
        request.schedule_id = successors.get(request.schedule_id, request.schedule_id)
    _end_twin_requests(work, kept, other)


def _second_schedules(both: Iterable[Schedule]) -> list[tuple[Schedule, Schedule]]:
    """Return (duplicate, survivor) for each schedule that the other record has too.

    The survivor is the more frequent, or else the first given.
    """
    first: dict[object, Schedule] = {}
    pairs = []
    for schedule in sorted(both, key=_after_one_period):
        successor = first.setdefault(_schedule_kind(schedule), schedule)
        if successor.patient_id != schedule.patient_id:
            pairs.append((schedule, successor))
    return pairs


def _second_ended_runs(
    work: Work, kept: Patient, other: Patient
) -> list[tuple[Schedule, Schedule]]:
    """Return (duplicate, survivor) for each ended run of a protocol that the other record has too.

    The survivor still runs, or else counts from the kept record's day, or else got further.
    """
    days = protocol_runs.starting_days(work, kept)

    def rank(run: Schedule) -> tuple[bool, bool, dt.date]:
        is_from_kept_day = run.starts_on == days[protocol_runs.start_of(run)]
        return run.next_at is not None, is_from_kept_day, run.next_on

    runs = [*schedules.runs_of(work, kept), *schedules.runs_of(work, other)]
    return _second_schedules(sorted(runs, key=rank, reverse=True))


def _after_one_period(schedule: Schedule) -> dt.date:
    """Return a key that sorts schedules from the most frequent to the least."""
    every = None if schedule.protocol else schedules.steps_of(schedule)[0].every
    return day_after(_ANY_DAY, every or "0d")


def _schedule_kind(schedule: Schedule) -> object:
    """Return a key that is equal for two schedules which ask for the same thing."""
    if schedule.protocol:
        return schedule.protocol, schedule.role, schedule.counts_from
    step = schedules.steps_of(schedule)[0]
    return frozenset(step.flows), schedule.role, None if step.every else schedule.starts_on


def _end_twin_requests(work: Work, kept: Patient, other: Patient) -> None:
    """Cancel one of each pair of identical open requests in the two records.

    One that has been begun stays, or else one that a chat is asking, or else the kept record's.
    """

    def kind(request: Assignment) -> object:
        """Return a key that is equal for requests which ask the same of the same people at once."""
        due_at = max(request.due_at, work.now)
        return frozenset(request.flows), request.role, request.conversation_id, due_at

    states = [state for p in (kept, other) for _chat, state in being_asked(work, p.id)]
    in_chats = [(s.request.assignment, s.has_begun) for s in states if s.request]

    def progress(request: Assignment) -> tuple[bool, bool]:
        """Return a key that ranks a request by how far it has got in the chats."""
        return (request.id, True) in in_chats, (request.id, False) in in_chats

    first = {kind(each): each for each in open_assignments(work, kept)}
    for request in open_assignments(work, other):
        twin = first.pop(kind(request), None)
        if twin:
            stays, goes = sorted((twin, request), key=progress, reverse=True)
            _combine_requests(stays, goes)
            close(work, goes, "cancelled")
            if any(goes.id == asked for asked, _has_begun in in_chats):
                stays.prompts = 0
                stays.prompt_at = work.now  # their question was taken back


def _combine_requests(stays: Assignment, goes: Assignment) -> None:
    """Update the surviving request with its duplicate's schedule, time point and overdue mark.

    It takes the schedule only if it has none. Within one schedule it takes the later time point.
    """
    if stays.schedule_id is None:
        stays.schedule_id = goes.schedule_id
        stays.time_point = goes.time_point
    elif stays.schedule_id == goes.schedule_id:
        points = (stays.time_point, goes.time_point)
        stays.time_point = max(points, key=lambda each: day_after(_ANY_DAY, each or "0d"))
    stays.overdue_at = stays.overdue_at or goes.overdue_at


def join_stopped_by_death(work: Work, kept: Patient, other: Patient) -> None:
    """Combine on the kept record both records' lists of what recording the death stopped.

    Duplicate chats and schedules are left out, so that undoing the death restores one of each.
    """
    stopped: dict[str, list[int]] = {}
    for patient in (kept, other):
        for kind, ids in (patient.stopped_by_death or {}).items():
            stopped.setdefault(kind, []).extend(ids)
    if "conversations" in stopped:
        chats = filter(None, (work.find(Conversation, n) for n in stopped["conversations"]))
        for ended, _living in _second_chats(chats):
            stopped["conversations"].remove(ended.id)
        runs = filter(None, (work.find(Schedule, n) for n in stopped["schedules"]))
        for second, _successor in _second_schedules(sorted(runs, key=lambda e: e.is_replaced)):
            stopped["schedules"].remove(second.id)
    kept.stopped_by_death = stopped or None
