"""A doubtful message, or a problem short of an emergency, is read soon and wakes no one."""

import datetime as dt

import pytest

from bot.channels.telegram import recovery
from bot.clinic import people
from bot.clinic.attention import handling, seen
from bot.clinic.background.health import backlogs
from bot.conversation.events import Attachment, Edited, Typed
from bot.store.records import Alert

FALL = "I had a fall in the bathroom yesterday."


@pytest.fixture
def backup(ward, doctor):
    phone = ward.clinician("backup")
    with ward.work() as work:
        own, other = (people.clinician_called(work, each) for each in ("doctor", "backup"))
        own.backup_id = other.id
    return phone


@pytest.mark.parametrize("sent", [Typed(FALL), Edited(FALL), Attachment("photo", FALL)])
def test_the_sender_sees_the_numbers_and_the_clinician_is_told_once(ward, doctor, patient, sent):
    patient.send(sent)
    assert "call 120" in patient.texts[-1]
    assert "12356" in patient.texts[-1]
    ward.wait(hours=3)
    [told] = doctor.texts
    assert told.startswith("❗ A message to read soon")
    assert FALL in told
    with ward.work() as work:
        assert backlogs(work)["alerts_unacknowledged"].count == 0


def test_it_is_heeded_before_consent_after_a_failure_and_from_a_stranger(ward, doctor):
    ward.enrol("P1")
    phone = ward.phone().type(f"/start {ward.invite()}", FALL)
    with ward.work() as work:
        recovery.rescue_risk(work, phone.chat_id, FALL)
    assert [alert.words for alert in ward.rows(Alert)] == [f"{FALL}\n{FALL}"]
    stranger = ward.phone("en").type(FALL)
    assert "call 120" in stranger.everything
    assert "care team" not in stranger.everything


def test_it_waits_for_morning_and_then_climbs_to_the_backup(ward, doctor, patient, backup):
    ward.clock.advance(hours=14)  # midnight
    patient.type(FALL)
    ward.wait(hours=7)
    assert doctor.texts == []
    ward.wait(hours=1)
    assert FALL in doctor.texts[0]
    ward.wait(hours=3, minutes=50)
    assert backup.texts == []
    ward.wait(minutes=10)
    assert backup.texts[0].startswith("Escalated: no one has opened this")


def test_the_night_does_not_count_towards_the_wait(ward, patient):
    ward.clock.advance(hours=10)  # an hour before the quiet hours
    patient.type(FALL)
    assert ward.rows(Alert)[0].repeat_at - ward.clock.now == dt.timedelta(hours=15)


def test_opening_it_stops_the_climb_and_it_closes_without_a_note(ward, patient, backup):
    patient.type(FALL)
    with ward.work() as work:
        work.actor = people.clinician_called(work, "doctor")
        seen.alert_opened(work, ward.rows(Alert)[0].id)
    ward.wait(hours=5)
    assert backup.texts == []
    with ward.work() as work:
        assert handling.close_alert(work, ward.rows(Alert)[0].id, "").closed_at


def test_it_stands_below_urgent_alerts_and_above_flags(ward, patient):
    ward.assign("P1", "pain")
    patient.answer(9).finish().type(FALL, "I want to die")
    with ward.work() as work:
        kinds = [alert.kind for alert in handling.open_alerts(work)]
    assert kinds == ["self_harm", "read_soon", "flag"]
