"""Text messages through a gateway on loopback, and e-mail through a real SMTP server."""

import asyncio
import email.policy
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qsl

import pytest
from aiosmtpd.controller import Controller
from pydantic import SecretStr, ValidationError
from typer.testing import CliRunner

from bot.channels.notify.gateway_replies import is_refusal
from bot.cli.main import app
from bot.clinic import people
from bot.clinic.accounts import contact_details
from bot.clinic.background.delivery import next_parcels, settle
from bot.clinic.follow_up import invitations
from bot.settings import Settings
from bot.store.queues import Outbox, Priority
from tests.channels.web.forms import Browser
from tests.passwords import quick_hashes  # noqa: F401
from tests.served import free_port
from tests.ward import START, Ward

PHONE = "+8613800138000"


class Gateway(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"])).decode()
        self.server.got.append(
            (self.path, json.loads(body) if body[0] == "{" else dict(parse_qsl(body)))
        )
        time.sleep(self.server.delay)
        self.send_response(self.server.status)
        self.end_headers()
        self.server.credentials = self.headers["Authorization"]
        self.wfile.write(self.server.reply)

    def log_message(self, *_args):
        pass


@pytest.fixture
def gateway():
    server = ThreadingHTTPServer(("127.0.0.1", 0), Gateway)
    server.got, server.status, server.delay, server.reply = [], 200, 0, b""
    server.url = f"127.0.0.1:{server.server_port}/send?:mobile={{to}}"
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()


@pytest.fixture
def ward(database_url, gateway):
    ward = Ward(
        database_url,
        sms_url=f"json://{gateway.url}",
        clinic_name="青山康复科",
        timezone="Asia/Shanghai",
    )
    ward.add_clinician()
    ward.enrol(language="zh", name="王小梅")
    with ward.work() as work:
        patient = people.patient_called(work, "P1")
        contact_details.set_details(work, patient, phone="138 0013 8000", email="a+b@example.org")
    yield ward
    ward.close()


def send(ward, name):
    """One try for each address. Gives how they went."""
    with ward.work() as work:
        parcels = next_parcels(work, name, {}, Priority.COSMETIC, 10)
    tried = [(e, e.instead or asyncio.run(ward.clinic.channels[name].carry(e))) for e in parcels]
    with ward.work() as work:
        settle(work, tried, START)
    return [outcome.status for _parcel, outcome in tried]


@pytest.mark.parametrize("scheme", ["json", "form"])
def test_a_gateway_gets_the_number_the_sentence_and_the_link_apart(ward, gateway, scheme):
    ward.restart(sms_url=SecretStr(f"{scheme}://{gateway.url}&:url={{link}}"))
    ward.assign("P1", "phq9")
    assert send(ward, "sms") == ["sent"]
    [(path, fields)] = gateway.got
    assert (path, fields["mobile"], fields["number"]) == ("/send", PHONE, "13800138000")
    assert fields["sentence"] == "青山康复科：有几个问题想问您，请打开："
    assert fields["message"] == f"{fields['sentence']}\n{fields['url']}"
    assert "王" not in str(fields)
    with ward.work() as work:
        assert invitations.redeem(work, fields["link"], None).role == "patient"


def test_after_the_gateway_has_refused_e_mail_goes_through_smtp(ward, gateway):
    got, port = [], free_port()

    async def take(_server, _session, envelope):
        got.append(envelope)
        return "250 OK"

    ward.restart(mail_url=SecretStr(f"mailto://127.0.0.1:{port}?from=clinic@example.org&to={{to}}"))
    gateway.status = 500
    ward.assign("P1", "pain")
    assert [send(ward, "sms") for _try in range(10)] == [["again"]] * 9 + [["failed"]]
    server = Controller(SimpleNamespace(handle_DATA=take), hostname="127.0.0.1", port=port)
    server.start()
    try:
        assert send(ward, "mail") == ["sent"]
    finally:
        server.stop()
    [envelope] = got
    message = email.message_from_bytes(envelope.content, policy=email.policy.default)
    assert envelope.rcpt_tos == ["a+b@example.org"]
    assert "青山康复科" in message["Subject"]
    assert "/join/" in message.get_body(["plain"]).get_content()


@pytest.mark.parametrize("scheme", ["json", "form"])
def test_a_refusal_inside_http_200_takes_the_next_route(ward, gateway, scheme):
    sms_url = SecretStr(f"{scheme}://user:word@{gateway.url}")
    ward.restart(sms_url=sms_url, mail_url=sms_url)
    gateway.reply = b'{"Code": "isv.BUSINESS_LIMIT_CONTROL"}'
    ward.assign("P1", "pain")
    assert send(ward, "sms") == ["failed"]
    gateway.reply = b'{"Code": "OK"}'
    assert send(ward, "mail") == ["sent"]
    assert gateway.credentials == "Basic dXNlcjp3b3Jk"
    console = Browser(ward).signed_in()
    text = console.open("/console").text
    assert ("could not be delivered" in text, "Link Telegram" in text) == (False, False)
    with ward.work() as work:
        work.get(Outbox, ward.rows(Outbox)[-1].id).status = "failed"
    assert "1 message could not be delivered" in console.open("/console").text


def test_the_usual_replies_are_read():
    refusals = [{"errcode": 40001}, {"success": False, "code": 200}, {"status": "error"}]
    refusals += [{"code": 1, "msg": "余额不足"}, {"error_code": "-1"}, {"error": "no such number"}]
    taken = [{"code": 0}, {"code": "000000"}, {"code": 200}, {"code": 2, "msg": "提交成功"}]
    taken += [{"success": True, "code": 1}, {"id": 7, "error": None}, {"status": "queued"}, [], 1]
    assert [e for e in refusals + taken if is_refusal(json.dumps(e).encode())] == refusals
    assert is_refusal('{"code": 5, "msg": "失败"}'.encode("gbk"))
    assert not is_refusal(b"OK")


def test_assign_says_that_an_invitation_is_sent(ward, monkeypatch, database_url):
    monkeypatch.setenv("DATABASE_URL", database_url)
    assert "it will wait" in CliRunner().invoke(app, ["assign", "P1", "pain"]).output
    monkeypatch.setenv("REHABOT_SMS_URL", ward.settings.sms_url.get_secret_value())
    assert "sends an invitation" in CliRunner().invoke(app, ["assign", "P1", "pain"]).output
    assert len(ward.rows(Outbox, Outbox.channel == "sms")) == 1


def test_a_text_that_may_have_gone_is_not_sent_again(ward, gateway):
    ward.restart(sms_url=SecretStr(f"json://{gateway.url}&rto=0.1"))
    gateway.delay = 0.3
    ward.assign("P1", "pain")
    assert send(ward, "sms") + send(ward, "sms") == ["failed"]


def test_no_number_or_address_alters_the_gateways_url(ward, gateway):
    ward.restart(mail_url=ward.settings.sms_url)
    payload = {"title": "t", "text": "t\nl", "link": "l"}
    for name, good in (("sms", PHONE), ("mail", "a@example.org")):
        for to in (f"{good}&method=GET", f"{good},{good}", f"%26{good}", f"{good}\n", "{link}"):
            assert ward.clinic.channels[name].send(to, payload)
    assert gateway.got == []
    assert not ward.clinic.channels["sms"].reaches_a_person("+861062345678")  # a landline
    with pytest.raises(ValidationError, match="after the host"):
        Settings(sms_url="json://{to}/send?to={to}")


def test_a_clinician_gives_a_plain_number_tests_it_and_is_sent_only_alerts(ward, gateway):
    console = Browser(ward).signed_in()
    console.open("/console/settings")
    console.press("Save", phone="139 0013 9000")
    assert "Text message: the test was sent" in console.press("Test").text
    phone = ward.join()
    ward.assign("P1", "pain")
    phone.answer(1).finish().type("我不想活了")
    assert send(ward, "sms") + send(ward, "sms") == ["sent"]
    _path, fields = gateway.got[-1]
    assert fields["to"] == "+8613900139000"
    assert "/console/alerts/" in fields["link"]
    assert "王" not in str(fields)


def test_the_console_sends_an_invitation_once_and_shows_the_routes(ward, gateway):
    console = Browser(ward).signed_in()
    console.open("/console/patients/1")
    assert "on its way" in console.press("Send an invitation").text
    assert "a moment ago" in console.press("Send an invitation").text
    assert send(ward, "sms") == ["sent"]
    ward.clock.advance(minutes=11)
    console.open("/console/patients")
    console.press("Select all 1")
    assert "Done for 1 of 1" in console.press("Send by text message or e-mail").text
    console.open("/console/patients/1")
    assert "Turned off" in console.press("Do not use").text
    assert send(ward, "sms") == ["dropped"]
    ward.assign("P1", "pain")
    assert "Mark as sent" in console.open("/console").text
    assert "Mark as sent" not in console.press("Mark as sent").text


def test_invite_sends_and_doctor_names_a_missing_gateway(ward, monkeypatch, database_url):
    monkeypatch.setenv("DATABASE_URL", database_url)
    assert "Set REHABOT_SMS_URL" in CliRunner().invoke(app, ["doctor"]).output
    assert CliRunner().invoke(app, ["invite", "P1", "--send"]).exit_code != 0
    monkeypatch.setenv("REHABOT_SMS_URL", ward.settings.sms_url.get_secret_value())
    code = json.loads(CliRunner().invoke(app, ["invite", "P1", "--send", "--json"]).stdout)["code"]
    [row] = ward.rows(Outbox, Outbox.channel == "sms")
    assert row.payload["link"].endswith(code)
