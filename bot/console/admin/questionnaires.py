"""The pages on which an administrator makes the clinic's own questionnaires."""

from typing import Any

from fastapi import APIRouter, Response

from bot.channels.web.access import Console
from bot.channels.web.uploads import upload_of
from bot.channels.web.visit import Visit, attachment, redirect
from bot.clinic import people
from bot.clinic.questionnaires import drafts, editing, files, publishing, stored
from bot.clinic.questionnaires.drafts import KINDS, SUMMABLE, Question
from bot.clinic.questionnaires.starters import STARTERS
from bot.clinic.questionnaires.stored import Questionnaire
from bot.clinic.questionnaires.uses import uses_of
from bot.clinic.transaction import Work
from bot.console.admin import questionnaire_forms as forms
from bot.errors import FieldError, RefusedError
from bot.instruments.model import Instrument
from bot.instruments.outline import outline
from bot.language import N_
from bot.store.records import Wording

_LIST = "/console/questionnaires"
_SAVED = N_("The draft is saved. Patients get it only when you publish it.")

router = APIRouter(prefix=_LIST)


@router.get("")
def list_page(visit: Console) -> Response:
    """Show the clinic's own questionnaires, and the forms that add one."""
    with visit.work(read_only=True) as work:
        every = stored.all_questionnaires(work)
    most = stored.MAX_QUESTIONNAIRES
    return visit.page("console/questionnaires", every=every, most=most, limits=forms)


@router.post("")
def create(visit: Console) -> Response:
    """Begin a new questionnaire, and open its editor."""
    with visit.change() as work:
        people.require_administrator(work)
        return visit.done(work, f"{_LIST}/{editing.create(work, *forms.read_new(visit))}")
    return list_page(visit)


@router.post("/import")
def import_file(visit: Console) -> Response:
    """Take a flow file as a new draft, or as the changes to the questionnaire that is named."""
    flow = visit.text("own")
    with visit.work(read_only=True) as work:
        people.require_administrator(work)
    with visit.attempt():
        upload = upload_of(visit)
        instrument = files.read_yaml(upload.name, upload.data)
        with visit.work() as work:
            if flow and _held(visit, work, flow).id != instrument.id:
                cause = N_("The file’s id is '{other}', and this questionnaire’s is '{id}'.")
                raise FieldError("file", cause, other=instrument.id, id=flow)
            files.import_as_draft(work, instrument, replace=bool(flow))
            return visit.done(work, f"{_LIST}/{instrument.id}", _SAVED)
    return editor_page(visit, flow) if flow else list_page(visit)


@router.get("/{own}")
def editor_page(visit: Console, own: str) -> Response:
    """Show a questionnaire's questions, what publishing it would do, and what uses it."""
    with visit.work(read_only=True) as work:
        found = stored.questionnaire_called(work, own)
        about = {
            "uses": uses_of(work, own) if found.published else None,
            "trial": publishing.last_trial(work, own),
            "has_pack": work.find(Wording, own) is not None,
            "has_file": work.clinic.has_file(own),
        }
    lack = None
    is_incomparable = False
    try:
        found.instrument()
        is_incomparable = publishing.breaks_comparison(found)
    except RefusedError as error:
        lack = error
    latest = found.latest
    lines = outline(latest, visit.words.language) if isinstance(latest, Instrument) else []
    return _page(
        visit,
        "console/questionnaire",
        found,
        lack=lack,
        is_incomparable=is_incomparable,
        outline=lines,
        starters=STARTERS,
        **about,
    )


@router.get("/{own}/details")
def details_page(visit: Console, own: str) -> Response:
    """Show the form for a questionnaire's title, opening words, languages and sum."""
    found = _found(visit, own)
    if found.draft is None:
        return editor_page(visit, own)
    return _page(visit, "console/questionnaire_details", found)


@router.post("/{own}/details")
def save_details(visit: Console, own: str) -> Response:
    """Save a questionnaire's title, opening words, languages and sum in its draft."""
    with visit.change() as work:
        editing.save(work, forms.read_details(visit, _held(visit, work, own).editable()))
        return visit.done(work, f"{_LIST}/{own}", _SAVED)
    return details_page(visit, own)


@router.get("/{own}/questions/{question}")
def question_page(visit: Console, own: str, question: str) -> Response:
    """Show the form for one question, or for a new one such as `new-choice`."""
    found = _found(visit, own)
    shown = _question(visit, found, question)
    if shown is None:
        return editor_page(visit, own)
    return _page(visit, "console/questionnaire_question", found, question=shown, place=question)


