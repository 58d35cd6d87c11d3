"""Data in: a roster, or paper forms. A file is checked first, and stored with a second tap."""

from typing import Any, Literal

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.console.patients import flow_choices
from bot.channels.web.long_work import apart
from bot.channels.web.uploads import as_fields, upload_of
from bot.channels.web.visit import Visit
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.data.roster import import_roster

router = APIRouter(prefix="/console/import")

Kind = Literal["roster", "forms"]


@router.get("/{kind}")
def import_page(visit: Console, kind: Kind) -> Response:
    return _page(visit, kind, imported=None)


@router.post("/{kind}")
async def import_file(visit: Console, kind: Kind) -> Response:
    return await apart(lambda: _import(visit, kind))


def _import(visit: Visit, kind: Kind) -> Response:
    flow, dry_run = visit.text("flow"), not visit.text("checked")
    with visit.attempt():
        upload = upload_of(visit)
        if kind == "roster":
            imported = import_roster(visit.clinic, visit.clinician, upload, dry_run=dry_run)
        else:
            imported = import_forms(visit.clinic, visit.clinician, flow, upload, dry_run=dry_run)
        checked = as_fields(upload) | {"flow": flow} if dry_run else None
        return _page(visit, kind, imported=imported, filename=upload.name, checked=checked)
    return import_page(visit, kind)


def _page(visit: Visit, kind: Kind, **context: Any) -> Response:
    with visit.work(read_only=True) as work:
        flows = flow_choices(work, visit.words)
    return visit.page("console/import", kind=kind, flows=flows, **context)
