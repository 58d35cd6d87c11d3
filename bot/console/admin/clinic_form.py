"""What the fields of the clinic's settings show, on the first-run page and under Admin."""

from typing import Any

from bot.clinic.accounts import clinic_settings
from bot.clinic.transaction import Clinic
from bot.language import N_
from bot.settings import CLINIC_SETTINGS, Region, Settings

_REGIONS: dict[Region, str] = {
    "CN": N_("Mainland China"),
    "HK": N_("Hong Kong"),
    "TW": N_("Taiwan"),
    "SG": N_("Singapore"),
    "MY": N_("Malaysia"),
    "US": N_("United States"),
    "GB": N_("United Kingdom"),
}


def form_values(clinic: Clinic) -> dict[str, Any]:
    """Return the values that clinic_fields.html needs."""
    return {
        "saved": {name: _as_text(clinic.settings, name) for name in CLINIC_SETTINGS},
        "limits": {name: clinic_settings.limit_of(name) for name in CLINIC_SETTINGS},
        "fixed": clinic_settings.set_by_environment(clinic),
        "regions": _REGIONS,
    }


def _as_text(settings: Settings, name: str) -> str:
    """Write a setting as it is typed."""
    value = getattr(settings, name)
    if name == "quiet_hours":
        return "-".join(f"{time:%H:%M}" for time in value)
    if isinstance(value, float):
        return f"{value:g}"
    return "" if value is None else str(value)
