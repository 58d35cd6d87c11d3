"""Keeps an edit page from undoing what has changed in the record since the page was opened."""

from contextlib import suppress

from pydantic import TypeAdapter, ValidationError
from starlette.datastructures import FormData

from bot.channels.web.visit import Visit
from bot.clinic.contacts import caregivers_of
from bot.clinic.people import respondents_of
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Patient

_OWN = ("code", "name", "language", "timezone", "phone", "email", "sex", "communication")
_DATES = ("born_on", "stroke_on", "home_since")
_CAREGIVERS = ("name", "relationship", "phone", "email")
_VALUES = TypeAdapter(dict[str, str])
_CHANGED_MEANWHILE = N_(
    "Not saved: since you opened this page, something that you changed has become {values}. "
    "Save again to put yours in its place."
)


def stored_values(work: Work, patient: Patient) -> dict[str, str]:
    """Return the patient's and caregivers' stored details as text, by edit form field name."""
    values = {name: str(getattr(patient, name) or "") for name in (*_OWN, *_DATES)}
    values["pictures"] = "on" if patient.pictures else ""
    joined = [each.id for each in respondents_of(work, patient) if each.role == "caregiver"]
    for caregiver in caregivers_of(work, patient):
        prefix = f"caregiver{caregiver.id}_"
        values |= {prefix + name: getattr(caregiver, name) or "" for name in _CAREGIVERS}
        has_joined = caregiver.conversation_id in joined
        values[f"{prefix}chat"] = str(caregiver.conversation_id) if has_joined else ""
    return values


def bring_up_to_date(visit: Visit, stored: dict[str, str]) -> None:
    """Update `visit.form`, so that fields which the sender left alone hold the stored values.

    Refuses if a field that the sender changed was also changed in the record, to another value,
    since the page was opened.
    """
    shown = _shown_values(visit)
    # An empty tick box is not sent.
    sent = [name for name in stored if name in visit.form or name == "pictures"]
    changed_since = [name for name in sent if shown.get(name, stored[name]) != stored[name]]
    untouched = {name: stored[name] for name in changed_since if visit.text(name) == shown[name]}
    visit.form = FormData(
        [(name, value) for name, value in visit.form.multi_items() if name not in untouched]
        + list(untouched.items())
    )
    unseen = [stored[name] for name in changed_since if stored[name] not in ("", visit.text(name))]
    if unseen:
        raise RefusedError(_CHANGED_MEANWHILE, values=visit.words.join(unseen))


def _shown_values(visit: Visit) -> dict[str, str]:
    """Return the values that the edit page first showed, from its `shown` field, or else {}."""
    with suppress(ValidationError):
        return _VALUES.validate_json(visit.text("shown"))
    return {}
