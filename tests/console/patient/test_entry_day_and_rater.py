"""The day and the rater of an assessment, and a clinician's mRS grade."""

import datetime as dt
import json

from bot.store.records import Alert, Assignment, Interview, Sitting
from tests.console.patient.test_entry import CHECKIN, PHQ9, SAVE, call, exported
from tests.ward import START


def ago(days):
    return str(START.date() - dt.timedelta(days=days))


def grade(console, value, **fields):
    call(console, "flow=mrs&who=clinician")
    return console.press(SAVE, **{"who": "clinician", "mrs:mrs_grade": str(value)} | fields)


def test_a_clinicians_grade_is_not_called_self_reported(ward, doctor, patient, console):
    page = grade(console, 3)
    ward.deliver()
    assert "3 Needs some help, but walks alone" in page.text
    assert "Rater: doctor" in page.text
    assert "mRS 3" in doctor.texts[-1]
    assert (
        "self-reported"
        not in page.text + doctor.details() + console.open("/console/patients/1").text
    )


def test_a_grade_does_not_stand_once_the_patient_answers_instead(ward, patient, console):
    call(console, "flow=mrs&who=clinician")
    console.press("Update", **{"who": "clinician", "mrs:mrs_grade": "5"})
    console.press(SAVE, **{"who": "patient", "mrs:mrs_1": "1", "mrs:mrs_2": "0"})
    [result] = json.loads(exported(ward))
    assert (result["respondent"], result["scores"]) == ("patient", {"mrs_grade": 2})


def test_an_earlier_day_comes_first_and_the_later_result_is_judged_anew(ward, patient, console):
    grade(console, 4)
    page = grade(console, 1, day=ago(10), rater="Dr Wu")
    ward.wait(minutes=1)
    assert "Rater: Dr Wu" in page.text
    assert [each.worse for each in ward.rows(Interview)] == [True, False]
    days = [(each["ended"][:10], each["rater"]) for each in json.loads(exported(ward))]
    assert days == [(ago(0), "doctor"), (ago(10), "Dr Wu")]


def test_the_day_and_rater_are_there_again_after_a_reload(ward, patient, console):
    url = call(console, "flow=phq9").response.url
    console.press("Update", who="patient", day=ago(3), rater="Dr Wu", **{"phq9:phq9_1": "1"})
    page = console.open(str(url)).response
    assert f'value="{ago(3)}"' in page.text
    assert 'value="Dr Wu"' in page.text


def test_a_day_in_the_future_is_refused_but_holds_up_no_alert(ward, patient, console):
    call(console, "flow=phq9")
    assert "is in the future" in console.press(SAVE, **PHQ9, day=ago(-1)).text
    assert [each.kind for each in ward.rows(Alert)] == ["self_harm"]
    assert [each.status for each in ward.rows(Sitting)] == ["in_progress"]


def test_an_assessment_of_last_month_does_not_answer_todays_request(ward, patient, console):
    ward.assign("P1", "checkin")
    call(console)
    console.press(SAVE, **CHECKIN, day=ago(30))
    assert [each.status for each in ward.rows(Assignment)] == ["open"]
