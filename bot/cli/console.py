"""`rehabot demo`, and the commands about signing in to the console."""

import tempfile
from typing import Annotated

import typer

from bot.cli.common import Lang, language_or, tell, transaction
from bot.cli.people import Handle, clinicians

app = typer.Typer()


@clinicians.command()
def reset(handle: Handle) -> None:
    """Print a single-use link that sets a clinician's password for the console."""
    from bot.clinic import people
    from bot.clinic.accounts import passwords

    with transaction() as work:
        link = passwords.password_link(work, people.clinician_called(work, handle))
    typer.echo(link)
    tell(f"It works once, for {passwords.LINK_HOURS} hours.")


@clinicians.command()
def reset_two_step(handle: Handle) -> None:
    """Remove a clinician's authenticator app and recovery codes, and sign them out."""
    from bot.clinic import people
    from bot.clinic.accounts import staff

    with transaction() as work:
        staff.reset_second_factor(work, people.clinician_called(work, handle))
    tell("Their app and recovery codes no longer work. They can set it up again after signing in.")


@clinicians.command()
def require_two_step(
    off: Annotated[bool, typer.Option("--off", help="Make it a choice again.")] = False,
) -> None:
    """Require a code from an authenticator app of everyone who signs in to the console."""
    from bot.clinic.accounts import second_factor

    with transaction() as work:
        second_factor.require(work, is_on=not off)
    tell("It is now a choice." if off else "Whoever has not set it up must do so to sign in.")


@app.command()
def demo(lang: Lang = None) -> None:
    """Serve a throw-away clinic of made-up patients. Your own data is not touched."""
    import logging

    from pydantic import SecretStr

    from bot.app import open_clinic
    from bot.app.demo.stories import populate
    from bot.app.server import serve
    from bot.settings import Settings, load_settings
    from bot.store.set_up import store_settings

    own = load_settings()
    language = language_or(lang, own.language)
    with tempfile.TemporaryDirectory(prefix="rehabot-demo-") as folder:
        # Only these carry over, so the demo has no token and cannot reach Telegram.
        names = {"host", "port", "timezone", "region", "tap_guard_ms"}
        kept = own.model_dump(include=names, exclude_unset=True)
        database = SecretStr(f"sqlite:///{folder}/demo.db")
        settings = Settings.model_construct(**kept)
        clinic = open_clinic(settings.model_copy(update={"database_url": database}))
        with clinic.work() as work:  # stored, so that the demo's console can change it
            store_settings(work.session, {"language": language})
        clinic.refresh()
        tell("Making up a few weeks of history...")
        logging.disable(logging.ERROR)  # no made-up alert can reach anyone
        populate(clinic, language)
        logging.disable(logging.NOTSET)
        serve(clinic, f"The demo is at {settings.web_url}/console. Open it and press Sign in.")
