import json
from pathlib import Path

import pytest
from sqlmodel import select

from bot.clinic import people
from bot.clinic.accounts import erasure, sessions
from bot.clinic.background.timers import run_timers
from bot.clinic.data.own_data import own_data
from bot.clinic.follow_up import schedules
from bot.clinic.follow_up.invitations import revoke
from bot.clinic.interviews.turns import converse
from bot.conversation.events import Typed
from bot.errors import RefusedError
from bot.store.people import Address, AuditEntry, Consent, Conversation, Patient
from bot.store.queues import Inbox, Outbox
from bot.store.schema import metadata
from tests.clinic.follow_up.test_schedules import act, prompts, run_until


def copy_for(ward, role):
    with ward.work() as work:
        conversation = work.first(select(Conversation).where(Conversation.role == role))
        return own_data(work, conversation)[1].decode("utf-8-sig")


def test_after_a_patient_withdraws_no_one_is_asked_until_they_consent_again(ward, doctor, patient):
    caregiver = ward.join("P1", "caregiver")
    act(ward, schedules.repeat, ["fss"], "2w")
    patient.answer(4).type("/withdraw").tap("Withdraw my consent")
    assert "Test Patient (P1)\nThe patient has withdrawn consent" in doctor.texts[-1]
    assert [each.status for each in ward.results()] == ["incomplete"]
    patient.shown[:-1] = caregiver.shown[:] = []
    run_until(ward, "04-01 12:00")
    assert (len(patient.shown), caregiver.shown) == (1, [])
    patient.forward().tap("I agree").shown.clear()
    run_until(ward, "04-02 12:00")
    assert prompts(patient) == ["04-02 10:00"]
    assert [each.given for each in ward.rows(Consent)] == [True, True, False, True]


def test_a_withdrawal_outlasts_the_phone_that_it_was_made_on(ward, doctor, patient):
    caregiver = ward.join("P1", "caregiver")
    patient.type("/withdraw").tap("Withdraw my consent")
    with ward.work() as work:
        revoke(work, work.first(select(Conversation).where(Conversation.role == "patient")))
    caregiver.shown.clear()
    ward.assign("P1", "pain")
    assert caregiver.shown == []
    ward.join("P1")
    ward.assign("P1", "sleep", role="caregiver")
    assert "Who is answering" in caregiver.screen.text


def test_withdrawing_needs_the_confirming_tap(ward, doctor, patient):
    ward.assign("P1", "phq9")
    patient.answer(1).type("/withdraw", "0").tap("Do not withdraw")
    assert "2/9" in patient.screen.text
    assert ward.results()[0].values == {"phq9_1": 1}
    assert [each.given for each in ward.rows(Consent)] == [True]


def test_a_caregiver_who_withdraws_leaves_the_patient_taking_part(ward, doctor, patient):
    caregiver = ward.join("P1", "caregiver").type("/withdraw").tap("Withdraw my consent")
    assert "A caregiver has withdrawn" in doctor.texts[-1]
    patient.shown[:] = caregiver.shown[:] = []
    ward.assign("P1", "pain")
    run_until(ward, "03-20 12:00")
    assert (len(prompts(patient)), caregiver.shown) == (3, [])


def test_each_party_gets_a_copy_of_their_own_answers_alone(ward, patient):
    caregiver = ward.join("P1", "caregiver")
    ward.assign("P1", "pain")
    patient.answer(2).tap("Back").type("七分", "my knee is swollen").finish()
    ward.assign("P1", "sleep", role="caregiver")
    caregiver.answer(5).type("he snores").finish()
    patient.type("/mydata")
    assert [each.payload["name"] for each in patient.files] == ["rehabot-2026-03-05.txt"]
    patients, caregivers = copy_for(ward, "patient"), copy_for(ward, "caregiver")
    for words in ("7 out of 10", "Earlier answer: 2 out of 10", "七分", "my knee is swollen"):
        assert (words in patients, words in caregivers) == (True, False)
    for words in ("5 out of 10", "he snores"):
        assert (words in patients, words in caregivers) == (False, True)
    assert "severe" not in patients


def everything_stored(ward):
    with ward.work(read_only=True) as work:
        connection = work.session.connection()
        tables = metadata.sorted_tables
        stored = repr([connection.execute(table.select()).all() for table in tables]).encode()
    if ward.clinic.engine.dialect.name == "sqlite":
        path = Path(ward.clinic.engine.url.database)
        stored += b"".join(each.read_bytes() for each in path.parent.glob(f"{path.name}*"))
    return stored


def test_erasure_leaves_no_trace_but_an_audit_line_and_harms_no_one_else(ward, doctor):
    doctor.type("/enrol ZQ-7731 Xanthe 欧阳")
    ward.enrol("KEEP-1")
    patient, aunt = ward.join("ZQ-7731"), ward.join("ZQ-7731", "caregiver")
    son = ward.join("KEEP-1", "caregiver", ward.join("ZQ-7731", "caregiver"))
    with ward.work() as work:
        people.clinician_called(work, "doctor").digest = True
    act(ward, schedules.repeat, ["pain"], "1w", code="ZQ-7731")
    patient.answer(3).finish().type("I want to kill myself by the quince tree", "/mydata")
    aunt.type("he misses his marmalade")
    son.type("/checkin").answer(1, 2, 3).finish().type("/switch")
    doctor.type("/patients")
    with ward.work() as work:
        own = work.first(select(Conversation).where(Conversation.role == "patient"))
        converse(work, own, Typed("typed beside the harpsichord"), "web")
        sessions.open_session(work, "chat", own.person_id)
        for number, (phone, status, text) in enumerate(
            [
                (patient, "queued", "the quince tree"),
                (doctor, "done", "Rang Xanthe"),
                (doctor, "failed", "Rang Xanthe 欧阳"),
                (son, "queued", "untouched"),
            ]
        ):
            times = {"received_at": work.now, "not_before": work.now}
            update = {"update_id": number, "payload": json.dumps({"text": text})}
            work.add(Inbox(chat_id=phone.chat_id, status=status, **update, **times))
    ward.clock.advance(hours=23)
    run_timers(ward.clinic)  # the digest names both, and is not yet sent
    traces = ["ZQ-7731", "Xanthe", "欧阳", "quince", "marmalade", "harpsichord"]
    traces += [str(patient.chat_id), str(aunt.chat_id)]
    before = everything_stored(ward)
    assert [trace for trace in traces if trace.encode() not in before] == []

    with ward.work() as work:
        erasure.erase(work, "ZQ-7731")

    after = everything_stored(ward)
    assert [trace for trace in traces if trace.encode() in after] == []
    assert ward.rows(AuditEntry)[-1].action == "erase"
    assert {int(each.identifier) for each in ward.rows(Address)} == {doctor.chat_id, son.chat_id}
    assert [bool(each.payload) for each in ward.rows(Inbox)] == [False, False, False, True]
    [digest] = ward.rows(Outbox, Outbox.status == "queued")
    assert "KEEP-1" in digest.payload["text"]
    son.type("/checkin").answer(4, 5, 6).finish()
    assert [each.patient for each in ward.results()] == ["KEEP-1"] * 6


def test_only_an_administrator_can_erase(ward, patient):
    with ward.work() as work:
        work.actor = people.clinician_called(work, "doctor")
        with pytest.raises(RefusedError, match="administrator"):
            erasure.erase(work, "P1")
        work.actor = people.add_clinician(work, "head", "en", is_admin=True)
        erasure.erase(work, "P1")
    assert ward.rows(Patient) == []
    assert ward.rows(AuditEntry)[-1].actor == "head"
