"""The heartbeat is given only while alerts can flow."""

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer

from bot.app import heartbeat
from bot.clinic.attention import handling
from bot.store.queues import Outbox
from tests.app.failing_routes import RISK, retry, send, set_address

pytestmark = pytest.mark.parametrize("database_url", ["sqlite", "postgres"], indirect=True)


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
