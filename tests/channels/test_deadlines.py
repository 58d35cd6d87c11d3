"""Every call to another service ends at its deadline, however the reply drips."""

import asyncio
import socket
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from pydantic import SecretStr

from bot.channels import deadlines, route_trial
from bot.channels.fhir import server as fhir
from bot.channels.notify import robots, sending
from bot.channels.wechat import api
from bot.clinic import people
from bot.errors import RefusedError
from tests.dripping import dripping_service

SHORT = "rto=0.5&cto=0.5"
PAYLOAD = {"title": "Rehabot", "text": "Please open\nlink", "link": "link"}


@pytest.fixture
def service():
    with dripping_service() as service:
        yield service
        assert service.hung_up.wait(30), "the connection was left open"


def test_a_text_message_that_drips_is_in_doubt(ward, service):
    ward.restart(sms_url=SecretStr(f"json://{service.host}/?{SHORT}&:mobile={{to}}"))
    assert "may have sent it" in ward.clinic.channels["sms"].send("+8613800138000", PAYLOAD)


def test_a_mail_server_that_drips_is_hung_up_on(ward):
    with dripping_service(is_mail=True) as service:
        url = f"mailto://{service.host}?from=clinic@example.org&{SHORT}&to={{to}}"
        ward.restart(mail_url=SecretStr(url))
        assert "may have sent it" in ward.clinic.channels["mail"].send("a@example.org", PAYLOAD)
        assert service.hung_up.wait(30)


def test_a_notification_address_that_drips_is_tried_again(ward, service):
    address = f"form://{service.host}/?{SHORT}"
    outcome = asyncio.run(sending.send(ward.settings, address, "Title", "Text"))
    assert (outcome.status, outcome.cause) == ("again", "the service did not answer in time")


def test_a_robot_that_drips_is_tried_again(ward, service, monkeypatch):
    monkeypatch.setattr(robots, "_TIMEOUT", 1)
    ward.restart(wecom_api_url=f"http://{service.host}")
    outcome = asyncio.run(sending.send(ward.settings, "wecombot://KEY", "Title", "Text"))
    assert (outcome.status, outcome.cause) == ("again", robots.NO_ANSWER)


def test_wechat_that_drips_has_not_answered(ward, service, monkeypatch):
    monkeypatch.setattr(api, "_WITHIN", 1)
    ward.restart(wechat_api_url=f"http://{service.host}", wechat_app_secret=SecretStr("made-up"))
    with pytest.raises(api.WeChatError, match="did not answer"):
        api.stable_token(ward.settings)


def test_a_fhir_server_that_drips_has_failed(service, monkeypatch):
    monkeypatch.setattr(fhir, "_TIMEOUT", 1)
    monkeypatch.setattr(fhir, "_WAITS", ())
    with pytest.raises(RefusedError, match="no whole answer"):
        fhir.Server(f"http://{service.host}", None, print).post(b"{}")


def test_doctor_reports_a_public_address_that_drips(ward, service, monkeypatch):
    from bot.app import doctor

    monkeypatch.setattr(doctor, "_ANSWER_SECONDS", 1)
    ward.restart(public_url=f"http://{service.host}")
    assert "/healthz does not answer" in doctor._public_address(ward.settings).text


def test_the_test_of_routes_names_each_one_that_drips(ward, service):
    ward.restart(sms_url=SecretStr(f"json://{service.host}/?{SHORT}&:mobile={{to}}"))
    ward.add_clinician()
    with ward.work() as work:
        clinician = people.clinician_called(work, "doctor")
        clinician.notify_url, clinician.phone = f"json://{service.host}/?{SHORT}", "+8613900139000"
        person = route_trial.begin(work, clinician)
    tried = route_trial.try_routes(ward.clinic, clinician, person)
    assert ["did not answer in time" in each.cause for each in tried] == [True, True]


def test_a_call_that_was_given_up_cannot_connect_later():
    may_go_on, ended, errors = threading.Event(), threading.Event(), []

    def late(address):
        may_go_on.wait()
        try:
            socket.create_connection(address).close()
        except TimeoutError as error:
            errors.append(error)
        ended.set()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        with pytest.raises(TimeoutError):
            deadlines.call_within(0.01, lambda: late(listener.getsockname()))
        may_go_on.set()
        assert ended.wait(30)
    assert len(errors) == 1


@pytest.mark.parametrize("with_uvloop", [False, True])
def test_a_silent_name_server_holds_neither_the_pool_nor_the_exit(monkeypatch, with_uvloop):
    asked, answers = threading.Event(), threading.Event()

    def silent(*_arguments, **_options):
        asked.set()
        answers.wait()

    async def work_beside_a_look_up():
        loop = asyncio.get_running_loop()
        loop.set_default_executor(ThreadPoolExecutor(1))
        look_up = asyncio.create_task(loop.getaddrinfo("localhost", 80))
        await asyncio.sleep(0)
        async with asyncio.timeout(30):
            return await asyncio.to_thread(asked.wait), look_up.done()

    monkeypatch.setattr(socket, "getaddrinfo", silent)
    try:
        assert deadlines.run_calls(work_beside_a_look_up(), with_uvloop=with_uvloop) == (
            True,
            False,
        )
    finally:
        answers.set()
