"""The real server, with a long queue for a service whose replies never end."""

from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest

from bot.clinic import people
from tests.channels.web.forms import Browser
from tests.dripping import DRIPPING, QUEUES, dripping_service, held_up_server
from tests.served import served
from tests.telegram.phone import eventually


@pytest.mark.parametrize("queue", QUEUES)
@pytest.mark.slow
def test_an_alert_arrives_and_the_server_stops_while_replies_drip(tmp_path, database_url, queue):
    with held_up_server(tmp_path, database_url, queue) as (service, server, phone):
        phone.type("I want to kill myself")

        eventually(lambda: service.alerts, "the alert", within=60)
        [(_at, dripping_then)] = service.alerts
        assert dripping_then >= DRIPPING
        assert server.request("/healthz") == 200
        assert not service.hung_up.is_set()
        assert server.stop() == 0
        assert "Traceback" not in server.log


@pytest.mark.slow
def test_the_server_stops_while_a_test_of_a_route_drips(tmp_path, sqlite_url):
    with (
        ThreadPoolExecutor(1) as thread,
        dripping_service() as service,
        served(tmp_path, sqlite_url) as clinic,
    ):
        server = clinic.serve().until_health()
        clinic.add_clinician()
        with clinic.work() as work:
            people.clinician_called(work, "doctor").notify_url = f"json://{service.host}/?rto=600"
        console = Browser(clinic)
        console.client = httpx.Client(
            base_url=f"http://127.0.0.1:{server.port}", timeout=None, trust_env=False
        )
        console.signed_in().open("/console/settings")
        thread.submit(console.press, "Test")
        eventually(lambda: service.dripping, "a reply that drips", within=60)
        assert server.stop() == 0
