"""Each person's routes in order, with services that take a message or refuse it as told."""

import pytest
from sqlmodel import select

from bot.clinic import people
from bot.clinic.accounts import contact_details, deaths
from bot.clinic.background.delivery import Outcome, next_parcels, settle
from bot.clinic.background.timers import run_timers
from bot.clinic.follow_up import assignments, invitations, overdue, reminders
from bot.clinic.interviews.turns import converse
from bot.clinic.outbox import routes
from bot.clinic.views.overview import overview
from bot.conversation.events import Typed
from bot.errors import RefusedError
from bot.store.people import Conversation
from bot.store.queues import Outbox, Priority
from tests.ward import START, Ward

SETTINGS = {
    "sms_url": "json://127.0.0.1:1/?:mobile={to}",
    "mail_url": "mailto://127.0.0.1:1?to={to}",
    "timezone": "Asia/Shanghai",
    "clinic_name": "Hill Clinic",
}
PHONE, MAIL, DAUGHTER = "+8613800138000", "p1@example.org", "+8613900139000"


@pytest.fixture
def ward(database_url):
    ward = Ward(database_url, **SETTINGS)
    ward.add_clinician()
    yield ward
    ward.close()


def enrol(ward, code="P1", caregiver="", **details):
    ward.enrol(code)
    with ward.work() as work:
        patient = people.patient_called(work, code)
        contact_details.set_details(work, patient, **details)
        typed = {"name": "", "relationship": "", "phone": caregiver, "email": ""}
        contact_details.save_caregiver(work, patient, None, typed)


def carry(ward, fails=lambda _row: False):
    """Empty the outbox as the senders do, and give the rows that arrived."""
    arrived = []
    while True:
        with ward.work() as work:
            due = Outbox.status == "queued", Outbox.not_before <= work.now
            if not (channel := work.first(select(Outbox.channel).where(*due).order_by(Outbox.id))):
                return arrived
            parcels = next_parcels(work, channel, {}, Priority.COSMETIC, 100)
        refusal = Outcome("blocked" if channel == "telegram" else "failed", at=ward.clock.now)
        sent = Outcome("sent", at=ward.clock.now)
        tried = [(each, each.instead or (refusal if fails(each.row) else sent)) for each in parcels]
        with ward.work() as work:
            settle(work, tried, START)
        arrived += [each.row for each, outcome in tried if outcome is sent]


def ask(ward, flow="pain"):
    with ward.work() as work:
        assignments.assign(work, people.patient_called(work, "P1"), [flow])


def days(ward, count, fails=lambda _row: False):
    """Where prompts arrived on each day from now."""
    found = []
    for _day in range(count):
        run_timers(ward.clinic)
        rows = [row for row in carry(ward, fails) if row.patient_id and row.kind == "message"]
        found.append(" ".join({"chat" if e.channel == "telegram" else e.address for e in rows}))
        ward.clock.advance(days=1)
    return found


def listed(ward, with_overdue=True):
    with ward.work(read_only=True) as work:
        found = [*reminders.to_pass_on(work), *(overdue.overdue(work) if with_overdue else ())]
        return {each.patient.code for each in found} | {e.code for e in reminders.to_invite(work)}


def joined(ward, **details):
    enrol(ward, **details)
    phone = ward.join()
    ward.clock.advance(minutes=1)
    return phone


def test_unopened_prompts_take_each_route_then_the_caregiver_then_the_list(ward):
    joined(ward, phone=PHONE, email=MAIL, caregiver=DAUGHTER)
    with ward.work() as work:
        people.patient_called(work, "P1").notify_url = "json://127.0.0.1:1/"
    ask(ward)
    assert days(ward, 5) == ["chat", PHONE, MAIL, "json://127.0.0.1:1/", DAUGHTER]
    assert listed(ward) == set()
    assert days(ward, 2) == ["", ""]
    assert listed(ward) == {"P1"}


def test_a_route_that_fails_gives_way_at_once_and_the_last_to_the_clinic(ward):
    joined(ward, phone=PHONE, email=MAIL)
    ask(ward)
    assert days(ward, 1, lambda row: row.channel != "mail") == [MAIL]
    assert listed(ward) == set()
    assert days(ward, 1, lambda _row: True) == [""]
    assert listed(ward) == {"P1"}


def test_a_clinicians_order_is_kept_and_the_answer_counts_for_its_route(ward):
    phone = joined(ward, phone=PHONE, email=MAIL)
    with ward.work() as work:
        to = routes.recipient_of(work, work.first(select(Conversation)))
        routes.choose(work, to, "mail", "first")
        routes.choose(work, to, "sms", "off")
    ask(ward)
    ask(ward, "sleep")
    assert [row.address for row in carry(ward)] == [MAIL]
    ward.clock.advance(days=1)
    assert days(ward, 1) == ["chat"]
    phone.type("/start").answer(1).finish()
    with ward.work() as work:
        by_route = {each.channel: (each.answered, each.tried) for each in overview(work).by_route}
    assert by_route == {"mail": (0, 2), "telegram": (2, 2)}


def test_one_who_never_joined_is_invited_by_day_and_a_corrected_number_takes_it_back(ward):
    enrol(ward, phone=DAUGHTER)
    ward.clock.advance(hours=13)
    ask(ward)
    assert carry(ward) == []
    ward.clock.advance(hours=9)
    [row] = carry(ward)
    assert row.payload["text"].startswith("Hill Clinic: we have some questions for you.")
    with ward.work() as work:
        invitations.valid_invitation(work, row.payload["link"])
        people.patient_called(work, "P1").phone = PHONE
        with pytest.raises(RefusedError, match="has expired"):
            invitations.valid_invitation(work, row.payload["link"])
    ward.clock.advance(hours=26)
    run_timers(ward.clinic)
    [row] = carry(ward)
    with ward.work() as work:
        assert invitations.redeem(work, row.payload["link"], None).role == "patient"
    assert row.address == PHONE


@pytest.mark.parametrize("ending", ["stop", "withdrawal", "death"])
def test_an_ending_holds_on_every_route_even_for_what_is_queued(ward, ending):
    joined(ward, phone=PHONE, email=MAIL, caregiver=PHONE if ending == "stop" else DAUGHTER)
    ask(ward)
    days(ward, 1)
    run_timers(ward.clinic)
    with ward.work() as work:
        assert work.first(select(Outbox).where(Outbox.channel == "sms"))
        conversation = work.first(select(Conversation))
        if ending == "stop":
            converse(work, conversation, Typed("/stop"), "web")
        elif ending == "withdrawal":
            conversation.withdrawn_at = work.now
        else:
            deaths.record_death(work, people.patient_called(work, "P1"))
    assert set(days(ward, 6)) == {""}
