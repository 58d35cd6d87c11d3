"""An instrument's questions as the fields of one page, and those fields read back as answers."""

import unicodedata
from dataclasses import dataclass, field
from string import ascii_uppercase

from markupsafe import Markup

from bot.channels.web.chat.browser_turns import gravest_part
from bot.channels.web.visit import Visit
from bot.clinic.interviews.entry import Entered
from bot.conversation.asking import Asking
from bot.conversation.reading.written import read_written
from bot.conversation.state import Form
from bot.errors import RefusedError
from bot.instruments.describe import OTHER_REASON, Describer
from bot.instruments.item import DIRECT, NONE_TICKED, NOT_ASSESSED, SKIPPED, Respondent
from bot.instruments.kinds.base import Question, ticked
from bot.instruments.kinds.text import text_in
from bot.instruments.route import item_values, route
from bot.instruments.scoring import rated_values, score_form
from bot.language import N_, Words
from bot.message import rich
from bot.reports.result_words import figure

_SKIP_KEY = "-"
_MAX_REASON = 500
_REPLIES = {"yes": ("1", N_("Yes")), "no": ("2", N_("No")), "unsure": ("3", N_("Not sure"))}
_SAFETY = {"safe_now": ("yes", "no", "unsure"), "has_company": ("yes", "no")}


@dataclass(frozen=True)
class Choice:
    """One option of a field."""

    code: str
    key: str  # printed beside it, and typed to choose it
    label: str = ""


@dataclass
class Field:
    """One question as the entry page shows it."""

    name: str
    ask: str
    choices: list[Choice]
    chosen: list[str]
    heading: str = ""
    legend: list[str] = field(default_factory=list)
    takes_ticks: bool = False
    takes_number: bool = False  # or anything else that is typed, so that the box comes first
    box: str = ""  # the label of a box to type in, if it has one
    typed: str = ""
    step: str = ""
    fault: str = ""  # why what was typed is no answer


def fields_of(visit: Visit, form: Entered, who: Respondent) -> list[Field]:
    """Return a field for each question that the answers so far lead to."""
    describe = Describer(form.instrument, visit.words, who)
    asked = route(form.instrument, form.answers, who)
    return [_field(visit, form, question, describe) for question in asked]


def safety_fields(form: Entered, who: Respondent, _: Words) -> list[Field]:
    """Return the fields that ask whether the patient is safe, and has someone with them."""
    asks = [_.html("Are you **safe right now**?"), _.html("Is **someone with you**?")]
    if who in ("caregiver", "clinician"):
        asks = [
            _.html("Is the patient **safe right now**?"),
            _.html("Is **someone with** the patient?"),
        ]
    return [
        Field(
            _name(form, f"safety-{question}"),
            ask,
            [*(Choice(each, _REPLIES[each][0], _(_REPLIES[each][1])) for each in codes), _skip(_)],
            [form.safety[question]] if question in form.safety else [],
        )
        for (question, codes), ask in zip(_SAFETY.items(), asks, strict=True)
    ]


def read_fields(visit: Visit, form: Entered, who: Respondent) -> None:
    """Copy the answers that were sent into `form`, following the branches that they open.

    A question that the page lacked keeps its stored answer, and answers on branches that are no
    longer reached are dropped. Replies to the safety questions are copied too.
    """
    describe = Describer(form.instrument, visit.words, who)
    stored = form.answers
    form.answers = {}
    form.typed = {}
    form.refused = {}
    seen: set[str] = set()
    while new := [q for q in route(form.instrument, form.answers, who) if q.key not in seen]:
        for question in new:
            seen.add(question.key)
            name = _name(form, question.key)
            # An option cannot be unchosen, so a page that lacks it is older than what is stored.
            is_sent = question.takes_ticks or name in visit.form or f"{name}:typed" in visit.form
            code = _read(visit, form, question, describe) if is_sent else stored.get(question.key)
            if code:
                form.answers[question.key] = code
    sent = {question: visit.text(_name(form, f"safety-{question}")) for question in _SAFETY}
    form.safety |= {key: code for key, code in sent.items() if code in (*_SAFETY[key], SKIPPED)}


def running_total(form: Entered, _: Words) -> str:
    """Return the headline score as text, or the sum so far if it is incomplete, or else ""."""
    instrument = form.instrument
    values = item_values(form.instrument, form.answers)
    for scored in score_form(instrument, values):
        if scored.score is not instrument.headline or not scored.rated:
            continue
        if scored.value is None and scored.score.rule == "grade":
            continue  # its answers are not points to add up
        if scored.value is None:
            rated = rated_values(instrument, values)
            return _("Sum so far: {n}", n=round(sum(rated[each] for each in scored.rated), 3))
        total = f"{figure(scored, scored.value, _)}/{_.number(scored.scale[1])}"
        return f"{total} {scored.band.label.to(_.language)}" if scored.band else total
    return ""


