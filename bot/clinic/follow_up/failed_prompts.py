"""Sends a failed prompt by the next contact method, and after the last leaves it to the clinic."""

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.follow_up import invitation_messages
from bot.clinic.follow_up.assignments import first_to_ask, hold
from bot.clinic.outbox import chat_links, payloads, routes, rows
from bot.clinic.outbox.destinations import AnyAddress
from bot.clinic.outbox.routes import Recipient
from bot.clinic.transaction import Work
from bot.store.people import Conversation, Person, Prompt
from bot.store.queues import Outbox, Priority


def try_next_route(work: Work, row: Outbox) -> bool:
    """Mark an outbox row's prompt as failed, and resend it by the next contact method.

    Return whether it was resent. With no method left, the clinic is asked to pass it on. Nothing is
    resent if the person has opened the chat or had a later prompt since. A row that is no prompt is
    left alone.
    """
    prompt = _prompt_of(work, row)
    if prompt is None or prompt.has_failed:
        return False
    hold(work, prompt.patient_id)
    prompt.has_failed = True
    to = routes.prompted(work, prompt)
    news = chat_links.NEWS.get(prompt.news)
    tried = routes.unopened(work, to, prompt.news)
    if news is None or max((each.id for each in tried.values()), default=0) != prompt.id:
        return False  # they have been here since, or a later prompt has taken its place
    left = [
        route
        for route in routes.open_routes(work, to, is_first_contact=_is_first_contact(work, to))
        if not (route.channel in tried and tried[route.channel].has_failed)
        if not work.clinic.channels[route.channel].has_buttons
    ]
    if to.patient.discharged_at or (route := routes.next_route(work, left, tried)) is None:
        chat_links.leave_to_clinic(work, to, news)
        return False
    if to.conversation:
        chat_links.post(work, to, route, news)
    else:
        invitation_messages.send_by(work, to, route, news)
    return True


def send_another_way(work: Work, to: Recipient, closed: AnyAddress) -> None:
    """Drop a person's unsent prompts to the address `closed`, and resend them by another method.

    It does nothing for someone who has not joined. Their invitation is dropped at delivery, and the
    next reminder brings another.
    """
    if to.conversation is None:
        return
    waiting = select(Outbox).where(
        rows.at_address(closed.channel, closed.identifier),
        rows.UNSENT,
        Outbox.patient_id == to.patient.id,
    )
    for row in work.all(waiting.order_by(col(Outbox.id))):
        prompt = _prompt_of(work, row)
        if prompt is None or prompt.conversation_id != to.conversation.id:
            continue
        news = chat_links.NEWS.get(prompt.news)
        rows.drop(work, Outbox.id == row.id)
        work.session.delete(prompt)
        if news:
            send_again(work, to.conversation, news)


def send_again(work: Work, conversation: Conversation, news: chat_links.News) -> None:
    """Send a link whose first message went, or would have gone, to the wrong address."""
    is_first = _is_first_contact(work, routes.recipient_of(work, conversation))
    chat_links.send_link(work, conversation, news, is_first_contact=is_first)


def _is_first_contact(work: Work, to: Recipient) -> bool:
    """Return whether this is the patient, or a caregiver who is asked first."""
    return to.role == "patient" or to.conversation in first_to_ask(work, to.patient, None)


def _prompt_of(work: Work, row: Outbox) -> Prompt | None:
    """Return the prompt that an outbox row carries, or None if it is not one."""
    payload = payloads.read(row)
    if isinstance(payload, payloads.PromptLink):
        return work.find(Prompt, payload.prompt_id)
    if row.priority != Priority.ROUTINE or not row.person_id:
        return None
    person = work.find(Person, row.person_id)
    if person is None:
        return None
    # In a chat, the prompt is whatever the conversation said at that moment.
    for conversation in people.conversations_of(work, person):
        if conversation.patient_id == row.patient_id:
            then = Prompt.at == row.created_at, Prompt.channel == row.channel
            found = routes.prompts_to(work, routes.recipient_of(work, conversation), *then)
            return found[-1] if found else None
    return None
