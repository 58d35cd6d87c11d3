"""Keeps a console form that could not be acted on, until its sender is back on its page."""

import datetime as dt
import re

from sqlmodel import col, delete, select

from bot.clinic.transaction import Work
from bot.links import hashed
from bot.store.kept_forms import FormToken, KeptForm
from bot.store.people import Clinician

KEPT_DAYS = 3  # a weekend
_MOST = 20  # for one clinician


def find_token(work: Work, sent: str) -> FormToken | None:
    """Return the record of a form's token, or None if it is unknown or has expired.

    An inactive clinician's token gives None too.
    """
    query = select(FormToken).join(Clinician).where(col(Clinician.active))
    return work.first(
        query.where(FormToken.token_hash == hashed(sent), FormToken.at > _since(work))
    )


def keep(work: Work, form: KeptForm, *, replaces: bool) -> None:
    """Store a console form for its sender to come back to, deleting any identical earlier one.

    With `replaces`, earlier forms of the same page and action go even if they differ. Only a
    clinician's 20 latest are kept.
    """
    earlier = waiting(work, work.lock(Clinician, form.clinician_id))
    for place, each in enumerate(reversed(earlier), 1):
        is_same_form = (each.action, each.page) == (form.action, form.page)
        if place >= _MOST or (is_same_form and (replaces or each.fields == form.fields)):
            work.session.delete(each)
    work.add(form)


def waiting(work: Work, clinician: Clinician) -> list[KeptForm]:
    """Return a clinician's kept forms that have not expired, oldest first."""
    query = select(KeptForm).where(
        KeptForm.clinician_id == clinician.id, KeptForm.at > _since(work)
    )
    return work.all(query.order_by(col(KeptForm.id)))


def forget(work: Work, form: KeptForm) -> None:
    """Delete a form that has gone back to its sender."""
    work.session.exec(delete(KeptForm).where(col(KeptForm.id) == form.id))


def erase_mentions(work: Work, mention: re.Pattern[str]) -> None:
    """Delete the forms that name a patient and belong to no record, such as an enrolment."""
    for form in work.all(select(KeptForm).where(col(KeptForm.patient_id).is_(None))):
        if any(mention.search(value) for _name, value in form.fields):
            work.session.delete(form)


def _since(work: Work) -> dt.datetime:
    """Return the time before which kept forms and their tokens have expired."""
    return work.now - dt.timedelta(days=KEPT_DAYS)
