"""Limits guesses at passwords and codes, so that one guesser uses up no one else's tries."""

import datetime as dt
import ipaddress
import secrets
from dataclasses import dataclass
from typing import Any

from sqlmodel import col, delete, select

from bot.clinic import people
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.links import hashed
from bot.store.access import KnownBrowser, SignInAttempt
from bot.store.people import Clinician

MAX_ATTEMPTS = 5
THROTTLE_MINUTES = 10
_MAX_FROM_ALL_ADDRESSES = 25
_MAX_CODES_A_DAY = 30  # a code has only six digits
_MAX_BROWSERS = 10
_ADDRESS = "address:"
_CODE = "code:"


class ThrottledError(RefusedError):
    """Refuses a sign-in because there have been too many tries."""


@dataclass(frozen=True)
class Origin:
    """Where a try comes from."""

    address: str = ""
    browser_tokens: tuple[str, ...] = ()  # one for each clinician who has signed in there
    session_id: int | None = None  # if it is signed in already


NOWHERE = Origin()


def known_browser(work: Work, clinician: Clinician, origin: Origin) -> KnownBrowser | None:
    """Return the record of this browser, if the clinician has signed in from it before."""
    is_this = col(KnownBrowser.token_hash).in_(list(map(hashed, origin.browser_tokens)))
    return work.first(select(KnownBrowser).where(_browsers_of(clinician), is_this))


def note_browser(
    work: Work, clinician: Clinician, origin: Origin, remembered_until: dt.datetime | None
) -> str:
    """Record a clinician's completed sign-in in this browser, and return the browser's new token.

    `remembered_until`, if given, is how long it needs no code. Only the clinician's ten latest
    browsers are kept.
    """
    token = secrets.token_urlsafe(32)
    new = KnownBrowser(clinician_id=clinician.id, token_hash=hashed(token), signed_in_at=work.now)
    browser = known_browser(work, clinician, origin) or new
    browser.token_hash = new.token_hash
    browser.signed_in_at = work.now
    browser.remembered_until = remembered_until or browser.remembered_until
    work.add(browser)
    for each in browsers(work, clinician)[_MAX_BROWSERS:]:
        work.session.delete(each)
    return token


def browsers(work: Work, clinician: Clinician) -> list[KnownBrowser]:
    """Return the browsers in which a clinician has signed in, the latest first."""
    newest_first = col(KnownBrowser.signed_in_at).desc(), col(KnownBrowser.id).desc()
    return work.all(select(KnownBrowser).where(_browsers_of(clinician)).order_by(*newest_first))


def _browsers_of(clinician: Clinician) -> bool:
    """Return the query condition for a clinician's known browsers."""
    return KnownBrowser.clinician_id == clinician.id


def count(work: Work, handle: str, origin: Origin, *, is_code: bool = False) -> str:
    """Record a try at a password or code, or raise `ThrottledError` if there have been too many.

    Return the try's source, to pass to `forget` if the try is right. It also locks the clinician,
    and deletes everyone's tries that are a day old.
    """
    clinician = people.find_clinician(work, handle)
    if clinician:
        work.lock(Clinician, clinician.id)
    is_old = col(SignInAttempt.at) <= work.now - dt.timedelta(days=1)
    work.session.exec(delete(SignInAttempt).where(is_old))
    own = _own_source(work, clinician, origin)
    source = _CODE + own if is_code else own or _ADDRESS + hashed(_network(origin.address))
    tries = work.all(select(SignInAttempt).where(SignInAttempt.handle_hash == _key(handle)))
    since = work.now - dt.timedelta(minutes=THROTTLE_MINUTES)
    recent = [each.source for each in tries if each.at > since]
    if is_code and sum(each.source == source for each in tries) >= _MAX_CODES_A_DAY:
        raise ThrottledError(N_("Too many wrong codes today. Ask an administrator for a reset."))
    is_flood = sum(each.startswith(_ADDRESS) for each in recent) >= _MAX_FROM_ALL_ADDRESSES
    if recent.count(source) >= MAX_ATTEMPTS or (is_flood and source.startswith(_ADDRESS)):
        raise ThrottledError(N_("Too many tries. Please wait {n} minutes."), n=THROTTLE_MINUTES)
    work.add(SignInAttempt(handle_hash=_key(handle), at=work.now, source=source))
    return source


def _own_source(work: Work, clinician: Clinician | None, origin: Origin) -> str:
    """Return a key for the session or known browser that a try comes from, or "" if neither."""
    if origin.session_id:
        return f"session:{origin.session_id}"
    browser = known_browser(work, clinician, origin) if clinician else None
    return f"browser:{browser.id}" if browser else ""


def _network(address: str) -> str:
    """Return what an IP address's tries are counted under: itself, or for IPv6 its /64.

    One IPv6 subscriber has a whole /64.
    """
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(parsed.ipv4_mapped or int(parsed) >> 64)


def _key(handle: str) -> str:
    """Return the hash under which a handle's tries are stored."""
    return hashed(people.printable(handle).lower())


def forget(work: Work, handle: str, source: str) -> None:
    """Delete the tries at a handle from one source."""
    _forget(work, handle, SignInAttempt.source == source)


def forget_all(work: Work, handle: str, *, of_codes: bool) -> None:
    """Delete all the tries at a handle's codes, or else all those at its password.

    They are separate so that a new password gives no new tries at the code.
    """
    is_code = col(SignInAttempt.source).startswith(_CODE)
    _forget(work, handle, is_code if of_codes else ~is_code)


def _forget(work: Work, handle: str, which: Any) -> None:
    """Delete the tries at a handle that meet the condition `which`."""
    is_theirs = col(SignInAttempt.handle_hash) == _key(handle)
    work.session.exec(delete(SignInAttempt).where(is_theirs, which))
