"""`rehabot score`."""

import sys

import typer

from bot.cli.data.files import Encoding, File, Flow, Sheet, opened, tell_left_out

app = typer.Typer()


@app.command()
def score(flow: Flow, file: File, encoding: Encoding = None, sheet: Sheet = None) -> None:
    """Score a table of paper forms: a row a form, a column an item. Nothing is stored."""
    from bot.instruments.loader import Library
    from bot.settings import load_settings
    from bot.spreadsheets.scores import score_sheet
    from bot.spreadsheets.writing import as_csv

    instruments = Library(load_settings().flows_dir).instruments([flow])
    with opened(file, encoding, sheet) as upload:
        table, rows = score_sheet(upload, instruments)
    tell_left_out(table.left_out)
    sys.stdout.write(as_csv(rows))
