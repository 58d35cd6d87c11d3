"""`/metrics`, for Prometheus. It holds counts and ages, and names no one."""

import secrets
from typing import Annotated

from fastapi import APIRouter, Header, Response
from sqlalchemy.exc import OperationalError

from bot.channels.telegram import hearing
from bot.clinic.background import health
from bot.clinic.transaction import Clinic

_MEANINGS = {
    "outbox_queued": "messages still to be sent",
    "outbox_waiting": "messages for someone who has no Telegram chat, or has blocked the bot",
    "outbox_failed": "messages that were given up",
    "inbox_queued": "updates still to be handled",
    "inbox_failed": "updates that were set aside",
    "alerts_open": "urgent alerts not yet closed",
    "alerts_unacknowledged": "urgent alerts not yet acknowledged",
}


def router(clinic: Clinic) -> APIRouter:
    """Return the `/metrics` route, which refuses a request without the metrics token."""
    routes = APIRouter()

    @routes.get("/metrics", include_in_schema=False)
    def metrics(authorization: Annotated[str, Header()] = "") -> Response:
        """Serve the metrics, or 404 if they are off, 401 to a wrong token, 503 if unreadable."""
        if clinic.settings.metrics_token is None:
            return Response(status_code=404)
        scheme, _space, given = authorization.partition(" ")
        token = clinic.settings.metrics_token.get_secret_value()
        if scheme.lower() != "bearer" or not secrets.compare_digest(given.encode(), token.encode()):
            return Response(status_code=401, headers={"WWW-Authenticate": "Bearer"})
        try:
            return _measured(clinic)
        except OperationalError:
            return Response(status_code=503)

    return routes


def _measured(clinic: Clinic) -> Response:
    """Read the backlogs and other health figures, and return them as a Prometheus reply."""
    from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Gauge, generate_latest

    registry = CollectorRegistry()

    def gauge(name: str, meaning: str, value: float) -> None:
        Gauge(f"rehabot_{name}", meaning, registry=registry).set(value)

    with clinic.work(read_only=True) as work:
        for name, backlog in health.backlogs(work).items():
            gauge(name, f"Number of {_MEANINGS[name]}", backlog.count)
            gauge(f"{name}_age_seconds", f"Age of the oldest of the {_MEANINGS[name]}", backlog.age)
        gauge("timer_lag_seconds", "How late the latest timer is", health.timer_lag(work))
        failing = sum(each.count for each in health.failing_routes(work))
        gauge("outbox_failing", "Number of messages tried in vain and still queued", failing)
        if telegram := hearing.hearing(work):
            gauge("telegram_deaf", "1 while Telegram is not being heard", telegram.is_disconnected)
        if telegram and telegram.heard_at:
            age = max(0, (work.now - telegram.heard_at).total_seconds())
            gauge("telegram_heard_age_seconds", "How long ago Telegram was last heard", age)
        unreachable = len(health.unreachable_clinicians(work))
    gauge("clinicians_unreachable", "Clinicians with patients and no route for alerts", unreachable)
    return Response(generate_latest(registry), media_type=CONTENT_TYPE_LATEST)
