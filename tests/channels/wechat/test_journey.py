"""The real server and Chromium, from the card to the clinician's reply."""

import datetime as dt

import pytest
from axe_playwright_python.sync_playwright import Axe

from bot.clinic import people
from bot.clinic.follow_up import clinician_replies
from bot.clinic.follow_up.assignments import assign
from bot.clinic.transaction import utc_now
from tests.served import Server
from tests.telegram.phone import eventually
from tests.ward import Ward
from tests.wechat.stand_in import SECRET, StandIn, agent_of


@pytest.mark.slow
def test_join_lose_the_cookie_be_asked_a_week_later_and_read_the_reply(
    tmp_path, database_url, chromium
):
    skew = dt.timedelta()
    always = {"REHABOT_QUIET_HOURS": "00:00-00:00", "REHABOT_TAP_GUARD_MS": "0"}
    with StandIn(lambda: (utc_now() + skew).timestamp()) as wechat:
        server = Server(tmp_path, wechat.environment | always | {"DATABASE_URL": database_url})
        try:
            server.until_health()
            ward = Ward(
                database_url, port=server.port, quiet_hours="00:00-00:00", **wechat.settings
            )
            ward.clinic.clock = utc_now
            ward.add_clinician()
            patient = ward.enrol("P1", name="Test Patient")
            wechat.followers.add("o-patient")
            phone = chromium.new_context(user_agent=agent_of("o-patient"))
            page = phone.new_page()

            def tap(label):
                page.get_by_role("button", name=label).first.click()

            page.goto(ward.settings.link(f"/join/{ward.invite()}"))
            tap("Start")
            page.wait_for_url("**/wechat/reminders*")
            assert Axe().run(page).violations_count == 0
            for label in ("Yes, remind me", "I agree"):
                tap(label)
            page.wait_for_selector("[data-idle]")

            phone.clear_cookies()
            skew = dt.timedelta(weeks=1)  # for WeChat, whose token and codes have long expired
            with ward.work() as work:
                assign(work, people.patient_called(work, "P1"), ["pain"], None)
            page.goto(eventually(lambda: wechat.delivered)[0].url)
            while not page.locator("[data-idle]").count():
                screen = page.locator("#chat").get_attribute("data-screen")
                page.locator(".answers button").first.click()
                page.wait_for_selector(f"#chat:not([data-screen='{screen}'])")
            assert [each.status for each in ward.results()] == ["completed"]

            phone.clear_cookies()
            with ward.work() as work:
                work.actor = people.clinician_called(work, "doctor")
                clinician_replies.send(work, people.respondents_of(work, patient)[0], "Well done.")
            [reply] = eventually(lambda: wechat.delivered[1:])
            assert reply.fields["thing1"] == "You have a reply"
            page.goto(reply.url)
            assert "Well done." in page.inner_text("main")
            phone.close()
            ward.close()
        finally:
            server.kill()
    assert wechat.departures == []
    assert not any(each in server.log for each in ("o-patient", SECRET, *wechat.tokens))
