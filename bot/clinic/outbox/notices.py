"""Puts messages in the outbox, in the transaction that gave rise to them.

Payloads: a Telegram `message` or `edit` has `text` (HTML) and `buttons` (rows of [label, data]);
an Apprise `message` has `title` and `text` (plain); a `chart` has `interview` and `language`; a
`file` has `name` and `content` (base64). A notice also has `notice`, which says what it is about,
and `still_due` words it again from that at delivery.
"""

import base64
import datetime as dt
from dataclasses import dataclass, field
from typing import Any, Literal

from markupsafe import Markup
from sqlmodel import col, delete, select, update

from bot.channels.notify.addresses import reaches_a_person
from bot.clinic.transaction import Work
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


def is_reached_by_telegram(work: Work, person: Person) -> bool:
    """Without a token, a linked chat reaches no one."""
    return work.settings.telegram_bot_token is not None and is_on_telegram(person)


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
    alert_id: int | None = None  # makes it urgent, unless it can wait
    keyboard: Keyboard = ()
    source: dict[str, Any] = field(default_factory=dict)  # the ids that it is worded from
    can_wait: bool = False


def words_for(work: Work, clinician: Clinician) -> Words:
    return Words(work.get(Person, clinician.person_id).language)


def is_reachable(work: Work, clinician: Clinician) -> bool:
    has_telegram = is_reached_by_telegram(work, work.get(Person, clinician.person_id))
    has_address = reaches_a_person(clinician.notify_url, work.settings)
    return clinician.active and (has_telegram or has_address)


def for_telegram(work: Work, clinician: Clinician, notice: Notice) -> Message:
    brief = lines([notice.brief, work.settings.web_url + notice.path])
    return Message(notice.details if clinician.details_in_telegram else brief, notice.keyboard)


def wants_details(clinician: Clinician, channel: str) -> bool:
    in_telegram = channel == "telegram"
    return clinician.details_in_telegram if in_telegram else clinician.details_in_notifications


def worded(work: Work, clinician: Clinician, notice: Notice, channel: str) -> dict[str, Any]:
    if channel == "telegram":
        return _payload(for_telegram(work, clinician, notice))
    text = plain(notice.details) if clinician.details_in_notifications else notice.brief
    return {"title": notice.brief, "text": f"{text}\n{work.settings.web_url}{notice.path}"}


def notify(work: Work, clinician: Clinician, notice: Notice, only: str | None = None) -> None:
    """Send by every route that a clinician has, or only by one. With none, it waits for one."""
    person, address = work.get(Person, clinician.person_id), clinician.notify_url
    priority = Priority.URGENT if notice.alert_id and not notice.can_wait else Priority.ROUTINE
    source = {"notice": notice.source or {"brief": notice.brief, "path": notice.path}}
    has_address = reaches_a_person(address, work.settings)
    if address and only != "telegram":
        _queue(
            work,
            channel="apprise",
            address=address,
            kind="message",
            payload=worded(work, clinician, notice, "apprise") | source,
            priority=priority,
            person_id=person.id,
            patient_id=notice.patient_id,
            alert_id=notice.alert_id if has_address else None,  # a log is not someone reached
        )
    if only != "apprise" and (is_on_telegram(person) or not has_address):
        payload = worded(work, clinician, notice, "telegram") | source
        about = {"patient_id": notice.patient_id, "alert_id": notice.alert_id}
        to_telegram(work, person, "message", payload, priority, **about)


def bare_alert(work: Work, row: Outbox) -> dict[str, Any]:
    """For an alert whose words cannot be made. It needs nothing but its number."""
    brief = Words(work.settings.language)("URGENT: a Rehabot alert needs you now.")
    text = f"{brief}\n{work.settings.web_url}/console/alerts/{row.alert_id}"
    return row.payload | {"title": brief, "text": text, "buttons": []}


def readdress(work: Work, clinician: Clinician) -> None:
    """Results and messages that have not got through go to the clinician's new address."""
    theirs = col(Outbox.person_id) == clinician.person_id
    by_address = (col(Outbox.channel) == "apprise") & (col(Outbox.status) == "queued")
    unsent = theirs & (by_address | (col(Outbox.status) == "waiting"))
    work.session.exec(delete(Outbox).where(unsent, col(Outbox.alert_id).is_not(None)))
    person, address = work.get(Person, clinician.person_id), clinician.notify_url
    for row in work.all(select(Outbox).where(unsent)):
        is_notice = "notice" in row.payload
        if address and (row.channel == "apprise" or (is_notice and reaches_a_person(address))):
            text = plain(Markup(row.payload["text"])) if row.channel == "telegram" else None
            row.payload = {"title": "Rehabot"} | row.payload | ({"text": text} if text else {})
            row.payload |= {"part": 0}
            row.channel, row.address, row.status = "apprise", address, "queued"
            row.attempts, row.not_before = 0, work.now
        elif row.channel == "apprise" and is_notice and not is_on_telegram(person):
            row.payload = row.payload | _payload(Message(lines([row.payload["text"]])))
            row.channel, row.address, row.status = "telegram", None, "waiting"
    work.has_posted = True


def postpone(work: Work, person_id: int, until: dt.datetime) -> None:
    """Hold back what this transaction has queued for someone."""
    is_new = (col(Outbox.person_id) == person_id) & (col(Outbox.created_at) == work.now)
    work.session.exec(update(Outbox).where(is_new).values(not_before=until))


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
