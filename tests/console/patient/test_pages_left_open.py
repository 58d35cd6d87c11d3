"""A page that was opened before a merge, a move or a colleague's edit undoes none of them."""

import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.accounts import erasure, merging, wrong_patient
from bot.store.kept_forms import KeptForm
from bot.store.people import Caregiver, Patient
from bot.store.records import Alert, Interview

EDIT = "/console/patients/1/edit"
CALL = "/console/patients/1/enter?flow=phq9&who=patient"
GRAVE = {f"phq9:phq9_{n}": "3" for n in range(1, 10)}
SAFE = {"phq9:safety-safe_now": "yes", "phq9:safety-has_company": "yes"}
DETAILS = {
    "phone": "+8613900139000",
    "communication": 'aphasia: ring the "son" & <wait>',
    "home_since": dt.date(2026, 2, 20),
    "pictures": True,
}


@pytest.fixture(autouse=True)
def _two_records(ward, doctor):
    ward.enrol("P1", name="First")
    ward.enrol("P2", name="Second")
    with ward.work() as work:
        people.patient_called(work, "P2").sqlmodel_update(DETAILS)


def merge(ward, kept_id, other_id):
    with ward.work() as work:
        merging.merge(work, kept_id, other_id)


def move(ward):
    with ward.work() as work:
        wrong_patient.move_interview(work, 1, 2)


def test_an_edit_keeps_what_a_merge_has_brought_in(ward, console):
    console.open(EDIT)
    merge(ward, 1, 2)
    assert "Saved." in console.press("Save", name="Corrected").text
    [patient] = ward.rows(Patient)
    assert patient.model_dump(include={*DETAILS, "name"}) == DETAILS | {"name": "Corrected"}


def test_an_edit_of_the_record_that_went_carries_over_only_what_was_changed(ward, console):
    console.open(EDIT)
    merge(ward, 2, 1)
    console.press("Save", email="new@example.org")
    console.press("Save")
    [patient] = ward.rows(Patient)
    assert (patient.code, patient.name, patient.email) == ("P2", "Second", "new@example.org")
    assert patient.model_dump(include=set(DETAILS)) == DETAILS


def test_a_value_that_was_not_seen_is_shown_before_it_is_replaced(ward, console):
    console.open(EDIT)
    merge(ward, 1, 2)
    assert DETAILS["communication"] in console.press("Save", communication="slowly").text
    assert ward.rows(Patient)[0].communication == DETAILS["communication"]
    console.press("Save")
    [patient] = ward.rows(Patient)
    assert patient.model_dump(include=set(DETAILS)) == DETAILS | {"communication": "slowly"}


def test_two_edits_of_different_fields_both_hold(ward, console):
    console.press("Save", console.open(EDIT), caregiver_name="Son")
    earlier = console.open(EDIT)
    console.press("Save", console.open(EDIT), caregiver1_phone="13800138000", name="")
    console.press("Save", earlier, caregiver1_relationship="eldest")
    [caregiver] = ward.rows(Caregiver)
    assert (caregiver.phone, caregiver.relationship) == ("+8613800138000", "eldest")
    assert ward.rows(Patient)[0].name == ""


def test_a_field_can_still_be_emptied_and_a_box_unticked(ward, console):
    console.press("Save", console.open("/console/patients/2/edit"), phone="", pictures="")
    patient = ward.rows(Patient)[1]
    assert (patient.phone, patient.pictures) == (None, False)


def test_a_call_that_is_moved_goes_on_for_the_right_patient(ward, console):
    console.open(CALL)
    console.press("Update", **GRAVE)
    move(ward)
    console.press("Save the result", **SAFE)
    assert [(each.patient_id, bool(each.ended_at)) for each in ward.rows(Interview)] == [(2, True)]
    urgent = ward.rows(Alert, Alert.kind == "self_harm")
    assert [(each.patient_id, each.safe_now) for each in urgent] == [(2, "yes")]


def test_a_kept_note_on_a_moved_alert_is_erased_with_the_right_patient(ward, console):
    console.open(CALL)
    console.press("Save the result", **GRAVE | SAFE)
    [alert] = ward.rows(Alert, Alert.kind == "self_harm")
    console.open(f"/console/alerts/{alert.id}")
    ward.wait(minutes=31)
    console.press("Close the alert", note="Rang Second")
    move(ward)
    assert [each.patient_id for each in ward.rows(KeptForm)] == [2]
    with ward.work() as work:
        erasure.erase(work, "P2")
    assert not ward.rows(KeptForm)
