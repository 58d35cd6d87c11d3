"""What a clinician does with results in Telegram: the buttons, /latest and protocols."""

import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.accounts import merging, patients
from bot.store.people import AuditEntry, Patient
from bot.store.queues import Outbox
from bot.store.records import Alert, Interview, Schedule
from tests.reports.forms import numbered, store

KEPT_OUT = "Your settings keep health details out of Telegram. Open this in the console:"


@pytest.fixture
def summary(ward, doctor, patient):
    """Of the second interview, in which pain has gone from 2 to 8."""
    store(ward, "pain", {"pain": 2}, day=-7)
    ward.assign("P1", "pain")
    patient.answer(8).finish()
    doctor.files.clear()
    return doctor.shown[-1]


def hide_details(ward):
    with ward.work() as work:
        people.clinician_called(work, "doctor").details_in_telegram = False


def hand_over(ward, code="P1"):
    ward.add_clinician("other")
    with ward.work() as work:
        successor = people.clinician_called(work, "other")
        patients.hand_over(work, people.patient_called(work, code), successor)


def audited(ward, action):
    return len(ward.rows(AuditEntry, AuditEntry.action == action))


def test_details_open_the_result_but_do_not_mark_it_as_reviewed(ward, doctor, summary):
    assert summary.labels == ["Details", "Message", "Seen", "PDF"]
    assert "Worse by 6 since 26 Feb 2026 (was 2): a meaningful change" in doctor.details()
    interview = ward.rows(Interview)[-1]
    assert (bool(interview.seen_at), interview.reviewed_at) == (True, None)
    assert audited(ward, "view_result") == 1


@pytest.mark.parametrize("is_hidden", [False, True])
def test_seen_marks_the_result_and_leaves_its_flag_open(ward, doctor, summary, is_hidden):
    if is_hidden:
        hide_details(ward)
    assert doctor.tap("Seen").toast == "Marked as seen. Any alert or message still waits."
    assert [bool(each.reviewed_at) for each in ward.rows(Interview)] == [False, True]
    assert [each.closed_at for each in ward.rows(Alert)] == [None]
    assert audited(ward, "review_result") == 1


@pytest.mark.parametrize("is_hidden", [False, True])
def test_message_reaches_the_patient(ward, doctor, patient, summary, is_hidden):
    if is_hidden:
        hide_details(ward)
    doctor.shown.clear()
    doctor.press(summary.data("Message")).type("I will ring at three.")
    assert "I will ring at three." in patient.everything
    assert "Pain" not in doctor.everything


def test_message_goes_to_the_caregiver_who_wrote_in_the_interview(ward, doctor, patient):
    caregiver = ward.join("P1", "caregiver")
    caregiver.type("/checkin").answer(1).type("We went to the park.").answer(2, 3).finish()
    doctor.tap("Message").type("Good to hear.")
    assert "Good to hear." in caregiver.everything
    assert "Good to hear." not in patient.everything


@pytest.mark.parametrize(
    ("data", "path"),
    [("d:details:2", "interviews/2"), ("d:pdf:1", "patients/1"), ("d:latest:1", "patients/1")],
)
def test_with_details_off_only_a_link_comes(ward, doctor, summary, data, path):
    hide_details(ward)
    doctor.shown.clear()
    assert doctor.press(data).texts == [f"{KEPT_OUT}\n{ward.settings.link(f'/console/{path}')}"]
    assert (doctor.files, ward.rows(Interview)[-1].seen_at) == ([], None)


@pytest.mark.parametrize("is_hidden", [False, True])
def test_nothing_works_for_a_clinician_who_no_longer_has_the_patient(
    ward, doctor, patient, summary, is_hidden
):
    hand_over(ward)
    if is_hidden:
        hide_details(ward)
    doctor.shown.clear()
    for data in (*summary.actions, "d:latest:1", "d:assign:1:stroke"):
        doctor.press(data)
    assert doctor.texts == ["That is not one of your patients."] * 6
    doctor.type("/latest P1", "/assign P1 stroke 2026-03-01")
    assert doctor.texts[6:] == ["There is no patient 'P1'."] * 2
    assert doctor.files == ward.rows(Schedule) == []
    assert ward.rows(Interview)[-1].seen_at is None


