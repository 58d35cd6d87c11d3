"""The settings that an administrator makes in the console: checking and storing them."""

import unicodedata
from collections.abc import Mapping

from pydantic import ValidationError

from bot.clinic import people
from bot.clinic.follow_up.new_hours import follow_clinic_hours
from bot.clinic.transaction import Clinic, Work
from bot.conversation.risk.crisis_lines import phone_numbers_in
from bot.errors import FieldError, RefusedError
from bot.language import N_, detect_language
from bot.settings import CLINIC_SETTINGS, Settings, upper_limit, with_stored
from bot.store import set_up

_NUMBERS_TO_DIAL = ("clinic_phone", "crisis_lines", "emergency_number")
_OWN_WORDS = ("clinic_name", *_NUMBERS_TO_DIAL)  # which may name someone, so are not audited
_LONGEST = {"crisis_lines": 200, "emergency_number": 40}
_LONGEST_OTHER = 60
_DIGITS = str.maketrans("０１２３４５６７８９＋－", "0123456789+-")
_DASHES = str.maketrans(dict.fromkeys("~–—至到", "-"))
_CAUSES = {
    "region": N_("Choose one from the list."),
    "language": N_("Choose one from the list."),
    "quiet_hours": N_("Write the quiet hours like 21:00-08:00."),
    "reminders": N_("Write a whole number from 0 to {most}."),
}


def set_by_environment(clinic: Clinic) -> set[str]:
    """Return the names of the clinic's settings that the environment or `.env` fixes."""
    return clinic.given_settings.model_fields_set & set(CLINIC_SETTINGS)


def limit_of(name: str) -> int:
    """Return a number setting's highest value, or a text setting's greatest length."""
    return upper_limit(name) or _LONGEST.get(name, _LONGEST_OTHER)


def save(work: Work, typed: Mapping[str, str]) -> None:
    """Store and audit the typed settings, and move what is waiting to the new hours.

    An empty one goes back to its default. One that is absent, or that the environment sets, stays
    as it is. It locks out other writers, so call it before locking any row.
    """
    people.require_administrator(work)
    given = work.clinic.given_settings
    fixed = set_by_environment(work.clinic)
    names = [name for name in CLINIC_SETTINGS if name in typed and name not in fixed]
    cleaned = {name: _clean(given, name, typed[name]) for name in names}
    work.exclude_other_writers()  # or one of them could still schedule by the old hours
    stored = set_up.stored_settings(work.session)
    before = with_stored(given, stored)
    stored = {name: text for name, text in (stored | cleaned).items() if text}
    after = with_stored(given, stored)
    changed = [name for name in names if getattr(before, name) != getattr(after, name)]
    if not changed:
        return
    set_up.store_settings(work.session, stored)
    details = (name if name in _OWN_WORDS else f"{name}={cleaned[name]}" for name in changed)
    work.audit("set_clinic_settings", detail=" ".join(details))
    follow_clinic_hours(work, before, after)


def _clean(given: Settings, name: str, typed: str) -> str:
    """Return a typed setting as `.env` would hold it, or refuse it with the cause."""
    longest = limit_of(name) if name in _OWN_WORDS else _LONGEST_OTHER
    if len(typed.strip()) > longest:
        raise FieldError(name, N_("This can have at most {n} characters."), n=longest)
    text = people.one_line(typed)
    if not text or name == "clinic_name":
        return text
    if name in _NUMBERS_TO_DIAL:
        text = text.translate(_DIGITS)
        if not phone_numbers_in(text):
            raise FieldError(name, N_("Include a number that can be dialled."))
        return text
    text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    if name == "timezone":
        try:
            people.clean_timezone(text)
        except RefusedError as error:
            raise FieldError(name, error.message, **error.values) from None
    try:
        setattr(given.model_copy(), name, text)
    except ValidationError:
        cause = _CAUSES.get(name, N_("Write a number above 0 and up to {most}."))
        raise FieldError(name, cause, most=limit_of(name)) from None
    return (detect_language(text) or text) if name == "language" else text
