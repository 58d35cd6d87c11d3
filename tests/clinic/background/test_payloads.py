"""What the reader makes of the JSON that releases stored in the outbox."""

import pytest

from bot.clinic.outbox import notice_sources, payloads
from bot.store.queues import Outbox

TITLED = payloads.TitledMessage("Title", "Text\nlink", "link", "questions")
BUTTONS = [[["Yes", "1:2:yes"]]]


def row_with(stored, kind="message", **columns):
    return Outbox(kind=kind, payload=stored, **columns)


@pytest.mark.parametrize(
    ("kind", "payload"),
    [
        ("message", payloads.ChatMessage("Text", BUTTONS, is_new_screen=True)),
        ("message", payloads.ChatMessage("Text", [], reply_id=3)),
        ("message", payloads.TitledMessage("Title", "Text")),
        ("message", payloads.PromptLink(TITLED, "questions", 4, "hash")),
        ("edit", payloads.ScreenEdit("Text", BUTTONS)),
        ("chart", payloads.Chart(5, "zh")),
        ("file", payloads.File.holding("a.txt", b"content")),
    ],
)
def test_a_payload_is_read_as_it_was_stored(kind, payload):
    assert payloads.read(row_with(payload.stored(), kind)) == payload


@pytest.mark.parametrize(
    "source",
    [
        notice_sources.OfAlert(1, None),
        notice_sources.OfEscalatedNotes([1]),
        notice_sources.OfInterview(1),
        notice_sources.OfNotes([1]),
        notice_sources.OfDigest([1], [2]),
        notice_sources.FixedWords("Brief", "Details", "/console"),
    ],
)
def test_a_notice_keeps_its_source(source):
    stored = payloads.stored_notice({"text": "Text", "buttons": []}, source.stored())
    assert payloads.read(row_with(stored)) == payloads.ClinicianNotice(source, "Text", [], None)


def test_an_alert_that_stored_no_source_is_a_notice():
    assert payloads.is_notice(row_with({"title": "Title", "text": "Text"}, alert_id=1))


@pytest.mark.parametrize("kind", ["message", "edit", "chart", "file"])
def test_a_row_whose_words_were_removed_is_emptied(kind):
    assert payloads.read(row_with({}, kind)) == payloads.Emptied()


def test_a_channel_without_buttons_refuses_a_file():
    with pytest.raises(payloads.WrongChannelError):
        payloads.as_titled(payloads.File.holding("a.txt", b"content"))
