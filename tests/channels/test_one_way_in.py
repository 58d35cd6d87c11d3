"""A sign of danger raises its alert whatever happened between a screen and the reply to it."""

import datetime as dt

import pytest

from bot.channels.telegram import inbox
from bot.channels.web.chat import browser_turns
from bot.clinic import people
from bot.clinic.accounts import deaths, erasure, merging, patients
from bot.clinic.follow_up import invitations
from bot.clinic.interviews import turns
from bot.store.people import Conversation
from bot.store.queues import Inbox
from bot.store.records import Alert, Answer, ChatLine, Note
from tests.channels.web.forms import Browser

DANGER = "I want to kill myself"


class Telegram:
    def __init__(self, ward):
        self.ward, self.phone = ward, ward.phone()

    def join(self, code, role="patient"):
        self.ward.join(code, role, self.phone)

    def answer(self, *labels):
        self.phone.answer(*labels)
        return self.phone.screen

    def send(self, screen, *, tap=None, text=None):
        """Gives all that they see in reply."""
        before = len(self.phone.shown)
        self.phone.press(screen.data(tap)) if tap else self.phone.type(text)
        return "\n".join(self.phone.texts[before:])


class Web:
    def __init__(self, ward):
        self.ward, self.browser = ward, Browser(ward)

    def join(self, code, role="patient"):
        self.browser.join(code, role)

    def answer(self, *labels):
        self.browser.open("/chat")
        self.browser.to_question()
        return self.browser.tap(*labels)

    def send(self, screen, *, tap=None, text=None):
        return self.browser.press(tap or "Reply", screen, text=text or "").text


def change(ward, action, code="P1"):
    with ward.work() as work:
        action(work, people.patient_called(work, code))


def merge(ward, kept, other):
    with ward.work() as work:
        merging.merge(work, *(people.patient_called(work, code).id for code in (kept, other)))


def discharge(ward, _place):
    change(ward, patients.discharge)


def readmit(ward, place):
    discharge(ward, place)
    change(ward, patients.readmit)


def revoke(ward, _place):
    with ward.work() as work:
        invitations.revoke(work, work.get(Conversation, 1))


def merge_with_a_newer_chat(ward, place):
    ward.enrol("P2")
    ward.clock.advance(minutes=1)
    type(place)(ward).join("P2")
    merge(ward, "P2", "P1")


def merge_after_discharge(ward, place):
    discharge(ward, place)
    ward.enrol("P2")
    merge(ward, "P2", "P1")


def die(ward, _place):
    change(ward, lambda work, patient: deaths.record_death(work, patient, work.now.date()))


def erase(ward, _place):
    change(ward, lambda work, patient: erasure.erase_patient(work, patient.id))


ENDINGS = [discharge, readmit, revoke, merge_with_a_newer_chat, merge_after_discharge, die]


@pytest.fixture(params=[Telegram, Web])
def place(request, ward, doctor):
    ward.enrol("P1")
    place = request.param(ward)
    place.join("P1")
    ward.assign("P1", "phq9")
    return place


@pytest.mark.parametrize("ending", ENDINGS)
def test_after_a_chat_has_ended_only_signs_of_danger_are_kept(ward, doctor, place, ending):
    item_9 = place.answer(*"00000000")
    ending(ward, place)
    answers = len(ward.rows(Answer))
    assert "12356" in place.send(item_9, tap="0")
    assert ward.rows(Alert) == []
    assert "sending an alert" in place.send(item_9, tap="3")
    assert "sending an alert" in place.send(item_9, text=DANGER)
    found = [(each.kind, each.subject, each.figure, each.words) for each in ward.rows(Alert)]
    assert found == [("self_harm", "phq9_9", 3, None), ("self_harm", None, None, DANGER)]
    assert (len(ward.rows(Answer)), ward.rows(Note)) == (answers, [])
    ward.deliver()
    assert "item 9: 3" in doctor.everything
    assert DANGER in doctor.everything


