"""Reminders wait for Today, but not for long, and an alert never does."""

from concurrent.futures import ThreadPoolExecutor

from bot.clinic.background import timers
from bot.clinic.right_of_way import RightOfWay


def test_routine_work_waits_until_the_page_is_done():
    way = RightOfWay()
    with ThreadPoolExecutor() as pool:
        with way.taken():
            assert way.give(0.01) == 0
            waiting = pool.submit(way.give, 600)
            assert not waiting.done()
        assert waiting.result(timeout=30) > 0


def test_a_page_that_hangs_stops_neither_reminders_nor_alerts(ward, doctor, patient, monkeypatch):
    monkeypatch.setattr(timers, "_MOST_GIVING_WAY", 0.01)
    ward.enrol("P2")
    ward.join("P2").type("I want to kill myself")
    ward.assign("P1", "pain")
    before = len(doctor.shown), len(patient.shown)
    with ward.clinic.right_of_way.taken():
        ward.wait(days=1, hours=1)
    assert len(doctor.shown) > before[0]
    assert len(patient.shown) > before[1]
