"""One call through Apprise, within a whole deadline and outside Apprise's own pool of threads."""

from functools import partial
from typing import Any

from bot.channels.deadlines import call_within
from bot.language import N_

NOT_UNDERSTOOD = N_("Apprise does not understand the address")

_READ_SECONDS = 20.0  # for a service's answer, unless its address says otherwise
_CONNECT_SECONDS = 5.0  # the most that the whole deadline allows for connecting


def service_at(url: str) -> Any:
    """Return Apprise's plug-in for an address, or None if it has none.

    The plug-in is set to report failures. Unless the address says otherwise, it follows no redirect
    and waits 20 seconds for an answer.
    """
    from apprise import Apprise, AppriseAsset

    # With a time limit of its own, Apprise would make the call in its one shared pool.
    asset = AppriseAsset(service_timeout=0, async_mode=False)
    try:
        service = Apprise.instantiate(url, asset=asset)
    except (ValueError, TypeError):  # some of its parsers raise instead of declining
        return None
    if service is None:
        return None
    service.optional = False  # or a failure is reported as success
    if "redirect=" not in url.lower():  # most redirects drop the message, yet end in a 200
        service.redirects = False
    if "rto=" not in url.lower():
        service.socket_read_timeout = _READ_SECONDS
    return service


def is_webhook(service: Any) -> bool:
    """Return whether an Apprise plug-in is a plain JSON, form or XML webhook, not a provider's."""
    return service.protocol in ("json", "form", "xml")


def notify(service: Any, title: str, text: str, *, is_urgent: bool = False) -> bool:
    """Send a message through an Apprise plug-in, and return whether the service accepted it.

    It blocks, and raises TimeoutError if the deadline passes.
    """
    from apprise import Apprise, NotifyFormat, NotifyType

    kind = NotifyType.WARNING if is_urgent else NotifyType.INFO
    call = partial(Apprise(service).notify, text, title, kind, body_format=NotifyFormat.TEXT)
    return bool(call_within(_seconds_for(service, text), call))


def _seconds_for(service: Any, text: str) -> float:
    """Return the whole deadline for sending this text: connecting, reading and pauses."""
    connecting = min(service.socket_connect_timeout, _CONNECT_SECONDS)
    # Apprise pauses between the pieces of a long message.
    further_pieces = len(text) // service.body_maxlen if service.body_maxlen else 0
    pauses = further_pieces * (service.request_rate_per_sec + 1)
    return float(connecting + service.socket_read_timeout + pauses)
