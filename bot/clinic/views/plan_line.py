"""A patient's plan as a line of time points, each with what became of it."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from sqlmodel import col

from bot.clinic.editions import current_instruments, missing_among
from bot.clinic.follow_up.schedules import runs_of, steps_of
from bot.clinic.follow_up.windows import is_rankin
from bot.clinic.hours import hours_of
from bot.clinic.outcomes.participants import participants
from bot.clinic.outcomes.placing import Placed, Status, in_order, place
from bot.clinic.transaction import Work
from bot.language import N_
from bot.store.people import Patient

Standing = Status | Literal["partly_done", "due"]
_WORDS: dict[Standing, str] = {
    "done": N_("Answered"),
    "partly_done": N_("Partly answered"),
    "late": N_("Answered late"),
    "missed": N_("Missed"),
    "declined": N_("Declined"),
    "withdrawn": N_("Withdrawn"),
    "died": N_("Died"),
    "stopped": N_("Stopped"),
    "due": N_("Due now"),
    "not_yet_due": N_("To come"),
}
_MOST = 9  # a plan that repeats is shown around today
_MOST_AHEAD = 3


@dataclass(frozen=True)
class PlanPoint:
    """One time point of a patient's plan, over all its questionnaires."""

    time_point: str
    day: dt.date | None  # None while the day that it counts from is not known
    standing: Standing
    interview_id: int | None  # of its result

    @property
    def word(self) -> str:
        """The untranslated word for how this time point stands, such as done or missed."""
        return _WORDS[self.standing]


def plan_line(work: Work, patient: Patient) -> list[PlanPoint]:
    """Return the time points of a patient's protocols by day: at most nine, around today."""
    flows = [flow for run in runs_of(work, patient) for s in steps_of(run) for flow in s.flows]
    missing = missing_among(work, flows)
    known = [flow for flow in dict.fromkeys(flows) if flow not in missing]
    today = hours_of(work, patient).day_of(work.now)
    by_point = defaultdict[tuple[dt.date, str], list[Placed]](list)
    for instrument in current_instruments(work, known) if known else ():
        for who in participants(work, instrument, col(Patient.id) == patient.id).values():
            for each in place(who, today, is_rankin=is_rankin(instrument)):
                is_not_asked = instrument.once and who.results and not each.on_time
                if each.due and not is_not_asked:
                    by_point[each.due.window.day, each.time_point].append(each)
    keys = sorted(by_point, key=lambda key: (key[0], in_order(key[1])))
    past = sum(day <= today for day, _point in keys)
    shown = keys[: max(past + _MOST_AHEAD, _MOST)][-_MOST:]
    points = [_point(by_point[key], today) for key in shown]
    # A discharge whose day is not known yet still comes straight after the admission.
    return sorted(points, key=lambda e: in_order(e.time_point)[0] > 0)


def _point(placed: list[Placed], today: dt.date) -> PlanPoint:
    """Join how each questionnaire stands at one time point."""
    first = placed[0]
    assert first.due is not None
    window = first.due.window
    results = [
        result for each in placed for result in (*each.on_time.values(), each.late) if result
    ]
    statuses = {each.status for each in placed}
    standing: Standing = first.status
    if statuses <= {"done", "late"}:
        standing = "late" if "late" in statuses else "done"
    elif statuses & {"done", "late"}:
        standing = "partly_done"
    elif "not_yet_due" in statuses:
        standing = "due" if window.day <= today else "not_yet_due"
    interview_id = results[0].interview_id if results else None
    return PlanPoint(
        first.time_point, window.day if window.is_known else None, standing, interview_id
    )
