"""`rehabot assign`."""

from typing import Annotated

import typer

from bot.cli.common import Flows, PatientId, Who, tell, transaction

app = typer.Typer()


@app.command()
def assign(
    code: PatientId,
    flows: Flows,
    who: Annotated[Who | None, typer.Option("--as", help="Ask only them.")] = None,
) -> None:
    """Ask a patient, or their caregiver, for answers now."""
    from bot.clinic import assignments, people
    from bot.instruments.item import Role

    role: Role | None = who.value if who else None
    with transaction() as work:
        patient = people.patient_called(work, code)
        assignments.assign(work, patient, flows, role)
        is_asked = assignments.first_to_ask(work, patient, role)
    tell("Assigned." if is_asked else "Assigned. No one is taking part yet, so it will wait.")
