"""Who is told about a patient."""

from sqlalchemy import bindparam
from sqlmodel import col, select

from bot.clinic.outbox import addresses
from bot.clinic.people import backed_up_by as backed_up_by  # a released name
from bot.clinic.people import is_away, line_of_cover
from bot.clinic.transaction import Work
from bot.store.people import Clinician, Patient, Share

_SHARING = select(Clinician).join(Share).where(Share.patient_id == bindparam("patient"))


def told_for(work: Work, clinician: Clinician) -> list[Clinician]:
    """Return who receives a clinician's notices: that clinician or, if away, whoever covers them.

    If the final cover has no usable address, the last reachable clinician in the line of cover is
    added, although they are away.
    """
    *away, last = line_of_cover(work, clinician)
    if not away or addresses.is_reachable(work, last):
        return [last]
    return [last, *[each for each in away if addresses.is_reachable(work, each)][-1:]]


def told_about(work: Work, patient_id: int) -> list[Clinician]:
    """Return who gets a patient's results, messages and withdrawals: their clinician or cover."""
    return told_for(work, _own(work, patient_id))


def alerted_about(work: Work, patient_id: int, *, is_escalated: bool) -> list[Clinician]:
    """Return who is sent a patient's alerts: their clinician or cover, and sharing colleagues.

    Escalation adds the backups, the administrators and, as a last resort, those who are away.
    """
    line = line_of_cover(work, _own(work, patient_id))
    sharing = work.all(_SHARING, patient=patient_id)
    found = told_about(work, patient_id)
    found += [each for each in sharing if is_escalated or not is_away(work, each)]
    found += _covers_of_former(work, patient_id) if sharing else []
    if is_escalated:
        found += (
            backups_for(work, patient_id)
            + line
            + work.all(select(Clinician).where(col(Clinician.is_admin)))
        )
    return list({each.id: each for each in found if each.active}.values())


def _covers_of_former(work: Work, patient_id: int) -> list[Clinician]:
    """Return the covers of those who were away when a merge took the patient from them."""
    is_covered = (col(Share.patient_id) == patient_id) & (col(Share.covered_until) > work.now)
    away = work.all(select(Clinician).join(Share).where(is_covered))
    return [cover for each in away for cover in told_for(work, each)]


def backups_for(work: Work, patient_id: int) -> list[Clinician]:
    """Return the backups of a patient's clinician and covers, or whoever covers those."""
    ids = filter(None, (each.backup_id for each in line_of_cover(work, _own(work, patient_id))))
    found = [each for one in ids for each in told_for(work, work.get(Clinician, one))]
    return list({each.id: each for each in found if each.active}.values())


def _own(work: Work, patient_id: int) -> Clinician:
    """Return the patient's own clinician."""
    return work.get(Clinician, work.get(Patient, patient_id).clinician_id)
