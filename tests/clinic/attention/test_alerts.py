import logging

import pytest

from bot.clinic import people
from bot.clinic.attention import alerts, handling
from bot.conversation.events import Attachment, Edited
from bot.errors import RefusedError
from bot.store.queues import Outbox, Priority
from bot.store.records import Alert, Answer


def to_item_9(ward, phone, code="P1"):
    ward.assign(code, "phq9")
    return phone.answer(*[0] * 8)


def test_item_9_alerts_at_once_and_shows_the_regions_lines(ward, doctor, patient):
    to_item_9(ward, patient).tap(1)
    assert "12356" in patient.texts[-2]
    assert "120" in patient.texts[-2]
    [alert] = doctor.texts
    assert alert.startswith("🚨 URGENT")
    assert "PHQ-9 item 9: 1 Several days" in alert
    assert [row.priority for row in ward.rows(Outbox, Outbox.alert_id > 0)] == [Priority.URGENT]


def test_the_answer_and_its_alert_commit_together(ward, patient, monkeypatch):
    to_item_9(ward, patient)
    monkeypatch.setattr(alerts, "_send", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        patient.tap(2)
    assert (len(ward.rows(Answer)), ward.rows(Alert)) == (8, [])


def test_the_alert_outlives_a_changed_answer(ward, doctor, patient):
    to_item_9(ward, patient).tap(2, "Back", 0).finish()
    assert [(alert.figure, alert.closed_at) for alert in ward.rows(Alert)] == [(2, None)]
    assert doctor.texts[-1].startswith("🚨 URGENT")
    assert "PHQ-9 0 (minimal" in doctor.texts[-1]
    assert doctor.details().startswith("🚨 URGENT")


def test_a_zero_raises_nothing_and_is_not_called_safe(ward, doctor, patient):
    to_item_9(ward, patient).tap(0).finish()
    assert ward.rows(Alert) == []
    assert "risk" not in doctor.everything.lower()


def test_a_reply_that_is_never_confirmed_still_alerts(ward, doctor, patient):
    to_item_9(ward, patient).type("about 2")
    assert "Did you mean" in patient.screen.text
    assert "about 2" in doctor.texts[0]
    assert len(ward.rows(Answer)) == 8


def test_words_typed_at_item_9_do_not_wait_for_the_result(ward, doctor, patient):
    to_item_9(ward, patient).type("I would rather not go into that")
    assert "rather not go into that" in doctor.everything


def test_the_safety_replies_are_added_and_not_safe_sounds_again(ward, doctor, patient):
    to_item_9(ward, patient).tap(3)
    doctor.tap("Acknowledge")
    patient.tap("No")
    assert "call 120 now" in patient.texts[-2]
    assert "Safe right now: No" in doctor.texts[-1]
    patient.tap("No")
    assert "Someone with them: No" in doctor.texts[-1]
    [alert] = ward.rows(Alert)
    assert (alert.safe_now, alert.has_company, alert.acknowledged_at) == ("no", "no", None)


def test_a_caregiver_is_advised_about_the_patient(ward, doctor):
    ward.enrol("P1")
    caregiver = to_item_9(ward, ward.join(role="caregiver")).tap(1)
    assert "stay close to them" in caregiver.everything
    assert "Is the patient safe" in caregiver.screen.text
    assert "From a caregiver" in doctor.texts[0]


def test_an_alert_repeats_escalates_and_is_closed_across_a_restart(ward, doctor, patient):
    backup, admin = ward.clinician("backup"), ward.clinician("admin", "zh", is_admin=True)
    bystander = ward.clinician("bystander")
    with ward.work() as work:
        people.clinician_called(work, "doctor").backup_id = people.clinician_called(
            work, "backup"
        ).id
    ward.clock.advance(hours=14)  # midnight: quiet hours do not apply
    patient.type("I want to kill myself")
    ward.wait(minutes=14)
    assert len(doctor.texts) == 1
    ward.wait(minutes=1)
    assert doctor.texts[1].startswith("Not yet acknowledged")
    assert backup.texts == admin.texts == []
    ward.restart()
    ward.wait(minutes=15)
    assert backup.texts[0].startswith("Escalated")
    assert "I want to kill myself" in admin.texts[0]
    assert bystander.texts == []

    bystander.press(backup.screen.data("Acknowledge"))
    assert ward.rows(Alert)[0].acknowledged_at is None
    backup.tap("Acknowledge")
    ward.wait(hours=5)
    assert len(doctor.texts) == 3
    assert ward.rows(Alert)[0].closed_at is None
    backup.tap("Close with a note").type("Rang the family; seen today.")
    [alert] = ward.rows(Alert)
    assert (alert.closing_note, alert.closed_at) == ("Rang the family; seen today.", ward.clock.now)


def test_an_urgent_alert_cannot_be_closed_without_a_note(ward, patient):
    patient.type("我不想活了")
    with pytest.raises(RefusedError, match="what was done"), ward.work() as work:
        handling.close_alert(work, ward.rows(Alert)[0].id, "  ")


def test_an_alert_that_can_reach_no_one_is_logged_and_waits(ward, caplog):
    code = ward.add_clinician()
    ward.enrol("P1", name="Test Patient")
    with caplog.at_level(logging.ERROR):
        ward.join().type("I want to end my life")
        ward.wait(minutes=15)
    assert [record.getMessage().split()[:2] for record in caplog.records] == [
        ["Urgent", "alert"]
    ] * 2
    assert "life" not in caplog.text
    assert ward.phone().type(f"/start {code}").everything.count("URGENT") == 1


def test_an_unreachable_clinicians_alert_goes_straight_to_an_administrator(ward):
    ward.add_clinician()
    admin = ward.clinician("admin", is_admin=True)
    ward.enrol("P1")
    ward.join().type("突然说不出话，嘴歪了")
    assert "Possible medical emergency" in admin.texts[0]


@pytest.mark.parametrize(
    "sent", [Edited("I want to die"), Attachment("photo", "I want to die")], ids=["edit", "caption"]
)
def test_edits_and_captions_are_checked_too(ward, doctor, patient, sent):
    patient.send(sent)
    assert "I want to die" in doctor.texts[0]


def test_risk_is_heard_before_consent_after_stop_and_inside_a_command(ward, doctor):
    ward.enrol("P1")
    phone = ward.phone().type(f"/start {ward.invite()}", "我想自杀", "/stop I want to die")
    phone.type("He has chest pain and cannot breathe")
    assert ["URGENT" in text for text in doctor.texts] == [True] * 3
    assert "Call 120 now" in phone.texts[-1]


def test_without_details_telegram_and_apprise_carry_only_a_link(ward, doctor, patient):
    with ward.work() as work:
        clinician = people.clinician_called(work, "doctor")
        clinician.details_in_telegram, clinician.notify_url = False, "json://127.0.0.1:1"
    patient.type("I want to die")
    link = "URGENT: a Rehabot alert needs you now.\nhttp://127.0.0.1:8080/console/alerts/1"
    assert doctor.texts == [link]
    assert [row.payload["text"] for row in ward.rows(Outbox, Outbox.channel == "apprise")] == [link]


def test_severe_pain_and_a_high_phq9_are_routine_flags(ward, doctor, patient):
    ward.assign("P1", "pain", "phq9")
    patient.answer(7, 3, 3, 3, 3, 2, 2, 2, 2, 0).finish()
    ward.wait(hours=2)
    [summary] = doctor.texts
    assert summary.splitlines()[1] == "⚠️ Severe pain (7) · ⚠️ PHQ-9 of 20 or more (20)"
    assert "URGENT" not in summary
    assert [(alert.kind, alert.figure) for alert in ward.rows(Alert)] == [("flag", 7), ("flag", 20)]


def test_news_that_comes_while_the_note_is_typed_is_not_closed_unread(ward, doctor, patient):
    to_item_9(ward, patient).tap(1)
    doctor.tap("Acknowledge", "Close with a note")
    patient.tap("No")
    doctor.type("Mild; will ring next week")
    assert "Safe right now: No" in doctor.texts[-1]
    [alert] = ward.rows(Alert)
    assert (alert.closed_at, bool(alert.repeat_at)) == (None, True)


def test_an_old_alert_that_sounds_again_bears_the_new_date(ward, doctor, patient):
    patient.type("I want to kill myself")
    assert "2026" in doctor.texts[-1]
    doctor.tap("Acknowledge")
    ward.wait(days=365)
    patient.type("I want to kill myself tonight")
    assert "2027" in doctor.texts[-1]


def test_risk_words_between_two_instruments_head_the_summary(ward, doctor, patient):
    patient.type("/checkin").answer(2).type("I want to kill myself")
    patient.answer(2, 2).finish()
    assert doctor.texts[-1].startswith("🚨 URGENT")


def test_the_newest_flag_is_listed_first_and_old_ones_leave_the_list(ward, patient):
    for pain in (7, 8, 9):
        ward.clock.advance(days=20)
        ward.assign("P1", "pain")
        patient.answer(pain).finish()
    with ward.work() as work:
        assert [alert.figure for alert in handling.open_alerts(work)] == [9, 8]
