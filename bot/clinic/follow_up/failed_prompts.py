"""A prompt that did not get through takes the next route, and after the last goes to the clinic."""

from bot.clinic import people
from bot.clinic.follow_up import invitation_messages
from bot.clinic.follow_up.assignments import first_to_ask, hold
from bot.clinic.outbox import chat_links, routes
from bot.clinic.transaction import Work
from bot.store.people import Person, Prompt
from bot.store.queues import Outbox, Priority


def try_next_route(work: Work, row: Outbox) -> bool:
    """Whether the row was a prompt, and has now gone another way."""
    prompt = _prompt_of(work, row)
    if prompt is None or prompt.has_failed:
        return False
    hold(work, prompt.patient_id)
    prompt.has_failed = True
    to, news = routes.prompted(work, prompt), chat_links.NEWS.get(prompt.news)
    tried = routes.unopened(work, to, prompt.news)
    if news is None or max((each.id for each in tried.values()), default=0) != prompt.id:
        return False  # they have been here since, or a later prompt has taken its place
    is_first = to.role == "patient" or to.conversation in first_to_ask(work, to.patient, None)
    left = [
        route
        for route in routes.open_routes(work, to, is_first_contact=is_first)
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


def _prompt_of(work: Work, row: Outbox) -> Prompt | None:
    if "prompt" in row.payload:
        return work.find(Prompt, row.payload["prompt"])
    if row.priority != Priority.ROUTINE or not row.person_id:
        return None
    if (person := work.find(Person, row.person_id)) is None:
        return None
    # In a chat, the prompt is whatever the conversation said at that moment.
    for conversation in people.conversations_of(work, person):
        if conversation.patient_id == row.patient_id:
            then = Prompt.at == row.created_at, Prompt.channel == row.channel
            found = routes.prompts_to(work, routes.recipient_of(work, conversation), *then)
            return found[-1] if found else None
    return None
