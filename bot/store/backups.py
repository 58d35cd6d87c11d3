"""A backup is one SQLite file, from either kind of database, plain or encrypted with age."""

import hashlib
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from types import SimpleNamespace

from sqlalchemy import URL, Engine
from sqlmodel import Session, col, select, update

from bot.errors import RefusedError
from bot.store import set_up
from bot.store.copying import EXPORT_KEY, Progress, copy_all
from bot.store.database import NewerDatabaseError, open_database
from bot.store.people import Patient
from bot.store.queues import Fact
from bot.store.upkeep import (
    drafting,
    is_in_use,
    private_file,
    publish,
    remove_abandoned_drafts,
    seal,
    snapshot,
)

_STOP_FIRST = "The database is in use. Stop `rehabot serve` first."


@contextmanager
def _opened(address: str | Path) -> Iterator[Engine]:
    """Open a database or SQLite file, upgrading it with no backup, and close it afterwards."""
    if isinstance(address, Path):
        address = URL.create("sqlite", database=str(address)).render_as_string()
    engine = open_database(address, is_copy=True)
    try:
        yield engine
    finally:
        engine.dispose()


def plain_folder(engine: Engine) -> Path:
    """Return the folder for temporary unencrypted copies of the database.

    It is the SQLite file's own folder, or the system's temporary one for PostgreSQL. The backups'
    folder is avoided, because what is in it leaves the machine.
    """
    is_file = engine.dialect.name == "sqlite"
    return Path(str(engine.url.database)).parent if is_file else Path(tempfile.gettempdir())


def back_up(engine: Engine, path: Path, progress: Progress, public_key: str | None = None) -> None:
    """Write a backup to a new file, encrypted if there is a public key.

    Refuse a path that exists or whose folder does not. No writer is blocked, and the file gets its
    name only once it is whole. Drafts that killed backups left behind are removed.
    """
    if path.exists():
        raise RefusedError(f"{path} already exists. Give the name of a new file.")
    if not path.parent.is_dir():
        raise RefusedError(f"The folder {path.parent} does not exist.")
    remove_abandoned_drafts(plain_folder(engine))
    if public_key:
        with private_file(plain_folder(engine)) as place, private_file(path.parent) as draft:
            back_up(engine, plain := place.with_name("plain.db"), progress)
            _encrypt(plain, draft, public_key)
            publish(draft, path)
        return
    with drafting(path) as draft:
        if engine.dialect.name == "sqlite":
            snapshot(Path(str(engine.url.database)), draft)
        else:
            with _opened(draft) as target:
                copy_all(engine, target, progress, unless_empty=None)


def _encrypt(plain: Path, target: Path, public_key: str) -> None:
    """Encrypt `plain` to `target`, and refuse the result unless it decrypts to the same bytes.

    `public_key` may hold several age keys. For the check, the file is also encrypted to a throwaway
    key.
    """
    import pyrage

    checker = pyrage.x25519.Identity.generate()
    opened = hashlib.sha256()
    readers = [*map(pyrage.x25519.Recipient.from_str, public_key.split()), checker.to_public()]

    def compare(data: bytes) -> int:
        """Add decrypted bytes to the running hash, as if writing them to a file."""
        opened.update(data)
        return len(data)

    try:
        pyrage.encrypt_file(str(plain), str(target), readers)
        with target.open("rb") as file:
            pyrage.decrypt_io(file, SimpleNamespace(write=compare, flush=lambda: None), [checker])
    except (pyrage.EncryptError, pyrage.DecryptError) as error:
        raise RefusedError(f"The backup could not be encrypted: {error}.") from None
    with plain.open("rb") as file:
        if hashlib.file_digest(file, "sha256").digest() != opened.digest():
            raise RefusedError("The encrypted backup differs from the database, and was not kept.")


