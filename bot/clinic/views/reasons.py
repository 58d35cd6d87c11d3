"""The kinds of reason for which a patient is on the worklist, and how each is found.

To add a kind, give it a name in `KindName`, a place in `KINDS`, and a macro of that name in the
console's `today_reasons.html`. A new type of `Detail` also needs its words in Telegram's
`staff_worklist.py`, which mypy demands.
"""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.attention import handling
from bot.clinic.follow_up import overdue
from bot.clinic.follow_up.due_assessments import DueAssessment, due_assessment, due_assessment_ids
from bot.clinic.follow_up.missing_flows import missing_flows
from bot.clinic.follow_up.new_links import LockedOut, locked_out
from bot.clinic.follow_up.reminders import ToPassOn, to_invite, to_pass_on
from bot.clinic.follow_up.undelivered_replies import UndeliveredReply, undelivered_replies
from bot.clinic.results import HAS_RESULT
from bot.clinic.thresholds import RECENT_DAYS
from bot.clinic.transaction import Work
from bot.clinic.views import got_worse, messages
from bot.clinic.views.entries import AlertEntry, ResultEntry, alert_entry, result_entries
from bot.language import N_, Words
from bot.store.people import Patient
from bot.store.records import Alert, Interview

_MOST_COMPARED = 100  # for the count and the order, since each result must be scored again
_NO_LIMIT = 2**31 - 1

KindName = Literal[
    "alerts",
    "messages",
    "worse",
    "flags",
    "undelivered",
    "locked_out",
    "assessments",
    "overdue",
    "to_pass_on",
    "to_invite",
    "missing_flows",
    "new_results",
    "declined",
]


class MissingFlow(NamedTuple):
    """A questionnaire that a patient is still to be asked, though its file has been removed."""

    flow: str
    patient: Patient


Detail = (
    AlertEntry
    | messages.Waiting
    | ResultEntry
    | UndeliveredReply
    | LockedOut
    | DueAssessment
    | overdue.Overdue
    | ToPassOn
    | Patient  # who is to be invited
    | MissingFlow
)


class Found(NamedTuple):
    """One reason for one patient. Its detail is read only if their row is shown."""

    patient_id: int
    read: Callable[[], Detail | None]  # None only if it was unchecked, and proves not to hold
    is_checked: bool = True


@dataclass(frozen=True)
class Kind:
    """A kind of reason."""

    name: KindName
    label: str  # to be translated
    find: Callable[[Work, Words], list[Found]]  # for the actor, the most pressing first
    most: int = 10  # in one patient's row
    needs_call: bool = False
    needs_action: bool = True  # else it alone puts a patient only under its own filter


def _known(patient: Patient, detail: Detail) -> Found:
    """Wrap a reason whose detail has been read already."""
    return Found(patient.id, lambda: detail)


def _alerts(work: Work, _: Words, *, are_flags: bool) -> list[Found]:
    """Find either the open routine flags, or the other open alerts."""

    def read(alert_id: int) -> AlertEntry:
        return alert_entry(work, work.get(Alert, alert_id))

    is_flag = col(Alert.kind) == "flag"
    listed = handling.listed_alerts(work, is_flag if are_flags else ~is_flag)
    return [Found(each.patient_id, partial(read, each.alert_id)) for each in listed]


def _messages(work: Work, _: Words) -> list[Found]:
    """Find the people whose messages wait, the longest waiting first."""

    def read(note_id: int) -> messages.Waiting:
        return messages.waiting_from(work, [note_id], _)[0]

    return [Found(patient, partial(read, note)) for note, patient in messages.first_waiting(work)]


def _worse(work: Work, _: Words) -> list[Found]:
    """Find the changes for the worse, the largest first.

    Only the newest 100 are checked and ranked at once. Any others follow them unchecked.
    """

    def read(interview_id: int) -> ResultEntry | None:
        return next(iter(got_worse.still_worse(work, [interview_id])), None)

    candidates = got_worse.perhaps_worse(work)
    checked = got_worse.still_worse(work, [each for each, _patient in candidates[:_MOST_COMPARED]])
    return [_known(entry.patient, entry) for entry in checked] + [
        Found(patient_id, partial(read, interview_id), is_checked=False)
        for interview_id, patient_id in candidates[_MOST_COMPARED:]
    ]


