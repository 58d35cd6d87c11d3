"""Today's own refreshing, severity by colour, and a result's summary."""

from playwright.sync_api import expect

from bot.store.people import AuditEntry


def views(ward):
    return len(ward.rows(AuditEntry, AuditEntry.action == "view_today"))


def test_refreshing_keeps_no_session_alive_and_adds_nothing_to_the_audit_trail(ward, console):
    console.open("/console")
    for _minute in range(2):
        ward.clock.advance(minutes=14)
        assert "Who needs me today" in console.open("/console/refresh").text
    assert views(ward) == 1
    ward.clock.advance(minutes=3)
    assert console.open("/console/refresh").path == "/console/sign-in"


def test_a_refresh_is_audited_when_no_recent_entry_covers_it(ward, console):
    for _time in range(3):
        console.open("/console/refresh")
    assert views(ward) == 1


def test_a_refresh_leaves_a_notice_for_the_page_that_it_is_meant_for(ward, console, phone):
    phone.type("I want to kill myself")
    close = console.open("/console/alerts/1").button("Acknowledge")
    fields = close.form.fields | close.sends
    console.client.post(close.form.action, data=fields, follow_redirects=False)
    assert "It stays open" not in console.open("/console/refresh").text
    assert "It stays open" in console.open("/console/alerts/1").text


def test_today_shows_a_new_alert_keeps_typing_and_focus_and_says_when_it_is_stale(
    ward, console, phone, new_page
):
    page = new_page()
    cookie = {"name": "rehabot_console", "value": console.client.cookies["rehabot_console"]}
    page.context.add_cookies([cookie | {"url": ward.settings.web_url}])
    page.clock.install()
    page.goto("/console")

    def refreshed(title):
        page.clock.fast_forward(30_000)
        expect(page).to_have_title(f"{title} · Rehabot")

    page.fill("[name=q]", "half a na")
    phone.type("I want to kill myself")
    refreshed("(1) Today")
    assert "Test Patient" in page.inner_text("#alerts")
    assert page.input_value("[name=q]") == "half a na"
    page.focus("#alerts a")
    page.route("**/refresh", lambda route: route.abort())
    refreshed("Not up to date · (1) Today")
    assert "cannot be reached" in page.inner_text("main")
    page.unroute("**/refresh")
    ward.enrol("P2")
    console.another().join("P2").type("I have chest pain and cannot breathe")
    refreshed("(2) Today")
    assert page.evaluate("document.activeElement.pathname") == "/console/alerts/1"
    ward.clock.advance(minutes=31)
    refreshed("Signed out")
    assert "Test Patient" not in page.content()
