"""Starting, stopping, and sharing the work between processes."""

import json
import socket

import pytest
from typer.testing import CliRunner

from bot.app.server import serve
from bot.cli.main import app
from bot.errors import RefusedError
from bot.store.queues import Inbox, Outbox
from tests.mixed_ward import kill_test, served_with_wechat, wrong
from tests.served import free_port, served
from tests.telegram.phone import eventually
from tests.telegram.stand_in import TOKEN, StandIn


def test_a_port_in_use_and_a_malformed_flow_are_refused_at_the_start(ward, tmp_path):
    (tmp_path / "broken.yaml").write_text("id: broken\nitems: 3\n")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ward.restart(port=taken.getsockname()[1], flows_dir=tmp_path)
        with pytest.raises(RefusedError, match=f"{ward.settings.port}: Address already in use"):
            serve(ward.clinic)
    with pytest.raises(RefusedError, match=r"broken\.yaml"):
        serve(ward.clinic)


def test_the_web_is_served_though_the_token_is_wrong(tmp_path, database_url):
    with served(tmp_path, database_url) as clinic:
        server = clinic.serve(TELEGRAM_BOT_TOKEN="1:wrong-token", REHABOT_REGION="")
        server.logs("Telegram does not accept TELEGRAM_BOT_TOKEN")
        server.until_health()
        assert server.request("/console/sign-in") == 200
        assert server.request("/telegram", b"{}") in (403, 404, 405)
        assert server.stop() == 0
    assert "REHABOT_REGION is not set" in server.log
    assert "wrong-token" not in server.log


def test_an_invitation_has_a_telegram_link_before_any_serving_if_there_is_a_token(database_url):
    def invite(handle, **settings):
        command = ["clinician", "add", handle, "--json"]
        done = CliRunner().invoke(app, command, env={"DATABASE_URL": database_url, **settings})
        return json.loads(done.stdout)

    assert invite("unreachable", TELEGRAM_BOT_TOKEN=TOKEN)["telegram_link"] is None
    with StandIn() as telegram:
        invited = invite("doctor", TELEGRAM_BOT_TOKEN=TOKEN, TELEGRAM_API_URL=telegram.url)
    assert invited["telegram_link"] == f"https://t.me/rehab_test_bot?start={invited['code']}"
    assert invite("tokenless")["telegram_link"] is None


def survive_two_kills(clinic, workers):
    counts, kills = kill_test(clinic, each=3, kills=2, workers=workers, seed=workers)
    assert (kills, wrong(counts)) == (2, {})
    assert all(count for (_kind, what), count in counts.items() if what == "expected")


@pytest.mark.slow
def test_on_sqlite_kills_lose_nothing_and_a_second_process_doubles_nothing(tmp_path, sqlite_url):
    with served_with_wechat(tmp_path, sqlite_url, latency=0.01) as clinic:
        survive_two_kills(clinic, workers=1)
        first, second = clinic.servers[0], clinic.serve().until_health()
        phone = clinic.at_question("phq9").answer(1)
        phone.sees("2/9")

        # SIGTERM comes while a question is under way, and another waits behind it.
        clinic.telegram.fail(0.7, "sendMessage", phone.chat_id)
        phone.answer(2).answer(3)
        eventually(lambda: len(clinic.codes(phone)) == 3)
        assert not second.leads
        assert first.stop() == 0
        phone.answer(0).sees("5/9")
        clinic.until_quiet()
        assert [len(phone.holding(f"{n}/9")) for n in range(1, 6)] == [1] * 5
        assert clinic.codes(phone) == ["1", "2", "3", "0"]


@pytest.mark.slow
def test_on_postgres_two_workers_survive_kills_and_a_lost_database(tmp_path, cluster, postgres_url):
    with served_with_wechat(tmp_path, postgres_url, latency=0.01) as clinic:
        survive_two_kills(clinic, workers=2)
        for server in clinic.servers:
            server.until_health()
        phone = clinic.at_question("phq9")
        clinic.until_quiet()

        name = clinic.clinic.engine.url.database
        cluster.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        cluster.execute(
            f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'"
        )
        phone.answer(3)
        for server in clinic.servers:
            server.until_health(503)
        cluster.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
        phone.sees("2/9")
        for server in clinic.servers:
            server.until_health()
        assert clinic.codes(phone) == ["3"]


def test_a_webhook_checks_its_secret_and_commits_before_it_answers(tmp_path, postgres_url):
    with served(tmp_path, postgres_url) as clinic:
        port = free_port()
        server = clinic.serve(
            REHABOT_PORT=str(port),
            REHABOT_PUBLIC_URL=f"http://127.0.0.1:{port}/chat/ward",  # like a chat's own path
            REHABOT_TELEGRAM_WEBHOOK_SECRET="fictional-secret",
        ).until_health()
        pages = ("/chat/ward/healthz", "/chat/ward/console/sign-in")
        assert [server.request(path) for path in pages] == [200, 200]
        doctor = clinic.clinician()
        clinic.at_question("pain").answer(7).tap("Send")
        doctor.sees("Pain 7")
        assert not clinic.telegram.made("getUpdates")

        def post(body, secret="fictional-secret"):
            return server.request("/telegram", body, {"X-Telegram-Bot-Api-Secret-Token": secret})

        update = b'{"update_id": 1}'
        assert [post(update, ""), post(update, "wrong"), post(update, "é")] == [403] * 3
        assert [post(b"[]"), post(b"[" * 100_000), post(b" " * 1_000_001)] == [400, 400, 413]
        assert not clinic.rows(Inbox, Inbox.update_id == 1)
        assert [post(update), post(update)] == [200, 200]
        server.kill()
        assert len(clinic.rows(Inbox, Inbox.update_id == 1)) == 1
        assert not clinic.rows(Outbox, Outbox.status == "failed")