def _name(form: Entered, key: str) -> str:
    """Return the name of a question's HTML field."""
    return f"{form.instrument.id}:{key}"


def _skip(_: Words) -> Choice:
    """Return the choice that skips a question."""
    return Choice(SKIPPED, _SKIP_KEY, _("Skip"))


def _choices(question: Question, describe: Describer) -> list[Choice]:
    """Return a question's choices, each with the key that selects it.

    A number stands for itself, as on the form. Anything else has a letter.
    """
    part = question.part
    _ = describe.words
    others = Asking(question, Form(), describe).expected.choices
    found = [Choice(e.code, str(e.value), describe.label(e.label)) for e in question.options]
    if question.step == "rating":
        found = [Choice(str(n), str(n)) for n in part.figures]
    elif any(each.code == DIRECT for each in others):
        found = [Choice(f"={n}", str(n)) for n in part.figures]
    if question.takes_ticks:
        found = [Choice(NONE_TICKED, "0", _("None of these"))]
    known = {DIRECT, *(each.code for each in found)}
    letters = iter(ascii_uppercase)
    for each in others:
        if each.code not in known:
            key = each.key if each.key and each.key.isdigit() else next(letters, "")
            label = describe.entries(question).get(each.code) or each.labels[0]
            found.append(Choice(each.code, key, label))
    return [*found, _skip(_)]


def _field(visit: Visit, form: Entered, question: Question, describe: Describer) -> Field:
    """Build a question's field, filled in with its present answer."""
    _ = describe.words
    part = question.part
    code = form.answers.get(question.key, "")
    name = _name(form, question.key)
    is_number = question.step == "number"
    trail = " › ".join(describe.label(each.name) for each in question.trail)
    found = Field(
        name,
        Markup(" · ").join(Asking(question, Form(), describe).wording.splitlines()),
        _choices(question, describe),
        (ticked(code) if question.takes_ticks else []) or ([code] if code else []),
        f"{question.item.icf or ''} {trail}".strip(),
        takes_ticks=question.takes_ticks,
        takes_number=is_number or question.is_written,
        step=question.step,
    )
    ends = ((part.min, part.low), (part.max, part.high))
    found.legend = [f"{n} = {describe.label(text)}" for n, text in ends if text]
    found.legend += rich(describe.text(part.legend)).splitlines() if part.legend else []
    if any(choice.code.startswith("=") for choice in found.choices):
        found.legend.append(_("A typed number is taken as the final score."))
    if question.key in form.refused:
        found.fault = _.refusal(form.refused[question.key][1])
    if found.takes_number:
        found.box = Asking(question, Form(), describe).typing_hint
    elif question.takes_reason:
        found.box = _("Another reason")
        found.legend = []
    found.typed = visit.text(f"{name}:typed") or _kept_text(form, question)
    return found


def _kept_text(form: Entered, question: Question) -> str:
    """Return what a question's box holds of its present answer: a number, a text or a reason."""
    code = form.answers.get(question.key, "")
    if question.is_written and code not in (SKIPPED, NOT_ASSESSED):
        return text_in(code) or code
    if question.step == "number" and code.isdigit():
        return code
    return form.typed.get(question.key, "")


def _read(visit: Visit, form: Entered, question: Question, describe: Describer) -> str | None:
    """Return the answer code sent for a question, or None if it is missing or not valid.

    A reason that was typed is also stored in `form.typed`. A measure, date or text that cannot be
    read goes into `form.refused`.
    """
    name = _name(form, question.key)
    part = question.part
    typed = visit.text(f"{name}:typed").strip()
    if typed and question.step == "number":
        digits = unicodedata.normalize("NFKC", typed)
        is_whole = digits.isascii() and digits.isdigit() and len(digits) < 9
        return str(int(digits)) if is_whole and part.min <= int(digits) <= part.max else None
    if typed and question.is_written:
        reading = read_written(typed, part, None)
        if reading.outcome == "answer":
            return reading.code
        unsure = RefusedError(N_("Please type just the answer, with nothing else."))
        form.refused[question.key] = (gravest_part(visit.clinic, typed), reading.reason or unsure)
        return None
    if typed and question.takes_reason:
        if len(typed) > _MAX_REASON:
            return None
        form.typed[question.key] = typed
        return OTHER_REASON
    return _chosen(visit.texts(name), question, describe)


def _chosen(sent: list[str], question: Question, describe: Describer) -> str | None:
    """Return the code of the one choice that was sent, or of a checklist's ticks, or else None."""
    if not sent:
        return None
    codes = [each.code for each in _choices(question, describe) if each.code in sent]
    if question.takes_ticks and codes and set(codes) <= describe.entries(question).keys():
        return ",".join(codes)
    return codes[0] if len(codes) == 1 else None
