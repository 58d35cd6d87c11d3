"""The formats that data leaves in."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import IO

from bot.reports.export.csv_file import write_long, write_wide
from bot.reports.export.dataset import Dataset
from bot.reports.export.fhir import write_fhir
from bot.reports.export.fhir_parts import write_bundles, write_ndjson
from bot.reports.export.json_file import write_json
from bot.reports.export.redcap import write_redcap
from bot.reports.export.spss import write_sav
from bot.reports.export.xlsx_file import write_xlsx

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@dataclass(frozen=True)
class Format:
    write: Callable[[Dataset, IO[bytes]], None]
    suffix: str
    media_type: str
    is_text: bool = True


FORMATS = {
    "json": Format(write_json, "json", "application/json"),
    "csv": Format(write_long, "csv", "text/csv; charset=utf-8"),
    "wide": Format(write_wide, "wide.csv", "text/csv; charset=utf-8"),
    "xlsx": Format(write_xlsx, "xlsx", _XLSX, is_text=False),
    "sav": Format(write_sav, "sav", "application/x-spss-sav", is_text=False),
    "redcap": Format(write_redcap, "redcap.zip", "application/zip", is_text=False),
    "fhir": Format(write_fhir, "fhir.json", "application/fhir+json"),
    "fhir-bundles": Format(write_bundles, "fhir.zip", "application/zip", is_text=False),
    "ndjson": Format(write_ndjson, "ndjson", "application/fhir+ndjson"),
}
