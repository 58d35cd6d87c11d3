"""Decides at delivery whether a queued message still goes, when, and in what words.

Days may pass between queueing and delivery. Meanwhile an alert is closed, a patient is handed
over, details are turned off, or night falls.
"""

import datetime as dt
from dataclasses import replace
from typing import Any, assert_never

from markupsafe import Markup
from sqlmodel import col, select

from bot import links
from bot.clinic import people
from bot.clinic.attention import alerts, summaries, waiting_messages
from bot.clinic.channel import NOTIFY
from bot.clinic.follow_up import clinician_replies, digest, invitation_messages, invitations
from bot.clinic.follow_up.assignments import asked_at_home, willing
from bot.clinic.hours import digest_hours, hours_of
from bot.clinic.interviews.withdrawal import has_withdrawn
from bot.clinic.outbox import chat_links, notice_sources, notices, payloads, routes
from bot.clinic.results import report_of
from bot.clinic.transaction import Work
from bot.language import Words
from bot.message import lines
from bot.store.people import Clinician, Conversation, Patient, Person, Prompt
from bot.store.queues import Outbox, Priority
from bot.store.records import Alert, Interview, Note, Reply

Payload = dict[str, Any]

_FRESH = dt.timedelta(minutes=1)  # a reply this young is not looked at again, which spares a turn
_LATE = dt.timedelta(minutes=30)  # no one is waiting for it any more
_STALE = dt.timedelta(days=30)


def as_delivered(work: Work, row: Outbox) -> Payload | dt.datetime | None:
    """Decide at delivery what becomes of an outbox row: send it, put it off or drop it.

    Return the payload to send now, which may be worded afresh, or the time to look again, or None
    if it is never to be sent.
    """
    payload = payloads.read(row)
    if isinstance(payload, payloads.PromptLink):
        due_at = _prompt_due_at(work, row, payload)
        if due_at != work.now:
            return due_at
    is_notice = isinstance(payload, payloads.ClinicianNotice)
    is_reply = row.priority != Priority.ROUTINE and not is_notice
    if row.person_id is None or (is_reply and work.now - row.created_at < _FRESH):
        return row.payload
    person = work.get(Person, row.person_id)
    answering = people.conversations_of(work, person)
    own = next((each for each in answering if each.patient_id == row.patient_id), None)
    clinician = work.first(select(Clinician).where(Clinician.person_id == person.id))
    if is_reply and row.priority == Priority.URGENT:  # advice in a crisis
        return row.payload
    is_drawn = isinstance(payload, payloads.Chart | payloads.RecordPdf)
    if clinician and (is_notice or is_drawn or own is None):
        return _for_clinician(replace(work, actor=clinician), row, clinician)
    if row.patient_id is None:
        return row.payload
    return _for_respondent(work, row, own) if own else None


def _prompt_due_at(work: Work, row: Outbox, link: payloads.PromptLink) -> dt.datetime | None:
    """Return when a queued prompt may be sent, or None if it is to be dropped.

    It is dropped if a later one replaces it, the address is no longer used or the patient is
    discharged. It waits for waking hours, unless it tells of a recent reply during an open alert.
    """
    prompt = work.find(Prompt, link.prompt_id)
    if prompt is None:
        return None
    to = routes.prompted(work, prompt)
    is_theirs = any(
        (each.channel, each.identifier) == (row.channel, row.address)
        for each in routes.all_routes(work, to)
        if not routes.is_off(work, to, each)
    )
    is_later = Prompt.id > prompt.id, Prompt.news == prompt.news
    if not is_theirs or to.patient.discharged_at or routes.prompts_to(work, to, *is_later):
        return None
    if to.conversation:
        is_reply = prompt.news == chat_links.REPLY.name
        alerted = select(Alert.id).where(Alert.conversation_id == to.conversation.id)
        is_open = col(Alert.closed_at).is_(None) & (col(Alert.kind) != "flag")
        if is_reply and work.now - row.created_at < _LATE and work.all(alerted.where(is_open)):
            return work.now  # an answer to words of danger does not wait for the morning
        return next_waking(work, to.conversation)
    assert link.invitation_hash is not None  # whoever has not joined is sent an invitation
    return _invitation_due_at(work, to, prompt, link.invitation_hash)


