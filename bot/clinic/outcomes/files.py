"""Writes outcomes as JSON, as a workbook, and as a PDF for a meeting."""

import io
import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from typing import NamedTuple

from bot.clinic.follow_up.windows import point_words
from bot.clinic.outcomes import captions, tables
from bot.clinic.outcomes.report import FEWEST_FOR_OBSERVER, Change, Point, Report, Series
from bot.clinic.outcomes.tables import Table
from bot.instruments.describe import RESPONDENTS
from bot.language import Words
from bot.message import width
from bot.reports.export.columns import Cell
from bot.reports.export.csv_file import one_line
from bot.reports.export.xlsx_file import add_sheet
from bot.reports.pdf.rendering import typeset

_ROWS_IN_PDF = 72  # about two pages, where a table's title and notes count as rows too
_ROWS_AROUND_TABLE = 3


def as_file(report: Report, ending: str, clinic_name: str, _: Words) -> bytes:
    """Return the report as the kind of file that has this ending: xlsx, pdf or json."""
    if ending == "json":
        return f"{as_json(report)}\n".encode()
    return _as_pdf(report, clinic_name, _) if ending == "pdf" else _as_workbook(report, _)


def as_json(report: Report) -> str:
    """Return an object for each score, point of view, group and time point that has a result."""
    objects = [
        {
            "score": series.score.id,
            "respondent": series.respondent,
            "group": point.group,
            "time_point": point.time_point,
            "n": point.n,
            "missing": point.missing,
            "mean": point.mean,
            "sd": point.sd,
            "median": point.median,
            "counts": point.counts,
            "change": asdict(point.change) if point.change else None,
        }
        for series in report.series
        for point in series.points
        if point.n
    ]
    return json.dumps(objects, ensure_ascii=False, indent=2)


def _as_workbook(report: Report, _: Words) -> bytes:
    """Return a workbook of the scores, the bands and grades, the items, and the notes."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)

    def add(name: str, headings: list[str], rows: list[list[Cell]]) -> None:
        """Add a sheet if it has rows, with each column as wide as its longest text."""
        lined = [[one_line(e) if isinstance(e, str) else e for e in row] for row in rows]
        table: list[Sequence[Cell]] = [headings, *lined]
        widths = {
            heading: 3 + max(width(str(row[n])) for row in table if n < len(row))
            for n, heading in enumerate(headings)
        }
        if rows:
            add_sheet(book, name, widths, lined)

    whose = [_("Score"), _("Answered by"), _("Group")]
    ways = [_("With both scores"), _("Mean change"), _("Better"), _("Same"), _("Worse")]
    headings = [*whose, _("Time point"), _("Number due"), _("Answered"), _("Missing")]
    headings += [_("Answered late"), _("Mean"), _("SD"), _("Median")]
    headings += [_("Lower quartile"), _("Upper quartile"), _("Grades 0–2"), *ways]
    headings += [_("Began at 10 or more"), _("Response"), _("Remission"), _("Remark")]
    points = [(series, point) for series in report.series for point in series.points]
    add(_("Scores"), headings, [_score_row(series, point, _) for series, point in points])
    headings = [*whose, _("Time point"), _("Band or grade"), _("Patients"), _("Answered"), "%"]
    rows = [row for series, point in points for row in _count_rows(series, point, _)]
    add(_("Bands and grades"), headings, rows)
    headings = [*whose, _("Item"), _("At admission"), _("At discharge"), *ways]
    add(_("By item"), headings, [row for each in report.series for row in _item_rows(each, _)])
    notes = {_("Score"): 36, _("Remark"): 100}
    add_sheet(book, _("How to read it"), notes, _note_rows(report, _), wraps=True)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _whose(series: Series, group: str | None, _: Words) -> list[Cell]:
    """Return the cells that begin a row: its score, point of view and group."""
    who = _(RESPONDENTS[series.respondent]) if series.respondent else ""
    return [captions.title_of(series, _), who, captions.group_words(group, _)]


def _change_cells(change: Change | None) -> list[Cell]:
    """Return a paired change's n, mean, better, same and worse, all empty if there is none."""
    if change is None:
        return [None] * 5
    return [change.n, change.mean, change.better, change.same, change.worse]


