"""A clinician writes back from Telegram, and a message waits until someone deals with it."""

import pytest
from typer.testing import CliRunner

from bot.cli.main import app
from bot.clinic import people
from bot.clinic.accounts.erasure import erase
from bot.clinic.attention import log
from bot.clinic.background.delivery import Outcome, next_parcels, settle
from bot.clinic.data.own_data import own_data
from bot.clinic.follow_up import clinician_replies, reminders
from bot.conversation.events import Attachment
from bot.errors import RefusedError
from bot.store.people import Conversation, Patient
from bot.store.queues import Priority
from bot.store.records import Alert, Answer, LogEntry, Note, Reply

MARKUP = "<b>Sit</b> him **up** & <a href='x'>wait</a> {name}"
QUESTION = "which exercises are best for his hand?"


def write(ward, text="Hello", role="patient"):
    with ward.work() as work:
        work.actor = people.clinician_called(work, "doctor")
        for reader in clinician_replies.readers_in_role(
            work, people.patient_called(work, "P1"), role
        ):
            clinician_replies.send(work, reader, text)


def send_next(ward, status="sent"):
    """One round of the real sender's two transactions. With no status, it dies between them."""
    with ward.work(read_only=True) as work:
        parcels = next_parcels(work, "telegram", {}, Priority.COSMETIC, 10)
    if status:
        outcome = Outcome(status, at=ward.clock.now)
        with ward.work() as work:
            settle(work, [(each, each.instead or outcome) for each in parcels], work.now)
    return [each.row.payload["text"] for each in parcels if each.instead is None]


def waiting(ward):
    return [note.text for note in ward.rows(Note) if note.handled_at is None]


def test_a_reply_leaves_an_open_question_as_it_was(ward, doctor, patient):
    ward.assign("P1", "pain")
    question = patient.to_question().screen
    doctor.type(f"/message P1 {MARKUP}")
    assert patient.texts[-1] == (
        f"doctor from your care team writes:\n\n{MARKUP}\n\n"
        "No one watches this chat live. In an emergency, call 120."
    )
    assert patient.shown[-1].html.count("<") == 2
    assert patient.screen is question
    patient.tap(4)
    assert [answer.code for answer in ward.rows(Answer)] == ["4"]


@pytest.mark.parametrize(("then", "stored"), [("yes", ["3"]), ("no", [])])
def test_a_number_typed_after_a_reply_is_passed_on(ward, doctor, patient, then, stored):
    ward.assign("P1", "pain")
    patient.to_question()
    write(ward, "How many tablets are left?")
    patient.type("3")
    assert (waiting(ward), ward.rows(Answer)) == (["3"], [])
    patient.type(then)
    assert [answer.code for answer in ward.rows(Answer)] == stored


def test_a_yes_to_the_clinician_does_not_say_that_they_are_safe(ward, doctor, patient):
    ward.assign("P1", "phq9")
    patient.answer(*[0] * 8)
    write(ward, "Take your time")
    patient.type("2")
    [alert] = ward.rows(Alert, Alert.kind == "self_harm")  # before any confirmation
    patient.tap("Yes")
    write(ward, "Do you have the tablets with you?")
    patient.type("yes")
    assert (ward.rows(Alert, Alert.id == alert.id)[0].safe_now, waiting(ward)) == (None, ["yes"])
    assert "safe right now" in patient.texts[-1]
    patient.type("yes")
    assert ward.rows(Alert, Alert.id == alert.id)[0].safe_now == "yes"


@pytest.mark.parametrize("text", ["yes", "1", "好的", "no"])
def test_a_short_reply_with_no_question_open_is_a_message(ward, doctor, patient, text):
    write(ward, "Shall I ring at one?")
    patient.type(text)
    assert waiting(ward) == [text]


def test_a_reply_outlives_a_restart_and_is_delivered_once(ward, doctor, patient):
    write(ward)
    ward.restart()
    assert len(send_next(ward, None)) == 1
    ward.restart()
    assert ward.rows(Reply)[0].delivered_at is None
    assert [len(send_next(ward)), len(send_next(ward))] == [1, 0]
    assert ward.rows(Reply)[0].delivered_at == ward.clock.now


def test_a_reply_to_a_blocked_chat_is_passed_on(ward, doctor, patient):
    write(ward)
    send_next(ward, "blocked")
    with ward.work() as work:
        [listed] = reminders.to_pass_on(work)
        assert reminders.relay_reminder(work, listed.conversation.id).startswith("You have a reply")
    assert "Hello" in patient.type("/help").everything


