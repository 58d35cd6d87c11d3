"""The clinic's own fields, such as a diagnosis or a study arm, and each patient's value of them."""

from collections.abc import Collection, Mapping

from sqlalchemy import bindparam, func, insert
from sqlmodel import col, delete, select

from bot.clinic import people
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, folded
from bot.store.people import STAYS_IN_ORDER, ClinicField, FieldValue, MergedDetail, Patient, Stay
from bot.store.records import Schedule

WARD = "ward"  # can be grouped by as if it were a field, and is the ward of the latest stay
_WARD_NAMES = {WARD, "病区", "病房"}
MAX_FIELDS = 30
MAX_FIELD_NAME = 40
MAX_VALUE = 200

Values = Mapping[tuple[int, int], str]  # by the ids of a patient and of a field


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
        return _wards_of_outcomes(work)
    names = ", ".join([*(each.name for each in all_fields(work)), WARD])
    refusal = N_("There is no field '{name}'. Choose from: {names}.")
    raise RefusedError(refusal, name=people.printable(name), names=names)


def _wards_of_outcomes(work: Work) -> dict[int, str]:
    """Return, by patient, the ward of the stay that their outcomes are about.

    That is the latest stay from which a protocol counts, else the latest finished one, else the
    only one. So a readmission does not give one ward's results to another.
    """
    wards = select(Stay.patient_id, Stay.ward).order_by(*STAYS_IN_ORDER)
    counts_from = col(Schedule.counts_from)
    from_admission = (counts_from == "admission") & (col(Schedule.starts_on) == Stay.admitted_on)
    from_discharge = counts_from.is_(None) & (col(Schedule.starts_on) == Stay.discharged_on)
    planned = wards.join(Schedule, col(Schedule.patient_id) == Stay.patient_id).where(
        col(Schedule.protocol).is_not(None),
        ~col(Schedule.is_replaced),
        from_admission | from_discharge,
    )
    finished = wards.where(col(Stay.discharged_on).is_not(None))
    return dict(work.all(wards)) | dict(work.all(finished)) | dict(work.all(planned))


def values_of(work: Work, patient: Patient) -> list[tuple[ClinicField, str]]:
    """Return each field of which a patient has a value, with that value, the oldest field first."""
    query = select(ClinicField, FieldValue.value).join(FieldValue)
    return work.all(query.where(FieldValue.patient_id == patient.id).order_by(col(ClinicField.id)))


def stored_values(work: Work, patient_ids: Collection[int]) -> Values:
    """Return all the values of these patients."""
    query = select(FieldValue.patient_id, FieldValue.field_id, FieldValue.value)
    found = work.all(query.where(col(FieldValue.patient_id).in_(patient_ids)))
    return {(patient_id, field_id): value for patient_id, field_id, value in found}


def patients_per_field(work: Work) -> dict[int, int]:
    """Return how many patients have a value of each field, by its id, for an administrator."""
    people.require_administrator(work)
    query = select(FieldValue.field_id, func.count()).group_by(col(FieldValue.field_id))
    return dict(work.all(query))


def clean_value(value: str) -> str:
    """Return a field's value or a ward as one line, or refuse it if too long."""
    value = people.one_line(value)
    if len(value) > MAX_VALUE:
        raise RefusedError(N_("A ward or a field’s value has at most {n} characters."), n=MAX_VALUE)
    return value


def store_values(work: Work, values: Values) -> None:
    """Store clean values in place of the present ones, deleting those that are empty.

    It checks no access and audits nothing.
    """
    work.session.flush()
    is_theirs = col(FieldValue.patient_id) == bindparam("patient")
    present = delete(FieldValue).where(is_theirs, col(FieldValue.field_id) == bindparam("field"))
    work.write_each(present, [{"patient": patient, "field": field} for patient, field in values])
    rows = [
        {"patient_id": patient, "field_id": field, "value": value}
        for (patient, field), value in values.items()
        if value
    ]
    work.write_each(insert(FieldValue), rows)


def set_values(work: Work, patient: Patient, typed: Mapping[int, str]) -> None:
    """Check, store and audit a patient's values, by field id. The caller holds the patient."""
    values = {(patient.id, _numbered(work, n).id): clean_value(it) for n, it in typed.items()}
    if values:
        store_values(work, values)
        work.audit("set_field_values", patient)


def clean_field_name(name: str) -> str:
    """Return a field's name as one line, or refuse one too long or with no letter or digit."""
    name = people.one_line(name)
    if not folded(name) or len(name) > MAX_FIELD_NAME:
        cause = N_("'{name}' cannot name a field. Use 1 to {n} characters, with a letter or digit.")
        raise RefusedError(cause, name=name[: MAX_FIELD_NAME + 1], n=MAX_FIELD_NAME)
    return name


def require_room(work: Work, more: int) -> None:
    """Refuse to add this many fields if the clinic would then have too many."""
    if len(all_fields(work)) + more > MAX_FIELDS:
        cause = N_("A clinic has at most {n} fields. An administrator can delete one.")
        raise RefusedError(cause, n=MAX_FIELDS)


def add_field(work: Work, name: str) -> ClinicField:
    """Add a field that is not marked as safe, and audit it. Any clinician's roster may do so."""
    name = _free_name(work, name)
    require_room(work, 1)
    field = work.add(ClinicField(name=name))
    work.audit("add_field", detail=f"#{field.id}")
    return field


def change_field(work: Work, field_id: int, name: str, *, is_safe: bool) -> None:
    """Rename a field and mark whether it is safe, for an administrator, and audit what changes."""
    people.require_administrator(work)
    work.exclude_other_writers()  # an import may be adding that name
    field = _numbered(work, field_id)
    name = _free_name(work, name, field)
    if name != field.name:
        field.name = name
        work.audit("rename_field", detail=f"#{field.id}")
    if is_safe != field.is_safe:
        field.is_safe = is_safe
        work.audit("mark_field_safe" if is_safe else "mark_field_unsafe", detail=f"#{field.id}")


def delete_field(work: Work, field_id: int) -> None:
    """Delete a field with every patient's value of it, for an administrator, and audit it."""
    people.require_administrator(work)
    work.exclude_other_writers()  # an import may be storing its values
    field = _numbered(work, field_id)
    work.session.exec(delete(MergedDetail).where(col(MergedDetail.name) == detail_name(field)))
    work.session.exec(delete(ClinicField).where(col(ClinicField.id) == field_id))
    work.audit("delete_field", detail=f"#{field_id}")


def detail_name(field: ClinicField) -> str:
    """Return the name under which a merge compares and keeps a field's values."""
    return f"field{field.id}"


def _numbered(work: Work, field_id: int) -> ClinicField:
    """Return the field with this id, or refuse."""
    field = work.find(ClinicField, field_id)
    if field is None:
        raise RefusedError(N_("That field has been deleted."))
    return field


def _free_name(work: Work, name: str, field: ClinicField | None = None) -> str:
    """Return a clean name, or refuse it if a field other than `field` has it."""
    name = clean_field_name(name)
    holder = find_field(work, name)
    if holder and holder is not field:
        raise RefusedError(N_("There is already a field '{name}'."), name=holder.name)
    return name
