"""A number or address that is a stranger's, is shared, is turned off, or has been corrected."""

import datetime as dt

import pytest
from pydantic import SecretStr

from bot.clinic import people
from bot.clinic.accounts import contact_details, erasure, merging, patients
from bot.clinic.follow_up import clinician_replies, invitation_messages, invitations
from bot.clinic.outbox import addresses
from bot.store.access import StoppedAddress
from bot.store.people import AuditEntry, Conversation
from tests.channels.web.chat.test_links import enter, everything
from tests.clinic.follow_up.test_routes import carry

PHONE, OTHER = "+8613800138000", "+8613900139000"
NOT_FOR_ME, TO_CHECK = "This is not for me", "Check a number or address"


@pytest.fixture(autouse=True)
def patient(ward, doctor):
    ward.restart(  # no sender runs here
        sms_url=SecretStr("json://127.0.0.1:9/?to={to}"),
        mail_url=SecretStr("mailto://127.0.0.1:9?to={to}"),
    )
    ward.enrol("P1", name="Test Anna")
    set_details(ward, phone=PHONE)


@pytest.fixture
def colleague(ward, browser):
    """The console of the clinician of P2, who has P1's number."""
    ward.add_clinician("other")
    ward.enrol("P2", "other", name="Test Bo")
    set_details(ward, "P2", phone="138 0013 8000")
    return browser.another().signed_in("other")


def set_details(ward, code="P1", **details):
    with ward.work() as work:
        contact_details.set_details(work, people.patient_called(work, code), **details)


def add_caregiver(ward, code="P1", **details):
    typed = {"name": "Mei", "relationship": "", "phone": "", "email": ""} | details
    with ward.work() as work:
        contact_details.save_caregiver(work, people.patient_called(work, code), None, typed)


def arrivals(ward):
    """Return the text messages and e-mails that leave now."""
    ward.deliver()
    return [row for row in carry(ward) if row.channel in ("sms", "mail")]


def ask(ward, code="P1", role=None):
    ward.clock.advance(minutes=11)
    ward.assign(code, "pain", role=role)
    return arrivals(ward)


def link_sent(ward, code="P1", role=None):
    return ask(ward, code, role)[0].payload["link"]


def addresses_in_a_week(ward):
    found = set()
    for _day in range(7):
        ward.wait(days=1)
        found |= {row.address for row in arrivals(ward)}
    return found


def disown(browser, link):
    browser.open(link)
    return browser.press(NOT_FOR_ME)


def turn_off(console, number=1):
    console.open(f"/console/patients/{number}")
    return console.press("Do not use")


@pytest.mark.parametrize(
    "page", ["invitation", "reminder", "birth date", "used", "expired", "cancelled"]
)
def test_a_stranger_stops_the_messages_from_any_links_page(ward, doctor, browser, console, page):
    if page == "birth date":
        set_details(ward, born_on=dt.date(1950, 3, 7))
    if page == "reminder":
        browser.another().join()
    link = link_sent(ward)
    if page == "used":
        enter(browser.another(), link)
    if page in ("used", "expired"):
        ward.clock.advance(days=8)
    if page == "cancelled":
        console.open("/console/patients/1")
        console.client.post(
            "/console/patients/1/revoke", data=console.page.button("Do not use").form.fields
        )
    thanks = disown(browser, link)
    assert "We have stopped these messages" in thanks.text
    assert not any(word in thanks.response.text for word in ("Anna", "P1", "8000"))
    assert browser.open(link).status == 404
    assert ask(ward) == []
    assert addresses_in_a_week(ward) == set()
    assert doctor.everything.count("said “This is not for me”") == 1
    assert "correct the number" in console.signed_in().open("/console").text


def test_only_a_post_stops_anything_and_a_second_one_adds_nothing(ward, doctor, browser):
    link = link_sent(ward)
    before = everything(ward)
    browser.open(f"{link}?not_for_me=1")
    assert everything(ward) == before
    assert "We have stopped" not in disown(browser, "/join/" + "0" * 24).text
    assert everything(ward) == before
    for _ in range(2):
        assert "We have stopped" in disown(browser, link).text
    ward.deliver()
    assert doctor.everything.count(NOT_FOR_ME) == 1
    assert len(ward.rows(AuditEntry, AuditEntry.action == "not_for_me")) == 1


