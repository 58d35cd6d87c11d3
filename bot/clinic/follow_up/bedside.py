"""A patient or caregiver answers on the clinician's own device, for one visit."""

import datetime as dt

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.follow_up.assignments import checked_flows, close_own, new_assignment
from bot.clinic.follow_up.invitations import revoke
from bot.clinic.interviews.next_questions import waiting_request
from bot.clinic.interviews.turns import open_conversation
from bot.clinic.transaction import Work
from bot.instruments.item import Role
from bot.store.access import WebSession
from bot.store.people import Conversation, Patient, Person
from bot.store.records import Assignment


def begin_visit(
    work: Work,
    session: WebSession,
    patient: Patient,
    role: Role,
    flows: list[str],
    trial_edition: str | None = None,
) -> None:
    """Open a bedside chat for a patient or caregiver, lock the console, and audit it.

    It asks these flows or the edition on trial, or else what is waiting, or else a check-in. The
    session's earlier visit is ended first. Refuses a discharged patient.
    """
    people.require_in_follow_up(patient)
    end_visit(work, session)
    person = work.add(Person(language=patient.language))
    conversation = open_conversation(work, person, patient, role, bedside=True)
    conversation.trial_edition = trial_edition
    waiting = waiting_request(work, conversation)
    if flows:
        flows = checked_flows(work, flows, role)
    elif not waiting:
        flows = ["checkin"]
    asked = work.find(Assignment, waiting.assignment) if waiting else None
    if flows and not (asked and asked.flows == flows):
        new_assignment(work, patient, flows, None).conversation_id = conversation.id
    session.bedside_id = conversation.id
    session.locked = True
    work.audit("bedside", patient, role)


def visit_of(work: Work, session: WebSession) -> Conversation | None:
    """Return the session's bedside chat, or None if no visit is open."""
    conversation = work.get(Conversation, session.bedside_id) if session.bedside_id else None
    return None if conversation is None or conversation.revoked_at else conversation


def recent_assessment(work: Work, patient_id: int) -> Conversation | None:
    """Return the actor's latest assessment chat about a patient, or None.

    One that was revoked more than a day ago does not count.
    """
    assert work.actor is not None
    ended_at = col(Conversation.revoked_at)
    query = select(Conversation).where(
        Conversation.person_id == work.actor.person_id,
        Conversation.patient_id == patient_id,
        Conversation.role == "clinician",
        ended_at.is_(None) | (ended_at > work.now - dt.timedelta(days=1)),
    )
    return work.first(query.order_by(col(Conversation.id).desc()))


def end_visit(work: Work, session: WebSession) -> int | None:
    """End any bedside visit and unlock the console. Return the visit's patient's id, or None.

    Its chat is revoked and its own requests are cancelled. The answers given are kept.
    """
    conversation = visit_of(work, session)
    session.bedside_id = None
    session.locked = False
    if conversation is None:
        return None
    revoke(work, conversation)
    close_own(work, conversation)
    return conversation.patient_id
