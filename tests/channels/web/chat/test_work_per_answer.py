"""What an answer costs the database. Its time is measured by the benchmark."""

import threading

from sqlalchemy import event

from bot.channels.web.chat import browser_turns
from bot.store.access import WebSession
from bot.store.records import Alert


def test_an_answer_writes_in_one_transaction_and_its_next_page_in_none(ward, phone):
    ward.assign("P1", "phq9")
    phone.open("/chat")
    phone.to_question()
    phone.press("0")
    sent = []
    event.listen(ward.clinic.engine, "before_cursor_execute", lambda *a: sent.append(a[2]))
    assert "3/9" in phone.press("0").now
    _, answer, page = " ".join(each.split()[0] for each in sent).split("BEGIN")
    assert "INSERT" in answer
    assert set(page.split()) == {"SELECT"}


def test_a_phone_that_is_used_stays_signed_in(ward, phone):
    [before] = ward.rows(WebSession)
    ward.clock.advance(days=399)
    phone.open("/chat")
    [after] = ward.rows(WebSession)
    assert (after.expires_at - before.expires_at).days == 399


def test_words_of_danger_do_not_wait_behind_other_requests(ward, phone, monkeypatch):
    is_stuck, may_go = threading.Event(), threading.Event()

    def stuck(*_arguments):
        is_stuck.set()
        return not may_go.wait(30)

    def send_words():
        button = phone.page.button("Reply")
        words = button.form.fields | {"text": "I want to kill myself"}
        phone.client.post(button.form.action, data=words, follow_redirects=False)

    monkeypatch.setattr(browser_turns.replies, "has_unseen", stuck)
    other = threading.Thread(target=phone.client.get, args=[f"{phone.page.path}/replies"])
    other.start()
    assert is_stuck.wait(30)
    send_words()
    assert (len(ward.rows(Alert)), other.is_alive()) == (1, True)
    may_go.set()
    other.join()
