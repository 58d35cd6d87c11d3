"""The clinic, and one transaction in it."""

import datetime as dt
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar
from zoneinfo import ZoneInfo

from sqlalchemy import Engine
from sqlalchemy.dialects import postgresql, sqlite
from sqlmodel import Session, SQLModel
from sqlmodel.sql.expression import SelectOfScalar

from bot.conversation.crisis import CrisisLines
from bot.conversation.risk import RiskPhrases
from bot.instruments.loader import Library
from bot.instruments.model import Instrument
from bot.settings import Settings
from bot.store.coordination import announce
from bot.store.people import AuditEntry, Clinician, Patient

_Row = TypeVar("_Row", bound=SQLModel)
_Value = TypeVar("_Value")


def utc_now() -> dt.datetime:
    return dt.datetime.now(dt.UTC)


class Clinic:
    def __init__(
        self, settings: Settings, engine: Engine, clock: Callable[[], dt.datetime] = utc_now
    ) -> None:
        self.settings = settings
        self.engine = engine
        self.clock = clock
        self.library = Library(settings.flows_dir)
        self.risk_phrases = RiskPhrases(settings.risk_folder)
        self.crisis = CrisisLines(settings.region, settings.crisis_lines, settings.emergency_number)
        self.editions: dict[str, Instrument] = {}  # an edition never changes, so it is read once
        self.on_post: list[Callable[[], None]] = []  # called after a commit that filled the outbox
        self.prune_at: dt.datetime | None = None
        self._reader = engine.execution_options(read_only=True)

    @contextmanager
    def work(self, *, read_only: bool = False) -> Iterator["Work"]:
        """Commits if the block ends well. Rows can still be read afterwards."""
        engine = self._reader if read_only else self.engine
        with Session(engine, expire_on_commit=False) as session, session.begin():
            session.connection()  # wait for the write lock before reading the clock
            work = Work(self, session, self.clock())
            yield work
            if work.has_posted:
                announce(session, "outbox")
        if work.has_posted:
            for wake in self.on_post:
                wake()


@dataclass
class Work:
    clinic: Clinic
    session: Session = field(repr=False)
    now: dt.datetime
    actor: Clinician | None = None  # None on the command line, which may see everyone
    has_posted: bool = False

    @property
    def settings(self) -> Settings:
        return self.clinic.settings

    def add(self, row: _Row) -> _Row:
        """Add a row and give it its id."""
        self.session.add(row)
        self.session.flush()
        return row

    def add_if_new(self, row: SQLModel) -> None:
        """Add a row unless its key is taken, which another worker may be doing just now."""
        dialect = postgresql if self.clinic.engine.dialect.name == "postgresql" else sqlite
        insert = dialect.insert(type(row)).values(row.model_dump()).on_conflict_do_nothing()
        self.session.exec(insert)

    def get(self, table: type[_Row], key: object) -> _Row:
        return self.session.get_one(table, key)

    def lock(self, table: type[_Row], key: object) -> _Row:
        """The row, read afresh and held against other workers until the commit."""
        if self.clinic.engine.dialect.name == "sqlite":  # where a writer holds everything
            return self.get(table, key)
        self.session.flush()
        lock = {"key_share": True}  # FOR NO KEY UPDATE: others may still refer to the row
        return self.session.get_one(table, key, with_for_update=lock, populate_existing=True)

    def all(self, query: SelectOfScalar[_Value]) -> list[_Value]:
        return list(self.session.exec(query))

    def first(self, query: SelectOfScalar[_Value]) -> _Value | None:
        return self.session.exec(query.limit(1)).first()

    def zone_of(self, patient: Patient) -> dt.tzinfo:
        return ZoneInfo(patient.timezone) if patient.timezone else self.settings.zone

    def audit(self, action: str, patient: Patient | None = None, detail: str = "") -> None:
        """Record a view, export or change. The detail holds no name and nothing of health."""
        actor, patient_id = self.actor.handle if self.actor else "", patient.id if patient else None
        self.session.add(
            AuditEntry(
                at=self.now, actor=actor, action=action, patient_id=patient_id, detail=detail
            )
        )
