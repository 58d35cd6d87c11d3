"""A new password must not be among the first that someone would guess."""

import pytest

from bot.clinic import people
from bot.clinic.accounts import passwords
from bot.clinic.accounts.weak_passwords import refuse_weak
from bot.errors import RefusedError
from tests.passwords import PASSWORD

WEAK = {
    "a run": ["1234567890", "0987654321", "abcdefghijk", "１２３４５６７８９０", "a123456789"],
    "repeats": ["aaaaaaaaaa", "1212121212", "xk7pqxk7pq", "1122334455", " " * 10, "8888888888a"],
    "keyboard": ["qwertyuiop", "1qaz2wsx3edc", "asdfghjkl;", "1q2w3e4r5t", "!@#$%^&*()"],
    "sign-in name": ["wangfang123", "WangFang2026!", "gnafgnaw88"],
    "commonest": ["password123", "P@ssw0rd2026", "woaini1314", "iloveyou12", "administrator"],
}


@pytest.mark.parametrize(("cause", "password"), [(c, p) for c, ps in WEAK.items() for p in ps])
def test_a_weak_password_is_refused_with_its_cause(cause, password):
    with pytest.raises(RefusedError, match=cause):
        refuse_weak(password, "wangfang")


@pytest.mark.parametrize(
    "password",
    [
        "correct horse battery",
        "my password is long",
        "k7#Qm2x!pZ",
        "窗外的梧桐叶子又黄了",
        "8305729461",
    ],
)
def test_a_good_password_is_taken(ward, password):
    code = _link(ward, None)
    passwords.create_administrator(ward.clinic, code, "wangfang", "", "en", password)
    assert passwords.sign_in(ward.clinic, "wangfang", password)


def _link(ward, handle):
    with ward.work() as work:
        clinician = people.clinician_called(work, handle) if handle else None
        return passwords.password_link(work, clinician).rpartition("/")[2]


def test_each_way_of_setting_one_refuses_it(ward, console):
    with pytest.raises(RefusedError, match="sign-in name"):
        passwords.create_administrator(ward.clinic, _link(ward, None), "wu", "", "en", "wu12345678")
    with pytest.raises(RefusedError, match="sign-in name"):
        passwords.use_password_link(ward.clinic, _link(ward, "doctor"), "doctor2026")
    console.open("/console/settings")
    page = console.press("Change password", old_password=PASSWORD, password="1234567890")
    assert ("mostly a run" in page.text, "password-fault" in page.response.text) == (True, True)


def test_a_weak_password_from_before_still_signs_in(ward, doctor):
    with ward.work() as work:
        people.clinician_called(work, "doctor").password_hash = passwords.hash_password(
            "1234567890"
        )
    assert passwords.sign_in(ward.clinic, "doctor", "1234567890")
