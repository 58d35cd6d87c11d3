"""Takes one outbox row to Telegram, one call at a time, and says how it went."""

import asyncio
import datetime as dt
from dataclasses import dataclass, field
from typing import Any, assert_never

from markupsafe import Markup
from telegram import InputFile

from bot.channels.telegram.client import CallError, Client
from bot.channels.telegram.text import pieces
from bot.channels.worker import pause_after
from bot.clinic.background.delivery import Outcome, Parcel
from bot.clinic.outbox import payloads
from bot.clinic.people import clinician_of
from bot.clinic.transaction import Clinic
from bot.errors import RefusedError
from bot.message import plain
from bot.store.people import Person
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
        """Make the next call that delivers a row, and return how it went."""
        row = parcel.row
        part = payloads.progress_of(row).part
        calls = (await self._calls(parcel))[part:]
        if not calls:
            return Outcome("sent")
        (method, fields) = calls[0]
        started = self.clinic.clock()
        try:
            result = await self.client.call(method, chat_id=int(str(row.address)), **fields)
        except CallError as error:
            if not any(words in str(error) for words in _NOTHING_TO_EDIT):
                return _failure(row, error, started)
            result = None
        if len(calls) > 1:
            return Outcome("partly", payload=payloads.changed(row, part=part + 1))
        return Outcome("sent") if row.kind == "edit" else self._receipt(row, result, started)

    def _receipt(self, row: Outbox, result: Any, started: dt.datetime) -> Outcome:
        """Return a sent message's outcome, with its id and time, or a failure if unreadable."""
        match result:
            case {"message_id": int(message_id), "date": int(date)} if 0 <= message_id < 2**63:
                # The reply can come long after the message appeared. Its date is never later.
                latest = min(date, self.clinic.clock().timestamp())
                at = dt.datetime.fromtimestamp(max(started.timestamp(), latest), dt.UTC)
                return Outcome("sent", at=at, message_id=message_id)
        return _failure(row, CallError("Telegram's answer could not be read"), started)

    async def _calls(self, parcel: Parcel) -> list[Call]:
        """Return every call that delivers a row, including those already made."""
        payload = payloads.read(parcel.row)
        is_bare = payloads.progress_of(parcel.row).is_bare
        match payload:
            case payloads.ChatMessage() | payloads.ClinicianNotice():
                texts = _texts(payload.text, payload.buttons, is_bare=is_bare)
                return [("sendMessage", text) for text in texts]
            case payloads.ScreenEdit():
                texts = _texts(payload.text, payload.buttons, is_bare=is_bare)
                newest_first = parcel.messages[::-1][:_COPIES]
                return [
                    ("editMessageText", texts[-1] | {"message_id": each}) for each in newest_first
                ]
            case payloads.Chart():
                async with self._drawing:
                    picture = await asyncio.to_thread(self._chart, payload)
                return [_upload("chart.png", picture)] if picture else []
            case payloads.RecordPdf():
                async with self._drawing:
                    return await asyncio.to_thread(self._record, parcel.row, payload)
            case payloads.File():
                return [_upload(payload.name, payload.content())]
            case payloads.TitledMessage() | payloads.PromptLink() | payloads.Emptied():
                raise payloads.WrongChannelError(type(payload).__name__)
            case _:
                assert_never(payload)

    def _chart(self, chart: payloads.Chart) -> bytes | None:
        """Draw an interview's chart as a picture, or return None if there is none."""
        from bot.clinic.data.charts import interview_chart

        with self.clinic.work(read_only=True) as work:
            return interview_chart(work, chart.interview_id, chart.language)

    def _record(self, row: Outbox, pdf: payloads.RecordPdf) -> list[Call]:
        """Make and audit a patient's PDF, and return its call. Return none if access has ended."""
        from bot.clinic.data.charts import patient_pdf

        with self.clinic.work(read_only=True) as work:
            person = work.find(Person, row.person_id)
            reader = clinician_of(work, person) if person else None
        if reader is None or row.patient_id is None:
            return []
        try:
            content = patient_pdf(self.clinic, reader, row.patient_id, pdf.language)
        except RefusedError:
            return []
        return [_upload(f"rehabot-{row.patient_id}-{pdf.language}.pdf", content)]


def _texts(text: str, buttons: payloads.Buttons, *, is_bare: bool) -> list[dict[str, Any]]:
    """Return the fields of each piece of a text, with the buttons under the last."""
    texts = [_text(piece, is_bare=is_bare) for piece in pieces(text)]
    if buttons:
        keyboard = [
            [{"text": label, "callback_data": data} for label, data in line] for line in buttons
        ]
        texts[-1]["reply_markup"] = {"inline_keyboard": keyboard}
    return texts


def _text(piece: str, *, is_bare: bool) -> dict[str, Any]:
    """Return the Bot API's fields for one piece of text: HTML, or plain if it is bare."""
    # A preview would have Telegram open single-use links.
    no_preview = {"link_preview_options": {"is_disabled": True}}
    if is_bare:
        return {"text": plain(Markup(piece)), **no_preview}
    return {"text": piece, **no_preview, "parse_mode": "HTML"}


def _upload(name: str, content: bytes) -> Call:
    """Build the call that sends a file: as a photo if it is a PNG, or else as a document."""
    file = InputFile(content, filename=name)
    is_picture = name.endswith(".png")
    return ("sendPhoto", {"photo": file}) if is_picture else ("sendDocument", {"document": file})


def _failure(row: Outbox, error: CallError, started: dt.datetime) -> Outcome:
    """Return the outcome of a failed call: try the row again, fail it, or mark its chat blocked.

    A message that Telegram refuses is first tried again as plain text.
    """
    cause = str(error)
    if error.kind == "throttled":
        return Outcome("again", cause, wait=error.retry_after, is_throttled=True)
    if error.kind == "forbidden" or "chat not found" in cause.lower():
        return Outcome("blocked", cause, at=started)
    if error.kind == "refused":
        if row.kind == "message" and not payloads.progress_of(row).is_bare:
            # The words matter more than their bold, and an alert more than its button.
            if row.alert_id:
                return Outcome("again", cause, payload=payloads.changed(row, bare=True, buttons=[]))
            return Outcome("again", cause, payload=payloads.changed(row, bare=True))
        if not row.alert_id or row.attempts >= _TRIES:
            return Outcome("failed", cause)
    if row.kind != "message" and row.attempts >= _TRIES:
        return Outcome("failed", cause)
    # It may be on the screen already, so a second copy must not restart the tap guard.
    payload = payloads.changed(row, new_screen=False)
    wait = pause_after(row.attempts)
    return Outcome("again", cause, payload=payload, wait=wait, only_row_waits=bool(row.alert_id))
