"""Sends results and notes to the clinician."""

import datetime as dt

from sqlmodel import col, select

from bot import links
from bot.clinic.attention.care_team import told_about
from bot.clinic.contacts import name_in_chat
from bot.clinic.hours import digest_hours
from bot.clinic.outbox import addresses, notice_sources, notices, payloads, rows
from bot.clinic.people import has_chat
from bot.clinic.results import mark_worse, remark_of, report_of, results_where
from bot.clinic.stored_scores import derived_from, keep_scores
from bot.clinic.transaction import Work
from bot.instruments.scoring import fired
from bot.language import N_, Words
from bot.message import bold, lines, paragraphs, staff_button
from bot.reports.concerns import from_whom
from bot.reports.report import Report
from bot.reports.result import Result
from bot.reports.summary import remarks, summary
from bot.reports.verdict import needs_review
from bot.store.people import Clinician, Conversation, Patient
from bot.store.queues import Priority
from bot.store.records import Alert, Interview, Note, Sitting


def report_conversation(work: Work, conversation: Conversation) -> None:
    """Send the clinician a conversation's interview so far and its unsent notes.

    The conversation's report timer is cleared.
    """
    conversation.report_at = None
    if conversation.interview_id:
        report_interview(work, work.get(Interview, conversation.interview_id))
    report_notes(work, conversation)


def report_again(work: Work, patient: Patient, since: dt.datetime) -> None:
    """Send a patient's unread results and messages again, to whoever is now told about the patient.

    That covers what was reported at or after `since` and has not been opened in the console.
    """
    interviews = select(Interview).where(
        Interview.patient_id == patient.id,
        col(Interview.reported_at) >= since,
        col(Interview.seen_at).is_(None),
        col(Interview.conversation_id).is_not(None) | col(Interview.entered_by).is_not(None),
    )
    for interview in work.all(interviews.order_by(col(Interview.id))):
        report_interview(work, interview)
    unread = select(Note).where(
        Note.patient_id == patient.id,
        col(Note.reported_at) >= since,
        col(Note.seen_at).is_(None),
        col(Note.interview_id).is_(None),
    )
    notes = work.all(unread)
    for note in notes:
        note.reported_at = None
    for conversation_id in sorted({note.conversation_id for note in notes if note.conversation_id}):
        report_notes(work, work.get(Conversation, conversation_id))


def report_interview(work: Work, interview: Interview) -> None:
    """Send an interview's summary to the clinicians, now or in their next digest.

    It also renews its flags and scores, marks the interview as reported and unseen, and records
    whether the patient got worse. A chart follows if the interview has ended and a score has moved.
    """
    results = results_where(work, Sitting.interview_id == interview.id)
    for result in results:
        _raise_flags(work, interview, result)
    keep_scores(work, {each.id: derived_from(each) for each in results})
    for note in work.all(select(Note).where(Note.interview_id == interview.id)):
        note.reported_at = note.reported_at or work.now
    interview.reported_at = work.now
    interview.seen_at = None
    interview.reviewed_at = None
    mark_worse(work, [interview])
    interview.digest_at = None
    told = told_about(work, interview.patient_id)
    for clinician in _readers(work, interview, told):
        _ = notices.words_for(work, clinician)
        report = report_of(work, interview, _)
        changes = [change for _result, change in report.results if change and change.is_marked]
        can_wait = not report.remarks and not any(each.is_urgent for each in report.concerns)
        if clinician.digest and can_wait and clinician in told:
            interview.digest_at = digest_hours(work).next_usual(work.now)
            continue
        notices.notify(work, clinician, summary_notice(interview, report, _))
        chart = payloads.Chart(interview.id, _.language).stored()
        for to in addresses.routes_of(work, clinician) if changes and interview.ended_at else ():
            channel = work.clinic.channels[to.channel]
            if channel.has_pictures and channel.shows_details(clinician):
                rows.add(
                    work, to, "chart", chart, Priority.ROUTINE, patient_id=interview.patient_id
                )


def _readers(work: Work, interview: Interview, told: list[Clinician]) -> list[Clinician]:
    """Return the clinicians in `told`, plus the one who did this assessment if they keep access."""
    own = col(Clinician.id).in_([each.id for each in told])
    assessor = select(Conversation.person_id).where(
        Conversation.id == interview.conversation_id,
        Conversation.role == "clinician",
        col(Conversation.revoked_at).is_(None),
    )
    return work.all(select(Clinician).where(col(Clinician.person_id).in_(assessor) | own))


