"""Everything that `rehabot serve` runs, in one process."""

import asyncio
import ctypes
import gc
import logging
import os
import platform
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack

import uvicorn
from fastapi import FastAPI
from fastapi.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from bot.app import web as pages
from bot.app.http_protocol import LimitedHeaders
from bot.app.logs import start_log
from bot.app.workers import Workers
from bot.channels import monitoring
from bot.channels.deadlines import run_calls
from bot.channels.web.public_path import without_path
from bot.clinic.follow_up.protocols import all_protocols
from bot.clinic.transaction import Clinic
from bot.errors import RefusedError
from bot.language import Words
from bot.settings import Settings

log = logging.getLogger(__name__)

_THREADS = 32  # for the database, charts and speech; calls to other services have their own
_YOUNG_OBJECTS = 20_000  # between collections; at Python's 700, every turn has several
_M_ARENA_MAX = -8  # from malloc.h


def serve(clinic: Clinic, first_words: str | None = None) -> None:
    """Run the web server and the background workers until SIGINT or SIGTERM.

    `first_words` are printed at the start, in place of the console's address and any set-up link.
    """
    _share_one_heap()
    with _listen(clinic.settings.host, clinic.settings.port) as listener:
        _load(clinic)
        start_log(clinic.settings)
        has_proxy = clinic.settings.telegram_proxy is not None
        run_calls(_run(clinic, listener, first_words), with_uvloop=not has_proxy)


def _share_one_heap() -> None:
    """Make all threads share one heap.

    glibc gives each thread a heap whose free memory no other can use, so the process swells.
    """
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _listen(host: str, port: int) -> socket.socket:
    """Return a socket that listens on this host and port, or refuse with the cause."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "No such address"
        raise RefusedError(
            f"Cannot listen on {host}:{port}: {cause}. Change REHABOT_PORT or REHABOT_HOST."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _load(clinic: Clinic) -> None:
    """Load the flows, protocols and risk phrases.

    Refuse a malformed file now, and spare the first patient the wait for all this.
    """
    clinic.refresh()
    clinic.library.all()
    all_protocols(clinic.library, clinic.settings.flows_dir)
    clinic.risk_phrases.find(Words("zh")("Help") + " a")


def _warn(settings: Settings) -> None:
    """Log what will not work because the region or a Telegram setting is missing."""
    if not settings.has_crisis_numbers:
        log.warning(
            "REHABOT_REGION is not set, and no region is chosen in the console, "
            "so no local crisis numbers can be shown"
        )
    if settings.telegram_bot_token is None:
        log.info("TELEGRAM_BOT_TOKEN is not set, so everything but Telegram runs")
    elif settings.telegram_webhook_secret and not settings.public_url:
        log.warning("A webhook needs REHABOT_PUBLIC_URL too, so Telegram is polled instead")


async def _run(clinic: Clinic, listener: socket.socket, first_words: str | None) -> None:
    """Serve the web pages and run the background workers until the server is told to stop."""
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(_THREADS))
    web = FastAPI(openapi_url=None)
    receiver = None
    async with AsyncExitStack() as stack:
        if clinic.settings.telegram_bot_token:
            from bot.channels.telegram import client, fetching, inbox

            telegram = await stack.enter_async_context(client.connect(clinic.settings))
            receiver = inbox.Receiver(clinic, telegram)
            if secret := fetching.webhook_secret(clinic.settings):
                web.include_router(fetching.webhook(receiver, secret))
        workers = Workers(clinic, receiver)

        @web.api_route("/healthz", methods=["GET", "HEAD"])
        async def health(strict: str | None = None) -> PlainTextResponse:
            """Answer 503 if a worker or the database fails, or with `strict` if Telegram is out."""
            if not await workers.is_healthy():
                return PlainTextResponse("not ok\n", 503)
            if await asyncio.to_thread(workers.is_disconnected):  # the web chat still works
                status = 200 if strict is None else 503
                return PlainTextResponse("degraded: Telegram is not being heard\n", status)
            return PlainTextResponse("ok\n")

        web.include_router(monitoring.router(clinic))
        chats = pages.create_app(clinic)
        web.mount("", chats)
        _warn(clinic.settings)
        sys.stderr.write(f"{first_words or pages.first_words(clinic)}\n")
        server = _web_server(without_path(_chats_first(chats, web), clinic.settings.web_url))
        # A stalled loop sends its messages in a bunch, which Telegram answers with 429.
        gc.freeze()
        gc.set_threshold(_YOUNG_OBJECTS)
        sys.setswitchinterval(0.001)
        async with workers.at_work():
            await server.serve([listener])


def _chats_first(chats: ASGIApp, rest: ASGIApp) -> ASGIApp:
    """Send the chat's requests straight to `chats`, and all others to `rest`.

    Spares the busiest pages the outer application, which would only pass them on.
    """

    async def route(scope: Scope, receive: Receive, send: Send) -> None:
        is_chat = scope["path"].startswith(("/chat/", "/join/"))
        await (chats if is_chat else rest)(scope, receive, send)

    return route


def _web_server(web: ASGIApp) -> uvicorn.Server:
    """Build the Uvicorn server, and make SIGINT and SIGTERM ask it to stop."""
    config = uvicorn.Config(
        web,
        access_log=False,  # paths hold invitation codes
        log_config=None,
        http=LimitedHeaders,
        lifespan="off",
        ws="none",
        server_header=False,
        timeout_keep_alive=30,  # longer than most people take over a question
        timeout_graceful_shutdown=3,
    )
    server = uvicorn.Server(config)
    # Uvicorn raises the signal again once it has stopped, which would end the workers mid-task.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda _number, _frame: setattr(server, "should_exit", True))
    return server
