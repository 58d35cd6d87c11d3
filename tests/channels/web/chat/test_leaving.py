"""The browser says the same of a double tap, stopping and withdrawing as a messenger does."""

from bot.store.records import Assignment, Note
from tests.channels.web.chat.test_chat import begin, codes


def test_a_double_tap_leaves_the_next_question_to_be_read(ward, phone):
    begin(ward, phone, "phq9")
    phone.press(1)
    now = phone.press(1, seen_for=350).now
    assert "This is a new question: please read it first" in now
    assert "again" not in now
    assert codes(ward) == ["1"]


def test_stopping_for_today_asks_nothing_more_until_they_continue(ward, phone):
    begin(ward, phone, "phq9", "fss")
    for label in (*[0] * 8, 1, "Yes", "Yes", "Send and stop for today"):
        phone.press(label)
    page = phone.open("/chat")
    assert "can wait for another day" in page.now
    assert "12356" in page.now
    assert [each.status for each in ward.rows(Assignment)] == ["open"]
    assert "Who is answering" in phone.press("Continue").now


def test_the_box_after_a_withdrawal_passes_on_a_wish_for_erasure(ward, phone):
    phone.type("/withdraw")
    phone.press("Withdraw my consent")
    assert "please ring the clinic" in phone.type("please erase my records").now
    assert [(each.kind, each.text) for each in ward.rows(Note)] == [("erasure", "")]
