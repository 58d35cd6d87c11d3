"""Every command and every route, while the real server runs and leads on the same database."""

import re
import threading
from contextlib import ExitStack, contextmanager
from http.server import ThreadingHTTPServer

import pytest

from tests.app.beside_a_server import commands, console
from tests.app.beside_a_server.walk import COMMANDS, Walk
from tests.channels.fhir import test_fhir_send as fhir_stand_in
from tests.channels.notify.test_gateways import Gateway
from tests.channels.web.site import ROUTES
from tests.served import served


@contextmanager
def _listening(handler, **state):
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        vars(server).update(state)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@pytest.fixture
def walk(tmp_path, database_url):
    with ExitStack() as stack:
        gateway = stack.enter_context(_listening(Gateway, got=[], status=200, delay=0, reply=b""))
        fhir = stack.enter_context(
            _listening(
                fhir_stand_in.Handler,
                stored={},
                sizes=[],
                troubles=[],
                limit=50,
                has_transactions=True,
                refuses=lambda _resource: False,
            )
        )
        clinic = stack.enter_context(served(tmp_path, database_url))
        server = clinic.serve(
            REHABOT_QUIET_HOURS="00:00-00:00",  # none, since the server's clock is real
            REHABOT_SMS_URL=f"json://127.0.0.1:{gateway.server_port}/send?:mobile={{to}}",
            REHABOT_FHIR_URL=f"http://127.0.0.1:{fhir.server_port}/fhir",
            REHABOT_FHIR_TOKEN=fhir_stand_in.TOKEN,
        )
        server.until_health().logs("now leads")
        clinic.clinician("doctor")
        yield Walk(clinic, server, gateway, fhir, stack)


@pytest.mark.slow
def test_every_command_and_route_works_beside_a_server(walk, subtests):
    commands.start_demo(walk)
    for step in (*console.STEPS, *commands.STEPS):
        with subtests.test(step.__name__):
            step(walk)
    assert COMMANDS - walk.commands == set(), "give each of these a step in commands.py"
    assert set(ROUTES) - walk.routes == set(), "give each of these a step in console.py"
    assert walk.server.request("/healthz") == 200
    for server in walk.clinic.servers:  # the log leaves out a traceback's first line
        assert not re.search(r'Traceback|File ".*", line', server.log), server.log
        assert "erased rows stay" not in server.log, server.log
