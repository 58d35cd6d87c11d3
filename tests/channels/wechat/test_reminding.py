"""Template messages, and what follows from each of WeChat's errors."""

import pytest

from bot.store.people import Conversation
from bot.store.queues import Outbox
from tests.wechat.stand_in import LOST, SEND, TOKEN


def findings(ward):
    with ward.work(read_only=True) as work:
        found = list(ward.clinic.channels["wechat"].findings(work))
    return [f"{each.text} {each.mend}" for each in found if each.grade != "ok"]


def test_a_message_whose_answer_is_lost_arrives_once(account, phone, ward, wechat):
    ward.assign("P1", "phq9")
    wechat.faults[SEND] = [LOST, 45009]
    tries = [account.deliver()[0] for _ in range(3)]
    assert [each.status for each in tries] == ["again", "again", "sent"]
    assert tries[1].wait == 30
    [message] = wechat.delivered
    assert message.fields == {"thing1": "Questions for you", "time2": "2026-03-05 10:00"}
    assert [row.address for row in ward.rows(Outbox, Outbox.channel == "wechat")] == [None]
    assert findings(ward) == []


def test_workers_share_one_token_until_it_expires_or_is_refused(account, phone, ward, wechat):
    fetched = []
    for flow, change in (
        ("pain", account.change),
        ("sleep", lambda: ward.clock.advance(hours=2)),
        ("fss", wechat.tokens.clear),
    ):
        change()
        ward.assign("P1", flow)
        assert [each.status for each in account.deliver()] == ["sent"]
        fetched.append(wechat.calls.count(TOKEN))
    assert fetched == [1, 2, 3]


@pytest.mark.parametrize(
    ("code", "mend"), [(43101, "follow"), (40164, "allow-list"), (47003, "FIELDS")]
)
def test_a_refused_prompt_is_left_to_the_nurse(account, phone, ward, wechat, caplog, code, mend):
    ward.assign("P1", "pain")
    wechat.faults[SEND] = [code]
    account.deliver()
    assert account.deliver() == wechat.delivered == []
    assert ward.rows(Conversation)[0].pass_on_at
    [finding] = findings(ward)
    assert mend in finding
    assert not any(secret in caplog.text + finding for secret in ("o-one", "token-"))


def test_a_non_follower_is_asked_at_each_visit_until_they_follow(account, ward, wechat):
    phone = account.browser(follows=False).join()
    assert "I have followed it" in phone.open("/chat").labels
    assert "Fictional Hospital" in phone.press("I have followed it").text
    assert phone.press("Continue").path == "/chat/1"
    wechat.followers.add("o-one")
    assert phone.open("/chat").path == "/chat/1"
    ward.assign("P1", "pain")
    account.deliver()
    assert len(wechat.delivered) == 1


def test_doctor_names_each_wrong_setting(account, ward, tmp_path):
    account.change(
        wechat_app_id="wxwrong",
        public_url="http://clinic.test",
        wechat_verify_file=tmp_path / "missing",
        wechat_template_id=None,
        wechat_aes_key=None,
    )
    names = ("APP_ID", "PUBLIC_URL", "VERIFY_FILE", "TEMPLATE_ID", "AES_KEY")
    assert all(name in text for name, text in zip(names, findings(ward), strict=True))
