"""Makes two records of one person into one."""

from collections.abc import Mapping

from sqlalchemy import Column
from sqlmodel import col, delete, select, update

from bot.clinic import people
from bot.clinic.accounts import merged_details, merged_follow_up
from bot.clinic.accounts.merged_details import Choice
from bot.clinic.accounts.practice import is_practice
from bot.clinic.attention.staff_changes import passing_alerts_on
from bot.clinic.contacts import caregivers_of
from bot.clinic.follow_up import clinician_replies, protocol_runs, schedules
from bot.clinic.hours import hours_of
from bot.clinic.interviews.turns import take_back
from bot.clinic.interviews.withdrawal import has_withdrawn, stop_asking
from bot.clinic.outbox import rows
from bot.clinic.results import mark_worse
from bot.clinic.stays import latest_stay
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Caregiver, Clinician, Conversation, FormerCode, Patient, Share
from bot.store.queues import Outbox
from bot.store.records import Alert, Interview
from bot.store.schema import metadata


def patient_columns() -> list[Column[int]]:
    """Return every column that holds a patient's id, whether or not it is a foreign key."""
    return _columns_naming("patient")


def _columns_naming(table: str) -> list[Column[int]]:
    """Return every column that holds an id of this table."""
    key = metadata.tables[table].c.id
    columns = (column for each in metadata.tables.values() for column in each.columns)
    return [each for each in columns if each.references(key) or each.name == f"{table}_id"]


def check(kept: Patient, other: Patient) -> None:
    """Refuse to merge a record with itself, a practice one with a real one, or dead with living.

    It also refuses to keep a discharged record when the other is not discharged.
    """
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


def check_access(work: Work, kept: Patient, other: Patient) -> None:
    """Refuse a merge if the actor sees just one of the two records only as a cover.

    They would otherwise go on seeing that patient after the cover has ended.
    """
    if work.actor is None:
        return
    covered = [each for each in (kept, other) if work.actor.id not in _readers(work, each)]
    if len(covered) == 1:
        cause = N_(
            "You see '{code}' only as a cover, so you cannot merge it with a record of your own. "
            "Ask {name} to share it with you, or to merge the two."
        )
        owner = work.get(Clinician, covered[0].clinician_id)
        raise RefusedError(cause, code=covered[0].code, name=owner.title)


def merge(
    work: Work, kept_id: int, other_id: int, choices: Mapping[str, Choice] | None = None
) -> Patient:
    """Move all of one patient record into another, delete the emptied one, and return the kept one.

    `choices` says which value stays where a detail differs. Without a choice, both are kept.
    Duplicate chats, schedules and requests end, the other ID becomes a former ID, and
    unacknowledged alerts are sent again. It is audited, and refused unless the actor sees both and
    `check` and `check_access` pass.
    """
    # Otherwise rows added to the other record during the merge would be deleted with it.
    work.exclude_other_writers()
    kept = people.patient_numbered(work, kept_id)
    other = people.patient_numbered(work, other_id)
    check(kept, other)
    check_access(work, kept, other)
    # A program with a connection of its own may still be adding rows. This waits for it.
    work.all(select(Patient.id).where(Patient.id == other_id).with_for_update())
    given_replies = merged_follow_up.end_second_chats(work, kept, other)
    _join_details(work, kept, other, choices or {})
    merged_follow_up.end_second_requests(work, kept, other)
    merged_follow_up.join_stopped_by_death(work, kept, other)
    _join_caregivers(work, kept, other)
    code = other.code
    # The other record's backup may be handling an alert, and is not the kept record's backup.
    is_not_repeating = (col(Alert.patient_id) == other_id) & col(Alert.repeat_at).is_(None)
    with passing_alerts_on(work, is_not_repeating):
        _join_readers(work, kept, other)
        _move_rows(work, kept_id, other_id)
    work.add(FormerCode(patient_id=kept_id, code=code))
    protocol_runs.count_from(work, kept, kept.home_since)
    latest = latest_stay(work, kept)
    protocol_runs.count_from_admission(work, kept, latest.admitted_on if latest else None)
    protocol_runs.count_from_stroke(work, kept, kept.stroke_on)
    if has_withdrawn(work, kept):
        take_back(work, stop_asking(work, kept))
    for conversation in given_replies:
        clinician_replies.deliver_unread(work, conversation)
    mark_worse(work, work.all(select(Interview).where(Interview.patient_id == kept_id)))
    # An alert that no one has acknowledged goes to its new readers at once.
    is_repeating = col(Alert.repeat_at).is_not(None) & (col(Alert.patient_id) == kept_id)
    work.session.exec(update(Alert).where(is_repeating).values(repeat_at=work.now))
    work.audit("merge", kept, f"#{other_id}")
    return kept


