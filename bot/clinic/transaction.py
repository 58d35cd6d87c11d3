"""The clinic, and one transaction in it."""

import datetime as dt
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar, TypeVarTuple, overload
from zoneinfo import ZoneInfo

from sqlalchemy import Engine, Executable, Insert, bindparam, insert, inspect
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import NoResultFound
from sqlmodel import Session, SQLModel, select
from sqlmodel.sql.expression import Select, SelectOfScalar

from bot.clinic.channel import Channel
from bot.clinic.right_of_way import RightOfWay
from bot.conversation.consent_texts import NO_TEXTS, ConsentTexts, OwnTerms
from bot.conversation.risk.crisis_lines import CrisisLines
from bot.conversation.risk.phrases import RiskPhrases
from bot.instruments.loader import Library
from bot.instruments.model import Instrument
from bot.settings import Settings, with_stored
from bot.store import set_up
from bot.store.coordination import announce
from bot.store.locks import exclude_writers, join_writers
from bot.store.people import AuditEntry, Clinician, Patient
from bot.store.released_wrappers import Prepared

_Row = TypeVar("_Row", bound=SQLModel)
_Value = TypeVar("_Value")
_Values = TypeVarTuple("_Values")
_Query = SelectOfScalar[_Value] | Prepared[_Value]
_IS_ONLY_WRITER = "is_only_writer"


def utc_now() -> dt.datetime:
    return dt.datetime.now(dt.UTC)


@cache
def _insertion(table: type[SQLModel]) -> Insert:
    """Return an insert that does not ask for the new row's id."""
    return insert(inspect(table, raiseerr=True).local_table).inline()


@cache
def _by_key(table: type[_Row], *, locked: bool = False) -> SelectOfScalar[_Row]:
    """Return the query for one row. A locked row takes the values just read."""
    [key] = inspect(table, raiseerr=True).primary_key
    query = select(table).where(key == bindparam("key"))
    if locked:  # FOR NO KEY UPDATE: others may still refer to the row
        return query.with_for_update(key_share=True).execution_options(populate_existing=True)
    return query


def _crisis_lines(settings: Settings) -> CrisisLines:
    return CrisisLines(
        settings.region,
        settings.crisis_lines,
        settings.emergency_number,
        settings.clinic_name,
        settings.clinic_phone,
    )


def _consent_texts(session: Session) -> ConsentTexts:
    """Read the clinic's own consent texts from the database, by version."""
    stored = set_up.consent_texts(session)
    return ConsentTexts({e.version: OwnTerms(e.version, e.texts, e.asks_again) for e in stored})


class Clinic:
    """What lasts between transactions: the settings, database, clock, flows and channels."""

    def __init__(
        self,
        settings: Settings,
        engine: Engine,
        clock: Callable[[], dt.datetime] = utc_now,
        *,
        files: Library | None = None,
    ) -> None:
        """`files` are the flows of the settings' folder, if the caller has read them already."""
        self.settings = settings
        self.engine = engine
        self.clock = clock
        self.library = files or Library(settings.flows_dir)
        self.risk_phrases = RiskPhrases(settings.risk_folder)
        self.crisis = _crisis_lines(settings)
        self.consent_texts = NO_TEXTS
        # What the environment and the files give, before the console's set-up is added.
        self.given_settings = settings
        self._file_library = self.library
        self._revision: str | None = None
        self._renewing = threading.Lock()
        self.editions: dict[str, Instrument] = {}  # an edition never changes, so it is read once
        self.on_post: list[Callable[[], None]] = []  # called after a commit that filled the outbox
        self.channels: dict[str, Channel] = {}
        self.prune_at: dt.datetime | None = None
        self.right_of_way = RightOfWay()
        self._reader = engine.execution_options(read_only=True)

    def register(self, channel: type[Channel]) -> None:
        """Build a channel of this class from the clinic's settings, and add it under its name."""
        self.channels[channel.name] = channel(self.settings)

    def refresh(self) -> None:
        """Take up the console's set-up now, for code that reads it before any transaction."""
        with self.work(read_only=True):
            pass

    def has_file(self, flow: str) -> bool:
        """Return whether a flow is a file's, whether shipped or the clinic's own."""
        return flow in self._file_library.paths

    def _follow_set_up(self, session: Session) -> None:
        """Take up the console's settings and questionnaires, if any process has changed them."""
        revision = set_up.revision_of(session.connection())
        if revision == self._revision:
            return
        with self._renewing:
            self.settings = with_stored(self.given_settings, set_up.stored_settings(session))
            self.crisis = _crisis_lines(self.settings)
            for channel in self.channels.values():
                channel.settings = self.settings
            published = map(Instrument.model_validate_json, set_up.published_definitions(session))
            self.library = self._file_library.with_stored(published)
            self.consent_texts = _consent_texts(session)
            self._revision = revision

    @contextmanager
    def work(self, *, read_only: bool = False) -> Iterator["Work"]:
        """Open a transaction, and commit it if the block ends well. Its rows stay readable.

        If it queued anything in the outbox, the senders are woken after the commit.
        """
        engine = self._reader if read_only else self.engine
        with Session(engine, expire_on_commit=False) as session, session.begin():
            connection = session.connection()  # wait for the write lock before reading the clock
            if not read_only:
                join_writers(connection)
            self._follow_set_up(session)
            work = Work(self, session, self.clock())
            yield work
            if work.has_posted:
                announce(session, "outbox")
        if work.has_posted:
            for wake in self.on_post:
                wake()


