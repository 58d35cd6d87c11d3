"""Gets updates into the inbox, by long polling or by webhook. Telegram keeps each until then."""

import asyncio
import datetime as dt
import ipaddress
import json
import logging
import re
import secrets
import time
from urllib.parse import urlsplit

from fastapi import APIRouter, Request, Response

from bot.channels.telegram.client import CallError, Client
from bot.channels.telegram.hearing import note_trouble
from bot.channels.telegram.inbox import Receiver
from bot.channels.telegram.recovery import TAPS_KEPT, note_contact
from bot.channels.telegram.updates import ALLOWED, is_update
from bot.channels.worker import POLL_SECONDS, Worker, database_fault
from bot.clinic.transaction import Clinic
from bot.errors import RefusedError
from bot.settings import Settings

log = logging.getLogger(__name__)

_PATH = "/telegram"
_MAX_UPDATE = 1_000_000
_PAGE = 100
_LONG_POLL = 20
_SHORTEST_POLL = 0.05  # in case the other side does not hold a poll open
_NOTE_EVERY = 15
_WEBHOOK_PORTS = (443, 80, 88, 8443)
_WEBHOOK_PATIENCE = 30  # seconds for which it may fail before polling takes over


def webhook_secret(settings: Settings) -> str | None:
    """Return the webhook's secret, or None if updates are to be polled for.

    A secret that Telegram would not accept is refused.
    """
    if settings.telegram_webhook_secret is None or settings.public_url is None:
        return None
    secret = settings.telegram_webhook_secret.get_secret_value()
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,256}", secret):
        raise RefusedError(
            "Setting REHABOT_TELEGRAM_WEBHOOK_SECRET: must be up to 256 letters, digits, _ and -."
        )
    return secret


def webhook_fault(settings: Settings) -> str:
    """Return why Telegram would not deliver to the public address, or "" if it may."""
    try:
        parts = urlsplit(settings.public_url or "")
        port = parts.port or 443
        host = parts.hostname or ""
    except ValueError:
        return "REHABOT_PUBLIC_URL has no valid host and port"
    is_private = _is_private(host)
    if is_private and urlsplit(settings.telegram_api_url).hostname != "api.telegram.org":
        return ""  # a Bot API server of one's own delivers within its network
    if is_private or parts.scheme != "https":
        return "Telegram delivers only to a public https:// address"
    if port not in _WEBHOOK_PORTS:
        return f"Telegram delivers only to port 443, 80, 88 or 8443, and not to {port}"
    return ""


def _is_private(host: str) -> bool:
    """Say whether a host is an IP address that is not public, or a name without a dot."""
    try:
        return not ipaddress.ip_address(host).is_global
    except ValueError:
        return "." not in host


