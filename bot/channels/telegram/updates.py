"""What Telegram sends, as rows of the inbox and as things that a person did."""

import datetime as dt
import json
import re
import zlib
from collections.abc import Iterator
from typing import Any

from telegram import Message

from bot.conversation.events import Attachment, AttachmentKind, Edited, Typed, Voice
from bot.message import storable
from bot.speech.audio import MAX_BYTES, MAX_SECONDS

ALLOWED = ["message", "edited_message", "callback_query", "my_chat_member"]

_KINDS: dict[str, AttachmentKind] = {
    "voice": "voice",
    "audio": "voice",
    "video_note": "voice",
    "photo": "photo",
    "sticker": "sticker",
    "animation": "sticker",
    "dice": "sticker",
    **dict.fromkeys(("document", "video", "contact", "location", "poll", "story"), "file"),
}


# Parts of a message that its sender did not write, or that are no words.
_NOT_THEIRS = {"chat", "from", "reply_to_message", "pinned_message", "external_reply", "quote"}
_NOT_THEIRS |= {"forward_origin", "forward_from", "forward_from_chat", "via_bot", "reply_markup"}
_NOT_THEIRS |= {"entities", "caption_entities", "link_preview_options", "sender_chat", "user"}
_NOT_WORDS = re.compile(r"(.*_)?(id|type|url|kind|style|language|emoji)|(set|file)_name")
_MOST_WORDS = 40_000  # characters; a rich message may be far longer than a plain one


def _dig(value: Any, *path: str) -> Any:
    """Return the value at this path in nested dicts, or None if there is none."""
    for key in path:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _is_id(value: Any) -> bool:
    """Return whether this is a whole number that fits a 64-bit column."""
    return isinstance(value, int) and abs(value) < 2**63


def is_update(value: Any) -> bool:
    """Say whether a JSON value has an update's id."""
    return _is_id(_dig(value, "update_id"))


def inbox_row(update: dict[str, Any], now: dt.datetime) -> dict[str, Any]:
    """Return the columns of the inbox row for an update.

    The bot's own message, which comes back with a tap, is cut out of `update` in place. Nothing is
    parsed yet, so that no update can keep the others from being stored.
    """
    chat = _dig(update, "callback_query", "message", "chat")
    if isinstance(chat, dict):
        # Our own message comes back with each tap, and is slow to parse.
        bare = {"chat": chat, "message_id": 0, "date": 0}
        update["callback_query"]["message"] = None if chat.get("type") == "private" else bare
    chats = (_dig(update, kind, "chat", "id") for kind in ALLOWED)
    chat_ids = (*chats, _dig(chat, "id"), _dig(update, "callback_query", "from", "id"))
    payload = json.dumps(update, sort_keys=True)
    return {
        "update_id": update["update_id"],
        "checksum": zlib.crc32(payload.encode()),
        "chat_id": next(filter(_is_id, chat_ids), None),
        "payload": payload,
        "received_at": now,
        "not_before": now,
    }


def _texts(message: Any) -> Iterator[str]:
    """Yield every text in a message, wherever it stands: Telegram adds new kinds of message."""
    waiting = [message]
    while waiting:
        value = waiting.pop()
        if isinstance(value, str):
            yield value
        elif isinstance(value, list):
            waiting += reversed(value)
        elif isinstance(value, dict):
            keys = (key for key in reversed(value) if key not in _NOT_THEIRS)
            waiting += [value[key] for key in keys if not _NOT_WORDS.fullmatch(key)]


def _words_in(message: Any) -> str:
    """Return a message's words, with its pieces joined as the parts of a sentence are."""
    text = _dig(message, "text")
    if isinstance(text, str):
        return storable(text)
    words = ""
    for piece in _texts(message):
        words += f" {piece}" if words[-1:].strip() and piece[:1].strip() else piece
        if len(words) > _MOST_WORDS:
            break
    return storable(words[:_MOST_WORDS])


def sent_in(message: Message, *, is_edit: bool) -> Typed | Edited | Attachment | None:
    """Return what a person sent, or None for Telegram's own notes, such as of a pin."""
    words = storable(message.text) if message.text is not None else _words_in(message.to_dict())
    if is_edit:
        return Edited(words, message.date) if words else None
    if message.text is not None:
        return Typed(words)
    kind = next((kind for field, kind in _KINDS.items() if getattr(message, field)), None)
    if kind in ("voice", "photo", "sticker") or message.contact:
        words = storable(message.caption or "")
    if kind == "voice":
        return Attachment(kind, words, _voice_in(message))
    is_new_kind = message.checklist or "rich_message" in message.api_kwargs
    return Attachment(kind or "file", words) if kind or words or is_new_kind else None


def _voice_in(message: Message) -> Voice:
    """Describe a message's recording, without its file id if it is too long or too large."""
    sent = message.to_dict()
    file = sent.get("voice") or sent.get("audio") or sent["video_note"]
    fits = file.get("duration", 0) <= MAX_SECONDS and file.get("file_size", 0) <= MAX_BYTES
    return Voice(source=storable(file["file_id"]) if fits else None)


def remains_of(payload: str) -> tuple[str, str | None]:
    """Return the words and the tap's id, if any, of an update that cannot be handled."""
    try:
        update = json.loads(payload)
    except ValueError:
        return "", None
    tap = _dig(update, "callback_query", "id")
    words = _words_in(_dig(update, "message") or _dig(update, "edited_message"))
    return words, tap if isinstance(tap, str) else None


def button_data_in(payload: str) -> str:
    """Return the data of the button that was tapped in an update that cannot be handled."""
    try:
        data = _dig(json.loads(payload), "callback_query", "data")
    except ValueError:
        return ""
    return storable(data) if isinstance(data, str) else ""
