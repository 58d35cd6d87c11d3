"""Puts messages in the outbox, in the transaction that gave rise to them.

Payloads: with buttons, a `message` or `edit` has `text` (HTML) and `buttons` (rows of [label,
data]); without, a `message` has `title`, `text` (plain) and the `link` that ends it. A `chart` has
`interview` and `language`, and a `file` has `name` and `content` (base64).
"""

from typing import Any

from bot.clinic.outbox import rows
from bot.clinic.transaction import Work
from bot.message import Button, Message
from bot.store.people import Address
from bot.store.queues import Priority


def with_buttons(message: Message) -> dict[str, Any]:
    buttons = [[[_label(button), button.action] for button in row] for row in message.keyboard]
    return {"text": str(message.text), "buttons": buttons}


def _label(button: Button) -> str:
    return f"{button.label} {button.picture}" if button.picture else button.label


def with_link(title: str, text: str, link: str) -> dict[str, Any]:
    return {"title": title, "text": f"{text}\n{link}", "link": link}


def send(
    work: Work,
    to: Address,
    message: Message,
    priority: Priority = Priority.REPLY,
    *,
    is_new_screen: bool = False,
    **about: int | str | None,
) -> None:
    payload = with_buttons(message) | ({"new_screen": True} if is_new_screen else {})
    rows.add(work, to, "message", payload, Priority.URGENT if message.urgent else priority, **about)


def edit(work: Work, to: Address, screen: str, message: Message, patient_id: int) -> None:
    """Replace what a screen showed. One that keeps no buttons is only a record, and can wait."""
    priority = Priority.REPLY if message.keyboard else Priority.COSMETIC
    if work.clinic.channels[to.channel].has_edits:
        payload = with_buttons(message)
        rows.add(work, to, "edit", payload, priority, patient_id=patient_id, screen=screen)
    elif message.keyboard:
        send(work, to, message, patient_id=patient_id, screen=screen)
