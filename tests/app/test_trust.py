"""Scheduled backups, the heartbeat, and another try at what failed."""

import os
from dataclasses import asdict

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer
from pyrage import x25519

from bot.app import backup_schedule, failures, heartbeat
from bot.clinic import people
from bot.clinic.accounts import erasure
from bot.clinic.attention import handling
from bot.clinic.background import delivery
from bot.clinic.background.delivery import Outcome
from bot.errors import RefusedError
from bot.store import backups
from bot.store.people import Patient
from bot.store.queues import Inbox, Outbox, Priority
from bot.store.records import Alert
from tests.ward import Ward

pytestmark = pytest.mark.parametrize("database_url", ["sqlite", "postgres"], indirect=True)

RISK = "I want to kill myself"


def send(ward, channel, status="sent"):
    """Gives the address and the words of what was due."""
    with ward.work(read_only=True) as work:
        parcels = delivery.next_parcels(work, channel, {}, Priority.COSMETIC, 64)
    due = [(each.row.address, each.row.payload["text"]) for each in parcels if not each.instead]
    with ward.work() as work:
        outcomes = [(each, each.instead or Outcome(status, at=work.now)) for each in parcels]
        delivery.settle(work, outcomes, work.now)
    return due


def set_address(ward, address):
    with ward.work() as work:
        people.clinician_called(work, "doctor").notify_url = address


def retry(ward, *names):
    with ward.work() as work:
        return failures.retry(work, list(names))[0]


@pytest.fixture
def phone(ward):
    """Of a patient whose clinician has only a notification address."""
    ward.add_clinician()
    set_address(ward, "mailto://hunter2@127.0.0.1?to=wrong@example.org")
    ward.enrol("P1", name="Test Patient")
    return ward.join("P1")


def test_a_failed_alert_goes_to_the_mended_address_unless_it_has_been_closed(ward, phone):
    phone.type(RISK)
    send(ward, "apprise", "failed")
    with ward.work() as work:
        (failure,) = failures.failures(work)
    assert (failure.what, failure.hindrance) == ("alert 1 to doctor", None)
    assert not any(each in str(asdict(failure)) for each in ("Test", "kill", "hunter2"))
    send(ward, "apprise")  # the escalation that follows a failure
    assert "hunter2" not in str([row.model_dump() for row in ward.rows(Outbox)])
    set_address(ward, mended := "mailto://127.0.0.1?to=right@example.org")
    for days in (0, 8):  # by then its words are gone, and are made anew
        ward.wait(days=days)
        while days and send(ward, "apprise"):
            pass
        assert retry(ward, failure.row) == 1
        ((address, words),) = send(ward, "apprise", "failed")
        assert (address, "URGENT" in words) == (mended, True)
    with ward.work() as work:
        work.get(Alert, 1).closed_at = work.now
    assert retry(ward, failure.row) == 1
    assert send(ward, "apprise") == []
    with pytest.raises(RefusedError, match="not among"):
        retry(ward, failure.row)


def fail_every_copy(ward):
    while send(ward, "apprise", "failed"):
        pass
    return [f"outbox:{row.id}" for row in ward.rows(Outbox, Outbox.status == "failed")]


@pytest.mark.parametrize("is_by_name", [False, True])
def test_an_alert_that_failed_several_times_is_retried_once(ward, phone, is_by_name):
    phone.type(RISK)
    fail_every_copy(ward)
    ward.wait(minutes=15)
    assert len(names := fail_every_copy(ward)) == 3  # the alert, its escalation and its repeat
    assert retry(ward, *names * is_by_name) == 1
    assert [len(send(ward, "apprise")) for _try in range(2)] == [1, 0]
    assert ward.rows(Outbox, Outbox.status == "failed") == []


@pytest.mark.parametrize(("repeat", "queued"), [("queued", 0), ("sent", 0), ("misaddressed", 1)])
def test_a_failed_alert_is_not_retried_if_its_repeat_serves(ward, phone, repeat, queued):
    phone.type(RISK)
    fail_every_copy(ward)
    ward.wait(minutes=15)
    if repeat == "misaddressed":
        set_address(ward, "mailto://127.0.0.1?to=right@example.org")
    shown = send(ward, "apprise") if repeat == "sent" else []
    assert retry(ward) == queued
    assert len(shown + send(ward, "apprise") + send(ward, "apprise")) == 1


def test_a_failed_question_is_retried_for_a_week_and_goes_with_an_erasure(ward, phone):
    ward.deliver = lambda: None
    ward.assign("P1", "pain")
    first = send(ward, "telegram", "failed")
    assert retry(ward) == 1
    assert send(ward, "telegram", "failed") == first != []
    ward.wait(days=8)
    assert [row.payload for row in ward.rows(Outbox, Outbox.status == "failed")] == [{}]
    assert retry(ward) == 0
    with ward.work() as work:
        erasure.erase(work, "P1")
    assert ward.rows(Outbox, Outbox.status == "failed") == []


def test_of_two_typed_replies_that_failed_only_the_later_is_retried(ward, phone):
    with ward.work() as work:
        for number, payload in enumerate(
            ('{"callback_query": {"id": "1"}}', *['{"message": {"text": "3"}}'] * 2)
        ):
            times = {"received_at": work.now, "not_before": work.now}
            row = Inbox(update_id=number, chat_id=phone.chat_id, payload=payload, **times)
            work.add(row).status = "failed"
    assert retry(ward) == 2
    assert [row.status for row in ward.rows(Inbox)] == ["queued", "failed", "queued"]
    with pytest.raises(RefusedError, match="moved on"):
        retry(ward, "inbox:2")


