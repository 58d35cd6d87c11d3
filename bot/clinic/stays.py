"""A patient's stays in hospital, and the rules that keep them in order.

Only this module writes a `Stay`, and it keeps `Patient.home_since` equal to the latest stay's
discharge. It moves no protocol and audits nothing: its callers do.
"""

import datetime as dt
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import pairwise

from sqlalchemy import bindparam, insert, update
from sqlmodel import col, select

from bot.clinic.patient_dates import Dates, check_stay_dates
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.store.people import STAYS_IN_ORDER, Patient, Stay

_OVERLAP = N_("The stays {one} and {other} overlap.")


@dataclass(frozen=True)
class StayDetails:
    """What is known of one stay. A patient who is still in hospital has no discharge."""

    admitted_on: dt.date | None = None
    discharged_on: dt.date | None = None
    ward: str = ""

    @classmethod
    def of(cls, stay: Stay) -> "StayDetails":
        """Return a stored stay's days and ward."""
        return cls(stay.admitted_on, stay.discharged_on, stay.ward)

    @property
    def is_empty(self) -> bool:
        return not (self.admitted_on or self.discharged_on or self.ward)

    @property
    def first_day(self) -> dt.date:
        """The day by which stays are sorted. One with no day comes last."""
        return self.admitted_on or self.discharged_on or dt.date.max

    @property
    def days(self) -> str:
        """The two days in figures, for a refusal."""
        return f"{self.admitted_on or '…'} – {self.discharged_on or '…'}"

    def in_words(self, _: Words) -> str:
        """Describe the stay in one line."""
        parts = [
            self.admitted_on and _("Admitted {date}", date=_.date(self.admitted_on)),
            self.discharged_on and _("Left {date}", date=_.date(self.discharged_on)),
            self.admitted_on and not self.discharged_on and _("Still in hospital"),
            self.ward,
        ]
        return " · ".join(part for part in parts if part)


def stays_of(work: Work, patient: Patient) -> list[Stay]:
    """Return a patient's stays, the earliest first."""
    return work.all(select(Stay).where(Stay.patient_id == patient.id).order_by(*STAYS_IN_ORDER))


def latest_stay(work: Work, patient: Patient) -> Stay | None:
    """Return a patient's latest stay, or None if they have none."""
    return next(reversed(stays_of(work, patient)), None)


def details_of(work: Work, patient: Patient) -> list[StayDetails]:
    """Return the details of a patient's stays, the earliest first."""
    return details_by_patient(work, [patient])[patient.id]


def details_by_patient(work: Work, patients: Collection[Patient]) -> dict[int, list[StayDetails]]:
    """Return `details_of` for each of these patients, by id, in one query."""
    found: dict[int, list[StayDetails]] = {each.id: [] for each in patients}
    query = select(Stay).where(col(Stay.patient_id).in_(found)).order_by(*STAYS_IN_ORDER)
    for stay in work.all(query):
        found[stay.patient_id].append(StayDetails.of(stay))
    for patient in patients:
        # A program written against an earlier release sets `home_since` itself.
        if patient.home_since and not found[patient.id]:
            found[patient.id].append(StayDetails(discharged_on=patient.home_since))
    return found


def stay_lines(work: Work, patient: Patient, _: Words) -> dict[str, str]:
    """Return a patient's stays in words, by heading, unless `home_since` says all that is known."""
    theirs = details_of(work, patient)
    if theirs == [StayDetails(discharged_on=patient.home_since)]:
        return {}
    return {_("Stay {n}", n=n): each.in_words(_) for n, each in enumerate(theirs, 1)}


def earlier_days(work: Work, patient: Patient) -> set[dt.date]:
    """Return the days of admission and discharge of all a patient's stays but the latest.

    A plan that counts from one of them was kept as it was at a readmission.
    """
    earlier = stays_of(work, patient)[:-1]
    return {day for each in earlier for day in (each.admitted_on, each.discharged_on) if day}