def _move_rows(work: Work, kept_id: int, other_id: int) -> None:
    """Give all the other record's rows to the kept one, and delete the other record."""
    queued = work.all(select(Outbox.id).where(Outbox.patient_id == other_id))
    if queued:
        rows.change(work, [{"row": each, "patient_id": kept_id} for each in queued])
    _change_references(work, "patient", other_id, kept_id)
    work.session.exec(delete(Patient).where(col(Patient.id) == other_id))
    work.session.expire_all()


def _change_references(work: Work, table: str, old_id: int, new_id: int) -> None:
    """Replace one id of a table by another in every column that refers to it."""
    work.session.flush()
    for column in _columns_naming(table):
        moved = update(column.table).where(column == old_id).values({column: new_id})
        work.session.connection().execute(moved)


def _join_details(work: Work, kept: Patient, other: Patient, choices: Mapping[str, Choice]) -> None:
    """Copy the other record's details to the kept one, and move both schedules to its time zone."""
    before = [(each, hours_of(work, each)) for each in (kept, other)]
    merged_details.join(work, kept, other, choices)
    other.timezone = kept.timezone
    for patient, hours in before:
        schedules.follow_time_zone(work, patient, hours)


def _join_caregivers(work: Work, kept: Patient, other: Patient) -> None:
    """Fold each of the other record's caregivers into the kept record's matching entry, if any.

    The kept entry gains the chat, e-mail and contact choices, and the duplicate is deleted.
    """
    own = caregivers_of(work, kept)
    for caregiver in caregivers_of(work, other):
        twin = next((each for each in own if _is_twin(work, each, caregiver)), None)
        if twin is None:
            continue
        if twin.conversation_id is None or _has_chat(work, caregiver):
            twin.conversation_id = caregiver.conversation_id
        twin.email = twin.email or caregiver.email
        twin.route_choices = merged_details.stricter_routes(
            twin.route_choices, caregiver.route_choices
        )
        _change_references(work, "caregiver", caregiver.id, twin.id)
        work.session.delete(caregiver)


def _is_twin(work: Work, one: Caregiver, other: Caregiver) -> bool:
    """Return whether two caregiver entries are the same person and can be merged without loss.

    They need the same title and phone, no conflicting e-mail, and at most one live chat.
    """
    if (one.title, one.phone) != (other.title, other.phone):
        return False
    if one.email and other.email and one.email != other.email:
        return False
    return not (_has_chat(work, one) and _has_chat(work, other))


def _has_chat(work: Work, caregiver: Caregiver) -> bool:
    """Return whether a caregiver has an unrevoked chat on their own phone."""
    return people.has_chat(work.find(Conversation, caregiver.conversation_id))


def _readers(work: Work, patient: Patient) -> set[int]:
    """Return the ids of the patient's own clinician and of those who share the patient."""
    sharing = select(Share.clinician_id).where(Share.patient_id == patient.id)
    return {patient.clinician_id, *work.all(sharing)}


def _join_readers(work: Work, kept: Patient, other: Patient) -> None:
    """Share the kept record with the other record's clinicians, and delete the other's shares.

    This way no clinician, and no cover, loses sight of the patient or of an open alert.
    """
    shares = work.all(select(Share).where(Share.patient_id == other.id))
    covered_until = {each.clinician_id: each.covered_until for each in shares}
    former = work.get(Clinician, other.clinician_id)
    covered_until[former.id] = former.back_at if people.is_away(work, former) else None
    covered_until.pop(kept.clinician_id, None)
    work.session.exec(delete(Share).where(col(Share.patient_id) == other.id))
    for clinician_id, until in sorted(covered_until.items()):
        theirs = select(Share).filter_by(patient_id=kept.id, clinician_id=clinician_id)
        share = work.first(theirs) or work.add(Share(patient_id=kept.id, clinician_id=clinician_id))
        share.covered_until = max(filter(None, (share.covered_until, until)), default=None)
