"""A ward's plan in the console, from starting it to its line of time points."""

from tests.channels.web.forms import Browser
from tests.clinic.follow_up.test_time_points import admit, ago, assessments, paper


def test_a_plan_is_started_shown_as_one_and_assessed_from_today(ward, patient):
    admit(ward, ago(1))
    console = Browser(ward).signed_in()
    console.open("/console/patients/1/assign")
    console.press("Start the protocol", protocol="ward", stroke_on=str(ago(3)))
    assert "The protocol is scheduled. Waits for the day of discharge." in console.page.text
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
    console.press("Start the protocol", protocol="stroke", home_since=str(ago(15)))
    assert "Left out, because the window has closed: 1 week." in console.page.text
    assert "1 week Missed 2 weeks Due now 3 weeks To come" in console.page.text
