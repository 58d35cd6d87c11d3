"""`rehabot interpret`."""

import io
import json
import os
import stat
import sys
from collections.abc import Iterable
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
    from bot.conversation.risk.phrases import RiskPhrases
    from bot.settings import load_settings

    settings = load_settings()
    phrases = RiskPhrases(settings.risk_folder)
    language = language_or(lang, settings.language)
    interpreter = Interpreter(worded_instruments(settings), item, language, phrases)
    for line in _lines():
        typer.echo(json.dumps(interpreter.read(line.rstrip("\r\n")), ensure_ascii=False))


def _lines() -> Iterable[str]:
    """A pipe is answered line by line, as UTF-8. A file may be saved as any table may."""
    from bot.spreadsheets.decoding import decode
    from bot.spreadsheets.upload import MAX_BYTES, Upload

    if not stat.S_ISREG(os.fstat(sys.stdin.fileno()).st_mode):
        return sys.stdin
    data = sys.stdin.buffer.read(MAX_BYTES + 1)
    return io.StringIO(decode(Upload("input", data)) if data else "", newline=None)
