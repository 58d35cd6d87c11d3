"""How each person is reached about a patient, and how well each route is answered."""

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
    channel: str
    works: bool
    is_off: bool
    last: Prompt | None
    stop_cause: StopCause | None = None


def routes_by_person(work: Work, patient: Patient) -> list[tuple[Recipient, list[Route]]]:
    """The patient, then each caregiver who has joined or is on file."""
    everyone = routes.recipients_of(work, patient)
    is_first = everyone[0].conversation is None
    return [
        (each, _routes(work, each, is_first_contact=is_first or each.role == "patient"))
        for each in everyone
    ]


def _routes(work: Work, to: Recipient, *, is_first_contact: bool) -> list[Route]:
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
    channel: str
    tried: int  # requests that were prompted this way, and are no longer waiting for it
    answered: int  # before any other route was tried


def completion_by_route(
    work: Work, whose: ColumnElement[bool], since: dt.datetime
) -> list[RouteCompletion]:
    is_late = col(Assignment.overdue_at).is_not(None)
    kinds = col(Assignment.routes), col(Assignment.status), is_late
    query = select(*kinds, func.count()).where(
        col(Assignment.patient_id).in_(select(Patient.id).where(whose)),
        Assignment.due_at >= since,
        Assignment.status != "cancelled",
    )
    tried, answered = Counter[str](), Counter[str]()
    for names, status, is_overdue, count in work.session.exec(query.group_by(*kinds)):
        used = (names or "").split()
        is_waiting = status == "open" and not is_overdue
        tried.update(dict.fromkeys(used[:-1] if is_waiting else used, count))
        answered.update(dict.fromkeys(used[-1:] if status == "done" else (), count))
    in_order = sorted(tried.items(), key=lambda each: (-each[1], each[0]))
    return [RouteCompletion(name, count, answered[name]) for name, count in in_order]
