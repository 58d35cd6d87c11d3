"""Decides which of a patient's results counts at each time point. It knows no database."""

import datetime as dt
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from bot.clinic.follow_up.protocols import in_days
from bot.clinic.follow_up.windows import ADMISSION as ADMISSION
from bot.clinic.follow_up.windows import DISCHARGE as DISCHARGE
from bot.clinic.follow_up.windows import NINETY_DAYS, Window
from bot.instruments.item import Role
from bot.instruments.scoring import Number

# stopped: the clinic had ended the plan. not_yet_due: its window has not closed.
Status = Literal[
    "done", "late", "missed", "declined", "withdrawn", "died", "stopped", "not_yet_due"
]
_THREE_MONTHS = "3m"  # which is what trials call the mRS at 90 days
_RANKIN_ORDER: tuple[Role, ...] = ("clinician", "patient", "caregiver")


class Answered(NamedTuple):
    """A completed result, with no more than outcomes need of it."""

    sitting_id: int
    interview_id: int
    day: dt.date
    series: Role
    own_point: str  # as its paper form gave it, or ""
    asked_point: str  # of the request that it answered, or ""
    edition: str
    scores: dict[str, Number]
    rated: dict[str, float]  # empty unless the items were asked for


class Due(NamedTuple):
    """A time point at which a patient is to answer."""

    window: Window
    roles: tuple[Role, ...]  # whose answer it waits for
    is_stopped: bool = False  # the plan was ended before its day
    start: dt.date | None = None  # the day from which its plan counts


@dataclass(slots=True)
class Participant:
    """One patient, with all that decides their time points on one questionnaire."""

    patient_id: int
    died_on: dt.date | None = None
    withdrawn_on: dt.date | None = None
    declined_on: dt.date | None = None  # since then, everyone who joined has declined or stopped
    readmitted_on: dt.date | None = None  # the latest admission, if an earlier stay came before it
    due: list[Due] = field(default_factory=list)
    stay_windows: list[Window] = field(default_factory=list)  # place a result, but ask for none
    results: list[Answered] = field(default_factory=list)


class Placed(NamedTuple):
    """How one patient stands at one time point."""

    time_point: str
    status: Status
    due: Due | None  # None if only a result put them here
    on_time: dict[Role, Answered]  # the one that counts, for each point of view
    late: Answered | None = None  # meant for this time point, but outside its window


def place(who: Participant, today: dt.date, *, is_rankin: bool = False) -> list[Placed]:
    """Return how a patient stands at each time point at which they are due or have a result.

    A result counts at one time point only. For the mRS there is one point of view, chosen in the
    order clinician, patient, caregiver, and the window at 90 days comes before any other.
    """
    due = {each.window.time_point: each for each in who.due}
    on_time: dict[str, dict[Role, Answered]] = {}
    late: dict[str, Answered] = {}
    for result in who.results:
        point = _time_point_of(result, who, due, is_rankin)
        if not point or (point in due and _is_of_earlier_stay(result, who, due[point])):
            continue
        window = due[point].window if point in due else None
        if window and window.is_known and not window.holds(result.day):
            late[point] = _nearer(window, late.get(point), result)
            continue
        window = window or next((e for e in who.stay_windows if e.time_point == point), None)
        views = on_time.setdefault(point, {})
        views[result.series] = _nearer(window, views.get(result.series), result)
    found = []
    for point in due | on_time:
        views = on_time.get(point, {})
        if is_rankin and len(views) > 1:
            roles = [role for role in _RANKIN_ORDER if role in views]
            chosen = next((role for role in roles if views[role].scores), roles[0])
            views = {chosen: views[chosen]}
        status = _status(who, due.get(point), views, late.get(point), today)
        found.append(Placed(point, status, due.get(point), views, late.get(point)))
    return found


