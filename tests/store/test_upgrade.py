import datetime as dt
import json
import re
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from sqlalchemy import create_engine, inspect, text
from sqlalchemy.exc import DBAPIError

from bot.errors import RefusedError
from bot.store import database
from bot.store.backups import back_up, restore
from bot.store.database import open_database, parse_url
from bot.store.queues import Fact
from tests.channels.web.forms import Browser, Page
from tests.ward import Phone, Ward
from tools.make_release import RELEASED

REBUILD = """
    with op.batch_alter_table("patient", recreate=recreate) as table:
        table.add_column(sa.Column("spare", sa.String))
"""


def quietly(*_progress):
    pass


@pytest.fixture
def add_migration(tmp_path, monkeypatch):
    """Makes this program a later one, with one more migration."""

    def add(body):
        folder = shutil.copytree(database.MIGRATIONS, tmp_path / "migrations")
        last = max(path.name[:4] for path in folder.glob("versions/[0-9]*.py"))
        (folder / "versions" / "9000_later.py").write_text(
            "import sqlalchemy as sa\nfrom alembic import op\n"
            f"revision, down_revision = '9000', '{last}'\n"
            "def upgrade():\n"
            "    recreate = 'always' if op.get_bind().dialect.name == 'sqlite' else 'auto'" + body
        )
        monkeypatch.setattr(database, "MIGRATIONS", folder)

    return add


def contents(address):
    engine = create_engine(parse_url(address))
    with engine.connect() as connection:
        tables = {
            name: sorted(map(str, connection.execute(text(f'SELECT * FROM "{name}"'))))
            for name in inspect(connection).get_table_names()
        }
    engine.dispose()
    return tables


def test_a_rebuilt_table_keeps_what_refers_to_it_and_gives_no_id_again(
    ward, patient, database_url, add_migration
):
    ward.assign("P1", "pain")
    patient.answer(3).finish()
    gone = ward.enrol("P2").id
    with ward.clinic.engine.begin() as connection:
        connection.execute(text("DELETE FROM patient WHERE code = 'P2'"))
    before = contents(database_url)
    add_migration(REBUILD)
    ward.restart()
    changed = {name for name, rows in contents(database_url).items() if rows != before[name]}
    assert changed == {"patient", "alembic_version"}
    assert ward.enrol("P3").id > gone
    with ward.clinic.engine.begin() as connection:
        connection.execute(text("DELETE FROM patient"))
    assert contents(database_url)["answer"] == [] != before["answer"]


def test_a_failed_upgrade_changes_nothing(patient, database_url, add_migration, tmp_path):
    before = contents(database_url)
    add_migration(REBUILD + "    op.execute('DELETE FROM consent')\n    op.execute('nonsense')")
    for _ in range(2):
        with pytest.raises(RefusedError, match=r"^The upgrade failed.*as it was: .*nonsense.*$"):
            open_database(database_url)
    assert contents(database_url) == before
    assert len(list(tmp_path.glob("*before-upgrade*"))) == database_url.startswith("sqlite")


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_an_upgrade_may_not_orphan_rows(patient, database_url, add_migration):
    add_migration("\n    op.execute('DELETE FROM patient')")
    with pytest.raises(RefusedError, match="refer to nothing"):
        open_database(database_url)


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_several_starts_make_one_private_backup(
    patient, database_url, add_migration, tmp_path, caplog
):
    before = contents(database_url)
    add_migration(REBUILD)
    with ThreadPoolExecutor(4) as threads:
        for engine in threads.map(open_database, [database_url] * 4):
            engine.dispose()
    [backup] = tmp_path.glob("*before-upgrade*")
    assert backup.stat().st_mode & 0o777 == 0o600
    assert caplog.text.count(str(backup)) == 1
    assert contents(f"sqlite:///{backup}") == before


def test_a_newer_backup_is_refused_by_name(ward, patient, database_url, tmp_path):
    backup, before = tmp_path / "newer.db", contents(database_url)
    back_up(ward.clinic.engine, backup, quietly)
    with closing(sqlite3.connect(backup)) as connection, connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(RefusedError, match=r"newer\.db was written by a newer Rehabot"):
        restore(ward.clinic.engine, backup, quietly, replace=True)
    assert contents(database_url) == before


def test_another_programs_database_is_refused(ward, database_url):
    with ward.clinic.engine.begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = 'ae1027a6acf'"))
    with pytest.raises(RefusedError, match="not Rehabot's"):
        open_database(database_url)


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_postgres_in_another_encoding_is_refused(cluster, encoding):
    name = encoding.lower()
    cluster.execute(f"CREATE DATABASE {name} TEMPLATE template0 ENCODING '{encoding}' LOCALE 'C'")
    with pytest.raises(RefusedError, match=f"encoding is {encoding}"):
        open_database(cluster.url(name))


def test_a_read_only_transaction_cannot_write(ward):
    with pytest.raises(DBAPIError, match=r"read-?only"), ward.work(read_only=True) as work:
        work.add(Fact(name="written", value="first"))
    with ward.work() as work:
        work.add(Fact(name="written", value="second"))


def test_interviews_half_done_in_the_first_release_are_finished(database_url, tmp_path):
    """The dump is of the first release's own server: four answers in each channel."""
    old = tmp_path / "old.db"
    with closing(sqlite3.connect(old)) as connection:
        connection.executescript((RELEASED / "half-done.dump").read_text(encoding="utf-8"))
    left = json.loads((RELEASED / "half-done.json").read_text(encoding="utf-8"))
    is_sqlite = database_url.startswith("sqlite")
    with closing(Ward(f"sqlite:///{old}" if is_sqlite else database_url)) as ward:
        if not is_sqlite:
            restore(ward.clinic.engine, old, quietly, replace=False)
        ward.clock.now = dt.datetime.fromisoformat(left["now"]) + dt.timedelta(minutes=5)
        ward.phones = {left[who]: Phone(ward, left[who]) for who in ("clinician", "patient")}
        doctor, patient = ward.phones.values()
        patient.press(left["tap"]).answer(0, 1, 2, 0).finish()

        browser = Browser(ward)
        browser.client.cookies.set("rehabot_chat", left["cookie"], domain="127.0.0.1")
        browser.page = Page(browser.client.post(left["action"], data=left["form"]))
        browser.tap(7, 6, 5, 2)
        browser.finish()
        ward.wait(days=1)
        assert [(each.status, list(each.values.values())) for each in ward.results()] == [
            ("completed", [1, 2, 1, 2, 3, 0, 1, 2, 0]),
            ("completed", [7, 6, 5, 4, 3, 7, 6, 5, 2]),
        ]
        assert "PHQ-9 12 (moderate" in doctor.everything
        assert re.search(r"FSS.*: 5(\.0+)? \(1–7", doctor.details())
