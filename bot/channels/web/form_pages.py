"""Which console page shows a form, and whose record that page belongs to."""

import re
from urllib.parse import parse_qs, urlsplit

from fastapi import Request

from bot import links
from bot.clinic.accounts.merged_records import present_id
from bot.clinic.transaction import Work
from bot.store.kept_forms import KeptForm
from bot.store.people import Patient
from bot.store.records import Alert, Interview, Note, Sitting

_RECORD = re.compile(r"/console/patients/([0-9]{1,18})(?=/|\?|$)")
_OWNED = re.compile(r"/console/(alerts|interviews|messages|sittings)/([0-9]{1,18})/")
_TABLES: dict[str, type[Alert | Interview | Note | Sitting]] = {
    "alerts": Alert,
    "interviews": Interview,
    "messages": Note,
    "sittings": Sitting,
}
# By the last word of a form's path, the part of a patient's record that holds the form.
_PARTS = {
    **{page: f"/{page}" for page in ("assessment", "assign", "edit", "merge")},
    **dict.fromkeys(("discharge", "hand-over", "share", "unshare"), "/edit"),
    "protocol": "/assign",
}
_QUESTIONNAIRES = re.compile(
    r"/console/questionnaires(/(?!import$)[a-z0-9_]+(/details|/questions/[a-z0-9_-]+)?)?"
)
_OTHER_PAGES = re.compile(
    r"/console/(patients/new|staff/[0-9]+|import/[a-z]+|staff|settings|checklist|wording|export|erase)"
    r"|/console/(clinic|consent|fields|plans/edit)$|/console/plans(?=/default$)"
)


def record_in(path: str) -> int | None:
    """Return the id of the patient whose record this path is in, or None for any other path."""
    found = _RECORD.match(path)
    return int(found[1]) if found else None


def in_record(path: str, patient_id: int) -> str:
    """Return the same path in another patient's record."""
    return _RECORD.sub(links.PATIENT.format(patient_id), path, count=1)


def page_of_form(work: Work, request: Request) -> tuple[str, int | None] | None:
    """Return the path of the page that holds the posted form, and its patient's id if it has one.

    An unknown form belongs to Today. Return None if the form's record has been erased.
    """
    path = request.url.path
    if (patient_id := record_in(path)) is not None:
        patient_id = present_id(work, patient_id)
        action = path.rpartition("/")[2]
        part = f"/enter?{request.url.query}" if action == "enter" else _PARTS.get(action, "")
        page = links.PATIENT.format(patient_id) + part
        return (page, patient_id) if work.find(Patient, patient_id) else None
    if owned := _OWNED.match(path):
        row = work.find(_TABLES[owned[1]], int(owned[2]))
        if isinstance(row, Sitting):
            return links.RESULT.format(row.interview_id), row.patient_id
        return (owned[0].rstrip("/"), row.patient_id) if row else None
    other = _OTHER_PAGES.match(path) or _QUESTIONNAIRES.match(path)
    return (other[0] if other else links.TODAY), None


def is_on_page(form: KeptForm, request: Request) -> bool:
    """Tell whether this request opens the page of a kept form."""
    page = urlsplit(in_record(form.page, form.patient_id) if form.patient_id else form.page)
    is_same_entry = parse_qs(page.query).get("key", []) == request.query_params.getlist("key")
    return page.path == request.url.path and is_same_entry
