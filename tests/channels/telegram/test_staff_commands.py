import re

from bot.store.people import Patient
from bot.store.records import Alert


def test_a_clinician_enrols_invites_assigns_and_reads_without_a_shell(ward, doctor):
    doctor.type("/enrol", "P7 Test <b>Patient</b>")
    start = re.search(r"/start \w+", doctor.everything)[0]
    doctor.tap("Ask for answers", "Pain")
    ward.phone().type(start).answer(6).finish()
    doctor.shown.clear()
    doctor.type("/patients").tap("Test <b>Patient</b> (P7)", "Latest result")
    assert "Pain 6 (moderate)" in doctor.texts[-1]
    assert "Test &lt;b&gt;Patient&lt;/b&gt;" in doctor.shown[-1].html


def test_a_clinician_sees_only_their_own_patients(ward, patient):
    other = ward.clinician("other", is_admin=True)
    other.type("/patients", "/latest P1", "/assign P1 pain", "/invite P1", "/assess P1 barthel")
    for data in ("d:latest:1", "d:invite:1", "d:assess:1:barthel", "d:patient:1", "1:open"):
        other.press(data)
    assert "Test Patient" not in other.everything
    assert other.texts[1:5] == ["There is no patient 'P1'."] * 4


def test_a_patient_cannot_use_the_desk(ward, patient):
    patient.type("/enrol P9").press("d:invite:1")
    assert len(ward.rows(Patient)) == 1
    assert patient.toast == "That button no longer works."


def test_mistakes_are_named_and_garbled_buttons_are_harmless(doctor, patient):
    assert "Unknown flow 'phq10'" in doctor.type("/assign P1 phq10").texts[-1]
    for data in (
        "",
        "d",
        "d:",
        "d:latest:x",
        "d:latest:" + "9" * 30,
        "d:page:1",
        "d:language:0:fr",
    ):
        assert doctor.press(data).texts[-1] == "That button no longer works."


def test_the_list_is_paged_and_searched(ward, doctor):
    for number in range(12):
        ward.enrol(f"P{number:02}", name="Test 100%" if number == 3 else "")
    assert doctor.type("/patients").tap("More").screen.labels == ["P01", "P00"]
    assert doctor.type("/patients %").screen.labels == ["Test 100% (P03)"]


def test_the_clinician_confirms_or_overrides_the_patients_ratings(ward, doctor, patient):
    patient.tap("Start a check-in").answer(4, 6, 2).finish()
    ward.assign("P1", "icf17")
    assert "4 out of 10 (from the patient, 5 Mar 2026)" in patient.forward().screen.text
    patient.tap("Keep these answers").finish()
    doctor.tap("Assess: ICF-RS-17", "Go through each")
    while "Send" not in doctor.screen.labels:
        if "Keep that answer" not in doctor.screen.labels:
            doctor.tap("Skip")
        else:
            doctor.tap(8 if "6 out of 10" in doctor.screen.text else "Keep that answer")
    doctor.tap("Send")
    result = ward.results()[-1]
    sources = {
        item.icf: (result.values[item.id], result.source(item))
        for item in result.items
        if result.values[item.id] is not None
    }
    assert sources == {"b134": (4, "patient"), "b152": (2, "patient"), "b280": (8, "clinician")}
    assert "b134 4*, b152 2*" in doctor.details()


def test_a_rating_past_the_recall_period_is_not_offered(ward, doctor, patient):
    patient.tap("Start a check-in").answer(4, 6, 2).finish()
    ward.wait(days=2, minutes=5)
    assert "Already answered" not in doctor.type("/assess P1 icf17").screen.text


def test_the_clinician_is_asked_only_the_rest_of_icf30(ward, doctor, patient):
    ward.assign("P1", "icf30")
    patient.to_question()
    while patient.is_at_question:
        patient.forward()
    patient.finish()
    doctor.type("/assess P1 icf30").tap("Keep these answers")
    asked = []
    while "Send" not in doctor.screen.labels:
        asked.append(re.search(r"(\d+)/30", doctor.screen.text)[1])
        doctor.tap("Done: none of these" if "☐" in doctor.screen.labels[0] else 0)
    assert asked == ["13", "16", "20", "21"]
    assert "30 of 30" in doctor.tap("Send").details()


def test_what_a_clinician_types_during_an_assessment_is_kept_as_a_note(ward, doctor, patient):
    doctor.type("/assess P1 barthel").to_question().forward().type("uses a plate guard")
    assert "kept as a note" in doctor.texts[-2]
    assert "uses a plate guard" in doctor.type("/stop").everything


def test_a_clinician_who_is_a_caregiver_is_heard_past_an_open_prompt(ward, doctor, patient):
    ward.join("P1", "caregiver", doctor).type("/enrol", "Dad says he wants to kill himself")
    assert "URGENT" in doctor.everything
    assert "Invitation" not in doctor.everything


def test_a_request_does_not_turn_a_closing_note_into_another_patients(ward, doctor, patient):
    ward.enrol("P2")
    ward.join("P2", "caregiver", doctor)
    patient.type("I want to kill myself")
    doctor.tap("Acknowledge", "Close with a note")
    ward.assign("P2", "pain")
    doctor.type("He wants to kill himself; seen today")
    assert [(each.patient_id, bool(each.closed_at)) for each in ward.rows(Alert)] == [(1, True)]
