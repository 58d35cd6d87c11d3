"""What a clinic sets up for itself in the console."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    _own_flows()


def _own_flows() -> None:
    op.create_table(
        "ownflow",
        sa.Column("id", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_ownflow"),
        sa.Column("edition", sa.String(), sa.ForeignKey("edition.id", name="fk_ownflow_edition")),
        sa.Column("draft", sa.JSON()),
    )
