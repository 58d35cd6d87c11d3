"""SIGKILL while the first release's database is being upgraded."""

import itertools
import json
import multiprocessing
import os
import signal
import sqlite3
from contextlib import closing

import pytest
from alembic import command
from sqlalchemy import Engine, MetaData, create_engine, event, text

from bot.store import upkeep
from bot.store.database import alembic_config, open_database, parse_url
from tests.store.test_upgrade import contents
from tests.ward import Ward
from tools.make_release import RELEASED, facts


def die(*_arguments):
    os.kill(os.getpid(), signal.SIGKILL)


def upgrade(address, changes):
    """It dies after this many statements that change something, or with 0 during its backup."""
    counter = itertools.count(1)

    @event.listens_for(Engine, "after_cursor_execute")
    def count(_connection, _cursor, statement, *_rest):
        is_change = statement.split()[0].upper() in ("CREATE", "ALTER", "DROP", "INSERT", "UPDATE")
        if is_change and next(counter) == changes:
            die()

    if not changes:
        upkeep.seal = die
    open_database(address)


def is_killed(address, changes):
    process = multiprocessing.get_context("fork").Process(target=upgrade, args=(address, changes))
    process.start()
    process.join()
    assert process.exitcode in (0, -signal.SIGKILL)
    return process.exitcode != 0


def copy_to_postgres(source, address):
    engines = create_engine(source), create_engine(parse_url(address))
    with engines[0].connect() as old, engines[1].begin() as new:
        command.upgrade(alembic_config(new), "0001")
        new.execute(text("SET session_replication_role=replica; SET TIME ZONE 'UTC'"))
        (tables := MetaData()).reflect(old)
        for table in set(tables.tables.values()) - {tables.tables["alembic_version"]}:
            new.execute(table.delete())
            if rows := old.execute(table.select()).mappings().all():
                new.execute(table.insert(), rows)
    for engine in engines:
        engine.dispose()


@pytest.mark.parametrize("database", ["sqlite", "postgres"])
def test_a_killed_upgrade_changes_nothing_and_the_next_start_completes_it(
    database, tmp_path, request
):
    with closing(sqlite3.connect(tmp_path / "old.db")) as connection:
        connection.executescript((RELEASED / "0001.sql").read_text(encoding="utf-8"))
    address = f"sqlite:///{tmp_path}/old.db"
    if database == "postgres":
        cluster = request.getfixturevalue("cluster")
        copy_to_postgres(address, address := cluster.url(cluster.new_database()))
    before, kills = contents(address), 0
    for changes in itertools.count(0 if database == "sqlite" else 1, 12):
        if not is_killed(address, changes):
            break
        kills += 1
        assert contents(address) == before
    print(f"{database}: {kills} kills")
    assert kills > 3
    expected = json.loads((RELEASED / "0001.json").read_text(encoding="utf-8"))
    with closing(Ward(address)) as ward:
        assert facts(ward) == {name: expected[name] for name in ("results", "alerts")}
    # A copy that no one knows of would outlive every erasure.
    copies = [path.name for path in tmp_path.rglob("*.db") if path.name != "old.db"]
    assert len(copies) == (database == "sqlite"), copies