def summary_notice(interview: Interview, report: Report, _: Words) -> notices.Notice:
    """Return the notice of a result. Its brief words say only whether it needs review."""
    patient_id = interview.patient_id
    is_own_chat = interview.conversation_id and any(
        each.respondent != "clinician" for each in report.remarks
    )
    writer = [str(interview.conversation_id)] if is_own_chat else []
    message = staff_button(_("Message"), "message", patient_id, *writer)
    seen = staff_button(_("Seen"), "seen", interview.id)
    usual = (
        staff_button(_("Details"), "details", interview.id),
        message,
        seen,
        staff_button("PDF", "pdf", patient_id),
    )
    to_assess = [
        staff_button(
            _("Assess: {name}", name=each.name.to(_.language)), "assess", patient_id, each.id
        )
        for each in (result.instrument for result, _change in report.results if _has_rest(result))
    ]
    brief = N_("Rehabot: a new result is ready. Nothing in it is marked for review.")
    if needs_review(report):
        brief = N_("Rehabot: a new result is ready, and needs review.")
    return notices.Notice(
        brief=_(brief),
        details=summary(report, _),
        path=links.RESULT.format(interview.id),
        patient_id=patient_id,
        keyboard=(usual, *((button,) for button in to_assess)),
        brief_keyboard=((message, seen),),
        source=notice_sources.OfInterview(interview.id).stored(),
    )


def _has_rest(result: Result) -> bool:
    """Whether the questionnaire has further items that only a clinician can rate."""
    return result.instrument.count("clinician") > result.instrument.count(result.respondent)


def _raise_flags(work: Work, interview: Interview, result: Result) -> None:
    """Add, update or delete a sitting's routine flags so that they match its current answers."""
    met = fired(result.instrument, result.values)
    due = {rule.item or rule.score: figure for rule, figure in met if rule.kind == "flag"}
    for flag in work.all(select(Alert).where(Alert.sitting_id == result.id, Alert.kind == "flag")):
        if flag.subject in due:
            flag.figure = due.pop(flag.subject)
        else:
            work.session.delete(flag)
    for subject, figure in due.items():
        work.add(
            Alert(
                patient_id=interview.patient_id,
                conversation_id=interview.conversation_id,
                sitting_id=result.id,
                kind="flag",
                respondent=result.respondent,
                edition=work.get(Sitting, result.id).edition,
                subject=subject,
                figure=figure,
                raised_at=work.now,
            )
        )


def report_notes(work: Work, conversation: Conversation) -> None:
    """Send the clinician a conversation's unsent notes in one notice, and mark them reported."""
    unsent = select(Note).where(
        Note.conversation_id == conversation.id, col(Note.reported_at).is_(None)
    )
    notes = work.all(unsent.order_by(col(Note.id)))
    if not notes:
        return
    for clinician in told_about(work, conversation.patient_id):
        _ = notices.words_for(work, clinician)
        notices.notify(work, clinician, notes_notice(work, notes, _))
    for note in notes:
        note.reported_at = work.now


def notes_notice(work: Work, notes: list[Note], _: Words) -> notices.Notice:
    """Return the notice of one person's messages, with its buttons."""
    patient = work.get(Patient, notes[-1].patient_id)
    name = name_in_chat(work, notes[-1].conversation_id)
    sender = from_whom(_, notes[-1].role, notes[-1].at, work.settings.zone, name)
    said = remarks([remark_of(work, note, _) for note in notes], _)
    last = notes[-1]
    can_reply = last.conversation_id and has_chat(work.find(Conversation, last.conversation_id))
    buttons = [staff_button(_("Reply…"), "reply", last.id)] if can_reply else []
    if last.handled_at is None:
        buttons.append(staff_button(_("Mark as handled"), "handled", last.id))
    return notices.Notice(
        brief=_("Rehabot: a new message is waiting."),
        details=paragraphs(lines([bold(patient.title), sender]), said),
        path=links.PATIENT.format(patient.id),
        patient_id=patient.id,
        keyboard=tuple((button,) for button in buttons),
        source=notice_sources.OfNotes([note.id for note in notes]).stored(),
    )
