"""Plans made in the console: steps that depend on a result, the default, and new versions."""

import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.follow_up import default_plan, in_error, plans, protocol_runs, schedules
from bot.clinic.follow_up.due_assessments import due_assessment
from bot.clinic.follow_up.protocols import Step, load_protocol
from bot.clinic.interviews.further_questions import When
from bot.errors import RefusedError
from bot.instruments.item import Text
from bot.instruments.loader import Library
from bot.spreadsheets.upload import Upload
from bot.store.records import Assignment, Schedule, Sitting

TITLE = Text(en="Mood", zh="情绪")
LOW_MOOD = When(flow="emotion", score="emotion_score", at_least=7)
RULE = Step(flows=("phq9",), when=LOW_MOOD, at_most_every="2w")


def _start(ward, *steps):
    with ward.work() as work:
        plan = plans.add_plan(work, TITLE, list(steps))
        protocol_runs.start_protocol(work, people.patient_called(work, "P1"), plan)


def _caused(ward):
    return [(each.flows, each.status) for each in ward.rows(Assignment) if each.caused_by]


def _rate(ward, patient, mood):
    ward.assign("P1", "emotion")
    patient.answer(mood)
    patient.tap("Send")


def _import(ward, days_ago):
    day = ward.clock().date() - dt.timedelta(days=days_ago)
    table = f"patient,date,emotion\nP1,{day},8\n".encode()
    import_forms(ward.clinic, None, "emotion", Upload("forms.csv", table))


def _move(ward, *steps):
    with ward.work() as work:
        plans.change_plan(work, "plan1", 1, TITLE, list(steps))
        protocol = schedules.protocols(work)["plan1"]
        assert len(plans.patients_on(work, protocol, only_earlier=True)) == 1
    assert plans.move_to_latest(ward.clinic, None, "plan1", protocol.version) == 1
    assert plans.move_to_latest(ward.clinic, None, "plan1", protocol.version) == 0


def test_a_low_mood_leads_straight_on_to_phq9_at_most_once_a_fortnight(ward, patient):
    _start(ward, RULE)
    _rate(ward, patient, 6)
    assert _caused(ward) == []
    assert not any("3000" in text for text in patient.texts)
    _rate(ward, patient, 7)
    assert _caused(ward) == [(["phq9"], "open")]
    patient.answer(*[0] * 9)
    patient.finish()
    assert _caused(ward) == [(["phq9"], "done")]
    assert ward.results()[-1].time_point == ""
    ward.wait(days=13)
    _rate(ward, patient, 9)
    assert len(_caused(ward)) == 1
    ward.wait(days=1)
    _rate(ward, patient, 9)
    assert len(_caused(ward)) == 2


def test_the_last_answer_of_a_plan_counts_and_a_later_one_does_not(ward, patient):
    _start(ward, Step(flows=("emotion",), at=("1d",), counts_from="enrolment"), RULE)
    ward.wait(days=1, hours=6)
    patient.answer(8)
    patient.tap("Send")
    assert _caused(ward) == [(["phq9"], "open")]
    patient.answer(*[0] * 9)
    patient.finish()
    ward.wait(days=20)
    _rate(ward, patient, 9)
    assert len(_caused(ward)) == 1


def test_what_is_open_is_not_asked_again(ward, patient):
    _start(ward, RULE)
    ward.assign("P1", "phq9")
    _import(ward, 0)
    assert _caused(ward) == []


def test_only_a_recent_paper_form_counts_and_an_error_takes_its_request_back(ward, patient):
    _start(ward, RULE)
    _import(ward, 3)
    assert _caused(ward) == []
    _import(ward, 1)
    assert _caused(ward) == [(["phq9"], "open")]
    sitting = ward.rows(Sitting)[-1].id
    with ward.work() as work:
        in_error.mark_in_error(work, sitting, "Another patient's")
    assert [each.status for each in ward.rows(Assignment)] == ["cancelled"]
    with ward.work() as work:
        in_error.restore(work, sitting)
    assert _caused(ward) == [(["phq9"], "open")]


