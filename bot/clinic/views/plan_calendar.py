"""A plan as the calendar of an example patient, with the questions and minutes of each day."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from bot.clinic.editions import missing_among
from bot.clinic.follow_up.fulfilment import steps_asking
from bot.clinic.follow_up.protocols import Protocol, Start, occurrences
from bot.clinic.follow_up.windows import Window, windows_of
from bot.clinic.transaction import Work
from bot.instruments.item import Role
from bot.instruments.model import Instrument

_DAY = dt.timedelta(days=1)
_DAYS_AGO: dict[Start, int] = {"stroke": 21, "admission": 14, "discharge": 0, "enrolment": 0}
_LONGEST = 5 * 366 * _DAY
_MOST_DAYS = 60


@dataclass(frozen=True)
class CalendarDay:
    """What one respondent is asked on one day, and the days on which all of it is on time."""

    day: dt.date
    role: Role | None
    instruments: list[Instrument]
    opens: dt.date
    closes: dt.date

    @property
    def questions(self) -> int:
        """The most questions that they can be asked."""
        roles: Sequence[Role] = (self.role,) if self.role else ("patient", "caregiver")
        return max(sum(each.count(role) for each in self.instruments) for role in roles)

    @property
    def minutes(self) -> int:
        """How long all of the day's questionnaires take to answer."""
        return sum(each.minutes for each in self.instruments)


@dataclass(frozen=True)
class Calendar:
    """The first days of a plan."""

    starts: dict[Start, dt.date]  # the example patient's days that the plan counts from
    days: list[CalendarDay]
    goes_on: bool


def calendar_of(work: Work, protocol: Protocol) -> Calendar:
    """Return the calendar of a patient who goes home today, after two weeks on the ward."""
    today = work.now.astimezone(work.settings.zone).date()
    last = today + _LONGEST
    starts = {}
    goes_on = False
    due = defaultdict[tuple[dt.date, Role | None], dict[str, Window]](dict)
    for part in (each for each in protocol.parts() if each.steps):
        start = today - _DAYS_AGO[part.counts_from] * _DAY
        starts[part.counts_from] = start
        goes_on |= next(occurrences(part.steps, start, last + _DAY), None) is not None
        flows = [flow for step in part.steps for flow in step.flows]
        known = [flow for flow in flows if not missing_among(work, [flow])]
        for instrument in work.clinic.library.instruments(known):
            every = windows_of(steps_asking(work, part.steps, instrument.id), start, last)
            shown = list(takewhile(lambda each: each.day <= last, every))
            for window in shown[: 1 if instrument.once else _MOST_DAYS + 1]:
                due[window.day, part.role][instrument.id] = window
    days = [
        CalendarDay(
            day,
            role,
            work.clinic.library.instruments(windows),
            max(each.opens for each in windows.values()),
            min(each.closes for each in windows.values()),
        )
        for (day, role), windows in sorted(due.items(), key=lambda pair: pair[0][0])
    ]
    return Calendar(starts, days[:_MOST_DAYS], goes_on or len(days) > _MOST_DAYS)
