import pytest
from argon2 import PasswordHasher, profiles

from bot.clinic.accounts import passwords

PASSWORD = "a long test password"


@pytest.fixture(autouse=True)
def quick_hashes(monkeypatch):
    """The same argon2, at a cost that suits a test."""
    monkeypatch.setattr(passwords, "_hasher", PasswordHasher.from_parameters(profiles.CHEAPEST))
