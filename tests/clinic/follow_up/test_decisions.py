"""What a patient or a clinician decides is carried through to everything that it bears on."""

import datetime as dt
import re
from pathlib import Path

import pytest

import bot
from bot.clinic import people
from bot.clinic.accounts import patients
from bot.clinic.follow_up import overdue, protocol_runs, schedules
from bot.clinic.follow_up.missing_flows import missing_flows
from bot.errors import RefusedError
from bot.store.records import Alert, Assignment, Note, Schedule
from tests.channels.web.forms import Browser


def withdraw(phone):
    phone.type("/withdraw").tap("Withdraw my consent")


def statuses(ward):
    return [each.status for each in ward.rows(Assignment)]


@pytest.mark.parametrize("answered", [0, 2])
def test_a_withdrawal_ends_a_caregivers_questions(ward, patient, answered):
    caregiver = ward.join("P1", "caregiver")
    ward.assign("P1", "phq9", role="caregiver")
    button = caregiver.answer(*[1] * answered).to_question().screen.data("2")
    withdraw(patient)
    assert "now closed" in caregiver.texts[-1]
    caregiver.type("5").press(button).type("/start")
    assert ward.rows(Note) == []
    assert "No questions are waiting" in caregiver.texts[-1]
    assert "no longer needed" in caregiver.everything
    kept = [(each.status, len(each.answers)) for each in ward.results()]
    assert kept == ([("incomplete", answered)] if answered else [])
    assert statuses(ward) == ["cancelled"]


def test_a_withdrawal_ends_a_caregivers_questions_in_a_browser(ward, patient):
    caregiver = Browser(ward).join("P1", "caregiver")
    ward.assign("P1", "phq9", role="caregiver")
    caregiver.open("/chat")
    while not caregiver.page.labels[0].startswith("0"):
        caregiver.forward()
    caregiver.tap(1)
    withdraw(patient)
    assert "No questions are waiting" in caregiver.tap(2).text
    assert [(r.status, r.answers) for r in ward.results()] == [("incomplete", {"phq9_1": "1"})]
    assert statuses(ward) == ["cancelled"]


def test_a_withdrawal_waits_for_the_safety_questions_and_no_longer(ward, patient):
    caregiver = ward.join("P1", "caregiver")
    ward.assign("P1", "phq9", role="caregiver")
    caregiver.answer(*[0] * 8, 3)
    withdraw(patient)
    caregiver.tap("No").forward().forward()
    assert [alert.safe_now for alert in ward.rows(Alert, Alert.kind == "self_harm")] == ["no"]
    assert [each.status for each in ward.results()] == ["incomplete"]
    assert statuses(ward) == ["cancelled"]


def test_one_function_closes_a_request():
    closes = re.compile(r'update\(Assignment\)|\.status\b.* = .*"(done|missed|cancelled)"')
    sources = Path(bot.__file__).parent.rglob("*.py")
    found = [path for path in sources if closes.search(path.read_text("utf-8"))]
    # A change of the clinic's hours moves reminders in bulk, and writes no status.
    assert [path.name for path in found] == ["new_hours.py"]
    assert "status" not in found[0].read_text("utf-8")


def edit(ward, **changes):
    with ward.work() as work:
        patient = people.patient_called(work, "P1")
        fields = patient.model_dump(include={"code", "name", "language", "timezone", "home_since"})
        patients.edit_patient(work, patient, **fields | changes)
    ward.deliver()


def follow(ward, day):
    with ward.work() as work:
        protocol_runs.follow_protocol(work, people.patient_called(work, "P1"), "stroke", day)
    ward.deliver()


def test_a_corrected_day_of_discharge_moves_the_protocol(ward, patient):
    follow(ward, dt.date(2026, 2, 26))
    assert statuses(ward) == ["open"]
    edit(ward, home_since=dt.date(2026, 3, 2))
    [schedule] = ward.rows(Schedule)
    assert (schedule.starts_on, schedule.next_on) == (dt.date(2026, 3, 2), dt.date(2026, 3, 9))
    assert statuses(ward) == ["cancelled"]
    ward.wait(days=4)
    assert (statuses(ward)[1:], ward.rows(Assignment)[1].time_point) == (["open"], "1w")
    with pytest.raises(RefusedError, match="counts from the day of discharge"):
        edit(ward, home_since=None)


def test_a_changed_time_zone_moves_what_is_planned(ward, patient):
    follow(ward, dt.date(2026, 2, 26))
    edit(ward, timezone="Pacific/Auckland")  # thirteen hours ahead of UTC in March
    assert ward.rows(Schedule)[0].next_at == dt.datetime(2026, 3, 11, 21, tzinfo=dt.UTC)
    assert ward.rows(Assignment)[0].prompt_at == dt.datetime(2026, 3, 5, 21, tzinfo=dt.UTC)


def test_a_changed_language_reaches_the_patients_chat_and_no_caregivers(ward, patient):
    caregiver = ward.join("P1", "caregiver")
    edit(ward, language="zh")
    assert "没有要回答的问题" in patient.type("/start").texts[-1]
    assert "No questions are waiting" in caregiver.type("/start").texts[-1]


def test_a_removed_flow_is_named_and_overdue_until_its_file_is_back(ward, patient, tmp_path):
    flow = tmp_path / "appetite.yaml"
    text = ward.clinic.library.paths["pain"].read_text("utf-8")
    text = text.replace("id: pain\n", "id: appetite\n", 1)
    flow.write_text(text, "utf-8")
    ward.restart(flows_dir=tmp_path)
    with ward.work() as work:
        schedules.repeat(work, people.patient_called(work, "P1"), ["appetite"], "1w")
    ward.deliver()
    patient.answer(2).finish()
    flow.unlink()
    ward.restart()
    with ward.work(read_only=True) as work:
        assert missing_flows(work) == {"appetite": [1]}
    assert "“appetite” has been removed" in Browser(ward).signed_in().open("/console").text
    ward.wait(days=7)
    with ward.work(read_only=True) as work:
        assert [each.reason for each in overdue.overdue(work)] == ["missing_flow"]
    flow.write_text(text, "utf-8")
    ward.restart()
    ward.wait(days=1)
    patient.answer(3).finish()
    assert statuses(ward) == ["done", "done"]
