"""The console's tests use the same browsers as the web chat's."""

from tests.channels.web.conftest import browser, chromium, console, new_page, phone  # noqa: F401
from tests.passwords import quick_hashes  # noqa: F401
