"""Fills the placeholders in a gateway's address, such as {to} and {link}."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, unquote

from bot.channels.notify.apprise_calls import NOT_UNDERSTOOD, is_webhook, service_at
from bot.errors import RefusedError
from bot.language import N_

UNFILLED = N_("the gateway’s address has a placeholder that cannot be filled")

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
# ${code}, #{code} and {1} belong to a provider's own template, and go out as they are.
_MEANT_FOR_US = re.compile(r"(?<![$#])\{([^\W\d]\w*)\}")
# Apprise would take such a value for a new name of its own field.
_OWN_FIELD = re.compile(r"(?<=[?&]):(message|title)=([^&]*(?:\{|%7B)[^&]*)&?", re.IGNORECASE)


@dataclass(frozen=True)
class Filled:
    service: Any
    title: str
    text: str


def filled(url: str, recipient: Mapping[str, str], title: str, text: str, link: str) -> Filled:
    """Fill a gateway URL's placeholders, and return the plug-in, title and text to send with.

    It refuses a URL that Apprise does not understand, or that has an unknown placeholder. Only the
    recipient, quoted, enters the URL: the other values are added after it is parsed.
    """
    fields = {**recipient, "sentence": text.removesuffix(link).strip(), "link": link}
    own = {name.lower(): _fill(unquote(value), fields) for name, value in _OWN_FIELD.findall(url)}
    quoted = {name: quote(value, safe="") for name, value in recipient.items()}
    service = service_at(_fill(_OWN_FIELD.sub("", url), quoted))
    if service is None:
        raise RefusedError(NOT_UNDERSTOOD)
    after_host = re.sub(r"^\w+://[^/?]*", "", url)
    known = fields if is_webhook(service) else recipient
    if set(_MEANT_FOR_US.findall(unquote(after_host))) - known.keys():
        raise RefusedError(UNFILLED)
    if is_webhook(service):
        _fill_webhook(service, fields)
    return Filled(service, own.get("title", title), own.get("message", text))


def _fill_webhook(service: Any, fields: dict[str, str]) -> None:
    """Add `fields` to a webhook's payload, and fill each {name} in its URL, headers and payload."""

    def fill_each(values: dict[str, str]) -> dict[str, str]:
        return {name: _fill(value, fields) for name, value in values.items()}

    service.params = fill_each(service.params)
    service.headers = fill_each(service.headers)
    service.payload_extras = fields | fill_each(service.payload_extras)
    for name, value in fields.items():
        service.fullpath = service.fullpath.replace(quote(f"{{{name}}}"), quote(value, safe=""))


def _fill(template: str, fields: Mapping[str, str]) -> str:
    """Replace each known {name} in a template with its value, and leave the others."""
    return _PLACEHOLDER.sub(lambda found: fields.get(found[1], found[0]), template)
