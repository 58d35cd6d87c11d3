"""Today is one worklist: a row for each patient, the gravest first, with every reason."""

import datetime as dt
import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from playwright.sync_api import expect
from sqlmodel import select, update

from bot.clinic import people
from bot.clinic.accounts import absence, deaths
from bot.clinic.attention import handling
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.follow_up.digest import digest_notice
from bot.clinic.views import reasons
from bot.clinic.views.worklist import worklist
from bot.language import Words
from bot.spreadsheets.upload import Upload
from bot.store.access import LinkRequest
from bot.store.people import AuditEntry, Clinician, Patient
from bot.store.records import Alert, Assignment, Interview, Note
from tests.channels.web.test_in_chromium import RUN_AXE, WCAG, lend_cookies, with_axe
from tests.ward import Ward

UNSAFE = "I want to kill myself"


def listed(ward, handle="doctor", **options):
    """The kinds of reason in each row, by the patient's ID."""
    with ward.work(read_only=True) as work:
        work.actor = people.clinician_called(work, handle)
        rows = worklist(work, Words("en"), **options).rows
    assert len({row.patient.id for row in rows}) == len(rows)
    return {row.patient.code: [each.kind.name for each in row.reasons] for row in rows}


def row_ids(page):
    return [int(each) for each in re.findall(r'<tr id="patient-(\d+)"', page.response.text)]


def rate(ward, phone, code, *ratings):
    for rating in ratings:
        ward.clock.advance(minutes=1)
        ward.assign(code, "pain")
        phone.answer(rating).finish()


def add(ward, row):
    with ward.work() as work:
        work.add(row)


def make_overdue(ward, patient_id):
    times = {"due_at": ward.clock.now, "overdue_at": ward.clock.now}
    add(ward, Assignment(patient_id=patient_id, flows=["sleep"], **times))


def on_paper(ward, code, ratings_by_days_ago):
    today = ward.clock.now.date()
    rows = [f"{code},{today - dt.timedelta(days)},{n}" for days, n in ratings_by_days_ago.items()]
    table = "\n".join(["patient,date,pain", *rows]).encode()
    import_forms(ward.clinic, None, "pain", Upload("forms.csv", table))


def six_of_sixty(ward):
    """Enrolled in the opposite order to that of their need. Gives their ids, the gravest first."""
    ids = [ward.enrol(f"S{n}", name=f"Wang Xiuying {n}").id for n in range(60)]
    with ward.work() as work:
        work.session.exec(update(Patient).values(phone="+8613800138000"))
    ward.assign("S0", "checkin")
    with ward.work() as work:
        work.get(Patient, ids[0]).pass_on_at = work.now
    ward.join("S1")
    make_overdue(ward, ids[1])
    add(ward, LinkRequest(patient_id=ids[2], role="patient", cause="asked", at=ward.clock.now))
    rate(ward, ward.join("S3"), "S3", 1, 5)
    ward.join("S4").type("My shoulder hurts when I am dressed.")
    ward.join("S5").type(UNSAFE)
    return ids[5::-1]


@pytest.fixture
def no_region(ward):
    ward.restart(region=None)


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "zh"])
def test_six_of_sixty_are_on_the_first_screen_once_each_below_every_warning(
    ward, browser, no_region, new_page, language
):
    ward.add_clinician(language=language)
    ward.add_clinician("away")
    ids = six_of_sixty(ward)
    with ward.work() as work:
        until = work.now.date() + dt.timedelta(9)
        absence.go_away(work, people.clinician_called(work, "away"), until, "doctor")
    page = with_axe(new_page())
    lend_cookies(page, browser.signed_in())
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto("/console")
    assert page.locator(".standing .note").count() == 3
    rows = page.locator(".worklist tbody tr").all()
    assert [row.get_attribute("id") for row in rows] == [f"patient-{each}" for each in ids]
    assert page.inner_text("main").count("Wang Xiuying") == 6
    for row in rows:
        expect(row).to_be_in_viewport(ratio=1)
        assert row.locator("a[href='tel:+8613800138000']").is_visible()
        assert row.locator(".next :is(a, button)").last.is_visible()
    assert page.evaluate(RUN_AXE, {"runOnly": WCAG})[1] == []
    page.set_viewport_size({"width": 360, "height": 640})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.evaluate(RUN_AXE, {"runOnly": WCAG})[1] == []
    rows[-1].scroll_into_view_if_needed()
    expect(page.locator(".urgent-bar")).to_be_in_viewport(ratio=1)


