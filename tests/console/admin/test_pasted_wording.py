"""An administrator pastes a form's questions, and a patient is asked them."""

from playwright.sync_api import expect

from tests.channels.web.forms import Browser
from tests.channels.web.test_in_chromium import faults_of, lend_cookies, with_axe
from tests.spreadsheets.test_pasted import QUESTIONS, lines


def test_pasted_questions_are_asked_after_five_clicks(ward, doctor, patient, new_page):
    ward.add_clinician("chief", is_admin=True)
    page = with_axe(new_page())
    lend_cookies(page, Browser(ward).signed_in("chief"))
    page.goto("/console")
    for link in ("Admin", "Wording", "PHQ-9 Paste questions"):
        page.get_by_role("link", name=link).click()
    expect(page.get_by_label("The form’s text")).to_be_focused()
    legend = "0 = Never, 1 = Now and then, 2 = Most days, 3 = Daily"
    page.keyboard.insert_text(f"<b>Mood</b> & <form>\n{legend}\n" + lines("{n}. {q} ☐ ☐ ☐ ☐"))
    page.get_by_role("button", name="Check the questions").click()
    expect(page.get_by_label("9. Death or self-harm")).to_have_value(QUESTIONS[8])
    expect(page.get_by_role("listitem").last).to_have_text("Mood & <form>")
    assert faults_of(page) == []
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("status")).to_contain_text("Its wording is “PHQ-9, published”")

    ward.assign("P1", "phq9")
    patient.answer(*[1] * 8, 0).finish()
    assert all(question in patient.everything for question in (*QUESTIONS, "Now and then"))
    assert "Wording: PHQ-9, published" in doctor.details().splitlines()
