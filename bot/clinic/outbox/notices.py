"""Something for a clinician. `background.still_due` words it again from its source at delivery."""

from dataclasses import dataclass, field
from typing import Any

from markupsafe import Markup

from bot.clinic.outbox import addresses, messages, notice_sources, payloads, rows
from bot.clinic.outbox.destinations import Destination, NoAddress
from bot.clinic.transaction import Work
from bot.language import Words
from bot.message import Keyboard, Message, lines, plain
from bot.store.people import Clinician, Person
from bot.store.queues import Priority


@dataclass(frozen=True)
class Notice:
    """Something for a clinician, with and without health details."""

    brief: str  # names no one and says nothing of health
    details: Markup
    path: str  # of its page in the console
    patient_id: int | None = None
    alert_id: int | None = None  # makes it urgent, unless it can wait
    keyboard: Keyboard = ()
    source: dict[str, Any] = field(default_factory=dict)  # one of `notice_sources`, as stored
    can_wait: bool = False
    brief_keyboard: Keyboard = ()  # without details, if `keyboard` would give some away


def words_for(work: Work, clinician: Clinician) -> Words:
    """Return the translator for a clinician's language."""
    return Words(work.get(Person, clinician.person_id).language)


def shows_details(work: Work, clinician: Clinician, channel: str) -> bool:
    """Return whether names and health details may go to a clinician by this channel."""
    return bool(channel) and work.clinic.channels[channel].shows_details(clinician)


def as_message(work: Work, clinician: Clinician, notice: Notice, channel: str) -> Message:
    """Return a notice as a chat message: in full if the channel may show details, or else brief."""
    brief = lines([notice.brief, work.settings.link(notice.path)])
    if shows_details(work, clinician, channel):
        return Message(notice.details, notice.keyboard)
    return Message(brief, notice.brief_keyboard or notice.keyboard)


def worded(work: Work, clinician: Clinician, notice: Notice, channel: str) -> dict[str, Any]:
    """Return the JSON of a notice's words for a channel, with details only if it may show them."""
    if not channel or work.clinic.channels[channel].has_buttons:
        return messages.with_buttons(as_message(work, clinician, notice, channel))
    text = plain(notice.details) if shows_details(work, clinician, channel) else notice.brief
    return messages.with_link(notice.brief, text, work.settings.link(notice.path))


def _priority_of(notice: Notice) -> Priority:
    """Return a notice's priority: urgent for an alert, less if that can wait, or else routine."""
    if not notice.alert_id:
        return Priority.ROUTINE
    return Priority.REPLY if notice.can_wait else Priority.URGENT


def notify(work: Work, clinician: Clinician, notice: Notice, only: str | None = None) -> None:
    """Queue a notice for a clinician by all their routes, or by the channel `only`.

    If no route reaches a person, a copy waits until one does. A channel that is only for alerts is
    sent nothing else.
    """
    priority = _priority_of(notice)
    fixed = notice_sources.FixedWords(notice.brief, str(notice.details), notice.path)
    routes: list[tuple[Destination, bool]] = [
        (each, work.clinic.channels[each.channel].reaches_a_person(each.identifier))
        for each in addresses.routes_of(work, clinician)
        if notice.alert_id or not work.clinic.channels[each.channel].is_for_alerts_only
    ]
    if not any(is_read for _address, is_read in routes):
        nowhere = NoAddress(clinician.person_id)
        blocked = (each for each in work.get(Person, clinician.person_id).addresses if each.blocked)
        routes.append((next(blocked, nowhere), True))
    for to, is_read in routes:
        if only in (None, to.channel):
            words = worded(work, clinician, notice, to.channel)
            payload = payloads.stored_notice(words, notice.source or fixed.stored())
            # An alert that goes only to a log must not count as having reached anyone.
            about = {
                "patient_id": notice.patient_id,
                "alert_id": notice.alert_id if is_read else None,
            }
            rows.add(work, to, "message", payload, priority, **about)
