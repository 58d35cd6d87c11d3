"""WeChat hands a download to another browser, which has no cookie."""

import pytest

from bot.clinic.follow_up import invitations, schedules
from bot.store.people import AuditEntry, Conversation, Patient

IN_WECHAT = {"User-Agent": "Mozilla/5.0 (Linux; Android 14) MicroMessenger/8.0.49"}


@pytest.fixture
def wechat(ward, doctor, browser):
    ward.enrol("P1", name="Test Patient")
    return browser.another(**IN_WECHAT).join()


def test_the_other_browser_gets_the_data_for_a_few_minutes_and_no_chat(ward, wechat, browser):
    link = wechat.page.link("/data")
    for _ in range(2):
        assert "Test Patient" in browser.client.get(link).text
    assert ward.rows(AuditEntry)[-1].action == "own_data"
    assert browser.open("/chat/1").status == 403
    ward.clock.advance(minutes=5)
    assert browser.open(link).status == 403
    assert "tap it again" in browser.page.text


@pytest.mark.parametrize("is_bare", [False, True])
def test_a_tap_on_an_old_page_hands_on_a_new_address(ward, wechat, browser, is_bare):
    link = "/chat/1/data" if is_bare else wechat.page.link("/data")
    ward.clock.advance(hours=3)
    assert "Test Patient" in browser.client.get(wechat.client.get(link).url).text


def test_the_other_browser_gets_the_calendar_and_not_the_data_with_it(ward, wechat, browser):
    with ward.work() as work:
        schedules.repeat(work, work.get(Patient, 1), ["pain"], "1w")
    wechat.open("/chat")
    wechat.to_question()
    wechat.tap(3)
    link = wechat.finish().link("/calendar")
    assert "BEGIN:VCALENDAR" in browser.client.get(link).text
    assert browser.open(link.replace("calendar", "data")).status == 403


def test_a_ticket_opens_no_other_chat_and_ends_with_access(ward, wechat, browser):
    link = wechat.page.link("/data")
    ward.enrol("P2")
    wechat.open(f"/join/{ward.invite('P2', 'caregiver')}")
    wechat.press("Start")
    session, issued_at, signature = link.partition("=")[2].split("-")
    for ticket in (f"{session}-{int(issued_at) + 1}-{signature}", "错", "9" * 40):
        assert browser.open(f"/chat/1/data?ticket={ticket}").status == 403
    assert browser.open(link.replace("/chat/1", "/chat/2")).status == 403
    assert browser.open(link).status == 200
    with ward.work() as work:
        invitations.revoke(work, work.get(Conversation, 1))
    assert browser.open(link).status == 403


def test_outside_wechat_the_address_needs_the_cookie(phone):
    address = phone.client.get(phone.page.link("/data")).url
    assert phone.another().client.get(address).status_code == 403
