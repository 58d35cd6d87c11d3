"""Answers a form that was sent after its session had ended or its record had been merged."""

from dataclasses import replace

from fastapi import APIRouter, Request, Response

from bot import links
from bot.channels.web.access import LateFormError, Unattended, is_from_this_browser, sign_in_path
from bot.channels.web.form_pages import page_of_form, record_in
from bot.channels.web.limits import MAX_BODY
from bot.channels.web.visit import Visit, redirect
from bot.clinic.accounts import kept_forms, sessions
from bot.clinic.transaction import Work
from bot.console.patient import bedside, entry
from bot.language import N_
from bot.store.kept_forms import KeptForm
from bot.store.people import Clinician, Person

router = APIRouter(prefix="/console")


@router.post("/in-use")
def note_use(visit: Unattended) -> Response:
    """Prolong the session while someone types into a page."""
    with visit.work() as work:
        sessions.resume(work, "console", visit.token("console"))
    return Response(status_code=204)


def keep_for_sender(request: Request, error: Exception) -> Response:
    """Handle a LateFormError: store the form, and redirect its sender to sign-in or to its page.

    A late form is one sent after its session ended or its record was merged. Only signs of danger
    in it are acted on at once, by an alert or a page of advice. If another clinician is now signed
    in, the form is still stored, but the reply is a 403 page.
    """
    assert isinstance(error, LateFormError)
    visit = error.visit
    with visit.work() as work:
        sender = work.get(Clinician, error.clinician_id)
        language = work.get(Person, sender.person_id).language
        page, is_kept = _keep(visit, work, sender)
    if visit.actor and visit.actor.id != sender.id:
        said = N_(
            "Someone else has signed in since this page was opened, so nothing was changed. "
            "Whoever filled it in will find it when they sign in again."
        )
        return visit.page("trouble", 403, said=visit.words(said))
    state = "kept" if is_kept else ""
    if visit.actor or is_from_this_browser(visit, "console"):
        as_sender = replace(visit, actor=sender)
        advice = bedside.answer_ended_chat(as_sender, error.bedside_id)
        if advice:
            return advice
        if entry.alert_if_in_danger(as_sender):
            state = "alerted"
    if visit.actor:
        return redirect(page)
    return redirect(f"{sign_in_path(page, state)}&lang={language}" if state else sign_in_path(page))


def _keep(visit: Visit, work: Work, sender: Clinician) -> tuple[str, bool]:
    """Store a late form if possible. Return the page to go back to, and whether it was stored."""
    found = page_of_form(work, visit.request)
    if found is None or found[0] == links.TODAY:  # Today's forms are single buttons
        return links.TODAY, False
    page, patient_id = found
    action = visit.request.url.path
    fields = visit.entered
    is_merged_edit = record_in(action) not in (None, patient_id) and action.endswith("/edit")
    if is_merged_edit and "shown" not in visit.form:
        # It does not say what was changed. Its ID and gaps must not replace the kept record's.
        fields = [(name, value) for name, value in fields if value and name != "code"]
    if not visit.can_be_kept or sum(len(name + value) for name, value in fields) > MAX_BODY:
        return page, False
    form = KeptForm(
        clinician_id=sender.id,
        patient_id=patient_id,
        action=action,
        page=page,
        fields=[list(each) for each in fields],
        at=work.now,
    )
    kept_forms.keep(work, form, replaces=action.endswith("/enter"))
    return page, True
