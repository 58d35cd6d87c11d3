"""A whole interview that was recorded for the wrong patient is marked, restored or moved."""

import json

import pytest

from bot.clinic import people
from bot.clinic.accounts import erasure, patients
from bot.clinic.data import charts
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.follow_up import schedules
from bot.reports.pdf import record
from bot.spreadsheets.upload import Upload
from bot.store.people import AuditEntry
from bot.store.records import Alert, Assignment, Interview, LogEntry, Note, Sitting
from tests.console.patient.test_entry import CHECKIN, PHQ9, SAVE, call, exported

MARK_ALL, RESTORE_ALL = "Mark the whole interview", "Restore the whole interview"
MOVE, CONFIRM = "Move the whole interview…", "Move the answers"
SAFE = {"phq9:safety-safe_now": "yes", "phq9:safety-has_company": "yes"}


@pytest.fixture
def result(ward, doctor, patient, console):
    """The page of a call with four questionnaires and an alert, which was entered for P1."""
    ward.enrol("P2", name="Right Person")
    for code in ("P1", "P2"):
        ward.assign(code, "checkin", "phq9")
    call(console)
    page = console.press(SAVE, **CHECKIN | PHQ9 | SAFE)
    ward.deliver()
    return page


def statuses(ward):
    return [(each.patient_id, each.status) for each in ward.rows(Assignment)]


def urgent(ward):
    [alert] = ward.rows(Alert, Alert.kind == "self_harm")
    return alert


def move(console, page, code="P2"):
    console.press(MOVE, page, patient=code)
    return console.press(CONFIRM)


def first_page_alerts(ward, monkeypatch, patient_id):
    """The alerts as they go to the typesetter, which is too slow to run here."""
    monkeypatch.setattr(record, "typeset", lambda data: data)
    pressing = charts.patient_pdf(ward.clinic, None, patient_id, "en")["pressing"]
    return " ".join(text for line in pressing for text, _is_bold in line)


def test_one_mark_covers_the_call_and_the_patient_is_asked_again(
    ward, patient, console, result, monkeypatch
):
    assert not any(each.buttons for each in patient.shown)
    for _twice in range(2):
        assert console.press(MARK_ALL, result, reason="Wrong record").status == 200
    assert [each.error_reason for each in ward.rows(Sitting)] == ["Wrong record"] * 4
    assert (statuses(ward), json.loads(exported(ward))) == ([(1, "open"), (2, "open")], [])
    assert urgent(ward).repeat_at
    assert "entered in error" in first_page_alerts(ward, monkeypatch, 1)
    ward.wait(minutes=1)
    assert any(each.buttons for each in patient.shown)
    console.press(RESTORE_ALL)
    ward.deliver()
    assert (statuses(ward)[0], len(json.loads(exported(ward)))) == ((1, "done"), 4)
    assert not any(each.buttons for each in patient.shown)


def test_one_result_in_error_leaves_that_questionnaire_to_ask(ward, console, result):
    console.press("Mark as entered in error", result, reason="Misheard")
    assert "?flow=sleep&key" in str(call(console).response.url)


def test_every_request_that_the_call_fulfilled_opens_again(ward, doctor, patient, console):
    ward.assign("P1", "pain")
    ward.assign("P1", "checkin")
    call(console, "flow=checkin")
    console.press(SAVE, **CHECKIN)
    console.press(MARK_ALL, reason="Wrong record")
    assert statuses(ward) == [(1, "open"), (1, "open")]
    console.press(RESTORE_ALL)
    assert statuses(ward) == [(1, "done"), (1, "done")]


def test_a_request_that_has_been_overtaken_is_missed_and_not_asked_twice(ward, doctor, console):
    patient = ward.enrol()
    with ward.work() as work:
        schedules.repeat(work, patient, ["checkin"], "1w")
    call(console)
    path = console.press(SAVE, **CHECKIN).path
    ward.wait(days=8)
    console.signed_in().open(path)
    console.press(MARK_ALL, reason="Wrong record")
    assert statuses(ward) == [(1, "missed"), (1, "open")]
    console.press(RESTORE_ALL)
    assert statuses(ward) == [(1, "done"), (1, "open")]


