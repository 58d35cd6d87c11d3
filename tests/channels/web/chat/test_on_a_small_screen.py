"""What a phone of 360 by 640 shows of each question."""

import pytest
from playwright.sync_api import expect

from bot.channels.web.limits import MAX_VOICE
from bot.clinic.editions import instrument_of
from bot.clinic.follow_up import clinician_replies
from bot.clinic.people import clinician_called
from bot.instruments.route import route
from bot.speech.audio import MAX_BYTES
from bot.store.people import Conversation
from bot.store.records import Audio, Recording
from tests.channels.web.forms import Browser
from tests.channels.web.test_in_chromium import faults_of, lend_cookies, with_axe

# An answer is seen if it is wholly inside the window, and nothing lies over its top or its foot.
SEEN = """() => [...document.querySelectorAll(".answers button")].map((button) => {
    const { top, bottom, left, right } = button.getBoundingClientRect();
    if (top >= innerHeight - 1) return "unseen";
    const isAt = (y) => button.contains(document.elementFromPoint((left + right) / 2, y));
    return left >= 0 && right <= innerWidth && isAt(top + 3) && isAt(bottom - 3) ? "seen" : "cut";
})"""
# Each page takes the place of the last, as after a tap, which is far quicker than loading it.
MEASURE = f"""(pages) => pages.flatMap(([name, html]) => {{
    const $ = (selector) => document.querySelector(selector);
    const seen = () => [...new Set(({SEEN})())].join();
    const page = new DOMParser().parseFromString(html, "text/html");
    $("#chat").replaceWith(page.getElementById("chat"));
    return ["1", "2", "3"].map((size) => {{
        $("#chat").className = $("#chat").className.replace(/size-./, `size-${{size}}`);
        rehabotFit.fit();
        const isAsked = $(".question").getBoundingClientRect().top >= $(".bar").offsetHeight;
        const first = seen();
        if (first === "unseen") $(".onward").click();
        return [name, size, isAsked && first, seen()];
    }});
}})"""


def in_full(ward, language, role):
    ward.clinician()
    ward.enrol("P1", name="Test Patient", language=language)
    ward.assign("P1", "full")
    phone = Browser(ward, **{"accept-language": language}).join(role=role)
    while ":a:" not in phone.page.now:
        phone.forward()
    return phone


def every_question(ward, phone, **changes):
    """Moves the conversation to each question in turn, and gives its key."""
    with ward.work() as work:
        state = work.get(Conversation, 1).state
        instruments = [instrument_of(work, each) for each in state["request"]["editions"]]
    for place, instrument in enumerate(instruments):
        for question in route(instrument, {}, state.get("respondent", "patient")):
            at = {"place": place, "form": {"question": question.key}, "phase": "asking"}
            with ward.work() as work:
                work.get(Conversation, 1).state = state | at | {"interrupted": []} | changes
            yield question.key


def crowd(ward, phone):
    """Brings on the crisis bar, and then a long reply from the clinician."""
    box = next(each for each in phone.page.buttons if "text" in each.form.fields)
    phone.press(box.text, text="I have chest pain")
    ward.clock.advance(minutes=10)
    with ward.work() as work:
        work.actor = clinician_called(work, "doctor")
        clinician_replies.send(
            work, work.get(Conversation, 1), "Rest, and I will ring you at four. " * 9
        )


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("role", ["patient", "caregiver"])
@pytest.mark.slow
def test_every_answer_is_seen_at_once_or_none_is_until_they_move_on(ward, new_page, language, role):
    phone, page = in_full(ward, language, role), new_page()
    is_crowded = role == "caregiver"
    if is_crowded:
        crowd(ward, phone)
    keys = every_question(ward, phone, pictures=is_crowded)
    pages = [(key, phone.client.get("/chat/1").text) for key in keys]
    assert len(pages) == 58
    assert {'class="crisis"' in html and "bubble reply" in html for _, html in pages} == {
        is_crowded
    }
    lend_cookies(page, phone)
    page.goto("/chat/1")
    allowed = {"1": ["seen"], "2": ["seen", "unseen"], "3": ["seen", "unseen"]}
    found = page.evaluate(MEASURE, pages)
    assert [each for each in found if each[2] not in allowed[each[1]] or each[3] != "seen"] == []


def test_it_holds_on_a_reload_and_without_javascript(ward, new_page):
    phone = in_full(ward, "en", "caregiver")
    crowd(ward, phone)
    next(key for key in every_question(ward, phone) if key == "fss_9")
    for has_script in (True, False):
        page = new_page(java_script_enabled=has_script)
        lend_cookies(page, phone)
        page.goto("/chat/1#now")
        page.reload()
        assert page.evaluate(SEEN) == ["seen"] * 7, has_script
        for _size in (2, 3):
            with page.expect_response(lambda reply: reply.request.method == "GET"):
                page.get_by_role("button", name="Text size").click()
            page.goto("/chat")
            if page.evaluate(SEEN) == ["unseen"] * 7:
                page.get_by_role("link", name="Show the choices").click()
            assert page.evaluate(SEEN) == ["seen"] * 7, has_script


