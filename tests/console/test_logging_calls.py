"""A second call is logged however soon it follows, and a form that is sent twice is not."""

import pytest

from bot.store.records import LogEntry


@pytest.mark.parametrize(
    ("path", "button"),
    [
        ("/console/patients/1", "Rang: no answer"),
        ("/console/alerts/1", "Rang: no answer"),
        ("/console/patients/1/enter", "No answer"),
    ],
)
def test_two_calls_within_seconds_are_both_logged(ward, phone, console, path, button):
    phone.type("I want to kill myself")
    first = console.open(path)
    console.press(button)
    assert "on the timeline already" in console.press(button, first).text
    console.open(path)
    assert "already" not in console.press(button).text
    assert [each.kind for each in ward.rows(LogEntry)] == ["no_answer"] * 2


def test_calls_from_a_page_without_a_key_are_all_logged(ward, phone, console):
    page = console.open("/console/patients/1")
    for _twice in range(2):
        console.press("Rang: no answer", page, form_key="")
    assert len(ward.rows(LogEntry)) == 2