def _decrypted(path: Path, key_file: Path | None, target: Path) -> Path:
    """Decrypt a backup to `target` and return that, or return `path` if it is not encrypted.

    Refuse an encrypted backup if `key_file` is missing or does not open it.
    """
    with path.open("rb") as file:
        if not file.read(32).startswith((b"age-encryption.org/", b"-----BEGIN AGE")):
            return path
    if key_file is None:
        raise RefusedError(f"{path} is encrypted. Give the private key's file with --key.")
    import pyrage

    with key_file.open("rb") as file:
        words = file.read(100_000).decode("utf-8-sig", errors="replace").split()
    keys = [word for word in words if word.startswith("AGE-SECRET-KEY-")]
    if not keys:
        raise RefusedError(f"{key_file} holds no private key from age-keygen.")
    try:
        pyrage.decrypt_file(
            str(path), str(target), list(map(pyrage.x25519.Identity.from_str, keys))
        )
    except (pyrage.DecryptError, pyrage.IdentityError, OSError) as error:
        raise RefusedError(f"{path} cannot be opened with that key: {error}.") from None
    return target


def _has_export_key(path: Path) -> bool:
    """Whether this SQLite file holds the secret from which exported ids are derived."""
    with closing(sqlite3.connect(path)) as connection:
        found = connection.execute("SELECT 1 FROM fact WHERE name = ?", (EXPORT_KEY,))
        return found.fetchone() is not None


def _keep_export_key(live: Engine, backup: Engine) -> None:
    """Copy the live export key into the backup, if the two have a patient in common.

    A backup may be older than the key. Another clinic's backup must not be given it.
    """
    patients = select(Patient.id, Patient.enrolled_at)
    is_key = col(Fact.name) == EXPORT_KEY
    with live.connect().execution_options(read_only=True) as reader, backup.begin() as writer:
        key = reader.scalar(select(Fact.value).where(is_key))
        if key and set(reader.execute(patients)) & set(writer.execute(patients)):
            writer.execute(update(Fact).where(is_key).values(value=key))


def _keep_settings(live: Engine, backup: Engine) -> None:
    """Give a backup that has no settings of the console those of the database that it replaces.

    It was made while `.env` held them, and without them patients would be shown no crisis line.
    """
    with Session(live.execution_options(read_only=True)) as reader:
        settings = set_up.stored_settings(reader)
    with Session(backup) as writer, writer.begin():
        if settings and not set_up.stored_settings(writer):
            set_up.store_settings(writer, settings)


def restore(
    engine: Engine, path: Path, progress: Progress, *, replace: bool, key_file: Path | None = None
) -> int:
    """Fill the database from a backup, and return the number of rows.

    A database with data is refused unless `replace` is set, which discards that data and needs the
    server stopped. A copy of the backup is brought up to today's schema; the backup itself is only
    read.
    """
    if not path.is_file():
        raise RefusedError(f"There is no file {path}.")
    if replace and is_in_use(engine):
        raise RefusedError(_STOP_FIRST)
    with private_file(plain_folder(engine)) as copy:
        try:
            snapshot(_decrypted(path, key_file, copy.with_name("plain.db")), copy)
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
                _keep_settings(engine, source)
                return copy_all(
                    source, engine, progress, unless_empty=unless_empty, is_restore=True
                )
        except NewerDatabaseError:
            raise RefusedError(f"{path} was written by a newer Rehabot. Upgrade Rehabot.") from None


def move_to_postgres(engine: Engine, address: str, progress: Progress) -> int:
    """Copy the clinic into an empty PostgreSQL database, and return the number of rows.

    Refuse while the present database is in use. Nothing is deleted from it.
    """
    if not address.startswith("postgres"):
        raise RefusedError("Give an address such as postgresql://USER@HOST/NAME.")
    # What a running server took after the copy began would be left behind.
    if is_in_use(engine):
        raise RefusedError(_STOP_FIRST)
    with _opened(address) as target:
        refusal = "That PostgreSQL database already has data. Give an empty one."
        return copy_all(engine, target, progress, unless_empty=refusal)
