"""Puts messages in the outbox, in the transaction that gave rise to them."""

from typing import Any

from bot.clinic.outbox import payloads, rows
from bot.clinic.outbox.destinations import AnyAddress
from bot.clinic.transaction import Work
from bot.message import Button, Message
from bot.store.queues import Priority


def with_buttons(message: Message) -> dict[str, Any]:
    """Return the JSON of a message for a messenger."""
    return payloads.ChatMessage(str(message.text), buttons_of(message)).stored()


def buttons_of(message: Message) -> payloads.Buttons:
    """Return a message's keyboard as the outbox stores it."""
    return [[[_label(button), button.action] for button in row] for row in message.keyboard]


def _label(button: Button) -> str:
    """Return a button's label, followed by its picture if it has one."""
    return f"{button.label} {button.picture}" if button.picture else button.label


def with_link(title: str, text: str, link: str) -> dict[str, Any]:
    """Return the JSON of a message for a channel without buttons."""
    return ending_in_link(title, text, link).stored()


def ending_in_link(title: str, text: str, link: str) -> payloads.TitledMessage:
    """Return a message whose last line is a link."""
    return payloads.TitledMessage(title, f"{text}\n{link}", link)


def send(
    work: Work,
    to: AnyAddress,
    message: Message,
    priority: Priority = Priority.REPLY,
    *,
    is_new_screen: bool = False,
    **about: int | str | None,
) -> None:
    """Queue a message for a messenger. An urgent message overrides the priority given."""
    buttons = buttons_of(message)
    payload = payloads.ChatMessage(str(message.text), buttons, is_new_screen=is_new_screen).stored()
    rows.add(work, to, "message", payload, Priority.URGENT if message.urgent else priority, **about)


def edit(work: Work, to: AnyAddress, screen: str, message: Message, patient_id: int) -> None:
    """Queue an edit that replaces what a screen showed. One without buttons can wait.

    A channel that cannot edit is sent a new message instead, but only if it has buttons.
    """
    priority = Priority.REPLY if message.keyboard else Priority.COSMETIC
    if work.clinic.channels[to.channel].has_edits:
        payload = payloads.ScreenEdit(str(message.text), buttons_of(message)).stored()
        rows.add(work, to, "edit", payload, priority, patient_id=patient_id, screen=screen)
    elif message.keyboard:
        send(work, to, message, patient_id=patient_id, screen=screen)
