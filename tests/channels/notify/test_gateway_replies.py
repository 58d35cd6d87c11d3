"""What a gateway's reply means, and what goes into its request."""

# ruff: noqa: F811  The fixtures are those of the gateways' own tests.

import pytest
from pydantic import SecretStr, ValidationError

from bot.channels.notify.gateway_replies import verdict_on
from bot.channels.notify.sending import send as send_notification
from bot.clinic import people
from bot.settings import Settings
from bot.store.queues import Outbox
from bot.store.records import Alert
from tests.channels.notify.test_gateways import PHONE, gateway, send, ward  # noqa: F401
from tests.channels.web.forms import Browser
from tests.passwords import quick_hashes  # noqa: F401

PAYLOAD = {"title": "Title", "text": "请打开：\nhttp://127.0.0.1/j", "link": "http://127.0.0.1/j"}
REPLIES = {
    "refused": [
        '{"success":0}',
        '{"status":500}',
        '{"status":-1}',
        '{"result":1014}',
        '{"statusCode":"160038"}',
        '{"returnstatus":"Faild"}',
        "30",
        "-2",
        "ERROR: no credit",
        '{"code":0,"msg":"发送失败"}',
        '{"code":1,"msg":"短信发送不成功"}',
        '{"error":{"message":"no such number"}}',
        '{"error_response":{"code":15}}',
        '{"Response":{"Error":{"Code":"AuthFailure.SignatureFailure"},"RequestId":"a"}}',
        '{"Response":{"SendStatusSet":[{"Code":"LimitExceeded.PhoneNumberDailyLimit"}]}}',
        '[{"status":"rejected"}]',
        "<returnsms><returnstatus>Faild</returnstatus></returnsms>",
        "result=15&description=wrong",
        '{"code":5,"msg":"无法发送成功"}',
        "<r><code><![CDATA[405]]></code></r>",
        "<r><item><status>fail</status></item><item><status>ok</status></item></r>",
        '<r><status>200</status><result code="5"/></r>',
        "<a:r><a:code>4</a:code></a:r>",
    ],
    "sent": [
        "",
        " {} ",
        "OK",
        "0",
        '{"success":1}',
        '{"status":200}',
        '{"status":"queued"}',
        '{"statusCode":"000000"}',
        '{"result":0,"errmsg":"OK"}',
        '{"code":1,"msg":"短信发送成功"}',
        '{"code":0,"msg":"成功1条，失败0条"}',
        '{"code":0,"data":{"id":7},"error":null}',
        '{"Response":{"SendStatusSet":[{"Code":"Ok","Message":"send success"}],"RequestId":"a"}}',
        "<returnsms><returnstatus>Success</returnstatus></returnsms>",
        '<?xml version="1.0"?><r><code>2</code><msg>提交成功</msg></r>',
        '{"status":"0","error":"none"}',
        '{"code":0,"errorMsg":"No error","failCount":0,"failList":[]}',
        '{"code":0,"msg":"1 sent, 0 failed","content":"无法打开请来电"}',
    ],
    "not confirmed": [
        '{"id":7}',
        '{"status":1}',
        '{"code":0,"msg":"余额不足"}',
        '{"code":0,"message":"Invalid API key"}',
        '{"status":0,"info":"发送失败"}',
        '{"code":-1,"msg":"ok"}',
        '{"status":"ok","errcode":40001}',
        '{"code":200,"data":false}',
        '{"code":0,"data":{"failList":["13800138000"]}}',
        '{"status":200,"body":{"code":"isv.OUT_OF_SERVICE"}}',
        "1",
        "20261225000123",
        '{"code":0,"data":[{"status":"failed"}]}',
        "<html><body><p>Please sign in</p></body></html>",
        "[" * 50_000,
    ],
}


@pytest.mark.parametrize("verdict", REPLIES)
def test_each_known_shape_of_reply_has_its_verdict(verdict):
    assert [each for each in REPLIES[verdict] if verdict_on(each.encode()) != verdict] == []


def findings(ward):
    with ward.work(read_only=True) as work:
        found = ward.clinic.channels["sms"].findings(work)
        return [f"{each.text} {each.mend}" for each in found if each.grade != "ok"]


def text_to(ward, number=PHONE):
    return ward.clinic.channels["sms"].send(number, PAYLOAD)


