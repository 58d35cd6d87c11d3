"""An administrator's page for wording packs."""

from collections.abc import Sequence

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.long_work import apart
from bot.channels.web.uploads import upload_of
from bot.channels.web.visit import Visit, attachment
from bot.clinic.data.wording import packs as wording
from bot.clinic.data.wording import pasted
from bot.console.without_flags import for_console
from bot.errors import RefusedError
from bot.instruments.item import Role
from bot.instruments.model import Instrument
from bot.language import N_
from bot.reports.export.formats import FORMATS

router = APIRouter(prefix="/console/wording")


@router.get("")
def wording_page(visit: Console, paste: str = "") -> Response:
    """Show each instrument's wording, or the page for pasting that of the flow `paste`."""
    return _paste_page(visit, paste) if paste else _page(visit)


def _page(visit: Visit, done: Sequence[wording.Reworded] = ()) -> Response:
    """Show the wording in use, with what an import has just changed."""
    with visit.work(read_only=True) as work:
        instruments = wording.wordings_in_use(work)
    return visit.page("console/wording", instruments=instruments, done=done)


@router.get("/{flow}")
def export(visit: Console, flow: str, xlsx: bool = False) -> Response:
    """Download a flow's wording as a CSV file or a workbook."""
    kind = FORMATS["xlsx" if xlsx else "csv"]
    with visit.work() as work:
        table = wording.export_wording(work, flow, xlsx=xlsx)
    headers = attachment(f"wording-{flow}.{kind.suffix}")
    return Response(table, headers=headers, media_type=kind.media_type)


@router.post("")
async def import_pack(visit: Console) -> Response:
    """Import wording from an uploaded file or from pasted text."""
    flow = visit.request.query_params.get("paste")
    return await apart(lambda: _paste(visit, flow) if flow else _import(visit))


def _import(visit: Visit) -> Response:
    """Import the wording packs in the uploaded file, and show what changed or the refusal."""
    with visit.attempt():
        with visit.work(read_only=True) as work:
            packs = wording.read_wording(work, upload_of(visit))
        with visit.work() as work:
            done = wording.import_wording(work, packs, visit.text("name"))
        return _page(visit, done)
    visit.refusal = visit.refusal and for_console(visit.refusal)
    return _page(visit)


def _paste_page(visit: Visit, flow: str) -> Response:
    """Show the empty form into which a flow's wording is pasted."""
    own, role = _pasted_for(visit, flow)
    return visit.page("console/wording_paste", instrument=own, role=role, preview=None)


def _paste(visit: Visit, flow: str) -> Response:
    """Preview pasted wording, or save it if the form was sent from the preview."""
    own, role = _pasted_for(visit, flow)
    preview = None
    with visit.attempt():
        preview = pasted.preview(own, visit.text("text"), role)
        if visit.text("save"):
            pack = pasted.pack_of(own, role, visit.text)
            if not pack.texts:
                raise RefusedError(N_("Paste the questions first."))
            with visit.work() as work:
                done = wording.import_wording(work, [pack], visit.text("name"))
            return _page(visit, done)
    return visit.page("console/wording_paste", instrument=own, role=role, preview=preview)


def _pasted_for(visit: Visit, flow: str) -> tuple[Instrument, Role]:
    """Return the instrument that the pasted text is for, and the respondent it addresses."""
    with visit.work(read_only=True) as work:
        own = wording.instrument_to_word(work, flow)
    chosen = (role for role in own.respondents if role == visit.text("role"))
    return own, next(chosen, own.respondents[0])


@router.post("/{flow}/reset")
def reset(visit: Console, flow: str) -> Response:
    """Remove a flow's wording pack, so that it is asked in its original words."""
    with visit.work() as work:
        wording.reset_wording(work, flow)
        return visit.done(work, "/console/wording", N_("It is asked in its own words again."))
