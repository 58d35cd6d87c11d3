"""Reads the questionnaire editor's forms, and refuses a mistake beside its field."""

import re
import unicodedata
from itertools import count

from bot.channels.web.visit import Visit
from bot.clinic.questionnaires.drafts import (
    MAX_OPTIONS,
    SUMMABLE,
    Answer,
    Better,
    Draft,
    Flags,
    Pair,
    Question,
    Written,
    typed,
)
from bot.errors import FieldError
from bot.language import N_, folded
from bot.message import is_visible_text

SHORT = 60  # characters, as are the next two
LONG = 500
UNIT = 20
_MAX_POINTS = 100
_MAX_FIGURE = 10_000
_MAX_DECIMALS = 3
_MAX_DAYS = 3650
_MAX_MINUTES = 120
_WRITTEN: dict[str, Written] = {"en": "en", "zh": "zh", "both": "both"}
_BETTER: dict[str, Better] = {"lower": "lower", "higher": "higher"}
_REQUIRED = N_("Fill this in.")


def read_new(visit: Visit) -> tuple[Pair, Written]:
    """Return the title and the languages of a new questionnaire, or refuse an empty title.

    With both languages, a title in ASCII is taken as the English one, and any other as the Chinese.
    """
    title = _line(visit, "title", SHORT)
    if not title:
        raise FieldError("title", _REQUIRED)
    written = _WRITTEN.get(visit.text("written"), "both")
    is_english = title.isascii() if written == "both" else written == "en"
    return (Pair(en=title) if is_english else Pair(zh=title)), written


def read_details(visit: Visit, draft: Draft) -> Draft:
    """Return the draft with the form's title, opening words, languages and sum.

    Refuses the first field at fault, and flags on a sum that does not say which way is better.
    """
    better = _BETTER.get(visit.text("better"))
    days = _figure(visit, "recall_days", 1, _MAX_DAYS, is_required=True)
    minutes = _figure(visit, "minutes", 1, _MAX_MINUTES)
    changes = {
        "title": _pair(visit, "title", draft.title, SHORT, is_required=True),
        "name": _pair(visit, "name", draft.name, SHORT),
        "intro": _pair(visit, "intro", draft.intro, LONG, is_required=True),
        "recall": _pair(visit, "recall", draft.recall, SHORT),
        "recall_days": int(days or 1),
        "minutes": int(minutes) if minutes else None,
        "written": _WRITTEN.get(visit.text("written"), draft.written),
        "better": better,
        "sum_flags": _flags(visit, 0, _MAX_FIGURE),
    }
    if not better and changes["sum_flags"] != Flags():
        raise FieldError("better", N_("Say which way is better, or leave the sum’s flags empty."))
    return draft.model_copy(update=changes)


def read_question(visit: Visit, before: Question) -> Question:
    """Return the question as the form has it. Its id and its kind stay as they were.

    Refuses the first field at fault.
    """
    changes: dict[str, object] = {
        "ask": _pair(visit, "ask", before.ask, LONG, is_required=True),
        "name": _pair(visit, "name", before.name, SHORT, is_required=True),
        "help": _pair(visit, "help", before.help, LONG),
        "in_sum": before.kind in SUMMABLE and bool(visit.text("in_sum")),
    }
    if before.kind in ("choice", "several"):
        changes["answers"] = _answers(visit, before)
    elif before.kind == "rating":
        changes["low"] = _pair(visit, "low", before.low, SHORT, is_required=True)
        changes["high"] = _pair(visit, "high", before.high, SHORT, is_required=True)
        changes["flags"] = _flags(visit, 0, 10)
    elif before.kind == "measure":
        changes |= _measure(visit, before)
    return before.model_copy(update=changes)


def _measure(visit: Visit, before: Question) -> dict[str, object]:
    """Return the unit, decimals, range and flags of a question that asks for a number."""
    decimals = int(_figure(visit, "decimals", 0, _MAX_DECIMALS) or 0)
    low = _figure(visit, "min", 0, _MAX_FIGURE, decimals, is_required=True) or 0
    high = _figure(visit, "max", 0, _MAX_FIGURE, decimals, is_required=True) or 0
    if high <= low:
        raise FieldError("max", N_("This must be more than {n}."), n=typed(low))
    return {
        "unit": _pair(visit, "unit", before.unit, UNIT),
        "decimals": decimals,
        "min": low,
        "max": high,
        "flags": _flags(visit, low, high, decimals),
    }


