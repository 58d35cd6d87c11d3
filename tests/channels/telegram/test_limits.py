"""The real process with Telegram's limits enforced, and with the tap guard on."""

import datetime as dt
import time

import pytest
from markupsafe import Markup

from bot.channels.telegram import chats
from bot.channels.telegram.recovery import HEARD_AT
from bot.clinic.transaction import utc_now
from bot.message import Message
from bot.store.people import Conversation
from bot.store.queues import Fact
from tests.databases import BOTH, lasting_url
from tests.served import served
from tests.telegram.phone import eventually
from tests.telegram.rules import Rates

GUARD = 0.7


@pytest.fixture(scope="module", params=BOTH)
def clinic(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("limited")
    with served(folder, lasting_url(request, folder), rates=Rates()) as clinic:
        defaults = {"REHABOT_TELEGRAM_RATE_LIMIT": "", "REHABOT_TAP_GUARD_MS": ""}
        clinic.server = clinic.serve(**defaults).until_health()
        clinic.doctor = clinic.clinician()
        yield clinic


def joined(clinic):
    phone = clinic.patient("phq9")
    assert phone.type(f"/start {phone.invitation}").screen
    return phone


@pytest.mark.slow
def test_an_alert_goes_ahead_of_a_backlog_which_keeps_its_order(clinic):
    patient, strangers = joined(clinic), [clinic.telegram.phone() for _ in range(30)]
    with clinic.work() as work:
        for number in range(3):
            for phone in (clinic.doctor, *strangers):
                chats.tell_stranger(work, phone.chat_id, Message(Markup(f"routine {number}")))
    strangers[0].sees("routine 0")
    patient.type("I want to kill myself")
    alert = clinic.doctor.sees("kill myself")
    clinic.until_quiet()
    assert alert.at < clinic.doctor.sees("routine 2").at
    for phone in (clinic.doctor, *strangers):
        assert [each.text[-1] for each in phone.holding("routine")] == ["0", "1", "2"]


def test_the_tap_guard_counts_from_delivery_and_a_second_copy_does_not_restart_it(clinic):
    phone = joined(clinic)
    time.sleep(GUARD)
    clinic.telegram.fail(429, "sendMessage", phone.chat_id)  # which delays the next screen
    tapped_at = utc_now()
    consent = phone.forward().screen
    clinic.until_quiet()
    assert clinic.rows(Conversation)[-1].shown_at - tapped_at >= dt.timedelta(seconds=1)

    time.sleep(GUARD)
    clinic.telegram.fail("cut", "sendMessage", phone.chat_id, times=2)
    phone.press(consent, consent.buttons[0][1])
    eventually(lambda: len(phone.news) == 3)
    phone.forward().sees("9 questions")


def test_after_a_long_outage_recent_open_questions_are_repeated(clinic):
    tapping, typing, idle = (joined(clinic) for _ in range(3))
    clinic.until_quiet()
    clinic.telegram.is_away = True
    lost = tapping.screen
    tapping.press(lost, lost.buttons[0][1])
    typing.type("English")
    clinic.server.logs("Hearing Telegram failed")
    assert clinic.server.request("/healthz") == 200
    clinic.telegram.now += 600
    ago = dt.timedelta(minutes=10)
    with clinic.work() as work:
        work.session.merge(Fact(name=HEARD_AT, value=(work.now - ago).isoformat()))
        for phone, since in ((tapping, ago), (typing, ago), (idle, ago * 100)):
            conversation = work.get(Conversation, int(phone.shown[0].buttons[0][1].split(":")[0]))
            conversation.active_at = conversation.shown_at = work.now - since
    clinic.telegram.is_away = False
    assert tapping.screen.buttons == lost.buttons
    clinic.until_quiet()
    assert (len(typing.holding("Do you agree")), len(typing.shown), len(idle.shown)) == (1, 2, 1)
