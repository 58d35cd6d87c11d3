"""Results that fulfil a request without being given in its chat: on paper, or to a clinician."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from sqlmodel import col, select

from bot.clinic.editions import asked_by, edition_of
from bot.clinic.follow_up.assignments import close, hold
from bot.clinic.follow_up.protocols import Step
from bot.clinic.follow_up.windows import ADMISSION, DISCHARGE, Window, point_name, windows_of
from bot.clinic.hours import Hours, hours_of
from bot.clinic.interviews.next_questions import still_to_ask
from bot.clinic.interviews.request_status import being_asked, reopen
from bot.clinic.interviews.turns import nudge, take_back
from bot.clinic.interviews.withdrawal import has_withdrawn
from bot.clinic.outbox import rows
from bot.clinic.results import NOT_IN_ERROR
from bot.clinic.transaction import Clinic, Work
from bot.conversation.events import Nudge
from bot.conversation.phases import SAFETY
from bot.conversation.state import State
from bot.instruments.item import Role
from bot.reports.result import series_of
from bot.store.people import Conversation, Patient
from bot.store.queues import Outbox
from bot.store.records import Assignment, Interview, Schedule, Sitting

_DAY = dt.timedelta(days=1)
_SETTLED_AT_ONCE = 200
_MAY_BE_FULFILLED = ("open", "missed")


class _Given(NamedTuple):
    """A completed result that may fulfil a request."""

    sitting: Sitting
    interview: Interview
    day: dt.date

    @property
    def role(self) -> Role:
        """The role in whose series the result counts."""
        return series_of(self.sitting.respondent)


def steps_asking(work: Work, steps: Iterable[Step], flow: str) -> list[Step]:
    """Return the steps that ask for an instrument, alone or in a battery."""
    return [each for each in steps if flow in asked_by(work, list(each.flows))]


def is_for(request: Assignment, role: Role) -> bool:
    """Return whether someone in this role may answer a request."""
    return request.role == role or (request.role is None and role != "clinician")


@dataclass
class RequestWindows:
    """Finds the windows of one patient's requests, working out each schedule's only once."""

    work: Work
    hours: Hours
    _found: dict[tuple[int, str], dict[str, Window]] = field(default_factory=dict)

    def of(self, request: Assignment | None, flow: str) -> Window | None:
        """Return a request's window for one instrument, or None unless a protocol made it."""
        run = self.work.find(Schedule, request.schedule_id) if request else None
        if not (request and run and run.protocol):
            return None
        if (run.id, flow) not in self._found:
            steps = steps_asking(self.work, map(Step.model_validate, run.steps), flow)
            windows = windows_of(steps, run.starts_on, self.hours.day_of(self.work.now))
            self._found[run.id, flow] = {
                e.time_point: e._replace(
                    time_point=point_name(e.time_point, run.counts_from, run.role)
                )
                for e in windows
            }
        return self._found[run.id, flow].get(request.time_point)


def settle(work: Work, patient: Patient) -> None:
    """Work out afresh what a patient's results fulfil, and close or reopen requests to match.

    A chat that has not begun a request has its question replaced by what is left, which in quiet
    hours waits for the next prompt. The caller must `hold` the patient.
    """
    hours = hours_of(work, patient)
    given = _results(work, patient, hours)
    theirs = select(Assignment).where(
        Assignment.patient_id == patient.id,
        Assignment.status != "cancelled",
        col(Assignment.conversation_id).is_(None),
    )
    if not given:
        theirs = theirs.where(col(Assignment.fulfilled).is_not(None))
    requests = [
        each
        for each in work.all(theirs.order_by(col(Assignment.id)))
        if each.status in _MAY_BE_FULFILLED or each.fulfilled
    ]
    windows = RequestWindows(work, hours)
    asked = {each.id: asked_by(work, each.flows) for each in requests}
    found = defaultdict[int, list[_Given]](list)
    for result in given:
        asking = [each for each in requests if result.sitting.flow in asked[each.id]]
        for request in _fulfilled_by(result, asking, windows):
            found[request.id].append(result)
    for request in requests:
        _update(work, patient, request, found[request.id])


