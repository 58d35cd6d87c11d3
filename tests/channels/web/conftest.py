import os
import shutil
import socket
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest
import uvicorn
from playwright.sync_api import sync_playwright

from bot.app.web import create_app
from tests.channels.web.forms import Browser
from tests.passwords import quick_hashes  # noqa: F401


@pytest.fixture
def browser(ward):
    return Browser(ward)


@pytest.fixture
def console(browser, doctor):
    return browser.another().signed_in()


@pytest.fixture
def phone(ward, doctor, browser):
    """The browser of P1, who has agreed and has nothing to answer yet."""
    ward.enrol("P1", name="Test Patient")
    return browser.join()


@pytest.fixture(scope="module")
def chromium():
    """For one module only: while it runs, Playwright holds the thread's event loop."""
    with sync_playwright() as playwright:
        on_path = shutil.which("chromium") or shutil.which("chromium-browser")
        path = on_path or playwright.chromium.executable_path
        if not Path(path).exists():
            reason = "Chromium is not installed: run `playwright install chromium`"
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
        yield playwright.chromium.launch(executable_path=path)


@contextmanager
def _serving(ward):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        ward.restart(port=listener.getsockname()[1], tap_guard_ms=0)
        server = uvicorn.Server(uvicorn.Config(create_app(ward.clinic), log_config=None))
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield
        finally:
            server.should_exit = True
            thread.join()


@pytest.fixture
def new_page(ward, chromium):
    """Serves the ward, and opens a separate phone-sized browser on it with each call."""
    contexts, errors = [], []

    def open_page(**options):
        size = {"width": 360, "height": 640}
        contexts.append(
            chromium.new_context(base_url=ward.settings.web_url, viewport=size, **options)
        )
        page = contexts[-1].new_page()
        page.on("pageerror", errors.append)
        page.on("console", lambda said: "Security Policy" in said.text and errors.append(said.text))
        return page

    with _serving(ward):
        yield open_page
        for context in contexts:
            context.close()
    assert errors == []
