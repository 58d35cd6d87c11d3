"""The checks of `rehabot doctor`. No finding quotes a secret or names a patient."""

import datetime as dt
import difflib
import os
import shutil
import stat
import urllib.request
from collections import Counter
from collections.abc import Iterator
from http.client import HTTPException
from pathlib import Path
from urllib.parse import urlsplit

from dotenv import dotenv_values
from sqlalchemy import Engine, text
from sqlalchemy.exc import DBAPIError
from sqlmodel import col, select

from bot.app import WiredClinic, backup_schedule, heartbeat
from bot.channels.deadlines import call_within
from bot.channels.notify.addresses import NO_PERSON, is_email, reaches_a_person
from bot.channels.telegram import hearing
from bot.channels.transcriber import transcription_fault
from bot.channels.wiring import Finding, wired_channels
from bot.clinic.background import health
from bot.clinic.editions import instrument_of
from bot.clinic.follow_up.missing_flows import missing_flows
from bot.clinic.follow_up.protocols import all_protocols
from bot.clinic.transaction import Work
from bot.conversation.risk.phrases import RiskPhrases
from bot.errors import RefusedError
from bot.instruments.comparable import same_scale
from bot.instruments.loader import Library
from bot.settings import Settings, load_settings
from bot.speech import installing
from bot.store.database import database_cause, open_database
from bot.store.old_sqlite import require_usable_sqlite
from bot.store.people import Clinician, Patient
from bot.store.records import Sitting

_LOW_DISK = 500_000_000
_ANSWER_SECONDS = 5
_STUCK = 600  # seconds
_START = "Start `rehabot serve`; if it runs, its log gives the cause."
_WEEK = dt.timedelta(days=7)
# Libraries read these from the environment alone.
_SYSTEM_NAMES = {"HTTP_PROXY", "HTTPS_PROXY", "ALL_PROXY", "NO_PROXY", "TZ", "TMPDIR"}
_SYSTEM_NAMES |= {"SSL_CERT_FILE", "SSL_CERT_DIR", "REQUESTS_CA_BUNDLE", "PGPASSWORD"}


def examine() -> Iterator[Finding]:
    """Run the checks of `rehabot doctor`, and yield what each finds."""
    try:
        settings = load_settings()
    except RefusedError as error:
        yield Finding("FAULT", "Settings", str(error), "Each is explained in .env.example.")
        return
    yield from list(_names()) or [Finding("ok", "Settings", "all are understood")]
    flows = _flows(settings)
    yield flows
    yield _region(settings)
    yield _telegram(settings)
    yield _public_address(settings)
    yield _speech(settings)
    try:
        require_usable_sqlite()
    except RefusedError as error:
        # A clinic on PostgreSQL needs it too, since a backup is a SQLite file.
        yield Finding("FAULT", "SQLite", str(error), "See docs/operator/deployment.md.")
        if settings.database_url.get_secret_value().startswith("sqlite"):
            return
    try:
        engine = open_database(settings.database_url.get_secret_value())
        yield from _database(engine)
        flows_dir = settings.flows_dir if flows.grade == "ok" else None
        clinic = WiredClinic(settings.model_copy(update={"flows_dir": flows_dir}), engine)
        with clinic.work(read_only=True) as work:
            yield from _flows_in_use(work) if flows.grade == "ok" else ()
            yield from _hearing(work)
            for channel in wired_channels(clinic, also_off=True):
                yield from channel.findings(work)
            yield from _addresses(work)
            yield from _clinicians(work)
            yield from list(_deliveries(work)) or [Finding("ok", "Deliveries", "nothing is stuck")]
            yield from heartbeat.findings(work)
            yield from backup_schedule.findings(work)
        engine.dispose()
    except (RefusedError, DBAPIError) as error:
        fix = "Check DATABASE_URL, and that this user may write there; or restore a backup."
        yield Finding("FAULT", "Database", database_cause(error), fix)


