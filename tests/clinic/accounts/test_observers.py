"""An observer sees figures, and can be given no patient, duty or message."""

import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.accounts import absence, passwords, patients, preferences, staff
from bot.clinic.data.roster import import_roster
from bot.clinic.outbox import notices
from bot.errors import RefusedError
from bot.message import lines
from bot.spreadsheets.upload import Upload
from bot.store.people import AuditEntry, Clinician, Patient, Share
from tests.channels.web.forms import Browser
from tests.ward import START

NEXT_WEEK = START.date() + dt.timedelta(days=7)
DUTIES = {
    "clinician": lambda work, own, who: people.enrol(work, "P9", who, "en"),
    "colleague": lambda work, own, who: patients.share(work, first(work), who),
    "new clinician": lambda work, own, who: patients.hand_over(work, first(work), who),
    "successor": staff.deactivate,
    "backup": lambda work, own, who: preferences.set_preferences(work, own, backup=who.handle),
    "cover": lambda work, own, who: absence.go_away(work, own, NEXT_WEEK, who.handle),
    "coming cover": lambda work, own, who: absence.go_away(
        work, own, NEXT_WEEK, who.handle, NEXT_WEEK
    ),
}


def first(work):
    return people.patient_called(work, "P1")


def give(ward, duty):
    with ward.work() as work:
        DUTIES[duty](work, *(people.clinician_called(work, each) for each in ("doctor", "head")))


def edit(ward, **role):
    with ward.work() as work:
        staff.edit_colleague(work, people.clinician_called(work, "head"), "", **role)


@pytest.mark.parametrize("duty", DUTIES)
def test_an_observer_is_given_no_duty(ward, doctor, duty):
    ward.enrol()
    ward.add_clinician("head", is_observer=True)
    with pytest.raises(RefusedError, match="head is an observer"):
        give(ward, duty)


def test_a_roster_cannot_name_an_observer_and_no_chooser_offers_one(ward, doctor):
    ward.add_clinician("head", is_observer=True)
    with pytest.raises(RefusedError, match="head is an observer"):
        import_roster(ward.clinic, None, Upload("ward.csv", b"id,clinician\nP1,head\n"))
    assert not ward.rows(Patient)
    with ward.work() as work:
        assert [each.handle for each in staff.active_clinicians(work)] == ["doctor"]


@pytest.mark.parametrize("duty", ["clinician", "backup", "cover", "coming cover"])
def test_a_duty_must_be_handed_over_before_its_holder_only_observes(ward, doctor, duty):
    ward.add_clinician("head")
    give(ward, duty)
    with pytest.raises(RefusedError, match="first"):
        edit(ward, is_admin=False, is_observer=True)


def test_an_observer_is_never_an_administrator(ward):
    with pytest.raises(RefusedError, match="cannot be an administrator"):
        ward.add_clinician("head", is_admin=True, is_observer=True)
    ward.add_clinician("head", is_observer=True)
    with pytest.raises(RefusedError, match="cannot be an administrator"):
        edit(ward, is_admin=True)
    with ward.work() as work:
        code = passwords.password_link(work, None).rpartition("/")[2]
    with pytest.raises(RefusedError, match="cannot be an administrator"):
        passwords.create_administrator(ward.clinic, code, "head", "", "en", "a long pass phrase")


def test_whoever_becomes_an_observer_hears_no_more_in_telegram(ward, patient):
    phone = ward.clinician("head", is_admin=True)
    give(ward, "colleague")
    with ward.work() as work:
        people.enrol(work, "PRACTICE-2", people.clinician_called(work, "head"), "en")
    edit(ward, is_admin=False, is_observer=True)
    assert not ward.rows(Share)
    assert [each.code for each in ward.rows(Patient)] == ["P1"]
    before = len(phone.texts)
    patient.type("I want to kill myself")
    ward.wait(hours=1)
    with ward.work() as work:
        stray = notices.Notice("P1", lines(["P1"]), "/console")
        notices.notify(work, people.clinician_called(work, "head"), stray)
    ward.deliver()
    assert len(phone.texts) == before
    phone.type("/patients", "/today", "/alerts", "/latest P1", "/enrol P2")
    phone.press("d:acknowledge:1")
    assert [text.splitlines()[0] for text in phone.texts[before:]] == [people.ONLY_OBSERVES] * 6


def test_an_administrator_adds_an_observer_and_changes_the_role_on_purpose_only(ward):
    ward.add_clinician("chief", is_admin=True)
    chief = Browser(ward).signed_in("chief")
    chief.open("/console/staff")
    chief.press("Add", handle="head", is_observer="on")
    head = ward.rows(Clinician)[1]
    assert head.is_observer
    edit(ward, is_admin=False)
    chief.open(f"/console/staff/{head.id}")
    chief.press("Save", name="Dr Head")
    assert ward.rows(Clinician)[1].is_observer
    for ticked in ("", "on"):
        chief.open(f"/console/staff/{head.id}")
        chief.press("Save", is_observer=ticked)
        assert ward.rows(Clinician)[1].is_observer == bool(ticked)
    trail = [(e.actor, e.action) for e in ward.rows(AuditEntry) if "observer" in e.action]
    assert trail == [("chief", f"{verb}_observer") for verb in ("add", "end", "make")]
