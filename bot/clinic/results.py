"""Reads sittings back as results, and an interview as a report."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, get_args

from sqlalchemy import ColumnElement
from sqlalchemy import select as select_columns
from sqlmodel import col, select

from bot.clinic.alert_news import news_of, revision_of
from bot.clinic.contacts import contacts_of, name_in_chat
from bot.clinic.editions import instrument_of
from bot.clinic.people import conversations_of
from bot.clinic.thresholds import own_thresholds
from bot.clinic.transaction import Work
from bot.instruments.comparable import same_scale
from bot.instruments.item import Respondent
from bot.language import Words
from bot.reports.concerns import URGENT, Concern, Remark
from bot.reports.report import Report
from bot.reports.result import (
    OTHER_VIEW_DAYS,
    SLIDE_DAYS,
    Given,
    Result,
    compare,
    is_rescaled,
    series_of,
)
from bot.store.people import Clinician, Conversation, Patient, Person
from bot.store.records import Alert, Answer, Assignment, Interview, Note, Recording, Sitting

NOT_IN_ERROR = col(Sitting.error_at).is_(None)
# A condition on Sitting: it is not from the chat in which an administrator tried a draft.
NOT_A_TRIAL = col(Sitting.interview_id).not_in(
    select(Interview.id)
    .join(Conversation, col(Conversation.id) == Interview.conversation_id)
    .where(col(Conversation.trial_edition).is_not(None))
    .correlate(None)
)
# A condition on Interview: not all of it was entered in error.
HAS_RESULT = (
    select(Sitting.id)
    .where(Sitting.interview_id == Interview.id, NOT_IN_ERROR)
    .correlate(Interview)
    .exists()
)
_BATCH = 500
_LOOK_BACK = 12  # sittings searched for a comparable one
_GIVEN = [getattr(Answer, name) for name in Given.__dataclass_fields__]


def stream_results(
    work: Work, *conditions: ColumnElement[bool] | bool, with_errors: bool = False
) -> Iterator[Result]:
    """Yield the results that meet conditions on Sitting, Interview and Patient.

    They are read a batch at a time. Those entered in error are left out unless `with_errors`.
    """
    thresholds = own_thresholds(work)
    last = 0
    while True:
        rows = work.session.exec(
            select(Sitting, Patient.code, Interview, Assignment.time_point)
            .join(Patient, col(Patient.id) == Sitting.patient_id)
            .join(Interview, col(Interview.id) == Sitting.interview_id)
            .outerjoin(Assignment, col(Assignment.id) == Interview.assignment_id)
            .where(Sitting.id > last, with_errors or NOT_IN_ERROR, *conditions)
            .order_by(col(Sitting.id))
            .limit(_BATCH)
        ).all()
        history = _history(work, [row[0].id for row in rows])
        alerted = _alerted(work, [row[0] for row in rows])
        assessors = _assessors(work, [row[2] for row in rows if row[0].respondent == "clinician"])
        for sitting, code, interview, time_point in rows:
            yield Result(
                id=sitting.id,
                patient=code,
                instrument=instrument_of(work, sitting.edition),
                status=sitting.status,
                respondent=sitting.respondent,
                language=sitting.language,
                started_at=sitting.started_at,
                ended_at=sitting.ended_at,
                history=tuple(history[sitting.id]),
                origin=sitting.origin,
                pictures=sitting.pictures,
                interview=sitting.interview_id,
                conversation=interview.conversation_id,
                time_point=sitting.time_point or time_point or "",
                alerted=tuple(alerted[sitting.id]),
                thresholds=thresholds,
                rater=sitting.rater or interview.entered_by or assessors.get(interview.id, ""),
            )
        if len(rows) < _BATCH:
            return
        last = rows[-1][0].id


def _history(work: Work, sitting_ids: list[int]) -> dict[int, list[Given]]:
    """Return every answer given in these sittings, oldest first, by sitting id."""
    found: dict[int, list[Given]] = defaultdict(list)
    query = select_columns(col(Answer.sitting_id), *_GIVEN)
    query = query.where(col(Answer.sitting_id).in_(sitting_ids)).order_by(col(Answer.id))
    for sitting_id, *given in work.session.connection().execute(query) if sitting_ids else ():
        found[sitting_id].append(Given(*given))
    return found


def _assessors(work: Work, interviews: list[Interview]) -> dict[int, str]:
    """Return, by interview id, the handle of the clinician who answered it in a chat."""
    query = (
        select(Interview.id, Clinician.handle)
        .join(Conversation, col(Conversation.id) == Interview.conversation_id)
        .join(Clinician, col(Clinician.person_id) == Conversation.person_id)
        .where(col(Interview.id).in_([each.id for each in interviews]))
        .where(Conversation.role == "clinician")
    )
    return dict(work.session.exec(query).all()) if interviews else {}


def _alerted(work: Work, sittings: list[Sitting]) -> dict[int | None, list[str]]:
    """Return the questions that raised an urgent alert in these sittings, by sitting id."""
    found: dict[int | None, list[str]] = defaultdict(list)
    query = select(Alert.sitting_id, Alert.subject).where(
        col(Alert.sitting_id).in_([each.id for each in sittings]), col(Alert.kind).in_(URGENT)
    )
    for sitting_id, subject in work.session.exec(query) if sittings else ():
        found[sitting_id] += [subject] if subject else []
    return found


def results_where(
    work: Work, *conditions: ColumnElement[bool] | bool, with_errors: bool = False
) -> list[Result]:
    """Return the results that meet the conditions, in the order in which they were begun.

    That is not the order of their ids: a paper form may be entered long after its date.
    """
    found = stream_results(work, *conditions, with_errors=with_errors)
    return sorted(found, key=lambda each: (each.started_at, each.id))


def earlier_results(work: Work, patient_id: int, result: Result) -> list[Result]:
    """Return the completed results before this one to compare it with, oldest first.

    They are the last 12 and all those of the last 90 days, of the same patient, instrument and
    kind of respondent.
    """
    same_view = _respondents_like(result)
    earlier = (
        select(Sitting.id)
        .where(Sitting.patient_id == patient_id, Sitting.flow == result.instrument.id)
        .where(Sitting.started_at <= result.started_at, Sitting.id != result.id)
        .where((col(Sitting.started_at) < result.started_at) | (col(Sitting.id) < result.id))
        .where(Sitting.status == "completed", NOT_IN_ERROR, col(Sitting.respondent).in_(same_view))
        .order_by(col(Sitting.started_at).desc(), col(Sitting.id).desc())
    )
    ids = work.all(earlier.limit(_LOOK_BACK))
    if len(ids) == _LOOK_BACK:
        since = result.at - dt.timedelta(days=SLIDE_DAYS)
        ids += work.all(earlier.where(col(Sitting.ended_at) >= since))
    return results_where(work, col(Sitting.id).in_(ids)) if ids else []


def _respondents_like(result: Result) -> list[Respondent]:
    """Return the kinds of respondent who give the same point of view as this result."""
    return [each for each in get_args(Respondent) if series_of(each) == result.series]


def mark_worse(work: Work, interviews: list[Interview]) -> None:
    """Set or clear each interview's `worse` mark, by comparing its results with earlier ones."""
    for interview in interviews:
        changes = (
            compare(each, earlier_results(work, interview.patient_id, each))
            for each in results_where(work, Sitting.interview_id == interview.id)
        )
        interview.worse = any(change and change.needs_attention for change in changes)
        interview.compare_at = None