def _answers(visit: Visit, before: Question) -> tuple[Answer, ...]:
    """Return the options in the form's rows. One without points gets the lowest that are free."""
    labels: dict[int, Pair] = {}
    points: dict[int, int] = {}
    for row in range(MAX_OPTIONS):
        old = before.answers[row].label if row < len(before.answers) else Pair()
        label = _pair(visit, f"option{row}", old, SHORT)
        if not label:
            continue
        if any(_reads_the_same(label, other) for other in labels.values()):
            raise FieldError(_field(visit, f"option{row}"), N_("Another answer has these words."))
        labels[row] = label
        value = _figure(visit, f"points{row}", 0, _MAX_POINTS)
        if value in points.values():
            raise FieldError(f"points{row}", N_("Another answer has this number."))
        if value is not None:
            points[row] = int(value)
    if len(labels) < 2:
        empty = 1 if 0 in labels else 0
        raise FieldError(_field(visit, f"option{empty}"), N_("Give at least two answers."))
    first = 0 if before.kind == "choice" else 1
    free = (n for n in count(first) if n not in points.values())
    return tuple(
        Answer(
            value=points[row] if row in points else next(free),
            label=label,
            is_flagged=before.kind == "choice" and bool(visit.text(f"flag{row}")),
        )
        for row, label in labels.items()
    )


def _reads_the_same(one: Pair, two: Pair) -> bool:
    """Return whether two wordings are alike, once folded, in either language."""
    return any(folded(one.to(code)) == folded(two.to(code)) for code in ("en", "zh"))


def _flags(visit: Visit, low: float, high: float, decimals: int = 0) -> Flags:
    """Return the values at which a figure in this range is flagged."""
    at_least = _figure(visit, "at_least", low, high, decimals)
    at_most = _figure(visit, "at_most", low, high, decimals)
    if at_least is not None and at_most is not None and at_most >= at_least:
        cause = N_("This must be less than {n}, or every answer would be flagged.")
        raise FieldError("at_most", cause, n=typed(at_least))
    return Flags(at_least=at_least, at_most=at_most)


def _field(visit: Visit, name: str) -> str:
    """Return the name of the first of the form's fields for these words, one to a language."""
    return f"{name}_zh" if f"{name}_zh" in visit.form else f"{name}_en"


def _pair(visit: Visit, name: str, before: Pair, most: int, *, is_required: bool = False) -> Pair:
    """Return words in the form's languages. Those in the other are kept while these are unchanged.

    So a starter keeps its translation, and a stale translation is never asked. With `is_required`,
    it refuses a form that has the words in no language.
    """
    sent = {
        code: _line(visit, f"{name}_{code}", most)
        for code in ("en", "zh")
        if f"{name}_{code}" in visit.form
    }
    words = Pair(**sent)
    if is_required and not words:
        raise FieldError(_field(visit, name), _REQUIRED)
    is_unchanged = len(sent) == 1 and words.to("en") == before.to("en" if "en" in sent else "zh")
    return before if is_unchanged else words


def _line(visit: Visit, field: str, most: int) -> str:
    """Return a field's words on one line, without invisible marks. Refuse too many."""
    words = "".join(filter(is_visible_text, " ".join(visit.text(field).split()))).strip()
    if len(words) > most:
        cause = N_("This has {count} characters, and can have at most {n}.")
        raise FieldError(field, cause, count=len(words), n=most)
    return words


def _figure(
    visit: Visit,
    field: str,
    low: float,
    high: float,
    decimals: int = 0,
    *,
    is_required: bool = False,
) -> float | None:
    """Return a field's number, or None if it is empty. Refuse one out of range or too fine."""
    text = unicodedata.normalize("NFKC", visit.text(field)).strip().replace("。", ".")
    if not text and not is_required:
        return None
    found = re.fullmatch(r"[0-9]{1,9}(?:\.([0-9]{1,9}))?", text)
    if found and len((found[1] or "").rstrip("0")) <= decimals and low <= float(text) <= high:
        return float(text)
    cause = N_("Give a whole number from {low} to {high}.")
    if decimals:
        cause = N_("Give a number from {low} to {high}. Decimal places: at most {n}.")
    raise FieldError(field, cause, low=typed(low), high=typed(high), n=decimals)
