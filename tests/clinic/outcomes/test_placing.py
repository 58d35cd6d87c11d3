"""Windows and time points, with the expected days worked out by hand from the manual's rules."""

import datetime as dt

import pytest
from sqlalchemy import true
from sqlmodel import delete

from bot.clinic import people
from bot.clinic.follow_up import protocol_runs
from bot.clinic.follow_up.protocols import Step
from bot.clinic.follow_up.windows import windows_of
from bot.clinic.outcomes.counting import Period, outcomes_of
from bot.clinic.stored_scores import rebuild_scores
from bot.store.records import Answer, SittingScores
from tests.reports.forms import numbered, store
from tests.ward import START

DAY_0 = START.date()
GRADE_2 = {"mrs_1": 1, "mrs_2": 0}
GRADE_3 = {"mrs_1": 0, "mrs_4": 1}


def day(n):
    return DAY_0 + dt.timedelta(days=n)


def spans(*steps):
    found = windows_of([Step(flows=("phq9",), **each) for each in steps], DAY_0, day(20))
    return [((each.opens - DAY_0).days, (each.closes - DAY_0).days) for each in found]


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ([{"at": ["0d", "4w"]}, {"at": ["12w"]}], [(-13, 14), (15, 56), (57, 112)]),
        ([{"at": ["90d"]}], [(46, 135)]),
        ([{"at": ["0d"]}], [(-6, 7)]),
        ([{"every": "1w"}], [(4, 10), (11, 17), (18, 24)]),
        ([{"at": ["4w"], "window": {"before": "3d", "after": "1w"}}], [(25, 35)]),
    ],
)
def test_a_window_reaches_half_way_to_each_neighbour_unless_it_is_given(steps, expected):
    assert spans(*steps) == expected


def figures(ward, flow, on_day):
    ward.clock.now = START + dt.timedelta(days=on_day)
    with ward.work(read_only=True) as work:
        found = outcomes_of(work, ward.clinic.library.instrument(flow), true(), Period())
    return {each.time_point: each for each in found.figures}


def phq9(total):
    return numbered("phq9", *(min(3, max(0, total - 3 * n)) for n in range(9)))


def on_protocol(ward, *codes):
    for code in codes:
        ward.enrol(code)
        with ward.work() as work:
            protocol_runs.follow_protocol(work, people.patient_called(work, code), "stroke", DAY_0)


def test_an_answer_counts_in_the_window_of_its_day_and_the_nearest_one_wins(ward, doctor):
    on_protocol(ward, "P1", "P2")
    for code, on, total in [("P1", 31, 14), ("P1", 70, 9), ("P1", 85, 4), ("P2", 85, 12)]:
        store(ward, "phq9", phq9(total), code, on)
    found = figures(ward, "phq9", 140)
    assert (found["1m"].values, found["1m"].missing) == ({1: 14}, [2])
    assert found["3m"].values == {1: 4, 2: 12}
    assert (found["3m"].change.mean, found["3m"].change.better) == (-10, [1])
    assert found["3m"].recovery.remitted == [1]
    assert "6m" not in found


def test_everyone_with_a_stroke_counts_once_at_90_days(ward, doctor):
    for code, died in [("P1", None), ("P2", 40), ("P3", None), ("P4", 106)]:
        ward.enrol(code)
        with ward.work() as work:
            patient = people.patient_called(work, code)
            patient.stroke_on, patient.died_on = DAY_0, died and day(died)
    store(ward, "mrs", GRADE_3, "P1", 90, respondent="caregiver")
    store(ward, "mrs", GRADE_2, "P1", 75)
    store(ward, "mrs", GRADE_2, "P3", 106)
    assert figures(ward, "mrs", 105)["90d"].values == {1: 2}
    [found] = figures(ward, "mrs", 110).values()
    assert (found.values, found.missing, found.mean) == ({1: 2, 2: 6}, [3, 4], None)
    assert found.counts == {"0": 0, "1": 0, "2": 1, "3": 0, "4": 0, "5": 0, "6": 1}


def test_stored_scores_follow_a_later_answer_and_can_be_rebuilt(ward, doctor):
    ward.enrol("P1")
    store(ward, "pain", {"pain": 3}, time_point="4w")
    assert [rebuild_scores(ward.clinic, ["pain"]) for _time in range(2)] == [1, 0]
    with ward.work() as work:
        work.append(Answer, **work.get(Answer, 1).model_dump(exclude={"id"}) | {"code": "5"})
    assert figures(ward, "pain", 1)["4w"].values == {1: 5}
    assert rebuild_scores(ward.clinic, ["pain"]) == 1
    assert figures(ward, "pain", 1)["4w"].values == {1: 5}
    with ward.work() as work:
        work.session.exec(delete(SittingScores))
    assert figures(ward, "pain", 1)["4w"].values == {1: 5}


def test_weeks_and_days_of_one_length_are_one_time_point(ward, doctor):
    for code, point in [("P1", "28d"), ("P2", "4w")]:
        ward.enrol(code)
        store(ward, "pain", {"pain": 3}, code, time_point=point)
    assert {point: each.n for point, each in figures(ward, "pain", 1).items()} == {"4w": 2}


def test_a_skipped_grade_does_not_hide_one_that_was_given(ward, doctor):
    ward.enrol("P1")
    with ward.work() as work:
        people.patient_called(work, "P1").stroke_on = DAY_0
    store(ward, "mrs", {"mrs_grade": "skip"}, "P1", 90, respondent="clinician")
    store(ward, "mrs", {"mrs_1": "skip"}, "P1", 90)
    store(ward, "mrs", GRADE_2, "P1", 80)
    assert figures(ward, "mrs", 110)["90d"].values == {1: 2}


def test_those_whose_caregiver_was_asked_are_missing_though_no_caregiver_answered(ward, doctor):
    on_protocol(ward, "P1")
    ward.enrol("P2")
    with ward.work() as work:
        patient = people.patient_called(work, "P2")
        protocol_runs.follow_protocol(work, patient, "stroke", DAY_0, "caregiver")
    ward.clock.now = START + dt.timedelta(days=70)
    with ward.work(read_only=True) as work:
        found = outcomes_of(work, ward.clinic.library.instrument("phq9"), true(), Period())
    assert {each.respondent: each.missing for each in found.figures} == {
        "patient": [1],
        "caregiver": [1, 2],
    }
