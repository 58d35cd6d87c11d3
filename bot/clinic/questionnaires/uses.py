"""What depends on one of the clinic's own questionnaires."""

from collections.abc import Iterable
from dataclasses import dataclass

from sqlmodel import col, func, select

from bot.clinic.follow_up import schedules
from bot.clinic.follow_up.protocols import Step
from bot.clinic.interviews.further_questions import Rule
from bot.clinic.results import NOT_A_TRIAL
from bot.clinic.transaction import Work
from bot.instruments.item import Text
from bot.instruments.model import Battery
from bot.store.records import Assignment, Schedule, Sitting


@dataclass(frozen=True)
class Uses:
    """What uses a questionnaire. It names no patient, since an administrator may not see them."""

    requests: int  # that are open
    schedules: int  # that are running
    results: int
    plans: list[Text]
    flows: list[Text]  # batteries, and questionnaires that offer its answers again

    @property
    def will_be_asked(self) -> bool:
        """Whether a request, a schedule, a plan or another flow names it."""
        return bool(self.requests or self.schedules or self.plans or self.flows)

    def __bool__(self) -> bool:
        """Return whether it will be asked or has results."""
        return self.will_be_asked or bool(self.results)


def uses_of(work: Work, flow: str) -> Uses:
    """Return what uses a questionnaire throughout the clinic. Trials do not count."""
    library = work.clinic.library
    items = {each.id for each in library.instrument(flow).items} if flow in library.paths else set()
    flows = [
        each
        for each in map(library.flow, library.paths)
        if (
            flow in each.flows
            if isinstance(each, Battery)
            else each.id != flow and any(item.same_as in items for item in each.items)
        )
    ]
    requests = work.all(select(Assignment.flows).where(Assignment.status == "open"))
    results = select(func.count()).select_from(Sitting).where(Sitting.flow == flow, NOT_A_TRIAL)
    plans = schedules.protocols(work).values()
    return Uses(
        requests=sum(flow in asked for asked in requests),
        schedules=sum(_names(steps, flow) for steps in running_steps(work)),
        results=work.first(results) or 0,
        plans=[plan.title for plan in plans if _names(plan.steps, flow)],
        flows=[each.title for each in flows],
    )


def running_steps(work: Work) -> list[list[Step | Rule]]:
    """Return each running schedule's steps, with those that depend on a result.

    A schedule counts as running until its last request is closed.
    """
    asking = select(Assignment.schedule_id).where(Assignment.status == "open")
    is_running = col(Schedule.next_at).is_not(None) | col(Schedule.id).in_(asking)
    return [
        [*map(Step.model_validate, steps), *map(Rule.model_validate, rules or ())]
        for steps, rules in work.all(select(Schedule.steps, Schedule.rules).where(is_running))
    ]


def _names(steps: Iterable[Step | Rule], flow: str) -> bool:
    """Whether any of these steps asks the questionnaire, or depends on its result."""
    return any(flow in step.flows or (step.when and step.when.flow == flow) for step in steps)
