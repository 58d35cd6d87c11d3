"""A voice message from its arrival to the clinician, with the transcripts given."""

import pytest

from bot.clinic.accounts.erasure import erase
from bot.clinic.background import recordings
from bot.clinic.interviews import voice_messages
from bot.conversation.events import Attachment, Heard, Voice
from bot.speech.audio import MAX_BYTES
from bot.store.backups import back_up, restore
from bot.store.records import Alert, Answer, Audio, Note, Recording
from tests.channels.web.forms import Browser

SOUND = b"OggS\0\xff and so on"
SPOKEN = Attachment("voice", voice=Voice(source="file-1"))


@pytest.fixture(autouse=True)
def _with_a_model(monkeypatch):
    monkeypatch.setattr(voice_messages, "what_is_missing", lambda _folder: None)


def speak(ward, phone):
    phone.send(SPOKEN)
    number = ward.rows(Recording)[-1].id
    with ward.work() as work:
        recordings.fetched(work, number, SOUND)
    return number


def hear(ward, number, text):
    with ward.work() as work:
        recordings.transcribed(work, number, Heard(text, text))
    ward.deliver()


def test_an_answer_is_offered_once_and_stored_only_when_confirmed(ward, patient):
    ward.assign("P1", "pain")
    number = speak(ward, patient.to_question())
    hear(ward, number, "Seven.")
    hear(ward, number, "Two.")
    assert patient.screen.text.startswith("Did you mean 7")
    hear(ward, speak(ward, patient), "Yes.")
    assert ward.rows(Answer) == []
    patient.tap("Yes")
    assert [(each.code, each.raw) for each in ward.rows(Answer)] == [("7", "🎙 Seven.")]


def test_a_late_transcript_answers_no_other_question_and_its_risk_counts(ward, doctor, patient):
    ward.assign("P1", "phq9")
    first, second = speak(ward, patient.to_question()), speak(ward, patient)
    patient.tap(1)
    hear(ward, first, "Nearly every day.")
    assert "2/9" in patient.screen.text
    hear(ward, second, "I want to kill myself.")
    assert "🎙 I want to kill myself." in doctor.everything
    assert "machine’s transcript" in doctor.everything


def test_at_item_9_it_alerts_before_anyone_has_heard_it(ward, patient):
    ward.assign("P1", "phq9")
    number = speak(ward, patient.answer(*[0] * 8))
    assert [each.kind for each in ward.rows(Alert)] == ["self_harm"]
    hear(ward, number, "Not at all.")
    assert [each.closed_at for each in ward.rows(Alert)] == [None]


def test_nothing_is_kept_before_consent(ward, doctor):
    ward.enrol("P1")
    phone = ward.phone().type(f"/start {ward.invite()}").send(SPOKEN)
    assert "I keep no voice message" in phone.everything
    assert ward.rows(Note) == ward.rows(Recording) == []


def test_whoever_is_not_heard_is_given_the_emergency_number(ward, patient):
    too_long = patient.send(Attachment("voice", voice=Voice())).texts[-1]
    declined = patient.type("/withdraw").tap("Withdraw my consent").send(SPOKEN).texts[-1]
    assert "not saved" in too_long
    assert "I keep no voice message" in declined
    assert all("call 120" in each for each in (too_long, declined))


@pytest.mark.parametrize("database_url", ["sqlite", "postgres"], indirect=True)
def test_a_recording_is_backed_up_erased_and_restored(ward, patient, tmp_path):
    speak(ward, patient)
    back_up(ward.clinic.engine, tmp_path / "saved.db", lambda *_: None)
    with ward.work() as work:
        erase(work, "P1")
    assert ward.rows(Audio) == []
    restore(ward.clinic.engine, tmp_path / "saved.db", lambda *_: None, replace=True)
    assert [each.content for each in ward.rows(Audio)] == [SOUND]


def test_a_failed_download_is_said_and_tried_again(ward, patient):
    patient.send(SPOKEN)
    [recording] = ward.rows(Recording)
    for audio in (None, None, None, None, SOUND):
        with ward.work() as work:
            assert voice_messages.due(work, "fetching", 1)
            recordings.fetched(work, recording.id, audio)
        ward.wait(minutes=1)
    assert patient.everything.count("not arrived") == 1
    assert [each.content for each in ward.rows(Audio)] == [SOUND]


def test_a_recording_that_keeps_ending_the_process_is_given_up_and_kept(ward, patient):
    ward.assign("P1", "pain")
    number, taken = speak(ward, patient.to_question()), []
    for _restart in range(5):
        with ward.work() as work:
            taken.append(recordings.next_to_hear(work, number) is not None)
    ward.deliver()
    assert taken == [True, True, True, False, False]
    assert "could not make out" in patient.everything
    assert len(ward.rows(Audio)) == 1


def test_from_a_browser_it_is_kept_once_played_and_erased(ward, doctor):
    ward.enrol("P1")
    phone = Browser(ward).join()
    page = phone.page
    assert "not a recording" in phone.press("Send the recording", upload=b"<html>").text
    assert "too long" in phone.press("Send the recording", upload=SOUND + bytes(MAX_BYTES)).text
    for _retry in range(2):
        phone.press("Send the recording", page, upload=SOUND)
    _too_long, kept = ward.rows(Recording)
    hear(ward, kept.id, "<b>Hello</b>")
    console, path = phone.another().signed_in(), f"/console/messages/{kept.note_id}/audio"
    today = console.open("/console")
    assert "A machine heard, perhaps wrongly: “<b>Hello</b>”" in today.text
    assert path in today.response.text
    played = console.client.get(path)
    assert (played.content, played.headers["content-type"]) == (SOUND, "audio/ogg")
    assert console.client.get(path, headers={"Range": "bytes=1-3"}).content == b"ggS"
    with ward.work() as work:
        erase(work, "P1")
    assert ward.rows(Recording) == ward.rows(Audio) == []
