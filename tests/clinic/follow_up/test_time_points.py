"""Protocols with windows, several starting days and clinicians' steps. Today is 5 March 2026."""

import datetime as dt

import pytest

from bot.clinic import people, stays
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.follow_up import (
    assignments,
    fulfilment,
    in_error,
    protocol_runs,
    schedules,
    stay_changes,
)
from bot.clinic.interviews.next_questions import still_to_ask
from bot.clinic.views.plan_line import plan_line
from bot.clinic.views.worklist import worklist
from bot.errors import RefusedError
from bot.language import Words
from bot.spreadsheets.upload import Upload
from bot.store.records import Assignment, Schedule, Sitting
from tests.clinic.follow_up.test_schedules import act, points

pytestmark = pytest.mark.usefixtures("patient")
TODAY = dt.date(2026, 3, 5)
ITEMS = {
    "sleep": {"sleep": 2},
    "pain": {"pain": 2},
    "emotion": {"emotion": 2},
    "barthel": {f"barthel_{n}": 0 for n in range(1, 11)},
}


def ago(days):
    return TODAY - dt.timedelta(days=days)


def read(ward, reader):
    with ward.work() as work:
        work.actor = people.clinician_called(work, "doctor")
        return reader(work, people.patient_called(work, "P1"))


def start(ward, name, **days):
    def notes(work, patient):
        return protocol_runs.start_protocol(work, patient, name, **days).notes(Words("en"))

    return read(ward, notes)


def admit(ward, day):
    act(ward, stays.store, [stays.StayDetails(day)])


def paper(ward, flow, day, who="patient"):
    row = {"patient": "P1", "date": day, "respondent": who} | ITEMS[flow]
    text = ",".join(row) + "\n" + ",".join(map(str, row.values()))
    import_forms(ward.clinic, None, flow, Upload("forms.csv", text.encode()))


def left(ward):
    def ids(work, patient):
        asked = assignments.open_assignments(work, patient)
        return [[each.id for each in still_to_ask(work, request)] for request in asked]

    return read(ward, ids)


def line(ward):
    return [(each.time_point, each.standing) for each in read(ward, plan_line)]


def assessments(ward):
    due = read(ward, lambda work, _patient: worklist(work, Words("en")).shown("assessments"))
    return [(each.time_point, [instrument.id for instrument in each.left]) for each in due]


def mark_last_in_error(ward):
    last = ward.rows(Sitting)[-1].id
    read(ward, lambda work, _patient: in_error.mark_in_error(work, last, "Wrong sheet"))
    return last


@pytest.mark.parametrize(("day", "is_asked"), [(74, False), (75, True), (90, True), (105, True)])
def test_someone_enrolled_inside_the_window_is_asked_at_once_and_only_once(ward, day, is_asked):
    assert start(ward, "three_months", stroke=ago(day)) == []
    assert points(ward) == [("90d", "open")] * is_asked
    ward.wait(days=17)
    assert points(ward) == [("90d", "open")]


def test_time_points_whose_windows_have_closed_are_named(ward):
    with pytest.raises(RefusedError, match="already past"):
        start(ward, "three_months", stroke=ago(106))
    notes = start(ward, "stroke", discharged=ago(15))
    assert notes == ["Left out, because the window has closed: 1 week."]
    assert points(ward) == [("2w", "open")]


def test_a_wards_plan_waits_for_the_discharge_and_prompts_no_patient(ward, patient):
    admit(ward, ago(1))
    patient.shown.clear()
    assert start(ward, "ward", stroke=ago(3)) == ["Waits for the day of discharge."]
    assert assessments(ward) == [("admission", ["barthel", "icf17"])]
    assert line(ward) == [
        ("admission", "due"),
        ("discharge", "not_yet_due"),
        ("90d", "not_yet_due"),
    ]
    ward.wait(days=12)
    ward.deliver()
    assert not patient.shown
    assert not any(each.overdue_at for each in ward.rows(Assignment))
    act(ward, protocol_runs.count_from, ago(-11))
    assert assessments(ward) == [("discharge", ["barthel", "icf17"])]
    assert line(ward)[0] == ("admission", "missed")


def test_a_plan_is_cancelled_as_one_and_starting_it_twice_changes_nothing(ward):
    admit(ward, TODAY)
    start(ward, "ward")
    start(ward, "ward")
    assert (len(ward.rows(Schedule)), points(ward)) == (3, [("0d", "open")])
    last = ward.rows(Schedule)[-1].id
    read(ward, lambda work, _patient: schedules.cancel_schedule(work, last))
    assert not any(each.next_at for each in ward.rows(Schedule))
    assert points(ward) == [("0d", "cancelled")]


