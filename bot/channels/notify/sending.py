"""Sends to a notification address: a group robot directly, and all else through Apprise."""

import asyncio
import datetime as dt

from bot.channels.notify import robots
from bot.channels.notify.addresses import for_apprise
from bot.channels.worker import pause_after
from bot.clinic.background.delivery import Outcome, Parcel
from bot.clinic.transaction import Clinic
from bot.errors import RefusedError
from bot.language import N_
from bot.settings import Settings
from bot.store.queues import Outbox

# A refusal may pass once someone mends the route. An open alert is queued anew at every repeat.
_TRIED_FOR = dt.timedelta(days=1)
_REST_WHEN_TOO_FAST = 30


async def carry(clinic: Clinic, parcel: Parcel) -> Outcome:
    row, address = parcel.row, str(parcel.row.address)
    title, text, part = row.payload["title"], row.payload["text"], row.payload.get("part", 0)
    is_last, merged = True, 0
    if robot := robots.robot_at(address):  # a piece at a time, so that each counts in its rate
        pieces = robots.pieces(robot, title, text)
        text, is_last = pieces[min(part, len(pieces) - 1)], part + 1 >= len(pieces)
        if is_last:
            text, merged = _merged(robot, text, parcel.behind)
    outcome = await send(clinic.settings, address, title, text, is_urgent=bool(row.alert_id))
    if outcome.status == "sent" and not is_last:
        return Outcome("partly", payload=row.payload | {"part": part + 1})
    if outcome.status == "sent":
        return Outcome("sent", merged=merged)
    if outcome.status != "again":
        return outcome
    if row.attempts >= 10 and clinic.clock() - row.created_at > _TRIED_FOR:
        return Outcome("failed", outcome.cause)
    wait = pause_after(row.attempts + 1, 30 if row.alert_id else 300)
    return Outcome("again", outcome.cause, wait=max(wait, outcome.wait))


def _merged(robot: robots.Robot, text: str, behind: list[Outbox]) -> tuple[str, int]:
    """The text with as many of these after it as fit in one message, and how many."""
    for count, row in enumerate(behind):
        whole, *rest = robots.pieces(robot, row.payload["title"], row.payload["text"])
        if rest or len((longer := f"{text}\n\n{whole}").encode()) > robot.most_bytes:
            return text, count
        text = longer
    return text, len(behind)


async def send(
    settings: Settings, address: str, title: str, text: str, *, is_urgent: bool = False
) -> Outcome:
    """One try. A robot is given the text alone, which must be one of its `pieces`."""
    if robot := robots.robot_at(address):
        if (cause := await robots.post(robot, text, settings)) is None:
            return Outcome("sent")
        wait = _REST_WHEN_TOO_FAST if cause.startswith(robots.TOO_FAST) else 0
        return Outcome("again", cause, wait=wait)
    try:
        url = for_apprise(address, settings)
    except RefusedError:
        return Outcome("again", N_("e-mail needs REHABOT_MAIL_URL to be set on the server"))
    was_taken = await asyncio.to_thread(_notify, url, title, text, is_urgent=is_urgent)
    if was_taken is None:
        return Outcome("failed", N_("Apprise does not understand the address"))
    return Outcome("sent") if was_taken else Outcome("again", robots.NO_ANSWER)


def _notify(url: str, title: str, text: str, *, is_urgent: bool) -> bool | None:
    from apprise import Apprise, NotifyFormat, NotifyType, OverflowMode

    service = Apprise.instantiate(url)
    if service is None:
        return None
    service.overflow_mode = OverflowMode.SPLIT  # or a long summary is refused, or cut short
    service.optional = False  # or a failure is reported as success
    if "redirect=" not in url.lower():  # most drop the message, and end at a page that says 200
        service.redirects = False
    kind = NotifyType.WARNING if is_urgent else NotifyType.INFO
    return bool(Apprise(service).notify(text, title, kind, body_format=NotifyFormat.TEXT))
