"""A patient's new card, opened on a phone that is someone else's."""

import pytest

from bot.clinic.follow_up import invitations
from bot.store.people import Conversation


@pytest.fixture
def relative(ward, phone):
    """A browser that answers for another patient."""
    ward.enrol("P2", name="Test Bo")
    return phone.another().join("P2", "caregiver")


def test_the_browser_changes_hands_after_a_warning_and_the_patient_keeps_the_chat(
    ward, phone, relative
):
    page = relative.open(f"/join/{ward.invite()}")
    assert "Someone else is signed in" in page.text
    assert [relative.press("Start", page).path for _ in range(2)] == ["/chat/1"] * 2
    assert relative.open("/chat/2").status == 403
    assert phone.open("/chat").path == "/chat/1"
    assert "Test Bo" not in phone.page.text
    assert [(e.person_id, e.revoked_at) for e in ward.rows(Conversation)] == [(2, None), (3, None)]


def test_a_first_card_says_that_both_chats_will_be_shared(ward, relative):
    ward.enrol("P3")
    card = f"/join/{ward.invite('P3')}"
    assert "each of you will see both chats" in relative.open(card).text
    assert "someone else" not in relative.another().open(card).text.lower()


def test_a_patient_who_also_answers_for_another_is_not_locked_out_by_a_new_card(ward, phone):
    ward.enrol("P2", name="Test Bo")
    phone.open(f"/join/{ward.invite('P2', 'caregiver')}")
    phone.press("Start")
    new = phone.another()
    new.open(f"/join/{ward.invite()}")
    assert new.press("Start").path == "/chat/1"
    assert new.open("/chat/2").status == 403
    assert phone.open("/chat/1").status == 200


@pytest.mark.parametrize("whose", ["relative", "clinician"])
def test_someone_elses_telegram_refuses_the_card_and_leaves_it_good(ward, doctor, phone, whose):
    ward.enrol("P2")
    telegram = doctor if whose == "clinician" else ward.join("P2", "caregiver")
    card = ward.invite()
    assert "nothing was changed" in telegram.type(f"/start {card}").everything
    assert phone.open("/chat").path == "/chat/1"
    assert phone.open(f"/join/{card}").status == 200


@pytest.mark.parametrize("has_new_chat", [True, False])
def test_a_phone_whose_chat_was_replaced_can_ask_for_a_link(ward, browser, console, has_new_chat):
    ward.enrol("P1")
    card = f"/join/{ward.invite()}"
    browser.open(card)
    browser.forward(2)
    with ward.work() as work:
        invitations.revoke(work, work.get(Conversation, 1))
    if has_new_chat:
        ward.join()
    ward.clock.advance(minutes=1)
    browser.open(card)
    browser.press("Send me a new link")
    assert ("Asked for a new link" in console.open("/console").text) == has_new_chat
