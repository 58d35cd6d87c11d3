"""What follows a request that is not answered: reminders, then the caregivers, then the clinic."""

import datetime as dt
from dataclasses import dataclass

from sqlalchemy import Exists
from sqlmodel import col, select

from bot import links
from bot.clinic import people
from bot.clinic.contacts import name_in_chat
from bot.clinic.editions import missing_among
from bot.clinic.follow_up import clinician_replies, invitations
from bot.clinic.follow_up.assignments import (
    Cause,
    close,
    hold,
    leave_if_no_one_joined,
    open_assignments,
    prompt,
    prompt_each,
    waiting_words,
    whom_to_ask,
    willing,
)
from bot.clinic.follow_up.telephone import report_left_entry
from bot.clinic.hours import digest_hours, hours_of
from bot.clinic.interviews.next_questions import still_to_ask
from bot.clinic.outbox import routes, rows, sign_in_links
from bot.clinic.outbox.chat_links import QUESTIONS, REPLY
from bot.clinic.outbox.routes import Recipient
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.store.people import Clinician, Conversation, Patient, Person
from bot.store.queues import Outbox, Priority
from bot.store.records import Assignment, Interview, Reply

_AFTER_LATER = dt.timedelta(days=1)
_AFTER_ACTIVITY = dt.timedelta(hours=4)


def send_due(work: Work, patient: Patient) -> None:
    """Take the next step for each of a patient's due requests: prompt, remind or mark overdue.

    Each person gets one prompt for all of them. A prompt is put off in quiet hours or after recent
    activity, and a request with nothing left to ask is cancelled. A clinician's request prompts no
    one. The caller must `hold` the patient.
    """
    hours = hours_of(work, patient)
    whom = dict[tuple[type, int], tuple[Recipient, Cause]]()
    query = select(Assignment).where(
        Assignment.patient_id == patient.id, col(Assignment.prompt_at) <= work.now
    )
    for assignment in work.all(query):
        if assignment.status == "open" and not still_to_ask(work, assignment):
            if missing_among(work, assignment.flows):  # asked once the file is back
                assignment.prompt_at = hours.next_day(work.now)
                mark_overdue(work, assignment)
                continue
            close(work, assignment, "cancelled")
        if assignment.status != "open" or assignment.role == "clinician":
            assignment.prompt_at = None
            continue
        respondents = willing(work, patient) if assignment.prompts else []
        assignment.prompt_at = hours.earliest(_no_reminder_before(work, respondents))
        if assignment.prompt_at > work.now:
            continue
        step, counts = _next_step(work, patient, assignment)
        if step is None:
            assignment.prompt_at = None
            mark_overdue(work, assignment)
            continue
        if not step and not assignment.prompts:
            leave_if_no_one_joined(work, patient)
        for to, cause in step:
            key = type(to.chooser), to.chooser.id
            if cause == "assigned" or key not in whom:
                whom[key] = (to, cause)
        assignment.prompts = assignment.prompts + counts
        assignment.prompted_at = work.now
        assignment.prompt_at = hours.next_day(work.now)
        assignment.retract_at = min(hours.next_quiet(work.now), assignment.prompt_at)
    prompt_each(work, patient, whom.values())


def _no_reminder_before(work: Work, conversations: list[Conversation]) -> dt.datetime:
    """Return the earliest time to remind people who were lately active or said Later."""
    until = [each.active_at + _AFTER_ACTIVITY for each in conversations]
    until += [each.postponed_at + _AFTER_LATER for each in conversations if each.postponed_at]
    return max([work.now, *until])


