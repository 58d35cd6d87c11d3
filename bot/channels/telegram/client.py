"""Calls to the Bot API, and their failures in words that are safe for a log."""

import asyncio
import datetime as dt
import json
import re
import warnings
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any, Literal
from urllib.parse import quote

import aiohttp
from telegram import Bot, User, error
from telegram.request import BaseRequest, RequestData
from yarl import URL

from bot.channels.deadlines import run_calls
from bot.channels.worker import UnreachableError
from bot.errors import RefusedError
from bot.settings import Settings

_TIMEOUT = 15.0

warnings.filterwarnings("ignore", ".*`retry_after` will be of type")
# The typed methods parse a reply whole, so one odd update would fail its whole batch.
warnings.filterwarnings("ignore", "Please use 'Bot.* instead of 'Bot.do_api_request")


class CallError(UnreachableError):
    """A failed call to the Bot API, in words that are safe for a log."""

    def __init__(
        self,
        cause: str,
        # unknown: the call may have taken effect all the same.
        kind: Literal["unknown", "throttled", "forbidden", "refused", "conflict"] = "unknown",
        retry_after: float = 0,
    ) -> None:
        super().__init__(cause)
        self.kind = kind
        self.retry_after = retry_after


class _Request(BaseRequest):
    """Makes the library's HTTP requests with aiohttp.

    The library's own transport slows down with many calls at once, and logs the token.
    """

    def __init__(self, session: aiohttp.ClientSession) -> None:
        self._session = session

    @property
    def read_timeout(self) -> float:
        return _TIMEOUT

    async def initialize(self) -> None:
        """Do nothing: `connect` opens the session."""

    async def shutdown(self) -> None:
        """Do nothing: `connect` closes the session."""

    async def do_request(
        self,
        url: str,
        method: str,
        request_data: RequestData | None = None,
        read_timeout: Any = None,
        write_timeout: Any = None,
        connect_timeout: Any = None,
        pool_timeout: Any = None,
    ) -> tuple[int, bytes]:
        """Make one HTTP request to the Bot API, and return the reply's status and body.

        Raise `NetworkError` if there is no reply, or if an error reply is not the Bot API's own.
        """
        assert request_data is not None
        form = _form(request_data)
        try:
            async with (
                asyncio.timeout(read_timeout),
                self._session.request(method, url, data=form, allow_redirects=False) as response,
            ):
                status = response.status
                body = await response.read()
        except Exception as fault:  # noqa: BLE001  Its message may hold the token.
            raise error.NetworkError(f"no answer from Telegram ({type(fault).__name__})") from None
        # A proxy's own 403 must not be taken for a patient who has blocked the bot.
        if status != 200 and not _is_from_telegram(body):
            raise error.NetworkError(f"HTTP {status}, and not from the Bot API")
        return status, body


def _form(data: RequestData) -> aiohttp.FormData | aiohttp.BytesPayload:
    """Encode a call's parameters as a request body, which is multipart if there are files."""
    if not data.contains_files:  # FormData would quote it in Python, at a third of a call's cost
        quoted = URL.build(query=data.json_parameters).raw_query_string.encode()
        return aiohttp.BytesPayload(quoted, content_type="application/x-www-form-urlencoded")
    form = aiohttp.FormData(data.json_parameters)
    for field, (name, content, kind) in data.multipart_data.items():
        form.add_field(field, content, filename=name, content_type=kind)
    return form


def _is_from_telegram(body: bytes) -> bool:
    """Say whether a body is the Bot API's own error reply."""
    try:
        return json.loads(body)["ok"] is False
    except (ValueError, LookupError, TypeError):
        return False


