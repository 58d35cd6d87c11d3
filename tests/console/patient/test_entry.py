"""Answers that a clinician enters on one page."""

import io
import json
import random
import re

import pytest

from bot.clinic.data.exports import Selection, begin_export
from bot.store.records import Alert, Answer, Assignment, Interview, LogEntry, Sitting
from tests.channels.web.test_in_chromium import lend_cookies

SAVE, STOP = "Save the result", "Stop here, and keep these"
CHECKIN = {"who": "patient", "sleep:sleep": "3", "pain:pain": "10", "emotion:emotion": "1"}
PHQ9 = {"who": "patient"} | {f"phq9:phq9_{n}": "1" for n in range(1, 10)}


def call(console, query=""):
    return console.open(f"/console/patients/1/enter?{query}")


def exported(ward, kind="json"):
    with ward.work() as work:
        export = begin_export(work, kind, Selection(), "en")
    export.write(file := io.BytesIO())
    return file.getvalue().decode()


def test_a_call_fulfils_the_request_once_and_takes_back_the_chats_question(
    ward, doctor, patient, console
):
    ward.assign("P1", "checkin")
    patient.tap("I am the patient")
    page = call(console)
    for _twice in range(2):
        assert "By telephone" in console.press(SAVE, page, **CHECKIN).text
    assert "already been sent" in console.press(SAVE, page, **CHECKIN | {"pain:pain": "2"}).text
    ward.deliver()
    [request], [interview] = ward.rows(Assignment), ward.rows(Interview)
    assert (request.status, interview.assignment_id) == ("done", request.id)
    assert len(ward.rows(Answer)) == 3
    assert doctor.everything.count("by telephone, by the patient") == 1
    assert "Answered by the patient on the telephone" in doctor.details()
    assert [(e["origin"], e["respondent"], e["answers"]) for e in json.loads(exported(ward))] == [
        ("telephone", "patient", {flow: value})
        for flow, value in (("sleep", 3), ("pain", 10), ("emotion", 1))
    ]
    assert not any(each.buttons for each in patient.shown)


def test_item_9_alerts_before_the_page_is_sent_and_the_safety_questions_follow(
    ward, doctor, patient, console
):
    call(console, "flow=phq9")
    page = console.press(SAVE, **PHQ9)
    assert "two safety questions" in page.text
    assert "Are you safe right now?" in page.text
    ward.deliver()
    assert "URGENT" in doctor.everything
    console.press(SAVE, **{"phq9:safety-safe_now": "unsure", "phq9:safety-has_company": "yes"})
    [alert], [result] = ward.rows(Alert, Alert.kind != "flag"), ward.results()
    assert (alert.safe_now, alert.has_company, alert.figure) == ("unsure", "yes", 1)
    assert alert.repeat_at
    assert (result.status, result.headline.value) == ("completed", 9)


def test_a_call_that_is_cut_short_leaves_the_rest_waiting(ward, doctor, patient, console):
    ward.assign("P1", "checkin")
    call(console)
    first = console.page
    page = console.press(SAVE, who="caregiver", **{"sleep:sleep": "3", "pain:pain": "11"})
    assert "Questions with no answer: 2" in page.text
    console.press("Continue", first, who="caregiver")  # an older copy of the page
    assert [each.answers for each in ward.results()] == [{"sleep": "3"}]
    console.press(STOP)
    assert ward.rows(Assignment)[0].status == "open"
    assert "flow=pain&flow=emotion&key" in str(call(console).response.url)
    console.press(SAVE, **CHECKIN)
    assert ward.rows(Assignment)[0].status == "done"


def test_a_page_that_is_left_is_reported_and_later_closed(ward, doctor, patient, console):
    call(console, "flow=phq9")
    console.press("Update", who="patient", **{"phq9:phq9_1": "2"})
    assert "Go on with the answers" in call(console).text
    ward.wait(hours=1)
    assert "Unfinished" in doctor.everything
    ward.wait(days=1)
    assert ward.rows(Sitting)[0].status == "incomplete"


