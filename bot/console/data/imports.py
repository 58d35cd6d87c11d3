"""The pages that import a roster or paper forms: a preview first, then a confirmation."""

from dataclasses import replace
from typing import Any, Literal

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.long_work import apart
from bot.channels.web.uploads import as_fields, upload_of
from bot.channels.web.visit import Visit
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.data.roster import import_roster
from bot.clinic.data.roster_fields import known_headings
from bot.clinic.data.urgent_rows import is_about_urgent_rows
from bot.clinic.editions import current_instruments
from bot.clinic.follow_up.default_plan import default_plan, start_for_imported
from bot.console.data.import_choices import (
    fingerprint,
    preview_context,
    with_choices,
)
from bot.console.data.import_rows import MAX_CELL, rows_to_check, with_corrections
from bot.console.patient.stays import chosen_plan
from bot.console.patients import flow_choices
from bot.console.without_flags import for_console
from bot.spreadsheets.upload import Upload

router = APIRouter(prefix="/console/import")

Kind = Literal["roster", "forms"]


@router.get("/{kind}")
def import_page(visit: Console, kind: Kind) -> Response:
    """Show the empty form for uploading a roster or paper forms."""
    return _page(visit, kind, imported=None)


@router.post("/{kind}")
async def import_file(visit: Console, kind: Kind) -> Response:
    """Preview the uploaded file, or import it once the preview is confirmed."""
    return await apart(lambda: _import(visit, kind))


def _import(visit: Visit, kind: Kind) -> Response:
    """Preview the uploaded file, or import it if an unchanged preview was confirmed.

    Either way it shows the import page, with the outcome, the warnings and any refusal.
    """
    flow = visit.text("flow")
    upload = None
    imported = None
    dry_run = True
    with visit.attempt():
        upload = with_corrections(visit, with_choices(visit, upload_of(visit)))
        # A choice that was changed since the preview is shown first.
        is_seen = visit.text("previewed") in ("", fingerprint(upload, upload.choices))
        is_looking = any(map(visit.text, ("again", "page", "skip-wrong")))
        dry_run = not visit.text("checked") or is_looking or not is_seen
        if kind == "roster":
            imported = import_roster(
                visit.clinic,
                visit.clinician,
                upload,
                dry_run=dry_run,
                keep=_ticked_fields(visit),
                plan=chosen_plan(visit) or "keep",
            )
        else:
            imported = import_forms(visit.clinic, visit.clinician, flow, upload, dry_run=dry_run)
    if upload is None:
        return import_page(visit, kind)
    if visit.refusal:
        visit.refusal = for_console(visit.refusal)
    shown = _preview(visit, kind, upload, flow) if dry_run or not imported else {"checked": None}
    context = {"filename": upload.name, "understood": upload.understood} | shown
    if imported and visit.text("start-plan"):
        plan_id = visit.text("start-plan")
        context["started"] = start_for_imported(
            visit.clinic, visit.actor, imported.added_ids, plan_id
        )
    said = upload.understood.warnings
    context["urgent_warnings"] = [each for each in said if is_about_urgent_rows(each)]
    warnings = [for_console(each) for each in said if not is_about_urgent_rows(each)]
    return _page(visit, kind, imported=imported, warnings=warnings, **context)


def _ticked_fields(visit: Visit) -> list[str] | None:
    """Return the headings ticked to be kept as fields, or None if none were offered yet."""
    were_offered = visit.text("shown-fields") and visit.text("shown-sheet") == visit.text("sheet")
    return visit.texts("field") if were_offered else None


def _preview(visit: Visit, kind: Kind, upload: Upload, flow: str) -> dict[str, Any]:
    """Return the template's values for a preview, with the fields that resend the file."""
    understood = upload.understood
    with visit.work(read_only=True) as work:
        instruments = (
            current_instruments(work, [flow]) if kind == "forms" and understood.columns else []
        )
        ticked = _ticked_fields(visit)
        kept = known_headings(work, understood) if ticked is None else ticked
    fields = as_fields(upload)
    checked = {name: fields[name] for name in ("filename", "checked")}
    as_shown = replace(upload, skipped=frozenset(understood.skipped))
    checked |= {"flow": flow, "previewed": fingerprint(as_shown, understood.choices)}
    sheets = [(name, name) for name in understood.sheets]
    own = preview_context(understood, instruments, visit.words)
    own |= {"to_check": rows_to_check(upload, visit.number("page")), "MAX_CELL": MAX_CELL}
    return own | {"checked": checked, "upload": upload, "sheets": sheets, "kept": kept}


def _page(visit: Visit, kind: Kind, **context: Any) -> Response:
    """Show the import page for a roster or for paper forms."""
    with visit.work(read_only=True) as work:
        flows = flow_choices(work, visit.words)
        context["default_plan"] = default_plan(work) if kind == "roster" else None
    return visit.page("console/import", kind=kind, flows=flows, **context)
