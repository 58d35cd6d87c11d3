"""The routes that serve a patient's charts and PDF, and exports."""

import tempfile
from collections.abc import Iterator
from typing import IO

from fastapi import APIRouter, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

from bot.channels.web.access import Console
from bot.channels.web.long_work import apart
from bot.channels.web.visit import Id, Visit, attachment
from bot.clinic.data import charts
from bot.clinic.data.exports import Export, Selection, begin_export
from bot.console.data.export_progress import MEDIA_TYPE, with_progress
from bot.console.patients import flow_choices
from bot.language import Language

router = APIRouter(prefix="/console")


@router.get("/patients/{patient_id}/trend/{flow}/{score}")
async def trend(visit: Console, patient_id: Id, flow: str, score: str) -> Response:
    """Serve a PNG chart of one of a patient's scores over time."""
    wanted = visit.clinic, visit.clinician, patient_id, flow, score, visit.words.language
    return await apart(lambda: Response(charts.trend_chart(*wanted), media_type="image/png"))


@router.get("/patients/{patient_id}/profile/{flow}/{series}")
async def profile(
    visit: Console, patient_id: Id, flow: str, series: str, narrow: bool = False
) -> Response:
    """Serve a PNG chart of a patient's ICF profile, from one kind of respondent."""
    wanted = visit.clinic, visit.clinician, patient_id, flow, series, visit.words.language
    return await apart(
        lambda: Response(charts.profile_chart(*wanted, is_narrow=narrow), media_type="image/png")
    )


@router.get("/patients/{patient_id}/pdf")
async def pdf(visit: Console, patient_id: Id, lang: Language | None = None) -> Response:
    """Download a patient's record as a PDF."""
    language = lang or visit.words.language

    def reply() -> Response:
        """Build the PDF, and return it as a download."""
        record = charts.patient_pdf(visit.clinic, visit.clinician, patient_id, language)
        headers = attachment(f"rehabot-{patient_id}-{language}.pdf")
        return Response(record, headers=headers, media_type="application/pdf")

    return await apart(reply)


@router.get("/export")
def export_page(visit: Console, patient: str = "") -> Response:
    """Show the form that chooses what to export, filled in with `patient` if one is given."""
    with visit.work(read_only=True) as work:
        flows = flow_choices(work, visit.words)
    return visit.page("console/export", flows=flows, patient=patient, progress_type=MEDIA_TYPE)


@router.post("/export")
async def export(visit: Console) -> Response:
    """Download the export that the form describes."""
    if _wants_progress(visit):  # it must begin at once, even while the long threads are busy
        return await run_in_threadpool(_export, visit)
    return await apart(lambda: _export(visit))


def _wants_progress(visit: Visit) -> bool:
    """Return whether the browser asked for progress lines before the file."""
    return visit.request.headers.get("accept") == MEDIA_TYPE


def _export(visit: Visit) -> Response:
    """Return the form's export as a download, or the form again with the refusal.

    If the browser asked for progress, lines of progress are streamed before the file.
    """
    with visit.attempt():
        patients, flows = (tuple(visit.text(name).split()) for name in ("patients", "flow"))
        selection = Selection(patients, flows, visit.date("first_day"), visit.date("last_day"))
        kind = visit.text("format")
        deidentify = bool(visit.text("deidentify"))
        per_patient = bool(visit.text("per_patient"))
        with visit.work() as work:
            job = begin_export(
                work,
                kind,
                selection,
                visit.language(),
                deidentify=deidentify,
                per_patient=per_patient,
            )
        return with_progress(job, visit.words) if _wants_progress(visit) else _download(job)
    return export_page(visit)


def _download(job: Export) -> Response:
    """Return the export as a download.

    It is written whole first, so that a failure is never taken for a short file.
    """
    file = tempfile.TemporaryFile()  # noqa: SIM115  `_chunks` closes it.
    try:
        job.write(file)
    except BaseException:
        file.close()
        raise
    headers = attachment(job.filename) | {"Content-Length": str(file.seek(0, 2))}
    return StreamingResponse(_chunks(file), headers=headers, media_type=job.format.media_type)


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    """Yield the file's bytes from its start, and then close it."""
    with file:
        file.seek(0)
        while chunk := file.read(256 * 1024):
            yield chunk
