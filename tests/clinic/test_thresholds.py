"""The one rule of change. Expected values come from the thresholds in the manual."""

import pytest

from bot.clinic import people, thresholds
from bot.clinic.data.paper_forms import import_forms
from bot.errors import RefusedError
from bot.reports.result import compare
from bot.spreadsheets.upload import Upload
from bot.store.people import AuditEntry
from bot.store.records import Interview
from tests.reports.forms import numbered, store

MRS = {1: {"mrs_1": 1, "mrs_2": 1, "mrs_3": 0}, 2: {"mrs_1": 1, "mrs_2": 0}}


@pytest.fixture(autouse=True)
def _patient(ward, doctor):
    ward.enrol("P1")


def spread(flow, count, total, low, high):
    """Answers to `count` items that add up to `total`."""
    values = [low] * count
    for place in range(count):
        values[place] += min(high - low, total - sum(values))
    return numbered(flow, *values)


def answers(flow, value):
    shapes = {"phq9": (9, 0, 3), "lf": (25, 0, 4), "ssqol": (12, 1, 5), "fss": (9, 1, 7)}
    if flow in shapes:
        count, low, high = shapes[flow]
        return spread(flow, count, value, low, high)
    return MRS[value] if flow == "mrs" else {flow: value}


def change_after(ward, flow, *values, days=7):
    for place, value in enumerate(values):
        store(ward, flow, answers(flow, value), day=place * days)
    *earlier, last = ward.results()
    return compare(last, earlier)


def set_own(ward, **typed):
    with ward.work() as work:
        thresholds.set_thresholds(work, {f"{key}.{key}_score": text for key, text in typed.items()})


@pytest.mark.parametrize(
    ("flow", "before", "after", "is_worse", "is_published"),
    [
        ("sleep", 3, 4, False, False),  # another band, and yet no change
        ("sleep", 4, 6, True, False),
        ("emotion", 0, 2, True, False),
        ("pain", 6, 7, False, True),
        ("pain", 0, 2, True, True),
        ("phq9", 8, 12, False, True),
        ("phq9", 8, 13, True, True),
        ("lf", 100, 91, False, False),
        ("lf", 100, 90, True, False),
        ("lf", 0, 100, False, False),
        ("ssqol", 40, 36, False, False),  # a tenth of 12 to 60 is 4.8
        ("ssqol", 40, 35, True, False),
        ("fss", 18, 35, False, True),  # the mean rises by 1.89
        ("fss", 18, 36, True, True),
        ("mrs", 1, 2, True, False),
    ],
)
def test_a_score_is_worse_from_its_threshold(ward, flow, before, after, is_worse, is_published):
    change = change_after(ward, flow, before, after)
    assert (change.needs_attention, change.threshold.is_published) == (is_worse, is_published)


def test_a_slow_slide_is_measured_from_the_best_of_90_days(ward):
    change = change_after(ward, "sleep", 3, 2, 3, 4, days=45)
    assert (change.needs_attention, change.before.value, change.last.before.value) == (True, 2, 3)


def test_a_best_that_is_older_than_90_days_does_not_count(ward):
    assert not change_after(ward, "sleep", 2, 3, 4, days=46).needs_attention


def test_a_slide_is_found_behind_many_daily_results(ward):
    for day in range(20):
        store(ward, "sleep", {"sleep": 3 if day else 2}, day=day - 30)
    store(ward, "sleep", {"sleep": 4})
    with ward.work() as work:
        thresholds.compare_later(work)
    ward.wait(seconds=1)
    assert ward.rows(Interview)[-1].worse


def test_a_sum_is_judged_as_its_mean_is(ward):
    change_after(ward, "fss", 18, 35)
    earlier, last = ward.results()
    assert not compare(last, [earlier], last.scored("fss_sum").score).is_marked


def test_icf_sums_are_compared_on_the_items_that_both_have(ward):
    items = [item.id for item in ward.clinic.library.instrument("icf30").scored_items]
    forms = {"2026-03-01": {"b130": 1, "b134": 1, "d465": 4}}
    forms["2026-03-04"] = {"b130": 2, "b134": 1, "d450": 0}
    rows = [["P1", day, *(form.get(e[-4:], 9) for e in items)] for day, form in forms.items()]
    table = "\n".join(",".join(map(str, row)) for row in [["patient", "date", *items], *rows])
    import_forms(ward.clinic, None, "icf30", Upload("forms.csv", table.encode()))
    earlier, last = ward.results()
    change = compare(last, [earlier])
    assert (change.before.value, change.after.value, change.shared_items) == (2, 3, 2)
    assert change.needs_attention  # a tenth of the range of two items is 0.8
    ward.wait(seconds=1)
    assert [each.worse for each in ward.rows(Interview)] == [False, True]


def test_the_clinics_threshold_holds_for_results_already_stored(ward):
    assert not change_after(ward, "sleep", 3, 4, days=-1).is_marked
    set_own(ward, sleep="１")
    ward.wait(seconds=1)
    assert [each.worse for each in ward.rows(Interview)] == [False, False]
    store(ward, "sleep", {"sleep": 4}, day=1)
    assert compare(ward.results()[-1], ward.results()[:-1]).needs_attention
    set_own(ward, sleep="")
    assert not compare(ward.results()[-1], ward.results()[:-1]).needs_attention
    details = [e.detail for e in ward.rows(AuditEntry, AuditEntry.action == "set_thresholds")]
    assert details == ["sleep.sleep_score=1", "sleep.sleep_score="]


def test_a_published_threshold_cannot_be_changed(ward):
    set_own(ward, pain="5")
    assert change_after(ward, "pain", 1, 3).needs_attention


@pytest.mark.parametrize("text", ["0", "-1", "11", "two", "NaN", "1e999999", "0.001", "1,5"])
def test_a_threshold_outside_the_range_is_refused(ward, text):
    with pytest.raises(RefusedError, match="up to 10"):
        set_own(ward, sleep=text)


def test_only_an_administrator_sets_thresholds(ward):
    with ward.work() as work:
        work.actor = people.clinician_called(work, "doctor")
        with pytest.raises(RefusedError, match="administrator"):
            thresholds.set_thresholds(work, {"sleep.sleep_score": "1"})
