"""Ids for a clinic's own questionnaires and questions, which become the names of columns."""

import re
from collections.abc import Iterable
from itertools import count

from sqlmodel import select

from bot.clinic.editions import instrument_of
from bot.clinic.follow_up import schedules
from bot.clinic.questionnaires.drafts import Draft
from bot.clinic.questionnaires.stored import all_questionnaires
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.instruments.model import Instrument
from bot.language import N_
from bot.store.records import Edition

_LONGEST_STEM = 16
_ADDRESSES = {"import"}  # the console's pages that stand beside those of the questionnaires


def new_flow_id(work: Work, title: str) -> str:
    """Return an id that nothing has or had, from the title's Latin words, or else `form1`."""
    words = "_".join(re.findall("[a-z][a-z0-9]*", title.lower()))
    stem = words[:_LONGEST_STEM].strip("_") if title.isascii() else ""
    taken = _ids_of_others(work, "") | set(work.all(select(Edition.flow).distinct()))
    names = _numbered(stem) if stem else (f"form{n}" for n in count(1))
    return next(name for name in names if not {name, f"{name}_sum"} & taken)


def new_question_id(work: Work, draft: Draft, word: str = "") -> str:
    """Return an id for a new question, with this word or a number after the draft's own id.

    No edition has had it, so a new question never continues the column of a removed one.
    """
    editions = work.all(select(Edition.id).where(Edition.flow == draft.id))
    earlier = [instrument_of(work, each) for each in editions]
    taken = _ids_of_others(work, draft.id).union(_ids_within(draft), *map(_ids_within, earlier))
    stem = draft.id[: _LONGEST_STEM + 8]  # an imported id may leave no room for more
    names = _numbered(f"{stem}_{word}") if word else (f"{stem}_{n}" for n in count(1))
    return next(name for name in names if name not in taken)


def require_own_ids(work: Work, instrument: Instrument) -> None:
    """Refuse an instrument if it, an item or a score has an id that belongs to something else."""
    shared = ({instrument.id} | _ids_within(instrument)) & _ids_of_others(work, instrument.id)
    if shared:
        cause = N_("The id '{id}' belongs to another questionnaire or plan. Use a different one.")
        raise RefusedError(cause, id=instrument.id if instrument.id in shared else min(shared))


def _numbered(stem: str) -> Iterable[str]:
    """Yield the stem, and then the stem with 2, 3 and so on."""
    return (f"{stem}{n}" if n > 1 else stem for n in count(1))


def _ids_within(each: Draft | Instrument) -> set[str]:
    """Return the ids of a questionnaire's items and scores."""
    if isinstance(each, Draft):
        return {each.sum_id, *(question.id for question in each.questions)}
    return {*each.score_ids, *(item.id for item in each.items)}


def _ids_of_others(work: Work, flow: str) -> set[str]:
    """Return the id of every flow, item, score and plan, except those of this own questionnaire."""
    library = work.clinic.library
    files = [each for each in library.paths if each != flow or work.clinic.has_file(each)]
    instruments = [each for each in library.instruments(files) if each.id != flow]
    own = [each for each in all_questionnaires(work) if each.id != flow]
    plans = schedules.protocols(work, with_removed=True)
    taken = {*_ADDRESSES, *files, *plans, *(each.id for each in own)}
    return taken.union(*map(_ids_within, [*instruments, *(each.latest for each in own)]))