def _invitation_due_at(
    work: Work, to: routes.Recipient, prompt: Prompt, code_hash: str
) -> dt.datetime | None:
    """Return when an invitation may be sent, outside quiet hours, or None if it is not needed.

    It is not needed if its code no longer works, its questions are no longer open, the patient has
    withdrawn, or its reader already has access.
    """
    is_asked = prompt.news != chat_links.QUESTIONS.name or asked_at_home(work, to.patient)
    is_good = invitations.is_good(work, code_hash)
    if not (is_asked and is_good) or has_withdrawn(work, to.patient):
        return None
    if invitation_messages.has_access(work, to):
        return None
    return hours_of(work, to.patient).after_quiet(work.now)


def _for_respondent(
    work: Work, row: Outbox, conversation: Conversation
) -> Payload | dt.datetime | None:
    """Decide on an outbox row for a patient or caregiver: return its payload, a later time or None.

    None drops a row that is no longer wanted, is for an old address, or is late and shows an old
    screen. Any other late row waits for waking hours.
    """
    patient = work.get(Patient, conversation.patient_id)
    if row.kind == "edit":
        return row.payload
    if row.channel == NOTIFY and row.address != patient.notify_url:
        return None
    if not _is_still_wanted(work, row, patient, conversation):
        return None
    if work.now - row.created_at < _LATE:
        return row.payload
    if row.screen and row.screen != f"{conversation.id}:{conversation.state.get('screen', 0)}":
        return None
    at = next_waking(work, conversation)
    return at if at > work.now else row.payload


def _is_still_wanted(work: Work, row: Outbox, patient: Patient, conversation: Conversation) -> bool:
    """Return whether a queued message is still of use to a patient or caregiver.

    It is not if it tells of a reply that they have read, leads to questions that are no longer
    open, or is routine and they are no longer willing to be asked.
    """
    payload = payloads.read(row)
    match payload:
        case payloads.ChatMessage(reply_id=int(reply_id)):
            reply = work.find(Reply, reply_id)  # they may have read it in a browser meanwhile
            return reply is not None and reply.seen_at is None
        case payloads.PromptLink() | payloads.TitledMessage():
            if payload.news == chat_links.REPLY.name:
                return clinician_replies.has_unread(work, conversation)
            leads_to_questions = payload.news != chat_links.NEW_LINK.name
        case payloads.ClinicianNotice():
            leads_to_questions = payload.titled is not None
        case (
            payloads.ChatMessage()
            | payloads.ScreenEdit()
            | payloads.Chart()
            | payloads.RecordPdf()
            | payloads.File()
            | payloads.Emptied()
        ):
            leads_to_questions = False
        case _:
            assert_never(payload)
    if row.priority == Priority.ROUTINE and conversation not in willing(work, patient):
        return False
    if leads_to_questions:
        return bool(conversation.interview_id or asked_at_home(work, patient))
    return True


def next_waking(work: Work, conversation: Conversation) -> dt.datetime:
    """Return now, or the morning if it is night and the person shows no sign of being awake."""
    if work.now - conversation.active_at < _LATE:
        return work.now
    return hours_of(work, work.get(Patient, conversation.patient_id)).after_quiet(work.now)


def _for_clinician(work: Work, row: Outbox, clinician: Clinician) -> Payload | dt.datetime | None:
    """Decide on an outbox row for a clinician: return its payload, a later time or None.

    The payload is worded afresh where possible. A read-soon alert waits out the quiet hours. None
    drops a row that is stale, is for an old address, or that the clinician may no longer see.
    """
    morning = digest_hours(work).after_quiet(work.now)
    if row.alert_id and row.priority != Priority.URGENT and morning > work.now:
        return morning  # a message to read soon wakes no one
    if not clinician.active or clinician.is_observer or _is_given_up(work, row, clinician):
        return None
    source = _source_of(row)
    # Alerts and escalated messages have their own rules of who may see them.
    has_own_rules = isinstance(source, notice_sources.OfAlert | notice_sources.OfEscalatedNotes)
    if not (has_own_rules or _is_still_theirs(work, row)):
        return None
    if source is None:
        return _without_source(work, row, clinician)
    notice = _notice_from(work, row, source, notices.words_for(work, clinician))
    return _reworded(work, row, clinician, notice) if notice else None


def _source_of(row: Outbox) -> notice_sources.Source | None:
    """Return the reference from which a row's notice can be worded afresh, or None."""
    payload = payloads.read(row)
    source = payload.source if isinstance(payload, payloads.ClinicianNotice) else None
    if row.alert_id:
        heading = source.heading if isinstance(source, notice_sources.OfAlert) else None
        return notice_sources.OfAlert(row.alert_id, heading)
    return source


