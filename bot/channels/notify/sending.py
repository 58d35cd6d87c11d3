"""Sends to a notification address: a group robot directly, and all else through Apprise."""

import datetime as dt
from functools import partial

from bot.channels.deadlines import in_own_thread
from bot.channels.notify import apprise_calls, placeholders, robots
from bot.channels.notify.addresses import is_email
from bot.channels.notify.gateway_replies import REFUSED, is_refusal, keep_replies
from bot.channels.worker import pause_after
from bot.clinic.background.delivery import Outcome, Parcel
from bot.clinic.outbox import payloads
from bot.clinic.transaction import Clinic
from bot.errors import RefusedError
from bot.language import N_
from bot.settings import Settings
from bot.store.queues import Outbox

# A refusal may pass once someone mends the route. An open alert is queued anew at every repeat.
_TRIED_FOR = dt.timedelta(days=1)
_REST_WHEN_TOO_FAST = 30
_TRIES_IN_FULL = 3  # where a refusal cannot be told from an outage
_TOO_SLOW = N_("the service did not answer in time")


async def carry(clinic: Clinic, parcel: Parcel) -> Outcome:
    """Try once to send an outbox row to its notification address, and return the outcome.

    A group robot gets a long message one piece at a time, and the rows that wait behind are merged
    into the last piece. A row whose details were refused goes as its title and link alone.
    """
    row = parcel.row
    address = str(row.address)
    message = payloads.as_titled(payloads.read(row))
    progress = payloads.progress_of(row)
    text = message.text
    is_last = True
    merged = 0
    if progress.is_without_details:
        text = _bare_notice(message)
    elif robot := robots.robot_at(address):  # a piece at a time, so that each counts in its rate
        pieces = robots.pieces(robot, message.title, text)
        text = pieces[min(progress.part, len(pieces) - 1)]
        is_last = progress.part + 1 >= len(pieces)
        if is_last:
            text, merged = _merged(robot, text, parcel.behind)
    link = message.link or ""
    outcome = await send(
        clinic.settings, address, message.title, text, is_urgent=bool(row.alert_id), link=link
    )
    if outcome.status != "sent":
        return _after_failure(row, outcome, merged, clinic.clock())
    if is_last:
        return Outcome("sent", merged=merged)
    return Outcome("partly", payload=payloads.changed(row, part=progress.part + 1))


def _after_failure(row: Outbox, outcome: Outcome, merged: int, now: dt.datetime) -> Outcome:
    """Return the outcome of a failed send: how and when to try the row again, or that it failed.

    If its text may be the cause, it is tried unmerged, and then as its title and link alone. It is
    given up after a final refusal, or after ten tries and a day.
    """
    if _may_be_for_its_words(row, str(outcome.cause)):
        if merged:
            return Outcome("again", outcome.cause, merged=merged)
        if _has_details(row) and not payloads.progress_of(row).is_without_details:
            return Outcome(
                "again", outcome.cause, payload=payloads.changed(row, without_details=True)
            )
    is_given_up = row.attempts >= 10 and now - row.created_at > _TRIED_FOR
    if outcome.status == "failed" or is_given_up:
        return Outcome("failed", outcome.cause)
    return Outcome(
        "again",
        outcome.cause,
        payload=payloads.changed(row, without_details=False),  # the details were not the cause
        wait=max(outcome.wait, pause_after(row.attempts + 1, 30 if row.alert_id else 300)),
        only_row_waits=not outcome.wait,
    )


def _may_be_for_its_words(row: Outbox, cause: str) -> bool:
    """Say whether a row may have failed because of its text, so that other words might pass."""
    if robots.robot_at(str(row.address)):
        return robots.may_be_for_its_words(cause)
    return cause == REFUSED or (cause == robots.NO_ANSWER and row.attempts + 1 >= _TRIES_IN_FULL)


def _has_details(row: Outbox) -> bool:
    """Say whether a row is a notice with a link that says more than its title and that link."""
    message = payloads.as_titled(payloads.read(row))
    has_link = message.link is not None
    return payloads.is_notice(row) and has_link and message.text != _bare_notice(message)


def _bare_notice(message: payloads.TitledMessage) -> str:
    """Return a message's title and link, without its details."""
    return f"{message.title}\n{message.link}"


def _merged(robot: robots.Robot, text: str, behind: list[Outbox]) -> tuple[str, int]:
    """Append as many waiting rows as fit in one robot message. Return the text and their count."""
    for count, row in enumerate(behind):
        message = payloads.as_titled(payloads.read(row))
        whole, *rest = robots.pieces(robot, message.title, message.text)
        longer = f"{text}\n\n{whole}"
        if rest or len(longer.encode()) > robot.most_bytes:
            return text, count
        text = longer
    return text, len(behind)


async def send(
    settings: Settings,
    address: str,
    title: str,
    text: str,
    *,
    is_urgent: bool = False,
    link: str = "",
) -> Outcome:
    """Try once to send to a robot, e-mail or other Apprise address, and return the outcome.

    A robot is given the text alone, which must be one of its `pieces`.
    """
    if robot := robots.robot_at(address):
        if (cause := await robots.post(robot, text, settings)) is None:
            return Outcome("sent")
        wait = _REST_WHEN_TOO_FAST if cause.startswith(robots.TOO_FAST) else 0
        return Outcome("again", cause, wait=wait)
    if is_email(address) and settings.mail_url is None:
        return Outcome("again", N_("e-mail needs REHABOT_MAIL_URL to be set on the server"))
    try:
        message = await in_own_thread(partial(_prepared, settings, address, title, text, link))
    except RefusedError as error:
        return Outcome("failed", str(error))
    return await in_own_thread(partial(_notify, message, is_urgent=is_urgent))


def _prepared(
    settings: Settings, address: str, title: str, text: str, link: str
) -> placeholders.Filled:
    """Prepare a message for the mail gateway or an Apprise address, or refuse the address."""
    if settings.mail_url and is_email(address):
        gateway = settings.mail_url.get_secret_value()
        return placeholders.filled(gateway, {"to": address}, title, text, link)
    if (service := apprise_calls.service_at(address)) is None:
        raise RefusedError(apprise_calls.NOT_UNDERSTOOD)
    return placeholders.Filled(service, title, text)


def _notify(message: placeholders.Filled, *, is_urgent: bool) -> Outcome:
    """Send a prepared message through Apprise, blocking, and return the outcome."""
    from apprise import OverflowMode

    service = message.service
    service.overflow_mode = OverflowMode.SPLIT  # or a long summary is refused, or cut short
    replies = keep_replies(service)
    try:
        was_taken = apprise_calls.notify(service, message.title, message.text, is_urgent=is_urgent)
    except TimeoutError:
        return Outcome("again", _TOO_SLOW)
    if not was_taken:
        return Outcome("again", robots.NO_ANSWER)
    # A reply may be misread, and then each further try would be another message.
    return Outcome("failed", REFUSED) if any(map(is_refusal, replies)) else Outcome("sent")
