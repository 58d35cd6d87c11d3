"""One compact page on which a clinician enters answers, by telephone or in person."""

import datetime as dt
import re
import secrets
from dataclasses import replace
from functools import partial
from urllib.parse import urlencode

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.form_pages import record_in
from bot.channels.web.visit import Id, Visit, redirect
from bot.clinic import people
from bot.clinic.accounts.merged_records import present_id
from bot.clinic.attention import log
from bot.clinic.contacts import contacts_of
from bot.clinic.editions import current_instruments
from bot.clinic.follow_up import telephone
from bot.clinic.follow_up.assignments import hold
from bot.clinic.interviews.entry import (
    MAX_RATER,
    Entered,
    Entry,
    alert_only,
    clean_rater,
    has_danger,
    store,
    stored_entry,
    unfinished_entries,
)
from bot.clinic.interviews.withdrawal import has_withdrawn
from bot.clinic.patient_dates import check_form_day
from bot.clinic.results import concern_of
from bot.clinic.transaction import Work
from bot.console.patient import entry_fields
from bot.console.patients import flow_choices, path_of
from bot.console.today_paths import back_to_today
from bot.errors import RefusedError
from bot.language import N_
from bot.links import RESULT, TODAY
from bot.store.people import Patient
from bot.store.records import Interview

router = APIRouter(prefix="/console/patients/{patient_id}")

_KEY = re.compile(r"[0-9a-f]{16}")


@router.get("/enter")
def entry_page(visit: Console, patient_id: Id) -> Response:
    """Show the page for entering a patient's answers, and record that it was opened.

    A URL without an entry key is redirected to one with a new key, and a finished entry to its
    result. The answers of a form that was kept while signed out are stored first.
    """
    if visit.kept:
        # The answers are stored as Update stores them. The result waits for its button.
        visit.refusal = None
        notice = N_("Your answers are here. Save the result when you have finished.")
        visit.notice = visit.words(notice)
        return _take_answers(visit, patient_id, "")
    with visit.work() as work:
        patient = people.patient_numbered(work, _present_id(visit, work, patient_id))
        _require_open(visit, work, patient)
        query = visit.request.query_params
        if not _KEY.fullmatch(query.get("key", "")):
            # With its key in the address, a page that is reloaded finds its answers again.
            flows = query.getlist("flow") or _waiting_flows(work, patient)
            kept = {name: query[name] for name in ("who", "how") if name in query}
            fields = kept | {"flow": flows, "key": secrets.token_hex(8)}
            return visit.done(work, f"{path_of(patient)}/enter?{urlencode(fields, doseq=True)}")
        entry = _entry(visit, work, patient)
        if entry.interview and entry.interview.ended_at:
            return redirect(RESULT.format(entry.interview.id))
        telephone.note_opened(work, patient, entry.key)
        return _page(visit, work, patient, entry)


@router.post("/enter")
def enter(visit: Console, patient_id: Id) -> Response:
    """Save, send or stop the answers that a clinician has entered, as the pressed button says."""
    return _take_answers(visit, patient_id, visit.text("action"))


def alert_if_in_danger(visit: Visit) -> bool:
    """Store a late entry form and raise its alert if it tells of danger. Return whether it did.

    This happens before its sender has signed in again, so it is audited, and works only for a page
    that they had opened. If the entry is already finished, only the alert is raised.
    """
    asked_id = record_in(visit.action)
    if asked_id is None or not visit.action.endswith("/enter"):
        return False
    with visit.change() as work:
        patient_id = _present_id(visit, work, asked_id)
        if not _was_opened(visit, work, patient_id):
            return False
        patient = hold(work, patient_id)
        entry = _entry(visit, work, patient)
        _read(visit, entry)
        _read_day_and_rater(visit, work, patient, entry)
        if not has_danger(work, entry):
            return False
        if entry.interview and entry.interview.ended_at:
            alert_only(work, entry)
        else:
            store(work, patient, entry)
        work.audit("enter_signed_out", patient)
        return True
    return False


def _take_answers(visit: Visit, patient_id: int, action: str) -> Response:
    """Store the form's answers and show the page again, or finish if `action` is "send" or "stop".

    Finishing redirects to the result. The answers are stored first, so that a refusal loses neither
    them nor an alert. Changes to a finished entry are refused, though danger still raises an alert,
    unless `action` is "new", which stores them as a second entry.
    """
    with visit.work() as work:
        patient_id = _present_id(visit, work, patient_id)
        if not _was_opened(visit, work, patient_id):
            people.patient_numbered(work, patient_id)
        patient = hold(work, patient_id)
        entry = _entry(visit, work, patient)
        before = _said(entry)
        _read(visit, entry)
        mistake = _read_day_and_rater(visit, work, patient, entry)
        with visit.attempt():
            if entry.interview and entry.interview.ended_at:
                if _said(entry) == before:
                    return redirect(_result_path(work, patient, entry.interview))
                if action == "new":
                    return _store_as_new(visit, work, patient, entry)
                alert_only(work, entry)
                raise RefusedError(
                    N_("This page has already been sent, so these changes are not saved.")
                )
            _require_open(visit, work, patient)
            store(work, patient, entry)
            if mistake:
                raise mistake
            if action in ("send", "stop"):
                _refuse_unread(entry)
                interview = telephone.finish(work, patient, entry, is_cut_short=action == "stop")
                path = _result_path(work, patient, interview)
                return visit.done(work, path, N_("The answers are saved."))
    with visit.work(read_only=True) as work:
        return _page(visit, work, patient, entry)


