import pytest

from tests.app.failing_routes import set_address


@pytest.fixture
def phone(ward):
    """Of a patient whose clinician has only a notification address."""
    ward.add_clinician()
    set_address(ward, "mailto://hunter2@127.0.0.1?to=wrong@example.org")
    ward.enrol("P1", name="Test Patient")
    return ward.join("P1")