def test_the_button_answers_what_its_notice_held_and_nothing_newer(ward, doctor, patient):
    patient.type(QUESTION)
    doctor.tap("Reply…")
    assert "P1" in doctor.texts[-1]
    patient.type("and on tea")
    doctor.type("I will ring you")
    assert "I will ring you" in patient.texts[-1]
    assert waiting(ward) == ["and on tea"]
    doctor.tap("Mark as handled")
    assert waiting(ward) == []


@pytest.mark.parametrize("cause", ["time", "another patient"])
def test_the_prompt_lapses(ward, doctor, patient, cause):
    ward.enrol("P2")
    other = ward.join("P2")
    patient.type(QUESTION)
    doctor.tap("Reply…")
    if cause == "time":
        ward.wait(minutes=31)
    else:
        other.type("may I drive again?")
    doctor.type("Yes, go ahead")
    assert "not sent" in doctor.texts[-1]
    assert "P1" in doctor.texts[-1]
    assert ward.rows(Reply) == []


def test_a_reply_to_an_alert_leaves_it_sounding(ward, doctor, patient):
    patient.type("I want to kill myself")
    doctor.tap("Reply…").type("I am ringing you now")
    assert "I am ringing you now" in patient.texts[-1]
    assert waiting(ward) == []
    ward.wait(minutes=16)
    assert "Not yet acknowledged" in doctor.texts[-1]


def test_answering_a_message_to_read_soon_counts_as_reading_it(ward, doctor, patient):
    patient.type("he chokes on water, what do we do?")
    doctor.tap("Reply…").type("I will ring you")
    assert [(alert.kind, alert.repeat_at) for alert in ward.rows(Alert)] == [("read_soon", None)]


def test_someone_who_answers_for_two_is_told_which_is_meant(ward, doctor, patient):
    ward.enrol("P2", name="Second")
    carer = ward.join("P2", "caregiver", ward.join("P1", "caregiver"))
    doctor.type("/message P1").tap("To a caregiver").type("How is he?")
    assert "Second" not in carer.texts[-1]
    assert "How is he?" not in patient.everything
    carer.forward().type("much better than before")
    assert ward.rows(Note)[-1].patient_id == ward.rows(Patient)[0].id


def test_a_message_goes_to_the_backup_after_twelve_waking_hours(ward, doctor, patient):
    backup, stranger = ward.clinician("backup"), ward.clinician("chief", is_admin=True)
    with ward.work() as work:
        own, other = (people.clinician_called(work, each) for each in ("doctor", "backup"))
        own.backup_id = other.id
    patient.type(QUESTION).send(Attachment("voice"))
    button = doctor.screen.data("Reply…")
    assert "not one of your" in backup.press(button).texts[-1]
    ward.wait(hours=12)
    assert QUESTION not in backup.everything
    for _ in range(3):
        ward.wait(hours=12)
    assert backup.everything.count(QUESTION) == 1
    assert "not one of your" in stranger.press(button).everything
    assert QUESTION not in stranger.everything
    backup.tap("Reply…").type("I stand in today")
    assert patient.texts[-1].startswith("backup from")
    assert waiting(ward) == []


@pytest.mark.parametrize(
    ("text", "role", "cause"),
    [
        (" \0", "patient", "write the"),
        ("x" * 2001, "patient", "2000"),
        ("x", "caregiver", "No care"),
    ],
    ids=["empty", "long", "no reader"],
)
def test_a_refusal_names_its_cause(ward, doctor, patient, text, role, cause):
    with pytest.raises(RefusedError, match=cause):
        write(ward, text, role)


def test_replies_are_in_the_persons_copy_and_go_with_an_erasure(ward, doctor, patient):
    write(ward)
    with ward.work() as work:
        log.record(work, people.patient_called(work, "P1"), "note", "for staff alone")
        copy = own_data(work, work.get(Conversation, ward.rows(Reply)[0].conversation_id))[1]
    assert b"Hello" in copy
    assert b"staff alone" not in copy
    with ward.work() as work:
        erase(work, "P1")
    assert ward.rows(Reply) == ward.rows(LogEntry) == []


def test_the_command_writes_only_to_the_clinicians_own_patient(ward, doctor, patient):
    ward.add_clinician("other")
    env = {"DATABASE_URL": ward.settings.database_url.get_secret_value()}
    done = [
        CliRunner().invoke(app, ["message", "P1", MARKUP, "--clinician", handle], env=env)
        for handle in ("other", "doctor")
    ]
    assert [each.exit_code for each in done] == [1, 0]
    assert [reply.text for reply in ward.rows(Reply)] == [MARKUP]
