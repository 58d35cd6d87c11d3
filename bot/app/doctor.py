"""Runs `rehabot doctor`: the checks of the installation here, and then `running_checks`.

No finding quotes a secret or names a patient.
"""

import difflib
import os
import shutil
import stat
import urllib.request
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from http.client import HTTPException
from pathlib import Path
from urllib.parse import urlsplit

from dotenv import dotenv_values
from sqlalchemy import Engine, text
from sqlalchemy.exc import DBAPIError
from sqlmodel import select

from bot.app import WiredClinic, library_to_check, running_checks, with_console_settings
from bot.channels.deadlines import call_within
from bot.channels.transcriber import transcription_fault
from bot.channels.wiring import Finding
from bot.clinic.editions import instrument_of
from bot.clinic.follow_up.missing_flows import missing_flows
from bot.clinic.follow_up.protocols import all_protocols
from bot.clinic.results import NOT_A_TRIAL
from bot.clinic.transaction import Clinic, Work
from bot.conversation.risk.phrases import RiskPhrases
from bot.errors import RefusedError
from bot.instruments.comparable import same_scale
from bot.language import N_, Phrase
from bot.settings import Settings, load_settings
from bot.speech import installing
from bot.store.database import database_cause, open_database
from bot.store.old_sqlite import require_usable_sqlite
from bot.store.records import Sitting

_LOW_DISK = 500_000_000
_ANSWER_SECONDS = 5
# Libraries read these from the environment alone.
_SYSTEM_NAMES = {"HTTP_PROXY", "HTTPS_PROXY", "ALL_PROXY", "NO_PROXY", "TZ", "TMPDIR"}
_SYSTEM_NAMES |= {"SSL_CERT_FILE", "SSL_CERT_DIR", "REQUESTS_CA_BUNDLE", "PGPASSWORD"}


def examine() -> Iterator[Finding]:
    """Run the checks of `rehabot doctor`, and yield what each finds."""
    try:
        settings = load_settings()
    except RefusedError as error:
        yield Finding("FAULT", N_("Settings"), str(error), N_("Each is explained in .env.example."))
        return
    yield from list(_names()) or [Finding("ok", N_("Settings"), N_("all are understood"))]
    flows = _flows(settings)
    yield flows
    with suppress(RefusedError, DBAPIError):  # the check of the database gives the cause, below
        settings = with_console_settings(settings)
    yield _region(settings)
    yield _telegram(settings)
    yield _public_address(settings)
    yield _speech(settings)
    try:
        require_usable_sqlite()
    except RefusedError as error:
        # A clinic on PostgreSQL needs it too, since a backup is a SQLite file.
        yield Finding("FAULT", "SQLite", str(error), N_("See docs/operator/deployment.md."))
        if settings.database_url.get_secret_value().startswith("sqlite"):
            return
    try:
        engine = open_database(settings.database_url.get_secret_value())
        yield from _database(engine)
        flows_dir = settings.flows_dir if flows.grade == "ok" else None
        clinic = WiredClinic(settings.model_copy(update={"flows_dir": flows_dir}), engine)
        with clinic.work(read_only=True) as work:
            yield from _flows_in_use(work) if flows.grade == "ok" else ()
            yield from running_checks.findings(work, calls_outside=True)
        engine.dispose()
    except (RefusedError, DBAPIError) as error:
        fix = N_("Check DATABASE_URL, and that this user may write there; or restore a backup.")
        yield Finding("FAULT", N_("Database"), database_cause(error), fix)


def examine_running(clinic: Clinic, *, is_thorough: bool) -> Iterator[Finding]:
    """Run the checks for the console, on the server's own clinic.

    Those that call outside, or read the whole database or every flow, run only if `is_thorough`.
    """
    settings = clinic.settings
    with suppress(OSError, UnicodeDecodeError):  # `.env` may have changed since the start
        yield from _names()
    region = _region(settings)
    yield replace(region, mend=N_("Choose the region on this page.")) if region.mend else region
    if is_thorough or settings.telegram_bot_token is None:
        yield _telegram(settings)
    yield _public_address(settings, calls_it=is_thorough)
    yield _speech(settings, tries_model=is_thorough)
    flows = _flows(settings) if is_thorough else None
    if flows:
        yield flows
        yield from _database(clinic.engine)
    with clinic.work(read_only=True) as work:
        if flows and flows.grade == "ok":
            yield from _flows_in_use(work)
        yield from running_checks.findings(work, calls_outside=is_thorough)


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
            yield Finding(
                "FAULT",
                N_("Settings"),
                Phrase(N_("{name} is ignored"), name=name),
                Phrase(N_("Did you mean {meant}?"), meant=meant[0]),
            )
        elif name.startswith("REHABOT_"):
            yield Finding(
                "warn",
                N_("Settings"),
                Phrase(N_("{name} is ignored"), name=name),
                N_("See .env.example."),
            )
    for name in sorted(set(in_file) - set(os.environ)):
        if name.upper() in _SYSTEM_NAMES:
            fix = N_("Set it in the server's environment, such as its systemd unit.")
            yield Finding(
                "warn",
                N_("Settings"),
                Phrase(N_("the server does not read {name} from .env"), name=name),
                fix,
            )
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
        yield Finding(
            "warn", N_("Settings"), N_("other users can read .env"), N_("Run: chmod 600 .env")
        )