def test_the_crisis_bar_stays_for_twelve_hours_however_much_is_answered(ward):
    phone = in_full(ward, "en", "patient")
    crowd(ward, phone)
    for _turn in range(30):
        phone.forward()
    assert 'class="crisis"' in phone.client.get("/chat/1").text
    ward.clock.advance(hours=12)
    assert 'class="crisis"' not in phone.client.get("/chat/1").text


@pytest.mark.slow
def test_a_check_in_takes_seven_taps_at_first_and_five_later_and_stays_light(ward, new_page):
    ward.clinician()
    ward.enrol("P1")
    ward.assign("P1", "checkin")
    page = with_axe(new_page())
    page.goto(f"/join/{ward.invite()}")
    with page.expect_navigation():
        page.get_by_role("button").first.click()

    def taps_to_finish():
        for taps in range(1, 12):
            assert set(page.evaluate(SEEN)) == {"seen"}
            page.locator(".answers button").first.click()
            page.locator(".chosen").wait_for(state="detached")
            if page.locator("[data-idle]").count():
                return taps
        return None

    assert 1 + taps_to_finish() <= 7
    assert page.locator(".read-all").is_hidden()  # the ending is not cut short
    assert page.locator(".news").bounding_box()["y"] >= 48
    ward.wait(days=7)
    ward.assign("P1", "checkin")
    page.reload()
    assert taps_to_finish() <= 5
    assert [each.status for each in ward.results()] == ["completed"] * 6

    ward.assign("P1", "pain")
    page.reload()
    for selector in (".answers button", "[value=pictures]"):
        page.locator(selector).first.click()
        page.locator(".chosen").wait_for(state="detached")
    page.get_by_role("textbox").fill("I want to kill myself")
    page.get_by_role("textbox").press("Enter")
    page.locator(".crisis").wait_for()
    page.reload()
    assert set(page.evaluate(SEEN)) in ({"seen"}, {"unseen"})
    weigh = "performance.getEntries().reduce((sum, it) => sum + (it.decodedBodySize || 0), 0)"
    assert 20_000 < page.evaluate(weigh) < 60_000
    assert faults_of(page) == []


# A tone stands in for the microphone.
MICROPHONE = """navigator.mediaDevices.getUserMedia = async () => {
    const sound = new AudioContext();
    const [tone, out] = [sound.createOscillator(), sound.createMediaStreamDestination()];
    tone.connect(out);
    tone.start();
    return out.stream;
}"""


def test_a_recording_is_made_without_scrolling_and_plays_in_the_console(ward, new_page):
    phone, page = in_full(ward, "en", "patient"), new_page()
    next(key for key in every_question(ward, phone) if key == "fss_9")
    lend_cookies(page, phone)
    page.add_init_script(MICROPHONE)
    page.goto("/chat/1")
    for name in ("Speak", "Finish and send"):
        button = page.get_by_role("button", name=name, exact=True)
        expect(button).to_be_in_viewport(ratio=0.95)
        if name == "Speak":
            button.click()
    page.wait_for_timeout(1000)  # of sound, and past the guard against a double tap
    button.click()
    page.get_by_text("I will keep your recording").wait_for()
    console = new_page()
    lend_cookies(console, phone.another().signed_in())
    console.goto("/console")
    play = "(it) => new Promise((go) => { it.onended = () => go(it.currentTime); it.play(); })"
    assert console.locator("audio").evaluate(play) > 0.3


def test_a_file_too_large_for_the_proxy_is_refused_in_the_chat(ward, new_page, tmp_path):
    phone, page = in_full(ward, "zh", "patient"), new_page()
    lend_cookies(page, phone)
    page.add_init_script("delete window.MediaRecorder")
    page.goto("/chat/1")
    for size in (MAX_BYTES, MAX_VOICE + 1):
        (file := tmp_path / f"{size}.ogg").write_bytes(b"OggS".ljust(size))
        page.locator("#voice summary").click()
        page.locator("#recording").set_input_files(file)
        with page.expect_navigation():
            page.locator("#voice [formaction]").click()
    expect(page.locator("#news")).to_contain_text("这段录音太长")
    assert [each.status for each in ward.rows(Recording)] == ["kept", "too_long"]
    with ward.work(read_only=True) as work:
        assert len(work.get(Audio, 1).content) == MAX_BYTES
