"""What leaves the outbox next, and what its outcome changes."""

import datetime as dt

from bot.channels.telegram.routing import receive
from bot.clinic.background.delivery import Outcome, next_parcels, settle
from bot.clinic.background.timers import run_timers
from bot.conversation.events import Typed
from bot.store.people import Address, Conversation
from bot.store.queues import Outbox, Priority


def types(ward, phone, *texts):
    """Without delivering what follows."""
    for text in texts:
        ward.clock.advance(seconds=1)
        with ward.work() as work:
            receive(work, phone.chat_id, None, Typed(text))


def parcels(ward, closed=None):
    with ward.work(read_only=True) as work:
        return next_parcels(work, "telegram", closed or {}, Priority.COSMETIC, 50)


def deliver(ward, parcel, status="sent", since=None):
    with ward.work() as work:
        outcome = Outcome(status, at=work.now, message_id=parcel.row.id)
        settle(work, [(parcel, outcome)], since or parcel.row.created_at)


def drain(ward):
    sent = []
    while found := parcels(ward):
        deliver(ward, found[0])
        sent.append(found[0])
    return sent


def at_question(ward, patient):
    ward.restart(tap_guard_ms=0)  # so that replies may be typed ahead of their questions
    ward.assign("P1", "phq9")
    return patient.to_question()


def test_urgent_rows_go_first_then_each_chat_in_order_and_cosmetic_edits_last(ward, patient):
    types(ward, at_question(ward, patient), "/skip", "/skip", "I want to kill myself")
    sent = drain(ward)
    assert [parcel.row.priority for parcel in sent] == [0, 0, 1, 1, 1, 3, 3]
    assert [p.row.payload["text"].count("2/9") for p in sent[2:5]] == [1, 0, 0]
    assert sent[-1].messages == [sent[2].row.id]


def test_a_chat_that_is_closed_to_replies_still_takes_what_is_urgent(ward, patient):
    types(ward, at_question(ward, patient), "1")
    closed = {str(patient.chat_id): Priority.REPLY}
    assert parcels(ward, closed) == []
    types(ward, patient, "I want to kill myself")
    assert [parcel.row.priority for parcel in parcels(ward, closed)] == [0, 0]


def test_a_backlog_of_repetitions_is_sent_once(ward, doctor, patient):
    types(ward, at_question(ward, patient), *["/help"] * 12, *["I want to kill myself"] * 12)
    sent = [parcel.row for parcel in drain(ward)]
    (alert,) = (row for row in sent if row.address == str(doctor.chat_id))
    assert alert.payload["text"].count("kill myself") == 12
    assert len(sent) == 4  # with the advice, the help and the question


def test_many_notes_in_a_minute_reach_the_clinician_together(ward, doctor, patient):
    types(ward, patient, *[f"note number {number}." for number in range(25)])
    ward.wait(minutes=1)
    assert len(doctor.shown) == 16
    assert all(doctor.everything.count(f"note number {n}.") == 1 for n in range(25))


def test_the_tap_guard_starts_at_delivery_only_for_the_live_screen_sent_once(ward, patient):
    def shown_at():
        return ward.rows(Conversation)[0].shown_at

    types(ward, at_question(ward, patient), "/skip", "/skip")
    queued_at = ward.clock.now
    ward.clock.advance(seconds=9)
    deliver(ward, parcels(ward)[0])
    assert shown_at() == queued_at, "that screen was no longer live"
    live = parcels(ward)[0]
    deliver(ward, live, since=queued_at + dt.timedelta(seconds=1))
    assert shown_at() == queued_at, "a process that crashed may have sent it before"
    deliver(ward, live)
    assert shown_at() == ward.clock.now


def test_a_blocked_chat_keeps_its_words_and_not_its_questions(ward, patient):
    types(ward, at_question(ward, patient), "/skip", "/help")
    deliver(ward, parcels(ward)[0], "blocked")
    assert ward.rows(Address, Address.identifier == str(patient.chat_id))[0].blocked
    assert [(r.status, r.screen) for r in ward.rows(Outbox, Outbox.status != "sent")] == [
        ("waiting", None)
    ]


def test_a_route_that_recovers_gets_an_alert_once_however_often_it_was_repeated(
    ward, doctor, patient
):
    types(ward, patient, "I want to kill myself")
    [first] = (each for each in parcels(ward) if each.row.alert_id)
    deliver(ward, first, "again")
    for _repeat in range(2):
        ward.clock.advance(minutes=ward.settings.alert_repeat_minutes)
        run_timers(ward.clinic)
    assert len(ward.rows(Outbox, Outbox.alert_id == first.row.alert_id)) == 3
    [sent] = (each.row for each in drain(ward) if each.row.alert_id)
    assert "kill myself" in sent.payload["text"]
