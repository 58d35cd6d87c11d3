"""Words that are left in the box reach the clinician once, whichever button is used."""

import io
import wave

import pytest
from playwright.sync_api import expect

from bot.store.records import Alert, Answer, Note, Recording
from tests.channels.web.forms import Browser
from tests.channels.web.test_in_chromium import lend_cookies

WORDS = "My shoulder hurts when I dress"


def recording():
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((1, 2, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(1600))
    return file.getvalue()


def at_question(ward, phone, flow):
    ward.assign("P1", flow)
    phone.open("/chat")
    return phone.to_question()


def at_review(ward, phone):
    at_question(ward, phone, "pain")
    return phone.tap("3")


def notes(ward):
    return [(note.patient_id, note.text) for note in ward.rows(Note) if note.text]


@pytest.mark.parametrize(("language", "words"), [("en", "I want to die"), ("zh", "我不想活了")])
def test_words_of_danger_under_the_last_screen_go_with_send(ward, doctor, browser, language, words):
    ward.enrol("P1", language=language)
    phone = browser.join()
    page = at_review(ward, phone)
    page = phone.press(page.labels[0], text=words)
    assert [(alert.kind, alert.words) for alert in ward.rows(Alert)] == [("self_harm", words)]
    assert [result.status for result in ward.results()] == ["completed"]
    assert "12356" in page.now
    ward.deliver()
    assert words in doctor.everything


@pytest.mark.parametrize(
    "label", ["4", "Skip", "Pause", "Help", "Text size", "Pictures", "语言 Language", "Stop now"]
)
def test_each_button_takes_the_words_once(ward, phone, label):
    page = at_question(ward, phone, "fss")
    shown = phone.press(label, page, text=WORDS)
    assert "I will pass on what you typed" in shown.now
    phone.press(label, page, text=WORDS)  # Back, and the same again
    assert notes(ward) == [(1, WORDS)]


@pytest.mark.parametrize("words", ["7", "/stop", "/skip", "stop", "back"])
def test_words_with_a_button_are_no_answer_and_no_command(ward, phone, words):
    at_question(ward, phone, "fss")
    assert "2/9" in phone.press("4", text=words).now
    assert [answer.code for answer in ward.rows(Answer)] == ["4"]
    assert notes(ward) == [(1, words)]


def test_an_emergency_in_the_box_does_not_cost_the_answer(ward, phone):
    at_question(ward, phone, "fss")
    assert "Call" in phone.press("4", text="I cannot breathe").now
    assert [answer.code for answer in ward.rows(Answer)] == ["4"]
    assert [alert.kind for alert in ward.rows(Alert)] == ["emergency"]


def test_a_yes_in_the_box_at_item_9_outweighs_a_tap_on_0(ward, phone):
    at_question(ward, phone, "phq9")
    phone.tap(*"00000000")
    assert "safe" in phone.press("0", text="yes").now
    assert [(alert.subject, alert.words) for alert in ward.rows(Alert)] == [("phq9_9", "yes")]


def test_words_go_with_a_button_from_an_earlier_screen(ward, phone):
    page = at_question(ward, phone, "fss")
    phone.tap("4", "4")
    phone.press("5", page, text=WORDS)
    assert len(ward.rows(Answer)) == 2
    assert notes(ward) == [(1, WORDS)]


def test_words_that_are_too_long_stay_in_the_box_and_the_answer_is_taken(ward, phone):
    at_question(ward, phone, "fss")
    page = phone.press("4", text="z" * 5000)
    assert (page.status, page.button("Reply").form.fields["text"]) == (422, "z" * 5000)
    assert (len(ward.rows(Answer)), notes(ward)) == (1, [])


def test_words_are_kept_only_with_consent(ward, doctor, browser):
    ward.enrol("P1")
    consent = browser.open(f"/join/{ward.invite()}") and browser.forward()
    [refuse] = [each for each in consent.buttons if each.sends.get("tap", "").endswith(":decline")]
    assert "not kept" in browser.press(refuse.text.strip(), text="Not today").now
    browser.forward()
    browser.press(browser.page.labels[0], text=WORDS)
    assert notes(ward) == [(1, WORDS)]


def opened(ward, new_page, has_script):
    """A caregiver of two, at the first question about P1."""
    ward.clinician()
    phone = Browser(ward)
    for code in ("P1", "P2"):
        ward.enrol(code)
        phone.open(f"/join/{ward.invite(code, 'caregiver')}")
        phone.press(phone.page.labels[0])
        phone.forward()
    ward.assign("P1", "fss")
    phone.open("/chat/1")
    phone.to_question()
    page = new_page(java_script_enabled=has_script)
    lend_cookies(page, phone)
    page.goto("/chat/1")
    return page


@pytest.mark.parametrize("has_script", [True, False])
def test_in_chromium_each_button_takes_the_words_once(ward, new_page, has_script):
    page, sent = opened(ward, new_page, has_script), []

    def use(selector):
        sent.append((1, f"{WORDS}, note {len(sent)}"))
        page.fill("#text", sent[-1][1])
        page.locator(selector).locator("visible=true").click()
        expect(page.locator("#text")).to_have_value("")
        assert notes(ward) == sent

    for selector in (".answers [value$=':a:4']", ".back", ".skip", ".help", "[value=pictures]"):
        use(selector)
    use(".pause")
    use(".answers .primary")
    use("[value=size]")
    page.evaluate("document.querySelector('#voice details').hidden = false")
    page.click("#voice summary")
    page.set_input_files(
        "#recording", {"name": "a.wav", "mimeType": "audio/wav", "buffer": recording()}
    )
    use("#voice [formaction]")
    assert len(ward.rows(Recording)) == 1
    use(".other-chat")
    expect(page).to_have_url(f"{ward.settings.web_url}/chat/2" + ("" if has_script else "#now"))
    assert [answer.code for answer in ward.rows(Answer)] == ["4", "skip"]


@pytest.mark.parametrize("has_script", [True, False])
def test_in_chromium_enter_sends_the_words_and_taps_nothing(ward, new_page, has_script):
    page = opened(ward, new_page, has_script)
    page.fill("#text", WORDS)
    page.press("#text", "Enter")
    expect(page.locator("#now")).to_contain_text("I have kept that")
    assert (notes(ward), ward.rows(Answer)) == ([(1, WORDS)], [])


def test_in_chromium_a_draft_outlives_a_reload_in_its_own_chat_alone(ward, new_page):
    page = opened(ward, new_page, has_script=True)
    page.fill("#text", WORDS)
    page.goto("/chat/2")
    expect(page.locator("#text")).to_have_value("")
    page.goto("/chat/1")
    expect(page.locator("#text")).to_have_value(WORDS)
    page.click(".help")
    expect(page.locator("#text")).to_have_value("")
    page.reload()
    expect(page.locator("#text")).to_have_value("")
    assert notes(ward) == [(1, WORDS)]
