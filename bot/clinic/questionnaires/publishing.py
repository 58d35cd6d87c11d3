"""Trying, publishing and deleting one of the clinic's own questionnaires.

Each change takes a questionnaire that `stored.hold` returned in the same transaction.
"""

from typing import get_args

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.accounts import practice
from bot.clinic.editions import keep_edition
from bot.clinic.follow_up import schedules
from bot.clinic.interviews.further_questions import When
from bot.clinic.questionnaires.ids import require_own_ids
from bot.clinic.questionnaires.stored import Questionnaire, keep_draft
from bot.clinic.questionnaires.uses import running_steps, uses_of
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.instruments.comparable import same_scale
from bot.instruments.item import Role
from bot.instruments.model import Instrument
from bot.language import N_
from bot.store import set_up
from bot.store.access import WebSession
from bot.store.people import Conversation, Patient
from bot.store.records import Interview, OwnFlow, Sitting, Wording


def breaks_comparison(questionnaire: Questionnaire) -> bool:
    """Whether results after its changes could not be compared with the published edition's."""
    published = questionnaire.published
    return published is not None and not same_scale(published, questionnaire.instrument())


def begin_trial(work: Work, held: Questionnaire, session: WebSession) -> None:
    """Open the practice patient's chat, which asks the questionnaire with its latest changes.

    It stores that edition and audits the trial. Refuses a questionnaire that is not for patients.
    """
    instrument = held.instrument()
    if not instrument.is_for("patient"):
        raise RefusedError(N_("'{flow}' has no questions for that respondent."), flow=held.id)
    practice.begin_practice(work, session, keep_edition(work, instrument))
    work.audit("try_questionnaire", detail=held.id)


def last_trial(work: Work, flow: str) -> int | None:
    """Return the id of the interview in which the actor last finished a trial of it, or None."""
    return work.first(
        select(Sitting.interview_id)
        .join(Interview)
        .join(Conversation, col(Conversation.id) == Interview.conversation_id)
        .join(Patient, col(Patient.id) == Sitting.patient_id)
        .where(Sitting.flow == flow, Sitting.status == "completed", people.visible(work))
        .where(col(Conversation.trial_edition).is_not(None))
        .order_by(col(Sitting.id).desc())
    )


def publish(work: Work, held: Questionnaire) -> None:
    """Make its latest state the edition that every process asks from now on, and audit it.

    Its version is raised if results can no longer be compared. An interview that is under way
    holds its own edition, and so ends as it began.
    """
    instrument = held.instrument()
    if held.published and breaks_comparison(held):
        version = max(instrument.version, held.published.version + 1)
        instrument = Instrument.model_validate(instrument.model_dump() | {"version": version})
    require_own_ids(work, instrument)
    _require_shared_items(work, instrument)
    _require_same_respondents(work, held, instrument)
    _require_conditions_hold(work, instrument)
    edition = keep_edition(work, instrument)
    if held.draft:  # it also holds words in a language that is not in use just now
        keep_draft(work, held.draft.model_copy(update={"version": instrument.version}))
    else:
        keep_draft(work, instrument)
    work.get(OwnFlow, held.id).edition = edition
    set_up.mark_changed(work.session)
    work.audit("publish_questionnaire", detail=f"{held.id} {edition}")


def _require_shared_items(work: Work, instrument: Instrument) -> None:
    """Refuse an edition with which some flow's `same_as` would name no item of the same values."""
    library = work.clinic.library
    others = [each for each in library.instruments(library.paths) if each.id != instrument.id]
    items = {item.id: item for each in (*others, instrument) for item in each.items}
    for item in (item for each in (*others, instrument) for item in each.items if item.same_as):
        source = items.get(item.same_as or "")
        if source is None or source.values != item.values:
            cause = N_("'{item}' needs a question '{other}' with the same answers.")
            raise RefusedError(cause, item=item.id, other=item.same_as)


def _require_same_respondents(work: Work, held: Questionnaire, instrument: Instrument) -> None:
    """Refuse an edition that leaves out a respondent whom a request or a plan may be asking."""
    before = held.published
    is_narrower = before and any(
        before.is_for(role) and not instrument.is_for(role) for role in get_args(Role)
    )
    if is_narrower and uses_of(work, held.id).will_be_asked:
        raise RefusedError(N_("It is in use, so whoever can answer it now must still be able to."))


def _require_conditions_hold(work: Work, instrument: Instrument) -> None:
    """Refuse an edition with which a step that depends on its result would never be asked."""
    for plan in schedules.protocols(work).values():
        if not _can_all_hold({step.when for step in plan.steps}, instrument):
            cause = N_(
                "The plan “{title}” depends on a result that these changes make impossible. "
                "Change the plan first."
            )
            raise RefusedError(cause, title=plan.title.to(work.settings.language))
    if not _can_all_hold({s.when for steps in running_steps(work) for s in steps}, instrument):
        raise RefusedError(
            N_("A running schedule depends on a result that these changes make impossible.")
        )


def _can_all_hold(conditions: set[When | None], instrument: Instrument) -> bool:
    """Whether each of the conditions that are about this instrument can be met by it."""
    return all(e.can_hold(instrument) for e in conditions if e and e.flow == instrument.id)


def delete(work: Work, held: Questionnaire) -> None:
    """Delete a questionnaire with its wording pack, and audit it. Refuse one that is in use."""
    is_asked = held.published is not None and not work.clinic.has_file(held.id)
    if is_asked and uses_of(work, held.id):
        raise RefusedError(N_("It is in use, so it cannot be deleted."))
    work.session.delete(work.get(OwnFlow, held.id))
    if is_asked and (pack := work.find(Wording, held.id)):
        work.session.delete(pack)
    set_up.mark_changed(work.session)
    work.audit("delete_questionnaire", detail=held.id)
