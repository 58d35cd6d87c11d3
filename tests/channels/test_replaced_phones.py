"""A phone or a tab that has lost its chat still has the chat's questions in view."""

import copy

import pytest

from bot.store.records import Alert, Answer, Note
from tests.channels.test_one_way_in import DANGER, erase, merge_with_a_newer_chat, revoke
from tests.channels.test_one_way_in import Telegram as InTelegram
from tests.channels.web.forms import Browser


@pytest.fixture
def item_9(ward, patient):
    """The screen on the patient's first phone, after a second has taken over."""
    ward.assign("P1", "phq9")
    screen = copy.copy(patient.answer(*"00000000").screen)
    ward.phone().type(f"/start {ward.invite()}")
    patient.shown.clear()
    return screen


def test_a_tap_on_item_9_from_the_replaced_phone_alerts(ward, doctor, patient, item_9):
    patient.press(item_9.data("0"))
    assert ward.rows(Alert) == []
    assert "sending an alert" in patient.press(item_9.data("3")).everything
    assert "item 9: 3" in doctor.everything
    assert len(ward.rows(Answer)) == 8


def test_of_a_replaced_phones_words_only_danger_is_kept(ward, patient, item_9):
    ward.clock.advance(hours=25)
    patient.type("The weather is fine", DANGER)
    assert [(each.subject, each.words) for each in ward.rows(Alert)] == [(None, DANGER)]
    assert ward.rows(Note) == []


def test_a_phone_that_never_had_the_screen_raises_no_alert(ward, item_9):
    ward.phone().press(item_9.data("3")).type(DANGER)
    assert ward.rows(Alert) == []


def test_after_erasure_a_replaced_phone_is_promised_no_alert(ward, patient, item_9):
    erase(ward, None)
    said = patient.type(DANGER).everything
    assert ("12356" in said, "care team" in said, ward.rows(Alert)) == (True, False, [])


@pytest.mark.parametrize("ending", [revoke, merge_with_a_newer_chat])
def test_someone_who_is_not_safe_is_not_told_to_get_an_invitation(ward, doctor, ending):
    ward.enrol("P1")
    place = InTelegram(ward)
    place.join("P1")
    ward.assign("P1", "phq9")
    safety = place.answer(*"000000002")
    ending(ward, place)
    said = place.send(safety, tap="No")
    assert "I will tell the care team" in said
    assert "invitation" not in said


def test_an_old_tab_on_a_phone_that_has_changed_hands_says_where_to_get_help(ward, doctor):
    for code in ("P1", "P2"):
        ward.enrol(code)
    Browser(ward).join("P2")
    shared = Browser(ward).join("P1")
    ward.assign("P1", "phq9")
    shared.open("/chat")
    shared.to_question()
    old_tab = shared.tap(*"00000000")
    shared.open(f"/join/{ward.invite('P2')}")
    shared.press("Start")
    assert "12356" in shared.press("3", old_tab).text
