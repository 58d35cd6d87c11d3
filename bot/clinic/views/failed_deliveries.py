"""Counts the messages that could not be delivered lately."""

import datetime as dt

from sqlalchemy import ColumnElement, exists
from sqlalchemy.orm import aliased
from sqlmodel import col, func, or_, select

from bot.clinic import people
from bot.clinic.transaction import Work
from bot.store.people import Clinician, Prompt
from bot.store.queues import Outbox

_FAILURES_SHOWN_FOR = dt.timedelta(days=7)


def _is_replaced_prompt() -> ColumnElement[bool]:
    """Return the condition that an outbox row is a failed prompt, since replaced.

    If the later prompt fails too, that one is counted.
    """
    later = aliased(Prompt)
    return exists().where(
        col(Prompt.patient_id) == Outbox.patient_id,
        col(Prompt.at) == Outbox.created_at,
        col(Prompt.channel) == Outbox.channel,
        col(Prompt.has_failed),
        ~exists().where(col(Clinician.person_id) == Outbox.person_id).correlate(Outbox),
        col(later.patient_id) == Prompt.patient_id,
        col(later.conversation_id).is_not_distinct_from(Prompt.conversation_id),
        col(later.caregiver_id).is_not_distinct_from(Prompt.caregiver_id),
        col(later.news) == Prompt.news,
        col(later.id) > Prompt.id,
    )


def failed_deliveries(work: Work) -> int:
    """Count the messages of the last week that could not be delivered.

    An administrator counts all of them. Anyone else counts their own and their patients'.
    """
    assert work.actor is not None
    query = select(func.count()).where(
        Outbox.status == "failed",
        Outbox.kind == "message",
        Outbox.created_at > work.now - _FAILURES_SHOWN_FOR,
        ~_is_replaced_prompt(),
    )
    if not work.actor.is_admin:
        is_own = Outbox.person_id == work.actor.person_id
        query = query.where(or_(is_own, people.caseload(work)(Outbox.patient_id)))
    return work.first(query) or 0