@pytest.mark.parametrize(("change", "sent"), [(None, 1), (hide_details, 0), (hand_over, 0)])
def test_a_queued_pdf_is_dropped_if_access_or_the_setting_changes(
    ward, doctor, summary, change, sent, monkeypatch
):
    with monkeypatch.context() as outage:
        outage.setattr(ward, "deliver", lambda: None)
        doctor.tap("PDF")
    assert len(ward.rows(Outbox, Outbox.kind == "file")) == 1
    if change:
        change(ward)
    ward.deliver()
    assert len(doctor.files) == len(ward.rows(Outbox, Outbox.kind == "file")) == sent


def test_latest_gives_the_newest_of_every_questionnaire_and_the_worse_first(ward, doctor, patient):
    assert doctor.type("/latest P1").texts[-1] == "Test Patient (P1) has no result yet."
    store(ward, "phq9", numbered("phq9", *[1] * 8, 0), day=-20)
    store(ward, "sleep", {"sleep": 1}, day=-9)
    store(ward, "sleep", {"sleep": 5}, day=-2)
    store(ward, "sleep", {"sleep": 8}, day=-1, respondent="caregiver")
    assert doctor.type("/latest P1").texts[-1].splitlines() == [
        "Test Patient (P1)",
        "⚠️ Worse: Sleep 1 → 5† (moderate) · the patient · 3 Mar 2026",
        "PHQ-9 8 (mild, item 9: Not at all) · the patient · 13 Feb 2026",
        "Sleep 8 (severe) · a caregiver · 4 Mar 2026",
        "† by the clinic’s rule",
    ]
    assert "Sleep: 8" in doctor.details()


def test_a_protocol_is_started_by_its_button_from_the_day_on_record(ward, doctor):
    ward.enrol("P1", home_since=dt.date(2026, 3, 4))
    doctor.type("/assign P1").tap("Six months after discharge")
    assert "Next on 11 Mar 2026." in doctor.texts[-1]
    assert len(ward.rows(Schedule)) == 1


@pytest.mark.parametrize("is_hidden", [False, True])
@pytest.mark.parametrize(
    ("protocol", "field", "next_on"),
    [("stroke", "home_since", "8 Mar 2026"), ("three_months", "stroke_on", "30 May 2026")],
)
def test_a_protocol_asks_for_a_missing_day_and_keeps_the_typed_one(
    ward, doctor, patient, protocol, field, next_on, is_hidden
):
    if is_hidden:
        hide_details(ward)
    command = f"/assign P1 {protocol}"
    assert f"Give it like this: {command} 2026-03-05" in doctor.type(command).texts[-1]
    assert doctor.type(f"{command} 1/3").texts[-1] == "Write the date like 2026-03-05."
    assert ward.rows(Schedule) == []
    assert f"Next on {next_on}." in doctor.type(f"{command} 2026-03-01").texts[-1]
    assert getattr(ward.rows(Patient)[0], field) == dt.date(2026, 3, 1)


def test_buttons_follow_a_merged_record_but_not_a_hand_over(ward, doctor, patient, summary):
    kept, merged = ward.enrol("P2").id, ward.rows(Patient)[0].id
    with ward.work() as work:
        merging.merge(work, kept, merged)
    doctor.press(summary.data("Message")).type("I will ring you at three.")
    assert "I will ring you at three." in patient.texts[-1]
    assert [each.patient_id for each in doctor.press(summary.data("PDF")).files] == [kept]
    hand_over(ward, "P2")
    assert doctor.press(summary.data("PDF")).texts[-1] == "That is not one of your patients."
