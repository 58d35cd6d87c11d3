"""Telegram as the use cases see it. Nothing here imports its library, which is slow to load."""

import datetime as dt
import json
import re
from typing import Literal

from sqlalchemy import bindparam, exists
from sqlmodel import Session, col, select, update

from bot.clinic.channel import Channel
from bot.clinic.transaction import Work
from bot.language import N_
from bot.store.people import Address, Clinician, Person
from bot.store.queues import Fact, Inbox

BOT_USERNAME = "telegram_username"  # the name of a Fact
_USERNAME = select(Fact.value).where(Fact.name == BOT_USERNAME)
_CAN_LINK = _USERNAME.where(
    ~exists().where(
        col(Address.person_id) == bindparam("person"), col(Address.channel) == "telegram"
    ),
    ~exists().where(col(Clinician.person_id) == bindparam("person"), col(Clinician.active)),
)


class Telegram(Channel):
    """The Telegram channel: what it can carry, its invitation links and its erasure."""

    name = "telegram"
    identifier_label = N_("Telegram ID")
    has_buttons = has_edits = has_pictures = True
    usual_failures = 2
    consent_terms = (
        N_("This Telegram chat is not end-to-end encrypted."),
        N_("I cannot delete a message in Telegram after 48 hours."),
    )

    @property
    def is_on(self) -> bool:
        """Whether a bot's token is set."""
        return self.settings.telegram_bot_token is not None

    def shows_details(self, clinician: Clinician) -> bool:
        """Return whether the clinician chose to have names and results in Telegram."""
        return clinician.details_in_telegram

    def username(self, session: Session) -> str | None:
        """Return the bot's name, or None without a token or until Telegram has been reached."""
        return session.exec(_USERNAME).first() if self.is_on else None

    def invitation_link(self, session: Session, code: str) -> str | None:
        """Return the t.me link that sends this code to the bot, or None if its name is unknown."""
        bot = self.username(session)
        return f"https://t.me/{bot}?start={code}" if bot else None

    def has_written_since(self, session: Session, identifier: str, at: dt.datetime | None) -> bool:
        """Say whether the inbox holds an update from this chat, received at or after `at`."""
        is_since = (col(Inbox.chat_id) == int(identifier)) & (col(Inbox.received_at) >= at)
        return session.exec(select(Inbox.id).where(is_since).limit(1)).first() is not None

    def erase(
        self, session: Session, mention: re.Pattern[str], involved: list[str], leaving: list[str]
    ) -> None:
        """Empty the inbox rows that may hold an erased patient's data.

        These are all handled rows, the rows of the `leaving` chats, and the failed rows that match
        `mention` or come from an `involved` chat. Rows are emptied and not deleted, so that an
        update that comes again is still dropped.
        """
        chat = col(Inbox.chat_id)
        status = col(Inbox.status)
        stuck = chat.in_(list(map(int, involved))) & (status == "failed")
        failed = session.exec(select(Inbox).where(status == "failed")).all()
        named = [row.id for row in failed if mention.search(_unescaped(row.payload))]
        gone = update(Inbox).where(chat.in_(list(map(int, leaving))))
        session.exec(gone.values(chat_id=None, status="done"))
        # A clinician's handled messages may speak of the patient in any words.
        theirs = (
            ((status == "done") & (col(Inbox.payload) != "")) | stuck | col(Inbox.id).in_(named)
        )
        session.exec(update(Inbox).where(theirs).values(payload="", status="done"))


def _unescaped(payload: str) -> str:
    """Return JSON text with its escaped characters spelt out, or unchanged if it is not JSON."""
    try:
        return json.dumps(json.loads(payload), ensure_ascii=False)
    except (ValueError, RecursionError):
        return payload


def bot_username(work: Work) -> str | None:
    """Return the bot's name in Telegram, if it is known."""
    return Telegram(work.settings).username(work.session)


def can_link(work: Work, person_id: int) -> bool:
    """Say whether a person may link Telegram: the bot is known, and they have no chat there yet.

    An active clinician may not: whoever linked them would get their patients' results.
    """
    return Telegram(work.settings).is_on and bool(work.columns(_CAN_LINK, person=person_id))


def remember_bot(work: Work, username: str) -> None:
    """Store the bot's name, for invitation links."""
    work.add_if_new(Fact(name=BOT_USERNAME, value=username))
    work.get(Fact, BOT_USERNAME).value = username


def is_on_telegram(person: Person) -> bool:
    """Say whether a person has a Telegram chat that is not blocked."""
    chat = person.address_in(Telegram.name)
    return chat is not None and not chat.blocked


def telegram_of(work: Work, clinician: Clinician) -> Literal["linked", "unlinked", "no_bot"]:
    """Say whether a clinician has linked Telegram, or that the clinic has no bot."""
    if is_on_telegram(work.get(Person, clinician.person_id)):
        return "linked"
    return "unlinked" if bot_username(work) else "no_bot"
