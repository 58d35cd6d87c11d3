"""The real `rehabot serve` process, and a clinic around it."""

import itertools
import os
import signal
import socket
import subprocess
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection

from bot.clinic.assignments import assign
from bot.clinic.people import patient_called
from bot.clinic.work import utc_now
from tests.command import REHABOT
from tests.telegram.phone import eventually
from tests.telegram.stand_in import TOKEN, StandIn
from tests.ward import Ward


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        return taken.getsockname()[1]


class Server:
    def __init__(self, folder, settings):
        self.port = int(settings.get("REHABOT_PORT") or free_port())
        self._folder, self._log = folder, folder / f"serve-{self.port}.log"
        self.settings = settings | {"REHABOT_PORT": str(self.port)}
        self.start()

    def start(self):
        ours = ("REHABOT_", "TELEGRAM_")
        outside = {k: v for k, v in os.environ.items() if not k.upper().startswith(ours)}
        with self._log.open("ab") as log:
            self.process = subprocess.Popen(
                [REHABOT, "serve"],
                env=outside | self.settings,
                cwd=self._folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        return self

    @property
    def log(self):
        return self._log.read_text(encoding="utf-8")

    def request(self, path, body=None, headers=None):
        """The status, or None if there is no answer."""
        connection = HTTPConnection("127.0.0.1", self.port, timeout=20)
        with suppress(ConnectionError), closing(connection):
            connection.request("POST" if body else "GET", path, body, headers or {})
            return connection.getresponse().status
        return None

    def until_health(self, status=200):
        def has_it():
            assert self.process.poll() is None, self.log
            return self.request("/healthz") == status

        eventually(has_it, lambda: self.log, within=60)
        return self

    def logs(self, words):
        eventually(lambda: words in self.log, lambda: f"{words!r} in {self.log}")

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        """Gives the exit status."""
        self.process.send_signal(signal.SIGTERM)
        return self.process.wait(30)


class Served(Ward):
    """Staff work on the database directly, as commands do. Everyone else goes through Telegram."""

    def __init__(self, folder, database_url, telegram):
        super().__init__(database_url)
        self.clinic.clock = utc_now
        self.folder, self.telegram, self.servers = folder, telegram, []
        self._codes = (f"P{number}" for number in itertools.count(1))
        self.environment = {
            "DATABASE_URL": database_url,
            "TELEGRAM_BOT_TOKEN": TOKEN,
            "TELEGRAM_API_URL": telegram.url,
            "REHABOT_REGION": "CN",
            "REHABOT_TAP_GUARD_MS": "0",
            "REHABOT_TELEGRAM_RATE_LIMIT": "off",
        }

    def serve(self, **settings):
        self.servers.append(Server(self.folder, self.environment | settings))
        return self.servers[-1]

    def clinician(self, handle="doctor", language="en", **more):
        phone = self.telegram.phone().type(f"/start {self.add_clinician(handle, language, **more)}")
        phone.sees("/enrol")
        return phone

    def patient(self, *flows, clinician="doctor", language="en", role="patient", name=""):
        """The phone for a new patient, who has these flows to answer. Its `code` is theirs."""
        phone = self.telegram.phone(language)
        phone.code = self.enrol(next(self._codes), clinician, language, name).code
        if flows:
            self.assign(phone.code, *flows)
        phone.invitation = self.invite(phone.code, role)
        return phone

    def at_question(self, *flows, **more):
        phone = self.patient(*flows, **more)
        phone.type(f"/start {phone.invitation}").to_question()
        return phone

    def assign(self, code, *flows):
        with self.work() as work:
            assign(work, patient_called(work, code), list(flows), None)


@contextmanager
def served(folder, database_url, **stand_in):
    with StandIn(**stand_in) as telegram:
        clinic = Served(folder, database_url, telegram)
        try:
            yield clinic
        finally:
            for server in clinic.servers:
                server.kill()
            clinic.close()
    assert not telegram.departures
