"""The list of patients, and doing one thing for many of them."""

import re
from collections.abc import Callable
from typing import get_args

from fastapi import APIRouter, Response
from sqlmodel import col, select

from bot.channels.web.access import Console
from bot.channels.web.long_work import apart
from bot.channels.web.visit import Place, Visit, attachment
from bot.clinic import people
from bot.clinic.accounts import patients, staff
from bot.clinic.data.cards import cards_pdf
from bot.clinic.follow_up import invitation_messages, protocol_runs, schedules
from bot.clinic.transaction import Work
from bot.clinic.views import patient_list as view
from bot.console.handing_over import handed_over, with_warning
from bot.console.patient.asking import ask
from bot.console.patients import chosen_role, flow_choices
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Patient

router = APIRouter(prefix="/console")


@router.get("/patients")
def patient_list(
    visit: Console,
    q: str = "",
    discharged: bool = False,
    before: Place = None,
    show: view.Show = "all",
    sort: view.Sort = "newest",
    skip: Place = None,
) -> Response:
    """Show a page of the clinician's patients, searched, filtered and sorted, and audit it."""
    visit.audit("list_patients")
    show = "discharged" if discharged and not q else show
    with visit.work(read_only=True) as work:
        found = view.page_of(work, q, show, sort, skip or 0, before)
        count = view.count_listed(work, q, show)
    chosen = {"q": q, "show": show, "sort": sort, "skip": skip or 0}
    limits = {"most": view.PAGE, "most_selected": view.MOST_SELECTED}
    return visit.page("console/patients", 200, found=found, count=count, **chosen, **limits)


def _selected(visit: Visit, work: Work) -> list[Patient]:
    """Return the patients who were ticked, or all those listed.

    Refuses an empty selection, too large a one, and a patient whom the clinician may not see.
    """
    ids = {int(each) for each in re.findall("[0-9]{1,18}", " ".join(visit.texts("selected")))}
    if visit.text("all"):
        show = next((each for each in get_args(view.Show) if each == visit.text("show")), "all")
        ids = set(view.all_listed(work, visit.text("q"), show))  # type: ignore[arg-type]
    if not ids:
        raise RefusedError(N_("Tick at least one patient."))
    if len(ids) > view.MOST_SELECTED:
        raise RefusedError(N_("Select at most {n} patients at a time."), n=view.MOST_SELECTED)
    query = select(Patient).where(col(Patient.id).in_(ids), people.visible(work))
    found = work.all(query.order_by(col(Patient.id)))
    if len(found) < len(ids):
        raise RefusedError(N_("That is not one of your patients."))
    return found


def _page(visit: Visit, left_out: list[tuple[Patient, RefusedError]]) -> Response:
    """Show the selected patients and their actions, with those whom the last action left out.

    If the selection itself is refused, it shows the patient list with the refusal.
    """
    with visit.attempt(), visit.work(read_only=True) as work:
        return visit.page(
            "console/selection",
            selected=_selected(visit, work),
            left_out=left_out,
            flows=flow_choices(work, visit.words),
            protocols=schedules.protocols(work),
            others=[each for each in staff.active_clinicians(work) if each is not work.actor],
        )
    return patient_list(visit)


@router.post("/selection")
def selection_page(visit: Console) -> Response:
    """Show the patients selected in the list with what can be done for them, and audit it."""
    visit.audit("list_patients")
    return _page(visit, [])


@router.post("/selection/cards")
async def cards(visit: Console) -> Response:
    """Make invitations for the selected patients, and download their cards as a PDF."""
    return await apart(lambda: _cards(visit))


def _cards(visit: Visit) -> Response:
    """Make the selection's invitations and return their cards as a PDF, or show the refusal."""
    with visit.attempt():
        with visit.work(read_only=True) as work:
            selected = _selected(visit, work)
        role = chosen_role(visit, "card_role") or "patient"
        again = bool(visit.text("again"))
        pdf = cards_pdf(visit.clinic, visit.clinician, selected, role, visit.words, again=again)
        return Response(pdf, media_type="application/pdf", headers=attachment("invitations.pdf"))
    return _page(visit, [])


def _for_each(
    visit: Visit, action: Callable[[Work, Patient], object], *, stays: bool = True
) -> Response:
    """Apply an action to each selected patient, and show for whom it was refused.

    Each has its own transaction, so that no answer waits, and one refusal does not stop the rest.
    `stays` is false when the action hands the patients to a colleague.
    """
    left_out: list[tuple[Patient, RefusedError]] = []
    with visit.attempt():
        with visit.work(read_only=True) as work:
            selected = _selected(visit, work)
        for patient in selected:
            try:
                with visit.work() as work:
                    action(work, people.patient_numbered(work, patient.id))
            except RefusedError as refusal:
                left_out.append((patient, refusal))
        done = len(selected) - len(left_out)
        if not done and len({str(cause) for _patient, cause in left_out}) == 1:
            raise left_out.pop()[1]
        visit.notice = visit.words(N_("Done for {n} of {all} selected."), n=done, all=len(selected))
        if not stays:
            with visit.work() as work:
                successor = people.find_clinician(work, visit.text("colleague")) if done else None
                if not left_out:
                    return handed_over(visit, work, "/console/patients", visit.notice, successor)
                visit.notice = with_warning(visit, work, visit.notice, successor)
            remaining = " ".join(str(patient.id) for patient, _cause in left_out)
            visit.form = type(visit.form)(selected=remaining)
        return _page(visit, left_out)
    return _page(visit, [])


@router.post("/selection/send-invitations")
async def send_invitations(visit: Console) -> Response:
    """Send invitations for each selected patient."""

    def send(work: Work, patient: Patient) -> None:
        invitation_messages.send_to_all(work, patient, chosen_role(visit, "sent_role") or "patient")

    return await apart(lambda: _for_each(visit, send))


@router.post("/selection/assign")
async def assign(visit: Console) -> Response:
    """Ask each selected patient for the chosen questionnaires."""
    return await apart(lambda: _for_each(visit, lambda work, patient: ask(visit, work, patient)))


@router.post("/selection/protocol")
async def follow_protocol(visit: Console) -> Response:
    """Schedule the chosen protocol for each selected patient."""

    def follow(work: Work, patient: Patient) -> None:
        """Schedule the protocol from the patient's own day of coming home, or else the form's."""
        day = patient.home_since or visit.date("home_since")
        role = chosen_role(visit, "protocol_role")
        protocol_runs.follow_protocol(work, patient, visit.text("protocol"), day, role)

    return await apart(lambda: _for_each(visit, follow))


@router.post("/selection/colleague")
async def share_or_hand_over(visit: Console) -> Response:
    """Share the selected patients with a colleague, or hand them over."""
    stays = not visit.text("hand_over")

    def give(work: Work, patient: Patient) -> None:
        """Share one patient with the form's colleague, or hand them over."""
        colleague = people.clinician_called(work, visit.text("colleague"))
        (patients.share if stays else patients.hand_over)(work, patient, colleague)

    return await apart(lambda: _for_each(visit, give, stays=stays))