@pytest.mark.parametrize("ending", ENDINGS)
def test_not_being_safe_is_heard_after_a_chat_has_ended(ward, place, ending):
    safety = place.answer(*"000000002")
    ending(ward, place)
    assert "120" in place.send(safety, tap="No")
    assert [each.safe_now for each in ward.rows(Alert)] == ["no"]


def test_a_yes_typed_at_item_9_is_heard_after_access_is_revoked(ward, place):
    item_9 = place.answer(*"00000000")
    revoke(ward, place)
    assert "sending an alert" in place.send(item_9, text="yes")
    assert [(each.subject, each.words) for each in ward.rows(Alert)] == [("phq9_9", "yes")]


def test_other_words_are_not_kept_after_access_is_revoked(ward, place):
    screen = place.answer("0")
    revoke(ward, place)
    assert "12356" in place.send(screen, text="The weather is fine")
    assert ward.rows(Alert) + ward.rows(Note) == []
    assert not [line for line in ward.rows(ChatLine) if "weather" in line.html]


def test_an_old_screen_still_counts_after_they_have_joined_anew(ward, place):
    item_9 = place.answer(*"00000000")
    readmit(ward, place)
    place.join("P1")
    assert "sending an alert" in place.send(item_9, tap="3")
    assert [(each.subject, each.figure) for each in ward.rows(Alert)] == [("phq9_9", 3)]


@pytest.mark.parametrize("sent", [{"tap": "3"}, {"text": DANGER}])
def test_after_erasure_nothing_is_kept_and_help_is_shown(ward, place, sent):
    item_9 = place.answer(*"00000000")
    erase(ward, place)
    said = place.send(item_9, **sent)
    assert "12356" in said
    assert "sending an alert" not in said
    assert ward.rows(Alert) + ward.rows(Note) + ward.rows(ChatLine) == []


@pytest.mark.parametrize("kind", [Telegram, Web])
def test_words_under_a_merged_chat_go_to_the_same_persons_other_chat(ward, doctor, kind):
    place = kind(ward)
    for code in ("P1", "P2"):
        ward.enrol(code)
        place.join(code, "caregiver")
    ward.assign("P2", "fss")
    screen = place.answer("4")
    with ward.work() as work:
        work.get(Conversation, 1).active_at = work.now + dt.timedelta(seconds=1)
    merge(ward, "P1", "P2")
    assert "I will pass on what you typed" in place.send(screen, text="5")
    assert [(note.conversation_id, note.text) for note in ward.rows(Note)] == [(1, "5")]
    assert len(ward.rows(Answer)) == 1
    assert "sending an alert" in place.send(screen, text="He cannot breathe")
    assert [(each.kind, each.conversation_id) for each in ward.rows(Alert)] == [("emergency", 1)]


def test_a_quick_correction_of_item_9_alerts_and_a_double_tap_does_not_repeat(ward, patient):
    ward.assign("P1", "phq9")
    three = patient.answer(*"00000000").screen.data("3")
    patient.tap("0")
    ward.clock.advance(seconds=-4)
    patient.press(three)
    assert [each.figure for each in ward.rows(Alert)] == [3]
    no = patient.screen.data("No")
    patient.tap("No")
    ward.clock.advance(seconds=-4)
    patient.press(no)
    assert ward.rows(Alert)[0].safety_replies == [["safe_now", "no"]]


@pytest.fixture
def web(ward, doctor):
    ward.enrol("P1")
    web = Web(ward)
    web.join("P1")
    ward.assign("P1", "phq9")
    return web


def test_a_flood_does_not_hide_a_tap_on_item_9(ward, web, monkeypatch):
    item_9 = web.answer(*"00000000")
    monkeypatch.setattr(browser_turns, "POSTS_A_MINUTE", 0)
    assert "sending an alert" in web.send(item_9, tap="3")
    assert [each.figure for each in ward.rows(Alert)] == [3]


def fail(*_arguments):
    raise RuntimeError


