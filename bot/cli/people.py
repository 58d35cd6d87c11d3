"""`rehabot clinician`, `patient` and `invite`."""

import datetime as dt
import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.common import (
    AsJson,
    Lang,
    PatientId,
    Who,
    clinic,
    language_or,
    tell,
    tell_similar,
    transaction,
)
from bot.errors import RefusedError

if TYPE_CHECKING:
    from bot.clinic.transaction import Clinic, Work
    from bot.links import Invited
    from bot.store.people import Clinician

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
    observer: Annotated[
        bool, typer.Option("--observer", help="Only outcomes' figures; prints a password link.")
    ] = False,
) -> None:
    """Add a clinician, and print the invitation that links their Telegram."""
    from bot.clinic import people
    from bot.clinic.accounts import passwords
    from bot.clinic.follow_up import invitations

    if observer:  # who has no use for Telegram
        with transaction() as work:
            language = language_or(lang, work.settings.language)
            added = people.add_clinician(
                work, handle, language, name, is_admin=admin, is_observer=True
            )
            link = passwords.password_link(work, added)
        tell(f"This link sets their password. It works once, for {passwords.LINK_HOURS} hours.")
        as_invitation = {"code": None, "telegram_link": None, "web_link": link}
        typer.echo(json.dumps(as_invitation) if as_json else link)
        return
    with _clinic_with_bot_name().work() as work:
        language = language_or(lang, work.settings.language)
        clinician = people.add_clinician(work, handle, language, name, is_admin=admin)
        invited = invitations.invite_clinician(work, clinician)
    _print(invited, work.settings.zone, as_json=as_json)


@clinicians.command("invite")
def invite_clinician(handle: Handle, as_json: AsJson = False) -> None:
    """Print a new invitation that links a clinician's Telegram."""
    from bot.clinic import people
    from bot.clinic.follow_up import invitations

    with _clinic_with_bot_name().work() as work:
        invited = invitations.invite_clinician(work, people.colleague_called(work, handle))
    _print(invited, work.settings.zone, as_json=as_json)


@clinicians.command("set")
def set_preferences(
    handle: Handle,
    notify: Annotated[
        str | None, typer.Option(metavar="URL", help="E-mail, a robot or Apprise; '' removes it.")
    ] = None,
    notify_details: Annotated[
        bool | None, typer.Option(help="Send names and results to that address.")
    ] = None,
    telegram_details: Annotated[
        bool | None, typer.Option(help="Send names and results to Telegram.")
    ] = None,
    digest: Annotated[bool | None, typer.Option(help="Routine results once a day.")] = None,
    backup: Annotated[
        str | None, typer.Option(metavar="HANDLE", help="Who gets escalated alerts; '' for none.")
    ] = None,
    away_until: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="Their last day away; '' ends it.")
    ] = None,
    cover: Annotated[
        str | None, typer.Option(metavar="HANDLE", help="Who gets everything meanwhile.")
    ] = None,
    phone: Annotated[
        str | None, typer.Option(help="A mobile number for alerts by text message; '' removes it.")
    ] = None,
    away_from: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="Their first day away, if not today.")
    ] = None,
) -> None:
    """Change how a clinician is told of results and alerts, and show their settings."""
    from bot.channels.notify.addresses import checked_address
    from bot.clinic import people
    from bot.clinic.accounts import absence, preferences
    from bot.clinic.outbox.addresses import is_reachable
    from bot.store.people import Clinician

    notify = notify and checked_address(notify)  # slow, so before the transaction
    with transaction() as work:
        clinician = people.clinician_called(work, handle)
        preferences.set_preferences(
            work,
            clinician,
            notify_url=notify,
            details_in_notifications=notify_details,
            details_in_telegram=telegram_details,
            digest=digest,
            backup=backup,
            phone=phone,
        )
        _change_absence(work, clinician, away_from, away_until, cover)
        away = absence.absence_of(work, clinician)
        begun = replace(work, now=clinician.leaves_at or work.now)
        line = people.line_of_cover(begun, clinician)
        shown = {
            "notify": clinician.notify_url and _kind_of(clinician.notify_url),
            "phone": clinician.phone,
            "notify-details": clinician.details_in_notifications,
            "telegram-details": clinician.details_in_telegram,
            "digest": clinician.digest,
            "backup": clinician.backup_id and work.get(Clinician, clinician.backup_id).handle,
            "away-from": away and away.first_day,
            "away-until": away and away.last_day,
            "cover": " > ".join(each.handle for each in line[1:]),
        }
        if line[1:] and not is_reachable(work, line[-1]):
            tell("Nothing reaches the cover but the console, so alerts are escalated at once.")
    for name, value in shown.items():
        typer.echo(f"{name:18}{'on' if value is True else value or 'off'}")