def test_no_answer_is_logged_and_the_request_stays(ward, doctor, patient, console):
    ward.assign("P1", "checkin")
    call(console)
    console.press("No answer")
    assert [each.kind for each in ward.rows(LogEntry)] == ["no_answer"]
    assert (ward.rows(Assignment)[0].status, ward.results()) == ("open", [])


def test_barthel_has_a_running_total(ward, doctor, patient, console):
    call(console, "flow=barthel&who=clinician&how=console")
    page = console.press("Update", **{"barthel:barthel_1": "10", "barthel:barthel_2": "5"})
    assert "Sum so far: 15 8 to go" in page.text


@pytest.mark.parametrize("flow", ["icf17", "icf30", "background", "mrs", "home"])
def test_every_branch_can_be_followed_without_a_script(ward, doctor, patient, console, flow):
    chance, sent = random.Random(3), {}
    page = call(console, f"flow={flow}&who={'clinician' if flow.startswith('icf') else 'patient'}")
    while "/enter" in page.path:
        offered = {}
        for name, code in re.findall(r'name="(\w+:[^"]+)" value="([^"]+)"', page.response.text):
            offered.setdefault(name, []).append(code)
        assert offered.keys() - sent.keys(), page.text
        for name in [each for each in offered if each not in sent]:
            steps = [code for code in offered[name] if code[0] != "=" and code != "skip"]
            sent[name] = chance.choice(steps or ["skip"])
        page = console.press(SAVE, **sent)
    [result] = ward.results()
    assert result.status == "completed"
    assert {f"{flow}:{key}": code for key, code in result.answers.items()} == sent


def test_the_keyboard_alone_is_enough(ward, doctor, patient, console, new_page):
    page = new_page()
    token = console.client.cookies["rehabot_console"]
    cookie = {"name": "rehabot_console", "value": token, "url": ward.settings.web_url}
    page.context.add_cookies([cookie])
    page.goto("/console/patients/1/enter?flow=checkin&flow=phq9")
    page.keyboard.type("1" + "10" + "7")  # nothing more is taken until the 10 is confirmed
    page.get_by_text("Press Enter for 10. Press Backspace for 1 here and 0 at").wait_for()
    page.keyboard.type("\n" + "10")
    page.keyboard.press("Backspace")
    page.keyboard.type("20000000" + "3" + "12")
    page.wait_for_selector("#send:focus")
    page.keyboard.press("Enter")
    page.wait_for_url("**/interviews/*")
    assert [each.headline.value for each in ward.results()] == [10, 1, 0, 5]
    [alert] = ward.rows(Alert, Alert.kind == "self_harm")
    assert (alert.figure, alert.safe_now, alert.has_company) == (3, "yes", "no")


def test_enter_after_an_answer_passes_no_question(ward, doctor, patient, console, new_page):
    page = new_page()
    lend_cookies(page, console)
    page.goto("/console/patients/1/enter?flow=barthel&who=clinician&how=console")
    page.keyboard.type("10\n" + "5\n\n" + "0\n" + "5" + "10\n")
    for _ in range(2):
        page.keyboard.press("ArrowUp")
    page.keyboard.type("0\n" + "5\n")  # corrections, where the next question has an answer
    page.keyboard.type("10\n" + "5\n" + "15\n" + "10\n" + "0")
    page.wait_for_selector("#send:focus")
    page.keyboard.press("Enter")
    page.wait_for_url("**/interviews/*")
    answers = ward.results()[0].answers
    points = [int(answers[f"barthel_{n}"]) for n in range(1, 11)]
    assert points == [10, 5, 0, 0, 5, 10, 5, 15, 10, 0]


def test_a_slow_ten_on_barthel_is_not_taken_for_zero(ward, doctor, patient, console, new_page):
    page = new_page()
    lend_cookies(page, console)
    page.goto("/console/patients/1/enter?flow=barthel&who=clinician&how=console")
    page.keyboard.type("1")
    page.wait_for_timeout(1200)  # longer than a 1 waits where it is an answer
    page.keyboard.type("0")
    assert page.locator("[name='barthel:barthel_1']:checked").input_value() == "10"
