"""What the chat says of stopping, pausing and withdrawing is what then happens."""

import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.interviews.turns import Pressed
from bot.clinic.views.today import today
from bot.language import Words
from bot.store.people import Conversation
from bot.store.records import Alert, Assignment, Note


def todays_page(ward):
    with ward.work() as work:
        work.actor = people.clinician_called(work, "doctor")
        return today(work, Words("en"))


def phase(ward):
    return ward.rows(Conversation)[0].phase


def withdraw(phone):
    return phone.type("/withdraw").tap("Withdraw my consent")


@pytest.mark.parametrize("words", ["Can I stop?", "可以停止吗", "stop?", "先停止一下"])
def test_doubtful_words_about_stopping_are_confirmed_and_offer_a_pause(ward, patient, words):
    ward.assign("P1", "fss")
    patient.answer(1, 1).type(words)
    assert patient.screen.labels == ["Pause", "Continue", "Stop all questions"]
    assert "Paused" in patient.tap("Pause").screen.text
    assert "3/9" in patient.tap("Continue").screen.text
    assert "3/9" in patient.type(words).tap("Continue").screen.text
    patient.type(words).tap("Stop all questions")
    assert phase(ward) == "stopped"


@pytest.mark.parametrize("words", ["/stop", "STOP.", "退订"])
def test_a_plain_order_stops_at_once(ward, patient, words):
    ward.assign("P1", "fss")
    patient.answer(1).type(words)
    assert phase(ward) == "stopped"


def test_someone_who_only_asked_about_stopping_is_still_sent_questions(ward, patient):
    assert patient.type("Can I stop?").screen.labels == ["Do not stop", "Stop all questions"]
    ward.assign("P1", "pain")
    assert "Who is answering" in patient.screen.text


def test_stop_typed_under_the_offer_to_stop_for_today_is_confirmed(ward, patient):
    ward.assign("P1", "phq9", "lf")
    patient.answer(*[0] * 8, 1).tap("Yes", "Yes").type("stop")
    assert "Send and stop for today" in patient.tap("Continue").screen.labels


def test_the_second_half_of_a_double_tap_invites_no_third(ward, patient):
    ward.assign("P1", "phq9")
    patient.answer(1)
    patient.send(Pressed(patient.screen.data(1), ward.clock.now + dt.timedelta(milliseconds=350)))
    assert patient.toast == (
        "Your last answer is saved. This is a new question: please read it first."
    )
    assert list(ward.results()[0].answers) == ["phq9_1"]


def test_a_pause_says_until_when_and_lasts_until_then(ward, patient):
    ward.assign("P1", "lf")
    patient.to_question().forward()
    ward.wait(hours=5)
    assert "until 7 Mar 2026 10:00" in patient.tap("Pause").screen.text
    assert "start from the beginning" in patient.screen.text
    ward.wait(hours=42, minutes=55)
    assert "2/25" in patient.type("/start").screen.text
    ward.wait(minutes=10)
    assert "1/25" in patient.type("/start").to_question().screen.text


def test_a_rest_between_questionnaires_names_the_time_of_the_next_one(ward, patient):
    ward.assign("P1", "phq9", "lf")
    patient.answer(*[0] * 9).tap("Send and take a rest")
    assert "until 7 Mar 2026" in patient.screen.text
    assert "from the beginning" not in patient.screen.text
    assert ward.rows(Conversation)[0].expires_at.day == 7


@pytest.fixture
def stopped_for_today(ward, doctor, patient):
    ward.assign("P1", "phq9", "fss")
    return patient.answer(*[0] * 8, 1).tap("Yes", "Yes", "Send and stop for today")


def test_stopping_for_today_leaves_only_the_rest_due(ward, doctor, stopped_for_today):
    patient = stopped_for_today
    assert "can wait for another day" in patient.texts[-2]
    assert "the remaining questionnaires are still due" in doctor.texts[-1]
    assert [each.is_rest_due for each in todays_page(ward).new_results] == [True]
    patient.shown.clear()
    ward.wait(hours=23)
    assert patient.shown == []
    ward.wait(hours=2)
    assert "A gentle reminder" in patient.everything
    patient.answer(*[1] * 9).finish()
    assert [(each.instrument.id, each.status) for each in ward.results()] == [
        ("phq9", "completed"),
        ("fss", "completed"),
    ]
    assert [each.status for each in ward.rows(Assignment)] == ["done"]


def test_a_rest_that_is_never_answered_becomes_overdue_as_unfinished(ward, stopped_for_today):
    for _day in range(6):
        ward.wait(days=1, minutes=5)
    assert [each.reason for each in todays_page(ward).overdue] == ["unfinished"]


def test_stopping_for_today_renews_reminders_that_were_used_up(ward, doctor, patient):
    ward.assign("P1", "phq9", "fss")
    for _day in range(6):
        ward.wait(days=1, minutes=5)
    patient.answer(*[0] * 8, 1).tap("Yes", "Yes", "Send and stop for today").shown.clear()
    ward.wait(hours=25)
    assert "A gentle reminder" in patient.everything


def test_a_patient_who_withdraws_is_told_of_caregivers_and_can_rejoin(ward, doctor, patient):
    ward.join(role="caregiver")
    assert "can still answer about you" in patient.type("/withdraw").screen.text
    assert "can still answer about you" in patient.tap("Withdraw my consent").screen.text
    assert "A caregiver can still write" in doctor.texts[-1]
    patient.tap("I want to take part").agree()
    assert ward.rows(Conversation)[0].withdrawn_at is None


@pytest.mark.parametrize("words", ["please erase my records", "請刪除我的資料", "/delete my data"])
def test_a_wish_for_erasure_reaches_the_clinic_without_its_words(ward, doctor, patient, words):
    withdraw(patient).type(words, words)
    assert "you ask to have records erased" in patient.everything
    assert doctor.everything.count("ask for records to be erased") == 1
    assert [(each.kind, each.text) for each in ward.rows(Note)] == [("erasure", "")]
    assert len(todays_page(ward).messages) == 1


@pytest.mark.parametrize("how", ["withdrew", "declined", "declined and stopped"])
def test_someone_who_is_not_taking_part_is_told_how_to_reach_the_clinic(ward, doctor, how):
    ward.restart(clinic_phone="010 1234 5678")
    ward.enrol("P2")
    phone = ward.phone().type(f"/start {ward.invite('P2')}")
    if how == "withdrew":
        withdraw(phone.agree())
    else:
        phone.tap("No, thank you")
    if how == "declined and stopped":
        phone.type("/stop")
    reply = phone.type("do not delete anything, my knee is stiff").texts[-2]
    assert "the care team does not see what you write" in reply
    assert "to have records erased, please ring the clinic" in reply
    assert "010 1234 5678" in reply
    assert ward.rows(Note) == ward.rows(Alert) == []