def _notice_from(
    work: Work, row: Outbox, source: notice_sources.Source, _: Words
) -> notices.Notice | None:
    """Word a notice as things are now, or return None if nothing is left to tell."""
    match source:
        case notice_sources.OfAlert():
            return _alert(work, row, source, _)
        case notice_sources.OfEscalatedNotes():
            is_among = col(Note.id).in_(source.note_ids)
            notes = waiting_messages.visible_notes(work, is_among, waiting_messages.IS_WAITING)
            return waiting_messages.escalated_notice(work, notes, _) if notes else None
        case notice_sources.OfInterview():
            return _summary(work, row, work.find(Interview, source.interview_id), _)
        case notice_sources.OfNotes():
            return _messages(work, row, source.note_ids, _)
        case notice_sources.OfDigest():
            return digest.digest_notice(work, source.interview_ids, source.overdue_patient_ids, _)
        case notice_sources.FixedWords():
            return notices.Notice(source.brief, Markup(source.details), source.path)
        case _:
            assert_never(source)


def _without_source(work: Work, row: Outbox, clinician: Clinician) -> Payload | None:
    """Return the payload for a clinician's row that cannot be worded afresh, or None to drop it.

    It goes unchanged if the channel may show health details, or it is a screen or a recent reply to
    the clinician. Otherwise a routine message is replaced by a bare link to the console.
    """
    if notices.shows_details(work, clinician, row.channel) or row.screen:
        return row.payload
    if row.priority == Priority.REPLY:  # to something that they asked for
        return row.payload if work.now - row.created_at < _LATE else None
    if row.kind != "message":
        return None
    _ = notices.words_for(work, clinician)
    brief = _("Rehabot: something is waiting in the console.")
    return _reworded(work, row, clinician, notices.Notice(brief, lines([brief]), links.TODAY))


def _is_given_up(work: Work, row: Outbox, clinician: Clinician) -> bool:
    """Return whether a row is for an address that the clinician has since changed."""
    if row.channel and (field := work.clinic.channels[row.channel].contact_field):
        return row.address != getattr(clinician, field, None)
    return row.channel == NOTIFY and row.address != clinician.notify_url


def _reworded(work: Work, row: Outbox, clinician: Clinician, notice: notices.Notice) -> Payload:
    """Return a row's JSON with this notice's words in place of its own."""
    return payloads.reworded(row, notices.worded(work, clinician, notice, row.channel))


def _is_still_theirs(work: Work, row: Outbox) -> bool:
    """Return whether a row is recent enough to send, and the actor still sees any patient in it."""
    age = work.now - row.created_at
    if row.patient_id is None:  # a list of patients may be out of date
        return age < (_LATE if row.priority == Priority.REPLY else _STALE)
    theirs = select(Patient.id).where(Patient.id == row.patient_id, people.visible(work))
    return age < _STALE and work.first(theirs) is not None


def _alert(
    work: Work, row: Outbox, source: notice_sources.OfAlert, _: Words
) -> notices.Notice | None:
    """Return an alert's notice worded as of now, or None if the actor is no longer to be sent it.

    That is so if the alert is erased, hidden from them or closed, except for a recent update that
    was queued after the closing. A heading that acknowledgement has made untrue is left out.
    """
    alert = work.find(Alert, source.alert_id)
    if alert is None or not alerts.may_see(work, alert):
        return None
    heading = source.heading
    is_news = heading == alerts.UPDATE
    if alert.closed_at:
        is_since = is_news and alert.closed_at <= row.created_at
        if not is_since or work.now - row.created_at > _STALE:
            return None
    is_true = is_news or heading == alerts.LEFT or alert.acknowledged_at is None
    return alerts.alert_notice(work, alert, _, _(heading) if heading and is_true else None)


def _summary(
    work: Work, row: Outbox, interview: Interview | None, _: Words
) -> notices.Notice | None:
    """Return an interview's notice, or None if it is gone, empty, or late and already seen."""
    if interview is None or (interview.seen_at and work.now - row.created_at > _LATE):
        return None
    report = report_of(work, interview, _)
    return (
        summaries.summary_notice(interview, report, _) if report.results or report.remarks else None
    )


def _messages(work: Work, row: Outbox, ids: list[int], _: Words) -> notices.Notice | None:
    """Return the notice of these patient messages, or None if none is left to show.

    If the row has waited over 30 minutes, messages that have been seen are left out.
    """
    notes = work.all(select(Note).where(col(Note.id).in_(ids)).order_by(col(Note.id)))
    if work.now - row.created_at > _LATE:
        notes = [note for note in notes if note.seen_at is None]
    return summaries.notes_notice(work, notes, _) if notes else None
