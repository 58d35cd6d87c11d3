"""The clinic's own fields, such as a diagnosis or a study arm, and each patient's value of them."""

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, folded
from bot.store.people import STAYS_IN_ORDER, ClinicField, FieldValue, Stay

WARD = "ward"  # can be grouped by as if it were a field, and is the ward of the latest stay
_WARD_NAMES = {WARD, "病区", "病房"}


def all_fields(work: Work) -> list[ClinicField]:
    """Return the clinic's fields, the oldest first."""
    return work.all(select(ClinicField).order_by(col(ClinicField.id)))


def find_field(work: Work, name: str) -> ClinicField | None:
    """Return the field with this name, whatever its case, width or spaces, or None."""
    wanted = folded(people.printable(name))
    return next((each for each in all_fields(work) if folded(each.name) == wanted), None)


def values_by_patient(work: Work, name: str) -> dict[int, str]:
    """Return every patient's value of a field, or their ward, by id. Refuse an unknown field.

    There is no access check.
    """
    field = find_field(work, name)
    if field:
        query = select(FieldValue.patient_id, FieldValue.value)
        return dict(work.all(query.where(FieldValue.field_id == field.id)))
    if folded(name) in _WARD_NAMES:
        wards = select(Stay.patient_id, Stay.ward).order_by(*STAYS_IN_ORDER)
        return dict(work.all(wards))
    names = ", ".join([*(each.name for each in all_fields(work)), WARD])
    refusal = N_("There is no field '{name}'. Choose from: {names}.")
    raise RefusedError(refusal, name=people.printable(name), names=names)
