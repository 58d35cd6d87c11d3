import io

import pytest
from matplotlib.image import imread

from bot.language import Words
from bot.reports.pdf.charts import profile_of, sheet_of, trend_of
from bot.reports.pdf.rendering import picture_of
from tests.reports.forms import enrolled, numbered, own_flow, store

_ = Words("en")


def trend(ward, score):
    return trend_of(ward.results(), score, _, ward.settings.zone)


def joined(found):
    return [(point.value, point.joins and point.joins[1]) for point in found.points]


def phq9(total):
    return numbered("phq9", *(min(3, max(0, total - 3 * n)) for n in range(9)))


def test_a_caregivers_series_is_apart_and_a_change_of_five_is_marked(ward):
    enrolled(ward)
    views = [(15, "patient"), (24, "caregiver"), (11, "assisted"), (6, "patient")]
    for day, (total, who) in enumerate(views):
        store(ward, "phq9", phq9(total), day=day, respondent=who)
    store(ward, "phq9", phq9(27), day=9, status="in_progress")
    found = trend(ward, "phq9_total")
    assert joined(found) == [(15, None), (24, None), (11, 15), (6, 11)]
    assert [point.is_marked for point in found.points] == [False, False, False, True]
    assert [stripe.at_least for stripe in found.stripes] == [0, 5, 10, 15, 20]
    assert (found.scale, found.subtitle) == ((0, 27), "lower is better")
    assert list(sheet_of([found], _).key) == ["patient", "caregiver", "marked"]


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("columns", [1, 2, 3])
def test_a_long_key_is_not_cut_off_at_the_edge(ward, language, columns):
    enrolled(ward)
    store(ward, "phq9", phq9(2))
    store(ward, "phq9", phq9(9), day=1, respondent="caregiver", origin="paper")
    store(ward, "phq9", numbered("phq9", *[2] * 7, None, 0), day=2)
    sheet = sheet_of([trend(ward, "phq9_total")] * columns, Words(language), columns)
    assert len(sheet.key) == 5
    pixels = imread(io.BytesIO(picture_of(sheet, "png")))
    assert pixels[:, -2:, :3].min() == 1


def test_prorated_and_paper_results_are_marked(ward):
    store(enrolled(ward), "phq9", phq9(3) | {"phq9_2": "skip"})
    store(ward, "phq9", phq9(3), day=1, origin="paper")
    marks = [(point.is_prorated, point.is_paper) for point in trend(ward, "phq9_total").points]
    assert marks == [(True, False), (False, True)]


def test_no_line_crosses_a_change_of_icf_items(ward):
    enrolled(ward)
    for day, answers in enumerate([{"icf17_d465": "=8"}, *[{"icf17_d450": "=5"}] * 2]):
        store(ward, "icf17", answers, day=day, respondent="clinician")
    found = trend(ward, "icf17_sum")
    assert joined(found) == [(8, None), (5, None), (5, 5)]
    assert found.points[0].label == "8 (1)"
    assert "break" in sheet_of([found], _).key


def test_neither_a_line_nor_todays_bands_reach_an_older_version(ward):
    name = {"en": r"$\frac{$", "zh": "名"}  # would be a fault if it were read as mathematics
    bands = [{"id": f"b{n}", "at_least": n, "label": name} for n in (0, 1)]
    score = {"id": "mood_total", "name": name, "rule": "sum", "band_id": "b", "bands": bands}
    store(enrolled(ward), own_flow(), {"phq9_1": 1})
    store(ward, own_flow(version=2, scores=[score], name=name), {"phq9_1": 0}, day=1)
    found = trend(ward, "mood_total")
    assert joined(found) == [(1, None), (0, None)]
    assert found.stripes_from == found.points[1].at
    assert b"<svg" in picture_of(sheet_of([found], _, heading=name["en"]), "svg")


def test_the_profile_sets_admission_beside_latest_from_one_point_of_view(ward):
    store(enrolled(ward), "icf30", {"icf30_b130": "=1"}, respondent="caregiver")
    for day, value in enumerate((4, 3, 2), 1):
        answers = {"icf30_b130": f"={value}", "icf30_d850": "not_applicable"}
        store(ward, "icf30", answers, day=day, respondent="clinician")
    profile = profile_of(ward.results(), _, ward.settings.zone)
    bars = {each.name[:4]: [(b.length, b.label) for b in each.bars] for each in profile.categories}
    assert profile.names == ["Admission (first): 6 Mar 2026", "Latest: 8 Mar 2026"]
    assert bars["b130"] == [(4, "4"), (2, "2")]
    assert bars["d850"] == [(0, "9 Not applicable")] * 2
    assert bars["d450"] == [(0, "Not answered")] * 2
