import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.follow_up import overdue
from bot.clinic.views import overview
from bot.errors import RefusedError
from tests.clinic.follow_up.test_schedules import SHANGHAI, outage_until, run_until


def set_digest(ward, *, on):
    with ward.work() as work:
        people.clinician_called(work, "doctor").digest = on


def times(phone):
    return [f"{each.at.astimezone(SHANGHAI):%m-%d %H:%M}" for each in phone.shown]


def test_the_overview_counts_the_actors_patients_and_the_clinic_only_for_an_administrator(
    ward, doctor, patient
):
    ward.add_clinician("head", is_admin=True)
    ward.enrol("P2")
    ward.assign("P1", "pain")
    ward.assign("P2", "pain")
    patient.answer(8).finish().type("I want to kill myself")
    ward.clock.advance(minutes=7, seconds=-5)
    doctor.tap("Acknowledge")
    run_until(ward, "03-09 12:00")
    ward.assign("P1", "sleep")
    with ward.work(read_only=True) as work:
        work.actor = people.clinician_called(work, "doctor")
        own = overview.overview(work)
        assert [(e.patient.code, e.reason) for e in overdue.overdue(work)] == [("P2", "not_joined")]
        with pytest.raises(RefusedError, match="administrator"):
            overview.clinic_overview(work)
        work.actor = people.clinician_called(work, "head")
        assert overview.clinic_overview(work) == own
        assert overdue.overdue(work) == []
        nothing = overview.overview(work)
    assert (own.patients, own.done, own.missed, own.waiting, own.completion) == (2, 1, 1, 1, 0.5)
    assert (own.overdue_patients, own.open_alerts, own.unacknowledged, own.alerts) == (1, 1, 0, 1)
    assert own.median_to_acknowledge == dt.timedelta(minutes=7)
    assert (nothing.patients, nothing.alerts, nothing.completion) == (0, 0, None)


def test_a_digest_comes_once_in_the_morning_and_only_when_there_is_something(ward, doctor, patient):
    set_digest(ward, on=True)
    ward.enrol("P2")
    ward.assign("P2", "sleep")
    patient.type("/checkin").answer(1, 2, 3).finish().type("/checkin").answer(1, 8, 3).finish()
    run_until(ward, "03-20 12:00")
    assert times(doctor) == ["03-06 08:00", "03-09 08:00"]
    _heading, first, second = doctor.texts[0].split("\n\n")
    assert "Worse: Pain 2 → 8 (severe)" in first
    assert second == (
        "Test Patient (P1): No alert. There is no earlier score to compare with. · "
        "First result: Sleep 1 (mild), Pain 2 (mild), Mood 3 (mild)"
    )
    assert doctor.texts[1].endswith("Newly overdue\nP2: has not joined")


def test_an_urgent_result_does_not_wait_for_the_digest(ward, doctor, patient):
    set_digest(ward, on=True)
    ward.assign("P1", "phq9")
    patient.answer(*[1] * 9).finish()
    assert "URGENT" in doctor.texts[0]
    assert "PHQ-9 9 (mild" in doctor.texts[-1]


def test_what_was_held_survives_a_switch_off_a_handover_and_an_outage(ward, doctor, patient):
    set_digest(ward, on=True)
    colleague = ward.clinician("colleague")
    ward.enrol("P2")
    patient.type("/checkin").answer(1, 2, 3).finish()
    ward.join("P2").type("/checkin").answer(4, 5, 6).finish()
    set_digest(ward, on=False)
    with ward.work() as work:
        new_id = people.clinician_called(work, "colleague").id
        people.patient_called(work, "P2").clinician_id = new_id
    outage_until(ward, "03-09 02:00")
    run_until(ward, "03-20 12:00")
    assert times(doctor) == times(colleague) == ["03-09 08:00"]
    assert ("P1" in doctor.everything, "P2" in doctor.everything) == (True, False)
    assert ("P1" in colleague.everything, "P2" in colleague.everything) == (False, True)
