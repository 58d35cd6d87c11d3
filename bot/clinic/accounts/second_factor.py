"""The second step of signing in: a code from an authenticator app (TOTP), or a recovery code."""

import base64
import datetime as dt
import hmac
import re
import secrets
import unicodedata

import pyotp
from sqlmodel import col, delete, select

from bot.clinic import people
from bot.clinic.accounts import guesses, sessions
from bot.clinic.accounts.guesses import Origin
from bot.clinic.transaction import Clinic, Work
from bot.errors import RefusedError
from bot.language import N_
from bot.links import hashed
from bot.store.access import SecondFactor
from bot.store.people import Clinician
from bot.store.queues import Fact

REMEMBER_DAYS = 30
_REQUIRED = "second_factor_required"  # the name of a Fact
_STEP = 30  # seconds
_RECOVERY_CODES = 10
_RECOVERY_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that look alike
_WRONG = N_("That code is not right, or has been used. Try the next one.")


def factor_of(work: Work, clinician: Clinician) -> SecondFactor | None:
    """Return a clinician's second factor, or None if they have not set one up."""
    return work.first(select(SecondFactor).where(SecondFactor.clinician_id == clinician.id))


def holders(work: Work) -> set[int]:
    """Return the ids of the clinicians who have a second factor."""
    return set(work.all(select(SecondFactor.clinician_id)))


def is_required(work: Work) -> bool:
    """Return whether the clinic requires two-step sign-in of every clinician."""
    fact = work.find(Fact, _REQUIRED)
    return bool(fact and fact.value)


def is_asked(work: Work, clinician: Clinician, origin: Origin) -> bool:
    """Return whether a clinician needs a code, as well as their password, in this browser."""
    if factor_of(work, clinician) is None:
        return is_required(work)
    browser = guesses.known_browser(work, clinician, origin)
    return not (browser and browser.remembered_until and browser.remembered_until > work.now)


def open_session(work: Work, clinician: Clinician, origin: Origin) -> str:
    """Open a session after the right password, and return its token.

    The session still awaits a code, if one is needed.
    """
    if is_asked(work, clinician, origin):
        return sessions.open_session(work, "awaits_code", clinician.person_id)
    return sessions.open_session(work, "console", clinician.person_id)


def remembered_until(work: Work) -> dt.datetime:
    """Return when a browser that is remembered now will be asked for a code again."""
    return work.now + dt.timedelta(days=REMEMBER_DAYS)


def ask_in_every_browser(work: Work, clinician: Clinician) -> None:
    """Make each of a clinician's remembered browsers ask for a code again."""
    for browser in guesses.browsers(work, clinician):
        browser.remembered_until = None


def offered_secret(clinician: Clinician, session_token: str) -> str:
    """Return the secret to show for setting up an authenticator app.

    It is the same each time one session shows the page, and unknown to any other session.
    """
    key = hmac.digest(str(clinician.password_hash).encode(), session_token.encode(), "sha256")
    return base64.b32encode(key[:20]).decode()


def app_link(work: Work, clinician: Clinician, secret: str) -> str:
    """Return the otpauth link that adds this account to an authenticator app."""
    issuer = f"Rehabot {work.settings.clinic_name}".replace(":", " ").strip()
    return pyotp.TOTP(secret, name=clinician.handle, issuer=issuer).provisioning_uri()


def set_up(work: Work, clinician: Clinician, secret: str, code: str) -> list[str]:
    """Turn on two-step sign-in for a clinician, audit it, and return their recovery codes.

    Refuses a code that does not fit the secret, or a second set-up. All the clinician's sessions
    end, so the caller opens a new one.
    """
    work.lock(Clinician, clinician.id)
    if factor_of(work, clinician):
        raise RefusedError(N_("Two-step sign-in is already set up."))
    step = _step_of(work, secret, _plain(code), after=0)
    if step is None:
        raise RefusedError(_WRONG)
    factor = SecondFactor(
        clinician_id=clinician.id, secret=secret, last_step=step, recovery_hashes=[]
    )
    codes = _new_recovery_codes(factor)
    work.add(factor)
    sessions.sign_out_everywhere(work, clinician.person_id)
    work.audit("set_second_factor")
    return codes


