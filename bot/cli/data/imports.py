"""`rehabot import roster` and `import forms`."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bot.cli.common import clinic, tell, tell_similar
from bot.cli.data.files import Encoding, File, Flow, Sheet, opened, tell_left_out
from bot.cli.data.table_options import (
    ByPosition,
    Columns,
    Forget,
    HeaderRow,
    ItemOrder,
    Labels,
    Missing,
    choices_of,
)
from bot.errors import RefusedError

if TYPE_CHECKING:
    from bot.clinic.data.imports import Imported
    from bot.spreadsheets.choices import Understood

app = typer.Typer(name="import", help="Import patients or paper forms.", no_args_is_help=True)


class Order(StrEnum):
    dmy = "dmy"
    mdy = "mdy"


class Plan(StrEnum):
    keep = "keep"
    restart = "restart"
    stop = "stop"


_OF_PLANS = {
    Plan.keep: "No running plan is changed. To change them, use --on-readmission restart or stop.",
    Plan.restart: "Their running plans start again from the new stay.",
    Plan.stop: "Their running plans stop.",
}

DryRun = Annotated[
    bool, typer.Option("--dry-run", help="Show how the file is read, and store nothing.")
]
SkipWrong = Annotated[
    bool, typer.Option("--skip-wrong", help="Store the right rows, and name each of the others.")
]
Dates = Annotated[Order | None, typer.Option(help="Whether 01/02/2026 has the day or month first.")]


@app.command()
def roster(
    file: File,
    clinician: Annotated[str, typer.Option(metavar="HANDLE", help="For rows that name none.")] = "",
    dry_run: DryRun = False,
    dates: Dates = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    column: Columns = None,
    header_row: HeaderRow = None,
    forget: Forget = False,
    field: Annotated[
        list[str] | None,
        typer.Option(metavar="HEADING", help="Keep this column as a field. Repeatable."),
    ] = None,
    on_readmission: Annotated[
        Plan, typer.Option(help="What becomes of the plan of a patient with a later stay.")
    ] = Plan.keep,
    skip_wrong: SkipWrong = False,
    start_plan: Annotated[
        bool, typer.Option("--start-plan", help="Start the new patients on the default plan.")
    ] = False,
) -> None:
    """Enrol the patients of a table. A wrong row refuses them all, unless it is skipped."""
    from bot.clinic.data.roster import import_roster
    from bot.clinic.follow_up.default_plan import start_for_imported

    plan_id = _default_plan_id() if start_plan else ""
    settled: dict[str, Any] = {"previewed": dry_run, "header_row": header_row, "forget": forget}
    settled["choices"] = choices_of(column)
    settled["skip_wrong"] = skip_wrong
    with opened(file, encoding, sheet, dates.value if dates else None, **settled) as upload:
        imported = import_roster(
            clinic(),
            None,
            upload,
            clinician=clinician,
            dry_run=dry_run,
            keep=field or (),
            plan=on_readmission.value,
        )
    _tell_skipped(upload.understood)
    _report(imported, "patient", dry_run=dry_run)
    if plan_id and dry_run:
        tell(f"Patients who would start {plan_id}, and be contacted: {imported.new_living}.")
    elif plan_id:
        started = start_for_imported(clinic(), None, imported.added_ids, plan_id)
        tell(f"Patients started on {plan_id}: {started}.")
    if imported.fields:
        tell(f"Columns kept as fields: {', '.join(imported.fields)}.")
    if imported.updated:
        tell(f"Enrolled patients whose stays or fields change: {imported.updated}.")
    if imported.readmitted:
        tell(f"Readmitted to hospital: {', '.join(imported.readmitted)}.")
        tell(_OF_PLANS[on_readmission])


def _default_plan_id() -> str:
    """Return the id of the plan for new patients, or refuse if there is none."""
    from bot.clinic.follow_up.default_plan import default_plan

    with clinic().work(read_only=True) as work:
        plan = default_plan(work)
    if plan is None:
        raise RefusedError("There is no default plan. Choose one in the console, under Plans.")
    return plan.id


@app.command()
def forms(
    flow: Flow,
    file: File,
    dry_run: DryRun = False,
    dates: Dates = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    column: Columns = None,
    label: Labels = None,
    missing: Missing = None,
    by_position: ByPosition = None,
    order: ItemOrder = None,
    header_row: HeaderRow = None,
    forget: Forget = False,
    skip_wrong: SkipWrong = False,
) -> None:
    """Store dated paper forms. A wrong row refuses them all, unless skipped. No one is paged."""
    from bot.clinic.data.paper_forms import import_forms

    settled: dict[str, Any] = {"previewed": dry_run, "header_row": header_row, "forget": forget}
    settled["choices"] = choices_of(column, label, missing, by_position, order)
    settled["skip_wrong"] = skip_wrong
    with opened(file, encoding, sheet, dates.value if dates else None, **settled) as upload:
        imported = import_forms(clinic(), None, flow, upload, dry_run=dry_run)
    _tell_skipped(upload.understood)
    _report(imported, "form", dry_run=dry_run)


def _tell_skipped(understood: "Understood") -> None:
    """Print what is wrong with each row that was skipped, and how many there are."""
    for _number, faults in sorted(understood.faults.items()):
        for fault in faults:
            tell(f"Skipped: {fault}")
    if understood.skipped:
        tell(f"Rows skipped as wrong: {len(understood.skipped)}.")


def _report(imported: "Imported", thing: str, *, dry_run: bool) -> None:
    """Print what an import stored, or would store, and what it left out or warns of."""
    tell_left_out(imported.left_out)
    tell_similar(imported.similar)
    if imported.unread:
        tell(f"Columns not read: {', '.join(imported.unread)}.")
    verb = "Dry run: would import" if dry_run else "Imported"
    plural = "" if imported.new == 1 else "s"
    tell(f"{verb} {imported.new} {thing}{plural}; {imported.known} already there.")
    if imported.completed:
        tell(f"Of those, {imported.completed} gain contact details that were blank.")
    if imported.deaths:
        recorded = "to record" if dry_run else "recorded"
        tell(f"Deaths {recorded}: {imported.deaths}. No message goes to them or their families.")
    if imported.urgent:
        tell(
            f"Forms with an urgent answer, such as PHQ-9 item 9: {imported.urgent}. "
            "No one is paged: review them among the open alerts."
        )
