"""The pages on which an administrator makes plans, and chooses the one for new patients."""

from dataclasses import replace

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.visit import Visit
from bot.clinic import people
from bot.clinic.follow_up import default_plan, plans, schedules
from bot.clinic.follow_up.protocols import Protocol
from bot.clinic.transaction import Work
from bot.clinic.views.plan_calendar import calendar_of
from bot.console.admin import plan_form
from bot.console.admin.plan_form import PlanForm
from bot.console.patients import flow_choices
from bot.errors import RefusedError
from bot.instruments.item import Text
from bot.language import N_

router = APIRouter(prefix="/console/plans")


@router.get("")
def plans_page(visit: Console) -> Response:
    """List every plan, with how many patients are on it, and the choice for new patients."""
    with visit.work(read_only=True) as work:
        people.require_administrator(work)
        every = schedules.protocols(work, with_removed=True).values()
        own = plans.own_plans(work)
        return visit.page(
            "console/plans",
            protocols=every,
            own=own,
            counts={each.id: len(plans.patients_on(work, each)) for each in every},
            earlier={e.id: _count_earlier(work, e) for e in every if e.id in own},
            choices=schedules.protocols(work).values(),
            default=default_plan.default_plan(work),
            flows=flow_choices(work, visit.words),
        )


def _count_earlier(work: Work, protocol: Protocol) -> int:
    """Count the patients who are on an earlier version of this plan."""
    return len(plans.patients_on(work, protocol, only_earlier=True))


@router.post("/default")
def choose_default(visit: Console) -> Response:
    """Choose the plan that new patients start on, or none."""
    with visit.change() as work:
        default_plan.set_default(work, visit.text("default"))
        return visit.done(work, "/console/plans", N_("Saved."))
    return plans_page(visit)


@router.post("/remove")
def remove(visit: Console) -> Response:
    """Take a plan out of the choices, or with `restore` put it back."""
    with visit.change() as work:
        plans.set_removed(work, visit.text("plan"), is_removed=not visit.text("restore"))
        return visit.done(work, "/console/plans", N_("Saved."))
    return plans_page(visit)


@router.post("/move")
def move(visit: Console) -> Response:
    """Move the patients who are on an earlier version of a plan to the latest."""
    with visit.attempt():
        plan_id = visit.text("plan")
        moved = plans.move_to_latest(visit.clinic, visit.actor, plan_id, visit.text("version"))
        with visit.work() as work:
            notice = N_("Patients moved to the new version: {n}.")
            return visit.done(work, "/console/plans", notice, n=moved)
    return plans_page(visit)


@router.get("/edit")
def editor_page(visit: Console, plan: str = "", copy: str = "") -> Response:
    """Show the editor with one of the console's plans, with a copy of any plan, or empty."""
    with visit.work(read_only=True) as work:
        people.require_administrator(work)
        known = schedules.protocols(work, with_removed=True)
        own = plans.own_plans(work).get(plan)
        source = known.get(plan or copy)
        _ = visit.words
        form = PlanForm.of(source, _) if source else PlanForm()
        if source and not own:
            form = replace(form, title=_("{name} (copy)", name=form.title), other_title="")
        if "title" in visit.form:  # it was kept while the session had lapsed
            return _editor_as_sent(visit, work)
        return _editor(visit, work, form, own.id if own else "", own.revision if own else 0, source)


@router.post("/edit")
def save(visit: Console) -> Response:
    """Save the plan, or show it again unsaved: with room for another row, or with its calendar."""
    form = PlanForm.sent_in(visit)
    with visit.change() as work:
        people.require_administrator(work)
        if visit.text("do") == "preview":
            form.checked_steps(work)
        elif visit.text("do") != "add":
            title = form.checked_title(visit.words.language)
            steps = form.checked_steps(work)
            plan_id = visit.text("plan")
            if plan_id:
                plans.change_plan(work, plan_id, visit.number("revision"), title, steps)
            else:
                plan_id = plans.add_plan(work, title, steps)
            return visit.done(work, f"/console/plans/edit?plan={plan_id}", N_("Saved."))
    with visit.work(read_only=True) as work:
        people.require_administrator(work)
        return _editor_as_sent(visit, work)


def _editor_as_sent(visit: Visit, work: Work) -> Response:
    """Show the editor with what was sent, and its calendar if its steps are in order."""
    form = PlanForm.sent_in(visit)
    try:
        steps = tuple(form.checked_steps(work))
    except RefusedError:
        shown = None
    else:
        shown = Protocol(id="unsaved", title=Text(en="-", zh="-"), steps=steps)
    return _editor(visit, work, form, visit.text("plan"), visit.number("revision"), shown)


def _editor(
    visit: Visit, work: Work, form: PlanForm, plan_id: str, revision: int, shown: Protocol | None
) -> Response:
    """Render the editor, with the calendar of `shown`.

    If someone else has saved meanwhile, their version is shown too, and the next save replaces it.
    """
    own = plans.own_plans(work).get(plan_id)
    saved = Protocol.model_validate(own.definition) if own else None
    is_overtaken = isinstance(visit.refusal, plans.ChangedMeanwhileError)
    library = work.clinic.library
    return visit.page(
        "console/plan_editor",
        form=form,
        blank=plan_form.Row(),
        plan_id=plan_id,
        revision=own.revision if own and is_overtaken else revision,
        saved=saved,
        is_overtaken=is_overtaken,
        is_unsaved="title" in visit.form,
        earlier=_count_earlier(work, saved) if saved else 0,
        shown=shown,
        calendar=calendar_of(work, shown) if shown else None,
        flows=flow_choices(work, visit.words),
        instruments=library.instruments(library.paths),
        limits={
            "rows": plan_form.MAX_ROWS,
            "points": plan_form.MAX_POINTS,
            "name": plan_form.MAX_TITLE,
            "years": plan_form.MAX_YEARS,
        },
    )
