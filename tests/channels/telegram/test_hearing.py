import asyncio
import time
import urllib.request

import pytest
from pydantic import SecretStr

from bot.app.doctor import examine
from bot.channels.telegram import fetching
from bot.channels.telegram.client import connect
from bot.channels.telegram.hearing import hearing
from bot.channels.telegram.inbox import Receiver
from bot.store.queues import Inbox
from tests.channels.web.forms import Browser
from tests.passwords import quick_hashes  # noqa: F401
from tests.served import served
from tests.telegram.phone import eventually
from tests.telegram.stand_in import TOKEN, StandIn
from tests.ward import Ward


class Undelivering(StandIn):
    def _other(self, method, fields):
        result = super()._other(method, fields)
        if method == "getWebhookInfo":
            result |= {"pending_update_count": 1, "last_error_date": int(time.time())}
        return result

    async def _feed_webhook(self, _session):
        """It calls no one."""


@pytest.fixture
def ward(database_url):
    ward = Ward(database_url)
    yield ward
    ward.close()


def heard(ward):
    with ward.work(read_only=True) as work:
        return hearing(work)


def listen(ward, telegram, is_done, **settings):
    async def run():
        async with connect(ward.settings) as client:
            ears = fetching.Intake(ward.clinic, client, Receiver(ward.clinic, client))
            tasks = [asyncio.create_task(each.run()) for each in (ears.worker, ears.watcher)]
            await asyncio.to_thread(eventually, is_done)
            for task in tasks:
                task.cancel()

    ward.restart(telegram_bot_token=SecretStr(TOKEN), telegram_api_url=telegram.url, **settings)
    asyncio.run(run())


@pytest.mark.parametrize(
    ("url", "is_refused", "cause"),
    [
        ("https://rehab.example.org:8444", False, "not to 8444"),
        ("http://rehab.example.org", False, "public https://"),
        ("https://rehab.example.org", True, "400"),
        ("https://rehab.example.org", False, "could not deliver"),
    ],
)
def test_a_webhook_that_cannot_work_gives_way_to_polling(ward, monkeypatch, url, is_refused, cause):
    monkeypatch.setattr(fetching, "_WEBHOOK_PATIENCE", 0)
    with Undelivering() as telegram:
        telegram.fail(400, "setWebhook", times=int(is_refused))
        telegram.phone().type("/start")
        listen(
            ward,
            telegram,
            lambda: ward.rows(Inbox) and heard(ward).heard_at,
            public_url=url,
            telegram_webhook_secret=SecretStr("secret"),
        )
    assert cause in heard(ward).no_webhook
    assert not heard(ward).is_disconnected


def test_a_rival_poller_is_reported_even_between_its_turns(ward):
    with StandIn() as telegram:
        telegram.fail(409, "getUpdates")
        telegram.phone().type("/start")
        listen(ward, telegram, lambda: heard(ward).heard_at)
    assert "another program" in heard(ward).trouble


def test_the_console_says_when_telegram_has_been_silent(ward):
    ward.add_clinician()
    with StandIn() as telegram:
        telegram.phone().type("/start")
        listen(ward, telegram, lambda: heard(ward).heard_at)
    console = Browser(ward).signed_in()
    assert "not receiving Telegram messages" not in console.open("/console").text
    ward.clock.advance(minutes=3)
    text = console.open("/console").text
    assert "not receiving Telegram messages" in text
    assert "Last connected" in text


@pytest.mark.slow
def test_health_metrics_and_doctor_tell_of_a_deaf_bot(tmp_path, database_url, monkeypatch):
    with served(tmp_path, database_url) as clinic:
        server = clinic.serve(REHABOT_METRICS_TOKEN="sesame").until_health()

        def read(path):
            url, token = f"http://127.0.0.1:{server.port}{path}", {"Authorization": "Bearer sesame"}
            with urllib.request.urlopen(urllib.request.Request(url, headers=token)) as response:
                return response.read().decode()

        eventually(lambda: "rehabot_telegram_heard_age_seconds" in read("/metrics"))
        assert read("/healthz?strict") == "ok\n"
        clinic.telegram.is_away = True
        clinic.telegram.phone().type("/start")
        eventually(lambda: "not being heard" in read("/healthz"))
        assert server.request("/healthz?strict") == 503
        assert "rehabot_telegram_deaf 1.0" in read("/metrics")
        for name, value in clinic.environment.items():
            monkeypatch.setenv(name, value)
        assert any(each.grade == "FAULT" and "last heard" in each.text for each in examine())
        clinic.telegram.is_away = False
        eventually(lambda: read("/healthz") == "ok\n")
