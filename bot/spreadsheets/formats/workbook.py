"""XLSX, XLS and ODS workbooks, SPSS files, and the ZIP file of an export for REDCap."""

import io
import json
import subprocess
import sys
import zipfile
import zlib
from pathlib import Path

from bot.errors import RefusedError
from bot.language import N_
from bot.spreadsheets.decoding import not_a_table
from bot.spreadsheets.formats.sheet import HEADER_ROWS, Sheet, UnsavedFormula
from bot.spreadsheets.upload import MAX_CELLS, MAX_ROWS, MAX_UNPACKED, too_long

ZIP = b"PK\x03\x04"
XLS = b"\xd0\xcf\x11\xe0"
SPSS = (b"$FL2", b"$FL3")

_READER = Path(__file__).with_name("workbook_process.py")
_TOO_FAR = (b"memory allocation", b"MemoryError", b"Cell limit exceeded")
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # the stream that holds a locked XLSX
_SECONDS = 120
_DAMAGED = (zipfile.BadZipFile, zlib.error, OSError, ValueError, RuntimeError, EOFError)


def redcap_records(data: bytes) -> bytes | None:
    """Return records.csv from a ZIP file, or None if it has none.

    Refuse any archive that is damaged or unpacks past the limit.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
                cause = N_("The workbook unpacks to more than the limit of {n} MB. Split it.")
                raise RefusedError(cause, n=MAX_UNPACKED // 1_000_000)
            return archive.read("records.csv") if "records.csv" in archive.namelist() else None
    except _DAMAGED:
        raise not_a_table() from None


def read_workbook(data: bytes, most_rows: int) -> dict[str, Sheet]:
    """Return a workbook's sheets by name, read in a separate process.

    Refuse a workbook that has a password, is damaged, or needs too much memory or time.
    """
    limits = map(str, (min(most_rows + HEADER_ROWS, MAX_ROWS + 1), MAX_CELLS, HEADER_ROWS))
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(_READER), *limits],
            input=data,
            capture_output=True,
            timeout=_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise too_long(most_rows) from None
    if any(sign in done.stderr for sign in _TOO_FAR):
        cause = N_("A sheet reaches too far to be read. Delete the cells far outside its table.")
        raise RefusedError(cause)
    if b"PasswordError" in done.stderr or (done.returncode and _ENCRYPTED in data):
        raise RefusedError(N_("The workbook has a password. Save a copy without one."))
    if done.returncode and data.startswith(SPSS):
        raise RefusedError(N_("This SPSS file cannot be read. In SPSS, save it as XLSX or CSV."))
    if done.returncode:
        raise not_a_table()
    sheets = {}
    for name, read in json.loads(done.stdout).items():
        rows = read["rows"]
        merges = map(tuple, read["merges"])
        for row, column in read["unsaved"]:
            rows[row][column] = UnsavedFormula(rows[row][column])
        sheets[name] = Sheet(rows, merges, is_hidden=read["hidden"], is_cut=read["cut"])
    return sheets
