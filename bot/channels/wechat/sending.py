"""Sends a template message: a few words that name no one and say nothing of health, and a link."""

import datetime as dt
from functools import partial

from bot.channels.deadlines import in_own_thread
from bot.channels.wechat import accounts, api
from bot.channels.worker import pause_after
from bot.clinic.background.delivery import Outcome, Parcel
from bot.clinic.outbox import chat_links, payloads
from bot.clinic.transaction import Clinic
from bot.language import N_, Words
from bot.links import hashed
from bot.store.people import Person
from bot.store.queues import Outbox, Priority

NO_TEMPLATE = N_("REHABOT_WECHAT_TEMPLATE_ID is not set on the server")

_MOST_CHARACTERS = 20  # of a field
_TITLES = {
    chat_links.QUESTIONS.name: N_("Questions for you"),
    chat_links.REPLY.name: N_("You have a reply"),
}
# A prompt is given up while WeChat still knows its `client_msg_id`, and takes the next route.
_PROMPT_TRIES = 11
_NOTICE_TRIED_FOR = dt.timedelta(days=1)
_REST_AT_LIMIT = 30


async def carry(clinic: Clinic, parcel: Parcel) -> Outcome:
    """Send an outbox row by WeChat in a thread of its own, and return how it went."""
    return await in_own_thread(partial(deliver, clinic, parcel.row))


def deliver(clinic: Clinic, row: Outbox) -> Outcome:
    """Send a row as a template message if the person still agrees, and return how it went."""
    with clinic.work(read_only=True) as work:
        person = work.find(Person, row.person_id)
        address = person.address_in(accounts.NAME) if person else None
    if not (person and address and address.agreed_at and address.identifier == row.address):
        return Outcome("failed", N_("they no longer want messages in WeChat"))
    if not clinic.settings.wechat_template_id:
        return Outcome("failed", NO_TEMPLATE)
    _ = Words(person.language)
    once = hashed(f"{row.id}:{row.created_at.isoformat()}:{row.address}")[:32]
    link = payloads.as_titled(payloads.read(row)).link
    if link is None:
        raise payloads.WrongChannelError("a message without a link")
    try:
        number = send(clinic, address.identifier, _title(row, _), link, once)
    except api.WeChatError as error:
        return _after(error, row, clinic.clock())
    return Outcome("sent", message_id=number)


def _title(row: Outbox, _: Words) -> str:
    """Choose the few words that head a row's template message."""
    if row.alert_id and row.priority == Priority.URGENT:
        return _("Urgent alert")
    if payloads.is_notice(row):
        return _("News in the console")
    message = payloads.as_titled(payloads.read(row))
    known = _TITLES.get(message.news or "")
    return _(known) if known else message.title


def _after(error: api.WeChatError, row: Outbox, now: dt.datetime) -> Outcome:
    """Decide after a failed call whether the row is retried, failed or its address is blocked."""
    if error.kind == "unreachable":
        return Outcome("blocked", str(error), at=now)
    if payloads.is_notice(row):  # a refusal may pass once the operator mends it
        is_given_up = now - row.created_at > _NOTICE_TRIED_FOR
    else:
        is_given_up = error.kind == "operator" or row.attempts >= _PROMPT_TRIES
    if is_given_up or error.kind == "template":
        return Outcome("failed", str(error))
    longest = 300 if error.kind == "operator" and not row.alert_id else 30
    wait = _REST_AT_LIMIT if error.kind == "limit" else pause_after(row.attempts + 1, longest)
    return Outcome("again", str(error), wait=wait, only_row_waits=error.kind != "limit")


def send(clinic: Clinic, openid: str, title: str, link: str, once: str) -> int | None:
    """Fill in and send the template message, and return WeChat's number for it."""
    settings = clinic.settings
    now = clinic.clock().astimezone(settings.zone)
    values = {
        "title": title,
        "clinic": settings.clinic_name or "Rehabot",
        "date": f"{now:%Y-%m-%d}",
        "time": f"{now:%Y-%m-%d %H:%M}",
    }
    fields = {
        name: words.format_map(values)[:_MOST_CHARACTERS]
        for name, words in settings.wechat_template_fields.items()
    }
    return api.send_template(clinic, openid, link, fields, once)
