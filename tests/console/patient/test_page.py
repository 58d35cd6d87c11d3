"""A patient's page: its first screen, its charts, its people and its timeline."""

import datetime as dt
import re

import pytest
from playwright.sync_api import expect

from bot.clinic import people
from bot.clinic.accounts import deaths
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.follow_up import schedules
from bot.spreadsheets.upload import Upload
from bot.store.people import Caregiver
from tests.channels.web.forms import Browser
from tests.channels.web.site import icf30_forms
from tests.channels.web.test_in_chromium import faults_of, lend_cookies, with_axe
from tests.reports import forms

RECORD = "/console/patients/1"


def describe(ward, **details):
    with ward.work() as work:
        people.patient_called(work, "P1").sqlmodel_update(details)


def rate(ward, flow, *rows):
    """Import paper forms of a single rating, each as "day,value,who"."""
    table = "\n".join([f"patient,date,{flow},who", *(f"P1,{row}" for row in rows)])
    import_forms(ward.clinic, None, flow, Upload("forms.csv", table.encode()))


def answer_full_twice(ward, patient):
    """PHQ-9 goes from 8 to 17, with item 9 positive, and sleep from 3 to 5."""
    ward.assign("P1", "full")
    patient.answer(3, 5, 5, *[4] * 9, *[1] * 8, 0).finish()
    ward.clock.advance(days=28)
    ward.assign("P1", "full")
    patient.answer(5, 8, 4, *[2] * 9, *[2] * 8, 1).finish()
    born, stroke = dt.date(1957, 12, 1), ward.clock.now.date() - dt.timedelta(days=45)
    speech = "Mild aphasia: ask yes or no questions"
    describe(ward, born_on=born, stroke_on=stroke, communication=speech, phone="+8613800138000")
    with ward.work() as work:
        schedules.ask(work, people.patient_called(work, "P1"), ["checkin"], "1w", None, None)


@pytest.mark.slow
def test_the_first_screen_says_who_what_is_wrong_which_way_and_what_is_due(ward, patient, new_page):
    answer_full_twice(ward, patient)
    page = new_page()
    page.set_viewport_size({"width": 1366, "height": 768})
    lend_cookies(page, Browser(ward).signed_in())
    page.goto(RECORD)
    for part, words in {
        ".facts": r"Age\s*68.*45 days.*Mild aphasia.*138 0013 8000",
        "#alerts": "Urgent.*Safe right now:",
        ".score-table": r"PHQ-9.*Worse\s+8 → 17",
        "#due": "check-in.*Waiting for answers.*Every week.*Next:",
    }.items():
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
        expect(page.locator(part)).to_contain_text(re.compile(words, re.S))
    assert page.locator(".score-table [role=img][data-chart]").count() == 7


@pytest.mark.slow
def test_each_point_leads_to_its_result_and_axe_accepts_the_charts(ward, patient, new_page):
    daily = [f"2026-02-{day:02},{day % 9}," for day in range(1, 29)]
    rate(ward, "pain", "2026-01-09,7,", *daily, "2026-02-10,5,caregiver")
    icf = icf30_forms("P1", {"2026-01-09": 3, "2026-02-09": 1})
    import_forms(ward.clinic, None, "icf30", Upload("forms.csv", icf))
    page = with_axe(new_page())
    lend_cookies(page, Browser(ward).signed_in())
    page.goto(RECORD)
    page.evaluate("document.querySelectorAll('.more').forEach((each) => (each.open = true))")
    assert faults_of(page) == []
    page.click("#assess > summary")
    assert faults_of(page) == []
    page.mouse.click(2, 2)  # outside the menu, which closes it
    page.locator("#trends").get_by_role("link", name="Pain · Patient: 7 on 9 Jan 2026").click()
    expect(page.locator("h1")).to_contain_text("9 Jan 2026")


@pytest.mark.parametrize(
    ("flow", "values", "said"),
    [
        ("sleep", (3, 4), "Little change 3 → 4 since"),
        ("sleep", (4, 3), "Little change 4 → 3 since"),
        ("sleep", (3, 5), "Worse 3 → 5† since"),
        ("sleep", (3, 4, 5), "Slowly worse 3 → 5† since the best of 90 days, on 1 Feb 2026"),
        ("pain", (6, 4), "Better 6 → 4 since"),
        ("pain", (4, 4), "Unchanged since"),
    ],
)
def test_a_change_is_named_by_the_one_rule(ward, phone, console, flow, values, said):
    rate(ward, flow, *(f"2026-02-0{day},{value}," for day, value in enumerate(values, 1)))
    page = console.open(RECORD)
    assert said in page.text
    assert ("† by the clinic’s rule" in page.text) == ("†" in said)
    assert ("clinic’s rule" in page.charts[f"{flow}_score"]) == ("†" in said)


