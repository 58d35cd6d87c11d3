"""How much a score must move to count as a change: a published figure, or the clinic's rule."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from bot.instruments.comparable import is_shipped
from bot.instruments.model import Instrument, Score
from bot.instruments.scoring import Scored

OwnThresholds = Mapping[str, Decimal]  # those that the clinic has set, by `threshold_key`

# Pain's is here and not in its flow, so that it holds for the editions already stored too.
_PUBLISHED = {"pain.pain_score": Decimal(2)}  # PMID 11690728
_DEFAULTS = {"sleep.sleep_score": Decimal(2), "emotion.emotion_score": Decimal(2)}


@dataclass(frozen=True)
class Threshold:
    """The smallest change that counts, and whether it is published or the clinic's rule."""

    points: Decimal
    is_published: bool


def threshold_key(instrument: Instrument, score: Score) -> str:
    """Return the name under which the clinic's threshold for a score is kept."""
    return f"{instrument.id}.{score.id}"


def follows_headline(instrument: Instrument, score: Score) -> bool:
    """Whether a score only restates the headline: it is the sum of its mean, or the reverse."""
    headline = instrument.headline
    if headline is None or {score.rule, headline.rule} != {"sum", "mean"}:
        return False
    has_every_item = "rated" not in (score.missing, headline.missing)
    is_alike = instrument.items_of(score) == instrument.items_of(headline)
    return has_every_item and is_alike and score.change is None


def published_threshold(instrument: Instrument, score: Score) -> Decimal | None:
    """Return a score's published threshold, or None. A clinic's own questionnaire has none."""
    if not is_shipped(instrument.id):
        return None
    return _in_flow(score) or _PUBLISHED.get(threshold_key(instrument, score))


def threshold_of(instrument: Instrument, scored: Scored, own: OwnThresholds) -> Threshold | None:
    """Return the threshold for a score, or None for a count of items, which never has one.

    A score that restates the headline takes the headline's, so that the two cannot disagree.
    """
    score = scored.score
    low, high = (Decimal(str(end)) for end in scored.scale)
    if score.rule == "count":
        return None
    if not (instrument.headline and follows_headline(instrument, score)):
        return _threshold(instrument, score, high - low, own)
    count = len(instrument.items_of(score))
    if score.rule == "sum":
        of_mean = _threshold(instrument, instrument.headline, (high - low) / count, own)
        return Threshold(of_mean.points * count, of_mean.is_published)
    of_sum = _threshold(instrument, instrument.headline, (high - low) * count, own)
    return Threshold(of_sum.points / count, of_sum.is_published)


def _threshold(
    instrument: Instrument, score: Score, span: Decimal, own: OwnThresholds
) -> Threshold:
    """Return the published threshold, else the clinic's own, else the default for this range."""
    key = threshold_key(instrument, score)
    published = published_threshold(instrument, score)
    if published:
        return Threshold(published, is_published=True)
    usual = Decimal(1) if score.rule == "grade" or not span else span / 10
    default = _in_flow(score) or _DEFAULTS.get(key, usual)
    return Threshold(own.get(key) or default, is_published=False)


def _in_flow(score: Score) -> Decimal | None:
    """Return the threshold that the flow's file gives for a score, if it gives one."""
    return Decimal(str(score.change)) if score.change else None
