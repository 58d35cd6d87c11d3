"""Every route, walked by those who must get nothing from it."""

import base64

import pytest
from sqlalchemy import select

from bot.links import hashed
from bot.store.people import Clinician, Conversation, Invitation, Patient, Share
from bot.store.records import Alert, Answer, Assignment, Interview, Note, Schedule
from bot.store.schema import metadata
from tests.channels.web.forms import Page
from tests.channels.web.site import (
    ADMIN,
    CLINICIAN,
    NAME,
    OWN,
    RESPONDENT,
    ROUTES,
    WORDS,
    Site,
    icf30_forms,
    routes_of,
)

PNG = b"\x89PNG"


@pytest.fixture
def site(ward, browser):
    return Site(ward, browser)


def record(ward, site):
    patient_id = site.ids["patient_id"]
    tables = (Conversation, Invitation, Share, Alert, Assignment, Interview, Note, Schedule)
    rows = [row for table in tables for row in ward.rows(table, table.patient_id == patient_id)]
    rows += [ward.rows(Patient)[0], ward.rows(Clinician)[0], *ward.rows(Answer)]
    return [row.model_dump() for row in rows]


def send(walker, site, method, path, **more):
    """With the walker's own valid form token."""
    cookies = walker.client.cookies
    token = cookies.get("rehabot_console") or cookies.get("rehabot_chat")
    fields = site.fields | {"csrf": hashed(f"csrf:{token}")} | more
    return walker.client.request(method, path, data=fields if method == "POST" else None)


def test_the_walk_knows_every_route(browser):
    assert routes_of(browser.app) == set(ROUTES)


def test_no_route_shows_or_changes_what_is_someone_elses(ward, browser, site):
    ward.enrol("P2")
    patient, before = browser.another().join("P2"), record(ward, site)
    patient.client.cookies.set("rehabot_console", patient.client.cookies["rehabot_chat"])
    for walker, closed in (
        (browser.another(), (RESPONDENT, CLINICIAN, OWN, ADMIN)),
        (patient, (CLINICIAN, OWN, ADMIN)),
        (browser.another().signed_in("other"), (RESPONDENT, OWN, ADMIN)),
        (browser.another().signed_in("chief"), (RESPONDENT, OWN)),
    ):
        for request in site.requests():
            if request[0] == "POST" and request in site.requests(ADMIN) and ADMIN not in closed:
                continue
            reply = send(walker, site, *request)
            assert reply.status_code < 500, request
            shown = reply.text.lower().replace("?secret=", "")  # in an authenticator app's link
            assert "secret" not in shown, request
            is_turned_away = reply.status_code in (403, 404) or "sign-in" in reply.url.path
            assert is_turned_away or request not in site.requests(*closed), request
    assert record(ward, site) == before


OBSERVERS_OWN = (
    "/console/settings",
    "/console/settings/password",
    "/console/settings/two-step",
    "/console/settings/two-step/change",
    "/console/in-use",
    "/console/sign-out",
)


def test_an_observer_opens_only_the_figures_and_their_own_sign_in(ward, browser, site):
    ward.add_clinician("head", is_observer=True)
    with ward.work() as work:
        work.get(Alert, site.ids["alert_id"]).escalated_at = work.now
    observer, before = browser.another().signed_in("head"), record(ward, site)
    assert 'href="/console/patients"' not in observer.open("/console/settings").response.text
    for method, path in site.requests():
        reply = send(observer, site, method, path, language="en", backup="other")
        assert reply.status_code < 500, path
        assert "secret" not in reply.text.lower().replace("?secret=", ""), path
        is_figures = path.startswith("/console/outcomes") and "/patients" not in path
        if path in ("/console", "/console/overview"):
            assert reply.url.path == "/console/outcomes"
        elif is_figures or path in OBSERVERS_OWN:
            assert reply.status_code in (200, 204, 400), path
        elif (method, path) in site.requests(CLINICIAN, OWN, ADMIN):
            assert reply.status_code == 404, path
            assert "An observer sees" in reply.text, path
    assert record(ward, site) == before
    assert ward.rows(Clinician)[-1].backup_id is None


READING = (
    "GET /console/patients/{patient_id}",
    "GET /console/patients/{patient_id}/trend/{flow}/{score}",
    "GET /console/patients/{patient_id}/profile/{flow}/{series}",
    "GET /console/interviews/{interview_id}",
    "GET /console/messages/{note_id}/audio",
    "GET /console/messages/{note_id}/audio/download",  # the only way to hear some formats
    "GET /console/alerts/{alert_id}",
)


@pytest.mark.parametrize("handle", ["other", "chief"])
def test_an_escalated_alert_lets_its_record_be_read_and_nothing_more(ward, browser, site, handle):
    with ward.work() as work:
        work.get(Clinician, site.ids["clinician_id"]).backup_id = ward.rows(Clinician)[1].id
        escalated = work.get(Alert, site.ids["alert_id"])
        escalated.escalated_at = work.now
    site.ids["alert_id"] = ward.rows(Alert, Alert.kind == "flag")[0].id
    walker, before = browser.another().signed_in(handle), record(ward, site)
    reading = {tuple(route.format(**site.ids).split()) for route in READING}
    for request in site.requests(OWN):
        reply = send(walker, site, *request)
        if request in reading:
            assert reply.status_code == 200, request
            assert set(forms_in(reply)) <= {"/console/sign-out"}, request
        else:
            assert reply.status_code in (403, 404), request
            assert "secret" not in reply.text.lower(), request
    assert "secret" not in send(walker, site, "POST", "/console/export").text.lower()
    assert "secret" not in walker.open("/console/patients").text.lower()
    assert record(ward, site) == before
    with ward.work() as work:
        work.get(Alert, escalated.id).closed_at = work.now
    assert {send(walker, site, *request).status_code for request in reading} == {404}


