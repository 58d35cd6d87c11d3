"""Sends a clinician a test by each of their routes, at once and past the outbox."""

import asyncio
import datetime as dt

from sqlmodel import col, select

from bot.channels.notify import sending
from bot.channels.notify.addresses import NO_PERSON, reaches_a_person, service_name
from bot.channels.notify.robots import NO_ANSWER
from bot.channels.wiring import Tried, wired_channels
from bot.clinic.transaction import Clinic, Work
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.settings import Settings
from bot.store.people import Address, AuditEntry, Clinician, Person

_A_MINUTE = 3  # from the console: a robot's pace leaves room for this many


def begin(work: Work, clinician: Clinician) -> Person:
    """Record the test, and give the person to pass to `try_routes` after the commit."""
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
    _, settings, tried = Words(person.language), clinic.settings, []
    title = _("Rehabot test message")
    about = _("Alerts for {name} will arrive here. You need do nothing.", name=clinician.handle)
    text = f"{title}\n{about}\n{settings.web_url}/console"
    if chat := person.address_in("telegram"):
        tried.append(Tried("Telegram", asyncio.run(_by_telegram(settings, chat, text))))
    if address := clinician.notify_url:
        cause: str | None = NO_PERSON
        if reaches_a_person(address):
            cause = asyncio.run(sending.send(settings, address, title, text)).cause
        tried.append(Tried(service_name(address), cause))
    for channel in wired_channels(clinic, also_off=True):
        own = person.address_in(channel.name) if channel.is_on else None
        if on_file := getattr(clinician, channel.contact_field or "", None):
            own = Address(channel=channel.name, identifier=on_file)
        if own and (how := channel.try_address(clinic, own, _)):
            tried.append(how)
    return tried


async def _by_telegram(settings: Settings, chat: Address, text: str) -> str | None:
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
