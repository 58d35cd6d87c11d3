"""Everything that happens because time has passed. Each timer is a column, so none is lost."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from sqlalchemy import bindparam, exists, or_
from sqlalchemy.exc import OperationalError
from sqlmodel import select

from bot.clinic.accounts.absence import begin_absence, end_absence
from bot.clinic.accounts.sessions import expire_session
from bot.clinic.attention.alerts import repeat_alert
from bot.clinic.attention.summaries import report_conversation
from bot.clinic.attention.waiting_messages import escalate
from bot.clinic.background.pruning import prune
from bot.clinic.follow_up import digest, fulfilment, reminders, schedules
from bot.clinic.interviews import further_questions
from bot.clinic.interviews.turns import hold_conversation, nudge
from bot.clinic.results import compare_when_due
from bot.clinic.transaction import Clinic, Work
from bot.conversation.events import Nudge
from bot.store.access import WebSession
from bot.store.people import Clinician, Conversation
from bot.store.records import Alert, Assignment, Interview, Note, Schedule

log = logging.getLogger(__name__)

_BATCH = 200  # for each timer in one round, so that a backlog never holds up an alert


@dataclass(frozen=True)
class Timer:
    column: Any  # when a row is due
    # Must lock the row and check again that it is due, since another worker may have seen it too.
    fire: Callable[[Work, int], None]
    gives_way: bool = False  # to Today, because thousands may fall due together


def _expire(work: Work, conversation_id: int) -> None:
    """Lock a conversation and, if its deadline has passed, run a turn with the "expired" event."""
    conversation = work.get(Conversation, conversation_id)
    hold_conversation(work, conversation)
    if conversation.expires_at and conversation.expires_at <= work.now:
        nudge(work, conversation, Nudge("expired"))


def _report_idle(work: Work, conversation_id: int) -> None:
    """Lock a conversation and, if its report is still due, send that to the clinician."""
    conversation = work.get(Conversation, conversation_id)
    hold_conversation(work, conversation)
    if conversation.report_at and conversation.report_at <= work.now:
        if conversation.interview_id:
            further_questions.ask_after(work, work.get(Interview, conversation.interview_id))
        report_conversation(work, conversation)


TIMERS = [
    Timer(Alert.repeat_at, repeat_alert),
    Timer(Clinician.back_at, end_absence),
    Timer(Clinician.leaves_at, begin_absence),
    Timer(Conversation.expires_at, _expire),
    Timer(Conversation.report_at, _report_idle),
    Timer(Note.escalate_at, escalate),
    Timer(WebSession.expires_at, expire_session),
    Timer(Assignment.retract_at, reminders.retract),
    Timer(Assignment.settle_at, fulfilment.settle_patient_of, gives_way=True),
    Timer(Schedule.next_at, partial(schedules.follow_up, Schedule), gives_way=True),
    Timer(Assignment.prompt_at, partial(schedules.follow_up, Assignment), gives_way=True),
    Timer(Interview.remind_at, reminders.remind_half_done),
    Timer(Interview.digest_at, partial(digest.send_digest, Interview)),
    Timer(Assignment.digest_at, partial(digest.send_digest, Assignment)),
    Timer(Interview.compare_at, compare_when_due, gives_way=True),
]
_ANY_DUE = select(or_(*(exists().where(timer.column <= bindparam("now")) for timer in TIMERS)))


def run_timers(clinic: Clinic) -> int:
    """Fire the due timers, each in its own transaction, prune old rows, and return how many fired.

    A timer that raises is logged and skipped, unless the database itself has failed.
    """
    count = 0
    gave_way = False
    with clinic.work(read_only=True) as work:
        [is_any_due] = work.all(_ANY_DUE, now=work.now)  # most rounds need only this query
    for timer in TIMERS if is_any_due else ():
        table = timer.column.class_
        with clinic.work(read_only=True) as work:
            due = select(table.id).where(timer.column <= work.now).order_by(timer.column)
            ids = work.all(due.limit(_BATCH))
        for row_id in ids:
            if timer.gives_way and clinic.right_of_way.must_give_way:
                gave_way = True
                break
            try:
                with clinic.work() as work:
                    timer.fire(work, row_id)
                count += 1
            except OperationalError:
                raise
            except Exception as error:  # noqa: BLE001  One patient's trouble must not stop the rest.
                log.error(
                    "The timer of %s %d failed: %s", table.__name__, row_id, type(error).__name__
                )
    clinic.right_of_way.end_round(gave_way=gave_way)
    prune(clinic)
    return count
