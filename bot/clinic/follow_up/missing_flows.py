"""Flows that are still to be asked, though the clinic has removed their files."""

from collections import defaultdict

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.editions import missing_among
from bot.clinic.follow_up.protocols import Step
from bot.clinic.transaction import Work
from bot.store.records import Assignment, Schedule


def missing_flows(work: Work) -> dict[str, list[int]]:
    """Return each missing flow with the ids of the actor's patients who are still to get it."""
    is_theirs = people.caseload(work)
    found = defaultdict[str, set[int]](set)
    requests = select(col(Assignment.patient_id), col(Assignment.flows)).where(
        Assignment.status == "open", is_theirs(Assignment.patient_id)
    )
    for patient_id, flows in work.session.exec(requests):
        for flow in missing_among(work, flows):
            found[flow].add(patient_id)
    schedules = select(
        col(Schedule.patient_id),
        col(Schedule.steps),
        col(Schedule.starts_on),
        col(Schedule.next_on),
    )
    schedules = schedules.where(col(Schedule.next_at).is_not(None), is_theirs(Schedule.patient_id))
    for patient_id, steps, start, next_on in work.session.exec(schedules):
        for step in steps:
            for flow in missing_among(work, step["flows"]):
                if any(each.day >= next_on for each in Step(**step).occurrences(start)):
                    found[flow].add(patient_id)
    return {flow: sorted(found[flow]) for flow in sorted(found)}
