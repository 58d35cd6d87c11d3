"""`rehabot message`."""

from typing import Annotated

import typer

from bot.cli.common import PatientId, Who, tell, transaction

app = typer.Typer()


@app.command()
def message(
    code: PatientId,
    text: Annotated[str, typer.Argument(metavar="TEXT", help="Shown exactly as it is written.")],
    clinician: Annotated[str, typer.Option(metavar="HANDLE", help="In whose name it is sent.")],
    to: Annotated[Who, typer.Option(help="The patient, or every caregiver.")] = Who.patient,
) -> None:
    """Write to a patient or their caregivers, in their chat."""
    from bot.clinic import people
    from bot.clinic.follow_up import clinician_replies

    with transaction() as work:
        work.actor = people.clinician_called(work, clinician)
        readers = clinician_replies.readers_in_role(
            work, people.patient_called(work, code), to.value
        )
        for reader in readers:
            clinician_replies.send(work, reader, text)
        is_untold = any(reader.pass_on_at == work.now for reader in readers)
    tell(f"The message is in the {to.value}'s chat.")
    if is_untold:
        tell("Rehabot has no way to tell them so. Today, in the console, has a link to pass on.")
