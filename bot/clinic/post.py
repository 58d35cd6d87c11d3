"""Puts messages in the outbox, in the transaction that gave rise to them.

Payloads: a Telegram `message` or `edit` has `text` (HTML) and `buttons` (rows of [label, data]);
an Apprise `message` has `title` and `text` (plain); a `chart` has `interview` and `language`; a
`file` has `name` and `content` (base64).
"""

import base64
from dataclasses import dataclass
from typing import Any, Literal

from markupsafe import Markup
from sqlmodel import col, select, update

from bot.clinic.work import Work
from bot.language import Words
from bot.message import Keyboard, Message, lines, plain
from bot.store.people import Clinician, Person
from bot.store.queues import Outbox, Priority


def _queue(work: Work, **fields: Any) -> None:
    work.append(Outbox, created_at=work.now, not_before=work.now, **fields)
    work.has_posted = True


def _payload(message: Message) -> dict[str, Any]:
    buttons = [[[button.label, button.action] for button in row] for row in message.keyboard]
    return {"text": str(message.text), "buttons": buttons}


def is_on_telegram(person: Person) -> bool:
    return person.chat_id is not None and not person.blocked


def to_telegram(
    work: Work,
    person: Person,
    kind: Literal["message", "edit", "chart", "file"],
    payload: dict[str, Any],
    priority: Priority,
    **about: int | str | None,
) -> None:
    """Queue for a person's chat. It waits while they have none, or have blocked the bot."""
    _queue(
        work,
        channel="telegram",
        address=None if person.chat_id is None else str(person.chat_id),
        status="queued" if is_on_telegram(person) else "waiting",
        person_id=person.id,
        kind=kind,
        payload=payload,
        priority=priority,
        **about,
    )


def tell(
    work: Work,
    person: Person,
    message: Message,
    priority: Priority = Priority.REPLY,
    *,
    patient_id: int | None = None,
    screen: str | None = None,
    is_new_screen: bool = False,
) -> None:
    payload = _payload(message) | ({"new_screen": True} if is_new_screen else {})
    priority = Priority.URGENT if message.urgent else priority
    to_telegram(work, person, "message", payload, priority, patient_id=patient_id, screen=screen)


def redraw(work: Work, person: Person, screen: str, message: Message, patient_id: int) -> None:
    """Replace what a screen showed. One that keeps no buttons is only a record, and can wait."""
    priority = Priority.REPLY if message.keyboard else Priority.COSMETIC
    payload = _payload(message)
    to_telegram(work, person, "edit", payload, priority, patient_id=patient_id, screen=screen)


def send_file(work: Work, person: Person, name: str, content: bytes, patient_id: int) -> None:
    payload = {"name": name, "content": base64.b64encode(content).decode()}
    to_telegram(work, person, "file", payload, Priority.REPLY, patient_id=patient_id)


def tell_stranger(work: Work, chat_id: int, message: Message) -> None:
    priority = Priority.URGENT if message.urgent else Priority.ROUTINE
    payload = _payload(message)
    _queue(
        work,
        channel="telegram",
        address=str(chat_id),
        kind="message",
        payload=payload,
        priority=priority,
    )


def to_apprise(
    work: Work, address: str, title: str, text: str, priority: Priority, **about: int | None
) -> None:
    payload = {"title": title, "text": text}
    _queue(
        work,
        channel="apprise",
        address=address,
        kind="message",
        payload=payload,
        priority=priority,
        **about,
    )


@dataclass(frozen=True)
class Notice:
    """Something for a clinician, with and without health details."""

    brief: str  # names no one and says nothing of health
    details: Markup
    path: str  # of its page in the console
    patient_id: int | None = None
    alert_id: int | None = None  # makes it urgent
    keyboard: Keyboard = ()


def words_for(work: Work, clinician: Clinician) -> Words:
    return Words(work.get(Person, clinician.person_id).language)


def is_reachable(work: Work, clinician: Clinician) -> bool:
    has_telegram = is_on_telegram(work.get(Person, clinician.person_id))
    return clinician.active and (has_telegram or bool(clinician.notify_url))


def for_telegram(work: Work, clinician: Clinician, notice: Notice) -> Message:
    brief = lines([notice.brief, work.settings.web_url + notice.path])
    return Message(notice.details if clinician.details_in_telegram else brief, notice.keyboard)


def notify(work: Work, clinician: Clinician, notice: Notice) -> None:
    """Send by every route that a clinician has. With none, it waits for their Telegram."""
    person = work.get(Person, clinician.person_id)
    priority = Priority.URGENT if notice.alert_id else Priority.ROUTINE
    about = {"patient_id": notice.patient_id, "alert_id": notice.alert_id}
    if clinician.notify_url:
        text = plain(notice.details) if clinician.details_in_notifications else notice.brief
        text += f"\n{work.settings.web_url}{notice.path}"
        to_apprise(
            work, clinician.notify_url, notice.brief, text, priority, person_id=person.id, **about
        )
    if is_on_telegram(person) or not clinician.notify_url:
        payload = _payload(for_telegram(work, clinician, notice))
        to_telegram(work, person, "message", payload, priority, **about)


def release(work: Work, person: Person) -> None:
    """Send what was waiting for this person to the chat that they have now."""
    unsent = select(Outbox.id).where(
        Outbox.person_id == person.id,
        Outbox.channel == "telegram",
        col(Outbox.status).in_(("waiting", "queued")),
    )
    work.session.exec(
        update(Outbox)
        .where(col(Outbox.id).in_(unsent))
        .values(status="queued", address=str(person.chat_id))
    )
    work.has_posted = True
