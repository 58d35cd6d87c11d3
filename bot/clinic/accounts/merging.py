"""Makes two records of one person into one."""

from sqlalchemy import Column
from sqlmodel import col, delete, select, update

from bot.clinic import people
from bot.clinic.accounts.practice import is_practice
from bot.clinic.follow_up import invitations, protocol_runs, schedules
from bot.clinic.follow_up.assignments import close, close_own, open_assignments
from bot.clinic.follow_up.in_error import mark_worse
from bot.clinic.interviews.closing import being_asked
from bot.clinic.interviews.turns import take_back
from bot.clinic.interviews.withdrawal import has_withdrawn, stop_asking
from bot.clinic.outbox import rows
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Caregiver, FormerCode, Patient, Share
from bot.store.queues import Outbox
from bot.store.records import Alert, Assignment, Interview, Schedule
from bot.store.schema import metadata


def patient_columns() -> list[Column[int]]:
    """Every column that holds a patient's id, whether or not it is a foreign key."""
    key = metadata.tables["patient"].c.id
    columns = (column for table in metadata.tables.values() for column in table.columns)
    return [each for each in columns if each.references(key) or each.name == "patient_id"]


def check(kept: Patient, other: Patient) -> None:
    if kept.id == other.id:
        raise RefusedError(N_("That is this same record. Give the ID of the other one."))
    if is_practice(kept.code) != is_practice(other.code):
        raise RefusedError(N_("A practice patient cannot become a real one, nor the reverse."))
    if bool(kept.died_on) != bool(other.died_on):
        cause = N_("A death is recorded for '{code}'. Record it in both records, or in neither.")
        raise RefusedError(cause, code=(kept if kept.died_on else other).code)
    if kept.discharged_at and not other.discharged_at:
        cause = N_("'{code}' has been discharged. Undo that first, or keep the other record.")
        raise RefusedError(cause, code=kept.code)


def merge(work: Work, kept_id: int, other_id: int) -> Patient:
    """Move all of one record into another. The actor must be able to see both."""
    work.exclude_other_writers()  # or deleting the other record would delete what they add to it
    kept = people.patient_numbered(work, kept_id)
    other = people.patient_numbered(work, other_id)
    check(kept, other)
    _end_second_chats(work, kept, other)
    _end_second_requests(work, kept, other, _end_second_schedules(work, kept, other))
    _join_caregivers(work, kept, other)
    _join_readers(work, kept, other)
    _fill_gaps(kept, other, ignore={"discharged_at"})
    code = other.code
    _move_rows(work, kept_id, other_id)
    work.add(FormerCode(patient_id=kept_id, code=code))
    protocol_runs.count_from_stroke(work, kept, kept.stroke_on)
    if has_withdrawn(work, kept):
        take_back(work, stop_asking(work, kept))
    mark_worse(work, work.all(select(Interview).where(Interview.patient_id == kept_id)))
    # An alert that no one has acknowledged goes to its new readers at once.
    is_sounding = col(Alert.repeat_at).is_not(None) & (col(Alert.patient_id) == kept_id)
    work.session.exec(update(Alert).where(is_sounding).values(repeat_at=work.now))
    work.audit("merge", kept, f"#{other_id}")
    return kept


def _move_rows(work: Work, kept_id: int, other_id: int) -> None:
    # A program with a connection of its own may still be adding rows. This waits for it.
    work.all(select(Patient.id).where(Patient.id == other_id).with_for_update())
    if queued := work.all(select(Outbox.id).where(Outbox.patient_id == other_id)):
        rows.change(work, [{"row": each, "patient_id": kept_id} for each in queued])
    work.session.flush()
    for column in patient_columns():
        moved = update(column.table).where(column == other_id).values({column: kept_id})
        work.session.connection().execute(moved)
    work.session.exec(delete(Patient).where(col(Patient.id) == other_id))
    work.session.expire_all()


