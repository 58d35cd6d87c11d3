"""Changing a questionnaire's draft. Nothing here reaches a patient until it is published.

Each change takes a questionnaire that `stored.hold` returned in the same transaction.
"""

from bot.clinic import people
from bot.clinic.questionnaires.drafts import MAX_QUESTIONS, Draft, Pair, Question, Written
from bot.clinic.questionnaires.ids import new_flow_id, new_question_id
from bot.clinic.questionnaires.starters import starter_questions
from bot.clinic.questionnaires.stored import Questionnaire, keep_draft
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.records import OwnFlow


def create(work: Work, title: Pair, written: Written) -> str:
    """Store and audit a new draft with no questions, and return the id that was made for it."""
    people.require_administrator(work)
    work.exclude_other_writers()  # another administrator may be given the same id
    intro = Pair.translated(N_("Your care team has a few questions."))
    draft = Draft(id=new_flow_id(work, title.to("en")), written=written, title=title, intro=intro)
    keep_draft(work, draft)
    work.audit("add_questionnaire", detail=draft.id)
    return draft.id


def save(work: Work, draft: Draft) -> None:
    """Store and audit a changed draft."""
    keep_draft(work, draft)
    work.audit("edit_questionnaire", detail=draft.id)


def save_question(work: Work, held: Questionnaire, question: Question) -> str:
    """Replace the question with this one's id, or else add it at the end. Return its id."""
    draft = held.editable()
    if draft.question(question.id) is None:
        draft = _with_new(work, draft, question)
        save(work, draft)
        return draft.questions[-1].id
    questions = [question if each.id == question.id else each for each in draft.questions]
    save(work, _asking(draft, questions))
    return question.id


def add_starter(work: Work, held: Questionnaire, starter: str) -> None:
    """Add a starter's questions at the end."""
    draft = held.editable()
    for word, question in starter_questions(starter).items():
        draft = _with_new(work, draft, question, word)
    save(work, draft)


def move_question(work: Work, held: Questionnaire, question_id: str, by: int) -> None:
    """Move a question later by this many places, or earlier if that is negative."""
    draft = held.editable()
    questions = list(draft.questions)
    if question := draft.question(question_id):
        place = questions.index(question)
        questions.insert(max(place + by, 0), questions.pop(place))
        save(work, _asking(draft, questions))


def remove_question(work: Work, held: Questionnaire, question_id: str) -> None:
    """Remove a question with its flags. Results that hold it keep it."""
    draft = held.editable()
    save(work, _asking(draft, [each for each in draft.questions if each.id != question_id]))


def discard_changes(work: Work, held: Questionnaire) -> None:
    """Go back to the published edition, and audit it. Refuse if there is none."""
    if held.published is None:
        raise RefusedError(N_("It has not been published yet."))
    work.get(OwnFlow, held.id).draft = None
    work.audit("discard_questionnaire_changes", detail=held.id)


def _with_new(work: Work, draft: Draft, question: Question, word: str = "") -> Draft:
    """Return the draft with this question at its end, under a new id. Refuse one too many."""
    if len(draft.questions) >= MAX_QUESTIONS:
        raise RefusedError(N_("A questionnaire can have at most {n} questions."), n=MAX_QUESTIONS)
    named = question.model_copy(update={"id": new_question_id(work, draft, word)})
    return _asking(draft, [*draft.questions, named])


def _asking(draft: Draft, questions: list[Question]) -> Draft:
    """Return a copy of the draft with these questions in place of its own."""
    return draft.model_copy(update={"questions": tuple(questions)})
