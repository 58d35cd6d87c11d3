"""Where WeChat, text messages and the links in them meet."""

import datetime as dt

import pytest
from pydantic import SecretStr

from bot.clinic import people
from bot.clinic.accounts import deaths, erasure, merging, patients
from bot.clinic.background.timers import run_timers
from bot.clinic.follow_up import clinician_replies, reminders, schedules
from bot.store.access import SignInLink
from bot.store.people import Address, Conversation, Prompt
from bot.store.queues import Outbox
from bot.store.wechat import WeChatVisit
from tests.wechat.stand_in import SEND, TOKEN

PHONE, BORN = "+8613800138000", {"year": "1950", "month": "3", "day": "2"}


def on_file(account, code="P1", *, has_date=False):
    account.change(sms_url=SecretStr("json://127.0.0.1:1/?:mobile={to}"))
    with account.ward.work() as work:
        patient = people.patient_called(work, code)
        patient.phone, patient.born_on = PHONE, dt.date(1950, 3, 2) if has_date else None


def texted(ward):
    return [row.payload["link"] for row in ward.rows(Outbox, Outbox.channel == "sms")]


def reply(ward, text):
    with ward.work() as work:
        work.actor = people.clinician_called(work, "doctor")
        clinician_replies.send(
            work, people.respondents_of(work, people.patient_called(work, "P1"))[0], text
        )


def test_a_weekly_request_comes_by_template_after_the_token_has_expired(account, phone, wechat):
    ward = account.ward
    with ward.work() as work:
        schedules.repeat(work, people.patient_called(work, "P1"), ["pain"], "1w")
    run_timers(ward.clinic)
    account.deliver()
    phone.open(wechat.delivered[0].url)
    phone.finish()
    ward.clock.advance(weeks=1, hours=2)
    assert max(wechat.tokens.values()) < ward.clock().timestamp()
    run_timers(ward.clinic)
    account.deliver()
    assert (len(wechat.delivered), wechat.calls.count(TOKEN)) == (2, 2)
    without_cookie = account.browser()
    assert without_cookie.open(wechat.delivered[1].url).path == "/chat/1"
    without_cookie.finish()
    assert [each.status for each in ward.results()] == ["completed"] * 2


def test_a_templates_link_works_outside_wechat_until_it_expires(account, phone, ward, wechat):
    on_file(account, has_date=True)
    reply(ward, "Well done.")
    account.deliver()
    [message], outside = wechat.delivered, account.outside()
    assert "Well done." not in outside.open(message.url).text
    assert "Well done." in outside.forward().text
    ward.clock.advance(days=8)
    assert "Send me a new link" in account.outside().open(message.url).text
    assert "Well done." in account.browser().open(message.url).text


@pytest.mark.parametrize("has_joined", [False, True])
@pytest.mark.parametrize("has_date", [False, True])
def test_a_texts_link_links_wechat_only_after_the_date(account, ward, has_date, has_joined):
    if has_joined:
        account.outside().join()
    on_file(account, has_date=has_date)
    ward.assign("P1", "pain")
    [link], phone = texted(ward), account.browser()
    assert "Test Patient" not in phone.open(link).text
    if has_date:
        assert phone.press("Start", **BORN | {"day": "3"}).status == 400
        assert not account.browser().has_chat()
    assert account.bound() == []
    assert "Yes, remind me" in phone.press("Start", **BORN).labels
    assert account.bound() == ["o-one"]
    assert account.browser().open(link).status == 200
    assert account.browser().has_chat()


@pytest.mark.parametrize("code", [43004, 89503, 40037, 42001, 45011])
def test_each_refusal_ends_in_one_text_message(account, phone, ward, wechat, code):
    on_file(account)
    ward.assign("P1", "pain")
    wechat.faults[SEND] = [code] * 30
    while account.deliver():
        pass
    assert (len(texted(ward)), wechat.delivered) == (1, [])


def test_a_non_follower_is_told_of_a_reply_by_text(account, phone, ward, wechat):
    on_file(account)
    wechat.followers.clear()
    reply(ward, "Well done.")
    account.deliver()
    [link], outside = texted(ward), account.outside()
    outside.open(link)
    assert "Well done." in outside.forward().text


def test_one_who_follows_again_is_not_sent_what_they_have_answered(account, phone, ward, wechat):
    wechat.followers.clear()
    ward.assign("P1", "pain")
    account.deliver()
    with ward.work() as work:
        assert len(reminders.to_pass_on(work)) == 1
    ward.clock.advance(hours=3)
    wechat.followers.add("o-one")
    phone.open("/chat")
    phone.finish()
    account.deliver()
    assert wechat.delivered == []


@pytest.mark.parametrize("ending", ["stop", "withdrawal", "discharge", "death"])
def test_an_ending_stops_a_queued_template(account, phone, ward, wechat, ending):
    on_file(account)
    ward.assign("P1", "pain")
    if ending == "stop":
        phone.open("/chat")
        phone.type("/stop")
    with ward.work() as work:
        patient = people.patient_called(work, "P1")
        if ending == "withdrawal":
            work.get(Conversation, 1).withdrawn_at = work.now
        elif ending == "discharge":
            patients.discharge(work, patient)
        elif ending == "death":
            deaths.record_death(work, patient)
    for _day in range(3):
        account.deliver()
        ward.wait(days=1)
    assert wechat.delivered == texted(ward) == []


def test_each_link_of_a_caregiver_of_two_opens_its_own_patient(account, ward, wechat):
    ward.enrol("P2", name="Other Patient")
    account.browser().join("P1", "caregiver").join("P2", "caregiver")
    for code in ("P1", "P2"):
        ward.assign(code, "pain")
        account.deliver()
    opened = [account.browser().open(each.url).path for each in wechat.delivered]
    assert opened == ["/chat/1", "/chat/2"]


def test_a_link_outlives_a_merge_and_nothing_outlives_erasure(account, phone, ward, wechat):
    kept = ward.enrol("P2")
    ward.assign("P1", "pain")
    with ward.work() as work:
        merging.merge(work, kept.id, people.patient_called(work, "P1").id)
    account.deliver()
    [message] = wechat.delivered
    assert account.browser().open(message.url).path == "/chat/1"
    with ward.work() as work:
        erasure.erase_patient(work, kept.id)
    assert not any(map(ward.rows, (SignInLink, Prompt, WeChatVisit)))
    assert ward.rows(Address, Address.channel == "wechat") == []
    assert account.browser().open(message.url).status == 404
