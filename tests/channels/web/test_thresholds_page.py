"""The page on which an administrator sets the clinic's thresholds, in a real browser."""

import pytest
from playwright.sync_api import expect

from bot.clinic.thresholds import own_thresholds
from tests.channels.web.forms import Browser
from tests.channels.web.test_in_chromium import faults_of, lend_cookies, with_axe


@pytest.mark.slow
@pytest.mark.parametrize(
    ("language", "sleep", "mood", "refusal"),
    [("en", "Sleep", "Mood", "up to 10"), ("zh", "睡眠", "情绪", "10")],
)
def test_a_wrong_threshold_is_shown_in_its_field_and_nothing_typed_is_lost(
    ward, new_page, language, sleep, mood, refusal
):
    def saved():
        with ward.work(read_only=True) as work:
            return own_thresholds(work)

    def save():
        with page.expect_navigation():
            sleep_field.press("Enter")

    ward.add_clinician(language=language, is_admin=True)
    page = with_axe(new_page())
    lend_cookies(page, Browser(ward).signed_in())
    page.goto("/console/thresholds")
    sleep_field = page.get_by_role("textbox", name=sleep, exact=True)
    mood_field = page.get_by_role("textbox", name=mood, exact=True)
    expect(page.locator("[name='pain.pain_score']")).to_have_count(0)
    sleep_field.fill("3")
    mood_field.fill('"<b>11')
    save()
    expect(mood_field).to_have_value('"<b>11')
    expect(mood_field).to_be_focused()
    expect(mood_field).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#wrong")).to_contain_text(refusal)
    expect(sleep_field).to_have_value("3")
    assert (saved(), faults_of(page)) == ({}, [])
    mood_field.fill("")
    save()
    expect(sleep_field).to_have_value("3")
    assert (saved(), faults_of(page)) == ({"sleep.sleep_score": 3}, [])
