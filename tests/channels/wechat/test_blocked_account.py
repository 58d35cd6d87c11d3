"""WeChat's codes for a template or an account that is blocked."""

import pytest

from bot.store.people import Conversation
from tests.channels.wechat.test_reminding import findings
from tests.wechat.stand_in import SEND


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (43116, "restricted the template"),
        (40249, "marketing"),
        (40036, "length"),
        (40039, "length"),
        (40243, "AppSecret is frozen"),
        (89501, "awaits"),
        (89506, "refused this server"),
        (50007, "account is frozen"),
    ],
)
def test_a_prompt_is_not_retried_and_doctor_names_the_cause(
    account, phone, ward, wechat, code, cause
):
    ward.assign("P1", "pain")
    wechat.faults[SEND] = [code]
    assert [each.status for each in account.deliver()] == ["failed"]
    assert ward.rows(Conversation)[0].pass_on_at
    [finding] = findings(ward)
    assert cause in finding


def test_doctor_reports_a_code_that_it_does_not_know_until_a_message_goes(
    account, phone, ward, wechat
):
    ward.assign("P1", "pain")
    wechat.faults[SEND] = [12345]
    assert [each.status for each in account.deliver()] == ["again"]
    assert "12345" in findings(ward)[0]
    account.deliver()
    assert findings(ward) == []
