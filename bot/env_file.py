"""Checks `.env`, and passes on what libraries need of it. No message quotes a line of it."""

import io
import logging
import os
import re
import unicodedata
from pathlib import Path

from dotenv import dotenv_values
from dotenv.parser import parse_stream

from bot.errors import RefusedError

log = logging.getLogger(__name__)

_OURS = re.compile(r"^[^#\n]*?(REHABOT_|TELEGRAM_|DATABASE_URL)", re.IGNORECASE | re.MULTILINE)
_FORM = "Write NAME=value with a plain = and plain, paired quotes, or begin the line with #."


def export_from_env_file(path: Path, names: str) -> None:
    """Copy the `.env` values whose names match the pattern `names` into `os.environ`.

    Names are put in upper case. A variable that already has a value is left alone.
    """
    for name, value in dotenv_values(path, encoding="utf-8-sig").items():
        if value and re.fullmatch(names, name, re.IGNORECASE) and not os.environ.get(name.upper()):
            os.environ[name.upper()] = value


def check_env_file(path: Path) -> None:
    """Refuse a `.env` with a malformed line about our settings, and warn of any other.

    Going on without one of our own settings could mean using the wrong database.
    """
    try:
        text = path.read_text(encoding="utf-8-sig") if path.is_file() else ""
    except OSError as error:
        raise RefusedError(f"The file {path} cannot be read: {error.strerror}.") from None
    if "\0" in text:  # UTF-16 without its mark
        raise RefusedError(f"The file {path} must be saved as UTF-8.")
    numbers = []
    is_ours = False
    for entry in parse_stream(io.StringIO(text)):
        written = entry.original.string
        is_whole = entry.value is not None and re.fullmatch(r"[\w.-]+", entry.key or "", re.ASCII)
        # A quote that is left open takes in the settings below it.
        takes_others = _OURS.search(written.strip().partition("\n")[2])
        if entry.error or (entry.key and not is_whole) or takes_others:
            blank = written[: len(written) - len(written.lstrip())]
            numbers.append(str(entry.original.line + blank.count("\n")))
            is_ours = is_ours or bool(_OURS.search(unicodedata.normalize("NFKC", written)))
    if numbers:
        lines = f"Line{'s' * (len(numbers) > 1)} {', '.join(numbers)}"
        said = f"{lines} of {path} cannot be read. {_FORM}"
        if is_ours:
            raise RefusedError(said)
        log.warning(said)