class Intake:
    """Polls Telegram or keeps its webhook set, and notices outages. Only the leader runs it."""

    def __init__(self, clinic: Clinic, client: Client, receiver: Receiver) -> None:
        """Make the workers that hear Telegram and watch for outages, without starting them.

        A webhook whose settings cannot work is given up at once, in favour of polling.
        """
        self._clinic = clinic
        self._client = client
        self._receiver = receiver
        self._secret = webhook_secret(clinic.settings)
        self._offset: int | None = None
        self._caught_up_at: dt.datetime | None = None  # None while out of touch
        self._trouble = self._no_webhook = ""
        self._noted: tuple[str, str] | None = None
        self._rival_until = 0.0  # two pollers take turns, so one good poll proves nothing
        self._delivering_at = time.time()  # when the webhook was last seen to work
        self.worker = Worker("Hearing Telegram", self._step)
        self.watcher = Worker("Watching for outages", self._watch)
        if self._secret and (fault := webhook_fault(clinic.settings)):
            self._give_up_webhook(fault)

    async def _step(self) -> float:
        """Check the webhook or poll once, note any trouble, and return the seconds to rest."""
        try:
            return await (self._keep_webhook() if self._secret else self._poll())
        except Exception as error:
            self._caught_up_at = None
            self._set_trouble(str(error) if isinstance(error, CallError) else type(error).__name__)
            raise

    def _set_trouble(self, trouble: str) -> None:
        """Remember why fetching fails, or "" if it works, and wake the watcher if that changed."""
        if trouble != self._trouble:
            self._trouble = trouble
            self.watcher.wake()

    def _give_up_webhook(self, cause: str) -> float:
        """Switch to polling until the next start, and return 0 as the seconds to rest."""
        log.error("Telegram is polled until the next start, as the webhook fails: %s", cause)
        self._secret = None
        self._caught_up_at = None
        self._no_webhook = cause
        self.watcher.wake()
        return 0

    async def _poll(self) -> float:
        """Fetch one batch of updates into the inbox, and return the seconds to rest.

        A webhook that is in the way is deleted. Any other failed call raises `CallError`.
        """
        # An offset confirms what is stored, and is then dropped: ids can start again lower.
        offset = self._offset
        self._offset = None
        wait = _LONG_POLL if self._caught_up_at and offset is None else 1
        started = time.monotonic()
        try:
            found = await self._client.call(
                "getUpdates",
                within=wait + 10,
                offset=offset,
                limit=_PAGE,
                timeout=wait,
                allowed_updates=ALLOWED,
            )
        except CallError as error:
            if error.kind != "conflict":
                raise
            if "webhook" not in str(error).lower():
                self._rival_until = time.monotonic() + TAPS_KEPT.total_seconds()
                raise CallError("another program is using this bot's token") from None
            await self._client.call("deleteWebhook", drop_pending_updates=False)
            return POLL_SECONDS
        updates = list(filter(is_update, found)) if isinstance(found, list) else []
        if found != [] and not updates:
            raise CallError("Telegram's answer could not be read")
        if updates:
            await self._receiver.store(updates)
            self._offset = updates[-1]["update_id"] + 1
        if len(updates) < _PAGE:
            self._catch_up()
        return 0 if updates else started + _SHORTEST_POLL - time.monotonic()

    async def _keep_webhook(self) -> float:
        """Set and check the webhook, turn to polling if it fails; return the seconds to rest."""
        url = f"{self._clinic.settings.public_url}{_PATH}"
        if self._caught_up_at is None:
            try:
                await self._client.call(
                    "setWebhook", url=url, secret_token=self._secret, allowed_updates=ALLOWED
                )
            except CallError as error:
                if error.kind != "refused":
                    raise
                return self._give_up_webhook(str(error))
        info = await self._client.call("getWebhookInfo")
        if not isinstance(info, dict) or info.get("url") != url:
            raise CallError("another program has changed this bot's webhook")
        # Telegram retries ever more seldom, so its last error may be old and still stand.
        failed_at = info.get("last_error_date", 0)
        if info.get("pending_update_count") and failed_at > self._delivering_at - 60:
            cause = "Telegram could not deliver to REHABOT_PUBLIC_URL"
            if time.time() - self._delivering_at > _WEBHOOK_PATIENCE:
                return self._give_up_webhook(cause)
            raise CallError(cause)
        self._delivering_at = time.time()
        self._catch_up()
        return _NOTE_EVERY

    def _catch_up(self) -> None:
        """Note that every update is fetched, and clear the recorded trouble.

        The trouble stays if another program has polled with this bot's token lately.
        """
        if self._caught_up_at is None:
            self.watcher.wake()
        self._caught_up_at = self._clinic.clock()
        if time.monotonic() >= self._rival_until:
            self._set_trouble("")

    def _note_trouble(self, trouble: str, no_webhook: str) -> None:
        """Store why fetching fails and why the webhook was given up, in a new transaction."""
        with self._clinic.work() as work:
            note_trouble(work, trouble, no_webhook)

    async def _watch(self) -> float:
        """Store the connection's trouble and last contact, and return the seconds to rest.

        After an outage, this also has the open questions repeated.
        """
        state = (self._trouble, self._no_webhook)
        if state != self._noted:
            await asyncio.to_thread(self._note_trouble, *state)
            self._noted = state
        at = self._caught_up_at
        if at and not await asyncio.to_thread(note_contact, self._clinic, at):
            return POLL_SECONDS
        return _NOTE_EVERY


def webhook(receiver: Receiver, secret: str) -> APIRouter:
    """Return the route at which Telegram posts updates."""
    router = APIRouter()

    @router.post(_PATH)
    async def take(request: Request) -> Response:
        """Store a posted update, refusing a wrong secret or an oversized or malformed body."""
        given = request.headers.get("X-Telegram-Bot-Api-Secret-Token", "")
        if not secrets.compare_digest(given.encode(), secret.encode()):
            return Response(status_code=403)
        body = b""
        async for chunk in request.stream():
            body = body + chunk
            if len(body) > _MAX_UPDATE:
                return Response(status_code=413)
        try:
            update = json.loads(body)
        except (ValueError, RecursionError):
            update = None
        if not is_update(update):
            return Response(status_code=400)
        try:
            await receiver.store([update])
        except Exception as error:
            cause = database_fault(error)
            if cause is None:
                raise
            log.error("An update could not be stored, and Telegram will send it again: %s", cause)
            return Response(status_code=503)
        return Response()

    return router