def test_another_point_of_view_stands_beside_and_is_never_compared(ward, phone, console):
    rate(ward, "pain", "2026-02-01,1,", "2026-02-08,4,", "2026-02-09,0,caregiver")
    rate(ward, "sleep", "2025-09-01,1,caregiver", "2026-02-08,6,")
    table = console.open(RECORD).text.partition("Latest scores")[2].partition("Trends")[0]
    assert re.search(r"a caregiver 0 /10 .*Nothing to compare .*the patient 4 /10 .*1 → 4", table)
    assert table.count("→") == 1
    assert "2025" not in table


def test_old_routine_flags_are_folded_and_an_urgent_alert_never_is(ward, patient, browser):
    patient.type("I want to kill myself")
    for day in range(1, 6):
        rate(ward, "pain", f"2026-03-0{day},9,")
    text = browser.signed_in().open(RECORD).text.partition("Latest scores")[0]
    shown, _label, folded = text.partition("Earlier routine flags: 3")
    assert shown.index("Urgent") < shown.index("Routine flag") < shown.index("4 Mar 2026")
    assert folded.count("Routine flag") == 3


def test_age_counts_whole_years_and_stops_at_death(ward, phone, console):
    assert "AgeNot recorded" in console.open(RECORD).text.replace("Age ", "Age")
    describe(ward, born_on=dt.date(1956, 3, 6), stroke_on=dt.date(2026, 3, 4))
    assert re.search(r"Age ?69 Since the stroke ?1 day ?How", console.open(RECORD).text)
    with ward.work() as work:
        deaths.record_death(work, people.patient_called(work, "P1"))
    ward.clock.advance(days=2)
    text = console.signed_in().open(RECORD).text
    assert re.search(r"Age ?69 How they communicate", text)


def test_each_person_is_listed_once_with_their_own_number(ward, phone, console):
    describe(ward, phone="+8613800138000")
    with ward.work() as work:
        work.add(Caregiver(patient_id=1, name="Li Na", phone="+8613900139000"))
    listed = console.open(RECORD).text.partition("People")[2].partition("Timeline")[0]
    assert re.search(r"Patient Joined .*138 0013 8000.* Li Na Not joined .*139 0013 9000", listed)
    assert (listed.count("8000"), listed.count("9000")) == (1, 1)


def test_one_control_also_opens_an_assessment_on_one_page(ward, phone, console):
    console.open(RECORD)
    assert console.press("On one page", flow="no_such_flow").status == 400
    page = console.press("On one page", flow="barthel")
    assert page.path == f"{RECORD}/enter"
    assert "flow=barthel" in str(page.response.url)
    assert page.button("Save the result").form.fields["who"] == "clinician"
    assert ward.results() == []


def test_the_timeline_tells_an_alert_in_the_order_of_what_happened(ward, patient, browser):
    ward.clinician("chief", is_admin=True)
    patient.type("I want to kill myself")
    ward.wait(minutes=15)
    ward.wait(minutes=16)
    console = browser.signed_in()
    console.open("/console/alerts/1")
    console.press("Acknowledge")
    console.press("Add the note", note="Rang twice")
    console.press("Close the alert", note="Her son is with her")
    timeline = console.open(RECORD).text.partition("Timeline")[2]
    newest_first = ["Closed ·", "Her son", "Rang twice", "Acknowledged ·", "Escalated ·", "wrote:"]
    places = [timeline.index(words) for words in newest_first]
    assert places == sorted(places)


def test_closing_an_alert_at_once_is_one_step_of_the_timeline(ward, patient, browser):
    patient.type("I want to kill myself")
    console = browser.signed_in()
    console.open("/console/alerts/1")
    console.press("Close the alert", note="Her son is with her")
    text = console.open(RECORD).text
    assert (text.count("Her son is with her"), "Acknowledged" in text) == (1, False)


@pytest.mark.parametrize(("days", "is_shown"), [(89, True), (91, False)])
def test_the_page_and_the_summary_agree_on_another_point_of_view(
    ward, console, doctor, patient, days, is_shown
):
    forms.store(ward, "sleep", {"sleep": 7}, day=-days, respondent="caregiver")
    ward.assign("P1", "sleep")
    patient.answer(2).finish()
    assert ("a caregiver gave 7" in doctor.texts[-1]) == is_shown
    assert ('class="other-view"' in console.open("/console/patients/1").response.text) == is_shown


def test_a_received_message_is_not_headed_as_one_to_send_in_chinese(ward, browser):
    ward.add_clinician(language="zh")
    ward.enrol("P1")
    ward.join("P1").type("下次复诊是哪天？")
    assert "留言 尚未回复" in browser.signed_in().open("/console/patients/1").text
