"""The real process when Telegram, the database or an update is at fault."""

import json
import resource
import sqlite3
import time
from contextlib import closing

import pytest
from sqlmodel import update

from bot.channels.telegram import chats
from bot.message import Message, bold
from bot.store.people import Conversation
from bot.store.queues import Inbox, Outbox
from bot.store.records import Note
from tests.channels.telegram.words import NAME, RISK
from tests.telegram.phone import eventually
from tests.telegram.rules import bad_request


def conversation_of(phone):
    return int(phone.screen.buttons[0][1].partition(":")[0])


def tell(clinic, phone, text):
    with clinic.work() as work:
        chats.tell(work, chats.person_at(work, phone.chat_id), Message(text))


def test_long_text_arrives_whole_and_in_order_though_a_piece_fails(clinic):
    phone = clinic.at_question("pain")
    clinic.until_quiet()
    before, words = len(phone.shown), " ".join(f'<{number}> "😀" &' for number in range(800))
    phone.on_shown = lambda _shown: len(phone.shown) == before + 1 and clinic.telegram.fail(500)
    tell(clinic, phone, bold(words))
    clinic.until_quiet()
    assert " ".join(each.text for each in phone.shown[before:]) == words
    assert "&#" not in clinic.telegram.made("sendMessage", phone.chat_id)[-1].fields["text"]


@pytest.mark.parametrize("fault", [429, 500, 502, 409, 401, "garbage", "page", "cut"])
def test_an_interview_goes_on_after_a_fault_in_each_kind_of_call(clinic, fault):
    phone = clinic.at_question("phq9")
    clinic.until_quiet()
    methods = ("getUpdates", "answerCallbackQuery", "sendMessage", "editMessageText")
    faults = [clinic.telegram.fail(fault, method) for method in methods]
    phone.answer(1, 2).sees("3/9")
    clinic.until_quiet()
    assert clinic.codes(phone) == ["1", "2"]
    assert not any(each.times for each in faults)
    assert not phone.sees("1/9").buttons
    if fault == 429:
        refused, retried = clinic.telegram.made("sendMessage", phone.chat_id)[-3:-1]
        assert refused.status == 429
        assert retried.at - refused.at >= 1


def test_one_chat_that_fails_or_hangs_holds_up_no_other(clinic):
    failing, hanging, well = (clinic.at_question("phq9") for _ in range(3))
    fault = clinic.telegram.fail(500, "sendMessage", failing.chat_id, times=1000)
    clinic.telegram.fail(1.5, "sendMessage", hanging.chat_id)
    failing.answer(1).type("/help")
    hanging.answer(1).sees("2/9")
    hanging.answer(1)
    well.answer(1, 1, 1).sees("4/9")
    assert not failing.holding("2/9")
    fault.times = 0
    clinic.until_quiet()
    assert ["2/9" in each.text for each in failing.news] == [True, False, True]
    assert clinic.codes(hanging) == ["1", "1"]


def test_an_id_that_comes_again_counts_once_and_ids_may_start_again_lower(clinic):
    phone = clinic.at_question("phq9")
    message = {"message_id": 1, "date": 1, "chat": phone.chat, "from": phone.user}
    for update_id, text in ((900_000, "1"), (900_000, "1"), (7, "2"), (7, "3")):
        clinic.telegram.push(update_id=update_id, message=message | {"text": text})
        clinic.until_quiet()
        polls = clinic.telegram.made
        eventually(lambda: "offset" not in polls("getUpdates")[-1].fields)  # noqa: B023
    assert clinic.codes(phone) == ["1", "2", "3"]


def test_an_update_that_always_fails_is_set_aside_and_its_risk_is_not(clinic):
    broken, odd, well = (clinic.at_question("phq9", name=NAME) for _ in range(3))
    with clinic.work() as work:
        spoilt = update(Conversation).where(Conversation.id == conversation_of(broken))
        work.session.exec(spoilt.values(state={"phase": RISK}))
    broken.type(RISK)
    odd.send(text="1", date="yesterday").type("2")
    clinic.telegram.push(message=None)
    well.answer(1).sees("2/9")
    for phone in (broken, odd):
        phone.sees("not saved")
    broken.sees("12356")
    clinic.doctor.sees(f"({broken.code})", RISK)
    odd.sees("2/9")
    assert clinic.codes(odd) == ["2"]
    failed = clinic.rows(Inbox, Inbox.status == "failed")
    assert [json.loads(row.payload)["message"]["text"] for row in failed] == [RISK, "1"]
    assert f"Inbox row {failed[0].id} keeps failing" in clinic.server.log


