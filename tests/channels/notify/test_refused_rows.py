"""A message that is refused for its words goes as the bare notice, and blocks no other."""

import asyncio

import pytest

from bot.channels import sender as sender_module
from bot.channels.notify import sending
from bot.channels.notify.pace import RobotPace
from bot.channels.pace import Unpaced
from bot.channels.sender import Sender
from bot.clinic.background.delivery import Outcome, next_parcels, settle
from bot.clinic.outbox import messages
from bot.clinic.outbox import rows as outbox
from bot.store.people import Address
from bot.store.queue_order import QUEUE_FRONT, next_chats
from bot.store.queues import Priority
from tests.channels.notify.robots import robots_for
from tests.channels.notify.test_sending import WECOM, give, rows, tell
from tests.ward import START


@pytest.fixture
def robots(ward):
    with robots_for(ward) as server:
        yield server


def parcels(ward, channel="apprise"):
    with ward.work(read_only=True) as work:
        return next_parcels(work, channel, {}, Priority.COSMETIC, 10, RobotPace().merges)


def send(ward, times):
    for _round in range(times):
        due = parcels(ward)
        tried = [(e, e.instead or asyncio.run(sending.carry(ward.clinic, e))) for e in due]
        with ward.work() as work:
            settle(work, tried, START)


def queue(ward, texts, priority=Priority.ROUTINE, channel="apprise", address="a@example.org"):
    with ward.work() as work:
        for text in texts:
            to = Address(channel=channel, identifier=address)
            outbox.add(work, to, "message", messages.with_link("Rehabot", text, "link"), priority)


def second_patient(ward):
    ward.enrol("P2")
    return ward.phone().type(f"/start {ward.invite('P2')}").agree()


@pytest.mark.parametrize("language", ["en", "zh"])
def test_an_alert_that_is_refused_for_its_words_arrives_as_the_bare_notice(ward, robots, language):
    ward.clinician(language=language)
    give(ward, WECOM)
    robots.refuses = lambda body: "kill myself" in body
    second_patient(ward).type("I want to kill myself")
    send(ward, 2)
    [taken] = robots.taken
    assert taken.endswith("/console/alerts/1")
    assert len(taken.splitlines()) == 2
    assert {row.status for row in rows(ward) if row.alert_id} == {"sent"}


def test_only_the_refused_one_of_several_merged_notices_loses_its_words(ward, robots, doctor):
    give(ward, WECOM)
    robots.refuses = lambda body: "Notice 3." in body
    for number in range(6):
        tell(ward, f"Notice {number}.")
    send(ward, 8)
    assert [str(robots.taken).count(f"Notice {n}.") for n in range(6)] == [1, 1, 1, 0, 1, 1]
    assert {row.status for row in rows(ward)} == {"sent"}


def test_an_alert_that_is_refused_in_any_words_does_not_block_the_next(ward, robots, patient):
    give(ward, WECOM)
    robots.refuses = lambda body: "/alerts/1" in body
    patient.type("I want to kill myself")
    send(ward, 4)
    second_patient(ward).type("I want to end my life")
    send(ward, 1)
    assert "end my life" in robots.taken[0]


def test_a_webhook_that_keeps_refusing_the_words_gets_the_bare_notice(ward, robots, patient):
    give(ward, f"json://{robots.host}/")
    robots.refuses, robots.refusal = lambda body: "kill myself" in body, (400, {})
    patient.type("I want to kill myself")
    send(ward, 4)
    assert {row.status for row in rows(ward) if row.alert_id} == {"sent"}


def test_a_webhook_that_refuses_inside_http_200_has_not_delivered(ward, robots, patient):
    give(ward, f"json://{robots.host}/")
    robots.reply = (200, {"errcode": 93000})
    patient.type("I want to kill myself")
    send(ward, 2)
    assert next(row for row in rows(ward) if row.alert_id).status == "failed"


def test_a_route_that_was_down_gets_the_whole_words_once_it_is_back(ward, robots, doctor):
    give(ward, WECOM)
    tell(ward, "The whole words")
    robots.reply = (200, {"errcode": 310000})
    send(ward, 2)
    robots.reply = (200, {"errcode": 0})
    send(ward, 1)
    assert "The whole words" in robots.texts[-1]


async def run_until(sender, is_done):
    tasks = [asyncio.create_task(each.run()) for each in (sender.dispatcher, sender.recorder)]
    try:
        async with asyncio.timeout(60):
            while not is_done():  # noqa: ASYNC110
                await asyncio.sleep(0.02)
    finally:
        for task in tasks:
            task.cancel()


async def test_routine_rows_pass_an_urgent_one_that_waits_for_its_next_try(ward):
    queue(ward, ["refused"], Priority.URGENT)
    queue(ward, ["taken"])

    async def carry(parcel):
        if "taken" in parcel.row.payload["text"]:
            return Outcome("sent")
        return Outcome("again", "refused", wait=600, only_row_waits=True)

    sender = Sender(ward.clinic, "apprise", carry, Unpaced(), 8)
    await run_until(sender, lambda: rows(ward)[1].status == "sent")
    assert rows(ward)[0].attempts == 1


async def test_an_outcome_that_cannot_be_recorded_holds_up_no_other(ward, monkeypatch):
    queue(ward, ["cannot be recorded"], address="b@example.org")
    queue(ward, ["first", "second"])

    def faulty_settle(work, attempts, since):
        if any(parcel.row.address == "b@example.org" for parcel, _outcome in attempts):
            raise ValueError
        settle(work, attempts, since)

    async def carry(_parcel):
        return Outcome("sent")

    monkeypatch.setattr(sender_module, "settle", faulty_settle)
    sender = Sender(ward.clinic, "apprise", carry, Unpaced(), 8)
    await run_until(sender, lambda: rows(ward)[2].status == "sent")
    assert [row.status for row in rows(ward)] == ["queued", "sent", "sent"]


def test_sending_to_an_address_reads_only_the_front_of_its_queue(ward):
    queue(ward, map(str, range(10 * QUEUE_FRONT)))
    queue(ward, ["urgent"], Priority.URGENT)
    with ward.work(read_only=True) as work:
        [front] = next_chats(work.session, "apprise", work.now, {}, Priority.COSMETIC, 1)
    assert len(front) == QUEUE_FRONT + 1
    assert parcels(ward)[0].row.priority == Priority.URGENT


def test_repetitions_beyond_the_front_of_the_queue_are_still_sent_once(ward):
    queue(ward, ["again"] * (3 * QUEUE_FRONT + 50))
    while due := parcels(ward):
        with ward.work() as work:
            settle(work, [(each, each.instead or Outcome("sent")) for each in due], START)
    assert len(rows(ward)) == 1


def test_a_channel_takes_no_row_of_another_that_has_the_same_address(ward):
    queue(ward, ["by the gateway"], channel="mail")
    queue(ward, ["by the notification address"])
    assert [parcel.row.channel for parcel in parcels(ward)] == ["apprise"]


@pytest.mark.parametrize("address", [WECOM, "a@example.org"])
def test_a_message_to_read_soon_passes_every_routine_one(ward, robots, doctor, address):
    give(ward, WECOM)
    queue(ward, map(str, range(120)), address=address)
    second_patient(ward).type("I fell in the bathroom yesterday")
    first = parcels(ward)[0].row
    assert first.alert_id
    assert "needs reading soon" in first.payload["title"]
