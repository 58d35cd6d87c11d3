"""A reply that is unread when its chat ends reaches the reader's other chat, or stays on Today."""

import pytest

from bot.clinic import people
from bot.clinic.accounts import deaths, merging, patients
from bot.clinic.follow_up import clinician_replies, invitations
from bot.store.people import Conversation, Patient

WORDS = "Stop the tablets today"


def write(ward, conversation_id=1):
    with ward.work() as work:
        work.actor = people.clinician_called(work, "doctor")
        clinician_replies.send(work, work.get(Conversation, conversation_id), WORDS)


def revoke(work):
    invitations.revoke(work, work.get(Conversation, 1))


def discharge(work):
    patients.discharge(work, work.get(Patient, 1))


def merge(work):
    merging.merge(work, 2, 1)


def do(ward, action):
    with ward.work() as work:
        action(work)
    ward.deliver()


@pytest.fixture(autouse=True)
def _two_records(ward, doctor):
    ward.enrol("P1")
    ward.enrol("P2")


def test_after_a_merge_it_is_in_the_web_chat_that_goes_on(ward, console, browser):
    older = ward.join("P1")
    write(ward)
    newer = browser.another().join("P2")
    do(ward, merge)
    assert WORDS not in older.everything
    assert "A reply is waiting" in console.open("/console").text
    assert WORDS in newer.open("/chat").text
    assert "A reply is waiting" not in console.open("/console").text


def test_after_a_merge_it_is_sent_once_to_the_messenger_that_goes_on(ward, console, browser):
    browser.another().join("P1")
    write(ward)
    newer = ward.join("P2")
    do(ward, merge)
    ward.wait(minutes=5)
    assert newer.everything.count(WORDS) == 1


@pytest.mark.parametrize("role", ["patient", "caregiver"])
@pytest.mark.parametrize("ending", [revoke, discharge])
def test_it_stays_on_today_until_it_is_handled(ward, console, browser, ending, role):
    browser.another().join("P1", role)
    write(ward)
    do(ward, ending)
    ward.add_clinician("other")
    assert WORDS not in browser.another().signed_in("other").open("/console").text
    page = console.open("/console")
    assert "Reply not delivered" in page.text
    assert WORDS in page.text
    assert "Send to their new chat" not in page.labels
    assert WORDS not in console.press("Mark as handled").text


def test_it_is_not_sent_to_someone_whose_access_has_just_ended(ward, console):
    phone = ward.join("P1", "caregiver")
    write(ward)
    do(ward, revoke)
    assert WORDS not in phone.everything
    assert WORDS in console.open("/console").text


def test_a_reply_that_was_read_is_not_listed(ward, console, browser):
    phone = browser.another().join("P1")
    write(ward)
    phone.open("/chat")
    do(ward, discharge)
    assert WORDS not in console.open("/console").text


def test_a_clinician_can_send_it_to_the_chat_that_the_patient_has_now(ward, console, browser):
    browser.another().join("P1")
    write(ward)
    do(ward, revoke)
    phone = ward.join("P1")
    assert WORDS not in phone.everything
    page = console.open("/console")
    for _twice in range(2):
        assert WORDS not in console.press("Send to their new chat", page).text
    ward.deliver()
    assert phone.everything.count(WORDS) == 1


def test_one_caregivers_reply_is_not_offered_to_another(ward, console, browser):
    browser.another().join("P1", "caregiver")
    write(ward)
    do(ward, revoke)
    ward.join("P1", "caregiver")
    assert "Send to their new chat" not in console.open("/console").labels


def test_it_follows_a_patient_who_moves_from_the_web_to_a_messenger(ward, browser):
    browser.another().join("P1")
    write(ward)
    phone = ward.phone().type(f"/start {ward.invite('P1')}")
    ward.wait(minutes=5)
    assert phone.everything.count(WORDS) == 1


def test_it_stays_on_today_when_a_new_phone_ends_the_chat(ward, console, browser):
    browser.another().join("P1").join("P2", "caregiver")
    write(ward)
    ward.join("P1")
    page = console.open("/console")
    assert WORDS in page.text
    assert "Send to their new chat" in page.labels


def test_it_rests_while_a_death_is_recorded_and_goes_when_that_is_undone(ward, console):
    phone = ward.join("P1")
    write(ward)
    do(ward, lambda work: deaths.record_death(work, work.get(Patient, 1)))
    assert WORDS not in console.open("/console").text + phone.everything
    do(ward, lambda work: deaths.undo_death(work, work.get(Patient, 1)))
    assert phone.everything.count(WORDS) == 1