def compare_when_due(work: Work, interview_id: int) -> None:
    """Lock an interview and, if it still waits to be compared again, renew its `worse` mark."""
    interview = work.lock(Interview, interview_id)
    if interview.compare_at:
        mark_worse(work, [interview])


def report_of(work: Work, interview: Interview, _: Words) -> Report:
    """Build an interview's report: its results and their changes, its alerts and its messages."""
    patient = work.get(Patient, interview.patient_id)
    results = results_where(work, Sitting.interview_id == interview.id)
    sittings = work.all(select(Sitting).where(Sitting.interview_id == interview.id))
    reached = {each.flow for each in sittings}
    planned = [instrument_of(work, edition) for edition in interview.editions]
    of_sittings = col(Alert.sitting_id).in_([each.id for each in sittings])
    # Words typed between two instruments belong to no sitting.
    in_between = select(Alert).where(
        Alert.patient_id == patient.id,
        Alert.conversation_id == interview.conversation_id,
        col(Alert.sitting_id).is_(None),
        col(Alert.sounded_at).between(interview.started_at, interview.ended_at or work.now),
    )
    alerts = work.all(select(Alert).where(of_sittings)) + work.all(in_between)
    alerts = [each for each in alerts if still_counts(work, each)]
    alerts.sort(key=lambda each: (each.kind == "flag", each.kind == "read_soon", each.id))
    notes = select(Note).where(Note.interview_id == interview.id).order_by(col(Note.id))
    earlier = {each.id: earlier_results(work, patient.id, each) for each in results}
    return Report(
        patient=patient.title,
        zone=work.settings.zone,
        results=[(each, compare(each, earlier[each.id])) for each in results],
        not_reached=[instrument for instrument in planned if instrument.id not in reached],
        concerns=[concern_of(work, alert) for alert in alerts],
        remarks=[remark_of(work, note, _) for note in work.all(notes)],
        is_open=interview.ended_at is None,
        rescaled=frozenset(each.id for each in results if is_rescaled(each, earlier[each.id])),
        is_rest_due=is_rest_due(work, interview),
        phone=_number_to_ring(work, patient, interview),
        made_at=work.now,
        other_views=_other_views(work, patient, results),
    )


def _number_to_ring(work: Work, patient: Patient, interview: Interview) -> str:
    """Return the number of the caregiver who answered, else the first on file, else ""."""
    contacts = contacts_of(work, patient)
    answered = [
        each
        for each in contacts
        if each.caregiver and each.caregiver.conversation_id == (interview.conversation_id or 0)
    ]
    return next((each.shown for each in (*answered, *contacts)), "")


