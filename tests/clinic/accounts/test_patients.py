from contextlib import contextmanager

import pytest

from bot.clinic import people
from bot.clinic.accounts import patients, sessions, staff
from bot.clinic.attention import handling
from bot.clinic.background.timers import run_timers
from bot.clinic.follow_up import assignments, bedside, invitations, schedules
from bot.errors import RefusedError
from bot.store.people import Clinician, Conversation, Patient, Share
from bot.store.records import Assignment, Interview, Note, Schedule


@contextmanager
def acting(ward, handle="doctor"):
    with ward.work() as work:
        work.actor = people.clinician_called(work, handle)
        yield work, work.get(Patient, 1)


def test_discharge_ends_access_requests_schedules_and_invitations_and_keeps_answers(ward, patient):
    unused = ward.invite(role="caregiver")
    ward.assign("P1", "phq9")
    patient.answer(2)
    with acting(ward) as (work, p1):
        schedules.repeat(work, p1, ["pain"], "1w", None)
        patients.discharge(work, p1)
    with acting(ward) as (work, p1):
        patients.readmit(work, p1)
        assert people.respondents_of(work, p1) == []
        with pytest.raises(RefusedError):
            invitations.valid_invitation(work, unused)
    assert {each.status for each in ward.rows(Assignment)} == {"cancelled"}
    assert [each.next_at for each in ward.rows(Schedule)] == [None]
    assert [(each.status, each.answers) for each in ward.results()] == [
        ("incomplete", {"phq9_1": "2"})
    ]


def test_handing_over_sounds_an_open_alert_for_the_successor_and_ends_an_assessment(ward, patient):
    successor = ward.clinician("other")
    patient.type("I want to kill myself")
    with acting(ward) as (work, p1):
        assessment = assignments.assess(work, p1, ["barthel"], "web")
        patients.hand_over(work, p1, people.clinician_called(work, "other"))
    ward.wait(seconds=1)
    assert "kill myself" in successor.everything
    assert assessment.revoked_at
    assert [each.status for each in ward.rows(Assignment)] == ["cancelled"]


def test_the_successor_gets_what_had_not_reached_the_last_clinician_and_no_more(ward):
    ward.add_clinician()  # who never links Telegram
    successor = ward.clinician("other")
    ward.enrol("P1")
    patient = ward.join()
    for flow, rating in (("sleep", 2), ("pain", 5)):
        ward.assign("P1", flow)
        patient.answer(rating).finish()
    patient.type("The new walking frame has come.")
    with acting(ward) as (work, p1):
        work.get(Interview, 1).seen_at = work.now
        patients.hand_over(work, p1, people.clinician_called(work, "other"))
    ward.deliver()
    summary, message = successor.texts
    assert "Pain 5" in summary
    assert "walking frame" in message


def test_a_hand_over_sends_the_last_clinician_nothing_even_of_their_own_assessment(ward, doctor):
    successor = ward.clinician("other")
    ward.enrol("P1")
    doctor.type("/assess P1 barthel").to_question().forward()
    ward.clock.advance(hours=2)
    run_timers(ward.clinic)  # which queues the summary so far
    doctor.shown.clear()
    with acting(ward) as (work, p1):
        patients.hand_over(work, p1, people.clinician_called(work, "other"))
    ward.deliver()
    assert "Barthel" in successor.everything
    assert doctor.texts == []


def test_a_hand_over_repeats_nothing_that_was_delivered(ward, doctor, patient):
    successor = ward.clinician("other")
    ward.assign("P1", "pain")
    patient.answer(5).finish().type("The new walking frame has come.")
    with acting(ward) as (work, p1):
        patients.hand_over(work, p1, people.clinician_called(work, "other"))
    ward.deliver()
    assert (len(doctor.texts), successor.texts) == (2, [])


def test_after_a_discharge_words_of_danger_still_alert_and_other_words_are_not_kept(
    ward, doctor, patient
):
    with acting(ward) as (work, p1):
        patients.discharge(work, p1)
    patient.type("Thank you all.")
    assert (doctor.texts, ward.rows(Note)) == ([], [])
    patient.type("I want to kill myself")
    assert "12356" in patient.texts[-1]
    assert "kill myself" in doctor.texts[0]
    with acting(ward) as (work, p1):
        assert [each.kind for each in handling.open_alerts(work)] == ["self_harm"]


def test_a_colleague_may_leave_a_shared_patient_but_not_pass_them_on(ward, patient):
    ward.add_clinician("other")
    with acting(ward) as (work, p1):
        for _ in range(2):
            patients.share(work, p1, people.clinician_called(work, "other"))
    with acting(ward, "other") as (work, p1):
        assessment = assignments.assess(work, p1, ["barthel"], "web")
        for change in (patients.share, patients.hand_over):
            with pytest.raises(RefusedError, match="own clinician"):
                change(work, p1, work.actor)
        patients.unshare(work, p1, work.actor)
    assert (ward.rows(Share), bool(assessment.revoked_at)) == ([], True)


def test_inviting_again_never_opens_another_clinicians_patient_or_a_clinicians_chat(ward, doctor):
    other = ward.clinician("other")
    ward.enrol("P1")
    ward.enrol("P2", "other")
    ward.join("P2", "caregiver", ward.join("P1", "caregiver"))
    ward.join("P1", "caregiver", other)
    with acting(ward) as (work, p1):
        of_two, of_a_clinician = people.respondents_of(work, p1)
        for conversation in (of_two, of_a_clinician):
            with pytest.raises(RefusedError, match="not for your patients alone"):
                patients.invite_respondent_again(work, conversation)


def test_deactivating_passes_on_patients_and_no_one_removes_their_own_access(ward, patient):
    ward.add_clinician("chief", is_admin=True)
    with acting(ward, "chief") as (work, _p1):
        leaver, chief = people.clinician_called(work, "doctor"), work.actor
        chief.backup_id = leaver.id
        with pytest.raises(RefusedError, match="another administrator"):
            staff.edit_colleague(work, chief, "", is_admin=False)
        with pytest.raises(RefusedError, match="another administrator"):
            staff.deactivate(work, chief, leaver)
        with pytest.raises(RefusedError, match="who takes over"):
            staff.deactivate(work, leaver, leaver)
        staff.deactivate(work, leaver, chief)
    assert ward.rows(Patient)[0].clinician_id == chief.id
    assert [(c.active, c.backup_id) for c in ward.rows(Clinician)] == [(False, None), (True, None)]


def test_a_bedside_visit_that_no_one_ends_is_revoked_with_its_session(ward, doctor):
    ward.enrol("P1")
    with acting(ward) as (work, p1):
        token = sessions.open_session(work, "console", work.actor.person_id)
        session = sessions.find_session(work, "console", token)
        bedside.begin_visit(work, session, p1, "patient", ["fss"])
        sessions.renew_token(work, session)
    ward.wait(hours=1)
    assert ward.rows(Conversation)[0].revoked_at is None
    ward.wait(hours=3)
    assert ward.rows(Conversation)[0].revoked_at
    assert [each.status for each in ward.rows(Assignment)] == ["cancelled"]