def check_code(clinic: Clinic, clinician: Clinician, code: str, origin: Origin) -> None:
    """Use up an app's code or a recovery code, or refuse a wrong one.

    A wrong try is counted, audited and committed before it is refused. Too many raise
    `ThrottledError`.
    """
    with clinic.work() as work:
        source = guesses.count(work, clinician.handle, origin, is_code=True)  # locks the clinician
        factor = factor_of(work, clinician)
        if factor and _take(work, clinician, factor, _plain(code)):
            guesses.forget(work, clinician.handle, source)
            return
        work.audit("wrong_code", detail=clinician.handle)
    raise RefusedError(_WRONG)


def _take(work: Work, clinician: Clinician, factor: SecondFactor, code: str) -> bool:
    """Use up an app's code or a recovery code, and return whether it was right."""
    step = _step_of(work, factor.secret, code, after=factor.last_step)
    if step:
        factor.last_step = step
        return True
    if hashed(code) not in factor.recovery_hashes:
        return False
    factor.recovery_hashes = [each for each in factor.recovery_hashes if each != hashed(code)]
    work.audit("use_recovery_code", detail=clinician.handle)
    return True


def _plain(code: str) -> str:
    """Return a typed code as lower-case letters and digits alone."""
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKC", code[:100]).lower())


def _step_of(work: Work, secret: str, code: str, after: int) -> int | None:
    """Return the time step, later than `after`, for which this code is right, or None.

    A phone's clock may be one step out either way.
    """
    now = int(work.now.timestamp()) // _STEP
    codes = pyotp.HOTP(secret)
    steps = (step for step in (now + 1, now, now - 1) if step > after)
    return next((step for step in steps if hmac.compare_digest(codes.at(step), code)), None)


def _new_recovery_codes(factor: SecondFactor) -> list[str]:
    """Replace a factor's recovery codes, and return the new ones."""

    def group() -> str:
        """Return four random characters of a recovery code."""
        return "".join(secrets.choice(_RECOVERY_LETTERS) for _letter in range(4))

    codes = [f"{group()}-{group()}-{group()}" for _code in range(_RECOVERY_CODES)]
    factor.recovery_hashes = [hashed(_plain(code)) for code in codes]
    return codes


def renew_recovery_codes(work: Work, clinician: Clinician) -> list[str]:
    """Replace a clinician's recovery codes and return the new ones, or [] without two-step."""
    work.audit("renew_recovery_codes")
    factor = factor_of(work, clinician)
    return _new_recovery_codes(factor) if factor else []


def remove(work: Work, clinician: Clinician) -> None:
    """Remove a clinician's second factor, and sign them out everywhere.

    Where one is required, they set up a new one as they next sign in.
    """
    work.session.exec(delete(SecondFactor).where(col(SecondFactor.clinician_id) == clinician.id))
    ask_in_every_browser(work, clinician)
    guesses.forget_all(work, clinician.handle, of_codes=True)
    sessions.sign_out_everywhere(work, clinician.person_id)
    work.audit("reset_second_factor", detail=clinician.handle)


def require(work: Work, *, is_on: bool) -> None:
    """Set and audit whether every clinician needs two-step sign-in, for an administrator.

    Turning it on signs out whoever has no second factor, and is refused if the actor has none.
    """
    people.require_administrator(work)
    if is_on and work.actor and factor_of(work, work.actor) is None:
        raise RefusedError(N_("First set up two-step sign-in for yourself, under Settings."))
    work.session.merge(Fact(name=_REQUIRED, value="yes" if is_on else ""))
    without = select(Clinician.person_id).where(col(Clinician.id).not_in(holders(work)))
    for person_id in work.all(without) if is_on else ():
        sessions.sign_out_everywhere(work, person_id, as_lapsed=True)
    work.audit("require_second_factor", detail="on" if is_on else "off")
