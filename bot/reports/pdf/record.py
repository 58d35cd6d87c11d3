"""A patient's PDF for the medical record. `record.typ` lays it out."""

import datetime as dt
import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup, escape

from bot.instruments.describe import RESPONDENTS
from bot.instruments.item import Item
from bot.language import Words
from bot.message import bold, is_visible_text, lines, plain, shorten
from bot.reports.concerns import Concern, Remark, from_whom
from bot.reports.pdf.charts import SERIES, profile_of, scored_results, sheet_of, trend_of
from bot.reports.pdf.rendering import picture_of, typeset
from bot.reports.profile import has_profile
from bot.reports.result import ORIGINS, Result, compare, is_comparable, is_rescaled
from bot.reports.result_words import (
    RESCALED,
    answered_by,
    change_words,
    figure,
    reading_lines,
    score_words,
    unanswered_warnings,
    wording_note,
    worst_words,
)
from bot.reports.rules import rule_words, sentences

_ON_PAGE_ONE = 4  # alerts; the rest follow the answers
_EMOJI = re.compile("[\u2600-\u27bf\U0001f000-\U0001faff]")

Runs = list[tuple[str, bool]]  # stretches of text, each bold or not


@dataclass(frozen=True)
class Followed:
    """An alert, and what became of it."""

    concern: Concern
    sitting: int | None
    acknowledged_at: dt.datetime | None
    closed_at: dt.datetime | None
    closing_note: str | None


@dataclass(frozen=True)
class History:
    """All that a patient's PDF is made from."""

    patient: str
    clinician: str
    made_at: dt.datetime
    zone: dt.tzinfo
    results: list[Result]  # oldest first, as are the others
    alerts: list[Followed]
    remarks: list[Remark]
    clinic: tuple[str, ...] = ()  # its name and number
    details: tuple[tuple[str, str], ...] = ()  # of the patient, each under its heading

    def latest(self) -> list[Result]:
        """Return the last completed result of each flow from each kind of respondent.

        Each is followed by the newest unfinished result after it, if there is one. An unfinished
        result stands alone if none was completed.
        """
        found: dict[tuple[str, str], list[Result]] = {}
        for result in self.results:
            key = (result.instrument.id, result.series)
            kept = found.get(key, [])
            sent = [each for each in kept if each.status == "completed"]
            found[key] = [result] if result.status == "completed" else [*sent, result]
        flows = [flow for flow, _series in found]
        ordered = sorted(found, key=lambda key: flows.index(key[0]))
        return [result for key in ordered for result in found[key]]

    def of_flow(self, result: Result) -> list[Result]:
        """Return all of the patient's results of this result's flow, itself included."""
        return [each for each in self.results if each.instrument.id == result.instrument.id]

    def before(self, result: Result) -> list[Result]:
        """Return the earlier results of the same flow, oldest first."""
        earlier = self.of_flow(result)
        return earlier[: [each.id for each in earlier].index(result.id)]

    def day(self, result: Result, _: Words) -> str:
        """Return the result's local date, written for the reader."""
        return _.date(result.at.astimezone(self.zone).date())


def record_pdf(history: History, _: Words) -> bytes:
    """Make a patient's PDF for the medical record."""
    latest = history.latest()
    offset = history.made_at.astimezone(history.zone).isoformat()[-6:]
    when = f"{_.moment(history.made_at, history.zone)} (UTC{offset})"
    made = _("Clinician: {name} · Created {time}", name=history.clinician, time=when)
    return typeset(
        {
            "language": _.language,
            "title": _("Rehabilitation follow-up report"),
            "patient": _runs(history.patient),
            "clinic": _runs(" · ".join(history.clinic)) if history.clinic else None,
            "details": [
                _runs(_.html("{name}: {value}", name=name, value=bold(value)))
                for name, value in history.details
            ],
            "made": _runs(made),
            "signature": [_("Clinician’s signature"), _("Date")],
            "headings": {"alerts": _("Alerts"), "scores": _("Latest scores")},
            "no_alert": _("No urgent alert is open."),
            "footer": _("Rehabot · Questionnaire results, not a diagnosis"),
            "page": _("Page {n} of {all}", n="{n}", all="{all}"),
            "pressing": _front_page_alerts(history, latest, _),
            "summary": [
                _summary(history, each, _) for each in latest if each.headline or each.readings
            ],
            "nothing": None if latest else _("No results yet."),
            "trends": _trends(history, latest, _),
            "earlier": _("Earlier results"),
            "trends_alt": _("Trends"),
            "forms": _noted_once([_form(history, result, _) for result in latest]),
            "lists": _lists(history, _),
        }
    )


