"""Decides at delivery whether a queued message still goes, when, and in what words.

Days may pass between queueing and delivery. Meanwhile an alert is closed, a patient is handed
over, details are turned off, or night falls.
"""

import datetime as dt
from dataclasses import replace
from typing import Any

from markupsafe import Markup
from sqlmodel import col, select

from bot import links
from bot.clinic import people
from bot.clinic.attention import alerts, summaries, waiting_messages
from bot.clinic.channel import NOTIFY
from bot.clinic.follow_up import clinician_replies, digest, invitation_messages, invitations
from bot.clinic.follow_up.assignments import open_assignments, willing
from bot.clinic.hours import digest_hours, hours_of
from bot.clinic.interviews.withdrawal import has_withdrawn
from bot.clinic.outbox import chat_links, notices, routes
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
    """What to send now, or when to look again, or None if it is never to be sent."""
    if "prompt" in row.payload and (at := _prompt_due_at(work, row)) != work.now:
        return at
    is_reply = row.priority != Priority.ROUTINE and not (row.alert_id or "notice" in row.payload)
    if row.person_id is None or (is_reply and work.now - row.created_at < _FRESH):
        return row.payload
    person = work.get(Person, row.person_id)
    answering = people.conversations_of(work, person)
    own = next((each for each in answering if each.patient_id == row.patient_id), None)
    clinician = work.first(select(Clinician).where(Clinician.person_id == person.id))
    if is_reply and row.priority == Priority.URGENT:  # advice in a crisis
        return row.payload
    is_notice = row.alert_id or "notice" in row.payload or row.kind == "chart"
    if clinician and (is_notice or own is None):
        morning = digest_hours(work).after_quiet(work.now)
        if row.alert_id and row.priority != Priority.URGENT and morning > work.now:
            return morning  # a message to read soon wakes no one
        return _for_clinician(replace(work, actor=clinician), row, clinician)
    if row.patient_id is None:
        return row.payload
    return _for_respondent(work, row, own) if own else None


def _prompt_due_at(work: Work, row: Outbox) -> dt.datetime | None:
    """None if a later prompt has taken its place, or the address is no longer one of theirs."""
    if (prompt := work.find(Prompt, row.payload["prompt"])) is None:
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
    is_asked = prompt.news != chat_links.QUESTIONS.name or open_assignments(work, to.patient)
    is_good = invitations.is_good(work, row.payload["invitation"])
    if not (is_asked and is_good) or has_withdrawn(work, to.patient):
        return None
    if invitation_messages.has_access(work, to):
        return None
    return hours_of(work, to.patient).after_quiet(work.now)


def _for_respondent(
    work: Work, row: Outbox, conversation: Conversation
) -> Payload | dt.datetime | None:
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
    if "reply" in row.payload:  # unless they have read it in a browser meanwhile
        reply = work.find(Reply, row.payload["reply"])
        return reply is not None and reply.seen_at is None
    if row.payload.get("news") == chat_links.REPLY.name:
        return clinician_replies.has_unread(work, conversation)
    if row.priority == Priority.ROUTINE and conversation not in willing(work, patient):
        return False
    if row.payload.get("news") == chat_links.NEW_LINK.name:
        return True
    is_link = "title" in row.payload  # to questions, which may no longer wait
    return not is_link or bool(conversation.interview_id or open_assignments(work, patient))


def next_waking(work: Work, conversation: Conversation) -> dt.datetime:
    """Now, unless it is night and the person has shown no sign of being awake."""
    if work.now - conversation.active_at < _LATE:
        return work.now
    return hours_of(work, work.get(Patient, conversation.patient_id)).after_quiet(work.now)


def _for_clinician(work: Work, row: Outbox, clinician: Clinician) -> Payload | None:
    if not clinician.active or _is_given_up(work, row, clinician):
        return None
    _, source = notices.words_for(work, clinician), row.payload.get("notice", {})
    if alert_id := row.alert_id or source.get("alert"):
        notice = _alert(work, row, work.find(Alert, alert_id), _)
    elif "escalated" in source:
        is_among = col(Note.id).in_(source["escalated"])
        notes = waiting_messages.visible_notes(work, is_among, waiting_messages.IS_WAITING)
        notice = waiting_messages.escalated_notice(work, notes, _) if notes else None
    elif not _is_still_theirs(work, row):
        return None
    elif "interview" in source:
        notice = _summary(work, row, work.find(Interview, source["interview"]), _)
    elif "notes" in source:
        notice = _messages(work, row, source["notes"], _)
    elif "interviews" in source:
        notice = digest.digest_notice(work, source["interviews"], source["overdue"], _)
    elif "details" in source:
        notice = notices.Notice(source["brief"], Markup(source["details"]), source["path"])
    elif notices.shows_details(work, clinician, row.channel) or row.screen:
        return row.payload
    elif row.priority == Priority.REPLY:  # to something that they asked for
        return row.payload if work.now - row.created_at < _LATE else None
    elif row.kind == "message":
        brief = _("Rehabot: something is waiting in the console.")
        notice = notices.Notice(brief, lines([brief]), links.TODAY)
    else:
        return None
    return _reworded(work, row, clinician, notice) if notice else None


def _is_given_up(work: Work, row: Outbox, clinician: Clinician) -> bool:
    """Whether it is for an address from their settings that they have since changed."""
    if row.channel and (field := work.clinic.channels[row.channel].contact_field):
        return row.address != getattr(clinician, field, None)
    return row.channel == NOTIFY and row.address != clinician.notify_url


def _reworded(work: Work, row: Outbox, clinician: Clinician, notice: notices.Notice) -> Payload:
    worded = notices.worded(work, clinician, notice, row.channel)
    if "bare" in row.payload:  # its buttons were refused
        worded["buttons"] = row.payload["buttons"]
    if worded["text"] != row.payload["text"]:  # pieces of the old words count for nothing
        worded["part"] = 0
    return row.payload | worded


def _is_still_theirs(work: Work, row: Outbox) -> bool:
    age = work.now - row.created_at
    if row.patient_id is None:  # a list of patients may be out of date
        return age < (_LATE if row.priority == Priority.REPLY else _STALE)
    theirs = select(Patient.id).where(Patient.id == row.patient_id, people.visible(work))
    return age < _STALE and work.first(theirs) is not None


def _alert(work: Work, row: Outbox, alert: Alert | None, _: Words) -> notices.Notice | None:
    if alert is None or not alerts.may_see(work, alert):
        return None
    heading = row.payload.get("notice", {}).get("heading")
    is_news = heading == alerts.UPDATE
    if alert.closed_at:
        is_since = is_news and alert.closed_at <= row.created_at
        if not is_since or work.now - row.created_at > _STALE:
            return None
    is_true = heading and (is_news or heading == alerts.LEFT or alert.acknowledged_at is None)
    return alerts.alert_notice(work, alert, _, _(heading) if is_true else None)


def _summary(
    work: Work, row: Outbox, interview: Interview | None, _: Words
) -> notices.Notice | None:
    if interview is None or (interview.seen_at and work.now - row.created_at > _LATE):
        return None
    report = report_of(work, interview, _)
    return (
        summaries.summary_notice(interview, report, _) if report.results or report.remarks else None
    )


def _messages(work: Work, row: Outbox, ids: list[int], _: Words) -> notices.Notice | None:
    notes = work.all(select(Note).where(col(Note.id).in_(ids)).order_by(col(Note.id)))
    if work.now - row.created_at > _LATE:
        notes = [note for note in notes if note.seen_at is None]
    return summaries.notes_notice(work, notes, _) if notes else None
