"""Deletes the copies that were needed only to get messages in and out. Records are never pruned."""

import datetime as dt
from typing import Any

from sqlalchemy import ColumnElement, Text, cast
from sqlmodel import col, delete, select
from sqlmodel.sql.expression import SelectOfScalar

from bot.clinic.accounts.kept_forms import KEPT_DAYS
from bot.clinic.accounts.link_sign_in import TRIES_COUNT_FOR
from bot.clinic.background.retrying import KEPT_FOR
from bot.clinic.outbox import rows
from bot.clinic.transaction import Clinic, Work
from bot.store.access import Receipt, SignInLink, WrongBirthDate
from bot.store.kept_forms import FormToken, KeptForm
from bot.store.people import Invitation, Prompt
from bot.store.queues import Inbox, Outbox
from bot.store.records import Alert, ChatLine

_BATCH = 1000  # of each table in one round, so that no writer waits long
_OLD_LINK_DAYS = 180  # for so long, an expired link can be used to ask for a new one
_EVERY = dt.timedelta(hours=1)


def _stale(work: Work) -> list[tuple[Any, ColumnElement[bool]]]:
    """Return (table, condition) pairs for the rows that are old enough to delete."""

    def older(column: Any, days: int) -> ColumnElement[bool]:
        return col(column) < work.now - dt.timedelta(days=days)

    open_alerts = select(Alert.id).where(col(Alert.closed_at).is_(None))
    is_settled = col(Outbox.alert_id).is_(None) | col(Outbox.alert_id).not_in(open_alerts)
    return [
        # An update may be repeated for a day, and its id used again after a week.
        (Inbox, (col(Inbox.status) == "done") & older(Inbox.received_at, 3)),
        (Inbox, (col(Inbox.status) == "failed") & older(Inbox.received_at, 90)),
        (Outbox, (col(Outbox.status) == "sent") & older(Outbox.sent_at, 30) & is_settled),
        (Outbox, (col(Outbox.status) == "failed") & older(Outbox.created_at, 90) & is_settled),
        (Prompt, older(Prompt.at, 90)),
        (Receipt, older(Receipt.at, 30)),
        (FormToken, older(FormToken.at, KEPT_DAYS)),
        (KeptForm, older(KeptForm.at, KEPT_DAYS)),
        (ChatLine, older(ChatLine.at, 90)),
        (Invitation, older(Invitation.used_at, 1) | older(Invitation.expires_at, _OLD_LINK_DAYS)),
        (SignInLink, older(SignInLink.expires_at, _OLD_LINK_DAYS)),
        (WrongBirthDate, older(WrongBirthDate.at, TRIES_COUNT_FOR.days)),
    ]


def _failed_with_words(work: Work) -> SelectOfScalar[int]:
    """Return a query for the ids of failed rows whose content is too old to keep for a retry."""
    is_old = Outbox.created_at < work.now - KEPT_FOR
    has_words = cast(col(Outbox.payload), Text) != "{}"
    return select(Outbox.id).where(Outbox.status == "failed", is_old, has_words)


def prune(clinic: Clinic) -> None:
    """Delete a batch of old queue rows, links and chat lines, and empty old failed messages.

    It does nothing for an hour after a run that left no backlog.
    """
    if clinic.prune_at and clinic.clock() < clinic.prune_at:
        return
    with clinic.work(read_only=True) as work:
        found = [
            (table, work.all(select(table.id).where(is_stale).limit(_BATCH)))
            for table, is_stale in _stale(work)
        ]
        unwanted = work.all(_failed_with_words(work).limit(_BATCH))
    if unwanted:
        with clinic.work() as work:
            rows.empty(work, unwanted)
    for table, ids in found:
        if ids:
            with clinic.work() as work:
                if table is Outbox:
                    rows.drop(work, col(Outbox.id).in_(ids))
                else:
                    work.session.exec(delete(table).where(table.id.in_(ids)))
    if len(unwanted) < _BATCH and all(len(ids) < _BATCH for _table, ids in found):
        clinic.prune_at = work.now + _EVERY
