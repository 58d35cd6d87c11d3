"""The outcomes page, its downloads, and who gets which figures and patients."""

import io
import re
from html import unescape

import pypdfium2
import pytest
from openpyxl import load_workbook
from sqlmodel import select

from bot.clinic import people
from bot.clinic.follow_up import in_error
from bot.clinic.outcomes import apart, reading
from bot.store.people import AuditEntry, FieldValue
from bot.store.records import SittingScores
from tests.clinic.outcomes.trial import phq9, run_trial
from tests.reports.forms import numbered, store

PAGE = "/console/outcomes?by=arm"


def reader(ward, console, role):
    """Sign in as someone with this role, and no patients."""
    ward.add_clinician("reader")
    with ward.work() as work:
        setattr(people.clinician_called(work, "reader"), role, True)
    return console.another().signed_in("reader")


def link(page, words):
    return unescape(re.search(f'href="([^"]+)">{re.escape(words)}</a>', page.response.text)[1])


def pdf_text(browser, query=""):
    file = browser.open(f"/console/outcomes/pdf{query}").response.content
    return " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(file))


def sheet(browser, name, query=""):
    file = browser.open(f"/console/outcomes/workbook{query}").response.content
    headings, *rows = load_workbook(io.BytesIO(file))[name].values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def test_a_clinician_gets_their_own_patients_and_each_figure_leads_to_them(ward, console):
    run_trial(ward)
    page = console.open(PAGE)
    for words in ("My patients", "67% better", "6.33 (2.52)", "−7.67", "by 5 or more"):
        assert words in page.text
    assert ("sham" in page.text, "Barthel" in page.text) == (False, False)
    listed = console.open(link(page, "Better 67% (2)")).text
    assert re.findall(r"Name of (\w+) \w+ ?(\d+) ?(−\d+)", listed) == [
        ("A1", "4", "−16"),
        ("A2", "6", "−6"),
    ]
    for words, codes in [("33% (1/3)", ["A1"]), ("3 / 3", ["A1", "A2", "A3"])]:
        assert re.findall(r"Name of (\w+)", console.open(link(page, words)).text) == codes
    assert "康复结局" in pdf_text(console, "?lang=zh&from=2026-01-01")
    audited = [(e.action, e.detail) for e in ward.rows(AuditEntry) if "outcome" in e.action]
    assert audited[:2] == [("view_outcomes", "arm"), ("view_outcome_patients", "arm")]
    assert audited[-1] == ("export_outcomes", "pdf 2026-01-01..")


def test_an_administrator_gets_the_whole_clinic_and_only_their_own_names(
    ward, console, monkeypatch
):
    run_trial(ward)
    with ward.work() as work:
        people.clinician_called(work, "doctor").is_admin = True
    monkeypatch.setattr(reading, "PAGE", 1)
    page = console.open(PAGE)
    assert ("The whole clinic" in page.text, "[b]=sham" in page.text) == (True, True)
    first = console.open(link(page, "Better 60% (3)"))
    second = console.open(link(first, "Next page"))
    assert re.findall(r"Name of (\w+)", first.text + second.text) == ["A1", "A2"]
    assert ("may not open: 1" in second.text, "Next page" in second.text) == (True, False)


def test_an_observer_gets_no_score_of_fewer_than_five_and_no_patient(ward, console):
    run_trial(ward)
    listing = link(console.open(PAGE), "3 / 3")
    observer = reader(ward, console, "is_observer")
    page = observer.open(PAGE)
    for text in (page.text, pdf_text(observer, "?by=arm")):
        assert ("8.00 (3.81)" in text, "Fewer than 5 patients" in text) == (True, True)
        # The small arm's scores, and the response of the four who began at 10 or more.
        for hidden in ("21.00", "27.00", "+4", "3/4", "Name of", "A1", "urgent alert"):
            assert hidden not in text
    assert "/patients" not in page.response.text
    rows = sheet(observer, "Scores", "?by=arm")
    assert [(e["Answered"], e["Median"], e["Better"], e["Response"]) for e in rows] == [
        (2, None, None, None),
        (1, None, None, None),
        (5, 12, None, None),
        (5, 7, 3, None),
    ]
    assert {e["Group"] for e in sheet(observer, "Bands and grades", "?by=arm")} == {"active"}
    assert "Name of" not in observer.open(listing).text


