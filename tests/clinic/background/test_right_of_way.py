"""Reminders are put off for Today, but not for long, and an alert never is."""

import pytest

from bot.clinic.background.timers import run_timers


@pytest.fixture
def phones(ward, doctor):
    """Of three patients whose reminders fall due in a day."""
    found = []
    for code in ("P1", "P2", "P3"):
        ward.enrol(code)
        found.append(ward.join(code))
        ward.assign(code, "pain")
        found[-1].shown.clear()
    return found


def reminded(phones):
    return sum(bool(each.shown) for each in phones)


def test_an_alert_repeats_and_escalates_while_reminders_are_put_off(ward, doctor, phones):
    administrator = ward.clinician("head", is_admin=True)
    ward.enrol("P4")
    ward.join("P4").type("I want to kill myself")
    doctor.shown.clear()
    with ward.clinic.right_of_way.taken():
        ward.wait(days=1, hours=1)
    assert "P4" in doctor.everything
    assert "P4" in administrator.everything
    assert reminded(phones) == 0
    ward.wait(seconds=1)
    assert reminded(phones) == 3


def test_a_page_that_hangs_puts_reminders_off_for_30_rounds_and_then_all_go(ward, phones):
    ward.clock.advance(days=1, hours=1)
    with ward.clinic.right_of_way.taken():
        assert [run_timers(ward.clinic) for _ in range(30)] == [0] * 30
        ward.wait(seconds=1)
        assert reminded(phones) == 3
        assert ward.clinic.right_of_way.must_give_way
