"""A patient's dates must be possible, and a record that already holds odd ones stays usable."""

import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.accounts import link_sign_in, merging
from bot.clinic.outbox.routes import Recipient
from bot.errors import RefusedError
from bot.store.people import Patient
from tests.cli.data.test_imports import rehabot  # noqa: F401

ODD = {
    "born_on": dt.date(2026, 2, 1),
    "stroke_on": dt.date(2025, 12, 1),
    "home_since": dt.date(2062, 1, 1),
}


def stored_with(ward, code="P1", **dates):
    ward.enrol(code)
    with ward.work() as work:
        patient = people.patient_called(work, code).sqlmodel_update(dates)
    return f"/console/patients/{patient.id}"


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"born_on": "2026-02-01", "stroke_on": "2025-12-01"}, "stroke (2025-12-01) cannot be"),
        ({"born_on": "2026-02-01", "home_since": "2025-12-01"}, "discharge (2025-12-01) cannot"),
        ({"home_since": "2062-11-20"}, "check the day of discharge: 2062-11-20"),
        ({"born_on": "1900-01-01"}, "If the date is not known, leave it empty"),
        ({"born_on": "2030-01-01"}, "2030-01-01 is in the future"),
    ],
)
def test_impossible_dates_are_refused_on_enrolling_and_editing(ward, console, typed, message):
    console.open(stored_with(ward) + "/edit")
    assert message in console.press("Save", **typed).text
    console.open("/console/patients/new")
    assert message in console.press("Enrol", code="Z9", **typed).text
    [patient] = ward.rows(Patient)
    assert (patient.born_on, patient.stroke_on, patient.home_since) == (None, None, None)


def test_a_record_with_odd_dates_names_them_and_can_be_edited_and_merged(ward, console):
    path = stored_with(ward, **ODD)
    assert "check the day of discharge: 2062-01-01" in console.open(path).text
    console.open(f"{path}/edit")
    assert "Saved." in console.press("Save", name="Renamed").text
    stored_with(ward, "P2", **ODD)
    with ward.work() as work:
        merging.merge(work, *(people.patient_called(work, code).id for code in ("P1", "P2")))
    console.open(f"{path}/edit")
    page = console.press("Save", born_on="1950-02-01", home_since="2025-12-20")
    assert "Saved." in page.text
    assert "cannot be before" not in page.text


def test_a_discharge_before_the_stroke_is_kept_with_a_warning(ward, console):
    console.open(stored_with(ward) + "/edit")
    page = console.press("Save", stroke_on="2026-02-01", home_since="2026-01-01")
    assert "The discharge (2026-01-01) is before the stroke (2026-02-01)" in page.text


def test_the_commands_keep_the_same_rules(ward, doctor, rehabot):  # noqa: F811
    stored_with(ward, born_on=dt.date(1950, 1, 1), home_since=dt.date(2026, 2, 1))
    with pytest.raises(RefusedError, match=r"death \(2026-01-20\) cannot be before the discharge"):
        rehabot("patient", "died", "P1", "--on", "2026-01-20")
    with pytest.raises(RefusedError, match=r"stroke \(1949-01-01\) cannot be before the birth"):
        rehabot("assign", "P1", "--protocol", "stroke", "--stroke", "1949-01-01")


def test_a_planned_discharge_does_not_keep_a_death_from_being_recorded(ward, console):
    path = stored_with(ward, home_since=dt.date(2026, 4, 1))
    console.open(f"{path}/edit")
    assert "Died on" in console.press("Record a death", died_on="2026-03-04").text


def test_a_death_before_the_patients_own_answers_is_recorded_with_a_warning(ward, patient, console):
    ward.assign("P1", "pain")
    patient.to_question().answer("3").finish()
    console.open(f"/console/patients/{ward.rows(Patient)[0].id}/edit")
    page = console.press("Record a death", died_on="2026-03-01")
    assert "own answers of 2026-03-05 are dated after the death (2026-03-01)" in page.text


def test_a_placeholder_that_was_stored_as_the_birth_opens_no_link(ward, doctor):
    stored_with(ward, born_on=dt.date(1900, 1, 1))
    with ward.work() as work:
        to = Recipient(people.patient_called(work, "P1"), None, None)
        offered = link_sign_in.Offer(to, "en", tries_key="key")
        fault = link_sign_in.check_birth_date(work, offered, "1900", "1", "1")
    assert fault == link_sign_in.WRONG_DATE