@router.post("/{own}/questions/{question}")
def save_question(visit: Console, own: str, question: str) -> Response:
    """Save a new or changed question in the draft."""
    with visit.change() as work:
        held = _held(visit, work, own)
        if before := _question(visit, held, question):
            editing.save_question(work, held, forms.read_question(visit, before))
            return visit.done(work, f"{_LIST}/{own}", _SAVED)
    return question_page(visit, own, question)


@router.post("/{own}")
def arrange(visit: Console, own: str) -> Response:
    """Add a starter, move or remove a question, or discard the unpublished changes."""
    with visit.change() as work:
        held = _held(visit, work, own)
        if moved := visit.text("up") or visit.text("down"):
            editing.move_question(work, held, moved, -1 if visit.text("up") else 1)
            return visit.done(work, f"{_LIST}/{own}#question-{moved}")
        if visit.text("discard"):
            editing.discard_changes(work, held)
            return visit.done(work, f"{_LIST}/{own}", N_("The changes are discarded."))
        if removed := visit.text("remove"):
            editing.remove_question(work, held, removed)
        else:
            editing.add_starter(work, held, visit.text("starter"))
        return visit.done(work, f"{_LIST}/{own}", _SAVED)
    return editor_page(visit, own)


@router.post("/{own}/try")
def try_out(visit: Console, own: str) -> Response:
    """Open the chat in which the administrator answers the draft as the practice patient."""
    with visit.change() as work:
        publishing.begin_trial(work, _held(visit, work, own), visit.own_session(work))
        return redirect("/console/bedside")
    return editor_page(visit, own)


@router.post("/{own}/publish")
def publish(visit: Console, own: str) -> Response:
    """Publish the draft, and say if its results cannot be compared with the earlier ones."""
    with visit.change() as work:
        held = _held(visit, work, own)
        notice = N_("It is published. You can now ask it, or put it in a plan.")
        if publishing.breaks_comparison(held):
            notice = N_("It is published as a new version. Earlier results are kept apart.")
        publishing.publish(work, held)
        return visit.done(work, f"{_LIST}/{own}", notice)
    return editor_page(visit, own)


@router.post("/{own}/delete")
def delete(visit: Console, own: str) -> Response:
    """Delete a questionnaire that nothing uses."""
    with visit.change() as work:
        publishing.delete(work, _held(visit, work, own))
        return visit.done(work, _LIST, N_("The questionnaire is deleted."))
    return editor_page(visit, own)


@router.get("/{own}/yaml")
def download(visit: Console, own: str) -> Response:
    """Download a questionnaire, with its latest changes, as a flow file."""
    with visit.change() as work:
        text = files.export_yaml(work, own)
        return Response(text, headers=attachment(f"{own}.yaml"), media_type="application/yaml")
    return editor_page(visit, own)


def _found(visit: Visit, flow: str) -> Questionnaire:
    """Return the questionnaire with this id, read in a transaction of its own."""
    with visit.work(read_only=True) as work:
        return stored.questionnaire_called(work, flow)


def _held(visit: Visit, work: Work, flow: str) -> Questionnaire:
    """Lock and return a questionnaire, or refuse if it is not as the form's page showed it."""
    return stored.hold(work, flow, visit.text("stamp"))


def _question(visit: Visit, found: Questionnaire, place: str) -> Question | None:
    """Return the question at this place in an address, an empty one of a kind, or None.

    The form of a question that was removed meanwhile names its kind, and so becomes a new one.
    """
    if found.draft is None:
        return None
    named = (place.removeprefix("new-"), visit.text("kind"))
    empty = (Question(kind=kind, in_sum=kind in SUMMABLE) for kind in KINDS if kind in named)
    return found.draft.question(place) or next(empty, None)


def _page(visit: Visit, template: str, found: Questionnaire, **context: Any) -> Response:
    """Show one of the editor's pages, with the stamp that its forms are to carry.

    A form that comes back keeps its own stamp until it has been told of a colleague's change.
    """
    is_overtaken = isinstance(visit.refusal, stored.ChangedMeanwhileError)
    sent = visit.text("stamp") if visit.refusal and not is_overtaken else ""
    return visit.page(
        template,
        own=found,
        draft=found.draft,
        address=f"{_LIST}/{found.id}",
        stamp=sent or found.stamp,
        is_overtaken=is_overtaken,
        kinds=KINDS,
        typed=drafts.typed,
        limits=forms,
        most_questions=drafts.MAX_QUESTIONS,
        **context,
    )
