"""Finds the changes for the worse that a clinician has still to look at."""

import datetime as dt
from collections import defaultdict

from sqlalchemy import ColumnElement
from sqlmodel import col, func, select

from bot.clinic import people
from bot.clinic.results import HAS_RESULT, earlier_results, results_where
from bot.clinic.thresholds import RECENT_DAYS
from bot.clinic.transaction import Work
from bot.clinic.views.entries import ResultEntry
from bot.reports.result import Result, compare
from bot.store.people import Patient
from bot.store.records import Interview, Sitting

# A paper form is never reported, and counts by its own date.
_IS_IN: ColumnElement[bool] = col(Interview.reported_at).is_not(None) | col(
    Interview.ended_at
).is_not(None)
_DATE = func.coalesce(Interview.reported_at, Interview.started_at)


def perhaps_worse(work: Work) -> list[tuple[int, int]]:
    """Return the id and patient's id of each interview that may be a change for the worse.

    They are the actor's, newest first, and go by the stored mark, which `still_worse` checks. Left
    out are those over 30 days old, those marked as seen, and those of a patient who has died.
    """
    query = (
        select(col(Interview.id), col(Interview.patient_id))
        .join(Patient)
        .where(people.caseload(work)(Interview.patient_id), col(Patient.died_on).is_(None))
        .where(col(Interview.worse) | col(Interview.compare_at).is_not(None))
        .where(col(Interview.reviewed_at).is_(None), _IS_IN, HAS_RESULT)
        .where(work.now - dt.timedelta(days=RECENT_DAYS) < _DATE)
        .order_by(_DATE.desc(), col(Interview.id).desc())
    )
    return list(work.session.exec(query))


def still_worse(work: Work, interview_ids: list[int]) -> list[ResultEntry]:
    """Return those of these interviews that have a worse result which is still the latest.

    A later result that can be compared with it takes its place, whether or not that is worse too.
    The largest change comes first.
    """
    if not interview_ids:
        return []
    named = select(Interview, Patient).join(Patient).where(col(Interview.id).in_(interview_ids))
    pairs = work.session.exec(named.order_by(_DATE.desc(), col(Interview.id).desc())).all()
    by_patient = defaultdict[str, list[Result]](list)
    for result in results_where(
        work,
        col(Sitting.patient_id).in_({patient.id for _interview, patient in pairs}),
        Sitting.started_at >= min((each.started_at for each, _patient in pairs), default=work.now),
        _IS_IN,
    ):
        by_patient[result.patient].append(result)
    entries = (_entry(work, each, patient, by_patient[patient.code]) for each, patient in pairs)
    worse = [entry for entry in entries if entry.worse]
    return sorted(worse, key=lambda entry: entry.worse[0][1].size, reverse=True)


def _entry(work: Work, interview: Interview, patient: Patient, recent: list[Result]) -> ResultEntry:
    """Return an interview with the changes of its results that none of `recent` has followed."""
    results = [
        (result, compare(result, earlier_results(work, patient.id, result)))
        for place, result in enumerate(recent)
        if result.interview == interview.id
        and not any(compare(result, [later]) for later in recent[place + 1 :])
    ]
    return ResultEntry(interview, patient, results)
