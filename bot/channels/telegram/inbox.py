"""Turns the inbox into turns. An update is marked done in the transaction of its turn."""

import asyncio
import datetime as dt
import json
import logging
from contextlib import suppress
from typing import Any

from sqlmodel import select
from telegram import Chat, ChatMember, Update

from bot.channels.telegram import recovery
from bot.channels.telegram.client import CallError, Client
from bot.channels.telegram.routing import receive, refuse_group, set_blocked
from bot.channels.telegram.updates import button_data_in, inbox_row, remains_of, sent_in
from bot.channels.worker import POLL_SECONDS, BackgroundTasks, Worker, database_fault, pause_after
from bot.clinic.interviews.turns import Pressed
from bot.clinic.transaction import Clinic, Work
from bot.conversation.events import Typed
from bot.language import Language, detect_language
from bot.message import storable
from bot.store.queue_order import add_updates, claim_updates, finish_updates
from bot.store.queues import Inbox

log = logging.getLogger(__name__)

Toast = tuple[str, str | None]  # a tap's id, and the words to answer it with

_BATCH = 32  # turns to a commit, when that many chats are waiting
_TRIES = 3
_TRIES_FOR_DATABASE = 30  # when the fault is the database's, and yet it can note the attempt
_TOAST_LIMIT = 200
_HEAD_START = 0.005  # seconds for the next question to leave before the less pressing calls


class Receiver:
    """Stores Telegram's updates in the inbox, and handles them in the background."""

    def __init__(self, clinic: Clinic, client: Client) -> None:
        """Make the worker that handles stored updates, without starting it."""
        self._clinic = clinic
        self.client = client
        self.errands = BackgroundTasks()
        self.worker = Worker("Handling updates", self._step)

    @property
    def is_idle(self) -> bool:
        """Whether the worker is resting and no errand is running."""
        return self.worker.is_idle and not self.errands

    async def store(self, updates: list[dict[str, Any]]) -> None:
        """Commit updates to the inbox. Once this returns, Telegram may forget them.

        A lone tap that finds the worker idle is also handled and answered at once.
        """
        now = self._clinic.clock()
        rows = [inbox_row(update, now) for update in updates]
        if len(updates) == 1 and "callback_query" in updates[0] and self.worker.is_idle:
            toasts = await asyncio.to_thread(self._store_and_handle, rows)
            await asyncio.sleep(_HEAD_START)
            self._start_toasts(toasts)
        else:
            await asyncio.to_thread(self._store, rows)

    def _store_and_handle(self, rows: list[dict[str, Any]]) -> list[Toast]:
        """Store a lone tap and handle the next update in one commit, and return any toast.

        If that fails, the tap is only stored, and is left to the worker.
        """
        try:
            with self._clinic.work() as work:
                add_updates(work.session, rows)
                claimed = claim_updates(work.session, work.now, 1)
                toasts = [toast for row in claimed for toast in _handle(work, row)]
                finish_updates(work.session, claimed)
        except Exception:  # noqa: BLE001  The worker logs it if it fails again.
            self._store(rows)
            return []
        if [row.update_id for row in claimed] != [rows[0]["update_id"]]:
            self.worker.wake()
        return toasts

    def _start_toasts(self, toasts: list[Toast]) -> None:
        """Start answering each of these taps in the background."""
        for tap, words in toasts:
            self.errands.start(self._acknowledge(tap, words))

    def _store(self, rows: list[dict[str, Any]]) -> None:
        """Commit rows to the inbox, and wake the worker that handles them."""
        with self._clinic.work() as work:
            add_updates(work.session, rows)
        self.worker.wake()

    async def _step(self) -> float:
        """Handle the next batch of updates, answer its taps, and return the seconds to rest."""
        toasts = await asyncio.to_thread(handle_next, self._clinic)
        self._start_toasts(toasts or [])
        return POLL_SECONDS if toasts is None else 0

    async def _acknowledge(self, tap: str, words: str | None) -> None:
        """Stop a button's spinner, with a toast if any. Nothing depends on its success."""
        with suppress(CallError):
            text = words and words[:_TOAST_LIMIT]
            await self.client.call("answerCallbackQuery", callback_query_id=tap, text=text)