def settle_imported(clinic: Clinic, patient_ids: Collection[int], flows: set[str]) -> None:
    """Settle those of these patients who have an unanswered request for one of the instruments.

    Each has a transaction of their own, so that no one's turn waits. Any after the first 200 are
    left to the server's timers, to keep a large import quick.
    """
    query = select(col(Assignment.patient_id), col(Assignment.id), col(Assignment.flows)).where(
        col(Assignment.patient_id).in_(patient_ids), col(Assignment.status).in_(_MAY_BE_FULFILLED)
    )
    with clinic.work(read_only=True) as work:
        found = work.session.exec(query)
        one_each = {patient: key for patient, key, its in found if flows & asked_by(work, its)}
    ids = sorted(one_each.values())
    if ids[_SETTLED_AT_ONCE:]:
        with clinic.work() as work:
            later = col(Assignment.id).in_(ids[_SETTLED_AT_ONCE:])
            for request in work.all(select(Assignment).where(later)):
                request.settle_at = work.now
    for request_id in ids[:_SETTLED_AT_ONCE]:
        with clinic.work() as work:
            settle_patient_of(work, request_id)


def settle_patient_of(work: Work, request_id: int) -> None:
    """Lock and settle a request's patient, unless they have been erased, and clear its timer."""
    patient_id = work.first(select(Assignment.patient_id).where(Assignment.id == request_id))
    if patient_id:
        settle(work, hold(work, patient_id))
        work.get(Assignment, request_id).settle_at = None


def _results(work: Work, patient: Patient, hours: Hours) -> list[_Given]:
    """Return the results that staff entered or made, and those given to a replaced protocol run."""
    query = (
        select(Sitting, Interview)
        .join(Interview, col(Interview.id) == Sitting.interview_id)
        .outerjoin(Assignment, col(Assignment.id) == Interview.assignment_id)
        .outerjoin(Schedule, col(Schedule.id) == Assignment.schedule_id)
        .where(Sitting.patient_id == patient.id, Sitting.status == "completed", NOT_IN_ERROR)
        .where(
            (col(Sitting.origin) != "chat")
            | (col(Sitting.respondent) == "clinician")
            | col(Schedule.is_replaced)
        )
    )
    return [
        _Given(sitting, interview, hours.day_of(sitting.ended_at or sitting.started_at))
        for sitting, interview in work.session.exec(query).all()
    ]


def _fulfilled_by(
    result: _Given, requests: list[Assignment], windows: RequestWindows
) -> list[Assignment]:
    """Return the requests that a result fulfils, and link its interview to the nearest.

    An interview that has a request keeps it. A result at admission never fulfils a request for
    discharge, nor the other way round.
    """
    flow = result.sitting.flow

    def distance(request: Assignment) -> tuple[bool, int]:
        """Return a key that puts first the nearest time point for which the result is on time."""
        window = windows.of(request, flow)
        if window is None:
            return True, 0
        return not window.holds(result.day), abs((window.day - result.day).days)

    found = [each for each in requests if _is_in_time(result, each, windows)]
    if found and result.interview.assignment_id is None:
        result.interview.assignment_id = min(found, key=distance).id
    own = windows.of(windows.work.find(Assignment, result.interview.assignment_id), flow)
    point = own.time_point if own and own.holds(result.day) else None
    if result.sitting.time_point in (ADMISSION, DISCHARGE):
        point = result.sitting.time_point
    if point not in (ADMISSION, DISCHARGE):
        return found
    # In a short stay the two windows overlap, and one assessment cannot be both.
    other = DISCHARGE if point == ADMISSION else ADMISSION
    return [e for e in found if (w := windows.of(e, flow)) is None or w.time_point != other]


def _is_in_time(result: _Given, request: Assignment, windows: RequestWindows) -> bool:
    """Return whether a result is from the request's point of view, and falls in its window.

    A request outside a protocol has the days from its own until it closed. A late result ends the
    asking too, unless the request had been given up as missed.
    """
    if not is_for(request, result.role) or result.sitting.id <= (request.after_sitting or 0):
        return False
    day_of = windows.hours.day_of
    window = windows.of(request, result.sitting.flow)
    if window and (window.holds(result.day) or request.status == "missed"):
        return window.holds(result.day)
    opens = window.opens if window else day_of(request.due_at)
    last = day_of(request.closed_at) if request.closed_at else dt.date.max
    return opens <= result.day <= (last - _DAY if request.status == "missed" else last)