def test_a_filtered_page_stays_filtered_and_shows_a_new_alert_while_a_reply_is_typed(
    ward, console, phone, new_page
):
    make_overdue(ward, ward.enrol("LATE").id)
    phone.type("My knee is stiff")
    page = new_page()
    lend_cookies(page, console)
    page.clock.install()
    page.goto("/console/lists/messages")
    ward.enrol("P2")
    console.another().join("P2").type("The frame has come")
    page.clock.fast_forward(30_000)
    expect(page.locator(".worklist tbody tr")).to_have_count(2)
    page.locator("summary").first.click()
    page.locator("textarea").first.fill("half a reply")
    phone.type(UNSAFE)
    page.clock.fast_forward(30_000)
    expect(page.locator("#alerts")).to_contain_text(UNSAFE)
    assert page.evaluate("document.activeElement.value") == "half a reply"
    assert "LATE" not in page.inner_text("main")


NEEDS = ["alert", "closed alert", "message", "worse", "worse on paper", "overdue"]


@pytest.mark.slow
@settings(max_examples=12, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(
    needs=st.lists(st.sets(st.sampled_from(NEEDS)), min_size=2, max_size=4), most=st.integers(1, 3)
)
def test_whoever_has_an_alert_a_message_a_change_for_the_worse_or_an_overdue_request_is_listed(
    tmp_path_factory, needs, most
):
    ward = Ward(f"sqlite:///{tmp_path_factory.mktemp('worklist')}/clinic.db")
    ward.clinician()
    ward.add_clinician("other")
    expected = {}
    for number, own in enumerate(needs):
        code = f"P{number}"
        patient = ward.enrol(code)
        phone = ward.join(code)
        kinds = expected[code] = set()
        if "worse" in own:
            rate(ward, phone, code, 1, 5)
        elif "worse on paper" in own:
            on_paper(ward, code, {9: 1, 2: 5})
        if own & {"worse", "worse on paper"}:
            kinds.add("worse")
        if "message" in own:
            phone.type("The frame has come")
            kinds.add("messages")
        if own & {"alert", "closed alert"}:
            raised = {"respondent": "patient", "raised_at": ward.clock.now}
            closed_at = None if "alert" in own else ward.clock.now
            add(ward, Alert(patient_id=patient.id, kind="emergency", closed_at=closed_at, **raised))
            kinds |= {"alerts"} if "alert" in own else set()
        if "overdue" in own:
            make_overdue(ward, patient.id)
            kinds.add("overdue")
    found = {}
    for skip in range(0, len(needs), most):
        found |= listed(ward, skip=skip, most=most)
    assert {code: set(kinds) - {"new_results"} for code, kinds in found.items()} == {
        code: kinds for code, kinds in expected.items() if kinds
    }
    gravity = ["alerts", "messages", "worse", "overdue"]
    ranks = [gravity.index(kinds[0]) for kinds in found.values()]
    assert ranks == sorted(ranks)
    assert listed(ward, "other") == {}
    ward.close()


@pytest.mark.slow
def test_a_thousand_rows_are_paged_with_the_urgent_alert_on_every_page(ward, console, phone):
    phone.type(UNSAFE)
    with ward.work() as work:
        doctor = people.clinician_called(work, "doctor")
        for number in range(999):
            own = {"language": "en", "clinician_id": doctor.id, "enrolled_at": work.now}
            patient = work.add(Patient(code=f"M{number}", **own))
            times = {"due_at": work.now, "overdue_at": work.now}
            work.add(Assignment(patient_id=patient.id, flows=["pain"], **times))
    page = console.open("/console")
    found = row_ids(page)
    while 'rel="next"' in page.response.text:
        page = console.open(re.search('rel="next" href="(.*?)"', page.response.text)[1])
        found += row_ids(page)
        assert "/console/alerts/1" in page.links
    assert found == list(range(1, 1001))
    assert "Showing 951–1000 of 1000." in page.text.replace(",", "")
    assert row_ids(console.open(f"/console?skip={2**63 - 1}")) == found[950:]


def test_a_count_filters_and_an_action_returns_to_it_with_the_call_in_the_row(ward, console, phone):
    phone.type(UNSAFE)
    late = ward.enrol("LATE")
    make_overdue(ward, late.id)
    assert "All 2 Open alerts 1" in console.open("/console").text
    page = console.open(console.page.link("/lists/overdue"))
    assert row_ids(page) == [late.id]
    assert "No call is logged." in page.text
    assert UNSAFE in page.text
    page = console.press("Rang: no answer")
    assert page.path == "/console/lists/overdue"
    assert "<b>Rang: no answer</b>" in page.response.text
    assert console.press("Rang: no answer", only="//elsewhere", skip="-1").path == "/console"


def test_someone_who_declined_can_be_found_but_is_not_to_be_chased(ward, console, patient):
    make_overdue(ward, 1)
    assert listed(ward) == {"P1": ["overdue"]}
    patient.type("/stop")
    with ward.work() as work:
        work.session.exec(update(Note).values(handled_at=work.now))
    assert listed(ward) == listed(ward, only="overdue") == {}
    page = console.open(console.open("/console").link("/lists/declined"))
    assert row_ids(page) == [1]
    assert "By telephone" not in page.text


def test_a_change_for_the_worse_outlasts_being_opened_and_goes_when_seen(ward, console, patient):
    rate(ward, patient, "P1", 1, 5)
    for number in (1, 2):
        console.open(f"/console/interviews/{number}")
    page = console.open("/console")
    assert "Pain 1 → 5" in page.text
    ward.add_clinician("other")
    other = console.another().signed_in("other")
    token = other.open("/console").button("Sign out").form.fields["csrf"]
    assert other.press("Seen", page, csrf=token).status >= 400
    assert listed(ward) == {"P1": ["worse"]}
    assert "No one needs you just now." in console.press("Seen", page).text


def test_seen_spares_a_result_that_was_reported_again_meanwhile(ward, console, patient):
    rate(ward, patient, "P1", 1, 5)
    console.open("/console")
    with ward.work() as work:
        work.get(Interview, 2).reported_at = work.now + dt.timedelta(seconds=1)
    assert "More answers have come in." in console.press("Seen").text
    assert "worse" in listed(ward)["P1"]


@pytest.mark.parametrize("ending", ["better", "a month", "death"])
def test_a_paper_result_is_worse_by_its_own_date_until_something_ends_that(ward, patient, ending):
    on_paper(ward, "P1", {40: 1, 29: 5})
    assert listed(ward) == {"P1": ["worse"]}
    ward.wait(minutes=1)
    assert listed(ward) == {"P1": ["worse"]}
    if ending == "better":
        on_paper(ward, "P1", {1: 1})
    elif ending == "a month":
        ward.clock.advance(days=2)
    else:
        with ward.work() as work:
            deaths.record_death(work, work.get(Patient, 1), work.now.date())
    assert listed(ward) == {}


def test_the_largest_change_is_first_and_none_is_lost_beyond_those_checked(
    ward, console, monkeypatch
):
    for code, ratings in {"A": {9: 0, 3: 6}, "B": {9: 1, 2: 5}, "C": {9: 1, 4: 1}}.items():
        ward.enrol(code)
        on_paper(ward, code, ratings)
    assert list(listed(ward)) == ["A", "B"]
    monkeypatch.setattr(reasons, "_MOST_COMPARED", 1)
    assert list(listed(ward)) == ["B", "A"]
    assert "Got worse up to 3" in console.open("/console").text


def test_a_change_by_the_clinics_rule_is_named_so(ward, console, doctor, patient):
    for rating in (1, 6):
        ward.assign("P1", "sleep")
        patient.answer(rating).finish()
    for text in (console.open("/console").text, doctor.type("/today").texts[-1]):
        assert "1 → 6†" in text
        assert "† by the clinic’s rule" in text


def test_an_escalated_alert_shows_nothing_else_of_the_patient(ward, browser, patient):
    ward.add_clinician("chief", is_admin=True)
    rate(ward, patient, "P1", 1, 5)
    make_overdue(ward, 1)
    patient.type(UNSAFE)
    with ward.work() as work:
        work.get(Patient, 1).phone = "+8613800138000"
        work.get(Alert, 1).escalated_at = work.now
    assert listed(ward, "chief") == {"P1": ["alerts"]}
    page = browser.signed_in("chief").open("/console")
    assert "/console/alerts/1" in page.links
    assert not [each for each in page.links if "tel:" in each or "/patients/1" in each]


def test_telegram_lists_patients_by_id_in_order_and_audits_it(ward, doctor):
    six_of_sixty(ward)
    text = doctor.type("/today").texts[-1]
    assert re.findall(r"S\d+", text) == ["S5", "S4", "S3", "S2", "S1", "S0"]
    for words in ("6 patients need you", "1 urgent alert", "Pain 1 → 5", "has not answered"):
        assert words in text
    assert "Wang" not in text
    assert "shoulder" not in text
    assert len(ward.rows(AuditEntry, AuditEntry.action == "view_today")) == 1


def test_telegram_without_details_gives_only_counts_and_the_link(ward, doctor, patient):
    patient.type(UNSAFE)
    with ward.work() as work:
        work.session.exec(update(Clinician).values(details_in_telegram=False))
    link = ward.settings.link("/console")
    text = doctor.type("/today").texts[-1]
    assert text == f"1 patient needs you today\n🚨 1 urgent alert is open\n\n{link}"


def test_telegram_keeps_a_long_list_to_one_message(ward, doctor):
    assert "No one needs you just now." in doctor.type("/today").texts[-1]
    for number in range(40):
        make_overdue(ward, ward.enrol(f"{number:040}").id)
    text = doctor.type("/today").texts[-1]
    assert "Showing 15 of 40." in text
    assert len(text) < 4096


def test_cover_that_begins_later_is_announced_and_moves_alerts_only_then(ward, console, patient):
    cover = ward.clinician("cover")
    console.open("/console/settings")
    days = {"away_from": "2026-03-07", "away_until": "2026-03-09", "cover": "cover"}
    console.press("Arrange cover", **days)
    patient.type(UNSAFE)
    with ward.work() as work:
        handling.acknowledge(work, 1)
    assert "You will be away from" in console.open("/console").text
    assert (
        "You will cover for doctor from"
        in console.another().signed_in("cover").open("/console").text
    )
    assert listed(ward, "cover") == {}
    assert UNSAFE not in cover.everything
    ward.wait(hours=37, minutes=55)
    assert listed(ward, "cover") == {}
    ward.wait(minutes=5)  # midnight in the clinic
    assert "alerts" in listed(ward, "cover")["P1"]
    assert UNSAFE in cover.everything
    assert "You are away until" in console.another().signed_in().open("/console").text
    assert (
        "You are covering for doctor" in console.another().signed_in("cover").open("/console").text
    )
    ward.wait(days=3)
    assert listed(ward, "cover") == {}


@pytest.mark.parametrize(
    ("first", "last", "said"),
    [
        ("2026-03-09", "2026-03-08", "cannot be after the last"),
        ("2026-03-06", "2026-03-10", "their patients come to you"),
        ("2026-03-12", "2026-03-20", "their patients come to you"),
        ("2026-03-06", "2026-03-09", "You will be away"),
        ("2026-03-13", "2026-03-20", "You will be away"),
    ],
)
def test_two_cannot_cover_each_other_on_the_same_day(ward, console, first, last, said):
    ward.add_clinician("cover")
    with ward.work() as work:
        colleague = people.clinician_called(work, "cover")
        absence.go_away(work, colleague, dt.date(2026, 3, 12), "doctor", dt.date(2026, 3, 10))
    console.open("/console/settings")
    page = console.press("Arrange cover", away_from=first, away_until=last, cover="cover")
    assert said in page.text


def test_a_coming_absence_can_be_cancelled_and_cannot_replace_a_present_one(ward, console):
    ward.add_clinician("cover")
    console.open("/console/settings")
    later = {"away_from": "2026-03-20", "away_until": "2026-03-22", "cover": "cover"}
    console.press("Arrange cover", **later)
    assert "You will be away" not in console.press("Cancel this absence").text
    console.press("Arrange cover", away_until="2026-03-06", cover="cover")
    assert "You are away now." in console.press("Arrange cover", **later).text


def test_a_patient_who_asked_for_a_first_link_is_invited_from_the_row(ward, console):
    own = ward.enrol("P1").id
    add(ward, LinkRequest(patient_id=own, role="patient", cause="asked", at=ward.clock.now))
    console.open("/console")
    assert "/join/" in console.press("Invite").text


def test_the_digest_puts_an_urgent_alert_before_any_change(ward, doctor, patient):
    rate(ward, patient, "P1", 0, 9)
    ward.enrol("P2")
    other = ward.join("P2")
    ward.assign("P2", "phq9")
    other.answer(*[0] * 8, 1).finish()
    with ward.work() as work:
        ids = work.all(select(Interview.id))
        text = digest_notice(work, ids, [], Words("en")).details
    assert text.index("P2") < text.index("P1")
