"""Asking for answers: from a patient, a caregiver, or a clinician at the bedside."""

from collections.abc import Iterable
from typing import Literal

from sqlmodel import col, func, select

from bot.clinic.editions import asked_by, current_instruments
from bot.clinic.follow_up import invitation_messages
from bot.clinic.hours import hours_of
from bot.clinic.interviews.next_questions import planned_assessments, still_to_ask
from bot.clinic.interviews.request_status import Ending, mark_closed
from bot.clinic.interviews.turns import ChannelName, converse, nudge, open_conversation, take_back
from bot.clinic.interviews.withdrawal import has_withdrawn
from bot.clinic.outbox import addresses, chat_links, routes
from bot.clinic.outbox.chat_links import QUESTIONS
from bot.clinic.outbox.routes import Recipient
from bot.clinic.people import require_in_follow_up, respondents_of
from bot.clinic.transaction import Work
from bot.conversation.events import Nudge
from bot.conversation.state import State
from bot.errors import RefusedError
from bot.instruments.item import Role
from bot.language import N_, Words
from bot.store.people import Conversation, Patient, Person
from bot.store.records import Assignment, Sitting

Cause = Literal["assigned", "reminded"]


def checked_flows(work: Work, flows: list[str], role: Role | None) -> list[str]:
    """Return the flows' ids in lower case, once each, after checking that they can be asked.

    Refuses an empty list, or a flow that is unknown or not for `role`. With no role, each must be
    for the patient or for a caregiver.
    """
    flows = list(dict.fromkeys(flow.lower() for flow in flows))
    if not flows:
        raise RefusedError(N_("Choose at least one questionnaire."))
    roles: tuple[Role, ...] = (role,) if role else ("patient", "caregiver")
    for instrument in current_instruments(work, flows):
        if not any(map(instrument.is_for, roles)):
            raise RefusedError(
                N_("'{flow}' has no questions for that respondent."), flow=instrument.id
            )
    return flows


def assign(work: Work, patient: Patient, flows: list[str], role: Role | None = None) -> Assignment:
    """Ask a patient or their caregivers for these flows now, audit it, and return the request.

    If the same request is open, it is prompted again and no second one is made. The first reminder
    is scheduled. If no one has joined or can be invited, the patient is listed for the clinic.
    Refuses a discharged patient, or flows that cannot be asked.
    """
    require_in_follow_up(hold(work, patient.id))
    flows = checked_flows(work, flows, role)
    same = [
        each for each in open_assignments(work, patient) if (each.flows, each.role) == (flows, role)
    ]
    assignment = same[0] if same else new_assignment(work, patient, flows, role)
    work.audit("assign", patient)
    first, _others = whom_to_ask(work, patient, role)
    is_by_link = prompt_each(work, patient, [(each, "assigned") for each in first])
    if not first:
        leave_if_no_one_joined(work, patient)
    hours = hours_of(work, patient)
    assignment.prompts = 1
    assignment.retract_at = None
    assignment.prompt_at = hours.next_day(hours.after_quiet(work.now) if is_by_link else work.now)
    return assignment


def hold(work: Work, patient_id: int) -> Patient:
    """Lock a patient with their respondents and chats, and return the patient.

    That is all that asking a patient touches, in the order in which a turn locks it.
    """
    respondents = respondents_of(work, work.get(Patient, patient_id))
    for person_id in sorted({each.person_id for each in respondents}):
        work.lock(Person, person_id)
    for conversation in respondents:
        work.lock(Conversation, conversation.id)
    return work.lock(Patient, patient_id)


def hold_alone(work: Work, patient_id: int) -> Patient:
    """Lock out every other writer and return the patient, or refuse if the record is gone.

    Use it for a change that ends or restores the patient's chats, since `hold` would miss a chat
    that someone is joining just then.
    """
    work.exclude_other_writers()
    patient = work.first(select(Patient).where(Patient.id == patient_id))
    if patient is None:
        raise RefusedError(N_("That is not one of your patients."))  # merged or erased meanwhile
    return patient


def prompt(work: Work, patient: Patient, whom: Iterable[tuple[Conversation, Cause]]) -> None:
    """Tell the people in these chats that questions are waiting."""
    prompt_each(work, patient, [(routes.recipient_of(work, each), cause) for each, cause in whom])


def prompt_each(work: Work, patient: Patient, whom: Iterable[tuple[Recipient, Cause]]) -> bool:
    """Tell each person, by one contact method, that questions are waiting.

    Someone who has not joined is sent an invitation, and anyone with no contact method is listed
    for the clinic to tell. An address is not sent the same link twice. Return whether anyone is
    told by a link, and not in a messenger.
    """
    first = {each.id for each in first_to_ask(work, patient, None)}
    told = set[str]()
    for to, cause in whom:
        is_first = to.conversation is not None and to.conversation.id in first
        route = chat_links.route_for(work, to, QUESTIONS, is_first_contact=is_first)
        is_link = route is not None and not work.clinic.channels[route.channel].has_buttons
        if to.conversation:
            _nudge(work, to.conversation, cause, is_link=is_link)
        if route is None:
            chat_links.leave_to_clinic(work, to, QUESTIONS)
        elif route.identifier in told or chat_links.is_repeat(work, to, route, QUESTIONS):
            routes.count_route(work, to, route.channel)
        elif to.conversation:
            chat_links.post(work, to, route, QUESTIONS)
        else:
            invitation_messages.send_by(work, to, route, QUESTIONS)
        if route and is_link:
            told.add(route.identifier)  # a family may share one
    return bool(told)


