import datetime as dt

import pytest
from sqlmodel import select

from bot.clinic import people
from bot.clinic.accounts import absence, preferences, staff
from bot.clinic.attention import handling
from bot.errors import RefusedError
from bot.store.people import Patient
from bot.store.records import Alert

DANGER = "I want to kill myself"


@pytest.fixture
def team(ward):
    phones = {handle: ward.clinician(handle) for handle in ("doctor", "second", "third")}
    ward.enrol("P1", name="Test Patient")
    return phones


def away(ward, handle, cover, days=7):
    with ward.work() as work:
        until = work.now.astimezone(work.settings.zone).date() + dt.timedelta(days=days)
        absence.go_away(work, people.clinician_called(work, handle), until, cover)
    ward.deliver()


def told(team, words="Test Patient"):
    return {handle for handle, phone in team.items() if words in phone.everything}


def sees(ward, handle):
    with ward.work() as work:
        work.actor = people.clinician_called(work, handle)
        return bool(work.all(select(Patient).where(people.visible(work))))


def test_the_cover_gets_results_messages_and_alerts_until_the_last_day_ends(ward, team):
    phone = ward.join()
    away(ward, "doctor", "second", days=0)
    ward.assign("P1", "pain")
    phone.answer(3).finish()
    phone.type("The frame has come")
    ward.wait(hours=1)
    assert told(team, "Pain") == told(team, "The frame has come") == {"second"}
    phone.type(DANGER)
    assert told(team) == told(team, DANGER) == {"second"}
    assert sees(ward, "second")
    assert not sees(ward, "third")
    with ward.work() as work:
        handling.acknowledge(work, work.first(select(Alert.id)))
    ward.clock.advance(days=1)
    assert not sees(ward, "second")
    ward.wait(seconds=1)
    assert told(team, DANGER) == {"second", "doctor"}


def test_open_alerts_follow_a_chain_at_once_and_a_circle_is_refused(ward, team):
    ward.join().type(DANGER)
    away(ward, "doctor", "second")
    assert told(team, DANGER) == {"doctor", "second"}
    away(ward, "second", "third", days=1)
    assert told(team, DANGER) == set(team)
    with pytest.raises(RefusedError, match="Choose another cover"):
        away(ward, "third", "doctor")
    ward.clock.advance(days=2)
    assert (sees(ward, "second"), sees(ward, "third")) == (True, False)


@pytest.mark.parametrize("has_left", [False, True])
def test_an_alert_is_escalated_at_once_if_nothing_reaches_the_cover(ward, team, has_left):
    ward.add_clinician("offline")
    away(ward, "doctor", "second" if has_left else "offline")
    with ward.work() as work:
        preferences.set_preferences(work, people.clinician_called(work, "doctor"), backup="third")
        if has_left:
            staff.deactivate(work, people.clinician_called(work, "second"), None)
    ward.join().type(DANGER)
    assert told(team, DANGER) == {"doctor", "third"}


def test_an_escalation_goes_to_the_cover_of_a_backup_who_is_away(ward, team):
    with ward.work() as work:
        preferences.set_preferences(work, people.clinician_called(work, "doctor"), backup="second")
    away(ward, "second", "third")
    ward.join().type(DANGER)
    ward.wait(minutes=31)
    assert told(team, DANGER) == {"doctor", "third"}
    assert not sees(ward, "third")


def test_a_digest_that_was_waiting_goes_to_the_cover(ward, team):
    with ward.work() as work:
        preferences.set_preferences(work, people.clinician_called(work, "doctor"), digest=True)
    phone = ward.join()
    ward.assign("P1", "pain")
    phone.answer(3).finish()
    away(ward, "doctor", "second")
    ward.wait(days=1)
    assert told(team, "Daily digest") == {"second"}