class Client:
    """Calls the Bot API, and turns every failure into a `CallError`."""

    def __init__(self, bot: Bot, session: aiohttp.ClientSession | None = None) -> None:
        self._bot = bot
        self._session = session

    async def call(self, method: str, *, within: float = _TIMEOUT, **fields: Any) -> Any:
        """Call a method and return its result as plain JSON. Raises only `CallError`."""
        try:
            return await self._bot.do_api_request(method, fields, read_timeout=within)
        except error.RetryAfter as fault:
            wait = fault.retry_after
            seconds = wait.total_seconds() if isinstance(wait, dt.timedelta) else wait
            raise CallError("Telegram asks to slow down", "throttled", seconds) from None
        except error.InvalidToken:
            raise CallError("Telegram does not accept TELEGRAM_BOT_TOKEN") from None
        except error.Forbidden as fault:
            raise CallError(self._cause(fault), "forbidden") from None
        except (error.BadRequest, error.ChatMigrated) as fault:
            raise CallError(self._cause(fault), "refused") from None
        except error.Conflict as fault:
            raise CallError(self._cause(fault), "conflict") from None
        except error.NetworkError as fault:
            raise CallError(self._cause(fault)) from None
        except (error.TelegramError, LookupError, TypeError, AttributeError):
            raise CallError("Telegram's answer could not be read") from None

    async def download(self, file_id: str, most: int) -> bytes:
        """Fetch a file, and stop once it has more than `most` bytes. Raises only `CallError`."""
        assert self._session is not None
        file = await self.call("getFile", file_id=file_id)
        content = bytearray()
        try:
            url = f"{self._bot.base_file_url}/{quote(file['file_path'])}"
            async with (
                asyncio.timeout(4 * _TIMEOUT),
                self._session.get(url, allow_redirects=False) as response,
            ):
                status = response.status
                while len(content) <= most and (part := await response.content.readany()):
                    content += part
        except Exception as fault:  # noqa: BLE001  Its message may hold the token.
            raise CallError(f"no file from Telegram ({type(fault).__name__})") from None
        if status != 200:
            raise CallError(f"HTTP {status} for a file")
        return bytes(content)

    def _cause(self, fault: error.TelegramError) -> str:
        """Return an error's message without the token or anything quoted from a message."""
        cause = re.sub(re.escape(self._bot.token), "TOKEN", fault.message, flags=re.IGNORECASE)
        return cause.partition('"')[0][:120].strip()

    async def username(self, within: float = _TIMEOUT) -> str:
        """Ask Telegram for the bot's name."""
        me = await self.call("getMe", within=within)
        try:
            name = User.de_json(me).username
        except (LookupError, TypeError, AttributeError):
            name = None
        if not isinstance(name, str):
            raise CallError("Telegram's answer could not be read")
        return name


def _connector(settings: Settings) -> aiohttp.BaseConnector:
    """Return a direct or a proxy connector, and refuse a malformed proxy setting."""
    if settings.telegram_proxy is None:
        return aiohttp.TCPConnector(limit=0)
    from aiohttp_socks import ProxyConnector

    try:
        address = settings.telegram_proxy.get_secret_value().replace("socks5h://", "socks5://")
        return ProxyConnector.from_url(address, limit=0)
    except ValueError:
        raise RefusedError(
            "Setting REHABOT_TELEGRAM_PROXY: must look like socks5://HOST:PORT or http://HOST:PORT."
        ) from None


@asynccontextmanager
async def connect(settings: Settings) -> AsyncIterator[Client]:
    """Open a client for the configured bot, through the proxy if there is one."""
    assert settings.telegram_bot_token is not None
    async with aiohttp.ClientSession(connector=_connector(settings)) as session:
        request = _Request(session)
        root = settings.telegram_api_url
        yield Client(
            Bot(
                settings.telegram_bot_token.get_secret_value().strip(),
                base_url=f"{root}/bot",
                base_file_url=f"{root}/file/bot",
                request=request,
                get_updates_request=request,
            ),
            session,
        )


def fetch_username(settings: Settings, within: float = 3) -> str:
    """Ask Telegram once for the bot's name, outside any event loop. Raises `CallError`."""

    async def ask() -> str:
        async with connect(settings) as client:
            return await client.username(within)

    return run_calls(ask())
