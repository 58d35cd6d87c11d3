"""Who WeChat signs in, and whom it never binds."""

import re

from bot.clinic import people
from bot.clinic.accounts.erasure import erase
from bot.store.access import WebSession
from bot.store.people import AuditEntry, Conversation, Invitation
from bot.store.wechat import WeChatVisit
from tests.wechat.stand_in import EXCHANGE


def test_a_caregiver_of_two_is_one_person_and_is_signed_in_without_a_cookie(account, ward):
    ward.enrol("P2", name="Second Patient")
    account.browser().join("P1", "caregiver")
    again = account.browser()
    again.open(f"/join/{ward.invite('P2', 'caregiver')}")
    again.forward()
    assert len({each.person_id for each in ward.rows(Conversation)}) == 1
    for path in ("/", "/chat", again.page.path):
        assert "Answer for" in account.browser().open(path).text
    assert not account.browser("o-stranger").has_chat()
    assert account.bound() == ["o-one"]


def test_a_preview_or_a_snapshot_uses_nothing_up(account, ward, wechat):
    card = f"/join/{ward.invite()}"
    wechat.snapshots.add("o-snapshot")
    assert "使用完整服务" in account.browser("o-snapshot").open(card).text
    assert account.outside().open(card).status == account.browser().open(card).status == 200
    assert account.bound() == []
    assert ward.rows(Invitation)[-1].used_at is None


def test_a_state_works_once_and_only_in_its_own_browser(account, phone, ward, wechat):
    own = account.browser()
    back = own.way_back("/chat")
    other = account.browser("o-other")
    assert other.open(back).status == 400
    other.way_back("/chat")
    assert other.open(back).status == 400
    assert own.open(re.sub("state=.*", "state=forged", back)).status == 400
    assert own.open(back).status == 200
    own.client.cookies.delete("rehabot_chat")
    with_new_code = re.sub(r"code=\w+", f"code={wechat.code_for('o-one')}", back)
    assert own.open(with_new_code).status == 400
    late = own.way_back("/chat")
    ward.clock.advance(minutes=11)
    assert own.open(late).status == 400
    assert "rehabot_chat" not in {**own.client.cookies, **other.client.cookies}


def test_a_used_or_forged_code_starts_again_once_and_signs_no_one_in(account, phone, wechat):
    own, other = account.browser(), account.browser("o-other")
    own.open(back := own.way_back("/chat"))
    for code in (re.search(r"code=\w+", back)[0], "code=forged"):
        assert other.open(re.sub(r"code=\w+", code, other.way_back("/chat"))).status == 403
    wechat.faults[EXCHANGE] = [40029]
    assert account.browser().has_chat()
    wechat.faults[EXCHANGE] = [40029] * 3
    assert not account.browser().has_chat()
    assert wechat.faults[EXCHANGE] == [40029]


def test_a_card_and_a_cookie_work_while_wechat_fails(account, wechat, caplog):
    wechat.faults[EXCHANGE] = [-1, -1]
    phone = account.browser()
    phone.open(f"/join/{account.ward.invite()}")
    phone.forward()
    assert phone.has_chat()
    assert account.bound() == []
    assert "(-1)" in caplog.text
    assert "fictional-app-secret" not in caplog.text
    phone.open("/chat")
    phone.open("/wechat/reminders")
    phone.press("Yes, remind me")
    assert account.bound() == ["o-one"]


def test_another_wechat_account_on_the_phone_gets_nothing_from_the_cookie(account, phone, ward):
    ward.enrol("P2")
    own = phone.page.path
    phone.openid = "o-two"
    assert not phone.has_chat()
    theirs = phone.join("P2").page.path
    assert len({each.person_id for each in ward.rows(Conversation)}) == 2
    phone.openid = "o-one"
    assert phone.open("/chat").path == own
    assert phone.open(theirs).status == 403
    assert account.bound() == ["o-one", "o-two"]


