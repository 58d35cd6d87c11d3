"""`rehabot fhir send`."""

import json
import sys
from dataclasses import replace
from tempfile import TemporaryFile

import typer

from bot.cli.common import Lang, language_or, tell, transaction
from bot.cli.data import export
from bot.errors import RefusedError

app = typer.Typer()
fhir = typer.Typer(no_args_is_help=True, help="Work with a FHIR server.")
app.add_typer(fhir, name="fhir")

_TELL_EVERY = 20  # Bundles, where there is no terminal for a bar


@fhir.command()
def send(
    patient: export.Patients = None,
    flow: export.OnlyFlows = None,
    since: export.Since = None,
    until: export.Until = None,
    bundle_size: export.BundleSize = None,
    deidentify: export.Deidentify = False,
    lang: Lang = None,
) -> None:
    """Send the answers and scores to REHABOT_FHIR_URL. Sending again doubles nothing."""
    from bot.channels.fhir.sending import Sending
    from bot.channels.fhir.server import Server
    from bot.clinic.data.exports import Selection, begin_export
    from bot.reports.export.fhir_parts import BUNDLE_SIZE, packed, write_groups

    selection = Selection(tuple(patient or ()), tuple(flow or ()), since, until)
    with transaction() as work:
        settings = work.settings
        if not settings.fhir_url:
            raise RefusedError("Set REHABOT_FHIR_URL to the FHIR server's base address.")
        language = language_or(lang, settings.language)
        job = begin_export(work, "fhir", selection, language, deidentify=deidentify)
        sending = Sending(Server(settings.fhir_url, settings.fhir_token, tell))
        work.audit("export", detail=f"sending to {sending.to.host}")
    if settings.fhir_url.startswith("http:"):
        tell("Warning: the address is not https, so what is sent is not encrypted.")
    with TemporaryFile() as file:
        export.write(replace(job, format=replace(job.format, write=write_groups)), file)
        file.seek(0)
        total = sum(len(json.loads(line)) for line in file)
        file.seek(0)
        size = bundle_size or BUNDLE_SIZE
        try:
            with export.progress_bar("Sending") as progress:
                for number, part in enumerate(packed(map(json.loads, file), size), 1):
                    sending.send(part)
                    done = sending.accepted + len(sending.refused)
                    progress(done, total)
                    if number % _TELL_EVERY == 0 and not sys.stderr.isatty():
                        tell(f"{done} of {total} resources...")
            marks = [sending.marked_in_error(each) for each in job.fhir_addresses_in_error()]
            total += sum(map(len, marks))
            for part in packed(marks, size):
                sending.send(part)
        finally:
            outcome = f"{sending.to.host} accepted {sending.accepted} of {total} resources"
            tell(f"{outcome}.")
            with job.clinic.work() as work:
                work.audit("export", detail=outcome)
    if sending.refused:
        raise RefusedError(
            "Not accepted: {n}, named above. It is safe to send again.", n=len(sending.refused)
        )
