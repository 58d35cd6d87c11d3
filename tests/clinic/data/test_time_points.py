"""Paper forms that name their time point and their rater."""

import pytest
from sqlmodel import select

from bot.clinic.data.paper_forms import import_forms
from bot.clinic.results import results_where
from bot.errors import RefusedError
from bot.spreadsheets.time_points import read_time_point
from bot.store.records import Sitting, SittingScores
from tests.spreadsheets.files import upload

WRITTEN = {
    "0d": ["0d", "Baseline", "基线", "基線", "Day 0", "0 weeks"],
    "4w": ["4w", "4W", "4 weeks", "Week 4", "W4", "4-week follow-up", "第4周", "四周", "４週"],
    "90d": ["90d", "90 days", "D90", "90天", "发病后90天", "九十天"],
    "3m": [
        "3m",
        "3 months",
        "three months",
        "M3",
        "3个月",
        "出院后三个月",
        "3 months after stroke",
    ],
    "6m": ["半年"],
    "12m": ["1 year", "一年", "十二个月"],
    "admission": ["admission", "On admission", "入院", "入院时"],
    "discharge": ["Discharge", "出院", "出院時"],
}


@pytest.mark.parametrize(("stored", "cells"), WRITTEN.items())
def test_the_usual_ways_to_write_a_time_point_are_read(stored, cells):
    assert [read_time_point(cell) for cell in cells] == [stored] * len(cells)


@pytest.mark.parametrize(
    "cell", ["4", "T1", "1.5 months", "3-6 months", "-7d", "半个月", "一年半", "出院后", "3月5日"]
)
def test_what_could_mean_several_time_points_is_refused(cell):
    with pytest.raises(RefusedError, match="time point"):
        read_time_point(cell)


def load(ward, *rows, header="patient,date,time_point,pain,rater"):
    file = upload("\n".join([header, *rows]))
    return import_forms(ward.clinic, None, "pain", file), file


def test_two_forms_of_one_day_are_kept_if_their_time_points_differ(ward, patient):
    rows = ["P1,2026-01-05,入院,7,王 医生", "P1,2026-01-05,出院,7,", "P1,2026-01-06,4w,2,"]
    assert load(ward, *rows, "P1,2026-01-06,28 days,2,")[0].new == 3
    with ward.work(read_only=True) as work:
        found = [(each.time_point, each.rater) for each in results_where(work)]
        kept = work.all(select(SittingScores.scores))
    assert found == [("admission", "王 医生"), ("discharge", ""), ("4w", "")]
    assert sorted(n for each in kept for n in each.values()) == [2, 7, 7]
    assert load(ward, *rows, "P1,2026-01-06,28d,2,", "P1,2026-01-06,,2,")[0].new == 0


def test_a_time_point_that_cannot_be_read_is_refused_with_its_row(ward, patient):
    with pytest.raises(RefusedError, match=r"(?i)row 3.*'4' has no unit"):
        load(ward, "P1,2026-01-05,0d,7,", "P1,2026-01-06,4,2,")
    assert not ward.rows(Sitting)


def test_time_points_under_another_heading_are_warned_of(ward, patient):
    _imported, file = load(ward, "P1,2026-01-05,入院,7", header="patient,date,阶段,pain")
    assert "阶段 seems to hold time points" in " ".join(map(str, file.understood.warnings))
