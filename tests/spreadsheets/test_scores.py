import csv
import io
from pathlib import Path

import pytest

from bot.errors import RefusedError
from bot.spreadsheets.upload import MAX_FAULTS, FaultsError
from bot.spreadsheets.writing import as_csv
from tests.command import rehabot
from tests.shared import shared_file
from tests.spreadsheets.files import LIBRARY, PHQ9, scored

TWELVE = "0,1,2,3,0,1,2,3,0"


def form(flow, usual, *, without=(), **cells):
    items = [i for each in LIBRARY.instruments([flow]) for i in each.scored_items]
    row = {item.id: usual for item in items if item.id not in without} | cells
    return f"{','.join(row)}\n{','.join(map(str, row.values()))}\n"


def test_the_command_prints_the_columns_then_the_scores_and_makes_no_database():
    table = f"id,{PHQ9}\n007,{TWELVE}\n=cmd,1,1,,1,1,1,1,1,2\nP3,3,3,,,,1,1,1,\nTotal,4,5\n"
    Path("forms.csv").write_text(table, encoding="utf-16")
    done = rehabot("score", "phq9", "forms.csv")
    assert done.stdout.splitlines() == [
        f"id,{PHQ9},phq9_total,phq9_band,score_notes",
        f"007,{TWELVE},12,moderate,",
        "'=cmd,1,1,,1,1,1,1,1,2,10,moderate,phq9_9 positive; phq9_total prorated from 8 answers",
        "P3,3,3,,,,1,1,1,,,,phq9_9 unanswered; phq9_total between 9 and 21",
    ]
    assert "row 5" in done.stderr
    assert not Path("data").exists()


def test_the_command_prints_nothing_if_a_row_is_refused_and_a_line_for_each_fault():
    done = rehabot("score", "pain", "-", stdin="pain\n3\n11\n2.5\n", check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert [line[:27] for line in done.stderr.splitlines()] == [
        "rehabot: Row 3, column pain",
        "rehabot: Row 4, column pain",
    ]


def test_every_published_form_gets_its_published_total():
    rows = scored("phq9", shared_file("data/phq9-published-totals.csv").read_bytes())
    assert len(rows) == 2028
    assert [row["phq9_total"] for row in rows] == [row["published_total"] for row in rows]


@pytest.mark.parametrize("pattern", ["PHQ9_{}", "Q{}", "{}", "第{}题", "PHQ-9 {}", "PHQ{}", "Q0{}"])
def test_an_item_is_known_by_its_number_in_any_column_order(pattern):
    header = ",".join(pattern.format(n) for n in range(9, 0, -1))
    (row,) = scored("phq9", f"{header}\n2,0,0,0,0,0,0,0,1")
    assert (row["phq9_total"], row["score_notes"]) == ("3", "phq9_9 positive")


@pytest.mark.parametrize("language", ["en", "zh", "zh-hant"])
def test_an_item_is_known_by_its_name(language):
    header = ",".join(item.name.to(language) for item in LIBRARY.instrument("phq9").items)
    assert scored("phq9", f"{header}\n{TWELVE}")[0]["phq9_total"] == "12"


@pytest.mark.parametrize(
    "cell",
    [
        *("2", "2.0", '"2,00"', "２", " 2 ", "2分", "2E+00", "more than HALF the days"),
        *("超过一半的天数", "一半以上時間", "2 More than half the days", "超过一半的天数（2分）"),
    ],
)
def test_a_value_is_a_figure_or_a_label(cell):
    assert scored("phq9", form("phq9", 0, phq9_4=cell))[0]["phq9_total"] == "2"


@pytest.mark.parametrize("cell", ["4", "-1", "1.5", "1-2", "often", "2 Several days", "#N/A"])
def test_any_other_value_is_refused_by_row_and_column(cell):
    with pytest.raises(RefusedError, match=f"Row 2, column phq9_4: .*'{cell}'"):
        scored("phq9", form("phq9", 0, phq9_4=cell))


def test_a_missing_column_is_refused_and_a_total_does_not_stand_in_for_item_9():
    for extra in ({}, {"PHQ-9": 2}):
        with pytest.raises(RefusedError, match="no column for phq9_9"):
            scored("phq9", form("phq9", 0, without=["phq9_9"], **extra))
    assert scored("phq9", form("phq9", 1, **{"PHQ-9": 27}))[0]["phq9_total"] == "9"


def test_many_faults_are_listed_up_to_a_limit():
    with pytest.raises(FaultsError) as refused:
        scored("pain", "pain\n" + "11\n" * 100)
    assert len(refused.value.faults) == MAX_FAULTS + 1


def test_a_battery_gets_every_score_with_means_to_two_decimals():
    (row,) = scored("full", form("full", 3, fss_1=4, lf_1="", pain="No pain", sleep="NA"))
    assert (row["fss_sum"], row["fss_mean"], row["ssqol_mean"]) == ("28", "3.11", "3.00")
    assert (row["pain_band"], row["sleep_score"], row["lf_total"]) == ("none", "", "")
    assert row["score_notes"] == "phq9_9 positive; lf_total between 72 and 76"


def test_a_bare_number_names_no_item_of_a_battery():
    with pytest.raises(RefusedError, match="no column for emotion"):
        scored("checkin", "睡眠,疼痛评分,Q1\n1,2,3")


def test_icf17_takes_walking_or_wheelchair_but_not_both():
    for walker in ({"without": ["icf17_d465"]}, {"icf17_d465": ""}, {"icf17_d465": "NA"}):
        (row,) = scored("icf17", form("icf17", 2, icf17_b130="N/A", **walker))
        assert (row["icf17_sum"], row["icf17_rated"]) == ("30", "15")
    with pytest.raises(RefusedError, match=r"column icf17_d465: .* icf17_d450"):
        scored("icf17", form("icf17", 2))
    with pytest.raises(RefusedError, match=r"column icf17_d450: .* icf17_mobility"):
        scored("icf17", form("icf17", 2, icf17_d465="", icf17_mobility=0))
    with pytest.raises(RefusedError, match="no column for icf17_d450, icf17_d465"):
        scored("icf17", form("icf17", 2, without=["icf17_d450", "icf17_d465"]))


def test_icf30_takes_qualifiers_and_never_sums_8_or_9():
    (row,) = scored("icf30", form("icf30", 1, icf30_b130=8, icf30_d850="不适用", icf30_b134=4))
    assert (row["icf30_sum"], row["icf30_rated"]) == ("31", "28")
    with pytest.raises(RefusedError, match="Use 0-4, 8, 9"):
        scored("icf30", form("icf30", 1, icf30_b134=7))


def test_text_that_a_spreadsheet_would_run_stays_text_and_a_number_stays_a_number():
    (row,) = csv.reader(io.StringIO(as_csv([["=1+1", "@a", "+a", "-1+1", "-3", "a=b"]])))
    assert row == ["'=1+1", "'@a", "'+a", "'-1+1", "-3", "a=b"]