def _refuse_unread(entry: Entry) -> None:
    """Refuse to finish while something that was typed is no answer, since it would be lost."""
    for form in entry.asked:
        for _typed, cause in form.refused.values():
            raise cause


def _store_as_new(visit: Visit, work: Work, patient: Patient, sent: Entry) -> Response:
    """Store the answers from an already finished page as a new entry, and redirect to it."""
    _require_open(visit, work, people.patient_numbered(work, patient.id))
    entry = replace(sent, key=secrets.token_hex(8), interview=None)
    telephone.note_opened(work, patient, entry.key)
    store(work, patient, entry)
    return visit.done(work, f"{path_of(patient)}/enter?key={entry.key}")


def _present_id(visit: Visit, work: Work, asked_id: int) -> int:
    """Return the id of the patient who holds the URL's entry now, after any merge or move."""
    key = visit.request.query_params.get("key", "")
    return telephone.follow_move(work, present_id(work, asked_id), key)


def _was_opened(visit: Visit, work: Work, patient_id: int) -> bool:
    """Return whether this entry's page was opened earlier for this patient."""
    return telephone.was_opened(work, patient_id, visit.request.query_params.get("key", ""))


def _require_open(visit: Visit, work: Work, patient: Patient) -> None:
    """Refuse if the patient's follow-up has ended, unless this entry's page was already opened."""
    if not _was_opened(visit, work, patient.id):
        people.require_in_follow_up(patient)


def _result_path(work: Work, patient: Patient, interview: Interview) -> str:
    """Return the path of the result, or of Today if the clinician no longer has access."""
    return RESULT.format(interview.id) if people.may_open(work, patient) else TODAY


@router.post("/no-answer")
def no_answer(visit: Console, patient_id: Id) -> Response:
    """Log a call that the patient did not answer."""
    with visit.work() as work:
        patient = people.patient_numbered(work, patient_id)
        is_new = log.record(work, patient, "no_answer", form_key=visit.text("form_key"))
        notice = N_("Noted: no answer.") if is_new else log.ADDED_BEFORE
        return visit.done(work, back_to_today(visit), notice)


def _said(entry: Entry) -> object:
    """Return a copy of the entry's day, respondent and answers, to compare with a later one."""
    answers = [(dict(form.answers), dict(form.safety), set(form.refused)) for form in entry.asked]
    return entry.day, entry.respondent, answers


def _waiting_flows(work: Work, patient: Patient) -> list[str]:
    """Return the ids of the instruments left in the oldest due request to a patient or caregiver.

    With no such request, it returns the check-in's id.
    """
    for request, instruments in telephone.waiting(work, patient):
        if request.role != "clinician":
            return [each.id for each in instruments]
    return ["checkin"]


def _entry(visit: Visit, work: Work, patient: Patient) -> Entry:
    """Return the stored entry that the URL's key names, or a new unsaved one for the URL's flows.

    A missing or malformed key is refused.
    """
    query = visit.request.query_params
    key = query.get("key", "")
    if not _KEY.fullmatch(key):
        raise RefusedError(
            N_("That form could not be read, so nothing was saved. Go back and reload it.")
        )
    stored = stored_entry(work, patient, key)
    if stored:
        return stored
    flows = [people.printable(flow) for flow in query.getlist("flow")]
    entry = Entry(key, "telephone", None, [Entered(e) for e in current_instruments(work, flows)])
    _choose(entry, query.get("who", ""), query.get("how", ""))
    return entry


def _choose(entry: Entry, who: str, how: str) -> None:
    """Set the entry's respondent from `who`, and its origin (console or telephone) from `how`.

    If `who` may not answer it, the respondent stays as it was, or becomes the only one possible.
    """
    able = entry.respondents
    only = able[0] if len(able) == 1 else None
    entry.respondent = next((each for each in able if each == who), entry.respondent or only)
    if how:
        entry.origin = "console" if how == "console" else "telephone"


def _read(visit: Visit, entry: Entry) -> None:
    """Copy the form's respondent and answers into the entry."""
    _choose(entry, visit.text("who"), visit.text("how"))
    for form in entry.asked:
        assert entry.respondent is not None
        entry_fields.read_fields(visit, form, entry.respondent)


def _read_day_and_rater(
    visit: Visit, work: Work, patient: Patient, entry: Entry
) -> RefusedError | None:
    """Copy the form's day and rater into the entry, and return what is wrong with them, if any.

    It is not raised, because a mistyped day must hold up no answer and no alert.
    """
    try:
        if "rater" in visit.form:
            entry.rater = clean_rater(visit.text("rater"))
        day = visit.date("day")
        if day and day != _today(work, patient):
            check_form_day(work, patient, day, entry.respondent or "clinician")
    except RefusedError as mistake:
        return mistake
    entry.day = day or entry.day
    return None


def _today(work: Work, patient: Patient) -> dt.date:
    """Return today's date where the patient is."""
    return work.now.astimezone(work.zone_of(patient)).date()


def _page(visit: Visit, work: Work, patient: Patient, entry: Entry) -> Response:
    """Show the page on which a clinician enters a patient's answers."""
    return visit.page(
        "console/entry",
        patient=patient,
        entry=entry,
        last_day=_today(work, patient),
        max_rater=MAX_RATER,
        own_handle=work.actor.handle if work.actor else "",
        may_open=people.may_open(work, patient),
        contacts=contacts_of(work, patient),
        fields=entry_fields,
        concern_of=partial(concern_of, work),
        waiting=telephone.waiting(work, patient),
        unfinished=[e for e in unfinished_entries(work, patient) if e.entry_key != entry.key],
        flows=flow_choices(work, visit.words),
        has_withdrawn=has_withdrawn(work, patient),
    )