def _is_exposed(path: Path) -> bool:
    """Return whether other users have any permission on a file and can enter its folder."""
    can_enter = path.parent.stat().st_mode & (stat.S_IXGRP | stat.S_IXOTH)
    return os.name == "posix" and bool(can_enter and path.stat().st_mode & 0o077)


def _flows(settings: Settings) -> Finding:
    """Load every flow, protocol and risk phrase, and report the first that is malformed."""
    try:
        library = library_to_check(settings)
        flows = library.all()
        protocols = all_protocols(library, settings.flows_dir)
        RiskPhrases(settings.risk_folder).find("a 好")
    except RefusedError as error:
        return Finding(
            "FAULT", N_("Flows"), str(error), N_("Fix that, or check REHABOT_FLOWS_DIR.")
        )
    return Finding(
        "ok",
        N_("Flows"),
        Phrase(
            N_("{n} are valid; protocols: {protocols}"),
            n=len(flows),
            protocols=", ".join(protocols),
        ),
    )


def _flows_in_use(work: Work) -> Iterator[Finding]:
    """Report flows that are assigned but have no file, or that changed without a new version."""
    for flow, patients in missing_flows(work).items():
        cause = Phrase(
            N_("'{flow}' has no file, so it cannot be asked; patients waiting: {n}"),
            flow=flow,
            n=len(patients),
        )
        fix = N_("Put its file back in REHABOT_FLOWS_DIR, or cancel it from the console's Today.")
        yield Finding("FAULT", N_("Flows"), cause, fix)
    library = work.clinic.library
    now = {each.id: each for each in library.instruments(library.paths)}
    asked = select(Sitting.edition).where(NOT_A_TRIAL).distinct()
    used = [instrument_of(work, each) for each in work.all(asked)]
    same = [old for old in used if old.id in now and old.version == now[old.id].version]
    for flow in sorted({old.id for old in same if not same_scale(old, now[old.id])}):
        cause = Phrase(
            N_("the options or scoring of '{flow}' have changed, and its version has not"),
            flow=flow,
        )
        yield Finding(
            "warn", N_("Flows"), cause, N_("Raise its version. Older results are kept apart.")
        )


def _region(settings: Settings) -> Finding:
    """Report a fault unless a region, or the clinic's own crisis and emergency numbers, are set."""
    if settings.has_crisis_numbers:
        whose = settings.region or Phrase(N_("your own numbers"))
        return Finding(
            "ok",
            N_("Region"),
            Phrase(N_("{whose}; time zone {zone}"), whose=whose, zone=settings.zone),
        )
    fix = N_("Set REHABOT_REGION, or REHABOT_CRISIS_LINES and REHABOT_EMERGENCY_NUMBER.")
    return Finding("FAULT", N_("Region"), N_("someone in crisis is given no number to call"), fix)


def _speech(settings: Settings, *, tries_model: bool = True) -> Finding:
    """Report whether voice messages can be transcribed, trying the model if it is installed."""
    missing = installing.what_is_missing(settings.speech_dir)
    text = Phrase(N_("voice messages are kept, but not transcribed or checked for risk"))
    if missing is None and tries_model and (cause := transcription_fault(settings.speech_dir)):
        fix = N_(
            "Run `pip install -r requirements-speech.lock`, and then `rehabot speech install`."
        )
        return Finding(
            "FAULT", N_("Speech"), Phrase(N_("{text}: {cause}"), text=text, cause=cause), fix
        )
    if missing is None:
        return Finding("ok", N_("Speech"), N_("voice messages are kept and transcribed"))
    if installing.has_model(settings.speech_dir) or installing.has_extra():  # half set up
        return Finding("warn", N_("Speech"), text, missing)
    return Finding("ok", N_("Speech"), text)


