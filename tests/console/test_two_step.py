import re

import pyotp
import pytest
from fastapi.testclient import TestClient

from bot.clinic import people
from bot.clinic.accounts import passwords, second_factor
from bot.store.access import SecondFactor
from bot.store.records import Alert
from tests.passwords import PASSWORD, quick_hashes  # noqa: F401

OWN_PAGE = "/console/settings/two-step"


@pytest.fixture(autouse=True)
def _staff(ward):
    ward.clinician("doctor")
    ward.add_clinician("chief", is_admin=True)
    with ward.work() as work:
        for handle in ("doctor", "chief"):
            people.clinician_called(work, handle).password_hash = passwords.hash_password(PASSWORD)


def sign_in(browser, path="/console", password=PASSWORD, handle="doctor"):
    browser.client.cookies.delete("rehabot_console")
    browser.open(path)
    return browser.press("Sign in", handle=handle, password=password, after=0)


def app_for(page):
    return pyotp.parse_uri(next(link for link in page.links if link.startswith("otpauth:")))


def give(browser, app, label="Sign in", **more):
    browser.ward.clock.advance(seconds=30)
    return browser.press(label, code=app.at(browser.ward.clock.now), after=0, **more)


def set_up(browser, handle="doctor"):
    app = app_for(sign_in(browser, OWN_PAGE, handle=handle))
    assert give(browser, app, "Turn on", password="a wrong guess").status == 400
    page = give(browser, app, "Turn on", password=PASSWORD)
    return app, re.findall("<code>(.*?)</code>", page.response.text)


def test_an_alerts_link_leads_through_both_steps_and_then_through_one_for_30_days(ward, browser):
    app, _codes = set_up(browser)
    ward.enrol()
    browser.another().join().type("I want to kill myself")
    link, phone = f"/console/alerts/{ward.rows(Alert)[0].id}", browser.another()
    assert sign_in(phone, link).path == "/console/code"
    asking = phone.page
    for path in (link, "/console/unlock", "/console/refresh", OWN_PAGE):
        assert phone.open(path).path == "/console/sign-in"
    assert phone.press("Sign in", asking, code="错 12").status == 400
    assert give(phone, app, remember="on").path == link
    assert phone.page.button("Acknowledge")
    assert sign_in(phone, link).path == link
    assert sign_in(browser, link).path == "/console/code"
    ward.clock.advance(days=30)
    assert sign_in(phone, link).path == "/console/code"


def test_a_code_and_a_recovery_code_each_work_once(ward, browser):
    app, codes = set_up(browser)
    assert len(set(codes)) == 10
    assert codes[0].replace("-", "") not in str(ward.rows(SecondFactor)[0].model_dump())
    ward.clock.advance(seconds=60)
    for code in (
        app.at(int(ward.clock.now.timestamp()) - 30),
        app.at(ward.clock.now),
        f" {codes[0].upper()}",
    ):
        for expected in ("/console", "/console/code"):
            sign_in(browser)
            assert browser.press("Sign in", code=code, after=0).path == expected
    give(browser, app)
    assert "codes: 9" in browser.open(OWN_PAGE).text
    give(browser, app, "Make new recovery codes")
    sign_in(browser)
    assert browser.press("Sign in", code=codes[1]).status == 400


def test_guesses_at_the_code_are_limited_however_often_the_password_is_given(ward, browser):
    app, _codes = set_up(browser)
    thief = browser.another()
    for _round in range(6):
        for expected in [400] * 5 + [429]:
            sign_in(thief)
            assert thief.press("Sign in", code="1234567").status == expected
        ward.clock.advance(minutes=10)
    assert give(thief, app).status == 429
    sign_in(browser)
    assert give(browser, app).path == "/console"


def test_neither_a_password_link_nor_the_bedside_unlock_is_a_way_round(ward, browser):
    app, _codes = set_up(browser)
    browser.open(f"/console/patients/{ward.enrol().id}")
    browser.press("Answer on this device")
    browser.open("/console/unlock")
    assert browser.press("Unlock", password=PASSWORD).status == 400
    assert give(browser, app, "Unlock", password=PASSWORD).path.startswith("/console/patients/")
    sign_in(browser)
    give(browser, app, remember="on")
    with ward.work() as work:
        link = passwords.password_link(work, people.clinician_called(work, "doctor"))
    browser.open(link)
    assert browser.press("Save and sign in", password=PASSWORD).path == "/console/code"
    assert sign_in(browser).path == "/console/code"


def test_an_administrator_requires_it_and_resets_it(ward, browser):
    chief = browser.another()
    sign_in(browser)
    sign_in(chief, "/console/staff", handle="chief")
    assert "for yourself" in chief.press("Save", required="on").text
    set_up(chief, "chief")
    chief.open("/console/staff")
    chief.press("Save", required="on")
    assert browser.open("/console").path == "/console/sign-in"
    seen_by_thief = app_for(sign_in(browser.another()))
    app = app_for(sign_in(browser, "/console/patients"))
    assert app.secret != seen_by_thief.secret
    assert "/console/patients" in give(browser, app, "Turn on").links
    with ward.work() as work:
        doctor = people.clinician_called(work, "doctor")
    chief.open(f"/console/staff/{doctor.id}")
    chief.press("Reset two-step sign-in")
    assert browser.open("/console").path == "/console/sign-in"
    assert app_for(sign_in(browser)).secret != app.secret
    with ward.work() as work:
        assert second_factor.factor_of(work, doctor) is None


def test_a_strangers_guesses_are_throttled_and_shut_out_no_one_else(ward, browser):
    def at(address):
        other = browser.another()
        other.client = TestClient(other.app, ward.settings.web_url, client=(address, 1))
        return other

    def guess(stranger, times):
        return [sign_in(stranger, password="a wrong guess").status for _ in range(times)]

    usual = at("127.0.0.1")
    sign_in(usual)
    assert guess(at("127.0.0.1"), 6) == [400] * 5 + [429]
    assert sign_in(usual).path == sign_in(at("192.0.2.1")).path == "/console"
    assert sign_in(at("127.0.0.1")).status == 429
    assert [guess(at(f"2001:db8::{n}"), 1)[0] for n in range(6)] == [400] * 5 + [429]
    assert [guess(at(f"192.0.2.{n}"), 1)[0] for n in range(16)] == [400] * 15 + [429]
    assert sign_in(usual).path == "/console"
    assert guess(usual, 6) == [400] * 5 + [429]
