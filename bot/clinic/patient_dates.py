"""The rules for a patient's dates of birth, stroke, admission, discharge and death.

They hold in files, in the console and in the commands. Only a date that changes is refused, so a
record that already holds odd dates can still be edited and merged.
"""

import datetime as dt
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from sqlmodel import col, select

from bot.clinic.hours import hours_of, latest_today
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Patient
from bot.store.records import Sitting

Dates = Mapping[str, dt.date | None]  # by the names in `DATE_FIELDS`

DATE_FIELDS = ("born_on", "stroke_on", "home_since", "died_on")
IN_PERSON = ("patient", "assisted")  # the respondents who must be alive to answer

# Hospital systems write 1900-01-01, or a day near it, for a date that no one knows.
_FIRST_BIRTH = dt.date(1905, 1, 1)
_LONGEST_PLANNED = dt.timedelta(days=366)
_LONGEST_AGO = dt.timedelta(days=36_500)
_IS_CHECKING = "is_checking_dates"
# Each pair of dates that must be in this order.
_ORDER = {
    ("born_on", "stroke_on"): N_("The stroke ({day}) cannot be before the birth ({other})."),
    ("born_on", "home_since"): N_("The discharge ({day}) cannot be before the birth ({other})."),
    ("born_on", "admitted_on"): N_("The admission ({day}) cannot be before the birth ({other})."),
    ("admitted_on", "home_since"): N_(
        "The discharge ({day}) cannot be before the admission ({other})."
    ),
    ("admitted_on", "died_on"): N_("The death ({day}) cannot be before the admission ({other})."),
    ("born_on", "died_on"): N_("The death ({day}) cannot be before the birth ({other})."),
    ("stroke_on", "died_on"): N_("The death ({day}) cannot be before the stroke ({other})."),
    ("home_since", "died_on"): N_(
        "The death ({day}) cannot be before the discharge ({other}). Correct one of them."
    ),
}


@dataclass(frozen=True)
class DateMistake:
    fields: tuple[str, ...]  # the dates that it concerns, the latest in life last
    cause: RefusedError


def dates_of(patient: Patient) -> Dates:
    """Return a patient's dates of birth, stroke, discharge and death, by field name."""
    return {name: getattr(patient, name) for name in DATE_FIELDS}


def is_placeholder_birth(day: dt.date) -> bool:
    """Return whether a date is so early that it must mean "not known"."""
    return day < _FIRST_BIRTH


def check_form_day(work: Work, patient: Patient, day: dt.date, respondent: str) -> None:
    """Refuse a form dated in the future or before birth, or the patient's own after death."""
    if day > work.now.astimezone(work.zone_of(patient)).date():
        raise RefusedError(N_("{date} is in the future."), date=day)
    if patient.born_on and day < patient.born_on:
        cause = N_("The form ({day}) is dated before the patient’s birth ({other}).")
        raise RefusedError(cause, day=day, other=patient.born_on)
    if patient.died_on and day > patient.died_on and respondent in IN_PERSON:
        cause = N_(
            "The patient’s own form ({day}) is dated after their death ({other}). "
            "Check the ID, the date and who answered."
        )
        raise RefusedError(cause, day=day, other=patient.died_on)


def time_on(work: Work, patient: Patient, day: dt.date) -> dt.datetime:
    """Return the time that stands for a form's day: noon where the patient is, or now if sooner."""
    noon = dt.datetime.combine(day, dt.time(12), work.zone_of(patient))
    return min(work.now, noon.astimezone(dt.UTC))


def check_discharge(day: dt.date, today: dt.date) -> None:
    """Refuse a day of discharge that is more than a year ahead, or a century ago."""
    if not today - _LONGEST_AGO < day <= today + _LONGEST_PLANNED:
        raise RefusedError(N_("Please check the day of discharge: {day}."), day=day.isoformat())


def check_stay_dates(
    work: Work, admitted_on: dt.date | None, discharged_on: dt.date | None, dates: Dates
) -> None:
    """Refuse a stay's days if they are impossible, or outside the life that `dates` gives."""
    life = {name: dates.get(name) for name in ("born_on", "died_on")}
    refuse_mistakes(work, life, life | {"admitted_on": admitted_on, "home_since": discharged_on})


