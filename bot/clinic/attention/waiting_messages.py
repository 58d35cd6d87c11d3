"""A message from a patient or caregiver waits until it is handled, and then goes to the backup."""

import datetime as dt
from dataclasses import replace

from sqlalchemy import ColumnElement, false
from sqlalchemy.orm import aliased
from sqlmodel import col, select

from bot import links
from bot.clinic import people
from bot.clinic.alert_quotes import quoted_keys
from bot.clinic.attention.alerts import send_message_to_holders
from bot.clinic.attention.care_team import backups_for
from bot.clinic.attention.summaries import notes_notice
from bot.clinic.hours import digest_hours
from bot.clinic.outbox import notice_sources, notices
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.message import lines
from bot.store.people import Clinician, Patient
from bot.store.records import Alert, Note

IS_WAITING = col(Note.handled_at).is_(None)


def start_waiting(work: Work, note: Note) -> None:
    """Start a new message's escalation timer, and send it to those who have the patient's alerts.

    A clinician's own remark is marked as handled instead.
    """
    if note.role == "clinician":  # a remark in their own assessment
        note.handled_at = work.now
    else:
        wait = dt.timedelta(hours=work.settings.message_escalate_hours)
        note.escalate_at = digest_hours(work).after_waking(work.now, wait)
        send_message_to_holders(work, note)


def _backs_up(work: Work, clinician: Clinician) -> ColumnElement[bool]:
    """Return the condition for the patients whose messages escalate to this clinician.

    An administrator also has those of anyone who has no backup.
    """
    backup = aliased(Clinician)
    has_one = select(backup.id).where(backup.id == Clinician.backup_id, backup.active).exists()
    without = work.all(select(Clinician.id).where(~has_one)) if clinician.is_admin else []
    return col(Patient.clinician_id).in_([*people.backed_up_by(work, clinician), *without])


def escalated_to_actor(work: Work) -> ColumnElement[bool]:
    """Return the condition for the messages that have been escalated to the actor."""
    if work.actor is None:
        return false()
    is_theirs = people.among(work, _backs_up(work, work.actor))
    return people.unindexed(Note.escalated_at).is_not(None) & is_theirs(Note.patient_id)


def visible_notes(
    work: Work, *conditions: ColumnElement[bool] | bool, most: int | None = None
) -> list[Note]:
    """Return the actor's patients' messages and those escalated to them, oldest first."""
    query = select(Note).join(Patient).where(people.visible(work) | escalated_to_actor(work))
    return work.all(query.where(*conditions).order_by(col(Note.id)).limit(most))


def note_numbered(work: Work, note_id: int) -> Note:
    """Return the message with this id, or refuse if the actor may not act on it."""
    found = visible_notes(work, Note.id == note_id)
    if not found:
        raise RefusedError(N_("That is not one of your messages."))
    return found[0]


def note_to_read(work: Work, note_id: int) -> Note:
    """Return a message that the actor may act on, or one in a record that they may read."""
    query = select(Note).join(Patient).where(Note.id == note_id, people.readable(work))
    return work.first(query) or note_numbered(work, note_id)


def from_same_person(note: Note) -> ColumnElement[bool]:
    """Return the SQL condition for the messages with this note's conversation and patient."""
    is_same = col(Note.conversation_id) == note.conversation_id
    return is_same & (col(Note.patient_id) == note.patient_id)


def quoted_by(work: Work, alert: Alert) -> list[Note]:
    """Return the typed messages that the alert quotes and that still wait to be handled."""
    theirs = select(Note).where(
        IS_WAITING, Note.conversation_id == alert.conversation_id, Note.kind == "text"
    )
    return work.all(theirs.where(col(Note.message_key).in_(quoted_keys(work, alert))))


def escalate(work: Work, note_id: int) -> None:
    """Send an overdue message, and its sender's other waiting ones, to the patient's backups.

    They are marked as escalated. Nothing happens if the message is not yet due, and in quiet hours
    it is put off until they end.
    """
    note = work.lock(Note, note_id)
    if note.escalate_at is None or note.escalate_at > work.now:
        return
    note.escalate_at = digest_hours(work).after_quiet(work.now)
    if note.escalate_at > work.now:
        return
    theirs = select(Note).where(
        IS_WAITING, from_same_person(note), col(Note.escalated_at).is_(None)
    )
    notes = work.all(
        theirs.order_by(col(Note.id)).with_for_update(key_share=True, skip_locked=True)
    )
    backups = _backups(work, work.get(Patient, note.patient_id))
    note.escalate_at = None
    for each in notes:
        each.escalate_at = None
        each.escalated_at = work.now
    for clinician in backups if notes else ():
        _ = notices.words_for(work, clinician)
        notices.notify(work, clinician, escalated_notice(work, notes, _))


def _backups(work: Work, patient: Patient) -> list[Clinician]:
    """Return the backups for a patient, or else the administrators other than their clinician."""
    others = select(Clinician).where(col(Clinician.active), Clinician.id != patient.clinician_id)
    return backups_for(work, patient.id) or work.all(others.where(col(Clinician.is_admin)))


def escalated_notice(work: Work, notes: list[Note], _: Words) -> notices.Notice:
    """Return the notice that tells a backup of unanswered messages."""
    notice = notes_notice(work, notes, _)
    return replace(
        notice,
        details=lines([_("Escalated: no one has answered this"), notice.details]),
        path=links.MESSAGE.format(notes[-1].id),
        source=notice_sources.OfEscalatedNotes([note.id for note in notes]).stored(),
    )