def test_change_and_items_are_hidden_when_fewer_than_five_have_both(ward, console):
    rated = {"respondent": "clinician"}
    for n in range(6):
        ward.enrol(f"P{n}")
        if n != 0:
            low = numbered("barthel", *[0] * 10)
            store(ward, "barthel", low, f"P{n}", -30, time_point="admission", **rated)
        if n != 1:
            high = numbered("barthel", *[5] * 9, 0)
            store(ward, "barthel", high, f"P{n}", -10, time_point="discharge", **rated)
    page = console.open("/console/outcomes")
    assert ("At admission → At discharge" in page.text, "+45.00" in page.text) == (True, True)
    assert [e["Better"] for e in sheet(console, "By item")] == [4] * 9 + [0]
    by_item = console.open(link(page, "Same 100% (4)")).text
    assert re.findall(r"P\d", by_item) == ["P2", "P3", "P4", "P5"]
    seen = reader(ward, console, "is_observer").open("/console/outcomes").text
    assert ("45.00 (0.00)" in seen, "+45" in seen, "By item" in seen) == (True, False, False)


@pytest.mark.parametrize(("role", "is_pair_named"), [("is_admin", True), ("is_observer", False)])
def test_a_rare_value_of_a_field_that_is_not_safe_is_not_named(ward, console, role, is_pair_named):
    run_trial(ward, is_safe=False)
    patient = ward.enrol("C1")
    store(ward, "phq9", phq9(3), "C1", -40, time_point="0d")
    with ward.work() as work:
        work.add(FieldValue(patient_id=patient.id, field_id=1, value="Wang Fang"))
    text = reader(ward, console, role).open(PAGE).text
    assert ("Wang Fang" in text, "Rare values" in text) == (False, True)
    assert ("sham" in text) == is_pair_named
    assert "Wang Fang" in console.open(PAGE).text


def test_the_mrs_is_a_stacked_bar_with_the_share_at_0_to_2_and_no_mean(ward, console):
    for code, answers in enumerate([{"mrs_1": 1, "mrs_2": 0}, *[{"mrs_1": 0, "mrs_4": 1}] * 3]):
        ward.enrol(f"P{code}")
        store(ward, "mrs", answers, f"P{code}", time_point="90d")
    page = console.open("/console/outcomes")
    assert ("25% at grades 0–2" in page.text, "Mean" in page.text) == (True, False)
    assert '<rect class="grade-3" x="25.0%" width="75.0%"' in page.response.text
    assert re.findall(r"P\d", console.open(link(page, "Grade 2: 1")).text) == ["P0"]


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("by=team&from=2026-03-02", "no field 'team'"),
        ("from=2026-03-02&to=2026-03-01", "first day is after the last"),
        ("from=2026-03-02&to=soon", "Write the date like"),
    ],
)
def test_a_wrong_choice_is_named_and_kept_in_the_form(console, query, cause):
    page = console.open(f"/console/outcomes?{query}")
    assert (page.status, cause in page.text) == (400, True)
    assert 'value="2026-03-02"' in page.response.text


def test_a_large_caseload_is_counted_in_a_second_process_which_stores_its_scores(
    ward, console, monkeypatch
):
    run_trial(ward)
    monkeypatch.setattr(apart, "MOST_IN_SERVER", 5)
    try:
        page = console.open(PAGE)
        assert apart.counting_worker.process
        assert "6.33 (2.52)" in page.text
        assert "Name of A2" in console.open(link(page, "Better 67% (2)")).text
        assert "no field 'team'" in console.open("/console/outcomes?by=team").text
    finally:
        apart.counting_worker.close()
    with ward.work(read_only=True) as work:
        assert len(work.all(select(SittingScores))) == 6


def test_completion_leaves_out_practice_patients_and_results_in_error(ward, console, patient):
    ward.enrol("PRACTICE-1")
    for code, phone in (("P1", patient), ("PRACTICE-1", ward.join("PRACTICE-1"))):
        ward.assign(code, "pain")
        phone.answer(3).finish()
    text = console.open("/console/outcomes").text
    assert ("1 in follow-up" in text, "1 answered, 0 missed" in text) == (True, True)
    with ward.work() as work:
        in_error.mark_in_error(work, 1, "Someone else answered.")
    assert "0 answered, 0 missed" in console.open("/console/outcomes").text
