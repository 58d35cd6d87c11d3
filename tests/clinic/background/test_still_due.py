"""Whether, when and in what words a message goes is decided when it is delivered."""

import pytest

from bot.channels.telegram import recovery
from bot.channels.telegram.routing import set_blocked
from bot.clinic import people
from bot.clinic.accounts import patients, preferences, staff
from bot.clinic.attention import handling
from bot.clinic.background import delivery, health
from bot.clinic.background.delivery import Outcome
from bot.clinic.follow_up import invitations
from bot.clinic.follow_up.assignments import assign
from bot.clinic.outbox import addresses
from bot.store.queues import Outbox, Priority
from bot.store.records import Alert

DANGER = "I want to kill myself"
ADDRESS = "json://127.0.0.1:1/inbox"


def prefer(ward, handle="doctor", **choices):
    with ward.work() as work:
        preferences.set_preferences(work, people.clinician_called(work, handle), **choices)


def send(ward, channel="apprise", status="sent"):
    """What the sender would send now, each with this outcome."""
    texts = []
    for _round in range(20):
        with ward.work(read_only=True) as work:
            parcels = delivery.next_parcels(work, channel, {}, Priority.COSMETIC, 64)
        due = [each.row for each in parcels if each.instead is None]
        texts += [row.payload["text"] for row in due if row.kind == "message"]
        with ward.work() as work:
            outcomes = [(each, each.instead or Outcome(status, at=work.now)) for each in parcels]
            delivery.settle(work, outcomes, work.now)
    return texts


@pytest.fixture
def unlinked(ward):
    """P1's phone. Their clinician has no route yet."""
    ward.add_clinician()
    ward.enrol("P1", name="Test Patient")
    return ward.join("P1")


def link(ward):
    with ward.work() as work:
        code = invitations.invite_clinician(work, people.clinician_called(work, "doctor")).code
    return ward.phone().type(f"/start {code}")


def test_a_closed_alert_is_not_sent_to_someone_who_links_later(ward, unlinked):
    unlinked.type(DANGER)
    ward.wait(minutes=31)
    with ward.work() as work:
        handling.close_alert(work, ward.rows(Alert)[0].id, "Rang them")
    ward.clock.advance(days=200)
    everything = link(ward).everything
    assert [word for word in ("URGENT", "Test Patient", DANGER) if word in everything] == []


def test_details_that_were_turned_off_meanwhile_are_not_sent(ward, unlinked):
    unlinked.type(DANGER, "My daughter visits on Sunday")
    ward.assign("P1", "pain")
    unlinked.answer(3).finish()
    prefer(ward, details_in_telegram=False)
    everything = link(ward).everything
    for brief in ("URGENT: a Rehabot alert", "a new message", "a new result"):
        assert brief in everything
    assert [word for word in ("Test Patient", DANGER, "Sunday") if word in everything] == []


def test_a_row_of_the_first_release_is_judged_too(ward, unlinked):
    unlinked.type("My daughter visits on Sunday")
    with ward.work() as work:
        [row] = [each for each in ward.rows(Outbox) if each.status == "waiting"]
        work.get(Outbox, row.id).channel = "telegram"
        work.get(Outbox, row.id).payload = {"text": row.payload["text"], "buttons": []}
    prefer(ward, details_in_telegram=False)
    everything = link(ward).everything
    assert "something is waiting" in everything
    assert "Sunday" not in everything


def test_an_acknowledged_alert_no_longer_says_that_it_is_not(ward, unlinked):
    unlinked.type(DANGER)
    ward.wait(minutes=31)
    with ward.work() as work:
        handling.acknowledge(work, ward.rows(Alert)[0].id)
    everything = link(ward).everything
    assert DANGER in everything
    assert "no one has acknowledged" not in everything


def test_a_first_address_gets_what_was_waiting_at_once(ward, unlinked):
    unlinked.type(DANGER, "My daughter visits on Sunday")
    prefer(ward, notify_url=ADDRESS)
    assert [text.splitlines()[0] for text in send(ward)] == [
        "URGENT: a Rehabot alert needs you now.",
        "Rehabot: a new message is waiting.",
    ]


@pytest.mark.parametrize("address", [None, ADDRESS])
def test_a_new_chat_gets_an_open_alert_at_once_and_once(ward, unlinked, address):
    prefer(ward, notify_url=address)
    unlinked.type(DANGER)
    send(ward, status="again")
    assert link(ward).everything.count(DANGER) == 1


