"""A backup is one SQLite file, whichever database it was taken from."""

import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import URL, Engine
from sqlmodel import col, select, update

from bot.errors import RefusedError
from bot.store.copying import EXPORT_KEY, Progress, copy_all
from bot.store.database import NewerDatabaseError, open_database
from bot.store.people import Patient
from bot.store.queues import Fact
from bot.store.snapshots import drafting, seal, snapshot
from bot.store.upkeep import is_in_use

_STOP_FIRST = "The database is in use. Stop `rehabot serve` first."


@contextmanager
def _opened(address: str | Path) -> Iterator[Engine]:
    if isinstance(address, Path):
        address = URL.create("sqlite", database=str(address)).render_as_string()
    engine = open_database(address, is_copy=True)
    try:
        yield engine
    finally:
        engine.dispose()


def back_up(engine: Engine, path: Path, progress: Progress) -> None:
    """Blocks no writer. The file has its name only once it is whole."""
    if path.exists():
        raise RefusedError(f"{path} already exists. Give the name of a new file.")
    if not path.parent.is_dir():
        raise RefusedError(f"The folder {path.parent} does not exist.")
    with drafting(path) as draft:
        if engine.dialect.name == "sqlite":
            snapshot(Path(str(engine.url.database)), draft)
        else:
            with _opened(draft) as target:
                copy_all(engine, target, progress, unless_empty=None)


def _has_export_key(path: Path) -> bool:
    with closing(sqlite3.connect(path)) as connection:
        found = connection.execute("SELECT 1 FROM fact WHERE name = ?", (EXPORT_KEY,))
        return found.fetchone() is not None


def _keep_export_key(live: Engine, backup: Engine) -> None:
    """A backup may be older than the key. Another clinic's backup must not be given it."""
    patients = select(Patient.id, Patient.enrolled_at)
    is_key = col(Fact.name) == EXPORT_KEY
    with live.connect().execution_options(read_only=True) as reader, backup.begin() as writer:
        key = reader.scalar(select(Fact.value).where(is_key))
        if key and set(reader.execute(patients)) & set(writer.execute(patients)):
            writer.execute(update(Fact).where(is_key).values(value=key))


def restore(engine: Engine, path: Path, progress: Progress, *, replace: bool) -> int:
    """A copy of the backup is brought up to today's schema; the backup itself is only read."""
    if not path.is_file():
        raise RefusedError(f"There is no file {path}.")
    if replace and is_in_use(engine):
        raise RefusedError(_STOP_FIRST)
    beside = Path(str(engine.url.database)).parent if engine.dialect.name == "sqlite" else None
    with tempfile.TemporaryDirectory(dir=beside, prefix=".restore-") as folder:
        copy = Path(folder) / "backup.db"
        try:
            snapshot(path, copy)
            seal(copy)
            had_key = _has_export_key(copy)
        except sqlite3.DatabaseError as error:
            raise RefusedError(f"{path} cannot be read as a Rehabot backup: {error}.") from None
        refusal = "The database already has data. To discard it for the backup, add --replace."
        unless_empty = None if replace else refusal
        try:
            with _opened(copy) as source:
                if not had_key:
                    _keep_export_key(engine, source)
                return copy_all(
                    source, engine, progress, unless_empty=unless_empty, is_restore=True
                )
        except NewerDatabaseError:
            raise RefusedError(f"{path} was written by a newer Rehabot. Upgrade Rehabot.") from None


def move_to_postgres(engine: Engine, address: str, progress: Progress) -> int:
    if not address.startswith("postgres"):
        raise RefusedError("Give an address such as postgresql://USER@HOST/NAME.")
    # What a running server took after the copy began would be left behind.
    if is_in_use(engine):
        raise RefusedError(_STOP_FIRST)
    with _opened(address) as target:
        refusal = "That PostgreSQL database already has data. Give an empty one."
        return copy_all(engine, target, progress, unless_empty=refusal)
