"""Work that a server does once, and that each test's new clinic would otherwise do again.

Only what no test can change is shared. A `rehabot` process that a test starts shares nothing.
"""

import gc
import os
import sys
from functools import cache

import pytest
from anyio.from_thread import start_blocking_portal
from sqlalchemy import Dialect, create_engine, event
from starlette.testclient import TestClient

from bot.instruments import loader
from bot.resources import FLOWS
from bot.store import database

# Without bytecode, compiling is most of each process's start.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

# Python's usual threshold has it search every imported object for garbage, again and again.
gc.set_threshold(20_000, 10, 100)


def pytest_collection_finish():
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _shared_work():
    with pytest.MonkeyPatch.context() as patch, start_blocking_portal() as portal:
        _compile_statements_once(patch)
        _read_shipped_flows_once(patch)
        patch.setattr(TestClient, "portal", portal)  # or each request starts a loop and threads
        yield


class _SharedStatements(dict):
    """A `compiled_cache` in which all engines on one kind of database find the same statements.

    Each engine has a dialect of its own, which is part of the key. If SQLAlchemy's keys
    change, statements are only compiled more often.
    """

    _MOST = 5000

    def get(self, key, default=None):
        return super().get(self._shared(key), default)

    def __setitem__(self, key, compiled):
        if len(self) >= self._MOST:
            self.clear()
        super().__setitem__(self._shared(key), compiled)

    @staticmethod
    def _shared(key):
        if not isinstance(key, tuple):
            return key
        return tuple(type(part) if isinstance(part, Dialect) else part for part in key)


def _compile_statements_once(patch):
    statements = _SharedStatements()

    def engine_with_shared_statements(url, **options):
        engine = create_engine(url, **options)
        engine.update_execution_options(compiled_cache=statements)
        if engine.dialect.name == "sqlite":
            event.listen(engine, "checkout", _do_not_wait_for_the_disk)
        return engine

    patch.setattr(database, "create_engine", engine_with_shared_statements)


def _do_not_wait_for_the_disk(connection, record, _proxy):
    """Waiting guards against a loss of power alone, which no test brings about."""
    if "synchronous" not in record.info:
        [record.info["synchronous"]] = connection.execute("PRAGMA synchronous").fetchone()
        connection.execute("PRAGMA synchronous=OFF")


def _read_shipped_flows_once(patch):
    read, read_once = loader.load_flow, cache(loader.load_flow)
    patch.setattr(
        loader, "load_flow", lambda path: (read_once if path.parent == FLOWS else read)(path)
    )
