"""Answers that a clinician enters, from a telephone call or in person.

They are stored as they come, so that an alert never waits for a call to end well.
"""

import datetime as dt
from dataclasses import dataclass, field
from typing import Literal, get_args

from sqlmodel import col, select

from bot.clinic.attention import alerts
from bot.clinic.editions import instrument_of, keep_edition
from bot.clinic.interviews.recording import IDLE
from bot.clinic.outbox import notices
from bot.clinic.patient_dates import time_on
from bot.clinic.people import printable
from bot.clinic.results import results_where
from bot.clinic.transaction import Work
from bot.conversation.events import RiskFound, SafetyAnswered
from bot.errors import RefusedError
from bot.instruments.item import SKIPPED, Respondent
from bot.instruments.model import Instrument
from bot.instruments.route import free_texts, item_values, route
from bot.instruments.scoring import fired
from bot.language import N_
from bot.reports.concerns import URGENT
from bot.store.people import Patient
from bot.store.records import Alert, Answer, Interview, Sitting

Origin = Literal["telephone", "console"]
SafetyQuestion = Literal["safe_now", "has_company"]
MAX_RATER = 100  # characters


@dataclass
class Entered:
    """One instrument's part of the page."""

    instrument: Instrument
    answers: dict[str, str] = field(default_factory=dict)
    typed: dict[str, str] = field(default_factory=dict)  # a reason in the clinician's own words
    safety: dict[str, str] = field(default_factory=dict)
    alerts: list[Alert] = field(default_factory=list)  # the urgent ones that it has raised
    # What was typed and is no answer, and why, by question. It is checked for danger all the same.
    refused: dict[str, tuple[str, RefusedError]] = field(default_factory=dict)

    @property
    def self_harm(self) -> Alert | None:
        """Return this form's latest self-harm alert, or None."""
        return next((each for each in reversed(self.alerts) if each.kind == "self_harm"), None)

    def unanswered(self, respondent: Respondent) -> int:
        """Count the questions for this respondent that have no answer yet."""
        asked = route(self.instrument, self.answers, respondent)
        return sum(question.key not in self.answers for question in asked)


@dataclass
class Entry:
    """A page of answers that a clinician is entering."""

    key: str  # tells one page from another, and so a page that is sent twice
    origin: Origin
    respondent: Respondent | None
    forms: list[Entered]
    interview: Interview | None = None
    day: dt.date | None = None  # of the assessment; None is the day on which it is entered
    rater: str | None = None  # None is whoever enters it

    @property
    def asked(self) -> list[Entered]:
        """Return the forms that the chosen respondent can answer, or none if no one is chosen."""
        who = self.respondent
        return [each for each in self.forms if who and each.instrument.is_for(who)]

    @property
    def tells_of_danger(self) -> bool:
        """Return whether any answer meets an alert rule other than a routine flag."""
        return any(_risks(each.instrument, each.answers) for each in self.asked)

    @property
    def respondents(self) -> list[Respondent]:
        """Return the kinds of respondent who can answer at least one of the forms."""
        everyone = get_args(Respondent)
        return [who for who in everyone if any(e.instrument.is_for(who) for e in self.forms)]


def has_danger(work: Work, entry: Entry) -> bool:
    """Return whether an answer meets an urgent rule, or typed words call for an alert."""
    return entry.tells_of_danger or any(_risks_in_words(work, form) for form in entry.asked)


def clean_rater(text: str) -> str | None:
    """Return a rater's name on one line, or None if it is blank. Too long a name is refused."""
    if len(text) > MAX_RATER:
        raise RefusedError(N_("A rater’s name has at most {n} characters."), n=MAX_RATER)
    return printable(" ".join(text.split())) or None


