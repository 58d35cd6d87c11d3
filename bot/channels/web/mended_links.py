"""Opens a link to which a messenger has added the punctuation or the Chinese that followed it."""

import re

from starlette.types import ASGIApp, Receive, Scope, Send

_LINK = re.compile(r"[A-Za-z0-9_/-]*")
_SENT_OUT = ("/join/", "/chat", "/console")
_ADDED = re.compile(r"""[.,;:!?'")\]}>*\s]*([^\x00-\x7f].*)?""", re.DOTALL)


def without_added(path: str) -> str:
    """Return a link's path without the punctuation or Chinese that a messenger added to it."""
    link = _LINK.match(path)
    if link and path.startswith(_SENT_OUT) and _ADDED.fullmatch(path, link.end()):
        return link[0]
    return path


def mend_links(app: ASGIApp) -> ASGIApp:
    """Wrap the app so that punctuation or Chinese added to a link is cut from the path."""

    async def mended(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            scope["path"] = without_added(scope["path"])
        await app(scope, receive, send)

    return mended