def test_what_a_clinician_blocked_waits_for_them_and_the_alert_goes_to_the_administrator(clinic):
    admin, away = clinic.clinician("admin", is_admin=True), clinic.clinician("away")
    phone = clinic.at_question("pain", clinician="away")
    away.has_blocked = True  # and Telegram's word of it is lost
    phone.type(RISK)
    admin.sees(phone.code, RISK)
    phone.answer(4).tap("Send").sees("on their way")
    clinic.until_quiet()
    assert clinic.rows(Outbox, Outbox.status == "waiting", Outbox.address == str(away.chat_id))
    away.block(blocked=False)
    assert away.sees("Pain 4").at > away.sees(RISK).at


def test_a_message_that_telegram_refuses_is_sent_bare_or_fails_visibly(clinic):
    phone, refusal = clinic.at_question("pain"), bad_request(f'can\'t parse entities: "{NAME}"')
    clinic.telegram.fail(refusal, "sendMessage", phone.chat_id, times=3)
    for text in ("first", "a < b", "third"):
        tell(clinic, phone, bold(text))
    phone.sees("third")
    assert [each.text for each in phone.shown[-2:]] == ["a < b", "third"]
    (failed,) = clinic.rows(Outbox, Outbox.status == "failed", Outbox.address == str(phone.chat_id))
    assert (failed.error, failed.payload["text"]) == ("Can't parse entities:", "<b>first</b>")
    assert f"Outbox row {failed.id} (telegram) has failed for good" in clinic.server.log


def test_a_flood_gets_few_replies_and_loses_no_word(clinic):
    doctor = clinic.clinician("flooded")
    flooder = clinic.at_question("pain", clinician="flooded").answer(1).tap("Send")
    other = clinic.at_question("phq9")
    clinic.until_quiet()
    slow = clinic.telegram.fail(0.2, "sendMessage", flooder.chat_id, times=1000)
    before = len(flooder.shown)
    for number in range(90):
        flooder.type(RISK if number == 80 else f"noise {number} here")
    other.answer(1)
    assert other.sees("2/9").at < doctor.sees(RISK).at
    flooder.sees("12356")
    slow.times = 0
    clinic.until_quiet()
    assert len(flooder.shown) - before < 90, "each alone would get two or three"
    assert len(doctor.shown) < 30
    assert len(clinic.rows(Note, Note.text.startswith("noise"))) == 89


def locked(clinic):
    with closing(sqlite3.connect(clinic.folder / "clinic.db", timeout=30)) as other:
        other.execute("BEGIN IMMEDIATE")
        yield


def full(clinic):
    if not hasattr(resource, "prlimit"):
        pytest.skip("needs Linux, to keep a process's files from growing")
    limit = clinic.server.process.pid, resource.RLIMIT_FSIZE
    before = resource.prlimit(*limit)
    resource.prlimit(*limit, (4096, before[1]))
    yield
    resource.prlimit(*limit, before)


def gone(clinic):
    path = clinic.folder / "clinic.db"
    path.rename(path.with_name("elsewhere"))
    clinic.server.until_health(503)
    yield
    path.with_name("elsewhere").rename(path)


@pytest.mark.parametrize("running", ["sqlite"], indirect=True)  # the troubles are of its file
@pytest.mark.parametrize("trouble", [locked, full, gone])
def test_a_tap_is_neither_acknowledged_nor_lost_while_the_database_is(clinic, trouble):
    phone = clinic.at_question("phq9")
    clinic.until_quiet()
    eventually(lambda: len(phone.toasts) == len(phone.shown) - 1)
    toasts = len(phone.toasts)
    for _ in trouble(clinic):
        phone.answer(3)
        time.sleep(0.7)
        meanwhile = len(phone.toasts), phone.news
    assert meanwhile == (toasts, [])
    phone.sees("2/9")
    assert clinic.codes(phone) == ["3"]
    clinic.server.until_health(200)
