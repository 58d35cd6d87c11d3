"""No list is cut short without its total and a way to the rest, and sounding alerts come first."""

import datetime as dt
import re

import pytest
from sqlmodel import select

from bot.clinic import people
from bot.clinic.attention import handling
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.views import today
from bot.spreadsheets.upload import Upload
from bot.store.access import LinkRequest
from bot.store.people import Patient
from bot.store.records import Alert, Assignment, Note

UNSAFE = "I want to kill myself"


def import_positive_forms(ward, count, code="P1"):
    rows = [["patient", "date", *(f"phq9_{n}" for n in range(1, 10))]]
    for days in range(count):
        rows.append([code, str(dt.date(2025, 1, 1) + dt.timedelta(days)), *"000000001"])
    table = "\n".join(map(",".join, rows)).encode()
    import_forms(ward.clinic, None, "phq9", Upload("forms.csv", table))


def numbers_linked(page, kind):
    found = (re.fullmatch(rf"/console/{kind}/(\d+)(#notes)?", link) for link in page.links)
    return [int(each[1]) for each in found if each]


def enrol_many(ward, count):
    return [ward.enrol(f"M{number}", name=f"Many {number}").id for number in range(count)]


def test_a_live_alert_stands_above_a_hundred_old_forms_and_the_rest_can_be_reached(
    ward, phone, console
):
    import_positive_forms(ward, 105)
    phone.type(UNSAFE)
    phone.type("I fell in the bathroom this morning")
    *old, live, fall = (alert.id for alert in ward.rows(Alert))
    page = console.open("/console")
    assert numbers_linked(page, "alerts")[:3] == [live, fall, old[0]]
    assert "Open alerts: 7 more on the patient’s page" in page.text
    assert "(106) Today" in page.text
    assert numbers_linked(page, "alerts") == [live, fall, *old[:98]]
    record = console.open("/console/patients/1")
    assert numbers_linked(record, "alerts")[:107] == [live, fall, *old]
    assert re.search(r"Showing 1–20 of 2\d\d\.", record.text)


def test_telegram_shows_the_live_alert_first_and_skips_none_when_earlier_ones_close(
    ward, doctor, patient
):
    import_positive_forms(ward, 14)
    patient.type(UNSAFE)
    doctor.shown.clear()
    doctor.type("/alerts")
    assert UNSAFE in doctor.texts[0]
    assert "Open alerts: 15. Still to show: 5." in doctor.texts[-1]
    more = doctor.screen.data("More")
    with ward.work() as work:
        for alert in handling.open_alerts(work, 10):
            handling.close_alert(work, alert.id, "Rang")
    doctor.shown.clear()
    doctor.press(more)
    assert [shown.actions[0] for shown in doctor.shown] == [
        f"d:acknowledge:{number}" for number in range(10, 15)
    ]


@pytest.mark.parametrize("command", ["/patients", "/patients many"])
def test_telegram_counts_patients_and_pages_through_a_search_too(ward, doctor, command):
    enrol_many(ward, 12)
    assert "Showing 10 of 12." in doctor.type(command).texts[-1]
    assert doctor.tap("More").screen.labels == ["Many 1 (M1)", "Many 0 (M0)"]


def test_a_search_too_long_for_a_button_leads_to_the_console(ward, doctor):
    enrol_many(ward, 12)
    doctor.type("/patients " + " ".join(["many......."] * 6))
    assert "More" not in doctor.screen.labels
    assert "/console/patients?q=many" in doctor.texts[-1]


def make_overdue(work, patient_id):
    times = {"due_at": work.now, "overdue_at": work.now}
    work.add(Assignment(patient_id=patient_id, flows=["pain"], **times))


def ask_without_a_contact(work, patient_id):
    work.add(Assignment(patient_id=patient_id, flows=["pain"], due_at=work.now))
    work.get(Patient, patient_id).pass_on_at = work.now


def lock_out(work, patient_id):
    work.add(LinkRequest(patient_id=patient_id, role="patient", cause="birth_date", at=work.now))


def ask_for_a_removed_flow(work, patient_id):
    work.add(Assignment(patient_id=patient_id, flows=["gone"], due_at=work.now))


def leave_message(work, patient_id):
    work.add(Note(patient_id=patient_id, role="patient", kind="text", text="Hello", at=work.now))


@pytest.mark.parametrize(
    ("name", "put_on_list", "count"),
    [
        ("overdue", make_overdue, 29),
        ("to_invite", ask_without_a_contact, 17),
        ("locked_out", lock_out, 17),
        ("missing_flows", ask_for_a_removed_flow, 18),
        ("messages", leave_message, 52),
    ],
)
def test_each_list_of_today_gives_its_total_and_leads_to_everyone(
    ward, console, name, put_on_list, count
):
    ids = enrol_many(ward, count)
    with ward.work() as work:
        for patient_id in ids:
            put_on_list(work, patient_id)
    page = console.open("/console")
    assert f"<b>{count}</b></a>" in page.response.text
    page = console.open(page.link(f"/lists/{name}"))
    found = numbers_linked(page, "patients")
    if "Next page" in page.text:
        found += numbers_linked(console.open(page.link("skip=")), "patients")
    assert sorted(set(found)) == ids


def test_new_and_worse_results_are_counted(ward, browser, console):
    for code in ("A", "B", "C"):
        ward.enrol(code)
        phone = ward.join(code)
        for rating in (1, 6):
            ward.assign(code, "pain")
            phone.answer(rating).finish()
    page = console.open("/console")
    assert "All 3 Got worse 3 New results 3" in page.text
    assert sorted(numbers_linked(page, "interviews")) == [1, 2, 3, 4, 5, 6]


def test_every_message_of_a_flood_can_be_read_and_handled(ward, console):
    patient = ward.enrol()
    with ward.work() as work:
        for _number in range(203):
            leave_message(work, patient.id)
    page = console.open("/console")
    assert "Showing 1–5 of 203." in page.text
    page = console.open(console.open(page.link("/console/messages/")).link("skip="))
    assert "Showing 201–203 of 203." in page.text
    console.press("Mark as handled")
    assert all(note.handled_at for note in ward.rows(Note))


def test_the_patient_list_and_the_audit_trail_say_how_many_there_are(ward, browser):
    ward.add_clinician(is_admin=True)
    enrol_many(ward, 60)
    console = browser.signed_in()
    assert re.search(r"Showing 50 of 6\d\.", console.open("/console/audit").text)
    assert "Showing 26–50 of 60." in console.open("/console/patients?skip=25").text


def test_the_whole_lists_show_no_one_elses_patients(ward, phone, browser):
    phone.type(UNSAFE)
    with ward.work() as work:
        for put_on_list in (make_overdue, lock_out, ask_for_a_removed_flow):
            put_on_list(work, work.first(select(Patient.id)))
        people.add_clinician(work, "other", "en", is_admin=True)
    other = browser.another().signed_in("other")
    for name in today.ListName.__args__:
        assert "Nothing found." in other.open(f"/console/lists/{name}").text
    assert other.open(f"/console/lists/alerts?skip={2**63 - 1}").status == 200


def test_the_longest_wait_includes_an_alert_that_no_one_has_acknowledged(ward, phone, browser):
    phone.type(UNSAFE)
    ward.clock.advance(days=40)
    console = browser.another().signed_in()
    assert "Longest: 960.0 h, and still waiting" in console.open("/console/overview").text
    with ward.work() as work:
        handling.acknowledge(work, 1)
    assert "Longest: 960.0 h Urgent" in console.open("/console/overview").text
