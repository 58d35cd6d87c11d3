"""What the console needs for follow-up."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    _entered_results()


def _entered_results() -> None:
    op.add_column("interview", sa.Column("entered_by", sa.String()))
    op.add_column("interview", sa.Column("entry_key", sa.String()))
    op.add_column("sitting", sa.Column("error_at", sa.DateTime(timezone=True)))
    op.add_column("sitting", sa.Column("error_by", sa.String()))
    op.add_column("sitting", sa.Column("error_reason", sa.String()))