def _runs(text: str) -> Runs:
    """Split markup into stretches of plain text, each paired with whether it is bold.

    An emoji, which the font lacks, is replaced by its name. Invisible characters are dropped.
    """
    runs = []
    for n, part in enumerate(re.split("</?b>", str(escape(text)).replace("⚠️ ", ""))):
        words = _EMOJI.sub(lambda m: f"[{unicodedata.name(m[0], '?').lower()}]", part)
        kept = (c for c in plain(Markup(words)) if c == "\n" or is_visible_text(c) or c.isspace())
        runs.append((re.sub(r"[^\S\n]", " ", "".join(kept)).replace("\ufe0f", ""), n % 2 == 1))
    return runs


def _front_page_alerts(history: History, latest: list[Result], _: Words) -> list[Runs]:
    """Return the lines for the alerts on the PDF's first page, urgent ones first.

    They are the alerts of the `latest` results, and every open alert that is not a routine flag.
    Past `_ON_PAGE_ONE` alerts, a last line says how many more there are.
    """
    shown = {result.id for result in latest}
    alerts = [
        alert
        for alert in reversed(history.alerts)
        if alert.sitting in shown or (alert.concern.kind != "flag" and not alert.closed_at)
    ]
    alerts.sort(key=lambda alert: (not alert.concern.is_urgent, alert.closed_at is not None))
    said: list[str] = []
    for alert in alerts[:_ON_PAGE_ONE]:
        title = alert.concern.title(_)
        title = _("URGENT: {title}", title=title) if alert.concern.is_urgent else title
        when = _.moment(alert.concern.raised_at, history.zone)
        parts = [bold(title), alert.concern.answer(_), when, _outcome(alert, history, _)]
        if alert.concern.is_of_an_error:
            doubt = _("Its result was marked as entered in error. Check whose answer it was.")
            parts.append(bold(doubt))
        said.append(Markup(" · ").join(filter(None, parts)))
    if more := alerts[_ON_PAGE_ONE:]:
        said.append(_("And {n} more, listed after the answers.", n=len(more)))
    return [_runs(line) for line in said]


def _outcome(alert: Followed, history: History, _: Words) -> str:
    """Say when an alert was closed, or else when it was acknowledged.

    If it was neither, return "Not yet acknowledged" for an urgent alert, and "" for any other.
    """
    if alert.closed_at:
        return _("Closed {time}", time=_.moment(alert.closed_at, history.zone))
    if alert.acknowledged_at:
        return _("Acknowledged {time}", time=_.moment(alert.acknowledged_at, history.zone))
    return _("Not yet acknowledged") if alert.concern.is_urgent else ""


def _name(result: Result, _: Words) -> str:
    """Return the name of the result's instrument, marked "(not sent)" if it is unfinished."""
    name = result.describer(_).label(result.name)
    return name if result.status == "completed" else _("{name} (not sent)", name=name)


def _scores(result: Result, _: Words) -> list[str]:
    """Return a line for each of the result's scores, the headline first."""
    return [
        _.html(
            "{name}: {value}",
            name=result.describer(_).label(scored.score.name),
            value=score_words(result, scored, _),
        )
        for scored in sorted(result.scores, key=lambda each: each is not result.headline)
    ]


def _summary(history: History, result: Result, _: Words) -> dict[str, Any]:
    """Return a result's row under "Latest scores" in the PDF.

    It has the name, who answered and when, the headline score and its change, any measures, dates,
    texts and several choices, and the worst items.
    """
    given = [_(SERIES[result.series]), history.day(result, _)]
    # The whole of a long text is among the answers.
    readings = " · ".join(shorten(" ".join(line.split()), 80) for line in reading_lines(result, _))
    said = [_headline_words(history, result, _), readings, *unanswered_warnings(result, _)]
    return {
        "name": _name(result, _),
        "given": " · ".join(given + [_(ORIGINS[result.origin])] * (result.origin != "chat")),
        "said": _runs(lines(said)),
        "worst": worst_words(result, _) if result.headline else None,
    }


def _headline_words(history: History, result: Result, _: Words) -> Markup | None:
    """Return a result's headline score and its change, or None if it has no score."""
    headline = result.headline
    if headline is None:
        return None
    change = compare(result, history.before(result))
    # A sum of rated items means nothing without their count.
    said = _scores(result, _)[: 2 if headline.score.missing == "rated" else 1]
    said = said if len(result.scores) > 1 else [score_words(result, headline, _)]
    if len(result.items) == 1 and headline.value is None:
        said = [result.describer(_).item(result.items[0], result.answers)]
    said += [change_words(change, _, history.zone)] if change else []
    said += [_(RESCALED)] if is_rescaled(result, history.before(result)) else []
    return Markup(" · ").join(said)