def forms_in(reply):
    return [button.form.action for button in Page(reply).buttons]


def test_the_owner_sees_on_each_page_what_the_others_did_not_and_markup_stays_text(browser, site):
    doctor = browser.another().signed_in()
    pages = [doctor.open(path) for path in site.pages(OWN)]
    pages += [doctor.open("/console"), doctor.open("/console/patients?q=<img")]
    for page in pages:
        assert NAME in page.text
        assert "<img src=x>" not in page.response.text
        assert "<script>" not in page.response.text
    assert WORDS in doctor.open(f"/console/interviews/{site.ids['interview_id']}").text
    assert "SECRET-1" in send(doctor, site, "POST", "/console/export").text
    files = {path for method, path in site.requests(OWN) if method == "GET"} - {*site.pages(OWN)}
    assert sorted(doctor.client.get(path).content[:4] for path in files) == [
        b"%PDF",
        b"OggS",  # played
        b"OggS",  # downloaded
        PNG,
        PNG,
    ]
    assert WORDS in site.phone.page.text
    site.phone.ward.deliver()
    assert NAME in site.doctor.everything
    assert all("<img" not in shown.html for shown in site.doctor.shown)


def test_a_form_that_names_someone_elses_patient_gets_and_changes_nothing(ward, browser, site):
    other, before = browser.another().signed_in("other"), record(ward, site)
    own = f"/console/patients/{ward.enrol('P2', 'other').id}"
    forms = base64.b64encode(icf30_forms("SECRET-1", {"2026-03-01": 2})).decode()
    for path, fields in (
        ("/console/export", {"patients": "SECRET-1"}),
        ("/console/import/forms", {"filename": "forms.csv", "checked": forms}),
        ("/console/erase", {"code": "SECRET-1", "code_again": "SECRET-1"}),
        (f"{own}/cancel", {}),
        (f"{own}/cancel", {"schedule": ""}),
        (f"{own}/pass-on", {}),
    ):
        assert send(other, site, "POST", path, **fields).status_code in (400, 404), path
    assert record(ward, site) == before


def test_a_locked_console_opens_nothing_but_the_chat_in_hand(ward, browser, site):
    device, lent_to = browser.another().signed_in(), ward.enrol("P2")
    device.open(f"/console/patients/{lent_to.id}")
    device.press("Answer on this device")
    before = record(ward, site)
    for method, path in site.requests(CLINICIAN, OWN, ADMIN)[:-1]:
        reply = send(device, site, method, path)
        assert reply.url.path in ("/console/unlock", "/console/bedside"), path
        assert "secret" not in reply.text.lower()
    assert record(ward, site) == before


def test_no_form_is_taken_without_its_token_or_from_another_site(ward, browser, site):
    doctor, before = browser.another().signed_in(), record(ward, site)
    for sender, kinds in ((doctor, (CLINICIAN, OWN, ADMIN)), (site.phone, (RESPONDENT,))):
        for method, path in site.requests(*kinds):
            if method == "POST":
                assert send(sender, site, method, path, csrf="错").status_code == 403, path
    for header in ({"Sec-Fetch-Site": "cross-site"}, {"Origin": "https://example.org"}):
        doctor.client.headers = header
        for method, path in site.requests():
            assert method == "GET" or send(doctor, site, method, path).status_code == 403, path
    assert record(ward, site) == before


def test_every_reply_forbids_caching_framing_and_other_hosts(console):
    for path in ("/", "/chat", "/join/0", "/console", "/console/patients/1", "/nowhere"):
        headers = console.client.get(path, follow_redirects=False).headers
        assert headers["cache-control"] == "no-store"
        assert headers["referrer-policy"] == "strict-origin"
        policy = headers["content-security-policy"]
        assert "default-src 'none'" in policy
        assert "frame-ancestors 'none'" in policy
        assert "unsafe" not in policy


def test_no_secret_is_stored_as_it_is(ward, browser, site):
    console_token = browser.signed_in().client.cookies["rehabot_console"]
    codes = [link.rpartition("/")[2] for link in (site.setup_link, site.password_link)]
    with ward.work() as work:
        tables = metadata.tables.values()
        stored = str([work.session.connection().execute(select(each)).all() for each in tables])
    for secret in (console_token, site.phone.client.cookies["rehabot_chat"], *codes):
        assert secret not in stored
        assert hashed(secret) in stored


@pytest.mark.parametrize("number", ["0", "-1", "9" * 30, "x", "%00"])
def test_an_id_that_cannot_exist_is_not_found(console, number):
    assert console.open(f"/console/patients/{number}").status == 404


def test_an_oversized_request_is_refused(browser):
    reply = browser.client.post("/console/sign-in", data={"handle": "x" * 300_000})
    assert reply.status_code == 413
