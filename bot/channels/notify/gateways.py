"""Text messages and e-mail, to the details on file, through the operator's one gateway for each."""

import asyncio
import time
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar
from urllib.parse import quote

from sqlmodel import col, func, select

from bot import phones
from bot.channels.notify.addresses import is_email
from bot.channels.notify.gateway_replies import is_refusal, keep_replies
from bot.channels.notify.robots import NO_ANSWER
from bot.channels.wiring import Finding, Tried, WiredChannel
from bot.clinic.transaction import Clinic, Work
from bot.language import N_, Words
from bot.store.people import Address, Clinician, Patient

if TYPE_CHECKING:
    from bot.channels.sender import Sender
    from bot.clinic.background.delivery import Outcome, Parcel

_TRIES = 10  # about a quarter of an hour, and then the next route is taken
_PATIENCE = 20.0  # seconds to wait for a gateway's answer, unless its address says otherwise
_UNKNOWN = N_("Apprise does not understand the address")
_REFUSED = N_("the gateway’s reply says that it refused the message")
_IN_DOUBT = N_("the gateway did not answer in time, and may have sent it")


class Gateway(WiredChannel):
    setting: ClassVar[str]
    example: ClassVar[str]  # an address to check the setting with; nothing is sent to it
    has_title: ClassVar[bool] = True
    has_secret_addresses = True

    @property
    def is_on(self) -> bool:
        return getattr(self.settings, self.setting) is not None

    def sender(self, clinic: Clinic) -> "Sender":
        from bot.channels.pace import Unpaced
        from bot.channels.sender import Sender

        return Sender(clinic, self.name, self.carry, Unpaced(), at_once=4)

    async def carry(self, parcel: "Parcel") -> "Outcome":
        from bot.channels.worker import pause_after
        from bot.clinic.background.delivery import Outcome

        row = parcel.row
        cause = await asyncio.to_thread(self.send, str(row.address), row.payload)
        if cause is None:
            return Outcome("sent")
        # An alert is better sent twice than lost, and is tried for as long as it is open.
        is_over = not row.alert_id and (cause == _IN_DOUBT or row.attempts + 1 >= _TRIES)
        # A reply may be misread, and then each further try would be another message.
        if is_over or cause in (_UNKNOWN, _REFUSED):
            return Outcome("failed", cause)
        return Outcome(
            "again", cause, wait=pause_after(row.attempts + 1, 30 if row.alert_id else 300)
        )

    def send(self, to: str, payload: dict[str, Any]) -> str | None:
        """One try. Gives why it was not taken, if it was not."""
        from apprise import Apprise, NotifyFormat

        if (service := self._service(to)) is None:
            return _UNKNOWN
        text, link = payload["text"], payload["link"]
        sentence = text.removesuffix(link).strip()
        _add_fields(service, self.fields(to) | {"sentence": sentence, "link": link})
        title, began = payload["title"] if self.has_title else "", time.monotonic()
        replies = keep_replies(service)
        if Apprise(service).notify(text, title, body_format=NotifyFormat.TEXT):
            return _REFUSED if any(map(is_refusal, replies)) else None
        return _IN_DOUBT if time.monotonic() - began >= service.socket_read_timeout else NO_ANSWER

    def fields(self, to: str) -> dict[str, str]:
        return {"to": to}

    def _service(self, to: str) -> Any:
        """Only a checked, quoted number or address enters the URL. All else is added once read."""
        from apprise import Apprise

        if not (self.is_on and self.reaches_a_person(to)):
            return None
        url = getattr(self.settings, self.setting).get_secret_value()
        try:
            service = Apprise.instantiate(url.replace("{to}", quote(to, safe="")))
        except (ValueError, TypeError):
            return None
        if service is not None:
            service.optional = False  # or a failure is reported as success
            if "redirect=" not in url.lower():  # most drop the message, and still end in a 200
                service.redirects = False
            if "rto=" not in url.lower():
                service.socket_read_timeout = _PATIENCE
        return service

    def try_address(self, clinic: Clinic, address: Address, _: Words) -> Tried:
        title, link = _("Rehabot test message"), f"{self.settings.web_url}/console"
        payload = {"title": title, "text": f"{title}\n{link}", "link": link}
        if not self.is_on:
            return Tried(self.label, N_("this clinic has no gateway for it"))
        return Tried(self.label, self.send(address.identifier, payload))

    def findings(self, work: Work) -> Iterator[Finding]:
        name = f"REHABOT_{self.setting.upper()}"
        if self.is_on and self._service(self.example) is None:
            yield Finding("FAULT", self.label, _UNKNOWN, f"Correct {name}; see .env.example.")
        elif self.is_on and not self.settings.clinic_name:
            text = "messages cannot name the clinic, and will look like spam"
            yield Finding("warn", self.label, text, "Set REHABOT_CLINIC_NAME.")
        elif self.is_on:
            yield Finding("ok", self.label, "the gateway's address is understood; nothing was sent")
        elif count := self._count_on_file(work):
            text = f"there is no gateway; patients and clinicians who could be reached so: {count}"
            yield Finding("warn", self.label, text, f"Set {name}.")

    def _count_on_file(self, work: Work) -> int:
        current = {Patient: col(Patient.discharged_at).is_(None), Clinician: col(Clinician.active)}
        return sum(
            work.first(select(func.count(column)).where(is_current)) or 0
            for table, is_current in current.items()
            if (column := getattr(table, str(self.contact_field), None)) is not None
        )


def _add_fields(service: Any, fields: dict[str, str]) -> None:
    """A webhook gets each as a field, and in place of its {name} in the operator's own fields."""
    if not hasattr(service, "payload_extras"):
        return
    values = {f"{{{name}}}": value for name, value in fields.items()}
    service.params = {name: values.get(each, each) for name, each in service.params.items()}
    own = {name: values.get(each, each) for name, each in service.payload_extras.items()}
    service.payload_extras = fields | own


class TextMessage(Gateway):
    name, label = "sms", N_("Text message")
    contact_field, setting, example = "phone", "sms_url", "+447400123456"
    has_title, is_for_alerts_only = False, True

    def reaches_a_person(self, identifier: str) -> bool:
        return phones.takes_texts(identifier)

    def fields(self, to: str) -> dict[str, str]:
        return {"to": to, "number": phones.national(to)}


class Mail(Gateway):
    name, label = "mail", N_("E-mail")
    contact_field, setting, example = "email", "mail_url", "someone@example.org"

    def reaches_a_person(self, identifier: str) -> bool:
        return is_email(identifier)
