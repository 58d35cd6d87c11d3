import re

import pytest
from pydantic import SecretStr

from bot.app.web import create_app
from bot.channels.telegram.channel import remember_bot
from bot.channels.web.chat import browser_turns
from bot.clinic.follow_up import invitations
from bot.clinic.interviews.turns import MAX_TEXT
from bot.store.access import WebSession
from bot.store.people import Conversation
from bot.store.records import Alert, Answer, Note
from tests.channels.web.forms import Browser


def begin(ward, phone, *flows):
    ward.assign("P1", *flows)
    phone.open("/chat")
    return phone.to_question()


def codes(ward):
    return [answer.code for answer in ward.rows(Answer)]


def test_opening_an_invitation_names_no_one_and_only_the_first_tap_uses_it(ward, doctor, browser):
    ward.enrol("P1", name="Test Patient")
    link = f"/join/{ward.invite()}"
    assert "Test Patient" not in browser.another().open(link).text
    browser.open(link)
    assert browser.press("Start").labels[0] == "I agree"
    assert "has been used" in browser.another().open(link).text
    ward.clock.advance(days=300)
    assert browser.open(link).path == "/chat/1"


def test_a_join_whose_reply_was_lost_can_be_sent_again_for_a_while(ward, doctor, browser):
    ward.enrol("P1")
    page = browser.open(f"/join/{ward.invite()}")
    browser.another().press("Start", page)
    assert browser.press("Start", page).path == "/chat/1"
    assert browser.another().press("Start", page, nonce="f" * 32).status == 404
    assert browser.another().press("Start", page, after=3600).status == 404


def test_a_caregiver_gets_the_language_of_their_browser(ward, doctor, browser):
    ward.enrol("P1", language="en")
    phone = browser.another(**{"Accept-Language": "fr;q=1, zh-TW;q=0.9,en;q=0.5"})
    assert "開始簡短跟進" in phone.join(role="caregiver").page.labels[0]


def test_the_cookie_is_kept_from_scripts_and_from_plain_http(ward, doctor):
    ward.restart(public_url="https://rehab.example.org")
    ward.enrol("P1")
    cookie = Browser(ward, create_app(ward.clinic)).join().page.response.headers["set-cookie"]
    assert {"HttpOnly", "Secure", "SameSite=lax"} <= set(cookie.split("; "))


def test_an_interview_begun_in_the_browser_ends_in_telegram_with_nothing_doubled(ward, doctor):
    ward.restart(telegram_bot_token=SecretStr("1:test"))
    with ward.work() as work:
        remember_bot(work, "test_bot")
    ward.enrol("P1")
    phone = Browser(ward).join()
    begin(ward, phone, "phq9")
    left = phone.tap(1, 2)
    code = phone.press("Continue in Telegram").link("t.me/test_bot").partition("=")[2]
    telegram = ward.phone().type(f"/start {code}").tap(3)
    phone.press(0, left)
    telegram.answer(*[0] * 6).finish()
    assert codes(ward) == ["1", "2", "3", *["0"] * 6]
    assert ward.results()[0].headline.value == 6


@pytest.mark.parametrize("database_url", ["sqlite", "postgres"], indirect=True)
def test_a_repeated_tap_or_text_never_answers_the_next_question(ward, phone):
    first = begin(ward, phone, "phq9")
    second = phone.press(1, first)
    assert 'role="alert"' not in phone.press(1, first).now
    assert "from earlier" in phone.press(3, first).now
    phone.type("2", second)
    assert "3/9" in phone.type("2", second).now
    assert codes(ward) == ["1", "2"]


def test_a_repeated_message_is_kept_once(ward, phone):
    page = phone.page
    for text in ("My knee is stiff", "My knee is stiff", "And my hand"):
        phone.type(text, page)
    assert [note.text for note in ward.rows(Note)] == ["My knee is stiff", "And my hand"]


def test_text_typed_under_an_old_question_is_handed_back_unless_it_tells_of_risk(ward, phone):
    old = begin(ward, phone, "phq9")
    phone.press(1)
    assert phone.type("3", old).button("Reply").form.fields["text"] == "3"
    phone.type("I want to kill myself", old)
    assert codes(ward) == ["1"]
    assert [alert.kind for alert in ward.rows(Alert)] == ["self_harm"]


@pytest.mark.parametrize(
    ("text", "kind"),
    [("有", "self_harm"), ("yes " * MAX_TEXT, "self_harm"), ("0", None)],
    ids=["short", "long", "no"],
)
def test_a_yes_typed_under_item_9_alerts_although_the_screen_has_changed(ward, phone, text, kind):
    begin(ward, phone, "phq9")
    item_9 = phone.tap(*[0] * 8)
    phone.tap(0)
    phone.type(text, item_9)
    assert [alert.kind for alert in ward.rows(Alert)] == ([kind] if kind else [])
    assert codes(ward) == ["0"] * 9


def test_a_fall_is_read_soon_under_an_old_question_and_a_stranger_gets_the_number(ward, phone):
    old = begin(ward, phone, "phq9")
    phone.press(1)
    assert "120" in phone.type("I had a fall yesterday", old).now
    assert [alert.kind for alert in ward.rows(Alert)] == ["read_soon"]
    assert "tel:120" in phone.another().type("I had a fall yesterday", old).response.text


