"""The formats that data leaves in."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import IO

from bot.reports.dataset import Dataset
from bot.reports.sittings import write_json


@dataclass(frozen=True)
class Format:
    write: Callable[[Dataset, IO[bytes]], None]
    suffix: str
    media_type: str
    is_text: bool = True


FORMATS = {
    "json": Format(write_json, "json", "application/json"),
}
