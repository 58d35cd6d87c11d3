"""When, in someone's own day, a message that can wait is sent."""

import datetime as dt
from dataclasses import dataclass
from zoneinfo import ZoneInfo

from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.settings import Settings
from bot.store.people import Patient

_PATIENTS_TIME = dt.time(10)
_DIGEST_TIME = dt.time(8)
_DAY = dt.timedelta(days=1)


@dataclass(frozen=True)
class Hours:
    """Someone's time zone, quiet hours and preferred time for messages."""

    zone: dt.tzinfo
    quiet: tuple[dt.time, dt.time]
    preferred: dt.time

    def day_of(self, at: dt.datetime) -> dt.date:
        """Return the local date of a moment."""
        return at.astimezone(self.zone).date()

    def on(self, day: dt.date) -> dt.datetime:
        """Return the usual sending time on this day."""
        return self._moment(day, self._usual)

    def next_day(self, at: dt.datetime) -> dt.datetime:
        """Return the usual sending time on the day after this moment."""
        return self.on(self.day_of(at) + _DAY)

    def next_usual(self, at: dt.datetime) -> dt.datetime:
        """Return the first usual sending time after this moment."""
        today = self.on(self.day_of(at))
        return today if today > at else self.next_day(at)

    def earliest(self, at: dt.datetime) -> dt.datetime:
        """Return the first moment from `at` on when a routine message may be sent.

        That is `at` itself, unless it is in the quiet hours or before that day's usual sending
        time. Then it is the next usual sending time.
        """
        is_early = at < self.on(self.day_of(at))
        is_quiet = self._is_quiet(at.astimezone(self.zone).time())
        return self.next_usual(at) if is_early or is_quiet else at

    def after_quiet(self, at: dt.datetime) -> dt.datetime:
        """Return this moment, or the end of the quiet hours in which it lies."""
        if not self._is_quiet(at.astimezone(self.zone).time()):
            return at
        today = self._moment(self.day_of(at), self.quiet[1])
        return today if today > at else self._moment(self.day_of(at) + _DAY, self.quiet[1])

    def after_waking(self, at: dt.datetime, period: dt.timedelta) -> dt.datetime:
        """Return when `period` will have passed since `at`, not counting quiet hours."""
        at = self.after_quiet(at)
        while at + period >= (night := self.next_quiet(at)):
            period -= night - at
            at = self.after_quiet(night)
        return at + period

    def next_quiet(self, at: dt.datetime) -> dt.datetime:
        """Return when the quiet hours next begin."""
        today = self._moment(self.day_of(at), self.quiet[0])
        return today if today > at else self._moment(self.day_of(at) + _DAY, self.quiet[0])

    @property
    def _usual(self) -> dt.time:
        """Return the preferred time, or the end of the quiet hours if it lies within them."""
        return self.quiet[1] if self._is_quiet(self.preferred) else self.preferred

    def _is_quiet(self, time: dt.time) -> bool:
        """Return whether a local time is in the quiet hours, which may run past midnight."""
        start, end = self.quiet
        return start <= time < end if start <= end else not end <= time < start

    def _moment(self, day: dt.date, time: dt.time) -> dt.datetime:
        """Return a local date and time in UTC."""
        return dt.datetime.combine(day, time, self.zone).astimezone(dt.UTC)


def hours_of(work: Work, patient: Patient) -> Hours:
    """Return the hours for messages to a patient, in the patient's time zone."""
    return patient_hours(work.settings, patient.timezone)


def patient_hours(settings: Settings, zone: str | None = None) -> Hours:
    """Return the hours, under these settings, of a patient in this time zone or the clinic's."""
    return Hours(ZoneInfo(zone) if zone else settings.zone, settings.quiet_hours, _PATIENTS_TIME)


def digest_hours(work: Work) -> Hours:
    """Return the clinicians' hours: the clinic's time zone, quiet hours and digest time."""
    return staff_hours(work.settings)


def staff_hours(settings: Settings) -> Hours:
    """Return the clinicians' hours under these settings."""
    return Hours(settings.zone, settings.quiet_hours, _DIGEST_TIME)


def latest_today(work: Work) -> dt.date:
    """Return today's date in the world's earliest time zone (UTC+14), so no local date is later."""
    return (work.now + dt.timedelta(hours=14)).date()


def past_day(work: Work, day: dt.date | None) -> dt.date | None:
    """Return the day unchanged, but refuse one that is in the future in every time zone."""
    if day and day > latest_today(work):
        raise RefusedError(N_("{date} is in the future."), date=day.isoformat())
    return day
