"""How large a request may be."""

import re

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from bot.channels.web.uploads import MAX_UPLOAD, UPLOAD_PATHS
from bot.speech import audio

MAX_BODY = 256 * 1024
MAX_VOICE = 5 * audio.MAX_BYTES  # its route refuses less, and says why in the chat
_CHATS = re.compile(r"/chat/\d+|/console/bedside|/console/patients/\d+/assessment")
_VOICE = re.compile(r"/chat/\d+/voice")
_KEPT = MAX_BODY // 2


def limit_bodies(app: ASGIApp) -> ASGIApp:
    """Wrap the app so that each request's body is limited in size.

    Too large a body raises 413 where it is read, and so gets the page for mistakes.
    """

    async def limited(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await app(scope, receive, send)
            return
        headers = Headers(scope=scope)
        is_form = headers.get("content-type", "").startswith("application/x-www-form-urlencoded")
        if is_form and _CHATS.fullmatch(scope["path"]):
            await _pass_on_shortened(app, scope, receive, send)
            return
        most = MAX_UPLOAD if scope["path"] in UPLOAD_PATHS else MAX_BODY
        if _VOICE.fullmatch(scope["path"]):
            most = MAX_VOICE
        declared = headers.get("content-length", "")
        size = 0

        async def receive_within_limit() -> Message:
            nonlocal size
            if declared.isdecimal() and float(declared) > most:
                raise HTTPException(413)
            message = await receive()
            size += len(message.get("body", b""))
            if size > most:
                raise HTTPException(413)
            return message

        await app(scope, receive_within_limit, send)

    return limited


async def _pass_on_shortened(app: ASGIApp, scope: Scope, receive: Receive, send: Send) -> None:
    """Pass a chat's form on, cut to its start and end if it is too long.

    The chat refuses an overlong message itself, after looking in it for words of danger.
    """
    size = 0

    async def receive_shortened() -> Message:
        nonlocal size
        body = b""
        while (message := await receive())["type"] == "http.request":
            part = message.get("body", b"")
            size += len(part)
            body += part
            if len(body) > MAX_BODY:
                body = body[:_KEPT] + body[-_KEPT:]
            if size > MAX_UPLOAD or not message.get("more_body"):
                return {"type": "http.request", "body": body}
        return message

    async def send_with_cause(message: Message) -> None:
        if size > MAX_BODY and message.get("status") == 422:
            message["status"] = 413
        await send(message)

    await app(scope, receive_shortened, send_with_cause)
