"""Changes to a patient's details, to who looks after them, and the end of their follow-up."""

import datetime as dt

from sqlalchemy import ColumnElement
from sqlmodel import col, delete, select, update

from bot.clinic import people
from bot.clinic.accounts.practice import is_practice
from bot.clinic.attention import alerts
from bot.clinic.attention.staff_changes import passing_alerts_on
from bot.clinic.attention.summaries import report_again
from bot.clinic.channel import NOTIFY
from bot.clinic.follow_up import invitations, protocol_runs, schedules
from bot.clinic.follow_up.assignments import close_own, hold, hold_alone
from bot.clinic.hours import hours_of
from bot.clinic.outbox import rows
from bot.clinic.patient_dates import checking_dates
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Language
from bot.links import Invited
from bot.store.people import Clinician, Conversation, FormerCode, Invitation, Patient, Person, Share
from bot.store.queues import Outbox
from bot.store.records import Alert


def edit_patient(
    work: Work,
    patient: Patient,
    *,
    code: str,
    name: str,
    language: Language,
    timezone: str | None,
    home_since: dt.date | None,
    notify_url: str | None = None,  # None keeps the address, and "" removes it
) -> None:
    """Check, store and audit a patient's ID, name, language, time zone and day of discharge.

    The notification address is set too, if given. Schedules move with the time zone and the day,
    and a replaced ID is kept as a former ID. Refuses an ID that is taken, or impossible dates.
    """
    code = people.clean_code(code)
    people.require_free_code(work, code, patient)
    if is_practice(code) != is_practice(patient.code):
        raise RefusedError(N_("A practice patient cannot become a real one, nor the reverse."))
    hours = hours_of(work, hold(work, patient.id))
    if code != patient.code:
        forget_former_code(work, patient, code)
        if not is_practice(code):
            work.add(FormerCode(patient_id=patient.id, code=patient.code))
    name = people.clean_name(name)
    patient.code = code
    patient.name = name
    _set_language(work, patient, language)
    patient.timezone = people.clean_timezone(timezone)
    schedules.follow_time_zone(work, patient, hours)
    if notify_url is not None:
        checked = work.clinic.channels[NOTIFY].checked
        patient.notify_url = checked(notify_url) if notify_url else None
    with checking_dates(work, patient):
        protocol_runs.count_from(work, patient, home_since)
    work.audit("edit_patient", patient)


def forget_former_code(work: Work, patient: Patient, code: str) -> None:
    """Delete one of a patient's former IDs, so that it is free to be used again."""
    is_theirs = col(FormerCode.patient_id) == patient.id
    work.session.exec(delete(FormerCode).where(is_theirs, col(FormerCode.code) == code))


def _set_language(work: Work, patient: Patient, language: Language) -> None:
    """Set a patient's language, and that of their own chat unless they chose another."""
    for conversation in people.respondents_of(work, patient):
        person = work.get(Person, conversation.person_id)
        is_own = conversation.role == "patient" and not people.clinician_of(work, person)
        if is_own and person.language == patient.language:
            person.language = language
    patient.language = language


def discharge(work: Work, patient: Patient) -> None:
    """End a patient's follow-up: revoke every chat, and cancel schedules, requests and invitations.

    Results and open alerts stay. It is audited, and refused for a discharged or dead patient.
    """
    people.require_in_follow_up(hold_alone(work, patient.id))
    patient.discharged_at = work.now
    for conversation in people.live_conversations(work, patient.id):
        invitations.revoke(work, conversation)
    schedules.cancel(work, patient)
    cancel_invitations(work, patient)
    work.audit("discharge", patient)


def readmit(work: Work, patient: Patient) -> None:
    """Undo a discharge and audit it, refusing a dead patient. Everyone must be invited again."""
    people.require_alive(patient)
    patient.discharged_at = None
    work.audit("readmit", patient)


def cancel_invitations(work: Work, patient: Patient) -> None:
    """Make all of a patient's unused invitations stop working."""
    is_unused = (col(Invitation.patient_id) == patient.id) & col(Invitation.used_at).is_(None)
    work.session.exec(delete(Invitation).where(is_unused, col(Invitation.sent_to).is_(None)))
    # One that was sent is kept, so that whoever got it can still say "This is not for me".
    is_good = is_unused & (col(Invitation.expires_at) > work.now)
    work.session.exec(update(Invitation).where(is_good).values(expires_at=work.now))
    work.audit("cancel_invitations", patient)


def respondent_numbered(work: Work, patient: Patient, conversation_id: int) -> Conversation:
    """Return the patient's or a caregiver's live chat with this id, or refuse."""
    for conversation in people.respondents_of(work, patient):
        if conversation.id == conversation_id:
            return conversation
    raise RefusedError(N_("That person no longer answers for this patient."))


