"""The page on which an administrator looks after the clinic's own fields."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.clinic import fields, people
from bot.language import N_

router = APIRouter(prefix="/console/fields")


@router.get("")
def fields_page(visit: Console) -> Response:
    """Show an administrator the fields, with how many patients have a value, but no value."""
    with visit.work(read_only=True) as work:
        counts = fields.patients_per_field(work)
        every = fields.all_fields(work)
    limits = {"fields": fields.MAX_FIELDS, "name": fields.MAX_FIELD_NAME, "value": fields.MAX_VALUE}
    return visit.page("console/fields", fields=every, counts=counts, limits=limits)


@router.post("")
def save(visit: Console) -> Response:
    """Add a field, or rename the form's field and mark whether it is safe."""
    with visit.change() as work:
        people.require_administrator(work)
        if "field" in visit.form:
            is_safe = bool(visit.text("is_safe"))
            fields.change_field(work, visit.number("field"), visit.text("name"), is_safe=is_safe)
        else:
            work.exclude_other_writers()  # an import may be adding that name
            fields.add_field(work, visit.text("new_name"))
        return visit.done(work, "/console/fields", N_("Saved."))
    return fields_page(visit)


@router.post("/delete")
def delete(visit: Console) -> Response:
    """Delete a field with all its values."""
    with visit.change() as work:
        fields.delete_field(work, visit.number("field"))
        return visit.done(work, "/console/fields", N_("The field is deleted."))
    return fields_page(visit)
