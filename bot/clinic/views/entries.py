"""Alerts and interviews as the console's lists show them."""

from dataclasses import dataclass

from sqlmodel import col

from bot.clinic.attention import alerts
from bot.clinic.results import concern_of, earlier_results, is_rest_due, results_where
from bot.clinic.transaction import Work
from bot.reports.concerns import Concern
from bot.reports.result import Change, Result, compare
from bot.store.people import Patient
from bot.store.records import Alert, Interview, Sitting


@dataclass(frozen=True)
class AlertEntry:
    """An alert with what a list shows about it."""

    alert: Alert
    patient: Patient
    concern: Concern
    has_reached_no_one: bool


@dataclass(frozen=True)
class ResultEntry:
    """An interview with its results, each with any change from an earlier one."""

    interview: Interview
    patient: Patient
    results: list[tuple[Result, Change | None]]
    is_rest_due: bool = False

    @property
    def worse(self) -> list[tuple[Result, Change]]:
        """The results that got worse, with the largest change first."""
        found = [
            (each, change) for each, change in self.results if change and change.needs_attention
        ]
        return sorted(found, key=lambda pair: pair[1].size, reverse=True)


def alert_entry(work: Work, alert: Alert) -> AlertEntry:
    """Return an alert with its patient, its details, and whether it has reached no one."""
    # A message that waits for the morning has not been sent yet.
    is_repeating = alert.repeat_at is not None and alert.sounded_at is not None
    return AlertEntry(
        alert,
        work.get(Patient, alert.patient_id),
        concern_of(work, alert),
        is_repeating and not alerts.has_reached_anyone(work, alert),
    )


def result_entries(work: Work, interviews: list[Interview], *, compared: bool) -> list[ResultEntry]:
    """Return each interview with its results and, if `compared`, their changes."""
    results = results_where(work, col(Sitting.interview_id).in_([each.id for each in interviews]))

    def change(interview: Interview, result: Result) -> Change | None:
        """Return how a result differs from earlier ones, or None if there is no comparison."""
        earlier = earlier_results(work, interview.patient_id, result) if compared else []
        return compare(result, earlier)

    return [
        ResultEntry(
            interview,
            work.get(Patient, interview.patient_id),
            [(each, change(interview, each)) for each in results if each.interview == interview.id],
            is_rest_due(work, interview),
        )
        for interview in interviews
    ]