def _nudge(work: Work, conversation: Conversation, cause: Cause, *, is_link: bool) -> None:
    """Bring up the waiting questions in a person's chat.

    With `is_link`, nothing is sent to their messenger. A reminder by link to someone who has a
    messenger does nothing, so that the question there stays as it is.
    """
    has_chat = addresses.chat_of(work, work.get(Person, conversation.person_id))
    if not (is_link and has_chat and cause == "reminded"):
        nudge(work, conversation, Nudge(cause), in_chat=not is_link)


def whom_to_ask(
    work: Work, patient: Patient, role: Role | None
) -> tuple[list[Recipient], list[Recipient]]:
    """Return two lists of people for a request: those to ask first, and those to ask if that fails.

    Those who have joined come before those who must be invited, and within each the patient comes
    before caregivers.
    """
    asked = first_to_ask(work, patient, role)
    first = [routes.recipient_of(work, each) for each in asked]
    invited = invitation_messages.not_joined(work, patient, role)
    first = first or [each for each in invited if each.role == "patient"] or invited
    joined = [each for each in willing(work, patient) if role is None and each not in asked]
    others = [routes.recipient_of(work, each) for each in joined]
    return first, others + [e for e in invited if not any(e is each for each in first)]


def leave_if_no_one_joined(work: Work, patient: Patient) -> None:
    """List a patient for the clinic to invite, if no one has joined or withdrawn."""
    if not respondents_of(work, patient) and not has_withdrawn(work, patient):
        chat_links.leave_to_clinic(work, Recipient(patient), QUESTIONS)


def waiting_words(_: Words, link: str) -> str:
    """Return the message that says questions are waiting at this link."""
    return QUESTIONS.with_link(_, link)


def close(work: Work, assignment: Assignment, status: Ending) -> None:
    """End a request with this status, and withdraw its questions from the chats."""
    take_back(work, mark_closed(work, assignment, status))


def close_own(work: Work, conversation: Conversation) -> None:
    """Cancel the open requests that were for this conversation alone."""
    for assignment in open_assignments(work, work.get(Patient, conversation.patient_id)):
        if assignment.conversation_id == conversation.id:
            close(work, assignment, "cancelled")


def new_assignment(work: Work, patient: Patient, flows: list[str], role: Role | None) -> Assignment:
    """Add a request that is due now, without prompting anyone.

    No result that is stored already fulfils it. Refuses one whose flows are asked only once and
    have been answered.
    """
    last = work.first(select(func.max(Sitting.id)).where(Sitting.patient_id == patient.id))
    assignment = work.add(
        Assignment(
            patient_id=patient.id, flows=flows, role=role, due_at=work.now, after_sitting=last
        )
    )
    if not still_to_ask(work, assignment):
        raise RefusedError(N_("That is asked only once, and has been answered."))
    return assignment


def open_assignments(work: Work, patient: Patient) -> list[Assignment]:
    """Return a patient's requests that are still open, oldest first."""
    query = select(Assignment).where(
        Assignment.patient_id == patient.id, Assignment.status == "open"
    )
    return work.all(query.order_by(col(Assignment.id)))


def asked_at_home(work: Work, patient: Patient) -> list[Assignment]:
    """Return the open requests that a patient or a caregiver is to answer, oldest first."""
    return [each for each in open_assignments(work, patient) if each.role != "clinician"]


def willing(work: Work, patient: Patient) -> list[Conversation]:
    """Return the chats of the respondents who have not stopped, declined or withdrawn.

    There are none if the patient has withdrawn their consent.
    """
    if has_withdrawn(work, patient):
        return []
    return [each for each in respondents_of(work, patient) if not _has_opted_out(each)]


def _has_opted_out(conversation: Conversation) -> bool:
    """Return whether the respondent has stopped, declined or withdrawn."""
    phase = State.model_validate(conversation.state).underlying
    return phase in ("stopped", "declined") or conversation.withdrawn_at is not None


def first_to_ask(work: Work, patient: Patient, role: Role | None) -> list[Conversation]:
    """Return the chats to prompt first: the patient's if they take part, or else caregivers'.

    Anyone else who opens their chat may answer too.
    """
    able = [each for each in willing(work, patient) if role in (None, each.role)]
    return [each for each in able if each.role == "patient"] or able


def assess(work: Work, patient: Patient, flows: list[str], channel: ChannelName) -> Conversation:
    """Start or resume the acting clinician's own assessment of a patient, and return its chat.

    It adds a request for the flows, audits it, and sends the next screen by `channel`. An
    assessment that is under way is finished first, and one that was never begun is cancelled.
    """
    assert work.actor is not None
    require_in_follow_up(patient)
    flows = checked_flows(work, flows, "clinician")
    person = work.lock(Person, work.actor.person_id)
    conversation = work.first(
        select(Conversation).where(
            Conversation.person_id == person.id,
            Conversation.patient_id == patient.id,
            Conversation.role == "clinician",
            col(Conversation.revoked_at).is_(None),
        )
    ) or open_conversation(work, person, patient, "clinician")
    if conversation.interview_id is None:
        close_own(work, conversation)
    waiting = open_assignments(work, patient)
    if not any((each.conversation_id, each.flows) == (conversation.id, flows) for each in waiting):
        own = new_assignment(work, patient, flows, "clinician")
        own.conversation_id = conversation.id
        for planned in planned_assessments(work, patient.id):
            if asked_by(work, flows) & {each.id for each in still_to_ask(work, planned)}:
                own.schedule_id = planned.schedule_id
                own.time_point = planned.time_point
                break
    work.audit("assess", patient)
    is_resumed = conversation.phase == "stopped" or conversation.interview_id
    converse(work, conversation, Nudge("opened" if is_resumed else "assigned"), channel)
    return conversation
