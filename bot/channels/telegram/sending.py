"""Takes one outbox row to Telegram, one call at a time, and says how it went."""

import asyncio
import base64
import datetime as dt
from dataclasses import dataclass, field
from typing import Any

from markupsafe import Markup
from telegram import InputFile

from bot.channels.telegram.client import CallError, Client
from bot.channels.telegram.text import pieces
from bot.channels.worker import pause_after
from bot.clinic.background.delivery import Outcome, Parcel
from bot.clinic.transaction import Clinic
from bot.message import plain
from bot.store.queues import Outbox

Call = tuple[str, dict[str, Any]]

_COPIES = 3  # of a screen that was shown again and again, only the newest are edited
_TRIES = 6  # for a chart or an edit, which must not hold up the messages behind it for long
_NOTHING_TO_EDIT = ("not modified", "to edit not found", "can't be edited")


@dataclass
class Carrier:
    clinic: Clinic
    client: Client
    # Charts are drawn one at a time, and those that wait must not hold a thread or a connection.
    _drawing: asyncio.Lock = field(default_factory=asyncio.Lock, init=False)

    async def carry(self, parcel: Parcel) -> Outcome:
        row = parcel.row
        part = row.payload.get("part", 0)  # kept in the row, so a retry repeats no earlier piece
        calls = (await self._calls(parcel))[part:]
        if not calls:
            return Outcome("sent")
        (method, fields), started = calls[0], self.clinic.clock()
        try:
            result = await self.client.call(method, chat_id=int(str(row.address)), **fields)
        except CallError as error:
            if not any(words in str(error) for words in _NOTHING_TO_EDIT):
                return _failure(row, error, started)
            result = None
        if len(calls) > 1:
            return Outcome("partly", payload=row.payload | {"part": part + 1})
        return Outcome("sent") if row.kind == "edit" else self._receipt(row, result, started)

    def _receipt(self, row: Outbox, result: Any, started: dt.datetime) -> Outcome:
        match result:
            case {"message_id": int(message_id), "date": int(date)} if 0 <= message_id < 2**63:
                # The reply can come long after the message appeared. Its date is never later.
                latest = min(date, self.clinic.clock().timestamp())
                at = dt.datetime.fromtimestamp(max(started.timestamp(), latest), dt.UTC)
                return Outcome("sent", at=at, message_id=message_id)
        return _failure(row, CallError("Telegram's answer could not be read"), started)

    async def _calls(self, parcel: Parcel) -> list[Call]:
        row, payload = parcel.row, parcel.row.payload
        if row.kind == "chart":
            async with self._drawing:
                picture = await asyncio.to_thread(self._chart, payload)
            return [_upload("chart.png", picture)] if picture else []
        if row.kind == "file":
            return [_upload(payload["name"], base64.b64decode(payload["content"]))]
        texts = [_text(piece, payload) for piece in pieces(payload["text"])]
        if payload["buttons"]:
            keyboard = [
                [{"text": label, "callback_data": data} for label, data in buttons]
                for buttons in payload["buttons"]
            ]
            texts[-1]["reply_markup"] = {"inline_keyboard": keyboard}
        if row.kind == "message":
            return [("sendMessage", text) for text in texts]
        newest_first = parcel.messages[::-1][:_COPIES]
        return [("editMessageText", texts[-1] | {"message_id": each}) for each in newest_first]

    def _chart(self, payload: dict[str, Any]) -> bytes | None:
        from bot.clinic.data.charts import interview_chart

        with self.clinic.work(read_only=True) as work:
            return interview_chart(work, payload["interview"], payload["language"])


def _text(piece: str, payload: dict[str, Any]) -> dict[str, Any]:
    fields = {"text": plain(Markup(piece))} if "bare" in payload else {"text": piece}
    # A preview would have Telegram open single-use links.
    rest = {"link_preview_options": {"is_disabled": True}}
    return fields | rest | ({} if "bare" in payload else {"parse_mode": "HTML"})


def _upload(name: str, content: bytes) -> Call:
    file = InputFile(content, filename=name)
    is_picture = name.endswith(".png")
    return ("sendPhoto", {"photo": file}) if is_picture else ("sendDocument", {"document": file})


def _failure(row: Outbox, error: CallError, started: dt.datetime) -> Outcome:
    cause = str(error)
    if error.kind == "throttled":
        return Outcome("again", cause, wait=error.retry_after, is_throttled=True)
    if error.kind == "forbidden" or "chat not found" in cause.lower():
        return Outcome("blocked", cause, at=started)
    if error.kind == "refused":
        if row.kind == "message" and "bare" not in row.payload:
            # The words matter more than their bold, and an alert more than its button.
            buttons = [] if row.alert_id else row.payload["buttons"]
            return Outcome("again", cause, payload=row.payload | {"bare": True, "buttons": buttons})
        if not row.alert_id or row.attempts >= _TRIES:
            return Outcome("failed", cause)
    if row.kind != "message" and row.attempts >= _TRIES:
        return Outcome("failed", cause)
    # It may be on the screen already, so a second copy must not restart the tap guard.
    payload = row.payload | {"new_screen": False}
    wait = pause_after(row.attempts)
    return Outcome("again", cause, payload=payload, wait=wait, only_row_waits=bool(row.alert_id))
