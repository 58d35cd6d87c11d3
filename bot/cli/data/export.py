"""`rehabot export`, `rehabot report` and `rehabot outcomes`."""

import datetime as dt
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from enum import StrEnum
from functools import partial
from pathlib import Path
from tempfile import NamedTemporaryFile, TemporaryFile
from typing import IO, TYPE_CHECKING, Annotated
from zipfile import ZipFile

import typer

from bot.cli.common import AsJson, Lang, PatientId, clinic, language_or, tell, transaction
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
    fhir_bundles = "fhir-bundles"
    ndjson = "ndjson"


def _day(text: str) -> dt.date:
    """Parse an option's ISO date, or refuse it as a bad parameter."""
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter("write a day like 2026-03-05.") from None


Patients = Annotated[
    list[str] | None, typer.Option(metavar="ID", help="Only this patient; may be repeated.")
]
OnlyFlows = Annotated[
    list[str] | None,
    typer.Option("--flow", metavar="FLOW", help="Only this flow; may be repeated."),
]
Since = Annotated[
    dt.date | None, typer.Option("--from", parser=_day, metavar="DAY", help="The first day.")
]
Until = Annotated[
    dt.date | None, typer.Option("--to", parser=_day, metavar="DAY", help="The last day.")
]
Deidentify = Annotated[
    bool, typer.Option("--deidentify", help="No codes, names, typed words or exact dates.")
]
BundleSize = Annotated[
    int | None,
    typer.Option(min=1, max=10_000, metavar="N", help="The most resources in a FHIR Bundle."),
]


@app.command()
def export(
    kind: Annotated[Kind, typer.Option("--format", help="The kind of file.")],
    out: Annotated[
        Path | None, typer.Option(metavar="PATH", help="A file or folder; else standard output.")
    ] = None,
    patient: Patients = None,
    flow: OnlyFlows = None,
    since: Since = None,
    until: Until = None,
    wide: Annotated[
        bool, typer.Option("--wide", help="CSV with a row for each questionnaire.")
    ] = False,
    deidentify: Deidentify = False,
    lang: Lang = None,
    bundle_size: BundleSize = None,
    per_patient: Annotated[
        bool, typer.Option("--per-patient", help="A row for everyone enrolled: csv, xlsx or sav.")
    ] = False,
) -> None:
    """Write out the answers and scores."""
    from bot.clinic.data.exports import Selection, begin_export
    from bot.reports.export.fhir_parts import write_bundles

    if bundle_size and kind not in (Kind.fhir, Kind.fhir_bundles):
        raise RefusedError(f"--bundle-size is for FHIR Bundles, not for {kind}.")
    kind = Kind.fhir_bundles if bundle_size else kind
    if kind is Kind.fhir_bundles and out and any(out.glob("bundle-*.json")):
        # Any left over from a longer export would be loaded last, over newer results.
        raise RefusedError("{out} already holds Bundles: name an empty folder.", out=out)
    if wide and kind in (Kind.json, Kind.fhir, Kind.fhir_bundles, Kind.ndjson):
        raise RefusedError(f"--wide is for tables, not for {kind}.")
    name = "wide" if wide and kind is Kind.csv else kind.value
    selection = Selection(tuple(patient or ()), tuple(flow or ()), since, until)
    with transaction() as work:
        language = language_or(lang, work.settings.language)
        job = begin_export(
            work, name, selection, language, deidentify=deidentify, per_patient=per_patient
        )
        if out is None and sys.stdout.isatty() and not job.format.is_text:
            raise RefusedError(f"{kind} is not text: name a file with --out.")
    if bundle_size:
        job = replace(
            job, format=replace(job.format, write=partial(write_bundles, size=bundle_size))
        )
    _write_out(job, kind, out)
    if job.is_empty:
        tell("Warning: nothing matches, so the export is empty.")


def _write_out(job: "Export", kind: Kind, out: Path | None) -> None:
    """Write an export to standard output, to one file, or as several files in a folder."""
    if out is None:
        write(job, sys.stdout.buffer)
    elif kind in (Kind.redcap, Kind.fhir_bundles, Kind.ndjson) and out.is_dir():
        with TemporaryFile() as packed:
            write(job, packed)
            (_split_by_type if kind is Kind.ndjson else _unpack)(packed, out)
    else:
        with _saving(out, job.filename) as file:
            write(job, file)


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


@app.command()
def outcomes(
    flow: Annotated[str, typer.Argument(metavar="FLOW", help="Such as phq9 or full.")],
    by: Annotated[str, typer.Option(metavar="FIELD", help="Group by this field, or ward.")] = "",
    since: Since = None,
    until: Until = None,
    as_json: AsJson = False,
    out: Annotated[
        Path | None, typer.Option(metavar="PATH", help="A file that ends in .xlsx, .pdf or .json.")
    ] = None,
    lang: Lang = None,
) -> None:
    """Give every patient's outcomes at each time point."""
    from bot.cli.data.outcome_tables import print_tables
    from bot.clinic.outcomes import files
    from bot.clinic.outcomes.counting import Period
    from bot.clinic.outcomes.reading import outcomes_report
    from bot.clinic.outcomes.report import Choice
    from bot.language import Words

    ending = out.suffix.lower().removeprefix(".") if out else ""
    if out and ending not in ("xlsx", "pdf", "json"):
        raise RefusedError("--out must end in .xlsx, .pdf or .json.")
    opened = clinic()
    opened.refresh()
    words = Words(language_or(lang, opened.settings.language))
    found = outcomes_report(opened, None, Choice((flow,), Period(since, until), by), ending)
    if out:
        with _saving(out, f"outcomes.{ending}") as file:
            file.write(files.as_file(found, ending, opened.settings.clinic_name, words))
    if as_json and ending != "json":
        typer.echo(files.as_json(found))
    elif not out:
        print_tables(found, words)


def _unpack(packed: IO[bytes], folder: Path) -> None:
    """Save each file of a ZIP archive in the folder."""
    with ZipFile(packed) as archive:
        for name in archive.namelist():
            with _saving(folder, name) as file, archive.open(name) as member:
                file.writelines(member)


def _split_by_type(lines: IO[bytes], folder: Path) -> None:
    """Write NDJSON lines to a file for each type of resource.

    A server's bulk import takes one type of resource in each file.
    """
    files: dict[str, IO[bytes]] = {}
    lines.seek(0)
    with ExitStack() as stack:
        for line in lines:
            if (kind := json.loads(line)["resourceType"]) not in files:
                files[kind] = stack.enter_context(_saving(folder, f"{kind}.ndjson"))
            files[kind].write(line)


@contextmanager
def _saving(out: Path, name: str) -> Iterator[IO[bytes]]:
    """Yield a private temporary file, move it to `out` once it is whole, and print its path.

    If `out` is a folder, the file is called `name` in it. A pipe or device is written directly. A
    failure to write a file is raised as a refusal.
    """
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


def write(job: "Export", file: IO[bytes]) -> None:
    """Write an export to the file, with a progress bar."""
    with progress_bar("Exporting", is_hidden=file.isatty()) as progress:
        job.write(file, progress)
    file.flush()


@contextmanager
def progress_bar(doing: str, *, is_hidden: bool = False) -> Iterator[Callable[[int, int], None]]:
    """Show a progress bar on a terminal, and yield the function that moves it."""
    from rich.console import Console
    from rich.progress import Progress

    is_hidden = is_hidden or not sys.stderr.isatty()
    with Progress(
        console=Console(stderr=True), transient=True, redirect_stdout=False, disable=is_hidden
    ) as bar:
        task = bar.add_task(doing, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
