"""What depends on one of the clinic's own questionnaires."""

from dataclasses import dataclass

from sqlmodel import col, func, select

from bot.clinic.follow_up import schedules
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
        return bool(self.requests or self.schedules or self.plans or self.flows)

    def __bool__(self) -> bool:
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
    running = work.all(select(Schedule.steps).where(col(Schedule.next_at).is_not(None)))
    results = select(func.count()).select_from(Sitting).where(Sitting.flow == flow, NOT_A_TRIAL)
    plans = schedules.protocols(work).values()
    return Uses(
        requests=sum(flow in asked for asked in requests),
        schedules=sum(any(flow in step["flows"] for step in steps) for steps in running),
        results=work.first(results) or 0,
        plans=[plan.title for plan in plans if any(flow in step.flows for step in plan.steps)],
        flows=[each.title for each in flows],
    )
