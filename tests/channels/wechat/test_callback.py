"""The callback, and the cipher against its published examples."""

import itertools

import pytest
from defusedxml.ElementTree import fromstring

from bot.channels.wechat.safe_mode import SafeMode
from bot.store.people import Conversation
from bot.store.records import Alert, Answer, Note
from bot.store.wechat import WeChatVisit
from tests.wechat.stand_in import APP_ID

OURS = SafeMode("AAAAA", "A" * 43, APP_ID)
_numbers = itertools.count(1)


def test_the_examples_published_by_tencent_and_wxjava():
    tencent = SafeMode("AAAAA", "A" * 43, "wxba5fad812f8e6fb9")
    assert tencent.is_signed("f464b24fc39322e44b38aa78f5edd27bd1441696", "1714036504", "1514711492")
    assert tencent.encrypt('{"demo_resp":"good luck"}', b"707722b803182950") == (
        "ELGduP2YcVatjqIS+eZbp80MNLoAUWvzzyJxgGzxZO/5sAvd070Bs6qrLARC9nVHm48Y4hyRbtzve1L32tmxSQ=="
    )
    pushed = tencent.encrypt(
        '{"ToUserName":"gh_97417a04a28d","FromUserName":"o9AgO5Kd5ggOC-bXrbNODIiE3bGY",'
        '"CreateTime":1714112445,"MsgType":"event","Event":"debug_demo","debug_str":"hello world"}',
        b"a8eedb185eb2fecf",
    )
    signature = tencent.signature("1714112445", "415670741", pushed)
    assert signature == "046e02f8204d34f8ba5fa3b1db94908f3df2e9b3"
    wxjava = SafeMode("", "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFG", "wxb11529c136998cb6")
    secret = (
        "jn1L23DB+6ELqJ+6bruv21Y6MD7KeIfP82D6gU39rmkgczbWwt5+3bnyg5K55bgVtVzd832WzZGMhkP72vVOfg=="
    )
    assert wxjava.encrypt("我是中文abcd123", b"aaaabbbbccccdddd") == secret
    assert wxjava.decrypt(secret) == "我是中文abcd123"


def xml(**fields):
    return f"<xml>{''.join(f'<{k}><![CDATA[{v}]]></{k}>' for k, v in fields.items())}</xml>"


@pytest.fixture
def push(account):
    """Gives the reply's words, or else the status and body."""

    def push(text=None, openid="o-one", mode=OURS, **fields):
        number = next(_numbers)
        own = (
            {"MsgType": "text", "Content": text, "MsgId": number} if text else {"MsgType": "event"}
        )
        usual = {"ToUserName": "gh_1", "FromUserName": openid, "CreateTime": number}
        secret = mode.encrypt(xml(**usual | own | fields))
        query = {"timestamp": "1", "nonce": "2", "msg_signature": mode.signature("1", "2", secret)}
        client = account.outside().client
        reply = client.post("/wechat/callback", params=query, content=xml(Encrypt=secret))
        if not reply.text.startswith("<xml>"):
            return reply.status_code, reply.text
        secret, signature, *stamp = (each.text for each in fromstring(reply.text))
        assert OURS.is_signed(signature, secret, *stamp)
        return fromstring(OURS.decrypt(secret)).findtext("Content")

    return push


def test_only_what_is_signed_and_encrypted_for_this_account_is_taken(account, phone, push):
    client, path = account.outside().client, "/wechat/callback"
    query = {"timestamp": "1", "nonce": "2", "echostr": "e", "signature": OURS.signature("1", "2")}
    assert client.get(path, params=query).text == "e"
    assert client.get(path, params=query | {"nonce": "三"}).status_code == 403
    plain = xml(FromUserName="o-one", MsgType="event", Event="unsubscribe")
    for body in (plain, "<xml>", "<!DOCTYPE x [<!ENTITY a 'b'>]><xml>&a;</xml>"):
        assert client.post(path, params=query, content=body).status_code == 403
    for mode in (("B", "A" * 43, APP_ID), ("AAAAA", "B" * 43, APP_ID), ("AAAAA", "A" * 43, "wx2")):
        assert push(mode=SafeMode(*mode), Event="unsubscribe") == (403, "")
    assert account.bound() == ["o-one"]


def test_words_are_passed_on_once_and_are_never_an_answer(phone, ward, doctor, push):
    ward.assign("P1", "pain")
    assert push("3", MsgId=0).startswith("Passed on")
    assert push("3", MsgId=0).startswith("Passed on")
    assert "microphone" in push(MsgType="voice", MsgId=-1)
    assert [(each.kind, each.text) for each in ward.rows(Note)] == [("text", "3"), ("voice", "")]
    assert ward.rows(Answer) == []
    ward.deliver()
    assert "Test Patient" in doctor.everything
    assert push("/stop").startswith("Stopped")
    assert ward.rows(Conversation)[0].phase == "stopped"


def test_words_of_danger_raise_an_alert_and_a_stranger_gets_the_numbers(phone, ward, push):
    assert "120" in push("我不想活了", "o-stranger")
    assert "did not pass this on" in push("hello", "o-stranger")
    assert ward.rows(Alert) == []
    assert "120" in push("我不想活了\x08")
    assert [each.kind for each in ward.rows(Alert)] == ["self_harm"]


def test_a_caregiver_of_two_writes_about_the_patient_whom_they_name(account, ward, push):
    second = ward.enrol("P2", name="Second Patient")
    account.browser().join("P2", "caregiver").join("P1", "caregiver")
    assert "Second" not in push("second patient cannot breathe")
    assert [each.patient_id for each in ward.rows(Alert)] == [second.id]


def test_unfollowing_drops_the_openid_and_cannot_be_replayed(account, phone, ward, push):
    ward.assign("P1", "pain")
    assert push(Event="unsubscribe", CreateTime=7) == (200, "success")
    account.deliver()
    assert account.bound() == account.wechat.delivered == ward.rows(WeChatVisit) == []
    assert ward.rows(Conversation)[0].pass_on_at
    phone.open("/wechat/reminders")
    phone.press("Yes, remind me")
    push(Event="unsubscribe", CreateTime=7)
    assert account.bound() == ["o-one"]


def test_a_receipt_of_failure_leaves_the_prompt_to_the_nurse(account, phone, ward, wechat, push):
    ward.assign("P1", "pain")
    account.deliver()
    receipt = {"Event": "TEMPLATESENDJOBFINISH", "MsgID": wechat.delivered[0].id}
    push(**receipt, Status="success")
    assert ward.rows(Conversation)[0].pass_on_at is None
    push(**receipt, Status="failed:user block")
    assert ward.rows(Conversation)[0].pass_on_at


def test_after_withdrawal_only_the_wish_for_erasure_is_passed_on(phone, ward, push):
    phone.open("/chat")
    phone.tap("Withdraw consent…", "Withdraw my consent")
    assert "did not pass this on" in push("hello")
    assert "records erased" in push("please erase my records")
    assert [(each.kind, each.text) for each in ward.rows(Note)] == [("erasure", "")]
