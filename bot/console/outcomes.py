"""The outcomes page, its downloads, and the patients behind each figure."""

import datetime as dt
from dataclasses import replace
from functools import partial
from urllib.parse import urlencode

from fastapi import APIRouter, Response
from starlette.datastructures import FormData

from bot.channels.web.access import Console
from bot.channels.web.long_work import apart
from bot.channels.web.visit import Place, Visit, attachment, redirect
from bot.clinic import fields
from bot.clinic.follow_up.windows import point_words
from bot.clinic.outcomes import captions, files, reading, tables
from bot.clinic.outcomes.counting import Period
from bot.clinic.outcomes.placing import DISCHARGE
from bot.clinic.outcomes.reading import Behind
from bot.clinic.outcomes.report import Choice, Series
from bot.clinic.views import overview
from bot.language import Language, Words
from bot.reports.export.formats import FORMATS

router = APIRouter(prefix="/console/outcomes")


@router.get("")
async def outcomes_page(visit: Console) -> Response:
    """Show the outcomes of the chosen period and grouping, and audit the view."""
    return await apart(partial(outcomes_shown, visit))


@router.get("/workbook")
async def workbook(visit: Console, lang: Language | None = None) -> Response:
    """Download the outcomes as a workbook, and audit it."""
    return await apart(partial(_download, visit, "xlsx", FORMATS["xlsx"].media_type, lang))


@router.get("/pdf")
async def pdf(visit: Console, lang: Language | None = None) -> Response:
    """Download the outcomes as a PDF for a meeting, and audit it."""
    return await apart(partial(_download, visit, "pdf", "application/pdf", lang))


@router.get("/patients")
async def patients_page(visit: Console, skip: Place = None) -> Response:
    """List the reader's own patients behind one figure, and audit the view."""
    return await apart(partial(_patients, visit, skip or 0))


def _asked(visit: Visit) -> Visit:
    """Return the visit with its query in place of a form, so that it is read as a form is."""
    return replace(visit, form=FormData(visit.request.query_params))


def _choice(visit: Visit) -> Choice:
    """Return the period and field that the query names. Refuse a date that cannot be read."""
    asked = _asked(visit)
    return Choice((), Period(asked.date("from"), asked.date("to")), asked.text("by").strip())


def _query(choice: Choice, **more: str) -> str:
    """Return the query string that asks for this choice again, or "" if it needs none."""
    named = {"from": choice.period.since, "to": choice.period.until, "by": choice.by, **more}
    query = urlencode({name: value for name, value in named.items() if value})
    return f"?{query}" if query else ""


def outcomes_shown(visit: Visit) -> Response:
    """Render the outcomes and audit the view, or render the form with its refusal."""
    _ = visit.words
    report = None
    with visit.attempt():
        report = reading.outcomes_report(visit.clinic, visit.clinician, _choice(visit))
    choice = report.choice if report else Choice()
    with visit.work(read_only=True) as work:
        names = [each.name for each in fields.all_fields(work)]
        today = work.now.astimezone(work.settings.zone).date()
        follow_up = None
        if not visit.clinician.is_observer:
            count = overview.clinic_overview if visit.clinician.is_admin else overview.overview
            follow_up = count(work)
    groupings = {"": _("No grouping"), fields.WARD: _("Ward")} | {name: name for name in names}
    return visit.page(
        "console/outcomes",
        report=report,
        asked=_asked(visit),
        groupings=groupings.items(),
        periods=[(name, replace(choice, period=days)) for name, days in _periods(today, _).items()],
        query=_query,
        link=None if visit.clinician.is_observer else partial(_link, choice),
        tables=tables,
        captions=captions,
        follow_up=follow_up,
    )


def _periods(today: dt.date, _: Words) -> dict[str, Period]:
    """Return the periods that take one click, by their names."""
    month = today.replace(day=1)
    month_before_ends = month - dt.timedelta(days=1)
    return {
        _("All dates"): Period(),
        _("Last month"): Period(month_before_ends.replace(day=1), month_before_ends),
        _("This month"): Period(month),
        _("This year"): Period(month.replace(month=1)),
    }


def _link(choice: Choice, series: Series, row: tables.Row, part: str) -> str:
    """Return the address of the patients behind one part of a row."""
    return "/console/outcomes/patients" + _query(
        choice,
        flow=series.instrument.id,
        score=series.score.id,
        view=series.respondent or "",
        group=row.group or "",
        point=row.time_point,
        part=part,
        item=row.item,
    )


def _download(visit: Visit, ending: str, media_type: str, language: Language | None) -> Response:
    """Return the outcomes as a file with this ending."""
    words = Words(language) if language else visit.words
    report = reading.outcomes_report(visit.clinic, visit.clinician, _choice(visit), ending)
    file = files.as_file(report, ending, visit.clinic.settings.clinic_name, words)
    headers = attachment(f"rehabot-outcomes-{report.made_on}-{words.language}.{ending}")
    return Response(file, headers=headers, media_type=media_type)


def _patients(visit: Visit, skip: int) -> Response:
    """Render a page of the patients behind the figure that the query names."""
    asked = _asked(visit)
    if not asked.text("flow"):
        return redirect("/console/outcomes")
    choice = _choice(visit)
    names = "flow", "score", "view", "group", "point", "part", "item"
    named = {name: asked.text(name) for name in names}
    behind = Behind(**named)
    found = reading.patients_behind(visit.clinic, visit.clinician, choice, behind, skip)
    next_page = skip + reading.PAGE
    return visit.page(
        "console/outcome_patients",
        found=found,
        about=_figure_words(found.series, behind, choice, visit.words),
        part=captions.part_words(found.series, behind.part, visit.words),
        signed=tables.signed,
        back=_query(choice),
        onward=_query(choice, **named, skip=str(next_page)) if next_page < found.total else "",
    )


def _figure_words(series: Series, behind: Behind, choice: Choice, _: Words) -> list[str]:
    """Name a figure by its score or item, point of view, time point and group."""
    item = captions.item_words(series.instrument.item(behind.item), _) if behind.item else ""
    when = point_words(DISCHARGE if item else behind.point, _)
    group = captions.group_words(behind.group if choice.by else None, _)
    names = captions.title_of(series, _), item, captions.view_words(series, _), when, group
    return list(filter(None, names))