def test_a_chat_that_is_unblocked_gets_the_alert_that_it_missed(ward, doctor, patient):
    prefer(ward, notify_url=ADDRESS)
    with ward.work() as work:
        set_blocked(work, doctor.chat_id, blocked=True)
    patient.type(DANGER)
    assert doctor.type("/start").everything.count(DANGER) == 1


def test_sharing_sends_that_patients_open_alert_at_once(ward, doctor, patient):
    colleague = ward.clinician("colleague")
    ward.enrol("P2", "colleague")
    ward.join("P2").type("I want to die")
    patient.type(DANGER)
    colleague.shown.clear()
    with ward.work() as work:
        other = people.clinician_called(work, "colleague")
        patients.share(work, people.patient_called(work, "P1"), other)
    ward.deliver()
    [notice] = colleague.texts
    assert DANGER in notice


@pytest.mark.parametrize(("minutes", "notices"), [(1, 0), (31, 1)])
def test_a_new_administrator_gets_what_is_escalated(ward, doctor, patient, minutes, notices):
    colleague = ward.clinician("colleague")
    patient.type(DANGER)
    ward.wait(minutes=minutes)
    with ward.work() as work:
        staff.edit_colleague(work, people.clinician_called(work, "colleague"), "", is_admin=True)
    ward.deliver()
    assert colleague.everything.count(DANGER) == notices


def test_an_administrator_added_by_command_gets_it_on_linking(ward, doctor, patient):
    patient.type(DANGER)
    ward.wait(minutes=31)
    code = ward.add_clinician("chief", is_admin=True)
    assert ward.phone().type(f"/start {code}").everything.count(DANGER) == 1


def test_nothing_goes_to_an_address_that_was_removed(ward, doctor, patient):
    prefer(ward, notify_url=ADDRESS)
    patient.type(DANGER, "My daughter visits on Sunday")
    prefer(ward, notify_url="")
    assert send(ward) == []


def test_a_digest_leaves_out_a_patient_who_was_handed_over(ward, doctor, patient):
    ward.add_clinician("colleague")
    prefer(ward, digest=True)
    ward.assign("P1", "pain")
    patient.answer(3).finish()
    with ward.work() as work:
        set_blocked(work, doctor.chat_id, blocked=True)
    ward.wait(hours=23)
    with ward.work() as work:
        successor = people.clinician_called(work, "colleague")
        patients.hand_over(work, people.patient_called(work, "P1"), successor)
    assert "Test Patient" not in doctor.type("/start").everything


@pytest.mark.parametrize("address", [None, "syslog://"])
def test_without_a_token_a_linked_clinician_is_not_reachable(ward, doctor, patient, address):
    prefer(ward, notify_url=address)
    ward.restart(telegram_bot_token=None)
    patient.type(DANGER)
    assert ward.rows(Alert)[0].escalated_at is not None
    with ward.work(read_only=True) as work:
        clinician = people.clinician_called(work, "doctor")
        assert not addresses.is_reachable(work, clinician)
        assert health.unreachable_clinicians(work) == [clinician]


def test_an_alert_that_every_route_refuses_goes_to_the_backup_at_once(ward, unlinked):
    backup = ward.clinician("backup")
    prefer(ward, notify_url=ADDRESS, backup="backup")
    unlinked.type(DANGER)
    assert backup.texts == []
    send(ward, status="failed")
    ward.deliver()
    assert DANGER in backup.everything


def test_after_an_outage_at_night_the_question_is_repeated_in_the_morning(ward, doctor, patient):
    ward.clock.advance(hours=10)  # eight in the evening
    ward.assign("P1", "fss")
    count = len(patient.answer(3).shown)
    recovery.note_contact(ward.clinic, ward.clock.now)
    ward.clock.advance(hours=7)
    recovery.note_contact(ward.clinic, ward.clock.now)
    ward.deliver()
    assert patient.texts[count:] == []
    ward.clock.advance(hours=5)
    ward.deliver()
    [repeated] = patient.texts[count:]
    assert "2/9" in repeated


def test_a_prompt_that_a_dead_route_held_up_wakes_no_one(ward, doctor, patient):
    count = len(patient.shown)
    with ward.work() as work:
        assign(work, people.patient_called(work, "P1"), ["pain"])
    ward.clock.advance(hours=17)  # three at night
    assert send(ward, "telegram") == []
    ward.clock.advance(hours=5)
    ward.deliver()
    assert len(patient.shown) == count + 1