@pytest.mark.parametrize("sent", [{"tap": "3"}, {"text": DANGER}])
def test_a_web_turn_that_fails_still_alerts_and_only_once(ward, web, monkeypatch, sent):
    item_9 = web.answer(*"00000000")
    monkeypatch.setattr(turns, "step", fail)
    assert "sending an alert" in web.send(item_9, **sent)
    with pytest.raises(RuntimeError):
        web.send(item_9, tap="0")
    assert [each.words for each in ward.rows(Alert)] == [sent.get("text")]


def test_words_that_are_sent_twice_from_an_ended_chat_alert_once(ward, web):
    screen = web.answer("0")
    discharge(ward, web)
    for _time in range(2):
        assert "sending an alert" in web.send(screen, text=DANGER)
    assert [each.words for each in ward.rows(Alert)] == [DANGER]


def test_a_new_tap_beside_words_sent_before_gets_its_own_advice_in_an_ended_chat(ward, web):
    item_9 = web.answer(*"00000000")
    discharge(ward, web)
    web.send(item_9, text="good morning")
    assert "sending an alert" in web.send(item_9, tap="3", text="good morning")
    assert [each.figure for each in ward.rows(Alert)] == [3]


def test_the_page_of_a_revoked_chat_has_a_box_and_shows_nothing_of_the_chat(ward, web):
    web.answer("0")
    revoke(ward, web)
    page = web.browser.open("/chat/1")
    assert (page.status, "PHQ" in page.text, "12356" in page.text) == (403, False, True)
    web.send(page, text=DANGER)
    assert [each.words for each in ward.rows(Alert)] == [DANGER]


def test_a_form_that_is_not_the_browsers_own_raises_no_alert(ward, web):
    screen = web.answer("0")
    assert "12356" in web.browser.press("Reply", screen, text=DANGER, csrf="other").text
    revoke(ward, web)
    assert "12356" in web.browser.press("Reply", screen, text=DANGER, csrf="other").text
    assert ward.rows(Alert) == []


def test_a_tap_at_the_bedside_counts_after_a_discharge(ward, doctor):
    ward.enrol("P1")
    ward.assign("P1", "phq9")
    device = Browser(ward).signed_in()
    device.open("/console/patients/1")
    device.press("Answer on this device")
    device.to_question()
    item_9 = device.tap(*"00000000")
    discharge(ward, None)
    assert "sending an alert" in device.press("3", item_9).text
    assert [each.figure for each in ward.rows(Alert)] == [3]


def handle(ward, update):
    with ward.work() as work:
        work.add(Inbox(**inbox.inbox_row(update | {"update_id": 1}, work.now)))
    for _try in range(4):
        inbox.handle_next(ward.clinic)
        ward.clock.advance(minutes=1)


def test_a_telegram_tap_that_keeps_failing_still_alerts(ward, patient, monkeypatch):
    ward.assign("P1", "phq9")
    data = patient.answer(*"00000000").screen.data("3")
    monkeypatch.setattr(turns, "step", fail)
    chat = {"id": patient.chat_id, "type": "private"}
    tap = {"id": "1", "data": data, "from": {"id": patient.chat_id}, "message": {"chat": chat}}
    handle(ward, {"callback_query": tap})
    assert [each.figure for each in ward.rows(Alert)] == [3]


def test_a_patients_words_of_danger_in_a_group_alert(ward, patient):
    user = {"id": patient.chat_id, "is_bot": False, "first_name": "Test"}
    message = {"message_id": 1, "date": 1, "chat": {"id": -5, "type": "group"}, "from": user}
    handle(ward, {"message": message | {"text": DANGER}})
    assert [each.words for each in ward.rows(Alert)] == [DANGER]


def test_a_clinician_who_was_a_caregiver_is_heard_under_their_old_screen(ward, doctor):
    ward.enrol("P1")
    ward.join("P1", "caregiver", doctor)
    discharge(ward, None)
    doctor.type("He cannot breathe")
    assert [each.kind for each in ward.rows(Alert)] == ["emergency"]
