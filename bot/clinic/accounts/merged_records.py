"""Finds the record into which another was merged."""

from sqlmodel import col, select

from bot.clinic.transaction import Work
from bot.store.people import AuditEntry, Patient


def present_id(work: Work, patient_id: int) -> int:
    """Return the id of the record that now holds this one, which is its own unless it was merged.

    A later merge moves the audit trail too, so one step is enough.
    """
    if work.find(Patient, patient_id):
        return patient_id
    merged = select(AuditEntry).where(
        AuditEntry.action == "merge", AuditEntry.detail == f"#{patient_id}"
    )
    entry = work.first(merged.order_by(col(AuditEntry.id).desc()))
    return entry.patient_id if entry and entry.patient_id else patient_id
