"""The clinic that release 64de126 left in mid-work. `make_busy_release.py` made it."""

import asyncio
import datetime as dt
import gzip
import json
import sqlite3
from contextlib import closing

import pytest
from pydantic import SecretStr

from bot.app.workers import Workers
from bot.channels.telegram import client
from bot.channels.telegram.inbox import Receiver
from bot.clinic import people
from bot.clinic.follow_up import invitations
from bot.store.backups import restore
from bot.store.queues import Inbox, Outbox
from bot.store.records import Alert
from tests.channels.notify.robots import robots_for
from tests.channels.web.forms import Browser, Page
from tests.telegram import stand_in as telegram_stand_in
from tests.telegram.phone import Shown, eventually
from tests.ward import Phone, Ward
from tests.wechat import stand_in as wechat_stand_in
from tools.make_release import RELEASED, facts

LEFT = json.loads((RELEASED / "64de126.json").read_text(encoding="utf-8"))
STORED = {name: LEFT[name] for name in ("results", "alerts")}
QUEUED = 38
IN_TELEGRAM = {
    "doctor": ["Severe pain", "The new splint rubs", "I want to kill myself", "WEB-SAFETY"],
    "head": ["When is my next visit?", "You are covering for away"],
    "reader": ["DIGEST"],
    "CALENDAR": ["Thank you"],
    "DANGER": ["Thank you for telling me"],
    "SCREEN": ["4/9"],
    "REPLY": ["Please stop the tablets today"],
    "BARE": ["Telegram refused this once"],
    "READ": ["has read your answers"],
}
BY_GATEWAY = {
    "13800138000": "we have some questions for you",
    "13800138001": "you have a reply",
    "13800138002": "how things are at home",
    "patient@example.org": "how things are at home",
    "13900139000": "/console/alerts/4",
}


def quietly(*_progress):
    pass


@pytest.fixture
def ward(database_url, tmp_path):
    """The release's clinic, upgraded in place on SQLite and copied into PostgreSQL."""
    old = tmp_path / "old.db"
    with closing(sqlite3.connect(old)) as connection:
        connection.executescript((RELEASED / "64de126.dump").read_text(encoding="utf-8"))
    is_sqlite = database_url.startswith("sqlite")
    with closing(Ward(f"sqlite:///{old}" if is_sqlite else database_url)) as ward:
        if not is_sqlite:
            restore(ward.clinic.engine, old, quietly, replace=False)
        ward.clock.now = dt.datetime.fromisoformat(LEFT["now"]) + dt.timedelta(minutes=2)
        ward.phones = {chat: Phone(ward, chat) for chat in LEFT["chats"].values()}
        yield ward


def phone_of(ward, name):
    return ward.phones[LEFT["chats"][name]]


def answers_and_total(ward, code):
    [result] = [each for each in ward.results() if each.patient == code]
    scores = {scored.score.id: scored.value for scored in result.scores}
    return result.status, list(result.values.values()), scores["phq9_total"]


def press_on_old_page(ward, code, label):
    browser, page = Browser(ward), LEFT["pages"][code]
    browser.client.cookies.set("rehabot_chat", page["cookie"], domain="127.0.0.1")
    action, fields = page["buttons"][label]
    browser.page = Page(browser.client.post(action, data=fields))
    return browser


def test_it_opens_whole(ward):
    assert facts(ward) == STORED
    assert len(ward.rows(Outbox, Outbox.status == "queued")) == QUEUED
    assert len(ward.rows(Inbox, Inbox.status == "queued")) == 1


def test_its_backup_restores(database_url, tmp_path):
    backup = tmp_path / "backup.db"
    backup.write_bytes(gzip.decompress((RELEASED / "64de126.backup.gz").read_bytes()))
    with closing(Ward(database_url)) as ward:
        restore(ward.clinic.engine, backup, quietly, replace=False)
        assert facts(ward) == STORED
        assert len(ward.rows(Outbox, Outbox.status == "queued")) == QUEUED


async def run_workers_until_nothing_is_queued(ward):
    def queued():
        return [
            row.id for each in (Inbox, Outbox) for row in ward.rows(each, each.status == "queued")
        ]

    async with client.connect(ward.settings) as telegram:
        workers = Workers(ward.clinic, Receiver(ward.clinic, telegram))
        async with workers.at_work():
            await asyncio.to_thread(eventually, lambda: not queued(), queued, 90)