def _next_step(
    work: Work, patient: Patient, assignment: Assignment
) -> tuple[list[tuple[Recipient, Cause]] | None, bool]:
    """Return whom to prompt now, and whether that counts as one of the request's prompts.

    The steps are the first prompt, the reminders, any untried contact method, and then the other
    respondents. The list is None when all have been tried.
    """
    first, others = whom_to_ask(work, patient, assignment.role)
    most = work.settings.reminders
    if assignment.prompts == 0:
        # Requests that follow each other closely would otherwise never reach the caregivers.
        return [(e, "assigned") for e in (first + others if assignment.overdue_at else first)], True
    if assignment.prompts <= most:
        return [(each, "reminded") for each in first], True
    if assignment.prompts > most + 1:
        return None, True
    untried = [each for each in first if _has_untried_route(work, each)] if most else []
    if untried:
        return [(each, "reminded") for each in untried[:1]], False
    return [(each, "assigned") for each in others] or None, True


def _has_untried_route(work: Work, to: Recipient) -> bool:
    """Return whether a person has unopened prompts, and a contact method that none of them used.

    Someone with more methods than there are reminders gets one by each that is left.
    """
    tried = routes.unopened(work, to, QUESTIONS.name)
    found = routes.open_routes(work, to, is_first_contact=to.role == "patient")
    return bool(tried) and any(each.channel not in tried for each in found)


def mark_overdue(work: Work, assignment: Assignment) -> None:
    """Mark a request as overdue, if it is not yet, and put it in the next digest."""
    if assignment.overdue_at is None:
        assignment.overdue_at = work.now
        assignment.digest_at = digest_hours(work).next_usual(work.now)


def retract(work: Work, assignment_id: int) -> None:
    """Drop a request's prompts that are still unsent at nightfall, so that they go in the morning.

    They no longer count as prompts, and the people not reached are listed for the clinic to tell.
    This way a channel that comes back wakes no one, and delivers one prompt and not a pile.
    """
    patient = hold(work, work.get(Assignment, assignment_id).patient_id)
    assignment = work.lock(Assignment, assignment_id)
    if assignment.retract_at is None or assignment.retract_at > work.now:
        return
    unreached = rows.drop(
        work,
        col(Outbox.patient_id) == patient.id,
        col(Outbox.created_at) == assignment.prompted_at,
        col(Outbox.status) == "queued",
        col(Outbox.priority) == Priority.ROUTINE,
        col(Outbox.person_id).not_in(select(Clinician.person_id)),
    )
    for conversation in willing(work, patient):
        if conversation.person_id in unreached:
            conversation.pass_on_at = work.now
    assignment.retract_at = None
    for each in open_assignments(work, patient):
        if unreached and each.prompted_at == assignment.prompted_at:
            each.prompts = each.prompts - 1
            each.retract_at = None


def remind_half_done(work: Work, interview_id: int) -> None:
    """Remind someone once of an unfinished interview that no request's reminders cover.

    The reminder is put off in quiet hours or after recent activity. An entry that a clinician left
    unfinished is reported instead.
    """
    patient = hold(work, work.get(Interview, interview_id).patient_id)
    interview = work.lock(Interview, interview_id)
    if interview.remind_at is None or interview.remind_at > work.now:
        return
    interview.remind_at = None
    if interview.entry_key:
        report_left_entry(work, interview)
        return
    theirs = [each for each in willing(work, patient) if each.interview_id == interview.id]
    hours = hours_of(work, patient)
    is_covered = any(
        each.role in (None, *(conversation.role for conversation in theirs))
        and (each.prompt_at or (each.prompted_at and each.prompted_at > interview.started_at))
        for each in open_assignments(work, patient)
    )
    if is_covered or not theirs or not work.settings.reminders:
        return
    at = hours.earliest(_no_reminder_before(work, theirs))
    if at > work.now:
        interview.remind_at = at
    else:
        prompt(work, patient, [(theirs[0], "reminded")])


@dataclass(frozen=True)
class ToPassOn:
    """Someone who could not be told that questions, or a reply, are waiting."""

    patient: Patient
    conversation: Conversation
    has_reply: bool = False
    name: str = ""  # of the caregiver


