"""Erases a patient wholly. Most rows follow theirs by cascade; this finds the others."""

import re
from dataclasses import replace

from markupsafe import escape
from sqlalchemy import event
from sqlmodel import col, delete, select, update

from bot.clinic import people
from bot.clinic.accounts import kept_forms
from bot.clinic.follow_up.assignments import hold_alone
from bot.clinic.outbox import payloads, rows, stopped_addresses
from bot.clinic.transaction import Work
from bot.store.people import AuditEntry, Clinician, Conversation, MergedDetail, Patient, Person
from bot.store.queues import Outbox, Priority
from bot.store.upkeep import scrub


def erase(work: Work, code: str) -> None:
    """Erase the patient with this ID, for an administrator.

    An administrator may erase any patient whose code they are given, without seeing them.
    """
    people.require_administrator(work)
    work.exclude_other_writers()  # a merge under way may be moving this code
    erase_patient(work, people.patient_called(replace(work, actor=None), code).id)


def erase_patient(work: Work, patient_id: int) -> None:
    """Delete a patient and all that is stored about them, and scrub the database after the commit.

    People who answered only for this patient lose their addresses and are deleted where possible.
    The audit trail stays, without the patient's IDs, and records the erasure. The caller has
    checked that the actor may erase.
    """
    patient = hold_alone(work, patient_id)
    involved = select(Conversation.person_id).where(Conversation.patient_id == patient.id)
    persons = work.all(select(Person).where(col(Person.id).in_(involved)))
    leaving = [each for each in persons if not _has_other_role(work, each, patient)]
    for name, channel in work.clinic.channels.items():
        involved_there, leaving_there = (_identifiers(each, name) for each in (persons, leaving))
        channel.erase(work.session, _mention(work, patient), involved_there, leaving_there)
    _clear_outbox(work, patient, leaving)
    kept_forms.erase_mentions(work, _mention(work, patient))
    stopped_addresses.forget(work, patient)
    trail = update(AuditEntry).where(col(AuditEntry.patient_id) == patient.id)
    for code in (patient.code, *people.former_codes(work, patient)):
        work.session.exec(trail.where(col(AuditEntry.detail).contains(code)).values(detail=""))
    work.audit("erase", patient)
    work.session.exec(delete(Patient).where(col(Patient.id) == patient.id))
    for person in leaving:
        person.addresses = []
    # One whose access to another patient was ended is kept, unlinked, for that patient's consents.
    unneeded = col(Person.id).not_in(select(Conversation.person_id))
    is_leaving = col(Person.id).in_([each.id for each in leaving])
    work.session.exec(delete(Person).where(is_leaving, unneeded))
    _scrub_after_commit(work)


def _scrub_after_commit(work: Work) -> None:
    """Arrange for the erased rows to be scrubbed from the database after the commit.

    That waits until the connection is given back, since until then it keeps other writers waiting.
    """

    def ended(*_arguments: object) -> None:
        """Scrub the database, now that the transaction has ended."""
        scrub(work.clinic.engine)

    def committed(_session: object) -> None:
        """Arrange the scrub for when the committed transaction ends."""
        event.listen(work.session, "after_transaction_end", ended)

    event.listen(work.session, "after_commit", committed)


def _identifiers(persons: list[Person], channel: str) -> list[str]:
    """Return these people's addresses on one channel."""
    return [found.identifier for each in persons if (found := each.address_in(channel))]


def _has_other_role(work: Work, person: Person, patient: Patient) -> bool:
    """Return whether a person is also a clinician, or answers for another patient."""
    is_staff = work.first(select(Clinician.id).where(Clinician.person_id == person.id))
    others = [e for e in people.conversations_of(work, person) if e.patient_id != patient.id]
    return bool(is_staff or others)


def _mention(work: Work, patient: Patient) -> re.Pattern[str]:
    """Return a pattern that finds any of a patient's IDs or names, plain or HTML-escaped."""
    merged_names = select(MergedDetail.value).filter_by(patient_id=patient.id, name="name")
    names = (patient.name, *work.all(merged_names))
    known = (patient.code, *people.former_codes(work, patient), *names)
    words = {str(form(each)) for each in known for form in (str, escape)}
    choices = "|".join(re.escape(each) for each in words if each)
    return re.compile(rf"(?<![A-Za-z0-9])(?:{choices})(?![A-Za-z0-9])")


def _clear_outbox(work: Work, patient: Patient, leaving: list[Person]) -> None:
    """Remove a patient from the outbox rows that belong to no single patient, such as digests.

    It drops all such rows that were sent or are addressed to the `leaving` people, and command
    replies that name the patient. An unsent digest loses only this patient's lines.
    """
    general = col(Outbox.patient_id).is_(None)
    is_to_them = col(Outbox.address).in_([a.identifier for each in leaving for a in each.addresses])
    rows.drop(work, general, (col(Outbox.status) == "sent") | is_to_them)
    mention = _mention(work, patient)
    codes = "|".join(map(re.escape, (patient.code, *people.former_codes(work, patient))))
    # A line begins with the title that they had then, which a merge or an edit may have changed.
    own_line = re.compile(rf"\W*(?:<b>)?(?:.* \((?:{codes})\)|{codes})[<:：]")
    for row in work.all(select(Outbox).where(general, Outbox.kind == "message")):
        text = payloads.text_of(payloads.read(row))
        if row.priority == Priority.REPLY and mention.search(str(row.payload)):
            rows.drop(work, Outbox.id == row.id)
        elif text:
            kept = [line for line in text.split("\n") if not own_line.match(line)]
            rows.change(
                work, [{"row": row.id, "payload": payloads.changed(row, text="\n".join(kept))}]
            )
