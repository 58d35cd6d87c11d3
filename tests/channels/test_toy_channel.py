"""A whole channel in one file: a pager with buttons, which cannot edit what it has shown."""

import datetime as dt

import pytest

from bot.clinic.background import delivery
from bot.clinic.background.timers import run_timers
from bot.clinic.channel import Channel
from bot.clinic.follow_up import invitations
from bot.clinic.interviews.turns import Pressed, converse
from bot.clinic.outbox import addresses
from bot.clinic.people import conversations_of
from bot.conversation.events import Nudge
from bot.store.people import Person
from bot.store.queues import Priority
from bot.store.records import Answer


class Pagers(Channel):
    name = "pager"
    identifier_label = "Pager"
    has_buttons = True


class Pager:
    def __init__(self, ward, number):
        self.ward, self.number, self.shown = ward, number, []

    def join(self, code):
        with self.ward.work() as work:
            conversation = invitations.redeem(work, code, None)
            person = work.lock(Person, conversation.person_id)
            invitations.link(work, person, Pagers.name, self.number)
            converse(work, conversation, Nudge("opened"), Pagers.name)
        self.fetch()

    def press(self, label=""):
        """The first button whose label begins so."""
        self.ward.clock.advance(seconds=5)
        buttons = next(each["buttons"] for each in self.shown[::-1] if each["buttons"])
        data = next(data for row in buttons for text, data in row if text.startswith(label))
        with self.ward.work() as work:
            [own] = conversations_of(work, addresses.holder_of(work, Pagers.name, self.number))
            converse(work, own, Pressed(data, work.now), Pagers.name)
        self.fetch()

    def fetch(self):
        while True:
            with self.ward.work() as work:
                parcels = delivery.next_parcels(work, Pagers.name, {}, Priority.COSMETIC, 1)
                if not parcels:
                    return
                self.shown += [each.row.payload for each in parcels if each.instead is None]
                sent = delivery.Outcome("sent", at=work.now)
                delivery.settle(work, [(each, each.instead or sent) for each in parcels], work.now)


@pytest.mark.parametrize("database_url", ["sqlite", "postgres"], indirect=True)
def test_a_new_channel_carries_a_reminder_and_an_interview(ward, doctor):
    ward.clinic.register(Pagers)
    ward.enrol("P1")
    pager = Pager(ward, "42")
    pager.join(ward.invite("P1"))
    while "check-in" not in pager.shown[-1]["text"]:
        pager.press()
    ward.assign("P1", "pain")
    pager.fetch()
    ward.clock.now += dt.timedelta(days=1)
    run_timers(ward.clinic)
    pager.fetch()
    assert "A gentle reminder" in pager.shown[-2]["text"]

    while not any(":a:" in data for row in pager.shown[-1]["buttons"] for _text, data in row):
        pager.press()
    pager.press("4")
    while pager.shown[-1]["buttons"]:
        pager.press()
    ward.deliver()
    assert [(each.code, each.channel) for each in ward.rows(Answer)] == [("4", "pager")]
    assert "Pain" in doctor.texts[-1]
