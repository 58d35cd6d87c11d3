"""An open alert stays with someone while clinicians leave, go away or pass a patient on."""

import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.accounts import absence, deaths, patients, preferences, staff
from bot.store.records import Alert
from tests.channels.web.forms import Browser

DANGER = "I want to kill myself"
LEFT = "the colleague who had this in hand no longer has it"


class Team:
    """`doctor` has P1, and `backup` as their backup. `chief` is the administrator."""

    def __init__(self, ward):
        self.ward = ward
        self.phones = {
            name: ward.clinician(name) for name in ("doctor", "second", "third", "backup")
        }
        self.phones["chief"] = ward.clinician("chief", is_admin=True)
        ward.enrol("P1")
        self.patient = ward.join()
        self.set_backup("backup")

    def change(self, use_case, *names):
        """Gives who was sent the alert because of it. Each name is a handle, or P1."""
        self.ward.clock.advance(seconds=5)
        for phone in self.phones.values():
            phone.shown.clear()
        with self.ward.work() as work:
            named = [
                (people.patient_called if name == "P1" else people.clinician_called)(work, name)
                for name in names
            ]
            use_case(work, *named)
        self.ward.wait(seconds=1)
        counts = {name: phone.everything.count(DANGER) for name, phone in self.phones.items()}
        assert max(counts.values()) <= 1
        return {name for name, count in counts.items() if count}

    def set_backup(self, backup):
        return self.change(
            lambda w, own: preferences.set_preferences(w, own, backup=backup), "doctor"
        )

    def go_away(self, name, cover):
        until = self.ward.clock.now.date() + dt.timedelta(days=7)
        return self.change(lambda work, own: absence.go_away(work, own, until, cover), name)

    def deactivate(self, name):
        return self.change(lambda work, own: staff.deactivate(work, own, None), name)

    def alert(self, *, escalated=False, acknowledged_by=None):
        self.patient.type(DANGER)
        if escalated:
            self.ward.wait(minutes=31)
        if acknowledged_by:
            self.phones[acknowledged_by].tap("Acknowledge")


@pytest.fixture
def team(ward):
    return Team(ward)


def test_an_alert_that_sounds_for_a_cover_alone_is_escalated_as_they_are_deactivated(team):
    team.go_away("doctor", "second")
    team.alert()
    assert team.deactivate("second") >= {"backup", "chief"}
    assert "second can no longer cover for you" in team.phones["doctor"].everything


def test_an_alert_in_the_hands_of_a_deactivated_cover_goes_back(team):
    team.go_away("doctor", "second")
    team.alert(acknowledged_by="second")
    assert team.deactivate("second") >= {"backup", "chief"}


def test_a_backups_cover_who_is_deactivated_leaves_it_to_the_backup(team):
    team.go_away("backup", "third")
    team.alert(escalated=True)
    assert team.deactivate("third") == {"backup"}


def test_an_alert_in_hand_follows_a_hand_over(team):
    team.alert(acknowledged_by="doctor")
    assert team.change(patients.hand_over, "P1", "second") == {"second"}
    assert LEFT in team.phones["second"].everything


@pytest.mark.parametrize("acknowledged_by", [None, "doctor"])
def test_a_leavers_alert_reaches_their_successor_once(team, acknowledged_by):
    team.alert(acknowledged_by=acknowledged_by)
    assert team.change(staff.deactivate, "doctor", "second") == {"second"}


@pytest.mark.parametrize("how", ["unshared", "deactivated", "away"])
def test_the_clinician_is_told_when_a_colleague_who_had_it_in_hand_goes(team, how):
    team.change(patients.share, "P1", "second")
    team.alert(acknowledged_by="second")
    told = {
        "unshared": lambda: team.change(patients.unshare, "P1", "second"),
        "deactivated": lambda: team.deactivate("second"),
        "away": lambda: team.go_away("second", "third"),
    }[how]()
    assert told == {"doctor"}
    assert LEFT in team.phones["doctor"].everything


@pytest.mark.parametrize("how", ["away", "replaced"])
def test_an_alert_in_the_backups_hands_goes_to_whoever_takes_their_place(team, how):
    team.alert(escalated=True, acknowledged_by="backup")
    told = team.go_away("backup", "third") if how == "away" else team.set_backup("third")
    assert told == {"doctor", "third"}


def test_unsharing_the_only_one_who_could_be_reached_escalates_at_once(ward, team):
    ward.add_clinician("quiet")
    team.change(patients.hand_over, "P1", "quiet")
    team.change(patients.share, "P1", "second")
    team.alert()
    assert team.change(patients.unshare, "P1", "second") == {"chief"}


def test_a_change_that_concerns_no_one_on_the_alert_sends_nothing(team):
    team.alert(acknowledged_by="doctor")
    assert team.deactivate("third") == team.go_away("second", "backup") == set()


@pytest.mark.parametrize("ending", [patients.discharge, deaths.record_death])
def test_an_alert_is_still_listed_after_the_follow_up_ends(team, ending):
    team.alert()
    team.change(ending, "P1")
    assert DANGER in team.phones["doctor"].type("/alerts").texts[-1]
    assert "/console/alerts/1" in Browser(team.ward).signed_in().open("/console").links


@pytest.mark.parametrize("acknowledged_by", [None, "doctor"])
def test_handing_a_leavers_patients_to_an_unused_account_warns_and_escalates(
    ward, team, acknowledged_by
):
    ward.add_clinician("newcomer")
    team.alert(acknowledged_by=acknowledged_by)
    chief = Browser(ward).signed_in("chief")
    assert "unable to see alerts: newcomer" in chief.open("/console/staff/1").text
    assert "newcomer has never signed in" in chief.press("Deactivate", successor="newcomer").text
    assert "/console/alerts/1" in chief.open("/console").links
    ward.wait(seconds=1)
    assert DANGER in team.phones["chief"].everything
    assert ward.rows(Alert)[0].repeat_at