def _change_absence(
    work: "Work",
    clinician: "Clinician",
    away_from: str | None,
    away_until: str | None,
    cover: str | None,
) -> None:
    """Begin or change an absence, keeping what is not given. An empty last day or cover ends it."""
    from bot.clinic.accounts import absence
    from bot.store.people import Clinician

    if away_until == "" or cover == "":
        absence.come_back(work, clinician)
    elif away_from or away_until or cover:
        away = absence.absence_of(work, clinician)
        first = _day(away_from) if away_from else (away.first_day if away else None)
        until = _day(away_until) if away_until else (away.last_day if away else None)
        usual = clinician.cover_id or clinician.backup_id
        cover = cover or (work.get(Clinician, usual).handle if usual else "")
        absence.go_away(work, clinician, until, cover, first)


def _day(text: str) -> dt.date:
    """Parse an option's ISO date, or refuse it."""
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise RefusedError("Write the date like 2026-03-05.") from None


def _kind_of(address: str) -> str:
    """Name the kind of a notification address, without its secret part."""
    scheme, has_scheme, _secret = address.partition("://")
    return f"{scheme}://..." if has_scheme else "e-mail"


@clinicians.command("test")
def try_routes(handle: Handle) -> None:
    """Send a clinician a test by each of their contact methods, and say what happened."""
    from bot.channels import route_trial
    from bot.clinic import people

    with transaction() as work:
        clinician = people.clinician_called(work, handle)
        person = route_trial.begin(work, clinician)
    tried = route_trial.try_routes(work.clinic, clinician, person)
    for each in tried:
        has_failed = each.cause and not each.is_unconfirmed
        typer.echo(f"{each.route}: {'FAILED: ' if has_failed else ''}{each.cause or 'sent'}")
    if not tried:
        raise RefusedError(
            f"{handle} has no contact method. Run: rehabot clinician set {handle} --notify URL"
        )
    if all(each.cause and not each.is_unconfirmed for each in tried):
        raise RefusedError(f"No contact method works, so no alert can reach {handle}.")


@patients.command("merge")
def merge_patients(
    code: Annotated[str, typer.Argument(metavar="ID", help="The record that is kept.")],
    other: Annotated[
        str, typer.Argument(metavar="OTHER", help="The record that is moved into it.")
    ],
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask first.")] = False,
) -> None:
    """Make two records of one person into one. This cannot be undone."""
    from bot.clinic import people
    from bot.clinic.accounts import merged_details, merging
    from bot.language import Words

    with transaction(read_only=True) as work:
        kept, moved = (people.patient_called(work, each) for each in (code, other))
        merging.check(kept, moved)
    if not yes and not sys.stdin.isatty():
        raise RefusedError("Merging cannot be undone. To go ahead, add --yes.")
    if not yes:
        typer.confirm(f"Move all of {moved.title} into {kept.title}?", abort=True, err=True)
    with transaction() as work:
        merged = merging.merge(work, kept.id, moved.id)
        differing = merged_details.other_values(work, merged, Words("en"))
    tell(f"Merged. {moved.code} is now a former ID of {kept.code}.")
    if labels := ", ".join(dict.fromkeys(each.label for each in differing)):
        tell(f"These differed, and the patient's page shows both values: {labels}.")


@patients.command("erase")
def erase_patient(
    code: PatientId,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask first.")] = False,
) -> None:
    """Erase a patient and all that is held about them, for good."""
    from bot.clinic import people
    from bot.clinic.accounts import erasure, erasure_preview

    with transaction(read_only=True) as work:
        patient = people.patient_called(work, code)
        title = patient.title
        alerts = len(erasure_preview.open_alerts(work, patient))
    if alerts:
        tell(f"Open alerts: {alerts}. Once they are erased, no one will be reminded of them.")
    if not yes and not sys.stdin.isatty():
        raise RefusedError("Erasing cannot be undone. To go ahead, add --yes.")
    if not yes:
        typer.confirm(f"Erase {title} for good?", abort=True, err=True)
    with transaction() as work:
        erasure.erase(work, code)
    tell("Erased. Earlier backups and exports, and Telegram's own chats, still hold their copies.")


