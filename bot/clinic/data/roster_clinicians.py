"""The column of a roster that says whose patient each one is."""

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.spreadsheets.choices import listed
from bot.spreadsheets.upload import quotable
from bot.store.people import Clinician
from bot.store.search_key import plain


def clinician_id_of(work: Work, cell: str) -> int:
    """Return the id of the clinician with this handle, or else this name.

    Refuses an unknown or shared name, and an observer. A signed-in actor may name only themselves,
    unless they are an administrator.
    """
    clinician = people.find_clinician(work, cell)
    if clinician is None or not clinician.active:
        clinician = _named(work, cell) or people.clinician_called(work, cell)
    people.refuse_observer(clinician)
    if work.actor and not work.actor.is_admin and clinician.id != work.actor.id:
        raise RefusedError(N_("You can import only your own patients."))
    return clinician.id


def _named(work: Work, name: str) -> Clinician | None:
    """Return the active clinician with this name, or None. Refuse a name that several share.

    An observer is returned only if no one else has the name.
    """
    wanted = plain(name)
    active = work.all(select(Clinician).where(col(Clinician.active)).order_by(Clinician.handle))
    named = [each for each in active if wanted and plain(each.name) == wanted]
    colleagues = [each for each in named if not each.is_observer]
    if len(colleagues) > 1:
        cause = N_("Several clinicians are called '{name}'. Write one of these instead: {handles}.")
        handles = listed(each.handle for each in colleagues)
        raise RefusedError(cause, name=quotable(name), handles=handles)
    return next(iter(colleagues or named), None)
