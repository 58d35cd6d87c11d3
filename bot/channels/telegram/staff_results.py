"""How a clinician reads results in Telegram: the latest, details, Seen and the PDF."""

from dataclasses import dataclass

from markupsafe import Markup
from sqlmodel import col, select

from bot import links
from bot.channels.telegram import chats
from bot.clinic import people
from bot.clinic.attention import seen
from bot.clinic.outbox import payloads
from bot.clinic.results import HAS_RESULT, completed_results, latest_results, report_of
from bot.clinic.transaction import Work
from bot.language import Words
from bot.message import Keyboard, Message, bold, lines, staff_button
from bot.reports.result import compare
from bot.reports.summary import details
from bot.reports.verdict import CLINIC_RULE_NOTE, is_by_clinic_rule, latest_words
from bot.store.people import Patient, Person
from bot.store.queues import Priority
from bot.store.records import Interview


@dataclass
class Results:
    """Shows results to the acting clinician, or only their link if details are off here."""

    work: Work
    person: Person  # the acting clinician's

    def latest(self, patient: Patient, _details: list[str]) -> None:
        """Send the newest result of every questionnaire, what got worse first, and audit that."""
        _ = Words(self.person.language)
        if not self._shows_details:
            self._send_link(patient.id, links.PATIENT.format(patient.id))
            return
        query = select(Interview).where(Interview.patient_id == patient.id, HAS_RESULT)
        newest_first = (col(Interview.started_at).desc(), col(Interview.id).desc())
        interview = self.work.first(query.order_by(*newest_first))
        if interview is None:
            self._say(patient.id, _.html("**{patient}** has no result yet.", patient=patient.title))
            return
        self.work.audit("view_result", patient, str(interview.id))
        latest = latest_results(self.work, patient, completed_results(self.work, patient))
        found = [(result, compare(result, earlier)) for result, earlier in latest]
        found.sort(key=lambda pair: -pair[1].size if pair[1] and pair[1].needs_attention else 0)
        said: list[str] = [latest_words(*pair, _, self.work.settings.zone) for pair in found]
        if any(is_by_clinic_rule(change) for _result, change in found):
            said.append(_(CLINIC_RULE_NOTE))
        report = report_of(self.work, interview, _)
        if not report.is_finished:
            said.append(_.html("Newest interview: {state}", state=report.unfinished_words(_)))
        buttons = (
            staff_button(_("Details"), "details", interview.id),
            staff_button(_("Message"), "message", patient.id),
            staff_button("PDF", "pdf", patient.id),
        )
        self._say(patient.id, lines([bold(patient.title), *said]), (buttons,))

    def details(self, interview_id: int) -> None:
        """Send an interview's details. That marks it as opened, as the console does."""
        _ = Words(self.person.language)
        if self._shows_details:
            interview, patient = seen.open_interview(self.work, interview_id)
            report = report_of(self.work, interview, _)
            in_error = _.html("Entered in error")
            self._say(patient.id, details(report, _) if report.results else in_error)
            return
        owner = select(Interview.patient_id).where(Interview.id == interview_id)
        patient = people.patient_numbered(self.work, self.work.first(owner) or 0)
        self._send_link(patient.id, links.RESULT.format(interview_id))

    def mark_seen(self, interview_id: int) -> str:
        """Mark an interview as reviewed, and return the toast that says so."""
        seen.mark_reviewed(self.work, interview_id)
        _ = Words(self.person.language)
        return _("Marked as seen. Any alert or message still waits.")

    def pdf(self, patient: Patient, _details: list[str]) -> None:
        """Queue a patient's PDF, which is made and audited as it is sent."""
        if not self._shows_details:
            self._send_link(patient.id, links.PATIENT.format(patient.id))
            return
        payload = payloads.RecordPdf(self.person.language).stored()
        # A routine row is checked again at delivery, in case access or the setting has changed.
        chats.to_telegram(
            self.work, self.person, "file", payload, Priority.ROUTINE, patient_id=patient.id
        )

    @property
    def _shows_details(self) -> bool:
        """Whether the clinician allows health details in Telegram."""
        assert self.work.actor is not None
        return self.work.actor.details_in_telegram

    def _send_link(self, patient_id: int, path: str) -> None:
        """Send a console page's address in place of what it holds."""
        _ = Words(self.person.language)
        reason = _("Your settings keep health details out of Telegram. Open this in the console:")
        self._say(patient_id, lines([reason, self.work.settings.link(path)]))

    def _say(self, patient_id: int, text: Markup, keyboard: Keyboard = ()) -> None:
        """Queue a message about a patient for the clinician's chat."""
        chats.tell(self.work, self.person, Message(text, keyboard), patient_id=patient_id)
