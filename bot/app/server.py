"""Everything that `rehabot serve` runs, in one process."""

import importlib.util
import logging
import os
import socket
import sys

import uvicorn
from fastapi import FastAPI, Response

from bot.clinic.work import Clinic
from bot.errors import RefusedError

log = logging.getLogger(__name__)


def serve(clinic: Clinic, first_words: str | None = None) -> None:
    """Run until SIGINT or SIGTERM. `first_words` replace those that the web would print."""
    logging.basicConfig(level=logging.INFO)
    clinic.library.all()
    listener = _listen(clinic.settings.host, clinic.settings.port)
    web = FastAPI(openapi_url=None)
    web.add_api_route("/healthz", lambda: Response("ok\n"))
    if _exists("bot.channels.monitoring"):
        web.include_router(importlib.import_module("bot.channels.monitoring").router(clinic))
    if _exists("bot.channels.web.app"):
        pages = importlib.import_module("bot.channels.web.app")
        web.mount("", pages.create_app(clinic))
        first_words = first_words or pages.first_words(clinic)
    print(first_words or clinic.settings.web_url, file=sys.stderr)  # noqa: T201
    uvicorn.Server(uvicorn.Config(web, access_log=False, log_config=None)).run([listener])


def _exists(module: str) -> bool:
    try:
        return importlib.util.find_spec(module) is not None
    except ModuleNotFoundError:
        return False


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "No such address"
        raise RefusedError(
            f"Cannot listen on {host}:{port}: {cause}. Change REHABOT_PORT or REHABOT_HOST."
        ) from None
