"""Worked examples: every expected value is arithmetic from the instrument's rule."""

import csv
from collections import Counter

import pytest

from tests.instruments.forms import LIBRARY, alerts, scored, scores
from tests.shared import shared_file

SKIP = None


def adding_to(total, tops, bottom=0):
    answers = []
    spare = total - bottom * len(tops)
    for top in tops:
        answers.append(bottom + min(spare, top - bottom))
        spare -= answers[-1] - bottom
    assert sum(answers) == total
    return answers


@pytest.mark.parametrize("flow", ["sleep", "pain", "emotion"])
def test_every_rating_is_its_own_score_and_has_its_band(flow):
    bands = ["none", *["mild"] * 3, *["moderate"] * 3, *["severe"] * 3, "complete"]
    for rating, band in enumerate(bands):
        assert scores(flow, [rating]) == {f"{flow}_score": rating, f"{flow}_band": band}


@pytest.mark.parametrize("flow", ["sleep", "pain", "emotion"])
@pytest.mark.parametrize("answer", [SKIP, "na"])
def test_a_rating_skipped_or_not_assessed_is_not_zero(flow, answer):
    assert scores(flow, [answer]) == {f"{flow}_score": None, f"{flow}_band": None}
    assert alerts(flow, [answer]) == []


def test_severe_pain_is_a_routine_flag():
    assert [alerts("pain", [n]) for n in (6, 7, 10)] == [[], [("flag", 7)], [("flag", 10)]]


@pytest.mark.parametrize(
    ("band", "edges"),
    [
        ("minimal", (0, 4)),
        ("mild", (5, 9)),
        ("moderate", (10, 14)),
        ("moderately_severe", (15, 19)),
        ("severe", (20, 27)),
    ],
)
def test_phq9_band_edges(band, edges):
    for total in edges:
        assert scores("phq9", adding_to(total, [3] * 9)) == {"phq9_total": total, "phq9_band": band}


def test_all_published_phq9_forms_get_their_published_total_and_band():
    with shared_file("data/phq9-published-totals.csv").open(newline="") as file:
        forms = list(csv.DictReader(file))
    assert len(forms) == 2028
    bands = Counter()
    for form in forms:
        band = form["published_severity"].lower().removesuffix(" depression").replace(" ", "_")
        band = "minimal" if band == "no" else band
        expected = {"phq9_total": int(form["published_total"]), "phq9_band": band}
        assert scores("phq9", [form[f"q{n}"] for n in range(1, 10)]) == expected
        bands[band] += 1
    assert len(bands) == 5


@pytest.mark.parametrize(
    ("answers", "total", "band"),
    [
        ([1, 1, 1, 1, 0, 0, 0, SKIP, 0], 5, "mild"),  # 4 / 8 x 9 = 4.5: up, not to even
        ([3, 3, 3, 3, 3, 3, 2, SKIP, 0], 23, "severe"),  # 20 / 8 x 9 = 22.5
        ([1, 1, 1, 0, 0, 0, 0, SKIP, 0], 3, "minimal"),  # 3 / 8 x 9 = 3.375
        ([2, 2, 2, 2, 0, 0, SKIP, SKIP, 0], 10, "moderate"),  # 8 / 7 x 9 = 10.29
        ([SKIP, 3, 3, 3, 3, 3, 3, 3, SKIP], 27, "severe"),
        ([0, 0, 0, 0, 0, 0, 0, 0, SKIP], 0, "minimal"),
    ],
)
def test_phq9_with_one_or_two_missing_is_prorated_and_marked(answers, total, band):
    result = scored("phq9", answers)["phq9_total"]
    assert (result.value, result.band.id, result.prorated) == (total, band, True)


def test_a_whole_phq9_is_not_marked_as_prorated():
    assert not scored("phq9", [1] * 9)["phq9_total"].prorated


