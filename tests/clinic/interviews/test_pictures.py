"""Picture support: which way its scale runs, who turns it on, and what the result says."""

import csv
import io

import pytest

from bot.clinic.data.exports import Selection, begin_export
from bot.conversation.pictures import FACES
from bot.reports.result import compare
from tests.channels.web.forms import Browser


def asked(ward, flow):
    ward.enrol("P1")
    ward.assign("P1", flow)
    return ward.join().to_question()


def exported(ward, kind):
    with ward.work() as work:
        export = begin_export(work, kind, Selection(), "en")
    export.write(file := io.BytesIO())
    return file.getvalue().decode("utf-8-sig")


@pytest.mark.parametrize(
    ("flow", "topic", "best", "worst"),
    [
        ("pain", "🤕 Pain", "0", "10"),
        ("fss", "🎯 Less motivation", "1 Completely disagree", "7 Fully agree"),
        ("phq9", "🎯 Little interest", "0 Not at all", "3 Nearly every day"),
        ("ssqol", "🚿 Needed help to bathe", "5 Strongly disagree", "1 Strongly agree"),
        ("lf", "💺 Sitting 2 hours", "4 No difficulty", "0 Cannot do"),
    ],
)
def test_the_smile_is_on_the_answer_of_least_trouble(ward, doctor, flow, topic, best, worst):
    phone = asked(ward, flow)
    plain = phone.screen
    pictured = phone.type("/pictures").screen
    assert pictured.text.startswith(f"{topic}\n")
    assert [each for each in pictured.labels if FACES[0] in each] == [f"{best} {FACES[0]}"]
    assert [each for each in pictured.labels if FACES[-1] in each] == [f"{worst} {FACES[-1]}"]
    again = phone.type("/pictures").screen
    assert (again.html, again.buttons) == (plain.html, plain.buttons)


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_single_rating_has_its_heading_once(ward, doctor, language):
    ward.enrol("P1", language=language)
    ward.assign("P1", "checkin")
    phone = ward.join().to_question()
    for _rating in range(3):
        plain = phone.screen.html
        pictured = phone.type("/pictures").screen.html
        assert pictured.partition(" ")[2] == plain
        phone.type("/pictures").tap(1)


def test_a_result_says_that_pictures_were_on_and_is_still_compared(ward, doctor):
    phone = asked(ward, "pain").answer(2).finish()
    assert "pictures" not in doctor.details()
    ward.wait(days=3)
    ward.assign("P1", "pain")
    phone.type("/pictures").answer(5).finish()
    before, after = ward.results()
    assert (before.pictures, after.pictures) == (False, True)
    assert before.instrument.edition == after.instrument.edition
    assert "with pictures" in doctor.details()
    assert compare(after, [before]).amount == 3
    for kind, mark in (("json", '"pictures": true'), ("fhir", '"code": "pictures"')):
        assert exported(ward, kind).count(mark) == 1
    rows = csv.DictReader(io.StringIO(exported(ward, "wide")))
    assert [row["pictures"] for row in rows] == ["0", "1"]


def test_a_clinician_turns_them_on_and_the_person_has_the_last_word(ward, doctor):
    phone, console = asked(ward, "pain"), Browser(ward).signed_in()
    console.open("/console/patients/1/edit")
    console.press("Save", pictures="on")
    assert "🤕" in phone.type("/start").screen.text
    caregiver = Browser(ward).join(role="caregiver")
    assert 'value="pictures" aria-pressed="true"' in caregiver.page.response.text
    assert 'value="pictures" aria-pressed="false"' in caregiver.press("Pictures").response.text
    phone.type("/pictures")
    console.open("/console/patients/1/edit")
    console.press("Save")
    assert "🤕" not in phone.type("/start").screen.text
