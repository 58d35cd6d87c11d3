"""`rehabot wording export`, `import` and `reset`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import clinic, tell, transaction
from bot.cli.data.files import Encoding, Flow, Sheet, names_workbook, opened

app = typer.Typer(name="wording", help="Ask in your own words.", no_args_is_help=True)


@app.command("export")
def export(
    flow: Flow,
    out: Annotated[Path | None, typer.Option(help="A .csv or .xlsx file to write.")] = None,
) -> None:
    """Print a table of every text of a flow, to edit and import."""
    from bot.clinic.data.wording.packs import export_wording

    is_workbook = names_workbook(out)
    with transaction() as work:
        data = export_wording(work, flow, xlsx=is_workbook)
    if out:
        out.write_bytes(data)
    else:
        sys.stdout.write(data.decode("utf-8-sig"))


@app.command("import")
def import_(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="CSV, XLSX or FHIR Questionnaire.")],
    name: Annotated[str, typer.Option(help="What reports call this wording.")] = "",
    encoding: Encoding = None,
    sheet: Sheet = None,
) -> None:
    """Ask in the words of this file from now on. Values and scores stay as they are."""
    from bot.clinic.data.wording.packs import import_wording, read_wording

    own = clinic()
    with opened(file, encoding, sheet) as upload:
        with own.work(read_only=True) as work:
            packs = read_wording(work, upload)
        with own.work() as work:
            done = import_wording(work, packs, name)
    if done[0].unread:
        tell(f"Not read: {', '.join(done[0].unread)}.")
    for each in done:
        texts = "1 text" if each.changed == 1 else f"{each.changed} texts"
        tell(f"{each.flow}: {texts} changed. Its wording is '{each.name}'.")
        for warning in each.warnings:
            tell(f"Warning: {warning.about} ({warning.language}): {warning.text.en}")


@app.command()
def reset(flow: Flow) -> None:
    """Go back to a flow's own words."""
    from bot.clinic.data.wording.packs import reset_wording

    with transaction() as work:
        flows = reset_wording(work, flow)
    tell(f"Back to its own words: {', '.join(flows)}." if flows else f"{flow} has no wording pack.")
