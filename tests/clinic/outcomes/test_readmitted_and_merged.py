"""Which stay and which run of a protocol count, after a readmission or a merge."""

import pytest

from bot.clinic import fields, people
from bot.clinic.accounts import merging
from bot.clinic.follow_up import protocol_runs, schedules, stay_changes
from bot.clinic.stays import StayDetails
from tests.clinic.follow_up.test_schedules import act
from tests.clinic.follow_up.test_time_points import TODAY, ago, line, paper, read, start

pytestmark = pytest.mark.usefixtures("patient")


def stay_and_come_back(ward, plan):
    """P1 leaves East today with a Barthel, and is admitted to West 20 days later."""
    act(ward, stay_changes.add_stay, StayDetails(ago(10), TODAY, "East"))
    if plan:
        start(ward, "ward", stroke=ago(30))
    paper(ward, "barthel", TODAY, "clinician")
    ward.wait(days=20)
    act(ward, stay_changes.add_stay, StayDetails(ago(-20), None, "West"), plan)


def test_an_earlier_stays_assessment_is_not_the_discharge_of_a_plan_started_again(ward):
    stay_and_come_back(ward, "restart")
    assert line(ward)[:2] == [("admission", "due"), ("discharge", "not_yet_due")]
    ward.wait(days=10)
    act(ward, stay_changes.add_stay, StayDetails(ago(-20), ago(-30)), "keep")
    ward.wait(days=10)
    assert line(ward)[:2] == [("admission", "missed"), ("discharge", "missed")]


@pytest.mark.parametrize(
    ("plan", "expected"), [(None, "East"), ("keep", "East"), ("stop", "East"), ("restart", "West")]
)
def test_outcomes_go_to_the_ward_of_the_stay_that_they_are_about(ward, plan, expected):
    stay_and_come_back(ward, plan)
    wards = read(ward, lambda work, _patient: fields.values_by_patient(work, "ward"))
    assert wards == {1: expected}


@pytest.mark.parametrize("kept_and_other", [(1, 2), (2, 1)])
def test_a_plan_that_was_stopped_on_the_double_does_not_hide_the_running_one(ward, kept_and_other):
    start(ward, "stroke", discharged=TODAY)
    expected = line(ward)
    ward.enrol("P2")
    with ward.work() as work:
        work.actor = people.clinician_called(work, "doctor")
        double = people.patient_called(work, "P2")
        protocol_runs.start_protocol(work, double, "stroke", TODAY)
        schedules.cancel(work, double)
        merging.merge(work, *kept_and_other)
    assert line(ward) == expected