def stored_entry(work: Work, patient: Patient, key: str) -> Entry | None:
    """Rebuild the entry with this key from its stored answers and alerts, or return None."""
    is_it = (Interview.patient_id == patient.id, Interview.entry_key == key)
    interview = work.first(select(Interview).where(*is_it))
    if interview is None:
        return None
    forms = {each: Entered(instrument_of(work, each)) for each in interview.editions}
    by_flow = {form.instrument.id: form for form in forms.values()}
    results = results_where(work, Sitting.interview_id == interview.id, with_errors=True)
    for result in results:
        form = by_flow[result.instrument.id]
        form.answers = dict(result.answers)
        form.typed = {key: given.raw for key, given in result.latest.items() if given.raw}
        form.alerts = _urgent(work, result.id)
        form.safety = _replies(form.self_harm)
    last = max(results, key=lambda result: result.history[-1].at)
    origin: Origin = "telephone" if last.origin == "telephone" else "console"
    day = last.started_at.astimezone(work.zone_of(patient)).date()
    return Entry(key, origin, last.respondent, list(forms.values()), interview, day, last.rater)


def unfinished_entries(work: Work, patient: Patient) -> list[Interview]:
    """Return the interviews that a clinician began to enter and has not finished."""
    query = select(Interview).where(
        Interview.patient_id == patient.id,
        col(Interview.entry_key).is_not(None),
        col(Interview.ended_at).is_(None),
    )
    return work.all(query.order_by(col(Interview.id)))


def store(work: Work, patient: Patient, entry: Entry) -> None:
    """Store an entry's new answers and safety replies, and raise the alerts that they call for.

    It also puts off the reminder about the unfinished entry. The caller must have locked the
    patient.
    """
    for form in entry.asked:
        if not form.answers and _risks_in_words(work, form):
            form.answers = dict.fromkeys(form.refused, SKIPPED)  # the alert needs a sitting
        if form.answers:
            _store_form(work, _sitting(work, patient, entry, form.instrument), form)
    if entry.interview:
        entry.interview.remind_at = work.now + IDLE
        _store_day_and_rater(work, patient, entry, entry.interview)


def _store_day_and_rater(work: Work, patient: Patient, entry: Entry, interview: Interview) -> None:
    """Give each of an entry's sittings its rater, and move it to the entry's day."""
    zone = work.zone_of(patient)
    for sitting in work.all(select(Sitting).where(Sitting.interview_id == interview.id)):
        sitting.rater = None if entry.rater == interview.entered_by else entry.rater
        if entry.day and entry.day != sitting.started_at.astimezone(zone).date():
            was_begun_then = entry.day == interview.started_at.astimezone(zone).date()
            at = interview.started_at if was_begun_then else time_on(work, patient, entry.day)
            sitting.started_at = at


def alert_only(work: Work, entry: Entry) -> None:
    """Raise new alerts and store safety replies for an entry whose result was already saved.

    The saved answers stay as they are.
    """
    assert entry.interview is not None
    sittings = work.all(select(Sitting).where(Sitting.interview_id == entry.interview.id))
    for form in entry.asked:
        # An instrument that was not reached has no sitting of its own.
        sitting = next((e for e in sittings if e.flow == form.instrument.id), sittings[0])
        raised = {(each.subject, each.figure) for each in _urgent(work, sitting.id)}
        for risk in _risks(form.instrument, form.answers):
            if (risk.subject, risk.figure) not in raised:
                alerts.raise_entered_alert(work, sitting, risk)
        _alert_for_words(work, sitting, form)
        _store_safety(work, sitting, form)


def _sitting(work: Work, patient: Patient, entry: Entry, instrument: Instrument) -> Sitting:
    """Find or create an entry's interview and sitting, and set who answered it and how."""
    assert work.actor is not None
    assert entry.respondent is not None
    entry.interview = entry.interview or work.add(
        Interview(
            patient_id=patient.id,
            editions=[keep_edition(work, each.instrument) for each in entry.forms],
            started_at=work.now,
            entered_by=work.actor.handle,
            entry_key=entry.key,
        )
    )
    is_it = (Sitting.interview_id == entry.interview.id, Sitting.flow == instrument.id)
    sitting = work.first(select(Sitting).where(*is_it)) or Sitting(
        interview_id=entry.interview.id,
        patient_id=patient.id,
        flow=instrument.id,
        edition=instrument.edition,
        language=notices.words_for(work, work.actor).language,
        started_at=work.now,
    )
    sitting.respondent = entry.respondent
    sitting.origin = entry.origin
    return work.add(sitting)