def test_nothing_is_asked_again_after_a_discharge(ward, console, result):
    with ward.work() as work:
        patients.discharge(work, people.patient_called(work, "P1"))
    console.press(MARK_ALL, result, reason="Wrong record")
    assert statuses(ward)[0] == (1, "cancelled")


@pytest.mark.parametrize("is_marked", [False, True])
def test_a_move_takes_answers_and_alerts_to_the_right_patient(
    ward, console, result, monkeypatch, is_marked
):
    if is_marked:
        console.press(MARK_ALL, result, reason="Wrong record")
    assert "Right Person" in console.press(MOVE, result, patient="P2").text
    assert urgent(ward).patient_id == 1
    assert "The answers are moved" in console.press(CONFIRM).text
    assert statuses(ward) == [(1, "open"), (2, "done")]
    assert [each["patient"] for each in json.loads(exported(ward))] == ["P2"] * 4
    assert {each.patient_id for each in ward.rows(Alert)} == {2}
    assert not first_page_alerts(ward, monkeypatch, 1)
    assert "URGENT" in first_page_alerts(ward, monkeypatch, 2)
    moves = ward.rows(AuditEntry, AuditEntry.action.startswith("move_result"))
    assert [each.patient_id for each in moves] == [1, 2]


def test_an_alert_in_hand_sounds_again_for_the_right_patients_clinician(ward, console, result):
    colleague = ward.clinician("other")
    third = ward.enrol("P3", "other")
    assert "no patient 'P3'" in console.press(MOVE, result, patient="P3").text
    assert console.press(MOVE, result, confirmed=third.id).status == 400
    with ward.work() as work:
        patients.share(work, third, people.clinician_called(work, "doctor"))
    console.open(f"/console/alerts/{urgent(ward).id}")
    console.press("Acknowledge")
    console.press("Rang: no answer")
    move(console, result, "P3")
    with ward.work() as work:
        erasure.erase(work, "P1")
    ward.deliver()
    assert "URGENT" in colleague.everything
    assert "P1" not in colleague.everything
    assert (urgent(ward).acknowledged_at, bool(urgent(ward).repeat_at)) == (None, True)
    assert [each.patient_id for each in ward.rows(LogEntry)] == [third.id]
    assert len(ward.results()) == 4


def test_a_move_warns_of_an_alert_that_was_closed(ward, console, result):
    console.open(f"/console/alerts/{urgent(ward).id}")
    console.press("Close the alert", note="They say that they never said so")
    assert "urgent alert had been closed" in move(console, result).text


def test_a_chat_interview_moves_once_it_has_ended_and_leaves_the_chat_behind(
    ward, doctor, patient, console
):
    ward.enrol("P2")
    ward.assign("P1", "checkin")
    patient.answer(1).type("my knee is swollen")
    page = console.open("/console/interviews/1")
    assert "still being answered" in console.press(MOVE, page, patient="P2").text
    patient.answer(2, 3).finish()
    assert "this same record" in console.press(MOVE, page, patient="P1").text
    move(console, page)
    for table in (Interview, Note):
        assert [(each.patient_id, each.conversation_id) for each in ward.rows(table)] == [(2, None)]
    assert "my knee is swollen" in console.open("/console/patients/2").text
    assert "my knee is swollen" not in console.open("/console/patients/1").text
    assert console.open("/console").status == 200


def test_a_call_in_hand_is_moved_and_then_finished(ward, doctor, patient, console):
    ward.enrol("P2")
    call(console, "flow=checkin")
    console.press("Update", who="patient", **{"sleep:sleep": "3"})
    page = move(console, console.open("/console/interviews/1"))
    console.open(page.link("/enter?key"))
    console.press(SAVE, **CHECKIN)
    assert [(each.patient, each.status) for each in ward.results()] == [("P2", "completed")] * 3


def test_a_paper_form_is_not_moved_onto_the_same_days_form(ward, doctor, patient, console):
    ward.enrol("P2")
    table = b"patient,date,pain\nP1,2026-01-09,9\nP2,2026-01-09,4"
    import_forms(ward.clinic, None, "pain", Upload("forms.csv", table))
    console.open("/console/interviews/1")
    assert "has that day’s form already" in console.press(MOVE, patient="P2").text
