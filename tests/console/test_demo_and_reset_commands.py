"""`rehabot demo` and `rehabot clinician reset`."""

import os
import socket
import subprocess

import httpx
import pytest

from tests.channels.web.forms import Page
from tests.command import REHABOT, rehabot
from tests.passwords import PASSWORD


def test_the_reset_command_prints_a_link_that_sets_a_password(ward, doctor, browser, database_url):
    browser.open(rehabot("clinician", "reset", "doctor", DATABASE_URL=database_url).stdout.strip())
    assert "Signed in as doctor" in browser.press("Save and sign in", password=PASSWORD).text


@pytest.mark.slow
def test_the_demo_has_a_history_and_leaves_nothing_behind(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    own = {"REHABOT_PORT": str(port), "TMPDIR": str(tmp_path), "TELEGRAM_BOT_TOKEN": "1:test"}
    demo = subprocess.Popen(
        [REHABOT, "demo"], env=os.environ | own, stderr=subprocess.PIPE, text=True
    )
    with demo, httpx.Client(base_url=f"http://127.0.0.1:{port}", follow_redirects=True) as client:
        try:
            assert any(f":{port}/console" in line for line in demo.stderr)
            form = Page(client.get("/console", timeout=60)).button("Sign in").form
            first_page = Page(client.post(form.action, data=form.fields)).text
            profile = Page(client.get(Page(client.get("/console/patients/5")).link("/interviews/")))
            record = Page(client.get("/console/patients/1")).text
            found = Page(client.get("/console/patients?q=ward-17")).text
            later, died = (Page(client.get(f"/console/patients/{n}")).text for n in (6, 9))
            rerouted = Page(client.get("/console/patients/4")).text
            covered = Page(client.get("/console/patients?q=harper")).text
            settings = Page(client.get("/console/settings")).text
            on_the_ward = Page(client.get("/console/patients/10")).text
            client.cookies.clear()
            form = Page(client.get("/console")).button("Sign in").form
            observed = Page(client.post(form.action, data=form.fields | {"handle": "observer"}))
        finally:
            demo.terminate()
    for expected in ("Urgent", "Bo Sample", "8 → 16", "walked to the market", "Has not answered"):
        assert expected in first_page
    assert "Harper Invented" in first_page  # the colleague's, who is away
    assert ("Dana Fictional" in found, "Every week" in later, "Died" in died) == (True,) * 3
    assert "Cannot get into the chat" in first_page
    assert "could not be delivered" not in first_page
    assert ("Text message" in rerouted, "demo-4@example.org" in rerouted) == (True, True)
    assert "You are covering" in covered
    assert "Self-care" in profile.text
    for expected in ("68 years old", "Trends", "Every week", "Time point: 6 weeks"):
        assert expected in record
    for expected in ("Age 64", "Still in hospital", "At admission Due now"):
        assert expected in on_the_ward
    assert (observed.path, "Barthel" in observed.text) == ("/console/outcomes", True)
    assert "This clinic has no Telegram bot" in settings
    assert list(tmp_path.iterdir()) == []