def test_a_clinicians_chat_fulfils_the_due_assessment(ward, doctor):
    admit(ward, TODAY)
    start(ward, "ward")
    doctor.type("/today")
    assert "Assessments due (barthel icf17)" in doctor.texts[-1]
    doctor.type("/assess P1 barthel").to_question().finish()
    assert assessments(ward) == [("admission", ["icf17"])]
    assert line(ward)[0] == ("admission", "partly_done")
    mark_last_in_error(ward)
    assert assessments(ward) == [("admission", ["barthel", "icf17"])]


def test_one_form_is_not_both_admission_and_discharge_nor_is_a_patients_a_clinicians(ward):
    admit(ward, ago(1))
    start(ward, "ward", discharged=ago(-1))
    paper(ward, "barthel", ago(1))
    assert [flows for _point, flows in assessments(ward)] == [["barthel", "icf17"]] * 2
    paper(ward, "barthel", ago(1), "clinician")
    assert assessments(ward) == [("admission", ["icf17"]), ("discharge", ["barthel", "icf17"])]


def test_paper_fulfils_its_part_and_the_chat_asks_the_rest(ward, patient):
    ward.assign("P1", "checkin")
    paper(ward, "pain", ago(1))
    assert left(ward) == [["sleep", "pain", "emotion"]]
    paper(ward, "sleep", TODAY)
    assert left(ward) == [["pain", "emotion"]]
    ward.deliver()
    patient.answer(1, 1).finish()
    assert [each.flow for each in ward.rows(Sitting) if each.origin == "chat"] == [
        "pain",
        "emotion",
    ]
    assert points(ward) == [("", "done")]


def test_reminders_end_with_the_last_form_and_begin_again_if_it_was_an_error(ward, patient):
    ward.assign("P1", "sleep")
    paper(ward, "sleep", TODAY)
    ward.deliver()
    patient.shown.clear()
    ward.wait(days=2)
    ward.deliver()
    assert (points(ward), patient.shown) == ([("", "done")], [])
    sitting = mark_last_in_error(ward)
    assert left(ward) == [["sleep"]]
    read(ward, lambda work, _patient: in_error.restore(work, sitting))
    assert points(ward) == [("", "done")]


def test_a_form_from_before_the_request_opened_counts_within_its_window(ward):
    start(ward, "stroke", discharged=ago(5))
    paper(ward, "sleep", ago(1))  # day 4, the first of the first week's window
    paper(ward, "pain", ago(2))
    ward.wait(days=3)
    assert left(ward) == [["pain", "emotion"]]


def test_asking_now_is_not_answered_by_a_form_that_was_there_already(ward):
    paper(ward, "sleep", TODAY)
    ward.assign("P1", "sleep")
    ward.wait(days=1)
    assert left(ward) == [["sleep"]]


def test_a_late_assessment_is_not_asked_again_and_the_line_leads_to_it(ward):
    admit(ward, TODAY)
    start(ward, "ward")
    ward.wait(days=5)
    paper(ward, "barthel", ago(-5), "clinician")
    assert assessments(ward) == [("admission", ["icf17"])]
    [first, *_rest] = read(ward, plan_line)
    assert first.interview_id == ward.rows(Sitting)[0].interview_id


def test_starting_a_protocol_again_does_not_ask_what_its_last_run_was_told(ward, patient):
    start(ward, "stroke", discharged=ago(8))
    ward.deliver()
    patient.answer(1, 1, 1).finish()
    start(ward, "stroke", role="patient")
    assert left(ward) == []
    assert line(ward)[:2] == [("1w", "done"), ("2w", "not_yet_due")]


def test_what_a_large_import_leaves_is_settled_by_the_timers(ward, monkeypatch):
    monkeypatch.setattr(fulfilment, "_SETTLED_AT_ONCE", 0)
    ward.assign("P1", "sleep")
    paper(ward, "sleep", TODAY)
    ward.wait(seconds=1)
    assert [(each.status, each.settle_at) for each in ward.rows(Assignment)] == [("done", None)]


def test_a_stay_starts_what_waited_for_it_and_a_readmission_starts_the_plan_again(ward):
    start(ward, "ward", stroke=ago(30))
    act(ward, stay_changes.add_stay, stays.StayDetails(ago(1)))
    assert [point for point, _flows in assessments(ward)] == ["admission"]
    act(ward, stay_changes.add_stay, stays.StayDetails(ago(1), TODAY))
    assert [point for point, _flows in assessments(ward)] == ["discharge"]
    ward.wait(days=20)
    act(ward, stay_changes.add_stay, stays.StayDetails(ago(-20)), "restart")
    assert [point for point, _flows in assessments(ward)] == ["admission"]
    running = [(each.role, each.is_waiting) for each in ward.rows(Schedule) if each.next_at]
    assert running == [("clinician", True), (None, False)]
