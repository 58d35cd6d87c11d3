"""Telephone numbers: read as people and spreadsheets write them, and kept in E.164."""

import re
import unicodedata
from decimal import Decimal

import phonenumbers
from phonenumbers import PhoneNumberFormat

from bot.errors import RefusedError
from bot.language import N_

_LONGEST = 80
_EXPONENT = re.compile(r"\d\.(\d+)e\+?(\d\d?)", re.IGNORECASE)


def clean_phone(text: str, region: str | None) -> str | None:
    """Return a phone number in E.164, or None for empty text. Refuse an invalid one.

    A number without a country's code is taken for one of the clinic's region.
    """
    text = unicodedata.normalize("NFKC", text[: _LONGEST + 1]).strip().lstrip("'’`=").strip('" ')
    if not text:
        return None
    if found := _EXPONENT.fullmatch(text):
        if len(found[1]) < int(found[2]):
            raise RefusedError(
                N_("The spreadsheet has cut '{text}' short. Format the column as text."), text=text
            )
        text = f"{Decimal(text):f}"
    plain = re.sub(r"^(\d+)\.0{1,2}$", r"\1", text)
    # A spreadsheet drops the plus. With no region, a local number could pass for a foreign one.
    tries = [plain, "+" + plain] if region and len(plain) > 11 else [plain]
    for each in tries if len(text) <= _LONGEST else ():
        try:
            number = phonenumbers.parse(re.sub(r"^00", "+", each) if not region else each, region)
        except phonenumbers.NumberParseException:
            continue
        is_spelt = re.search(r"\d.*[A-Za-z]", each)  # the library would turn letters into digits
        if phonenumbers.is_valid_number(number) and not (number.extension or is_spelt):
            return phonenumbers.format_number(number, PhoneNumberFormat.E164)
    raise RefusedError(
        N_(
            "'{text}' is not a whole phone number. Give one number with its area code, or begin"
            " with + and the country’s code."
        ),
        text=text[:40],
    )


def shown(phone: str, region: str | None) -> str:
    """Format a stored number as it is dialled from the clinic."""
    number = phonenumbers.parse(phone)
    is_local = phonenumbers.region_code_for_number(number) == region
    style = PhoneNumberFormat.NATIONAL if is_local else PhoneNumberFormat.INTERNATIONAL
    return phonenumbers.format_number(number, style)


def takes_texts(phone: str) -> bool:
    """Whether a number can take text messages: it is in E.164, and not known as a landline."""
    if not re.fullmatch(r"\+[0-9]{4,17}", phone):
        return False
    try:
        kind = phonenumbers.number_type(phonenumbers.parse(phone))
    except phonenumbers.NumberParseException:
        return False
    return kind != phonenumbers.PhoneNumberType.FIXED_LINE


def is_local(phone: str, region: str | None) -> bool:
    """Return whether a stored number has the country's code of the clinic's region."""
    if region is None:
        return False
    return phonenumbers.parse(phone).country_code == phonenumbers.country_code_for_region(region)


def national(phone: str) -> str:
    """Return the digits after the country's code."""
    return phonenumbers.national_significant_number(phonenumbers.parse(phone))
