"""`rehabot serve`."""

import typer

from bot.cli.common import clinic

app = typer.Typer()


@app.command()
def serve() -> None:
    """Run the web chat, the console, Telegram, notifications and timers."""
    from bot.app import server

    server.serve(clinic())