def _telegram(settings: Settings) -> Finding:
    """Ask Telegram whether the token works, and report that and any fault of the webhook."""
    if settings.telegram_bot_token is None:
        fix = N_("To use it, set TELEGRAM_BOT_TOKEN to the token from @BotFather.")
        return Finding("warn", "Telegram", N_("off, so there is only the web chat"), fix)
    from bot.channels.telegram.client import CallError, fetch_username
    from bot.channels.telegram.fetching import webhook_fault

    try:
        username = fetch_username(settings, within=10)
    except (CallError, RefusedError) as error:
        fix = N_("Check TELEGRAM_BOT_TOKEN, TELEGRAM_API_URL and REHABOT_TELEGRAM_PROXY.")
        return Finding("FAULT", "Telegram", str(error), fix)
    if settings.telegram_webhook_secret and not settings.public_url:
        fix = N_("Set REHABOT_PUBLIC_URL, or remove REHABOT_TELEGRAM_WEBHOOK_SECRET.")
        return Finding("FAULT", "Telegram", N_("a webhook needs a public address"), fix)
    if settings.telegram_webhook_secret and (fault := webhook_fault(settings)):
        return running_checks.webhook_failure(fault)
    return Finding(
        "ok", "Telegram", Phrase(N_("the token is that of @{username}"), username=username)
    )


def _public_address(settings: Settings, *, calls_it: bool = True) -> Finding:
    """Report whether the public address is set and encrypted, and answers a call to /healthz."""
    subject = N_("Public address")
    url = settings.public_url
    fix = N_("Put a TLS proxy in front, and set REHABOT_PUBLIC_URL to its https:// address.")
    if url is None and settings.telegram_bot_token:
        return Finding("warn", subject, N_("none, so phones cannot open the web chat"), fix)
    if url is None:
        return Finding("FAULT", subject, N_("none, and no Telegram: no patient can get in"), fix)
    parts = urlsplit(url)
    if parts.scheme != "https" and parts.hostname not in ("127.0.0.1", "localhost", "::1"):
        return Finding("FAULT", subject, N_("answers and passwords would travel unencrypted"), fix)
    if not calls_it:
        return Finding("ok", subject, N_("it is set, and has not been tried"))

    def ask() -> str | None:
        with urllib.request.urlopen(f"{url}/healthz", timeout=_ANSWER_SECONDS) as response:
            return None if response.status == 200 else f"HTTP {response.status}"

    try:
        cause = call_within(_ANSWER_SECONDS, ask)
    except (OSError, HTTPException, ValueError) as error:
        cause = str(getattr(error, "reason", type(error).__name__))
    if cause:
        fix = N_("Start `rehabot serve`, and check the proxy, its certificate and the DNS name.")
        return Finding(
            "FAULT",
            subject,
            Phrase(N_("/healthz does not answer there: {cause}"), cause=cause),
            fix,
        )
    return Finding("ok", subject, N_("it answers"))


def _database(engine: Engine) -> Iterator[Finding]:
    """Try a write, and report on the database: for SQLite, also damage, privacy and disk space."""
    with engine.connect() as connection:  # never committed
        connection.execute(text("UPDATE alembic_version SET version_num = version_num"))
    if engine.dialect.name != "sqlite":
        yield Finding("ok", N_("Database"), N_("PostgreSQL; up to date and writable"))
        return
    path = Path(str(engine.url.database)).absolute()
    with engine.connect().execution_options(read_only=True) as connection:
        is_whole = connection.scalar(text("PRAGMA quick_check")) == "ok"
    if not is_whole:
        yield Finding(
            "FAULT",
            N_("Database"),
            Phrase(N_("{path} is damaged"), path=path),
            N_("Move it away; restore a backup."),
        )
    elif any(each.exists() and _is_exposed(each) for each in (path, Path(f"{path}-wal"))):
        yield Finding(
            "FAULT",
            N_("Database"),
            N_("other users can read it"),
            Phrase(N_("Run: chmod 600 {path}*"), path=path),
        )
    else:
        yield Finding(
            "ok", N_("Database"), Phrase(N_("{path}; whole, writable and private"), path=path)
        )
    if (free := shutil.disk_usage(path.parent).free) < _LOW_DISK:
        yield Finding(
            "warn",
            N_("Database"),
            Phrase(N_("{n} MB of disk is left"), n=free // 10**6),
            N_("Make room."),
        )
