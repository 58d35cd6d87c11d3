"""A Bot API server on loopback, in a thread of its own."""

import asyncio
import itertools
import json
import socket
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field

import aiohttp
from aiohttp import web

from tests.telegram.phone import Phone, Shown
from tests.telegram.rules import (
    ApiError,
    Rates,
    bad_request,
    departures,
    shown_buttons,
    shown_text,
    too_many,
)

TOKEN = "7000000001:AAFictional_token-for-tests-only-00000"
BOT = {"id": 7000000001, "is_bot": True, "first_name": "Rehabot", "username": "rehab_test_bot"}

_AS_TYPED = {
    "file_id",
    "text",
    "caption",
    "callback_query_id",
    "secret_token",
    "url",
    "language_code",
}
_SENDING = {"sendMessage", "editMessageText", "sendPhoto", "sendDocument"}
_KEPT, _TAPS_KEPT = 24 * 3600, 150


@dataclass
class Call:
    method: str
    fields: dict
    at: float
    status: int = 200


@dataclass
class Fault:
    """`what` is an HTTP status or an ApiError; `garbage`; `page`, a proxy's own 403; `cut`, which
    does the call and drops the connection; or a float, for an answer that many seconds late."""

    what: object
    method: str | None = None
    chat: int | None = None
    times: float = 1