def test_a_new_card_moves_the_binding_only_by_a_tap_and_without_its_agreement(account, phone):
    new = account.browser("o-new")
    new.open(f"/join/{account.ward.invite()}")
    assert "linked to another WeChat" in new.forward().text
    assert account.bound() == ["o-one"]
    assert "Yes, remind me" in new.press("Link this WeChat instead").labels
    assert account.bound() == ["o-new"]
    assert not phone.account.browser("o-one").has_chat()


def test_the_agreement_is_recorded_and_can_be_taken_back(account, phone, ward):
    data = f"{phone.page.path}/data"
    assert re.search("o-one\nAgreed to reminders", phone.client.get(data).text)
    phone.open(phone.page.link("/wechat/reminders"))
    phone.press("Turn reminders off")
    assert "Declined reminders" in phone.client.get(data).text
    ward.assign("P1", "pain")
    assert account.deliver() == []
    assert ward.rows(Conversation)[0].pass_on_at
    assert account.browser().open("/chat").path.startswith("/chat/")
    phone.open("/wechat/reminders")
    phone.press("Unlink WeChat")
    assert phone.has_chat()
    assert account.bound() == []
    trail = [
        each.action for each in ward.rows(AuditEntry) if re.search("wechat|remind", each.action)
    ]
    assert trail == ["link_wechat", "agree_to_reminders", "decline_reminders", "unlink_wechat"]


def test_erasure_leaves_no_openid(account, phone, ward):
    with ward.work() as work:
        erase(work, "P1")
    assert account.bound() == ward.rows(WeChatVisit) == []


def test_a_clinicians_wechat_gets_alerts_without_details_and_opens_nothing(account, phone, wechat):
    console = account.outside().signed_in()
    console.open(console.open("/console/settings").link("/wechat"))
    link = console.press("Link WeChat").link("/wechat/alerts/")
    assert account.outside().open(link).status == 404
    own = account.browser("o-doctor")
    own.open(link)
    assert "Linked" in own.forward().text
    assert account.browser("o-late").open(link).status == 404
    assert own.open("/console").path == "/console/sign-in"
    assert not own.has_chat()
    with account.ward.work() as work:
        person_id = people.clinician_called(work, "doctor").person_id
    assert len(account.ward.rows(WebSession, WebSession.person_id == person_id)) == 1
    phone.type("I want to kill myself")
    account.deliver()
    [alert] = wechat.messages("o-doctor")
    assert alert.fields["thing1"] == "Urgent alert"
    assert alert.url.endswith("/console/alerts/1")
    console.open("/console/settings")
    assert "WeChat: the test was sent" in console.press("Test").text


def test_its_pages_are_closed_to_strangers_and_to_forms_from_elsewhere(account, phone):
    stranger = account.outside()
    for method in ("GET", "POST"):
        assert stranger.client.request(method, "/wechat/reminders").status_code == 403
        assert "sign-in" in phone.client.request(method, "/console/settings/wechat").url.path
    assert phone.client.post("/wechat/reminders", data={"tap": "unlink"}).status_code == 403
    assert account.bound() == ["o-one"]


def test_it_works_under_a_public_path_and_says_so_if_the_account_is_not_read(account, tmp_path):
    (file := tmp_path / "MP_verify_abc.txt").write_text("abc")
    public_url = "https://clinic.test/rehab"
    account.change(public_url=public_url, wechat_verify_file=file, wechat_aes_key=None)
    phone = account.browser().join()
    assert account.browser().way_back("/chat").startswith(f"{public_url}/wechat/return?")
    assert account.browser().open("/chat").path == "/rehab/chat/1"
    assert "does not read what you type" in phone.page.text
    assert "form-action 'self' http://127" in phone.page.response.headers["content-security-policy"]
    assert phone.client.get(f"/{file.name}").text == "abc"
    assert phone.client.get("/MP_verify_other.txt").status_code == 404
    assert phone.client.post("/wechat/callback").status_code == 404
