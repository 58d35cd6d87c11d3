"""Typing, notes and links stay with their own patient when one person answers for two."""

import datetime as dt

import pytest
from sqlmodel import select

from bot.channels.telegram.recovery import rescue_risk
from bot.clinic import people
from bot.clinic.accounts import erasure, preferences
from bot.clinic.accounts import patients as care
from bot.clinic.follow_up.assignments import assess, assign
from bot.clinic.follow_up.invitations import invite_again
from bot.clinic.interviews.turns import converse
from bot.conversation.events import Edited, Typed
from bot.store.people import Conversation, Patient
from bot.store.records import Alert, Answer, Note, Sitting


def answers(ward):
    patients = {each.id: each.patient_id for each in ward.rows(Sitting)}
    return [(patients[each.sitting_id], each.code) for each in ward.rows(Answer)]


def notes(ward):
    return [(each.patient_id, each.text) for each in ward.rows(Note)]


@pytest.fixture
def two(ward, doctor):
    ward.enrol("A", name="Test Anna")
    ward.enrol("B", name="Test Bo")


@pytest.fixture
def carer(ward, two):
    """In Telegram, at A's first question."""
    phone = ward.join("B", "caregiver", ward.join("A", "caregiver"))
    ward.assign("A", "pain")
    return phone.to_question()


def on_web(ward, browser, number):
    with ward.work() as work:
        code = invite_again(work, work.get(Conversation, number)).code
    browser.open(f"/join/{code}")
    browser.forward()
    return browser


def test_the_web_chat_of_another_patient_takes_nothing_typed_in_telegram(ward, carer, browser):
    on_web(ward, browser, 2).type("Bo slept well")
    with ward.work() as work:
        rescue_risk(work, carer.chat_id, "she cannot breathe")
    carer.type("her knee is stiff", "she wants to kill herself", "8")
    assert answers(ward) == [(1, "8")]
    assert notes(ward)[:2] == [(2, "Bo slept well"), (1, "her knee is stiff")]
    assert [each.patient_id for each in ward.rows(Alert, Alert.kind != "flag")] == [1, 1]


def test_a_question_that_is_not_delivered_yet_takes_no_answer(ward, carer):
    ward.clock.advance(hours=1)
    with ward.work() as work:
        assign(work, people.patient_called(work, "B"), ["sleep"])
    assert "Test Anna" in carer.type("8").screen.text
    assert answers(ward) == [(1, "8")]


@pytest.mark.parametrize("typed", ["5", "skip", "/skip"])
def test_a_question_shown_only_in_the_browser_takes_nothing_typed(ward, patient, browser, typed):
    ward.assign("P1", "fss")
    patient.to_question()
    on_web(ward, browser, 1).press(2)
    assert "2/9" in patient.type(typed).screen.text
    assert (answers(ward), notes(ward)) == ([(1, "2")], [(1, typed)])
    patient.type("6")
    assert answers(ward) == [(1, "2"), (1, "6")]


def test_a_yes_to_item_9_counts_after_the_browser_has_moved_on(ward, patient, browser):
    ward.assign("P1", "phq9")
    patient.answer(*[0] * 8)
    on_web(ward, browser, 1).press(0)
    browser.finish()
    patient.type("有")
    assert [each.kind for each in ward.rows(Alert)] == ["self_harm"]


def test_an_assessment_goes_on_only_from_the_question_shown(ward, doctor, two):
    doctor.type("/assess A barthel").to_question()
    for code in "BA":
        with ward.work() as work:
            work.actor = people.clinician_called(work, "doctor")
            own = assess(work, people.patient_called(work, code), ["barthel"], "web")
        if code == "B":
            doctor.type("A")
    with ward.work() as work:
        converse(work, work.get(Conversation, own.id), Typed("A"), "web")
    assert "3/10" in doctor.type("A").screen.text
    assert [patient for patient, _code in answers(ward)] == [1, 1]


def test_an_edit_belongs_to_the_patient_whom_its_message_was_about(ward, carer):
    carer.type("she is tired")
    written_at = ward.clock.now
    carer.type("/switch").tap("Test Bo (B)").send(Edited("she wants to kill herself", written_at))
    assert [each.patient_id for each in ward.rows(Alert)] == [1]


