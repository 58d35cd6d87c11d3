import mimetypes

from bot.app.web import create_app
from tests.channels.web.forms import Browser


def test_a_script_is_served_as_one_on_a_system_that_calls_it_plain_text(ward):
    mimetypes.add_type("text/plain", ".js")
    reply = Browser(ward, create_app(ward.clinic)).client.get("/static/chat.js")
    assert reply.headers["content-type"].startswith("text/javascript")
