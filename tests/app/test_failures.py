"""Another try at what failed."""

from dataclasses import asdict

import pytest

from bot.app import failures
from bot.clinic.accounts import erasure
from bot.errors import RefusedError
from bot.store.queues import Inbox, Outbox
from bot.store.records import Alert
from tests.app.failing_routes import RISK, retry, send, set_address

pytestmark = pytest.mark.parametrize("database_url", ["sqlite", "postgres"], indirect=True)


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
