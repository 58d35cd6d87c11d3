"""Questions that a plan asks because of a result: "if mood is 7 or more, ask PHQ-9"."""

import datetime as dt
from collections.abc import Collection
from typing import Self

from pydantic import FiniteFloat, model_validator
from sqlmodel import col, func, select

from bot.clinic.editions import instrument_of, missing_among
from bot.clinic.hours import hours_of
from bot.clinic.interviews.next_questions import still_to_ask
from bot.clinic.interviews.withdrawal import has_withdrawn
from bot.clinic.results import NOT_IN_ERROR, results_where
from bot.clinic.transaction import Clinic, Work
from bot.instruments.item import Frozen, Id, Role
from bot.instruments.loader import Library
from bot.instruments.model import AlertRule, Instrument
from bot.instruments.scoring import fired, score_form
from bot.language import Language
from bot.reports.result import Result, series_of
from bot.store.people import Conversation, Patient
from bot.store.records import Assignment, Interview, Schedule, Sitting

_HAS_RULES = col(Schedule.rules).is_not(None) & ~col(Schedule.is_replaced)


class When(Frozen):
    """A range of one questionnaire's score or item."""

    flow: Id
    score: Id | None = None
    item: Id | None = None
    at_least: FiniteFloat | None = None
    at_most: FiniteFloat | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        """Raise ValueError unless it names one score or item, and a possible range."""
        if (self.score is None) == (self.item is None):
            raise ValueError("name either a score or an item")
        if self.at_least is None and self.at_most is None:
            raise ValueError("give at_least or at_most")
        if self.at_least is not None and self.at_most is not None and self.at_least > self.at_most:
            raise ValueError("at_least is above at_most")
        return self

    def name(self, library: Library, language: Language) -> str:
        """Name the score or item for a clinician, or give its id if the clinic no longer has it."""
        key = self.score or self.item or ""
        for each in library.instruments([self.flow] if self.flow in library.paths else []):
            names = (
                {e.id: e.name for e in each.scores}
                if self.score
                else {e.id: e.name for e in each.items}
            )
            if key in names:
                both = (each.name.to(language, "clinician"), names[key].to(language, "clinician"))
                return " · ".join(dict.fromkeys(both))
        return key

    def _as_flag(self, instrument: Instrument) -> AlertRule:
        """Return the same range as a flag's rule, so that both are judged alike."""
        return AlertRule(**self.model_dump(exclude={"flow"}), label=instrument.name)

    def can_hold(self, instrument: Instrument) -> bool:
        """Return whether the instrument has this score or item, with a value in the range."""
        rule = self._as_flag(instrument)
        try:
            Instrument.model_validate(instrument.model_dump() | {"alerts": [rule]})
        except ValueError:
            return False
        scales = [each.scale for each in score_form(instrument, {}) if each.score.id == self.score]
        return all(
            (self.at_least is None or self.at_least <= highest)
            and (self.at_most is None or self.at_most >= lowest)
            for lowest, highest in scales
        )

    def holds_for(self, result: Result) -> bool:
        """Return whether a result is in the range. One whose edition lacks the score is not."""
        instrument = result.instrument
        if instrument.id != self.flow or self.score not in (None, *instrument.score_ids):
            return False
        judged = instrument.model_copy(update={"alerts": (self._as_flag(instrument),)})
        return bool(fired(judged, result.values))


class Rule(Frozen):
    """A step that depends on a result, as a running schedule keeps it."""

    when: When
    flows: tuple[Id, ...]
    role: Role | None = None
    rest_days: int  # it asks for nothing that was asked or answered in so many days


def ask_after(
    work: Work, interview: Interview, chat: Conversation | None = None, *, only_recent: bool = False
) -> None:
    """Open the requests that a patient's plans make of this interview's completed results.

    It locks the patient, so call it before changing a request. No one is prompted here: the timers
    do that, outside quiet hours. `chat` is one that goes straight on to whatever waits for it.
    A result that staff entered counts only if it is recent, and with `only_recent` so does any.
    """
    runs = _runs_with_rules(work, interview.patient_id)
    if not runs:
        return
    results = results_where(
        work, Sitting.interview_id == interview.id, Sitting.status == "completed"
    )
    met = _met(runs, results)
    if not met:
        return
    patient = work.lock(Patient, interview.patient_id)
    still_running = {each.id for each in _runs_with_rules(work, patient.id)}
    for run, rule, result in met:
        is_barred = rule.role != "clinician" and has_withdrawn(work, patient)
        if patient.discharged_at or is_barred or run.id not in still_running:
            continue
        if (result.origin == "chat" and not only_recent) or _is_recent(work, patient, result):
            _open(work, patient, run, rule, result, chat)


def will_follow(work: Work, chat: Conversation) -> bool:
    """Return whether sending a chat's last answers leads it straight on to further questions."""
    runs = _runs_with_rules(work, chat.patient_id)
    if not runs or chat.interview_id is None:
        return False
    patient = work.get(Patient, chat.patient_id)
    is_sent = (col(Sitting.status) == "completed") | (col(Sitting.id) == chat.sitting_id)
    results = results_where(work, Sitting.interview_id == chat.interview_id, is_sent)
    return any(
        _goes_straight_on(chat, rule, _wanted(work, patient, rule, result))
        for _run, rule, result in _met(runs, results)
    )


