"""Tells someone that their chat holds something new, by the route whose turn it is."""

import datetime as dt
from dataclasses import dataclass

from sqlmodel import select

from bot import links
from bot.clinic.outbox import addresses, messages, payloads, routes, rows, sign_in_links
from bot.clinic.outbox.destinations import AnyAddress
from bot.clinic.outbox.routes import Recipient
from bot.clinic.transaction import Work
from bot.language import N_, Words
from bot.store.access import SignInLink
from bot.store.people import Conversation, Invitation, Person
from bot.store.queues import Priority

_SENT_TWICE = dt.timedelta(minutes=10)


@dataclass(frozen=True)
class News:
    """It names no one and says nothing of health, since it travels by e-mail or text message."""

    name: str  # stored with the message, for the check at delivery
    title: str
    sentence: str
    signed: str = ""  # shorter, and with the {clinic}, where the sender would be a stranger

    def with_link(self, _: Words, link: str) -> str:
        """Return this news in the reader's language, with the link on a line below it."""
        return f"{_(self.sentence)}\n{link}"


QUESTIONS = News(
    "questions",
    N_("Questions are waiting"),
    N_("The care team has some questions for you. Please open this link:"),
    N_("{clinic}: we have some questions for you. Please open:"),
)
REPLY = News(
    "reply",
    N_("You have a reply"),
    N_("You have a reply from the care team. Please open this link:"),
    N_("{clinic}: you have a reply. Please open:"),
)
INVITATION = News(
    "invitation",
    N_("Invitation"),
    N_("Tell your care team how things are at home"),
    N_("{clinic}: please tell us how things are at home. Open:"),
)
NEW_LINK = News(
    "new_link",
    N_("Your new link"),
    N_("Here is the new link that you asked for:"),
    N_("{clinic}: here is the new link that you asked for:"),
)
NEWS = {each.name: each for each in (QUESTIONS, REPLY, INVITATION, NEW_LINK)}


def chat_link(work: Work) -> str:
    """Return the web chat's address, which signs no one in."""
    return work.settings.link(links.CHAT)


def send_link(
    work: Work, conversation: Conversation, news: News, *, is_first_contact: bool
) -> None:
    """Send someone a link to their chat with this news, unless they have a messenger that works.

    If no route is open, they are left for the clinic to contact.
    """
    chat = addresses.chat_of(work, work.get(Person, conversation.person_id))
    if chat and addresses.reaches(work, chat):
        return
    to = routes.recipient_of(work, conversation)
    if route := route_for(work, to, news, is_first_contact=is_first_contact):
        post(work, to, route, news)
    else:
        leave_to_clinic(work, to, news)


def route_for(
    work: Work, to: Recipient, news: News, *, is_first_contact: bool
) -> AnyAddress | None:
    """Return the open route by which to send someone this news next, or None if they have none."""
    found = routes.open_routes(work, to, is_first_contact=is_first_contact)
    return routes.next_route(work, found, routes.unopened(work, to, news.name) if found[1:] else {})


def post(
    work: Work,
    to: Recipient,
    route: AnyAddress,
    news: News,
    link: str | None = None,
    *,
    invitation: str | None = None,
    **more: str,
) -> None:
    """Record a prompt, and queue a message with this news and a link to the person's chat.

    Without `link`, a sign-in link is made. Nothing is queued for a messenger, where the
    conversation speaks itself. `invitation` is the hash of the code in `link`, for someone who has
    not joined.
    """
    channel = work.clinic.channels[route.channel]
    prompt = routes.record(work, to, route, news.name)
    if news is QUESTIONS:
        routes.count_route(work, to, route.channel)
    if channel.has_buttons:
        return
    person = work.get(Person, to.conversation.person_id) if to.conversation else None
    _ = Words((person or to.patient).language)
    title = _(news.title)
    sentence = _(news.sentence)
    if channel.contact_field and news.signed:
        clinic = work.settings.clinic_name or _("Your care team")
        title = f"{title} · {clinic}"
        sentence = _(news.signed, clinic=clinic)
    if link is None:
        assert to.conversation is not None  # anyone else is given an invitation
        link = sign_in_links.issue(work, to.conversation, route)
    message = messages.ending_in_link(title, sentence, link)
    payload = payloads.PromptLink(message, news.name, prompt.id, invitation).stored() | more
    rows.add(work, route, "message", payload, Priority.ROUTINE, patient_id=to.patient.id)


def is_repeat(work: Work, to: Recipient, route: AnyAddress, news: News) -> bool:
    """Return whether this news went to this address on file in the last ten minutes, unopened.

    It is no repeat if that message failed, or if its link no longer works.
    """
    if not work.clinic.channels[route.channel].contact_field:
        return False
    last = routes.unopened(work, to, news.name).get(route.channel)
    if last is None or last.has_failed or work.now - last.at >= _SENT_TWICE:
        return False
    # It is no repeat if the number has been corrected since.
    if to.conversation:
        sent_there = select(SignInLink.id).where(
            SignInLink.conversation_id == to.conversation.id,
            SignInLink.address_hash == links.hashed(route.identifier),
            SignInLink.expires_at > work.now,
        )
    else:
        sent_there = select(Invitation.id).where(
            Invitation.patient_id == to.patient.id,
            Invitation.sent_to == route.identifier,
            Invitation.expires_at > work.now,
        )
    return work.first(sent_there) is not None


def leave_to_clinic(work: Work, to: Recipient, news: News) -> None:
    """Put someone on the list of people whom the clinic must contact itself."""
    if news is NEW_LINK:
        sign_in_links.ask_clinic(work, to)
        return
    (to.conversation or to.patient).pass_on_at = work.now
    if news is QUESTIONS:
        routes.count_route(work, to, routes.PASSED_ON)
