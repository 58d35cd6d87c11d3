"""`rehabot chat`."""

import sys
import tempfile
from enum import StrEnum
from typing import Annotated

import typer

from bot.cli.common import Flows, Lang, tell

app = typer.Typer()


class Answering(StrEnum):
    patient = "patient"
    caregiver = "caregiver"
    clinician = "clinician"


@app.command()
def chat(
    flows: Flows,
    lang: Lang = None,
    who: Annotated[Answering, typer.Option("--as", help="Who answers.")] = Answering.patient,
) -> None:
    """Try an interview in the terminal. Nothing is stored or sent."""
    from bot.app import practice_clinic
    from bot.channels.terminal import Terminal
    from bot.language import parse_language
    from bot.settings import load_settings

    language = parse_language(lang) if lang else None
    with tempfile.TemporaryDirectory() as folder:
        clinic = practice_clinic(load_settings(), folder)
        if sys.stdin.isatty():
            tell("Practice only: nothing is stored or sent. Enter alone takes button 1.\n")
        try:
            Terminal(clinic, sys.stdin, sys.stdout).interview(flows, language, who.value)
        finally:
            clinic.engine.dispose()