@patients.command("add")
def add_patient(
    code: PatientId,
    clinician: Annotated[str, typer.Option(metavar="HANDLE", help="Who gets the results.")],
    lang: Lang = None,
    name: Name = "",
    timezone: Annotated[str | None, typer.Option(help="If not the clinic's.")] = None,
    phone: Annotated[str, typer.Option(help="The number to ring after an alert.")] = "",
    email: Annotated[str, typer.Option(help="Their e-mail address.")] = "",
) -> None:
    """Enrol a patient, and start the clinic's default plan if it has one."""
    from bot.clinic import people
    from bot.clinic.accounts import contact_details, similar_ids
    from bot.clinic.follow_up.default_plan import start_default

    with transaction() as work:
        own = people.clinician_called(work, clinician)
        language = language_or(lang, work.settings.language)
        patient = people.enrol(work, code, own, language, name, timezone=timezone)
        contact_details.set_details(work, patient, phone=phone, email=email)
        plan = start_default(work, patient)
        similar = similar_ids.similar_pairs(work, [patient.code])
    tell_similar(similar)
    if plan:
        tell(f"Started the default plan, {plan.id}.")
    tell(f"Enrolled {patient.code}. Next: rehabot invite {patient.code}")


@patients.command("died")
def record_death(
    code: PatientId,
    on: Annotated[
        dt.datetime | None, typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help="If not today.")
    ] = None,
    undo: Annotated[bool, typer.Option("--undo", help="It was recorded by mistake.")] = False,
) -> None:
    """Record a death, which stops all questions and messages."""
    from bot.clinic import people
    from bot.clinic.accounts import deaths
    from bot.clinic.patient_dates import date_warnings

    with transaction() as work:
        patient = people.patient_called(work, code)
        if undo:
            deaths.undo_death(work, patient)
        else:
            deaths.record_death(work, patient, on.date() if on else None)
        warnings = date_warnings(work, patient)
    for warning in warnings:
        tell(f"Warning: {warning}")
    if undo:
        tell("Undone. Requests and invitations that were open must be made again.")
    else:
        tell(f"Recorded. If it is a mistake, run: rehabot patient died {patient.code} --undo")


@app.command()
def invite(
    code: PatientId,
    who: Annotated[Who, typer.Option("--as", help="Whom it is for.")] = Who.patient,
    as_json: AsJson = False,
    qr: Annotated[Path | None, typer.Option(help="Also save its QR code as this PNG.")] = None,
    send: Annotated[
        bool, typer.Option("--send", help="Send it to the number or address on file.")
    ] = False,
) -> None:
    """Print a single-use invitation for a patient or one of their caregivers."""
    from bot.clinic import people
    from bot.clinic.follow_up import invitation_messages, invitations

    with _clinic_with_bot_name().work() as work:
        patient = people.patient_called(work, code)
        sent = invitation_messages.send_to_all(work, patient, who.value) if send else []
        invited = sent[0] if sent else invitations.invite(work, patient, who.value)
        if qr:
            qr.write_bytes(invitations.qr_code(invited.telegram_link or invited.web_link or ""))
    for each in sent or [invited]:
        _print(each, work.settings.zone, as_json=as_json)
    if sent:
        tell("`rehabot serve` will send it, outside the quiet hours.")


def _clinic_with_bot_name() -> "Clinic":
    """Open the clinic, first fetching and storing the Telegram bot's name if it is not yet known.

    If Telegram does not answer, a warning is printed and the clinic is returned all the same.
    """
    from bot.channels.telegram.channel import bot_username, remember_bot

    opened = clinic()
    with opened.work(read_only=True) as work:
        if bot_username(work) or not work.settings.telegram_bot_token:
            return opened
    from bot.channels.telegram.client import CallError, fetch_username

    try:
        username = fetch_username(opened.settings)
    except CallError as error:
        tell(f"There is no Telegram link ({error}). Sending /start CODE to the bot does the same.")
    else:
        with opened.work() as work:
            remember_bot(work, username)
    return opened


def _print(invited: "Invited", zone: dt.tzinfo, *, as_json: bool) -> None:
    """Print an invitation's code and links, with a QR code on a terminal."""
    links = {"telegram_link": invited.telegram_link, "web_link": invited.web_link}
    if as_json:
        expiry = invited.expires_at.isoformat(timespec="seconds")
        typer.echo(json.dumps({"code": invited.code, **links, "expires_at": expiry}))
        return
    shown = {"Code": invited.code, "Telegram": invited.telegram_link, "Web": invited.web_link}
    for label, value in shown.items():
        if value:
            typer.echo(f"{label + ':':10}{value}")
    if (link := invited.telegram_link or invited.web_link) and sys.stdout.isatty():
        import segno

        segno.make_qr(link).terminal(compact=True)
    tell(f"It works once, until {invited.expires_at.astimezone(zone):%Y-%m-%d %H:%M}.")
