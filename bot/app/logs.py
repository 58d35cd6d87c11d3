"""The server's log, which holds no token, name or answer."""

import logging
import traceback
from typing import Any

from bot.settings import Settings

# These quote addresses with their secrets, or what was said.
_SILENCED = ("apprise", "telegram", "urllib3", "requests", "aiohttp", "httpx")


class _RedactingFormatter(logging.Formatter):
    """A log format that leaves out the bot's token and exceptions' messages."""

    def __init__(self, token: str | None) -> None:
        """Set the format of a line, and keep the token that is to be hidden in it."""
        super().__init__("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%d %H:%M:%S")
        self._token = token

    def format(self, record: logging.LogRecord) -> str:
        """Format a log line, with the word TOKEN in place of the bot's token."""
        line = super().format(record)
        return line.replace(self._token, "TOKEN") if self._token else line

    def formatException(self, ei: Any) -> str:  # noqa: N802
        """Give the traceback and the error's type, but not its message: it may quote a patient."""
        return "".join([*traceback.format_tb(ei[2]), type(ei[1]).__name__])


def start_log(settings: Settings) -> None:
    """Log to standard error, and silence the libraries that would quote secrets."""
    token = settings.telegram_bot_token
    handler = logging.StreamHandler()
    handler.setFormatter(_RedactingFormatter(token.get_secret_value() if token else None))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(logging.INFO)
    for name in _SILENCED:
        logging.getLogger(name).propagate = False
        logging.getLogger(name).addHandler(logging.NullHandler())