def ask_after_import(clinic: Clinic, patient_ids: Collection[int], after_sitting: int) -> None:
    """Do what `ask_after` does for these patients' paper forms since that sitting, one by one."""
    has_rules = select(Schedule.patient_id).where(_HAS_RULES)
    with clinic.work(read_only=True) as work:
        new = select(Sitting).where(Sitting.id > after_sitting, Sitting.origin == "paper")
        recent = {
            each.interview_id
            for each in work.all(new.where(col(Sitting.patient_id).in_(has_rules)))
            if each.patient_id in patient_ids
            if (work.now - each.started_at).days <= instrument_of(work, each.edition).recall_days
        }
    for interview_id in sorted(recent):
        with clinic.work() as work:
            interview = work.find(Interview, interview_id)
            if interview:
                ask_after(work, interview)


def not_begun_after(work: Work, interview: Interview, flow: str) -> list[Assignment]:
    """Return the open requests that an interview's result caused, if no one has begun them."""
    sittings = select(Sitting.id).where(Sitting.interview_id == interview.id, Sitting.flow == flow)
    is_begun = select(Interview.id).where(Interview.assignment_id == Assignment.id).exists()
    query = select(Assignment).where(
        Assignment.patient_id == interview.patient_id, Assignment.status == "open", ~is_begun
    )
    return work.all(query.where(col(Assignment.caused_by).in_(sittings)))


def _runs_with_rules(work: Work, patient_id: int) -> list[Schedule]:
    """Return one schedule for each of a patient's running plans that has rules.

    A plan runs until its last request is answered, and that answer still counts.
    """
    is_just_done = (col(Assignment.status) == "done") & (col(Assignment.closed_at) == work.now)
    asking = select(Assignment.schedule_id).where(
        Assignment.patient_id == patient_id,
        col(Assignment.caused_by).is_(None),
        (col(Assignment.status) == "open") | is_just_done,
    )
    is_running = col(Schedule.next_at).is_not(None) | col(Schedule.id).in_(asking)
    query = select(Schedule).where(Schedule.patient_id == patient_id, _HAS_RULES, is_running)
    return list({e.protocol: e for e in work.all(query.order_by(col(Schedule.id)))}.values())


def _met(runs: list[Schedule], results: list[Result]) -> list[tuple[Schedule, Rule, Result]]:
    """Return each rule of these runs with each result that meets it."""
    return [
        (run, rule, result)
        for run in runs
        for rule in map(Rule.model_validate, run.rules or ())
        for result in results
        if rule.when.holds_for(result)
    ]


def _is_recent(work: Work, patient: Patient, result: Result) -> bool:
    """Return whether a result's day is within its questionnaire's recall period."""
    day_of = hours_of(work, patient).day_of
    return (day_of(work.now) - day_of(result.at)).days <= result.instrument.recall_days


def _open(
    work: Work,
    patient: Patient,
    run: Schedule,
    rule: Rule,
    result: Result,
    chat: Conversation | None,
) -> None:
    """Open a request for those of a rule's questionnaires that are wanted, if there are any."""
    wanted = _wanted(work, patient, rule, result)
    request = Assignment(
        patient_id=patient.id,
        schedule_id=run.id,
        flows=[each.id for each in wanted],
        role=rule.role,
        due_at=work.now,
        prompt_at=work.now,
        caused_by=result.id,
        after_sitting=work.first(select(func.max(Sitting.id)).filter_by(patient_id=patient.id)),
    )
    if not wanted:
        return
    if chat and _goes_straight_on(chat, rule, wanted):
        request.prompts = 1  # they see it at once, so the next prompt is a reminder
        request.prompt_at = hours_of(work, patient).next_day(work.now)
    work.add(request)


def _wanted(work: Work, patient: Patient, rule: Rule, result: Result) -> list[Instrument]:
    """Return the instruments that a rule asks for after this result."""
    known = [flow for flow in rule.flows if not missing_among(work, [flow])]
    covered = _covered(work, patient, rule, result)
    return [each for each in work.clinic.library.instruments(known) if each.id not in covered]


def _goes_straight_on(chat: Conversation, rule: Rule, wanted: list[Instrument]) -> bool:
    """Return whether any of the instruments that a rule asks for is for this chat to answer."""
    is_theirs = chat.role != "clinician" and rule.role in (None, chat.role)
    return is_theirs and any(each.is_for(chat.role) for each in wanted)


def _covered(work: Work, patient: Patient, rule: Rule, result: Result) -> set[str]:
    """Return the instruments that a rule must not ask for after this result.

    They are open, were answered or asked by a rule lately, or are asked once and were answered.
    """
    day_of = hours_of(work, patient).day_of
    rests_from = day_of(work.now) - dt.timedelta(days=rule.rest_days - 1)

    def is_alike(role: str | None) -> bool:
        """Return whether someone in this role could answer the rule's request too."""
        if "clinician" in (role, rule.role):
            return role == rule.role
        return None in (role, rule.role) or role == rule.role

    covered = set[str]()
    is_wanted = (col(Assignment.status) == "open") | col(Assignment.caused_by).is_not(None)
    for each in work.all(select(Assignment).where(Assignment.patient_id == patient.id, is_wanted)):
        if not is_alike(each.role):
            continue
        if each.status == "open":
            covered |= {instrument.id for instrument in still_to_ask(work, each)}
        is_resting = each.status != "cancelled" and day_of(each.due_at) >= rests_from
        if each.caused_by == result.id or (each.caused_by and is_resting):
            covered |= set(each.flows)
    answered = select(Sitting).filter_by(patient_id=patient.id, status="completed")
    for sitting in work.all(answered.where(NOT_IN_ERROR)):
        at = sitting.ended_at or sitting.started_at
        is_late = sitting.interview_id == result.interview or day_of(at) >= rests_from
        is_enough = is_late and is_alike(series_of(sitting.respondent))
        if is_enough or instrument_of(work, sitting.edition).once:
            covered.add(sitting.flow)
    return covered