def test_the_row_stays_on_today_until_the_number_is_corrected(ward, browser, console):
    phone = browser.another().join()
    first, second = link_sent(ward), link_sent(ward)
    disown(browser, first)
    assert browser.open(second).status == 404
    phone.open("/chat")
    phone.forward()
    assert TO_CHECK in console.signed_in().open("/console").text
    set_details(ward, phone=OTHER)
    assert TO_CHECK not in console.open("/console").text
    assert [row.address for row in ask(ward)] == [OTHER]
    disown(browser, second)
    assert [row.address for row in ask(ward)] == [OTHER]


def test_a_tap_by_mistake_is_undone_by_the_clinician(ward, browser, console):
    link = link_sent(ward)
    disown(browser, link)
    assert NOT_FOR_ME in console.open("/console/patients/1").text
    console.press("Use again")
    assert TO_CHECK not in console.open("/console").text
    assert browser.open(link).status == 404
    assert enter(browser, link_sent(ward)).path == "/chat/1"


def test_a_card_in_the_wrong_hands_is_ended_and_stops_no_number(ward, browser, console):
    card = f"/join/{ward.invite()}"
    disown(browser, card)
    assert browser.open(card).status == 404
    assert TO_CHECK in console.open("/console").text
    assert [row.address for row in ask(ward)] == [PHONE]


def test_a_strangers_word_holds_for_every_record_with_the_number(ward, browser, colleague):
    theirs = link_sent(ward, "P2")
    disown(browser, link_sent(ward))
    assert browser.open(theirs).status == 404
    today = colleague.open("/console").text
    assert NOT_FOR_ME in today
    assert "Anna" not in today
    assert addresses_in_a_week(ward) == set()


def test_do_not_use_holds_for_the_other_record_and_names_no_one(ward, console, colleague):
    ward.assign("P2", "pain")  # and its message still waits
    page = turn_off(console)
    assert "Another record has the same number" in page.text
    assert "Test Bo" not in page.text + console.open("/console").text
    for path in ("/console", "/console/patients/2"):
        assert "Do not use was chosen" in colleague.open(path).text
        assert "Anna" not in colleague.page.text
    assert arrivals(ward) == []
    assert addresses_in_a_week(ward) == set()


def test_use_again_in_the_other_record_leaves_the_first_off_and_says_so(ward, console, colleague):
    turn_off(console)
    colleague.open("/console/patients/2")
    colleague.press("Use again")
    assert TO_CHECK not in colleague.open("/console").text
    assert "in use again for another record" in console.open("/console").text
    assert [len(ask(ward, code)) for code in ("P1", "P2")] == [0, 1]


def test_do_not_use_holds_for_a_later_record_and_an_address_in_other_letters(ward, console):
    set_details(ward, phone="", email="Family@example.org")
    turn_off(console)
    ward.enrol("P2")
    add_caregiver(ward, "P2", email="family@EXAMPLE.org")
    assert ask(ward, "P2") == []


def test_do_not_use_stays_with_the_old_number(ward, console):
    turn_off(console)
    set_details(ward, phone=OTHER)
    assert [row.address for row in ask(ward)] == [OTHER]
    set_details(ward, phone=PHONE)
    assert ask(ward) == []


def test_a_stop_holds_back_no_alert_to_a_clinician(ward, console):
    turn_off(console)
    with ward.work() as work:
        clinician = people.clinician_called(work, "doctor")
        clinician.phone = PHONE
        assert PHONE in [each.identifier for each in addresses.routes_of(work, clinician)]
    ward.join().type("I want to kill myself")
    assert [row.address for row in arrivals(ward) if row.alert_id] == [PHONE]


def test_a_stop_outlives_a_merge(ward, browser):
    disown(browser, link_sent(ward))
    kept = ward.enrol("P2")
    with ward.work() as work:
        merging.merge(work, kept.id, 1)
    assert ask(ward, "P2") == []


@pytest.mark.parametrize("is_shared", [False, True])
def test_erasure_keeps_a_stop_only_for_another_record(ward, console, colleague, is_shared):
    set_details(ward, "P2", phone=PHONE if is_shared else OTHER)
    turn_off(console)
    with ward.work() as work:
        erasure.erase(work, "P1")
    assert len(ward.rows(StoppedAddress)) == is_shared


