import pytest

from bot.clinic import people
from bot.clinic.accounts import guesses, passwords, sessions
from bot.errors import RefusedError
from bot.store.access import WebSession
from bot.store.people import Clinician
from tests.passwords import PASSWORD, quick_hashes  # noqa: F401


def link_code(ward, handle=None):
    with ward.work() as work:
        clinician = people.clinician_called(work, handle) if handle else None
        return passwords.password_link(work, clinician).rpartition("/")[2]


def is_signed_in(ward, token):
    with ward.work() as work:
        return sessions.resume(work, "console", token) is not None


@pytest.fixture
def token(ward):
    ward.add_clinician()
    return passwords.use_password_link(ward.clinic, link_code(ward, "doctor"), PASSWORD)


def test_five_wrong_tries_close_a_name_for_ten_minutes_even_across_a_restart(ward, token):
    for handle in ("doctor", "DOCTOR", " doctor", "ｄoctor", "Doctor", *["nobody"] * 5):
        with pytest.raises(RefusedError, match="name or password is not right"):
            passwords.sign_in(ward.clinic, handle, "a wrong guess\0\ud800")
    ward.restart()
    for handle in ("doctor", "nobody"):
        with pytest.raises(guesses.ThrottledError):
            passwords.sign_in(ward.clinic, handle, PASSWORD)
    assert is_signed_in(ward, token)
    ward.clock.advance(minutes=10)
    assert is_signed_in(ward, passwords.sign_in(ward.clinic, "Doctor", PASSWORD))


def test_a_session_lasts_while_it_is_used_and_is_then_removed(ward, token):
    for minutes, expected in ((29, True), (29, True), (30, False)):
        ward.clock.advance(minutes=minutes)
        assert is_signed_in(ward, token) is expected
    ward.wait(seconds=1)
    assert ward.rows(WebSession) == []


def test_a_new_password_uses_up_its_link_and_signs_other_browsers_out(ward, token):
    replaced, code = link_code(ward, "doctor"), link_code(ward, "doctor")
    with pytest.raises(RefusedError, match="10 to 256"):
        passwords.use_password_link(ward.clinic, code, "short")
    second = passwords.use_password_link(ward.clinic, code, "the second password")
    for used in (replaced, code):
        with pytest.raises(RefusedError, match="has been used"):
            passwords.use_password_link(ward.clinic, used, PASSWORD)
    (doctor,) = ward.rows(Clinician)
    assert doctor.password_hash.startswith("$argon2id$")
    with pytest.raises(RefusedError, match="not right"):
        passwords.change_password(ward.clinic, doctor, PASSWORD, "the third password")
    third = passwords.change_password(ward.clinic, doctor, "the second password", PASSWORD)
    assert [is_signed_in(ward, each) for each in (token, second, third)] == [False, False, True]


def test_only_a_fresh_setup_link_makes_an_administrator_even_of_one_added_by_command(ward):
    ward.add_clinician()
    stale = link_code(ward)
    ward.clock.advance(hours=24)
    for code in (stale, link_code(ward, "doctor")):
        with pytest.raises(RefusedError, match="has expired"):
            passwords.create_administrator(ward.clinic, code, "doctor", "", "en", PASSWORD)
    passwords.create_administrator(ward.clinic, link_code(ward), "doctor", "", "en", PASSWORD)
    assert [(each.handle, each.is_admin) for each in ward.rows(Clinician)] == [("doctor", True)]
