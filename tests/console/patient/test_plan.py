"""A ward's plan in the console, from starting it to its line of time points."""

from bot.clinic.data.paper_forms import import_forms
from bot.spreadsheets.upload import Upload
from tests.channels.web.forms import Browser
from tests.clinic.follow_up.test_time_points import admit, ago, assessments, paper, start


def test_a_plan_is_started_shown_as_one_and_assessed_from_today(ward, patient):
    admit(ward, ago(1))
    console = Browser(ward).signed_in()
    console.open("/console/patients/1/assign")
    console.press("Start the plan", protocol="ward", stroke_on=str(ago(3)))
    assert "The plan is scheduled. Waits for the day of discharge." in console.page.text
    assert console.page.labels.count("End the schedule") == 1
    assert "3000" not in console.page.text
    paper(ward, "barthel", ago(0), "clinician")
    console.open("/console/patients/1")
    assert "At admission Partly answered" in console.page.text
    console.open("/console")
    assert "Assessment due · At admission" in console.page.text
    console.press("Assess")
    assert console.page.path.startswith("/console/patients/1/assessment")
    assert assessments(ward) == [("admission", ["icf17"])]


def test_a_time_point_that_is_left_out_is_named(ward, patient):
    console = Browser(ward).signed_in()
    console.open("/console/patients/1/assign")
    console.press("Start the plan", protocol="stroke", home_since=str(ago(15)))
    assert "Left out, because the window has closed: 1 week." in console.page.text
    assert "1 week Missed 2 weeks Due now 3 weeks To come" in console.page.text


def test_a_readmission_names_the_plan_once_and_a_late_assessment_is_overdue(ward, patient):
    admit(ward, ago(1))
    start(ward, "ward", stroke=ago(3))
    ward.wait(days=3)
    console = Browser(ward).signed_in()
    stays = console.open("/console/patients/1/stays").text
    assert "What becomes of the running plan (A stay on the ward)?" in stays
    assert "Assessment overdue" in console.open("/console").text


def test_the_key_draws_a_change_in_the_colour_of_its_line(ward, patient):
    heading = "patient,date,respondent," + ",".join(f"phq9_{n}" for n in range(1, 10))
    rows = [f"P1,{ago(days)},caregiver,{f'{each},' * 8}0" for days, each in ((30, 0), (1, 2))]
    table = "\n".join([heading, *rows]).encode()
    import_forms(ward.clinic, None, "phq9", Upload("forms.csv", table))
    page = Browser(ward).signed_in().open("/console/patients/1").response.text
    lines, _, key = page.partition('<ul class="key">')
    assert 'class="step caregiver marked"' in lines
    assert 'class="step caregiver marked"' in key.partition("</ul>")[0]
