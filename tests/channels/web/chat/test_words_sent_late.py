"""Words in the box on a bad line, after withdrawal, and when they are too long to send."""

import pytest
from playwright.sync_api import expect

from bot.store.records import Alert, Answer, ChatLine
from tests.channels.test_one_way_in import DANGER, discharge
from tests.channels.web.chat.test_words_in_the_box import WORDS, at_question, notes, opened

FOUR = ".answers [value$=':a:4']"


@pytest.mark.parametrize("label", ["Reply", "Help"])
def test_after_withdrawal_the_chat_itself_keeps_no_words(ward, phone, label):
    phone.tap("Withdraw consent…", "Withdraw my consent")
    for _time in range(2):
        page = phone.press(label, text=WORDS)
    assert WORDS not in page.text
    assert not [line for line in ward.rows(ChatLine) if WORDS in line.html]
    assert page.now.count("I am a program") == 1


@pytest.mark.parametrize("first", ["Reply", "4"])
def test_overlong_words_that_stay_in_the_box_alert_once(ward, phone, first):
    at_question(ward, phone, "fss")
    assert "12356" in phone.press(first, text="la " * 2000 + DANGER).now
    page = phone.tap("4", "4")
    assert DANGER in page.button("Reply").form.fields["text"]
    assert (len(ward.rows(Alert)), len(notes(ward))) == (1, 1)


@pytest.mark.parametrize("label", ["Reply", "4"])
def test_words_that_were_taken_do_not_alert_again_when_retried_after_a_discharge(
    ward, phone, label
):
    page = at_question(ward, phone, "fss")
    phone.press(label, page, text=DANGER)
    discharge(ward, None)
    assert "sending an alert" in phone.press(label, page, text=DANGER).text
    assert [alert.words for alert in ward.rows(Alert)] == [DANGER]


@pytest.mark.parametrize("has_ended", [False, True])
def test_words_sent_while_a_tap_waits_for_the_network_follow_it(ward, new_page, has_ended):
    page = opened(ward, new_page, has_script=True)
    page.context.set_offline(True)
    page.click(FOUR)
    page.fill("#text", DANGER)
    page.press("#text", "Enter")
    if has_ended:
        discharge(ward, None)
    page.context.set_offline(False)
    expect(page.locator(".urgent")).to_contain_text("sending an alert")
    expect(page.locator("#text")).to_have_value("")
    assert [(alert.patient_id, alert.words) for alert in ward.rows(Alert)] == [(1, DANGER)]
    assert [answer.code for answer in ward.rows(Answer)] == ([] if has_ended else ["4"])


def test_the_other_patient_is_still_offered_when_the_box_has_words_after_a_tap(ward, new_page):
    page = opened(ward, new_page, has_script=True)
    page.click(FOUR)
    expect(page.locator("#now")).to_contain_text("2/9")
    page.fill("#text", WORDS)
    page.click("a.other-chat", timeout=5000)
    expect(page).to_have_url(f"{ward.settings.web_url}/chat/2")
    assert notes(ward) == [(1, WORDS)]


def test_an_ended_chat_opens_at_its_advice_and_leads_to_the_other_patient(ward, new_page):
    page = opened(ward, new_page, has_script=True)
    discharge(ward, None)
    page.fill("#text", DANGER)
    page.click(".composer button")
    expect(page.locator("main.lone")).to_have_css("padding-left", "12px")
    assert page.evaluate("scrollY") == 0
    page.click("text=Answer for P2")
    expect(page).to_have_url(f"{ward.settings.web_url}/chat/2")
