"""A service on loopback whose replies never end, and a clinic with a long queue for it."""

import threading
import time
from contextlib import contextmanager
from socketserver import BaseRequestHandler, ThreadingTCPServer

from bot.clinic import people
from bot.clinic.outbox import messages, rows
from bot.store.people import Address
from bot.store.queues import Priority
from tests.served import served
from tests.telegram.phone import eventually

ALERT = b"URGENT"
DRIPPING = 60 + 4 + 1  # the urgent ones, the text messages, and at least one routine notice
QUEUES = ("one address", "many addresses", "the alert's own address")


class _Handler(BaseRequestHandler):
    """Takes an alert at once. To all else it sends a byte at a time, until the caller hangs up."""

    def handle(self):
        service = self.server
        if not service.is_mail and ALERT in self._read_request():
            service.alerts.append((time.monotonic(), len(service.dripping)))
            self.request.sendall(b"HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n")
            return
        service.dripping.add(self)
        try:
            self.request.sendall(b"220-" if service.is_mail else b"HTTP/1.1 200 OK\r\nX-Slow: ")
            while not service.is_closed.wait(service.pause):
                self.request.sendall(b"x")
        except OSError:
            service.hung_up.set()
        finally:
            service.dripping.discard(self)

    def _read_request(self):
        with self.request.makefile("rb") as stream:
            length = 0
            while line := stream.readline().strip().lower():
                if line.startswith(b"content-length:"):
                    length = int(line.partition(b":")[2])
            return stream.read(length)


class _Service(ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 256


@contextmanager
def dripping_service(*, is_mail=False, pause=0.05):
    """Its `alerts` are the time of each, and how many replies were dripping then."""
    with _Service(("127.0.0.1", 0), _Handler) as service:
        service.is_mail, service.pause = is_mail, pause
        service.alerts, service.dripping = [], set()
        service.hung_up, service.is_closed = threading.Event(), threading.Event()
        service.host = f"127.0.0.1:{service.server_address[1]}"
        threading.Thread(target=service.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield service
        finally:
            service.is_closed.set()
            service.shutdown()


def _fill_queue(clinic, service, queue, *, routine=5000, urgent=60):
    """Give the doctor an address there, and queue messages whose replies will drip.

    No call reaches its deadline within ten minutes, so whatever passes them has not waited.
    """

    def address(name):
        return f"json://{service.host}/{name}?rto=600"

    def add(work, channel, to, number, priority):
        payload = messages.with_link("Rehabot", f"Message {number}", "http://127.0.0.1/chat")
        rows.add(work, Address(channel=channel, identifier=to), "message", payload, priority)

    with clinic.work() as work:
        people.clinician_called(work, "doctor").notify_url = address("doctor")
        for number in range(routine):
            name = dict(zip(QUEUES, ("other", number, "doctor"), strict=True))[queue]
            add(work, "apprise", address(name), number, Priority.ROUTINE)
        for number in range(urgent):
            add(work, "apprise", address(f"urgent{number}"), number, Priority.URGENT)
        for number in range(6):
            add(work, "sms", f"+861380013800{number}", number, Priority.ROUTINE)


@contextmanager
def held_up_server(folder, database_url, queue):
    """Yield the service, a real server whose calls to it are dripping, and a patient's phone."""
    with dripping_service(pause=0.5) as service, served(folder, database_url) as clinic:
        gateway = f"json://{service.host}/sms?rto=600&:mobile={{to}}"
        server = clinic.serve(REHABOT_SMS_URL=gateway).until_health()
        clinic.clinician()
        phone = clinic.at_question("pain")
        _fill_queue(clinic, service, queue)
        eventually(lambda: len(service.dripping) >= DRIPPING, "replies that drip", within=60)
        yield service, server, phone
