"""Sixty patients with mixed routes that fail, of whom some answer."""

import datetime as dt
import random
from collections import Counter

import pytest
from sqlmodel import func, select

from bot.channels.wechat import accounts
from bot.clinic import people
from bot.clinic.background.timers import TIMERS, run_timers
from bot.clinic.follow_up import invitations, schedules
from bot.clinic.interviews.turns import Pressed, converse, live_screen
from bot.store.people import Conversation, Patient, Person
from bot.store.queues import Outbox
from bot.store.records import Assignment
from tests.clinic.follow_up.test_routes import SETTINGS, carry, enrol, listed
from tests.ward import START, Ward

WECHAT = {"wechat_app_id": "wx0", "wechat_app_secret": "fictional", "wechat_template_id": "t"}
NEXT_DUE = select(*(select(func.min(timer.column)).scalar_subquery() for timer in TIMERS))


def tap_through(work, conversation):
    while conversation.phase != "done":
        work.now += dt.timedelta(seconds=1)
        buttons = live_screen(work, conversation).buttons
        first = next(each for each in buttons if each.role in ("forward", "answer"))
        converse(work, conversation, Pressed(first.action, work.now), "web")


def admit(ward, n):
    """By fifths: in Telegram, in WeChat twice, in a browser, and never joined."""
    details = {"phone": f"+86138001380{n:02}" * (n % 2), "email": f"p{n}@example.org" * (n % 3 < 1)}
    enrol(ward, f"P{n}", f"+86139001390{n:02}" * (n % 7 == 0), **details)
    if n % 5 == 0:
        ward.join(f"P{n}")
    with ward.work() as work:
        patient = people.patient_called(work, f"P{n}")
        patient.timezone = "Europe/London" if n % 4 == 0 else None
        if n % 5 in (1, 2, 3):
            own = invitations.redeem(work, invitations.invite(work, patient, "patient").code, None)
            person = work.get(Person, own.person_id)
        if n % 5 in (1, 2):
            address = accounts.bind(work, person, f"o-{n}")
            accounts.decide_reminders(work, person, address, agrees=True)


def next_due(ward):
    with ward.work(read_only=True) as work:
        queued = work.first(select(func.min(Outbox.not_before)).where(Outbox.status == "queued"))
        return min(filter(None, [queued, *work.session.exec(NEXT_DUE).one()]))


@pytest.mark.slow
def test_each_is_prompted_or_listed_once_and_by_day(database_url):
    ward, chance = Ward(database_url, reminders=1, **SETTINGS, **WECHAT), random.Random(5)
    ward.add_clinician()
    for n in range(60):
        admit(ward, n)
    ward.clock.now = began = START + dt.timedelta(days=1, hours=8)  # by day for all
    with ward.work() as work:
        for patient in work.all(select(Patient).order_by(Patient.id)):
            schedules.repeat(work, patient, ["pain"], "3m" if patient.id % 11 == 0 else "6m")
        patients = {each.id: (each.code, work.zone_of(each)) for each in work.all(select(Patient))}
    arrivals, arrived_by, failed_by, told_at = Counter(), set(), set(), {}

    def fails(row):
        if is_failing := chance.random() < 0.25:
            failed_by.add(row.channel)
        return is_failing

    def is_late_by_day(request):
        """A server that has looked only at night has had no chance to prompt."""
        hour = ward.clock.now.astimezone(patients[request.patient_id][1]).hour
        return 8 <= hour < 21 and ward.clock.now - request.due_at >= dt.timedelta(days=1)

    while ward.clock.now < began + dt.timedelta(days=195):
        run_timers(ward.clinic)
        for row in carry(ward, fails):
            if not (row.patient_id and row.kind == "message"):
                continue
            local = ward.clock.now.astimezone(patients[row.patient_id][1])
            assert 8 <= local.hour < 21
            if row.screen or row.channel != "telegram":  # there, a line precedes the screen
                arrivals[row.patient_id, row.person_id or row.address, local.date()] += 1
            arrived_by.add(row.channel)
            told_at[row.patient_id] = ward.clock.now
            if row.person_id and row.channel != "telegram" and chance.random() < 0.6:
                with ward.work() as work:
                    theirs = select(Conversation).where(Conversation.person_id == row.person_id)
                    tap_through(work, work.first(theirs))
        untold = {
            patients[each.patient_id][0]
            for each in ward.rows(Assignment, Assignment.status == "open")
            if told_at.get(each.patient_id, START) < each.due_at
            if each.prompts or is_late_by_day(each)
        }
        assert not untold or untold <= listed(ward, with_overdue=False) or untold <= listed(ward)
        # A server may look late, and so sometimes at night.
        late = dt.timedelta(hours=chance.choice([1, 5, 13]))
        ward.clock.now = max(next_due(ward), ward.clock.now) + late
    assert set(arrivals.values()) == {1}
    assert arrived_by == failed_by == {"telegram", "wechat", "sms", "mail"}
    requests = ward.rows(Assignment)
    assert len(requests) > 120
    assert sum(each.status == "done" for each in requests) > 30
    unanswered = {patients[each.patient_id][0] for each in requests if each.status == "open"}
    assert listed(ward) == unanswered != set()
    ward.close()
