"""Empty databases for tests: SQLite files, and databases in a throw-away PostgreSQL cluster."""

import itertools
import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg
import pytest

from bot.store.database import open_database
from tests.shared import ROOT

# Tests under these folders run on both databases; the rest on SQLite.
ON_BOTH = ("store", "clinic")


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


@contextmanager
def running_cluster(*, durable=False):
    programs = _postgres_programs()
    if programs is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("PostgreSQL is not installed")
    with tempfile.TemporaryDirectory() as folder:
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


@pytest.fixture
def sqlite_url(sqlite_template, tmp_path):
    return f"sqlite:///{shutil.copy(sqlite_template, tmp_path / 'clinic.db')}"


@pytest.fixture
def database_url(request):
    return request.getfixturevalue(f"{getattr(request, 'param', 'sqlite')}_url")


def pytest_generate_tests(metafunc):
    is_own_choice = any(
        "database_url" in mark.args[0] for mark in metafunc.definition.iter_markers("parametrize")
    )
    is_for_both = metafunc.definition.path.relative_to(ROOT / "tests").parts[0] in ON_BOTH
    if "database_url" in metafunc.fixturenames and is_for_both and not is_own_choice:
        metafunc.parametrize("database_url", ["sqlite", "postgres"], indirect=True)