def _names() -> Iterator[Finding]:
    """Report settings that are misspelt or ignored, and a `.env` that others can read."""
    known = [
        (name if field.validation_alias else f"rehabot_{name}").upper()
        for name, field in Settings.model_fields.items()
    ]
    in_file = dotenv_values(".env", encoding="utf-8-sig")
    ours = [name for name in os.environ if name.upper().startswith(("REHABOT_", "TELEGRAM_"))]
    for name in sorted({name.upper() for name in (*ours, *in_file)} - set(known)):
        if meant := difflib.get_close_matches(name, known, 1, 0.75):
            yield Finding("FAULT", "Settings", f"{name} is ignored", f"Did you mean {meant[0]}?")
        elif name.startswith("REHABOT_"):
            yield Finding("warn", "Settings", f"{name} is ignored", "See .env.example.")
    for name in sorted(set(in_file) - set(os.environ)):
        if name.upper() in _SYSTEM_NAMES:
            fix = "Set it in the server's environment, such as its systemd unit."
            yield Finding("warn", "Settings", f"the server does not read {name} from .env", fix)
    secrets = (
        "TOKEN",
        "SECRET",
        "PROXY",
        "KEY",
        "DATABASE_URL",
        "MAIL_URL",
        "SMS_URL",
        "HEARTBEAT_URL",
    )
    if any(name.upper().endswith(secrets) for name in in_file) and _is_exposed(Path(".env")):
        yield Finding("warn", "Settings", "other users can read .env", "Run: chmod 600 .env")


def _is_exposed(path: Path) -> bool:
    """Return whether other users have any permission on a file and can enter its folder."""
    can_enter = path.parent.stat().st_mode & (stat.S_IXGRP | stat.S_IXOTH)
    return os.name == "posix" and bool(can_enter and path.stat().st_mode & 0o077)


def _flows(settings: Settings) -> Finding:
    """Load every flow, protocol and risk phrase, and report the first that is malformed."""
    try:
        library = Library(settings.flows_dir)
        flows = library.all()
        protocols = all_protocols(library, settings.flows_dir)
        RiskPhrases(settings.risk_folder).find("a 好")
    except RefusedError as error:
        return Finding("FAULT", "Flows", str(error), "Fix that, or check REHABOT_FLOWS_DIR.")
    return Finding("ok", "Flows", f"{len(flows)} are valid; protocols: {', '.join(protocols)}")


def _flows_in_use(work: Work) -> Iterator[Finding]:
    """Report flows that are assigned but have no file, or that changed without a new version."""
    for flow, patients in missing_flows(work).items():
        cause = f"'{flow}' has no file, so it cannot be asked; patients waiting: {len(patients)}"
        fix = "Put its file back in REHABOT_FLOWS_DIR, or cancel it from the console's Today."
        yield Finding("FAULT", "Flows", cause, fix)
    library = work.clinic.library
    now = {each.id: each for each in library.instruments(library.paths)}
    used = [instrument_of(work, each) for each in work.all(select(Sitting.edition).distinct())]
    same = [old for old in used if old.id in now and old.version == now[old.id].version]
    for flow in sorted({old.id for old in same if not same_scale(old, now[old.id])}):
        cause = f"the options or scoring of '{flow}' have changed, and its version has not"
        yield Finding("warn", "Flows", cause, "Raise its version. Older results are kept apart.")


def _region(settings: Settings) -> Finding:
    """Report a fault unless a region, or the clinic's own crisis and emergency numbers, are set."""
    if settings.region or (settings.crisis_lines and settings.emergency_number):
        whose = settings.region or "your own numbers"
        return Finding("ok", "Region", f"{whose}; time zone {settings.zone}")
    fix = "Set REHABOT_REGION, or REHABOT_CRISIS_LINES and REHABOT_EMERGENCY_NUMBER."
    return Finding("FAULT", "Region", "someone in crisis is given no number to call", fix)


def _speech(settings: Settings) -> Finding:
    """Report whether voice messages can be transcribed, trying the model if it is installed."""
    missing = installing.what_is_missing(settings.speech_dir)
    text = "voice messages are kept, but not transcribed or checked for risk"
    if missing is None and (cause := transcription_fault(settings.speech_dir)):
        fix = "Run `pip install -r requirements-speech.lock`, and then `rehabot speech install`."
        return Finding("FAULT", "Speech", f"{text}: {cause}", fix)
    if missing is None:
        return Finding("ok", "Speech", "voice messages are kept and transcribed")
    if installing.has_model(settings.speech_dir) or installing.has_extra():  # half set up
        return Finding("warn", "Speech", text, missing)
    return Finding("ok", "Speech", text)


