"""Signing in to the console, and the single-use links that set a password.

Hashing is slow on purpose, so these take the clinic and do it between transactions.
"""

import datetime as dt
import secrets
import threading
import unicodedata
from collections.abc import Mapping
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from sqlmodel import col, delete, select

from bot import links
from bot.clinic import people
from bot.clinic.accounts import clinic_settings, guesses, second_factor, sessions
from bot.clinic.accounts.guesses import NOWHERE, Origin
from bot.clinic.accounts.weak_passwords import refuse_weak
from bot.clinic.attention import alerts
from bot.clinic.transaction import Clinic, Work
from bot.errors import FieldError, RefusedError
from bot.language import N_, Language
from bot.links import hashed
from bot.store.access import PasswordLink
from bot.store.people import Clinician

MIN_PASSWORD = 10
MAX_PASSWORD = 256
LINK_HOURS = 24

_hasher = PasswordHasher()
_one_at_a_time = threading.Lock()  # each hash takes 64 MB


def hash_password(password: str) -> str:
    """Return a new password's hash, or refuse one that is too short or too long."""
    password = _of_right_length(password)
    with _one_at_a_time:
        return _hasher.hash(password.encode(errors="replace"))


def _of_right_length(password: str) -> str:
    """Return a password in the form that is hashed, or refuse one that is too short or too long."""
    password = unicodedata.normalize("NFKC", password)
    if not MIN_PASSWORD <= len(password) <= MAX_PASSWORD:
        raise FieldError(
            "password",
            N_("A password has {least} to {most} characters."),
            least=MIN_PASSWORD,
            most=MAX_PASSWORD,
        )
    return password


def _hash_chosen(password: str, handle: str) -> str:
    """Return the hash of a password that this clinician has chosen, or refuse a weak one."""
    refuse_weak(_of_right_length(password), handle)
    return hash_password(password)


@cache
def _decoy() -> str:
    """Return the hash of a random password, to check against when there is no real one."""
    return hash_password(sessions.new_token())


def _matches(password_hash: str | None, password: str) -> bool:
    """Return whether a password matches a hash.

    With no hash it checks a decoy, so that an unknown handle takes as long as a wrong password.
    """
    expected = password_hash or _decoy()
    typed = unicodedata.normalize("NFKC", password[: MAX_PASSWORD * 2]).encode(errors="replace")
    try:
        with _one_at_a_time:
            return _hasher.verify(expected, typed)
    except VerificationError:
        return False


def check_password(
    clinic: Clinic, handle: str, password: str, origin: Origin = NOWHERE
) -> Clinician:
    """Return the active clinician with this handle and password, or refuse.

    The try is counted before it is judged, so that many at once gain nothing, and too many raise
    `ThrottledError`. A wrong password is audited, and a right one clears that source's tries.
    """
    with clinic.work() as work:
        source = guesses.count(work, handle, origin)
        clinician = people.find_clinician(work, handle)
    known = clinician.password_hash if clinician and clinician.active else None
    is_right = _matches(known, password)
    with clinic.work() as work:
        if clinician and is_right:
            guesses.forget(work, handle, source)
            return clinician
        if clinician:
            work.audit("wrong_password", detail=clinician.handle)
    raise RefusedError(N_("That name or password is not right."))


def sign_in(clinic: Clinic, handle: str, password: str, origin: Origin = NOWHERE) -> str:
    """Check a handle and password, and return the token of a new session, or refuse.

    If a second factor is needed, that session still awaits the code. Otherwise the sign-in is
    audited.
    """
    clinician = check_password(clinic, handle, password, origin)
    with clinic.work() as work:
        work.actor = clinician
        if not second_factor.is_asked(work, clinician, origin):
            work.audit("sign_in")
        return second_factor.open_session(work, clinician, origin)


def change_password(
    clinic: Clinic, clinician: Clinician, old: str, new: str, origin: Origin = NOWHERE
) -> str:
    """Replace a clinician's password, refusing a wrong old one. Return a new session's token.

    All their other sessions end. They are signed in already, and so are not asked for a code again.
    """
    password_hash = _hash_chosen(new, clinician.handle)
    check_password(clinic, clinician.handle, old, origin)
    with clinic.work() as work:
        _set_password(work, work.lock(Clinician, clinician.id), password_hash)
        return sessions.open_session(work, "console", clinician.person_id)


