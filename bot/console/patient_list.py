"""The list of patients, and doing one thing for many of them."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from urllib.parse import parse_qsl

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.long_work import apart
from bot.channels.web.visit import Place, Visit, attachment, redirect
from bot.clinic import people
from bot.clinic.accounts import patients, staff
from bot.clinic.data.cards import cards_pdf
from bot.clinic.follow_up import invitation_messages, protocol_runs, schedules
from bot.clinic.transaction import Work
from bot.clinic.views import patient_list as view
from bot.clinic.views.patient_list import ListQuery
from bot.console.handing_over import handed_over, with_warning
from bot.console.patient.asking import ask
from bot.console.patients import chosen_role, flow_choices
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Patient

router = APIRouter(prefix="/console")

# Well over what can be selected, so that too many are refused in words, and few enough for a link.
_MOST_TICKS = 2 * view.MOST_SELECTED


@router.get("/patients")
def patient_list(
    visit: Console,
    q: str = "",
    discharged: bool = False,
    before: Place = None,
    show: view.Show = "all",
    sort: view.Sort = "newest",
    skip: Place = None,
    reverse: bool = False,
    ticked: str = "",
    ward: str = "",
    field: str = "",
) -> Response:
    """Show a page of the clinician's patients, searched, filtered and sorted, and audit it."""
    show = "discharged" if discharged and not q else show
    asked = ListQuery(q, show, sort, reverse, skip or 0, ward, field)
    return _list_page(visit, asked, _ids_in(ticked), before)


def _list_page(
    visit: Visit, asked: ListQuery, ticks: set[int], before: int | None = None
) -> Response:
    """Show a page of the list with these patients ticked, and audit it.

    A tick is dropped if the patient is no longer the clinician's, since it could not be undone.
    """
    visit.audit("list_patients")
    with visit.work(read_only=True) as work:
        patients = view.patients_on_page(work, asked, before)
        rows = view.listed(work, patients[: view.PAGE])
        count = view.count_matching(work, asked)
        wards = view.offered_wards(work)
        field_values = view.offered_values(work)
        ticked = {each.id for each in view.visible_among(work, sorted(ticks)[:_MOST_TICKS])}
    return visit.page(
        "console/patients",
        asked=asked,
        rows=rows,
        has_more=len(patients) > view.PAGE,
        count=count,
        wards=wards,
        field_values=field_values,
        ticked=ticked,
        ticked_elsewhere=sorted(ticked - {row.patient.id for row in rows}),
        most_selected=view.MOST_SELECTED,
        address_of=_address_of,
    )


def _address_of(asked: ListQuery, ticks: Iterable[int] = ()) -> str:
    """Return the address of a page of the list, with these patients ticked."""
    ticked = "-".join(map(str, sorted(ticks)[:_MOST_TICKS]))
    query = "&".join(filter(None, (asked.encoded, ticked and f"ticked={ticked}")))
    return f"/console/patients?{query}" if query else "/console/patients"


def _ids_in(*texts: str) -> set[int]:
    """Return the numbers in these texts, whatever separates them."""
    return {int(each) for each in re.findall("[0-9]{1,18}", " ".join(texts))}


def _query_in(visit: Visit, field: str) -> ListQuery:
    """Return the query that is encoded in a field, or else the one in the form's own fields."""
    fields = parse_qsl(visit.text(field)) if field in visit.form else visit.entered
    return ListQuery.read(dict(fields))


@router.post("/selection/keep")
def keep_ticks(visit: Console) -> Response:
    """Redirect to another page, order or search of the list, with the same patients ticked."""
    return redirect(_address_of(_query_in(visit, "go"), _ids_in(*visit.texts("selected"))))


def _selected(visit: Visit, work: Work) -> list[Patient]:
    """Return the patients who were ticked, or all those listed.

    Refuses an empty selection, too large a one, and a patient whom the clinician may not see.
    """
    ids = _ids_in(*visit.texts("selected"))
    if visit.text("all"):
        # As the list was shown: a search that is typed but not yet made must not change who.
        ids = set(view.matching_ids(work, _query_in(visit, "list")))
    if not ids:
        raise RefusedError(N_("Tick at least one patient."))
    if len(ids) > view.MOST_SELECTED:
        raise RefusedError(N_("Select at most {n} patients at a time."), n=view.MOST_SELECTED)
    found = view.visible_among(work, ids)
    if len(found) < len(ids):
        raise RefusedError(N_("That is not one of your patients."))
    return found


def _page(visit: Visit, left_out: list[tuple[Patient, RefusedError]]) -> Response:
    """Show the selected patients and their actions, with those whom the last action left out.

    If the selection itself is refused, it shows the patient list with the refusal.
    """
    asked = _query_in(visit, "list")
    with visit.attempt(), visit.work(read_only=True) as work:
        selected = _selected(visit, work)
        return visit.page(
            "console/selection",
            selected=selected,
            asked=asked,
            back=_address_of(asked, (each.id for each in selected)),
            left_out=left_out,
            flows=flow_choices(work, visit.words),
            protocols=schedules.protocols(work),
            others=[each for each in staff.active_clinicians(work) if each is not work.actor],
        )
    return _list_page(visit, asked, _ids_in(*visit.texts("selected")))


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
    `stays` is false when the action hands the patients to a colleague. If the action returns
    text, the notice repeats it with the patients' IDs.
    """
    remarks: dict[str, list[str]] = {}
    left_out: list[tuple[Patient, RefusedError]] = []
    with visit.attempt():
        with visit.work(read_only=True) as work:
            selected = _selected(visit, work)
        for patient in selected:
            try:
                with visit.work() as work:
                    remark = action(work, people.patient_numbered(work, patient.id))
                if remark and isinstance(remark, str):
                    remarks.setdefault(remark, []).append(patient.code)
            except RefusedError as refusal:
                left_out.append((patient, refusal))
        done = len(selected) - len(left_out)
        if not done and len({str(cause) for _patient, cause in left_out}) == 1:
            raise left_out.pop()[1]
        visit.notice = visit.words(N_("Done for {n} of {all} selected."), n=done, all=len(selected))
        for text, codes in remarks.items():
            named = visit.words.join(codes[:10] + ["…"] * (len(codes) > 10))
            visit.notice += " " + visit.words(N_("{name}: {value}"), name=named, value=text)
        if not stays:
            with visit.work() as work:
                successor = people.find_clinician(work, visit.text("colleague")) if done else None
                if not left_out:
                    back = _address_of(replace(_query_in(visit, "list"), skip=0))
                    return handed_over(visit, work, back, visit.notice, successor)
                visit.notice = with_warning(visit, work, visit.notice, successor)
            remaining = " ".join(str(patient.id) for patient, _cause in left_out)
            visit.form = type(visit.form)(selected=remaining, list=visit.text("list"))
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

    def follow(work: Work, patient: Patient) -> str:
        """Schedule the protocol from the patient's own discharge, or else the form's.

        Return the sentence that names what was left out, if anything was.
        """
        day = patient.home_since or visit.date("home_since")
        role = chosen_role(visit, "protocol_role")
        started = protocol_runs.start_protocol(work, patient, visit.text("protocol"), day, role)
        return protocol_runs.left_out_words(started.left_out, visit.words)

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