def _telegram(settings: Settings) -> Finding:
    """Ask Telegram whether the token works, and report that and any fault of the webhook."""
    if settings.telegram_bot_token is None:
        fix = "To use it, set TELEGRAM_BOT_TOKEN to the token from @BotFather."
        return Finding("warn", "Telegram", "off, so there is only the web chat", fix)
    from bot.channels.telegram.client import CallError, fetch_username
    from bot.channels.telegram.fetching import webhook_fault

    try:
        username = fetch_username(settings, within=10)
    except (CallError, RefusedError) as error:
        fix = "Check TELEGRAM_BOT_TOKEN, TELEGRAM_API_URL and REHABOT_TELEGRAM_PROXY."
        return Finding("FAULT", "Telegram", str(error), fix)
    if settings.telegram_webhook_secret and not settings.public_url:
        fix = "Set REHABOT_PUBLIC_URL, or remove REHABOT_TELEGRAM_WEBHOOK_SECRET."
        return Finding("FAULT", "Telegram", "a webhook needs a public address", fix)
    if settings.telegram_webhook_secret and (fault := webhook_fault(settings)):
        return _no_webhook(fault)
    return Finding("ok", "Telegram", f"the token is that of @{username}")


def _no_webhook(cause: str) -> Finding:
    """Return the fault that Telegram is polled because its webhook fails."""
    fix = "Fix REHABOT_PUBLIC_URL, or remove REHABOT_TELEGRAM_WEBHOOK_SECRET; then restart."
    return Finding("FAULT", "Telegram", f"polled, because the webhook fails: {cause}", fix)


def _hearing(work: Work) -> Iterator[Finding]:
    """Report when the server last heard from Telegram, and any webhook failure that it recorded.

    Nothing is reported if Telegram is off.
    """
    if (telegram := hearing.hearing(work)) is None:
        return
    from bot.channels.telegram.fetching import webhook_fault

    if telegram.no_webhook and telegram.no_webhook != webhook_fault(work.settings):
        yield _no_webhook(telegram.no_webhook)
    when = "never heard"
    if at := telegram.heard_at:
        ago = max(0, (work.now - at).total_seconds())
        span = f"{ago:.0f} seconds" if ago < 120 else f"{ago / 60:,.0f} minutes"
        when = f"last heard {span} ago, at {at.astimezone(work.settings.zone):%Y-%m-%d %H:%M}"
    if telegram.is_disconnected:
        text = f"{when}: {telegram.trouble}" if telegram.trouble else when
        yield Finding("FAULT", "Telegram", text, _START)
    else:
        yield Finding("ok", "Telegram", when) if at else Finding("warn", "Telegram", when, _START)


def _addresses(work: Work) -> Iterator[Finding]:
    """Report notification addresses that can reach no one."""
    staff = work.all(select(Clinician).where(col(Clinician.active)))
    patients = select(Patient).where(
        col(Patient.discharged_at).is_(None), col(Patient.notify_url).is_not(None)
    )
    whose = [(each.handle, each.notify_url) for each in staff]
    whose += [("a patient", each.notify_url) for each in work.all(patients)]
    unusable = {
        (who, is_email(address))
        for who, address in whose
        if address and not reaches_a_person(address, work.settings)
    }
    for who, is_mail in sorted(unusable):
        if is_mail:
            text = f"{who} has an e-mail address, and there is no gateway"
            yield Finding("FAULT", "Addresses", text, "Set REHABOT_MAIL_URL.")
        else:
            yield Finding("warn", "Addresses", f"for {who}, {NO_PERSON}", "Give another address.")


def _public_address(settings: Settings) -> Finding:
    """Report whether the public address is set and encrypted, and answers a call to /healthz."""
    subject = "Public address"
    url = settings.public_url
    fix = "Put a TLS proxy in front, and set REHABOT_PUBLIC_URL to its https:// address."
    if url is None and settings.telegram_bot_token:
        return Finding("warn", subject, "none, so phones cannot open the web chat", fix)
    if url is None:
        return Finding("FAULT", subject, "none, and no Telegram: no patient can get in", fix)
    parts = urlsplit(url)
    if parts.scheme != "https" and parts.hostname not in ("127.0.0.1", "localhost", "::1"):
        return Finding("FAULT", subject, "answers and passwords would travel unencrypted", fix)

    def ask() -> str | None:
        with urllib.request.urlopen(f"{url}/healthz", timeout=_ANSWER_SECONDS) as response:
            return None if response.status == 200 else f"HTTP {response.status}"

    try:
        cause = call_within(_ANSWER_SECONDS, ask)
    except (OSError, HTTPException, ValueError) as error:
        cause = str(getattr(error, "reason", type(error).__name__))
    if cause:
        fix = "Start `rehabot serve`, and check the proxy, its certificate and the DNS name."
        return Finding("FAULT", subject, f"/healthz does not answer there: {cause}", fix)
    return Finding("ok", subject, "it answers")


