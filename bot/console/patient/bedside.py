"""The chat inside the console: a clinician's own assessment, the bedside, and practice."""

from dataclasses import replace
from functools import partial
from urllib.parse import urlencode

from fastapi import APIRouter, Response

from bot.channels.web.access import Console, Device
from bot.channels.web.chat import browser_turns, routes
from bot.channels.web.chat.not_taken import advice_page, take_or_advise
from bot.channels.web.form_pages import record_in
from bot.channels.web.visit import Id, Visit, redirect
from bot.clinic import people
from bot.clinic.accounts import passwords, practice, second_factor, sessions
from bot.clinic.accounts.merged_records import present_id
from bot.clinic.follow_up import assignments, bedside
from bot.clinic.transaction import Work
from bot.console.patients import chosen_role, path_of, patient_page
from bot.console.sign_in import origin_of
from bot.language import N_
from bot.store.people import Conversation
from bot.store.records import Edition, OwnFlow

router = APIRouter(prefix="/console")


@router.post("/patients/{patient_id}/assess")
def assess(visit: Console, patient_id: Id) -> Response:
    """Begin the clinician's own assessment of a patient, and open its chat.

    If the form asks for all the questions on one page, it redirects to that page instead.
    """
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        if visit.text("one_page"):
            flows = assignments.checked_flows(work, visit.texts("flow"), "clinician")
            fields = {"flow": flows, "who": "clinician", "how": "console"}
            return redirect(f"{path_of(patient)}/enter?{urlencode(fields, doseq=True)}")
        assignments.assess(work, patient, visit.texts("flow"), "web")
        return redirect(f"{path_of(patient)}/assessment#now")
    return patient_page(visit, patient_id)


@router.get("/patients/{patient_id}/assessment")
def assessment(visit: Console, patient_id: Id) -> Response:
    """Show the chat of the clinician's own assessment of a patient."""
    if visit.refusal:  # of a form that was kept, which a chat shows as its notice
        visit.notice = visit.words.refusal(visit.refusal)
    with visit.work() as work:
        patient = people.patient_numbered(work, patient_id)
        conversation = browser_turns.read_assessment(work, patient)
        return routes.show(visit, work, conversation, draft=visit.text("text"))


@router.post("/patients/{patient_id}/assessment")
def answer_assessment(visit: Console, patient_id: Id) -> Response:
    """Take one reply in the clinician's own assessment of a patient."""

    def take() -> Response:
        """Pass the form's reply to the clinician's assessment of this patient."""
        with visit.work() as work:
            patient = people.patient_numbered(work, patient_id)
            return routes.take(visit, work, browser_turns.assessment_of(work, patient))

    return take_or_advise(visit, take, partial(_chat_of_form, visit, None))


@router.post("/patients/{patient_id}/bedside")
def begin_visit(visit: Console, patient_id: Id) -> Response:
    """Lock the console and open a chat on this device for a patient or caregiver."""
    flows = [flow for flow in visit.texts("flow") if flow]
    with visit.change() as work:
        patient = people.patient_numbered(work, patient_id)
        session = visit.own_session(work)
        bedside.begin_visit(work, session, patient, chosen_role(visit) or "patient", flows)
        token = sessions.renew_token(work, session)
        return visit.keep_token(redirect("/console/bedside"), "console", token)
    return patient_page(visit, patient_id)


@router.post("/practice")
def begin_practice(visit: Console) -> Response:
    """Open a chat in which the clinician answers as a practice patient."""
    with visit.work() as work:
        practice.begin_practice(work, visit.own_session(work))
    return redirect("/console/bedside")


@router.post("/patients/{patient_id}/remove-practice")
def remove_practice(visit: Console, patient_id: Id) -> Response:
    """Remove the practice patient."""
    with visit.work() as work:
        practice.remove_practice(work, people.patient_numbered(work, patient_id))
        return visit.done(work, "/console", N_("The practice patient is removed."))


@router.api_route("/bedside", methods=["GET", "POST"])
def at_the_bedside(visit: Device) -> Response:
    """Show the bedside or practice chat on this device, or take a reply in it.

    If that chat has ended, a reply is only checked for danger, and otherwise the browser is
    redirected to the console.
    """
    bedside_id = visit.session.bedside_id if visit.session else None

    def act() -> Response:
        """Show or answer the visit's chat. With none, check a reply for danger or redirect."""
        with visit.work() as work:
            conversation = bedside.visit_of(work, visit.own_session(work))
            if conversation and visit.request.method == "POST":
                return routes.take(visit, work, conversation)
            if conversation:
                return routes.show(visit, work, conversation)
        return answer_ended_chat(visit, bedside_id) or redirect("/console")

    return take_or_advise(visit, act, partial(_chat_of_form, visit, bedside_id))


def answer_ended_chat(visit: Visit, bedside_id: int | None) -> Response | None:
    """Check a reply to an ended bedside or assessment chat for danger, and raise any alert.

    Returns a page of advice, or None if there is no danger or the form is not from such a chat.
    """
    if not (visit.action == "/console/bedside" or visit.action.endswith("/assessment")):
        return None
    # With this status the chat's script shows the page as it is.
    return advice_page(replace(visit), 403, partial(_chat_of_form, visit, bedside_id))


def _chat_of_form(visit: Visit, bedside_id: int | None, work: Work) -> Conversation | None:
    """Return the bedside chat or recent assessment that the form was sent from, if any."""
    if visit.action == "/console/bedside":
        return work.find(Conversation, bedside_id)
    patient_id = record_in(visit.action)
    if patient_id is None or not visit.action.endswith("/assessment"):
        return None
    return bedside.recent_assessment(work, present_id(work, patient_id))


@router.get("/unlock")
def unlock_page(visit: Device) -> Response:
    """Ask for the password that unlocks the console, or redirect there if it is not locked."""
    if not (visit.session and visit.session.locked):
        return redirect("/console")
    with visit.work(read_only=True) as work:
        example = practice.credentials(work)
        asks_code = second_factor.is_asked(work, visit.clinician, origin_of(visit))
    return visit.page("console/unlock", example=example, asks_code=asks_code)


@router.post("/unlock")
def unlock(visit: Device) -> Response:
    """End the bedside visit, renew the session's token, and return to the console.

    A locked console first needs the password and any two-step code. Practice does not lock the
    console, so leaving it takes neither.
    """
    with visit.attempt():
        if visit.session and visit.session.locked:
            clinic = visit.clinic
            me = visit.clinician
            origin = origin_of(visit)
            passwords.check_password(clinic, me.handle, visit.text("password"), origin)
            with visit.work(read_only=True) as work:
                asks_code = second_factor.is_asked(work, me, origin)
            if asks_code:
                second_factor.check_code(clinic, me, visit.text("code"), origin)
        with visit.work() as work:
            session = visit.own_session(work)
            trial = _questionnaire_on_trial(work, bedside.visit_of(work, session))
            patient_id = bedside.end_visit(work, session)
            token = sessions.renew_token(work, session)
            record = f"/console/patients/{patient_id}" if patient_id else "/console"
            response = visit.done(work, f"/console/questionnaires/{trial}" if trial else record)
        return visit.keep_token(response, "console", token)
    return unlock_page(visit)


def _questionnaire_on_trial(work: Work, conversation: Conversation | None) -> str | None:
    """Return the id of the own questionnaire that this chat tries, unless it has been deleted."""
    edition = work.find(Edition, conversation.trial_edition) if conversation else None
    return edition.flow if edition and work.find(OwnFlow, edition.flow) else None