@dataclass
class StandIn:
    latency: float = 0  # of one call: half on the way there, and half on the way back
    rates: Rates | None = None
    keeps_calls: bool = True  # off for a long benchmark
    is_away: bool = False  # every call gets 502
    calls: list = field(default_factory=list)
    departures: list = field(default_factory=list)  # from the published API
    faults: list = field(default_factory=list)
    phones: dict = field(default_factory=dict)
    menus: dict = field(default_factory=dict)  # by chat or None, and language
    files: dict = field(default_factory=dict)  # by id
    webhook: dict | None = None
    pending: list = field(default_factory=list)  # pairs of expiry and update
    next_update_id: int = 500_000
    now: float = 0  # added to the clock, to let updates expire

    def __enter__(self):
        self.numbers = itertools.count(1)  # of messages and taps
        self._taps, self._poll, self._allowed = {}, None, []
        listener = socket.create_server(("127.0.0.1", 0), backlog=1024)
        self.url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        self.loop = asyncio.new_event_loop()
        self._arrived, self._stopped = asyncio.Event(), asyncio.Event()
        self._thread = threading.Thread(target=self._run, args=[listener], daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *_error):
        self.loop.call_soon_threadsafe(self._stopped.set)
        self._thread.join()

    def _run(self, listener):
        with asyncio.Runner(loop_factory=lambda: self.loop) as runner:
            runner.run(self._serve(listener))

    async def _serve(self, listener):
        server = web.Server(self._handle, access_log=None, handler_cancellation=False)
        runner = web.ServerRunner(server, shutdown_timeout=0.01)
        await runner.setup()
        await web.SockSite(runner, listener).start()
        async with aiohttp.ClientSession() as session:
            hook = asyncio.create_task(self._feed_webhook(session))
            await self._stopped.wait()
            hook.cancel()
        # Calls under way end now: aiohttp logs an error for one that ends just as it gives up.
        for task in asyncio.all_tasks() - {asyncio.current_task()}:
            task.cancel()
        await runner.cleanup()

    # What a test does

    def phone(self, language=None):
        chat_id = 5_000_000_001 + len(self.phones)
        return self.phones.setdefault(chat_id, Phone(self, chat_id, language))

    def fail(self, what, method=None, chat=None, times=1):
        self.faults.append(fault := Fault(what, method, chat, times))
        return fault

    def push(self, **content):
        """Queue an update, from any thread. It may bring its own `update_id`."""
        self.loop.call_soon_threadsafe(self._push, content)

    def settle(self):
        """Wait until what was pushed is pending."""
        asyncio.run_coroutine_threadsafe(asyncio.sleep(0), self.loop).result()

    def made(self, method, chat=None):
        calls = [call for call in self.calls if call.method == method]
        return [call for call in calls if chat in (None, call.fields.get("chat_id"))]

    def _push(self, content):
        update = {"update_id": self.next_update_id} | content
        self.next_update_id = update["update_id"] + 1
        if tap := content.get("callback_query"):
            self._taps[tap["id"]] = self.phones.get(tap["from"]["id"])
        if not self._allowed or content.keys() & self._allowed or "update_id" in content:
            self.pending.append((self._clock() + (_TAPS_KEPT if tap else _KEPT), update))
            self._arrived.set()

    def _clock(self):
        return time.monotonic() + self.now

    # HTTP

    async def _handle(self, request):
        if request.path.startswith(f"/file/bot{TOKEN}/voice/"):
            status = self._fault("file", {}) or 200
            return web.Response(status=status, body=self.files[request.path.rpartition("/")[2]])
        token, _, method = request.path.removeprefix("/bot").partition("/")
        try:
            fields = await _fields(request)
        except ConnectionError:  # the caller was killed
            return web.Response(status=400)
        await self._travel()
        call, fault = Call(method, fields, time.monotonic()), self._fault(method, fields)
        if self.keeps_calls:
            self.calls.append(call)
        self.departures += departures(method, fields)
        if fault in ("garbage", "page"):
            call.status = 200 if fault == "garbage" else 403
            return web.Response(status=call.status, text=f"<html>{request.path}</html>")
        try:
            body = {"ok": True, "result": await self._result(token, call, fault)}
        except ApiError as error:
            body, call.status = error.body, error.status
        if fault == "cut" and request.transport:
            request.transport.abort()
        await self._travel(fault if isinstance(fault, float) else 0)
        return web.json_response(body, status=call.status)

    async def _travel(self, more=0):
        if self.latency or more:
            await asyncio.sleep(self.latency / 2 + more)

    def _fault(self, method, fields):
        for fault in self.faults:
            is_for_call = fault.method in (None, method)
            if fault.times and is_for_call and fault.chat in (None, fields.get("chat_id")):
                fault.times -= 1
                return fault.what
        return 502 if self.is_away else None

    async def _result(self, token, call, fault):
        if token != TOKEN:
            raise ApiError(401, "Unauthorized")
        if isinstance(fault, int):
            raise too_many(1) if fault == 429 else ApiError(fault, f"Error {fault}")
        if isinstance(fault, ApiError):
            raise fault
        if call.method == "getUpdates":
            return await self._updates(call.fields)
        if call.method in _SENDING:
            return self._show(call)
        return self._other(call.method, call.fields)

    # The methods

    def _waiting(self):
        now = self._clock()
        self.pending = [pair for pair in self.pending if pair[0] > now]
        return [update for _expiry, update in self.pending]

    async def _updates(self, fields):
        if self.webhook:
            raise ApiError(409, "Conflict: can't use getUpdates method while webhook is active")
        self._allowed = fields.get("allowed_updates", self._allowed)
        if offset := fields.get("offset"):
            self.pending = [pair for pair in self.pending if pair[1]["update_id"] >= offset]
        self._poll = this_poll = object()
        self._arrived.set()  # for an earlier poll to find that it was replaced
        with suppress(TimeoutError):
            async with asyncio.timeout(fields.get("timeout", 0)):
                while not self._waiting() and self._poll is this_poll:
                    self._arrived.clear()
                    await self._arrived.wait()
        if self._poll is not this_poll:
            raise ApiError(409, "Conflict: terminated by other getUpdates request")
        if self.is_away:
            raise ApiError(502, "Bad Gateway")
        return self._waiting()[: fields.get("limit", 100)]

    def _show(self, call):
        fields, phone = call.fields, self.phones.get(call.fields["chat_id"])
        if phone is None:
            raise bad_request("chat not found")
        if phone.has_blocked:
            raise ApiError(403, "Forbidden: bot was blocked by the user")
        file = fields.get("photo") or fields.get("document")
        if "photo" in fields and not file.startswith(b"\x89PNG"):
            raise bad_request("IMAGE_PROCESS_FAILED")
        text, buttons = "" if file else shown_text(fields), shown_buttons(fields)
        if self.rates:
            self.rates.take(phone.chat_id, call.at)
        if call.method == "editMessageText":
            shown = phone.edit(fields["message_id"], text, buttons)
        else:
            shown = phone.show(Shown(next(self.numbers), text, buttons, call.at, file))
        message = {"message_id": shown.id, "from": BOT, "chat": phone.chat, "text": text}
        keyboard = {"reply_markup": fields["reply_markup"]} if buttons else {}
        return message | {"date": int(time.time())} | keyboard

    def _file(self, name):
        if name not in self.files:
            raise bad_request("invalid file_id")
        return {"file_id": name, "file_unique_id": name, "file_path": f"voice/{name}"}

    def _other(self, method, fields):
        match method:
            case "getMe":
                return BOT
            case "getFile":
                return self._file(fields["file_id"])
            case "answerCallbackQuery":
                if len(fields.get("text", "")) > 200:
                    raise bad_request("MESSAGE_TOO_LONG")
                if (phone := self._taps.pop(fields["callback_query_id"], None)) is None:
                    raise bad_request("query is too old and response timeout expired")
                phone.toasts.append(fields.get("text"))
            case "setMyCommands" | "deleteMyCommands":
                scope = fields.get("scope", {}).get("chat_id"), fields.get("language_code")
                commands = fields.get("commands", [])
                self.menus[scope] = {each["command"]: each["description"] for each in commands}
            case "setWebhook" | "deleteWebhook":
                self.webhook = fields if fields.get("url") else None
                self._allowed = fields.get("allowed_updates", self._allowed)
                self.pending = [] if fields.get("drop_pending_updates") else self.pending
                self._poll = None
                self._arrived.set()
            case "getWebhookInfo":
                info = {"url": (self.webhook or {}).get("url", ""), "has_custom_certificate": False}
                return info | {"pending_update_count": len(self._waiting())}
            case _:
                raise ApiError(404, "Not Found")
        return True

    async def _feed_webhook(self, session):
        """One update at a time, each until it is answered with 2xx."""
        while True:
            while not (self.webhook and self._waiting()):
                await self._arrived.wait()
                self._arrived.clear()
            pair, hook = self.pending[0], self.webhook
            headers = {"X-Telegram-Bot-Api-Secret-Token": hook.get("secret_token", "")}
            await self._travel()
            with suppress(aiohttp.ClientError):
                async with session.post(hook["url"], json=pair[1], headers=headers) as response:
                    if response.ok:
                        self.pending = [each for each in self.pending if each is not pair]
                        continue
            await asyncio.sleep(0.1)


async def _fields(request):
    if request.content_type == "application/json":
        return await request.json()
    return {name: _value(name, value) for name, value in (await request.post()).items()}


def _value(name, value):
    if not isinstance(value, str):
        with value.file as file:
            return file.read()
    return value if name in _AS_TYPED or name == "parse_mode" else json.loads(value)
