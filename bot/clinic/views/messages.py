"""The messages that wait for a clinician, each person's together."""

from dataclasses import dataclass

from sqlmodel import col, func, select

from bot.clinic import people
from bot.clinic.attention import waiting_messages
from bot.clinic.attention.waiting_messages import IS_WAITING, from_same_person
from bot.clinic.follow_up import clinician_replies
from bot.clinic.results import remark_of
from bot.clinic.transaction import Work
from bot.language import Words
from bot.reports.concerns import Remark
from bot.store.people import Conversation, Patient
from bot.store.records import Note

MOST_PEOPLE = 50
_LISTED = 5
_ON_A_PAGE = 200


@dataclass(frozen=True)
class Waiting:
    """One person's messages that no clinician has handled yet."""

    patient: Patient
    notes: list[tuple[Note, Remark]]  # oldest first
    has_more: bool
    reader: Conversation | None  # none if they cannot be written to
    total: int = 0  # how many wait, shown or not
    skipped: int = 0  # how many come before those shown


def waiting_for_actor(work: Work, _: Words) -> list[Waiting]:
    """Return the actor's unhandled messages by sender, for the 50 who have waited longest."""
    return waiting_from(work, first_waiting_notes(work)[:MOST_PEOPLE], _)


def first_waiting_notes(work: Work) -> list[int]:
    """Return the id of each sender's oldest unhandled message for the actor, oldest first."""
    return [note_id for note_id, _patient_id in first_waiting(work)]


def first_waiting(work: Work) -> list[tuple[int, int]]:
    """Return the id and patient's id of each sender's oldest unhandled message, oldest first.

    That covers the actor's own patients, and messages that were escalated to the actor.
    """
    firsts = select(func.min(col(Note.id)), col(Note.patient_id)).where(IS_WAITING)
    firsts = firsts.group_by(col(Note.patient_id), col(Note.conversation_id))
    is_own = people.caseload(work)(Note.patient_id)
    own = work.session.exec(firsts.where(is_own)).all()
    is_escalated = waiting_messages.escalated_to_actor(work)
    others = work.session.exec(firsts.where(is_escalated, ~is_own)).all()
    return sorted([*own, *others])


def waiting_from(work: Work, note_ids: list[int], _: Words) -> list[Waiting]:
    """Return, for each note id, the first few unhandled messages from that note's sender."""
    notes = [work.get(Note, each) for each in note_ids]
    named = col(Patient.id).in_({note.patient_id for note in notes})
    own = work.all(select(Patient.id).where(named, people.visible(work))) if notes else []
    return [_waiting(work, note, _, _LISTED, is_own=note.patient_id in own) for note in notes]


def waiting_about(work: Work, patient: Patient, _: Words) -> list[Waiting]:
    """Return the first few waiting messages of each person who wrote about this patient."""
    firsts = select(func.min(Note.id)).where(IS_WAITING, Note.patient_id == patient.id)
    ids = sorted(work.all(firsts.group_by(col(Note.conversation_id))))
    return [_waiting(work, work.get(Note, each), _, _LISTED, is_own=True) for each in ids]


def waiting_with(work: Work, note: Note, _: Words, skip: int = 0) -> Waiting:
    """Return a page of the unhandled messages from this note's sender, skipping the first `skip`.

    Unless the patient is the actor's own, only the escalated ones are included.
    """
    is_own = people.may_open(work, work.get(Patient, note.patient_id))
    return _waiting(work, note, _, _ON_A_PAGE, is_own=is_own, skip=skip)


def _waiting(
    work: Work, note: Note, _: Words, most: int, *, is_own: bool, skip: int = 0
) -> Waiting:
    """Return up to `most` waiting messages from this note's sender.

    Unless the patient is the actor's own, only the escalated ones are included.
    """
    patient = work.get(Patient, note.patient_id)
    query = select(Note.id).where(IS_WAITING, from_same_person(note)).order_by(col(Note.id))
    ids = work.all(query if is_own else query.where(col(Note.escalated_at).is_not(None)))
    if skip >= len(ids):  # some have been handled since the link was made
        skip = 0
    shown = select(Note).where(col(Note.id).in_(ids[skip : skip + most])).order_by(col(Note.id))
    readers = (
        each for each in clinician_replies.readers(work, patient) if each.id == note.conversation_id
    )
    said = [(each, remark_of(work, each, _)) for each in work.all(shown)]
    return Waiting(patient, said, len(ids) > skip + most, next(readers, None), len(ids), skip)
