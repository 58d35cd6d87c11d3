"""The window of each time point: the days on which an answer is on time for it."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from bot.clinic.follow_up.protocols import Step, day_after, period_words
from bot.instruments.item import Role
from bot.instruments.model import Instrument
from bot.language import Words
from bot.store.records import DAY_NOT_KNOWN

ADMISSION = "admission"
DISCHARGE = "discharge"
NINETY_DAYS = "90d"
_DAY = dt.timedelta(days=1)
_ALONE = 14 * _DAY  # the gap to both neighbours of a first day that has none


class Window(NamedTuple):
    """A time point's day, and the first and last day on which an answer is on time."""

    time_point: str
    day: dt.date
    opens: dt.date
    closes: dt.date

    @property
    def is_known(self) -> bool:
        """Whether the day that it counts from has been given."""
        return self.day < DAY_NOT_KNOWN

    def holds(self, day: dt.date) -> bool:
        """Return whether an answer on this day is on time."""
        return self.opens <= day <= self.closes


def point_name(period: str, counts_from: str | None, role: Role | None) -> str:
    """Name a schedule's time point. Day 0 is "admission", or for a clinician "discharge"."""
    if period[:-1] == "0" and counts_from == "admission":
        return ADMISSION
    if period[:-1] == "0" and counts_from is None and role == "clinician":
        return DISCHARGE
    return period


def point_words(time_point: str, _: Words) -> str:
    """Return a time point's name in words, such as "At admission" or "3 months"."""
    named = {ADMISSION: _("At admission"), DISCHARGE: _("At discharge"), "": _("After a result")}
    if time_point in named:
        return named[time_point]
    return period_words(time_point, _) if int(time_point[:-1]) else _("Day 0")


def is_rankin(instrument: Instrument) -> bool:
    """Whether the instrument is the mRS, in which a recorded death is a grade."""
    return instrument.headline is not None and instrument.headline.on_death is not None


def rankin_window(stroke: dt.date) -> Window:
    """Return the window of the 90-day mRS, which is days 75 to 105 (Joint Commission CSTK-02)."""
    return Window(NINETY_DAYS, stroke + 90 * _DAY, stroke + 75 * _DAY, stroke + 105 * _DAY)


def windows_of(steps: Sequence[Step], start: dt.date, until: dt.date) -> list[Window]:
    """Return, in order, the windows of the steps that ask for one questionnaire.

    A step that repeats without end is followed until `until`. Unless its step says otherwise, a
    window reaches half-way to each neighbour, and the day in the middle belongs to the earlier.
    The start is the first time point's earlier neighbour, and a missing gap mirrors the other.
    """
    by_day: dict[dt.date, tuple[str, Step]] = {}
    for step in steps:
        for occurrence in step.occurrences(start):
            by_day[occurrence.day] = (occurrence.time_point, step)
            if step.every and not step.until and occurrence.day > until:
                break
    days = sorted(by_day)
    found = []
    for place, day in enumerate(days):
        time_point, step = by_day[day]
        before = day - (days[place - 1] if place else start)
        after = days[place + 1] - day if place + 1 < len(days) else before or _ALONE
        if step.window:
            opens = day_after(day, step.window.before, -1)
            closes = day_after(day, step.window.after)
        else:
            opens = day - (((before or after).days - 1) // 2) * _DAY
            closes = day + (after.days // 2) * _DAY
        found.append(Window(time_point, day, opens, closes))
    return found
