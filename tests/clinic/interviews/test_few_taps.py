"""How many taps an interview takes, what can be corrected, and what the person gets back."""

import base64

import pytest

from bot.clinic import people
from bot.clinic.attention import seen
from bot.clinic.follow_up import schedules
from bot.store.records import Alert, Answer, Assignment, Interview
from tests.channels.web.forms import Browser


def taps_to_the_end(browser):
    taps = 0
    while not taps or "data-idle" not in browser.page.response.text:
        browser.press(3) if browser.offers(":a:") else browser.forward()
        taps += 1
    return taps


@pytest.mark.parametrize("role", ["patient", "caregiver"])
def test_a_check_in_takes_seven_taps_and_then_five(ward, doctor, role):
    ward.enrol("P1")
    ward.assign("P1", "checkin")
    browser = Browser(ward)
    browser.open(f"/join/{ward.invite(role=role)}")
    assert taps_to_the_end(browser) == 7
    assert taps_to_the_end(browser) == 5  # unasked
    ward.assign("P1", "checkin")
    browser.open("/chat")
    assert taps_to_the_end(browser) == 5
    assert [(each.respondent, each.status) for each in ward.results()] == [(role, "completed")] * 9


def test_consent_names_the_clinic_and_only_the_channel_in_use(ward, doctor):
    ward.restart(clinic_name="Example Clinic")
    ward.enrol("P1")
    browser = Browser(ward)
    browser.open(f"/join/{ward.invite()}")
    browser.forward()
    text = browser.press("Tell me more").text
    assert "Example Clinic" in text
    assert "Voice recordings are kept" in text
    assert "Telegram" not in text
    assert "Telegram" in ward.phone().type(f"/start {ward.invite(role='caregiver')}").screen.text


def test_an_old_check_in_button_still_asks_who_is_answering(patient):
    prefix = patient.screen.actions[0].partition(":as:")[0]
    assert "Who is answering" in patient.press(f"{prefix}:checkin").screen.text


def test_back_and_the_review_correct_ratings_that_were_sent(ward, doctor, patient):
    ward.assign("P1", "checkin")
    patient.answer(1, 9).tap("Back", "Back", 2, 8, 3, "Change an answer", 2, 0, "Send")
    assert [each.values for each in ward.results()] == [{"sleep": 2}, {"pain": 0}, {"emotion": 3}]
    assert [each.code for each in ward.rows(Answer)] == list("192830")
    assert "Pain 0 (none)" in doctor.texts[-1]
    assert ward.rows(Alert) == []


def test_a_corrected_item_9_alerts_on_its_own_sitting_and_stands_if_they_stop(
    ward, doctor, patient
):
    ward.assign("P1", "phq9", "pain")
    patient.answer(*[0] * 9, 2).tap("Change an answer", "Earlier:", 9, 2).type("/stop")
    phq9, pain = ward.results()
    assert (phq9.status, phq9.headline.value, pain.values) == ("completed", 2, {"pain": 2})
    assert [each.sitting_id for each in ward.rows(Alert, Alert.kind == "self_harm")] == [phq9.id]


def test_a_change_to_an_earlier_instrument_is_said_back(ward, patient):
    ward.assign("P1", "pain", "fss")
    patient.answer(9, *[1] * 9).tap("Change an answer", "Earlier:", 2)
    assert patient.texts[-2] == "Changed. Pain: 2 out of 10"


def test_item_9_corrected_to_none_keeps_its_alert_and_says_so(ward, doctor, patient):
    ward.assign("P1", "phq9", "pain")
    patient.answer(*[0] * 8, 2).tap("Yes", "Yes")
    assert "now has" not in doctor.everything
    patient.answer(3).tap("Change an answer", "Earlier:", 9, 0).finish()
    assert ward.results()[0].headline.value == 0
    assert "item 9: 2 More than half the days · The form now has: 0 Not at all." in doctor.texts[-1]


def test_a_positive_item_9_offers_to_stop(ward, doctor, patient):
    ward.assign("P1", "phq9", "lf")
    patient.answer(*[0] * 8, 1).tap("Yes", "Yes")
    assert "stop here" in patient.screen.text.splitlines()[0]
    assert "12356" in patient.tap("Send and stop for today").texts[-1]
    assert [each.status for each in ward.results() + ward.rows(Assignment)] == ["completed", "open"]
    assert "the remaining questionnaires are still due" in doctor.texts[-1]
    assert "Not reached: Life functioning" in doctor.details()


@pytest.mark.parametrize("is_paused", [False, True])
def test_days_later_the_safety_question_is_left_but_its_button_counts(ward, patient, is_paused):
    ward.assign("P1", "phq9")
    not_safe = patient.answer(*[0] * 8, 1).screen.data("No")
    if is_paused:
        patient.tap("Pause")
    ward.wait(days=3)
    assert patient.type("/start").screen.labels[0] == "Send"
    patient.press(not_safe)
    assert [each.safe_now for each in ward.rows(Alert, Alert.kind == "self_harm")] == ["no"]


def test_the_ending_shows_their_own_ratings_and_the_next_date(ward, patient):
    ward.join(role="caregiver").forward().answer(9, 9, 9).finish()
    first = patient.forward().answer(7, 8, 6).finish().texts[-1]
    assert "Your latest ratings:\nSleep: 7" in first
    with ward.work() as work:
        schedules.repeat(work, people.patient_called(work, "P1"), ["checkin"], "1w")
    ward.deliver()
    text = patient.answer(3, 2, 1).finish().texts[-1]
    assert "Sleep: 7 → 3\nPain: 8 → 2\nMood: 6 → 1\nA lower number is better." in text
    assert "The next questions come on 12 Mar 2026." in text
    [file] = patient.files
    assert b"\r\nDTSTART:20260312T020000Z\r\n" in base64.b64decode(file.payload["content"])


def test_they_are_told_once_that_the_team_has_read_their_answers(ward, patient):
    patient.forward().answer(1, 2, 3).finish()
    assert "read your answers" not in patient.type("/start").everything
    for _ in range(2):
        with ward.work() as work:
            seen.open_interview(work, work.get(Interview, 1).id)
    ward.deliver()
    assert patient.everything.count("has read your answers") == 1
    assert "read your answers on 5 Mar 2026" in patient.type("/start").screen.text


def test_the_web_chat_offers_the_calendar_file(ward, doctor):
    patient = ward.enrol("P1", name="Test Patient")
    browser = Browser(ward).join()
    assert not [link for link in browser.page.links if "calendar" in link]
    with ward.work() as work:
        schedules.repeat(work, patient, ["pain"], "1w")
    browser.open("/chat")
    taps_to_the_end(browser)
    event = browser.client.get(browser.page.link("/calendar")).text
    assert "DTSTART:20260312T020000Z" in event
    assert not [word for word in ("pain", "Pain", "Patient") if word in event]
