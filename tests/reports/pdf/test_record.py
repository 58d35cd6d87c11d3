import datetime as dt

import pypdfium2
import pytest

from bot.clinic.data.charts import patient_pdf
from bot.store.people import Patient
from tests.reports.forms import enrolled, numbered, store


def pdf(ward, language="en"):
    return pypdfium2.PdfDocument(patient_pdf(ward.clinic, None, 1, language))


def words(page):
    return "".join(page.get_textpage().get_text_range().split())


def has(page, *phrases):
    return all("".join(phrase.split()) in words(page) for phrase in phrases)


def ink(page, left=0, bottom=0, right=None, top=None):
    """The share of dark pixels in a part of a page, given in points."""
    width, height = page.get_size()
    crop = left, bottom, width - (right or width), height - (top or height)
    pixels = page.render(scale=2, crop=crop, grayscale=True).to_numpy()
    return (pixels < 160).mean()


def test_page_one_has_the_alert_summary_and_trends_and_the_answers_follow(ward, patient):
    for total in ((0,) * 9, (1,) * 9):
        ward.assign("P1", "phq9")
        patient.answer(*total).finish()
    patient.type("#lorem(5) <b>$x$</b> 😢")
    first, *rest = pages = list(pdf(ward))
    assert has(first, "URGENT", "9 (0–27, lower is better)", "mild", "Worse by 9")
    assert ink(first, bottom=420, top=560) > 0.005
    assert has(rest[0], "Low mood 1 Several days", "Prorated if at most 2", "Wording: Rehabot")
    assert has(rest[-1], "#lorem(5) <b>$x$</b> [crying face]")
    for number, page in enumerate(pages, 1):
        assert has(page, "Test Patient (P1)", f"Page {number} of {len(pages)}")


@pytest.mark.parametrize(("language", "title"), [("zh", "康复随访"), ("zh-hant", "康復跟進")])
def test_chinese_is_drawn_and_not_only_listed(ward, language, title):
    page = pdf(enrolled(ward, name="一鑫"), language)[0]
    text = page.get_textpage()
    assert has(page, title)
    thin, dense = (text.get_charbox(text.get_text_range().index(char)) for char in "一鑫")
    assert ink(page, *dense) > 0.3
    assert thin[3] - thin[1] < (dense[3] - dense[1]) / 3  # two empty boxes would be alike


def test_an_unanswered_item_9_and_an_unsent_form_are_stated_on_page_one(ward):
    store(enrolled(ward), "phq9", numbered("phq9", *[1] * 8, None))
    store(ward, "phq9", numbered("phq9", 3), day=1, status="in_progress")
    assert has(pdf(ward)[0], "prorated from 8", "Item 9", "PHQ-9 (not sent)", "between 3 and 27")


def test_every_score_fits_on_page_one_and_trends_too_many_to_read_there_follow(ward):
    library = enrolled(ward).clinic.library
    for instrument in library.instruments(library.paths):
        answers = {item.id: f"={item.values[1]}" for item in instrument.scored_items}
        for day in (0, 7):
            store(ward, instrument, answers, origin="paper", day=day)
    first, second, third, *_rest = pdf(ward)
    assert has(first, "Barthel Index", "ICF-RS 30", "signature")
    assert ink(first, bottom=100, top=200) == 0
    assert ink(second, bottom=400, top=750) > 0.005
    assert has(third, "Paper form, answered by the patient")


def test_page_one_names_the_clinic_and_patient_can_be_signed_and_charts_no_single_result(ward):
    ward.restart(clinic_name="#Example *Clinic*", clinic_phone="020 7946 0000")
    enrolled(ward)
    with ward.work() as work:
        patient = work.get(Patient, 1)
        patient.sex, patient.born_on = "female", dt.date(1951, 3, 2)
    for flow in ("sleep", "pain", "emotion"):
        store(ward, flow, {flow: 5})
    first, second = pdf(ward)
    assert has(first, "#Example *Clinic*", "020 7946 0000", "Female", "Date of birth: 2 Mar 1951")
    assert has(first, "No urgent alert is open", "Latest scores", "signature")
    assert not has(first, "Date of stroke")
    assert ink(first, bottom=100, top=540) == 0
    assert words(second).count("Wording:") == 1
    assert words(second).count("[2]") == 4  # three forms cite it