@pytest.mark.parametrize(
    ("flow", "answers", "score", "possible"),
    [
        ("phq9", [2] * 6 + [SKIP] * 3, "phq9_total", (12, 21)),
        ("phq9", [2] * 6, "phq9_total", (12, 21)),
        ("phq9", [SKIP] * 9, "phq9_total", (0, 27)),
        ("fss", [7] * 8 + [SKIP], "fss_sum", (57, 63)),
        ("fss", [7] * 8 + [SKIP], "fss_mean", (6.33, 7.0)),
        ("ssqol", [SKIP] + [3] * 11, "ssqol_sum", (34, 38)),
        ("lf", [4] * 23 + [SKIP] * 2, "lf_total", (92, 100)),
        ("barthel", [10, 10, 5, 5, 10, 10, 10, 15, SKIP, 10], "barthel_total", (85, 100)),
        ("barthel", [10, 10, SKIP, 5, 10, 10, 10, 15, 15, 10], "barthel_total", (95, 100)),
    ],
)
def test_too_few_answers_give_the_possible_range_and_no_band(flow, answers, score, possible):
    result = scored(flow, answers)[score]
    assert (result.value, result.band, result.possible) == (None, None, possible)
    assert not result.prorated


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ([0] * 9, []),
        ([0] * 8 + [1], [("self_harm", 1)]),
        ([SKIP] * 8 + [3], [("self_harm", 3)]),
        ([0] * 8 + [SKIP], []),
        ([3, 3, 3, 3, 3, 3, 1, 0, 0], []),
        ([3, 3, 3, 3, 3, 3, 2, 0, 0], [("flag", 20)]),
        ([3] * 9, [("self_harm", 3), ("flag", 27)]),
        ([3, 3, 3, 3, 3, 1, SKIP, SKIP, 0], [("flag", 21)]),  # 16 / 7 x 9 = 20.57
        ([3] * 6, []),
    ],
)
def test_phq9_alerts_on_item_9_whatever_the_total_and_flags_20_or_more(answers, expected):
    assert alerts("phq9", answers) == expected


@pytest.mark.parametrize(
    ("total", "mean", "band"),
    [
        (9, 1.0, "not_fatigued"),
        (35, 3.89, "not_fatigued"),
        (36, 4.0, "fatigued"),
        (37, 4.11, "fatigued"),
        (63, 7.0, "fatigued"),
    ],
)
def test_fss_is_fatigued_from_a_mean_of_four(total, mean, band):
    answers = adding_to(total, [7] * 9, bottom=1)
    assert scores("fss", answers) == {"fss_sum": total, "fss_mean": mean, "fss_band": band}


def test_ssqol_has_two_subscales_and_reverses_no_item():
    assert scores("ssqol", [1, 2, 1, 2, 1, 3, 5, 5, 4, 4, 3, 5]) == {
        "ssqol_sum": 36,
        "ssqol_mean": 3.0,
        "ssqol_physical": 1.67,
        "ssqol_psychosocial": 4.33,
    }


@pytest.mark.parametrize("skipped", range(12))
def test_a_skipped_ssqol_item_costs_only_its_own_subscale(skipped):
    assert scores("ssqol", [SKIP if n == skipped else 2 for n in range(12)]) == {
        "ssqol_sum": None,
        "ssqol_mean": None,
        "ssqol_physical": None if skipped < 6 else 2.0,
        "ssqol_psychosocial": 2.0 if skipped < 6 else None,
    }


def test_lf_is_one_total_in_which_items_15_to_25_count():
    assert scores("lf", [0] * 14 + [3] * 11) == {"lf_total": 33}


@pytest.mark.parametrize(
    ("band", "edges"),
    [
        ("extremely_severe", (0, 20)),
        ("severe", (25, 40)),
        ("moderate", (45, 60)),
        ("mild", (65, 95)),
        ("intact", (100,)),
    ],
)
def test_barthel_band_edges(band, edges):
    for total in edges:
        answers = adding_to(total, [10, 10, 5, 5, 10, 10, 10, 15, 15, 10])
        assert scores("barthel", answers) == {"barthel_total": total, "barthel_band": band}


@pytest.mark.parametrize(
    ("flow", "headline", "scale", "change"),
    [
        ("sleep", "sleep_score", (0, 10), None),
        ("pain", "pain_score", (0, 10), None),
        ("emotion", "emotion_score", (0, 10), None),
        ("fss", "fss_mean", (1, 7), 1.9),
        ("phq9", "phq9_total", (0, 27), 5),
        ("ssqol", "ssqol_sum", (12, 60), None),
        ("lf", "lf_total", (0, 100), None),
        ("barthel", "barthel_total", (0, 100), 20),
    ],
)
def test_the_headline_score_has_its_range_and_change_worth_marking(flow, headline, scale, change):
    score = LIBRARY.instrument(flow).headline
    assert (score.id, scored(flow, [])[headline].scale, score.change) == (headline, scale, change)
