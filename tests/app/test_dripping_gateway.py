"""The real server, with a long queue for a service whose replies never end."""

import pytest

from tests.dripping import QUEUES, dripping_service, fill_queue, gateway_setting
from tests.served import served
from tests.telegram.phone import eventually

DRIPPING = 60 + 4 + 1  # the urgent ones, the text messages, and at least one routine notice


@pytest.mark.parametrize("queue", QUEUES)
def test_an_alert_arrives_and_the_server_stops_while_replies_drip(tmp_path, database_url, queue):
    with dripping_service(pause=0.5) as service, served(tmp_path, database_url) as clinic:
        server = clinic.serve(**gateway_setting(service)).until_health()
        clinic.clinician()
        phone = clinic.at_question("pain")
        fill_queue(clinic, service, queue)
        eventually(lambda: len(service.dripping) >= DRIPPING, "replies that drip", within=60)

        phone.type("I want to kill myself")

        eventually(lambda: service.alerts, "the alert", within=60)
        [(_at, dripping_then)] = service.alerts
        assert dripping_then >= DRIPPING
        assert server.request("/healthz") == 200
        assert not service.hung_up.is_set()
        assert server.stop() == 0
        assert "Traceback" not in server.log
