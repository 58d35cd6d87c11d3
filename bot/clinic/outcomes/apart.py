"""Counts a large caseload's outcomes in a second process, so that no patient's turn waits."""

import atexit
import datetime as dt
import gc
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import TypeVar, TypeVarTuple

from sqlalchemy import ColumnElement, func
from sqlmodel import col, select

from bot.clinic.outcomes.report import Choice
from bot.clinic.stored_scores import rebuild_scores
from bot.clinic.transaction import Clinic, Work
from bot.errors import RefusedError
from bot.instruments.loader import Library
from bot.language import N_
from bot.reports.pdf.drawing_process import WorkerProcess
from bot.settings import Settings
from bot.store.database import open_database
from bot.store.people import Clinician, Patient
from bot.store.records import Sitting

_Found = TypeVar("_Found")
_More = TypeVarTuple("_More")
_Whose = Callable[[Work], ColumnElement[bool]]

MOST_IN_SERVER = 1000  # patients and results together, which take about as long as a few turns

# Not the drawing process, where a clinician's chart would wait behind the whole clinic.
counting_worker = WorkerProcess(idle_seconds=120)
atexit.register(counting_worker.close)


def read_apart(
    clinic: Clinic,
    actor: Clinician | None,
    whose: _Whose,
    choice: Choice,
    read: Callable[[Work, Choice, *_More], _Found],
    *more: *_More,
) -> _Found:
    """Store any scores that are missing, and return what `read` finds in a read-only transaction.

    The command line, which has no actor, does this in its own process. Refuses dates out of order.
    """
    since, until = choice.period.since, choice.period.until
    if since and until and since > until:
        raise RefusedError(N_("The first day is after the last day."))
    job = partial(_read, actor.id if actor else None, whose, choice, read, more)
    if actor is None or _is_small(clinic, actor, whose):
        return job(clinic)
    found = counting_worker.run(_in_worker, clinic.settings, clinic.clock(), job)
    if isinstance(found, RefusedError):
        raise found
    return found


def _is_small(clinic: Clinic, actor: Clinician, whose: _Whose) -> bool:
    """Whether the actor's outcomes have few enough patients and results to count in the server."""
    with clinic.work(read_only=True) as work:
        work.actor = actor
        patients = select(Patient.id).where(whose(work))
        sittings = select(Sitting.id).where(col(Sitting.patient_id).in_(patients))
        rows = patients.union_all(sittings).limit(MOST_IN_SERVER + 1).subquery()
        return (work.first(select(func.count()).select_from(rows)) or 0) <= MOST_IN_SERVER


def _read(
    actor_id: int | None,
    whose: _Whose,
    choice: Choice,
    read: Callable[..., _Found],
    more: tuple[object, ...],
    clinic: Clinic,
) -> _Found:
    """Store the missing scores of the patients who count, and then call `read` as the actor."""
    with clinic.work(read_only=True) as work:
        flows = [each.id for each in clinic.library.instruments(choice.flows)]
        work.actor = work.find(Clinician, actor_id)
        patients = select(Patient.id).where(whose(work))
    rebuild_scores(
        clinic, flows or list(clinic.library.paths), col(Sitting.patient_id).in_(patients)
    )
    with clinic.work(read_only=True) as work:
        work.actor = None if actor_id is None else work.get(Clinician, actor_id)
        return read(work, choice, *more)


def _in_worker(
    settings: Settings, now: dt.datetime, job: Callable[[Clinic], _Found]
) -> _Found | RefusedError:
    """Run a job on the clinic at the server's time, and return its result or its refusal."""
    gc.set_threshold(100_000)  # counting makes many objects, and hardly any garbage
    engine = open_database(settings.database_url.get_secret_value())
    clinic = Clinic(settings, engine, lambda: now, files=_library(settings.flows_dir))
    try:
        return job(clinic)
    except RefusedError as refusal:
        return refusal
    finally:
        clinic.engine.dispose()  # an idle connection would stand in the way of a restore


@cache
def _library(own_folder: Path | None) -> Library:
    """Return the flows, which the second process reads only once."""
    return Library(own_folder)