def invite_respondent_again(work: Work, conversation: Conversation) -> Invited:
    """Make, audit and return a new invitation for someone who has already joined. Nothing is sent.

    The link opens all that person's chats, so it is refused for a clinician, and if any chat is
    about a patient whom the actor may not see.
    """
    person = work.get(Person, conversation.person_id)
    theirs = {each.patient_id for each in people.conversations_of(work, person)}
    seen = work.all(select(Patient.id).where(col(Patient.id).in_(theirs), people.visible(work)))
    is_staff = work.first(select(Clinician.id).where(Clinician.person_id == person.id))
    if is_staff or len(seen) < len(theirs):
        raise RefusedError(
            N_("This person’s chat is not for your patients alone. Make a new invitation instead.")
        )
    work.audit("invite", work.get(Patient, conversation.patient_id), conversation.role)
    return invitations.invite_again(work, conversation)


def shared_with(work: Work, patient: Patient) -> list[Clinician]:
    """Return the colleagues with whom a patient is shared."""
    query = select(Clinician).join(Share).where(Share.patient_id == patient.id)
    return work.all(query.order_by(col(Clinician.handle)))


def _require_own(work: Work, patient: Patient) -> None:
    """Refuse an actor who is not the patient's own clinician."""
    if work.actor and work.actor.id != patient.clinician_id:
        raise RefusedError(N_("Only the patient’s own clinician can do that."))


def share(work: Work, patient: Patient, colleague: Clinician) -> None:
    """Give a colleague access to the actor's own patient, and send them the open alerts."""
    _require_own(work, patient)
    people.refuse_observer(colleague)
    if colleague.id != patient.clinician_id and colleague not in shared_with(work, patient):
        work.add(Share(patient_id=patient.id, clinician_id=colleague.id))
        alerts.send_open_alerts(work, colleague, col(Alert.patient_id) == patient.id)
        work.audit("share", patient, colleague.handle)


def unshare(work: Work, patient: Patient, colleague: Clinician) -> None:
    """Stop sharing a patient with a colleague, if shared, and audit it.

    The colleague's assessment ends, their unsent notices are dropped, and open alerts are passed
    on. Only that colleague or the patient's own clinician may do this.
    """
    if colleague not in shared_with(work, patient):
        return
    if work.actor is None or work.actor.id != colleague.id:
        _require_own(work, patient)
    with passing_alerts_on(work, col(Alert.patient_id) == patient.id):
        remove_clinician(work, patient, colleague)
    work.audit("unshare", patient, colleague.handle)


def hand_over(work: Work, patient: Patient, successor: Clinician) -> None:
    """Transfer the actor's own patient to another clinician."""
    _require_own(work, patient)
    transfer(work, patient, successor)


def transfer(work: Work, patient: Patient, successor: Clinician) -> None:
    """Make another clinician the patient's own, without checking that the actor may.

    The former clinician loses access, and open alerts and undelivered results go to the successor.
    It is audited. Nothing happens if the successor has the patient already.
    """
    people.refuse_observer(successor)
    before = work.get(Clinician, patient.clinician_id)
    if successor.id == before.id:
        return
    with passing_alerts_on(work, col(Alert.patient_id) == patient.id):
        _change_clinician(work, patient, before, successor)
    work.audit("hand_over", patient, successor.handle)


def _change_clinician(
    work: Work, patient: Patient, before: Clinician, successor: Clinician
) -> None:
    """Make `successor` the patient's clinician, and end the access of `before`.

    The successor is sent the results that had not reached `before`, and the unacknowledged alerts.
    """
    patient.clinician_id = successor.id
    _drop_share(work, patient, successor)
    missed = select(Outbox.created_at).where(_undelivered(patient, before))
    missed_since = work.first(missed.order_by(col(Outbox.id)))
    remove_clinician(work, patient, before)
    if missed_since:
        report_again(work, patient, missed_since)
    # An alert that no one has acknowledged goes to the new clinician at once.
    is_repeating = col(Alert.repeat_at).is_not(None) & (col(Alert.patient_id) == patient.id)
    work.session.exec(update(Alert).where(is_repeating).values(repeat_at=work.now))


def _drop_share(work: Work, patient: Patient, clinician: Clinician) -> None:
    """Delete any share of this patient with this clinician, without auditing it."""
    is_theirs = col(Share.clinician_id) == clinician.id
    work.session.exec(delete(Share).where(col(Share.patient_id) == patient.id, is_theirs))


def remove_clinician(work: Work, patient: Patient, clinician: Clinician) -> None:
    """Delete a clinician's share of a patient, and end their assessment of that patient.

    Their unsent notices about the patient are dropped too.
    """
    _drop_share(work, patient, clinician)
    for conversation in people.live_conversations(work, patient.id):
        if conversation.person_id == clinician.person_id and conversation.role == "clinician":
            invitations.revoke(work, conversation)
            close_own(work, conversation)
    rows.drop(work, _undelivered(patient, clinician))


def _undelivered(patient: Patient, clinician: Clinician) -> ColumnElement[bool]:
    """Return the condition for a clinician's unsent outbox rows about a patient."""
    return (
        (col(Outbox.patient_id) == patient.id)
        & (col(Outbox.person_id) == clinician.person_id)
        & rows.UNSENT
    )


part = remove_clinician  # its released name