@dataclass
class Work:
    """One transaction, with its time and the clinician who is acting."""

    clinic: Clinic
    session: Session = field(repr=False)
    now: dt.datetime
    actor: Clinician | None = None  # None on the command line, which may see everyone
    has_posted: bool = False
    # The session forgets a row that nothing refers to, and would read it again.
    _in_hand: list[object] = field(default_factory=list, repr=False)
    _known: object = field(default=None, repr=False)  # unused, but a released argument

    @property
    def settings(self) -> Settings:
        return self.clinic.settings

    def add(self, row: _Row) -> _Row:
        """Add a row and give it its id."""
        self.session.flush()  # earlier changes first, since the row may depend on them
        self.session.add(row)
        self.session.flush()
        return row

    def append(self, table: type[SQLModel], **columns: Any) -> None:
        """Insert a row at once without the ORM, which is much cheaper but returns no row or id."""
        self.session.connection().execute(_insertion(table), columns)

    def write_each(self, statement: Executable, values: Sequence[Mapping[str, Any]]) -> None:
        """Run a statement once for each set of values. Rows already read are not updated."""
        if values:
            self.session.connection().execute(statement, values)

    def add_if_new(self, row: SQLModel) -> None:
        """Add a row unless its key is taken, which another worker may be doing just now."""
        dialect = postgresql if self.clinic.engine.dialect.name == "postgresql" else sqlite
        self.session.exec(
            dialect.insert(type(row)).values(row.model_dump()).on_conflict_do_nothing()
        )

    def find(self, table: type[_Row], key: object) -> _Row | None:
        """Return the row with this key, or None. A row already read is not read again."""
        if key is None:
            return None
        session = self.session
        row: _Row | None = session.identity_map.get(session.identity_key(table, (key,)))
        if row is None or inspect(row, raiseerr=True).expired or row in session.deleted:
            row = self.value(_by_key(table), key=key)
        self._in_hand.append(row)
        return row

    def get(self, table: type[_Row], key: object) -> _Row:
        """Return the row with this key, or raise `NoResultFound`."""
        row = self.find(table, key)
        if row is None:
            raise NoResultFound(table.__name__)
        return row

    def lock(self, table: type[_Row], key: object) -> _Row:
        """Read a row afresh, and hold it against other workers until the commit."""
        if self.clinic.engine.dialect.name == "sqlite":  # where a writer holds everything
            return self.get(table, key)
        row: _Row | None = self.value(_by_key(table, locked=True), key=key)
        if row is None:
            raise NoResultFound(table.__name__)
        self._in_hand.append(row)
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

    @overload
    def all(self, query: _Query[_Value], **parameters: object) -> list[_Value]: ...

    @overload
    def all(self, query: Select[*_Values], **parameters: object) -> list[tuple[*_Values]]: ...

    def all(self, query: Any, **parameters: object) -> list[Any]:
        """Return everything that the query finds, given the values of its `bindparam`s."""
        if isinstance(query, Prepared):
            return query.all(self.session, **parameters)
        self.session.flush()  # SQLAlchemy 2.0 does not flush for a query of `exists` alone
        return list(self.session.exec(query, params=parameters).all())

    def columns(self, query: Executable, **parameters: object) -> Sequence[Sequence[Any]]:
        """Return the rows of a query of plain columns, without the ORM and its cost."""
        self.session.flush()
        return self.session.connection().execute(query, parameters).all()

    def value(self, query: _Query[_Value], **parameters: object) -> _Value | None:
        """Return the first result of a query that finds few, or None."""
        return next(iter(self.all(query, **parameters)), None)

    @overload
    def all_once(self, query: _Query[_Value], **parameters: object) -> list[_Value]: ...

    @overload
    def all_once(self, query: Select[*_Values], **parameters: object) -> list[tuple[*_Values]]: ...

    def all_once(self, query: Any, **parameters: object) -> list[Any]:
        """Return what `all` does, and keep the rows so that `find` need not read them again."""
        found: list[Any] = self.all(query, **parameters)
        self._in_hand += found
        return found

    def first(self, query: SelectOfScalar[_Value]) -> _Value | None:
        """Return the query's first result, or None, without reading the rest."""
        return self.session.exec(query.limit(1)).first()

    def zone_of(self, patient: Patient) -> dt.tzinfo:
        """Return the patient's time zone, or else the clinic's."""
        return ZoneInfo(patient.timezone) if patient.timezone else self.settings.zone

    def audit(self, action: str, patient: Patient | None = None, detail: str = "") -> None:
        """Record a view, export or change. The detail holds no name and nothing of health."""
        actor = self.actor.handle if self.actor else ""
        patient_id = patient.id if patient else None
        self.session.add(
            AuditEntry(
                at=self.now, actor=actor, action=action, patient_id=patient_id, detail=detail
            )
        )
