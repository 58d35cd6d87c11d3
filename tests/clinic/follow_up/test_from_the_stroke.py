"""A protocol that counts from the day of the stroke. Today is 5 March 2026."""

import datetime as dt

import pytest

from bot.clinic.accounts.contact_details import set_details
from bot.clinic.follow_up import protocol_runs
from bot.errors import RefusedError
from bot.store.records import Schedule
from tests.clinic.follow_up.test_schedules import act, points

pytestmark = pytest.mark.usefixtures("patient")
day = dt.date.fromisoformat


def follow(ward, stroke=None):
    act(ward, protocol_runs.follow_protocol, "three_months", None, None, stroke and day(stroke))


def correct(ward, stroke):
    act(ward, lambda work, patient: set_details(work, patient, stroke_on=stroke and day(stroke)))


def planned(ward):
    return [(each.protocol, str(each.next_on)) for each in ward.rows(Schedule) if each.next_at]


def test_each_protocol_moves_with_its_own_day_alone(ward):
    with pytest.raises(RefusedError, match="day of the stroke"):
        follow(ward)
    follow(ward, "2026-02-01")
    act(ward, protocol_runs.follow_protocol, "stroke", day("2026-03-01"))
    assert planned(ward) == [("three_months", "2026-05-02"), ("stroke", "2026-03-08")]
    correct(ward, "2026-02-11")
    act(ward, protocol_runs.count_from, day("2026-03-02"))
    assert planned(ward) == [("three_months", "2026-05-12"), ("stroke", "2026-03-09")]
    for wrong, cause in ((None, "day of the stroke"), ("2026-04-01", "future")):
        with pytest.raises(RefusedError, match=cause):
            correct(ward, wrong)


@pytest.mark.parametrize("move", [correct, follow])
def test_a_correction_asks_late_rather_than_never_and_takes_back_what_came_early(ward, move):
    follow(ward, "2026-02-01")
    move(ward, "2025-11-01")
    assert (points(ward), planned(ward)) == ([("90d", "open")], [])
    move(ward, "2026-01-01")
    assert points(ward) == [("90d", "cancelled")]
    assert planned(ward) == [("three_months", "2026-04-01")]
