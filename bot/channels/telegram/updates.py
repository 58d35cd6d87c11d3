"""What Telegram sends, as rows of the inbox and as things that a person did."""

import datetime as dt
import json
import zlib
from typing import Any

from telegram import Message

from bot.conversation.events import Attachment, AttachmentKind, Edited, Typed
from bot.message import storable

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


def _dig(value: Any, *path: str) -> Any:
    for key in path:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _is_id(value: Any) -> bool:
    return isinstance(value, int) and abs(value) < 2**63


def is_update(value: Any) -> bool:
    return _is_id(_dig(value, "update_id"))


def inbox_row(update: dict[str, Any], now: dt.datetime) -> dict[str, Any]:
    """Nothing is parsed yet, so that no update can keep the others from being stored."""
    if isinstance(chat := _dig(update, "callback_query", "message", "chat"), dict):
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


def sent_in(message: Message, *, is_edit: bool) -> Typed | Edited | Attachment | None:
    """None for Telegram's own notes in a chat, such as that a message was pinned."""
    words = storable(message.text or message.caption or "")
    if is_edit:
        return Edited(words) if words else None
    if message.text is not None:
        return Typed(words)
    kind = next((kind for field, kind in _KINDS.items() if getattr(message, field)), None)
    return Attachment(kind or "file", words) if kind or words else None


def remains_of(payload: str) -> tuple[str, str | None]:
    """The words and the tap's id in an update that cannot be handled, as far as there are any."""
    try:
        update = json.loads(payload)
    except ValueError:
        return "", None
    found = (_dig(update, kind, field) for kind in ALLOWED for field in ("text", "caption"))
    tap = _dig(update, "callback_query", "id")
    words = next((each for each in found if isinstance(each, str)), "")
    return storable(words), tap if isinstance(tap, str) else None
