"""What clinicians note down about a patient or an alert, and the clinic's checklist for alerts."""

import datetime as dt
from typing import Any

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.message import storable
from bot.store.people import Patient
from bot.store.queues import Fact
from bot.store.records import Alert, LogEntry

MAX_NOTE = 2000
CALLS = {
    "no_answer": N_("Rang: no answer"),
    "spoke_to_patient": N_("Spoke to the patient"),
    "spoke_to_caregiver": N_("Spoke to a caregiver"),
}
KINDS = {"note": N_("Note"), "step": N_("Checklist"), **CALLS}
ADDED = N_("Added to the timeline.")
ADDED_BEFORE = N_("That is on the timeline already.")

_CHECKLIST = "alert_checklist"
_MAX_STEPS = 20
_MAX_STEP = 200
_MAX_KEY = 32
_SENT_TWICE = dt.timedelta(seconds=30)


def clean_note(text: str) -> str:
    """Return a note as it is stored, or refuse one that is too long."""
    text = storable(text).replace("\r\n", "\n").strip()
    if len(text) > MAX_NOTE:
        raise RefusedError(N_("A note has at most {n} characters."), n=MAX_NOTE)
    return text


def record(
    work: Work,
    patient: Patient,
    kind: str,
    text: str = "",
    alert: Alert | None = None,
    form_key: str = "",
) -> bool:
    """Add a call, note or checklist step to a patient's log and audit it. Return whether it is new.

    The same entry within 30 seconds is taken for a double submission and not added. Two calls can
    be alike, so a call must also have the same `form_key`. An empty note is refused. The caller has
    checked that the actor may see the patient, or the alert.
    """
    text = clean_note(text)
    if kind not in KINDS or not (text or kind in CALLS):
        raise RefusedError(N_("Please write the note first."))
    fields: dict[str, Any] = {"patient_id": patient.id, "kind": kind, "text": text}
    fields |= {"clinician_id": work.actor and work.actor.id, "alert_id": alert and alert.id}
    if kind in CALLS:
        fields["form_key"] = form_key[:_MAX_KEY] or None
    same = select(LogEntry).filter_by(**fields).where(LogEntry.at > work.now - _SENT_TWICE)
    can_be_repeat = bool(form_key) or kind not in CALLS
    if can_be_repeat and work.first(same) is not None:
        return False
    work.add(LogEntry(**fields, at=work.now))
    work.audit("log_call" if kind in CALLS else "add_note", patient)
    return True


def last_account(work: Work, alert: Alert) -> str:
    """Return the text of the last note or answered call logged since an alert sounded, or ""."""
    written = select(LogEntry.text).where(
        LogEntry.alert_id == alert.id,
        col(LogEntry.kind).not_in(("step", "no_answer")),
        LogEntry.text != "",
        LogEntry.at >= (alert.sounded_at or alert.raised_at),
    )
    return work.first(written.order_by(col(LogEntry.id).desc())) or ""


def checklist(work: Work) -> list[str]:
    """Return the steps of the clinic's checklist for alerts."""
    fact = work.find(Fact, _CHECKLIST)
    return fact.value.splitlines() if fact else []


def set_checklist(work: Work, text: str) -> None:
    """Replace the clinic's alert checklist with these lines, as an administrator, and audit that.

    Blank and repeated lines are dropped, and a list that is too long is refused. Steps that were
    already ticked keep the words that they had.
    """
    people.require_administrator(work)
    lines = (" ".join(line.split()) for line in storable(text).splitlines())
    steps = list(dict.fromkeys(filter(None, lines)))
    if len(steps) > _MAX_STEPS or any(len(step) > _MAX_STEP for step in steps):
        raise RefusedError(
            N_("A checklist has at most {steps} steps of {n} characters each."),
            steps=_MAX_STEPS,
            n=_MAX_STEP,
        )
    work.session.merge(Fact(name=_CHECKLIST, value="\n".join(steps)))
    work.audit("set_checklist")


def steps_left(work: Work, alert: Alert) -> list[str]:
    """Return the checklist steps not yet ticked for an alert. A routine flag has none."""
    done = select(LogEntry.text).where(LogEntry.alert_id == alert.id, LogEntry.kind == "step")
    ticked = work.all(done)
    return [step for step in checklist(work) if step not in ticked and alert.kind != "flag"]


def tick(work: Work, alert: Alert, steps: list[str]) -> None:
    """Log these checklist steps as done for an alert, ignoring any that are unknown or ticked."""
    for step in steps_left(work, alert):
        if step in steps:
            record(work, work.get(Patient, alert.patient_id), "step", step, alert)