def _undelivered(work: Work, _: Words) -> list[Found]:
    """Find the patients with a clinician's reply that was not delivered."""
    return [_known(each.patient, each) for each in undelivered_replies(work)]


def _locked_out(work: Work, _: Words) -> list[Found]:
    """Find the patients with a respondent who is locked out."""
    return [_known(each.patient, each) for each in locked_out(work, _NO_LIMIT)]


def _assessments(work: Work, _: Words) -> list[Found]:
    """Find the patients with an assessment due. Its details are read only when asked for."""
    due = due_assessment_ids(work)
    return [Found(patient, partial(due_assessment, work, request)) for request, patient in due]


def _overdue(work: Work, _: Words, *, have_declined: bool) -> list[Found]:
    """Find either the overdue patients who are to be rung, or those who have declined."""

    def read(patient_id: int, since: dt.datetime) -> overdue.Overdue:
        patient = work.get(Patient, patient_id)
        return overdue.Overdue(patient, since, overdue.why_overdue(work, patient))

    declined = overdue.declined_ids(work)
    return [
        Found(patient_id, partial(read, patient_id, since))
        for patient_id, since in overdue.overdue_since(work)
        if (patient_id in declined) == have_declined
    ]


def _to_pass_on(work: Work, _: Words) -> list[Found]:
    """Find the patients for whom staff have something to pass on."""
    return [_known(each.patient, each) for each in to_pass_on(work, _NO_LIMIT)]


def _to_invite(work: Work, _: Words) -> list[Found]:
    """Find the patients who are still to be invited."""
    return [_known(patient, patient) for patient in to_invite(work, _NO_LIMIT)]


def _missing_flows(work: Work, _: Words) -> list[Found]:
    """Find each patient who is still to be asked a questionnaire that has been removed."""

    def read(flow: str, patient_id: int) -> MissingFlow:
        return MissingFlow(flow, work.get(Patient, patient_id))

    return [
        Found(patient_id, partial(read, flow, patient_id))
        for flow, patient_ids in missing_flows(work).items()
        for patient_id in patient_ids
    ]


def _new_results(work: Work, _: Words) -> list[Found]:
    """Find the recently reported interviews that no one has opened, newest first."""

    def read(interview_id: int) -> ResultEntry:
        return result_entries(work, [work.get(Interview, interview_id)], compared=False)[0]

    query = (
        select(col(Interview.id), col(Interview.patient_id))
        .where(people.caseload(work)(Interview.patient_id), HAS_RESULT)
        .where(people.unindexed(Interview.seen_at).is_(None))
        .where(col(Interview.reported_at) > work.now - dt.timedelta(days=RECENT_DAYS))
        .order_by(col(Interview.reported_at).desc(), col(Interview.id).desc())
    )
    return [Found(patient, partial(read, each)) for each, patient in work.session.exec(query)]


# The gravest first.
KINDS = (
    Kind("alerts", N_("Open alerts"), partial(_alerts, are_flags=False), most=100),
    Kind("messages", N_("Messages to answer"), _messages),
    Kind("worse", N_("Got worse"), _worse),
    Kind("flags", N_("Routine flags"), partial(_alerts, are_flags=True), most=100),
    Kind("undelivered", N_("Replies not delivered"), _undelivered),
    Kind("locked_out", N_("Link or number trouble"), _locked_out),
    Kind("assessments", N_("Assessments due"), _assessments),
    Kind("overdue", N_("Overdue"), partial(_overdue, have_declined=False), needs_call=True),
    Kind("to_pass_on", N_("Reminders to pass on"), _to_pass_on, needs_call=True),
    Kind("to_invite", N_("Not joined"), _to_invite, needs_call=True),
    Kind("missing_flows", N_("Removed questionnaires"), _missing_flows),
    Kind("new_results", N_("New results"), _new_results, most=3),
    Kind(
        "declined",
        N_("Stopped or declined"),
        partial(_overdue, have_declined=True),
        needs_action=False,
    ),
)
KIND_CALLED = {kind.name: kind for kind in KINDS}


def details_of(found: list[Found]) -> list[Detail]:
    """Read the details of these reasons, leaving out any that prove not to hold."""
    return [detail for detail in (each.read() for each in found) if detail is not None]
