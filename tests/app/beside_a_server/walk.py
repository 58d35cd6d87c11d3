"""Runs commands and sends forms beside a real server, and notes which ones it has tried."""

import re
import shlex
import signal
from contextlib import ExitStack, contextmanager

import httpx
from sqlalchemy import Engine, event
from typer.main import get_command
from typer.testing import CliRunner

from bot.cli.main import app
from bot.clinic import people
from bot.errors import RefusedError
from bot.store.people import AuditEntry, Patient
from tests.channels.web.forms import Browser, Page
from tests.channels.web.site import ROUTES
from tests.telegram.phone import eventually

_LIMIT_SECONDS = 60  # for one command or request: it ends a hang, and does not measure speed


def _names_under(group):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from (f"{name} {inner}" for inner in _names_under(command))
        else:
            yield name


COMMANDS = set(_names_under(get_command(app)))


def _route_of(request):
    """Return the entry of ROUTES that a request went to. A fixed word wins over a parameter."""
    asked = f"{request.method} {request.url.path}"
    found = [each for each in ROUTES if re.fullmatch(re.sub(r"{\w+}", "[^/]+", each), asked)]
    return min(found, key=lambda route: route.count("{"), default=asked)


@contextmanager
def _time_limit(line):
    def give_up(_number, _frame):
        raise TimeoutError(f"`rehabot {line}` has not ended")

    usual = signal.signal(signal.SIGALRM, give_up)
    signal.alarm(_LIMIT_SECONDS)
    try:
        yield
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGALRM, usual)


@contextmanager
def _closing_connections():
    """Close a command's connections afterwards, as the end of its own process would."""
    engines = set()

    def note(connection):
        engines.add(connection.engine)

    event.listen(Engine, "engine_connect", note)
    try:
        yield
    finally:
        event.remove(Engine, "engine_connect", note)
        for engine in engines:
            engine.dispose()


class RemoteBrowser(Browser):
    """A browser without JavaScript that reaches the server over HTTP. Any error fails the test."""

    def __init__(self, walk):
        self.walk = walk
        self.ward = walk.clinic
        self.page = None
        self.client = httpx.Client(
            base_url=f"http://127.0.0.1:{walk.server.port}",
            follow_redirects=True,
            timeout=_LIMIT_SECONDS,
            trust_env=False,
            verify=False,  # there is no TLS here, and loading the certificates is slow
            event_hooks={"response": [self._note]},
        )
        walk.at_end.callback(self.client.close)

    def _note(self, response):
        route = _route_of(response.request)
        response.read()
        assert not response.is_error, f"{route}: {response.status_code} {Page(response).text}"
        self.walk.routes.add(route)

    def sees(self, words):
        assert words in self.page.text
        return self

    def at(self, path):
        """Open a page, and check that it did not lead elsewhere."""
        assert self.open(path).path == httpx.URL(path).path
        return self

    def send(self, action, upload=None, **typed):
        """Send the first form of this page whose address ends in `action`."""
        forms = [each.form for each in self.page.buttons]
        found = [each for each in forms if httpx.URL(each.action).path.endswith(action)]
        assert found, f"no form for {action} on {self.page.path}: {self.page.text}"
        files = upload and {"file": ("upload.csv", upload)}
        sent = found[0].fields | typed
        self.page = Page(self.client.post(found[0].action, data=sent, files=files))
        return self

    def download(self, path):
        return self.client.get(path).content


class Walk:
    """A served clinic with stand-ins for a text gateway and a FHIR server, and what was tried."""

    def __init__(self, clinic, server, gateway, fhir, at_end: ExitStack):
        self.clinic = clinic
        self.server = server
        self.gateway = gateway
        self.fhir = fhir
        self.at_end = at_end
        self.commands = set()
        self.routes = set()

    def note_command(self, line):
        self.commands |= {name for name in COMMANDS if f"{line} ".startswith(f"{name} ")}

    def _invoke(self, line, stdin=None):
        self.note_command(line)
        with _time_limit(line), _closing_connections():
            return CliRunner().invoke(app, shlex.split(line), stdin, self.server.settings)

    def run(self, line, stdin=None):
        """Run a command that must succeed, and return all that it printed."""
        done = self._invoke(line, stdin)
        assert done.exit_code == 0, f"rehabot {line}: {done.exception!r} {done.output}"
        return done.output

    def refusal_of(self, line):
        """Run a command that must refuse, and return its reason."""
        done = self._invoke(line)
        assert isinstance(done.exception, RefusedError), f"{done.exception!r} {done.output}"
        return str(done.exception)

    def browser(self):
        return RemoteBrowser(self)

    def console(self, handle="doctor"):
        return self.browser().signed_in(handle)

    def clinician(self, handle):
        with self.clinic.work(read_only=True) as work:
            return people.clinician_called(work, handle)

    def patient(self, code):
        """Return the patient's row as it is now, or None if there is none."""
        return next(iter(self.clinic.rows(Patient, Patient.code == code)), None)

    def rows_about(self, code, table):
        return self.clinic.rows(table, table.patient_id == self.patient(code).id)

    def is_audited(self, action, code):
        return any(each.action == action for each in self.rows_about(code, AuditEntry))

    def until_texted(self, number):
        eventually(lambda: number in str(self.gateway.got), f"a text message to {number}")