async def test_every_kind_of_queued_row_is_delivered(ward):
    with (
        telegram_stand_in.StandIn() as telegram,
        wechat_stand_in.StandIn(lambda: ward.clock().timestamp()) as wechat,
        robots_for(ward) as robots,
    ):
        phones = {name: telegram.phone() for name in sorted(LEFT["chats"], key=LEFT["chats"].get)}
        answered = ward.rows(Outbox, Outbox.address == str(LEFT["chats"]["SCREEN"]))
        last_id = max(row.message_id or 0 for row in answered)
        question = phones["SCREEN"].show(Shown(last_id, "3/9", [("5", "old")], 0))
        wechat.followers.add("o-fictional")
        gateway = SecretStr(f"json://{robots.host}/gateway?:to={{to}}")
        ward.restart(
            **wechat.settings | {"wechat_app_secret": SecretStr(wechat_stand_in.SECRET)},
            telegram_bot_token=SecretStr(telegram_stand_in.TOKEN),
            telegram_api_url=telegram.url,
            telegram_rate_limit=False,
            sms_url=gateway,
            mail_url=gateway,
        )
        await run_workers_until_nothing_is_queued(ward)

    for name, expected in IN_TELEGRAM.items():
        assert [words for words in expected if not phones[name].holding(words)] == [], name
    files = {
        name: [each.file for each in phone.shown if each.file] for name, phone in phones.items()
    }
    assert files["doctor"][0].startswith(b"\x89PNG")
    assert files["CALENDAR"][0].startswith(b"BEGIN:VCALENDAR")
    assert b"FILE" in files["FILE"][0]
    assert "Tiredness" in question.text
    assert question.buttons == []
    texted = [str(body) for path, body in robots.calls if path == "/gateway"]
    for address, words in BY_GATEWAY.items():
        assert any(address in each and words in each for each in texted), address
    assert any("/console/alerts/4" in each for each in robots.texts if each)
    assert [each.openid for each in wechat.delivered] == ["o-fictional"]
    assert [each.values for each in ward.results() if each.patient == "INBOX"] == [{"pain": 6}]
    assert [row.error for row in ward.rows(Outbox, Outbox.status == "failed")] == [
        "the gateway refused it"
    ]


def test_a_notice_that_waited_for_an_address_goes_to_the_first_one(ward):
    with ward.work() as work:
        code = invitations.invite_clinician(work, people.clinician_called(work, "unlinked")).code
    assert "WAITING" in ward.phone().type(f"/start {code}").everything


def test_item_9_left_on_a_telegram_screen_is_answered_and_raises_its_alert(ward):
    before = len(ward.rows(Alert))
    phone = phone_of(ward, "TG-ITEM9").press(LEFT["buttons"]["TG-ITEM9"]["3 Nearly every day"])
    assert [each.kind for each in ward.rows(Alert)[before:]] == ["self_harm"]
    assert "safe right now" in phone.screen.text
    phone.finish()
    assert answers_and_total(ward, "TG-ITEM9") == ("completed", [1, 2, 1, 2, 0, 0, 1, 2, 3], 12)


def test_item_9_left_on_a_page_is_answered_and_raises_its_alert(ward):
    before = len(ward.rows(Alert))
    browser = press_on_old_page(ward, "WEB-ITEM9", "3 Nearly every day")
    assert [each.kind for each in ward.rows(Alert)[before:]] == ["self_harm"]
    assert "safe right now" in browser.page.text
    browser.finish()
    assert answers_and_total(ward, "WEB-ITEM9") == ("completed", [0, 1, 0, 1, 0, 1, 0, 1, 3], 7)


def test_the_safety_question_left_on_a_telegram_screen_is_answered(ward):
    phone = phone_of(ward, "TG-SAFETY").press(LEFT["buttons"]["TG-SAFETY"]["No"])
    assert is_told_of_danger(ward, "TG-SAFETY")
    phone.finish()
    assert answers_and_total(ward, "TG-SAFETY") == ("completed", [3, 3, 2, 2, 1, 1, 0, 0, 1], 13)


def test_the_safety_question_left_on_a_page_is_answered(ward):
    browser = press_on_old_page(ward, "WEB-SAFETY", "No")
    assert is_told_of_danger(ward, "WEB-SAFETY")
    browser.finish()
    assert answers_and_total(ward, "WEB-SAFETY") == ("completed", [2] * 9, 18)


def is_told_of_danger(ward, code):
    ward.deliver()
    texts = phone_of(ward, "doctor").texts
    return any(code in each and "Safe right now: No" in each for each in texts)
