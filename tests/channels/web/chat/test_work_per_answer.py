"""What an answer costs the database. Its time is measured by the benchmark."""

import threading
from concurrent.futures import wait
from contextlib import closing
from functools import partial

from sqlalchemy import event, text
from sqlmodel import select

from bot.channels.web.chat import browser_turns
from bot.channels.web.chat.in_turn import _Queue
from bot.channels.web.chat.page import _pieces
from bot.clinic.interviews.turns import recent_lines
from bot.store.access import WebSession
from bot.store.people import Conversation
from bot.store.records import Alert, ChatLine
from tests.ward import Ward


def test_an_answer_writes_in_one_transaction_and_its_next_page_in_none(ward, phone):
    ward.assign("P1", "phq9")
    phone.open("/chat")
    phone.to_question()
    phone.press("0")
    sent = []
    event.listen(ward.clinic.engine, "before_cursor_execute", lambda *a: sent.append(a[2]))
    event.listen(ward.clinic.engine, "commit", lambda _connection: sent.append("COMMIT"))
    assert "3/9" in phone.press("0").now
    answer, page, _ = " ".join(each.split()[0] for each in sent).split("COMMIT")
    assert "INSERT" in answer
    assert set(page.split()) - {"BEGIN"} == {"SELECT"}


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

    monkeypatch.setattr(browser_turns.clinician_replies, "has_unseen", stuck)
    other = threading.Thread(target=phone.client.get, args=[f"{phone.page.path}/replies"])
    other.start()
    assert is_stuck.wait(30)
    send_words()
    assert (len(ward.rows(Alert)), other.is_alive()) == (1, True)
    may_go.set()
    other.join()


def test_forms_go_before_waiting_pages_and_each_kind_keeps_its_order():
    queue, may_go, done = _Queue(1, "test"), threading.Event(), []
    queue.add(may_go.wait, is_page=False)
    names = "page 1", "tap 1", "page 2", "tap 2"
    waiting = [queue.add(partial(done.append, name), is_page="page" in name) for name in names]
    may_go.set()
    wait(waiting, 30)
    assert done == ["tap 1", "tap 2", "page 1", "page 2"]


def test_a_frame_that_two_people_share_holds_nothing_of_either(ward, phone, browser):
    ward.enrol("P2", name="Second Patient")
    other = browser.another().join("P2")
    pages = []
    for code, each in (("P1", phone), ("P2", other)):
        ward.assign(code, "phq9")
        each.open("/chat")
        each.to_question()
        each.press("0" if code == "P1" else "3")
        made = _pieces.cache_info().misses
        pages.append(each.open("/chat"))
        assert _pieces.cache_info().misses == made
    fields = [page.button("Back").form.fields for page in pages]
    own = [{each["csrf"], each["key"], f'"/chat/{each["chat"]}"'} for each in fields]
    assert not [each for each in own[0] if each in pages[1].response.text]
    assert not [each for each in own[1] if each in pages[0].response.text]
    assert ["✓ 0 " in page.text for page in pages] == [True, False]


def test_a_page_reads_no_lines_of_other_chats_before_postgresql_has_statistics(postgres_url):
    with closing(Ward(postgres_url)) as ward:
        ward.clinician()
        for code in ("P1", "P2"):
            ward.join(ward.enrol(code).code)
        with ward.work() as work:
            own, other = work.all(select(Conversation).order_by(Conversation.id))
            line = {"kind": "said", "html": "A line of the usual length. " * 4, "at": work.now}
            for chat in [own] + [other] * 3000:
                work.append(ChatLine, conversation_id=chat.id, **line)
            for most in range(10, 25):  # it settles on one plan once a statement is much used
                assert len(recent_lines(work, own, most)) == 1
            counts = "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables"
            assert work.session.scalar(text(f"{counts} WHERE relname = 'chatline'")) == 15


def test_a_long_chat_costs_sqlite_no_more_than_its_latest_lines(sqlite_url):
    with closing(Ward(sqlite_url)) as ward:
        ward.clinician()
        ward.join(ward.enrol("P1").code)
        with ward.work() as work:
            chat, steps = work.first(select(Conversation)), []
            driver = work.session.connection().connection.dbapi_connection
            line = {"conversation_id": chat.id, "kind": "said", "at": work.now}
            for count in (24, 500):
                for number in range(count):
                    work.append(ChatLine, html=str(number), **line)
                steps.append([])
                driver.set_progress_handler(partial(steps[-1].append, 1), 10)
                shown = recent_lines(work, chat, 24)
                driver.set_progress_handler(None, 0)
                assert [int(each.html) for each in shown] == list(range(count - 24, count))
    assert len(steps[1]) < 2 * len(steps[0])
