"""One exchange with a FHIR server, tried again while the trouble may pass."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from http.client import HTTPException
from time import sleep
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import HTTPRedirectHandler, Request, build_opener

from pydantic import SecretStr

from bot.channels.deadlines import call_within
from bot.errors import RefusedError
from bot.message import is_visible_text, shorten

_MEDIA_TYPE = "application/fhir+json"
_WAITS = (1, 2, 4, 8, 16)  # seconds, between tries
_LONGEST_WAIT = 120  # even if the server asks for more
_TIMEOUT = 120
_LARGEST_REPLY = 2**26
_PASSING = (408, 409, 429)  # and every 5xx


@dataclass(frozen=True)
class Reply:
    status: int
    body: dict[str, Any]  # empty unless it was a JSON object


class _NoRedirects(HTTPRedirectHandler):
    """Refuses to follow redirects. A redirect would carry the token to another address."""

    def redirect_request(self, *_args: object, **_options: object) -> None:
        """Follow no redirect, so that it is raised as an HTTP error."""
        return


@dataclass(frozen=True)
class Server:
    url: str
    token: SecretStr | None
    tell: Callable[[str], None]

    @property
    def host(self) -> str:
        """The host in the server's address, with any port."""
        return urlsplit(self.url).netloc

    def post(self, bundle: bytes) -> Reply:
        """Post a Bundle, trying again while the trouble may pass.

        Every entry is a PUT, so a try whose reply was lost can be repeated.
        """
        return self._with_retries(self.url, bundle)

    def get(self, address: str) -> Reply:
        """Fetch the resource at a relative address, trying again while the trouble may pass."""
        return self._with_retries(f"{self.url}/{address}", None)

    def _with_retries(self, url: str, bundle: bytes | None) -> Reply:
        """POST the bundle, or GET if it is None, retrying with longer waits, and return the reply.

        Network errors, time-outs, 5xx, 408, 409 and 429 are reported and tried again. After the
        last try it raises RefusedError.
        """
        waits = iter(_WAITS)
        while True:
            try:
                reply, asked_wait = call_within(_TIMEOUT, partial(self._exchange, url, bundle))
            except TimeoutError:
                cause = f"no whole answer within {_TIMEOUT} s"
                asked_wait = 0
            except (OSError, HTTPException) as error:
                cause = self._safe(str(getattr(error, "reason", error)))
                asked_wait = 0
            else:
                if reply.status < 500 and reply.status not in _PASSING:
                    return reply
                cause = self.cause(reply.status, reply.body)
            if (wait := next(waits, None)) is None:
                raise RefusedError(
                    "{host} failed {n} times running: {cause}",
                    host=self.host,
                    n=len(_WAITS) + 1,
                    cause=cause,
                )
            wait = min(max(wait, asked_wait), _LONGEST_WAIT)
            self.tell(f"Trying again in {wait} s after: {cause}")
            sleep(wait)

    def _exchange(self, url: str, bundle: bytes | None) -> tuple[Reply, int]:
        """Make one request. Return the reply, and the seconds that the server asks to wait."""
        headers = {"Content-Type": _MEDIA_TYPE, "Accept": _MEDIA_TYPE, "Prefer": "return=minimal"}
        if self.token:
            headers["Authorization"] = f"Bearer {self.token.get_secret_value()}"
        try:
            response = build_opener(_NoRedirects).open(
                Request(url, bundle, headers), timeout=_TIMEOUT
            )
        except HTTPError as refusal:
            response = refusal
        with response:
            data = response.read(_LARGEST_REPLY)
            promised = response.headers.get("Content-Length", "")
            if promised.isdecimal() and len(data) < min(int(promised), _LARGEST_REPLY):
                raise ConnectionError("The reply was cut short.")
            try:
                body = json.loads(data)
            except ValueError:
                body = None
        asked_wait = response.headers.get("Retry-After", "")
        reply = Reply(response.status, body if isinstance(body, dict) else {})
        return reply, int(asked_wait) if asked_wait.isdecimal() else 0

    def cause(self, status: object, outcome: object) -> str:
        """Describe a failure by its status and what the server's OperationOutcome says."""
        said = [f"HTTP {status}"]
        issues = field(outcome, "issue")
        for issue in issues if isinstance(issues, list) else ():
            if field(issue, "severity") not in ("warning", "information"):
                parts = field(issue, "details", "text"), field(issue, "diagnostics")
                words = " ".join(map(str, filter(None, parts))) or str(field(issue, "code"))
                where = field(issue, "expression")
                said.append(
                    f"{words} (at {where[0]})" if where and isinstance(where, list) else words
                )
        return self._safe("; ".join(said))

    def _safe(self, text: str) -> str:
        """Return a server's text shortened, and without the token or control characters."""
        if self.token:
            text = text.replace(self.token.get_secret_value(), "TOKEN")
        return shorten("".join(c if is_visible_text(c) else " " for c in text), 600)


def field(value: object, *path: str) -> object:
    """Return the value at this path in a reply, or None if the reply has another shape."""
    for name in path:
        value = value.get(name) if isinstance(value, dict) else None
    return value
