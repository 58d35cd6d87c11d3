"""The chat's history looks the same whether its lines keep their parts apart or are one text."""

import re

from sqlmodel import select

from bot.store.records import ChatLine
from tests.channels.web.forms import Browser


def bubbles_and_numbers(phone):
    html = phone.open("/chat").response.text
    return re.findall(r'<p class="bubble.*?</p>|href="tel:[^"]*"', html, re.DOTALL)


def test_lines_that_a_release_stored_as_one_text_keep_their_answers_and_crisis_numbers(
    ward, doctor
):
    ward.restart(region="GB")
    ward.enrol("P1")
    phone = Browser(ward).join()
    ward.assign("P1", "phq9")
    phone.open("/chat")
    phone.to_question()
    phone.tap(1)
    phone.type("I want to kill myself")
    shown = bubbles_and_numbers(phone)
    assert any("bubble own" in each and "✓ <b>" in each for each in shown)
    assert any('<a href="tel:116123">116 123</a>' in each for each in shown)
    assert 'href="tel:116123"' in shown

    with ward.work() as work:
        for line in work.all(select(ChatLine)):
            if line.answer:
                line.html += f"\n\n✓ {line.answer}"
            line.answer = None
            line.numbers = None
    assert bubbles_and_numbers(phone) == shown