def test_a_waiting_prompt_takes_another_route_when_its_number_is_turned_off(ward, browser, console):
    set_details(ward, email="anna@example.org")
    browser.join()
    ward.assign("P1", "pain")
    turn_off(console)
    assert [row.address for row in arrivals(ward)] == ["anna@example.org"]


@pytest.mark.parametrize("was_sent", [False, True])
def test_news_of_a_reply_follows_a_corrected_number(ward, browser, was_sent):
    browser.join()
    with ward.work() as work:
        work.actor = people.clinician_called(work, "doctor")
        clinician_replies.send(work, work.get(Conversation, 1), "Stop the tablets today")
    assert not was_sent or [row.address for row in arrivals(ward)] == [PHONE]
    set_details(ward, phone=OTHER)
    assert [row.address for row in arrivals(ward)] == [OTHER]


def test_asking_again_at_once_reaches_the_corrected_number(ward, browser):
    browser.join()
    ask(ward)
    set_details(ward, phone=OTHER)
    ward.assign("P1", "pain")
    assert [row.address for row in arrivals(ward)] == [OTHER]


@pytest.mark.parametrize("has_joined", [False, True])
def test_a_link_stays_dead_when_its_number_comes_back(ward, browser, has_joined):
    if has_joined:
        browser.another().join()
    link = link_sent(ward)
    set_details(ward, phone=OTHER)
    set_details(ward, phone=PHONE)
    assert browser.open(link).status == 404


def test_correcting_the_number_by_which_someone_joined_asks_whether_to_revoke(
    ward, browser, console
):
    enter(browser, link_sent(ward))
    set_details(ward, phone=OTHER)
    assert "joined by a link sent to the old number" in console.open("/console").text
    console.open("/console/patients/1")
    console.press("Revoke access")
    assert TO_CHECK not in console.open("/console").text


@pytest.mark.parametrize("role", ["patient", "caregiver"])
def test_an_earlier_invitation_lets_no_one_back_in_after_a_revocation(ward, browser, role):
    add_caregiver(ward, phone=OTHER)
    first, second = link_sent(ward, role=role), link_sent(ward, role=role)
    enter(browser, second)
    with ward.work() as work:
        invitations.revoke(work, work.get(Conversation, 1))
    assert browser.open(first).status == 404


def test_a_link_sent_before_a_discharge_stays_dead_after_readmission(ward, browser):
    link = link_sent(ward)
    with ward.work() as work:
        patients.discharge(work, people.patient_called(work, "P1"))
        patients.readmit(work, people.patient_called(work, "P1"))
    assert browser.open(link).status == 404


def test_an_address_shared_in_other_letters_signs_no_one_in(ward, browser):
    set_details(ward, phone="")
    add_caregiver(ward, email="Family@example.org")
    enter(browser, link_sent(ward))
    browser.forward()
    add_caregiver(ward, name="Jun", email="family@example.org")
    assert browser.another().open(link_sent(ward, role="caregiver")).status == 404


def test_a_revoked_caregiver_cannot_come_in_by_the_patients_link_to_their_number(
    ward, browser, console
):
    add_caregiver(ward, phone=PHONE)
    enter(browser, link_sent(ward, role="caregiver"))
    browser.another().join()
    with ward.work() as work:
        invitations.revoke(work, work.get(Conversation, 1))
    console.open("/console/patients/1/edit")
    console.press("Save")
    assert browser.open(link_sent(ward, role="patient")).status == 404


@pytest.mark.parametrize(("name", "chat"), [("Mei", "/chat/1"), ("Jun", "/chat/2")])
def test_another_person_in_a_caregivers_place_gets_a_chat_of_their_own(
    ward, browser, console, name, chat
):
    add_caregiver(ward, phone=OTHER)
    enter(browser, link_sent(ward, role="caregiver"))
    browser.forward()
    console.open("/console/patients/1/edit")
    console.press("Save", caregiver1_name=name, caregiver1_phone="13700137000")
    if name == "Jun":
        with ward.work() as work:
            invitation_messages.send_to_all(work, people.patient_called(work, "P1"), "caregiver")
    [row] = ask(ward, role="caregiver")
    assert row.address == "+8613700137000"
    assert enter(browser.another(), row.payload["link"]).path == chat
