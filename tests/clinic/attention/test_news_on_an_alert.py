"""What comes in while an alert is open stands on it, and reaches whoever has it in hand."""

import pytest

from bot.clinic import people
from bot.clinic.accounts import patients, preferences
from bot.clinic.background import recordings
from bot.clinic.interviews import outside, voice_messages
from bot.clinic.interviews.rescue import rescue
from bot.conversation.events import Attachment, Heard, NoteLeft, Voice
from bot.store.people import Conversation
from bot.store.records import Alert, Note, Recording
from tests.channels.web.forms import Browser

ALONE = "I am by myself"
DANGER = "I want to kill myself"
NEW = "Not closed: there is something new"


@pytest.fixture
def backup(ward, doctor, patient):
    """Has acknowledged an escalated alert at item 9, whose safety replies were both yes."""
    phone = ward.clinician("backup")
    with ward.work() as work:
        preferences.set_preferences(work, people.clinician_called(work, "doctor"), backup="backup")
    ward.assign("P1", "phq9")
    patient.answer(*[0] * 8, 2).tap("Yes", "Yes")
    ward.wait(minutes=31)
    phone.tap("Acknowledge")
    return phone


@pytest.fixture
def console(ward, backup):
    browser = Browser(ward).signed_in("backup")
    browser.open("/console/alerts/1")
    return browser


def test_the_answer_to_the_backups_question_reaches_them_and_stands_on_the_alert(
    ward, doctor, patient, backup, console
):
    assert "Someone with them: Yes" in console.page.text
    console.press("Send the message", text="Where are you now?")
    patient.type(ALONE)
    page = console.open("/console/alerts/1")
    for shown in (backup.texts[-1], doctor.texts[-1], page.text):
        assert ALONE in shown
        assert "Someone with them: Yes" not in shown
        assert "Safe right now: answered “Yes”, which may be out of date" in shown
    assert "New since the alert: 1" in console.open("/console").text
    assert doctor.everything.count(ALONE) == 1
    assert "Mark as handled" not in backup.screen.labels
    doctor.tap("Mark as handled")
    assert ward.rows(Note)[-1].handled_at


def test_a_caregivers_message_and_one_from_outside_the_chat_go_too(ward, backup):
    ward.join(role="caregiver").type("He has gone out")
    assert "He has gone out" in backup.texts[-1]
    with ward.work() as work:
        note = NoteLeft("text", ALONE, pressing=True)
        outside.leave_note(work, work.get(Conversation, 1), note, "wechat")
    ward.deliver()
    assert ALONE in backup.texts[-1]


@pytest.mark.parametrize("is_in_the_chat", [True, False])
def test_further_words_of_danger_reach_the_backup_though_they_raise_another_alert(
    ward, doctor, patient, backup, console, is_in_the_chat
):
    if is_in_the_chat:
        patient.type(DANGER)
    else:
        ward.clock.advance(seconds=5)
        with ward.work() as work:
            rescue(work, work.get(Conversation, 1), DANGER, "en")
        ward.deliver()
    assert [alert.escalated_at is None for alert in ward.rows(Alert)] == [False, True]
    assert backup.everything.count(DANGER) == doctor.everything.count(DANGER) == 1
    page = console.press("Close the alert", note="All is well")
    assert NEW in page.text
    assert DANGER in page.text


def test_a_voice_message_goes_at_once_and_its_transcript_when_it_comes(
    ward, patient, backup, console, monkeypatch
):
    monkeypatch.setattr(voice_messages, "what_is_missing", lambda _folder: None)
    patient.send(Attachment("voice", voice=Voice(b"OggS and so on")))
    assert "A voice message was sent" in backup.texts[-1]
    console.open("/console/alerts/1")
    ward.clock.advance(seconds=20)
    with ward.work() as work:
        recordings.transcribed(work, ward.rows(Recording)[0].id, Heard(ALONE, ALONE))
    ward.deliver()
    assert ALONE in backup.texts[-1]
    page = console.press("Close the alert", note="All is well")
    assert NEW in page.text
    assert ALONE in page.text


def test_the_console_does_not_close_an_alert_over_a_new_message(ward, patient, console):
    patient.type(ALONE)
    page = console.press("Close the alert", note="All is well")
    assert NEW in page.text
    assert "All is well" in page.text
    assert ward.rows(Alert)[0].closed_at is None
    console.press("Close the alert", note="Sent her son")
    assert ward.rows(Alert)[0].closing_note == "Sent her son"


@pytest.mark.parametrize("has_news", [False, True])
def test_a_form_without_a_revision_is_warned_only_of_something_new(
    ward, patient, console, has_news
):
    if has_news:
        patient.type(ALONE)
        assert NEW in console.press("Close the alert", note="Rang", revision="").text
    console.press("Close the alert", note="Rang", revision="")
    assert ward.rows(Alert)[0].closed_at


def test_telegram_does_not_close_an_alert_over_a_new_message(ward, patient, backup):
    backup.tap("Close with a note")
    patient.type(ALONE)
    assert NEW in backup.type("All is well").texts[-1]
    assert ward.rows(Alert)[0].closed_at is None
    backup.tap("Close with a note")
    assert "read what has come in" in backup.texts[-2]
    assert ALONE in backup.texts[-2]
    backup.type("Sent her son")
    assert ward.rows(Alert)[0].closing_note == "Sent her son"


def test_what_comes_after_the_closing_is_not_the_backups(ward, doctor, patient, backup, console):
    console.press("Close the alert", note="Rang")
    patient.type(ALONE, DANGER)
    for shown in (backup.everything, console.open("/console/alerts/1").text):
        assert ALONE not in shown
        assert DANGER not in shown
    assert DANGER in doctor.everything


def test_a_notice_quotes_the_latest_messages_and_counts_the_rest(patient, backup, console):
    patient.type(*(f"Thought {letter} of mine" for letter in "ABCDEFG"))
    assert "Showing 5 of 7." in backup.texts[-1]
    assert "Thought G" in backup.texts[-1]
    assert "Thought A" in console.open("/console/alerts/1").text


def test_a_colleague_who_wrote_by_command_gets_the_answer_though_it_repeats_the_alerts_words(
    ward, doctor, patient
):
    colleague = ward.clinician("colleague")
    with ward.work() as work:
        record = people.patient_called(work, "P1")
        patients.share(work, record, people.clinician_called(work, "colleague"))
    ward.assign("P1", "phq9")
    patient.answer(*[0] * 8).type("most nights").tap(2, "Yes", "Yes").finish()
    doctor.type("/alerts").tap("Acknowledge")
    colleague.type("/message P1 How often are you alone?")
    patient.type("most nights")
    assert "“most nights”" in colleague.texts[-1].partition("Since the alert")[2]
