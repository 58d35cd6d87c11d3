"""Opens a clinic with its database and channels: the one place where they are joined."""

import datetime as dt
from collections.abc import Callable

from pydantic import SecretStr
from sqlalchemy import Engine
from sqlalchemy.exc import DBAPIError
from sqlmodel import Session, select

from bot.channels.notify.channel import Notify
from bot.channels.notify.gateways import Mail, TextMessage
from bot.channels.telegram.channel import Telegram
from bot.channels.wechat.channel import WeChat
from bot.clinic.editions import current_instruments
from bot.clinic.transaction import Clinic, utc_now
from bot.errors import RefusedError
from bot.instruments.loader import Library
from bot.instruments.model import Instrument
from bot.settings import Settings, with_stored
from bot.store import set_up
from bot.store.database import database_exists, open_database
from bot.store.records import Edition, OwnFlow, Wording

CHANNELS = (Notify, Telegram, WeChat, TextMessage, Mail)


class WiredClinic(Clinic):
    """A clinic with Rehabot's own channels."""

    def __init__(
        self, settings: Settings, engine: Engine, clock: Callable[[], dt.datetime] = utc_now
    ) -> None:
        """Open the clinic, and register every channel with it."""
        super().__init__(settings, engine, clock)
        for channel in CHANNELS:
            self.register(channel)


def open_clinic(settings: Settings) -> Clinic:
    """Open the clinic that these settings name, creating or migrating its database."""
    return WiredClinic(settings, open_database(settings.database_url.get_secret_value()))


def with_console_settings(settings: Settings) -> Settings:
    """Add the settings that were made in the console, without creating a database to find them."""
    address = settings.database_url.get_secret_value()
    if not database_exists(address):
        return settings
    engine = open_database(address)
    try:
        with Session(engine.execution_options(read_only=True)) as session:
            return with_stored(settings, set_up.stored_settings(session))
    finally:
        engine.dispose()


def practice_clinic(settings: Settings, folder: str) -> Clinic:
    """Open a throw-away clinic in `folder`, with a copy of the real clinic's own words."""
    address = SecretStr(f"sqlite:///{folder}/practice.db")
    token = SecretStr("practice")  # makes its clinician reachable; nothing here is ever sent
    own = {"database_url": address, "tap_guard_ms": 0, "telegram_bot_token": token}
    practice = open_clinic(with_console_settings(settings).model_copy(update=own))
    if database_exists(settings.database_url.get_secret_value()):
        with open_clinic(settings).work(read_only=True) as real, practice.work() as work:
            for wording in real.all(select(Wording)):
                work.add_if_new(wording)
            for flow in real.all(select(OwnFlow)):
                if edition := real.find(Edition, flow.edition):
                    work.add_if_new(edition)
                    work.add_if_new(flow)
            for text in set_up.consent_texts(real.session):
                work.add_if_new(text)
            set_up.mark_changed(work.session)
    return practice


def clinic_library(settings: Settings) -> Library:
    """Return the flows of the files and of the console, without creating a database."""
    if not database_exists(settings.database_url.get_secret_value()):
        return Library(settings.flows_dir)
    engine = open_database(settings.database_url.get_secret_value())
    try:
        clinic = Clinic(settings, engine)
        clinic.refresh()
        return clinic.library
    finally:
        engine.dispose()


def library_to_check(settings: Settings) -> Library:
    """Return what `clinic_library` does, or the files' flows alone if the database is unusable."""
    try:
        return clinic_library(settings)
    except (RefusedError, DBAPIError):
        return Library(settings.flows_dir)


def worded_instruments(settings: Settings) -> list[Instrument]:
    """Return every instrument as the clinic words it, without creating a database to find out."""
    if not database_exists(settings.database_url.get_secret_value()):
        library = Library(settings.flows_dir)
        return library.instruments(library.paths)
    with open_clinic(settings).work(read_only=True) as work:
        return current_instruments(work, work.clinic.library.paths)
