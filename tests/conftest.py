import os

import pytest
from hypothesis import HealthCheck, settings

from tests.ward import Ward

pytest_plugins = ["tests.databases", "tests.speed"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="repeat every test on PostgreSQL")
    parser.addoption(
        "--rest",
        action="store_true",
        help="run only the slow tests and the repeats on PostgreSQL that a plain run leaves out",
    )
    parser.addoption("--update-transcripts", action="store_true", help="rewrite tests/transcripts")


@pytest.fixture(autouse=True)
def _no_outside_settings(monkeypatch, tmp_path):
    """No test reads the developer's settings, or can reach Telegram or WeChat."""
    for name in list(os.environ):
        if name.upper().startswith(("REHABOT_", "TELEGRAM_", "DATABASE_URL")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("TELEGRAM_API_URL", "http://127.0.0.1:1")
    for name in ("API", "OAUTH"):
        monkeypatch.setenv(f"REHABOT_WECHAT_{name}_URL", "http://127.0.0.1:1")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def ward(database_url):
    ward = Ward(database_url)
    yield ward
    ward.close()


@pytest.fixture
def doctor(ward):
    return ward.clinician()


@pytest.fixture
def patient(ward, doctor):
    """The phone of P1, who speaks English, has agreed, and has nothing to answer yet."""
    ward.enrol("P1", name="Test Patient")
    return ward.join("P1")
