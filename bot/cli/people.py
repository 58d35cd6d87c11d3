"""`rehabot clinician add`, `patient add` and `invite`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.common import AsJson, Lang, PatientId, Who, clinic, language_or, tell, transaction

if TYPE_CHECKING:
    from bot.clinic.invitations import Invited
    from bot.clinic.work import Clinic

app = typer.Typer()
clinicians = typer.Typer(help="Manage clinicians.", no_args_is_help=True)
patients = typer.Typer(help="Manage patients.", no_args_is_help=True)
app.add_typer(clinicians, name="clinician")
app.add_typer(patients, name="patient")

Handle = Annotated[str, typer.Argument(metavar="HANDLE", help="A short name to sign in with.")]
Name = Annotated[str, typer.Option(help="The name to show.")]


@clinicians.command("add")
def add_clinician(
    handle: Handle,
    lang: Lang = None,
    name: Name = "",
    admin: Annotated[bool, typer.Option("--admin", help="Make them an administrator.")] = False,
    as_json: AsJson = False,
) -> None:
    """Add a clinician, and print the invitation that links their Telegram."""
    from bot.clinic import invitations, people

    with _inviting().work() as work:
        language = language_or(lang, work.settings.language)
        clinician = people.add_clinician(work, handle, language, name, is_admin=admin)
        invited = invitations.invite_clinician(work, clinician)
    _print(invited, as_json=as_json)


@clinicians.command("invite")
def invite_clinician(handle: Handle, as_json: AsJson = False) -> None:
    """Print a new invitation that links a clinician's Telegram."""
    from bot.clinic import invitations, people

    with _inviting().work() as work:
        invited = invitations.invite_clinician(work, people.clinician_called(work, handle))
    _print(invited, as_json=as_json)


@patients.command("add")
def add_patient(
    code: PatientId,
    clinician: Annotated[str, typer.Option(metavar="HANDLE", help="Who gets the results.")],
    lang: Lang = None,
    name: Name = "",
    timezone: Annotated[str | None, typer.Option(help="If not the clinic's.")] = None,
) -> None:
    """Enrol a patient."""
    from bot.clinic import people

    with transaction() as work:
        own, language = (
            people.clinician_called(work, clinician),
            language_or(lang, work.settings.language),
        )
        patient = people.enrol(work, code, own, language, name, timezone=timezone)
    tell(f"Enrolled {patient.code}. Next: rehabot invite {patient.code}")


@app.command()
def invite(
    code: PatientId,
    who: Annotated[Who, typer.Option("--as", help="Whom it is for.")] = Who.patient,
    as_json: AsJson = False,
    qr: Annotated[Path | None, typer.Option(help="Also save its QR code as this PNG.")] = None,
) -> None:
    """Print a single-use invitation for a patient or one of their caregivers."""
    from bot.clinic import invitations, people

    with _inviting().work() as work:
        invited = invitations.invite(work, people.patient_called(work, code), who.value)
        if qr:
            qr.write_bytes(invitations.qr_code(invited.telegram_link or invited.web_link or ""))
    _print(invited, as_json=as_json)


def _inviting() -> "Clinic":
    return clinic()


def _print(invited: "Invited", *, as_json: bool) -> None:
    links = {"telegram_link": invited.telegram_link, "web_link": invited.web_link}
    if as_json:
        expiry = invited.expires_at.isoformat(timespec="seconds")
        typer.echo(json.dumps({"code": invited.code, **links, "expires_at": expiry}))
        return
    for label, value in zip(
        ("Code", "Telegram", "Web"), (invited.code, *links.values()), strict=True
    ):
        if value:
            typer.echo(f"{label + ':':10}{value}")
    if (link := invited.telegram_link or invited.web_link) and sys.stdout.isatty():
        import segno

        segno.make_qr(link).terminal(compact=True)
    tell(f"It works once, until {invited.expires_at.astimezone():%Y-%m-%d %H:%M}.")
