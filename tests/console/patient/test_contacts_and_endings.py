import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.accounts import deaths, erasure, patients
from bot.clinic.data.roster import import_roster
from bot.clinic.follow_up import schedules
from bot.errors import RefusedError
from bot.phones import clean_phone
from bot.spreadsheets.upload import Upload
from bot.store.people import Caregiver, FormerCode, Patient
from bot.store.records import Alert
from tests.channels.web.forms import Browser

DANGER = "I want to kill myself"
ROSTER = (
    "住院号,姓名,性别,出生日期,联系电话,家属姓名,与患者关系,家属电话\n"
    "P1,测试,女,1948-03-02,13800138000.0,小测,女儿,139 0013 9000/010-65550100\n"
)


def act(ward, action):
    with ward.work() as work:
        action(work, people.patient_called(work, "P1"))


@pytest.mark.parametrize(
    "cell", ["13800138000.0", "1.3800138000E+10", "8613800138000", "'１３８-0013-8000"]
)
def test_a_mangled_number_is_mended(cell):
    assert clean_phone(cell, "CN") == "+8613800138000"


@pytest.mark.parametrize("cell", ["1.38E+10", "138****8000", "1380013800", "1380013ABCD"])
def test_a_number_that_has_lost_digits_is_refused(cell):
    with pytest.raises(RefusedError):
        clean_phone(cell, "CN")


@pytest.mark.parametrize("is_enrolled", [False, True])
def test_a_roster_gives_the_numbers_that_an_alert_shows(ward, doctor, console, is_enrolled):
    if is_enrolled:
        ward.enrol("P1", name="测试")
    for _twice in range(2):
        import_roster(ward.clinic, None, Upload("r.csv", ROSTER.encode()), clinician="doctor")
    [patient] = ward.rows(Patient)
    assert (patient.born_on, patient.sex) == (dt.date(1948, 3, 2), "female")
    ward.join("P1").type(DANGER)
    dialled = [link for link in console.open("/console/alerts/1").links if "tel:" in link]
    assert dialled == ["tel:+8613800138000", "tel:+8613900139000", "tel:+861065550100"]
    assert "小测 (女儿) +8613900139000" in doctor.everything
    with ward.work() as work:
        erasure.erase(work, "P1")
    assert ward.rows(Caregiver) == []


@pytest.mark.parametrize(
    ("cell", "own", "others"),
    [
        ("138 0013 8000（女儿）", None, ["女儿"]),
        ("女儿：13800138000/13900139000本人", "+8613900139000", ["女儿"]),
        ("13800138000 (son)/Tel: (010) 6555 0100", "+861065550100", ["son"]),
    ],
)
def test_a_number_marked_as_a_relatives_is_not_the_patients(ward, doctor, cell, own, others):
    roster = Upload("r.csv", f"住院号,姓名,联系电话\nP1,测试,{cell}\n".encode())
    import_roster(ward.clinic, None, roster, clinician="doctor")
    assert ward.rows(Patient)[0].phone == own
    assert [each.relationship for each in ward.rows(Caregiver)] == others


def test_a_stored_number_is_not_checked_again(ward, console):
    ward.enrol("P1")
    with ward.work() as work:
        work.get(Patient, 1).phone = "+447700900101"
        work.add(Caregiver(patient_id=1, name="Ann", phone="+447700900201"))
    console.open("/console/patients/1/edit")
    assert "tel:+447700900201" in console.press("Save", name="Renamed").links
    assert ward.rows(Patient)[0].name == "Renamed"


def test_the_forms_keep_contacts_and_a_former_id(ward, console, browser):
    console.open("/console/patients/new")
    assert console.press("Enrol", code="OLD", phone="138").status == 400
    edit = console.press("Enrol", phone="13800138000", caregiver_name="Ann").link("/edit")
    browser.open(
        console.press("Invite", console.page, role="caregiver", caregiver="1").link("/join/")
    )
    browser.forward(3)
    assert ward.rows(Caregiver)[0].conversation_id == 1
    console.open(edit)
    assert "tel:+8613800138000" in console.press("Save", code="P1").links
    assert ward.rows(Caregiver)[0].conversation_id == 1
    with ward.work() as work:
        assert people.patient_called(work, "OLD").code == "P1"
    with pytest.raises(RefusedError, match="former ID"):
        ward.enrol("OLD")
    console.open(edit)
    console.press("Save", forget_code="OLD", caregiver1_name="")
    assert ward.rows(FormerCode) == ward.rows(Caregiver) == []


@pytest.mark.parametrize(
    ("end", "told", "alerted"),
    [
        (patients.discharge, "follow-up has ended", "has been discharged"),
        (deaths.record_death, "sorry for your loss", "has died"),
    ],
)
def test_after_an_ending_both_channels_answer_and_alert(ward, doctor, end, told, alerted):
    ward.restart(clinic_phone="010 6555 0100")
    ward.enrol("P1")
    chat, web = ward.join("P1", "caregiver"), Browser(ward).join("P1", "caregiver")
    assert "010 6555 0100" in chat.type("/help").everything
    assert "tel:01065550100" in web.page.links
    act(ward, end)
    for said in (chat.type("hello").texts[-1], web.type("hello").text):
        assert told in said
        assert "010 6555 0100" in said
    assert ward.rows(Alert) == []
    assert "12356" in web.type(DANGER).text
    assert "12356" in chat.type(DANGER).texts[-1]
    assert len(ward.rows(Alert)) == sum(alerted in text for text in doctor.texts) == 2


def test_a_death_stops_everything_and_can_be_undone(ward, doctor, console):
    ward.enrol("P1")
    chat = ward.join("P1").type(DANGER)
    act(ward, lambda work, patient: schedules.repeat(work, patient, ["pain"], "1w"))
    console.open("/console/patients/1/edit")
    assert "Died on" in console.press("Record a death").text
    before = len(chat.shown), len(doctor.shown)
    for _day in range(3):
        ward.wait(days=5)
    assert (len(chat.shown), len(doctor.shown)) == before
    assert "Write a message" not in console.signed_in().open("/console/alerts/1").text
    assert "Write a message" not in console.open("/console/patients/1").text
    console.press("Recorded by mistake: undo")
    ward.wait(minutes=1)
    assert len(chat.shown) > before[0]
    assert "URGENT" in "".join(doctor.texts[before[1] :])