def _time_point_of(result: Answered, who: Participant, due: dict[str, Due], is_rankin: bool) -> str:
    """Return the time point that a result belongs to, on time or not, or "" if it has none.

    Its paper form's own word comes first, then the window in which its day falls, and last the
    request that it answered.
    """
    day = result.day
    if is_rankin and NINETY_DAYS in due:
        window = due[NINETY_DAYS].window
        if window.opens <= day <= window.closes:
            return NINETY_DAYS
    if is_rankin and result.own_point == _THREE_MONTHS and _THREE_MONTHS not in due:
        return NINETY_DAYS
    if result.own_point:
        return result.own_point
    around = [each.window for each in who.due if each.window.opens <= day <= each.window.closes]
    if not (around or result.asked_point):
        around = [each for each in who.stay_windows if each.opens <= day <= each.closes]
    if len(around) > 1:
        around.sort(key=lambda e: (e.time_point != result.asked_point, abs(e.day - day)))
    return around[0].time_point if around else result.asked_point


def _is_of_earlier_stay(result: Answered, who: Participant, due: Due) -> bool:
    """Whether a result is from before the readmission, and the time point's plan from after it."""
    if who.readmitted_on is None or due.window.holds(result.day):
        return False
    return result.day < who.readmitted_on <= (due.start or dt.date.max)


def _nearer(window: Window | None, held: Answered | None, new: Answered) -> Answered:
    """Return the result that is nearer the time point's day. On a tie or with no day, the first.

    One without a score, because questions were skipped, never displaces one that has a score.
    """
    if held is None:
        return new
    day = window.day if window else dt.date.min
    return min(held, new, key=lambda e: (not e.scores, abs(e.day - day), e.day, e.sitting_id))


def _status(
    who: Participant,
    due: Due | None,
    views: dict[Role, Answered],
    late: Answered | None,
    today: dt.date,
) -> Status:
    """Return what became of a time point, given the results that were placed there."""
    if due is None or not views.keys().isdisjoint(due.roles):
        return "done"
    closes = due.window.closes
    if who.died_on and who.died_on <= closes:
        return "died"
    if late and late.series in due.roles and today > closes:
        return "late"
    is_for_clinician = "clinician" in due.roles and len(due.roles) == 1
    if who.withdrawn_on and who.withdrawn_on <= closes and not is_for_clinician:
        return "withdrawn"
    if due.is_stopped:
        return "stopped"
    if today <= closes:
        return "not_yet_due"
    has_declined = who.declined_on and who.declined_on <= closes and not is_for_clinician
    return "declined" if has_declined else "missed"


def died_by_close(who: Participant, due: Due | None, today: dt.date) -> bool:
    """Whether a window has closed and the patient had died by then.

    With no grade in that window, their mRS there is the grade of death.
    """
    return due is not None and who.died_on is not None and who.died_on <= due.window.closes < today


def name_alike(everyone: Collection[Participant]) -> None:
    """Rename, in place, time points that are one period written in two ways, as `4w` and `28d`.

    A protocol's name is preferred to a paper form's, and then weeks to days.
    """
    planned = {each.window.time_point for who in everyone for each in who.due}
    named = {
        point
        for who in everyone
        for each in who.results
        for point in (each.own_point, each.asked_point)
    }
    chosen: dict[str, str] = {}
    renamed: dict[str, str] = {}
    for point in [*sorted(planned, key=_weeks_first), *sorted(named - planned, key=_weeks_first)]:
        name = chosen.setdefault(in_days(point), point)
        if name != point:
            renamed[point] = name

    def new(point: str) -> str:
        return renamed.get(point, point)

    for who in everyone if renamed else ():
        who.due = [
            each._replace(window=each.window._replace(time_point=new(each.window.time_point)))
            for each in who.due
        ]
        who.results = [
            each._replace(own_point=new(each.own_point), asked_point=new(each.asked_point))
            for each in who.results
        ]


def _weeks_first(time_point: str) -> tuple[bool, str]:
    """Return a sort key that puts periods in weeks before all others."""
    return not time_point.endswith("w"), time_point


def in_order(time_point: str) -> tuple[int, float, str]:
    """Return the sort key of a time point: admission, discharge, and then periods by length."""
    if time_point in (ADMISSION, DISCHARGE):
        return 0, 0, time_point
    days = {"d": 1, "w": 7, "m": 30.4}[time_point[-1]]
    return 1, int(time_point[:-1]) * days, time_point