def _is_asked() -> Exists:
    """Return the condition that a patient or their caregiver has an open request."""
    is_at_home = col(Assignment.role).is_distinct_from("clinician")
    is_theirs = (col(Assignment.patient_id) == Patient.id) & is_at_home
    return select(Assignment.id).where(is_theirs, Assignment.status == "open").exists()


def to_pass_on(work: Work, limit: int = 100) -> list[ToPassOn]:
    """Return the people whom the clinic must tell itself that questions or a reply are waiting."""
    unread = select(Reply.id).where(
        Reply.conversation_id == Conversation.id, clinician_replies.IS_UNREAD
    )
    query = (
        select(Patient, Conversation, unread.exists())
        .join(Conversation, col(Conversation.patient_id) == Patient.id)
        .where(people.caseload(work)(Conversation.patient_id), col(Patient.discharged_at).is_(None))
        .where(col(Conversation.pass_on_at).is_not(None))  # which is indexed
        .where(col(Conversation.pass_on_at) >= Conversation.active_at)
        .where(col(Conversation.revoked_at).is_(None))
        .where(_is_asked() | col(Conversation.interview_id).is_not(None) | unread.exists())
        .order_by(col(Conversation.pass_on_at))
    )
    return [
        ToPassOn(patient, chat, has_reply, name_in_chat(work, chat.id))
        for patient, chat, has_reply in work.session.exec(query.limit(limit)).all()
    ]


def to_invite(work: Work, limit: int = 100) -> list[Patient]:
    """Return the actor's patients who have an open request and must be invited by hand.

    No one has joined for them, and no invitation could be sent.
    """
    joined = select(Conversation.id).where(
        Conversation.patient_id == Patient.id,
        Conversation.role != "clinician",
        ~col(Conversation.bedside),
        col(Conversation.revoked_at).is_(None),
    )
    query = select(Patient).where(
        col(Patient.pass_on_at).is_not(None),
        col(Patient.discharged_at).is_(None),
        people.visible(work),
        _is_asked() & ~joined.exists(),
    )
    return work.all(query.order_by(col(Patient.pass_on_at), col(Patient.id)).limit(limit))


def mark_sent(work: Work, patient: Patient, conversation: Conversation | None) -> None:
    """Take a chat off the list of reminders that the clinic must pass on, and audit it.

    With no chat, it takes the patient off the list of those to invite by hand.
    """
    hold(work, patient.id)
    (conversation or patient).pass_on_at = None
    work.audit("mark_sent", patient)


def relay_reminder(work: Work, conversation_id: int, *, is_sent: bool = True) -> str:
    """Make a new link, and return a reminder with it for a clinician to send by hand.

    The text is in the person's language, and tells of an unread reply if there is one, or else of
    questions. With `is_sent`, the person leaves the list of reminders to pass on. It is audited,
    and refused for someone who is not taking part.
    """
    conversation = work.session.get(Conversation, conversation_id)
    patient = people.patient_numbered(work, conversation.patient_id if conversation else 0)
    hold(work, patient.id)
    has_reply = any(
        each is conversation and clinician_replies.has_unread(work, each)
        for each in clinician_replies.readers(work, patient)
    )
    if conversation is None or not (has_reply or conversation in willing(work, patient)):
        raise RefusedError(N_("That person is not taking part."))
    person = work.get(Person, conversation.person_id)
    # In a messenger the code opens all that they have, so there it must be this patient alone.
    if invitations.is_only_chat(work, conversation):
        invited = invitations.invite_again(work, conversation)
        sign_in_links.keep(work, conversation, links.hashed(invited.code), None, invited.expires_at)
        link = work.settings.link(links.JOIN.format(invited.code))
    else:
        link = sign_in_links.issue(work, conversation)
    if is_sent:
        conversation.pass_on_at = None
    work.audit("pass_on", patient, conversation.role)
    _ = Words(person.language)
    return REPLY.with_link(_, link) if has_reply else waiting_words(_, link)


pass_on = relay_reminder  # its released name
