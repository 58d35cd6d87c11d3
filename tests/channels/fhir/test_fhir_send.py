"""`rehabot fhir send`, against a stand-in that keeps a transaction whole or not at all."""

import json
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from typer.testing import CliRunner

from bot.channels.fhir import server
from bot.cli.data.fhir import app
from bot.store.people import AuditEntry
from bot.store.records import Sitting
from tests.reports.forms import enrolled, exported, numbered, store

TOKEN = "made-up.token"


def outcome(words):
    return {"resourceType": "OperationOutcome", "issue": [{"diagnostics": words}]}


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        entries = json.loads(self.rfile.read(int(self.headers["Content-Length"])))["entry"]
        self.server.sizes.append(len(entries))
        self.reply(*(self.server.troubles.pop(0) if self.server.troubles else self.load(entries)))

    def do_GET(self):
        found = self.server.stored.get(self.path.removeprefix("/fhir/"))
        self.reply(200 if found else 404, found)

    def load(self, entries):
        fhir, new = self.server, {each["request"]["url"]: each["resource"] for each in entries}
        bad = [name for name, resource in new.items() if fhir.refuses(resource)]
        references = set(re.findall(r'"reference": "(.*?)"', json.dumps(new)))
        if self.headers["Authorization"] != f"Bearer {TOKEN}":
            return 401, outcome(f"Unknown: {self.headers['Authorization']}\x1b[2J")
        if len(new) > fhir.limit or not references <= {*new, *fhir.stored}:
            return 400, outcome("Too many, or a reference to nothing")
        if bad and fhir.has_transactions:
            return 422, outcome("Not wanted")
        fhir.stored |= {name: resource for name, resource in new.items() if name not in bad}
        refusal = {"status": "422", "outcome": outcome("Not wanted")}
        replies = [{"response": refusal if name in bad else {"status": "200 OK"}} for name in new]
        return 200, {"resourceType": "Bundle", "entry": replies}

    def reply(self, status, body):
        if status:  # otherwise the connection is dropped
            self.send_response(status)
            self.send_header("Retry-After", "7")
            self.send_header("Location", "/elsewhere")
            if body == "cut short":
                self.send_header("Content-Length", "999")
            self.end_headers()
            self.wfile.write(json.dumps(body).encode())

    def log_message(self, *_args):
        pass


@pytest.fixture
def fhir(ward, database_url, monkeypatch):
    """Two patients with a PHQ-9 and a pain rating each: 2 + 2 + 4 + 4 resources."""
    enrolled(ward).enrol("P2")
    for code in ("P1", "P2"):
        store(ward, "phq9", numbered("phq9", *[0] * 9), code)
        store(ward, "pain", {"pain": 7}, code)
    with HTTPServer(("127.0.0.1", 0), Handler) as fhir:
        fhir.stored, fhir.sizes, fhir.troubles, fhir.waits = {}, [], [], []
        fhir.limit, fhir.has_transactions, fhir.refuses = 50, True, lambda resource: False
        monkeypatch.setattr(server, "sleep", fhir.waits.append)
        monkeypatch.setenv("DATABASE_URL", database_url)
        monkeypatch.setenv("REHABOT_FHIR_URL", f"http://127.0.0.1:{fhir.server_port}/fhir")
        monkeypatch.setenv("REHABOT_FHIR_TOKEN", TOKEN)
        threading.Thread(target=fhir.serve_forever, args=(0.01,)).start()
        yield fhir
        fhir.shutdown()


def send(options=""):
    """Whether it went well, and all that it said."""
    done = CliRunner().invoke(app, f"fhir send {options}")
    return done.exit_code == 0, f"{done.output}{done.exception or ''}"


def test_sending_twice_stores_what_the_export_holds_once_and_is_audited(ward, fhir):
    assert send("--bundle-size 5")[0]
    assert max(fhir.sizes) <= 5
    assert send()[0]
    whole = json.loads(exported(ward, "fhir"))["entry"]
    assert list(fhir.stored) == [each["request"]["url"] for each in whole]
    details = [each.detail for each in ward.rows(AuditEntry)]
    assert details.count(f"127.0.0.1:{fhir.server_port} accepted 12 of 12 resources") == 2


def test_a_result_entered_in_error_is_marked_if_it_was_sent_and_otherwise_never_leaves(ward, fhir):
    assert send("--patient P1")[0]
    with ward.work() as work:
        for pain in (2, 4):
            work.get(Sitting, pain).error_at = work.now
    assert "accepted 9 of 9" in send()[1]
    assert "accepted 7 of 7" in send()[1]
    scores = [each for name, each in fhir.stored.items() if name.startswith("Observation/")]
    found = sorted((each["valueQuantity"]["value"], each["status"]) for each in scores)
    assert found == [(0, "final"), (0, "final"), (7, "entered-in-error")]


def test_passing_trouble_is_waited_out_and_a_lower_limit_is_met(fhir):
    fhir.troubles, fhir.limit = [(None, None), (429, {}), (503, "<html>")], 3
    assert send()[0]
    assert (fhir.waits, len(fhir.stored)) == ([1, 7, 7], 12)


def test_a_reply_that_is_cut_short_is_asked_for_again(fhir):
    fhir.troubles = [(200, "cut short")]
    assert send()[0]
    assert (fhir.waits, len(fhir.stored)) == ([1], 12)


def test_a_refusal_is_named_and_holds_back_only_what_refers_to_it(fhir):
    fhir.refuses = lambda resource: '"P1"' in json.dumps(resource)
    is_well, said = send()
    assert not is_well
    assert len(re.findall(r"Refused Patient/\S+: HTTP 422; Not wanted", said)) == 1
    assert said.count("Not sent QuestionnaireResponse/") == 2
    assert "accepted 7 of 12" in said
    assert len(fhir.stored) == 7


def test_a_refusal_inside_a_reply_of_200_is_noticed(fhir):
    fhir.has_transactions = False
    fhir.refuses = lambda resource: resource["resourceType"] == "Observation"
    is_well, said = send()
    assert (is_well, said.count("Refused Observation/")) == (False, 4)


@pytest.mark.parametrize(
    ("troubles", "cause"),
    [
        ([(500, outcome("Disk full"))] * 6, "failed 6 times running: HTTP 500; Disk full"),
        ([(302, {})], "HTTP 302"),
        ([(200, "<html>Sign in</html>")], "did not answer as a FHIR server"),
    ],
)
def test_a_server_that_takes_nothing_ends_the_sending(fhir, troubles, cause):
    fhir.troubles = list(troubles)
    is_well, said = send()
    assert (is_well, len(fhir.sizes)) == (False, len(troubles))
    assert cause in said
    assert "accepted 0 of 12" in said


@pytest.mark.parametrize("token", ["wrong-secret", "wrong-secret\nwith a break"])
def test_a_bad_token_is_blamed_and_never_shown(fhir, monkeypatch, token):
    monkeypatch.setenv("REHABOT_FHIR_TOKEN", token)
    is_well, said = send()
    assert not is_well
    assert "REHABOT_FHIR_TOKEN" in said
    assert "secret" not in said
    assert "\x1b" not in said