def test_ending_the_plan_ends_its_rules_and_their_requests(ward, patient):
    _start(ward, RULE)
    _import(ward, 1)
    with ward.work() as work:
        schedules.cancel(work, people.patient_called(work, "P1"), ["plan1"])
    _import(ward, 0)
    assert _caused(ward) == [(["phq9"], "cancelled")]


def test_a_result_can_ask_a_clinician_to_assess(ward, patient):
    _start(ward, Step(flows=("barthel",), when=LOW_MOOD, by="clinician"))
    _rate(ward, patient, 8)
    with ward.work() as work:
        due = due_assessment(work, ward.rows(Assignment)[-1].id)
    assert [each.id for each in due.left] == ["barthel"]


def test_moving_to_a_new_version_does_not_ask_again_what_is_done(ward, patient):
    first = Step(flows=("pain",), at=("1w",), counts_from="enrolment")
    _start(ward, first, Step(flows=("sleep",), at=("2m",), counts_from="enrolment"))
    ward.wait(days=7, hours=6)
    patient.answer(3)
    patient.finish()
    ward.wait(days=1)
    _move(ward, first, Step(flows=("fss",), at=("1m",), counts_from="enrolment"), RULE)
    assert ward.rows(Assignment, Assignment.status == "open") == []
    [running] = [each for each in ward.rows(Schedule) if each.next_at]
    assert [step["flows"] for step in running.steps] == [["pain"], ["fss"]]
    assert running.rules


def test_someone_who_is_answering_during_a_move_is_not_asked_twice(ward, patient):
    _start(ward, Step(flows=("fss",), every="1w", counts_from="enrolment"))
    ward.wait(days=7, hours=6)
    patient.answer(1, 1)
    _move(ward, Step(flows=("fss",), every="1w", until="3m", counts_from="enrolment"))
    patient.answer(*[1] * 7)
    patient.finish()
    assert [each.status for each in ward.rows(Assignment)] == ["cancelled", "done"]
    assert [(each.status, each.time_point) for each in ward.results()] == [("completed", "1w")]


def test_moving_cancels_what_the_plan_no_longer_asks(ward, patient):
    _start(ward, Step(flows=("pain",), every="1w", counts_from="enrolment"))
    ward.wait(days=8)
    _move(ward, RULE)
    assert [each.status for each in ward.rows(Assignment)] == ["cancelled"]


def test_the_default_plan_waits_for_a_day_that_is_not_known(ward, doctor):
    with ward.work() as work:
        default_plan.set_default(work, "stroke")
    new = ward.enrol("P2")
    assert default_plan.start_for_imported(ward.clinic, None, [new.id], "stroke") == 1
    assert [each.is_waiting for each in ward.rows(Schedule)] == [True]
    with ward.work() as work:
        protocol_runs.count_from(work, people.patient_called(work, "P2"), work.now.date())
    assert ward.rows(Schedule)[0].next_on == ward.clock().date() + dt.timedelta(days=7)


@pytest.mark.parametrize(
    ("when", "is_right"),
    [
        ("flow: emotion, score: emotion_score, at_least: 7", True),
        ("flow: phq9, item: phq9_3, at_least: 2", True),
        ("flow: emotion, score: emotion_score, at_least: 11", False),
        ("flow: checkin, score: emotion_score, at_least: 7", False),
        ("flow: emotion, score: pain_score, at_least: 7", False),
        ("flow: emotion, score: emotion_score", False),
    ],
)
def test_a_file_can_have_a_condition_that_a_result_could_meet(tmp_path, when, is_right):
    path = tmp_path / "mood.yaml"
    path.write_text(f"id: mood\ntitle: {{en: M}}\nsteps:\n  - flows: [fss]\n    when: {{{when}}}\n")
    if is_right:
        assert load_protocol(path, Library()).rules()[0].flows == ("fss",)
    else:
        with pytest.raises(RefusedError, match=r"mood\.yaml"):
            load_protocol(path, Library())
