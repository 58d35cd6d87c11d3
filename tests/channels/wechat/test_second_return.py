"""A browser may come back from WeChat's sign-in twice: by a reload, by Back, or by WeChat."""

import re

from tests.wechat.stand_in import EXCHANGE


def test_the_same_return_again_opens_the_chat_and_asks_wechat_nothing(account, phone, wechat):
    own = account.browser()
    back = own.way_back("/chat")
    own.open(back)
    exchanges = wechat.calls.count(EXCHANGE)
    assert [own.open(back).path for _again in range(2)] == ["/chat/1"] * 2
    assert wechat.calls.count(EXCHANGE) == exchanges


def test_a_browser_that_dropped_the_first_answer_is_signed_in_by_the_second(account, phone):
    own = account.browser()
    back = own.way_back("/chat")
    own.client.get(back, follow_redirects=False)
    own.client.cookies.delete("rehabot_chat")
    assert own.open(back).path == "/chat/1"


def test_a_second_return_with_another_code_never_signs_in_that_codes_owner(account, phone, wechat):
    own = account.browser()
    own.open(back := own.way_back("/chat"))
    anothers = re.sub(r"code=\w+", f"code={wechat.code_for('o-other')}", back)
    assert own.open(anothers).path == "/chat/1"
    assert account.bound() == ["o-one"]


def test_a_newcomer_who_returns_twice_can_still_join(account, ward):
    own = account.browser()
    back = own.way_back(f"/join/{ward.invite('P1')}")
    first = own.open(back)
    assert (own.open(back).status, own.page.path) == (200, first.path)
    own.forward()
    assert account.bound() == ["o-one"]
    assert own.open(back).status == 200


def test_a_late_second_return_asks_wechat_anew(account, phone, ward, wechat):
    own = account.browser()
    own.open(back := own.way_back("/chat"))
    exchanges = wechat.calls.count(EXCHANGE)
    ward.clock.advance(minutes=11)
    assert own.open(back).path == "/chat/1"
    assert wechat.calls.count(EXCHANGE) == exchanges + 1
