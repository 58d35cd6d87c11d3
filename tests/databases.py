"""Empty databases for tests: SQLite files, and databases in a throw-away PostgreSQL cluster."""

import itertools
import os
import shutil
import subprocess
import tempfile
from collections import Counter
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import psycopg
import pytest

from bot.store.database import open_database
from tests.shared import ROOT

# The parameters of a test or fixture that runs on SQLite and is repeated on PostgreSQL.
BOTH = ["sqlite", pytest.param("postgres", marks=pytest.mark.postgres_repeat)]
_QUICK_REPEATS_A_FILE = 2  # in tests/clinic


def _postgres_programs():
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [shutil.which("initdb")]
    return Path(found[-1]).parent if found[-1] else None


class Cluster:
    """Listens on a socket in its own folder, and on no port."""

    def __init__(self, folder, programs):
        self.folder, self.programs = folder, programs
        self.numbers = itertools.count()
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            shutil.chown(folder, "postgres")
        self._run("initdb", "--auth=trust", "--username=test", "--encoding=UTF8", "--no-sync")

    def _run(self, program, *arguments):
        as_owner = ["runuser", "-u", "postgres", "--"] if os.geteuid() == 0 else []
        command = [*as_owner, self.programs / program, "-D", self.folder / "data", *arguments]
        subprocess.run(command, check=True, capture_output=True, cwd=self.folder)

    def start(self, *, durable=False):
        options = f"-k {self.folder} -c listen_addresses= -c fsync={'on' if durable else 'off'}"
        self._run("pg_ctl", "start", "--wait", "-l", self.folder / "log", "-o", options)

    def stop(self):
        self._run("pg_ctl", "stop", "--mode=immediate")

    def url(self, name):
        return f"postgresql://test@/{name}?host={self.folder}"

    def execute(self, statement):
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(statement)

    def new_database(self, template="template0"):
        name = f"clinic{next(self.numbers)}"
        self.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return name


class ReusedDatabase:
    """Emptied between tests, which is far quicker than a copy. If its schema changes, it goes."""

    # Any change to a schema rewrites rows of these catalogues, which gives them a new xmin.
    _SCHEMA = " UNION ALL ".join(
        f"SELECT count(*), max(xmin::text::bigint) FROM pg_{name}"
        for name in ("class", "attribute", "constraint", "trigger", "proc", "db_role_setting")
    )

    def __init__(self, cluster, template):
        self.cluster, self.template = cluster, template
        self._create()

    def _connect(self):
        """Never kept open, since a restore refuses a database that is in use."""
        return psycopg.connect(self.cluster.url(self.name), autocommit=True)

    def _create(self):
        self.name = self.cluster.new_database(self.template)
        self._steps = ["SET session_replication_role=replica"]  # rows may then go in any order
        with self._connect() as connection:
            run = connection.execute
            for [table] in run("SELECT relid::regclass::text FROM pg_stat_user_tables"):
                self._steps.append(f"DELETE FROM {table}")
                self._steps += [
                    f"INSERT INTO {table} SELECT ({row}::{table}).*"
                    for [row] in run(f"SELECT quote_literal(each) FROM {table} AS each")
                ]
            for name, last in run("SELECT sequencename, last_value FROM pg_sequences"):
                self._steps.append(f"SELECT setval('{name}', {last or 1}, {last is not None})")
            self._schema = run(self._SCHEMA).fetchall()

    def empty(self):
        with suppress(psycopg.OperationalError), self._connect() as connection:
            connection.execute(
                "SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
                " WHERE datname=current_database() AND pid<>pg_backend_pid()"
            )
            if connection.execute(self._SCHEMA).fetchall() == self._schema:
                connection.execute(";".join(self._steps))
                return
        self.close()
        self._create()

    def close(self):
        self.cluster.execute(f"DROP DATABASE {self.name} WITH (FORCE)")


@contextmanager
def running_cluster(*, durable=False, inside=None):
    programs = _postgres_programs()
    if programs is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("PostgreSQL is not installed")
    with tempfile.TemporaryDirectory(dir=inside) as folder:
        cluster = Cluster(Path(folder), programs)
        cluster.start(durable=durable)
        try:
            yield cluster
        finally:
            cluster.stop()


@pytest.fixture(scope="session")
def cluster():
    with running_cluster() as cluster:
        yield cluster


@pytest.fixture(scope="session")
def postgres_template(cluster):
    name = cluster.new_database()
    open_database(cluster.url(name)).dispose()
    return name


@pytest.fixture(scope="session")
def sqlite_template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "clinic.db"
    open_database(f"sqlite:///{path}").dispose()
    return path


@pytest.fixture
def postgres_url(cluster, postgres_template):
    name = cluster.new_database(postgres_template)
    yield cluster.url(name)
    cluster.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="session")
def reused_postgres(cluster, postgres_template):
    with closing(ReusedDatabase(cluster, postgres_template)) as database:
        yield database


@pytest.fixture
def sqlite_url(sqlite_template, tmp_path):
    return f"sqlite:///{shutil.copy(sqlite_template, tmp_path / 'clinic.db')}"


@pytest.fixture
def database_url(request):
    if getattr(request, "param", "sqlite") == "sqlite":
        yield request.getfixturevalue("sqlite_url")
        return
    database = request.getfixturevalue("reused_postgres")
    yield database.cluster.url(database.name)
    database.empty()


def lasting_url(request, folder):
    """Return a new database for a fixture that outlives one test and has `params=BOTH`."""
    if request.param == "sqlite":
        return f"sqlite:///{folder}/clinic.db"
    cluster = request.getfixturevalue("cluster")
    return cluster.url(cluster.new_database())


def pytest_generate_tests(metafunc):
    """Give both databases to every test that takes `database_url` and does not choose its own."""
    is_own_choice = any(
        "database_url" in mark.args[0] for mark in metafunc.definition.iter_markers("parametrize")
    )
    if "database_url" in metafunc.fixturenames and not is_own_choice:
        metafunc.parametrize("database_url", BOTH, indirect=True)


def _left_for_later(items):
    """Return the slow tests, and the repeats on PostgreSQL, for which the usual run has no time."""
    seen, later = Counter(), set()
    for item in items:
        folder = item.path.relative_to(ROOT).parts[1]
        if item.get_closest_marker("slow"):
            later.add(item)
        elif item.get_closest_marker("postgres_repeat") and folder != "store":
            seen[item.path] += 1
            if folder != "clinic" or seen[item.path] > _QUICK_REPEATS_A_FILE:
                later.add(item)
    return later


def pytest_collection_modifyitems(config, items):
    """Divide the tests between the usual run and `--rest`. `--all` takes both parts."""
    if config.getoption("--all"):
        return
    later = _left_for_later(items)
    left_out = set(items) - later if config.getoption("--rest") else later
    config.hook.pytest_deselected(items=[item for item in items if item in left_out])
    items[:] = [item for item in items if item not in left_out]