def _database(engine: Engine) -> Iterator[Finding]:
    """Try a write, and report on the database: for SQLite, also damage, privacy and disk space."""
    with engine.connect() as connection:  # never committed
        connection.execute(text("UPDATE alembic_version SET version_num = version_num"))
    if engine.dialect.name != "sqlite":
        yield Finding("ok", "Database", "PostgreSQL; up to date and writable")
        return
    path = Path(str(engine.url.database)).absolute()
    with engine.connect().execution_options(read_only=True) as connection:
        is_whole = connection.scalar(text("PRAGMA quick_check")) == "ok"
    if not is_whole:
        yield Finding("FAULT", "Database", f"{path} is damaged", "Move it away; restore a backup.")
    elif any(each.exists() and _is_exposed(each) for each in (path, Path(f"{path}-wal"))):
        yield Finding("FAULT", "Database", "other users can read it", f"Run: chmod 600 {path}*")
    else:
        yield Finding("ok", "Database", f"{path}; whole, writable and private")
    if (free := shutil.disk_usage(path.parent).free) < _LOW_DISK:
        yield Finding("warn", "Database", f"{free // 10**6} MB of disk is left", "Make room.")


def _how_to_reach(handle: str, work: Work) -> str:
    """Return the command to run so that alerts can reach this clinician."""
    by_address = f"rehabot clinician set {handle} --notify URL"
    if work.settings.telegram_bot_token is None:
        return f"Run: {by_address}"
    return f"Run: rehabot clinician invite {handle} (or unblock the bot), or: {by_address}"


def _clinicians(work: Work) -> Iterator[Finding]:
    """Report whether alerts can reach each patient's clinician, and an administrator."""
    unreachable = health.unreachable_clinicians(work)
    for each in unreachable:
        cause = f"{each.handle} has patients, and no alert can reach them"
        yield Finding("FAULT", "Clinicians", cause, _how_to_reach(each.handle, work))
    if not unreachable:
        yield Finding("ok", "Clinicians", "every patient's clinician can be reached")
    admins = select(Clinician.handle).where(col(Clinician.is_admin), col(Clinician.active))
    if reached := work.all(admins.where(health.is_reachable(work))):
        yield Finding("ok", "Escalation", f"unacknowledged alerts go to {', '.join(reached)}")
        return
    handle = work.first(admins)
    fix = _how_to_reach(handle, work) if handle else "Run: rehabot clinician add HANDLE --admin"
    yield Finding("warn", "Escalation", "no administrator can be reached", fix)


def _deliveries(work: Work) -> Iterator[Finding]:
    """Report stuck queues, late timers, failing contact methods and the last week's failures."""
    backlogs = health.backlogs(work)
    subject = "Deliveries"
    for what, age in (
        ("a message has waited to be sent", backlogs["outbox_queued"].age),
        ("an update has waited to be handled", backlogs["inbox_queued"].age),
        ("a reminder or alert has been due", health.timer_lag(work)),
    ):
        if age > _STUCK:
            yield Finding("FAULT", subject, f"{what} for {age / 60:,.0f} minutes", _START)
    for route in health.failing_routes(work):
        what = f"{route.count} to {route.handle or 'others'} by {route.channel} cannot be delivered"
        fix = (
            f"Fix that contact method, then run: rehabot clinician test {route.handle or 'HANDLE'}"
        )
        yield Finding("FAULT" if route.handle else "warn", subject, f"{what}: {route.cause}", fix)
    failed, set_aside = health.recent_failures(work, _WEEK)
    staff = {each.person_id: each.handle for each in work.all(select(Clinician))}
    causes = Counter((staff.get(each.person_id or 0), each.channel, each.error) for each in failed)
    for (handle, channel, cause), count in causes.items():
        what = f"{count} to {handle or 'others'} by {channel} failed in the last week: {cause}"
        fix = "Check their address, then see `rehabot failed list` and `rehabot failed retry`."
        yield Finding("FAULT", subject, what, fix) if handle else Finding("warn", subject, what)
    if set_aside:
        rows = ", ".join(map(str, set_aside[:10]))
        what = f"{len(set_aside)} from Telegram could not be handled in the last week"
        fix = f"Look for inbox rows {rows} in the server's log, then see `rehabot failed list`."
        yield Finding("FAULT", subject, what, fix)
