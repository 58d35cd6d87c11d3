"""Each person's contact methods, and how many requests are answered by each method."""

import datetime as dt
from collections import Counter
from dataclasses import dataclass

from sqlalchemy import ColumnElement
from sqlmodel import col, func, select

from bot.clinic.outbox import addresses, routes, stopped_addresses
from bot.clinic.outbox.routes import Recipient
from bot.clinic.transaction import Work
from bot.store.access import StopCause
from bot.store.people import Patient, Prompt
from bot.store.records import Assignment


@dataclass(frozen=True)
class Route:
    """The state of one of a person's contact methods."""

    channel: str
    works: bool
    is_off: bool
    last: Prompt | None
    stop_cause: StopCause | None = None


def routes_by_person(work: Work, patient: Patient) -> list[tuple[Recipient, list[Route]]]:
    """Return the contact methods of the patient, then of each caregiver.

    That covers caregivers who have joined and those who are only on file.
    """
    everyone = routes.recipients_of(work, patient)
    is_first = everyone[0].conversation is None
    return [
        (each, _routes(work, each, is_first_contact=is_first or each.role == "patient"))
        for each in everyone
    ]


def _routes(work: Work, to: Recipient, *, is_first_contact: bool) -> list[Route]:
    """Return the state of each of one person's contact methods."""
    found = routes.all_routes(work, to, is_first_contact=is_first_contact)
    last = {each.channel: each for each in routes.prompts_to(work, to)} if found else {}
    return [
        Route(
            each.channel,
            addresses.reaches(work, each),
            routes.is_off(work, to, each),
            last.get(each.channel),
            stopped_addresses.cause_of(work, stopped_addresses.key_of(each.identifier)),
        )
        for each in found
    ]


@dataclass(frozen=True)
class RouteCompletion:
    """How many requests were sent by one contact method, and how many were answered."""

    channel: str
    tried: int  # requests that were prompted this way, and are no longer waiting for it
    answered: int  # before any other route was tried


def completion_by_route(
    work: Work, whose: ColumnElement[bool], since: dt.datetime
) -> list[RouteCompletion]:
    """Count requests tried and answered by each contact method, most used first."""
    is_late = col(Assignment.overdue_at).is_not(None)
    kinds = col(Assignment.routes), col(Assignment.status), is_late
    query = select(*kinds, func.count()).where(
        col(Assignment.patient_id).in_(select(Patient.id).where(whose)),
        Assignment.due_at >= since,
        Assignment.status != "cancelled",
        col(Assignment.role).is_distinct_from("clinician"),
    )
    tried = Counter[str]()
    answered = Counter[str]()
    for names, status, is_overdue, count in work.session.exec(query.group_by(*kinds)):
        used = (names or "").split()
        is_waiting = status == "open" and not is_overdue
        tried.update(dict.fromkeys(used[:-1] if is_waiting else used, count))
        answered.update(dict.fromkeys(used[-1:] if status == "done" else (), count))
    in_order = sorted(tried.items(), key=lambda each: (-each[1], each[0]))
    return [RouteCompletion(name, count, answered[name]) for name, count in in_order]
