"""Schedules, charts, the overdue and the overview, in the console."""

from bot.clinic import people
from bot.clinic.accounts import deaths
from bot.clinic.data.paper_forms import import_forms
from bot.spreadsheets.upload import Upload
from bot.store.records import Assignment
from tests.channels.web.site import icf30_forms


def test_a_repeat_is_shown_names_its_time_points_and_can_be_ended(ward, phone, console):
    console.open("/console/patients/1/assign")
    page = console.press("Ask now", flows="pain", every="2w")
    assert "Every 2 weeks Next: 19 Mar 2026 · Pain" in page.text
    ward.wait(days=14, hours=1)
    phone.open("/chat")
    phone.tap("I am the patient", 4, "Send")
    console.signed_in()
    assert "19 Mar 2026 Time point: 2 weeks" in console.open("/console/patients/1").text
    assert "Nothing is due or scheduled." in console.press("End the schedule").text
    ward.wait(days=15)
    assert [each.status for each in ward.rows(Assignment)] == ["missed", "done"]


def test_a_protocol_counts_from_the_day_of_discharge(phone, console):
    page = console.open("/console/patients/1/assign")
    assert "Quick check-in: every week, for 1 month" in page.text
    assert "Please give that day" in console.press("Start the plan").text
    text = console.press("Start the plan", home_since="2026-02-10").text
    assert "Next: 10 Mar 2026 · Quick check-in · Full follow-up Whole schedule 10 May" in text


def test_someone_who_does_not_answer_is_listed_and_a_passed_on_link_lets_them_in(
    ward, phone, console
):
    ward.add_clinician("chief", is_admin=True)
    ward.assign("P1", "pain")
    assert "Overdue" not in console.open("/console").text
    for _ in range(5):
        ward.wait(days=1)
    assert "Test Patient P1 Overdue · Has not answered" in console.signed_in().open("/console").text
    link = next(
        word for word in console.press("Copy reminder text").text.split() if "/join/" in word
    )
    assert "Reminders to pass on" in console.open("/console").text
    assert "Reminders to pass on" not in console.press("Mark as sent").text
    counts = "Completion0% 0 answered, 1 missed, 0 waiting Overdue patients1"
    own = console.open("/console/overview").text
    assert ("My patients" in own, counts in own, "whole clinic" in own) == (True, True, False)
    chiefs = console.another().signed_in("chief").open("/console/overview").text
    assert ("The whole clinic" in chiefs, counts in chiefs) == (True, True)
    assert "1 in follow-up" in chiefs
    new_phone = phone.another()
    new_phone.open(link)
    assert "I am the patient" in new_phone.press("Start").labels


def test_the_overview_says_how_long_an_alert_waited(ward, phone, console):
    phone.type("I want to kill myself")
    ward.clock.advance(minutes=7)
    console.open("/console/alerts/1")
    console.press("Acknowledge", after=0)
    assert "Median time to acknowledge7 min" in console.open("/console/overview").text


def test_a_chart_says_in_words_what_it_shows(ward, phone, console):
    pain = b"patient,date,pain,who\nP1,2026-01-09,7,\nP1,2026-02-09,4,\nP1,2026-02-10,5,caregiver"
    for flow, table in (
        ("pain", pain),
        ("sleep", b"patient,date,sleep\nP1,2026-01-09,7"),
        ("icf30", icf30_forms("P1", {"2026-01-09": 3, "2026-02-09": 1})),
    ):
        import_forms(ward.clinic, None, flow, Upload("forms.csv", table))
    charts = console.open("/console/patients/1").charts
    assert charts["pain_score"] == (
        "Pain (0–10); lower is better; "
        "Patient: 7 on 9 Jan 2026, 4 on 9 Feb 2026 (Meaningful change); "
        "Caregiver: 5 on 10 Feb 2026"
    )
    assert charts["icf30"].count(": 3 → 1") == 30
    assert not any("sleep" in name for name in charts)


def test_a_protocol_counts_from_the_stroke_and_a_death_is_grade_6(ward, phone, console):
    console.open("/console/patients/1/assign")
    page = console.press("Start the plan", protocol="three_months", stroke_on="2026-02-01")
    assert "Next: 2 May 2026 · mRS" in page.text
    assert "grade: 6" not in page.text
    with ward.work() as work:
        deaths.record_death(work, people.patient_called(work, "P1"))
    assert "Modified Rankin grade: 6" in console.open("/console/patients/1").text
