"""A clinic's own questionnaire as a flow file, out and in."""

import json
import tempfile
from pathlib import Path

import yaml

from bot.clinic import people
from bot.clinic.questionnaires.drafts import draft_from
from bot.clinic.questionnaires.ids import require_own_ids
from bot.clinic.questionnaires.stored import keep_draft, questionnaire_called
from bot.clinic.transaction import Work
from bot.errors import FieldError, RefusedError
from bot.instruments.loader import YamlFile
from bot.instruments.model import Instrument
from bot.language import N_
from bot.store.records import OwnFlow

_LONGEST_NAME = 80


def export_yaml(work: Work, flow: str) -> str:
    """Return a questionnaire with its latest changes as a flow file, and audit it."""
    fields = json.loads(questionnaire_called(work, flow).instrument().definition)
    work.audit("export_questionnaire", detail=flow)
    return yaml.safe_dump(fields, allow_unicode=True, sort_keys=False, width=100)


def read_yaml(name: str, content: bytes) -> Instrument:
    """Return the instrument in an uploaded flow file, or refuse it as the loader does, by line.

    A battery, a plan and a file with a null character are refused too.
    """
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "upload.yaml"
        path.write_bytes(content)
        try:
            file = YamlFile(path)
            instrument = None if {"flows", "steps"} & set(file.data) else file.parse(Instrument)
        except RefusedError as error:
            cause = str(error).replace(str(path), name[:_LONGEST_NAME])
            raise FieldError("file", cause) from None
    if instrument is None:
        raise FieldError("file", N_("This file holds a battery or a plan, not a questionnaire."))
    if "\\u0000" in instrument.definition:  # which PostgreSQL cannot store
        raise FieldError("file", N_("The file holds a character that is not text."))
    return instrument


def import_as_draft(work: Work, instrument: Instrument, *, replace: bool = False) -> None:
    """Store and audit an instrument as the unpublished state of the questionnaire with its id.

    Without `replace`, an id that one of the clinic's own questionnaires has is refused.
    """
    people.require_administrator(work)
    work.exclude_other_writers()
    if work.find(OwnFlow, instrument.id) and not replace:
        cause = N_("There is already a questionnaire '{id}'. Upload the file on its own page.")
        raise FieldError("file", cause, id=instrument.id)
    try:
        require_own_ids(work, instrument)
    except RefusedError as error:
        raise FieldError("file", error.message, **error.values) from None
    keep_draft(work, draft_from(instrument) or instrument)
    work.audit("import_questionnaire", detail=instrument.id)