def handle_next(clinic: Clinic) -> list[Toast] | None:
    """Handle one waiting update of each of several chats, and return the toasts for any taps.

    Return None if no update waited. If one fails, the whole batch is undone, and that update is put
    off or set aside.
    """
    in_hand = None
    toasts = []
    try:
        with clinic.work() as work:
            rows = claim_updates(work.session, work.now, _BATCH)
            for row in rows:
                in_hand = row.id
                work.now = clinic.clock()
                work.actor = None
                toasts += _handle(work, row)
                work.session.flush()  # so that a failure is blamed on the right update
            in_hand = None
            finish_updates(work.session, rows)
    except Exception as error:
        if in_hand is None:
            raise
        return _note_failure(clinic, in_hand, error)  # the others come round again at once
    return toasts if rows else None


def _handle(work: Work, row: Inbox) -> list[Toast]:
    """Act on one inbox row, and return the toast to answer with if it is a tap."""
    sent = json.loads(row.payload)
    match sent.get("callback_query"):
        # The usual tap, as `inbox_row` leaves it, has too little in it to be worth parsing.
        case {"id": str(tap), "data": str(data), "message": None, "from": dict(user)} if (
            row.chat_id
        ):
            language = detect_language(user.get("language_code"))
            return [(tap, _take_tap(work, row, row.chat_id, language, data))]
    return _handle_update(work, row, Update.de_json(sent))


def _take_tap(
    work: Work, row: Inbox, chat_id: int, language: Language | None, data: str
) -> str | None:
    """Act on a tapped button, and return the words, if any, for its toast."""
    return receive(work, chat_id, language, Pressed(storable(data), row.received_at))


def _handle_update(work: Work, row: Inbox, update: Update) -> list[Toast]:
    """Act on a tap, message, block or group message, and return the toast if it is a tap."""
    tap = update.callback_query
    message = update.message or update.edited_message
    chat = update.effective_chat
    user = update.effective_user
    toast = None
    language = detect_language(user.language_code) if user else None
    if row.chat_id is None:
        pass
    elif chat and chat.type != Chat.PRIVATE:
        if message:
            refuse_group(work, row.chat_id)
        if message and user:
            recovery.rescue_from_group(work, user.id, message.text or message.caption or "")
    elif tap:
        toast = _take_tap(work, row, row.chat_id, language, tap.data or "")
    elif change := update.my_chat_member:
        set_blocked(work, row.chat_id, blocked=change.new_chat_member.status == ChatMember.BANNED)
    elif message and (sent := sent_in(message, is_edit=update.message is None)):
        sent = Typed(sent.text, row.received_at) if isinstance(sent, Typed) else sent
        receive(work, row.chat_id, language, sent)
    return [(tap.id, toast)] if tap else []


def _note_failure(clinic: Clinic, row_id: int, error: Exception) -> list[Toast]:
    """Count a failed try at an update, and put it off or, after some tries, set it aside.

    An update that is set aside gets an apology and a check for danger. If it was a tap, an empty
    toast is returned to stop its spinner.
    """
    cause = database_fault(error)
    with clinic.work() as work:
        query = select(Inbox).where(Inbox.id == row_id, Inbox.status == "queued")
        row = work.first(query.with_for_update(skip_locked=True))
        if row is None:
            return []
        row.attempts += 1
        if row.attempts < (_TRIES_FOR_DATABASE if cause else _TRIES):
            row.not_before = work.now + dt.timedelta(seconds=pause_after(row.attempts - 1))
            log.warning("Inbox row %d will be retried: %s", row_id, cause or type(error).__name__)
            return []
        log.error("Inbox row %d keeps failing, and is set aside", row_id, exc_info=error)
        row.status = "failed"
        words, tap = remains_of(row.payload)
        if row.chat_id is not None and row.chat_id > 0:  # a group's id is negative
            recovery.apologise(work, row.chat_id)
            data = button_data_in(row.payload)
            sent = Pressed(data, row.received_at) if data else Typed(words)
            _rescue_risk(work, row, row.chat_id, sent)
    return [(tap, None)] if tap else []


def _rescue_risk(work: Work, row: Inbox, chat_id: int, sent: Pressed | Typed) -> None:
    """Raise the alerts and queue the advice that a failed update calls for.

    A database fault is raised, and any other failure is only logged.
    """
    try:
        with work.session.begin_nested():
            recovery.rescue_input(work, chat_id, sent)
    except Exception as error:
        if database_fault(error):
            raise
        log.critical("Inbox row %d may tell of a risk, and no alert could be raised", row.id)