def _store_form(work: Work, sitting: Sitting, form: Entered) -> None:
    """Store a form's changed answers and safety replies, and raise alerts for any new risks.

    An answer that was cleared is stored as skipped.
    """
    [before] = results_where(work, Sitting.id == sitting.id)
    # An answer cannot be deleted, so one that was rubbed out is skipped.
    asked = {each.key for each in route(form.instrument, form.answers, sitting.respondent)}
    if form.instrument.given_grade:
        asked = set(before.answers)  # so that no grade stands from another respondent's page
    cleared = {key: SKIPPED for key in before.answers if key in asked}
    for key, code in (cleared | form.answers).items():
        given = before.latest.get(key)
        raw = form.typed.get(key)
        said = given and (given.code, given.raw, given.respondent, given.channel)
        if said != (code, raw, sitting.respondent, sitting.origin):
            work.append(
                Answer,
                sitting_id=sitting.id,
                question=key,
                code=code,
                raw=raw,
                respondent=sitting.respondent,
                language=sitting.language,
                channel=sitting.origin,
                at=work.now,
            )
    known = _risks(form.instrument, before.answers)
    for risk in _risks(form.instrument, form.answers):
        if risk not in known:
            alerts.raise_entered_alert(work, sitting, risk)
    _alert_for_words(work, sitting, form)
    for alert in _urgent(work, sitting.id):
        alert.respondent = sitting.respondent
    _store_safety(work, sitting, form)


def _store_safety(work: Work, sitting: Sitting, form: Entered) -> None:
    """Fill in `form.alerts`, and store changed safety replies on its self-harm alert."""
    urgent = _urgent(work, sitting.id)
    form.alerts = [each for each in urgent if each.edition in (None, form.instrument.edition)]
    raised = form.self_harm
    if raised is None:
        return
    for question in get_args(SafetyQuestion):
        held = work.lock(Alert, raised.id)
        reply = form.safety.get(question)
        if reply and reply != _replies(held).get(question):
            alerts.note_safety_reply(work, held, SafetyAnswered(question, reply))


def _risks(instrument: Instrument, answers: dict[str, str]) -> list[RiskFound]:
    """Return a risk for each alert rule that these answers meet, leaving out routine flags."""
    return [
        RiskFound(rule.kind, None, instrument.edition, rule.item or rule.score, figure)
        for rule, figure in fired(instrument, item_values(instrument, answers))
        if rule.kind != "flag"
    ]


def _risks_in_words(work: Work, form: Entered) -> list[RiskFound]:
    """Return a risk for each alert that a form's free text, or its refused words, call for."""
    texts = [(text, True) for text in free_texts(form.answers)]
    texts += [(text, False) for text, _cause in form.refused.values()]
    return [
        RiskFound(kind, text)
        for text, is_answer in texts
        for kind in work.clinic.risk_phrases.alerts_for(text, is_answer=is_answer)
    ]


def _alert_for_words(work: Work, sitting: Sitting, form: Entered) -> None:
    """Raise the alerts that a form's words call for, unless one of that kind quotes them."""
    for risk in _risks_in_words(work, form):
        raised = select(Alert.words).where(Alert.sitting_id == sitting.id, Alert.kind == risk.kind)
        if not any(str(risk.words) in (quoted or "") for quoted in work.all(raised)):
            alerts.raise_entered_alert(work, sitting, risk)


def _urgent(work: Work, sitting_id: int) -> list[Alert]:
    """Return a sitting's urgent alerts, open or closed."""
    query = select(Alert).where(Alert.sitting_id == sitting_id, col(Alert.kind).in_(URGENT))
    return work.all(query.order_by(col(Alert.id)))


def _replies(alert: Alert | None) -> dict[str, str]:
    """Return the last reply to each safety question."""
    return {pair[0]: pair[1] for pair in (alert and alert.safety_replies) or ()}
