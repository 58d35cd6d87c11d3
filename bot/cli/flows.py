"""`rehabot flows list`, `show` and `check`."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import Lang, language_or, tell
from bot.cli.data.files import Flow

app = typer.Typer(name="flows", help="See and check the questionnaires.", no_args_is_help=True)


@app.command("list")
def list_() -> None:
    """List every flow, with its length and its name."""
    from bot.app import clinic_library
    from bot.instruments.model import Battery
    from bot.settings import load_settings

    library = clinic_library(load_settings())
    flows = library.all()
    width = max(len(flow.id) for flow in flows)
    for flow in flows:
        count = sum(each.count() for each in library.instruments([flow.id]))
        name = " + ".join(flow.flows) if isinstance(flow, Battery) else flow.name.en
        typer.echo(f"{flow.id:{width}}  {count:3} {'item ' if count == 1 else 'items'}  {name}")


@app.command()
def show(flow: Flow, lang: Lang = None) -> None:
    """Print a flow's items, values, scores and alerts, as the clinic words it."""
    from bot.app import clinic_library, worded_instruments
    from bot.instruments.outline import outline
    from bot.settings import load_settings

    language = language_or(lang, "en")
    ids = [each.id for each in clinic_library(load_settings()).instruments([flow])]
    worded = {each.id: each for each in worded_instruments(load_settings())}
    typer.echo("\n\n".join("\n".join(outline(worded[each], language)) for each in ids))


@app.command()
def check(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="Else every flow.")] = None,
) -> None:
    """Check flow and protocol files. A mistake is named by file, line and place."""
    from bot.app import library_to_check
    from bot.clinic.follow_up.protocols import all_protocols, load_protocol
    from bot.instruments.loader import YamlFile, is_yaml
    from bot.settings import load_settings

    library = library_to_check(load_settings())
    if file and not is_yaml(file):
        tell(f"{file} will be loaded only if its name ends in .yaml.")
    if file and "steps" in YamlFile(file).data:
        load_protocol(file, library)
        tell(f"{file} is a valid protocol.")
        return
    if file:
        library.add(file)
    flows = library.all()
    all_protocols(library, load_settings().flows_dir)
    tell(f"{file} is a valid flow." if file else f"All {len(flows)} flows are valid.")
