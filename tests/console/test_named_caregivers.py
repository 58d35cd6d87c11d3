"""Two caregivers of one patient are told apart wherever a clinician chooses or reads."""

import pytest

from bot.clinic import people
from bot.clinic.accounts.contact_details import save_caregiver
from bot.clinic.follow_up import invitations
from bot.store.people import Caregiver, Conversation
from bot.store.records import Reply

MEI, JUN = "Mei (daughter)", "Jun (son)"


@pytest.fixture
def family(ward, doctor, browser):
    """The browsers of P1's daughter and son."""
    ward.enrol("P1")
    joined = []
    for name, relationship in (("Mei", "daughter"), ("Jun", "son")):
        typed = {"name": name, "relationship": relationship, "phone": "", "email": ""}
        with ward.work() as work:
            patient = people.patient_called(work, "P1")
            caregiver = save_caregiver(work, patient, None, typed)
            code = invitations.invite(work, patient, "caregiver", caregiver).code
        joined.append(browser.another())
        joined[-1].open(f"/join/{code}")
        joined[-1].forward(2)
    return joined


def test_each_is_named_among_the_recipients_and_beside_revoke(console, family):
    page = console.open("/console/patients/1")
    assert f"To {MEI} To {JUN}" in page.text
    assert f"{MEI} Joined Web chat" in page.text
    assert f"{JUN} Joined Web chat" in page.text
    page = console.press("Send the message", conversation="2", text="Please ring me")
    assert f"To {JUN} Not yet delivered" in page.text
    assert f"{JUN} A reply is waiting" in console.open("/console").text
    assert JUN in console.press("Copy reminder text").text


def test_a_message_and_an_alert_say_which_of_them_wrote(ward, doctor, console, family):
    family[1].type("Where do we park?")
    ward.wait(minutes=15)
    assert f"From {JUN}" in doctor.everything
    for path in ("/console", "/console/patients/1", "/console/messages/1"):
        assert f"By {JUN}" in console.open(path).text
        assert f"To {JUN}" in console.page.text
    family[0].type("She wants to kill herself")
    ward.deliver()
    assert f"From {MEI}" in doctor.everything
    assert f"· {MEI}" in console.open("/console/alerts/1").text


def test_telegram_asks_which_of_them_by_name(ward, doctor, family):
    doctor.type("/message P1")
    assert doctor.screen.labels == [f"To {MEI}", f"To {JUN}"]
    assert JUN in doctor.tap(f"To {JUN}").texts[-1]
    assert JUN in doctor.type("Please ring me").texts[-1]
    assert [each.conversation_id for each in ward.rows(Reply)] == [2]


def test_telegram_names_neither_where_names_are_kept_out(ward, doctor, family):
    with ward.work() as work:
        people.clinician_called(work, "doctor").details_in_telegram = False
    assert "Mei" not in str(doctor.type("/message P1").screen.labels)


def test_two_with_one_description_are_told_apart_by_their_numbers(ward, console, family):
    with ward.work() as work:
        for number, phone in ((1, "+8613800138000"), (2, "+8613900139000")):
            same = {"name": "", "relationship": "daughter", "phone": phone}
            work.get(Caregiver, number).sqlmodel_update(same)
    page = console.open("/console/patients/1")
    assert "To daughter +8613800138000 To daughter +8613900139000" in page.text


def test_a_caregivers_card_bears_their_name(ward, console, family):
    with ward.work() as work:
        invitations.revoke(work, work.get(Conversation, 2))
    console.open("/console/patients/1")
    assert JUN in console.press("Invite").text
