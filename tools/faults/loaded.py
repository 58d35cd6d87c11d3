"""The parent of forked servers. It holds code, flows and routes, and no connection or clinic."""

import gc
import secrets
import tempfile
from importlib import import_module

from fastapi.testclient import TestClient
from sqlalchemy.orm import configure_mappers

from bot.app import open_clinic, server
from bot.app import web as pages
from bot.channels.web import visit
from bot.settings import Settings, load_settings
from bot.store import coordination
from tests.mixed_ward import PUBLIC_URL

for _name in ("client", "fetching", "inbox", "menus", "sending", "voice_notes"):
    import_module(f"bot.channels.telegram.{_name}")
for _name in ("psycopg", "sqlalchemy.dialects.postgresql.psycopg", "uvicorn.protocols.http.auto"):
    import_module(_name)
import_module("tests.databases")  # each child imports the main module anew, which needs this
configure_mappers()
for _name in visit._templates.list_templates(["html"]):
    if "console/" not in _name:
        visit._templates.get_template(_name)

with tempfile.TemporaryDirectory() as _folder:
    _wechat = {f"wechat_{name}": "fictional" for name in ("app_id", "app_secret", "template_id")}
    _address = f"sqlite:///{_folder}/empty.db"
    _empty = open_clinic(Settings(database_url=_address, public_url=PUBLIC_URL, **_wechat))
    server._load(_empty)
    _empty.risk_phrases.has_concern("a")
    _pages = pages.create_app(_empty)
    with TestClient(_pages) as _client:
        _client.get("/no-such-page")  # which builds every route
    _empty.engine.dispose()
gc.freeze()


def serve():
    coordination._THIS_PROCESS = secrets.token_hex(8)
    clinic = open_clinic(load_settings())
    clinic.library, _pages.state.clinic = _empty.library, clinic
    pages.create_app = lambda _clinic: _pages
    server.serve(clinic)