def test_too_long_a_text_is_handed_back_and_its_risk_is_not_missed(ward, phone):
    text = "The garden is fine. " * (MAX_TEXT // 10) + "I want to kill myself"
    page = phone.type(text)
    assert "too long" in page.now
    assert page.button("Reply").form.fields["text"] == text
    assert "kill myself" in ward.rows(Alert)[0].words


def test_a_nul_is_left_out_of_typed_text(ward, phone):
    phone.type("stiff\0 knee")
    assert ward.rows(Note)[0].text == "stiff knee"


def test_the_tap_guard_counts_from_when_the_browser_showed_the_question(ward, phone):
    page = begin(ward, phone, "phq9")
    assert "very quick" in phone.press(1, after=0.2).now
    assert "very quick" in phone.press(1, after=9, seen_for=200).now
    assert codes(ward) == []
    phone.press(1, page)
    assert codes(ward) == ["1"]


def test_a_flood_is_held_back_but_never_a_word_of_risk(ward, phone, monkeypatch):
    monkeypatch.setattr(browser_turns, "NOTES_A_MINUTE", 3)
    monkeypatch.setattr(browser_turns, "POSTS_A_MINUTE", 4)
    ward.clock.advance(minutes=1)
    assert [phone.type(f"hello {n}", after=0).status for n in "abcd"] == [200, 200, 200, 429]
    assert phone.page.button("Reply").form.fields["text"] == "hello d"
    assert [phone.press("Help", after=1, text="").status for _ in range(2)] == [200, 429]
    assert "tel:120" in phone.type("I have crushing chest pain", after=0).now
    assert phone.type("hello d", after=60).status == 200


def test_crisis_numbers_can_be_dialled_and_stay_for_the_following_questions(ward, phone):
    begin(ward, phone, "phq9")
    page = phone.tap(*[0] * 8, 1)
    assert page.now.index('href="tel:12356"') < page.now.index("safe right now")
    header = phone.tap("Yes", "Yes").response.text.partition('class="crisis"')[2]
    assert re.findall(r'href="tel:(\d+)"', header) == ["12356", "120"]


def test_a_lettered_option_has_its_words_on_its_button_and_nowhere_else(ward, phone):
    page = begin(ward, phone, "barthel")
    letter, words = page.labels[0].split(" ", 1)
    assert (letter, page.text.count(words)) == ("A", 1)


def test_both_ends_of_a_scale_are_labelled(ward, phone):
    labels = begin(ward, phone, "pain").labels
    assert labels[1:10] == list("123456789")
    assert re.fullmatch("0 No pain.*", labels[0])
    assert re.fullmatch("10 .+", labels[10])


def test_every_screen_offers_help_language_and_stop(ward, phone):
    begin(ward, phone, "pain")
    for label in ("Pause", "Continue", 3, "Back", 4, "Send"):
        assert {"Help", "语言 Language", "Stop now"} <= set(phone.press(label).labels)
    assert phone.press("Stop now").labels[0] == "Start again"
    assert phone.tap("语言 Language", "简体中文").labels[0] == "重新开始"


def test_reloading_keeps_a_pause_and_shows_a_lapse_once(ward, phone):
    begin(ward, phone, "checkin")
    phone.tap(3, "Pause")
    assert phone.open("/chat").labels[0] == "Continue"
    ward.wait(days=3)
    phone.open("/chat")
    assert phone.open("/chat").text.count("I closed the unfinished questions") == 1


def test_new_questions_open_at_the_question_and_not_at_last_weeks_thanks(ward, phone):
    begin(ward, phone, "pain")
    assert "Thank you" in phone.tap(3, "Send").now
    ward.clock.advance(days=7)
    ward.assign("P1", "sleep")
    now = phone.open("/chat").now
    assert ("Thank you" in now, "Who is answering" in now) == (False, True)


def test_a_caregiver_of_two_switches_and_keeps_one_when_the_other_is_revoked(ward, doctor, browser):
    ward.enrol("P1", name="First Patient")
    ward.enrol("P2", name="Second Patient")
    browser.join("P1", "caregiver").join("P2", "caregiver")
    assert "Answer for First Patient" in browser.page.text
    assert "Second Patient" not in browser.open(browser.page.link("/chat/1")).now
    for number, status in ((1, 200), (2, 403)):
        with ward.work() as work:
            invitations.revoke(work, work.get(Conversation, number))
        assert browser.open(f"/chat/{number}").status == 403
        assert browser.open("/chat").status == status
    assert [session.only_chats for session in ward.rows(WebSession)] == [[2]]


def test_someone_whose_access_has_ended_is_still_told_whom_to_call(ward, phone):
    with ward.work() as work:
        invitations.revoke(work, work.get(Conversation, 1))
    assert "tel:12356" in phone.type("I want to kill myself").links


def test_a_patient_can_download_their_own_data(ward, phone):
    phone.type("My knee is stiff")
    copy = phone.client.get(phone.type("/mydata").link("/data"))
    assert copy.headers["content-disposition"].startswith("attachment")
    assert "My knee is stiff" in copy.text


def test_own_data_and_withdrawal_are_a_tap_away_even_in_the_middle_of_a_form(ward, phone):
    ward.assign("P1", "pain")
    phone.open("/chat")
    page = phone.tap("I am the patient")
    assert "Test Patient" in phone.client.get(page.link("/data")).text
    assert "Withdraw your consent?" in phone.press("Withdraw consent…").now
    assert "Withdraw consent…" not in phone.press("Withdraw my consent").labels
    assert "Your consent is withdrawn" in phone.page.text
