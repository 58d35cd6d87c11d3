"""An export as JSON: an object for each questionnaire, finished or not."""

import datetime as dt
import json
from collections.abc import Iterable
from typing import IO, Any

from bot.reports.export.dataset import Dataset, Record


def write_json(dataset: Dataset, file: IO[bytes]) -> None:
    """Write the export as a JSON list, with an object for each result."""
    write_list((_sitting(dataset, record) for record in dataset), file)
    file.write(b"\n")


def write_list(objects: Iterable[dict[str, Any]], file: IO[bytes]) -> None:
    """Write a JSON list, an object a line, holding only one of them in memory."""
    file.write(b"[")
    for index, each in enumerate(objects):
        file.write(b",\n" if index else b"\n")
        file.write(json.dumps(each, ensure_ascii=False).encode())
    file.write(b"\n]")


def _sitting(dataset: Dataset, record: Record) -> dict[str, Any]:
    """Return one result as a JSON object, with its dates and history unless de-identified."""
    result = record.result

    def moment(at: dt.datetime | None) -> str | None:
        return dataset.local(at).isoformat() if at else None

    sitting = {
        "patient": result.patient,
        "flow": result.instrument.id,
        "status": result.status,
        "respondent": result.respondent,
        "language": result.language,
        "answers": record.answers,
        "scores": record.scores,
        "prorated": record.is_prorated,
        "sitting": dataset.sitting(result),
        "interview": dataset.interview(result),
        "version": result.instrument.version,
        "wording": record.wording,
        "origin": result.origin,
        "pictures": result.pictures,
        "time_point": result.time_point,
        "rater": result.rater,
        "day": record.day,
        "urgent": [rule.item or rule.score for rule in result.urgent_rules],
    }
    if variant := dataset.variants.get(result.instrument.edition):
        sitting["variant"] = variant
    if dataset.has_consent_text:
        sitting["consent_version"] = record.consent_version
    if dataset.deidentified:
        return sitting
    history = [
        {
            "question": given.question,
            "code": given.code,
            "typed": given.raw,
            "source": given.source or given.respondent,
            "language": given.language,
            "channel": given.channel,
            "at": moment(given.at),
        }
        for given in result.history
    ]
    dates = {"started": moment(result.started_at), "ended": moment(result.ended_at)}
    return sitting | dates | {"history": history}
