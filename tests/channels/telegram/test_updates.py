"""Every text that a person sent is found, whatever kind of message holds it."""

import json

import pytest
from telegram import Message

from bot.channels.telegram.updates import remains_of, sent_in
from bot.conversation.risk.phrases import find_risk

ENVELOPE = {
    "message_id": 1,
    "date": 1,
    "chat": {"id": 5, "type": "private", "first_name": "Test"},
    "from": {"id": 5, "is_bot": False, "first_name": "Test"},
}
PIECES = ["I want to ", {"type": "bold", "text": "kill"}, " myself"]


@pytest.mark.parametrize(
    "content",
    [
        {"rich_message": {"blocks": [{"type": "paragraph", "text": PIECES}]}},
        {"rich_message": {"blocks": [{"text": ["我不想", {"type": "bold", "text": "活了"}]}]}},
        {"checklist": {"title": "Today", "tasks": [{"id": 1, "text": "kill myself"}]}},
        {"not_yet_invented": [{"deep": {"body": "我想死"}}]},
    ],
)
def test_words_are_found_in_any_kind_of_message(content):
    message = Message.de_json(ENVELOPE | content)
    found = [
        sent_in(message, is_edit=False).caption,
        sent_in(message, is_edit=True).text,
        remains_of(json.dumps({"message": ENVELOPE | content}))[0],
    ]
    assert [find_risk(words) for words in found] == [("self_harm",)] * 3
    assert "Test" not in "".join(found)


def test_a_pinned_message_is_not_said_again():
    pinned = ENVELOPE | {"pinned_message": ENVELOPE | {"text": "I want to die"}}
    assert sent_in(Message.de_json(pinned), is_edit=False) is None
