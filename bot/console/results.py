"""The pages of one interview's results and of one alert."""

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.visit import Id
from bot.clinic import people
from bot.clinic.attention import alerts, handling, log, seen
from bot.clinic.attention.seen import alert_opened
from bot.clinic.results import report_of, results_in_error
from bot.clinic.transaction import Work
from bot.clinic.views import patient_record
from bot.console.answer_sheet import sheet
from bot.language import N_
from bot.reports import verdict
from bot.store.people import Patient

router = APIRouter(prefix="/console")


@router.get("/interviews/{interview_id}")
def interview_page(visit: Console, interview_id: Id) -> Response:
    """Show an interview's results, and mark them as seen if the clinician may act on them."""
    with visit.work() as work:
        # A form that was refused comes here too, and must not succeed as a reading.
        opening = seen.read_interview if visit.request.method == "GET" else seen.open_interview
        interview, patient = opening(work, interview_id)
        may_act = people.may_open(work, patient)
    with visit.work(read_only=True) as work:
        report = report_of(work, interview, visit.words)
        in_error = results_in_error(work, interview)
    return visit.page(
        "console/interview",
        interview=interview,
        patient=patient,
        report=report,
        in_error=in_error,
        sheet=sheet,
        caution=verdict.caution(report, visit.words),
        other_view_words=verdict.other_view_words,
        may_act=may_act,
    )


@router.post("/interviews/{interview_id}/reviewed")
def mark_reviewed(visit: Console, interview_id: Id) -> Response:
    """Take an interview's change for the worse off Today, and go there."""
    with visit.work() as work:
        seen.mark_reviewed(work, interview_id)
        return visit.done(work, "/console", N_("Marked as seen. Any alert or message still waits."))


@router.get("/alerts/{alert_id}")
def alert_page(visit: Console, alert_id: Id) -> Response:
    """Show an alert and audit its opening, which can acknowledge a read-soon alert."""
    with visit.work() as work:
        if visit.request.method == "GET":
            record = patient_record.alert_record(work, seen.read_alert(work, alert_id))
        else:
            record = open_alert(work, alert_id)
        may_act = alerts.may_see(work, record.entry.alert)
        may_read_record = people.may_read(work, record.entry.patient)
    return visit.page(
        "console/alert", record=record, may_act=may_act, may_read_record=may_read_record
    )


@router.post("/alerts/{alert_id}/acknowledge")
def acknowledge(visit: Console, alert_id: Id) -> Response:
    """Acknowledge an alert, save the ticked checklist steps, and return to the alert's page.

    A note that was typed is shown again, but is not saved.
    """
    notice = N_("Acknowledged. It stays open until it is closed.")
    with visit.work() as work:
        log.tick(work, handling.acknowledge(work, alert_id), visit.texts("step"))
        if not visit.text("note"):
            return visit.done(work, f"/console/alerts/{alert_id}", notice)
    visit.notice = visit.words(notice)
    return alert_page(visit, alert_id)  # with the half-typed note, which a redirect would lose


@router.post("/alerts/{alert_id}/close")
def close(visit: Console, alert_id: Id) -> Response:
    """Close an alert with the form's note, save its ticked steps, and go to Today.

    If another of the form's buttons was pressed, it acknowledges the alert or adds to its log
    instead. A refusal is shown on the alert's page.
    """
    if visit.text("acknowledge"):  # the form's other buttons
        return acknowledge(visit, alert_id)
    if visit.text("kind"):
        return _add_to_log(visit, alert_id)
    with visit.change() as work:
        if not visit.text("revision"):
            handling.require_messages_read(work, alert_id)
        alert = handling.close_alert(work, alert_id, visit.text("note"), visit.text("revision"))
        log.tick(work, alert, visit.texts("step"))
        return visit.done(work, "/console", N_("The alert is closed."))
    return alert_page(visit, alert_id)


def _add_to_log(visit: Console, alert_id: Id) -> Response:
    """Save an alert's ticked steps, and log the call or note in the form."""
    with visit.change() as work:
        alert = handling.alert_numbered(work, alert_id)
        kind = visit.text("kind")
        steps = visit.texts("step")
        log.tick(work, alert, steps)
        note = visit.text("note")
        notice = log.ADDED
        if kind in log.CALLS or note.strip() or not steps:
            patient = work.get(Patient, alert.patient_id)
            if not log.record(work, patient, kind, note, alert, visit.text("form_key")):
                notice = log.ADDED_BEFORE
        return visit.done(work, f"/console/alerts/{alert_id}", notice)
    return alert_page(visit, alert_id)


def open_alert(work: Work, alert_id: int) -> patient_record.AlertRecord:
    """Audit the opening of an alert that the clinician may act on, and return its page's data.

    Opening a read-soon alert acknowledges it.
    """
    return patient_record.alert_record(work, alert_opened(work, alert_id))
