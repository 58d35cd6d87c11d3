import pytest
from sqlmodel import select

from bot.channels.telegram.routing import set_blocked
from bot.clinic import people
from bot.clinic.accounts import patients
from bot.clinic.follow_up import invitations
from bot.conversation.events import Typed
from bot.errors import RefusedError
from bot.store.people import Conversation, Invitation, Person
from bot.store.records import Answer, Note


def test_a_stranger_gets_a_refusal_and_nothing_is_stored(ward):
    phone = ward.phone("en").type("hello", "/patients", "/start").press("1:0:agree")
    assert set(phone.texts) == {
        "Sorry, this service is by invitation only. Please ask your clinic for a link.\n"
        "In an emergency, call 120.\nTo talk to someone: 12356 (psychological support line)"
    }
    assert ward.rows(Person) == ward.rows(Note) == []


def test_a_stranger_in_danger_is_given_the_numbers_and_no_false_promise(ward):
    phone = ward.phone("en").type("I want to kill myself")
    assert "12356" in phone.everything
    assert "alert" not in phone.everything


def test_an_invitation_works_once_and_only_its_hash_is_kept(ward, doctor):
    ward.enrol("P1")
    code = ward.invite()
    assert ward.phone().type(f"/start {code}").screen.labels[0] == "I agree"
    assert "used or has expired" in ward.phone().type(f"/start {code}").everything
    assert code not in repr([row.model_dump() for row in ward.rows(Invitation)])


def test_an_invitation_expires(ward, doctor):
    ward.enrol("P1")
    code = ward.invite()
    ward.wait(days=7)
    assert "used or has expired" in ward.phone().type(f"/start {code}").everything


def test_a_patient_cannot_use_up_a_caregivers_invitation(ward, patient):
    code = ward.invite(role="caregiver")
    assert "someone else’s phone" in patient.type(f"/start {code}").everything
    assert "For Test Patient" in ward.phone().type(f"/start {code}").screen.text


def test_patient_and_caregiver_never_see_each_others_answers(ward, doctor, patient):
    caregiver = ward.join(role="caregiver")
    seen = list(caregiver.texts)
    patient.tap("Start a check-in").answer(9).type("a private word")
    caregiver.press(patient.screen.data("5"))
    patient.answer(9, 9).finish()
    assert caregiver.texts == seen
    ward.assign("P1", "icf17", role="caregiver")
    assert "Already answered" not in caregiver.forward().screen.text


def test_a_caregiver_who_switched_and_sent_is_brought_back_to_the_first_patient(ward, doctor):
    ward.enrol("P1", name="Test One")
    ward.enrol("P2", name="Test Two")
    phone = ward.join("P2", "caregiver", ward.join("P1", "caregiver"))
    ward.assign("P1", "checkin")
    phone.answer(1)
    ward.assign("P2", "pain")
    phone.type("/switch")
    phone.tap(next(label for label in phone.screen.labels if "Test Two" in label))
    phone.answer(8).tap("Send")
    assert phone.shown[-1].text.startswith("For Test One")
    phone.type("2", "3").finish()
    assert sorted((r.patient, *r.values.items()) for r in ward.results()) == [
        ("P1", ("emotion", 3)),
        ("P1", ("pain", 2)),
        ("P1", ("sleep", 1)),
        ("P2", ("pain", 8)),
    ]


def test_a_caregiver_of_two_always_sees_for_whom(ward, doctor):
    ward.enrol("P1", name="Test One")
    ward.enrol("P2", name="Test Two")
    phone = ward.join("P2", "caregiver", ward.join("P1", "caregiver"))
    ward.assign("P1", "pain")
    phone.to_question()
    question = phone.screen
    ward.assign("P2", "pain")
    assert "Test Two" in phone.texts[-1]
    phone.type("3")
    assert question.text.startswith("For Test One")
    assert phone.forward().screen.text.startswith("For Test Two")
    phone.answer(8).finish()
    assert [(r.patient, r.respondent, r.values) for r in ward.results()] == [
        ("P1", "caregiver", {"pain": 3}),
        ("P2", "caregiver", {"pain": 8}),
    ]
    assert phone.type("/start").screen.labels == ["Test One (P1)", "Test Two (P2)"]


def test_a_new_phone_takes_over_and_the_old_one_is_a_stranger(ward, patient):
    ward.assign("P1", "fss")
    patient.answer(1, 2)
    new = ward.phone().type(f"/start {ward.invite()}")
    assert "3/9" in new.screen.text
    assert "invitation only" in patient.tap(3).texts[-1]


def test_revoking_ends_access_and_reports_what_there_was(ward, doctor, patient):
    ward.assign("P1", "fss")
    patient.answer(1)
    with ward.work() as work:
        invitations.revoke(work, work.get(Conversation, 1))
    assert "invitation only" in patient.tap(3).texts[-1]
    assert len(ward.rows(Answer)) == 1
    assert "closed as incomplete" in doctor.texts[0]


def test_a_summary_waits_for_a_clinician_who_has_not_linked_telegram(ward):
    code = ward.add_clinician(language="zh")
    ward.enrol("P1")
    ward.assign("P1", "pain")
    ward.join().answer(5).finish()
    assert "疼痛 5（中度）" in ward.phone().type(f"/start {code}").everything


def test_a_summary_waits_while_the_clinician_has_blocked_the_bot(ward, doctor, patient):
    with ward.work() as work:
        set_blocked(work, doctor.chat_id, blocked=True)
    ward.assign("P1", "pain")
    patient.answer(5).finish()
    assert doctor.texts == []
    assert "Pain 5" in doctor.type("/start").everything


def test_a_clinician_can_try_it_as_the_patient_from_the_same_chat(ward, doctor):
    ward.enrol("P1")
    ward.join(phone=doctor).type("/assign P1 pain").answer(2).finish()
    assert "Pain 2 (mild)" in doctor.everything
    assert "Pain: 2 (0–10" in doctor.details()


@pytest.mark.parametrize("code", ["", "two words", "x" * 41, "-1", "a\0b"])
def test_a_bad_id_is_refused(ward, doctor, code):
    with pytest.raises(RefusedError, match="An ID has"):
        ward.enrol(code)


def test_an_id_keeps_its_leading_zeros_and_is_not_given_twice(ward, doctor):
    assert ward.enrol("００７").code == "007"
    with pytest.raises(RefusedError, match="already in use"):
        ward.enrol("007")
    with pytest.raises(RefusedError, match="no patient '7'"), ward.work() as work:
        people.patient_called(work, "7")


def test_a_caregiver_who_comes_by_is_not_asked_about_a_patient_who_withdrew(ward, patient):
    caregiver = ward.join("P1", "caregiver")
    patient.type("/withdraw").tap("Withdraw my consent")
    ward.assign("P1", "pain")
    assert "No questions are waiting" in caregiver.type("/start").texts[-1]


def test_a_reply_about_a_discharged_patient_is_not_stored_for_another(ward, doctor):
    caregiver = ward.phone()
    for code in ("P1", "P2"):
        ward.enrol(code)
        ward.join(code, "caregiver", caregiver).type("/checkin").to_question()
    with ward.work() as work:
        patients.discharge(work, people.patient_called(work, "P2"))
    caregiver.send(Typed("7", ward.clock.now))
    assert ward.results() == []
    assert caregiver.texts[-1].startswith("For P1")


def test_a_persons_chat_can_be_read_and_asked_for_by_its_released_name(ward, patient):
    with ward.work(read_only=True) as work:
        person = work.first(select(Person).where(Person.chat_id == patient.chat_id))
        assert (person.chat_id, person.blocked) == (patient.chat_id, False)
