"""A result entered in error, and two records of one person."""

import json

import pytest
from sqlalchemy import select

from bot.clinic import people
from bot.clinic.accounts import merging, patients
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.follow_up import in_error, schedules
from bot.clinic.views import patient_list
from bot.errors import RefusedError
from bot.spreadsheets.upload import Upload
from bot.store.people import AuditEntry, Conversation, FormerCode, Patient, Share
from bot.store.records import Alert, Assignment, Interview, Schedule
from bot.store.schema import metadata
from tests.console.patient.test_entry import PHQ9, SAVE, call, exported

MARK = "Mark as entered in error"
SAFE = {"phq9:safety-safe_now": "yes", "phq9:safety-has_company": "yes"}


def enter_pain(console, value):
    call(console, "flow=pain")
    return console.press(SAVE, who="patient", **{"pain:pain": value})


def test_a_result_in_error_counts_nowhere_until_it_is_restored(ward, doctor, patient, console):
    enter_pain(console, 1)
    wrong = enter_pain(console, 9)
    enter_pain(console, 8)
    assert "say why" in console.press(MARK, wrong, reason=" ").text
    marked = console.press(MARK, wrong, reason="Another <b>patient</b>")
    assert "Another <b>patient</b>" in marked.text
    assert [each["answers"]["pain"] for each in json.loads(exported(ward))] == [1, 8]
    assert [each.worse for each in ward.rows(Interview)] == [False, False, True]
    assert "Pain 1 → 8" in console.open("/console").text
    assert wrong.path not in console.page.links
    assert "Entered in error" in console.open("/console/patients/1").text
    ward.deliver()
    assert doctor.everything.count("by telephone") == 2
    console.press("Restore the result", marked)
    assert [each.worse for each in ward.rows(Interview)] == [False, True, True]  # 8 is far from 1
    assert {"mark_in_error", "restore_result"} <= {each.action for each in ward.rows(AuditEntry)}


def test_marking_and_restoring_judge_later_results_anew(ward, doctor, patient, console):
    enter_pain(console, 5)
    wrong = enter_pain(console, 1)
    enter_pain(console, 5)
    marked = console.press(MARK, wrong, reason="Wrong record")
    assert [each.worse for each in ward.rows(Interview)] == [False, False, False]
    console.press("Restore the result", marked)
    assert [each.worse for each in ward.rows(Interview)] == [False, False, True]


def test_a_result_in_error_is_not_the_lists_last_answer(ward, doctor, patient, console):
    enter_pain(console, 1)
    ward.clock.advance(minutes=5)
    console.press(MARK, enter_pain(console, 9), reason="Wrong record")
    with ward.work() as work:
        [listed] = patient_list.page_of(work, "", "all", "answered")
    assert listed.answered_at == ward.rows(Interview)[0].started_at


def test_an_urgent_alert_outlives_its_result(ward, doctor, patient, console):
    ward.assign("P1", "phq9")
    call(console)
    console.press(SAVE, **PHQ9 | SAFE)
    page = console.press(MARK, reason="Wrong record")
    assert "Check whose answer it was" in console.open("/console").text
    [alert] = ward.rows(Alert, Alert.kind == "self_harm")
    assert alert.repeat_at
    assert not alert.closed_at
    console.open(page.link("/enter"))
    console.press(SAVE, **PHQ9 | {"phq9:phq9_9": "0"})
    assert [each.assignment_id for each in ward.rows(Interview)] == [1, 1]


def test_a_paper_form_in_error_can_be_imported_again(ward, doctor, patient):
    def load(value):
        table = f"patient,date,pain\nP1,2026-01-09,{value}".encode()
        import_forms(ward.clinic, None, "pain", Upload("forms.csv", table))

    load(9)
    with ward.work() as work:
        in_error.mark_in_error(work, 1, "Misread")
    load(4)
    assert [each.values for each in ward.results()] == [{"pain": 4}]
    with pytest.raises(RefusedError, match="imported again"), ward.work() as work:
        in_error.restore(work, 1)


def test_merging_moves_everything_and_doubles_nothing(ward, doctor, patient, console):
    ward.add_clinician("other")
    second = ward.enrol("P2", "other", name="Test Patient")
    with ward.work() as work:
        for code in ("P1", "P2"):
            schedules.repeat(work, people.patient_called(work, code), ["pain"], "1w")
    ward.clock.advance(minutes=5)
    phone = ward.join("P2").to_question().type("I want to kill myself")
    assert "no patient 'P2'" in console.open("/console/patients/1/merge?other=P2").text
    with ward.work() as work:
        patients.share(work, second, people.clinician_called(work, "doctor"))
    page = console.open("/console/patients/1/merge?other=P2")
    assert "Tick the box" in console.press("Merge the records", page).text
    assert "now one" in console.press("Merge the records", page, same="on").text
    with ward.work() as work:
        for table in metadata.tables.values():
            if "patient_id" in table.c:
                left = select(table).where(table.c.patient_id == second.id)
                assert not work.session.connection().execute(left).all(), table.name
    assert [(each.code, each.name) for each in ward.rows(Patient)] == [("P1", "Test Patient")]
    assert [each.code for each in ward.rows(FormerCode)] == ["P2"]
    assert [each.clinician_id for each in ward.rows(Share)] == [second.clinician_id]
    assert [each.patient_id for each in ward.rows(Alert)] == [1]
    assert [bool(each.revoked_at) for each in ward.rows(Conversation)] == [True, False]
    [schedule] = [each for each in ward.rows(Schedule) if each.next_at]
    [request] = ward.rows(Assignment, Assignment.status == "open")
    assert request.schedule_id == schedule.id
    phone.finish()
    assert [(each.patient, each.status) for each in ward.results()] == [("P1", "completed")]
    assert ward.rows(Assignment, Assignment.status == "open") == []


def test_a_record_in_follow_up_is_not_merged_into_one_that_has_ended(ward, doctor):
    first, second = ward.enrol("P1"), ward.enrol("P2")
    with ward.work() as work:
        patients.discharge(work, work.get(Patient, first.id))
    for pair, cause in (((first, second), "discharged"), ((first, first), "same record")):
        with pytest.raises(RefusedError, match=cause), ward.work() as work:
            merging.merge(work, *(each.id for each in pair))
    with ward.work() as work:
        assert merging.merge(work, second.id, first.id).discharged_at is None
