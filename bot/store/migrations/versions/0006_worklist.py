"""What the worklist needs, and recent results judged by the present rule of change."""

import datetime as dt

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

_TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.add_column("interview", sa.Column("reviewed_at", _TIME))
    op.add_column("interview", sa.Column("compare_at", _TIME))
    op.create_index("ix_interview_compare_at", "interview", ["compare_at"])
    op.add_column("clinician", sa.Column("leaves_at", _TIME))
    op.create_index("ix_clinician_leaves_at", "clinician", ["leaves_at"])
    op.create_index("ix_alert_closed_at_escalated_at", "alert", ["closed_at", "escalated_at"])
    _compare_recent_results_again()


def _compare_recent_results_again() -> None:
    started = sa.column("started_at", _TIME)
    reported = sa.column("reported_at", _TIME)
    interview = sa.table("interview", started, reported, sa.column("compare_at", _TIME))
    # Counted from the newest, so that the result does not depend on the day of the upgrade.
    newest = op.get_bind().scalar(sa.select(sa.func.max(started)))
    if newest:
        since = newest - dt.timedelta(days=30)
        recent = interview.update().where((started > since) | (reported > since))
        op.execute(recent.values(compare_at=started))
