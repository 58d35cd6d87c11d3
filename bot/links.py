"""The pages that messages lead to."""

import datetime as dt
import hashlib
from dataclasses import dataclass

from bot.language import N_, Words

TODAY = "/console"
CHAT = "/chat"
ALERT = "/console/alerts/{}"
PATIENT = "/console/patients/{}"
RESULT = "/console/interviews/{}"
MESSAGE = "/console/messages/{}"
JOIN = "/join/{}"
SET_PASSWORD = "/console/password/{}"
SET_UP = "/console/setup/{}"
FOR_A_CLINICIAN = N_("That invitation is for a clinician, in Telegram.")


@dataclass(frozen=True)
class Invited:
    """An invitation as it is handed out. Only its hash is stored, so it is shown once."""

    code: str
    telegram_link: str | None
    web_link: str | None
    expires_at: dt.datetime

    def by_label(self, _: Words) -> dict[str, str]:
        """Return the invitation's links by the name of their channel."""
        links = {_("Web chat"): self.web_link, "Telegram": self.telegram_link}
        return {label: link for label, link in links.items() if link}


def hashed(secret: str) -> str:
    """Return a secret's SHA-256 in hexadecimal."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