def in_order(stays: Iterable[StayDetails]) -> list[StayDetails]:
    """Return one patient's stays sorted, without empty ones, or refuse them if two overlap.

    Only the first may lack its admission: two discharges alone are more likely a slip than two
    stays. A stay may begin on the day on which another ends.
    """
    given = (each for each in stays if not each.is_empty)
    ordered = sorted(given, key=lambda each: each.first_day)
    for earlier, later in pairwise(ordered):
        days = {"one": earlier.days, "other": later.days}
        begins = later.admitted_on or later.discharged_on
        if begins and earlier.discharged_on is None:
            cause = N_("The stay {one} has no discharge, so the stay {other} cannot follow it.")
            raise RefusedError(cause, **days)
        ends = earlier.discharged_on
        if begins and ends and (begins < ends or begins == earlier.admitted_on):
            raise RefusedError(_OVERLAP, **days)
        if later.admitted_on is None:
            cause = N_("The stays {one} and {other} differ. A readmission needs its admission day.")
            raise RefusedError(cause, **days)
    return ordered


def same_stay(stays: Sequence[StayDetails], given: StayDetails) -> StayDetails | None:
    """Return the one of these stays that `given` tells of, or None if it is a further stay."""
    for each in stays:
        if given.admitted_on and given.admitted_on == each.admitted_on:
            return each
    for each in stays:
        is_open_to_it = not (given.admitted_on and each.admitted_on)
        if is_open_to_it and given.discharged_on and given.discharged_on == each.discharged_on:
            return each
    return next((each for each in reversed(stays) if _complete_each_other(each, given)), None)


def _complete_each_other(one: StayDetails, other: StayDetails) -> bool:
    """Return whether two stays give no day twice, and together are in order."""
    if (one.admitted_on and other.admitted_on) or (one.discharged_on and other.discharged_on):
        return False
    first = one.admitted_on or other.admitted_on
    last = one.discharged_on or other.discharged_on
    return not (first and last) or first <= last


def with_stay(stays: Sequence[StayDetails], given: StayDetails) -> list[StayDetails]:
    """Return the stays with `given` added, or with its blanks filled if it is one of them.

    A given ward replaces the known one. Refuses another discharge for a known stay, or an overlap.
    """
    known = same_stay(stays, given)
    if known is None:
        return in_order([*stays, given])
    if len({known.discharged_on, given.discharged_on} - {None}) > 1:
        raise RefusedError(_OVERLAP, one=known.days, other=given.days)
    filled = StayDetails(
        known.admitted_on or given.admitted_on,
        known.discharged_on or given.discharged_on,
        given.ward or known.ward,
    )
    return in_order(filled if each is known else each for each in stays)


def check(work: Work, stay: StayDetails, dates: Dates) -> None:
    """Refuse a stay whose days are impossible, alone or beside the patient's `dates`."""
    check_stay_dates(work, stay.admitted_on, stay.discharged_on, dates)


def store(work: Work, patient: Patient, stays: Sequence[StayDetails]) -> None:
    """Make these, which are `in_order`, the patient's stays, and update `home_since`.

    A stored stay that is changed keeps its id. The caller must hold the patient.
    """
    stored = stays_of(work, patient)
    unchanged = {StayDetails.of(each) for each in stored}
    spare = [each for each in stored if StayDetails.of(each) not in stays]
    for details in (each for each in stays if each not in unchanged):
        row = spare.pop(0) if spare else Stay(patient_id=patient.id)
        work.add(row.sqlmodel_update(asdict(details)))
    for row in spare:
        work.session.delete(row)
    patient.home_since = stays[-1].discharged_on if stays else None


def store_first(work: Work, by_patient: Mapping[int, Sequence[StayDetails]]) -> None:
    """Do what `store` does for many patients who were just inserted, in two statements."""
    rows = [asdict(each) | {"patient_id": n} for n, theirs in by_patient.items() for each in theirs]
    work.write_each(insert(Stay), rows)
    copy = update(Patient).where(col(Patient.id) == bindparam("patient"))
    latest = {n: theirs[-1].discharged_on for n, theirs in by_patient.items() if theirs}
    work.write_each(copy, [{"patient": n, "home_since": day} for n, day in latest.items()])


def set_discharge(work: Work, patient: Patient, day: dt.date | None) -> None:
    """Set or clear the discharge of a patient's latest stay, adding a stay if they have none.

    Refuses a day before that stay's admission.
    """
    *earlier, latest = details_of(work, patient) or [StayDetails()]
    changed = replace(latest, discharged_on=day)
    if changed != latest and changed.admitted_on:
        check(work, changed, {})
    store(work, patient, in_order([*earlier, changed]))