def _other_views(work: Work, patient: Patient, results: list[Result]) -> dict[int, Result]:
    """Return, by result id, the latest score of the 90 days before from another point of view."""
    if not results:
        return {}
    period = dt.timedelta(days=OTHER_VIEW_DAYS)
    others = results_where(
        work,
        Sitting.patient_id == patient.id,
        col(Sitting.flow).in_([each.instrument.id for each in results]),
        col(Sitting.started_at).between(results[0].started_at - period, results[-1].at),
        col(Sitting.respondent).not_in(_respondents_like(results[0])),
        Sitting.status == "completed",
    )
    return {
        result.id: other
        for result in results
        for other in others
        if other.series != result.series and same_scale(result.instrument, other.instrument)
        if other.headline and other.headline.value is not None
    }


def completed_results(work: Work, patient: Patient) -> list[Result]:
    """Return all of a patient's completed results, oldest first."""
    return results_where(work, Sitting.patient_id == patient.id, Sitting.status == "completed")


def latest_results(
    work: Work, patient: Patient, completed: list[Result]
) -> list[tuple[Result, list[Result]]]:
    """Return the newest of each flow and point of view, with the results to compare it with."""
    newest = {(each.instrument.id, each.series): each for each in completed}
    return [(each, earlier_results(work, patient.id, each)) for each in newest.values()]


def is_rest_due(work: Work, interview: Interview) -> bool:
    """Return whether an interview has ended with its request still open for more answers."""
    if interview.ended_at is None or interview.assignment_id is None:
        return False
    return work.get(Assignment, interview.assignment_id).status == "open"


def results_in_error(work: Work, interview: Interview) -> list[tuple[Result, Sitting]]:
    """Return an interview's results that were entered in error, each with its sitting."""
    found = results_where(
        work, Sitting.interview_id == interview.id, ~NOT_IN_ERROR, with_errors=True
    )
    return [(each, work.get(Sitting, each.id)) for each in found]


def still_counts(work: Work, alert: Alert) -> bool:
    """Return False for a routine flag on a result entered in error, and True for any other alert.

    Other alerts outlive a mistaken result, because the danger may be real.
    """
    return alert.kind != "flag" or not _is_of_an_error(work, alert)


def _is_of_an_error(work: Work, alert: Alert) -> bool:
    """Return whether the alert came from a result that is marked as entered in error."""
    return bool(alert.sitting_id and work.get(Sitting, alert.sitting_id).error_at)


def _stored_code(work: Work, alert: Alert) -> str | None:
    """Return the code of the latest answer to the question that raised an alert.

    Return None for a routine flag, and for an alert that did not come from an answer.
    """
    if alert.kind == "flag" or alert.sitting_id is None or alert.figure is None:
        return None
    query = select(Answer.code).where(
        Answer.sitting_id == alert.sitting_id, Answer.question == alert.subject
    )
    return work.first(query.order_by(col(Answer.id).desc()))


def concern_of(work: Work, alert: Alert) -> Concern:
    """Gather the facts about an alert that reports and notifications show."""
    could_be_another = False
    if alert.conversation_id and alert.subject is None:
        person = work.get(Person, work.get(Conversation, alert.conversation_id).person_id)
        could_be_another = any(
            each.id != alert.conversation_id for each in conversations_of(work, person)
        )
    patient = work.get(Patient, alert.patient_id)
    news = news_of(work, alert)
    return Concern(
        id=alert.id,
        kind=alert.kind,
        respondent=alert.respondent,
        raised_at=alert.raised_at,
        words=alert.words,
        instrument=instrument_of(work, alert.edition) if alert.edition else None,
        subject=alert.subject,
        figure=alert.figure,
        safe_now=alert.safe_now,
        has_company=alert.has_company,
        could_be_another=could_be_another,
        news=len(news.notes) + len(news.alerts),
        news_revision=revision_of(work, news),
        stored_code=_stored_code(work, alert),
        is_of_an_error=_is_of_an_error(work, alert),
        safety_replies=tuple((asked, reply) for asked, reply in alert.safety_replies or ()),
        ending=None if alert.closed_at else _ending_of(patient),
    )


def _ending_of(patient: Patient) -> Literal["died", "discharged"] | None:
    """Return how a patient's follow-up has ended, or None if it has not."""
    if patient.died_on:
        return "died"
    return "discharged" if patient.discharged_at else None


def remark_of(work: Work, note: Note, _: Words) -> Remark:
    """Return a stored message as reports show it, with its topic, sender and any transcript."""
    about = None
    if note.edition and note.item:
        about = instrument_of(work, note.edition).item(note.item).name.to(_.language, "clinician")
    said = (note.kind, note.text, note.role, note.at, about)
    sender = name_in_chat(work, note.conversation_id) if note.role == "caregiver" else ""
    is_voice = note.kind == "voice"
    kept = work.first(select(Recording).filter_by(note_id=note.id)) if is_voice else None
    if kept:
        status = kept.status if kept.is_playable else "unplayable"
        return Remark(*said, note.id, status, kept.transcript, sender)
    return Remark(*said, sender=sender)
