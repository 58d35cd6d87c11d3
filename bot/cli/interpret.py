"""`rehabot interpret`."""

import json
import sys
from typing import Annotated

import typer

from bot.cli.common import Lang, language_or

app = typer.Typer()


@app.command()
def interpret(
    item: Annotated[str, typer.Argument(metavar="ITEM", help="Such as pain or phq9_9.")],
    lang: Lang = None,
) -> None:
    """Show how each line of standard input would be read as a reply to an item."""
    from bot.app import worded_instruments
    from bot.conversation.interpreter import Interpreter
    from bot.conversation.risk import RiskPhrases
    from bot.settings import load_settings

    settings = load_settings()
    phrases = RiskPhrases(settings.risk_folder)
    language = language_or(lang, settings.language)
    interpreter = Interpreter(worded_instruments(settings), item, language, phrases)
    for line in sys.stdin:
        typer.echo(json.dumps(interpreter.read(line.rstrip("\r\n")), ensure_ascii=False))
