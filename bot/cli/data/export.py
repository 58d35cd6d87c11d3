"""`rehabot export` and `rehabot report`."""

import datetime as dt
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from tempfile import NamedTemporaryFile, TemporaryFile
from typing import IO, TYPE_CHECKING, Annotated
from zipfile import ZipFile

import typer

from bot.cli.common import Lang, PatientId, language_or, tell, transaction
from bot.errors import RefusedError

if TYPE_CHECKING:
    from bot.clinic.data.exports import Export

app = typer.Typer()


class Kind(StrEnum):
    json = "json"
    csv = "csv"
    xlsx = "xlsx"
    sav = "sav"
    fhir = "fhir"
    redcap = "redcap"


def _day(text: str) -> dt.date:
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter("write a day like 2026-03-05.") from None


@app.command()
def export(
    kind: Annotated[Kind, typer.Option("--format", help="The kind of file.")],
    out: Annotated[
        Path | None, typer.Option(metavar="PATH", help="A file or folder; else standard output.")
    ] = None,
    patient: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Only this patient; may be repeated.")
    ] = None,
    flow: Annotated[
        list[str] | None,
        typer.Option("--flow", metavar="FLOW", help="Only this flow; may be repeated."),
    ] = None,
    since: Annotated[
        dt.date | None, typer.Option("--from", parser=_day, metavar="DAY", help="The first day.")
    ] = None,
    until: Annotated[
        dt.date | None, typer.Option("--to", parser=_day, metavar="DAY", help="The last day.")
    ] = None,
    wide: Annotated[bool, typer.Option("--wide", help="CSV with a row for each sitting.")] = False,
    deidentify: Annotated[
        bool, typer.Option("--deidentify", help="No codes, names, typed words or exact dates.")
    ] = False,
    lang: Lang = None,
) -> None:
    """Write out the answers and scores."""
    from bot.clinic.data.exports import Selection, begin_export

    if wide and kind in (Kind.json, Kind.fhir):
        raise RefusedError(f"--wide is for tables, not for {kind}.")
    name = "wide" if wide and kind is Kind.csv else kind.value
    selection = Selection(tuple(patient or ()), tuple(flow or ()), since, until)
    with transaction() as work:
        language = language_or(lang, work.settings.language)
        job = begin_export(work, name, selection, language, deidentify=deidentify)
        if out is None and sys.stdout.isatty() and not job.format.is_text:
            raise RefusedError(f"{kind} is not text: name a file with --out.")
    if out is None:
        _write(job, sys.stdout.buffer)
    elif kind is Kind.redcap and out.is_dir():
        with TemporaryFile() as packed:
            _write(job, packed)
            _unpack(packed, out)
    else:
        with _saving(out, job.filename) as file:
            _write(job, file)


@app.command()
def report(
    code: PatientId,
    out: Annotated[Path, typer.Option(metavar="PATH", help="The PDF, or a folder for it.")],
    lang: Lang = None,
) -> None:
    """Write a patient's PDF for the medical record."""
    from bot.clinic.data.charts import patient_pdf
    from bot.clinic.people import patient_called
    from bot.reports.pdf import glyphs

    with transaction(read_only=True) as work:
        patient = patient_called(work, code)
    language = language_or(lang, work.settings.language)
    with _saving(out, f"rehabot-{patient.code.replace('/', '-')}.pdf") as file:
        file.write(patient_pdf(work.clinic, None, patient.id, language))
    if stand_ins := glyphs.stand_ins(patient.title, glyphs.is_built_into_typst):
        numbers = ", ".join(stand_ins.values())
        tell(f"Warning: the font lacks a character of the name, which is printed as {numbers}.")


def _unpack(packed: IO[bytes], folder: Path) -> None:
    with ZipFile(packed) as archive:
        for name in archive.namelist():
            with _saving(folder, name) as file, archive.open(name) as member:
                file.writelines(member)


@contextmanager
def _saving(out: Path, name: str) -> Iterator[IO[bytes]]:
    """A file for its owner alone, which takes its name only once it is whole."""
    path = out / name if out.is_dir() else out
    if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
        with path.open("wb") as stream:
            yield stream
        return
    try:
        target = path.resolve()
        with NamedTemporaryFile(dir=target.parent, prefix=".rehabot-", delete=False) as file:
            try:
                yield file
                file.close()
                Path(file.name).replace(target)
            finally:
                Path(file.name).unlink(missing_ok=True)
    except OSError as error:
        raise RefusedError(f"{path} cannot be written: {error.strerror}.") from None
    tell(f"Wrote {path}.")


def _write(job: "Export", file: IO[bytes]) -> None:
    from rich.console import Console
    from rich.progress import Progress

    is_hidden = file.isatty() or not sys.stderr.isatty()
    with Progress(
        console=Console(stderr=True), transient=True, redirect_stdout=False, disable=is_hidden
    ) as bar:
        task = bar.add_task("Exporting", total=None)
        job.write(file, lambda done, total: bar.update(task, completed=done, total=total))
    file.flush()
