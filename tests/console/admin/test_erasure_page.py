"""The erasure page shows whom it will erase, and stops at an open alert."""

import pytest

from bot.clinic import people
from bot.store.people import AuditEntry, Patient


@pytest.fixture
def chief(ward, phone, browser):
    ward.add_clinician("chief", is_admin=True)
    chief = browser.another().signed_in("chief")
    chief.open("/console/erase")
    return chief


def test_a_colleagues_patient_is_shown_masked_and_the_look_is_audited(ward, chief):
    assert "There is no patient" in chief.press("Show who would be erased", code="P9").text
    text = chief.press("Show who would be erased", code="P1").text
    assert ("T*** P****** (P1)" in text, "Test Patient" in text) == (True, False)
    assert ("Clinician: doctor" in text, "Open alerts" in text) == (True, False)
    last = ward.rows(AuditEntry)[-1]
    assert (last.actor, last.action, last.patient_id) == ("chief", "preview_erasure", 1)


def test_an_administrators_own_patient_is_named(ward, chief):
    ward.enrol("P2", "chief", name="Wang Li")
    assert "Wang Li (P2)" in chief.press("Show who would be erased", code="P2").text


def test_an_alert_raised_since_the_page_was_shown_stops_the_erasure(ward, phone, chief):
    chief.press("Show who would be erased", code="P1")
    phone.type("I want to kill myself")
    text = chief.press("Erase for ever", code_again="P1").text
    assert ("nothing was erased" in text, "Open alerts: 1" in text) == (True, True)
    assert ("kill" in text, len(ward.rows(Patient))) == (False, 1)
    assert "The patient is erased" in chief.press("Erase for ever", alert="1").text


def test_an_id_that_has_passed_to_someone_else_erases_no_one(ward, chief):
    chief.press("Show who would be erased", code="P1")
    with ward.work() as work:
        people.patient_called(work, "P1").code = "P7"
    ward.enrol("P1")
    assert "another record" in chief.press("Erase for ever", code_again="P1").text
    assert len(ward.rows(Patient)) == 2


def test_the_released_form_still_erases_in_one_step(ward, chief):
    chief.press("Show who would be erased", code="P1", code_again="P1")
    assert ward.rows(Patient) == []