def _set_password(work: Work, clinician: Clinician, password_hash: str) -> None:
    """Store a clinician's password hash, cancel their password links, and sign them out everywhere.

    It also clears their wrong password tries, makes remembered browsers ask for a code again, and
    audits the change with them as the actor.
    """
    clinician.password_hash = password_hash
    work.actor = clinician
    cancel_links(work, clinician)
    guesses.forget_all(work, clinician.handle, of_codes=False)
    second_factor.ask_in_every_browser(work, clinician)
    sessions.sign_out_everywhere(work, clinician.person_id)
    work.audit("set_password")


def has_administrator(work: Work) -> bool:
    """Return whether there is an active administrator who has a password."""
    query = select(Clinician.id).where(col(Clinician.is_admin), col(Clinician.active))
    return work.first(query.where(col(Clinician.password_hash).is_not(None))) is not None


def password_link(work: Work, clinician: Clinician | None) -> str:
    """Return a new link that sets a clinician's password, replacing their earlier ones.

    That is audited. With no clinician, the link creates the first administrator. Everyone's expired
    links are deleted too.
    """
    work.session.exec(delete(PasswordLink).where(col(PasswordLink.expires_at) <= work.now))
    if clinician:
        cancel_links(work, clinician)
        work.audit("reset_password", detail=clinician.handle)
    code = secrets.token_hex(16)
    link = PasswordLink(
        code_hash=hashed(code),
        clinician_id=clinician.id if clinician else None,
        expires_at=work.now + dt.timedelta(hours=LINK_HOURS),
    )
    work.add(link)
    return work.settings.link((links.SET_PASSWORD if clinician else links.SET_UP).format(code))


def cancel_links(work: Work, clinician: Clinician | None) -> None:
    """Delete a clinician's password links or, with no clinician, the set-up links."""
    whose = col(PasswordLink.clinician_id) == (clinician.id if clinician else None)
    work.session.exec(delete(PasswordLink).where(whose))


def _holder(work: Work, code: str, *, is_setup: bool, to_use: bool = False) -> int | None:
    """Return the id of the clinician whom a link is for, or None for a set-up link.

    Refuses a link that is used or expired. `to_use` locks it.
    """
    query = select(PasswordLink).where(
        PasswordLink.code_hash == hashed(code),
        PasswordLink.expires_at > work.now,
        col(PasswordLink.clinician_id).is_(None) == is_setup,
    )
    link = work.first(query.with_for_update() if to_use else query)
    if link is None or (is_setup and has_administrator(work)):
        raise RefusedError(N_("That link has been used or has expired."))
    return link.clinician_id


def check_setup_link(work: Work, code: str) -> None:
    """Refuse a link that can no longer create the first administrator."""
    _holder(work, code, is_setup=True)


def holder_of_link(work: Work, code: str) -> Clinician:
    """Return the clinician whose password this link sets, or refuse."""
    return work.get(Clinician, _holder(work, code, is_setup=False))


def use_password_link(clinic: Clinic, code: str, password: str) -> str:
    """Use up a link to set its clinician's password, and return a new session's token.

    Their other sessions end, and the new one awaits a code if one is needed. Refuses a used or
    expired link, or a password that is weak or of the wrong length.
    """
    with clinic.work(read_only=True) as work:
        handle = holder_of_link(work, code).handle
    password_hash = _hash_chosen(password, handle)
    with clinic.work() as work:
        holder = _holder(work, code, is_setup=False, to_use=True)
        clinician = work.get(Clinician, holder)
        _set_password(work, clinician, password_hash)
        return second_factor.open_session(work, clinician, NOWHERE)


def create_administrator(
    clinic: Clinic,
    code: str,
    handle: str,
    name: str,
    language: Language,
    password: str,
    settings: Mapping[str, str] | None = None,
) -> str:
    """Create the first administrator from a set-up link. Return a session's token.

    A clinician who was added by command, and has no password yet, can become the first.
    `settings` are the clinic's, as typed, and are stored in the same transaction.
    """
    with clinic.work(read_only=True) as work:
        check_setup_link(work, code)
    password_hash = _hash_chosen(password, handle)
    with clinic.work() as work:
        work.exclude_other_writers()  # storing the settings must, and it comes before any lock
        _holder(work, code, is_setup=True, to_use=True)
        clinician = people.find_clinician(work, handle)
        if clinician is None or clinician.password_hash or not clinician.active:
            clinician = people.add_clinician(work, handle, language)
        people.require_one_role(is_admin=True, is_observer=clinician.is_observer)
        clinician.name = people.clean_name(name) or clinician.name
        if not clinician.is_admin:
            clinician.is_admin = True
            alerts.send_escalated_alerts(work, clinician)
        cancel_links(work, None)
        _set_password(work, clinician, password_hash)
        work.actor = clinician
        clinic_settings.save(work, settings or {})
        return second_factor.open_session(work, clinician, NOWHERE)
