"""Stores what a turn of the engine asks to be stored, and sets off what must follow."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass, field

from sqlmodel import select

from bot.clinic.alert_quotes import new_message_key
from bot.clinic.attention import alerts, waiting_messages
from bot.clinic.attention.summaries import report_conversation, report_notes
from bot.clinic.editions import instrument_of
from bot.clinic.hours import hours_of
from bot.clinic.interviews import further_questions, voice_messages
from bot.clinic.interviews.next_questions import planned_assessments, still_to_ask
from bot.clinic.interviews.request_status import mark_closed
from bot.clinic.interviews.withdrawal import (
    consent_again,
    is_barred,
    must_stop,
    stop_asking,
    withdraw,
)
from bot.clinic.transaction import Work
from bot.conversation import events
from bot.conversation.state import State
from bot.store.people import Consent, Conversation, Patient
from bot.store.records import Answer, Assignment, Interview, Note, Sitting

# How long an interview may lie idle before the clinician is sent what there is of it.
IDLE = dt.timedelta(hours=1)
# Beyond this many, notes go to the clinician together, once a minute.
_NOTES_A_MINUTE = 15
_MINUTE = dt.timedelta(minutes=1)


def expiry_of(work: Work, edition: str) -> dt.datetime:
    """Return when a sitting of this edition would be closed, if it began now."""
    return work.now + dt.timedelta(days=instrument_of(work, edition).recall_days)


@dataclass
class Recorder:
    """Stores the effects of one turn of a conversation."""

    work: Work
    conversation: Conversation
    state: State  # after the turn
    channel: str
    unwanted: list[Conversation] = field(default_factory=list)  # others' questions to take back
    corrected: str | None = None  # the edition in hand, if its sitting was sent before this turn
    # Each text that this turn brought has one key, which its note and its alerts share.
    _keys: dict[str, str] = field(
        default_factory=lambda: defaultdict(new_message_key), init=False, repr=False
    )

    def record(self, effects: list[events.Effect]) -> None:
        """Store each effect in order, and raise the alerts and reports that follow."""
        # An alert already takes the words to the clinician.
        alerting = (events.RiskFound, events.SafetyAnswered)
        is_alerted = any(isinstance(each, alerting) and each.words for each in effects)
        for effect in effects:
            match effect:
                case events.ConsentDecided():
                    self._consent(effect)
                case events.Answered():
                    self._answer(effect)
                case events.FormSent():
                    self._form_sent()
                case events.InterviewEnded():
                    self._interview_ended(finished=effect.finished)
                case events.RiskFound():
                    self._risk(effect)
                case events.SafetyAnswered():
                    key = self._key_of(effect.words)
                    alerts.add_safety_reply(self.work, self.conversation, effect, message_key=key)
                case events.NoteLeft():
                    self._note(effect, is_alerted=is_alerted)
                case events.Postponed():
                    self.conversation.postponed_at = self.work.now
                case events.RestLeftDue():
                    self._remind_afresh(effect.assignment)
        # A caregiver who was left to finish the safety questions goes no further.
        is_going_on = self.conversation.interview_id and must_stop(self.conversation, self.state)
        if is_going_on and is_barred(self.work, self.conversation):
            self.conversation.expires_at = self.work.now

    def _key_of(self, words: str | None) -> str | None:
        """Return the key of the message that had these words, or None if there are no words."""
        return self._keys[words] if words else None

    def _consent(self, decided: events.ConsentDecided) -> None:
        """Store a decision on consent, and carry out a withdrawal or clear an earlier one.

        A patient's own withdrawal also cancels their open requests.
        """
        if decided.withdrawn:
            withdraw(self.work, self.conversation)
            if self.conversation.role == "patient" and not self.conversation.bedside:
                patient = self.work.get(Patient, self.conversation.patient_id)
                self.unwanted += stop_asking(self.work, patient)
        elif decided.given:
            consent_again(self.work, self.conversation)
        self.work.session.add(
            Consent(
                conversation_id=self.conversation.id,
                version=decided.version,
                own_version=decided.own_version,
                given=decided.given,
                language=self.state.language,
                channel=self.channel,
                at=self.work.now,
            )
        )

    def _answer(self, answered: events.Answered) -> None:
        """Store an answer in its sitting, and put off the report of an idle interview."""
        source = answered.source
        sitting_id = self._sitting_of(answered.edition)
        if answered.edition == self.corrected:
            self.work.get(Sitting, sitting_id).ended_at = self.work.now
        if self.state.pictures:
            self.work.get(Sitting, sitting_id).pictures = True
        self.work.append(
            Answer,
            sitting_id=sitting_id,
            question=answered.question,
            code=answered.code,
            raw=answered.raw,
            respondent=self.state.respondent,
            language=self.state.language,
            channel=self.channel,
            at=self.work.now,
            source=source.respondent if source else None,
            source_at=source.at if source else None,
        )
        self.conversation.report_at = self.work.now + IDLE

    def _sitting_of(self, edition: str) -> int:
        """Return the id of the sitting that takes this edition's answers, opening one if needed."""
        if edition != self.corrected:
            return self.conversation.sitting_id or self._open_sitting(edition)
        own = select(Sitting).where(Sitting.interview_id == self.conversation.interview_id)
        [sitting] = self.work.all(own.where(Sitting.edition == edition))
        return sitting.id

    def _open_sitting(self, edition: str) -> int:
        """Create a sitting, and its interview if there is none yet. Return the sitting's id."""
        work = self.work
        conversation = self.conversation
        request = self.state.request
        assert request is not None
        if conversation.interview_id is None:
            interview = Interview(
                patient_id=conversation.patient_id,
                conversation_id=conversation.id,
                assignment_id=request.assignment,
                editions=request.editions,
                consent_version=self.state.own_consent,
                started_at=work.now,
                remind_at=work.now + dt.timedelta(days=1),
            )
            conversation.interview_id = work.add(interview).id
        sitting = Sitting(
            interview_id=conversation.interview_id,
            patient_id=conversation.patient_id,
            flow=instrument_of(work, edition).id,
            edition=edition,
            respondent=self.state.respondent,
            language=self.state.language,
            started_at=work.now,
        )
        conversation.sitting_id = work.add(sitting).id
        self._expire_with(edition)
        return sitting.id

    def _expire_with(self, edition: str) -> None:
        """Set the conversation to expire when a sitting of this edition, begun now, would."""
        self.conversation.expires_at = expiry_of(self.work, edition)

    def _form_sent(self) -> None:
        """Mark the current sitting as completed, and restart the report and expiry timers."""
        sitting = self.work.get(Sitting, self.conversation.sitting_id)
        sitting.status = "completed"
        sitting.ended_at = self.work.now
        self.conversation.sitting_id = None
        self.conversation.report_at = self.work.now + IDLE
        if self.conversation.role == "clinician":
            self._fulfil_planned(sitting.flow)
        if self.state.request:
            self._expire_with(self.state.request.editions[self.state.place])

    def _fulfil_planned(self, flow: str) -> None:
        """Count a clinician's result towards its oldest due assessment, closing that if done."""
        for request in planned_assessments(self.work, self.conversation.patient_id):
            left = {each.id for each in still_to_ask(self.work, request)}
            if flow in left:
                request.fulfilled = sorted([*(request.fulfilled or ()), flow])
                if left == {flow}:
                    mark_closed(self.work, request, "done")
                return

    def _interview_ended(self, *, finished: bool) -> None:
        """End and report the interview, closing its request if it is finished or a clinician's."""
        work = self.work
        conversation = self.conversation
        if conversation.sitting_id:
            sitting = work.get(Sitting, conversation.sitting_id)
            sitting.status = "incomplete"
            sitting.ended_at = work.now
        interview = work.get(Interview, conversation.interview_id)
        interview.ended_at = work.now
        interview.remind_at = None
        further_questions.ask_after(work, interview, conversation if finished else None)
        if interview.assignment_id and (finished or conversation.role == "clinician"):
            assignment = work.get(Assignment, interview.assignment_id)
            self.unwanted += mark_closed(work, assignment, "done" if finished else "cancelled")
        report_conversation(work, conversation)
        conversation.interview_id = conversation.sitting_id = conversation.expires_at = None

    def _remind_afresh(self, assignment_id: int) -> None:
        """Start a request's reminders again from tomorrow, since they may have been used up."""
        assignment = self.work.lock(Assignment, assignment_id)
        if assignment.status == "open":
            hours = hours_of(self.work, self.work.get(Patient, assignment.patient_id))
            assignment.prompts = 1
            assignment.prompt_at = hours.next_day(self.work.now)
            assignment.retract_at = None

    def _risk(self, risk: events.RiskFound) -> None:
        """Raise an alert for a risk, first opening the sitting that it belongs to if needed."""
        conversation = self.conversation
        key = self._key_of(risk.words)
        if self.corrected:
            sitting_id = self._sitting_of(self.corrected)
            alerts.raise_alert(
                self.work, conversation, self.state.respondent, risk, sitting_id, message_key=key
            )
            return
        if (
            risk.edition
            and conversation.sitting_id is None
            and self.state.is_answering(risk.edition)
        ):
            self._open_sitting(risk.edition)  # there is no answer yet
        respondent = self.state.respondent if conversation.sitting_id else conversation.role
        alerts.raise_alert(self.work, conversation, respondent, risk, message_key=key)

    def _note(self, left: events.NoteLeft, *, is_alerted: bool) -> None:
        """Store a message for the clinic with any recording, and report it now or later.

        A request for erasure is dropped while an earlier one still waits.
        """
        work = self.work
        conversation = self.conversation
        if left.kind == "erasure":
            if self._has_asked_for_erasure():
                return
            is_alerted = False  # an alert does not carry this request
        note = work.add(
            Note(
                patient_id=conversation.patient_id,
                conversation_id=conversation.id,
                interview_id=conversation.interview_id,
                role=conversation.role,
                kind=left.kind,
                text=left.text,
                message_key=self._key_of(left.text),
                edition=left.edition,
                item=left.item,
                at=work.now,
                reported_at=work.now if is_alerted else None,
            )
        )
        if left.voice:
            voice_messages.keep(work, note, left.voice, self.channel)
        waiting_messages.start_waiting(work, note)
        if not left.pressing and conversation.interview_id is not None:
            conversation.report_at = conversation.report_at or work.now + IDLE
        elif self._is_flooding():
            soon = work.now + _MINUTE
            conversation.report_at = min(conversation.report_at or soon, soon)
        else:
            report_notes(work, conversation)

    def _has_asked_for_erasure(self) -> bool:
        """Say whether a request for erasure from this conversation still waits for the clinic."""
        theirs = select(Note.id).filter_by(conversation_id=self.conversation.id, kind="erasure")
        return self.work.first(theirs.where(waiting_messages.IS_WAITING)) is not None

    def _is_flooding(self) -> bool:
        """Return whether this conversation has left too many messages in the last minute."""
        lately = select(Note.id).where(
            Note.conversation_id == self.conversation.id, Note.at > self.work.now - _MINUTE
        )
        return self.work.first(lately.offset(_NOTES_A_MINUTE)) is not None
