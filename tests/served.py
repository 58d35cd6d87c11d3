"""The real `rehabot serve` process, and a clinic around it."""

import itertools
import os
import signal
import socket
import subprocess
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection

from sqlmodel import select

from bot.clinic.follow_up.assignments import assign
from bot.clinic.people import patient_called
from bot.clinic.transaction import utc_now
from bot.store.people import Patient
from bot.store.queues import Inbox, Outbox
from bot.store.records import Answer, Sitting
from tests.command import REHABOT
from tests.telegram.phone import eventually
from tests.telegram.stand_in import TOKEN, StandIn
from tests.ward import Ward


def environment():
    ours = ("REHABOT_", "TELEGRAM_")
    found = {name: value for name, value in os.environ.items() if not name.upper().startswith(ours)}
    found.pop("PYTHONDONTWRITEBYTECODE", None)  # or compiling is most of each start
    return found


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
        with self._log.open("ab") as log:
            self._started_at = log.tell()
            self.process = subprocess.Popen(
                [REHABOT, "serve"],
                env=environment() | self.settings,
                cwd=self._folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        return self

    @property
    def log(self):
        return self._log.read_text(encoding="utf-8")

    @property
    def leads(self):
        return b"now leads" in self._log.read_bytes()[self._started_at :]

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

    server_type = Server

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
        self.servers.append(self.server_type(self.folder, self.environment | settings))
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

    def codes(self, phone):
        """Every answer stored for this phone's patient, corrected ones too."""
        query = select(Answer.code).join(Sitting).join(Patient).where(Patient.code == phone.code)
        with self.work(read_only=True) as work:
            return work.all(query.order_by(Answer.id))

    def until_quiet(self, within=30):
        """Wait until Telegram has nothing more to give, and nothing is queued for it."""
        self.telegram.settle()
        outgoing = (Outbox.status == "queued") & (Outbox.channel == "telegram")
        eventually(lambda: not self.telegram.pending, "updates to be fetched", within)
        eventually(lambda: not self.rows(Inbox, Inbox.status == "queued"), "an empty inbox", within)
        eventually(lambda: not self.rows(Outbox, outgoing), "an empty outbox", within)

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
