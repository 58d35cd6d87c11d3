"""The demo's text messages and e-mail, none of which leaves the server."""

from typing import Any

from sqlmodel import select

from bot.channels.notify.gateways import Gateway, Mail, TextMessage
from bot.channels.wiring import Tried
from bot.clinic import people
from bot.clinic.follow_up import assignments
from bot.clinic.follow_up.failed_prompts import try_next_route
from bot.clinic.outbox import rows, sign_in_links
from bot.clinic.outbox.destinations import AnyAddress
from bot.clinic.outbox.routes import Recipient
from bot.clinic.transaction import Clinic, Work
from bot.language import N_, Words
from bot.store.queues import Outbox


class _Pretend(Gateway):
    is_on = True

    def send(self, to: str, payload: dict[str, Any]) -> None:
        """Send nothing, as though the message had gone."""
        return

    def try_address(self, clinic: Clinic, address: AnyAddress, _: Words) -> Tried:
        """Report that the clinic has no gateway, without trying the address."""
        return Tried(self.label, N_("this clinic has no gateway for it"))


class _PretendText(_Pretend, TextMessage):
    pass


class _PretendMail(_Pretend, Mail):
    pass


def pretend_gateways(clinic: Clinic) -> None:
    """Give the clinic text and e-mail gateways that send nothing."""
    clinic.register(_PretendText)
    clinic.register(_PretendMail)


def show_trouble(work: Work) -> None:
    """Make one patient's text message fall back to e-mail, and another ask for a new link."""
    patient = people.patient_called(work, "DEMO-4")
    patient.email = "demo-4@example.org"
    rows.drop(work, Outbox.patient_id == patient.id, Outbox.channel == TextMessage.name)
    assignments.assign(work, patient, ["sleep"])
    texts = select(Outbox).where(Outbox.patient_id == patient.id, Outbox.address == patient.phone)
    for row in work.all(texts):
        try_next_route(work, row)
        rows.drop(work, Outbox.id == row.id)
    sign_in_links.ask_clinic(work, Recipient(people.patient_called(work, "DEMO-6")))
