"""The clinic's stored settings and own questionnaires, and how a process learns of a change."""

import json
import secrets

from sqlalchemy import Connection
from sqlmodel import Session, col, select

from bot.store.people import ConsentText
from bot.store.queues import Fact
from bot.store.records import Edition, OwnFlow

_SETTINGS = "clinic_settings"  # the names of Facts
_REVISION = "set_up_revision"
_READ_REVISION = select(Fact.value).where(Fact.name == _REVISION)


def revision_of(connection: Connection) -> str | None:
    """Return a text that is new after every change of the set-up, or None before the first."""
    revision: str | None = connection.scalar(_READ_REVISION)
    return revision


def mark_changed(session: Session) -> None:
    """Make every process read the set-up again, at its first transaction after this commit."""
    session.merge(Fact(name=_REVISION, value=secrets.token_hex(8)))


def has_settings(connection: Connection) -> bool:
    """Whether any setting was made in the console."""
    return connection.scalar(select(Fact.value).where(Fact.name == _SETTINGS)) not in (None, "{}")


def stored_settings(session: Session) -> dict[str, str]:
    """Return the settings that were made in the console, as text by their names."""
    fact = session.get(Fact, _SETTINGS)
    return json.loads(fact.value) if fact else {}


def store_settings(session: Session, settings: dict[str, str]) -> None:
    """Replace the console's settings with these, which the caller has checked."""
    session.merge(Fact(name=_SETTINGS, value=json.dumps(settings)))
    mark_changed(session)


def published_definitions(session: Session) -> list[str]:
    """Return the JSON of each questionnaire that the clinic has published."""
    query = select(Edition.definition).join(OwnFlow, col(OwnFlow.edition) == Edition.id)
    return list(session.exec(query.order_by(col(OwnFlow.id))))


def consent_texts(session: Session) -> list[ConsentText]:
    """Return every version of the clinic's own text of consent, the newest first."""
    return list(session.exec(select(ConsentText).order_by(col(ConsentText.version).desc())))
