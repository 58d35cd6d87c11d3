"""Tells someone who has no messenger that their chat holds something new."""

from dataclasses import dataclass

from bot import links
from bot.clinic.outbox import addresses, messages, rows
from bot.clinic.transaction import Work
from bot.language import N_, Words
from bot.store.people import Conversation, Patient, Person
from bot.store.queues import Priority


@dataclass(frozen=True)
class News:
    """It names no one and says nothing of health, since it travels by e-mail or text message."""

    name: str  # stored with the message, for the check at delivery
    title: str
    sentence: str

    def with_link(self, _: Words, link: str) -> str:
        return f"{_(self.sentence)}\n{link}"


QUESTIONS = News(
    "questions",
    N_("Questions are waiting"),
    N_("The care team has some questions for you. Please open this link:"),
)
REPLY = News(
    "reply",
    N_("You have a reply"),
    N_("You have a reply from the care team. Please open this link:"),
)


def chat_link(work: Work) -> str:
    return work.settings.link(links.CHAT)


def send_link(
    work: Work,
    conversation: Conversation,
    news: News,
    *,
    is_first_contact: bool,
    told: set[str] | None = None,
) -> None:
    """Send a sentence and a link by the person's best route, or put them on the pass-on list.

    Someone whose messenger works needs neither. The patient's own notification address serves only
    their first contact. `told` gathers addresses, since several caregivers may share one.
    """
    person = work.get(Person, conversation.person_id)
    chat, routes = addresses.chat_of(work, person), list(person.addresses)
    if chat and addresses.reaches(work, chat):
        return
    patient, told = work.get(Patient, conversation.patient_id), set() if told is None else told
    if patient.notify_url and is_first_contact:
        routes.append(addresses.notify_address(person.id, patient.notify_url))
    to = next((each for each in routes if addresses.reaches(work, each)), None)
    if to is None:
        conversation.pass_on_at = work.now
    elif to.identifier not in told:
        told.add(to.identifier)
        _ = Words(person.language)
        payload = messages.with_link(_(news.title), _(news.sentence), chat_link(work))
        payload["news"] = news.name
        rows.add(work, to, "message", payload, Priority.ROUTINE, patient_id=patient.id)
