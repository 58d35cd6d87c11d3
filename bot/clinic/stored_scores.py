"""Keeps each completed sitting's scores, so that outcomes need not read every answer."""

from dataclasses import dataclass

from sqlalchemy import ColumnElement, func
from sqlalchemy.dialects import postgresql, sqlite
from sqlmodel import col, select

from bot.clinic.results import stream_results
from bot.clinic.transaction import Clinic, Work
from bot.instruments.model import Instrument
from bot.instruments.route import Values
from bot.instruments.scoring import Number, rated_values, score_form
from bot.reports.result import Result
from bot.store.records import Answer, Sitting, SittingScores

_BATCH = 200  # sittings to a transaction, so that no patient's turn waits long behind one
_ANSWER_COUNT = select(func.count()).where(Answer.sitting_id == Sitting.id).correlate(Sitting)
# A condition on Sitting joined to SittingScores.
IS_CURRENT: ColumnElement[bool] = col(SittingScores.answers) == _ANSWER_COUNT.scalar_subquery()


@dataclass(frozen=True, slots=True)
class Derived:
    """What is kept of a sitting: its scores and rated items, and how many answers gave them."""

    answers: int
    scores: dict[str, Number]
    rated: dict[str, float]


def derived_from(result: Result) -> Derived:
    """Work out what is kept of a result."""
    return derive(result.instrument, result.values, len(result.history))


def derive(instrument: Instrument, values: Values, answer_count: int) -> Derived:
    """Work out what is kept of a sitting with these values, from so many stored answers."""
    scored = score_form(instrument, values)
    scores = {each.score.id: each.value for each in scored if each.value is not None}
    return Derived(answer_count, scores, rated_values(instrument, values))


def keep_scores(work: Work, by_sitting: dict[int, Derived]) -> None:
    """Store these sittings' scores, in place of any that were stored before."""
    dialect = postgresql if work.clinic.engine.dialect.name == "postgresql" else sqlite
    adding = dialect.insert(SittingScores)
    renewed = {name: adding.excluded[name] for name in ("answers", "scores", "rated")}
    work.session.flush()
    work.write_each(
        adding.on_conflict_do_update(index_elements=["sitting_id"], set_=renewed),
        [
            {"sitting_id": key, "answers": each.answers, "scores": each.scores, "rated": each.rated}
            for key, each in by_sitting.items()
        ],
    )


def rebuild_scores(clinic: Clinic, flows: list[str], *only: ColumnElement[bool]) -> int:
    """Store the scores that these flows' sittings lack or have outgrown, and return how many.

    `only` are further conditions on Sitting. Reading outcomes is right without this, but slower.
    """
    stale = (
        select(Sitting.id)
        .outerjoin(SittingScores, (col(SittingScores.sitting_id) == Sitting.id) & IS_CURRENT)
        .where(col(Sitting.flow).in_(flows), Sitting.status == "completed")
        .where(col(SittingScores.sitting_id).is_(None), *only)
    )
    with clinic.work(read_only=True) as work:
        ids = work.all(stale)
    for start in range(0, len(ids), _BATCH):
        is_in_batch = col(Sitting.id).in_(ids[start : start + _BATCH])
        with clinic.work(read_only=True) as work:
            results = stream_results(work, is_in_batch, with_errors=True)
            found = {each.id: derived_from(each) for each in results}
        with clinic.work() as work:
            still_there = work.all(select(Sitting.id).where(is_in_batch))  # not erased meanwhile
            keep_scores(work, {key: found[key] for key in still_there if key in found})
    return len(ids)
