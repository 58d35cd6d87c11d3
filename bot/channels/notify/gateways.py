"""Text messages and e-mail, to the details on file, through the operator's one gateway for each."""

import datetime as dt
import time
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

from sqlmodel import col, func, select

from bot import phones
from bot.channels.deadlines import in_own_thread
from bot.channels.notify import placeholders
from bot.channels.notify.addresses import is_email
from bot.channels.notify.apprise_calls import NOT_UNDERSTOOD, notify
from bot.channels.notify.gateway_replies import REFUSED, is_refusal, keep_replies, verdict_on
from bot.channels.notify.robots import NO_ANSWER
from bot.channels.wiring import Finding, Tried, WiredChannel
from bot.clinic.outbox import messages, payloads, rows
from bot.clinic.outbox.destinations import AnyAddress
from bot.clinic.transaction import Clinic, Work
from bot.errors import RefusedError
from bot.language import N_, Phrase, Words
from bot.store.people import Clinician, Patient
from bot.store.queues import Outbox

if TYPE_CHECKING:
    from bot.channels.sender import Sender
    from bot.clinic.background.delivery import Outcome, Parcel

_TRIES = 10  # about a quarter of an hour, and then the next route is taken
_NOT_CONFIRMED = N_("not confirmed: the gateway’s reply is not a known success or refusal")
_IN_DOUBT = N_("the gateway did not answer in time, and may have sent it")


class Gateway(WiredChannel):
    setting: ClassVar[str]
    example: ClassVar[str]  # an address to check the setting with; nothing is sent to it
    has_title: ClassVar[bool] = True
    has_secret_addresses = True

    @property
    def is_on(self) -> bool:
        """Whether the gateway's address is set."""
        return getattr(self.settings, self.setting) is not None

    @property
    def _url(self) -> str:
        """The gateway's address from the settings, with its secrets."""
        return str(getattr(self.settings, self.setting).get_secret_value())

    def sender(self, clinic: Clinic) -> "Sender":
        """Return a new sender with no pace, and four messages at once."""
        from bot.channels.pace import Unpaced
        from bot.channels.sender import Sender

        return Sender(clinic, self.name, self.carry, Unpaced(), at_once=4)

    async def carry(self, parcel: "Parcel") -> "Outcome":
        """Try once to send an outbox row, and say whether it is sent, failed or to be retried."""
        from bot.channels.worker import pause_after
        from bot.clinic.background.delivery import Outcome

        row = parcel.row
        message = payloads.as_titled(payloads.read(row))
        cause = await in_own_thread(partial(self.send, str(row.address), message.stored()))
        if cause in (None, _NOT_CONFIRMED):
            return Outcome("sent", cause)
        # An alert is better sent twice than lost, and is tried for as long as it is open.
        is_over = not row.alert_id and (cause == _IN_DOUBT or row.attempts + 1 >= _TRIES)
        # A reply may be misread, and then each further try would be another message.
        if is_over or cause in (NOT_UNDERSTOOD, placeholders.UNFILLED, REFUSED):
            return Outcome("failed", cause)
        wait = pause_after(row.attempts + 1, 30 if row.alert_id else 300)
        return Outcome("again", cause, wait=wait, only_row_waits=True)

    def send(self, to: str, payload: dict[str, Any]) -> str | None:
        """Try once to send a message. Return None on success, or the cause of failure or doubt."""
        words = payloads.read_titled(payload)
        title = words.title if self.has_title else ""
        try:
            message = self._filled(to, title, words.text, words.link or "")
        except RefusedError as error:
            return str(error)
        replies = keep_replies(message.service)
        began = time.monotonic()
        try:
            was_taken = notify(message.service, message.title, message.text)
        except TimeoutError:
            return _IN_DOUBT
        if was_taken:
            return self._cause_in(replies)
        is_late = time.monotonic() - began >= message.service.socket_read_timeout
        return _IN_DOUBT if is_late else NO_ANSWER

    def _cause_in(self, replies: list[bytes]) -> str | None:
        """Return the cause of failure if any reply is a refusal, or else None."""
        return REFUSED if any(map(is_refusal, replies)) else None

    def fields(self, to: str) -> dict[str, str]:
        """Return the recipient's values for the placeholders in the gateway's address."""
        return {"to": to}

    def _filled(self, to: str, title: str, text: str, link: str) -> placeholders.Filled:
        """Prepare a message for this recipient, or refuse if the gateway cannot carry it."""
        if not (self.is_on and self.reaches_a_person(to)):
            raise RefusedError(NOT_UNDERSTOOD)
        return placeholders.filled(self._url, self.fields(to), title, text, link)

    def try_address(self, clinic: Clinic, address: AnyAddress, _: Words) -> Tried:
        """Send a test message at once, unless the gateway is off, and return how it went."""
        title = _("Rehabot test message")
        link = f"{self.settings.web_url}/console"
        payload = messages.with_link(title, title, link)
        if not self.is_on:
            return Tried(self.label, N_("this clinic has no gateway for it"))
        cause = self.send(address.identifier, payload)
        return Tried(self.label, cause, is_unconfirmed=cause == _NOT_CONFIRMED)

    def findings(self, work: Work) -> Iterator[Finding]:
        """Yield a check of the gateway's URL or, if it is off, warn how many it could reach."""
        name = f"REHABOT_{self.setting.upper()}"
        if self.is_on:
            yield self._address_finding(name)
        elif count := self._count_on_file(work):
            text = Phrase(
                N_("there is no gateway; patients and clinicians who could be reached so: {count}"),
                count=count,
            )
            yield Finding("warn", self.label, text, Phrase(N_("Set {name}."), name=name))

    def _address_finding(self, name: str) -> Finding:
        """Check the gateway's address and the clinic's name for the doctor, sending nothing."""
        try:
            self._filled(self.example, "", "", "")
        except RefusedError as error:
            return Finding(
                "FAULT",
                self.label,
                str(error),
                Phrase(N_("Correct {name}; see .env.example."), name=name),
            )
        if not self.settings.clinic_name:
            text = N_("messages cannot name the clinic, and will look like spam")
            return Finding("warn", self.label, text, N_("Set REHABOT_CLINIC_NAME."))
        return Finding(
            "ok", self.label, N_("the gateway's address is understood; nothing was sent")
        )

    def _count_on_file(self, work: Work) -> int:
        """Count the current patients and clinicians who have this kind of contact detail."""
        current = {Patient: col(Patient.discharged_at).is_(None), Clinician: col(Clinician.active)}
        return sum(
            work.first(select(func.count(column)).where(is_current)) or 0
            for table, is_current in current.items()
            if (column := getattr(table, str(self.contact_field), None)) is not None
        )


