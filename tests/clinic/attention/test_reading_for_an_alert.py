"""While an escalated alert is open, those to whom it went can read the record, and no more."""

import pytest

from bot.clinic import people
from bot.clinic.accounts import preferences
from bot.store.people import AuditEntry
from bot.store.records import Alert, Interview, Note
from tests.channels.web.forms import Browser

RECORD = "/console/patients/1"


@pytest.fixture
def backup(ward, patient):
    """Their colleague's patient has a PHQ-9 of 18, a message, and an alert not yet escalated."""
    phone = ward.clinician("backup")
    with ward.work() as work:
        preferences.set_preferences(work, people.clinician_called(work, "doctor"), backup="backup")
    patient.type("My daughter visits on Sunday")
    ward.assign("P1", "phq9")
    patient.answer(*[2] * 9).finish()
    return phone


def test_the_record_opens_with_the_escalation_and_shuts_with_the_closing(ward, backup):
    ward.add_clinician("stranger")
    assert Browser(ward).signed_in("backup").open(RECORD).status == 404
    ward.wait(minutes=31)
    console = Browser(ward).signed_in("backup")
    assert RECORD in console.open("/console/alerts/1").links
    page = console.open(RECORD)
    assert "18 /27" in page.text
    assert "My daughter visits on Sunday" in page.text
    assert "You cannot change or export it" in page.text
    assert Browser(ward).signed_in("stranger").open(RECORD).status == 404
    console.open("/console/alerts/1")
    console.press("Close the alert", note="Rang her")
    assert console.open(RECORD).status == 404
    assert RECORD not in console.open("/console/alerts/1").links


def test_reading_is_audited_and_takes_nothing_off_the_clinicians_list(ward, patient, backup):
    patient.type("I fell in the bathroom this morning")
    ward.wait(minutes=31)
    console = Browser(ward).signed_in("backup")
    for path in (RECORD, "/console/interviews/1", "/console/alerts/2"):
        assert console.open(path).status == 200
    assert "This alert has not been escalated to you." in console.page.text
    readings = ward.rows(AuditEntry, AuditEntry.action == "read_for_escalated_alert")
    assert [(each.actor, each.patient_id, each.detail) for each in readings] == [
        ("backup", 1, "1")
    ] * 3
    assert {each.seen_at for each in ward.rows(Interview) + ward.rows(Note)} == {None}
    assert ward.rows(Alert)[1].acknowledged_at is None


def test_telegram_gives_the_reader_nothing_but_the_alert(ward, backup):
    ward.wait(minutes=31)
    for command in ("/latest P1", "/invite P1", "/assign P1 pain", "/message P1 Hello"):
        assert "There is no patient" in backup.type(command).texts[-1]
    assert "No patient found" in backup.type("/patients").texts[-1]
    assert "not one of your patients" in backup.press("d:latest:1").texts[-1]
