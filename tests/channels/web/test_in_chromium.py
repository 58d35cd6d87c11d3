"""The pages in a real browser, on a small phone."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pydantic import SecretStr

from bot.app.web import first_words
from bot.channels.telegram.channel import remember_bot
from bot.spreadsheets.upload import MAX_BYTES
from bot.store.records import Answer, Note
from tests.channels.web.forms import Browser
from tests.channels.web.site import ADMIN, CLINICIAN, OWN, Site
from tests.passwords import PASSWORD

WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
RUN_AXE = """async (options) => {
    loadAxe();
    const { passes, inapplicable, incomplete, violations } = await axe.run(options);
    return [
        [...passes, ...inapplicable, ...incomplete].map((rule) => rule.id),
        violations.map((rule) => [rule.id, rule.nodes[0].html]),
    ];
}"""


def press(page, *labels):
    for label in labels:
        page.get_by_role("button", name=re.compile(f"^{label}( |$)")).first.click()
        page.locator(".chosen").wait_for(state="detached")


def with_axe(page):
    """Sent to the browser once, which is much quicker than once for each page."""
    page.add_init_script(f"window.loadAxe = () => {{ {Axe().axe_script} \n}}")
    return page


def lend_cookies(page, browser):
    url = str(browser.client.base_url)
    cookies = browser.client.cookies.items()
    page.context.add_cookies([{"name": name, "value": it, "url": url} for name, it in cookies])


def at_first_question(ward, new_page, flow):
    ward.clinician()
    ward.enrol("P1")
    ward.assign("P1", flow)
    phone, page = Browser(ward).join(), new_page()
    phone.to_question()
    lend_cookies(page, phone)
    return page


def test_from_the_first_start_to_a_score_in_the_console(ward, new_page):
    console, phone = new_page(locale="en-GB"), new_page(locale="zh-CN")
    console.goto(first_words(ward.clinic).split()[-1])
    console.get_by_label("Sign-in name").fill("doctor")
    console.get_by_label("New password").fill(PASSWORD)
    press(console, "Create the administrator")
    console.get_by_role("link", name="Enrol a patient").click()
    console.get_by_label("Patient ID").fill("P1")
    console.get_by_label("Language").select_option("zh")
    press(console, "Enrol")
    console.get_by_role("link", name="Ask for answers").click()
    console.get_by_label(re.compile(r"^\s*PHQ-9")).check()
    press(console, "Ask now", "Invite the patient")

    phone.goto(console.get_by_role("link", name="/join/").inner_text())
    press(phone, "开始", "我同意", "我是患者本人", 3, "上一题", 1, 2)
    phone.reload()
    expect(phone.locator(".question")).to_contain_text("3/9")
    phone.get_by_role("textbox").fill("几乎每天")
    press(phone, "发送", 1, 1, 1, 1, 0, 0, "提交")
    expect(phone.locator("#now")).to_contain_text("回答已保存")

    console.goto("/console")
    console.get_by_role("link", name="New result", exact=True).click()
    expect(console.locator(".headline")).to_contain_text(re.compile(r"10 \(0–27.*Moderate", re.I))
    expect(console.locator(".sheet")).to_contain_text("Was “3 Nearly every day”")


def test_on_a_bad_line_it_says_what_is_unsaved_and_retries_without_doubling(ward, new_page):
    page = at_first_question(ward, new_page, "phq9")
    page.goto("/chat")

    def lose_the_reply(route):
        route.fetch()
        route.abort()

    for text, place in (("2", "2/9"), ("My knee is stiff", "2/9")):
        page.route("**/chat/*", lose_the_reply)
        page.get_by_role("textbox").fill(text)
        page.get_by_role("textbox").press("Enter")
        expect(page.locator("#status")).to_contain_text("Not saved yet")
        page.unroute("**/chat/*")
        page.evaluate("dispatchEvent(new Event('online'))")
        expect(page.locator("#status")).to_have_text("✓ Saved")
        expect(page.locator(".question")).to_contain_text(place)
    assert ([each.code for each in ward.rows(Answer)], len(ward.rows(Note))) == (["2"], 1)


def test_the_chat_is_light_large_and_can_be_read_aloud(ward, new_page):
    page = at_first_question(ward, new_page, "pain")
    page.add_init_script("window.said = []; speechSynthesis.speak = (u) => said.push(u.text)")
    loaded = []
    page.on("requestfinished", lambda request: loaded.append(request))
    page.goto("/chat/1")
    assert all(each.url.startswith(ward.settings.web_url) for each in loaded)
    assert 10_000 < sum(each.sizes()["responseBodySize"] for each in loaded) < 60_000
    boxes = [
        each.bounding_box() for each in page.locator(":is(button, a, summary, input):visible").all()
    ]
    assert min(min(box["width"], box["height"]) for box in boxes) >= 48
    smallest = """Math.min(...[...document.querySelectorAll("main *")]
        .map((each) => each.innerText ? parseFloat(getComputedStyle(each).fontSize) : 99))"""
    assert page.evaluate(smallest) == 18
    press(page, "Text size")
    page.reload()
    assert page.evaluate(smallest) == 22
    press(page, "Read aloud", 4)
    said = " ".join(page.evaluate("said"))
    assert re.search("pain.*0 No pain.*anything else.*Send", said)


def test_ticking_a_checklist_keeps_the_place_on_the_page(ward, new_page):
    ward.clinician()
    ward.enrol("P1")
    console, page = Browser(ward).signed_in(), with_axe(new_page())
    console.open("/console/patients/1")
    console.press("One question at a time", flow="icf30")
    console.press("Start")
    while not console.page.labels[0].startswith("☐"):
        console.press("Skip")
    lend_cookies(page, console)
    page.goto(console.page.path)
    site = page.locator("[aria-pressed]").nth(12)
    site.click()
    expect(site).to_have_attribute("aria-pressed", "true")
    expect(site).to_be_in_viewport()
    expect(site).to_be_focused()
    assert faults_of(page) == []


def faults_of(page):
    """What axe finds, and whether the page scrolls sideways when narrow or in large type."""
    page.set_viewport_size({"width": 320, "height": 640})
    checked, found = page.evaluate(RUN_AXE, {"runOnly": WCAG, "resultTypes": ["violations"]})
    assert found or "target-size" in checked  # the rule that WCAG 2.2 adds
    for size in ("100%", "200%"):
        page.evaluate("(size) => (document.documentElement.style.fontSize = size)", size)
        if page.evaluate("document.documentElement.scrollWidth") > 320:
            found.append(("sideways", size))
    page.evaluate("document.documentElement.style.fontSize = ''")
    return [(page.url, *fault) for fault in found]


@pytest.mark.slow
def test_no_page_breaks_wcag_or_scrolls_sideways(ward, new_page, tmp_path):
    ward.clinic.settings.telegram_bot_token = SecretStr("1:test")
    with ward.work() as work:
        remember_bot(work, "test_bot")
    browser, page = Browser(ward), with_axe(new_page(locale="zh-CN"))
    site = Site(ward, browser)
    faults = []

    def check(*paths):
        for path in paths:
            is_page = page.goto(path).headers["content-type"].startswith("text/html")
            faults.extend(faults_of(page) if is_page else [])

    def choose_file(table):
        (tmp_path / "table.csv").write_bytes(table)
        page.get_by_label("File").set_input_files(tmp_path / "table.csv")

    def check_after(path, label, table=None, menu=None):
        page.goto(path)
        if menu:
            page.click(f"{menu} > summary")
        if table:
            choose_file(table)
        with page.expect_navigation():
            press(page, label)
        faults.extend(faults_of(page))

    invitation = f"/join/{ward.invite('SECRET-1', 'caregiver')}"
    check("/chat", "/nowhere", "/console/sign-in", invitation, site.setup_link, site.password_link)
    lend_cookies(page, browser.signed_in())
    site.phone.open("/chat")
    site.phone.tap("I am the patient", "Text size", "Text size")
    ward.assign("SECRET-1", "sleep")  # so that there is a reminder to pass on
    lend_cookies(page, site.phone)
    check("/chat")
    pages = site.pages(CLINICIAN, OWN, ADMIN)
    check(*(path for path in pages if not path.endswith(("/bedside", "/unlock"))))
    check_after("/console/import/roster", "Check the file", b"id,language\nP2,Martian")
    check_after("/console/import/roster", "Check the file", b"id,bed\nP2,4")
    choose_file(bytes(MAX_BYTES + 1))
    assert "limit of 10 MB" in page.get_by_label("File").evaluate("(it) => it.validationMessage")
    check_after("/console", "Copy reminder text")
    check_after("/console/settings", "Link another account")
    check_after("/console/staff/2", "Make a link")
    check_after("/console/patients/1", "Invite a caregiver")
    check_after("/console/patients/1", "Answer on this device", menu="#assess")
    check("/console/unlock")
    assert faults == []


def test_typing_outlives_another_button(ward, new_page, patient):
    ward.add_clinician("other")
    patient.type("I want to kill myself")
    page = new_page()
    lend_cookies(page, Browser(ward).signed_in())
    page.goto("/console/patients/1/edit")
    page.fill("#name", "Half typed")
    page.select_option("#colleague", "other")
    page.get_by_role("button", name="Share", exact=True).click()
    expect(page.get_by_role("button", name="Stop sharing")).to_be_visible()
    expect(page.locator("#name")).to_have_value("Half typed")
    page.goto("/console/alerts/1")
    page.fill("#note", "Rang her son")
    page.get_by_role("button", name="Acknowledge").click()
    expect(page.get_by_role("status")).to_contain_text("Acknowledged")
    expect(page.locator("#note")).to_have_value("Rang her son")
    page.fill("#reply", "I will ring you at noon")
    page.get_by_role("button", name="Send the message").click()
    expect(page.locator("#reply")).to_have_value("")
    expect(page.locator("#note")).to_have_value("Rang her son")