def _score_row(series: Series, point: Point, _: Words) -> list[Cell]:
    """Return all the numbers of one group at one time point."""
    row = [*_whose(series, point.group, _), point_words(point.time_point, _)]
    row += [point.due, point.n, point.missing, point.late, point.mean, point.sd, point.median]
    row += point.quartiles or (None, None)
    row.append(point.independent if series.is_rankin and point.counts else None)
    row += _change_cells(point.change)
    response = point.response
    row += (response.n, response.responded, response.remitted) if response else (None, None, None)
    if point.is_hidden or point.is_change_hidden or point.is_response_hidden:
        row.append(_("No scores are shown for fewer than {n} patients.", n=FEWEST_FOR_OBSERVER))
    return row


def _count_rows(series: Series, point: Point, _: Words) -> Iterator[list[Cell]]:
    """Yield the number and share of one group in each band or grade."""
    start = [*_whose(series, point.group, _), point_words(point.time_point, _)]
    for name, n in point.counts.items() if point.n else ():
        share = round(100 * n / point.n, 1)
        yield [*start, captions.category_words(series, name, _), n, point.n, share]


def _item_rows(series: Series, _: Words) -> Iterator[list[Cell]]:
    """Yield each item's means at admission and at discharge, and its change."""
    for each in series.items:
        means: list[Cell] = [
            captions.item_words(each.item, _),
            each.at_admission,
            each.at_discharge,
        ]
        yield [*_whose(series, each.group, _), *means, *_change_cells(each.change)]


def _note_rows(report: Report, _: Words) -> Iterator[list[Cell]]:
    """Yield what the workbook covers, and the rules behind each score."""
    made = _("Figures as of {day}", day=_.date(report.made_on))
    for note in (captions.scope_words(report, _), made, *captions.report_notes(report, _)):
        yield ["", one_line(note)]
    for series in report.series:
        notes = [captions.scale_words(series, _), *captions.series_notes(series, _)]
        yield [one_line(captions.title_of(series, _)), "\n".join(notes)]


class _Section(NamedTuple):
    """One table of the PDF."""

    series: Series
    table: Table
    is_by_item: bool = False


def _as_pdf(report: Report, clinic_name: str, _: Words) -> bytes:
    """Return a page or two of the headline scores, with as much detail as fits."""
    sections = [_typeset_as(each, _) for each in _sections(report, _)]
    document = {
        "language": _.language,
        "title": _("Outcomes"),
        "clinic": clinic_name,
        "scope": captions.scope_words(report, _),
        "made": _("Figures as of {day}", day=_.date(report.made_on)),
        "page": _("Page {n} of {all}", n="{n}", all="{all}"),
        "nothing": "" if sections else _(captions.NOTHING),
        "sections": sections,
        "notes": [
            *captions.report_notes(report, _),
            _("The workbook has every score, time point and item."),
        ],
    }
    return typeset(document, "outcomes")


def _typeset_as(section: _Section, _: Words) -> dict[str, object]:
    """Return a section as the data that outcomes.typ lays out."""
    series, table, is_by_item = section
    return {
        "title": captions.title_of(series, _),
        "about": _("By item") if is_by_item else captions.scale_words(series, _),
        "notes": [_(captions.ITEMS_NOTE)] if is_by_item else captions.series_notes(series, _),
        "headings": table.headings,
        "rows": [asdict(row) | {"group": captions.group_words(row.group, _)} for row in table.rows],
    }


def _sections(report: Report, _: Words) -> list[_Section]:
    """Choose the PDF's tables.

    If the leading scores have too many rows, time points go: all but the first and the key one,
    and then the first too. Their items, and then the other headline scores, take any room left.
    """
    leading = tables.leading(report)
    whole = [_Section(each, tables.main_table(each, _)) for each in leading]
    both = [_only(each, each.series.first_point) for each in whole]
    shortest = [_only(each) for each in whole]
    sections = next((each for each in (whole, both) if _size(each) <= _ROWS_IN_PDF), shortest)
    further = [_Section(e, tables.items_table(e, _), is_by_item=True) for e in leading if e.items]
    further += [
        _only(_Section(each, tables.main_table(each, _)), each.first_point)
        for each in report.series
        if each.is_headline and each not in leading
    ]
    for section in further:
        if _size([*sections, section]) <= _ROWS_IN_PDF:
            sections.append(section)
    return sections


def _only(section: _Section, *time_points: str) -> _Section:
    """Return a section with only the rows of its key time point, and of these others."""
    kept = {tables.key_point(section.series), *time_points}
    rows = [row for row in section.table.rows if row.time_point in kept]
    return section._replace(table=replace(section.table, rows=rows))


def _size(sections: list[_Section]) -> int:
    """Return the length of these sections in rows, with what stands around each table."""
    return sum(len(each.table.rows) + _ROWS_AROUND_TABLE for each in sections)
