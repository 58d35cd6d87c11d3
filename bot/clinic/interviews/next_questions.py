"""What a conversation is to be asked next, and which recent answers need not be asked again."""

import datetime as dt

from sqlmodel import col, or_, select

from bot.clinic.editions import current_instruments, edition_of, missing_among
from bot.clinic.interviews.withdrawal import is_barred
from bot.clinic.results import NOT_IN_ERROR, results_where
from bot.clinic.transaction import Work
from bot.conversation.state import Offer, Request
from bot.instruments.comparable import same_scale
from bot.instruments.item import Item, Respondent
from bot.instruments.kinds.base import kind_of
from bot.instruments.model import Instrument
from bot.instruments.route import questions
from bot.reports.result import Result, series_of
from bot.store.people import Conversation
from bot.store.records import Assignment, Interview, Sitting

# A condition on Assignment. No chat asks such a request: a clinician begins their own to fulfil it.
IS_PLANNED_ASSESSMENT = (
    (col(Assignment.status) == "open")
    & col(Assignment.role).is_not_distinct_from("clinician")
    & col(Assignment.schedule_id).is_not(None)
    & col(Assignment.conversation_id).is_(None)
)


def waiting_request(work: Work, conversation: Conversation) -> Request | None:
    """Return what is left of the next due request that this person may answer, or None.

    A request made for this very conversation comes first, and then the oldest. A caregiver gets
    none once the patient has withdrawn. The trial of a draft asks that draft, once, and no more.
    """
    if conversation.trial_edition:
        ended = select(Interview.id).where(
            Interview.conversation_id == conversation.id, col(Interview.ended_at).is_not(None)
        )
        return None if work.first(ended) else Request(editions=[conversation.trial_edition])
    role = col(Assignment.role)
    is_for_them = role == conversation.role
    query = select(Assignment).where(
        Assignment.patient_id == conversation.patient_id,
        Assignment.status == "open",
        Assignment.due_at <= work.now,
        ~IS_PLANNED_ASSESSMENT,
        is_for_them if conversation.role == "clinician" else is_for_them | role.is_(None),
        or_(
            col(Assignment.conversation_id).is_(None), Assignment.conversation_id == conversation.id
        ),
    )
    order = (col(Assignment.conversation_id).is_(None), col(Assignment.due_at), col(Assignment.id))
    for assignment in work.all(query.order_by(*order)):
        left = [each for each in still_to_ask(work, assignment) if each.is_for(conversation.role)]
        if left and not is_barred(work, conversation):
            editions = [edition_of(work, instrument) for instrument in left]
            return Request(editions=editions, assignment=assignment.id)
    return None


def still_to_ask(work: Work, assignment: Assignment) -> list[Instrument]:
    """Return the instruments of a request that have not been completed.

    It leaves out those fulfilled in another way, flows that no longer exist, and once-only
    instruments that were ever completed.
    """
    missing = missing_among(work, assignment.flows)
    instruments = current_instruments(work, [f for f in assignment.flows if f not in missing])
    once = [instrument.id for instrument in instruments if instrument.once]
    done = work.all(
        select(Sitting.flow)
        .join(Interview)
        .where(Sitting.patient_id == assignment.patient_id, Sitting.status == "completed")
        .where(NOT_IN_ERROR)
        .where(or_(Interview.assignment_id == assignment.id, col(Sitting.flow).in_(once)))
    )
    done += assignment.fulfilled or ()
    return [instrument for instrument in instruments if instrument.id not in done]


def planned_assessments(work: Work, patient_id: int) -> list[Assignment]:
    """Return the open requests that a patient's protocols make of any clinician, oldest first."""
    query = select(Assignment).where(Assignment.patient_id == patient_id, IS_PLANNED_ASSESSMENT)
    return work.all(query.order_by(col(Assignment.id)))


def checkin_request(work: Work) -> Request:
    """Return the request for a check-in that a person starts by themselves."""
    instruments = current_instruments(work, ["checkin"])
    return Request(editions=[edition_of(work, instrument) for instrument in instruments])


def offers_for(
    work: Work, conversation: Conversation, instrument: Instrument, respondent: Respondent
) -> dict[str, Offer]:
    """Return the answers within the recall period that may be offered again, by item.

    A clinician is offered everyone's, and anyone else only their own.
    """
    items = [item for item in instrument.items if instrument.may_answer(item, respondent)]
    shares_items = respondent == "clinician" and instrument.count() > min(
        instrument.count("patient"), instrument.count("caregiver")
    )
    if not shares_items and not any(item.same_as for item in items):
        return {}
    is_sent = or_(Sitting.status == "completed", Sitting.id == conversation.sitting_id)
    recent = results_where(
        work,
        Sitting.patient_id == conversation.patient_id,
        Sitting.started_at >= work.now - dt.timedelta(days=instrument.recall_days),
        Sitting.respondent != "clinician",
        is_sent,
    )
    if respondent != "clinician":
        view = series_of(respondent)
        recent = [r for r in recent if r.conversation == conversation.id and r.series == view]
    # Later entries win: the newest, and the patient's own word over a caregiver's.
    recent.sort(key=lambda result: result.series == "patient")
    return {
        item.id: offer
        for result in recent
        for item in items
        if (offer := _offer(result, instrument, item, shares_items=shares_items))
    }


def _offer(
    result: Result, instrument: Instrument, item: Item, *, shares_items: bool
) -> Offer | None:
    """Return an earlier result's answer to offer again for this item, or None if none fits."""
    is_same_form = same_scale(result.instrument, instrument)
    key = item.id if is_same_form and shares_items else item.same_as
    if key is None or (value := result.values.get(key)) is None:
        return None
    given = result.latest[key]
    if is_same_form and len(questions(instrument, item, result.answers)) == 1:
        code = given.code
    elif value in item.values and result.instrument.item(key).values == item.values:
        code = kind_of(item).code_of(value)
    else:
        return None
    return Offer(
        code=code, respondent=given.source or given.respondent, at=given.source_at or given.at
    )