class TextMessage(Gateway):
    name = "sms"
    label = N_("Text message")
    contact_field = "phone"
    setting = "sms_url"
    example = "+447400123456"
    has_title = False
    is_for_alerts_only = True

    def reaches_a_person(self, identifier: str) -> bool:
        """Return whether this number takes text messages."""
        return phones.takes_texts(identifier)

    def fields(self, to: str) -> dict[str, str]:
        """Return the values for {to} and {number}, which has no country code if it is local."""
        # Without its country's code, a foreign number may be a stranger's at home.
        is_local = phones.is_local(to, self.settings.region)
        return {"to": to, "number": phones.national(to) if is_local else to}

    def _cause_in(self, replies: list[bytes]) -> str | None:
        """Return the cause if any reply is a refusal or is not confirmed, or else None."""
        verdicts = {verdict_on(reply, self.settings.sms_success) for reply in replies}
        if "refused" in verdicts:
            return REFUSED
        return _NOT_CONFIRMED if "not confirmed" in verdicts else None

    def findings(self, work: Work) -> Iterator[Finding]:
        """Yield the gateway's findings, and warn of a missing region or unconfirmed messages."""
        yield from super().findings(work)
        if not self.is_on:
            return
        if self.settings.region is None and "{number}" in self._url:
            text = N_("with no region, {number} keeps every country's code")
            yield Finding("warn", self.label, text, N_("Set REHABOT_REGION."))
        if self.settings.sms_success is None and (count := self._count_unconfirmed(work)):
            text = Phrase(
                N_("{count} in the last week {cause}"), count=count, cause=Phrase(_NOT_CONFIRMED)
            )
            mend = N_(
                "Set REHABOT_SMS_SUCCESS to a pattern that only its reply of success matches."
            )
            yield Finding("warn", self.label, text, mend)

    def _count_unconfirmed(self, work: Work) -> int:
        """Count the last week's text messages whose sending the gateway did not confirm."""
        is_recent = col(Outbox.sent_at) >= work.now - dt.timedelta(days=7)
        query = select(func.count()).where(Outbox.channel == self.name, rows.UNCONFIRMED, is_recent)
        return work.first(query) or 0


class Mail(Gateway):
    name = "mail"
    label = N_("E-mail")
    contact_field = "email"
    setting = "mail_url"
    example = "someone@example.org"

    def reaches_a_person(self, identifier: str) -> bool:
        """Return whether this is an e-mail address."""
        return is_email(identifier)
