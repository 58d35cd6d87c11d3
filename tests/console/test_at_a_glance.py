"""Today's own refreshing, severity by colour, and a result's summary."""

import re
from io import BytesIO

import pytest
from PIL import Image
from playwright.sync_api import expect

from bot.store.people import AuditEntry
from tests.reports.forms import numbered, store


def views(ward):
    return len(ward.rows(AuditEntry, AuditEntry.action == "view_today"))


def test_refreshing_keeps_no_session_alive_and_adds_nothing_to_the_audit_trail(ward, console):
    console.open("/console")
    for _minute in range(2):
        ward.clock.advance(minutes=14)
        assert "Who needs me today" in console.open("/console/refresh").text
    assert views(ward) == 1
    ward.clock.advance(minutes=3)
    assert console.open("/console/refresh").path == "/console/sign-in"


def test_a_refresh_is_audited_when_no_recent_entry_covers_it(ward, console):
    for _time in range(3):
        console.open("/console/refresh")
    assert views(ward) == 1


def test_a_refresh_leaves_a_notice_for_the_page_that_it_is_meant_for(ward, console, phone):
    phone.type("I want to kill myself")
    close = console.open("/console/alerts/1").button("Acknowledge")
    fields = close.form.fields | close.sends
    console.client.post(close.form.action, data=fields, follow_redirects=False)
    assert "It stays open" not in console.open("/console/refresh").text
    assert "It stays open" in console.open("/console/alerts/1").text


def test_today_shows_a_new_alert_keeps_typing_and_focus_and_says_when_it_is_stale(
    ward, console, phone, new_page
):
    page = new_page()
    cookie = {"name": "rehabot_console", "value": console.client.cookies["rehabot_console"]}
    page.context.add_cookies([cookie | {"url": ward.settings.web_url}])
    page.clock.install()
    page.goto("/console")

    def refreshed(title):
        page.clock.fast_forward(30_000)
        expect(page).to_have_title(f"{title} · Rehabot")

    page.fill("[name=q]", "half a na")
    phone.type("I want to kill myself")
    refreshed("(1) Today")
    assert "Test Patient" in page.inner_text("tr.urgent")
    assert page.input_value("[name=q]") == "half a na"
    page.focus("tr.urgent .next a")
    page.route("**/refresh", lambda route: route.abort())
    refreshed("Not up to date · (1) Today")
    assert "cannot be reached" in page.inner_text("main")
    page.unroute("**/refresh")
    ward.enrol("P2")
    console.another().join("P2").type("I have chest pain and cannot breathe")
    refreshed("(2) Today")
    assert page.evaluate("document.activeElement.pathname") == "/console/alerts/1"
    page.evaluate("live.append(document.createElement('textarea'))")
    page.fill("#live > textarea", "half a reply")
    ward.enrol("P3")
    console.another().join("P3").type("I want to kill myself")
    refreshed("(3) Today")
    assert "P3" in page.inner_text("#alerts")
    assert page.evaluate("document.activeElement.value") == "half a reply"
    ward.clock.advance(minutes=31)
    refreshed("Signed out")
    assert "Test Patient" not in page.content()
    assert page.input_value("#live > textarea") == "half a reply"


@pytest.mark.parametrize(
    ("flow", "answers", "shown"),
    [
        ("pain", {"pain": 0}, [("0", "none")]),
        ("pain", {"pain": 7}, [("3", "severe")]),
        ("fss", numbered("fss", *[5] * 9), [("2", "fatigued")]),
        ("barthel", numbered("barthel", *[0] * 10), [("4", "extremely severe impairment")]),
        ("ssqol", numbered("ssqol", *[1] * 12), []),
        ("phq9", numbered("phq9", 3, 3, *[None] * 7), []),
    ],
)
def test_a_colour_follows_the_instruments_own_bands(ward, console, flow, answers, shown):
    ward.enrol("P1")
    store(ward, flow, answers)
    html = console.open("/console/interviews/1").response.text
    assert re.findall(r'severity-(\d)">(.*?)<', html) == shown


def test_a_result_opens_with_its_score_its_worst_items_and_what_was_left_out(ward, console):
    ward.enrol("P1")
    store(ward, "phq9", numbered("phq9", 3, *[1] * 7, None))
    summary = console.open("/console/interviews/1").text.partition("Summary")[2]
    summary = summary.partition("Total:")[0]
    for words in ("11 /27 moderate Prorated", "Worst: Little interest", "Item 9"):
        assert words in summary


def test_the_picture_of_a_profile_can_be_had_at_a_phones_width(ward, console):
    ward.enrol("P1")
    store(ward, "icf30", {"icf30_b130": "=3"}, respondent="clinician")
    narrow = "/console/patients/1/profile/icf30/clinician?narrow=1"
    pictures = (console.client.get(path).content for path in (narrow, narrow.partition("?")[0]))
    tall, wide = (Image.open(BytesIO(each)).size for each in pictures)
    assert tall[1] / tall[0] > 3 * wide[1] / wide[0]
