"""The clinic's own thresholds of change, which an administrator can set."""

import datetime as dt
import json
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation

from sqlmodel import col, update

from bot.clinic.people import require_administrator
from bot.clinic.transaction import Work
from bot.errors import FieldError
from bot.instruments.model import Instrument, Score
from bot.instruments.scoring import Scored, score_form
from bot.instruments.thresholds import (
    OwnThresholds,
    Threshold,
    follows_headline,
    threshold_key,
    threshold_of,
)
from bot.language import N_
from bot.store.queues import Fact
from bot.store.records import Interview

RECENT_DAYS = 30  # how long a result can stay on Today, which keeps it quick in a clinic of any age
_FACT = "thresholds"
_CENT = Decimal("0.01")


@dataclass(frozen=True)
class ScoreRule:
    """One score's threshold, as the administrator's page shows it."""

    instrument: Instrument
    score: Score
    usual: Threshold  # the published one, or the default
    own: Decimal | None
    span: Decimal  # from the lowest value to the highest

    @property
    def key(self) -> str:
        """The name under which the clinic's threshold is posted and kept."""
        return threshold_key(self.instrument, self.score)


def own_thresholds(work: Work) -> OwnThresholds:
    """Return the thresholds that the clinic has set in place of the defaults."""
    fact = work.find(Fact, _FACT)
    return {key: Decimal(text) for key, text in json.loads(fact.value).items()} if fact else {}


def score_rules(work: Work) -> list[ScoreRule]:
    """List each score that has a threshold of its own, for every questionnaire of the clinic."""
    library = work.clinic.library
    own = own_thresholds(work)
    found = []
    for instrument in library.instruments(library.paths):
        for scored in _full_scales(instrument):
            usual = threshold_of(instrument, scored, {})
            if usual and not follows_headline(instrument, scored.score):
                span = Decimal(str(scored.scale[1])) - Decimal(str(scored.scale[0]))
                points = own.get(threshold_key(instrument, scored.score))
                found.append(ScoreRule(instrument, scored.score, usual, points, span))
    return found


def _full_scales(instrument: Instrument) -> list[Scored]:
    """Return each score of a form with every item rated, whose scales are the widest."""
    return score_form(
        instrument, {item.id: item.values[0] for item in instrument.items if item.has_value}
    )


def set_thresholds(work: Work, typed: Mapping[str, str]) -> None:
    """Store the thresholds that an administrator typed, by key, and judge recent results anew.

    An empty text restores the default, and a key that is left out stays as it is. A published
    threshold cannot be changed. The change is audited.
    """
    require_administrator(work)
    before = own_thresholds(work)
    own = dict(before)
    for rule in score_rules(work):
        if rule.key in typed and not rule.usual.is_published:
            own.pop(rule.key, None)
            if typed[rule.key].strip():
                own[rule.key] = _points(rule, typed[rule.key])
    if own == before:
        return
    stored = {key: str(points) for key, points in own.items()}
    work.session.merge(Fact(name=_FACT, value=json.dumps(stored)))
    changed = sorted(key for key in {*own, *before} if own.get(key) != before.get(key))
    work.audit("set_thresholds", detail=" ".join(f"{key}={own.get(key, '')}" for key in changed))
    compare_later(work)


def _points(rule: ScoreRule, text: str) -> Decimal:
    """Read a typed threshold, or refuse one that is not a number within the score's range."""
    try:
        points = Decimal(unicodedata.normalize("NFKC", text[:20]).strip())
        is_good = _CENT <= points <= rule.span and points == points.quantize(_CENT)
    except InvalidOperation:
        is_good = False
    if not is_good:
        raise _ThresholdError(rule)
    return Decimal(f"{points.normalize():f}")


class _ThresholdError(FieldError):
    """A typed threshold cannot be used."""

    def __init__(self, rule: ScoreRule) -> None:
        """Blame the rule's field, and name the highest threshold that it allows."""
        message = N_("A threshold is a number above 0 and up to {most}, with at most two decimals.")
        super().__init__(rule.key, message, most=rule.span)


def compare_later(work: Work, patient_ids: list[int] | None = None) -> None:
    """Have the recent interviews of these patients, or of all, compared again in the background."""
    since = work.now - dt.timedelta(days=RECENT_DAYS)
    recent = update(Interview).where(
        (col(Interview.started_at) > since) | (col(Interview.reported_at) > since)
    )
    if patient_ids is not None:
        recent = recent.where(col(Interview.patient_id).in_(patient_ids))
    work.session.exec(recent.values(compare_at=work.now))
