"""A clinician's own account, an administrator's care of the others, and the audit trail."""

from sqlalchemy import ColumnElement
from sqlmodel import col, delete, func, select, update

from bot.clinic import people
from bot.clinic.accounts import (
    absence,
    erasure,
    passwords,
    patients,
    practice,
    second_factor,
    sessions,
)
from bot.clinic.attention import alerts
from bot.clinic.attention.staff_changes import passing_alerts_on
from bot.clinic.outbox import addresses, rows
from bot.clinic.people import require_administrator
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Language
from bot.store.kept_forms import KeptForm
from bot.store.people import AuditEntry, Clinician, Invitation, Patient, Person, Share
from bot.store.queues import Outbox

AUDIT_PAGE = 50


def edit_self(work: Work, name: str, language: Language) -> None:
    """Change the actor's own name and language."""
    assert work.actor is not None
    work.actor.name = people.clean_name(name)
    work.lock(Person, work.actor.person_id).language = language


def active_clinicians(work: Work) -> list[Clinician]:
    """Return those who can be chosen to look after patients, which leaves out observers."""
    query = select(Clinician).where(col(Clinician.active), ~col(Clinician.is_observer))
    return work.all(query.order_by(col(Clinician.handle)))


def everyone(work: Work) -> list[tuple[Clinician, bool]]:
    """Return every clinician, active first, each with whether an alert can reach them.

    Refuses anyone but an administrator.
    """
    require_administrator(work)
    order = (col(Clinician.active).desc(), col(Clinician.handle))
    found = work.all(select(Clinician).order_by(*order))
    return [(each, addresses.is_reachable(work, each)) for each in found]


def colleague_numbered(work: Work, clinician_id: int) -> Clinician:
    """Return the clinician with this id to an administrator, or refuse."""
    require_administrator(work)
    clinician = work.session.get(Clinician, clinician_id)
    if clinician is None:
        raise RefusedError(N_("There is no clinician '{handle}'."), handle=clinician_id)
    return clinician


def caseload(work: Work, clinician: Clinician) -> int:
    """Count a clinician's own patients, the discharged included."""
    return work.first(select(func.count()).where(Patient.clinician_id == clinician.id)) or 0


def add_colleague(
    work: Work,
    handle: str,
    name: str,
    language: Language,
    *,
    is_admin: bool,
    is_observer: bool = False,
) -> tuple[Clinician, str]:
    """Add a clinician, and return them with the link that sets their password."""
    require_administrator(work)
    clinician = people.add_clinician(
        work, handle, language, name, is_admin=is_admin, is_observer=is_observer
    )
    return clinician, passwords.password_link(work, clinician)


def reset_password(work: Work, clinician: Clinician) -> str:
    """Return a new link that sets a colleague's password. The old password works till then."""
    require_administrator(work)
    return passwords.password_link(work, people.clinician_called(work, clinician.handle))


def reset_second_factor(work: Work, clinician: Clinician) -> None:
    """Remove a colleague's second factor and sign them out, for an administrator."""
    require_administrator(work)
    _require_another(work, clinician)
    second_factor.remove(work, clinician)


def _require_another(work: Work, clinician: Clinician) -> None:
    """Refuse a change to the actor's own access, so that an administrator always remains."""
    if work.actor and work.actor.id == clinician.id:
        raise RefusedError(N_("Ask another administrator to change your own access."))


def edit_colleague(
    work: Work, clinician: Clinician, name: str, *, is_admin: bool, is_observer: bool | None = None
) -> None:
    """Change and audit a colleague's name and role, for an administrator.

    A new administrator is sent the escalated alerts, and a former one's are passed on. Actors
    cannot change their own rights. With no `is_observer`, that stays as it is.
    """
    if is_observer is not None and is_observer != clinician.is_observer:
        work.exclude_other_writers()  # so that no one is handing them a patient meanwhile
    require_administrator(work)
    is_observer = clinician.is_observer if is_observer is None else is_observer
    people.require_one_role(is_admin=is_admin, is_observer=is_observer)
    if is_admin != clinician.is_admin:
        _require_another(work, clinician)
    if is_observer and not clinician.is_observer:
        _make_observer(work, clinician)
    elif clinician.is_observer and not is_observer:
        clinician.is_observer = False
        work.audit("end_observer", detail=clinician.handle)
    is_promoted = is_admin and not clinician.is_admin and clinician.active
    clinician.name = people.clean_name(name)
    if clinician.is_admin and not is_admin:
        with passing_alerts_on(work):
            clinician.is_admin = False
    clinician.is_admin = is_admin
    if is_promoted:
        alerts.send_escalated_alerts(work, clinician)
    work.audit("edit_clinician", detail=clinician.handle)


def _make_observer(work: Work, clinician: Clinician) -> None:
    """Make a clinician an observer, and audit it. Refuse one who still has patients or a duty.

    They are signed out, and lose their shares, practice patient, kept forms and unsent notices.
    """
    own = work.all(select(Patient).where(Patient.clinician_id == clinician.id))
    if not all(practice.is_practice(each.code) for each in own):
        cause = N_("{name} still has patients. Hand them over first.")
        raise RefusedError(cause, name=clinician.title)
    _require_no_duty(work, clinician)
    for patient in own:
        practice.remove_practice(work, patient)
    with passing_alerts_on(work):
        _withdraw_from_patients(work, clinician)
        clinician.is_admin = False
        clinician.is_observer = True
        clinician.backup_id = None
    # Their own absence ends, and so does any that a deactivated colleague left with them.
    is_ended = (col(Clinician.id) == clinician.id) | (col(Clinician.cover_id) == clinician.id)
    absences = update(Clinician).where(is_ended)
    work.session.exec(absences.values(cover_id=None, leaves_at=None, back_at=None))
    work.session.exec(delete(KeptForm).where(col(KeptForm.clinician_id) == clinician.id))
    work.audit("make_observer", detail=clinician.handle)


