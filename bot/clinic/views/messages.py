"""The messages that wait for a clinician, each person's together."""

from dataclasses import dataclass

from sqlmodel import col, func, select

from bot.clinic import people
from bot.clinic.attention import waiting_messages
from bot.clinic.attention.waiting_messages import IS_WAITING, from_same_person
from bot.clinic.follow_up import replies
from bot.clinic.results import remark_of
from bot.clinic.transaction import Work
from bot.language import Words
from bot.reports.concerns import Remark
from bot.store.people import Conversation, Patient
from bot.store.records import Note

MOST_PEOPLE = 50
_LISTED, _ON_A_PAGE = 5, 200


@dataclass(frozen=True)
class Waiting:
    patient: Patient
    notes: list[tuple[Note, Remark]]  # oldest first
    has_more: bool
    reader: Conversation | None  # none if they cannot be written to


def waiting_for_actor(work: Work, _: Words) -> list[Waiting]:
    """Those who have waited longest come first."""
    firsts = select(func.min(Note.id)).where(IS_WAITING).order_by(func.min(Note.id))
    firsts = firsts.group_by(col(Note.patient_id), col(Note.conversation_id)).limit(MOST_PEOPLE)
    is_own = people.caseload(work)
    own = work.all(firsts.where(is_own(Note.patient_id)))
    is_escalated = waiting_messages.escalated_to_actor(work)
    others = work.all(firsts.where(is_escalated, ~is_own(Note.patient_id)))
    return [
        _waiting(work, work.get(Note, each), _, _LISTED, is_own=each in own)
        for each in sorted([*own, *others])[:MOST_PEOPLE]
    ]


def waiting_about(work: Work, patient: Patient, _: Words) -> list[Waiting]:
    firsts = select(func.min(Note.id)).where(IS_WAITING, Note.patient_id == patient.id)
    ids = sorted(work.all(firsts.group_by(col(Note.conversation_id))))
    return [_waiting(work, work.get(Note, each), _, _LISTED, is_own=True) for each in ids]


def waiting_with(work: Work, note: Note, _: Words) -> Waiting:
    """All that waits from the person who sent this one, which the actor may see."""
    is_own = people.may_open(work, work.get(Patient, note.patient_id))
    return _waiting(work, note, _, _ON_A_PAGE, is_own=is_own)


def _waiting(work: Work, note: Note, _: Words, most: int, *, is_own: bool) -> Waiting:
    patient = work.get(Patient, note.patient_id)
    query = select(Note).where(IS_WAITING, from_same_person(note)).order_by(col(Note.id))
    query = query if is_own else query.where(col(Note.escalated_at).is_not(None))
    notes = work.all(query.limit(most + 1))
    readers = (each for each in replies.readers(work, patient) if each.id == note.conversation_id)
    said = [(each, remark_of(work, each, _)) for each in notes[:most]]
    return Waiting(patient, said, len(notes) > most, next(readers, None))