def _fill_gaps(kept: Patient | Caregiver, other: Patient | Caregiver, ignore: set[str]) -> None:
    for name in type(kept).model_fields.keys() - ignore:
        if getattr(kept, name) in (None, ""):
            setattr(kept, name, getattr(other, name))


def _end_second_chats(work: Work, kept: Patient, other: Patient) -> None:
    """The patient has one chat of their own, and anyone else has one: whichever was used last."""
    live = [each for p in (kept, other) for each in people.live_conversations(work, p.id)]
    taken: set[object] = set()
    for chat in sorted(live, key=lambda each: each.active_at, reverse=True):
        places: set[object] = {(chat.person_id, chat.role == "clinician")}
        if chat.role == "patient" and not chat.bedside:
            places.add("patient")
        if places & taken:
            invitations.revoke(work, chat)
            close_own(work, chat)
        else:
            taken |= places


def _end_second_schedules(work: Work, kept: Patient, other: Patient) -> dict[int | None, int]:
    """Gives the schedule that goes on in the place of each one that was ended."""

    def kind(schedule: Schedule) -> object:
        return schedule.protocol or frozenset(schedule.steps[0]["flows"]), schedule.role

    first = {kind(each): each.id for each in schedules.running(work, kept)}
    doubles = [each for each in schedules.running(work, other) if kind(each) in first]
    for schedule in doubles:
        schedule.next_at = None
    return {each.id: first[kind(each)] for each in doubles}


def _end_second_requests(
    work: Work, kept: Patient, other: Patient, successors: dict[int | None, int]
) -> None:
    """Of two that are the same, one that a chat has in hand goes on, and a begun one before all."""

    def kind(request: Assignment) -> object:
        due_at = max(request.due_at, work.now)
        return frozenset(request.flows), request.role, request.conversation_id, due_at

    states = [state for p in (kept, other) for _chat, state in being_asked(work, p.id)]
    in_hand = [(s.request.assignment, s.has_begun) for s in states if s.request]

    def progress(request: Assignment) -> tuple[bool, bool]:
        return (request.id, True) in in_hand, (request.id, False) in in_hand

    first = {kind(each): each for each in open_assignments(work, kept)}
    for request in open_assignments(work, other):
        request.schedule_id = successors.get(request.schedule_id, request.schedule_id)
        if twin := first.pop(kind(request), None):
            stays, goes = sorted((twin, request), key=progress, reverse=True)
            if stays.schedule_id is None:
                stays.schedule_id, stays.time_point = goes.schedule_id, goes.time_point
            close(work, goes, "cancelled")
            if any(goes.id == asked for asked, _has_begun in in_hand):
                stays.prompts, stays.prompt_at = 0, work.now  # their question was taken back


def _join_caregivers(work: Work, kept: Patient, other: Patient) -> None:
    """Only one who is listed in the same way in both, and has not joined the chat through both."""
    own, others = (
        work.all(select(Caregiver).where(Caregiver.patient_id == each.id)) for each in (kept, other)
    )
    first = {(each.title, each.phone): each for each in own}
    for caregiver in others:
        twin = first.get((caregiver.title, caregiver.phone))
        if twin and not (twin.conversation_id and caregiver.conversation_id):
            _fill_gaps(twin, caregiver, ignore=set())
            work.session.delete(caregiver)


def _join_readers(work: Work, kept: Patient, other: Patient) -> None:
    """No clinician loses sight of a patient, or of an open alert."""
    shares = work.all(select(Share).where(col(Share.patient_id).in_((kept.id, other.id))))
    has = {kept.clinician_id, *(e.clinician_id for e in shares if e.patient_id == kept.id)}
    needs = {other.clinician_id, *(each.clinician_id for each in shares)} - has
    work.session.exec(delete(Share).where(col(Share.patient_id) == other.id))
    work.session.add_all(Share(patient_id=kept.id, clinician_id=each) for each in sorted(needs))