def new_mistakes(work: Work, before: Dates, after: Dates) -> list[DateMistake]:
    """Return the mistakes in the dates of `after` that involve a date changed from `before`."""
    changed = {name for name, day in after.items() if day != before.get(name)}
    given = {name: day for name, day in after.items() if day}
    today = latest_today(work)
    found = [*_impossible_days(given, today), *_out_of_order(given, today)]
    return [mistake for mistake in found if changed.intersection(mistake.fields)]


def _impossible_days(dates: Mapping[str, dt.date], today: dt.date) -> Iterator[DateMistake]:
    """Yield a mistake for each date that is impossible by itself."""
    for name, day in dates.items():
        try:
            _check_day(name, day, today)
        except RefusedError as cause:
            yield DateMistake((name,), cause)


def _check_day(name: str, day: dt.date, today: dt.date) -> None:
    """Refuse a date that is too late or too early for its field."""
    if name == "home_since":
        check_discharge(day, today)
    elif day > today:
        raise RefusedError(N_("{date} is in the future."), date=day.isoformat())
    elif is_placeholder_birth(day):
        cause = N_("{date} is too long ago. If the date is not known, leave it empty.")
        raise RefusedError(cause, date=day.isoformat())


def _out_of_order(dates: Mapping[str, dt.date], today: dt.date) -> Iterator[DateMistake]:
    """Yield a mistake for each pair of dates in an impossible order."""
    for (first, second), message in _ORDER.items():
        # A discharge that is only planned must not keep a death from being recorded.
        if first in dates and second in dates and dates[second] < dates[first] <= today:
            days = {"day": dates[second].isoformat(), "other": dates[first].isoformat()}
            yield DateMistake((first, second), RefusedError(message, **days))


@contextmanager
def checking_dates(work: Work, patient: Patient) -> Iterator[None]:
    """Refuse the block's changes if they leave the patient with an impossible date.

    A block inside another leaves the check to the outer one, so that a form can correct several
    dates at once.
    """
    if work.session.info.get(_IS_CHECKING):
        yield
        return
    before = dates_of(patient)
    work.session.info[_IS_CHECKING] = True
    try:
        yield
    finally:
        del work.session.info[_IS_CHECKING]
    refuse_mistakes(work, before, dates_of(patient))


def refuse_mistakes(work: Work, before: Dates, after: Dates) -> None:
    """Refuse a change that brings in an impossible date."""
    found = new_mistakes(work, before, after)
    if found:
        raise found[0].cause


def discharge_doubt(dates: Dates) -> RefusedError | None:
    """Return a warning if the discharge is dated before the stroke, or else None.

    It is not refused, because a second stroke makes that order possible.
    """
    stroke = dates.get("stroke_on")
    home = dates.get("home_since")
    if not (stroke and home and home < stroke):
        return None
    message = N_("The discharge ({day}) is before the stroke ({other}). Please check both dates.")
    return RefusedError(message, day=home.isoformat(), other=stroke.isoformat())


def death_doubt(work: Work, patient: Patient, died_on: dt.date | None) -> RefusedError | None:
    """Return a warning if the patient's own answers are dated after `died_on`, or else None.

    The death is recorded all the same, since the family may have used the patient's phone.
    """
    if died_on is None:
        return None
    own = select(Sitting.started_at).where(
        Sitting.patient_id == patient.id,
        Sitting.status == "completed",
        col(Sitting.respondent).in_(IN_PERSON),
        col(Sitting.error_at).is_(None),
    )
    last = work.first(own.order_by(col(Sitting.started_at).desc()))
    if last is None or hours_of(work, patient).day_of(last) <= died_on:
        return None
    message = N_(
        "The patient’s own answers of {day} are dated after the death ({other}). "
        "Correct the date of death, or mark the answers as entered in error."
    )
    day = hours_of(work, patient).day_of(last)
    return RefusedError(message, day=day.isoformat(), other=died_on.isoformat())


def date_warnings(work: Work, patient: Patient) -> list[RefusedError]:
    """Return everything in the patient's stored dates that a clinician should check."""
    dates = dates_of(patient)
    doubts = (discharge_doubt(dates), death_doubt(work, patient, patient.died_on))
    return [*(each.cause for each in new_mistakes(work, {}, dates)), *filter(None, doubts)]