def _require_no_duty(work: Work, clinician: Clinician) -> None:
    """Refuse a clinician who is an active colleague's backup, or their present or coming cover."""
    for other in active_clinicians(work):
        if other.backup_id == clinician.id:
            cause = N_("{name} is the backup of {other}, who must first choose another.")
            raise RefusedError(cause, name=clinician.title, other=other.title)
        if other.cover_id == clinician.id and other.back_at:
            cause = N_("{name} is the cover of {other}, who must first choose another.")
            raise RefusedError(cause, name=clinician.title, other=other.title)


def deactivate(work: Work, clinician: Clinician, successor: Clinician | None) -> None:
    """End a colleague's access and transfer their patients to the successor, for an administrator.

    Open alerts are passed on, and those whom they covered are told. It is audited, and refused for
    the actor's own account, or if there are patients and no successor.
    """
    require_administrator(work)
    _require_another(work, clinician)
    for patient in work.all(select(Patient).where(Patient.clinician_id == clinician.id)):
        if successor is None or successor.id == clinician.id:
            raise RefusedError(N_("Choose who takes over their patients."))
        patients.transfer(work, patient, successor)
    with passing_alerts_on(work), absence.losing_cover(work, clinician):
        _end_access(work, clinician)
    work.audit("deactivate_clinician", detail=clinician.handle)


def _end_access(work: Work, clinician: Clinician) -> None:
    """Make a clinician inactive, withdrawn from patients and with no password or link to one."""
    _withdraw_from_patients(work, clinician)
    clinician.active = False
    clinician.password_hash = None
    passwords.cancel_links(work, clinician)


def _withdraw_from_patients(work: Work, clinician: Clinician) -> None:
    """Remove a clinician's shares, sessions, invitations and unsent notices.

    They also stop being anyone's backup.
    """
    for patient in work.all(select(Patient).join(Share).where(Share.clinician_id == clinician.id)):
        patients.remove_clinician(work, patient, clinician)
    sessions.sign_out_everywhere(work, clinician.person_id)
    backed_up = update(Clinician).where(col(Clinician.backup_id) == clinician.id)
    work.session.exec(backed_up.values(backup_id=None))
    work.session.exec(delete(Invitation).where(col(Invitation.person_id) == clinician.person_id))
    rows.drop(work, Outbox.person_id == clinician.person_id, rows.UNSENT)


def reactivate(work: Work, clinician: Clinician) -> str:
    """Restore a clinician's access, send them their open alerts, and return a password link.

    It is audited, and only an administrator may do it.
    """
    require_administrator(work)
    if not clinician.active:
        clinician.active = True
        alerts.send_open_alerts(work, clinician)
    work.audit("reactivate_clinician", detail=clinician.handle)
    return passwords.password_link(work, clinician)


def erase_confirmed(work: Work, code: str, again: str) -> None:
    """Erase a patient for an administrator, or refuse if the two typed IDs differ."""
    require_administrator(work)
    if people.printable(code) != people.printable(again):
        raise RefusedError(N_("The two IDs differ, so nothing was erased."))
    erasure.erase(work, code)


def audit_trail(
    work: Work, *, actor: str = "", patient_code: str = "", before: int | None = None
) -> list[tuple[AuditEntry, str | None]]:
    """Return a page of the audit trail, newest first, with one extra entry if more follow.

    Each entry comes with its patient's ID, if the actor may see that patient.
    """
    require_administrator(work)
    query = select(AuditEntry).where(*_audit_filters(actor, patient_code, before))
    entries = work.all(query.order_by(col(AuditEntry.id).desc()).limit(AUDIT_PAGE + 1))
    named = col(Patient.id).in_({entry.patient_id for entry in entries if entry.patient_id})
    codes = {p.id: p.code for p in work.all(select(Patient).where(named, people.visible(work)))}
    return [(entry, codes.get(entry.patient_id or 0)) for entry in entries]


def count_audit_entries(
    work: Work, *, actor: str = "", patient_code: str = "", before: int | None = None
) -> int:
    """Count the audit entries that match the filters, for an administrator.

    With `before`, only entries with a lower id count.
    """
    require_administrator(work)
    query = select(func.count()).select_from(AuditEntry)
    return work.first(query.where(*_audit_filters(actor, patient_code, before))) or 0


def _audit_filters(actor: str, patient_code: str, before: int | None) -> list[ColumnElement[bool]]:
    """Return the query conditions for an actor's handle, a patient's ID and an upper entry id.

    A filter that is empty adds no condition.
    """
    filters = []
    if actor:
        filters.append(col(AuditEntry.actor) == people.printable(actor))
    if patient_code:
        called = select(Patient.id).where(people.called(people.printable(patient_code)))
        filters.append(col(AuditEntry.patient_id) == called.scalar_subquery())
    if before:
        filters.append(col(AuditEntry.id) < before)
    return filters