def test_with_a_pattern_for_success_every_other_reply_is_a_refusal(ward, gateway):
    ward.restart(sms_success="已受理")
    for reply in ('{"code":7,"m":"已受理"}'.encode("gbk"), rb'{"m":"\u5df2\u53d7\u7406"}'):
        gateway.reply = reply
        assert text_to(ward) is None
    for reply in (b'{"code":0}', b""):
        gateway.reply = reply
        assert "refused" in text_to(ward)
    with pytest.raises(ValidationError, match="regular expression"):
        Settings(sms_success="(")


def test_a_prompt_that_is_not_confirmed_is_not_sent_again_and_doctor_says_so(ward, gateway):
    ward.restart(mail_url=ward.settings.sms_url)
    gateway.reply = b'{"id": 7}'
    ward.assign("P1", "pain")
    assert send(ward, "sms") + send(ward, "sms") + send(ward, "mail") == ["sent"]
    [finding] = findings(ward)
    assert "not confirmed" in finding
    assert "REHABOT_SMS_SUCCESS" in finding


def test_an_alert_that_is_not_confirmed_says_so_and_goes_to_the_backup(ward, gateway):
    backup = ward.clinician("backup", is_admin=True)
    with ward.work() as work:
        people.clinician_called(work, "doctor").phone = "+8613900139000"
    gateway.reply = b'{"id": 7}'
    ward.join().type("我不想活了")
    assert send(ward, "sms") == ["sent"]
    console = Browser(ward).signed_in()
    assert "reached no one" in console.open("/console").text
    assert "not confirmed" in console.open("/console/alerts/1").text
    ward.deliver()
    assert ward.rows(Alert)[0].escalated_at
    assert "我不想活了" in backup.everything
    assert "reached no one" not in console.open("/console").text
    console.open("/console/settings")
    assert "the test is not confirmed" in console.press("Test").text
    assert not ward.rows(Outbox, Outbox.status == "failed")


@pytest.mark.parametrize(
    ("region", "to", "number"),
    [
        ("CN", PHONE, "13800138000"),
        ("CN", "+4915123456789", "+4915123456789"),
        ("HK", PHONE, PHONE),
        (None, "+4915123456789", "+4915123456789"),
    ],
)
def test_only_a_number_of_the_clinics_country_loses_its_code(ward, gateway, region, to, number):
    ward.restart(region=region, sms_url=SecretStr(f"json://{gateway.url}&:phone={{number}}"))
    assert text_to(ward, to) is None
    [(_path, fields)] = gateway.got
    assert fields["phone"] == fields["number"] == number
    assert ("REHABOT_REGION" in str(findings(ward))) == (region is None)


@pytest.mark.parametrize("scheme", ["json", "form"])
def test_a_placeholder_is_filled_wherever_it_stands(ward, gateway, scheme):
    options = (
        ":content=【某医院】{sentence}{link}&:message=【院】{sentence}&-u=86{number}&:t=${code}"
    )
    url = f"{scheme}://{gateway.url}&{options}".replace("/send", "/send/{number}")
    ward.restart(sms_url=SecretStr(url))
    assert text_to(ward) is None
    [(path, fields)] = gateway.got
    assert path == "/send/13800138000?u=8613800138000"
    assert fields["content"] == "【某医院】请打开：http://127.0.0.1/j"
    assert (fields["message"], fields["t"]) == ("【院】请打开：", "${code}")


async def test_a_notification_by_the_mail_gateway_has_its_placeholders_filled(ward, gateway):
    ward.restart(mail_url=SecretStr(f"json://{gateway.url}&:body=[{{sentence}}] {{link}}"))
    await send_notification(ward.settings, "a@example.org", "Title", "Use {to}\nL", link="L")
    assert gateway.got[0][1]["body"] == "[Use {to}] L"


def test_a_placeholder_that_cannot_be_filled_sends_nothing_and_doctor_says_so(ward, gateway):
    ward.restart(sms_url=SecretStr(f"json://{gateway.url}&:content=【某医院】{{text}}"))
    ward.assign("P1", "pain")
    assert send(ward, "sms") == ["failed"]
    assert gateway.got == []
    assert "placeholder" in findings(ward)[0]
