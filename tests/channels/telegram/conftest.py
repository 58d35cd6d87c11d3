"""One real server process on each database. Each test has patients of its own."""

import pytest

from tests.channels.telegram.words import MAIL_SECRET, NAME, RISK
from tests.databases import BOTH, lasting_url
from tests.served import served
from tests.telegram.phone import SURNAME
from tests.telegram.stand_in import TOKEN


@pytest.fixture(scope="session", params=BOTH)
def running(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    with served(folder, lasting_url(request, folder)) as clinic:
        clinic.telegram.webhook = {"url": "http://127.0.0.1:1/left-over"}
        clinic.server = clinic.serve().until_health()
        clinic.doctor = clinic.clinician()
        yield clinic


@pytest.fixture
def clinic(running):
    """After every test, the log must still be discreet."""
    yield running
    running.telegram.faults.clear()
    invitations = [
        getattr(phone, "invitation", TOKEN) for phone in running.telegram.phones.values()
    ]
    private = [TOKEN.partition(":")[2], NAME, SURNAME, RISK, MAIL_SECRET, "@", *invitations]
    assert [each for each in private if each in running.server.log] == []
