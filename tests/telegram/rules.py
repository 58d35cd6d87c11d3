"""What the Bot API accepts: its fields and types, its sizes, its HTML and its rates."""

import html
import json
import re
from collections import deque
from functools import cache

from tests.shared import SHARED

_TOKEN = re.compile(r"<(/?)([^<>\s]*)[^<>]*>|<")
_TAGS = {"a", "b", "blockquote", "code", "em", "i", "pre", "s", "strong", "u"}
_SIMPLE = {"String": str, "Integer": int, "Boolean": bool, "Float": float, "InputFile": bytes}


class ApiError(Exception):
    def __init__(self, status, description, **parameters):
        self.status = status
        self.body = {"ok": False, "error_code": status, "description": description}
        if parameters:
            self.body["parameters"] = parameters


def bad_request(cause):
    return ApiError(400, f"Bad Request: {cause}")


def too_many(seconds):
    return ApiError(429, f"Too Many Requests: retry after {seconds}", retry_after=seconds)


@cache
def specification():
    path = SHARED / "data" / "telegram-bot-api.json"
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else None


def departures(method, fields):
    """How a call differs from the published API, where that is at hand."""
    if specification() is None:
        return []
    if method not in specification()["methods"]:
        return [f"there is no method {method}"]
    return _departures(method, "methods", fields)


@cache
def _declared(name, section):
    fields = specification()[section][name].get("fields", [])
    return {each["name"]: each["types"] for each in fields}, {
        each["name"] for each in fields if each["required"]
    }


def _departures(name, section, fields):
    types, required = _declared(name, section)
    return [f"{name} lacks {field}" for field in required - fields.keys()] + [
        f"{name} does not take this {field}"
        for field, value in fields.items()
        if not any(_is(value, kind) for kind in types.get(field, ()))
    ]


def _is(value, kind):
    if kind in _SIMPLE:
        return type(value) is _SIMPLE[kind]
    if kind.startswith("Array of "):
        return isinstance(value, list) and all(_is(each, kind[9:]) for each in value)
    if subtypes := specification()["types"][kind].get("subtypes"):
        return any(_is(value, each) for each in subtypes)
    return isinstance(value, dict) and not _departures(kind, "types", value)


def shown_text(fields):
    """The text as a phone shows it."""
    text = fields.get("text", "")
    if fields.get("parse_mode") == "HTML":
        text = _parsed(text)
    if not text.strip():
        raise bad_request("message text is empty")
    if len(text.encode("utf-16-le")) > 2 * 4096:
        raise bad_request("message is too long")
    return text.strip()


def _parsed(markup):
    opened = []
    for tag in _TOKEN.finditer(markup):
        if tag[2] not in _TAGS or (tag[1] and (not opened or opened.pop() != tag[2])):
            raise bad_request(f'can\'t parse entities: Unexpected tag "{tag[2]}"')
        if not tag[1]:
            opened.append(tag[2])
    if opened:
        raise bad_request("can't parse entities: Can't find end tag")
    return html.unescape(_TOKEN.sub("", markup))


def shown_buttons(fields):
    """Pairs of label and data."""
    rows = fields.get("reply_markup", {}).get("inline_keyboard", [])
    buttons = [(each["text"], each.get("callback_data", "")) for row in rows for each in row]
    if len(buttons) > 100 or any(len(row) > 8 for row in rows):
        raise bad_request("reply markup is too long")
    if not all(label and 0 < len(data.encode()) <= 64 for label, data in buttons):
        raise bad_request("BUTTON_DATA_INVALID")
    return buttons


class Rates:
    """Thirty messages in any second; in one chat, three at once and then one a second."""

    def __init__(self):
        self._recent, self._rested_at = deque(), {}

    def take(self, chat_id, now):
        while self._recent and self._recent[0] <= now - 1:
            self._recent.popleft()
        rested_at = max(now, self._rested_at.get(chat_id, now))
        if len(self._recent) >= 30 or rested_at - now > 2:
            raise too_many(1)
        self._recent.append(now)
        self._rested_at[chat_id] = rested_at + 1
