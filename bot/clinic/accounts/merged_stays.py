"""Joins the stays in hospital of two records that are being merged."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bot.clinic import stays
from bot.clinic.stays import StayDetails
from bot.errors import RefusedError


@dataclass(frozen=True)
class Joined:
    """Two records' stays as one list, and those that did not fit into it."""

    stays: list[StayDetails]
    left_over: list[StayDetails]


def joined(preferred: Sequence[StayDetails], others: Sequence[StayDetails]) -> Joined:
    """Return the stays of both records, each once.

    One of the `others` is left over if it contradicts the days or the ward of a `preferred` one.
    """
    found = list(preferred)
    left_over = []
    for stay in others:
        same = stays.same_stay(found, stay)
        ward = (same and same.ward) or stay.ward
        try:
            found = stays.with_stay(found, replace(stay, ward=ward))
        except RefusedError:
            left_over.append(stay)
            continue
        if stay.ward not in ("", ward):
            left_over.append(stay)
    return Joined(found, left_over)


def is_discharge_disputed(kept: Sequence[StayDetails], other: Sequence[StayDetails]) -> bool:
    """Return whether the day of discharge depends on which record's stays are preferred.

    It does not when one record has a readmission that the other lacks.
    """
    both_ways = (joined(kept, other).stays, joined(other, kept).stays)
    return len({each[-1].discharged_on for each in both_ways if each}) > 1
