"""Asking for answers: from a patient, a caregiver, or a clinician at the bedside."""

from sqlmodel import col, select

from bot.clinic.editions import current_instruments
from bot.clinic.people import require_in_follow_up, respondents_of
from bot.clinic.requests import still_to_ask
from bot.clinic.turns import Channel, converse, nudge, open_conversation
from bot.clinic.work import Work
from bot.conversation.events import Nudge
from bot.errors import RefusedError
from bot.instruments.item import Role
from bot.language import N_
from bot.store.people import Conversation, Patient, Person
from bot.store.records import Assignment


def checked_flows(work: Work, flows: list[str], role: Role | None) -> list[str]:
    """The flows' ids, if each is known and has something for this role to answer."""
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
    """Ask for these now. Asking again while the same request is open repeats it."""
    require_in_follow_up(patient)
    flows = checked_flows(work, flows, role)
    same = [
        each for each in open_assignments(work, patient) if (each.flows, each.role) == (flows, role)
    ]
    assignment = same[0] if same else _new_assignment(work, patient, flows, role)
    work.audit("assign", patient)
    for conversation in first_to_ask(work, patient, role):
        nudge(work, conversation, Nudge("assigned"))
    return assignment


def _new_assignment(
    work: Work, patient: Patient, flows: list[str], role: Role | None
) -> Assignment:
    assignment = work.add(
        Assignment(patient_id=patient.id, flows=flows, role=role, due_at=work.now)
    )
    if not still_to_ask(work, assignment):
        raise RefusedError(N_("That is asked only once, and has been answered."))
    return assignment


def open_assignments(work: Work, patient: Patient) -> list[Assignment]:
    query = select(Assignment).where(
        Assignment.patient_id == patient.id, Assignment.status == "open"
    )
    return work.all(query.order_by(col(Assignment.id)))


def first_to_ask(work: Work, patient: Patient, role: Role | None) -> list[Conversation]:
    """The patient if they take part, or else their caregivers. Whoever comes by may answer too."""
    willing = [
        conversation
        for conversation in respondents_of(work, patient)
        if conversation.phase not in ("stopped", "declined") and role in (None, conversation.role)
    ]
    return [each for each in willing if each.role == "patient"] or willing


def assess(work: Work, patient: Patient, flows: list[str], channel: Channel) -> Conversation:
    """Interview the acting clinician about a patient. An assessment in hand is finished first."""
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
    own = [
        each for each in open_assignments(work, patient) if each.conversation_id == conversation.id
    ]
    if conversation.interview_id is None:
        for unstarted in own:
            unstarted.status, unstarted.closed_at = "cancelled", work.now
    if not any(each.flows == flows and each.status == "open" for each in own):
        _new_assignment(work, patient, flows, "clinician").conversation_id = conversation.id
    work.audit("assess", patient)
    if conversation.phase == "stopped" or conversation.interview_id:
        converse(work, conversation, Nudge("opened"), channel)
    else:
        converse(work, conversation, Nudge("assigned"), channel)
    return conversation