def _update(work: Work, patient: Patient, request: Assignment, results: list[_Given]) -> None:
    """Store which of a request's flows these results fulfil, and act on any change.

    A done request is asked again if a flow that it needs has lost its result. Any other is closed
    as done once a role has nothing left to answer. Failing that, an open one asks only what is
    left.
    """
    before = set(request.fulfilled or ())
    flows = {each.sitting.flow for each in results}
    if flows == before:
        return
    request.fulfilled = sorted(flows)
    left = still_to_ask(work, request)
    if request.status == "done":
        if (before - flows) & {each.id for each in left}:
            ask_again(work, patient, request)
        return
    roles = {each.role for each in results}
    finished = [role for role in roles if not any(each.is_for(role) for each in left)]
    if finished:
        close(work, request, "done")
        take_back_answered(work, request, finished[0])
    elif request.status == "open":
        _ask_what_is_left(work, request)


def _ask_what_is_left(work: Work, request: Assignment) -> None:
    """Start a request afresh in each chat that holds it, has not begun, and would ask otherwise."""
    left = still_to_ask(work, request)
    for conversation, state in being_asked(work, request.patient_id):
        held = state.request
        if not held or held.assignment != request.id or state.has_begun:
            continue
        editions = [edition_of(work, each) for each in left if each.is_for(conversation.role)]
        if state.underlying not in SAFETY and list(held.editions) != editions:
            _withdraw_question(work, conversation)
            hours = hours_of(work, work.get(Patient, request.patient_id))
            is_daytime = hours.after_quiet(work.now) == work.now
            nudge(work, conversation, Nudge("assigned"), in_chat=is_daytime)


def _withdraw_question(work: Work, conversation: Conversation) -> None:
    """End a chat's open questions, and drop its unsent screens.

    An edit that takes the buttons off an earlier screen is still sent.
    """
    live = f"{conversation.id}:{State.model_validate(conversation.state).screen}"
    rows.drop_screens(work, conversation, (col(Outbox.kind) != "edit") | (Outbox.screen == live))
    take_back(work, [conversation])


def ask_again(work: Work, patient: Patient, request: Assignment) -> None:
    """Reopen a request that was done, because a result of it no longer counts.

    It is cancelled instead if the patient is discharged or has withdrawn, or it was for one chat
    alone. It is marked as missed if a later request asks the same.
    """
    is_barred = request.role != "clinician" and has_withdrawn(work, patient)
    if patient.discharged_at or request.conversation_id or is_barred:
        close(work, request, "cancelled")
    elif _is_asked_since(work, request):
        close(work, request, "missed")
    else:
        reopen(work, request)


def _is_asked_since(work: Work, request: Assignment) -> bool:
    """Tell whether a later request asks for all that this one did."""
    later = select(Assignment).where(
        Assignment.patient_id == request.patient_id,
        Assignment.role == request.role,
        Assignment.status != "cancelled",
        (col(Assignment.role).is_distinct_from("clinician"))
        | col(Assignment.conversation_id).is_(None),
        Assignment.id > request.id,
        Assignment.due_at > request.due_at,
    )
    asked = asked_by(work, request.flows)
    return any(asked <= asked_by(work, each.flows) for each in work.all(later))


def take_back_answered(work: Work, request: Assignment, role: Role) -> None:
    """Withdraw a request's questions from the chats, now that an entry has answered it.

    Another kind of respondent who has begun may finish, and no safety question is cut short.
    """
    asked = [
        conversation
        for conversation, state in being_asked(work, request.patient_id)
        if state.request and state.request.assignment == request.id
        if state.underlying not in SAFETY
        if not state.has_begun or series_of(state.respondent) == role
    ]
    for conversation in asked:
        _withdraw_question(work, conversation)
