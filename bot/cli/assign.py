"""`rehabot assign`, `assignments` and `unassign`."""

import datetime as dt
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.common import PatientId, Who, tell, transaction
from bot.errors import RefusedError

if TYPE_CHECKING:
    from bot.clinic.transaction import Work
    from bot.instruments.item import Role
    from bot.store.people import Patient

app = typer.Typer()


@app.command()
def assign(
    code: PatientId,
    flows: Annotated[
        list[str] | None, typer.Argument(metavar="FLOW...", help="Such as checkin or phq9.")
    ] = None,
    every: Annotated[str | None, typer.Option(metavar="2w", help="And again: 3d, 2w, 1m.")] = None,
    protocol: Annotated[
        str | None, typer.Option(metavar="NAME", help="Follow a protocol, such as stroke.")
    ] = None,
    discharged: Annotated[
        dt.datetime | None,
        typer.Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The day of discharge."),
    ] = None,
    who: Annotated[Who | None, typer.Option("--as", help="Ask only them.")] = None,
    start: Annotated[
        dt.datetime | None,
        typer.Option(
            formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="Begin on this day, not now."
        ),
    ] = None,
    stroke: Annotated[
        dt.datetime | None,
        typer.Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The day of the stroke."),
    ] = None,
) -> None:
    """Ask a patient, or their caregiver, for answers: now, every so often, or by a protocol."""
    from bot.clinic import people
    from bot.clinic.follow_up import protocol_runs, schedules
    from bot.clinic.patient_dates import date_warnings
    from bot.language import Words

    if protocol and (flows or every or start):
        raise RefusedError(
            "A protocol has its own flows and dates: give no FLOW or --every, and no --start."
        )
    if not protocol and (discharged or stroke or not flows):
        raise RefusedError(
            "Give a FLOW such as checkin, or --protocol NAME with --discharged or --stroke."
        )
    role: Role | None = who.value if who else None
    with transaction() as work:
        patient = people.patient_called(work, code)
        notes = []
        if protocol:
            started = protocol_runs.start_protocol(
                work, patient, protocol, _day(discharged), role, _day(stroke)
            )
            next_on = started.next_on
            notes = started.notes(Words("en"))
        else:
            schedule = schedules.ask(work, patient, flows or [], every, role, _day(start))
            next_on = schedule.next_on if schedule and schedule.next_at else None
        warnings = date_warnings(work, patient) if protocol else []
        note = _waiting_note(work, patient, role)
    for warning in warnings:
        tell(f"Warning: {warning}")
    following = f" Next on {next_on}." if next_on else ""
    tell(f"Assigned.{following}{note}")
    for each in notes:
        tell(each)


def _waiting_note(work: "Work", patient: "Patient", role: "Role | None") -> str:
    """Return a sentence on what becomes of a request if no one is taking part yet, or else ""."""
    from bot.clinic.follow_up import assignments

    first, _others = assignments.whom_to_ask(work, patient, role)
    if not first:
        return " No one is taking part yet, so it will wait."
    if first[0].conversation is None:
        return " No one is taking part yet, so the server sends an invitation, by day."
    return ""


def _day(option: dt.datetime | None) -> dt.date | None:
    """Return the date of an option that Typer parsed as a datetime, or None."""
    return option.date() if option else None


@app.command("assignments")
def list_assignments(code: PatientId) -> None:
    """List what a patient is being asked, and their schedules."""
    from bot.clinic import people
    from bot.clinic.follow_up import assignments, schedules
    from bot.clinic.follow_up.missing_flows import missing_flows
    from bot.language import Words
    from bot.store.records import DAY_NOT_KNOWN

    with transaction(read_only=True) as work:
        patient = people.patient_called(work, code)
        found = [
            f"{'overdue' if each.overdue_at else 'open':9}"
            f"{each.due_at.astimezone(work.zone_of(patient)):%Y-%m-%d}  {', '.join(each.flows)}"
            + (" by a clinician" if each.role == "clinician" else "")
            + (f" ({each.time_point})" if each.time_point else "")
            + (f", but for {', '.join(each.fulfilled)}" if each.fulfilled else "")
            for each in assignments.open_assignments(work, patient)
        ] + [
            (f"{'waiting':9}" if each.next_on >= DAY_NOT_KNOWN else f"{'next':9}{each.next_on}  ")
            + schedules.schedule_words(each, Words("en"))
            for each in schedules.running(work, patient)
        ]
        missing = [flow for flow, ids in missing_flows(work).items() if patient.id in ids]
    if found:
        typer.echo("\n".join(found))
    else:
        tell("Nothing is assigned.")
    for flow in missing:
        tell(f"'{flow}' cannot be asked, because its file is no longer in REHABOT_FLOWS_DIR.")


@app.command()
def unassign(
    code: PatientId,
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]...", help="Flows or protocols. Default: everything."),
    ] = None,
) -> None:
    """Cancel a patient's open requests and schedules."""
    from bot.clinic import people
    from bot.clinic.follow_up import schedules

    with transaction() as work:
        if not schedules.cancel(work, people.patient_called(work, code), names):
            raise RefusedError(f"Nothing to cancel. See: rehabot assignments {code}")
    tell("Cancelled.")