def _trends(history: History, latest: list[Result], _: Words) -> str | None:
    """Draw the headline scores' trends as SVG. Return None if none has two points."""
    headlines = {each.instrument.id: (each, each.instrument.headline) for each in latest}
    found = (
        trend_of(history.of_flow(result), score.id, _, history.zone)
        for result, score in headlines.values()
        if score
    )
    trends = [trend for trend in found if trend and trend.is_worth_drawing]
    sheet = sheet_of(trends, _, columns=3 if len(trends) > 4 else 2 if len(trends) > 1 else 1)
    return picture_of(sheet, "svg").decode() if trends else None


def _form(history: History, result: Result, _: Words) -> dict[str, Any]:
    """Return one result's section of the PDF.

    It has the scores, every answer, footnotes, earlier scores, and any ICF profile, drawn as SVG.
    """
    instrument = result.instrument
    describe = result.describer(_)
    given = answered_by(result, _, history.zone)
    recall = describe.label(instrument.recall) if instrument.recall else ""
    rules = [
        _("{name}: {value}", name=describe.label(each.name), value=rule_words(instrument, each, _))
        for each in instrument.scores
    ]
    wording = _("{wording}, version {n}.", wording=wording_note([result], _), n=instrument.version)
    profile = None
    if has_profile(result) and result.status == "completed":
        sent = [each for each in history.before(result) if each.status == "completed"]
        profile = picture_of(profile_of([*sent, result], _, history.zone), "svg").decode()
    return {
        "name": _name(result, _),
        "given": " · ".join(filter(None, [given, "" if recall.endswith(("?", "？")) else recall])),
        "footnotes": [*filter(None, [sentences(rules, _)]), wording],
        "scores": [_runs(line) for line in _scores(result, _)],
        "rows": [_answer(result, item, _) for item in result.items],
        "earlier": _earlier(history, result, _),
        "profile": profile,
    }


def _noted_once(forms: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Number the forms' footnotes in place, and return the forms.

    A footnote keeps its words only where it first appears. Later forms have only its number.
    """
    numbers: dict[str, int] = {}
    for form in forms:
        notes = []
        for words in form["footnotes"]:
            is_new = words not in numbers
            number = numbers.setdefault(words, len(numbers) + 1)
            notes.append({"number": number, "words": words if is_new else None})
        form["footnotes"] = notes
    return forms


def _answer(result: Result, item: Item, _: Words) -> list[Runs]:
    """Return an item's row in the PDF: its number or ICF code, its name and its answer."""
    describe = result.describer(_)
    numbered = result.instrument.scored_items
    number = item.icf or (str(numbered.index(item) + 1) if item in numbered else "")
    answer = describe.item(item, result.answers)
    if result.source(item) != result.respondent:
        answer += " · " + _("Answered by {who}", who=_(RESPONDENTS[result.source(item)]))
    return [_runs(number), _runs(describe.label(item.name)), _runs(answer)]


def _earlier(history: History, result: Result, _: Words) -> list[str]:
    """Return "date: score" for each earlier headline score from the same kind of respondent.

    Brackets after a score say what to allow for, such as prorating or another version.
    """
    score = result.instrument.headline
    alike = [each for each in history.before(result) if each.series == result.series]
    said = []
    for each, scored in scored_results(alike, score.id if score else ""):
        marks = [_("Prorated")] * scored.prorated + [_(ORIGINS[each.origin])] * (
            each.origin != "chat"
        )
        if scored.score.missing == "rated":
            marks.append(_("{n} rated", n=len(scored.rated)))
        if each.instrument.version != result.instrument.version:
            marks.append(_("version {n}", n=each.instrument.version))
        elif not is_comparable(result, each):
            marks.append(_("other options or scoring"))
        value = figure(scored, scored.value or 0, _) + (f" ({_.join(marks)})" if marks else "")
        said.append(_("{name}: {value}", name=history.day(each, _), value=value))
    return said


def _lists(history: History, _: Words) -> list[dict[str, Any]]:
    """Return the PDF's last two sections, all alerts and all notes, each newest first.

    A section that would be empty is left out.
    """

    def entry(alert: Followed) -> list[str]:
        """Return an alert's two cells: who raised it and when, then its details and outcome."""
        concern = alert.concern
        told = [bold(concern.title(_)), *concern.details(_), _outcome(alert, history, _)]
        sender = from_whom(_, concern.respondent, concern.raised_at, history.zone)
        return [sender, lines([*told, alert.closing_note])]

    notes = [
        [from_whom(_, note.respondent, note.at, history.zone, note.sender), note.words(_)]
        for note in history.remarks
    ]
    lists = {_("Alerts"): list(map(entry, history.alerts)), _("In their own words"): notes}
    return [
        {"heading": heading, "rows": [list(map(_runs, row)) for row in reversed(rows)]}
        for heading, rows in lists.items()
        if rows
    ]