async def test_the_heartbeat_is_given_only_while_alerts_can_flow(ward, phone):
    calls, is_healthy = [], [True]

    async def take(request):
        calls.append(request.path)
        return web.Response()

    async def health():
        return is_healthy[0]

    async def is_given():
        calls.clear()
        await beating.beat()
        return calls == ["/ping"]

    monitor = web.Application()
    monitor.router.add_get("/ping", take)
    async with TestServer(monitor) as server:
        url = str(server.make_url("/ping"))
        ward.restart(telegram_bot_token="1:a")
        beating = heartbeat.Heartbeat(ward.clinic, url, health)
        assert not await is_given()  # Telegram has never been heard
        ward.restart(telegram_bot_token=None, heartbeat_url=url)
        with ward.work() as work:
            assert next(heartbeat.findings(work)).text.startswith("the last one was not given")
        beating = heartbeat.Heartbeat(ward.clinic, url, health)
        assert await is_given()
        is_healthy[0] = False
        assert not await is_given()
        is_healthy[0] = True
        phone.type(RISK)
        ward.wait(minutes=6)
        assert not await is_given()  # stuck
        send(ward, "apprise", "failed")
        assert not await is_given()
        with ward.work() as work:
            assert "reached no one" in next(heartbeat.findings(work)).text
        retry(ward)
        send(ward, "apprise")
        assert await is_given()
        ward.clock.advance(minutes=30)
        assert not await is_given()  # its repeat is late


def obstacle(ward):
    """With no token, so that it does not matter when Telegram was heard."""
    ward.restart(telegram_bot_token=None)
    with ward.work(read_only=True) as work:
        return heartbeat.obstacle(work)


def acknowledge(ward):
    with ward.work() as work:
        handling.acknowledge(work, 1)


@pytest.mark.parametrize("outcome", ["again", "failed"])
def test_acknowledging_does_not_bring_the_heartbeat_back_but_a_delivery_does(ward, phone, outcome):
    phone.type(RISK)
    acknowledge(ward)
    send(ward, "apprise", outcome)
    ward.wait(minutes=6)
    assert obstacle(ward) == "urgent alert 1 cannot be delivered to doctor"
    retry(ward)
    send(ward, "apprise")
    assert obstacle(ward) is None


def test_a_dead_route_does_not_stop_the_heartbeat_while_another_reaches_the_clinician(ward, doctor):
    set_address(ward, "mailto://127.0.0.1?to=down@example.org")
    ward.join(ward.enrol("P1").code).type(RISK)
    send(ward, "apprise", "again")
    ward.wait(minutes=6)
    assert {row.status for row in ward.rows(Outbox, Outbox.alert_id == 1)} == {"sent", "queued"}
    assert obstacle(ward) is None
    ward.deliver = lambda: None  # its repeat gets through by neither route
    ward.wait(minutes=10)
    ward.wait(minutes=6)
    assert obstacle(ward) == "urgent alert 1 cannot be delivered to doctor"


async def test_scheduled_backups_are_encrypted_pruned_and_restored(ward, doctor, tmp_path):
    key, folder = x25519.Identity.generate(), tmp_path / "backups"
    ward.enrol("P1", name="Test Patient")
    ward.restart(backup_dir=folder, backup_keep=2, backup_public_key=str(key.to_public()))
    schedule = backup_schedule.BackupSchedule(ward.clinic, folder)

    def finding():
        with ward.work() as work:
            found = next(backup_schedule.findings(work))
        return found.grade, found.text

    folder.write_text("in the way")
    await schedule.step()
    assert finding() == ("FAULT", f"the last try failed: {folder}: File exists")
    folder.unlink()
    with ward.work() as work:
        prefix = backup_schedule._prefix(work)
    old = [f"{prefix}2026010{day}T000000Z.db" for day in (1, 2)]
    others = ["rehabot-auto-00000000-20260101T000000Z.db", f"{old[0]}.keep", "by-hand.db"]
    (abandoned := folder / ".rehabot-draft-x").mkdir(parents=True)
    os.utime(abandoned, (0, 0))
    for name in old + others:
        (folder / name).touch()
    for _look in range(2):
        await schedule.step()
        ward.clock.advance(hours=1)
    (made,) = folder.glob("*.age")
    assert {each.name for each in folder.iterdir()} == {made.name, old[1], *others}
    assert b"Test Patient" not in made.read_bytes()
    assert finding() == ("ok", "the last good one is 2.0 hours old, from 2026-03-05 10:00")
    ward.clock.advance(days=1)
    assert finding()[0] == "FAULT"

    empty = Ward(f"sqlite:///{tmp_path}/empty.db")

    def restore(path, private_key):
        (key_file := tmp_path / "key.txt").write_text(f"# a comment\n{private_key}\n")
        key_file = key_file if private_key else None
        engine = empty.clinic.engine
        backups.restore(engine, path, lambda *_: None, replace=False, key_file=key_file)

    (short := tmp_path / "short.age").write_bytes(made.read_bytes()[:-100])
    for path, private_key, words in (
        (made, None, "is encrypted"),
        (made, key.to_public(), "no private key"),
        (made, x25519.Identity.generate(), "cannot be opened"),
        (short, key, "cannot be opened"),
    ):
        with pytest.raises(RefusedError, match=words):
            restore(path, private_key)
    restore(made, key)
    assert [each.name for each in empty.rows(Patient)] == ["Test Patient"]
    assert list(tmp_path.rglob(".rehabot-draft-*")) == []
    empty.close()
