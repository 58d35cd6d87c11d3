import pytest

from bot.clinic import people
from bot.clinic.accounts import deaths, patients
from bot.clinic.follow_up import schedules
from bot.errors import RefusedError
from bot.phones import clean_phone
from bot.store.records import Alert
from tests.channels.web.forms import Browser

DANGER = "I want to kill myself"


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
    assert len(ward.rows(Alert)) == doctor.everything.count(alerted) == 2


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
    console.signed_in().open("/console/patients/1")
    console.press("Recorded by mistake: undo")
    ward.wait(minutes=1)
    assert len(chat.shown) > before[0]
    assert "URGENT" in "".join(doctor.texts[before[1] :])
