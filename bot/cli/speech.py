"""`rehabot speech install`."""

from typing import Annotated

import typer

from bot.speech import installing

app = typer.Typer()
speech = typer.Typer(no_args_is_help=True, help="Transcribe voice messages.")
app.add_typer(speech, name="speech")

_MODEL = "A size of Whisper (tiny, base, small), a name on Hugging Face, or a folder."


@speech.command()
def install(
    model: Annotated[
        str, typer.Argument(metavar="[MODEL]", help=_MODEL)
    ] = installing.DEFAULT_MODEL,
) -> None:
    """Put a speech model where the server finds it."""
    from bot.settings import load_settings

    folder = load_settings().speech_dir
    installing.install(model, folder)
    typer.echo(f"Installed in {folder}. New voice messages will be transcribed.", err=True)
