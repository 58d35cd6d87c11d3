"""Sends a clinician a test by each of their routes, at once and past the outbox."""

import asyncio
import datetime as dt
from collections.abc import Awaitable
from functools import partial

from sqlmodel import col, select

from bot.channels.deadlines import in_own_thread, run_calls
from bot.channels.notify import sending
from bot.channels.notify.addresses import NO_PERSON, reaches_a_person, service_name
from bot.channels.notify.robots import NO_ANSWER
from bot.channels.wiring import Tried, wired_channels
from bot.clinic.outbox.destinations import AnyAddress, UnlinkedAddress
from bot.clinic.transaction import Clinic, Work
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.settings import Settings
from bot.store.people import Address, AuditEntry, Clinician, Person

_A_MINUTE = 3  # from the console: a robot's pace leaves room for this many


def begin(work: Work, clinician: Clinician) -> Person:
    """Audit a test of a clinician's routes, and return their Person to pass to `try_routes`.

    Nothing is sent yet. It refuses a deactivated clinician, and a fourth test in a minute from the
    console.
    """
    if not clinician.active:
        raise RefusedError(f"{clinician.handle} is deactivated, and is sent nothing.")
    recent = select(AuditEntry.id).where(
        AuditEntry.action == "test_routes",
        AuditEntry.actor == clinician.handle,
        col(AuditEntry.at).between(work.now - dt.timedelta(minutes=1), work.now),
    )
    if work.actor and len(work.all(recent)) >= _A_MINUTE:
        raise RefusedError(N_("Please wait a minute before you test again."))
    work.audit("test_routes", detail=clinician.handle)
    person = work.get(Person, clinician.person_id)
    work.session.refresh(person, ["addresses"])
    return person


def try_routes(clinic: Clinic, clinician: Clinician, person: Person) -> list[Tried]:
    """Send a test by all of a clinician's routes at the same time, and return how each went."""
    return run_calls(_try_routes(clinic, clinician, person))


async def _try_routes(clinic: Clinic, clinician: Clinician, person: Person) -> list[Tried]:
    """Send the test by Telegram, the notification address and each other channel, together."""
    _ = Words(person.language)
    settings = clinic.settings
    title = _("Rehabot test message")
    link = f"{settings.web_url}/console"
    about = _("Alerts for {name} will arrive here. You need do nothing.", name=clinician.handle)
    text = f"{title}\n{about}\n{link}"

    async def by_telegram(chat: Address) -> Tried:
        return Tried("Telegram", await _by_telegram(settings, chat, text))

    async def by_notification(address: str) -> Tried:
        if not reaches_a_person(address):
            return Tried(service_name(address), NO_PERSON)
        outcome = await sending.send(settings, address, title, text, link=link)
        return Tried(service_name(address), outcome.cause)

    trials: list[Awaitable[Tried | None]] = []
    if chat := person.address_in("telegram"):
        trials.append(by_telegram(chat))
    if clinician.notify_url:
        trials.append(by_notification(clinician.notify_url))
    for channel in wired_channels(clinic, also_off=True):
        own: AnyAddress | None = person.address_in(channel.name) if channel.is_on else None
        if on_file := getattr(clinician, channel.contact_field or "", None):
            own = UnlinkedAddress(channel.name, on_file)
        if own:
            trials.append(in_own_thread(partial(channel.try_address, clinic, own, _)))
    return [tried for tried in await asyncio.gather(*trials) if tried]


async def _by_telegram(settings: Settings, chat: Address, text: str) -> str | None:
    """Send the test to a Telegram chat, and return what is wrong with that route, if anything."""
    if settings.telegram_bot_token is None:
        return N_("TELEGRAM_BOT_TOKEN is not set on the server")
    from bot.channels.telegram.client import CallError, connect

    try:
        async with connect(settings) as client:
            await client.call("sendMessage", within=10, chat_id=int(chat.identifier), text=text)
    except CallError as error:
        if error.kind == "forbidden":
            return N_("the bot is blocked in that chat")
        return f"{NO_ANSWER} ({error})"
    # Alerts wait until the server has heard that the bot is unblocked.
    return N_("the bot was blocked: send it /start") if chat.blocked else None
