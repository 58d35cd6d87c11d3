"""A file sent with a form. A checked file comes back inside the page that offers to import it."""

import base64
import binascii

from starlette.datastructures import UploadFile

from bot.channels.web.visit import Visit
from bot.errors import RefusedError
from bot.language import N_
from bot.message import storable
from bot.spreadsheets.upload import MAX_BYTES, DateOrder, Upload

UPLOAD_PATHS = (
    "/console/import/roster",
    "/console/import/forms",
    "/console/wording",
    "/console/questionnaires/import",
)
MAX_UPLOAD = MAX_BYTES * 14 // 10  # with room for base64 and the other fields

_ORDERS: dict[str, DateOrder] = {"dmy": "dmy", "mdy": "mdy"}


def upload_of(visit: Visit) -> Upload:
    """Return the form's file, newly chosen or sent back in hidden fields, or else refuse."""
    file = visit.form.get("file")
    if isinstance(file, UploadFile):
        name = storable(file.filename or "")
        data = file.file.read()
    else:
        name = visit.text("filename")
        data = _decoded(visit.text("checked"))
    if not name:
        raise RefusedError(N_("Choose a file."))
    encoding, sheet = (visit.text(field).strip() or None for field in ("encoding", "sheet"))
    return Upload(name, data, encoding, sheet, _ORDERS.get(visit.text("dates")))


def as_fields(upload: Upload) -> dict[str, str]:
    """Return the hidden fields from which `upload_of` makes the same upload again."""
    return {
        "filename": upload.name,
        "checked": base64.b64encode(upload.data).decode(),
        "encoding": upload.encoding or "",
        "sheet": upload.sheet or "",
        "dates": upload.dates or "",
    }


def _decoded(text: str) -> bytes:
    """Decode a file that came back in base64, or refuse it if it is damaged."""
    try:
        return base64.b64decode(text.encode(), validate=True)
    except binascii.Error:
        raise RefusedError(N_("Choose a file.")) from None
