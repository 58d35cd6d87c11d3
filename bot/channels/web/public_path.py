"""Serves everything under the path of the public address, as in https://host/rehab.

Routes, templates and redirects are written from the root. The path is taken off and put on here.
"""

import re
from urllib.parse import quote, unquote, urlsplit

from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_OURS = re.compile(
    r"/(chat|console|join|static|healthz|metrics|telegram|wechat|MP_verify_\w+\.txt)(/|$)"
)
# In anyone's own words a quotation mark is escaped, so this finds only what templates wrote.
_LINK = re.compile(rb'\s(?:href|src|srcset|action|formaction)="(?=/(?!/))')


def without_path(app: ASGIApp, web_url: str) -> ASGIApp:
    """Wrap the app so that the public address's path is taken off each request.

    A proxy may pass the path on or take it off.
    """
    prefix = unquote(urlsplit(web_url).path)

    async def stripped(scope: Scope, receive: Receive, send: Send) -> None:
        path = scope.get("path", "")
        rest = path.removeprefix(prefix) or "/"
        if _OURS.match(rest) or (rest == "/" and not _OURS.fullmatch(prefix)):
            scope = {**scope, "path": rest}
        await app(scope, receive, send)

    return stripped if prefix else app


def with_path(app: ASGIApp, web_url: str) -> ASGIApp:
    """Wrap the app so that its links and redirects to our own pages begin with `web_url`'s path."""
    prefix = quote(unquote(urlsplit(web_url).path))

    async def prefixed(scope: Scope, receive: Receive, send: Send) -> None:
        is_page = False

        async def send_prefixed(message: Message) -> None:
            nonlocal is_page
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if place := headers.get("location"):
                    parts = urlsplit(place)
                    if not parts.netloc or message["status"] == 307:  # for a slash too many
                        headers["location"] = parts._replace(path=prefix + parts.path).geturl()
                is_page = headers.get("content-type", "").startswith("text/html")
                if is_page:
                    del headers["content-length"]
            elif is_page and "body" in message:
                message["body"] = _LINK.sub(lambda at: at[0] + prefix.encode(), message["body"])
            await send(message)

        await app(scope, receive, send_prefixed)

    return prefixed if prefix else app
