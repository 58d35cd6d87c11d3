"""The clinic, and one transaction in it."""

import datetime as dt
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from sqlalchemy import Engine, bindparam, insert, inspect
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import NoResultFound
from sqlalchemy.orm import class_mapper
from sqlalchemy.orm.attributes import instance_state
from sqlmodel import Session, SQLModel, select
from sqlmodel.sql.expression import SelectOfScalar

from bot.clinic.channel import Channel
from bot.conversation.risk.crisis_lines import CrisisLines
from bot.conversation.risk.phrases import RiskPhrases
from bot.instruments.loader import Library
from bot.instruments.model import Instrument
from bot.settings import Settings
from bot.store.coordination import announce
from bot.store.locks import exclude_writers, join_writers
from bot.store.people import AuditEntry, Clinician, Patient
from bot.store.prepared.queries import Prepared
from bot.store.prepared.session import QuickSession, add_now
from bot.store.prepared.statements import PreparedWrite
from bot.store.repeated_reads import Known, start_knowing

_Row = TypeVar("_Row", bound=SQLModel)
_Value = TypeVar("_Value")
_IS_ONLY_WRITER = "is_only_writer"


def utc_now() -> dt.datetime:
    return dt.datetime.now(dt.UTC)


@cache
def _insertion(table: type[SQLModel]) -> PreparedWrite:
    # Inline, since no one asks for the id.
    return PreparedWrite(insert(inspect(table, raiseerr=True).local_table).inline())


@cache
def _by_key(table: type[_Row], *, locked: bool = False) -> Prepared[_Row]:
    [key] = inspect(table, raiseerr=True).primary_key
    query = select(table).where(key == bindparam("key"))
    if locked:  # FOR NO KEY UPDATE: others may still refer to the row
        return Prepared(query.with_for_update(key_share=True), is_afresh=True)
    return Prepared(query)


@cache
def _identity(table: type[SQLModel]) -> Callable[[tuple[object]], Any]:
    identity: Callable[[tuple[object]], Any] = class_mapper(table).identity_key_from_primary_key
    return identity


class Clinic:
    def __init__(
        self, settings: Settings, engine: Engine, clock: Callable[[], dt.datetime] = utc_now
    ) -> None:
        self.settings = settings
        self.engine = engine
        self.clock = clock
        self.library = Library(settings.flows_dir)
        self.risk_phrases = RiskPhrases(settings.risk_folder)
        self.crisis = CrisisLines(
            settings.region,
            settings.crisis_lines,
            settings.emergency_number,
            settings.clinic_name,
            settings.clinic_phone,
        )
        self.editions: dict[str, Instrument] = {}  # an edition never changes, so it is read once
        self.on_post: list[Callable[[], None]] = []  # called after a commit that filled the outbox
        self.channels: dict[str, Channel] = {}
        self.prune_at: dt.datetime | None = None
        self._reader = engine.execution_options(read_only=True)

    def register(self, channel: type[Channel]) -> None:
        self.channels[channel.name] = channel(self.settings)

    @contextmanager
    def work(self, *, read_only: bool = False) -> Iterator["Work"]:
        """Commits if the block ends well. Rows can still be read afterwards."""
        engine = self._reader if read_only else self.engine
        with QuickSession(engine, expire_on_commit=False) as session, session.begin():
            connection = session.connection()  # wait for the write lock before reading the clock
            if not read_only:
                join_writers(connection)
            work = Work(self, session, self.clock(), _known=start_knowing(connection))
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
    # The session forgets a row that nothing refers to, and would read it again.
    _in_hand: list[object] = field(default_factory=list, repr=False)
    _known: Known | None = field(default=None, repr=False)

    @property
    def settings(self) -> Settings:
        return self.clinic.settings

    def add(self, row: _Row) -> _Row:
        """Add a row and give it its id."""
        add_now(self.session, row)
        return row

    def append(self, table: type[SQLModel], **columns: Any) -> None:
        """Add a row that the caller has no more use for, at a fraction of the cost."""
        _insertion(table).run(self.session.connection(), columns)

    def add_if_new(self, row: SQLModel) -> None:
        """Add a row unless its key is taken, which another worker may be doing just now."""
        dialect = postgresql if self.clinic.engine.dialect.name == "postgresql" else sqlite
        self.session.exec(
            dialect.insert(type(row)).values(row.model_dump()).on_conflict_do_nothing()
        )

    def find(self, table: type[_Row], key: object) -> _Row | None:
        if key is None:
            return None
        session = self.session
        row: _Row | None = session.identity_map.get(_identity(table)((key,)))
        if row is None or instance_state(row).expired or row in session.deleted:
            row = self.value(_by_key(table), key=key)
        self._in_hand.append(row)
        return row

    def get(self, table: type[_Row], key: object) -> _Row:
        if (row := self.find(table, key)) is None:
            raise NoResultFound(table.__name__)
        return row

    def lock(self, table: type[_Row], key: object) -> _Row:
        """The row, read afresh and held against other workers until the commit."""
        if self.clinic.engine.dialect.name == "sqlite":  # where a writer holds everything
            return self.get(table, key)
        self.session.flush()
        locked = self._known.locked if self._known else {}
        if (table, key) not in locked:
            if (found := self.value(_by_key(table, locked=True), key=key)) is None:
                raise NoResultFound(table.__name__)
            locked[table, key] = found
        row: _Row = locked[table, key]
        return row

    def exclude_other_writers(self) -> None:
        """Wait for every other writing transaction to end, and let none begin until this one does.

        Call it before locking any row. Rows that were read earlier are read again.
        """
        if self.session.info.get(_IS_ONLY_WRITER):
            return
        self.session.flush()
        exclude_writers(self.session.connection())
        self.session.expire_all()
        self.session.info[_IS_ONLY_WRITER] = True

    def all(
        self, query: SelectOfScalar[_Value] | Prepared[_Value], **parameters: object
    ) -> list[_Value]:
        if isinstance(query, Prepared):
            return query.all(self.session, **parameters)
        return list(self.session.exec(query, params=parameters).all())

    def value(self, query: Prepared[_Value], **parameters: object) -> _Value | None:
        """The first that it finds."""
        return next(iter(query.all(self.session, **parameters)), None)

    def all_once(self, query: Prepared[_Value], **parameters: object) -> list[_Value]:
        """For a query that a turn repeats. It runs again only after a write or a lock."""
        self.session.flush()
        found, key = self._known.found if self._known else {}, (query, *parameters.items())
        if key not in found:
            found[key] = query.all(self.session, **parameters)
            self._in_hand += found[key]
        return list(found[key])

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