def test_a_tap_that_shows_nothing_leaves_typing_where_it_was(ward, carer):
    with ward.work() as work:
        work.get(Conversation, 2).shown_at = work.now + dt.timedelta(seconds=9)  # a double tap
    carer.press("2:0:agree").type("8")
    assert answers(ward) == [(1, "8")]


@pytest.mark.parametrize("is_erased", [False, True])
def test_words_for_a_patient_who_has_gone_do_not_become_anothers(ward, carer, is_erased):
    with ward.work() as work:
        if is_erased:
            erasure.erase(work, "A")
        else:
            care.discharge(work, people.patient_called(work, "A"))
    assert "not saved" in carer.type("her knee is stiff").texts[-2]
    carer.type("she wants to kill herself")
    assert [each.patient_id for each in ward.rows(Alert)] == [2 if is_erased else 1]
    carer.tap("Test Bo (B)").type("Bo slept well")
    assert notes(ward) == [(2, "Bo slept well")]


@pytest.fixture
def closing(ward, doctor, two):
    """The doctor is about to type the note that closes A's alert. Gives B's phone."""
    other = ward.join("B")
    ward.join("A").type("I want to kill myself")
    assert "Test Anna (A)" in doctor.tap("Acknowledge", "Close with a note").texts[-1]
    return other


@pytest.mark.parametrize("news", ["I cannot breathe", "My knee is stiff", None])
def test_a_closing_prompt_lapses_with_news_or_time(ward, doctor, closing, news):
    closing.type(news) if news else ward.wait(hours=1)
    doctor.type("calling her now")
    assert ward.rows(Alert)[0].closed_at is None
    assert "not saved" in doctor.texts[-2]
    assert "Test Anna (A)" in doctor.tap("Close with a note").type("seen today").texts[-1]
    assert ward.rows(Alert)[0].closing_note == "seen today"


def test_a_prompt_names_no_one_where_names_are_kept_out(ward, doctor, closing):
    with ward.work() as work:
        own = people.clinician_called(work, "doctor")
        preferences.set_preferences(work, own, details_in_telegram=False)
    said = doctor.tap("Close with a note").texts[-1]
    assert ("Anna" in said, "/console/alerts/1" in said) == (False, True)


def test_the_prompt_to_enrol_lapses_too(ward, doctor, patient):
    doctor.type("/enrol")
    patient.type("I cannot breathe")
    assert "not saved" in doctor.type("calling her now").texts[-1]
    assert [each.code for each in ward.rows(Patient)] == ["P1"]


def test_a_used_link_opens_its_own_patient_in_a_shared_browser(ward, two, browser):
    ward.enrol("C")
    links = [f"/join/{ward.invite(code)}" for code in "ABC"]
    for device, link in zip((browser, browser, browser.another()), links, strict=True):
        device.open(link)
        device.forward(2)
    ward.assign("B", "pain")
    for days in (0, 20):  # the invitations are pruned meanwhile
        ward.wait(days=days)
        assert [browser.open(link).path for link in links] == ["/chat/1", "/chat/2", links[2]]
        assert browser.page.labels == ["Send me a new link", "This is not for me"]
        assert "Answer for Test Anna" in browser.page.text


def test_a_link_used_before_links_were_remembered_still_leads_back(ward, phone):
    with ward.work() as work:
        work.first(select(Conversation)).link_hashes = None
    assert phone.open(f"/join/{'a' * 24}").path == "/chat/1"


def test_a_used_link_opens_its_own_patient_in_a_shared_telegram(ward, two):
    ward.enrol("C")
    phone, codes = ward.phone(), [ward.invite(code) for code in "ABC"]
    for device, code in zip((phone, phone, ward.phone()), codes, strict=True):
        device.type(f"/start {code}").agree()
    ward.assign("B", "pain")
    assert phone.type(f"/start {codes[0]}").shown[-1].screen.startswith("1:")
    phone.type(f"/start {codes[2]}")
    assert "used or has expired" in phone.texts[-1]
    assert phone.screen.labels == ["Test Anna (A)", "Test Bo (B)"]


@pytest.mark.parametrize("added", [".", ").", "。", "，请点击"])
def test_a_link_works_with_the_punctuation_that_followed_it(ward, two, browser, added):
    browser.open(f"/join/{ward.invite('A')}{added}")
    assert browser.forward().path == "/chat/1"
    assert browser.open(f"/chat{added}").path == "/chat/1"
    assert ward.phone().type(f"/start {ward.invite('B').upper()}{added}").screen.screen == "2:0"
