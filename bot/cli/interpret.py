"""`rehabot interpret`."""

import io
import json
import os
import stat
import sys
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import Lang, language_or
from bot.errors import RefusedError

app = typer.Typer()


@app.command()
def interpret(
    item: Annotated[str, typer.Argument(metavar="ITEM", help="Such as pain or phq9_9.")],
    lang: Lang = None,
    audio: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Read this recording instead.")
    ] = None,
) -> None:
    """Show how each line of standard input would be read as a reply to an item."""
    from bot.app import with_console_settings, worded_instruments
    from bot.conversation.interpreter import Interpreter
    from bot.conversation.risk.phrases import RiskPhrases
    from bot.settings import load_settings

    settings = with_console_settings(load_settings())
    phrases = RiskPhrases(settings.risk_folder)
    language = language_or(lang, settings.language)
    interpreter = Interpreter(worded_instruments(settings), item, language, phrases)
    if audio:
        from bot.speech.transcribing import transcribe

        sound = _recording(audio, settings.speech_dir)
        read = interpreter.hear(partial(transcribe, settings.speech_dir, sound, language))
        typer.echo(json.dumps(read, ensure_ascii=False))
        return
    for line in _lines():
        typer.echo(json.dumps(interpreter.read(line.rstrip("\r\n")), ensure_ascii=False))


def _recording(file: Path, model: Path) -> bytes:
    """Read an audio file, and refuse if it is too large or not audio, or speech is not set up.

    `model` is the folder in which the speech model must be installed.
    """
    from bot.speech.audio import MAX_BYTES, media_type
    from bot.speech.installing import what_is_missing

    with file.open("rb") as opened:
        sound = opened.read(MAX_BYTES + 1)
    if len(sound) > MAX_BYTES:
        raise RefusedError(f"{file} is larger than {MAX_BYTES // 2**20} MB.")
    if not media_type(sound):
        raise RefusedError(f"{file} is no recording: give OGG, WebM, M4A, MP3, WAV or FLAC.")
    if missing := what_is_missing(model):
        raise RefusedError(missing)
    return sound


def _lines() -> Iterable[str]:
    """Return the lines of standard input.

    A pipe or terminal is read line by line. A redirected file is read whole, and its encoding is
    detected as a spreadsheet's is.
    """
    from bot.spreadsheets.decoding import decode
    from bot.spreadsheets.upload import MAX_BYTES, Upload

    if not stat.S_ISREG(os.fstat(sys.stdin.fileno()).st_mode):
        return sys.stdin
    data = sys.stdin.buffer.read(MAX_BYTES + 1)
    return io.StringIO(decode(Upload("input", data)) if data else "", newline=None)
